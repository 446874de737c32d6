"""A chart laid out on the page: its axes, its curves and its key."""

import math
from dataclasses import dataclass

import numpy as np

from calcsheets.model.frame import Array
from calcsheets.model.units import Units
from calcsheets.render.numbers import axis_title, cell_factor
from calcsheets.render.pens import COLOURS, PENS
from calcsheets.render.plots.drawing import Spell
from calcsheets.render.plots.labels import Placer, text_width
from calcsheets.render.plots.scene import Scene, Solid, Stroke, Text
from calcsheets.working.figures import Chart, Series
from calcsheets.working.numbers import number_text
from calcsheets.working.symbols import plain
from calcsheets.working.tables import value_of

GRID = Stroke("#D9DEE5", 0.5)
AXIS = Stroke(PENS["note"], 0.6)
KEY_ROW, KEY_SAMPLE = 10.0, 16.0  # points: the height of a row of the key, and the length of its lines
_TRIANGLE = np.array([[0.0, 0.0], [-3.5, -6.0], [3.5, -6.0]])  # a support, under its point
_DOT = 1.6 * np.array([(math.cos(turn), math.sin(turn)) for turn in np.linspace(0, 2 * math.pi, 11)])


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    log: bool
    reversed: bool = False

    @classmethod
    def around(cls, values: Array, limits: tuple[float, ...] | None, log: bool, reversed: bool = False) -> "Axis":
        if limits:
            return cls(limits[0], limits[1], log, reversed)
        values = values[np.isfinite(values)]
        if log:
            values = np.log10(values[values > 0])
        low, high = (values.min(), values.max()) if len(values) else (0.0, 1.0)
        size = max(abs(low), abs(high))
        margin = 0.04 * (high - low) if high - low > 1e-9 * size else 0.1 * size or 1.0
        low, high = low - margin, high + margin
        return cls(10**low, 10**high, log, reversed) if log else cls(low, high, log, reversed)

    def share(self, values: Array) -> Array:
        """From 0 at its start to 1 at its end. NaN where a logarithmic axis has no place."""
        low, high = self.low, self.high
        if self.log:
            values, low, high = np.log10(np.where(values > 0, values, np.nan)), math.log10(low), math.log10(high)
        shares = (values - low) / (high - low)
        return 1 - shares if self.reversed else shares

    def ticks(self, most: int) -> list[float]:
        """Round values."""
        if self.log and self.high > 5 * self.low:
            powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
            found = []
            for power in powers:
                found += [step * 10.0**power for step in ((1, 2, 5) if len(powers) <= 3 else (1,))]
            found = [tick for tick in found if self.low * 0.999 <= tick <= self.high * 1.001]
            return found[:: 1 + len(found) // (most + 2)]
        rough = (self.high - self.low) / most
        unit = 10.0 ** math.floor(math.log10(rough))
        step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
        counts = range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)
        return [count * step for count in counts]


def lay_out_chart(chart: Chart, units: Units, width: float, height: float, spell: Spell = str) -> Scene:
    scene, curves = Scene(), [_points(chart, series, units) for series in chart.series]
    every = np.vstack([np.zeros((0, 2)), *curves])
    x = Axis.around(every[:, 0], chart.box and chart.box[:2], chart.log_x)
    y = Axis.around(every[:, 1], chart.box and chart.box[2:], chart.log_y, chart.y_down)
    keyed = [index for index, series in enumerate(chart.series) if series.in_key and len(curves) > 1]
    names = [spell(plain(chart.series[index].name)) for index in keyed]
    key_width = max(map(text_width, names), default=0.0) + KEY_SAMPLE + 14
    across = max(1, min(len(names), int(width // key_width)))

    if chart.equal_scale:
        spans = np.array([x.high - x.low, y.high - y.low])
        size = spans * (np.array([width, height]) / spans).min()
    else:
        left = max(text_width(_tick(value)) for value in y.ticks(6)) + 22
        size = np.array([width - left - 10, max(height - 30 - KEY_ROW * math.ceil(len(names) / across), 60)])
        _axes(scene, x, y, size, spell(axis_title(chart.x, units)), spell(axis_title(chart.y, units)))

    placed = [np.column_stack([x.share(curve[:, 0]), y.share(curve[:, 1])]) * size for curve in curves]
    for index, series in enumerate(chart.series):
        _curve(scene, series, _colour(series, index), placed[index], size)
    _point_names(scene, chart, placed, spell)
    for number, (index, name) in enumerate(zip(keyed, names, strict=True) if not chart.equal_scale else ()):
        row, column = divmod(number, across)
        start = np.array([size[0] / 2 - 10 + (column - across / 2) * key_width, -32 - KEY_ROW * row])
        _key_entry(scene, chart.series[index], _colour(chart.series[index], index), name, start)
    return scene


def _points(chart: Chart, series: Series, units: Units) -> Array:
    x, y = (np.array([value_of(value) for value in values], float) for values in (series.x, series.y))
    return np.column_stack([x * cell_factor(chart.x, None, units), y * cell_factor(chart.y, None, units)])


def _colour(series: Series, index: int) -> str:
    return PENS[series.pen] if series.pen else COLOURS[index % len(COLOURS)]


def _tick(value: float) -> str:
    return number_text(value, 6, trimmed=True)


def _axes(scene: Scene, x: Axis, y: Axis, size: Array, x_title: str, y_title: str) -> None:
    (width, height), colour = size, PENS["note"]
    for value in x.ticks(max(int(width / 45), 3)):
        at = float(x.share(np.array(value))) * width
        scene.lines[GRID].append(np.array([(at, 0), (at, height)]))
        scene.texts.append(Text(np.array([at, -7]), _tick(value), colour))
    widest = 0.0
    for value in y.ticks(6):
        at, words = float(y.share(np.array(value))) * height, _tick(value)
        scene.lines[AXIS if value == 0 else GRID].append(np.array([(0, at), (width, at)]))
        scene.texts.append(Text(np.array([-4 - text_width(words) / 2, at]), words, colour))
        widest = max(widest, text_width(words))
    scene.lines[AXIS].append(np.array([(0, height), (0, 0), (width, 0)]))
    scene.texts.append(Text(np.array([width / 2, -18]), x_title, colour))
    scene.texts.append(Text(np.array([-widest - 13, height / 2]), y_title, colour, 90))


def _curve(scene: Scene, series: Series, colour: str, points: Array, size: Array) -> None:
    if series.style != "points":
        scene.lines[Stroke(colour, 1.1, series.style == "dashed")] += _within(points, size)
    if series.style in ("points", "line and points"):
        marker = _TRIANGLE if series.marker == "triangle" else _DOT
        scene.solids[Solid(colour)] += [point + marker for point in points[_is_inside(points, size)]]


def _is_inside(points: Array, size: Array) -> Array:
    return np.asarray(((points >= -0.5) & (points <= size + 0.5)).all(axis=1))


def _within(points: Array, size: Array) -> list[Array]:
    """The unbroken pieces of a line, cut off at the chart's edges."""
    if _is_inside(points, size).all():
        return [points] if len(points) > 1 else []
    start, step = points[:-1], np.diff(points, axis=0)
    step = np.where(step == 0, 1e-12, step)
    crossings = np.array([(-0.5 - start) / step, (size + 0.5 - start) / step])
    enters = np.maximum(crossings.min(axis=0).max(axis=1), 0)
    leaves = np.minimum(crossings.max(axis=0).min(axis=1), 1)
    pieces: list[list[Array]] = []
    last = -2
    for index in np.flatnonzero(enters < leaves).tolist():
        if index != last + 1 or enters[index] > 0:
            pieces.append([start[index] + enters[index] * step[index]])
        pieces[-1].append(start[index] + leaves[index] * step[index])
        last = index
    return [np.array(piece) for piece in pieces]


def _point_names(scene: Scene, chart: Chart, placed: list[Array], spell: Spell) -> None:
    if not any(series.labels for series in chart.series):
        return
    strokes = []
    for stroke, lines in scene.lines.items():
        strokes += lines if stroke != GRID else []
    placer = Placer(strokes, [3.5] * len(strokes))
    for series, points in zip(chart.series, placed, strict=True):
        for name, at in zip(series.labels, points, strict=False):
            if name and np.isfinite(at).all():
                half = Text(at, spell(name), "").half
                if spot := placer.place(at, np.array([0.5, 1.0]), half):
                    scene.texts.append(Text(spot.centre, spell(name), PENS["member"]))


def _key_entry(scene: Scene, series: Series, colour: str, name: str, start: Array) -> None:
    right = np.array([1.0, 0.0])
    if series.style != "points":
        line = np.array([start, start + KEY_SAMPLE * right])
        scene.lines[Stroke(colour, 1.1, series.style == "dashed")].append(line)
    if series.style in ("points", "line and points"):
        scene.solids[Solid(colour)].append(start + KEY_SAMPLE / 2 * right + _DOT)
    scene.texts.append(Text(start + (KEY_SAMPLE + 4 + text_width(name) / 2) * right, name, PENS["note"]))
