"""The bending moment along a loaded member, live: one cubic between each two places where a load starts or stops."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from calcsheets.frames.live.member_loads import LineLoad, MemberLoads
from calcsheets.frames.live.parts import Member
from calcsheets.frames.results.segments_on_paper import Stretch, span_moment
from calcsheets.frames.results.values import EndForces, MomentPeaks
from calcsheets.model.units import FORCE, LENGTH, LINE_LOAD, MOMENT
from calcsheets.working.expr import (
    ZERO,
    Expr,
    Number,
    all_of,
    copy,
    equal,
    largest,
    maximum,
    minimum,
    own_cell,
    smallest,
    sqrt,
    total,
    when,
)
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_STATIONS = 60  # on one member. Each segment's formulas name every load, so beyond this they are unreadable
Factored = Sequence[tuple[Expr, MemberLoads]]  # the loads on one member in each case, with the case's factor


@dataclass
class Segment:
    """Values at its start. Loads act towards local −y, and t is the distance from its start."""

    x: Expr
    length: Expr
    load: Expr
    slope: Expr
    shear: Expr
    moment: Expr

    @property
    def cells(self) -> list[Expr]:
        return [self.x, self.length, self.load, self.slope, self.shear, self.moment]

    def shear_at(self, t: Expr) -> Expr:
        return self.shear - self.load * t - self.slope * t**2 / 2

    def moment_at(self, t: Expr) -> Expr:
        return self.moment + self.shear * t - self.load * t**2 / 2 - self.slope * t**3 / 6


class Candidate(NamedTuple):
    """A place where the moment may peak."""

    x: Expr
    moment: Expr


def positions(member: Member, loads: Factored) -> list[Expr]:
    """Where loads start, stop or act, in no order."""
    found = []
    for _, on in loads:
        found += [point.at for point in on.points]
    for _, on in loads:
        for line in on.lines:
            found += [end for end in (line.start, line.stop) if not (end.is_zero or end is member.L)]
    return found


def intensity(member: Member, loads: Factored, part: Literal["across", "along"], x: Expr) -> tuple[Expr, Expr]:
    """The sum of the line loads just beyond x, and its slope."""
    values, slopes = [], []
    for factor, on in loads:
        for line in on.lines:
            first, last = getattr(line, part)
            slope = ZERO if first is last else (last - first) / (line.stop - line.start)
            covers = _covers(member, line, x)
            values.append(factor * when(covers, first + slope * (x - line.start), ZERO))
            slopes.append(factor * when(covers, slope, ZERO))
    return total(values), total(slopes)


def _covers(member: Member, line: LineLoad, x: Expr) -> Expr:
    tests = []
    if not line.start.is_zero:
        tests.append(line.start <= x)
    if line.stop is not member.L:
        tests.append(x < line.stop)
    return all_of(tests)


def jump(
    stations: Sequence[Expr], index: int, loads: Factored, part: Literal["across", "along", "couple"], sign: Number = 1
) -> Expr:
    """The sum of the point loads at the start of a segment.

    Loads at one place give segments of no length, which take no jump. Nor does the member's start, whose values are
    read just inside it already.
    """
    if index == 0:
        return ZERO
    x, stop = stations[index], stations[index + 1]
    acting = []
    for factor, on in loads:
        for point in on.points:
            value = sign * factor * getattr(point, part)
            acting.append(value if point.at is x else when(equal(point.at, x), value, ZERO))
    return when(all_of([x > 0, stop > x]), total(acting), ZERO)


class SegmentTables:
    def __init__(self, sense: int, scale: float = 0.0) -> None:
        """Moments far below ``scale`` are rounding."""
        self.sense, self.noise = sense, float(f"{1e-10 * scale:.0e}")
        self._greatest_peak = 0.0
        self.stations = Table(
            "Load positions",
            [Column("Case"), Column("Member"), Column("As listed", LENGTH, rule=True), Column("In order", LENGTH, "x")],
            "Where loads start, stop or act on each member.",
            keys=2,
            in_report=False,
        )
        self.table = Table(
            "Moments along the members",
            [
                Column("Case"),
                Column("Member"),
                Column("From", LENGTH, "x", rule=True),
                Column("Length", LENGTH, "h"),
                Column("Load", LINE_LOAD, "q"),
                Column("Its slope", LINE_LOAD / LENGTH, "g"),
                Column("Shear", FORCE, sub("V", 0), rule=True),
                Column("Moment", MOMENT, sub("M", 0)),
                Column("Moment at its end", MOMENT, sub("M", "h")),
                Column("Peak or end at", LENGTH, sub("t", 1), rule=True),
                Column("Moment there", MOMENT, sub("M", 1)),
                Column("Or at", LENGTH, sub("t", 2)),
                Column("Moment there", MOMENT, sub("M", 2)),
            ],
            "Between loads, the moment is a curve in the distance t from the segment's start. It peaks at an end of a "
            "segment, or where the shear is zero. A point of no shear that lies outside is moved to the nearer end.",
            "M = M_0 + V_0 t − (q t^2)/2",
            keys=2,
        )

    def ordered(self, name: str, member: Member, loads: Factored) -> list[Expr]:
        """The ends of the segments, from 0 to L."""
        inner = positions(member, loads)
        if len(inner) > 1:
            listed = [copy(position) for position in inner]
            inner = [smallest(rank, listed) for rank in range(1, len(listed) + 1)]
            self.stations.group()
            for pair in zip(listed, inner, strict=True):
                self.stations.add(name, member.name, *pair)
        return [ZERO, *inner, member.L]

    def segments(
        self, member: Member, loads: Factored, stations: list[Expr], shear: Expr, moment: Expr
    ) -> list[Segment]:
        """From the shear and moment just inside the member's start."""
        found = []
        for index, (x, stop) in enumerate(pairwise(stations)):
            load, slope = intensity(member, loads, "across", x)
            segment = Segment(
                x=x,
                length=own_cell(stop - x),
                load=own_cell(load),
                slope=own_cell(slope),
                shear=own_cell(shear - jump(stations, index, loads, "across")),
                moment=own_cell(moment + jump(stations, index, loads, "couple", self.sense)),
            )
            shear, moment = segment.shear_at(segment.length), segment.moment_at(segment.length)
            found.append(segment)
        return found

    def peaks(self, name: str, member: Member, loads: Factored, ends: EndForces) -> MomentPeaks:
        """The greatest and the least moment, with their places. The first place wins a tie."""
        if any(on.points or on.lines for _, on in loads):
            candidates = self._candidates(name, member, loads, ends)
        else:
            candidates = [Candidate(ZERO, ends.M_start), Candidate(member.L, ends.M_end)]
        return self.governing(candidates, member.L)

    def governing(self, candidates: list[Candidate], length: Expr) -> MomentPeaks:
        moments = [candidate.moment for candidate in candidates]
        high, low = copy(maximum(moments)), copy(minimum(moments))
        tie = 1e-10 * largest([high, low]) + self.noise
        high_at = minimum(when(moment >= high - tie, x, length) for x, moment in candidates)
        low_at = minimum(when(moment <= low + tie, x, length) for x, moment in candidates)
        return MomentPeaks(high, high_at, low, low_at)

    def _candidates(self, name: str, member: Member, loads: Factored, ends: EndForces) -> list[Candidate]:
        """Both ends of each segment, and its points of no shear. Each segment gets a row of the table."""
        stations = self.ordered(name, member, loads)
        segments = self.segments(member, loads, stations, ends.V_start, ends.M_start)
        candidates, worked, first_row = [], None, len(self.table.rows)
        inner = [segment for segment in segments if 0 < segment.x.value < member.L.value]
        greatest = max((abs(segment.moment.value) for segment in inner), default=0.0)
        for segment, stop in zip(segments, stations[1:], strict=True):
            last = copy(segment.moment_at(segment.length))
            cells = [*segment.cells, last]
            if not segment.slope.is_zero:
                self.table.formula = "M = M_0 + V_0 t − (q t^2)/2 − (g t^3)/6"
            candidates.append(Candidate(segment.x, segment.moment))
            for t in zero_shear(segment):
                moment = segment.moment_at(t)
                cells += [t, moment]
                candidates.append(Candidate(segment.x + t, moment))
                if 0 < t.value < segment.length.value and abs(moment.value) >= greatest:
                    greatest, worked = abs(moment.value), [segment.load, t, moment]
            candidates.append(Candidate(stop, last))
            self.table.add(name, member.name, *cells)
        if greatest > (1 + 1e-9) * self._greatest_peak:  # the report works through the greatest within any member
            self._greatest_peak = greatest
            self.table.worked, self.table.governing = worked, set(range(first_row, len(self.table.rows)))
            self.table.digest = lambda: span_moment(
                member.name, name, list(map(_in_numbers, segments)), ends.V_start, greatest
            )
        return candidates


def _in_numbers(segment: Segment) -> Stretch:
    within = [t for t in zero_shear(segment) if 0 < t.value < segment.length.value]
    peak = max(within, key=lambda t: abs(segment.moment_at(t).value)).value if within else None
    x, length, _, slope, shear, moment = (float(cell.value) for cell in segment.cells)
    return Stretch(x, length, segment.load, slope, shear, moment, peak)


def zero_shear(segment: Segment) -> list[Expr]:
    """The roots of V − q t − g t²/2, kept within the segment, in a form that is safe when g or q is small."""
    shear, load, slope, length = segment.shear, segment.load, segment.slope, segment.length

    def root(numerator: Expr, denominator: Expr) -> Expr:
        return when(equal(denominator, 0), ZERO, maximum([0, minimum([length, numerator / denominator])]))

    if slope.is_zero:
        return [] if load.is_zero else [root(shear, load)]
    twice = load + when(load < 0, -1, 1) * sqrt(maximum([0, load**2 + 2 * slope * shear]))
    return [root(2 * shear, twice), root(-twice, slope)]
