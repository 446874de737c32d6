"""xls, through xlrd."""

import io
from pathlib import Path
from typing import Any

import xlrd

from calcsheets.model.problems import file_error
from calcsheets.model.raw import (
    HEAD_ROWS,
    MOST_CELLS,
    MOST_SHEET_ROWS,
    NO_STORED_VALUE,
    Area,
    RawBook,
    RawSheet,
    error_value,
)
from calcsheets.reading import Wanted, check_size, encrypted

MOST_XLS_BYTES = 150_000_000


def read(path: Path, wanted: Wanted) -> RawBook:
    check_size(path, path.stat().st_size, MOST_XLS_BYTES, "bytes")
    data = path.read_bytes()
    if "EncryptedPackage".encode("utf-16-le") in data:  # an xlsx with a password is kept in this older container
        raise encrypted(path)
    try:
        source = xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise encrypted(path) from None
        raise file_error(f"'{path}' is corrupt, or is not a spreadsheet. Save it again as xlsx.") from None
    book, cells = RawBook([]), 0
    for name in source.sheet_names():
        if wanted(name):
            book.sheets.append(_sheet(source, source.sheet_by_name(name)))
            cells += sum(map(len, book.sheets[-1].rows.values()))
            check_size(path, cells, MOST_CELLS, "filled cells")
        else:
            book.other_sheets.append(_sheet(source, source.sheet_by_name(name), HEAD_ROWS))
        source.unload_sheet(name)
    return book


def _sheet(source: Any, cells: Any, most_rows: int = MOST_SHEET_ROWS) -> RawSheet:
    sheet = RawSheet(cells.name, hidden=bool(cells.visibility))
    # A library that cannot calculate signs no name, and stores an empty text for every formula.
    uncalculated = source.user_name.strip() in ("", "None")
    for row in range(cells.nrows):
        if len(sheet.rows) >= most_rows:
            break
        for column, kind in enumerate(cells.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            value = cells.cell_value(row, column)
            if kind == xlrd.XL_CELL_ERROR:
                value = error_value(xlrd.error_text_from_code.get(value, "#N/A"))
            elif kind == xlrd.XL_CELL_DATE:
                value = xlrd.xldate_as_datetime(min(max(value, 0), 2e6), source.datemode)
            elif kind == xlrd.XL_CELL_BOOLEAN:
                value = bool(value)
            elif kind == xlrd.XL_CELL_NUMBER:
                shown = source.format_map.get(source.xf_list[cells.cell_xf_index(row, column)].format_key)
                if shown and shown.format_str and shown.format_str.lower() != "general":
                    sheet.formats[row, column] = shown.format_str
            elif value == "" and uncalculated:
                value = NO_STORED_VALUE
            sheet.put(row, column, value)
    sheet.hidden_rows = {row for row, info in cells.rowinfo_map.items() if info.hidden}
    sheet.hidden_columns = {column for column, info in cells.colinfo_map.items() if info.hidden}
    sheet.merged = [Area(top, left, below - 1, beside - 1) for top, below, left, beside in cells.merged_cells]
    return sheet
