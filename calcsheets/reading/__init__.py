"""Files to raw cells: xlsx, xlsm, xls, ods, and folders of CSV files."""

import zipfile
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from calcsheets.model.problems import InputError, file_error
from calcsheets.model.raw import (
    FINDINGS_SHEET,
    HEAD_ROWS,
    HOW_TO_SHEET,
    MOST_BYTES,
    SKETCH_SHEET,
    SOLVED_SHEET,
    STATUS_FORMULA,
    RawBook,
    RawSheet,
)
from calcsheets.model.schema import fold
from calcsheets.model.sheets import find_sheet
from calcsheets.model.words.tabs import is_note, tab_of

Wanted = Callable[[str], bool]
_OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_FORMS = "Give an xlsx, xlsm, xls or ods workbook, or a folder of CSV files named after the sheets."


def read_model_cells(path: Path) -> RawBook:
    """The sheets that a model may use, without what calcsheets itself adds to a template or a results workbook."""
    book = read_cells(path, lambda name: find_sheet(name) is not None)
    if any(fold(sheet.name) == "structuralcurvemember" for sheet in book.other_sheets):
        raise file_error(f"'{path}' is in the Structural Analysis Format. Make a model of it with: calcsheets import")
    book.record = next((record_of(sheet) for sheet in book.other_sheets if sheet.name == SOLVED_SHEET), {})
    own = {HOW_TO_SHEET, SKETCH_SHEET, SOLVED_SHEET, FINDINGS_SHEET, *book.record.get("Own sheets", ())}
    book.other_sheets = [sheet for sheet in book.other_sheets if sheet.name not in own]
    book.sheets = [sheet for sheet in book.sheets if sheet.name not in own]
    _read_others(path, book)
    for sheet in book.sheets:
        if book.record and not sheet.formulas and find_sheet(sheet.name):
            _drop_status_text(sheet)
        _drop_status(sheet)
    return book


def _read_others(path: Path, book: RawBook) -> None:
    """The user's other sheets may hold the model's tables, and every filled cell of them is to be accounted for."""
    named = {spec.name for sheet in book.sheets if (spec := find_sheet(sheet.name))}
    is_whole = {"Nodes", "Members"} <= named
    wanted = {s.name for s in book.other_sheets if not (s.large and is_whole) or tab_of(s.name, "frame").is_input}
    if not wanted:
        return
    try:
        more = read_cells(path, wanted.__contains__)
    except InputError:  # they are reported as not read, and do not stop a model that needs none of them
        if not book.sheets:
            raise
        return
    book.sheets += more.sheets
    book.other_sheets = [sheet for sheet in book.other_sheets if sheet.name not in wanted]
    book.names |= more.names
    if any(not is_note(sheet.name) for sheet in more.sheets):
        book.notes += more.notes


def record_of(sheet: RawSheet) -> dict[str, list[str]]:
    """The facts at the head of the hidden sheet: each a name, then its values."""
    record = {}
    for row in range(3, HEAD_ROWS):
        cells = sheet.rows.get(row, {})
        if 0 in cells:
            name, *values = (str(cells[column]) for column in sorted(cells))
            record[name] = values
    return record or {"Damaged": []}


def _drop_status(sheet: RawSheet) -> None:
    for (row, column), formula in list(sheet.formulas.items()):
        if formula.casefold().endswith(STATUS_FORMULA[1:].casefold()):
            del sheet.formulas[row, column]
            sheet.rows.get(row, {}).pop(column, None)
            if not sheet.rows.get(row, True):
                del sheet.rows[row]


def _drop_status_text(sheet: RawSheet) -> None:
    """An xls file shows no formulas, so there the status is told by its place: one blank after the headers."""
    headers = sheet.rows.get(0, {})
    column = next(column for column in range(len(headers) + 1) if column not in headers) + 1
    if isinstance(headers.get(column), str) and not any(row and column in cells for row, cells in sheet.rows.items()):
        del headers[column]


def read_cells(path: Path, wanted: Wanted) -> RawBook:
    """The sheets whose names are wanted. A file's kind is told from its contents, not from its name."""
    try:
        return import_module(f"{__name__}.{file_kind(path)}").read(path, wanted)
    except InputError:
        raise
    except FileNotFoundError:
        raise file_error(f"'{path}' does not exist. Check the name, or start a model with: calcsheets new") from None
    except PermissionError:
        raise file_error(f"'{path}' cannot be read: another program has locked it, or you may not read it.") from None
    except Exception as error:  # a damaged file can make a parser raise anything
        raise file_error(
            f"'{path}' is corrupt, and cannot be read ({type(error).__name__}). "
            "Open it in a spreadsheet program and save it again, or use a backup."
        ) from error


def file_kind(path: Path) -> str:
    if path.is_dir():
        return "csv_folder"
    if not path.is_file() and path.exists():
        raise file_error(f"'{path}' is not a spreadsheet. {_FORMS}")
    with path.open("rb") as file:
        start = file.read(8)
    check_size(path, path.stat().st_size)
    if start == _OLE:
        return "xls"
    if start.startswith(b"PK"):
        with zipfile.ZipFile(path) as archive:
            check_size(path, sum(part.file_size for part in archive.infolist()))
            names = set(archive.namelist())
            if any(part.flag_bits & 1 for part in archive.infolist()):
                raise encrypted(path)
        if "content.xml" in names or "encrypted-package" in names:
            return "ods"
        if any(name.startswith("xl/") and name.endswith(".xml") and "workbook" in name for name in names):
            return "xlsx"
    if path.suffix.lower() in (".csv", ".tsv"):
        raise file_error(f"'{path}' is one sheet. Put a model's CSV files in a folder, and give the folder.")
    raise file_error(f"'{path}' is {'not a spreadsheet that can be read' if start else 'empty'}. {_FORMS}")


def check_size(path: Path, size: int, limit: int = MOST_BYTES, what: str = "bytes unpacked") -> None:
    if size > limit:
        raise file_error(
            f"'{path}' is too large: it passes the limit of {limit:,} {what}. Copy the model's rows to a new workbook."
        )


def encrypted(path: Path) -> InputError:
    return file_error(f"'{path}' is encrypted. Remove its password in a spreadsheet program, and save a copy.")
