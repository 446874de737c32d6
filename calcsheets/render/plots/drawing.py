"""A drawing laid out in points, so that symbols and text have their true size on the page."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np

from calcsheets.model.frame import Array
from calcsheets.render.pens import PENS
from calcsheets.render.plots import marks
from calcsheets.render.plots.bands import add_band
from calcsheets.render.plots.dimensions import add_dimensions
from calcsheets.render.plots.labels import LEADER, Placer, Spot
from calcsheets.render.plots.scene import Scene, Solid, Stroke, Text, reading_angle
from calcsheets.working.figures import Band, Dimensions, Item, Label, Line, Mark
from calcsheets.working.symbols import plain

MARGINS = np.array([36.0, 22.0])  # kept around the lines at first, both sides together, for symbols and labels
LONGEST_NAME = 28
BESIDE_BAR = 6.5  # points from a bar to the middle of its force
MANY_MEMBERS = 150  # more are drawn with fine lines and small symbols
Spell = Callable[[str], str]


def extent(items: Sequence[Item]) -> Array:
    """The width and height of what is drawn to scale."""
    return np.ptp(np.vstack([item.points for item in items if isinstance(item, Line)]), axis=0)


def lay_out(items: Sequence[Item], width: float, height: float, spell: Spell = str) -> Scene:
    """As large as fits. ``spell`` rewrites text for the fonts."""
    drawn, page = np.maximum(extent(items), 1e-300), np.array([width, height])
    room = np.maximum(page - MARGINS, 30)
    for _ in range(5):
        scale = float((room / drawn).min())
        scene = _Canvas(items, scale, spell).scene
        excess = scene.size - page
        # Loads and labels keep their size, so a flat beam is no lower for being drawn shorter.
        too_large = (excess > 0) & (drawn * scale > 30)
        if not too_large.any():
            break
        if too_large[1]:
            too_large[0] = False  # as it grows lower it grows narrower too
        room = np.where(too_large, np.maximum(drawn * scale - excess - 2, 30), room)
    return scene


def add_title(scene: Scene, title: str) -> None:
    low, high = scene.bounds()
    scene.texts.append(Text(np.array([(low[0] + high[0]) / 2, high[1] + 7]), title, PENS["member"]))


def _covering(text: Text, along: Array) -> list[Spot]:
    """Upright boxes that cover a text. A sloping one takes a chain of small ones, so as to leave its corners free."""
    width, height = text.half
    if np.abs(along).min() < 0.1 or width <= height:
        return [Spot(text.centre, text.reach, 0.0)]
    offsets = np.linspace(height - width, width - height, int(width / height) + 1)
    return [Spot(text.centre + offset * along, np.full(2, 0.8 * height), 0.0) for offset in offsets]


def _touches(chords: Array, origin: Array, offset: Array) -> bool:
    """Whether a point lies on any of some straight lines."""
    along, to_point = chords[:, 1] - chords[:, 0], origin + offset - chords[:, 0]
    share = np.clip((to_point * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-300), 0, 1)
    return bool((np.hypot(*(to_point - share[:, None] * along).T) < 2.5).any())


@dataclass(frozen=True)
class _Wanted:
    """A label, and its point on the page."""

    at: Array
    label: Label


class _Canvas:
    def __init__(self, items: Sequence[Item], scale: float, spell: Spell) -> None:
        self.scene, self.scale, self.spell = Scene(scale=scale), scale, spell
        members = [item.points for item in items if isinstance(item, Line) and item.pen in ("member", "ghost")]
        self.is_fine = len(members) > MANY_MEMBERS
        self.chords = np.array([(points[0], points[-1]) for points in members], float).reshape(-1, 2, 2) * scale
        arrows = [item.at for item in items if isinstance(item, Mark) and item.kind == "arrow"]
        joints, counts = np.unique(self.chords.reshape(-1, 2), axis=0, return_counts=True)
        self.crossings = np.vstack([np.reshape(arrows, (-1, 2)) * scale, joints[counts > 2]])
        self.wanted: list[_Wanted] = []
        for item in items:
            if isinstance(item, Line):
                self._line(item)
            elif isinstance(item, Band):
                self._band(item)
            elif isinstance(item, Mark):
                self._mark(item)
            elif isinstance(item, Label):
                self.wanted.append(_Wanted(np.array(item.at) * scale + item.clear * np.array(item.towards), item))
        if self.wanted:
            self._place_labels()
        for item in items:
            if isinstance(item, Dimensions):
                add_dimensions(self.scene, item, scale, self.scene.bounds()[0][1 - item.axis])
        lowest_first = sorted(self.scene.lines, key=lambda stroke: (stroke.colour != PENS["ghost"], stroke.weight))
        self.scene.lines = defaultdict(list, {stroke: self.scene.lines[stroke] for stroke in lowest_first})

    def _line(self, line: Line) -> None:
        points = np.array(line.points) * self.scale
        weight = 1.4 if line.pen == "member" else 1.1
        if line.filled:
            weight = 0.6
            self.scene.washes[PENS[line.pen]].append(points)
        weight = line.weight or weight
        self.scene.lines[Stroke(PENS[line.pen], 0.4 * weight if self.is_fine else weight)].append(points)

    def _band(self, band: Band) -> None:
        if self.is_fine:
            band = replace(band, depths=(0.3 * band.depths[0], 0.3 * band.depths[1]), lift=0.3 * band.lift, text="")
        beside = add_band(self.scene, band, self.scale, self.spell(band.text), self.crossings, arrows=not self.is_fine)
        if beside is not None:
            self.wanted.append(_Wanted(beside, Label(band.start, band.text, "load", band.side)))

    def _mark(self, mark: Mark) -> None:
        at, size = np.array(mark.at) * self.scale, 0.45 if self.is_fine else 1.0
        lines, shapes, anchor, side = marks.strokes(mark, partial(_touches, self.chords, at))
        weight = 1.0 if mark.kind == "arrow" or mark.text else 0.7 * size
        self.scene.lines[Stroke(PENS[mark.pen], weight)] += [at + size * line for line in lines]
        self.scene.solids[Solid(PENS[mark.pen], mark.kind == "hinge")] += [at + size * shape for shape in shapes]
        if mark.text:
            self.wanted.append(_Wanted(at + size * anchor, Label(mark.at, mark.text, mark.pen, (side[0], side[1]))))

    def _placer(self) -> Placer:
        strokes, costs = [], []
        for stroke, lines in self.scene.lines.items():
            strokes += lines
            costs += [3.5 if stroke.weight <= 0.6 else 5.0] * len(lines)
        for shapes in self.scene.solids.values():
            strokes += shapes
            costs += [5.0] * len(shapes)
        for corners in self.scene.washes.get(PENS["load"], ()):
            strokes.append((corners[[0, -1]] + corners[[1, -2]]) / 2)  # along the middle of a line load
            costs.append(8.0)
        placer = Placer(strokes, costs)
        for text in self.scene.texts:
            placer.take(Spot(text.centre, text.reach, 0.0))
        return placer

    def _place_labels(self) -> None:
        placer = self._placer()
        said: dict[tuple[str, bool], list[Array]] = defaultdict(list)
        for wanted in self.wanted:
            at, label = wanted.at, wanted.label
            words = self.spell(plain(label.text))
            if (label.boxed or label.pen == "member") and len(words) > LONGEST_NAME:
                words = words[: LONGEST_NAME - 1] + "…"
            if any(np.hypot(*(at - other)) < 2 for other in said[words, label.boxed]):
                continue  # two members that meet often share a value
            said[words, label.boxed].append(at)
            text = Text(at, words, PENS[label.pen], bold=label.bold, ground="box" if label.boxed else "none")
            if label.along and (self._write_on_bar(text, label, placer) or label.optional):
                continue
            spot = placer.place(at, np.array(label.towards), text.half, label.optional)
            if spot is None:
                continue
            self.scene.texts.append(replace(text, centre=spot.centre))
            if spot.gap > LEADER:
                nearest = np.clip(at, spot.centre - spot.half, spot.centre + spot.half)
                self.scene.lines[Stroke(text.colour, 0.3)].append(np.array([at, nearest]))

    def _write_on_bar(self, text: Text, label: Label, placer: Placer) -> bool:
        """Returns whether there was room."""
        start, end = np.array(label.along) * self.scale
        length = float(np.hypot(*(end - start)))
        spare = length / 2 - text.half[0] - 3
        on_bar, aside = text.centre, (0.0 if label.boxed else BESIDE_BAR) * np.array(label.towards)
        for side, slide in product((1, -1), (0.0, -0.5, 0.5, -1.0, 1.0)) if spare > 0 else ():
            place = on_bar if side > 0 else start + end - on_bar  # the room is at the other end there
            centre = place + side * aside + slide * min(spare, 12) * (end - start) / length
            text = replace(text, centre=centre, rotation=reading_angle(end - start))
            spots = _covering(text, (end - start) / length)
            if all(map(placer.is_free, spots)):
                for spot in spots:
                    placer.take(spot)
                self.scene.texts.append(text)
                return True
        return False
