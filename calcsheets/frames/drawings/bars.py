"""The forces of a truss: each bar in the colour of its sign, as thick as its force, with the force beside it."""

from collections.abc import Sequence

import numpy as np

from calcsheets.frames.drawings.runs import upper_sides
from calcsheets.frames.drawings.structure import MOST_LABELLED, label_share, normal, outline, point, points
from calcsheets.model.frame import Array, Frame
from calcsheets.working.figures import Item, Label, Line, Mark, Pen
from calcsheets.working.numbers import number_text

THINNEST, THICKEST = 0.7, 2.6  # points


def bar_forces(frame: Frame, forces: Sequence[Array], noise: float) -> list[Item]:
    """``forces`` has some values of N for each bar. A bar whose force reverses shows both extremes."""
    tension = np.array([values.max(initial=0.0) for values in forces])
    compression = np.array([values.min(initial=0.0) for values in forces])
    sizes = np.maximum(tension, -compression)
    least = max(noise, 5e-4 * sizes.max())
    greatest = {int(np.round(values / sizes.max(), 9).argmax()) for values in (tension, -compression) if values.any()}
    sides = _label_sides(frame)
    items: list[Item] = [item for item in outline(frame) if isinstance(item, Mark)]
    for bar in sorted(range(len(forces)), key=lambda bar: (bar not in greatest, -sizes[bar])):
        start, end = frame.xy[frame.ends[bar]]
        if sizes[bar] <= least:
            items.append(Line(points(np.array([start, end])), "ghost"))
            continue
        pen: Pen = "N" if tension[bar] >= -compression[bar] else "compression"
        weight = round(THINNEST + (THICKEST - THINNEST) * sizes[bar] / sizes.max(), 1)
        items.append(Line(points(np.array([start, end])), pen, weight=weight))
        governs = bar in greatest
        if governs or len(forces) <= 2 * MOST_LABELLED:
            extremes = [value for value in (tension[bar], compression[bar]) if abs(value) > least]
            words = " / ".join(_force_text(value, sizes.max()) for value in extremes)
            at, side = point(start + label_share(frame, bar) * (end - start)), point(sides[bar] * normal(frame, bar))
            ends = (point(start), point(end))
            items.append(Label(at, words, pen, side, bold=governs, optional=not governs, along=ends))
    return items


def _force_text(value: float, largest: float) -> str:
    """With the decimals of the largest force."""
    fewer = int(np.floor(np.log10(largest)) - np.floor(np.log10(abs(value))))
    return number_text(value, max(4 - fewer, 2))


def _label_sides(frame: Frame) -> Array:
    """1 for the side of local y, and −1 for the other. A force is written above its bar, or under the bottom chord."""
    upper, middles = upper_sides(frame), frame.xy[frame.ends].mean(axis=1)
    if len(middles) > 2 * MOST_LABELLED:
        return upper
    left, right = np.sort(frame.xy[frame.ends, 0], axis=1).T
    spans_it = (left < middles[:, :1]) & (middles[:, :1] < right)
    slopes = frame.chords[:, 1] / np.where(right > left, frame.chords[:, 0], 1.0)
    heights = middles[:, 1] + slopes * (middles[:, :1] - middles[:, 0])
    has_bar_below = (spans_it & (heights < middles[:, 1:] - 1e-6 * frame.size)).any(axis=1)
    return np.where(has_bar_below | (right - left < 0.5 * frame.lengths), upper, -upper)
