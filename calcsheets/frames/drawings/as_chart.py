"""A drawing of a frame as a chart of the workbook, with its supports and its chief values."""

from collections import defaultdict
from collections.abc import Sequence

from calcsheets.frames.drawings.live_supports import lines_of
from calcsheets.model.frame import Frame
from calcsheets.working.expr import label
from calcsheets.working.figures import Chart, Item, Label, Line, Mark, Pen, Point, Series, series_of_lines
from calcsheets.working.tables import Column

MOST_VALUES = 12
_ASIDE = 0.03  # of the frame's size, from a point to the middle of its label


def as_chart(title: str, frame: Frame, items: Sequence[Item]) -> Chart:
    by_pen: dict[Pen, list[Sequence[Point]]] = defaultdict(list)
    for item in reversed(items):  # so that the members lie over the curves
        if isinstance(item, Line):
            by_pen[item.pen].append(item.points)
        elif isinstance(item, Mark) and (lines := lines_of(item, frame.size)):
            by_pen["note"] += lines
    series = [series_of_lines(pen, lines, pen) for pen, lines in by_pen.items()]
    labels = sorted((item for item in items if isinstance(item, Label)), key=lambda item: not item.bold)[:MOST_VALUES]
    if labels:
        x, y = ([one.at[axis] + _ASIDE * frame.size * one.towards[axis] for one in labels] for axis in (0, 1))
        series.append(Series("Values", x, y, "points", labels[0].pen, values=[label(one.text) for one in labels]))
    return Chart(title, Column(), Column(), series, equal_scale=True, in_report=False)
