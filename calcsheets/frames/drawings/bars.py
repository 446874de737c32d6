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
SLIGHT = 2e-4  # of the largest force: a smaller one is not drawn
GAP = 0.085  # of the truss's size, between its two drawings
SHIFT = 0.15  # of a bar's length: the most that a label leaves its middle


def bar_forces(frame: Frame, forces: Sequence[Array], noise: float, is_envelope: bool) -> list[Item]:
    """``forces`` has some values of N for each bar. An envelope in which any reverses is drawn twice."""
    tension = np.array([values.max(initial=0.0) for values in forces])
    compression = np.array([values.min(initial=0.0) for values in forces])
    largest = float(max(tension.max(), -compression.min()))
    least = max(noise, SLIGHT * largest)
    reverses = (np.minimum(tension, -compression) > least) & is_envelope
    if not reverses.any():
        return _truss(frame, np.where(tension >= -compression, tension, compression), reverses, largest, least)
    width, height = np.ptp(frame.xy, axis=0)
    gap = GAP * max(width, height)
    second = replace(frame, xy=frame.xy + ((0.0, -height - gap) if width > height else (width + 2 * gap, 0.0)))
    items: list[Item] = []
    for drawn, values, name in ((frame, tension, "tension"), (second, compression, "compression")):
        above = np.array([drawn.xy[:, 0].min() + width / 2, drawn.xy[:, 1].max()])
        items.append(Label(point(above), f"Greatest {name} (* reverses)", clear=10.0))
        items += _truss(drawn, values, reverses, largest, least)
    return items


def _truss(frame: Frame, forces: Array, reverses: Array, largest: float, least: float) -> list[Item]:
    sizes, sides = np.abs(forces), _label_sides(frame)
    greatest = {int(np.round(sign * forces / largest, 9).argmax()) for sign in (1, -1) if (sign * forces > 0).any()}
    items: list[Item] = [item for item in outline(frame) if isinstance(item, Mark)]
    for bar in sorted(range(len(forces)), key=lambda bar: (bar not in greatest, -sizes[bar])):
        start, end = frame.xy[frame.ends[bar]]
        if sizes[bar] <= least:
            items.append(Line(points(np.array([start, end])), "ghost"))
            continue
        pen: Pen = "N" if forces[bar] > 0 else "compression"
        weight = round(THINNEST + (THICKEST - THINNEST) * sizes[bar] / largest, 1)
        items.append(Line(points(np.array([start, end])), pen, weight=weight))
        governs = bar in greatest
        if governs or len(forces) <= 2 * MOST_LABELLED:
            words = _force_text(forces[bar], largest) + ("*" if reverses[bar] else "")
            side = sides[bar] * normal(frame, bar)
            at, ends = start + _roomy_share(frame, bar, side) * (end - start), (point(start), point(end))
            items.append(Label(point(at), words, pen, point(side), bold=governs, optional=not governs, along=ends))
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
