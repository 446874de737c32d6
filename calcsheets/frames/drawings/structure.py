"""The structure: members, hinges and supports, and its names and dimensions."""

import math
from dataclasses import replace

import numpy as np

from calcsheets.frames.drawings.beds import hatching
from calcsheets.frames.drawings.haunches import haunch_labels, haunches_and_springs
from calcsheets.frames.drawings.runs import is_level, passing_nodes
from calcsheets.model.frame import Array, Frame
from calcsheets.working.figures import Dimensions, Item, Label, Line, Mark, Pen, Point

MOST_LABELLED = 60  # members. A larger frame is drawn without names
MOST_MARKS = 150
SUPPORT_DEPTH = 14.0  # points
MOST_STATIONS = 12  # in a chain of unequal dimensions


def point(xy: Array) -> Point:
    return float(xy[0]), float(xy[1])


def points(xy: Array) -> list[Point]:
    return [(x, y) for x, y in xy.tolist()]


def some(items: Array) -> Array:
    """All, or an even selection where their symbols would run together."""
    return items[:: 1 + len(items) // MOST_MARKS]


def normal(frame: Frame, member: int) -> Array:
    """Local y."""
    c, s = frame.directions[member]
    return np.array([-s, c])


def away(frame: Frame, node: int, liked: Point = (0.0, 1.0)) -> Array:
    """The direction from a node that is furthest from its members. Of equal ones, the nearest to ``liked``."""
    along = frame.leaving(node)
    angles = np.sort(np.arctan2(along[:, 1], along[:, 0]))
    gaps = np.diff(angles, append=angles[0] + 2 * math.pi)
    middle = angles + gaps / 2
    pull = 0.25 if liked[1] < 0 else 1e-6  # radians
    best = middle[(gaps + pull * (liked[0] * np.cos(middle) + liked[1] * np.sin(middle))).argmax()]
    return np.array([math.cos(best), math.sin(best)])


def label_share(frame: Frame, member: int) -> float:
    """How far along a member its label goes: at its middle, unless another member crosses there."""
    if len(frame.members) > MOST_LABELLED:
        return 0.5
    middles = frame.xy[frame.ends].mean(axis=1)
    crossed = (np.hypot(*(middles - middles[member]).T) < 0.15 * frame.lengths[member]).sum() > 1
    return 0.5 if not crossed else 0.72 if frame.directions[member, 1] > 0 else 0.28


def outline(frame: Frame, pen: Pen = "member", sliding: bool = True) -> list[Item]:
    """Members, hinges and supports, with no text. ``sliding`` keeps those that only stop a slide on the beds."""
    items: list[Item] = [Line(points(ends), pen) for ends in frame.xy[frame.ends]]
    items += haunches_and_springs(frame, pen)
    items += hatching(frame, pen)
    if frame.hinged.sum() <= MOST_MARKS:
        items += [Mark(point(xy), "hinge", (0.0, 0.0), pen) for xy in frame.xy[~frame.turns]]
        for member, side in zip(*np.nonzero(frame.hinged & frame.turns[frame.ends]), strict=True):
            inward = frame.directions[member] * (1 - 2 * side)
            items.append(Mark(point(frame.xy[frame.ends[member, side]]), "hinge", point(inward), pen))
    for node in some(frame.supported):
        if sliding or not frame.has_beds or frame.held[node, 1:].any() or frame.springs[node].any():
            items += support_marks(frame, node, pen)
    return items


def support_marks(frame: Frame, node: int, pen: Pen) -> list[Mark]:
    at, (c, s), free = point(frame.xy[node]), frame.axes[node], away(frame, node)
    axes = [np.array([c, s]), np.array([-s, c])]
    along = frame.leaving(node)

    def ground(axis: int) -> Point:
        """Below or to the left, unless a member is in the way."""
        first = -axes[axis] if axes[axis] @ (1e-3, 1) > 0 else axes[axis]
        return point(first if (along @ first).max() < 0.8 or (along @ -first).max() > 0.8 else -first)

    held = frame.held[node]
    marks = []
    if held.all():
        marks.append(
            Mark(at, "fixed", point(max((*axes, *(-a for a in axes)), key=lambda a: a @ free - 0.3 * a[1])), pen)
        )
    elif held[:2].all():
        marks.append(Mark(at, "pinned", ground(int((along @ ground(1)).max() < 0.8 or len(along) == 1)), pen))
    elif held[:2].any():
        marks.append(Mark(at, "guided" if held[2] else "roller", ground(int(held[1])), pen))
    elif held[2]:
        marks.append(Mark(at, "no turn", pen=pen))
    marks += [Mark(at, "spring", ground(axis), pen) for axis in (0, 1) if frame.springs[node, axis]]
    if frame.springs[node, 2]:  # its ground goes where no member or other symbol is
        taken = np.vstack([along, *(mark.towards for mark in marks)])
        way = min((free, *axes, *(-a for a in axes)), key=lambda a: round(float((taken @ a).max()), 6))
        marks.append(Mark(at, "coil", point(way), pen))
    return marks


def labelled(frame: Frame, unit: str) -> list[Item]:
    """The outline with names and dimensions."""
    return [*outline(frame), *names(frame), *haunch_labels(frame, unit), *dimensions(frame, unit)]


def names(frame: Frame) -> list[Item]:
    """Of the nodes, and of each member that is not named after its nodes. Minor ones need room to be written."""
    if len(frame.members) > MOST_LABELLED:
        return []
    passing, centre = passing_nodes(frame), frame.xy.mean(axis=0)
    is_inner = (np.bincount(frame.ends.ravel(), minlength=len(frame.nodes)) > 2) & (len(frame.members) > 20)
    items: list[Item] = [Mark(point(xy), "node") for xy in frame.xy[frame.turns]]
    for node in np.argsort(passing, kind="stable"):
        items.append(replace(_node_name(frame, node), optional=bool(passing[node] or is_inner[node])))
    for member in np.argsort(-frame.lengths, kind="stable"):
        if _is_named_after_its_nodes(frame, member):
            continue
        share, side, ends = label_share(frame, member), normal(frame, member), frame.xy[frame.ends[member]]
        middle = np.array([1 - share, share]) @ ends
        inward = side if side @ (middle - centre + (0, 1e-6 * frame.size)) < 0 else -side
        label = Label(point(middle), frame.members[member], "note", point(inward), boxed=True)
        if frame.bar[member]:
            label = replace(label, along=(point(ends[0]), point(ends[1])))
        is_a_piece = passing[frame.ends[member]].any() and frame.lengths[member] < 0.15 * frame.size
        items.append(replace(label, optional=bool(is_a_piece)))
    return items


def _node_name(frame: Frame, node: int) -> Label:
    """Loads come from above, so a name goes below if it can, and on a beam under the support."""
    label = Label(point(frame.xy[node]), frame.nodes[node], "member", (0.0, -1.0))
    if not is_level(frame):
        return replace(label, towards=point(away(frame, node, (0.1, -1.0))))
    return replace(label, clear=SUPPORT_DEPTH) if frame.support_rows[node] >= 0 else label


def _is_named_after_its_nodes(frame: Frame, member: int) -> bool:
    start, end = (frame.nodes[node] for node in frame.ends[member])
    return frame.members[member] in (f"{start}-{end}", f"{end}-{start}", start + end, end + start)


def dimensions(frame: Frame, unit: str, loaded: Array | bool = False) -> list[Dimensions]:
    """Spans and heights. A node within a straight run has no dimension, unless it is among those ``loaded``."""
    chains = []
    is_main = ~passing_nodes(frame) | loaded
    main = frame.xy[is_main] if is_main.any() else frame.xy
    for axis in (0, 1):
        values = main[np.unique(np.round(main[:, axis] / frame.size, 6), return_index=True)[1], axis]
        is_even = len(values) > 2 and np.ptp(np.diff(values)) < 1e-6 * frame.size
        if len(values) > MOST_STATIONS and not is_even:
            values = values[[0, -1]]
        if len(values) > 1:
            chains.append(Dimensions(axis, values.tolist(), unit))
        if axis == 0 and 2 < len(values) <= 5 and len(frame.supported) == 2 and not is_level(frame):
            chains.append(Dimensions(axis, [values[0], values[-1]], unit))
    return chains
