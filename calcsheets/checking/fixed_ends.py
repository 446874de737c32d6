"""The fixed-end moments among a worksheet's constants: those that allow for a pinned end, and why others are wrong."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calcsheets.checking.claims.trials import in_words
from calcsheets.checking.entries import Cell, Role
from calcsheets.checking.locked import can_be_locked
from calcsheets.checking.tables.head_causes import fixed_end_mistakes
from calcsheets.checking.tables.marker import locked_in
from calcsheets.frames.analysis import Analysis
from calcsheets.model.values import Reading
from calcsheets.working.marks import Finding


class Pair(NamedTuple):
    """A row's two fixed-end moments, of which at least one is filled in."""

    case: int
    member: int
    cells: list[Cell]


def pairs_in(cells: list[Cell], analysis: Analysis) -> list[Pair]:
    rows = defaultdict(list)
    for cell in cells:
        if cell.role is Role.FIXED_END:
            rows[cell.at.sheet, cell.at.row].append(cell)
    names, members, pairs = analysis.loading.names, analysis.frame.members, []
    for row in rows.values() if can_be_locked(analysis.frame) else ():
        case, member = (*row[0].keys, "", "")[:2]
        if len(row) == 2 and any(cell.entry for cell in row) and case in names and member in members:
            pairs.append(Pair(names.index(case), members.index(member), row))
    return pairs


def allow_for_pins(pairs: list[Pair], analysis: Analysis) -> None:
    """Such as wL²/8 and 0. They lead to the same results, so the marking goes on from those of fixed ends."""
    if not pairs:
        return
    locked = locked_in(analysis, pairs[0].case)
    carry = locked.scheme(False).carry
    for pair in pairs:
        for side in np.flatnonzero(locked.pinned.reshape(-1, 2)[pair.member]).tolist():
            pin, other = pair.cells[side], pair.cells[1 - side]
            propped = other.expr.value - carry[2 * pair.member + side] * pin.expr.value
            is_released = pin.entry is None or pin.entry.number == 0
            if is_released and other.entry and abs(other.entry.number - propped) <= 2 * other.rounding:
                pin.excuse = other.excuse = "It allows for the pinned end."


def fixed_end_findings(pairs: list[Pair], analysis: Analysis) -> Iterator[Finding]:
    """One for each table and case whose wrong moments some mistake explains."""
    groups: dict[tuple[object, int], dict[int, list[Cell]]] = defaultdict(lambda: defaultdict(list))
    for pair in pairs:
        for side, cell in enumerate(pair.cells):
            if cell.mark and cell.mark.verdict == "wrong":
                groups[cell.table, pair.case][2 * pair.member + side].append(cell)
    for (_, case), wrong in groups.items():
        locked = locked_in(analysis, case)
        moments = {end: Reading(float(f"{moment:.6g}")) for end, moment in enumerate(locked.scheme().fixed)}
        for end, cells in wrong.items():
            error = sum(cell.entry.number - cell.expr.value for cell in cells if cell.entry)
            moments[end] = Reading(float(f"{moments[end].number + error:.6g}"), "", 2 * max(c.rounding for c in cells))
        if trials := fixed_end_mistakes(analysis, case, locked, moments, np.zeros(len(moments), bool)):
            marks = [cell.mark for cells in wrong.values() for cell in cells if cell.mark]
            text = f"{in_words([trial.text for trial in trials])} The first wrong cell is {marks[0].cell}."
            causes = dict.fromkeys(trial.cause for trial in trials if trial.cause)
            yield Finding(f"{text} {marks[0].comment}", tuple(mark.cell for mark in marks), tuple(causes))
