"""A chart as a matplotlib figure."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from calcsheets.model.frame import Array
from calcsheets.model.units import Units
from calcsheets.render.numbers import axis_title, cell_factor
from calcsheets.render.pens import COLOURS, PENS
from calcsheets.working.figures import Chart
from calcsheets.working.numbers import number_text
from calcsheets.working.symbols import plain
from calcsheets.working.tables import value_of


def _is_within(chart: Chart, x: Array, y: Array) -> bool:
    if not chart.box or chart.log_x or chart.log_y:
        return False
    limits = ((x, chart.box[:2]), (y, chart.box[2:]))
    return not any((np.abs(values - np.mean(ends)) > 0.501 * np.ptp(ends)).any() for values, ends in limits)


def plot(
    chart: Chart,
    units: Units,
    width: float,
    height: float,
    spell: Callable[[str], str] = str,
    fonts: Sequence[str] = (),
) -> Figure:
    """Sizes are in points."""
    font: dict[str, Any] = {"family": ["DejaVu Sans", *fonts], "size": 7.5}
    figure = Figure((width / 72, height / 72), dpi=144, layout="constrained")
    axes = figure.add_subplot()
    lines = []
    for index, series in enumerate(chart.series):
        x, y = (np.array([value_of(value) for value in values], float) for values in (series.x, series.y))
        x, y = x * cell_factor(chart.x, None, units), y * cell_factor(chart.y, None, units)
        style = {"line": "-", "dashed": "--", "points": "o", "line and points": "o-"}[series.style]
        colour = PENS[series.pen] if series.pen else COLOURS[index % len(COLOURS)]
        whole = _is_within(chart, x, y)  # a peak or a marker on the chart's edge is not cut in half
        lines += axes.plot(x, y, style, color=colour, linewidth=1.1, markersize=3, clip_on=not whole, in_layout=False)
        for name, *at in zip(series.labels, x, y, strict=False):
            axes.annotate(spell(name), tuple(at), (3, 3), textcoords="offset points", parse_math=False, **font)
    if chart.box:
        axes.set(xlim=chart.box[:2], ylim=chart.box[2:])
    if chart.y_down:
        axes.invert_yaxis()
    if chart.equal_scale:
        axes.set_aspect("equal")
        axes.set_axis_off()
        if not chart.box:
            span = axes.dataLim.height / (axes.dataLim.width or 1.0)
            figure.set_figheight(min(height, width * span + 24) / 72)
        return figure
    for axis, column, log in ((axes.xaxis, chart.x, chart.log_x), (axes.yaxis, chart.y, chart.log_y)):
        axis.set_label_text(spell(axis_title(column, units)), parse_math=False, **font)
        if log:
            axes.set(**{f"{axis.axis_name}scale": "log"})
            axis.set_minor_formatter(NullFormatter())
        axis.set_major_formatter(FuncFormatter(lambda value, _: number_text(value, 6, trimmed=True)))
    axes.tick_params(labelsize=7, width=0.5)
    axes.grid(color="#D9DEE5", linewidth=0.5)
    axes.spines[["top", "right"]].set_visible(False)
    if len(lines) > 1:
        names = [spell(plain(series.name)) for series in chart.series]
        across = max(1, min(len(names), int(width // (4.6 * max(map(len, names)) + 36))))
        legend = figure.legend(
            lines, [" "] * len(names), loc="outside lower center", ncols=across, frameon=False, prop=font
        )
        for text, name in zip(legend.get_texts(), names, strict=True):  # given here, a name may start with _ or hold $
            text.set(text=name, parse_math=False)
    return figure
