"""The tables that bridge engineers keep: each case, the traffic and the factored totals, at tenth points."""

from dataclasses import replace
from itertools import product, starmap
from typing import NamedTuple

import numpy as np

from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.design.tenth_points import Point, tenth_points
from calcsheets.frames.design.traffic_kinds import traffic_kinds
from calcsheets.frames.design.traffic_values import Pair, Row, TrafficValues
from calcsheets.frames.drawings.runs import is_truss
from calcsheets.frames.extras.moving import Moving
from calcsheets.frames.extras.moving.combined import scales_of
from calcsheets.frames.extras.moving.reading import FAMILIES, Place
from calcsheets.model.units import FORCE, LENGTH, MOMENT, NUMBER, Dimension
from calcsheets.working.document import Block, Check, Sheet, Working
from calcsheets.working.expr import Expr
from calcsheets.working.figures import Chart, Series, supports_along
from calcsheets.working.reports import Report
from calcsheets.working.steps import Step
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value, value_of
from calcsheets.working.tabs import Tab

TAB = Tab("Tenth points", kept=True)
SAME = 1e-6  # of the scale: the two sides of a point need only one row
MOST_CHARTED = 4  # kinds
_ENDS = ("max", "min")
_POINT = [Column("Span"), Column("Point"), Column("at", LENGTH, "x")]
_DIMENSIONS = {"M": MOMENT, "V": FORCE, "N": FORCE, "R": FORCE, "H": FORCE}  # by the letter of the effect
_REACTIONS = {"Fy": ("Vertical reactions", "R"), "Fx": ("Horizontal reactions", "H"), "M": ("Fixing moments", "M")}


class _Total(NamedTuple):
    """Where a factored total is in a table."""

    row: int
    combination: int
    way: int  # 0 for the greatest, and 1 for the least


def traffic_tables(extremes: Extremes, moving: Moving, precision: float) -> Working:
    """``precision`` is that of the live results, relative."""
    tables = _Tables(TrafficValues(extremes, moving))
    frame, crossed = extremes.frame, list[int]()
    for passage in tables.values.passages:
        path = passage.influence.path
        crossed += path.members[~path.lever].tolist() if is_truss(frame) else path.members.tolist()
    if points := tenth_points(extremes, crossed):
        tables.add_spans("M", points)
        tables.add_spans("V", points)
    if bars := np.flatnonzero(frame.bar | is_truss(frame)).tolist():
        tables.add_bars(bars)
    tables.add_reactions()

    blocks: list[Block] = [tables.factors(), *tables.main, *tables.by_vehicle]
    if tables.values.is_fixed:
        for table in (*tables.main, *tables.by_vehicle):
            table.engine, table.steps = True, ()
            table.rows = [list(map(value_of, row)) for row in table.rows]
    title = "Load cases and traffic, factored"
    working = Working([Sheet("Tenth points", blocks, "results", title, id="traffic.tenth-points", tab=TAB)])
    if tables.charts:
        working.sheets.append(
            Sheet("Factored charts", [*tables.charts], "results", in_report=False, id="traffic.charts")
        )
    working.guards.append(tables.values.guard())
    name = "Combinations with traffic: the tables' totals agree with the engine"
    working.checks.append(Check(name, max(tables.differences), precision, id="traffic.tables"))
    return working


class _Tables:
    def __init__(self, values: TrafficValues) -> None:
        self.values, self.extremes = values, values.extremes
        self.main, self.by_vehicle, self.charts = list[Table](), list[Table](), list[Chart]()
        self.kinds = traffic_kinds(values)
        self._envelopes: dict[Table, list[list[Pair]]] = {}  # by row and kind
        self.differences = [0.0]
        force, _, moment = np.max([scales_of(one.total)["forces"] for one in values.combinations], axis=0).tolist()
        self.scales = {FORCE: force, MOMENT: moment}

    def factors(self) -> Table:
        columns = [Column(name, NUMBER, "γ", decimals=3) for name in self.values.headings]
        table = Table("Factors", [Column("Combination"), *columns], worked=(), report="full")
        for combination, factors in zip(self.values.combinations, self.values.factors, strict=True):
            table.add(combination.name, *factors)
        return table

    def add_spans(self, effect: str, points: list[Point]) -> None:
        sagging, dimension = self.extremes.shape.sagging, _DIMENSIONS[effect]
        signs = [int(sagging[point.place.target]) if effect == "M" else 1 for point in points]
        kept: list[tuple[Point, Row]] = []
        for point, row in zip(points, self.values.rows(effect, [one.place for one in points], signs), strict=True):
            is_other_side = bool(kept) and (kept[-1][0].span, kept[-1][0].share) == (point.span, point.share)
            if is_other_side and np.allclose(row.numbers, kept[-1][1].numbers, 0, SAME * self.scales[dimension]):
                continue
            kept.append((point, row))
        title, note = "Shear forces at tenth points", "V = dM/dx. At a jump, a point has a row for each side."
        if effect == "M":
            title = "Bending moments at tenth points"
            note = "Sagging is positive. The peaks between these points are under Design forces."
        keys: list[list[Value]] = [[point.span, f"{point.share:.1f}", point.distance] for point, _ in kept]
        table = self._add(title, note, _POINT, effect, keys, [row for _, row in kept])
        table.name = "tenth-point-moments" if effect == "M" else "tenth-point-shears"
        self.charts += self._charts(effect, dimension, [point for point, _ in kept], self._envelopes[table])

    def add_bars(self, bars: list[int]) -> None:
        rows = self.values.rows("N", [Place("forces", bar, 0.0) for bar in bars], [1] * len(bars))
        keys: list[list[Value]] = [[self.extremes.frame.members[bar]] for bar in bars]
        note = "Tension is positive, at each bar's start."
        self._add("Bar forces with traffic", note, [Column("Bar")], "N", keys, rows).name = "traffic-bar-forces"

    def add_reactions(self) -> None:
        frame = self.extremes.frame
        for effect, (title, letter) in _REACTIONS.items():
            axis = FAMILIES["reactions"].index(effect)
            holds = frame.held[:, axis] | (frame.springs[:, axis] > 0) | ((frame.angles != 0) & (axis < 2))
            if not (nodes := np.flatnonzero(holds).tolist()):
                continue
            rows = self.values.rows(effect, [Place("reactions", node) for node in nodes], [1] * len(nodes))
            keys: list[list[Value]] = [[frame.nodes[node]] for node in nodes]
            table = self._add(f"{title} with traffic", "", [Column("Node")], letter, keys, rows)
            is_zero = not any(any(row.solved) for row in rows)
            table.in_report, table.report = not is_zero, "summary"
            if effect == "Fy":
                table.name = "traffic-reactions"

    def _add(
        self, title: str, note: str, heads: list[Column], letter: str, keys: list[list[Value]], rows: list[Row]
    ) -> Table:
        unit, named = _DIMENSIONS[letter], min(len(heads), 2)
        table = Table(
            title, [*heads, *self._columns(letter)], note, keys=named, scales=self.scales, worked=(), whole=True
        )
        vehicles = replace(table, title=f"{title}: each vehicle", rows=[], rules=set(), report="full")
        vehicles.columns = [*heads, *self._vehicle_columns(letter)]
        vehicles.note = "Σ P η + w A in each vehicle's worst position. A blank is where a vehicle does not count."
        self._envelopes[table] = []
        for number, (key, row) in enumerate(zip(keys, rows, strict=True)):
            is_new = len(heads) > 1 and key[0] != keys[number - 1][0]
            cells: list[Value] = []
            for high, low in (*row.cases, *row.traffic, *row.totals):
                cells += [high] if high is low else [high, low]
            totals = [value_of(cell) for cell in cells[-len(row.solved) :]]
            envelopes = [kind.envelope(row) for kind in self.kinds]
            self._envelopes[table].append(envelopes)
            for kind, envelope in zip(self.kinds, envelopes, strict=True):
                if kind.has_several:
                    cells += envelope
            table.add(*key, *cells, rule=is_new)
            vehicles.add(*key, *row.by_vehicle, rule=is_new)
            self.differences.append(float(np.abs(np.subtract(totals, row.solved)).max()) / (self.scales[unit] or 1.0))
        if not self.main:
            ends = (f"{letter}_{{{end}}}" for end in _ENDS)
            table.formula = "; ".join(f"{end} = Σ γ {letter} + Σ γ {end}" for end in ends)
            for kind in self.kinds:
                table.note = " ".join([table.note, *kind.remarks]).strip()
        table.steps = self._steps([" ".join(map(str, key[:named])) for key in keys], rows, unit)
        self.main.append(table)
        if len(vehicles.columns) > len(heads):
            self.by_vehicle.append(vehicles)
        return table

    def _steps(self, places: list[str], rows: list[Row], unit: Dimension) -> list[Step]:
        """The total of the greatest magnitude. For the first table, also that of the other sign, and the one by
        which another combination of its kind most widens the envelope."""

        def value(cell: _Total) -> float:
            return float(rows[cell.row].totals[cell.combination][cell.way].value)

        def outwards(cell: _Total) -> float:
            """Ties go to the first."""
            return round((-1) ** cell.way * value(cell) / (self.scales[unit] or 1.0), 6)

        def gain(cell: _Total) -> float:
            return round(outwards(cell) - outwards(cell._replace(combination=chosen[0].combination)), 5)

        cells = list(starmap(_Total, product(range(len(rows)), range(len(self.values.combinations)), (0, 1))))
        chosen = [max(cells, key=outwards)]
        if not self.main:
            chosen.append(max((cell for cell in cells if cell.way != chosen[0].way), key=outwards))
            (kind,) = (kind for kind in self.kinds if chosen[0].combination in kind.combinations)
            rivals = [cell for cell in cells if cell.combination in kind.combinations and outwards(cell) > 0]
            if rivals and gain(widest := max(rivals, key=gain)) > 0:
                chosen.append(widest)
        steps = []
        for cell in dict.fromkeys(chosen):
            if outwards(cell):
                label = f"{places[cell.row]}, {self.values.combinations[cell.combination].name}"
                steps.append(Step(label, rows[cell.row].totals[cell.combination][cell.way], unit))
        return steps

    def _columns(self, letter: str) -> list[Column]:
        values, columns = self.values, []
        for case, name in zip(values.cases, values.headings, strict=False):
            if case in values.patterned:
                columns += _both(name, letter)
            else:
                columns.append(Column(name, _DIMENSIONS[letter], letter, rule=not columns))
        for passage in values.passages:
            columns += _both(passage.load.heading, letter)
        for number, combination in enumerate(values.combinations):
            is_enveloped = any(kind.has_several and number in kind.combinations for kind in self.kinds)
            columns += _both(combination.name, letter, "full" if is_enveloped else "summary")
        for kind in self.kinds:
            if kind.has_several:
                columns += _both(kind.title, letter)
        return columns

    def _vehicle_columns(self, letter: str) -> list[Column]:
        columns = []
        for load in (passage.load for passage in self.values.passages if len(passage.load.vehicles) > 1):
            for end in _ENDS:
                for one in load.vehicles:
                    title = f"{load.heading}, {one.name}"
                    columns.append(Column(title, _DIMENSIONS[letter], sub(letter, end), rule=one is load.vehicles[0]))
        return columns

    def _charts(self, effect: str, dimension: Dimension, points: list[Point], rows: list[list[Pair]]) -> list[Chart]:
        """The spans stand end to end."""
        x, start = list[float](), 0.0
        for number, point in enumerate(points):
            if number and point.span != points[number - 1].span:
                start = x[-1]
            x.append(start + point.distance)
        supports = sorted({at for at, point in zip(x, points, strict=True) if point.is_supported})
        axis, charts = Column("Sagging moment" if effect == "M" else "Shear", dimension), []
        for number, kind in enumerate(self.kinds[:MOST_CHARTED]):
            series = []
            for way, word in enumerate(("Largest", "Least")):
                y: list[Expr] = [row[number][way] for row in rows]
                series.append(Series(word, x, [one.value for one in y] if self.values.is_fixed else y))
            if supports:
                series.append(supports_along(supports))
            title = f"{kind.title}, with traffic: {axis.title.lower()} at tenth points"
            charts.append(Chart(title, Column("Position", LENGTH, "x"), axis, series, y_down=effect == "M"))
        return charts


def _both(name: str, letter: str, report: Report = "summary") -> list[Column]:
    return [Column(name, _DIMENSIONS[letter], sub(letter, end), rule=end == "max", report=report) for end in _ENDS]
