"""Line loads as bands. Uniform loads that lie and act alike share a band, which runs on from member to member."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.drawings.runs import upper_sides
from calcsheets.frames.drawings.structure import SUPPORT_DEPTH, normal, point, support_marks
from calcsheets.model.beds import bed_sides
from calcsheets.model.frame import Array, Frame
from calcsheets.model.units import LINE_LOAD
from calcsheets.working.figures import Band, Point
from calcsheets.working.numbers import number_text

SHALLOWEST, DEEPEST = 10.0, 14.0  # points
GAP = 1.5  # points between bands
OVER_BED = 5.0  # points, to clear its hatching


class _Place(NamedTuple):
    member: int
    start: float
    stop: float
    way: Point
    varying: int  # the row of a load that is not uniform, which has a band to itself; otherwise −1


@dataclass
class _Shared:
    words: list[str] = field(default_factory=list)
    sizes: Array = field(default_factory=lambda: np.zeros(2))


def bands(analysis: Analysis, names: dict[int, str]) -> list[Band]:
    """``names`` has what is written before the values of each case that is drawn. Self weight is not drawn."""
    frame, unit = analysis.frame, analysis.inputs.units.of(LINE_LOAD).name
    shared = _gathered(analysis, names)
    largest = max((np.abs(load.sizes).max() for load in shared.values()), default=1.0)
    stacks: dict[tuple[int, bool], list[tuple[_Place, float]]] = defaultdict(list)
    found = []
    # The longest and the uniform lie nearest the member.
    for place in sorted(shared, key=lambda place: (round(1 - _share(frame, place), 6), place.varying, place.way[1])):
        load, side = shared[place], _side(frame, place.member, np.array(place.way))
        size = np.abs(load.sizes).max()
        depths = load.sizes / size * (SHALLOWEST + (DEEPEST - SHALLOWEST) * size / largest)
        stack = stacks[place.member, bool(side @ normal(frame, place.member) > 0)]
        under = [top for other, top in stack if other.start < place.stop and place.start < other.stop]
        lift = max(under, default=_clearance(frame, place.member, side)) - min(depths.min(), 0.0)
        stack.append((place, lift + depths.max() + GAP))
        origin, along = frame.xy[frame.ends[place.member, 0]], frame.directions[place.member]
        start, end = point(origin + place.start * along), point(origin + place.stop * along)
        found.append(Band(start, end, point(depths), place.way, point(side), lift, f"{', '.join(load.words)} {unit}"))
    return _joined(found, frame.size)


def _clearance(frame: Frame, member: int, side: Array) -> float:
    """How far off its member the first band starts, so that it covers neither a bed nor a support that faces it."""
    ends = [node for node in frame.ends[member].tolist() if frame.support_rows[node] >= 0]
    for node in ends:
        if any(side @ mark.towards > 0.7 for mark in support_marks(frame, node, "member")):
            return SUPPORT_DEPTH + GAP
    is_bedded = frame.bed[member] and bed_sides(frame)[member] * (side @ normal(frame, member)) <= 0
    return OVER_BED if is_bedded else 0.0


def _share(frame: Frame, place: _Place) -> float:
    return float((place.stop - place.start) / frame.lengths[place.member])


def _gathered(analysis: Analysis, names: dict[int, str]) -> dict[_Place, _Shared]:
    frame, table, loading = analysis.frame, analysis.inputs["Line loads"], analysis.loading
    directions, firsts, lasts = table["direction"], table["w"], table["w end"]
    shared: dict[_Place, _Shared] = defaultdict(_Shared)
    upper = upper_sides(frame)
    for (row, case, member), line in zip(loading.entries["Line loads"], loading.loads.lines, strict=False):
        if case not in names or not (line["wx"].any() or line["wy"].any()):
            continue
        w = line["wx"][:, None] * frame.directions[member] + line["wy"][:, None] * normal(frame, member)
        values = np.array([firsts[row], firsts[row] if lasts[row] is None else lasts[row]])
        larger = int(np.abs(values).argmax())
        values = values * np.sign(values[larger])
        way = np.round(w[larger] / np.hypot(*w[larger]), 6) + 0.0
        is_uniform = values[0] == values[1]
        load = shared[_Place(member, line["from"], line["to"], point(way), -1 if is_uniform else row)]
        as_read = values[:: upper[member]]  # from the left, or from the foot
        size = " to ".join(number_text(value, trimmed=True) for value in as_read[: 1 if is_uniform else 2])
        is_projected = "projected" in directions[row] and abs(way @ normal(frame, member)) < 1 - 1e-6
        if is_projected:  # it goes first, so that its word cannot be read as that of the others
            load.words.insert(0, f"{names[case]}{size} {'projected' if way[0] else 'on plan'}")
        else:
            load.words.append(f"{names[case]}{size}")
        load.sizes += values
    return shared


def _side(frame: Frame, member: int, way: Array) -> Array:
    """Gravity is drawn above its member. Other loads are drawn outside the structure, or else so that they push."""
    across = normal(frame, member)
    is_axial = abs(way @ across) < 0.2
    side = across if is_axial else -way
    if way[1] < -0.7 and not is_axial:
        return side
    centre = (frame.xy.min(axis=0) + frame.xy.max(axis=0)) / 2
    outward = ((frame.xy[frame.ends[member]].mean(axis=0) - centre) @ across) * (side @ across)
    return -side if outward < -1e-6 * frame.size else side


def _joined(found: Sequence[Band], size: float) -> list[Band]:
    """Equal uniform bands that meet in a straight line, as one."""
    joined: list[Band] = []
    open_ends: dict[tuple[object, ...], int] = {}

    def meeting(band: Band, at: Point) -> tuple[object, ...]:
        return band.text, round(band.lift, 3), *np.round([*band.way, *band.side], 2), *np.round(np.array(at) / size, 6)

    for band in sorted(map(_left_to_right, found), key=lambda band: (round(band.start[0] / size, 6), band.start[1])):
        index = open_ends.pop(meeting(band, band.start), None) if band.depths[0] == band.depths[1] else None
        if index is not None and _is_in_line(joined[index], band):
            joined[index] = replace(joined[index], end=band.end)
        else:
            index = len(joined)
            joined.append(band)
        open_ends[meeting(band, band.end)] = index
    return joined


def _left_to_right(band: Band) -> Band:
    if (np.array(band.end) - band.start) @ (1, 1e-6) > 0:
        return band
    return replace(band, start=band.end, end=band.start, depths=(band.depths[1], band.depths[0]))


def _is_in_line(first: Band, second: Band) -> bool:
    one, other = np.array(first.end) - first.start, np.array(second.end) - second.start
    return bool(one @ other > 0.9999 * np.hypot(*one) * np.hypot(*other))
