"""The influence lines asked for: their ordinates, peaks and areas, as tables and charts."""

from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np

from calcsheets.engine.frame.moving.fleet import Fleet
from calcsheets.engine.frame.moving.influence import Influence
from calcsheets.engine.frame.moving.traffic import Traffic
from calcsheets.engine.numerics import polynomials
from calcsheets.frames.extras.moving.extremes import Passage, line_range
from calcsheets.frames.extras.moving.on_paper import charts_in_words, with_lines_in_words
from calcsheets.frames.extras.moving.paths import Route
from calcsheets.frames.extras.moving.reading import Wanted
from calcsheets.model.frame import Array
from calcsheets.model.rounding import IN_ORDINATES
from calcsheets.model.units import FORCE, LENGTH
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.figures import Chart, Pen, Series, supports_along
from calcsheets.working.tables import Column, Table

SIDE_BY_SIDE = 6  # lines in one table
MOST_CHARTS = 40
POSITION = Column("Position", LENGTH, "s")
_SIDES = {-1: "before", 0: "", 1: "after"}
_AXLES: dict[str, Pen] = {"largest": "load", "least": "N"}


class Line:
    """An influence line. Its ordinates are effects per unit of force."""

    def __init__(self, wanted: Wanted, influence: Influence) -> None:
        self.wanted, self.influence, self.name, self.route = wanted, influence, wanted.name, wanted.route
        place, self.dimension = wanted.place, wanted.dimension / FORCE
        at = None if place.at is None else np.array([place.at])
        self.lines = influence.lines(place.family, np.array([place.target]), at)[wanted.index]
        self.unit = Traffic(influence.path, np.ones(1), np.zeros(1), ways=(1,))
        self.peaks = line_range(wanted, influence, Fleet((self.unit,)))

    @cached_property
    def areas(self) -> tuple[float, float]:
        """The positive area, and the negative."""
        areas = self.lines.areas(self.lines.zeros)
        return float(areas[areas > 0].sum()), float(areas[areas < 0].sum())

    def sides(self, s: Array) -> Array:
        """(2, positions): just before and just after each. Outwards of an end of the path, the load is on its node."""
        ends, nudge = (s <= 0, s >= self.route.path.length), self.unit.nudge
        return np.array([self.lines.at(s[None], side * nudge, end)[0] for side, end in zip((-1, 1), ends, strict=True)])


def ordinates(lines: Sequence[Line], more: Array | None = None) -> tuple[Array, Array, Array]:
    """Positions, sides and (lines, positions) values, at the path's stations, the lines' sections and any more.

    At a jump the position comes twice, with the sides −1 and 1. Elsewhere the side is 0.
    """
    route = lines[0].route
    path = route.path
    stations = (path.position(leg, route.stations(leg)) for leg in range(len(path.members)))
    s = np.concatenate([*stations, *(line.lines.section[0] for line in lines), [] if more is None else more])
    s = np.sort(np.clip(s, 0, path.length))
    s = s[np.append(True, np.diff(s) > lines[0].unit.nudge / 2)]
    s[-1] = path.length
    values = np.array([line.sides(s) for line in lines])
    noise = np.array([[1e3 * IN_ORDINATES * line.lines.scale] for line in lines])
    jumps = (np.abs(values[:, 1] - values[:, 0]) > noise).any(axis=0)
    where, side = np.nonzero(np.column_stack([jumps, np.ones_like(jumps)]))
    return s[where], (2 * side - 1) * jumps[where], values[:, side, where]


def line_sheets(lines: list[Line], passages: list[Passage], unit: str) -> Working:
    summary = _summary(lines)
    summary.digest = partial(with_lines_in_words, summary, [line.wanted for line in lines], unit)
    blocks: list[Block] = [summary]
    for route in dict.fromkeys(line.route for line in lines):
        own = [line for line in lines if line.route is route]
        blocks += [_table(route, own[first : first + SIDE_BY_SIDE]) for first in range(0, len(own), SIDE_BY_SIDE)]
    charts: list[Block] = [_chart(line, passages) for line in lines[:MOST_CHARTS]]
    if len(lines) > MOST_CHARTS:
        charts.append(f"Only the first {MOST_CHARTS} lines are charted.")
    for table in blocks[1:]:
        if isinstance(table, Table):
            table.report = "full"  # the charts and the peaks say what a checker needs
    if isinstance(first := blocks[1], Table):
        first.name = "influence-lines"
    tabled = Sheet("Influence ordinates", blocks, title="Influence lines: ordinates", id="moving.influence-ordinates")
    charted = Sheet("Influence charts", charts, title="Influence lines: charts", id="moving.influence-charts")
    charted.digest = partial(charts_in_words, charts, [line.wanted for line in lines], unit)
    return Working([tabled, charted])


def route_text(route: Route) -> str:
    nodes, lever = route.nodes, route.path.lever
    text = f"The position s runs along '{route.name}', from node {nodes[0]} to node {nodes[-1]}."
    if lever.all():
        return f"{text} The load reaches the nodes by the lever rule."
    if lever.any():
        return f"{text} The load reaches the nodes by the lever rule on some members."
    return text


def _summary(lines: list[Line]) -> Table:
    table = Table(
        "Peaks and areas",
        [
            Column("Line"),
            Column("Unit"),
            Column("Largest ordinate", rule=True, each=True),
            Column("at", LENGTH, "s"),
            Column("Least ordinate", rule=True, each=True),
            Column("at", LENGTH, "s"),
            Column("Positive area", rule=True, each=True),
            Column("Negative area", each=True),
        ],
        "An ordinate is the effect of a unit force at that position. An area, in the line's unit times a length, is "
        "the effect of a unit load per length.",
        engine=True,
    )
    for line in lines:
        high, low = line.peaks
        table.add(line.name, line.dimension, high.value, high.front, low.value, low.front, *line.areas)
    return table


def _table(route: Route, lines: list[Line]) -> Table:
    path = route.path
    table = Table(
        "Ordinates",
        [
            Column("Load on"),
            Column("Side"),
            POSITION,
            *(Column(line.name, line.dimension, rule=line is lines[0]) for line in lines),
        ],
        route_text(route) + " At a jump, the load stands just before the position and then just after it.",
        keys=2,
        engine=True,
    )
    s, sides, values = ordinates(lines)
    legs = path.leg_at(s + np.where(sides > 0, 1, -1) * lines[0].unit.nudge)
    for row, (leg, side) in enumerate(zip(legs.tolist(), sides.tolist(), strict=True)):
        member = path.frame.members[path.members[leg]]
        table.add(member, _SIDES[side], float(s[row]), *values[:, row].tolist(), rule=leg != legs[row - 1])
    return table


def _chart(line: Line, passages: list[Passage]) -> Chart:
    """With the axles of the first vehicle on its path, where they govern."""
    path = line.route.path
    starts, lengths, cubics = (part[..., 0, :] for part in line.lines.pieces)
    shares = np.linspace(0, 1, max(200 // len(starts), 2) + 1 if cubics[2:].any() else 2)[:, None]
    values = polynomials.evaluate(cubics[:, None], shares).T.ravel()
    values[np.abs(values) <= IN_ORDINATES * line.lines.scale] = 0.0
    positions = (starts + shares * lengths).T.ravel().tolist()
    series = [
        Series("Path", [0.0, path.length], [0.0, 0.0], pen="ghost", in_key=False),
        Series("Influence line", positions, values.tolist(), pen="M", in_key=False),
    ]
    for passage in [p for p in passages if line.wanted in p.lines and p.load.vehicles][:1]:
        for extreme, (word, pen) in zip(passage.lines[line.wanted], _AXLES.items(), strict=True):
            axles, on = extreme.axles, extreme.axles.on
            name = f"{passage.load.name}: axles for the {word}"
            if on.any():
                series.append(Series(name, axles.s[on].tolist(), axles.ordinates[on].tolist(), "points", pen))
    if supports := line.route.supports:
        series.append(supports_along(supports))
    ordinate = Column("Ordinate", line.dimension, "η")
    return Chart(f"Influence line for {line.name}", POSITION, ordinate, series, y_down=line.wanted.quantity == "M")
