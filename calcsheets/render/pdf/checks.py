"""The report's last part: the checks on the arithmetic, and the warnings."""

from calcsheets.render.front import Calculation, residual_text
from calcsheets.render.pdf.writer import Writer
from calcsheets.working.document import Check, Sheet
from calcsheets.working.tables import Column, Table, value_of
from calcsheets.working.tabs import CHECKS

MOST_WARNINGS = 20
NOTE = (
    "Each residual is relative to the largest term of its kind. Below 10⁻¹⁰ it is rounding, and is shown as 0. "
    "“Engine” stands for the independent computer analysis."
)


def is_a_check(sheet: Sheet) -> bool:
    return sheet.part == "results" and sheet.tab == CHECKS


def set_checks(writer: Writer, calculation: Calculation, warnings_said: int) -> None:
    """A short report counts the checks that pass, and tabulates any that fail."""
    paper, checks = writer.paper, calculation.working.checks
    tabulated = [check for check in checks if writer.report == "full" or not check.passed]
    passed = [check for check in checks if writer.report != "full" and check.passed]
    writer.await_heading(1, "Checks")
    if passed:
        writer.start()
        paper.paragraph(_sentence(passed, "other " if tabulated else ""))
    if writer.report != "summary":
        writer.sheets([sheet for sheet in calculation.working.sheets if is_a_check(sheet)])
    if tabulated:
        if not writer.headings:
            writer.await_heading(2, "Residuals")
        writer.table(_table(tabulated))
    for advice in dict.fromkeys(check.advice for check in checks if check.advice and not check.passed):
        paper.paragraph(advice)
    warnings = calculation.warnings
    if len(warnings) > warnings_said:
        writer.await_heading(2, "Warnings")
        writer.start()
        for warning in warnings[:MOST_WARNINGS]:
            paper.paragraph(str(warning))
        if len(warnings) > MOST_WARNINGS:
            paper.paragraph(f"And {len(warnings) - MOST_WARNINGS} more.")


def _table(checks: list[Check]) -> Table:
    columns = [Column("Check"), Column("Residual"), Column("Tolerance"), Column("Result")]
    table = Table("Checks", columns, NOTE, whole=True)
    for check in checks:
        numbers = (residual_text(abs(value_of(value))) for value in (check.residual, check.tolerance))
        table.add(check.name, *numbers, "passes" if check.passed else "NOT CONVERGED" if check.iteration else "FAILS")
    return table


def _sentence(passed: list[Check], other: str) -> str:
    opening = f"All {len(passed)} {other}checks on the arithmetic pass"
    if len(passed) == 1:
        opening = f"The {other}check on the arithmetic passes"
    differences = [abs(value_of(check.residual)) for check in passed if check.refereed]
    if differences:
        largest = residual_text(max(differences))
        amount = "only by rounding" if largest == "0" else f"by at most {largest} of the largest value"
        opening += (
            f", {len(differences)} against an independent computer analysis: calcsheets' own engine, which differs "
            f"{amount}"
        )
    return f"{opening}. The workbook lists them."
