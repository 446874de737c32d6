"""The live constants of each segment and the lumped masses of each node."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from calcsheets.engine.girder.system import SERIES_BELOW
from calcsheets.handcalc.given import Given
from calcsheets.model.sheets.girder import RESTRAINTS
from calcsheets.model.units import AREA, FORCE, INERTIA, LENGTH, MASS, MOMENT
from calcsheets.structures.girder.layout import GIRDER, MASS_COLUMNS, STATIONS, SUPPORTS, Layout, numbers, snap_distance
from calcsheets.structures.girder.typical import shorten
from calcsheets.working.document import Guard
from calcsheets.working.expr import ZERO, Expr, all_of, call, equal, minimum, own_cell, sqrt, total, when
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_LIVE = 200  # segments
SHOWN_OF_LONGER = 50
MOST_IN_REPORT = 60
BIMOMENT = FORCE * LENGTH**2


def warping_factors(z: Expr) -> tuple[Expr, Expr]:
    """a and b over l/ECw. Their series keep the digits at small z, and sinh is kept from overflowing at large."""
    small = z < SERIES_BELOW
    return (
        when(small, (1 - z**2 / 15 + 2 * z**4 / 315 - z**6 / 1575) / 3, (z / call("TANH", z) - 1) / z**2),
        when(
            small,
            (1 - 7 * z**2 / 60 + 31 * z**4 / 2520 - 127 * z**6 / 100800) / 6,
            (1 - z / call("SINH", minimum([z, 100]))) / z**2,
        ),
    )


@dataclass(frozen=True)
class Segment:
    length: Expr
    c: Expr
    EI: Expr
    GJ: Expr
    ECw: Expr
    z: Expr | None
    d: Expr  # l/6EI
    a: Expr
    b: Expr
    v: Expr  # GJ/l


@dataclass(frozen=True)
class Node:
    s: Expr
    w: Expr
    A: Expr
    Ip: Expr
    e: Expr
    m: Expr
    j: Expr
    x: Expr


class LiveGirder:
    """The segments and nodes as expressions: all of them, or the first few of a long girder."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.given = layout, Given(layout.inputs)
        count = len(layout.rows)
        self.is_whole = count <= MOST_LIVE
        self.in_report = count <= MOST_IN_REPORT
        self.bound = (
            ""
            if self.is_whole
            else f" Only the first {SHOWN_OF_LONGER} of the {count:,} segments are shown; all of them were solved."
        )
        self._holds: dict[str, list[Expr]] = {}
        self.E, self.G = self.given.setting("E").called("E"), self.given.setting("shear modulus").called("G")
        self._density = self.given.setting("unit weight").called("γ") / self.given.setting("g").called("g")
        self.cell = cache(self._cell)
        self.segments = [self._segment(index) for index in range(count if self.is_whole else SHOWN_OF_LONGER)]
        self.nodes: list[Node] = []
        for index in range(len(self.segments) + self.is_whole):
            self.nodes.append(self._node(index))

    @property
    def guards(self) -> list[Guard]:
        return [Guard(text, all_of(tests)) for text, tests in self._holds.items()]

    def _rests_on(self, text: str, test: Expr) -> None:
        self._holds.setdefault(text, []).append(test)

    def _cell(self, sheet: str, row: int, column: str) -> Expr:
        """An input under its symbol. A zero is a constant, since the equations are laid out without its terms."""
        value = self.given.number(sheet, row, column)
        if not value.value:
            return ZERO
        if column in ("J", "Cw"):
            self._rests_on("No J or Cw has become zero", value > 0)
        return value.called(
            {"length": "L", "radius": "R", "radius end": sub("R", "end"), "Ip": "Iₚ"}.get(column, column)
        )

    def spring(self, node: int, kind: int) -> Expr | None:
        row = self.layout.supports.get(node)
        stiffness = None if row is None else self.given.optional(SUPPORTS, row, RESTRAINTS[kind])
        return None if stiffness is None else stiffness.called("k")

    def _curvature(self, row: int, step: int) -> Expr:
        table = self.layout.inputs[GIRDER]
        radii = self.cell(GIRDER, row, "radius"), self.cell(GIRDER, row, "radius end")
        start, end = (ZERO if radius.is_zero else when(equal(radius, 0), 0, 1 / radius) for radius in radii)
        if table["radius end"][row] is None:
            return start
        if not step and not end.is_zero:  # a formula reads a blank as 0, which means something else
            self._rests_on("No clothoid's end radius has been cleared or made 0", abs(radii[1]) > 0)
        return start + (end - start) * (step + 0.5) / table["divisions"][row]

    def _segment(self, index: int) -> Segment:
        number = index + 1
        row, step = int(self.layout.rows[index]), int(self.layout.steps[index])
        length = own_cell(
            self.cell(GIRDER, row, "length") / self.layout.inputs[GIRDER]["divisions"][row], sub("l", number)
        )
        EI, GJ, ECw = (
            own_cell(modulus * self.cell(GIRDER, row, column), symbol)
            for modulus, column, symbol in ((self.E, "I", "EI"), (self.G, "J", "GJ"), (self.E, "Cw", "ECw"))
        )
        z = None if ECw.is_zero else own_cell(length * sqrt(GJ / ECw), sub("z", number))
        a, b = (ZERO, ZERO) if z is None else (length / ECw * factor for factor in warping_factors(z))
        return Segment(
            length,
            own_cell(self._curvature(row, step), sub("c", number)),
            EI,
            GJ,
            ECw,
            z,
            own_cell(length / (6 * EI), sub("d", number)),
            own_cell(a, sub("a", number)),
            own_cell(b, sub("b", number)),
            own_cell(GJ / length, sub("v", number)),
        )

    def _node(self, index: int) -> Node:
        sides = [side for side in (index - 1, index) if 0 <= side < len(self.segments)]
        s = own_cell(self.nodes[-1].s + self.segments[index - 1].length, "s") if index else ZERO
        w = own_cell(total(self.segments[side].length for side in sides) / 2, "w")
        A, Ip, e = self._tabulated(index, s) if self.layout.inputs[STATIONS] else self._from_rows(sides, w)
        m = own_cell(w * A * self._density, "m")
        x = own_cell(m * e, "x") if self.layout.inputs.setting("motion") == "lateral" else ZERO
        if index in self.layout.supports:
            at = self.given.number(SUPPORTS, self.layout.supports[index], "at")
            near = snap_distance(self.layout.girder.stations, index)
            self._rests_on("Each support is still at its node", abs(at - s) <= near)
        return Node(s, w, A, Ip, e, m, own_cell(w * (Ip + A * e**2) * self._density, "j"), x)

    def _from_rows(self, sides: list[int], w: Expr) -> list[Expr]:
        """Where the section changes, the node has the two half segments as one body."""
        rows = [int(self.layout.rows[side]) for side in sides]
        sections = [[self.cell(GIRDER, row, name) for name in MASS_COLUMNS] for row in rows]
        if rows[0] == rows[-1]:
            return [own_cell(value, value.symbol) for value in sections[0]]
        halves = [(self.segments[side].length, *section) for side, section in zip(sides, sections, strict=True)]
        area = own_cell(total(l * A for l, A, _, _ in halves) / (2 * w), "A")
        offset = own_cell(total(l * A * e for l, A, _, e in halves) / (2 * w * area), "e")
        return [
            area,
            own_cell(total(l * (Ip + A * (e - offset) ** 2) for l, A, Ip, e in halves) / (2 * w), "Iₚ"),
            offset,
        ]

    def _tabulated(self, index: int, s: Expr) -> list[Expr]:
        text = "Each node is still at its station, or between the same two"
        at, stations = numbers(self.layout.inputs[STATIONS], "at"), self.layout.girder.stations
        row, near = int(np.argmin(abs(at - s.value))), 1e-10 * stations[-1]
        if abs(at[row] - s.value) <= near or not at[0] < s.value < at[-1]:
            gap = abs(self.given.number(STATIONS, row, "at") - s)
            self._rests_on(text, gap <= gap.value + near)
            values = [self.cell(STATIONS, row, name) for name in MASS_COLUMNS]
        else:
            row = int(np.searchsorted(at, s.value))
            start, end = (self.given.number(STATIONS, r, "at") for r in (row - 1, row))
            self._rests_on(text, all_of([start <= s, s <= end]))
            pairs = ([self.cell(STATIONS, r, name) for r in (row - 1, row)] for name in MASS_COLUMNS)
            values = [first + (second - first) * (s - start) / (end - start) for first, second in pairs]
        return [own_cell(value, symbol) for value, symbol in zip(values, ("A", "Iₚ", "e"), strict=True)]


def segment_table(live: LiveGirder) -> Table:
    table = Table(
        "Segment constants",
        [
            Column("Segment", symbol="r"),
            Column("Length", LENGTH, "l"),
            Column("Curvature", LENGTH**-1, "c"),
            Column("Bending", BIMOMENT, "EI", rule=True),
            Column("St Venant", BIMOMENT, "GJ"),
            Column("Warping", FORCE * INERTIA, "ECw"),
            Column("", symbol="z", rule=True),
            Column("", MOMENT**-1, "d"),
            Column("", (FORCE * LENGTH**3) ** -1, "a"),
            Column("", (FORCE * LENGTH**3) ** -1, "b"),
            Column("", MOMENT, "v"),
        ],
        "Segment r runs from node r − 1 to node r, and is uniform and massless. Its curvature is that at its middle. "
        f"Below z = {SERIES_BELOW:g}, a and b come from their series.{live.bound}",
        "z = l √(GJ/ECw); d = l/(6 EI); a = (z/(tanh z) − 1)/(GJ l); b = (1 − z/(sinh z))/(GJ l); v = GJ/l",
        name="segments",
        in_report=live.in_report,
    )
    for number, s in enumerate(live.segments, 1):
        warping = (None, None) if s.z is None else (s.a, s.b)
        table.add(
            number, s.length, s.c, s.EI, s.GJ, s.ECw, s.z, s.d, *warping, s.v, rule=number - 1 in live.layout.supports
        )
    first = live.segments[0]
    table.worked = [cell for cell in (first.z, first.d, first.v) if cell is not None and not cell.is_zero]
    shorten(table)
    return table


def mass_table(live: LiveGirder) -> Table:
    lateral = live.layout.inputs.setting("motion") == "lateral"
    coupling = [Column("Coupling", MASS * LENGTH, "x")] if lateral else []
    table = Table(
        "Lumped masses",
        [
            Column("Node", symbol="r"),
            Column("Station", LENGTH, "s"),
            Column("Length carried", LENGTH, "w"),
            Column("", AREA, "A", rule=True),
            Column("", INERTIA, "Iₚ"),
            Column("", LENGTH, "e"),
            Column("Mass", MASS, "m", rule=True),
            Column("Polar inertia", MASS * AREA, "j"),
            *coupling,
            Column("Held", rule=True),
        ],
        f"Each node carries half of each segment beside it.{live.bound}",
        "m = w A γ/g; j = w (I_p + A e^2) γ/g" + ("; x = m e" if lateral else ""),
        name="masses",
        in_report=live.in_report,
    )
    for number, node in enumerate(live.nodes):
        held = held_at(live.layout, number)
        masses = [node.m, node.j, node.x] if lateral else [node.m, node.j]
        table.add(number, node.s, node.w, node.A, node.Ip, node.e, *masses, held or None)
    table.worked = [live.nodes[1].m, live.nodes[1].j]
    shorten(table, places=2)
    return table


def held_at(layout: Layout, node: int) -> str:
    """A node's support in words."""
    kinds = zip(RESTRAINTS, layout.girder.restraints[node], strict=True)
    words = ", ".join(name if np.isinf(stiffness) else f"{name} spring" for name, stiffness in kinds if stiffness)
    return {", ".join(RESTRAINTS): "clamp", ", ".join(RESTRAINTS[:2]): "fork"}.get(words, words)
