"""Marking a filled-in worksheet, so that the first mistake is told from errors merely carried forward."""

from collections.abc import Iterable
from pathlib import Path

from calcsheets.calculate import calculate
from calcsheets.checking.any_order import remarked
from calcsheets.checking.cell_marker import CellMarker
from calcsheets.checking.entries import Cell, Entries, entries_by_name, entries_in_place
from calcsheets.checking.fixed_ends import allow_for_pins, fixed_end_findings, pairs_in
from calcsheets.checking.scales import allow_for_scales
from calcsheets.checking.tables.words import Kind, kind_of
from calcsheets.frames.analysis import Analysis
from calcsheets.model.problems import listing, refusal
from calcsheets.model.raw import RawSheet
from calcsheets.model.subject import Subject
from calcsheets.reading import read_cells
from calcsheets.render.front import Calculation
from calcsheets.render.xlsx.sections import LAYOUT_FACT, sections_in
from calcsheets.render.xlsx.worksheet import worksheet_layout
from calcsheets.working.marks import Cause, Finding, Mark, Review, tally

MOST_FINDINGS = 30
_CAUSES: dict[Kind, Cause] = {
    Kind.FIXED: "fixed-end-moment",
    Kind.STIFFNESS: "stiffness",
    Kind.FACTOR: "distribution-factor",
    Kind.CARRY: "carry-over",
    Kind.CARRY_FACTOR: "carry-over",
}


def mark_worksheet(path: Path, subject: Subject, record: dict[str, list[str]]) -> Review:
    if record.get("Fingerprint") != [subject.inputs.fingerprint]:
        raise refusal(
            None, "The inputs differ from those that this worksheet was made for. Undo the edit, or make a new one."
        )
    working, methods, analysis = calculate(subject)
    layout = worksheet_layout(Calculation(subject.inputs, working, methods))
    own = set(record.get("Own sheets", ()))
    tabs = {sheet.name: sheet for sheet in read_cells(path, own.__contains__).sheets}
    stated = record.get(LAYOUT_FACT, [])
    if stated == layout.record():
        entries = entries_in_place(layout, tabs)
    else:
        entries = entries_by_name(working.sheets, tabs, layout.units, sections_in(stated))
    return mark_entries(entries, analysis, tabs.values())


def mark_entries(entries: Entries, analysis: Analysis | None = None, tabs: Iterable[RawSheet] = ()) -> Review:
    notes = allow_for_scales(entries.cells, analysis.frame) if analysis else []
    pairs = pairs_in(entries.cells, analysis) if analysis else []
    if analysis:
        allow_for_pins(pairs, analysis)
    CellMarker(entries.cells, entries.equations).mark()
    cells = {cell.name: cell for cell in entries.cells}
    again = list(remarked(analysis, tabs, cells)) if analysis and any(map(_is_doubted, entries.cells)) else []
    decided = {name: mark for table in again for name, mark in table.marks.items()}
    if decided:
        CellMarker(entries.cells, entries.equations, decided).mark()
    marks = []
    for cell in entries.cells:
        if cell.mark and not (cell.given and cell.mark.verdict in ("agrees", "blank")):
            marks.append(cell.mark)
    marks += [mark for name, mark in decided.items() if name not in cells]
    told = [finding for table in again for finding in table.findings]
    if analysis:
        told += fixed_end_findings(pairs, analysis)
    unmatched = [mark for mark in entries.unmatched if mark.cell not in decided]
    findings = _findings([mark for mark in marks if mark.verdict == "wrong"], told, bool(unmatched))
    if not unmatched and all(mark.verdict == "blank" for mark in marks):
        findings = [Finding("The worksheet is empty: no cell has been filled in, so there is nothing to mark.")]
    marks += unmatched
    review = Review(cells=marks, findings=findings, done=[f"Worksheet cells: {tally(marks)}.", *notes])
    errors = [table.rough for table in again]
    errors += [_error(c) for c in entries.cells if c.mark and c.mark.verdict == "close" and c.name not in decided]
    review.rough = max(errors, default=0.0)
    if unmatched:
        names = dict.fromkeys(mark.cell.rpartition("!")[0] for mark in unmatched)
        review.done.append(
            f"Another version made this worksheet, and today's tables have no place for some entries in "
            f"{listing(names, 12)}. They are not marked. To have them marked, copy them to a new worksheet."
        )
    return review


def _is_doubted(cell: Cell) -> bool:
    return cell.mark is not None and cell.mark.verdict in ("wrong", "close", "blank")


def _error(cell: Cell) -> float:
    assert cell.entry is not None
    return float(abs(cell.entry.number - cell.expr.value) / (cell.size or abs(cell.expr.value) or 1.0))


def _findings(wrong: list[Mark], told: list[Finding], some_unmarked: bool) -> list[Finding]:
    """In the order of the working. ``told`` are those that stand for some of the marks already."""
    findings = []
    covering = {cell: finding for finding in told for cell in finding.cells}
    for mark in wrong[:MOST_FINDINGS]:
        which = "The first mistake" if mark is wrong[0] else "Another mistake"
        doubt = " It may instead follow from an entry that is not marked." if some_unmarked else ""
        text = f"{which} is in {mark.cell}, {mark.what}. {mark.comment}{doubt}"
        findings.append(covering.get(mark.cell) or Finding(text, (mark.cell,), _causes(mark)))
    findings = list(dict.fromkeys([*findings, *told]))
    if rest := tuple(mark.cell for mark in wrong[MOST_FINDINGS:]):
        findings.append(Finding(f"There are {len(rest)} more mistakes.", rest))
    return findings


def _causes(mark: Mark) -> tuple[Cause, ...]:
    """By the step that the cell belongs to, as its row and column are labelled."""
    found = [_CAUSES[kind] for kind in map(kind_of, mark.what.split(", ")) if kind in _CAUSES][-1:]
    return (*found, "slip") if mark.is_slip else tuple(found)
