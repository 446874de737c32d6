"""Diagrams along the members, and the deflected shape.

One convention holds, whichever way a member was typed. A moment is drawn on the face in tension, so sagging is below.
Positive shear and tension are drawn above a member, or to the left of an upright one.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams, Quantity
from calcsheets.engine.frame.solution import combined
from calcsheets.engine.numerics import polynomials
from calcsheets.frames.drawings import peaks
from calcsheets.frames.drawings.bars import bar_forces
from calcsheets.frames.drawings.runs import amplitude, is_level, is_truss, upper_sides
from calcsheets.frames.drawings.structure import normal, outline, point, points
from calcsheets.model.frame import Array, Frame
from calcsheets.model.units import DISPLACEMENT, Units
from calcsheets.working.figures import Item, Label, Line, Pen
from calcsheets.working.numbers import number_text

Curve = tuple[Array, Array]  # distances from a member's start, in order, and values. A jump repeats its distance
Bounds = tuple[Array, Array, Array]  # distances from a member's start, and the largest and least values there
TIP_LEADER = 0.05  # of the frame's size
MOST_TIPS = 4  # of haunches, whose moments are written


def diagram(
    frame: Frame,
    curves: Sequence[Curve | None],
    pen: Pen,
    noise: float = 0.0,
    signed: bool = False,
    most_labels: int | None = None,
    is_envelope: bool = False,
) -> list[Item]:
    """The frame with a curve on each member, and its governing values. Values within ``noise`` are zero.

    The pen says what is drawn. The side says a moment's sign, so it is written only if ``signed``.
    """
    largest = max((float(np.abs(curve[1]).max()) for curve in curves if curve is not None), default=0.0)
    if largest <= noise:
        return [*outline(frame), Label(point(frame.xy.mean(axis=0)), "zero throughout", pen)]
    if pen == "N" and is_truss(frame):
        return bar_forces(frame, [np.zeros(0) if curve is None else curve[1] for curve in curves], noise, is_envelope)
    upper = upper_sides(frame)
    scale = amplitude(frame) / largest * (1.0 if pen == "M" else 0.7)
    items, found, tips = outline(frame, sliding=False), [], []
    for member, curve in enumerate(curves):
        if curve is None or np.abs(curve[1]).max() <= max(noise, 1e-9 * largest):
            continue
        x, values = curve
        heights = values * {"M": -upper[member], "shape": upper[member]}.get(pen, 1)
        on_member = frame.xy[frame.ends[member, 0]] + x[:, None] * frame.directions[member]
        drawn = on_member + scale * heights[:, None] * upper[member] * normal(frame, member)
        items.append(Line(points(np.vstack([on_member[:1], drawn, on_member[-1:]])), pen, filled=True))
        written = np.abs(values) if pen in ("M", "shape") and not signed else values
        found += peaks.candidates(frame, member, x, written, heights)
        if pen == "M" and frame.is_tapered[member]:
            tips += peaks.at_haunch_tips(frame, member, x, written, heights)
    if pen == "N":
        found = [peak for peak in found if not peak.is_end]
    if pen == "V" and not is_level(frame):
        most_labels = most_labels or peaks.MOST_LABELS  # shears peak at the joints, where there is little room
    chosen = peaks.governing(frame, found, 0.02 if pen == "M" else 0.08, most_labels)
    labels = [_label(frame, peak, upper[peak.member], scale, pen) for peak in chosen]
    labels = [replace(label, bold=label.text == labels[0].text) for label in labels]
    for peak in tips if len(tips) <= MOST_TIPS else ():
        if abs(peak.value) > peaks.WORTH_AN_END * largest:
            leader, label = _at_tip(frame, peak, _label(frame, peak, upper[peak.member], scale, pen))
            items.append(leader)
            labels.append(label)
    return [*items, *labels]


def _at_tip(frame: Frame, peak: peaks.Peak, label: Label) -> tuple[Line, Label]:
    """The ordinate at a haunch's tip, carried on as a leader that leans away from the greater moment at the joint."""
    along, at = frame.directions[peak.member], np.array(label.at)
    on_member = frame.xy[frame.ends[peak.member, 0]] + peak.at * along
    inward = along if peak.at < frame.lengths[peak.member] / 2 else -along
    outward = np.array(label.towards)
    end = at + TIP_LEADER * frame.size * (outward + 0.6 * inward)
    words = f"{label.text} haunch tip"
    return Line(points(np.array([on_member, at, end])), "M"), Label(point(end), words, "M", point(inward))


def _label(frame: Frame, peak: peaks.Peak, upper: int, scale: float, pen: Pen) -> Label:
    along, up = frame.directions[peak.member], upper * normal(frame, peak.member)
    at = frame.xy[frame.ends[peak.member, 0]] + peak.at * along + scale * peak.height * up
    share = peak.at / frame.lengths[peak.member]
    inward = 0.5 if share < 1e-6 else -0.5 if share > 1 - 1e-6 else 0.0
    is_among_beams = pen in ("M", "V") and len(frame.members) > peaks.LARGE_FRAME and abs(along[0]) < 1e-6
    words = f"col. {number_text(peak.value)}" if is_among_beams else number_text(peak.value)
    outward = np.sign(peak.height) * up
    if pen == "M" and inward and abs(along[1]) < 1e-6 and _is_under_a_floor(frame, peak):
        outward = 0.0 * up  # beside its peak: above it, it would read as that floor's
    return Label(point(at), words, pen, point(outward + inward * along))


def _is_under_a_floor(frame: Frame, peak: peaks.Peak) -> bool:
    """Whether it is drawn above a level member that has something higher."""
    return bool(peak.height > 0 and frame.xy[:, 1].max() > frame.xy[frame.ends[peak.member, 0], 1] + 0.05 * frame.size)


def envelope(frame: Frame, bounds: Sequence[Bounds], pen: Pen, most_labels: int | None = None) -> list[Item]:
    """Each member's curve runs out along its largest positive values, and back along its largest negative ones."""
    curves = []
    for x, high, low in bounds:
        curves.append((np.append(x, x[::-1]), np.append(np.maximum(high, 0), np.minimum(low, 0)[::-1])))
    return diagram(frame, curves, pen, most_labels=most_labels, is_envelope=True)


def sampled(diagrams: Diagrams, quantity: Quantity, case: int) -> list[Curve]:
    """Each member's curve at enough points to look smooth, among them its exact peaks."""
    curve = diagrams.curve(quantity)[:, case]
    steps = 1 if not curve[2:].any() else 16 if len(diagrams.member) < 500 else 4
    t = np.vstack(
        [np.linspace(0, 1, steps + 1)[:, None] * diagrams.length, polynomials.turning_points(curve, diagrams.length)]
    )
    t.sort(axis=0)
    x, values = (t + diagrams.start).T, polynomials.evaluate(curve[:, None], t).T
    return [
        (x[a : b + 1].ravel(), values[a : b + 1].ravel()) for a, b in zip(diagrams.first, diagrams.last, strict=True)
    ]


def force_diagram(diagrams: Diagrams, quantity: Literal["N", "V", "M"], case: int) -> list[Item]:
    solution = diagrams.solution
    scale = combined(solution.moment_scale if quantity == "M" else solution.force_scale, np.abs(diagrams.factors))[case]
    return diagram(solution.frame, sampled(diagrams, quantity, case), quantity, 1e-9 * scale)


def deflected(diagrams: Diagrams, case: int, units: Units) -> list[Item]:
    """The true curves, enlarged, over the frame at rest, with the largest displacement in each direction."""
    frame = diagrams.solution.frame
    moved = combined(diagrams.solution.displacements, diagrams.factors)[case, :, :2]
    places, moves = [], []
    for member, (x, across) in enumerate(sampled(diagrams, "deflection", case)):
        along = frame.directions[member]
        slide = np.interp(x, (0, frame.lengths[member]), moved[frame.ends[member]] @ along)
        places.append(frame.xy[frame.ends[member, 0]] + x[:, None] * along)
        moves.append(slide[:, None] * along + across[:, None] * normal(frame, member))
    every, at_rest = np.vstack(moves), np.vstack(places)
    is_joint = np.concatenate([[True, *[False] * (len(place) - 2), True] for place in places])
    peak, items = float(np.hypot(*every.T).max()), outline(frame, "ghost")
    if peak <= 1e-9 * combined(diagrams.solution.movement_scale, np.abs(diagrams.factors))[case]:
        return [*items, Label(point(frame.xy.mean(axis=0)), "no displacement", "shape")]
    sag = float(np.abs(diagrams.extremes("sag").largest()[0][case]).max())  # must stay clear of the next member
    scale = 1 / max(peak / (0.05 * frame.size), sag / (0.7 * amplitude(frame)))
    items += [Line(points(place + scale * move), "shape") for place, move in zip(places, moves, strict=True)]
    for axis, (negative, positive) in enumerate([("←", "→"), ("↓", "↑")]):
        # Sway is that of a joint. Of two points that move all but alike, the outer has room for its label.
        sizes = np.abs(every[:, axis]) * (is_joint if axis == 0 and moved[:, 0].any() else 1)
        nearly = np.flatnonzero(sizes >= 0.99 * sizes.max())
        index = int(sizes.argmax())
        outer = nearly[np.argmax(np.round(np.sign(every[index, axis]) * at_rest[nearly, axis] / frame.size, 6))]
        value = every[index, axis]
        if abs(value) > 0.1 * peak:
            size = number_text(abs(value) * units.shown_factor(DISPLACEMENT))
            words = f"{positive if value > 0 else negative} {size} {units.shown(DISPLACEMENT).name}"
            if axis == 1 and abs(value) > 0.5 * peak and (span := _only_span(frame, at_rest[index, 0])):
                words += f", span/{span / abs(value):.0f}"
            place = outer if abs(at_rest[outer, axis] - at_rest[index, axis]) > 0.05 * frame.size else index
            at = at_rest[place] + scale * every[place]
            items.append(Label(point(at), words, "shape", point(np.sign(value) * np.eye(2)[axis]), bold=True))
    return items


def _only_span(frame: Frame, x: float) -> float:
    """The distance between a frame's only two supports, if x lies well between them; otherwise 0."""
    feet = frame.xy[frame.supported, 0]
    if len(feet) != 2 or not frame.held[frame.supported, 1].all():
        return 0.0
    return float(np.ptp(feet)) if abs(x - feet.mean()) < 0.4 * np.ptp(feet) else 0.0
