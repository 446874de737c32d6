"""ods, as a stream of rows. odfpy would first build the whole document in memory, before any limit could act."""

import datetime
import re
import zipfile
from pathlib import Path
from xml.etree.ElementTree import Element, iterparse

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

_TABLE, _OFFICE, _TEXT = (f"{{urn:oasis:names:tc:opendocument:xmlns:{n}:1.0}}" for n in ("table", "office", "text"))
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SHOWN = re.compile(r"[-−(]?(?:\d+[ ,.'])*?\d+(?:[.,](\d+))?(E[-+]\d+)?\)? ?([^\d\s.,].*|)")
_REFERENCE = re.compile(
    r"\[\$?(?P<sheet>'(?:[^']|'')+'|[^].']*)\.(?P<first>[$A-Z\d]+)(?::[^]]*\.(?P<last>[$A-Z\d]+))?]"
)


def read(path: Path, wanted: Wanted) -> RawBook:
    book, sheet = RawBook([]), None
    row = column = cells = 0
    whole = False
    hiding: set[str] = set()  # the styles that hide a sheet
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        if "content.xml" not in names or (
            "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml")
        ):
            raise encrypted(path)
        with archive.open("content.xml") as stream:
            parents: list[Element] = []
            for event, element in iterparse(stream, ("start", "end")):
                if event == "start":
                    parents.append(element)
                    if element.tag == f"{_TABLE}table":
                        name, row, column = element.get(f"{_TABLE}name", ""), 0, 0
                        sheet, whole = RawSheet(name), wanted(name)
                        (book.sheets if whole else book.other_sheets).append(sheet)
                        sheet.hidden = element.get(f"{_TABLE}style-name") in hiding
                    continue
                parents.pop()
                if element.tag == f"{_STYLE}table-properties" and element.get(f"{_TABLE}display") == "false":
                    hiding.add(parents[-1].get(f"{_STYLE}name", ""))
                elif element.tag == f"{_TABLE}named-range":
                    cells_named = f"[{element.get(f'{_TABLE}cell-range-address')}]"
                    book.names[element.get(f"{_TABLE}name", "")] = _REFERENCE.sub(_as_in_excel, cells_named)
                hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
                if element.tag == f"{_TABLE}table-column" and sheet:
                    count = min(_repeats(element, "columns"), 16_384)
                    if hidden:
                        sheet.hidden_columns.update(range(column, column + count))
                    column += count
                elif element.tag == f"{_TABLE}table-row":
                    count = _repeats(element, "rows")
                    if sheet and not whole and len(sheet.rows) < HEAD_ROWS:
                        _put(sheet, range(row, row + 1), [(c, 1, cell) for c, _, cell in _filled(element)], hidden)
                    elif sheet and whole and (filled := _filled(element)):
                        cells += count * sum(repeats for _, repeats, _ in filled)
                        check_size(
                            path, len(sheet.rows) + count, MOST_SHEET_ROWS, f"filled rows in the sheet '{sheet.name}'"
                        )
                        check_size(path, cells, MOST_CELLS, "filled cells")
                        _put(sheet, range(row, row + count), filled, hidden)
                    row += count
                    parents[-1].remove(element)
    return book


def _repeats(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}-repeated", 1))


def _filled(row: Element) -> list[tuple[int, int, Element]]:
    """Each cell that holds something, with its first column and how often it is repeated."""
    found, column = [], 0
    for cell in row:
        holds = cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula") or cell.find(f"{_TEXT}p") is not None
        if cell.tag == f"{_TABLE}table-cell" and holds:
            found.append((column, _repeats(cell, "columns"), cell))
        column += _repeats(cell, "columns")
    return found


def _put(sheet: RawSheet, rows: range, filled: list[tuple[int, int, Element]], hidden: bool) -> None:
    sheet.hidden_rows.update(rows if hidden else ())
    for first, repeats, cell in filled:
        text = "\n".join(map(_text, cell.findall(f"{_TEXT}p")))
        value, formula = _value(cell, text), cell.get(f"{_TABLE}formula")
        shown = _format(text) if isinstance(value, float) else None
        down, across = (int(cell.get(f"{_TABLE}number-{what}-spanned", 1)) for what in ("rows", "columns"))
        if down * across > 1:
            sheet.merged.append(Area(rows[0], first, rows[0] + down - 1, first + across - 1))
        for place in ((row, column) for row in rows for column in range(first, first + repeats)):
            sheet.put(*place, value)
            if formula:
                sheet.formulas[place] = _REFERENCE.sub(_as_in_excel, formula[formula.find("=") :])
            if shown:
                sheet.formats[place] = shown


def _as_in_excel(reference: re.Match[str]) -> str:
    """[$Loads.A1:.B2] as Loads!A1:B2."""
    sheet = f"{reference['sheet']}!" if reference["sheet"] else ""
    return sheet + ":".join(filter(None, (reference["first"], reference["last"])))


def _text(element: Element) -> str:
    inner = "".join((_text(child) or " ") + (child.tail or "") for child in element)
    return (element.text or "") + inner


def _value(cell: Element, text: str) -> object:
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    if cell.get(_CALC_TYPE) == "error" or (formula and re.match(r"#[A-Z]|Err:\d", text)):
        return error_value(text)
    if kind in ("float", "percentage", "currency"):
        number = cell.get(f"{_OFFICE}value")
        return float(number) if number else NO_STORED_VALUE
    if kind == "date":
        return datetime.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
    if kind == "time":
        return datetime.time()
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if formula and kind is None and cell.find(f"{_TEXT}p") is None:
        return NO_STORED_VALUE
    return cell.get(f"{_OFFICE}string-value") or text


def _format(text: str) -> str | None:
    """A number format that would show a number as this text: its decimals, and any unit after it."""
    found = _SHOWN.fullmatch(text)
    if not found:
        return None
    decimals, exponent, unit = found.groups()
    digits = "0." + "0" * len(decimals) if decimals else "0"
    if exponent:
        digits += "E+00"
    return digits + (unit if unit in ("", "%") else f'"{unit}"')
