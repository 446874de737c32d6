"""What acts on the frame in one case, combination or pattern, and the forces that it gives anywhere in a member."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

from calcsheets.frames.design.peaks import Pattern, Peak
from calcsheets.frames.live.frame import Case
from calcsheets.frames.live.member_loads import LineLoad, MemberLoads, Pair
from calcsheets.frames.live.parts import Member
from calcsheets.frames.live.simple_span import SimpleSpan
from calcsheets.frames.results.segments import Factored
from calcsheets.frames.results.values import CaseResult
from calcsheets.working.expr import ZERO, Expr, Number, as_expr, maximum, minimum, total, when

Reader: TypeAlias = Callable[[CaseResult], Expr]  # of a result that adds from case to case
BESIDE = 1e-9  # of a member's length: how far to either side of a jump a force is read


@dataclass(frozen=True, eq=False)
class Switch:
    """The load of one pattern case on one member, solved by itself."""

    number: int
    case: int
    member: int
    acting: "Acting"


@dataclass(frozen=True, eq=False)
class Acting:
    """``result`` has every member loaded. ``on`` has a 1 or a 0 for each switch, if this is a pattern."""

    row: int
    result: CaseResult
    cases: list[tuple[Expr, Case]]  # every case, with its factor
    words: Expr | str
    on: dict[Switch, Expr] = field(default_factory=dict)

    def factor(self, switch: Switch) -> Expr:
        return self.cases[switch.case][0]

    @cached_property
    def _left_off(self) -> list[tuple[Expr, CaseResult]]:
        """Each switch's result, with the factor on it that this pattern lacks."""
        return [(self.factor(switch) * (1 - on), switch.acting.result) for switch, on in self.on.items()]

    def read(self, reader: Reader) -> Expr:
        if not self.on:
            return reader(self.result)
        return reader(self.result) - total([factor * reader(result) for factor, result in self._left_off])

    def on_member(self, member: int) -> list[tuple[Expr, Case]]:
        """The cases that act on one member, with their factors there."""
        own = {switch.case: on for switch, on in self.on.items() if switch.member == member}
        found = [(factor * own.get(number, 1), case) for number, (factor, case) in enumerate(self.cases)]
        return [(factor, case) for factor, case in found if not factor.is_zero]

    def peak(self, value: Expr, at: "Number | None" = None, forces: "MemberForces | None" = None) -> Peak:
        on = tuple(switch.number for switch, flag in self.on.items() if flag.value)
        pattern = Pattern(self.row, on) if self.on else None
        if forces is None or at is None:
            return Peak(value, self.words, at, name=self.result.name, pattern=pattern)
        place = as_expr(at)
        return Peak(
            value,
            self.words,
            at,
            together=lambda name: forces.beside(name, place),
            name=self.result.name,
            pattern=pattern,
        )


class MemberForces:
    """M, V and N along one member."""

    def __init__(self, acting: Acting, member: Member) -> None:
        self.acting, self.member = acting, member
        self.cases = acting.on_member(member.index)
        self.loads: Factored = [(factor, case.loads[member.index]) for factor, case in self.cases]
        # Many extremes ask for the same values, and each is built and written out once.
        self._at_ends: dict[tuple[str, int], Expr] = {}
        self._beside: dict[tuple[str, Expr], Expr] = {}

    def at_end(self, quantity: str, side: int) -> Expr:
        def read(result: CaseResult) -> Expr:
            return result.members[self.member.index].ends.at_end(quantity, side)

        if (quantity, side) not in self._at_ends:
            self._at_ends[quantity, side] = self.acting.read(read)
        return self._at_ends[quantity, side]

    @cached_property
    def sagging(self) -> Pair:
        """The end moments, sagging positive. They lie outside any couple that stands on an end."""
        sense = self.member.bending.sense
        return sense * self.at_end("moment", 0), -sense * self.at_end("moment", 1)

    @cached_property
    def span(self) -> SimpleSpan:
        member, index = self.member, self.member.index
        across = total(factor * case.across[index][0] for factor, case in self.cases)
        along = total(factor * case.along[index][0] for factor, case in self.cases)
        curvature = total(factor * case.curvature[index] for factor, case in self.cases)
        return SimpleSpan(member.L, summed_loads(member, self.loads), across, along, curvature, member.bending.sense)

    @property
    def is_loaded(self) -> bool:
        return any(on.points or on.lines for _, on in self.loads)

    @property
    def is_straight(self) -> bool:
        """Whether N and V are straight from end to end, whatever the magnitudes of the loads."""
        lines = [line for _, on in self.loads for line in on.lines]
        return not any(on.points for _, on in self.loads) and all(is_even(self.member, line) for line in lines)

    def at(self, quantity: str, x: Expr) -> Expr:
        """A point load exactly at x is not yet passed."""
        if x.is_zero or x is self.member.L:
            return self.at_end(quantity, 0 if x.is_zero else 1)
        (start, end), length = self.sagging, self.member.L
        if quantity == "M":
            return start + (end - start) * x / length + self.span.transverse(x, 1)
        if quantity == "V":
            return (end - start) / length + self.span.transverse(x, 0)
        return self.at_end("N", 0) + self.span.lengthwise(x, 0) - self.span.lengthwise(ZERO, 0)

    def beside(self, quantity: str, x: Expr) -> Expr:
        """Where the quantity jumps, the side of greater magnitude."""
        if (quantity, x) not in self._beside:
            self._beside[quantity, x] = self._greater_side(quantity, x)
        return self._beside[quantity, x]

    def _greater_side(self, quantity: str, x: Expr) -> Expr:
        length = self.member.L
        if x.is_zero or x is length or not self.span.loads.points:
            return self.at(quantity, x)
        step = BESIDE * length
        before = self.at(quantity, maximum([x - step, step]))
        after = self.at(quantity, minimum([x + step, length - step]))
        return when(abs(after) > abs(before) * 1.000001, after, before)


def is_even(member: Member, line: LineLoad) -> bool:
    """Whether a load is uniform over the whole member."""
    is_uniform = line.across[0] is line.across[1] and line.along[0] is line.along[1]
    return is_uniform and line.start.is_zero and line.stop is member.L


def summed_loads(member: Member, loads: Factored) -> MemberLoads:
    """The factored loads as those of one case. The even ones become a single load, which comes first."""
    found, across, along = MemberLoads(), [], []
    for factor, on in loads:
        found.points += [point.times(factor) for point in on.points]
        for line in on.lines:
            if is_even(member, line):
                across.append(factor * line.across[0])
                along.append(factor * line.along[0])
            else:
                found.lines.append(line.times(factor))
    if across:
        q, p = total(across), total(along)
        found.lines.insert(0, LineLoad(ZERO, member.L, (q, q), (p, p)))
    return found


def reader_of(effect: str, place: int, supports: dict[int, int]) -> Reader:
    """For an effect at a node. ``supports`` has the number of each node's support."""

    def read(result: CaseResult) -> Any:
        if effect in ("ux", "uy", "rz"):
            return getattr(result.displacements[place], effect)
        return getattr(result.reactions[supports[place]], effect)

    return read
