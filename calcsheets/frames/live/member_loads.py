"""The loads on one member as expressions, resolved across and along it.

A load across a member is positive towards local −y, so that gravity on a beam drawn left to right is positive.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from calcsheets.working.expr import Expr

Pair = tuple[Expr, Expr]  # at the member's start and end


@dataclass
class PointLoad:
    at: Expr
    to_end: Expr  # the rest of the member's length
    across: Expr
    along: Expr
    couple: Expr  # in the project's sense

    def times(self, factor: Expr) -> "PointLoad":
        return PointLoad(self.at, self.to_end, factor * self.across, factor * self.along, factor * self.couple)


@dataclass
class LineLoad:
    start: Expr  # ZERO if the load begins at the member's start
    stop: Expr  # the member's own L if it runs to the end
    across: Pair  # at the load's two ends; one and the same expression if it is uniform
    along: Pair
    is_self_weight: bool = False

    def times(self, factor: Expr) -> "LineLoad":
        return replace(self, across=_times(factor, self.across), along=_times(factor, self.along))

    @cached_property
    def moments(self) -> tuple[Expr, Expr, Expr]:
        """∫ q x dx, ∫ q x² dx and ∫ q x³ dx of the part across the member, with x from the member's start."""
        a, b = self.start, self.stop
        q1, q2 = self.across
        first = q1 * (2 * a + b) + q2 * (a + 2 * b)
        second = q1 * (3 * a**2 + 2 * a * b + b**2) + q2 * (a**2 + 2 * a * b + 3 * b**2)
        third_of_q1 = q1 * (4 * a**3 + 3 * a**2 * b + 2 * a * b**2 + b**3)
        third_of_q2 = q2 * (a**3 + 2 * a**2 * b + 3 * a * b**2 + 4 * b**3)
        return (b - a) * first / 6, (b - a) * second / 12, (b - a) * (third_of_q1 + third_of_q2) / 20


@dataclass
class Trapezoid:
    start: Expr
    stop: Expr
    sizes: Pair

    def shares(self, length: Expr) -> Pair:
        """What reaches each end of a member, by the lever rule."""
        a, b, (first, last) = self.start, self.stop, self.sizes
        far = (b - a) * (first * (2 * a + b) + last * (a + 2 * b)) / (6 * length)
        return (first + last) * (b - a) / 2 - far, far


@dataclass
class MemberLoads:
    """Everything on one member in one case. Each list of pairs has an item per load."""

    points: list[PointLoad] = field(default_factory=list)
    lines: list[LineLoad] = field(default_factory=list)
    fixed_end: list[Pair] = field(default_factory=list)
    across: list[Pair] = field(default_factory=list)  # what reaches each end of a simple beam
    along: list[Pair] = field(default_factory=list)  # and along it, by the lever rule
    stretches: list[Expr] = field(default_factory=list)  # free thermal lengthening
    lengthenings: list[Expr] = field(default_factory=list)  # of a haunched member, under those shares along it
    curvatures: list[Expr] = field(default_factory=list)  # free thermal curvature, sagging positive


def factored_loads(terms: Iterable[tuple[Expr, MemberLoads]]) -> MemberLoads:
    """The loads of several cases, each times its factor, as those of one."""
    found = MemberLoads()
    for factor, loads in terms:
        found.points += [point.times(factor) for point in loads.points]
        found.lines += [line.times(factor) for line in loads.lines]
        found.fixed_end += [_times(factor, pair) for pair in loads.fixed_end]
        found.across += [_times(factor, pair) for pair in loads.across]
        found.along += [_times(factor, pair) for pair in loads.along]
        found.stretches += [factor * value for value in loads.stretches]
        found.lengthenings += [factor * value for value in loads.lengthenings]
        found.curvatures += [factor * value for value in loads.curvatures]
    return found


def _times(factor: Expr, pair: Pair) -> Pair:
    """A uniform load keeps one expression for both its ends."""
    first = factor * pair[0]
    return first, first if pair[1] is pair[0] else factor * pair[1]
