"""The tenth points of the spans that traffic crosses."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.moving.zoom import BESIDE
from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.extras.moving.reading import Place
from calcsheets.frames.results.shape import Span

PARTS = 10


class Point(NamedTuple):
    span: str
    share: float  # of the span, from its left end or its foot
    distance: float
    place: Place  # in a member as typed
    is_supported: bool


def tenth_points(extremes: Extremes, members: list[int]) -> list[Point]:
    """Of each span in which one of these members lies. Where a force may jump, a point comes once for each side."""
    cut, spans = extremes.cut, dict[Span, None]()
    for member in members:
        spans |= dict.fromkeys(cut.shape.span_of[part] for part in _parts(extremes, member) if not cut.frame.bar[part])
    found = []
    for span in sorted(spans, key=lambda span: cut.frame.xy[span.nodes[0]].tolist()):
        length = cut.shape.length(span)
        for share in np.linspace(0, 1, PARTS + 1).round(12).tolist():
            name, distance = cut.shape.name(span), share * length
            is_supported = share in (0, 1) and span.nodes[0 if share == 0 else -1] in cut.frame.supported
            found += [Point(name, share, distance, place, is_supported) for place in _places(extremes, span, distance)]
    return found


def _parts(extremes: Extremes, member: int) -> range:
    if extremes.cut is extremes:
        return range(member, member + 1)
    mesh = extremes.analysis.mesh
    return range(mesh.first[member], mesh.last[member] + 1)


def _places(extremes: Extremes, span: Span, distance: float) -> Iterator[Place]:
    frame, typed, points = extremes.cut.frame, extremes.frame, extremes.analysis.loading.loads.points
    for part, node in zip(span.members, span.nodes, strict=False):
        member = part if frame is typed else int(extremes.analysis.mesh.owner[part])
        length, whole, offset = float(frame.lengths[part]), float(typed.lengths[member]), float(frame.offsets[part])
        step, way = BESIDE * whole, 1 if frame.ends[part, 0] == node else -1
        along, distance = distance if way > 0 else length - distance, distance - length
        if not -step < along < length + step:
            continue
        x = offset + along
        if along < step:
            yield Place("forces", member, offset + step if offset else 0.0)
        elif along > length - step:
            yield Place("forces", member, whole if x > whole - 2 * step else offset + length - step)
        elif (np.abs(points["at"][points["member"] == member] - x) < step / 2).any():
            yield from (Place("forces", member, x + side * step) for side in (-way, way))
        else:
            yield Place("forces", member, x)
