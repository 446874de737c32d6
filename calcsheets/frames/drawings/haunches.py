"""Haunches and end springs, on a drawing of the structure."""

import numpy as np

from calcsheets.model.frame import Array, Frame
from calcsheets.model.taper import Haunch, Taper
from calcsheets.working.figures import Item, Label, Line, Pen
from calcsheets.working.numbers import number_text

MOST_DRAWN = 60
MOST_LABELLED = 8
SPIRAL = 0.012  # its radius, as a share of the structure's size


def haunches_and_springs(frame: Frame, pen: Pen) -> list[Item]:
    """A haunch is the depth that it adds, to scale, on the inner side of its member. A spring is a spiral."""
    items: list[Item] = []
    for member, taper, haunch in _haunches(frame)[:MOST_DRAWN]:
        items.append(Line([(x, y) for x, y in _wedge(frame, member, taper, haunch).tolist()], pen, filled=True))
    for member, side in np.argwhere(frame.end_flexibility)[:MOST_DRAWN].tolist():
        radius = min(SPIRAL * frame.size, 0.12 * frame.whole_lengths[member])
        centre = frame.xy[frame.ends[member, side]] + frame.directions[member] * (1 - 2 * side) * 1.5 * radius
        turned = np.linspace(0, 4 * np.pi, 48)
        spiral = centre + np.column_stack([np.cos(turned), np.sin(turned)]) * (radius * turned / turned[-1])[:, None]
        items.append(Line([(x, y) for x, y in spiral.tolist()], pen, weight=0.6))
    return items


def haunch_labels(frame: Frame, unit: str) -> list[Item]:
    """The sizes at the joint, and the length. Of haunches that are alike, only the first has them."""
    labels: dict[str, Item] = {}
    for member, taper, haunch in _haunches(frame):
        named = ((haunch.depth, "deep"), (haunch.width, "wide"), (haunch.length, "long"))
        text = ", ".join(f"{number_text(size, trimmed=True)} {unit} {word}" for size, word in named if size)
        wedge = _wedge(frame, member, taper, haunch)
        (x, y), (across_x, across_y) = wedge[len(wedge) // 2].tolist(), _inward(frame, member).tolist()
        labels.setdefault(text, Label((x, y), f"haunch {text}", "note", (across_x, across_y)))
    return list(labels.values())[:MOST_LABELLED]


def _haunches(frame: Frame) -> list[tuple[int, Taper, Haunch]]:
    """Each with the member, or the piece of it, that starts where the whole member does."""
    found = []
    for member in np.flatnonzero(frame.is_tapered & (frame.offsets == 0)).tolist():
        taper = frame.tapers[frame.member_rows[member]]
        found += [(member, taper, haunch) for haunch in taper.haunches]
    return found


def _inward(frame: Frame, member: int) -> Array:
    """Under a beam, and on the side of a column that faces the middle of the structure."""
    c, s = frame.directions[member]
    across = np.array([-s, c])
    towards = np.array([0.0, -1.0]) if abs(c) > abs(s) else frame.xy.mean(axis=0) - frame.xy[frame.ends[member, 0]]
    return across if across @ towards > 0 else -across


def _wedge(frame: Frame, member: int, taper: Taper, haunch: Haunch) -> Array:
    """A closed outline. A haunch that only widens shows the width that it adds."""
    x = np.linspace(*taper.extent(haunch), 13)
    sizes = taper.outline(x).width if haunch.depth is None else taper.outline(x).depth
    axis = frame.xy[frame.ends[member, 0]] + x[:, None] * frame.directions[member]
    face = axis + (sizes - sizes.min())[:, None] * _inward(frame, member)
    return np.vstack([axis[:1], face, axis[-1:], axis[:1]])
