"""The mode shapes, as charts and as a table of ordinates."""

from itertools import pairwise

import numpy as np

from calcsheets.engine.girder.modes import Modes
from calcsheets.engine.girder.system import SLOPE
from calcsheets.model.units import ANGLE, LENGTH, MOMENT
from calcsheets.structures.girder.constants import BIMOMENT
from calcsheets.structures.girder.layout import Layout
from calcsheets.structures.girder.results import mode_names
from calcsheets.working.document import Sheet, Working
from calcsheets.working.figures import Chart, Series, supports_along
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Column, Table
from calcsheets.working.tabs import Tab

MOST_CHARTS, MOST_IN_FULL, MOST_IN_STANDARD = 12, 6, 5
MOST_SHAPE_ROWS = 6_100
POINTS_OF_A_SPAN = 150


def mode_shapes(layout: Layout, modes: Modes) -> Working:
    """Page one has the first."""
    count = len(modes.squares)
    drawn = min(count, MOST_CHARTS, max(2 * MOST_SHAPE_ROWS // len(_drawn_nodes(layout)), 1))
    about = (
        f"Twist is drawn times the polar radius of gyration, r = {number_text(_gyration(modes))} "
        f"{layout.inputs.units.length.name}, so that it compares with deflection. Positive values are plotted upwards."
    )
    if drawn < count:
        about += f" The first {drawn} of the {count} modes are drawn."
    charts = [_chart(layout, modes, mode) for mode in range(drawn)]
    sheets = [
        Sheet("Mode shapes", [about, *charts], "results", id="girder.mode-shapes"),
        Sheet("Mode ordinates", [_ordinates(modes)], "results", report="full", id="girder.mode-ordinates"),
    ]
    return Working(sheets, overview=[charts[0]]).on_tab(Tab("Mode shapes"))


def _gyration(modes: Modes) -> float:
    """The polar radius of gyration of the whole girder."""
    girder = modes.system.girder
    return float(np.sqrt(girder.j.sum() / girder.m.sum()))


def _drawn_nodes(layout: Layout) -> list[int]:
    """All of them, but for a span divided more finely than a chart can show."""
    ends = sorted({0, *layout.supports, len(layout.rows)})
    spans = [np.linspace(first, last, POINTS_OF_A_SPAN + 1) for first, last in pairwise(ends)]
    return sorted(set(np.concatenate(spans).round().astype(int).tolist()))


def _chart(layout: Layout, modes: Modes, mode: int) -> Chart:
    """The largest ordinate is 1."""
    nodes, stations = _drawn_nodes(layout), layout.girder.stations
    shape = modes.movements[mode] * [1, _gyration(modes)]
    deflection, twist = (shape[nodes] / abs(shape).max()).T.tolist()
    series = []
    if any(deflection):
        series.append(Series("Deflection f", stations[nodes].tolist(), deflection, "line", "shape"))
    if any(twist):
        series.append(Series("Twist r θ", stations[nodes].tolist(), twist, "dashed", "M"))
    return Chart(
        f"Mode {mode + 1}: {number_text(modes.frequencies[mode])} Hz, {mode_names(modes)[mode]}",
        Column("Station", LENGTH),
        Column("Ordinate"),
        [*series, supports_along(stations[sorted(layout.supports)].tolist())],
        box=(0.0, float(stations[-1]), -1.0, 1.0),
        in_report=mode < MOST_IN_FULL,
        report="standard" if mode < MOST_IN_STANDARD else "full",
    )


def _ordinates(modes: Modes) -> Table:
    system, count = modes.system, len(modes.squares)
    stations = system.girder.stations.tolist()
    shown = min(count, max(MOST_SHAPE_ROWS // len(stations), 1))
    note = "The largest deflection of a bending mode is 1, and the largest twist of a torsion mode."
    if shown < count:
        note += f" The first {shown} of the {count} modes are listed; the JSON result has them all."
    table = Table(
        "Mode ordinates",
        [
            Column("Mode"),
            Column("Node"),
            Column("Station", LENGTH, "s"),
            Column("Deflection", LENGTH, "f", rule=True, decimals=5),
            Column("Twist", ANGLE, "θ", decimals=5),
            Column("Moment", MOMENT, "M", rule=True),
            Column("Bimoment", BIMOMENT, "B"),
        ],
        note,
        keys=2,
        engine=True,
        name="mode-shapes",
        in_report=shown * len(stations) <= 80,
    )
    table.scales[LENGTH] = 1.0
    forces = np.stack(modes.end_forces(), axis=-1)
    steps = np.count_nonzero(system.girder.restraints[:, SLOPE:], axis=1)
    for mode in range(shown):
        table.group()
        ends = forces[mode].tolist()
        for node, (s, moved) in enumerate(zip(stations, modes.movements[mode].tolist(), strict=True)):
            if steps[node] and 0 < node < len(ends):
                table.add(mode + 1, f"{node} left", s, *moved, *ends[node - 1][1])
                table.add(mode + 1, f"{node} right", s, *moved, *ends[node][0])
            else:
                table.add(mode + 1, node, s, *moved, *(ends[node][0] if node < len(ends) else ends[-1][1]))
    return table
