"""A line load on the page: a band of arrows, with its value written in it."""

from dataclasses import replace

import numpy as np

from calcsheets.model.frame import Array
from calcsheets.render.pens import PENS
from calcsheets.render.plots import marks
from calcsheets.render.plots.scene import Scene, Solid, Stroke, Text, reading_angle
from calcsheets.working.figures import Band

SPACING = 13.0  # points between arrows
HOLDS_TEXT = 9.0  # points: in a shallower band, the words need white paper behind them
CLEAR = 1.5  # points between a member and its load


def add_band(scene: Scene, band: Band, scale: float, words: str, crossings: Array, arrows: bool = True) -> Array | None:
    """Draws a band. If its words do not fit within it, returns the point beside which they belong.

    The words keep clear of ``crossings``: the points on the page where other loads and members meet the frame.
    """
    colour, side, way = PENS["load"], np.array(band.side), np.array(band.way)
    base = np.array([band.start, band.end]) * scale + (band.lift + CLEAR) * side
    depths = np.array(band.depths)
    outer = base + depths[:, None] * side
    shape = np.vstack([base[:1], outer, base[1:]])
    scene.lines[Stroke(colour, 0.5)].append(np.vstack([shape, base[:1]]) if band.lift else shape)
    scene.washes[colour].append(shape)

    length = float(np.hypot(*(base[1] - base[0])))
    taken = _distances_along(np.array([band.start, band.end]) * scale, crossings)
    text = Text(base[0], words, colour, reading_angle(base[1] - base[0]))
    half = float(text.half[0]) + 2
    fits = bool(words) and 2 * half + 4 < length
    stretches = [(0.0, length)]
    if fits:
        middle = _clear_place(length, half + 1, taken, _liked_place(length, half, depths))
        least = np.abs(np.interp((middle - half, middle + half), (0, length), depths)).min()
        centre = base[0] + middle / length * (base[1] - base[0]) + side * depths[np.abs(depths).argmax()] / 2
        scene.texts.append(replace(text, centre=centre, ground="none" if least >= HOLDS_TEXT else "paper"))
        stretches = [(0.0, max(middle - half - 2, 0.0)), (min(middle + half + 2, length), length)]

    is_axial = abs(side @ way) < 0.2
    for share in _arrow_places(stretches) / length if arrows else ():
        depth = (1 - share) * depths[0] + share * depths[1]
        is_beside_another = 0 < share < 1 and bool((np.abs(taken - share * length) < 5).any())
        if abs(depth) < 4 or is_beside_another or (is_axial and share in (0, 1)):
            continue
        centre = (1 - share) * base[0] + share * base[1] + side * depth / 2
        reach = way * (np.sign(depth) * 4.5 if is_axial else depth / 2)
        scene.lines[Stroke(colour, 0.5)].append(np.array([centre - reach, centre + reach]))
        scene.solids[Solid(colour)].append(marks.head(centre + reach, way * np.sign(depth), 3.5))
    return outer.mean(axis=0) if words and not fits else None


def _arrow_places(stretches: list[tuple[float, float]]) -> Array:
    """Evenly along each stretch that the words leave free. A very short one has a single arrow, at the band's end."""
    places = []
    for start, stop in stretches:
        if stop - start < SPACING / 2:
            places.append(np.array([stop if start else start]))
        else:
            places.append(np.linspace(start, stop, max(round((stop - start) / SPACING), 1) + 1))
    return np.concatenate(places)


def _liked_place(length: float, half: float, depths: Array) -> float:
    """The middle, or nearer the deep end of a load that varies."""
    from_end = min(half + SPACING, length / 2)
    if abs(depths[0]) == abs(depths[1]):
        return length / 2
    return from_end if abs(depths[0]) > abs(depths[1]) else length - from_end


def _distances_along(ends: Array, points: Array) -> Array:
    """From the first end, to those of some points that lie on the line."""
    along = (ends[1] - ends[0]) / np.hypot(*(ends[1] - ends[0]))
    offsets = points - ends[0]
    return np.asarray(offsets[np.abs(offsets @ (-along[1], along[0])) < 1] @ along)


def _clear_place(length: float, half: float, taken: Array, liked: float) -> float:
    """The distance nearest the one that is liked at which words cover nothing that is taken; failing that, that one."""
    places = sorted([liked, *(taken - half - 4), *(taken + half + 4)], key=lambda at: abs(at - liked))
    clear = (at for at in places if half <= at <= length - half and (np.abs(taken - at) > half).all())
    return float(next(clear, liked))
