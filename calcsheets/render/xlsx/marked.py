"""A marked copy of someone's workbook: the findings first, and a colour, a word and a note at each cell."""

import io
import math
import warnings
import zipfile
from collections import defaultdict
from functools import partial
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, MergedCell
from openpyxl.comments import Comment
from openpyxl.packaging.custom import CustomPropertyList, StringProperty
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import listing
from calcsheets.model.raw import FINDINGS_SHEET, VERDICT_COLUMN, RawBook, Unreadable
from calcsheets.render.files import SEAL_PROPERTY, UNSEALED, seal_workbook
from calcsheets.render.xlsx.book import INK, line_count
from calcsheets.render.xlsx.paper import PAPERS
from calcsheets.working.marks import Mark, Review

_RED, _AMBER = "F5B7B1", "FDEBB0"
COLOURS = {"agrees": "CDEBD3", "close": "EEF3C2", "carried forward": _AMBER, "edited": _AMBER, "blank": "E3E6EA"}
MOST_NOTES = 3_000
_font = partial(Font, name="Calibri", size=10)


def can_be_copied(path: Path) -> bool:
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        # Sheets formatted down to their last row would take minutes.
        return "content.xml" not in archive.namelist() and all(
            part.file_size < 20_000_000 for part in archive.infolist()
        )


def marked_workbook(source: Path | RawBook, inputs: Inputs, review: Review) -> bytes:
    """From an xlsx file with its formats, or from the bare cells of any other."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book = (
            openpyxl.load_workbook(io.BytesIO(source.read_bytes()), rich_text=True)
            if isinstance(source, Path)
            else _of_cells(source)
        )
    notes = 0
    for mark in sorted([*review.claims, *review.cells], key=lambda mark: mark.verdict in ("agrees", "blank")):
        name, _, place = mark.cell.rpartition("!")
        if name[:31] not in book.sheetnames or isinstance(cell := book[name[:31]][place], MergedCell):
            continue
        cell.fill = PatternFill("solid", fgColor=COLOURS.get(mark.verdict, _RED))
        if (notes := notes + 1) <= MOST_NOTES:
            earlier = f"\n\n{cell.comment.text}" if cell.comment and cell.comment.author != "calcsheets" else ""
            cell.comment = Comment(
                _legal(f"{mark.verdict.capitalize()}. {mark.comment}{earlier}"), "calcsheets", 110, 320
            )
    _claim_words(book, inputs, review.claims)
    _cell_words(book, review.cells)
    _findings(book, review, PAPERS[inputs.setting("paper")].code)
    for sheet in book.worksheets:
        for chart in sheet._charts:
            _restore(chart)
    book.custom_doc_props = CustomPropertyList()
    book.custom_doc_props.append(StringProperty(name=SEAL_PROPERTY, value=UNSEALED))
    book.save(buffer := io.BytesIO())
    return seal_workbook(buffer.getvalue())


def _restore(chart: Any) -> None:
    """In a file that openpyxl saves, an option left unsaid is taken as on: members would be drawn as curves."""
    chart.varyColors, chart.roundedCorners = bool(getattr(chart, "varyColors", None)), False
    axes = [getattr(chart, name) for name in ("x_axis", "y_axis") if hasattr(chart, name)]
    for axis in axes:
        axis.delete = bool(axis.delete)
    for title in (part.title for part in (chart, *axes) if part.title):
        title.overlay = bool(title.overlay)
    if chart.legend:
        chart.legend.overlay = bool(chart.legend.overlay)
    for series in chart.series:
        series.smooth = bool(series.smooth)
        if series.dLbls and series.dLbls.dLbl:  # openpyxl has lost their words
            series.dLbls = None


def _legal(text: str) -> str:
    return ILLEGAL_CHARACTERS_RE.sub("", text)


def _put(sheet: Any, row: int, column: int, value: object, **style: object) -> None:
    cell = sheet.cell(row, column)
    if isinstance(cell, MergedCell):
        return
    cell.value = _legal(value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"  # never a formula
    for name, setting in style.items():
        setattr(cell, name, setting)


def _of_cells(raw: RawBook) -> Any:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for source in raw.sheets:
        sheet = book.create_sheet(source.name[:31])
        for row, column, value in ((r, c, v) for r, cells in source.rows.items() for c, v in cells.items()):
            _put(sheet, row + 1, column + 1, None if isinstance(value, Unreadable) else value)
            sheet.column_dimensions[get_column_letter(column + 1)].width = 14
    return book


def _claim_words(book: Any, inputs: Inputs, marks: list[Mark]) -> None:
    """A column beside the claims."""
    if not marks:
        return
    table = inputs["Claims"]
    sheet, top = book[table.tab[:31]], table.header_row + 1
    earlier = [cell.column for cell in sheet[top] if cell.value == VERDICT_COLUMN]
    column = (
        earlier[0] if earlier else 1 + max(c.column for row in sheet.iter_rows() for c in row if c.value is not None)
    )
    _put(
        sheet,
        top,
        column,
        VERDICT_COLUMN,
        font=_font(bold=True, color=INK[1:]),
        alignment=Alignment(vertical="center"),
    )
    sheet.column_dimensions[get_column_letter(column)].width = 38
    for row, mark in zip(table.rows, marks, strict=True):
        words = mark.verdict if mark.verdict == "agrees" else f"{mark.verdict}: {mark.comment.rpartition(': ')[2][:-1]}"
        _put(
            sheet,
            row + 1,
            column,
            words,
            fill=PatternFill("solid", fgColor=COLOURS.get(mark.verdict, _RED)),
            font=_font(),
        )


def _cell_words(book: Any, marks: list[Mark]) -> None:
    """The word follows the number, as a part of its format. The value stays as it was."""
    needed: dict[str, dict[int, float]] = defaultdict(dict)
    for mark in marks:
        name, _, place = mark.cell.rpartition("!")
        if name not in book.sheetnames or isinstance(cell := book[name][place], MergedCell) or mark.verdict == "edited":
            continue
        word = {"agrees": "right", "carried forward": "carried"}.get(mark.verdict, mark.verdict)
        if mark.verdict == "blank":
            _put(
                book[name],
                cell.row,
                cell.column,
                word,
                font=_font(size=9, color="7A838F"),
                alignment=Alignment("right", "center"),
            )
            continue
        body, length = _shown(cell.value)
        cell.number_format = f'{body}" {word}";-{body}" {word}";0" {word}";@" {word}"'
        needed[name][cell.column] = max(needed[name].get(cell.column, 0), length + len(word) + 1)
    for name, columns in needed.items():
        dimensions = book[name].column_dimensions
        widths = {c: d.width for d in dimensions.values() if d.min for c in range(d.min, min(d.max, 400) + 1)}
        widths |= {column: max(widths.get(column, 9), width) for column, width in columns.items()}
        dimensions.clear()
        for column, width in widths.items():
            dimensions[get_column_letter(column)].width = width
        if book[name].page_setup.scale:  # a fixed scale no longer fits the width
            _fit_width(book[name])


def _shown(value: object) -> tuple[str, int]:
    """A number format, and the length that it gives. With a word after it, General shows all 15 digits."""
    if not isinstance(value, int | float):  # a formula
        return "0.0####", 13
    if value and not 1e-4 <= abs(value) < 1e9:
        return "0.0##E+00", 10
    if value == round(value):
        return "General", len(f"{value:.0f}")
    decimals = 4 if abs(value) >= 1 else 8
    return "0.0".ljust(2 + decimals, "#"), len(f"{value:.{decimals}f}".rstrip("0")) + 1


def _fit_width(sheet: Any) -> None:
    sheet.sheet_properties.pageSetUpPr = openpyxl.worksheet.properties.PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0


def _findings(book: Any, review: Review, paper: int) -> None:
    if FINDINGS_SHEET in book.sheetnames and book[FINDINGS_SHEET]["A1"].value == FINDINGS_SHEET:
        del book[FINDINGS_SHEET]
    sheet = book.create_sheet(FINDINGS_SHEET, 0)
    book.active = 0
    for other in book.worksheets:
        other.sheet_view.tabSelected = other is sheet
    sheet.sheet_view.showGridLines = False
    for letter, width in zip("ABC", (5, 70, 24), strict=True):
        sheet.column_dimensions[letter].width = width
    wrap = Alignment(wrap_text=True, vertical="top", horizontal="left")
    _put(sheet, 1, 1, FINDINGS_SHEET, font=_font(bold=True, size=14, color=INK[1:]))
    _put(sheet, 2, 1, review.status, font=_font(bold=True, size=11, color="A32014" if review.findings else "1D6B34"))
    for row, text in enumerate(review.done, 3):
        sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=3)
        _put(sheet, row, 1, text, alignment=wrap, font=_font())
        sheet.row_dimensions[row].height = 14 * math.ceil(len(text) / 105) + 2
    top = len(review.done) + 4
    for column, title in enumerate(
        ("No.", "Finding, the likeliest cause first", "Cells") if review.findings else (), 1
    ):
        _put(
            sheet,
            top,
            column,
            title,
            font=_font(bold=True, color=INK[1:]),
            fill=PatternFill("solid", fgColor="E8EDF3"),
        )
    for number, finding in enumerate(review.findings, 1):
        cells = listing(finding.cells, 6)
        for column, value in enumerate((number, finding.text, cells), 1):
            _put(sheet, top + number, column, value, alignment=wrap, font=_font())
        sheet.row_dimensions[top + number].height = min(
            13.5 * max(line_count(finding.text, 76), line_count(cells, 25)) + 6, 409
        )
    sheet.page_setup.paperSize = paper
    _fit_width(sheet)
