"""Loads within members as expressions: resolved, shared to the ends as on a simple beam, and as fixed-end moments.

A load across a member is positive towards local −y, so that gravity on a beam drawn left to right is positive.
"""

from calcsheets.frames.live.along import Stretch
from calcsheets.frames.live.columns import END_SHARES, FIXED_END
from calcsheets.frames.live.member_loads import LineLoad, MemberLoads, Pair, PointLoad, Trapezoid
from calcsheets.frames.live.parts import Member, Vector
from calcsheets.frames.live.simple_span import SimpleSpan
from calcsheets.handcalc.given import Given
from calcsheets.model.loading import END_TOLERANCE
from calcsheets.model.sheets.frame import DIRECTIONS
from calcsheets.model.units import FORCE, LENGTH, LINE_LOAD, MOMENT, TEMPERATURE
from calcsheets.working.expr import ZERO, Expr, copy, minimum, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value, blank_if_zero

_WHO = (Column("Case"), Column("Member"), Column("Load"))
_EFFECTS = (*FIXED_END, *END_SHARES)
_INTENSITIES = (
    Column("Load, start", LINE_LOAD, sub("q", 1), rule=True),
    Column("Load, end", LINE_LOAD, sub("q", 2)),
    Column("Axial load, start", LINE_LOAD, sub("p", 1)),
    Column("Axial load, end", LINE_LOAD, sub("p", 2)),
)
_SHARED = " A load across a member is positive towards local −y."
_RESOLVED = "Each load is resolved across and along its member." + _SHARED


def _points() -> Table:
    columns = [
        *_WHO,
        Column("Position", LENGTH, "a", rule=True),
        Column("To the end", LENGTH, "b"),
        Column("Across", FORCE, "P"),
        Column("Along", FORCE, "H"),
        Column("Couple", MOMENT, "M"),
        *_EFFECTS,
    ]
    return Table("Point loads and couples", columns, _RESOLVED, keys=3)


def _whole_lines() -> Table:
    return Table("Line loads on whole members", [*_WHO, *_INTENSITIES, *_EFFECTS], _RESOLVED, keys=3)


def _partial_lines() -> Table:
    columns = [
        *_WHO,
        Column("From", LENGTH, "a", rule=True),
        Column("To", LENGTH, "b"),
        *_INTENSITIES,
        Column("∫q x dx", FORCE * LENGTH, sub("J", 1), rule=True),
        Column("∫q x² dx", FORCE * LENGTH**2, sub("J", 2)),
        Column("∫q x³ dx", FORCE * LENGTH**3, sub("J", 3)),
        *_EFFECTS,
    ]
    note = "The fixed-end moments follow from the load's moments about the member's start." + _SHARED
    return Table("Line loads on parts of members", columns, note, keys=3)


def _heat() -> Table:
    columns = [
        *_WHO,
        Column("Uniform", TEMPERATURE, "T", rule=True),
        Column("Difference", TEMPERATURE, "ΔT"),
        Column("Free lengthening", LENGTH, "e"),
        Column("Free curvature, sagging", LENGTH**-1, "κ"),
        *FIXED_END,
    ]
    note = "What each member would do if it were free, and the end moments that keep it straight."
    return Table("Temperatures", columns, note, keys=3)


class LoadTables:
    """Works each load through, one row at a time."""

    def __init__(self, given: Given, sense: int) -> None:
        self.given, self.sense = given, sense
        self.within: list[Expr] = []  # that each load still lies on its member
        self.points, self.lines, self.partial, self.heat = _points(), _whole_lines(), _partial_lines(), _heat()

    @property
    def tables(self) -> list[Table]:
        return [table for table in (self.points, self.lines, self.partial, self.heat) if table.rows]

    def point(self, case: str, member: Member, row: int, onto: MemberLoads) -> None:
        length, sense, direction = member.L, self.sense, self.given.inputs["Point loads"]["direction"][row]
        a = self._distance("Point loads", row, "at", member)
        assert a is not None
        if member.part is not None:
            a = member.part.place(a, self.within)
        b = length - a
        p, h = _resolved(self.given.number("Point loads", row, "P").called("F"), direction, member)
        couple = own_cell(self.given.number("Point loads", row, "M"))
        load = PointLoad(a, b, p, h, couple)
        effects = self._effects(
            member,
            onto,
            f"{case}: point load",
            MemberLoads(points=[load]),
            (p * b / length - sense * couple / length, p * a / length + sense * couple / length),
            (h * b / length, h * a / length),
        )
        self.points.add(case, member.name, direction, a, b, *map(blank_if_zero, (p, h, couple)), *effects)

    def line(self, case: str, member: Member, row: int, onto: MemberLoads) -> None:
        direction = self.given.inputs["Line loads"]["direction"][row]
        w = self.given.number("Line loads", row, "w").called("w")
        w_end = self.given.optional("Line loads", row, "w end")
        w_end = None if w_end is None else w_end.called(sub("w", "end"))
        start, stop = (self._distance("Line loads", row, name, member) for name in ("from", "to"))
        if member.part is not None:
            whole = Stretch(start, stop)
            start, stop = own = member.part.stretch(start, stop, self.within)
            if w_end is not None:
                near, far = member.part.shares(whole, own)
                w, w_end = w + (w_end - w) * near, w + (w_end - w) * far
        first = _resolved(w, direction, member)
        last = first if w_end is None else _resolved(w_end, direction, member)
        load = LineLoad(
            ZERO if start is None else start,
            member.L if stop is None else stop,
            (first[0], last[0]),
            (first[1], last[1]),
        )
        if start is None and stop is None:
            self._whole(case, member, direction, load, onto)
        else:
            self.within.append(load.start < load.stop)
            self._parts(case, member, direction, [load], onto)

    def self_weight(self, case: str, member: Member, factor: Expr, onto: MemberLoads) -> None:
        if member.section.weight is None:
            return
        q, p = _resolved(factor * member.section.weight, "down", member)
        self._whole(case, member, "self weight", LineLoad(ZERO, member.L, (q, q), (p, p), is_self_weight=True), onto)
        for trapezoids in member.bending.extra_weights:
            loads = []
            for part in trapezoids:
                first, last = part.sizes
                loads.append(LineLoad(part.start, part.stop, (q * first, q * last), (p * first, p * last)))
            self._parts(case, member, "haunch's weight", loads, onto)

    def temperature(self, case: str, member: Member, row: int, onto: MemberLoads, square: bool) -> None:
        """In a square frame, which has no place for a lengthening, the uniform part is not followed."""
        alpha = self.given.optional("Sections", member.section_row, "alpha")
        if alpha is None:
            return
        alpha = alpha.called("α")
        uniform = ZERO if square else own_cell(self.given.number("Temperatures", row, "uniform"))
        difference = curvature = ZERO
        if member.section.depth is not None:
            difference = own_cell(self.given.number("Temperatures", row, "difference"))
            curvature = -alpha * difference / member.section.depth
        stretch = alpha * uniform * member.L
        start, end = member.bending.under_curvature(curvature, f"{case}: temperature")
        moments = (own_cell(start), own_cell(end))
        onto.stretches.append(stretch)
        onto.curvatures.append(curvature)
        onto.fixed_end.append(moments)
        self.heat.add(
            case, member.name, "temperature", *map(blank_if_zero, (uniform, difference, stretch, curvature, *moments))
        )

    def _whole(self, case: str, member: Member, what: str, load: LineLoad, onto: MemberLoads) -> None:
        length, (q1, q2) = member.L, load.across

        def shares(w1: Expr, w2: Expr) -> Pair:
            if w1 is w2:
                return w1 * length / 2, w1 * length / 2
            return (2 * w1 + w2) * length / 6, (w1 + 2 * w2) * length / 6

        own = MemberLoads(lines=[load])
        effects = self._effects(member, onto, f"{case}: {what}", own, shares(q1, q2), shares(*load.along))
        self.lines.add(case, member.name, what, *map(blank_if_zero, (*load.across, *load.along)), *effects)

    def _parts(self, case: str, member: Member, what: str, loads: list[LineLoad], onto: MemberLoads) -> None:
        """A row for each load. The last has the effects of them all."""
        across, along = zip(*(_shares_of_part(load, member.L) for load in loads), strict=True)
        sums = [(total(pair[0] for pair in pairs), total(pair[1] for pair in pairs)) for pairs in (across, along)]
        effects = self._effects(member, onto, f"{case}: {what}", MemberLoads(lines=loads), *sums)
        for load in loads:
            sizes = map(blank_if_zero, (*load.across, *load.along, *load.moments))
            self.partial.add(
                case, member.name, what, load.start, load.stop, *sizes, *(effects if load is loads[-1] else ())
            )

    def _effects(
        self, member: Member, onto: MemberLoads, what: str, own: MemberLoads, across: Pair, along: Pair
    ) -> list[Value]:
        """Adds some loads of one kind to those of the member, with their shares at its ends."""
        moments = (ZERO, ZERO)
        if not member.bar:
            span = SimpleSpan(member.L, own, across[0], along[0], ZERO, self.sense)
            moments, lengthening = member.bending.held(span, what)
            onto.lengthenings.append(lengthening)
        onto.points += own.points
        onto.lines += own.lines
        onto.fixed_end.append(moments)
        onto.across.append(across)
        onto.along.append(along)
        return [blank_if_zero(value) for value in (*moments, *across, *along)]

    def _distance(self, sheet: str, row: int, column: str, member: Member) -> Expr | None:
        typed = self.given.optional(sheet, row, column)
        if typed is None:
            return None
        typed = typed.called("typed")
        length = member.L if member.part is None else member.part.whole_length
        excess = max(END_TOLERANCE, (typed.value / length.value - 1) * 1.000001)
        self.within.append(typed <= length * (1 + excess))
        if 0 < length.value - typed.value < 1e-12 * length.value:  # the end itself, but for rounding
            self.within.append(abs(typed - length) < 1e-11 * length)
            return copy(length)
        return minimum([typed, length])


def _shares_of_part(load: LineLoad, length: Expr) -> tuple[Pair, Pair]:
    """What reaches each end of a simple beam: across it, and along it."""
    a, b, (q1, q2), first_moment = load.start, load.stop, load.across, load.moments[0]
    across = ((q1 + q2) * (b - a) / 2 - first_moment / length, first_moment / length)
    return across, Trapezoid(a, b, load.along).shares(length)


def _resolved(load: Expr, direction: str, member: Member) -> Vector:
    """A load's parts across and along a member, per true length."""
    local, x, y = DIRECTIONS[direction.removeprefix("projected ")]
    across, along = (ZERO - y, ZERO + x) if local else (x * member.s - y * member.c, x * member.c + y * member.s)
    if direction.startswith("projected"):
        load = load * abs(across)
    return own_cell(load * across), own_cell(load * along)
