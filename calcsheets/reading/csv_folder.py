"""A folder of CSV files, each named after a sheet."""

import codecs
import csv
import io
import re
from itertools import islice
from pathlib import Path

from calcsheets.model.headers import SEARCHED_ROWS
from calcsheets.model.problems import file_error, refusal
from calcsheets.model.raw import LARGE_BYTES, MOST_CELLS, MOST_ROWS, MOST_SHEET_ROWS, RawBook, RawSheet, Unreadable
from calcsheets.model.words.columns import is_known_word
from calcsheets.model.words.tabs import tab_of
from calcsheets.reading import Wanted, check_size

MOST_CSV_BYTES = 100_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {"cp932": "Shift-JIS", "cp1252": "Windows-1252"}
_TOO_MANY = Unreadable(
    "This row has more cells than the header. If a number has a decimal comma, put it in quotes, or separate the cells "
    "with semicolons."
)


def read(path: Path, wanted: Wanted) -> RawBook:
    files = sorted(f for f in path.iterdir() if f.suffix.lower() in (".csv", ".tsv", ".txt") and f.name[0] not in ".~")
    names = _sheet_names(files, wanted)
    others = [file for file in files if file not in names and _may_be_table(file)]
    if not (names or others):
        raise file_error(f"The folder '{path}' has no CSV file named after a sheet, such as Nodes.csv.")
    check_size(path, sum(file.stat().st_size for file in names), MOST_CSV_BYTES, "bytes")
    book = RawBook([], [RawSheet(file.stem, large=file.stat().st_size > LARGE_BYTES) for file in others], all_text=True)
    contents = {file: file.read_bytes() for file in names}
    encodings = {file: _declared(data) for file, data in contents.items()}
    if legacy := [file for file, encoding in encodings.items() if encoding is None]:
        code_page = _code_page(b"\n".join(contents[file] for file in legacy))
        encodings |= dict.fromkeys(legacy, code_page)
        listed = ", ".join(file.name for file in legacy)
        book.notes.append(f"{listed}: read as {_CODE_PAGES[code_page]}. If any name looks wrong, save as CSV UTF-8.")
    cells = 0
    for file, name in names.items():
        try:
            text = contents[file].decode(encodings[file] or "")
            check_size(path, text.count("\n"), 5 * MOST_ROWS, f"lines in {file.name}")
            book.sheets.append(_sheet(name, text.rstrip("\x1a"), path))
        except UnicodeError:
            raise refusal(
                name, f"'{file.name}' is not text in an encoding that is known. Save it as CSV UTF-8."
            ) from None
        if not book.sheets[-1].rows:
            book.notes.append(f"{file.name} is empty. Save it again if it should hold a table, or delete it.")
        cells += sum(map(len, book.sheets[-1].rows.values()))
        check_size(path, cells, MOST_CELLS, "filled cells")
    return book


def _may_be_table(file: Path) -> bool:
    """A text file is a note, such as README.txt, unless it is named like input."""
    return file.suffix.lower() != ".txt" or tab_of(file.stem, "frame").is_input


def _sheet_names(files: list[Path], wanted: Wanted) -> dict[Path, str]:
    """Nodes.csv or, as spreadsheet programs export every sheet, "bridge - Nodes.csv"."""
    if named := {file: file.stem for file in files if wanted(file.stem)}:
        return named
    return {file: name for file in files if wanted(name := file.stem.rpartition("-")[2].strip())}


def _declared(data: bytes) -> str | None:
    """The encoding, where the bytes leave no doubt."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:200]:
        return "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeError:
        return None
    return "utf-8"


def _code_page(data: bytes) -> str:
    """Kana and common kanji begin with bytes that Windows-1252 uses only for rare signs, and for quotes and dashes."""
    try:
        codes = [character.encode("cp932") for character in data.decode("cp932") if not character.isascii()]
    except UnicodeError:
        return "cp1252"
    japanese = sum(len(c) == 2 and c[0] < 0xA0 and not (0x91 <= c[0] <= 0x97 and c[1] < 0x80) for c in codes)
    return "cp932" if 4 * japanese > len(codes) or re.search(rb"[\x81\x8d\x8f\x90\x9d]", data) else "cp1252"


def _delimiter(text: str) -> tuple[str, int, int]:
    """The delimiter under which some row is most like a header, with that row's number and width."""
    stated = re.match(r'"?sep=(.)', text)
    found = []
    for delimiter in stated[1] if stated else "\t;,|":
        lines = csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=delimiter)
        rows = list(islice(lines, SEARCHED_ROWS)) or [[]]
        merits = [sum(map(is_known_word, row)) if len(row) > 1 else 0 for row in rows]
        top = merits.index(max(merits))
        split = sum(len(row) > 1 for row in rows)
        found.append(((merits[top], split > len(rows) / 2), delimiter, top if merits[top] else -1, len(rows[top])))
    return max(found, key=lambda entry: entry[0])[1:]


def _sheet(name: str, text: str, folder: Path) -> RawSheet:
    sheet, row = RawSheet(name), -1
    try:
        delimiter, top, width = _delimiter(text)
        lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        for row, cells in enumerate(lines):
            if not any(cells):
                continue
            if any(cell.count("\n") and cell.count(delimiter) >= max(width - 1, 2) for cell in cells):
                raise csv.Error("a quotation mark is not closed")
            if (
                delimiter == ","
                and 0 <= top < row
                and len(cells) > width
                and re.match(r"[-+−]?\d", "".join(cells[width:]) or cells[width - 1])
            ):
                sheet.put(row, width - 1, _TOO_MANY)
                cells = cells[: width - 1]
            for column, value in enumerate(cells):
                sheet.put(row, column, value)
            check_size(folder, len(sheet.rows), MOST_SHEET_ROWS, f"filled rows in {name}")
    except csv.Error as error:
        raise refusal(sheet.cell(max(row, 0), 0), f"The CSV cannot be read from here: {error}. Fix the line.") from None
    return sheet
