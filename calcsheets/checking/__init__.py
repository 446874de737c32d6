"""Someone's numbers against the working: claims, filled-in worksheets, and results that have been passed around."""

from pathlib import Path

from calcsheets.checking.audit import audit
from calcsheets.checking.claims import judge_claims
from calcsheets.checking.worksheet import mark_worksheet
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import refusal
from calcsheets.model.subject import understand
from calcsheets.reading import read_model_cells
from calcsheets.working.marks import Review


def check(path: Path) -> tuple[Inputs, Review]:
    """Whichever of the three checks the workbook calls for."""
    book = read_model_cells(path)
    subject, review = understand(book), Review()
    if "Worksheet" in book.record:
        review.extend(mark_worksheet(path, subject, book.record))
    elif book.record:
        review.extend(audit(path, subject.inputs, book.record))
    if subject.inputs.tables.get("Claims"):
        review.extend(judge_claims(subject))
    if not review.done:
        raise refusal(
            "Claims",
            "There is nothing to check. List values in a Claims sheet (quantity, node, member, value), or give a "
            "filled-in "
            "worksheet or a results workbook.",
        )
    return subject.inputs, review
