"""The verdict on each cell of a worksheet, from the entries before it."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from calcsheets.checking.entries import Cell, Role
from calcsheets.checking.following import Followed, Follower
from calcsheets.checking.slips import slip
from calcsheets.model.values import Reading
from calcsheets.working.expr import Expr
from calcsheets.working.marks import Mark, Verdict, shown


class _Judged(NamedTuple):
    verdict: Verdict
    comment: str
    result: Followed  # what later formulas are to use
    is_slip: bool = False


class CellMarker:
    """``decided`` has the marks of cells that were judged by another rule."""

    def __init__(self, cells: list[Cell], equations: list[list[Cell]], decided: dict[str, Mark] | None = None) -> None:
        self.decided = decided or {}
        self.cells = {cell.expr: cell for cell in cells}
        self.rows = {cell.expr: row for row in equations for cell in row}
        self.multiples: dict[int, tuple[float, float]] = {}
        together = {id(row): [cell.expr for cell in row] for row in equations}
        self.follower = Follower(self._settle, {expr: together[id(row)] for expr, row in self.rows.items()})

    def mark(self) -> None:
        for expr in self.cells:
            self.follower.follow(expr)

    def _settle(self, expr: Expr, found: Followed) -> Followed:
        cell = self.cells.get(expr)
        if cell is None:
            return found
        if isinstance(found.own, str) or isinstance(found.full, str):  # a mistake has left its formula with no number
            found = found._replace(own=math.nan, full=math.nan)
        if cell.name in self.decided:
            return self._as_decided(cell, found)
        multiple, doubt = self._multiple(self.rows[expr]) if expr in self.rows else (1.0, 0.0)
        own = found.own * multiple
        found = Followed(own, found.full * multiple, found.slack * abs(multiple) + doubt * abs(own), found.tainted)
        if cell.entry is None:
            cell.mark = Mark(cell.name, "blank", None, _finite(own * cell.factor), cell.what, "Left blank.")
            return found._replace(slack=max(found.slack, _unseen_rounding(cell, own)))
        typed = cell.entry.number * cell.factor
        if cell.excuse:
            cell.mark = Mark(cell.name, "agrees", typed, typed, cell.what, cell.excuse)
            return found
        verdict, comment, result, is_slip = self._judge(cell, cell.entry, found, multiple, doubt)
        cell.mark = Mark(cell.name, verdict, typed, _finite(own * cell.factor), cell.what, comment, is_slip)
        if found.tainted:  # the mistake's own lost digits are in ``full`` too
            return result._replace(slack=max(result.slack, cell.rounding))
        return result

    def _judge(self, cell: Cell, typed: Reading, found: Followed, multiple: float, doubt: float) -> _Judged:
        """``found`` is what the earlier cells give, times the ``multiple`` of the cell's equation."""
        entry, room, true = typed.number, cell.rounding, cell.expr.value * multiple
        own, full, slack, tainted = found
        follows = abs(entry - own) <= room + 1.1 * slack or abs(entry - full) <= room
        followed = Followed(entry, full, abs(entry - full), tainted)
        note = "" if multiple == 1 else f"The equation is multiplied through by {shown(multiple)}."
        if abs(entry - true) <= room + doubt * abs(true) or abs(entry - cell.expr.value) <= room:
            return _Judged("agrees", note, followed if follows else Followed(entry, entry, room))
        if follows or (tainted and math.isnan(own)):
            result = followed if follows else Followed(entry, entry, 0.0, tainted)
            if not tainted or abs(full - true) <= room:
                return _Judged("agrees", note, result)
            comment = f"It follows from earlier cells. The right value is {shown(true * cell.factor)}."
            return _Judged("carried forward", comment, result)
        if self._stops_early(cell.expr, entry, room + 1.1 * slack):
            whole = shown(own * cell.factor)
            comment = f"It is the sum of the cells that are filled in. With the blank ones it would be {whole}."
            result = Followed(entry, entry, room + slack, tainted)
            return _Judged("carried forward" if tainted else "close", comment, result)
        comment = (
            f"It has {shown(entry * cell.factor)}, but the earlier cells give {shown(_finite(own * cell.factor))}."
        )
        why = None if math.isnan(own) else slip(*(cell.factor * v for v in (entry, typed.step, own, room + slack)))
        is_rounded = typed.step > 1e-8 * abs(entry)
        result = Followed(entry, entry, room if is_rounded else 0.0, True)
        return _Judged("wrong", f"{comment} Probably {why}." if why else comment, result, bool(why))

    def _as_decided(self, cell: Cell, found: Followed) -> Followed:
        mark = self.decided[cell.name]
        value, room = (cell.entry.number, cell.rounding) if cell.entry else (0.0, 0.0)
        is_off = abs(value - cell.expr.value) > room
        if found.tainted and is_off and mark.verdict in ("agrees", "close"):
            mark = replace(mark, verdict="carried forward", comment="It follows from earlier cells.")
        cell.mark = mark
        return Followed(value, value, room, found.tainted or mark.verdict in ("wrong", "carried forward"))

    def _stops_early(self, expr: Expr, entry: float, room: float) -> bool:
        """Whether a total leaves out only small terms that are blank, as when an iteration is stopped sooner."""
        filled: list[float] = []
        blank: list[float] = []
        stack = [(1.0, expr)]
        while stack:
            sign, term = stack.pop()
            cell = self.cells.get(term) if term is not expr else None
            if cell is None and term.op in ("sum", "+", "-", "neg", "same"):
                last = len(term.args) - 1 if term.op in ("-", "neg") else -1
                stack += [(-sign if index == last else sign, arg) for index, arg in enumerate(term.args)]
            elif term is not expr:
                (blank if cell and cell.entry is None else filled).append(sign * self.follower.follow(term).own)
        small = abs(sum(blank)) <= 0.05 * max([self.cells[expr].size, *map(abs, filled)])
        return len(blank) > 1 and small and abs(entry - sum(filled)) <= room

    def _multiple(self, row: list[Cell]) -> tuple[float, float]:
        """The constant that an equation was multiplied through by, and its relative uncertainty."""
        if id(row) not in self.multiples:
            self.multiples[id(row)] = self._most_shared_ratio(row)
        return self.multiples[id(row)]

    def _most_shared_ratio(self, row: list[Cell]) -> tuple[float, float]:
        terms = []  # each entry over what it should be, and how far rounding could move that
        for cell in row:
            found = self.follower.computed[cell.expr]
            if cell.entry and cell.entry.number and abs(found.own) > max(cell.noise, 2 * found.slack):
                ratio = cell.entry.number / found.own
                terms.append((ratio, (cell.rounding + 1.1 * found.slack * abs(ratio)) / abs(found.own)))

        def votes(trial: tuple[float, float]) -> int:
            return sum(abs(ratio - trial[0]) <= spread + trial[1] for ratio, spread in terms)

        ratio, spread = max([(1.0, 0.0), *sorted(terms, key=lambda term: term[1])], key=votes)
        has_one_term = sum(abs(self.follower.computed[cell.expr].own) > cell.noise for cell in row) == 1
        return (ratio, spread / abs(ratio)) if votes((ratio, spread)) > 1 or has_one_term else (1.0, 0.0)


def _unseen_rounding(cell: Cell, value: Any) -> float:
    """A value that was left blank may have been used rounded: a factor to two decimals, another to three figures."""
    if not isinstance(value, float) or not math.isfinite(value) or cell.role is Role.TERM:
        return 0.0
    is_factor = cell.role is Role.FACTOR and abs(value) >= 0.05
    return abs(value - (round(value, 2) if is_factor else float(f"{value:.3g}")))


def _finite(value: Any) -> float | None:
    return value if math.isfinite(value) else None
