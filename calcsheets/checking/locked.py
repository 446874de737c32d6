"""Moment distribution in plain numbers, so that it can be run again with any one step done differently.

Member ends are numbered 2 × member + side. Moments and rotations are in the project's sense. The members' constants
come from the engine, so haunches, shear strain and end springs are in them. A hinged end is a joint of its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from scipy.linalg import null_space

from calcsheets.engine.frame.solution import Solution
from calcsheets.model.frame import Array, Frame

MOST_MEMBERS = 60
Order = Literal["together", "forwards", "backwards"]


@dataclass(frozen=True)
class Scheme:
    """The head of a distribution table. Arrays have a value for each end."""

    members: Array  # (members, 2, 2): the end moments for unit end rotations
    fixed: Array
    stiffness: Array
    factors: Array
    carry: Array  # from this end to the other
    pins_once: bool  # pinned ends are released once, and what is carried to them later stays there


class Worked(NamedTuple):
    scheme: Scheme
    moments: Array
    sways: Array


class Stop(NamedTuple):
    """A table that was ended after some cycles."""

    cycles: int
    worked: Worked


def can_be_locked(frame: Frame) -> bool:
    """Whether end moments follow from end rotations alone, in a frame small enough for a hand table."""
    is_linear = not (frame.second_order or frame.acts.any() or frame.pushes_only.any())
    return is_linear and not frame.needs_cutting and not frame.bar.all() and len(frame.members) <= MOST_MEMBERS


class Locked:
    """``solution`` has one case. The loads on joints and sways are those that its forces balance."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.frame = solution, solution.frame
        frame = self.frame
        self.true = solution.end_moments[0].ravel()
        self.node = frame.ends.ravel()
        self.far = np.arange(len(self.node)) ^ 1
        self.hanging = overhangs(frame)
        self.bends = np.repeat(~frame.bar & ~self.hanging, 2)
        a, b, c = solution.flexure.factors
        unit = np.where(self.bends[::2], 6 * solution.flexure.rigidity / frame.lengths / (a * c - b * b), 0.0)
        self.members = np.nan_to_num(np.array([[c, b], [b, a]]) * unit).transpose(2, 0, 1)
        self._find_joints()
        self._find_sways()
        self.from_loads = np.where(self.bends, self.fixed_end(solution.beams.rotations)[0], self.true)
        self._sway_moments = self.sway_moments(self.members)
        self.sway_loads = self.sway_springs @ self.true_sways - self.sway_chords.T @ self.true

    def _find_joints(self) -> None:
        frame, hinged = self.frame, self.frame.hinged.ravel()
        own = np.where(hinged, len(frame.nodes) + np.arange(len(hinged)), self.node)
        rotates = self.bends & (hinged | ~frame.held[self.node, 2])
        names = np.unique(own[rotates])
        self.gather = (own == names[:, None]).astype(float)  # (joints, ends)
        self.springs = np.append(frame.springs[:, 2], np.zeros(len(hinged)))[names]
        self.rotates = rotates
        is_pin = (self.gather @ self.bends == 1) & (self.springs == 0)
        self.pinned = (is_pin @ self.gather > 0) & self.bends
        self.shared = rotates & ~self.pinned
        self.propped = self.pinned[self.far] & ~self.pinned
        rotations = np.append(self.solution.displacements[0, :, 2], np.zeros(len(hinged)))
        self.couples = self.gather @ self.true + self.springs * rotations[names]
        self._imposed_rotations = np.where(rotates, 0.0, rotations[self.node])

    def _find_sways(self) -> None:
        frame, count = self.frame, len(self.frame.members)
        stretch, chord = np.zeros((2, count, len(frame.nodes), 2))
        across = frame.sense * frame.directions[:, ::-1] * (1, -1) / frame.lengths[:, None]
        for side, sign in enumerate((-1, 1)):
            stretch[np.arange(count), frame.ends[:, side]] = sign * frame.directions
            chord[np.arange(count), frame.ends[:, side]] = sign * across
        self.stretch, self.chord = stretch.reshape(count, -1), chord.reshape(count, -1)
        axes = np.zeros((len(frame.nodes), 2, len(frame.nodes), 2))
        for node, (c, s) in enumerate(frame.axes):
            axes[node, :, node] = [[c, s], [-s, c]]
        along_axes = axes.reshape(2 * len(frame.nodes), -1)
        springs = frame.springs[:, :2].ravel()
        self.supports = along_axes[frame.held[:, :2].ravel() | (springs > 0)]
        is_tip = ~np.isin(np.arange(len(frame.nodes)), frame.ends[~self.hanging])
        held = along_axes[(frame.held[:, :2] | is_tip[:, None]).ravel()]
        self.shapes = null_space(np.vstack([held, self.stretch[frame.rigid & ~self.hanging]]), rcond=1e-9)
        moved = self.solution.displacements[0, :, :2].ravel()
        self.true_sways = self.shapes.T @ moved
        chords = np.repeat(self.chord, 2, axis=0) * self.bends[:, None]
        self.sway_chords = chords @ self.shapes
        self._imposed_chords = chords @ (moved - self.shapes @ self.true_sways)
        strained = np.vstack([self.stretch, along_axes]) @ self.shapes
        stiffness = np.concatenate([self.solution.flexure.axial_stiffness * ~self.hanging, springs])
        self.sway_springs = strained.T @ (stiffness[:, None] * strained)

    def fixed_end(self, rotations: Array) -> Array:
        """(cases, ends), from the engine's simple-beam rotations."""
        return self.frame.sense * np.einsum("mij,jcm->cmi", self.members, rotations).reshape(rotations.shape[1], -1)

    def from_settlements(self, members: Array) -> Array:
        return _times(members, (self._imposed_rotations - self._imposed_chords)[:, None])[:, 0]

    def sway_moments(self, members: Array) -> Array:
        """(ends, sways), with the joints locked."""
        return -_times(members, self.sway_chords)

    def scheme(self, modified: bool | Array = True, members: Array | None = None) -> Scheme:
        """``modified`` says, for all ends or for each, whether a pinned far end is allowed for in the stiffness."""
        members = self.members if members is None else members
        near = members[:, [0, 1], [0, 1]].ravel()
        carry = np.divide(np.repeat(members[:, 0, 1], 2), near, out=np.zeros_like(near), where=near > 0)
        is_short = self.pinned[self.far] & modified
        stiffness = near * np.where(is_short, 1 - carry * carry[self.far], 1.0)
        fixed = self.from_loads + self.from_settlements(members)
        carry = np.where(is_short, 0.0, carry)
        return Scheme(members, fixed, stiffness, self.factors(stiffness), carry, bool(np.all(modified)))

    def factors(self, stiffness: Array) -> Array:
        whole = (self.gather @ stiffness + self.springs) @ self.gather
        return np.divide(stiffness, whole, out=np.zeros_like(stiffness), where=whole > 0)

    def with_stiffness(self, scheme: Scheme, stiffness: Array) -> Scheme:
        return replace(scheme, stiffness=stiffness, factors=self.factors(stiffness))

    def converged(self, scheme: Scheme, sway: bool = True, couples: Array | None = None) -> Worked:
        """Raises LinAlgError if the distribution would never end."""
        moments, couples = self._start(scheme, couples)
        shares = self.gather.T * scheme.factors[:, None]
        carried = (shares * scheme.carry[:, None])[self.far]
        seen = carried * ~(self.pinned & scheme.pins_once)[:, None]
        matrix = self.gather @ (shares + seen)
        if self.springs.any():
            matrix += np.diag(self._spring_shares(scheme))
        totals = np.linalg.solve(matrix, couples - self.gather @ moments)
        return self._corrected(scheme, moments + (shares + carried) @ totals, sway)

    def stopped(
        self,
        scheme: Scheme,
        order: Order,
        cycles: int,
        pins_first: bool,
        sway: bool = True,
        couples: Array | None = None,
    ) -> Iterator[Stop]:
        """After each cycle, in each way that a table is ended: on a balance, or on some or all of its carry-overs."""
        moments, left = self._start(scheme, couples)
        in_springs = self._spring_shares(scheme)[:, None]
        is_pin = self.gather @ self.pinned > 0

        def balance(joints: Array) -> tuple[Array, Array]:
            excess = (left - self.gather @ moments) * joints[:, None]
            left[:] -= in_springs * excess
            shared = scheme.factors[:, None] * (self.gather.T @ excess)
            return shared, (shared * scheme.carry[:, None])[self.far]

        if pins_first:
            moments += np.sum(balance(is_pin), axis=0)
        singly = np.eye(len(is_pin))
        if pins_first and not is_pin.all():
            singly = singly[~is_pin]
        steps = {"together": np.ones((1, len(is_pin))), "forwards": singly, "backwards": singly[::-1]}[order]
        for cycle in range(1, cycles + 1):
            for joints in steps:
                shared, carried = balance(joints)
                moments += shared + carried
            endings = [moments, moments - carried * self.rotates[:, None]]
            if order == "together":
                endings.append(moments - carried)
            for ending in endings:
                yield Stop(cycle, self._corrected(scheme, ending, sway))

    def _spring_shares(self, scheme: Scheme) -> Array:
        return self.springs / (self.gather @ scheme.stiffness + self.springs)

    def _start(self, scheme: Scheme, on_joints: Array | None) -> tuple[Array, Array]:
        """The fixed-end moments and the couples on joints: a column for the loads, then one for each sway."""
        swayed = self._sway_moments if scheme.members is self.members else self.sway_moments(scheme.members)
        moments = np.concatenate([scheme.fixed[:, None], swayed], axis=1)
        couples = np.zeros((len(self.couples), moments.shape[1]))
        couples[:, 0] = self.couples if on_joints is None else on_joints
        return moments, couples

    def _corrected(self, scheme: Scheme, tables: Array, sway: bool) -> Worked:
        sways = np.zeros(tables.shape[1] - 1)
        if sway and len(sways):
            forces = -self.sway_chords.T @ tables
            sways = np.linalg.solve(forces[:, 1:] + self.sway_springs, self.sway_loads - forces[:, 0])
        return Worked(scheme, tables[:, 0] + tables[:, 1:] @ sways, sways)

    def rotations(self, tables: Sequence[Worked]) -> Array:
        """(tables, ends): the rotations that give each table's moments."""
        members = np.where(self.bends[::2, None, None], [table.scheme.members for table in tables], np.eye(2))
        bending = np.array([table.moments - table.scheme.fixed for table in tables])
        bent = np.linalg.solve(members, bending.reshape(len(tables), -1, 2, 1)).reshape(bending.shape)
        return bent + np.array([table.sways for table in tables]) @ self.sway_chords.T

    def end_name(self, end: int) -> str:
        return f"{self.frame.members[end // 2]} at {self.frame.nodes[self.node[end]]}"


def _times(members: Array, rotations: Array) -> Array:
    """The end moments (ends, any) of end rotations from the chords (ends, any)."""
    return (members @ rotations.reshape(len(members), 2, rotations.shape[1])).reshape(rotations.shape)


def overhangs(frame: Frame) -> Array:
    """Whether each member is one that statics alone solves, from a free tip inward."""
    hanging = np.zeros(len(frame.members), bool)
    is_free = ~(frame.held.any(axis=1) | frame.springs.any(axis=1))
    while True:
        is_tip = is_free & (np.bincount(frame.ends[~hanging].ravel(), minlength=len(frame.nodes)) == 1)
        found = is_tip[frame.ends].any(axis=1) & ~hanging
        if not found.any():
            return hanging
        hanging |= found
