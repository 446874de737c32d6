"""N, V, M and deflection along members, as exact polynomials between the points where loads start, stop or act.
A haunch is cut further, into the cells of ``compliance``.

N is tension, M puts the local −y face in tension, V = dM/dx, and deflection is along local y.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from calcsheets.engine.frame.flexure import Stretches
from calcsheets.engine.frame.members import scatter
from calcsheets.engine.frame.solution import Solution, combined
from calcsheets.engine.numerics import polynomials
from calcsheets.engine.numerics.products import added
from calcsheets.model.frame import Array, counting

Quantity = Literal["N", "V", "M", "deflection", "sag"]  # sag: deflection from the line between the member's ends
TIE = 1e-10  # extremes this close, relative to the largest of the case, are equal, and the first is reported
_SCALES = {"N": "force_scale", "V": "force_scale", "M": "moment_scale"}


@dataclass(frozen=True)
class Extremes:
    """Arrays are (cases, members)."""

    high: Array
    high_at: Array
    low: Array
    low_at: Array

    def largest(self) -> tuple[Array, Array]:
        """The extreme of greater size, with its sign, and its position."""
        excess = (self.high + self.low) / np.maximum(self.high - self.low, 1e-300)
        upper = np.where(np.abs(excess) <= TIE, self.high_at <= self.low_at, excess > 0)
        return np.where(upper, self.high, self.low), np.where(upper, self.high_at, self.low_at)


class Diagrams:
    """The cases of a solution, followed by the combinations that ``factors`` (combinations, cases) give.

    All cases share one set of segments: ``member``, ``start`` and ``length`` describe them, member by member in order.
    A curve is (powers, cases, segments), in the distance from the segment's start.
    """

    def __init__(self, solution: Solution, factors: Array | None = None) -> None:
        self.solution = solution
        frame, points, lines = solution.frame, solution.carried.points, solution.carried.lines
        self.factors = np.zeros((0, len(solution.loads))) if factors is None else factors
        count = len(frame.members)
        haunched, within_haunch = solution.flexure.cuts
        member = np.concatenate([np.arange(count), points["member"], lines["member"], lines["member"], haunched])
        at = np.concatenate([np.zeros(count), points["at"], lines["from"], lines["to"], within_haunch])
        inside = at < frame.lengths[member]
        cut = np.flatnonzero(inside & ((at > 0) | (np.arange(len(at)) < count)))
        cut = cut[np.lexsort((at[cut], member[cut]))]
        new = np.concatenate(
            [[True], (np.diff(member[cut]) > 0) | (np.diff(at[cut]) > 1e-12 * frame.lengths[member[cut[1:]]])]
        )
        self.member, self.start = member[cut][new], at[cut][new]
        self.first = np.searchsorted(self.member, np.arange(count))
        self.last = np.append(self.first[1:], len(self.member)) - 1
        stop = np.append(self.start[1:], 0.0)
        stop[self.last] = frame.lengths
        self.length = stop - self.start
        # The segment that starts at each load's position; one past the member's last if that is its end.
        segment = np.where(inside, self.first[member], self.last[member] + 1)
        segment[cut] = np.cumsum(new) - 1
        _, self._point_segment, self._line_first, self._line_stop, _ = np.split(
            segment, np.cumsum([count, len(points), len(lines), len(lines)])
        )
        self._is_cut = len(self.member) > count
        self._extremes: dict[Quantity, Extremes] = {}

    def curve(self, quantity: Quantity) -> Array:
        """Each is worked out when first needed, by the property of its name."""
        return getattr(self, f"_{quantity}")

    @property
    def stretches(self) -> Stretches:
        return Stretches(self.member, self.start, self.length)

    def ends(self, quantity: Quantity) -> Array:
        """(cases, members, 2): the values just inside each member's ends."""
        curve = polynomials.trimmed(self.curve(quantity))
        first, last = (self.first, self.last) if self._is_cut else (slice(None),) * 2
        return np.moveaxis(
            np.array([curve[0][:, first], polynomials.evaluate(curve[:, :, last], self.length[last])]), 0, -1
        )

    def extremes(self, quantity: Quantity) -> Extremes:
        if quantity not in self._extremes:
            curve = polynomials.trimmed(self.curve(quantity))
            places = polynomials.turning_points(curve, self.length) if len(curve) > 1 else np.zeros_like(curve)
            values = polynomials.evaluate(curve[:, None], places)
            high, low = (self._by_member(pick, pick.reduce(values)) for pick in (np.maximum, np.minimum))
            scale = combined(getattr(self.solution, _SCALES.get(quantity, "movement_scale")), np.abs(self.factors))
            tie = TIE * np.max([high.max(axis=1), -low.min(axis=1), scale], axis=0)[:, None]
            each = self.member if self._is_cut else slice(None)
            high_at, low_at = (
                self._by_member(np.minimum, np.where(reached, places, np.inf).min(axis=0) + self.start)
                for reached in (values >= (high - tie)[:, each], values <= (low + tie)[:, each])
            )
            self._extremes[quantity] = Extremes(high, high_at, low, low_at)
        return self._extremes[quantity]

    def _by_member(self, pick: np.ufunc, by_segment: Array) -> Array:
        return pick.reduceat(by_segment, self.first, axis=1) if self._is_cut else by_segment

    def at(self, quantity: Quantity, member: int, x: float, side: Literal["left", "right"] = "right") -> Array:
        """The value in each case at a distance along a member, on one side of any jump there."""
        first, last = self.first[member], self.last[member]
        segment = first + max(int(np.searchsorted(self.start[first : last + 1], x, side)) - 1, 0)
        return polynomials.evaluate(self.curve(quantity)[:, :, segment], x - self.start[segment])

    def at_each(self, quantity: Quantity, rows: Array, x: Array) -> Array:
        """For each member, the value in one row at one distance, on the right of any jump there."""
        starts_passed = np.bincount(self.member, self.start <= x[self.member]).astype(int)
        segments = self.first + np.maximum(starts_passed - 1, 0)
        return polynomials.evaluate(self.curve(quantity)[:, rows, segments], x - self.start[segments])

    def _intensity(self, name: str) -> Array:
        """The line load along local x or y, as a curve."""
        lines, shape = self.solution.carried.lines, (len(self.solution.loads), len(self.member))
        w, origin, counts = lines[name], lines["from"], self._line_stop - self._line_first
        if not w.any():
            return np.zeros((2, shape[0] + len(self.factors), shape[1]))
        line = np.repeat(np.arange(len(lines)), counts) if self._is_cut else slice(None)
        segment = self._line_first[line] + (counting(counts) if self._is_cut else 0)
        slope = ((w[:, 1] - w[:, 0]) / (lines["to"] - origin))[line]
        index = lines["case"][line] * shape[1] + segment
        value = w[:, 0][line] + slope * (self.start[segment] - origin[line])
        return np.array([combined(scatter(index, values, shape), self.factors) for values in (value, slope)])

    def _jumps(self, name: str) -> Array:
        """The point loads at the start of each segment."""
        points, shape = self.solution.carried.points, (len(self.solution.loads), len(self.member))
        inside = self._point_segment <= self.last[points["member"]]
        index = points["case"] * shape[1] + self._point_segment
        return combined(scatter(index[inside], points[name][inside], shape), self.factors)

    def _integrate(self, slope: Array, start: Array | float, jumps: Array | float = 0.0) -> Array:
        """The curve with this slope, these values at the members' starts, and these jumps."""
        curve = polynomials.integral(slope)
        curve[0] += jumps
        curve[0][:, self.first if self._is_cut else slice(None)] += start
        later = self.first[self.last > self.first] + 1
        while len(later):
            curve[0][:, later] += polynomials.evaluate(curve[:, :, later - 1], self.length[later - 1])
            later = later[later < self.last[self.member[later]]] + 1
        return curve

    @cached_property
    def _N(self) -> Array:
        start = combined(self.solution.axial + self.solution.beams.along[0], self.factors)
        return self._integrate(-self._intensity("wx"), start, -self._jumps("px"))

    @cached_property
    def _V(self) -> Array:
        solution, frame = self.solution, self.solution.frame
        both_ends = solution.end_moments[..., 0] + solution.end_moments[..., 1]
        start = -frame.sense * both_ends / frame.lengths - solution.beams.across[0]
        return self._integrate(self._intensity("wy"), combined(start, self.factors), self._jumps("py"))

    @cached_property
    def _M(self) -> Array:
        sense = self.solution.frame.sense
        start = combined(sense * self.solution.end_moments[..., 0], self.factors)
        return self._integrate(self._V, start, sense * self._jumps("M"))

    @cached_property
    def _sag(self) -> Array:
        flexure, thermal, where = self.solution.flexure, self.solution.loads.curvatures, self.stretches
        curvature = flexure.curvature(self._M, where)
        if thermal is not None:
            curvature = added(curvature, flexure.free_curvature(combined(thermal, self.factors), where))
        slope = self._integrate(curvature, 0.0)
        if self.solution.frame.shear_flexibility.any():
            slope = added(slope, -flexure.shear_strain(self._V, where))
        curve = self._integrate(slope, 0.0)
        tip = polynomials.evaluate(curve[:, :, self.last], self.length[self.last])
        return self._plus_line(curve, np.zeros_like(tip), -tip)

    @cached_property
    def _deflection(self) -> Array:
        frame = self.solution.frame
        c, s = frame.directions.T
        moved = combined(self.solution.displacements, self.factors)
        start, end = (moved[:, nodes, 1] * c - moved[:, nodes, 0] * s for nodes in frame.ends.T)
        return self._plus_line(self._sag.copy(), start, end)

    def _plus_line(self, curve: Array, start: Array, end: Array) -> Array:
        slope = ((end - start) / self.solution.frame.lengths)[:, self.member]
        curve[0] += start[:, self.member] + slope * self.start
        curve[1] += slope
        return curve
