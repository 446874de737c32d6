"""A moving load's envelopes, as tables and charts."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from calcsheets.engine.frame.moving.lines import Family
from calcsheets.engine.frame.moving.traffic import Lane
from calcsheets.frames.drawings.diagrams import envelope
from calcsheets.frames.extras.envelopes.figures import TITLES
from calcsheets.frames.extras.envelopes.tables import DIMENSIONS
from calcsheets.frames.extras.moving.extremes import Extreme, Passage, Ranges
from calcsheets.frames.extras.moving.lines import POSITION, route_text
from calcsheets.frames.extras.moving.reading import FAMILIES
from calcsheets.frames.extras.moving.records import TRAVEL
from calcsheets.model.problems import listing
from calcsheets.model.units import LENGTH
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.expr import Expr
from calcsheets.working.figures import Chart, Drawing, Item, Series, supports_along
from calcsheets.working.numbers import number_text
from calcsheets.working.reports import Report
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value

EXTREMES = ("Largest", "Least")
_SIDES = {"before": ", just before", "after": ", just after", "on": ", exactly", None: ""}
_AT = Column("at", LENGTH, "x")


def standing_text(extreme: Extreme) -> str:
    if not extreme.way:
        return "no vehicle"
    words = f"{TRAVEL[extreme.way]}{_SIDES[extreme.side]}"
    if extreme.rivals:
        words += f": {extreme.traffic.name}"
    return words if extreme.spacing is None else f"{words}, spacing {number_text(extreme.spacing, trimmed=True)}"


def governing_table(title: str, family: Family, keys: list[Column], note: str = "") -> Table:
    """Rows are the keys, and then ``governing_cells``."""
    values = [Column(name, DIMENSIONS[name], rule=not index) for index, name in enumerate(FAMILIES[family])]
    return Table(
        title,
        [
            *keys,
            *values,
            Column("First axle at", LENGTH, "s", rule=True),
            Column("Travelling"),
            Column("Lane load on", LENGTH, "s"),
        ],
        note + "The values in a row act together. Where a line jumps under an axle, the vehicle stands just "
        "before or just after the position, in the sense of s.",
        keys=sum(key.dimension is None for key in keys),
        engine=True,
        worked=(),
    )


def governing_cells(extreme: Extreme, live: Expr | None = None) -> list[Value]:
    values: list[Value] = list(extreme.values)
    if live is not None:
        values[extreme.index] = live
    return [*values, extreme.front, standing_text(extreme), _lane_text(extreme.lane)]


def _lane_text(lanes: list[Lane]) -> str:
    """To five digits of the furthest position."""
    decimals = 5 - len(str(int(lanes[-1].stop))) if lanes else 0
    return listing((f"{round(lane.start, decimals):.6g} to {round(lane.stop, decimals):.6g}" for lane in lanes), 10)


def envelope_sheets(passages: list[Passage], combined: set[Passage], force: str) -> Working:
    """For a load that is in a combination, the standard report has the factored envelopes instead."""
    envelopes: list[Block] = []
    charts: list[Block] = []
    positions: list[Block] = []
    for passage in passages:
        report: Report = "full" if passage in combined else "standard"
        members, reactions = _members(passage), _reactions(passage)
        members.report, reactions.report = "full", report  # the design forces have the members' extremes
        envelopes += [members, reactions]
        if shown := _shown(passage.members[member] for member in passage.influence.path.members.tolist()):
            charts += [replace(_chart(passage, name), report=report) for name in shown]
            positions.append(_along(passage, shown))
        is_truss = len(passage.influence.path.members) < len(passage.members) and not passage.frame.turns.any()
        if is_truss and "N" in _shown(passage.members.values()):
            charts.append(replace(_truss(passage, force), report=report))
    if isinstance(first := envelopes[0], Table):
        first.name = "moving-envelopes"
    sheets = [
        Sheet("Moving envelopes", envelopes, "results", "Moving loads: members and reactions", id="moving.envelopes"),
        Sheet(
            "Along the path",
            positions,
            "results",
            "Moving loads: envelopes along the path",
            report="full",
            id="moving.along-the-path",
        ),
        Sheet("Moving charts", charts, "results", "Moving loads: charts of the envelopes", id="moving.charts"),
        Sheet(
            "Governing positions",
            [*map(_sections, passages)],
            "results",
            in_report=False,
            id="moving.governing-positions",
        ),
    ]
    return Working([sheet for sheet in sheets if sheet.blocks])


def _shown(places: Iterable[Ranges]) -> list[str]:
    """M, V and N, unless they are zero throughout."""
    seen = {name for found in places for name, pair in found.items() if pair[0].value or pair[1].value}
    return [name for name in "MVN" if name in seen]


def _rows(found: Ranges, names: Iterable[str]) -> Iterator[tuple[str, Extreme]]:
    """Each extreme that is not zero, with its name."""
    for name in names:
        yield from ((sub(name, key), e) for key, e in zip(("max", "min"), found[name], strict=True) if e.value)


def _members(passage: Passage) -> Table:
    note = "The extremes anywhere along each member. Those that are zero are left out. "
    keys = [Column("Member"), Column("Extreme"), _AT]
    table = governing_table(f"{passage.load.name}: extremes of the members", "forces", keys, note)
    for member, found in passage.members.items():
        table.group()
        for name, extreme in _rows(found, "MVN"):
            table.add(passage.frame.members[member], name, extreme.place.at, *governing_cells(extreme))
    return table


def _reactions(passage: Passage) -> Table:
    keys = [Column("Node"), Column("Extreme")]
    table = governing_table(f"{passage.load.name}: extremes of the reactions", "reactions", keys)
    for node, found in passage.reactions.items():
        table.group()
        for name, extreme in _rows(found, found):
            table.add(passage.frame.nodes[node], name, *governing_cells(extreme))
    return table


def _sections(passage: Passage) -> Table:
    keys = [Column("Member"), Column("Extreme"), _AT]
    table = governing_table(f"{passage.load.name}: what governs at each section", "forces", keys)
    for member, sections in passage.sections.items():
        for found in sections:
            table.group()
            for name, extreme in _rows(found, "MVN"):
                table.add(passage.frame.members[member], name, extreme.place.at, *governing_cells(extreme))
    return table


def _in_order(passage: Passage) -> Iterator[tuple[int, float, float, Ranges]]:
    """Each section of the path: its member, x, s and extremes."""
    path = passage.influence.path
    for leg, member in enumerate(path.members.tolist()):
        for found in passage.sections[member][:: -1 if path.reverse[leg] else 1]:
            x = found["M"][0].place.at or 0.0
            yield member, x, float(path.position(leg, x)), found


def _along(passage: Passage, shown: list[str]) -> Table:
    columns = [Column("Member"), _AT, POSITION]
    for name in shown:
        columns.append(Column(f"Largest {TITLES[name]}", DIMENSIONS[name], sub(name, "max"), rule=True))
        columns.append(Column(f"Least {TITLES[name]}", DIMENSIONS[name], sub(name, "min")))
    table = Table(
        f"{passage.load.name}: envelope along the path",
        columns,
        route_text(passage.load.route) + " Each value is the exact extreme at its section, in the member's own signs. "
        "The section of each member's greatest moment is among them.",
        engine=True,
    )
    last = None
    for member, x, s, found in _in_order(passage):
        values = (extreme.value for name in shown for extreme in found[name])
        table.add(passage.frame.members[member], x, s, *values, rule=member != last)
        last = member
    return table


def _chart(passage: Passage, name: str) -> Chart:
    """A member that points to the left has its moments turned over, so that sagging is positive all along."""
    rows = []
    for member, _, s, found in _in_order(passage):
        high, low = (extreme.value for extreme in found[name])
        turned = name == "M" and passage.frame.directions[member, 0] < 0
        rows.append((s, 0.0 - low, 0.0 - high) if turned else (s, high, low))
    x, highs, lows = zip(*rows, strict=True)
    y = Column("Sagging moment" if name == "M" else TITLES[name].capitalize(), DIMENSIONS[name])
    series = [Series(EXTREMES[0], x, highs), Series(EXTREMES[1], x, lows)]
    if supports := passage.load.route.supports:
        series.append(supports_along(supports))
    return Chart(f"{passage.load.name}: envelope of {TITLES[name]}", POSITION, y, series, y_down=name == "M")


def _truss(passage: Passage, force: str) -> Drawing:
    def items() -> list[Item]:
        bounds = []
        for _, sections in sorted(passage.sections.items()):
            pairs = [found["N"] for found in sections]
            x, highs, lows = np.array([(high.place.at, high.value, low.value) for high, low in pairs]).T
            bounds.append((x, highs, lows))
        return envelope(passage.frame, bounds, "N")

    return Drawing(
        f"{passage.load.name}: largest tension and compression [{force}]", items, "N envelope", passage.load.name
    )
