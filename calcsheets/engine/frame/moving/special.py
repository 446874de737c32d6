"""The exact extremes under the vehicles of design codes: with a spacing that varies, with relieving axles left out,
or with the lane load kept clear of the axles.

The line is cut at its zeros too, so the effect is again one polynomial between two positions at which something passes
a cut. A variable spacing is at its least, at its greatest, or else slack: then the axles before it and those behind it
each stand at a peak of their own.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.moving.lines import Lines
from calcsheets.engine.frame.moving.traffic import SIGNS, Placing, Traffic
from calcsheets.engine.numerics import polynomials
from calcsheets.engine.numerics.intervals import cubic_peaks, rescaled
from calcsheets.model.frame import Array
from calcsheets.model.rounding import IN_ORDINATES

_NEVER = -1e200  # the effect in a position that is not to be taken
_PIECES_AT_ONCE = 20_000
_CLEAR_OF_A_JUMP = 3  # nudges


class _Stands(NamedTuple):
    """Positions in which the effect may be greatest. Each field broadcasts to (lines, any)."""

    values: Array
    fronts: Array
    sides: Array
    extra: Array | float = 0.0  # added to the least of a variable spacing
    closed: bool = False


class _Profile:
    """Sign × some lines, in pieces of one sign. A piece of nothing lies beyond each end of the path."""

    def __init__(self, lines: Lines, sign: int) -> None:
        self.lines, self.sign, self.length = lines, sign, lines.path.length
        starts, lengths, cubics = lines.pieces
        low, width = lines.zeros[:-1], np.diff(lines.zeros, axis=0)
        is_real = _in_rows(width * lengths) > 0
        order = np.argsort(~is_real, axis=1, kind="stable")[:, : is_real.sum(axis=1).max()]
        is_kept = np.take_along_axis(is_real, order, axis=1)

        def kept(values: Array, beyond: float = 0.0) -> Array:
            inner = np.where(is_kept, np.take_along_axis(_in_rows(values), order, axis=1), beyond)
            return np.column_stack([np.full(len(lines), beyond), inner, np.full(len(lines), beyond)])

        self.starts, self.lengths = kept(starts + low * lengths, self.length), kept(width * lengths, self.length)
        self.starts[:, 0] = -self.length
        parts = rescaled(np.repeat(sign * cubics[:, None], len(low), axis=1), low, width)
        self.cubics = np.array([kept(power) for power in parts])
        areas = np.maximum(kept(sign * lines.areas(lines.zeros)), 0)
        self.adverse = self.cubics * (areas > 0)
        self.areas = polynomials.integral(self.adverse) * self.lengths  # adverse, from the start of the path
        self.areas[0] = np.cumsum(areas, axis=1) - areas

    def over(self, curves: Array, low: Array, width: Array) -> Array:
        """Some of its curves, on stretches (lines, any) that each lie within a piece."""
        middle = np.clip(low + width / 2, -self.length / 2, 1.5 * self.length)
        rows = 4 * self.length * np.arange(len(self.lines))[:, None]
        index = np.searchsorted((self.starts + rows).ravel(), middle + rows, "right") - 1
        starts, lengths = self.starts.take(index), self.lengths.take(index)
        return rescaled(curves.reshape(len(curves), -1).take(index, axis=1), (low - starts) / lengths, width / lengths)


def _in_rows(values: Array) -> Array:
    """From (stretches, lines, pieces) to (lines, stretches in order along the path)."""
    return values.transpose(1, 2, 0).reshape(values.shape[1], -1)


def place_special(lines: Lines, traffic: Traffic) -> list[Placing]:
    """For the largest effect, and for the least."""
    step = max(_PIECES_AT_ONCE // (len(traffic.loads) * (len(traffic.path.grid) + 2)), 1)
    found = []
    for sign in SIGNS:
        stands = np.zeros((5, len(lines)))
        if lines.cubics.any():
            for first in range(0, len(lines), step):
                some = lines if step >= len(lines) else lines[first : first + step]
                stands[:, first : first + step] = _best(_Profile(some, sign), traffic)
        front, way, side, closed, extra = stands
        covered = sign * lines.areas(lines.zeros) > 0
        placing = Placing(traffic, front, way.astype(int), np.where(side < 0, -1, 1), closed > 0, lines.zeros, covered)
        placing = replace(placing, extra=extra)
        if traffic.sheds:
            placing = replace(placing, acting=sign * placing.ordinates(lines) > 0)
        found.append(placing if traffic.clear is None else _cleared(placing, lines, sign, traffic.clear))
    return found


def _cleared(placing: Placing, lines: Lines, sign: int, clear: float) -> Placing:
    """With no lane load under the vehicle."""
    starts, lengths, _ = lines.pieces
    ends = np.array([placing.axles.min(axis=1) - clear, placing.axles.max(axis=1) + clear])
    low, high = np.clip((ends[..., None] - starts) / np.where(lengths > 0, lengths, 1.0), 0, 1)
    bounds = np.sort(np.concatenate([lines.zeros, [low, high]]), axis=0)
    middles = (bounds[:-1] + bounds[1:]) / 2
    is_under = (middles > low) & (middles < high) & (placing.way[:, None] != 0)
    return replace(placing, bounds=bounds, covered=(sign * lines.areas(bounds) > 0) & ~is_under)


def _best(profile: _Profile, traffic: Traffic) -> Array:
    """(5, lines): front, way, side, closed and extra. Of equal extremes, the first to be met is kept."""
    count = len(profile.lines)
    best, found, rows = np.zeros(count), np.zeros((5, count)), np.arange(count)
    tie = IN_ORDINATES * profile.lines.scale * traffic.weight
    for way, stands in _candidates(profile, traffic, tie):
        peak = stands.values.max(axis=1)
        first = (stands.values >= peak[:, None] - tie).argmax(axis=1)
        better = peak > best + tie
        fields = np.broadcast_arrays(stands.values, stands.fronts, way, stands.sides, stands.closed, stands.extra)[1:]
        best[better] = peak[better]
        found[:, better] = np.array([field[rows, first] for field in fields])[:, better]
    return found


def _candidates(profile: _Profile, traffic: Traffic, tie: float) -> Iterator[tuple[int, _Stands]]:
    if not profile.adverse.any():
        return
    extras = (0.0, traffic.variable.extra) if traffic.variable else (0.0,)
    for extra in extras:
        for way in traffic.ways:
            stands = _passing(profile, traffic, traffic.loads, traffic.spread(extra), way)
            yield way, stands._replace(extra=extra)
    if traffic.variable:
        for way in traffic.ways:
            yield way, _slack(profile, traffic, way, tie)
    ends = np.tile([0.0, traffic.path.length], (len(profile.lines), 1))
    if not profile.lines.at(ends, traffic.nudge, True).any():
        return
    for extra in extras:
        for way in traffic.ways:
            yield way, _on_an_end(profile, traffic, traffic.spread(extra), way)._replace(extra=extra)


def _gap(traffic: Traffic, distances: Array) -> Array:
    """The distances of the two ends of the gap in the lane load, if there is one."""
    return np.zeros(0) if traffic.clear is None else np.array([-traffic.clear, distances[-1] + traffic.clear])


def _lost(profile: _Profile, traffic: Traffic, gap: Array, way: int, low: Array, width: Array) -> Array:
    """The effect of the lane load that the gap takes away."""
    ahead, behind = (profile.over(profile.areas, low - way * end, width) for end in gap)
    return traffic.lane * way * (ahead - behind)


def _passing(profile: _Profile, traffic: Traffic, loads: Array, distances: Array, way: int) -> _Stands:
    """Wherever axles at fixed distances could have a peak, in order along the path."""
    gap = _gap(traffic, distances)
    breaks = profile.starts[:, 1:, None] + way * np.append(distances, gap)
    breaks = np.sort(breaks.reshape(len(profile.lines), -1), axis=1)
    low, width = breaks[:, :-1], np.diff(breaks, axis=1)
    under = profile.adverse if traffic.sheds else profile.cubics
    curves = np.zeros((4, *low.shape))
    for load, distance in zip(loads, distances, strict=True):
        curves += load * profile.over(under, low - way * distance, width)
    if len(gap):
        curves = np.append(curves, np.zeros_like(curves[:1]), axis=0) - _lost(profile, traffic, gap, way, low, width)
        shares = polynomials.turning_points(curves, np.ones(low.shape))
    else:
        shares = np.sort(cubic_peaks(curves), axis=0)
    values = np.where(width > 2 * traffic.nudge, polynomials.evaluate(curves[:, None], shares), _NEVER)
    return _Stands(_in_rows(values), _in_rows(low + shares * width), _in_rows(np.where(shares < 0.5, 1, -1)))


def _on_an_end(profile: _Profile, traffic: Traffic, distances: Array, way: int) -> _Stands:
    """With an axle exactly on an end of the path, while another may be on the other end or on the section."""
    fronts = np.tile(np.concatenate([end + way * distances for end in (0.0, traffic.path.length)]), 2)
    sides = np.repeat((-1, 1), len(fronts) // 2)
    fronts = np.tile(fronts, (len(profile.lines), 1))
    values = np.zeros(fronts.shape)
    for load, distance in zip(traffic.loads, distances, strict=True):
        ordinates = profile.sign * profile.lines.at(fronts - way * distance, sides * traffic.nudge, True)
        values += load * (np.maximum(ordinates, 0) if traffic.sheds else ordinates)
    if len(gap := _gap(traffic, distances)):
        values -= _lost(profile, traffic, gap, way, fronts, np.zeros(fronts.shape))[0]
    return _Stands(values, fronts, sides, closed=True)


def _slack(profile: _Profile, traffic: Traffic, way: int, tie: float) -> _Stands:
    """Each pair of peaks, of the front part and of the rear part, that the spacing allows."""
    assert traffic.variable is not None and traffic.clear is None
    axle, most = traffic.variable
    front, rear = (
        _humps(_passing(profile, traffic, traffic.loads[part], traffic.distances[part], way), tie)
        for part in (slice(axle), slice(axle, None))
    )
    # The front part's side holds for all axles, so the rear part stands a little way onto its own.
    behind = rear.fronts + _CLEAR_OF_A_JUMP * traffic.nudge * rear.sides
    extra = way * (front.fronts[..., None] - behind[:, None])
    values = np.where((extra >= 0) & (extra <= most), front.values[..., None] + rear.values[:, None], _NEVER)
    partner = values.argmax(axis=2)[..., None]
    values, extra = (np.take_along_axis(field, partner, axis=2)[..., 0] for field in (values, extra))
    return _Stands(values, front.fronts, front.sides, extra)


def _humps(stands: _Stands, tie: float) -> _Stands:
    """Those that end a rise and are followed by none. Others fill the shorter rows, which does no harm."""
    padded = np.pad(stands.values, ((0, 0), (1, 1)), constant_values=_NEVER)
    steps = np.diff(padded, axis=1)
    steps[np.abs(steps) <= tie] = 0.0
    count = steps.shape[1]
    following = np.minimum.accumulate(np.where(steps != 0, np.arange(count), count - 1)[:, ::-1], axis=1)[:, ::-1]
    is_hump = (steps[:, :-1] > 0) & (np.take_along_axis(steps, following[:, 1:], axis=1) <= 0)
    order = np.argsort(~is_hump, axis=1, kind="stable")[:, : max(is_hump.sum(axis=1).max(), 1)]
    values, fronts, sides = (
        np.take_along_axis(field, order, axis=1) for field in (stands.values, stands.fronts, stands.sides)
    )
    return _Stands(values, fronts, sides)
