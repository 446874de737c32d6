"""The extremes over some combinations and over every pattern, with what governs each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcsheets.engine.frame.diagrams import Quantity
from calcsheets.engine.frame.envelopes.patterns import Parts, Pieces, pieces
from calcsheets.engine.numerics import polynomials
from calcsheets.engine.numerics.intervals import hull, rescaled
from calcsheets.model.frame import Array

TIE = 1e-12  # values this close, relative to the scale of their kind, are equal, and the first is reported
_FIRST_LOOK = (0.0, 0.5, 1.0)


@dataclass(frozen=True, eq=False)
class Extreme:
    """One extreme at each of some places."""

    value: Array
    combination: Array  # the row of the factors that governs
    on: Array  # (places, switches). A switch that has no effect is off
    at: Array | None = None  # the distance along a member


Range = tuple[Extreme, Extreme]  # the largest, and the least


class Envelope:
    """``factors`` is (combinations, cases). ``force``, ``moment``, ``movement`` and ``rotation`` are scales."""

    def __init__(self, parts: Parts, factors: Array) -> None:
        self.parts, self.factors, self.diagrams = parts, factors, parts.diagrams
        solution, most = parts.diagrams.solution, np.abs(factors).max(axis=0)
        scales = solution.force_scale, solution.moment_scale, solution.movement_scale, solution.rotation_scale
        sizes = (np.array(scales) * np.append(most, most[parts.case])).max(axis=1)
        self.force, self.moment, self.movement, self.rotation = sizes.tolist()

    def scale(self, quantity: Quantity) -> float:
        if quantity in ("N", "V"):
            return self.force
        return self.moment if quantity == "M" else self.movement

    def curve(self, quantity: Quantity) -> Array:
        return self.diagrams.curve(quantity)[:, : self.parts.count]

    def of(self, values: Array, scale: float) -> Range:
        """From values that are (parts, places)."""
        return self._extreme(values, scale, 1), self._extreme(values, scale, -1)

    def values_at(self, quantity: Quantity, segments: Array, t: Array) -> Array:
        """(parts, places), at distances from the starts of some segments, which are in order."""
        curve = self.curve(quantity)
        return polynomials.evaluate(curve if len(segments) == curve.shape[2] else curve[:, :, segments], t)

    def at_ends(self, quantity: Quantity, end: int) -> Range:
        """Just inside each member's start (0) or end (1)."""
        segments = self.diagrams.last if end else self.diagrams.first
        return self.of(self.values_at(quantity, segments, end * self.diagrams.length[segments]), self.scale(quantity))

    def along(self, quantity: Quantity) -> Range:
        """Anywhere along each member."""
        diagrams, found = self.diagrams, []
        search = _Search(self, quantity)
        for sign in (1, -1):
            segments, shares = search.peaks(sign)
            t = shares * diagrams.length[segments]
            extreme = self._extreme(self.values_at(quantity, segments, t), self.scale(quantity), sign)
            found.append(Extreme(extreme.value, extreme.combination, extreme.on, diagrams.start[segments] + t))
        return found[0], found[1]

    def weights(self, extreme: Extreme, place: int) -> Array:
        """The factor on each part, in the loading that governs at one place."""
        factors = self.factors[extreme.combination[place]]
        return np.concatenate([factors, factors[self.parts.case] * extreme.on[place]])

    def worst(self, values: Array, sign: int) -> Array:
        """(combinations, places): sign × the value under the worst pattern."""
        factors, switched = sign * self.factors, values[self.parts.cases :]
        found = factors @ values[: self.parts.cases]
        if len(switched):
            each = factors[:, self.parts.case]
            found += np.maximum(each, 0) @ np.maximum(switched, 0) + np.minimum(each, 0) @ np.minimum(switched, 0)
        return found

    def _extreme(self, values: Array, scale: float, sign: int) -> Extreme:
        totals, tie = self.worst(values, sign), TIE * scale
        peak = totals.max(axis=0)
        combination = (totals >= peak - tie).argmax(axis=0)
        on = sign * self.factors[:, self.parts.case][combination] * values[self.parts.cases :].T > tie
        return Extreme(np.where(np.abs(peak) > tie, sign * peak, 0.0), combination, on)


class _Search:
    """Finds where along each member an envelope peaks.

    A first look at a few sections gives each member a value to beat. Only a piece whose hull rises above that is
    searched for its turning points, so that large frames with many combinations stay cheap.
    """

    def __init__(self, envelope: Envelope, quantity: Quantity) -> None:
        self.envelope, self.member = envelope, envelope.diagrams.member
        self.tie = TIE * envelope.scale(quantity)
        curve = envelope.curve(quantity)
        self.curves = curve * envelope.diagrams.length ** np.arange(len(curve))[:, None, None]
        self.looks = [polynomials.evaluate(self.curves, share) for share in _FIRST_LOOK]
        self.curved = np.flatnonzero(self.curves[2:].any(axis=(0, 1)))  # an envelope of straight lines peaks at an end

    @cached_property
    def _pieces(self) -> tuple[Array, Pieces]:
        parts, curves = self.envelope.parts, self.curves[:, :, self.curved]
        noise = self.tie / max(np.abs(self.envelope.factors).max(), 1e-300)
        return curves[:, : parts.cases], pieces(curves[:, parts.cases :], parts.case, noise)

    def peaks(self, sign: int) -> tuple[Array, Array]:
        """For each member, the segment and the share of its length. The first of equal peaks is taken."""
        count, first = len(self.member), self.envelope.diagrams.first
        looks = np.array([self.envelope.worst(values, sign).max(axis=0) for values in self.looks])
        found = [(np.tile(np.arange(count), len(looks)), np.repeat(_FIRST_LOOK, count), looks.ravel())]
        if len(self.curved):
            found.append(self._inside(sign, np.maximum.reduceat(looks.max(axis=0), first)))
        segments, shares, values = map(np.concatenate, zip(*found, strict=True))
        members, best = self.member[segments], np.full(len(first), -np.inf)
        np.maximum.at(best, members, values)
        tied = np.flatnonzero(values >= best[members] - self.tie)
        # A turning point that rounding has moved off an end or a middle must not displace it.
        near = np.round(shares[tied], 4)
        tied = tied[np.lexsort((tied, near, segments[tied]))]
        chosen = tied[np.searchsorted(members[tied], np.arange(len(first)))]
        return segments[chosen], shares[chosen]

    def _inside(self, sign: int, to_beat: Array) -> tuple[Array, Array, Array]:
        """The segment, the share and the value of each turning point that may matter."""
        always, cut = self._pieces
        floor, kept, hopeful = to_beat[self.member[self.curved[cut.segment]]] - self.tie, [], []
        for factors in sign * self.envelope.factors:
            curves = (factors @ always)[:, cut.segment]
            if len(cut.cases):
                for factor, positive, negative in zip(factors[cut.cases], cut.positive, cut.negative, strict=True):
                    curves += factor * (positive if factor > 0 else negative)
                curves = rescaled(curves, cut.start, cut.width)
            kept.append(np.flatnonzero(hull(curves)[1:-1].max(axis=0) > floor))
            hopeful.append(curves[:, kept[-1]])
        piece, curves = np.concatenate(kept), np.concatenate(hopeful, axis=1)
        places = polynomials.turning_points(curves, np.ones(len(piece)))
        segments = np.broadcast_to(self.curved[cut.segment[piece]], places.shape)
        shares = cut.start[piece] + places * cut.width[piece]
        return segments.ravel(), shares.ravel(), polynomials.evaluate(curves[:, None], places).ravel()
