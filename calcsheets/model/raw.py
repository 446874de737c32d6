"""Cells as a file gives them, before anything is understood."""

from collections.abc import Iterator, MutableMapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

# The limits are far above real use. They stop a wrong or hostile file from exhausting the machine.
MOST_BYTES = 600_000_000  # a file, unpacked
MOST_CELLS = 3_000_000  # filled cells in the model's sheets
MOST_ROWS = 200_000  # filled rows in one sheet, and so nodes or members
MOST_SHEET_ROWS = MOST_ROWS + 100  # with room for titles and headers
MOST_CASES = 1_000  # cases and combinations together
MOST_RESULTS = 10_000_000  # members × cases and combinations

SOLVED_SHEET = "As solved"  # marks a results workbook, and lists the sheets that the program wrote
HEAD_ROWS = 8  # all that is read of a sheet that is not wanted. The facts of the one above fit in them
HOW_TO_SHEET = "How to"  # in templates
SKETCH_SHEET = "Sketch data"  # in templates, hidden
FINDINGS_SHEET, VERDICT_COLUMN = "Findings", "verdict"  # in a marked copy
STATUS_FORMULA = "=CalculationStatus"  # stands beside each input table of a results workbook
SPACES = " \t\r\n\xa0\u3000\u200b\ufeff"  # a cell that holds only these is blank
LARGE_BYTES = 2_000_000  # a sheet of the user's own, unpacked


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something, but no value: an error, or a formula whose result was not stored."""

    reason: str


class Area(NamedTuple):
    """A rectangle of cells, counted from 0, with its last row and column."""

    top: int
    left: int
    bottom: int
    right: int

    def on(self, sheet: str) -> str:
        """Such as ``Forces!A1:C2``, or one cell."""
        first, last = f"{letters(self.left)}{self.top + 1}", f"{letters(self.right)}{self.bottom + 1}"
        return f"{sheet}!{first}" if first == last else f"{sheet}!{first}:{last}"


class Numbers(MutableMapping[int, object]):
    """A DataFrame's column of numbers with no blank, by row. Row 0 is its header. It saves a look at each cell."""

    def __init__(self, cells: list[object]) -> None:
        self.cells = cells

    def copy(self) -> "Numbers":
        return Numbers(self.cells.copy())

    def __getitem__(self, row: int) -> object:
        if not 0 <= row < len(self.cells) or self.cells[row] is None:
            raise KeyError(row)
        return self.cells[row]

    def __setitem__(self, row: int, value: object) -> None:
        self.cells[row] = value

    def __delitem__(self, row: int) -> None:
        self.cells[row] = None

    def __iter__(self) -> Iterator[int]:
        return (row for row, value in enumerate(self.cells) if value is not None)

    def __len__(self) -> int:
        return len(self.cells) - self.cells.count(None)


@dataclass
class RawSheet:
    """The filled cells of a sheet, by row and column counted from 0."""

    name: str
    rows: dict[int, dict[int, object]] = field(default_factory=dict)
    formats: dict[tuple[int, int], str] = field(default_factory=dict)  # number formats other than General
    formulas: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[Area] = field(default_factory=list)
    hidden: bool = False
    large: bool = False  # too large to look through unless the model needs it
    by_column: dict[int, dict[int, object] | Numbers] | None = None  # in place of rows, for a DataFrame

    def put(self, row: int, column: int, value: object) -> None:
        if value is not None and not (isinstance(value, str) and not value.strip(SPACES)):
            self.rows.setdefault(row, {})[column] = value

    def cell(self, row: int, column: int) -> str:
        return f"{self.name}!{letters(column)}{row + 1}"


@dataclass
class RawBook:
    sheets: list[RawSheet]
    other_sheets: list[RawSheet] = field(default_factory=list)  # not read, but for their first filled rows
    all_text: bool = False  # CSV: one program wrote every number, so one decimal mark serves throughout
    record: dict[str, list[str]] = field(default_factory=dict)  # what a results workbook or worksheet says of itself
    notes: list[str] = field(default_factory=list)  # warnings about the file itself
    names: dict[str, str] = field(default_factory=dict)  # the cells that each defined name or table stands for


@cache
def letters(column: int) -> str:
    """A column's letters: 0 is A, 26 is AA."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def error_value(text: str) -> Unreadable:
    return Unreadable(f"The cell holds the error {text}. Fix its formula, or type the value.")


NO_STORED_VALUE = Unreadable(
    "The cell holds a formula with no stored value. Open the file in a spreadsheet program, recalculate and save it."
)
