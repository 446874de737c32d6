"""A displacement by the unit-load method: Simpson's rule along each member that bends, and Σ n N L/EA for the rest."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.flexure import Stretches
from calcsheets.engine.numerics import polynomials
from calcsheets.frames.design.followed.state import State
from calcsheets.frames.design.followed.virtual import Virtual, plainest_forces
from calcsheets.model.frame import Array
from calcsheets.model.problems import listing
from calcsheets.model.sections_along import law_changes
from calcsheets.model.units import AREA, DISPLACEMENT, FORCE, LENGTH, MOMENT
from calcsheets.working.expr import total
from calcsheets.working.numbers import number_text
from calcsheets.working.steps import Step, known, step
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_MEMBERS = 600
MOST_ROWS = 60
MOST_REACTIONS = 4
SLIGHT = 0.02  # of the whole: axial strain that gives less is summed in one row
CLOSE = 0.03  # how nearly Simpson's rule must give the displacement, for the table to be of use


@dataclass(frozen=True)
class UnitLoad:
    """Forces on the nodes and, if ``member`` is given, a unit force towards its local y at ``at``."""

    words: str  # where it stands, and what holds it
    on_nodes: Array
    member: int | None = None
    at: float = 0.0


class _Stretch(NamedTuple):
    """Each array has the values at its start, its middle and its end."""

    member: int
    start: float
    length: float
    M: Array
    m: Array
    EI: Array

    @property
    def work(self) -> float:
        return float(self.length / 6 * (self.M * self.m / self.EI) @ (1, 4, 1))


def by_unit_load(state: State, load: UnitLoad, title: str, expected: float) -> list[Table]:
    """``expected`` is the displacement along the load. Nothing is given unless a short table comes close to it."""
    frame = state.frame
    if len(frame.members) > MOST_MEMBERS:
        return []
    on_nodes = load.on_nodes.copy()
    if load.member is not None:
        (c, s), share = frame.directions[load.member], load.at / frame.lengths[load.member]
        on_nodes[frame.ends[load.member]] += np.outer([1 - share, share], [-s, c])
    is_slack = (frame.acts != 0) & (state.solution.axial[state.row] == 0)
    virtual = plainest_forces(frame, on_nodes, ~is_slack)
    if virtual is None:
        return []
    work = _Work(state, load, virtual, -1 if expected < 0 else 1)
    if work.rows > MOST_ROWS or abs(work.sum - abs(expected)) > CLOSE * abs(expected):
        return []
    return work.tables(title, abs(expected))


class _Work:
    """``way`` turns the unit load, so that it acts in the direction of the displacement."""

    def __init__(self, state: State, load: UnitLoad, virtual: Virtual, way: int) -> None:
        self.state, self.frame, self.load, self.way = state, state.frame, load, way
        self.virtual = Virtual(*(way * forces for forces in virtual))
        self.stretches = []
        for member in np.flatnonzero(~self.frame.bar).tolist():
            if self.virtual.moments[member].any() or member == load.member:
                self.stretches += [self._stretch(member, *ends) for ends in pairwise(self._stations(member))]
        self.stretches = [stretch for stretch in self.stretches if stretch.m.any()]
        self.axial: dict[int, float] = {}
        for member in np.flatnonzero((self.virtual.tensions != 0) & ~self.frame.rigid).tolist():
            self.axial[member] = float(self.virtual.tensions[member] * state.extension(member))
        self.others = self._others()
        self.sum = sum(one.work for one in self.stretches) + sum(self.axial.values()) + sum(self.others.values())
        self.lists_axial = sum(map(abs, self.axial.values())) > SLIGHT * abs(self.sum)
        self.rows = len(self.stretches) + (len(self.axial) if self.lists_axial else 0)

    def tables(self, title: str, expected: float) -> list[Table]:
        bending = self._bending_table(title) if self.stretches else None
        axial = None
        if self.lists_axial:
            axial = self._axial_table(title if bending is None else f"{title}, from axial strain")
        last = bending or axial or Table(title, [Column("From"), Column("Share", DISPLACEMENT, "δ")])
        others = dict(self.others)
        if bending is not None and self.axial:
            others = {"Axial strain": sum(self.axial.values())} | others
        if bending is not None and axial is not None:
            _add_sum(axial, "Sum", others["Axial strain"], total=True)
        for name, value in others.items():
            if abs(value) > 1e-4 * expected:
                _add_sum(last, name, value)
        if len(last.rows) > 1:
            _add_sum(last, "Sum", self.sum, total=True)
        if abs(self.sum - expected) > 2e-4 * expected:
            _add_sum(last, "By exact integration", expected)
        return [last, axial] if bending is not None and axial is not None else [last]

    def _stations(self, member: int) -> list[float]:
        """Between these, m is straight and M is smooth. A haunch is divided, since I changes fast along it."""
        frame, length = self.frame, float(self.frame.lengths[member])
        points, lines = self.state.loads_on(member)
        found = [0.0, length, *points["at"], *lines["from"], *lines["to"]]
        if member == self.load.member:
            found.append(self.load.at)
        if frame.is_tapered[member]:
            members, changes = law_changes(frame)
            found += list(changes[members == member])
        places = np.unique(np.round(np.array(found) / length, 9)) * length
        stations = [0.0]
        for start, stop in pairwise(places):
            rigidity = [self._rigidity(member, x) for x in np.linspace(start, stop, 3)]
            parts = int(np.clip(np.ceil(np.log(max(rigidity) / min(rigidity)) / np.log(2.5)), 1, 4))
            stations += list(np.linspace(start, stop, parts + 1)[1:])
        return stations

    def _rigidity(self, member: int, x: float) -> float:
        diagrams = self.state.diagrams
        first, last = diagrams.first[member], diagrams.last[member]
        segment = first + max(int(np.searchsorted(diagrams.start[first : last + 1], x)) - 1, 0)
        where = Stretches(*(values[[segment]] for values in diagrams.stretches))
        compliance = self.state.solution.flexure.curvature(np.ones((1, 1, 1)), where)
        return float(1 / polynomials.evaluate(compliance[:, 0, 0], x - diagrams.start[segment]))

    def _unit_moment(self, member: int, x: Array) -> Array:
        length, (start, end) = self.frame.lengths[member], self.virtual.moments[member]
        moment = start + (end - start) * x / length
        if member == self.load.member:
            at = self.load.at
            moment = moment - self.way * np.minimum(x * (length - at), at * (length - x)) / length
        return np.where(np.abs(moment) > 1e-9 * length, moment, 0.0)

    def _stretch(self, member: int, start: float, stop: float) -> _Stretch:
        x, inside = np.linspace(start, stop, 3), 1e-8 * (stop - start) * np.array([1, 0, -1])
        moments = np.array([self.state.moment(member, place) for place in x + inside])
        moments[np.abs(moments) < 1e-6 * self.state.solution.moment_scale[self.state.row]] = 0.0
        rigidity = np.array([self._rigidity(member, place) for place in x + inside])
        return _Stretch(member, start, stop - start, moments, self._unit_moment(member, x), rigidity)

    def _others(self) -> dict[str, float]:
        frame, state, virtual = self.frame, self.state, self.virtual
        shear = heat = 0.0
        for one in self.stretches:
            shear += frame.shear_flexibility[one.member] * (one.m[2] - one.m[0]) * (one.M[2] - one.M[0]) / one.length
            heat += state.free_curvature(one.member) * one.m[1] * one.length
        sagging = frame.sense * state.solution.end_moments[state.row] * (1, -1)
        return {
            "Shear strain": float(shear),
            "Heating": float(heat),
            "End springs": float((virtual.moments * sagging * frame.end_flexibility).sum()),
            "Supports that yield": -float((virtual.reactions * state.moved * (1, 1, -frame.sense)).sum()),
        }

    def _bending_table(self, title: str) -> Table:
        varies = any(np.ptp(one.EI) > 1e-6 * one.EI[0] for one in self.stretches)
        places = (("Start", "a"), ("Middle", "c"), ("End", "b"))
        columns = [Column("Member"), Column("From", LENGTH, "x"), Column("Length", LENGTH, "h")]
        for letter, dimension, shown in (("M", MOMENT, places), ("m", LENGTH, places[::2])):
            columns += [Column(name, dimension, sub(letter, index), rule=index == "a") for name, index in shown]
        if varies:
            columns += [Column(name, FORCE * AREA, sub("EI", index), rule=index == "a") for name, index in places]
        else:
            columns.append(Column("", FORCE * AREA, "EI", rule=True))
        table = Table(
            title,
            [*columns, Column("Share", DISPLACEMENT, "δ", rule=True)],
            f"By virtual work, δ = ∫ M m/EI dx, with Simpson's rule on each length. M is the sagging moment under "
            f"{self.state.name}, from the solved frame. m is that of a unit load {self.load.words}{self._held()}. "
            "Any m that is in equilibrium will serve.",
            whole=True,
            steps=[self._simpson(max(self.stretches, key=lambda one: abs(one.work)))],
        )
        for one in self.stretches:
            cells = [one.start, one.length, *one.M, *one.m[::2], *(one.EI if varies else one.EI[:1]), one.work]
            table.add(self.frame.members[one.member], *map(float, cells))
        return table

    def _held(self) -> str:
        """The reactions to the unit load, if they are few."""
        words = []
        for node, axis in np.argwhere(np.abs(self.virtual.reactions[:, :2]) > 1e-9):
            force = self.virtual.reactions[node, axis]
            way = (("leftwards", "rightwards"), ("down", "up"))[axis][int(force > 0)]
            words.append(f"{number_text(abs(force), 3, trimmed=True)} {way} at {self.frame.nodes[node]}")
        if not 0 < len(words) <= MOST_REACTIONS:
            return ""
        hinges = listing(self._hinges(), MOST_REACTIONS)
        where = f", on the frame as if hinged at {hinges}" if hinges else ""
        return f"{where}, with reactions of {listing(words, MOST_REACTIONS)}"

    def _hinges(self) -> list[str]:
        """The rigid joints and fixed supports at which m falls to zero in every member."""
        frame, bends = self.frame, self.virtual.moments != 0
        names = []
        for node, name in enumerate(frame.nodes):
            here = (frame.ends == node) & ~frame.hinged
            is_rigid = here.sum() > 1 or frame.held[node, 2]
            if is_rigid and not bends[here].any() and bends[here.any(axis=1)].any():
                names.append(name)
        return names

    def _simpson(self, one: _Stretch) -> Step:
        is_uniform = np.ptp(one.EI) <= 1e-6 * one.EI[0]
        terms = []
        for index, weight, moment, unit, rigidity in zip("acb", (1, 4, 1), one.M, one.m, one.EI, strict=True):
            product = weight * known(moment, sub("M", index)) * known(unit, sub("m", index))
            terms.append(product if is_uniform else product / known(rigidity, sub("EI", index)))
        divisor = 6 * known(one.EI[0], "EI") if is_uniform else 6
        return step(self.frame.members[one.member], "δ", known(one.length, "h") / divisor * total(terms), DISPLACEMENT)

    def _axial_table(self, title: str) -> Table:
        frame, solution, row = self.frame, self.state.solution, self.state.row
        table = Table(
            title,
            [
                Column("Member"),
                Column("", FORCE, "N", rule=True),
                Column("", symbol="n", decimals=3),
                Column("", LENGTH, "L"),
                Column("", FORCE, "EA"),
                Column("Heating", DISPLACEMENT, sub("e", 0)),
                Column("Share", DISPLACEMENT, "δ", rule=True),
            ],
            f"By virtual work. N is the tension under {self.state.name}, and n that of a unit load {self.load.words}.",
            "δ = Σ (n N L)/EA",
            scales={DISPLACEMENT: abs(self.sum), FORCE: float(solution.force_scale[row])},
        )
        alike: dict[tuple[float, ...], list[int]] = defaultdict(list)
        for member in self.axial:
            length = frame.lengths[member]
            heating = 0.0 if solution.loads.strains is None else solution.loads.strains[row, member] * length
            rigidity = 1 / solution.flexure.stretch[member]
            cells = [solution.axial[row, member], self.virtual.tensions[member], length, rigidity]
            alike[tuple(float(f"{cell:.8g}") for cell in (*cells, heating))].append(member)
            if heating:
                table.formula = "δ = Σ n ((N L)/EA + e_0)"
        for values, members in alike.items():
            names = listing([frame.members[member] for member in members], 4)
            table.add(names, *values, sum(self.axial[member] for member in members))
        return table


def _add_sum(table: Table, name: str, value: float, total: bool = False) -> None:
    table.add(name, *[None] * (len(table.columns) - 2), float(value), total=total, rule=total)
