"""xlsx and xlsm, through openpyxl.

openpyxl makes an object of every cell, filled or not, and of every cell of a merged range. So it is given a slim copy
of the file, in memory, that holds only the filled cells of the sheets wanted. The limits are enforced while that copy
is made, before any large amount of memory is used.
"""

import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import fromstring

import openpyxl
from openpyxl.utils import range_boundaries
from openpyxl.utils.escape import unescape

from calcsheets.model.raw import (
    HEAD_ROWS,
    LARGE_BYTES,
    MOST_CELLS,
    MOST_SHEET_ROWS,
    NO_STORED_VALUE,
    Area,
    RawBook,
    RawSheet,
    error_value,
)
from calcsheets.reading import Wanted, check_size

_MAIN = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATIONSHIPS = b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_STRICT = b"http://purl.oclc.org/ooxml/"
_CONTROL = re.compile(r"_x00[01][\dA-Fa-f]_")
_EMPTY_SHEET = b'<worksheet xmlns="' + _MAIN + b'"><sheetData/></worksheet>'
_EMPTY_CELL = re.compile(rb'<c r="[^>]*/>|<c r="[^>]*></c>')
_EMPTY_ROW = re.compile(rb'<row r="[^>]*/>|<row r="[^>]*></row>')
_UNNUMBERED = re.compile(rb"<(?:c|row)(?: (?![^>]*\br=)[^>]*)?>")
_END_OF_CELLS = re.compile(rb"</(\w+:)?sheetData>|<(\w+:)?sheetData ?/>")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_KEPT = re.compile(r"\[Content_Types]\.xml|_rels/.*|xl/_rels/.*|xl/(workbook|styles|sharedStrings)[^/]*\.xml", re.I)
_CHUNK, _HEAD_BYTES = 1 << 22, 1 << 17
MOST_KEPT_BYTES = 150_000_000


class _Wanted(NamedTuple):
    """What the slim copy does not keep of a sheet, or would take long to tell."""

    has_formulas: bool
    merged: list[bytes]  # ranges, such as A1:B2


def read(path: Path, wanted: Wanted) -> RawBook:
    slim, found = _slim_copy(path, wanted)
    book = RawBook([])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of drawings and extensions, which hold no input
        values = openpyxl.load_workbook(slim, data_only=True, keep_links=False)
        has_formulas = any(kept and kept.has_formulas for kept in found.values())
        formulas = openpyxl.load_workbook(slim, read_only=True, keep_links=False) if has_formulas else None
        for name, kept in found.items():
            if kept is None:
                book.other_sheets.append(_sheet(values[name], None))
            else:
                sheet = _sheet(values[name], formulas[name] if formulas and kept.has_formulas else None)
                for text in kept.merged:
                    left, top, right, bottom = range_boundaries(text.decode())
                    sheet.merged.append(Area(top - 1, left - 1, bottom - 1, right - 1))
                book.sheets.append(sheet)
    _refuse_placeholders(book, slim)
    with zipfile.ZipFile(path) as archive:
        sizes = {name: archive.getinfo(location).file_size for name, location in _worksheets(archive)}
        if has_formulas:
            book.names = _names(archive)
    for sheet in book.other_sheets:
        sheet.large = sizes[sheet.name] > LARGE_BYTES
    return book


def _sheet(values: Any, formulas: Any) -> RawSheet:
    sheet = RawSheet(values.title, hidden=values.sheet_state != "visible")
    cells = values._cells  # iter_rows would make every blank cell between two far corners
    for (row, column), cell in cells.items():
        sheet.put(row - 1, column - 1, _value(cell))
        if cell.data_type == "n" and cell.has_style and cell.number_format != "General":
            sheet.formats[row - 1, column - 1] = cell.number_format
        if cell.data_type == "n" and cell.value is not None and cell.has_style and cell.font.strike:
            sheet.struck_rows.add(row - 1)
    if formulas is not None:
        formulas.reset_dimensions()
        for cell in (cell for row in formulas.iter_rows() for cell in row if cell.data_type == "f"):
            place, stored = (cell.row - 1, cell.column - 1), cells.get((cell.row, cell.column))
            sheet.formulas[place] = str(getattr(cell.value, "text", cell.value))
            if stored is None or (stored.value is None and stored.data_type == "n"):  # other than a stored ""
                sheet.put(*place, NO_STORED_VALUE)
    sheet.hidden_rows = {row - 1 for row, dimension in values.row_dimensions.items() if dimension.hidden}
    hidden = [dimension for dimension in values.column_dimensions.values() if dimension.hidden and dimension.min]
    sheet.hidden_columns = {column - 1 for d in hidden for column in range(d.min, min(d.max, 16_384) + 1)}
    return sheet


def _value(cell: Any) -> object:
    if cell.data_type == "e":
        return error_value(cell.value)
    if isinstance(cell.value, str) and "_x00" in cell.value:  # a carriage return is stored as _x000D_
        return _CONTROL.sub(lambda found: unescape(found[0]), cell.value)
    return cell.value


def _names(archive: zipfile.ZipFile) -> dict[str, str]:
    """The cells that each defined name, and each named table, stands for."""
    defined = fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}definedName")
    names = {name.get("name", ""): name.text or "" for name in defined}
    parts = set(archive.namelist())
    for sheet, location in _worksheets(archive):
        folder, file = posixpath.split(location)
        links = f"{folder}/_rels/{file}.rels"
        for link in fromstring(archive.read(links)) if links in parts else ():
            part = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))[1:]
            if link.get("Type", "").endswith("/table") and part in parts:
                table, quoted = fromstring(archive.read(part)), sheet.replace("'", "''")
                names[table.get("displayName", "")] = f"'{quoted}'!{table.get('ref')}"
    return names


def _transitional(xml: bytes) -> bytes:
    """Strict Open XML under the names that openpyxl knows. What we read of it differs in nothing else."""
    if b"purl.oclc.org" in xml:
        xml = xml.replace(_STRICT + b"spreadsheetml/main", _MAIN).replace(b' conformance="strict"', b"")
        xml = xml.replace(_STRICT + b"officeDocument/relationships", _RELATIONSHIPS)
    return xml


def _refuse_placeholders(book: RawBook, slim: IO[bytes]) -> None:
    """Some libraries store 0 for every formula, and ask for a recalculation. Those zeros are no values."""
    places = [(sheet, place) for sheet in book.sheets for place in sheet.formulas]
    if places and all(sheet.rows.get(row, {}).get(column) == 0 for sheet, (row, column) in places):
        with zipfile.ZipFile(slim) as archive:
            if re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")):
                for sheet, place in places:
                    sheet.put(*place, NO_STORED_VALUE)


def _slim_copy(path: Path, wanted: Wanted) -> tuple[IO[bytes], dict[str, _Wanted | None]]:
    """The copy, and every sheet by name. One that is not wanted is None, and is cut to its first rows."""
    slim = io.BytesIO()
    found: dict[str, _Wanted | None] = {}
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(slim, "w") as target:
        kept = [part for part in source.infolist() if _KEPT.fullmatch(part.filename)]
        size, cells = sum(part.file_size for part in kept), 0
        check_size(path, size, MOST_KEPT_BYTES, "bytes of text and styles")
        for part in kept:
            content = _transitional(source.read(part))
            if part.filename == "xl/workbook.xml":  # a broken defined name would stop openpyxl
                content = re.sub(rb"<(\w+:)?(definedNames|pivotCaches)>.*?</(\w+:)?\2>", b"", content, flags=re.S)
            target.writestr(part.filename, content)
        for name, location in _worksheets(source):
            if not wanted(name):
                found[name] = None
                with source.open(location) as stream:
                    target.writestr(location, _transitional(_head(stream.read(_HEAD_BYTES))))
                continue
            pieces, merged, rows = [], [], 0
            with source.open(location) as stream:
                for piece, ranges in _filled(stream):
                    pieces.append(piece)
                    merged += ranges
                    size, rows = size + len(piece), rows + piece.count(b"row>")
                    cells += piece.count(b"</c>") + piece.count(b":c>")
                    check_size(path, size, MOST_KEPT_BYTES, "bytes of filled cells")
                    check_size(path, cells, MOST_CELLS, "filled cells")
                    check_size(path, rows, MOST_SHEET_ROWS, f"filled rows in the sheet '{name}'")
            content = _transitional(b"".join(pieces))
            found[name] = _Wanted(re.search(rb"<(\w+:)?f[ >/]", content) is not None, merged)
            target.writestr(location, content)
    return slim, found


def _head(xml: bytes) -> bytes:
    """The start of a worksheet, closed after its first filled rows."""
    xml = _stripped(xml)
    ends = list(islice(re.finditer(rb"</(\w+:)?row>", xml), HEAD_ROWS))
    if not ends:
        return _EMPTY_SHEET
    prefix = ends[-1][1] or b""
    return xml[: ends[-1].end()] + b"</%ssheetData></%sworksheet>" % (prefix, prefix)


def _worksheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each worksheet's name, and its place in the archive. Chart sheets are left out."""
    links = {link.get("Id"): link for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = links[next(value for key, value in sheet.attrib.items() if key.endswith("}id"))]
        if link.attrib["Type"].endswith("/worksheet"):
            yield sheet.attrib["name"], posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:]


def _filled(stream: IO[bytes]) -> Iterator[tuple[bytes, list[bytes]]]:
    """A worksheet's XML in pieces, without its empty cells and rows; then its merged ranges, and nothing else."""
    rest, end = b"", None
    while end is None:
        if not (chunk := stream.read(_CHUNK)):
            raise EOFError("the worksheet ends early")
        rest += chunk
        end = _END_OF_CELLS.search(rest) if b"sheetData" in rest else None
        if end:
            cut = end.end()
        elif len(rest) < 4 * _CHUNK:
            cut = max(rest.rfind(b"<row "), 0)
        else:  # no row begins for so long that it is cut anywhere, keeping enough to find the closing tag
            cut = len(rest) - 40
        yield _stripped(rest[:cut]), []
        rest = rest[cut:]
    yield b"</%sworksheet>" % (end[1] or end[2] or b""), _MERGED.findall(rest + stream.read(4 * _CHUNK))


def _stripped(xml: bytes) -> bytes:
    """A cell or row without a number takes its place from the one before, so then nothing can be dropped."""
    numbered = xml.count(b"<row") == xml.count(b'<row r="')
    whole_rows = xml.startswith(b"<row ") and xml.endswith((b"</row>", b"/>")) and b"sheetData" not in xml
    if numbered and whole_rows and not any(tag in xml for tag in (b"<v", b"<is", b"<f")):
        return b""
    if not (numbered and xml.count(b"<c ") == xml.count(b'<c r="') and b"<c>" not in xml) and _UNNUMBERED.search(xml):
        return xml
    return _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", xml))
