"""What the lines of a distribution are, where their labels alone do not say."""

import re
from dataclasses import replace

import numpy as np

from calcsheets.checking.tables.finding import Line, OwnTable
from calcsheets.checking.tables.words import STEPS, Kind
from calcsheets.model.frame import Array

_HEAD = (Kind.STIFFNESS, Kind.FACTOR, Kind.CARRY_FACTOR, Kind.FIXED)
_RESTATES = re.compile(r"total|sum|net|modif|adjust|revis|initial|σ|∑")


def distributions_in(table: OwnTable) -> list[OwnTable]:
    """One header may serve several, as for the loads and then a sway. A head after a total starts the next."""
    parts: list[list[Line]] = [[]]
    for index, line in enumerate(table.lines):
        kinds = [earlier.kind for earlier in parts[-1]]
        is_ended = Kind.FIXED in kinds and Kind.TOTAL in kinds
        if is_ended and line.kind in _HEAD and any(later.kind is Kind.FIXED for later in table.lines[index:]):
            parts.append([])
        parts[-1].append(line)
    for lines in parts:
        _settle_kinds(lines)
    return [replace(table, lines=lines, title=table.title if lines is parts[0] else "") for lines in parts]


def _numbers(line: Line) -> Array:
    return np.array([entry.number for entry in line.entries.values()])


def _repeats(line: Line, sums: Array) -> bool:
    """Whether it is much nearer to the sums of the lines above it than to nothing."""
    return bool(np.abs(_numbers(line) - sums).sum() < 0.5 * np.abs(_numbers(line)).sum())


def _settle_kinds(lines: list[Line]) -> None:
    first = next(index for index, line in enumerate(lines) if line.kind is Kind.FIXED)
    if first and not any(line.kind is Kind.FACTOR for line in lines):
        above = lines[first - 1]
        if len(above.label) <= 1 and 0 < np.abs(_numbers(above)).max() <= 1:  # such as d, r or nothing
            above.kind = Kind.FACTOR
    _adopt_unknown(lines[first:])
    sums, has_steps = _numbers(lines[first]), False
    for index, line in enumerate(lines[first + 1 :], first + 1):
        if line.kind is Kind.FIXED and has_steps and _repeats(line, sums):
            line.kind = Kind.TOTAL
        elif line.kind is Kind.FIXED and not has_steps and _restates(line, sums):
            for earlier in lines[first:index]:
                if earlier.kind is Kind.FIXED:
                    earlier.kind = Kind.DRAFT
            sums = _numbers(line)
        elif line.kind in (Kind.BLANK, Kind.OTHER) and has_steps and _is_last(line, lines) and _repeats(line, sums):
            line.kind = Kind.TOTAL
        elif line.kind in (Kind.FIXED, *STEPS):
            sums = sums + _numbers(line)
            has_steps = has_steps or line.kind is not Kind.FIXED


def _adopt_unknown(lines: list[Line]) -> None:
    """Lines with labels of their own, such as Settlement, are part of the working if the totals have them in."""
    total = next((line for line in lines if line.kind is Kind.TOTAL), None)
    if total is None:
        return
    body = lines[: lines.index(total)]
    unknown = [line for line in body if line.kind is Kind.OTHER]
    lacking = _numbers(total) - sum(_numbers(line) for line in body if line.kind in (Kind.FIXED, *STEPS))
    for some in (unknown, *([line] for line in unknown)):
        if np.abs(lacking - sum(map(_numbers, some))).sum() < 0.2 * np.abs(lacking).sum():
            for line in some:
                is_in_head = len(some) == 1 and all(other.kind is Kind.FIXED for other in body[: body.index(line)])
                line.kind = Kind.FIXED if is_in_head else Kind.STEP
            return


def _restates(line: Line, sums: Array) -> bool:
    """A line of changes to the fixed-end moments cancels those at the pins. One that restates them cancels none."""
    cancels = np.isclose(_numbers(line), -sums, rtol=0.01) & (sums != 0)
    return bool(_RESTATES.search(line.label.casefold())) and not cancels.any() and float(_numbers(line) @ sums) > 0


def _is_last(line: Line, lines: list[Line]) -> bool:
    has_later_steps = any(later.kind in STEPS for later in lines[lines.index(line) + 1 :])
    return not has_later_steps and not any(other.kind is Kind.TOTAL for other in lines)
