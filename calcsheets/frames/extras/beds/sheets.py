"""The beds' constants, and the tables and diagrams of their pressures."""

from functools import partial

import numpy as np

from calcsheets.engine.frame.beds import wave_numbers
from calcsheets.frames.drawings.diagrams import Curve, diagram, sampled
from calcsheets.frames.drawings.structure import points
from calcsheets.frames.extras.beds.pressures import Pressures, bearing_width
from calcsheets.frames.extras.beds.rigid import rigid_base
from calcsheets.frames.extras.envelopes.service import kind_rows
from calcsheets.model.problems import listing
from calcsheets.model.resultants import weighed
from calcsheets.model.units import FORCE, GROUND_PRESSURE, LENGTH, LINE_LOAD, STRESS, Dimension
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.figures import Chart, Drawing, Item, Label, Line, Series
from calcsheets.working.numbers import number_text
from calcsheets.working.reports import Report
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value

MOST_CHARTS = 4
MOST_SERIES = 8
DEPTH = 0.12  # of the greatest pressure under a base that is drawn alone, as a share of its length


def governing_rows(pressures: Pressures) -> list[int]:
    """The combinations, or the cases if there are none."""
    loading = pressures.analysis.loading
    first = len(loading.cases) if loading.combinations else 0
    return [row for row in pressures.analysis.reported if row >= first]


def _limited_rows(pressures: Pressures) -> list[int]:
    """Those that a limit on bearing names, by their own name or else by their kind."""
    analysis, found = pressures.analysis, []
    limits, names, kinds = analysis.inputs["Limits"], analysis.loading.names, kind_rows(analysis)
    for quantity, case in zip(limits["quantity"], limits["case"], strict=True):
        if quantity == "bearing":
            found += [names.index(case)] if case in names else kinds.get(case, [])
    return [row for row in found if row in analysis.reported]


def bed_sheets(pressures: Pressures) -> Working:
    """The standard report draws the pressure that a limit judges, or else the greatest."""
    analysis, rows = pressures.analysis, governing_rows(pressures)
    judged = _limited_rows(pressures) or rows
    governing = judged[int(pressures.peaks[0][judged].max(axis=1).argmax())]
    table = _pressure_table(pressures, rows)
    table.steps = rigid_base(pressures, governing)
    if table.steps:
        table.note += " N is the resultant, and M its moment about the middle of the base."
    blocks: list[Block] = [_constants(pressures), table]
    is_one_base = len(pressures.members) == 1 < len(analysis.frame.members)
    is_one_base &= bool(pressures.sides[0] * analysis.frame.directions[pressures.members[0], 0] > 1 - 1e-9)
    for row in [*rows, *(row for row in analysis.reported if row not in rows)]:
        name = analysis.loading.names[row]
        title = f"{name}: bearing pressure [{analysis.inputs.units.shown(_as_shown(pressures)[0]).name}]"
        report: Report = "standard" if row == governing else "full"
        blocks.append(
            Drawing(
                title, partial(_base_items if is_one_base else _items, pressures, row), "bearing", name, report=report
            )
        )
    charts: list[Block] = [
        _chart(pressures, rows, column) for column in range(min(len(pressures.members), MOST_CHARTS))
    ]
    return Working(
        [
            Sheet("Bearing pressures", blocks, "results", id="beds.pressures"),
            Sheet("Bearing charts", charts, "results", in_report=False, id="beds.charts"),
        ]
    )


def _constants(pressures: Pressures) -> Table:
    frame, width = pressures.analysis.frame, bearing_width(pressures.analysis)
    on_area = [Column("Modulus of subgrade reaction", STRESS / LENGTH, sub("k", "s")), Column("Width", LENGTH, "b")]
    table = Table(
        "Soil springs",
        [
            Column("Member"),
            Column("Acts"),
            *(on_area if width else []),
            Column("Bed", STRESS, "k", rule=True),
            Column("Characteristic length", LENGTH, "1/λ"),
            Column("Relative length", symbol="λL"),
        ],
        "A member is all but rigid on its bed if λL is under π/4. Over π, its two ends hardly affect each other.",
        "k = k_s b; λ^4 = k/(4 EI)",
        engine=True,
    )
    waves = wave_numbers(frame)
    for member in pressures.members.tolist():
        acts = "in compression" if frame.bed_lifts[member] else "both ways"
        values = [frame.bed[member] / width, width] if width else []
        values += [frame.bed[member], 1 / waves[member], waves[member] * frame.lengths[member]]
        table.add(frame.members[member], acts, *map(float, values))
    return table


def _pressure_table(pressures: Pressures, governing: list[int]) -> Table:
    """The pressures per length are always there. A short report has only those on the area, if the width is known."""
    analysis, (largest, at) = pressures.analysis, pressures.peaks
    frame, units, width = analysis.frame, analysis.inputs.units, bearing_width(analysis)
    per_length: Report = "full" if width else "summary"
    columns = [Column("Case"), Column("Member")]
    values = [largest, at, pressures.least, pressures.forces]
    note = "The pressure is a force per length of member: divide it by the width that bears."
    if width:
        columns.append(Column("Least on the ground", GROUND_PRESSURE, sub("q", "min"), rule=True))
        columns.append(Column("Greatest on the ground", GROUND_PRESSURE, sub("q", "max")))
        values = [pressures.least / width, largest / width, *values]
        note = f"The whole width of the section bears: b = {number_text(width, trimmed=True)} {units.length.name}."
    columns += [
        Column("Largest pressure", LINE_LOAD, sub("p", "max"), report=per_length),
        Column("at", LENGTH, "x"),
        Column("Least pressure", LINE_LOAD, sub("p", "min"), report=per_length),
        Column("Resultant", FORCE, "∫p dx", rule=True),
    ]
    if frame.bed_lifts.any():
        columns.append(Column(f"In contact [{units.length.name}]"))
    if (weighed(frame, analysis.loading).up[governing] > 0).any():
        note += " These are effective pressures: net of the upward loads, such as water."
    if (pressures.least < 0).any():
        note += " A negative pressure pulls."
    table = Table("Bearing pressures", columns, note, "p = k δ; q = p/b" if width else "p = k δ", keys=2, engine=True)
    table.name, most = "bearing", float(np.abs(largest).max())
    table.report = "summary"
    table.scales = {LINE_LOAD: most, FORCE: float(analysis.solution.force_scale.max())}
    if width:
        table.scales[GROUND_PRESSURE] = most / width
    for row in analysis.reported:
        table.group()
        for column, member in enumerate(pressures.members.tolist()):
            cells: list[Value] = [float(array[row, column]) for array in values]
            if frame.bed_lifts.any():
                cells.append(_in_words(pressures.contact(row, member), float(frame.lengths[member])))
            governs = row in governing and largest[row, column] >= largest[governing, column].max()
            table.add(analysis.loading.names[row], frame.members[member], *cells, governs=bool(governs))
    return table


def _as_shown(pressures: Pressures) -> tuple[Dimension, float]:
    """The dimension of a pressure in a figure, and what takes a force per length to it."""
    width = bearing_width(pressures.analysis)
    return (GROUND_PRESSURE, 1 / width) if width else (LINE_LOAD, 1.0)


def _in_words(stretches: list[list[float]], length: float) -> str:
    if stretches == [[0.0, length]]:
        return "throughout"
    words = (f"{number_text(start, trimmed=True)} to {number_text(stop, trimmed=True)}" for start, stop in stretches)
    return listing(words, 4) or "nowhere"


def _curves(pressures: Pressures, row: int) -> list[Curve]:
    """For each bedded member: the pressure towards local y."""
    frame, deflections = pressures.analysis.frame, sampled(pressures.analysis.diagrams, "deflection", row)
    curves = []
    for member in pressures.members.tolist():
        x, deflection = deflections[member]
        pressure = -frame.bed[member] * deflection
        curves.append((x, np.maximum(pressure, 0.0) if frame.bed_lifts[member] else pressure))
    return curves


def _items(pressures: Pressures, row: int) -> list[Item]:
    """Each pressure is drawn on the side from which it pushes."""
    frame = pressures.analysis.frame
    dimension, factor = _as_shown(pressures)
    factor *= pressures.analysis.inputs.units.shown_factor(dimension)
    curves: list[Curve | None] = [None] * len(frame.members)
    for member, (x, pressure) in zip(pressures.members.tolist(), _curves(pressures, row), strict=True):
        curves[member] = (x, -factor * pressure)
    return diagram(frame, curves, "shape", 1e-9 * factor * float(np.abs(pressures.peaks[0]).max()))


def _base_items(pressures: Pressures, row: int) -> list[Item]:
    """One level member, drawn alone so that it fills the page's width. Its ends and its turning points have values."""
    frame, (member,), ((x, pressure),) = pressures.analysis.frame, pressures.members, _curves(pressures, row)
    dimension, factor = _as_shown(pressures)
    values = pressure * pressures.sides[0] * factor * pressures.analysis.inputs.units.shown_factor(dimension)
    peak, length, way = float(np.abs(values).max()), float(frame.lengths[member]), float(frame.directions[member, 0])
    if peak <= 0:
        return _items(pressures, row)
    curve = points(np.column_stack([way * x, -DEPTH * length * values / peak]))
    ends = [(0.0, 0.0), (way * length, 0.0)]
    items: list[Item] = [Line([ends[0], *curve, ends[1]], "shape", filled=True), Line(ends)]
    items += [Label(end, frame.nodes[node], "member") for end, node in zip(ends, frame.ends[member], strict=True)]
    turning = [int(index) for index in (values.argmax(), values.argmin()) if 0.05 < x[index] / length < 0.95]
    for index in (0, -1, *turning):
        if abs(values[index]) > 1e-6 * peak:
            text, side = number_text(float(values[index])), (0.0, -float(np.sign(values[index])))
            items.append(Label(curve[index], text, "shape", side, bold=text == number_text(peak)))
    return items


def _chart(pressures: Pressures, rows: list[int], column: int) -> Chart:
    analysis, series = pressures.analysis, []
    member = pressures.members[column]
    places = np.linspace(0, analysis.frame.lengths[member], 101)
    for row in sorted(rows, key=lambda row: -pressures.peaks[0][row, column])[:MOST_SERIES]:
        x, pressure = _curves(pressures, row)[column]
        shown = np.unique(np.append(places, pressures.peaks[1][row, column]))
        values = np.interp(shown, x, pressure) * (pressures.sides[column] or 1)
        series.append(Series(analysis.loading.names[row], shown.tolist(), values.tolist()))
    title = f"Bearing pressure on {analysis.frame.members[member]}"
    return Chart(
        title, Column("Distance", LENGTH, "x"), Column("Pressure", LINE_LOAD, "p"), series, in_report=False, y_down=True
    )
