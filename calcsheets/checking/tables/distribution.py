"""Someone's distribution table as arrays, with the marks and the faults that it has been given so far."""

from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np

from calcsheets.checking.locked import Locked
from calcsheets.checking.tables.finding import Line, OwnTable
from calcsheets.checking.tables.words import STEPS, Kind
from calcsheets.model.frame import Array
from calcsheets.working.marks import Mark, Verdict, shown

FACTOR_ROOM = 0.0101  # two decimals, with one of a joint's factors adjusted so that they add up


class Fault(Enum):
    SUPPORT = auto()
    STIFFNESS = auto()
    FACTOR = auto()
    FIXED = auto()
    COUPLE = auto()
    SHARES = auto()
    BALANCE = auto()
    CARRY = auto()
    FORGOTTEN = auto()
    TOTAL = auto()


@dataclass(eq=False)
class Row:
    """Arrays have a value for each end of the frame. Blanks are zeros."""

    line: Line
    values: Array
    filled: Array
    steps: Array  # the value of each last digit
    cells: dict[int, str]


@dataclass
class Distribution:
    """``signs`` turns each end's moments into the project's sense and unit."""

    locked: Locked
    table: OwnTable
    signs: Array
    marks: dict[str, Mark] = field(default_factory=dict)
    faults: list[tuple[Fault, Mark]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.tainted = np.zeros(len(self.signs), bool)  # whether a mistake has reached each end so far
        lines = self.table.lines
        first = lines.index(self.table.of(Kind.FIXED)[0])
        totals = [index for index, line in enumerate(lines) if line.kind is Kind.TOTAL and index > first]
        # A total that more balancing follows is a running one.
        last_step = first
        for index, line in enumerate(lines):
            if line.kind in (Kind.BALANCE, Kind.CARRY) or (line.kind is Kind.STEP and index < max(totals, default=0)):
                last_step = index
        end = next((index for index in totals if index > last_step), len(lines))
        body = [self.row(line, is_moment=True) for line in lines[first:end]]
        self.fixed_rows = [row for row in body if row.line.kind is Kind.FIXED]
        self.rows = [row for row in body if row.line.kind in (*STEPS, Kind.TOTAL)]
        self.total = self.row(lines[end], is_moment=True) if end < len(lines) else None
        self.after = lines[end + 1 :]
        self.present = np.isin(np.arange(len(self.signs)), list(self.fixed_rows[0].cells))
        self.fixed = np.sum([row.values for row in self.fixed_rows], axis=0)
        moments = [*self.fixed_rows, *self.rows, *filter(None, [self.total])]
        self.size = max(np.abs(row.values).max() for row in moments) or 1.0
        self.finest = min((step for row in moments for step in row.steps[row.values != 0]), default=0.0)
        self.modified = self._modified()
        self.scheme = self.locked.scheme(self.modified)
        self.factors, self.carry = self.scheme.factors.copy(), self.scheme.carry

    def row(self, line: Line, is_moment: bool = False) -> Row:
        values, steps = np.zeros((2, len(self.signs)))
        filled, cells = np.zeros(len(values), bool), {}
        for target, entry in line.entries.items():
            end = 2 * target.member + target.side
            cells[end] = entry.cell
            if entry.reading:
                values[end], steps[end], filled[end] = entry.number, entry.reading.step, True
        if is_moment:
            return Row(line, values * self.signs, filled, steps * np.abs(self.signs), cells)
        return Row(line, np.abs(values), filled, steps, cells)

    def head(self, kind: Kind) -> Row | None:
        lines = self.table.of(kind)
        row = self.row(lines[-1]) if lines else None
        if row and kind is Kind.FACTOR and row.values.max() > 5:  # percentages
            row.values, row.steps = row.values / 100, row.steps / 100
        return row

    def has_entries(self, kind: Kind) -> Array:
        """Whether each end has a moment in some row of this kind."""
        return sum((row.values != 0 for row in self.rows if row.line.kind is kind), np.zeros(len(self.signs))) > 0

    def digits(self, row: Row) -> Array:
        """What each entry was rounded to: three figures, or the decimals of the table. 12 may stand for 12.0."""
        third = 10.0 ** (np.floor(np.log10(np.abs(row.values) + 1e-300)) - 2)
        return np.maximum(np.minimum(row.steps, third), max(self.finest, 1e-9 * self.size))

    @property
    def has_carry_overs(self) -> bool:
        return any(row.values.any() for row in self.rows if row.line.kind not in (Kind.BALANCE, Kind.TOTAL))

    @property
    def starts_released(self) -> Array:
        """Whether each end is a pinned one whose fixed-end moment is already in balance."""
        locked = self.locked
        unbalanced = np.abs(locked.gather @ self.fixed - locked.couples) @ locked.gather
        return locked.pinned & (unbalanced <= max(self.finest, 1e-3 * self.size))

    def _modified(self) -> Array:
        """For each end, whether the table allows for a pinned far end in its stiffness.

        It does if nothing is carried over to the pin, unless its factors plainly say otherwise.
        """
        locked, given = self.locked, self.head(Kind.FACTOR)
        entries = np.zeros(len(self.signs))
        for row in self.rows:
            entries += (row.values != 0) & (row.line.kind is not Kind.TOTAL)
        modified = ~((entries > 1) | self.has_entries(Kind.CARRY))[locked.far]
        is_meant = self.starts_released[locked.far] & (self.fixed != 0)
        is_open = ~modified | (~is_meant & (not self.has_carry_overs))
        if given is None:
            return modified
        for joint in locked.gather > 0:
            ends, doubted = joint & given.filled, joint & locked.propped & is_open
            if ends.any() and doubted.any():
                for choice in (modified, modified | doubted, modified & ~doubted):
                    if np.abs(locked.scheme(choice).factors - given.values)[ends].max() <= FACTOR_ROOM:
                        modified = choice
                        break
        return modified

    def mark(self, row: Row, end: int, expected: float, verdict: Verdict, comment: str = "") -> Mark:
        is_moment = row.line.kind not in (Kind.STIFFNESS, Kind.FACTOR, Kind.CARRY_FACTOR)
        sign = self.signs[end] if is_moment else 1.0
        value = float(row.values[end] / sign) + 0.0 if row.filled[end] else None
        what = ", ".join(filter(None, [row.line.name, self.locked.end_name(end)]))
        if is_moment and abs(expected) < 1e-9 * self.size:
            expected = 0.0
        mark = Mark(row.cells[end], verdict, value, float(expected / sign) + 0.0, what, comment)
        self.marks[mark.cell] = mark
        return mark

    def fault(self, fault: Fault, row: Row, end: int, expected: float, comment: str = "") -> None:
        self.tainted[end] = True
        mark = self.mark(row, end, expected, "wrong")
        found = "It is blank" if mark.value is None else f"It has {shown(mark.value)}"
        wanted = shown(mark.expected, 4)
        self.faults.append(
            (fault, self.mark(row, end, expected, "wrong", f"{found}, and should be {wanted}.{comment}"))
        )

    def as_typed(self, end: int, moment: float) -> str:
        """In the table's own signs and unit."""
        return shown(float(moment / self.signs[end]) + 0.0, 4)

    def sums(self) -> Array:
        return self.fixed + np.sum([row.values for row in self.rows if row.line.kind in STEPS], axis=0)

    def fixed_as_meant(self, right: Array, couples: Array, given: Array) -> Array:
        """A member with a pinned end may start with that end fixed, or already released."""
        locked, meant = self.locked, right.copy()
        known = (couples - locked.gather @ (right * ~locked.bends)) @ locked.gather
        for pin in np.flatnonzero(locked.pinned).tolist():
            ends, carry = [pin, pin ^ 1], self.carry[pin] * locked.propped[pin ^ 1]
            ways = [right[ends], *(right[ends] + (to - right[pin]) * np.array([1, carry]) for to in (0, known[pin]))]
            if not self.present[pin]:
                ways = ways[2:]
            best = min(ways, key=lambda way: (np.abs(way - given[ends]) * (100, 1) * self.present[ends]).sum())
            meant[pin] = best[0]
            meant[pin ^ 1] = best[1] if locked.propped[pin ^ 1] else meant[pin ^ 1]
        return meant
