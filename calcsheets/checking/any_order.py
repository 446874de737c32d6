"""A worksheet's distribution table that was not worked by the printed rule is marked as its author's own would be."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from calcsheets.checking.entries import Cell
from calcsheets.checking.locked import Locked, can_be_locked
from calcsheets.checking.tables.distribution import Distribution, Fault
from calcsheets.checking.tables.explaining import table_findings
from calcsheets.checking.tables.finding import Line, OwnTable, find_own_tables
from calcsheets.checking.tables.head import mark_head
from calcsheets.checking.tables.steps import Steps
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
    if not tables:
        return
    locked = Locked(analysis.structure.solve(put_together(analysis.loading.loads, analysis.weights[[0]])))
    for table in tables:
        own = [cells[e.cell] for line in table.lines for e in line.entries.values() if e.cell in cells]
        verdicts = [cell.mark.verdict for cell in own if cell.mark]
        has_totals_alone = table.of(Kind.TOTAL) and not table.of(Kind.BALANCE, Kind.CARRY)
        if ("wrong" in verdicts or "close" in verdicts or has_totals_alone) and (
            found := _marked(locked, table, cells, verdicts.count("wrong"))
        ):
            yield found


def _printed(line: Line, cells: dict[str, Cell], count: int) -> Array:
    """What the earlier cells give for a line, by the printed rule."""
    values = np.zeros(count)
    for target, entry in line.entries.items():
        if (cell := cells.get(entry.cell)) and cell.mark and isinstance(cell.mark.expected, float):
            values[2 * target.member + target.side] = cell.mark.expected
    return values


def _marked(locked: Locked, table: OwnTable, cells: dict[str, Cell], wrong_by_rule: int) -> Remarked | None:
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
    wrong = [mark for mark in marked.marks.values() if mark.verdict == "wrong"]
    findings = table_findings(marked, steps)
    is_forgotten = bool(marked.faults) and marked.faults[0][0] is Fault.FORGOTTEN
    is_fairer = len(wrong) < wrong_by_rule or not wrong_by_rule or (is_forgotten and len(findings) <= wrong_by_rule)
    if not is_fairer and not (steps.is_early and steps.balanced):
        return None
    return Remarked(marked.marks, findings, steps.error if steps.is_rough and not steps.is_early else 0.0)
