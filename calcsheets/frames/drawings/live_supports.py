"""Supports in the workbook's charts, as lines. On the live diagrams they move with their joints."""

from calcsheets.frames.drawings.box import Box
from calcsheets.frames.drawings.structure import outline, point
from calcsheets.frames.live.parts import Vector
from calcsheets.model.frame import Frame
from calcsheets.working.figures import Mark, Point, Series, series_of_lines

_UNIT = 0.0034  # of the box, for each unit of a symbol
_TRIANGLE = [(0, 0), (-5, -8), (5, -8), (0, 0)]
# Each is drawn with the ground below it, in as few points as show what it is.
_SYMBOLS: dict[str, list[list[Point]]] = {
    "fixed": [[(-8, 0), (8, 0), (8, -3), (-8, -3), (-8, 0)]],
    "pinned": [[*_TRIANGLE]],
    "roller": [[*_TRIANGLE], [(-7, -11), (7, -11)]],
    "guided": [[(-7, 0), (7, 0)], [(-7, -4), (7, -4)]],
    "no turn": [[(-3, -3), (3, -3), (3, 3), (-3, 3), (-3, -3)]],
    "spring": [[(0, 0), (0, -3), (3, -4), (-3, -7), (3, -10), (0, -11), (0, -13), (-5, -13), (5, -13)]],
    "coil": [[(0, 0), (3, 2), (0, 5), (-5, 0), (0, -7), (0, -10), (-5, -10), (5, -10)]],
}
MOST_SUPPORTS = 60


def supports(frame: Frame, box: Box) -> list[Series]:
    joints = {point(xy): joint for xy, joint in zip(frame.xy, box.joints, strict=True)}
    marks = [item for item in outline(frame) if isinstance(item, Mark) and item.kind in _SYMBOLS and item.at in joints]
    lines = []
    for mark in marks[:MOST_SUPPORTS]:
        lines += [[_placed(joints[mark.at], corner, mark.towards) for corner in line] for line in _SYMBOLS[mark.kind]]
    return [series_of_lines("Supports", lines, "note")] if lines else []


def lines_of(mark: Mark, size: float) -> list[list[Point]]:
    """A support where it was solved, on a structure of this size. Other marks have no lines."""
    lines = []
    for line in _SYMBOLS.get(mark.kind, ()):
        offsets = [_offset(corner, mark.towards) for corner in line]
        lines.append([(mark.at[0] + size * across, mark.at[1] + size * up) for across, up in offsets])
    return lines


def _placed(joint: Vector, corner: Point, ground: Point) -> Vector:
    across, up = _offset(corner, ground)
    return joint[0] + across, joint[1] + up


def _offset(corner: Point, ground: Point) -> Point:
    across = -ground[1] * corner[0] - ground[0] * corner[1]
    up = ground[0] * corner[0] - ground[1] * corner[1]
    return round(across * _UNIT, 4), round(up * _UNIT, 4)
