"""Where everything goes in a results workbook. The writer and the checker both work from this."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain

from calcsheets.model.problems import refusal
from calcsheets.model.raw import SOLVED_SHEET
from calcsheets.model.sheets import find_sheet
from calcsheets.model.units import Units
from calcsheets.render.numbers import cell_factor, holds_any, number_in, row_dimensions, unit_of
from calcsheets.render.xlsx.book import Address
from calcsheets.render.xlsx.grouping import group_sheets
from calcsheets.render.xlsx.inputs import InputGrid
from calcsheets.render.xlsx.pictures import ROW_PIXELS, WIDEST, Picture, chart_size, goes_stale, picture_of
from calcsheets.render.xlsx.sections import Section
from calcsheets.render.xlsx.widths import Measured, in_step, share_columns
from calcsheets.version import __version__
from calcsheets.working.document import Block, Sheet
from calcsheets.working.expr import Expr, Input
from calcsheets.working.figures import Chart, Drawing
from calcsheets.working.reports import REPORTS
from calcsheets.working.tables import Table

SUMMARY, CHECKS, CHART_DATA, LONG_FORMULAS = "Summary", "Checks", "Chart data", "Long formulas"
TOP = 2  # rows above a tab's first block: its title and the status
MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384


@dataclass(eq=False)
class Placed:
    """A figure or a paragraph, from ``row`` to before ``end``. A figure that goes stale starts with a caption."""

    block: Chart | Picture | str
    row: int
    end: int


@dataclass(eq=False)
class PlacedTable:
    """From ``row`` down it has its heading, if it is ``headed``; its note, if it has one; then its header."""

    measured: Measured
    tab: str
    row: int
    header: int
    headed: bool
    columns: list[int]  # the tab's column in which each of its own starts, and then the one after its last

    @property
    def table(self) -> Table:
        return self.measured.table

    def address(self, row: int, column: int) -> Address:
        return Address(self.tab, self.header + 1 + row, self.columns[column])


@dataclass(eq=False)
class PlacedSheet:
    """Its title is in ``row``, which is the tab's first if it has the tab to itself."""

    sheet: Sheet
    title: str
    row: int
    end: int = 0  # the row after its last
    blocks: list[Placed | PlacedTable] = field(default_factory=list)


@dataclass(eq=False)
class Page:
    """A tab."""

    name: str
    widths: list[float]
    is_results: bool = False
    hidden: bool = False
    sheets: list[PlacedSheet] = field(default_factory=list)

    @property
    def blocks(self) -> list[Placed | PlacedTable]:
        return [block for placed in self.sheets for block in placed.blocks]

    @property
    def tables(self) -> list[PlacedTable]:
        return [block for block in self.blocks if isinstance(block, PlacedTable)]


class Layout:
    """``homes`` has the cell of each expression that is in a table: the first that holds it, in the working's order."""

    def __init__(self, grids: dict[str, InputGrid], units: Units) -> None:
        self.grids, self.units = grids, units
        self.pages: list[Page] = []
        self.tables: dict[Table, PlacedTable] = {}  # in the order of the working
        self.homes: dict[Expr, Address] = {}
        self.factors: dict[Address, float] = {}  # of the cells that hold their values in another unit, such as mm
        self._taken = {name.casefold() for name in (*grids, SUMMARY, CHART_DATA, LONG_FORMULAS, SOLVED_SHEET)}
        self._measured: dict[Table, Measured] = {}

    def place(self, sheets: Sequence[Sheet]) -> None:
        """Gives the sheets their tabs and their blocks their cells."""
        sheets = [sheet for sheet in sheets if any(not isinstance(block, str) for block in _shown(sheet))]
        pages = []
        for group in group_sheets([sheet for sheet in sheets if not sheet.hidden], self._width):
            in_order = sorted(group.sheets, key=_prominence) if group.is_results else group.sheets
            pages.append(self._page(self._free_name(group.name), in_order))
            pages[-1].is_results = group.is_results
        pages += [self._page(self._free_name(sheet.name), [sheet]) for sheet in sheets if sheet.hidden]
        placed = {one.table: one for page in pages for one in page.tables}
        for sheet in sheets:
            for table in sheet.tables:
                self._settle(placed[table])

    def place_apart(self, sheet: Sheet) -> Page:
        """On a tab of its own, under a name that is reserved for it."""
        page = self._page(sheet.name, [sheet])
        for placed in page.tables:
            self._settle(placed)
        return page

    def address(self, expr: Expr) -> Address | None:
        if isinstance(expr, Input):
            return self.grids[expr.sheet].address(expr.row, expr.column)
        return self.homes.get(expr)

    def record(self) -> list[str]:
        """For the workbook's record of itself: a digest of the tables' places and words, then where each sheet is."""
        parts: list[object] = [__version__]
        for table, placed in self.tables.items():
            headers = [(column.title, column.symbol, unit_of(column, self.units)) for column in table.columns]
            names = [row[0] for row in table.rows if isinstance(row[0], str)]
            parts.append((placed.tab, placed.header, placed.columns, table.title, table.note, headers, names))
        sections = [
            Section(placed.sheet.id, placed.sheet.name, page.name, placed.row, placed.end).text
            for page in self.pages
            for placed in page.sheets
        ]
        return ["d" + hashlib.sha256(repr((parts, sections)).encode()).hexdigest()[:12], *sections]

    def _measure(self, table: Table) -> Measured:
        if table not in self._measured:
            self._measured[table] = Measured.of(table, self.units)
        return self._measured[table]

    def _width(self, sheet: Sheet) -> float:
        return max((sum(self._measure(table).needs) for table in sheet.tables), default=0.0)

    def _page(self, name: str, sheets: Sequence[Sheet]) -> Page:
        measured = [self._measure(table) for sheet in sheets for table in sheet.tables]
        hidden = sheets[0].hidden
        widths, starts = in_step(measured) if hidden else share_columns(measured)
        page = Page(name, widths, hidden=hidden)
        columns = dict(zip((one.table for one in measured), starts, strict=True))
        row = TOP
        for sheet in sheets:
            blocks = _shown(sheet)
            is_one_table = len(sheet.tables) == 1 and isinstance(blocks[0], Table)
            title = sheet.title or (sheet.tables[0].title if is_one_table else sheet.name)
            placed = PlacedSheet(sheet, title, row + 1 if len(sheets) > 1 else 0)
            if len(sheets) > 1:
                row += 2
            elif not is_one_table:
                row += 1
            for block in blocks:
                if isinstance(block, Table):
                    header = row + (not is_one_table) + bool(block.note or block.formula)
                    table = PlacedTable(self._measure(block), name, row, header, not is_one_table, columns[block])
                    placed.blocks.append(table)
                    placed.end = header + 1 + len(block.rows)
                    _refuse_if_too_large(block, placed.end)
                else:
                    other = picture_of(block, self.units, WIDEST, 440) if isinstance(block, Drawing) else block
                    placed.end = row + _rows(other)
                    placed.blocks.append(Placed(other, row, placed.end))
                row = placed.end + 1
            row = placed.end
            page.sheets.append(placed)
        self.pages.append(page)
        return page

    def _settle(self, placed: PlacedTable) -> None:
        """Makes a table the home of each of its expressions that has none."""
        table, homes = placed.table, self.homes
        self.tables[table] = placed
        if not holds_any(chain.from_iterable(table.rows), Expr):
            return
        for row, cells in enumerate(table.rows, placed.header + 1):
            for column, cell in zip(placed.columns, cells, strict=False):
                if isinstance(cell, Expr) and cell.op not in ("const", "input") and cell not in homes:
                    homes[cell] = Address(placed.tab, row, column)
        stated = row_dimensions(table)
        dimensions = {*stated, *(column.dimension for column in table.columns)}
        if all(self.units.shown_factor(dimension) == 1 for dimension in dimensions):
            return
        for row, (cells, dimension) in enumerate(zip(table.rows, stated, strict=True)):
            for index, cell in enumerate(cells):
                if isinstance(cell, Expr) and number_in(cell) is not None:
                    factor = cell_factor(table.columns[index], dimension, self.units)
                    if factor != 1:
                        self.factors[placed.address(row, index)] = factor

    def _free_name(self, wanted: str) -> str:
        """No tab of ours may be taken for an input sheet when the workbook is read again."""
        name, number = wanted[:31].strip(), 1
        while name.casefold() in self._taken or find_sheet(name):
            number += 1
            name = f"{wanted[:28].strip()} {number}"
        self._taken.add(name.casefold())
        return name


def _shown(sheet: Sheet) -> list[Block]:
    return [block for block in sheet.blocks if not isinstance(block, Drawing) or block.in_workbook]


def _rows(block: Chart | Picture | str) -> int:
    if isinstance(block, str):
        return 1
    height = block.height if isinstance(block, Picture) else chart_size(block)[1]
    return goes_stale(block) + math.ceil((height + 4) / ROW_PIXELS)


def _prominence(sheet: Sheet) -> int:
    """Among results, what the shorter reports print comes first."""
    if not sheet.in_report:
        return len(REPORTS)
    if sheet.report != "standard":
        return REPORTS.index(sheet.report)
    return min((REPORTS.index(table.report) for table in sheet.tables if table.in_report), default=1)


def _refuse_if_too_large(table: Table, end: int) -> None:
    if end > MOST_ROWS or len(table.columns) > MOST_COLUMNS:
        raise refusal(None, f"'{table.title}' is too large for a worksheet. Use --json, or solve fewer cases.")
