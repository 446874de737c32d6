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


def _restates(line: Line, sums: Array) -> bool:
    """A line of changes to the fixed-end moments cancels those at the pins. One that restates them cancels none."""
    cancels = np.isclose(_numbers(line), -sums, rtol=0.01) & (sums != 0)
    return bool(_RESTATES.search(line.label.casefold())) and not cancels.any() and _numbers(line) @ sums > 0


def _is_last(line: Line, lines: list[Line]) -> bool:
    return not any(later.kind in (Kind.TOTAL, *STEPS) for later in lines[lines.index(line) + 1 :]) and not any(
        earlier.kind is Kind.TOTAL for earlier in lines
    )
