"""Writing tables and their cells."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from calcsheets.model.raw import STATUS_FORMULA, letters
from calcsheets.model.units import Dimension
from calcsheets.render.numbers import Digits, unit_name, unit_of
from calcsheets.render.standing import GREEN, VERIFIED
from calcsheets.render.xlsx.book import EDITED_NAME, STYLES, Address, Book, line_count
from calcsheets.render.xlsx.cell_styles import RULES, row_style, text_side
from calcsheets.render.xlsx.formulas import Formulas
from calcsheets.render.xlsx.inputs import write_value
from calcsheets.render.xlsx.layout import PlacedTable
from calcsheets.render.xlsx.long_tables import write_plain_rows
from calcsheets.render.xlsx.widths import bare
from calcsheets.working.expr import ZERO, Choice, Expr
from calcsheets.working.matrix import Element
from calcsheets.working.symbols import plain
from calcsheets.working.tables import Table, Value, value_of


class SheetWriter:
    """Writes the tables of a layout. A subclass may write some cells differently."""

    def __init__(self, book: Book, formulas: Formulas, status: str | None) -> None:
        self.book, self.formulas, self.status = book, formulas, status
        self.units = book.inputs.units
        self.stale = book.workbook.add_format({"font_strikeout": True, "font_color": "#A0A6AE"})
        self._muted = book.workbook.add_format(STYLES["muted"])
        self._alarms = [
            book.workbook.add_format({"font_color": "#FFFFFF", "bg_color": "#C0392B"}),
            book.workbook.add_format({"font_color": "#8A5A00"}),
        ]

    def write_status(
        self, sheet: Any, row: int, column: int, last: int, *style: str, formula: str = STATUS_FORMULA
    ) -> None:
        if self.status is None:
            return
        style = ("status", "left", *style)
        if last > column:
            sheet.merge_range(row, column, row, last, "", self.book.style(*style))
        self.book.formula(sheet, row, column, formula, self.book.style(*style), self.status)
        cell = Address("", row, column).cell
        is_red = f'LEFT({cell},{len(VERIFIED)})<>"{VERIFIED}"'
        is_amber = "AND(" + ",".join(f'{cell}<>"{text}"' for text in GREEN) + ")"
        for test, alarm in zip((is_red, is_amber), self._alarms, strict=True):
            rule = {"type": "formula", "criteria": f"={test}", "format": alarm, "stop_if_true": True}
            sheet.conditional_format(row, column, row, column, rule)

    def write_table(self, sheet: Any, placed: PlacedTable, widths: list[float]) -> None:
        """``widths`` are the tab's."""
        rooms = [sum(widths[first:end]) for first, end in pairwise(placed.columns)]
        self._header(sheet, placed, rooms)
        self._body(sheet, placed, rooms)

    def _header(self, sheet: Any, placed: PlacedTable, rooms: list[float]) -> None:
        table, row, lines = placed.table, placed.header, 1
        for index, (column, (first, end)) in enumerate(zip(table.columns, pairwise(placed.columns), strict=True)):
            unit = unit_of(column, self.units)
            text = "\n".join(filter(None, (column.title, column.symbol, unit and f"[{unit}]")))
            style = ("header", _header_side(table, index, placed.measured.digits), *(["beside"] if column.rule else []))
            if end > first + 1:
                sheet.merge_range(row, first, row, end - 1, "", self.book.style(*style))
            self.book.text(sheet, row, first, text, *style)
            lines = max(lines, line_count(bare(text), rooms[index] - 0.5 - ("inset" in style or "indent" in style)))
        sheet.set_row(row, 13.5 * lines + 5)

    def _body(self, sheet: Any, placed: PlacedTable, rooms: list[float]) -> None:
        table = placed.table
        fixed: dict[int, list[int]] = defaultdict(list)
        written = write_plain_rows(self.book, sheet, placed, rooms, fixed)
        earlier: dict[tuple[str, ...], dict[object, int]] = defaultdict(dict)
        for index in range(len(table.rows)):
            if index not in written:
                across = row_style(table, index)
                stale = self._row(sheet, placed, index, rooms, across, earlier[across])
                if stale:  # a case or a verdict goes out of date with the number beside it
                    stale += _words(table, index)
                for column in stale:
                    fixed[placed.columns[column]].append(placed.header + 1 + index)
        self.flag_when_stale(sheet, fixed)
        if table.kind in ("matrix", "equations"):
            self.mute_zeros(sheet, placed, 1e-18)

    def _row(
        self,
        sheet: Any,
        placed: PlacedTable,
        index: int,
        rooms: list[float],
        across: tuple[str, ...],
        earlier: dict[object, int],
    ) -> list[int]:
        """Returns the columns of its fixed numbers.

        ``earlier`` has a row of this style for each name, zero or blank so far, since most of a large table is repeats.
        """
        stale = []
        table, columns, row = placed.table, placed.columns, placed.header + 1 + index
        for j, (cell, form) in enumerate(zip(table.rows[index], placed.measured.digits[index], strict=True)):
            style = (*across, "beside") if table.columns[j].rule else across
            if cell is None and not style:  # nothing would show
                continue
            column = columns[j]
            may_repeat = cell is ZERO or cell is None or type(cell) is str
            if may_repeat and (source := earlier.get((j, cell, form))) is not None:
                sheet.repeat(row, column, source)
                continue
            if table.engine and type(cell) is float:
                shown = cell * form.factor if form else cell
                sheet.write_number(row, column, shown, self.book.style(*style, "engine", digits=form))
                stale.append(j)
                continue
            at = Address(placed.tab, row, column)
            if cell.op == "fixed" if isinstance(cell, Expr) else table.engine and isinstance(cell, float):
                style += ("engine",)
                stale.append(j)
            elif form is None:
                style += (text_side(table, j, cell),)
                if table.kind == "symbols" and cell == "0":
                    style += ("muted",)
                style += _wrapping(sheet, row, cell, rooms[j])
            runs_across = columns[j + 1] > column + 1
            if runs_across:
                self._run_across(sheet, at, columns[j + 1], cell, style)
            self.write_cell(sheet, at, cell, style, form)
            if may_repeat and "wrap" not in style and not (runs_across and across):
                earlier[j, cell, form] = row
        return stale

    def mute_zeros(self, sheet: Any, placed: PlacedTable, below: float) -> None:
        """They turn black again if an edit fills them."""
        table, top = placed.table, placed.header + 1
        if table.rows and table.keys < len(table.columns):
            zero = {"type": "cell", "criteria": "between", "minimum": -below, "maximum": below, "format": self._muted}
            sheet.conditional_format(
                top, placed.columns[table.keys], top + len(table.rows) - 1, placed.columns[-1] - 1, zero
            )

    def _run_across(self, sheet: Any, at: Address, end: int, cell: Value, style: tuple[str, ...]) -> None:
        """Text runs on into the empty cells beside it, which need only the row's rules. To wrap, they must be one."""
        if "wrap" in style or isinstance(cell, Choice):
            sheet.merge_range(at.row, at.column, at.row, end - 1, "", self.book.style(*style))
        elif rules := [name for name in style if name in RULES]:
            for column in range(at.column + 1, end):
                sheet.write_blank(at.row, column, None, self.book.style(*rules))

    def flag_when_stale(self, sheet: Any, rows_by_column: dict[int, list[int]]) -> None:
        """The engine's values are struck through as soon as an input differs from the one that was solved."""
        ranges = []
        for column, rows in sorted(rows_by_column.items()) if self.status is not None else ():
            rows.sort()
            gaps = [index for index, (row, below) in enumerate(pairwise(rows), 1) if below > row + 1]
            starts = [0, *gaps, len(rows)] if len(gaps) < 100 else [0, len(rows)]
            ranges += [
                f"{letters(column)}{rows[a] + 1}:{letters(column)}{rows[b - 1] + 1}"
                for a, b in pairwise(starts)
                if b > a
            ]
        if ranges:
            rule = {
                "type": "formula",
                "criteria": f"={EDITED_NAME}>0",
                "format": self.stale,
                "multi_range": " ".join(ranges),
            }
            sheet.conditional_format(ranges[0], rule)

    def write_cell(self, sheet: Any, at: Address, cell: Value, style: tuple[str, ...], digits: Digits | None) -> None:
        book, (_, row, column) = self.book, at
        value: Any = value_of(cell)
        if digits is not None and digits.factor != 1:
            value *= digits.factor
        if isinstance(cell, Expr):
            if (
                isinstance(cell, Element)
                and cell.array.function != "MDETERM"
                and self.formulas.layout.homes[cell] == at
            ):
                if cell.row == cell.column == 0:
                    _, last = self.formulas.corners(cell.array.elements)
                    formula = f"={self.formulas.array(cell.array, at.sheet)}"
                    book.formula(sheet, row, column, formula, book.style(*style, digits=digits), value, last)
                    return
            elif (text := self.formulas.of(cell, at)) is not None:
                stored = plain(value) if isinstance(value, str) else value
                book.formula(sheet, row, column, f"={text}", book.style(*style, digits=digits), stored)
                return
            elif isinstance(cell, Choice):
                write_value(book, sheet, row, column, value, *style, "input", text=True)  # or picking 2 gives a number
                return
        if isinstance(value, Dimension):
            value = unit_name(value, self.units)
        if isinstance(value, str):
            book.text(sheet, row, column, value, *style)
        elif value is None:
            sheet.write_blank(row, column, None, book.style(*style))
        else:
            sheet.write_number(row, column, value, book.style(*style, digits=digits))


def _words(table: Table, row: int) -> list[int]:
    """The columns that hold a row's words and counts, other than its name."""
    cells = table.rows[row]
    return [j for j in range(table.keys, len(cells)) if isinstance(cells[j], str | int) and cells[j] != ""]


def _wrapping(sheet: Any, row: int, cell: Value, room: float) -> tuple[str, ...]:
    """The style for text that is too long for its column, whose row is made tall enough."""
    text = value_of(cell)
    if not isinstance(text, str) or len(text) <= room or (lines := line_count(text, room * 1.1)) == 1:
        return ()
    sheet.set_row(row, max(13.5 * lines + 2, sheet.heights.get(row, 0)))
    return ("wrap",)


def _header_side(table: Table, column: int, digits: Sequence[Sequence[Digits | None]]) -> str:
    """A header stands over its column's entries."""
    if any(row[column] for row in digits):
        return "inset" if table.kind == "plain" else "right"
    return text_side(table, column, next((row[column] for row in table.rows if row[column] is not None), 0))
