"""A worksheet's distribution table that was not worked by the printed rule is marked as its author's own would be."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from calcsheets.checking.entries import Cell
from calcsheets.checking.locked import Locked, can_be_locked
from calcsheets.checking.tables.distribution import Distribution, Fault
from calcsheets.checking.tables.explaining import table_findings
from calcsheets.checking.tables.finding import Line, OwnTable, find_own_tables
from calcsheets.checking.tables.head import mark_head
from calcsheets.checking.tables.head_causes import of_fixed_end_moments
from calcsheets.checking.tables.steps import Steps
from calcsheets.checking.tables.values import named_case
from calcsheets.checking.tables.words import Kind, Labels
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array
from calcsheets.model.raw import RawSheet
from calcsheets.working.marks import Finding, Mark

_KEPT = (Kind.FIXED, Kind.COUPLE)  # even if they are left blank


class Remarked(NamedTuple):
    marks: dict[str, Mark]  # by cell, in place of those by the printed rule
    findings: list[Finding]
    rough: float


def remarked(analysis: Analysis, tabs: Iterable[RawSheet], cells: dict[str, Cell]) -> Iterator[Remarked]:
    """``cells`` have been marked by the printed rule. A table is marked again only where that is fairer."""
    analysis = analysis.in_parts
    if not can_be_locked(analysis.frame):
        return
    labels = Labels(analysis.frame)
    tables = [table for tab in tabs for table in find_own_tables(tab, labels, _KEPT) if table.is_distribution]
    for table in tables:
        entries = [entry for line in table.lines for entry in line.entries.values()]
        marks = [mark for entry in entries if entry.cell in cells and (mark := cells[entry.cell].mark)]
        has_totals_alone = table.of(Kind.TOTAL) and not table.of(Kind.BALANCE, Kind.CARRY)
        if has_totals_alone or any(mark.verdict in ("wrong", "close") for mark in marks):
            wrong = {mark.cell for mark in marks if mark.verdict == "wrong"}
            if found := _marked(analysis, table, cells, wrong):
                yield found


def _printed(line: Line, cells: dict[str, Cell], count: int) -> Array:
    """What the earlier cells give for a line, by the printed rule."""
    values = np.zeros(count)
    for target, entry in line.entries.items():
        if (cell := cells.get(entry.cell)) and cell.mark and isinstance(cell.mark.expected, float):
            values[2 * target.member + target.side] = cell.mark.expected
    return values


def _marked(analysis: Analysis, table: OwnTable, cells: dict[str, Cell], by_rule: set[str]) -> Remarked | None:
    """``by_rule`` are the cells that the printed rule finds wrong."""
    case = named_case(analysis.loading.names, table.title) or 0
    locked = Locked(analysis.structure.solve(put_together(analysis.loading.loads, analysis.weights[[case]])))
    count = len(locked.far)
    fixed = _printed(table.of(Kind.FIXED)[0], cells, count)
    couples = locked.gather @ sum((_printed(line, cells, count) for line in table.of(Kind.COUPLE)), np.zeros(count))
    marked = Distribution(locked, table, np.ones(count))
    if (locked.shared & ~marked.present).any():
        return None
    given = marked.fixed_rows[0]
    marked.present = marked.present & (given.filled | locked.pinned & given.filled[locked.far])
    mark_head(marked, fixed, couples)  # it takes a blank as right
    marked.present = np.isin(np.arange(count), list(given.cells))
    steps = Steps(marked, fixed, couples)
    steps.mark()
    wrong = {mark.cell for mark in marked.marks.values() if mark.verdict == "wrong"}
    is_of_case = np.allclose(fixed, locked.scheme().fixed, atol=1e-6 * marked.size)
    findings = table_findings(
        marked, steps, partial(of_fixed_end_moments, marked, analysis, case) if is_of_case else list
    )
    first = marked.faults[0][0] if marked.faults else None
    says_more = wrong == by_rule and first in (Fault.STIFFNESS, Fault.FACTOR, Fault.FIXED)
    is_forgotten = first is Fault.FORGOTTEN and len(findings) <= len(by_rule)
    is_fairer = len(wrong) < len(by_rule) or not by_rule or is_forgotten or says_more
    if not is_fairer and not (steps.is_early and steps.balanced):
        return None
    return Remarked(marked.marks, findings, steps.error if steps.is_rough and not steps.is_early else 0.0)
