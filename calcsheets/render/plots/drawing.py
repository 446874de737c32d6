"""A drawing as a matplotlib figure. It is laid out in points, so symbols and text have their true size on the page."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from calcsheets.model.frame import Array
from calcsheets.render.pens import PENS
from calcsheets.render.plots import marks
from calcsheets.render.plots.labels import LEADER, SIZE, Placer, text_width
from calcsheets.working.figures import Arrow, Dimensions, Item, Label, Line, Mark
from calcsheets.working.symbols import plain

MARGIN = 36.0  # kept around the lines at first, for symbols and labels
LONGEST_LABEL = 28
Spell = Callable[[str], str]


def extent(items: Sequence[Item]) -> Array:
    """The width and height of what is drawn to scale."""
    return np.ptp(np.vstack([item.points for item in items if isinstance(item, Line)]), axis=0)


def draw(
    items: Sequence[Item], width: float, height: float, spell: Spell = str, fonts: Sequence[str] = (), title: str = ""
) -> Figure:
    """As large as fits. ``spell`` rewrites text for the fonts, which follow DejaVu Sans."""
    room = np.array([width, height]) - 2 * MARGIN * np.array([1.0, 0.7])
    for _ in range(4):
        canvas = _Canvas(items, float((room / np.maximum(extent(items), 1e-300)).min()), spell)
        low, high = canvas.bounds()
        excess = high - low - (width, height)
        if excess.max() <= 0:
            break
        room = np.maximum(np.minimum(room, extent(items) * canvas.scale + 1) - 1.2 * np.maximum(excess, 0), 30)
    if title:
        middle, half = (low[0] + high[0]) / 2, max(high[0] - low[0], text_width(title) + 8) / 2
        canvas.texts.append((np.array([middle, high[1] + 7]), spell(title), Label((0, 0), title, "member"), 0))
        low[0], high[0], high[1] = middle - half, middle + half, high[1] + 16
    figure = Figure(tuple((high - low) / 72), dpi=144)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.set_axis_off()
    for pen, shapes in canvas.washes.items():
        for group in [shapes] if len(shapes) > 150 else [[shape] for shape in shapes]:  # alone, overlaps do not cancel
            _add(axes, group, fc=PENS[pen], alpha=0.14, lw=0)
    for (pen, weight), lines in sorted(canvas.lines.items(), key=lambda entry: (entry[0][0] != "ghost", entry[0][1])):
        _add(axes, lines, fill=False, ec=PENS[pen], lw=weight, capstyle="round", joinstyle="round")
    for (pen, hollow), shapes in canvas.solids.items():
        _add(axes, shapes, fc="white" if hollow else PENS[pen], ec=PENS[pen], lw=0.7 * hollow)
    for centre, text, label, rotation in canvas.texts:
        box = {"boxstyle": "square,pad=0.2", "fc": "white", "ec": PENS["ghost"], "lw": 0.5} if label.boxed else None
        axes.text(
            centre[0],
            centre[1],
            text,
            color=PENS[label.pen],
            size=SIZE,
            ha="center",
            va="center_baseline",
            bbox=box,
            rotation=rotation,
            rotation_mode="anchor",
            parse_math=False,
            family=["DejaVu Sans", *fonts],
        )
    return figure


def _add(axes: Axes, lines: list[Array], **style: Any) -> None:
    """Many lines as one path, which is far quicker to save and to print."""
    if lines:
        codes = np.full(sum(map(len, lines)), Path.LINETO)
        codes[np.cumsum([0, *map(len, lines[:-1])])] = Path.MOVETO
        axes.add_artist(PathPatch(Path(np.vstack(lines), codes), clip_on=False, **style))


def _touches(chords: Array, origin: Array, offset: Array) -> bool:
    """Whether a point lies on any of some straight lines."""
    along, to_point = chords[:, 1] - chords[:, 0], origin + offset - chords[:, 0]
    share = np.clip((to_point * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-300), 0, 1)
    return bool((np.hypot(*(to_point - share[:, None] * along).T) < 2.5).any())


class _Canvas:
    def __init__(self, items: Sequence[Item], scale: float, spell: Spell) -> None:
        self.scale = scale
        self.lines: dict[tuple[str, float], list[Array]] = defaultdict(list)
        self.washes: dict[str, list[Array]] = defaultdict(list)
        self.solids: dict[tuple[str, bool], list[Array]] = defaultdict(list)
        self.texts: list[tuple[Array, str, Label, float]] = []
        self._corners: list[Array] = []
        members = [item.points for item in items if isinstance(item, Line) and item.pen in ("member", "ghost")]
        thin = len(members) > 150
        chords = np.array([(points[0], points[-1]) for points in members], float).reshape(-1, 2, 2) * scale
        labels: list[tuple[Array, Array, Label]] = []
        for item in items:
            if isinstance(item, Line):
                line = np.array(item.points) * scale
                self.lines[
                    item.pen, (0.6 if item.filled else 1.4 if item.pen == "member" else 1.1) * (0.4 if thin else 1)
                ].append(line)
                self.washes[item.pen] += [line] * item.filled
            elif isinstance(item, Arrow):
                tail, tip = np.array(item.tail) * scale, np.array(item.tip) * scale
                self.lines[item.pen, 0.5].append(np.array([tail, tip]))
                self.solids[item.pen, False].append(marks.head(tip, (tip - tail) / np.hypot(*(tip - tail)), 3.5))
            elif isinstance(item, Mark):
                at = np.array(item.at) * scale
                lines, shapes, anchor, side = marks.strokes(item, partial(_touches, chords, at))
                size = 0.45 if thin else 1.0
                self.lines[item.pen, 1.0 if item.text else 0.7 * size] += [at + size * line for line in lines]
                self.solids[item.pen, item.kind == "hinge"] += [at + size * shape for shape in shapes]
                labels += [(at + size * anchor, side, Label(item.at, item.text, item.pen))] * bool(item.text)
            elif isinstance(item, Label):
                labels.append((np.array(item.at) * scale, np.array(item.towards), item))
        self._place(labels, spell)
        low, _ = self.bounds()
        for item in items:
            if isinstance(item, Dimensions):
                self._dimensions(item, low[1 - item.axis] - 6)

    def _place(self, labels: list[tuple[Array, Array, Label]], spell: Spell) -> None:
        strokes = [(line, 3.5 if key[1] <= 0.6 else 5.0) for key, lines in self.lines.items() for line in lines]
        strokes += [(shape, 5.0) for shapes in self.solids.values() for shape in shapes]
        placer = Placer([line for line, _ in strokes], [weight for _, weight in strokes]) if labels else None
        said: dict[tuple[str, bool], list[Array]] = defaultdict(list)
        for at, towards, label in labels:
            text = spell(plain(label.text))
            text = text if len(text) <= LONGEST_LABEL else text[: LONGEST_LABEL - 1] + "…"
            if placer is None or any(np.hypot(*(at - other)) < 2 for other in said[text, label.boxed]):
                continue  # two members that meet often share a value
            said[text, label.boxed].append(at)
            spot = placer.place(at, towards, text, 1.5 * label.boxed)
            self.texts.append((spot.centre, text, label, 0))
            self._corners.append(np.array([spot.centre - spot.half, spot.centre + spot.half]))
            if spot.gap > LEADER:
                self.lines[label.pen, 0.3].append(np.array([at, np.clip(at, *self._corners[-1])]))

    def _dimensions(self, chain: Dimensions, level: float) -> None:
        """A figure too wide for its space drops to a lower row."""

        def at(along: float, across: float) -> Array:
            return np.array([along, level + across][:: 1 - 2 * chain.axis])

        stations = np.array(chain.stations) * self.scale
        self.lines["note", 0.4].append(np.array([at(stations[0], 0), at(stations[-1], 0)]))
        for station in stations:
            self.lines["note", 0.4] += [
                np.array([at(station, -3), at(station, 4)]),
                np.array([at(station - 2, -2), at(station + 2, 2)]),
            ]
        rows: list[float] = []
        for start, stop in pairwise(stations):
            text = (
                f"{(stop - start) / self.scale:.4g}"
                if stop - start < 1e4 * self.scale
                else f"{(stop - start) / self.scale:.0f}"
            )
            middle, half = (start + stop) / 2, text_width(text) / 2 + 1.5
            row = next((index for index, end in enumerate(rows) if end < middle - half), len(rows))
            rows[row : row + 1] = [middle + half]
            across = -8 - 8.5 * row
            self.texts.append((at(middle, across), text, Label((0, 0), text), 90 * chain.axis))
            self._corners.append(np.array([at(middle - half, across - 4), at(middle + half, across + 4)]))

    def bounds(self) -> tuple[Array, Array]:
        every = np.vstack(
            [*(s for group in (self.lines, self.solids) for shapes in group.values() for s in shapes), *self._corners]
        )
        return every.min(axis=0) - 3, every.max(axis=0) + 3
