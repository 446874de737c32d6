"""What a person has typed in a worksheet, each entry with the expression that it stands for."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from calcsheets.checking.found import comparable
from calcsheets.checking.matching import Match, match_tables
from calcsheets.model.problems import Problems, refusal
from calcsheets.model.raw import RawSheet
from calcsheets.model.units import ANGLE, AREA, DISPLACEMENT, FORCE, MOMENT, NUMBER, Dimension, Units
from calcsheets.model.values import BadValue, Marks, Reading, reading_of
from calcsheets.render.numbers import Digits, table_digits
from calcsheets.render.xlsx.book import Address
from calcsheets.render.xlsx.layout import Layout, PlacedTable
from calcsheets.render.xlsx.sections import Section
from calcsheets.render.xlsx.worksheet import is_to_fill
from calcsheets.working.document import Sheet
from calcsheets.working.expr import Expr, as_expr, copy
from calcsheets.working.marks import Mark
from calcsheets.working.symbols import plain, sub
from calcsheets.working.tables import Table, value_of

FEWEST_DIGITS = 3  # an entry such as 2 stands for 2.00, not for anything between 1.5 and 2.5
_NO_PLACE = "Today's tables have no such cell, so it cannot be marked."


class Role(Enum):
    """What a cell holds, where that gives its author some freedom."""

    FACTOR = auto()  # two decimals are enough
    STIFFNESS = auto()  # of a joint or an end, where only ratios matter
    CONSTANT = auto()  # EI, or a member's multiple of it
    FIXED_END = auto()  # a member's fixed-end moment, which may allow for a pinned end
    DISPLACEMENT = auto()
    TERM = auto()  # of a matrix
    OTHER = auto()


@dataclass(eq=False)
class Cell:
    at: Address
    expr: Expr
    what: str
    size: float  # of the largest value of its kind in its table
    noise: float  # below this, a value is zero
    given: bool  # it was filled in already
    factor: float = 1.0  # from the project's unit to the one that it is typed in
    entry: Reading | None = None  # in the project's unit
    mark: Mark | None = None
    role: Role = Role.OTHER
    table: Table | None = None
    keys: tuple[str, ...] = ()  # the names of its row
    doubt: float = 0.0  # of its scale, as a share
    excuse: str = ""  # why it is right, though its formula gives another value

    @property
    def name(self) -> str:
        return f"{self.at.sheet}!{self.at.cell}"

    @property
    def rounding(self) -> float:
        """Half its last digit. It may have been rounded to some figures, or to the decimals of its whole column."""
        assert self.entry is not None
        number = abs(self.entry.number) * self.factor
        by_decimals = min(self.entry.step if number else math.inf, 2e-3 * self.size) / 2
        if not number:
            return max(by_decimals, self.noise)
        figures = max(len(f"{number:.11e}".split("e")[0].replace(".", "").rstrip("0")), FEWEST_DIGITS)
        is_short = math.isclose(number, round(number, 2))  # such as 0.83 for 5/6
        if is_short and (
            self.role is Role.FACTOR or (self.role not in (Role.OTHER, Role.FIXED_END) and number != round(number, 1))
        ):
            by_decimals = max(by_decimals, min(0.0067 / self.factor, 0.05 * abs(self.entry.number)))
        by_decimals += self.doubt * abs(self.entry.number)
        last_digit = 10.0 ** (math.floor(math.log10(number)) - figures + 1) / self.factor
        return max(last_digit / 2, by_decimals, 1e-9 * abs(self.entry.number), self.noise) * 1.0001


@dataclass
class Entries:
    """The cells to mark, in the order of the working."""

    cells: list[Cell] = field(default_factory=list)
    equations: list[list[Cell]] = field(default_factory=list)  # rows that may be multiplied through
    unmatched: list[Mark] = field(default_factory=list)


def entries_in_place(layout: Layout, tabs: dict[str, RawSheet]) -> Entries:
    """Of a worksheet that is laid out as this version lays it out. A tab that was deleted is blank."""
    reader = _Reader()
    for table, placed in layout.tables.items():
        reader.read(table, placed.measured.digits, _in_place(placed, tabs.get(placed.tab, RawSheet(placed.tab))))
    reader.problems.raise_errors()
    return reader.entries


def _in_place(placed: PlacedTable, tab: RawSheet) -> Match:
    rows = {}
    for index, (name, *_) in enumerate(placed.table.rows):
        rows[index] = row = placed.header + 1 + index
        is_named = isinstance(name, str) and name.strip()
        if tab.rows and is_named and comparable(tab.rows.get(row, {}).get(0)) != comparable(name):
            raise refusal(
                tab.cell(row, 0),
                f"'{plain(str(name))}' belongs here. Rows or columns have been moved: undo that, or make a new "
                "worksheet.",
            )

    def factor(row: int, column: int) -> float:
        form = placed.measured.digits[row][column]
        return form.factor if form else 1.0

    return Match(tab, rows, dict(enumerate(placed.columns[:-1])), factor)


def entries_by_name(
    sheets: Sequence[Sheet], tabs: dict[str, RawSheet], units: Units, sections: Sequence[Section]
) -> Entries:
    """Of a worksheet that another version laid out."""
    matching = match_tables(sheets, tabs.values(), units, sections)
    reader, known = _Reader(every_number=True), set()
    for table in (table for sheet in sheets for table in sheet.tables):
        if match := matching.matches.get(table):
            reader.read(table, table_digits(table, units), match)
            for row, cells in enumerate(table.rows):
                places = (match.place(row, column) for column, cell in enumerate(cells) if cell is not None)
                known |= {(match.sheet.name, *place) for place in places if place}
    reader.problems.raise_errors()
    for found in matching.found:
        for row in found.rows:
            for column, value in found.sheet.rows[row].items():
                # The numbers that a worksheet gives have its own format, which starts with a condition.
                is_given = found.sheet.formats.get((row, column), "").startswith("[") or not column
                if isinstance(value, int | float) and not is_given and (found.sheet.name, row, column) not in known:
                    mark = Mark(found.sheet.cell(row, column), "not marked", value, None, "", _NO_PLACE)
                    reader.entries.unmatched.append(mark)
    return reader.entries


class _Reader:
    """With ``every_number`` it also reads the cells that are given today, which may once have been to fill in."""

    def __init__(self, every_number: bool = False) -> None:
        self.entries, self.problems, self.every_number = Entries(), Problems(), every_number
        self._seen: set[Expr] = set()

    def read(self, table: Table, digits: Sequence[Sequence[Digits | None]], match: Match) -> None:
        by_kind: dict[object, list[Cell]] = defaultdict(list)
        for row, forms in enumerate(digits):
            unit = next((cell for cell in table.rows[row] if isinstance(cell, Dimension)), None)
            cells = []
            for index, form in enumerate(forms):
                if form and (cell := self._cell(table, row, index, form, match)):
                    cells.append(cell)
                    if table.kind == "plain" and not table.columns[index].each:
                        by_kind[table.columns[index].dimension or unit or index].append(cell)
            self.entries.cells += cells
            if table.kind == "equations":
                self.entries.equations.append(cells)
        for alike in by_kind.values():
            size = max(abs(cell.expr.value) for cell in alike)
            for cell in alike:
                cell.size = size

    def _cell(self, table: Table, row: int, index: int, form: Digits, match: Match) -> Cell | None:
        value, place = table.rows[row][index], match.place(row, index)
        to_fill = is_to_fill(table, value)
        is_term = table.kind == "equations" and isinstance(value, Expr)
        if place is None or not (to_fill or is_term or self.every_number):
            return None
        expr = value if isinstance(value, Expr) else as_expr(value_of(value))
        if expr.op in ("const", "input") or expr in self._seen:  # later formulas follow the first cell that holds it
            expr = copy(expr)
        self._seen.add(expr)
        column = table.columns[index]
        keys = [plain(key) for cell in table.rows[row][: table.keys] if isinstance(key := value_of(cell), str) and key]
        what = ", ".join([*keys, plain(f"{column.title} {column.symbol}".strip())])
        factor = match.factor(row, index) or 1.0
        cell = Cell(Address(match.sheet.name, *place), expr, what, 0.0, 100 * form.noise, not to_fill, factor)
        cell.role, cell.table, cell.keys = _role(table, row, index), table, tuple(keys)
        if typed := _entry(match.sheet.rows.get(place[0], {}).get(place[1]), cell.name, self.problems):
            cell.entry = Reading(typed.number / factor, "", typed.step / factor)
        return cell


def _role(table: Table, row: int, index: int) -> Role:
    if table.kind != "plain":
        return Role.TERM
    column = table.columns[index]
    dimension = column.dimension or next((cell for cell in table.rows[row] if isinstance(cell, Dimension)), NUMBER)
    if dimension is DISPLACEMENT or dimension == ANGLE:
        return Role.DISPLACEMENT
    if dimension == MOMENT and column.symbol in (sub("C", "i"), sub("C", "j")):
        return Role.FIXED_END
    if dimension == MOMENT / ANGLE:
        return Role.STIFFNESS
    if dimension == FORCE * AREA or (dimension == MOMENT and column.symbol == "m"):
        return Role.CONSTANT
    return Role.FACTOR if dimension == NUMBER and not column.unit and not column.each else Role.OTHER


def _entry(value: object, cell: str, problems: Problems) -> Reading | None:
    if value is None or str(value).strip() in ("blank", "-", "–", "—"):
        return None
    if fraction := re.fullmatch(r"([-+]?\d{1,6}) ?/ ?([1-9]\d{0,5})", str(value).strip()):
        return Reading(int(fraction[1]) / int(fraction[2]), "", 1e-12)
    try:
        reading = reading_of(value, Marks())
        if reading.unit:
            raise BadValue(f"'{value}' is not a plain number. Type the number alone, in the unit of its column.")
    except BadValue as error:
        problems.error(cell, str(error))
        return None
    return reading
