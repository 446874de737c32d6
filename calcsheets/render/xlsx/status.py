"""A workbook never lies: the checks, the record of the inputs as they were solved, and the status that follows."""

from typing import Any

from calcsheets.model.raw import HEAD_ROWS, SOLVED_SHEET, letters
from calcsheets.model.sheets import sheets
from calcsheets.model.sheets.project import PROJECT, TITLE_BLOCK
from calcsheets.render.front import Calculation
from calcsheets.render.standing import FAILS, NOT_CONVERGED, verified_text
from calcsheets.render.xlsx.book import Address, Book
from calcsheets.render.xlsx.digest import digest
from calcsheets.render.xlsx.inputs import SPARE_ROWS, InputGrid, write_value
from calcsheets.render.xlsx.layout import CHECKS, Layout
from calcsheets.render.xlsx.sections import LAYOUT_FACT
from calcsheets.version import __version__
from calcsheets.working import tabs
from calcsheets.working.document import Sheet
from calcsheets.working.expr import Expr, Number, all_of, as_expr, call, copy, equal, fixed, when
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Column, Table, Value

SOLVE_AGAIN = "Solve again: the formulas cannot follow an edit. See Checks"
UNWATCHED = ("Claims",)
CHECKS_ID = "checks"
_FREE = {*(setting.name for setting in TITLE_BLOCK), "paper"}
# What an edit to each input cell does.
BREAKS, FOLLOWED, FOLLOWED_IF_POSITIVE, FOLLOWED_UNLESS_NEGATIVE, HARMLESS = range(5)


class Status:
    """``sheet`` is the Checks sheet, and ``text`` the overall status."""

    def __init__(self, calculation: Calculation, layout: Layout) -> None:
        working = calculation.working
        self.edited, self.broken = Expr("label", (), 0), Expr("label", (), 0)
        layout.homes |= {self.edited: Address(SOLVED_SHEET, 1, 1), self.broken: Address(SOLVED_SHEET, 2, 1)}
        checks = Table(
            "Checks",
            [Column("Check"), Column("Residual", each=True), Column("Tolerance", each=True), Column("Result")],
            "Residuals are relative to the largest term of their kind. The engine's values hold for the inputs "
            "as solved.",
            worked=(),
        )
        failures, unconverged = [], []
        for check in working.checks:
            live = isinstance(check.residual, Expr)
            residual = copy(check.residual) if live else fixed(as_expr(check.residual).value)
            residual.scale = 1e3  # so that it prints as 0 when the report's does
            tolerance = copy(check.tolerance) if isinstance(check.tolerance, Expr) else check.tolerance
            verdict = when(abs(residual) <= tolerance, "passes", "NOT CONVERGED" if check.iteration else "FAILS")
            if check.refereed or not live:
                verdict = when(self.edited > 0, "passed before the edit" if check.passed else verdict, verdict)
            checks.add(check.name, residual, _shown(tolerance), verdict)
            failures.append(equal(verdict, "FAILS"))
            if check.iteration:
                unconverged.append(equal(verdict, "NOT CONVERGED"))
        guards = Table(
            "What the working rests on",
            [Column("Condition"), Column("Result")],
            "If an edit breaks one of these, run calcsheets solve on this workbook.",
            worked=(),
        )
        holds = []
        followed = "Only numbers that the formulas can follow were edited: no row, name, type or setting"
        for text, test in ((followed, equal(self.broken, 0)), *((guard.text, guard.holds) for guard in working.guards)):
            verdict = copy(when(test, "holds", "BROKEN"))
            guards.add(text, verdict)
            holds.append(equal(verdict, "holds"))
        advice = [check.advice for check in working.checks if check.advice and not check.passed]
        self.sheet = Sheet(
            CHECKS,
            [checks, *dict.fromkeys(advice), guards],
            "results",
            "The status, and what it rests on",
            id=CHECKS_ID,
            report="summary",
            tab=tabs.CHECKS,
        )
        good = verified_text(working, len(calculation.warnings), self.edited > 0)
        if unconverged:
            good = when(call("OR", *unconverged), NOT_CONVERGED, good)
        self.text = when(all_of(holds), when(call("OR", *failures), FAILS, good) if failures else good, SOLVE_AGAIN)


def _shown(tolerance: Number) -> Value:
    """A cell's format cannot write a small number with a power of ten, so one that is not live is text."""
    return tolerance if isinstance(tolerance, Expr) else number_text(tolerance, 2, trimmed=True)


def edits_name(sheet: str) -> str:
    """Of the cell that counts the edits to one input sheet, with any that the formulas cannot follow."""
    return f"{sheet.title().replace(' ', '')}Edited"


def write_facts(sheet: Any, calculation: Calculation, facts: dict[str, list[str]]) -> None:
    sheet.hide()
    sheet.write_string(0, 0, "The record of what was solved. The status and the checking depend on it: do not edit it.")
    facts = {"Version": [__version__], "Fingerprint": [calculation.inputs.fingerprint]} | facts
    for row, (name, values) in enumerate(facts.items(), 3):
        for column, text in enumerate([name, *values]):
            sheet.write_string(row, column, text)


def write_record(
    book: Book, sheet: Any, calculation: Calculation, layout: Layout, referenced: set[Address], own: list[str]
) -> None:
    """A hidden copy of the inputs, with what an edit to each cell does, and formulas that count the edits."""
    digests = [digest(book.formulas[name]) for name in own]
    write_facts(sheet, calculation, {"Own sheets": own, "Formulas": digests, LAYOUT_FACT: layout.record()})
    row, totals = HEAD_ROWS, []
    restated = {block.restates for block in calculation.overview if isinstance(block, Table)}
    for name, grid in layout.grids.items():
        if name not in UNWATCHED:
            totals.append(row + 1)
            _record(book, sheet, grid, row, referenced)
            if name in restated:
                sheet.write_formula(row, 6, f"=IFERROR(E{row + 1}+B3,1)", None, 0)
                book.workbook.define_name(edits_name(name), f"='{SOLVED_SHEET}'!$G${row + 1}")
            row += len(grid.rows) + 2
    absent = [
        spec.name for spec in sheets(calculation.inputs.structure) if spec.name not in (*layout.grids, *UNWATCHED)
    ]
    added = [f"IFERROR(1+0*SUM(INDIRECT(\"'{name}'!A1\")),0)" for name in absent]
    broken = "+".join([*(f"F{total}" for total in totals), *added])
    sheet.write_string(1, 0, "Cells edited")
    sheet.write_formula(1, 1, f"=IFERROR({'+'.join(f'E{total}' for total in totals)}+B3,1)", None, 0)
    sheet.write_string(2, 0, "Edits not followed")
    sheet.write_formula(2, 1, f"=IFERROR({broken},1)", None, 0)


def _record(book: Book, sheet: Any, grid: InputGrid, top: int, referenced: set[Address]) -> None:
    name, height = grid.spec.name, len(grid.rows)
    width = 2 if grid.spec is PROJECT else grid.width
    for column, value in enumerate(("Sheet", name, height, width)):
        write_value(book, sheet, top, column, value)
    masked = grid.spec is PROJECT or any(at.sheet == name for at in referenced)
    for row, values in enumerate(grid.rows):
        for column, value in enumerate(values[:width]):
            write_value(book, sheet, top + 1 + row, column, value)
            if masked:
                sheet.write_number(
                    top + 1 + row, width + 1 + column, _effect(grid, Address(name, row, column), referenced)
                )

    def cells(on: str, row: int, column: int, rows: int = height, columns: int = width) -> str:
        return Address(on, row, column).seen_from(SOLVED_SHEET, Address(on, row + rows - 1, column + columns - 1))

    def filled(row: int, column: int, rows: int, columns: int) -> str:
        return f'SUMPRODUCT(--({cells(name, row, column, rows, columns)}<>""))'

    now, then, mask = cells(name, 0, 0), cells(SOLVED_SHEET, top + 1, 0), cells(SOLVED_SHEET, top + 1, width + 1)
    differs = f'({now}&""<>{then}&"")'  # as text, so that a blank differs from a 0
    # Anything typed below the table or beside it, but for the status cell. The first range starts on the table's last
    # row, so that it grows if a row is inserted after that. LibreOffice's COUNTA miscounts empty columns.
    outside = [f"{filled(height - 1, 0, SPARE_ROWS, width)}-{filled(height - 1, 0, 1, width)}"]
    if grid.spec is not PROJECT:
        outside += [filled(0, width, 1, 1), filled(1, width, height, 7), filled(0, width + 2, 1, 5)]
    outside += _case_changes(grid, top)
    edited = f"SUMPRODUCT(({mask}<{HARMLESS})*{differs})" if masked else f"SUMPRODUCT(--{differs})"
    broken = [f"E{top + 1}"]
    if masked:  # text counts as greater than any number
        broken = [
            f"SUMPRODUCT(({mask}={BREAKS})*{differs}+({mask}>{BREAKS})*({mask}<{HARMLESS})*({now}>1E+99)"
            f"+({mask}={FOLLOWED_IF_POSITIVE})*({now}<=0)+({mask}={FOLLOWED_UNLESS_NEGATIVE})*({now}<0))"
        ]
    sheet.write_formula(top, 4, f"={edited}", None, 0)
    sheet.write_formula(top, 5, "=" + "+".join(broken + outside), None, 0)


def _case_changes(grid: InputGrid, top: int) -> list[str]:
    """A spreadsheet's = ignores letter case. Where two names differ by that alone, each is compared exactly."""
    terms = []
    for column, spec in enumerate(grid.fields if grid.spec is not PROJECT else ()):
        names = {row[column] for row in grid.rows[1:] if spec.kind in ("ref", "name") and row[column]}
        if len({name.casefold() for name in names}) < len(names):
            terms += [
                f"NOT(EXACT({Address(grid.spec.name, row, column).seen_from('')},{letters(column)}{top + 2 + row}))"
                for row in range(1, len(grid.rows))
            ]
    return terms[:150]


def _effect(grid: InputGrid, at: Address, referenced: set[Address]) -> int:
    if not at.row:
        return BREAKS
    spec, value = grid.field_at(at.row, at.column), grid.rows[at.row][at.column]
    if at not in referenced:
        return HARMLESS if grid.spec is PROJECT and at.column == 1 and spec.name in _FREE else BREAKS
    if value is not None and (spec.sign == "positive" or spec.kind == "restraint") and value > 1e-15:
        return FOLLOWED_IF_POSITIVE
    return FOLLOWED if spec.sign == "any" else FOLLOWED_UNLESS_NEGATIVE
