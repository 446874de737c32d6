"""A frame under one loading by second-order theory: its solution and diagrams, on the members as they were typed."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property, partial

import numpy as np

from calcsheets.engine.frame.curves import GivenDiagrams, Segments, curve_on
from calcsheets.engine.frame.diagrams import Diagrams, Quantity
from calcsheets.engine.frame.meshed import structure_of
from calcsheets.engine.frame.second_order.links import END, START
from calcsheets.engine.frame.second_order.passes import Settled, settle, without_axial_force
from calcsheets.engine.frame.second_order.series import V0, R, series
from calcsheets.engine.frame.solution import Solution
from calcsheets.engine.numerics import polynomials
from calcsheets.engine.numerics.intervals import economised, rescaled
from calcsheets.model.cutting import Mesh, cut
from calcsheets.model.frame import LINE, Array, Loads

CURVE_ERROR = 1e-12  # what may be dropped from a curve to lower its degree, beside its largest value


@dataclass(frozen=True, eq=False)
class _Displaced(Solution):
    """``couples`` has what each member's axial force adds on its displaced axis: −∫ N v′ dx, anticlockwise."""

    couples: Array = field(default_factory=lambda: np.zeros(0))

    @cached_property
    def overall_residual(self) -> Array:
        nodal = self.loads.nodal.copy()
        nodal[0, 0, 2] -= self.frame.sense * self.couples.sum()
        values = {item.name: getattr(self, item.name) for item in fields(Solution)}
        return replace(Solution(**values), loads=replace(self.loads, nodal=nodal)).overall_residual


def second_order(first_order: Diagrams, mean_forces: bool = False) -> Diagrams:
    """From the first-order diagrams of one case. Raises CannotStand at or past the critical load.

    With ``mean_forces``, each member's axial force is taken as uniform, as stability functions take it.
    """
    return _solved(first_order, partial(settle, mean_forces=mean_forces))


def by_series(first_order: Diagrams) -> Diagrams:
    """The same first-order moments and deflections, by another route."""
    return _solved(first_order, without_axial_force)


def _solved(first_order: Diagrams, solve: Callable[[Diagrams], Settled]) -> Diagrams:
    frame, loads = first_order.solution.frame, first_order.solution.loads
    mesh = cut(frame) if len(frame.joins) else None
    pieces = first_order if mesh is None else Diagrams(structure_of(mesh.fine).solve(mesh.loads(loads)))
    return _Results(first_order, solve(pieces), mesh).diagrams()


class _Results:
    """Curves are (powers, segments), in the share of each segment's length."""

    def __init__(self, first_order: Diagrams, settled: Settled, mesh: Mesh | None) -> None:
        self.first_order, self.settled, self.frame = first_order, settled, first_order.solution.frame
        self.division = division = settled.system.division
        self.segments, self.links = division.segments, (division.first_links, division.last_links)
        if mesh is not None:
            piece = division.segments.member
            self.segments = Segments(mesh.owner[piece], mesh.offset[piece] + self.segments.start, self.segments.length)
            self.links = (division.first_links[mesh.first], division.last_links[mesh.last])
        self.displacements = settled.system.outward(settled.position.displacements)

        starts = settled.links.segment_starts(division, settled.position.deformations)
        found = series(division, settled.means, starts)
        tension = division.variation.copy()
        tension[0] += settled.position.forces[division.segments.member]
        deflection = np.array(found.w) * ~self.frame.bar[self.segments.member]
        deflection[0] += starts[V0] + starts[R] * division.offset
        deflection[1] += starts[R] * self.segments.length
        self.curves = {"N": tension, "V": np.array(found.V), "M": np.array(found.M), "deflection": deflection}

    def diagrams(self) -> Diagrams:
        return GivenDiagrams(self._solution(), self.segments, self._curve)

    def _solution(self) -> Solution:
        frame, settled, first_order = self.frame, self.settled, self.first_order.solution
        forces = settled.links.forces_at(settled.position.deformations)
        moments = np.column_stack([forces[self.links[0], START], forces[self.links[1], END]]) * ~frame.hinged
        tension, slope = self.curves["N"], polynomials.derivative(self.curves["deflection"])
        values = {item.name: getattr(first_order, item.name) for item in fields(Solution)}
        values.update(
            displacements=self.displacements,
            reactions=settled.system.reactions(settled.links, settled.position),
            end_moments=-frame.sense * moments[None],
            axial=self._by_member(_moment(tension, 0) * self.segments.length)[None] / frame.lengths,
            force_scale=np.array([settled.scale]),
            joint_residual=np.array([settled.residual]),
            inner=self._bed_loads(),
        )
        couples = sum(coefficient * _moment(slope, power) for power, coefficient in enumerate(tension))
        return _Displaced(**values, couples=-self._by_member(np.asarray(couples)))

    def _by_member(self, by_segment: Array) -> Array:
        return np.bincount(self.segments.member, by_segment, len(self.frame.members))

    def _bed_loads(self) -> Loads | None:
        """On each segment, the linear load with the same force and moment as the bed's pressure."""
        bears = self.division.bed > 0
        if not bears.any():
            return None
        pressure = (-self.division.bed * self.curves["deflection"])[:, bears]
        force, moment = _moment(pressure, 0), _moment(pressure, 1)
        lines = np.zeros(bears.sum(), LINE)
        lines["member"], lines["from"] = self.segments.member[bears], self.segments.start[bears]
        lines["to"] = lines["from"] + self.segments.length[bears]
        lines["wy"] = np.column_stack([4 * force - 6 * moment, 6 * moment - 2 * force])
        return Loads(np.zeros((1, len(self.frame.nodes), 3)), lines=lines)

    def _curve(self, quantity: Quantity) -> Array:
        """As Diagrams has it: (powers, 1, segments), in the distance from each segment's start."""
        curve = self._sag() if quantity == "sag" else self.curves[quantity].copy()
        bar = self.frame.bar[self.segments.member]
        if quantity in ("deflection", "sag") and bar.any():  # straight, unless it is heated on one face
            heated = polynomials.trimmed(curve_on(self.first_order, "sag", self.segments)[:, 0] * bar)
            curve[: len(heated)] += rescaled(heated, 0.0, self.segments.length)
        curve = economised(curve, CURVE_ERROR * np.abs(curve).max())
        if len(curve) < 2:
            curve = np.concatenate([curve, np.zeros_like(curve)])
        return rescaled(curve, 0.0, 1 / self.segments.length)[:, None]

    def _sag(self) -> Array:
        frame, segments, moved = self.frame, self.segments, self.displacements[0]
        c, s = frame.directions.T
        start, end = (moved[nodes, 1] * c - moved[nodes, 0] * s for nodes in frame.ends.T)
        slope = ((end - start) / frame.lengths)[segments.member]
        curve = self.curves["deflection"].copy()
        curve[0] -= start[segments.member] + slope * segments.start
        curve[1] -= slope * segments.length
        return curve * ~frame.bar[segments.member]


def _moment(curve: Array, power: int) -> Array:
    """∫ τ^power × the curve, from 0 to 1."""
    return (1 / (np.arange(len(curve)) + power + 1)) @ curve
