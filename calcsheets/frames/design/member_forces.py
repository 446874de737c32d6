"""The table that the design of members starts from: each governing force, with the forces that go with it."""

from functools import cached_property, partial
from typing import Any

from calcsheets.frames.design.force_digest import FACE_NAMED, Entry, Role, digest
from calcsheets.frames.design.peaks import TIE, Peak, short
from calcsheets.frames.design.points import section, worst_at
from calcsheets.frames.design.quantities import either_way
from calcsheets.frames.design.scope import Reading, Scope
from calcsheets.frames.design.words import Words
from calcsheets.model.units import FORCE, LENGTH, MOMENT
from calcsheets.working.expr import ZERO, Expr, as_expr, when
from calcsheets.working.tables import Column, Table, Value, value_of

FORCES = ("M", "V", "N")
MOST_WITH_BOTH_SHEARS = 7  # members


def if_any(peak: Peak, noise: float, cell: Any, otherwise: Any = "") -> Value:
    """A cell that stands only while a peak is above zero."""
    if cell is None:
        return None
    if isinstance(peak.value, Expr):
        return when(peak.value > short(noise), cell, otherwise)
    return value_of(cell) if peak.value > noise else otherwise if otherwise != "" else None


def force_tables(scope: Scope, precision: float, words: Words) -> list[Table]:
    """One for members that bend, and a schedule for the bars."""
    frame, entries = scope.extremes.frame, scope.extremes.analysis.loading.entries
    loaded = {entry.target for entry in (*entries["Point loads"], *entries["Line loads"])}
    beams, bars = _BeamTable(scope, precision, words), _bar_table(scope)
    for member in range(len(frame.members)):
        if frame.bar[member] and member not in loaded:
            _add_bar(bars, scope, member, precision)
        else:
            beams.add_member(member)
    return [table for table in (beams.finished(), bars) if table.rows]


class _BeamTable:
    def __init__(self, scope: Scope, precision: float, words: Words) -> None:
        self.scope, self.precision, self.words = scope, precision, words
        self.entries: list[Entry] = []
        columns = [
            Column("Member"),
            Column("Greatest"),
            Column("at", LENGTH, "x", rule=True),
            Column("Moment", MOMENT, "M"),
            Column("Shear", FORCE, "V"),
            Column("Axial", FORCE, "N"),
            Column("Governed by", rule=True),
        ]
        title = f"Design forces, {scope.title}"
        self.table = Table(title, columns, keys=2, engine=True, scales=scope.extremes.scales, worked=())

    def finished(self) -> Table:
        shape, table = self.scope.extremes.shape, self.table
        has_axial = any(entry.axial > TIE * self.scope.scale("N") for entry in self.entries)
        table.note = "The forces in a row act together. V is a magnitude"
        table.note += ", and N is positive in tension." if has_axial else "."
        if not shape.level.all():
            table.note += FACE_NAMED
        table.digest = partial(digest, table, self.entries, self.words)
        return table

    def add_member(self, member: int) -> None:
        self.table.group()
        for sign in self._signs(member):
            self._add_extreme(member, self.words.bending(member, sign), "moment", [Reading("M", sign, member)])
        if self._has_both_shears:
            self._add_extreme(member, "Positive shear", "shear", [Reading("V", 1, member)])
            self._add_extreme(member, "Negative shear", "shear", [Reading("V", -1, member)])
        else:
            self._add_extreme(member, "Shear", "shear", either_way("V", [member]))
        self._add_extreme(member, "Tension", "tension", [Reading("N", 1, member)])
        self._add_extreme(member, "Compression", "compression", [Reading("N", -1, member)])
        if self.scope.extremes.frame.is_tapered[member] and self.scope.rows and not self.scope.others:
            self._add_haunches(member)

    @cached_property
    def _has_both_shears(self) -> bool:
        """A continuous beam is designed for the shear on each side of each support, where there is room to list it."""
        shape = self.scope.extremes.shape
        is_continuous = len(shape.beams) > 1 and bool(shape.level.all())
        return is_continuous and len(shape.frame.members) <= MOST_WITH_BOTH_SHEARS and not self.scope.others

    def _signs(self, member: int) -> tuple[int, int]:
        """Of its moments, sagging first."""
        shape = self.scope.extremes.shape
        first = int(shape.sagging[member]) if shape.level[member] else 1
        return first, -first

    def _add_extreme(self, member: int, title: str, role: Role, readings: list[Reading]) -> None:
        peak = self.scope.governing(readings, f"{title}, {self.scope.extremes.frame.members[member]}")
        if peak is not None:
            self._add(member, title, role, peak, readings[0], self.scope.is_zero(readings))

    def _add_haunches(self, member: int) -> None:
        """The moments where the plain section starts, and any reversal at the joint."""
        extremes = self.scope.extremes
        frame, name = extremes.frame, extremes.frame.members[member]
        whole = as_expr(extremes.length([member]))
        for haunch in frame.tapers[frame.member_rows[member]].haunches:
            length = extremes.analysis.given.number("Haunches", haunch.row, "length")
            places = {"haunch root": whole if haunch.side else ZERO}
            if haunch.length < (1 - 1e-9) * frame.lengths[member]:
                places["haunch tip"] = whole - length if haunch.side else length
            for place, x in places.items():
                point = section(self.scope, member, x, f"{place} of {name}")
                for sign in self._signs(member):
                    peak = worst_at(self.scope, point, "M", (sign,))
                    if not self._is_listed(member, peak):
                        is_zero = value_of(peak.value) <= self.precision * self.scope.scale("M")
                        title = f"{self.words.bending(member, sign)} at {place}"
                        self._add(member, title, "haunch", peak, Reading("M", sign, member), is_zero)

    def _is_listed(self, member: int, peak: Peak) -> bool:
        """Whether it is one of the member's own greatest moments."""
        tie = self.precision * self.scope.scale("M")
        own = (entry for entry in self.entries if entry.member == member and entry.role == "moment")
        return any(
            abs(entry.magnitude - value_of(peak.value)) <= tie
            and abs(value_of(self.table.rows[entry.row][2]) - value_of(peak.at)) <= 1e-6 * self.words.frame.size
            for entry in own
        )

    def _add(self, member: int, title: str, role: Role, peak: Peak, own: Reading, is_zero: bool) -> None:
        """A row that is zero is left out, unless an edit could fill it."""
        extremes = self.scope.extremes
        if is_zero and extremes.live is None:
            return
        noise = self.precision * self.scope.scale(own.effect)
        forces: dict[str, Any] = {name: peak.together(name) for name in FORCES if name != own.effect}
        forces[own.effect] = own.sign * peak.value
        if forces["M"] is not None:
            forces["M"] = self._signs(member)[0] * forces["M"]
        if forces["V"] is not None:
            forces["V"] = abs(forces["V"])
        cells = [if_any(peak, noise, forces[name], ZERO if peak.is_live else 0.0) for name in FORCES]
        if not is_zero:
            moment, axial = (abs(value_of(forces[name]) or 0.0) for name in ("M", "N"))
            self.entries.append(Entry(len(self.table.rows), member, role, value_of(peak.value), moment, axial))
        name = extremes.frame.members[member]
        self.table.add(name, title, if_any(peak, noise, peak.at), *cells, if_any(peak, noise, peak.case))


def _bar_table(scope: Scope) -> Table:
    return Table(
        f"Bar forces, {scope.title}",
        [
            Column("Bar"),
            Column("Length", LENGTH, "L"),
            Column("Greatest tension", FORCE, rule=True),
            Column("Governed by"),
            Column("Greatest compression", FORCE, rule=True),
            Column("Governed by"),
        ],
        "At the worse end. In a sloping bar, its own weight makes that differ a little from the force at midlength.",
        engine=True,
        scales=scope.extremes.scales,
        worked=(),
        whole=True,
    )


def _can_carry(scope: Scope, member: int, sign: int) -> bool:
    """A one-way bar carries nothing the other way, nor while slack. Its own weight along it is no design force."""
    alone, way = scope.extremes.analysis.alone, scope.extremes.frame.acts[member]
    if not way or alone is None:
        return True
    return sign * way > 0 and not all(alone.states[row].frame.slack[member] for row in scope.rows)


def _add_bar(table: Table, scope: Scope, member: int, precision: float) -> None:
    extremes, cells = scope.extremes, list[Value]()
    for sign in (1, -1):
        peak = scope.peak(Reading("N", sign, member))
        if peak is None:
            return
        if not _can_carry(scope, member, sign):
            cells += [ZERO if peak.is_live else 0.0, None]
            continue
        noise = precision * scope.scale("N")
        cells += [if_any(peak, noise, peak.value, ZERO if peak.is_live else 0.0), if_any(peak, noise, peak.case)]
    table.add(extremes.frame.members[member], extremes.length([member]), *cells)
