"""The deflected curve of a prismatic member, live.

The moment and shear at the start and the even load give a polynomial, in nested form so that its formulas are short.
Any other load adds its own brackets. Displacements are along local y, and moments are sagging.
"""

from dataclasses import replace

from calcsheets.frames.design.live.acting import MemberForces, is_even
from calcsheets.frames.live.member_loads import Pair
from calcsheets.frames.results.segments import Segment
from calcsheets.working.expr import ZERO, Expr, maximum, minimum, own_cell, when

SHARES = (0.03, 0.15, 0.3, 0.5, 0.7, 0.85, 0.97)  # of the length. Those near the ends find a hump beside a support
LONGEST_STEP = 0.1  # of the length


class Deflected:
    """The curve through the displacements of the two ends."""

    def __init__(self, forces: MemberForces, ends: Pair) -> None:
        member, span = forces.member, forces.span
        self.length, self.EI, self.curvature = member.L, member.bending.EI, span.curvature
        self.is_cubic = not forces.is_loaded
        start, end = forces.sagging
        self.moment = own_cell(start)
        self.shear = own_cell((end - self.moment) / member.L + span.across_at_start)

        lines, self.even = list(span.loads.lines), ZERO
        if lines and is_even(member, lines[0]):
            self.even = own_cell(lines.pop(0).across[0])
        has_others = bool(lines or span.loads.points)
        self._others = (
            replace(span, loads=replace(span.loads, lines=lines), across_at_start=ZERO) if has_others else None
        )

        self.ends = own_cell(ends[0]), own_cell(ends[1])
        closing = self._bent(member.L) - (self.ends[1] - self.ends[0])
        self.rotation = own_cell(closing / member.L)  # at the start, downwards to the right
        self._longest_step = LONGEST_STEP * member.L

    def at(self, x: Expr) -> Expr:
        return self.ends[0] + (self._bent(x) - self.rotation * x)

    def step(self, x: Expr, sign: int) -> Expr:
        """One step of Newton's method, always towards greater (sign 1) or lesser (−1) values."""
        moment = self.moment + x * (self.shear - x * self.even / 2)
        area = x * (self.moment + x * (self.shear / 2 - x * self.even / 6))
        if self._others is not None:
            moment += self._others.transverse(x, 1)
            area += self._others.transverse(x, 2)
        slope = area / self.EI + self.curvature * x - self.rotation
        curvature = abs(moment / self.EI + self.curvature) + 1e-30
        longest = self._longest_step
        moved = x + maximum([-longest, minimum([longest, sign * slope / curvature])])
        return maximum([ZERO, minimum([self.length, moved])])

    def fall(self, noise: float) -> Segment:
        """Of a cubic: its downward slope, which has the form of a segment's shear.

        A term that moves the member by less than ``noise`` is dropped, or rounding would decide where the roots lie.
        """

        def term(value: Expr, power: int) -> Expr:
            return own_cell(when(abs(value) * self.length**power > noise, value, ZERO))

        curvature = term(self.moment / self.EI + self.curvature, 2)
        return Segment(ZERO, self.length, curvature, term(self.shear / self.EI, 3), term(self.rotation, 1), ZERO)

    def _bent(self, x: Expr) -> Expr:
        """The rise above the tangent at the start."""
        square = x**2
        twice = square * (self.moment / 2 + x * (self.shear / 6 - x * self.even / 24))
        if self._others is not None:
            twice += self._others.transverse(x, 3)
        if self.curvature.is_zero:
            return twice / self.EI
        return twice / self.EI + self.curvature * square / 2
