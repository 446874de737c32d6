"""Someone's numbers against the working: claims, their own tables, worksheets, and results that were passed around."""

from dataclasses import replace
from pathlib import Path

from calcsheets.checking.claims import judge_claims
from calcsheets.checking.tables import mark_own_tables
from calcsheets.frames.analysis import Analysis
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import InputError, Problem, refusal
from calcsheets.model.raw import FINDINGS_SHEET, RawBook, RawSheet
from calcsheets.model.schema import fold
from calcsheets.model.sheets import find_sheet
from calcsheets.model.subject import Subject, understand
from calcsheets.reading import read_cells, read_model_cells
from calcsheets.working.marks import Review

_OWN_TABLE = "a moment distribution, or end moments or reactions under labels such as AB, MBA or RA"


def check(path: Path, model: Path | None = None) -> tuple[Inputs, Review]:
    """Whichever checks the workbook calls for. With ``model``, it holds only someone's own tables, or claims."""
    if model is not None:
        return _against(path, model)
    book = read_model_cells(path)
    subject, review = _understood(book), Review()
    if "Worksheet" in book.record:  # these two load every method and the writer of workbooks, which takes time
        from calcsheets.checking.worksheet import mark_worksheet

        review.extend(mark_worksheet(path, subject, book.record))
    elif book.record:
        from calcsheets.checking.audit import audit

        review.extend(audit(path, subject.inputs, book.record))
    if subject.inputs.tables.get("Claims"):
        review.extend(judge_claims(subject))
    inputs = subject.inputs
    read = {table.tab for table in inputs.tables.values() if table}
    read |= {source.tab for table in inputs.tables.values() for source, _ in table.origins}
    spare = [s for s in book.sheets if s.name not in read and not s.name.startswith("#") and not _is_declared(s)]
    review.extend(own := _own_tables(subject, spare))
    marked = {mark.cell.rpartition("!")[0] for mark in own.cells}
    recognised = [unread for unread in inputs.unread if unread.cells.rpartition("!")[0] in marked]
    inputs.warnings = [warning for warning in inputs.warnings if warning not in [u.warning for u in recognised]]
    inputs.unread = [unread for unread in inputs.unread if unread not in recognised]
    if not review.done:
        advice = (
            "There is nothing to check. List values in a Claims sheet (quantity, node, member, value), add a sheet "
            f"with {_OWN_TABLE}, or give a filled-in worksheet or a results workbook."
        )
        raise InputError([Problem("Claims", advice)], inputs.warnings)
    return inputs, review


def _is_claims(sheet: RawSheet) -> bool:
    """A sheet of that name may be a table in its owner's layout instead."""
    spec = find_sheet(sheet.name)
    texts = (text for cells in sheet.rows.values() for text in cells.values() if isinstance(text, str))
    return spec is not None and spec.name == "Claims" and any(fold(text).startswith("value") for text in texts)


def _is_declared(sheet: RawSheet) -> bool:
    spec = find_sheet(sheet.name)
    return spec is not None and spec.name != "Claims"


def _understood(book: RawBook) -> Subject:
    try:
        return understand(book)
    except InputError as error:
        if not any(find_sheet(sheet.name) for sheet in book.sheets):
            advice = Problem(None, "If this workbook holds only a calculation, give its model with --model.")
            raise InputError([*error.problems, advice], error.warnings) from None
        raise


def _own_tables(subject: Subject, sheets: list[RawSheet]) -> Review:
    if not sheets or subject.frame is None or subject.loading is None:
        return Review()
    return mark_own_tables(Analysis(subject.inputs, subject.frame, subject.loading), sheets)


def _against(path: Path, model: Path) -> tuple[Inputs, Review]:
    """The model's own claims are left aside."""
    theirs = read_cells(path, lambda name: name != FINDINGS_SHEET and not name.startswith("#"))
    claims = [sheet for sheet in theirs.sheets if _is_claims(sheet)]
    book = read_model_cells(model)
    subject = understand(replace(book, sheets=[*(s for s in book.sheets if not _is_claims(s)), *claims]))
    review = judge_claims(subject) if claims and subject.inputs["Claims"] else Review()
    others = [sheet for sheet in theirs.sheets if sheet not in claims and sheet.rows]
    review.extend(_own_tables(subject, others))
    if not review.done:
        names = "" if subject.frame is None else f" The model's nodes are {', '.join(subject.frame.nodes[:12])}."
        raise refusal(None, f"Nothing in '{path.name}' was recognised. It should have {_OWN_TABLE}.{names}")
    marked = {mark.cell.rpartition("!")[0] for mark in review.cells}
    if idle := [f"'{sheet.name}'" for sheet in others if sheet.name not in marked]:
        review.done.append(f"Not recognised, and so not checked: anything on {', '.join(idle)}.")
    return subject.inputs, review
