"""The forces of a truss: each bar in the colour of its sign, as thick as its force, with the force beside it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calcsheets.frames.drawings.runs import upper_sides
from calcsheets.frames.drawings.structure import MOST_LABELLED, label_share, normal, outline, point, points
from calcsheets.model.frame import Array, Frame
from calcsheets.working.figures import Item, Label, Line, Mark, Pen
from calcsheets.working.numbers import number_text

THINNEST, THICKEST = 0.7, 2.6  # points
SHIFT = 0.2  # of a bar's length: the most that a label leaves its middle


def bar_forces(frame: Frame, forces: Sequence[Array], noise: float) -> list[Item]:
    """``forces`` has some values of N for each bar. A bar whose force reverses has an extreme on each side."""
    tension = np.array([values.max(initial=0.0) for values in forces])
    compression = np.array([values.min(initial=0.0) for values in forces])
    sizes = np.maximum(tension, -compression)
    least = max(noise, 2e-4 * sizes.max())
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
        if not governs and len(forces) > 2 * MOST_LABELLED:
            continue
        chief, reversed_ = sorted((tension[bar], compression[bar]), key=abs, reverse=True)
        for value, side in ((chief, sides[bar]), (reversed_, -sides[bar])):
            if abs(value) > least:
                towards = side * normal(frame, bar)
                at = start + _roomy_share(frame, bar, towards) * (end - start)
                words, is_bold = _force_text(value, sizes.max()), governs and value == chief
                colour: Pen = "N" if value > 0 else "compression"
                label = Label(point(at), words, colour, point(towards), bold=is_bold, optional=not is_bold)
                items.append(replace(label, along=(point(start), point(end))))
    return items


def _roomy_share(frame: Frame, bar: int, towards: Array) -> float:
    """How far along a bar its label goes: away from an end at which another bar closes in on that side."""
    share = label_share(frame, bar)
    if share != 0.5:
        return share
    for node, way in zip(frame.ends[bar], (1, -1), strict=True):
        bars, ends = np.nonzero(frame.ends == node)
        leaving = frame.directions[bars] * (1 - 2 * ends)[:, None]
        cosines = way * leaving[leaving @ towards > 1e-6] @ frame.directions[bar]
        share += way * SHIFT * cosines.max(initial=0.0)
    return float(share)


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
