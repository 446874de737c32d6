"""Which values of a diagram are written on it: those that govern each span or column, or fewer on a large frame."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import nlargest

import numpy as np

from calcsheets.frames.drawings.runs import is_level, passing_nodes, runs, straight_lines
from calcsheets.model.frame import Array, Frame

MOST_LABELS = 16
MOST_ON_A_LARGE_FRAME = 40  # which is drawn larger
LARGE_FRAME = 20  # members
MOST_AT_A_JOINT = 3  # values. With more, each member keeps only its greater
WORTH_AN_END = 0.1  # of the largest value: a span's lesser end is written from here


@dataclass(frozen=True)
class Peak:
    member: int
    at: float  # from the member's start
    value: float
    height: float  # the value with the sign of the side on which it is drawn: positive above, or on the left
    is_end: bool  # of its span or column


def candidates(frame: Frame, member: int, x: Array, values: Array, heights: Array) -> list[Peak]:
    """A member's highest and lowest points, and the largest at each end. A constant value is at the middle."""
    length, tie = frame.lengths[member], 1e-6 * np.abs(values).max()
    found, constants = [], []
    for index in (int(heights.argmax()), int(heights.argmin())):
        equal = x[np.abs(heights - heights[index]) <= tie]
        is_constant = np.ptp(equal) > 0.999 * length and 2 * len(equal) >= len(x)
        found.append(Peak(member, length / 2 if is_constant else x[index], values[index], heights[index], False))
        if is_constant:
            constants.append(values[index])
    for end in np.flatnonzero(~passing_nodes(frame)[frame.ends[member]]):
        index = int(np.where(np.abs(x - end * length) <= 1e-9 * length, np.abs(values), -1).argmax())
        if all(abs(values[index] - constant) > tie for constant in constants):
            found.append(Peak(member, x[index], values[index], heights[index], True))
    return found


def at_haunch_tips(frame: Frame, member: int, x: Array, values: Array, heights: Array) -> list[Peak]:
    """The value of greatest magnitude where each haunch meets the plain section."""
    taper, found = frame.tapers[frame.member_rows[member]], []
    for haunch in taper.haunches:
        tip = taper.extent(haunch)[1 - haunch.side] - frame.offsets[member]
        is_there = np.abs(x - tip) <= 1e-6 * taper.length
        if is_there.any() and haunch.length < 0.99 * taper.length:
            index = int(np.where(is_there, np.abs(values), -1).argmax())
            found.append(Peak(member, x[index], values[index], heights[index], False))
    return found


def governing(frame: Frame, peaks: Sequence[Peak], slight: float, most: int | None = None) -> list[Peak]:
    """The peaks to write, the largest first. A value is not written below the share ``slight`` of the largest."""
    if most is None:
        is_large = is_level(frame) or LARGE_FRAME < len(frame.members) <= 2 * LARGE_FRAME
        most = MOST_ON_A_LARGE_FRAME if is_large else MOST_LABELS
    largest = max((abs(peak.value) for peak in peaks), default=0.0)
    peaks = [peak for peak in peaks if abs(peak.value) > slight * largest]
    ends = [peak for peak in peaks if peak.is_end and abs(peak.value) > WORTH_AN_END * largest]
    is_upright = np.abs(frame.directions[:, 1]) > np.abs(frame.directions[:, 0])
    by_run = _extremes(peaks, runs(frame))
    if len(by_run) <= most:
        ends = [end for end in ends if not any(_repeats(frame, end, peak) for peak in by_run)]
    chosen = _distinct(frame, [*by_run, *ends])
    lines = straight_lines(frame)
    spans = np.where(is_upright, -1 - lines, runs(frame))
    for groups in (runs(frame), spans, lines):
        if len(chosen) > most:
            chosen = _distinct(frame, _extremes(peaks, groups))
    # Then the columns have one value between them.
    in_columns = [peak for peak in peaks if is_upright[peak.member]]
    # Of equal sagging moments the last is written, clear of the hogging moment of the floor below.
    in_beams = [peak for peak in peaks if not is_upright[peak.member] and peak.height > 0]
    in_beams += [peak for peak in reversed(peaks) if not is_upright[peak.member] and peak.height <= 0]
    for groups in (lines, is_upright):
        if len(chosen) > most:
            chosen = _distinct(frame, [*_extremes(in_beams, groups), *nlargest(1, in_columns, _magnitude)])
    return _uncrowded(frame, [peak for peak in chosen if not any(_echoes(frame, peak, other) for other in chosen)])


def _uncrowded(frame: Frame, peaks: list[Peak]) -> list[Peak]:
    """Without the reversed value of an envelope, at a joint that has many. ``peaks`` has the largest first."""
    places = [tuple(np.round(_place(frame, peak) / frame.size, 4).tolist()) for peak in peaks]
    kept, seen = [], set()
    for peak, place in zip(peaks, places, strict=True):
        if (peak.member, place) not in seen or places.count(place) <= MOST_AT_A_JOINT:
            kept.append(peak)
        seen.add((peak.member, place))
    return kept


def _place(frame: Frame, peak: Peak) -> Array:
    return frame.xy[frame.ends[peak.member, 0]] + peak.at * frame.directions[peak.member]


def _repeats(frame: Frame, end: Peak, peak: Peak) -> bool:
    """Whether an end's value is close to a greater one, in size and in place."""
    is_near = np.hypot(*(_place(frame, end) - _place(frame, peak))) < 0.06 * frame.size
    return bool(is_near and end.member == peak.member and 0.9 < end.height / peak.height <= 1)


def _echoes(frame: Frame, peak: Peak, other: Peak) -> bool:
    """Whether a value is all but that of a greater one nearby, on the same side of a member much in line with it."""
    is_near = np.hypot(*(_place(frame, peak) - _place(frame, other))) < 0.06 * frame.size
    is_in_line = abs(frame.directions[peak.member] @ frame.directions[other.member]) > 0.9
    return bool(is_near and is_in_line and 0.97 < peak.height / other.height < 1 - 1e-9)


def _extremes(peaks: Sequence[Peak], groups: Array) -> list[Peak]:
    """The highest and the lowest in each group of members. Of equal peaks, the first."""
    sides: dict[tuple[int, bool], list[Peak]] = defaultdict(list)
    for peak in peaks:
        sides[int(groups[peak.member]), peak.height > 0].append(peak)
    return [max(side, key=_magnitude) for side in sides.values()]


def _magnitude(peak: Peak) -> float:
    return float(f"{abs(peak.value):.9g}")


def _distinct(frame: Frame, peaks: Sequence[Peak]) -> list[Peak]:
    """Without the second of two equal values at one point, as on the two sides of a support."""
    seen: dict[tuple[object, ...], Peak] = {}
    ordered = sorted(peaks, key=_magnitude, reverse=True)
    members, at = np.array([peak.member for peak in ordered], int), np.array([peak.at for peak in ordered])
    places = frame.xy[frame.ends[members, 0]] + at[:, None] * frame.directions[members]
    for peak, place in zip(ordered, np.round(places / frame.size, 4).tolist(), strict=True):
        seen.setdefault((f"{peak.value:.4g}", *place), peak)
    return list(seen.values())
