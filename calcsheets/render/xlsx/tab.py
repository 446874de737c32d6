"""A worksheet of XlsxWriter's, with a quicker way from cells to XML.

XlsxWriter lists and escapes the attributes of every cell, which takes most of a large workbook's time. Numbers and
shared text have nothing to escape. All other cells are left to it.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from xlsxwriter.worksheet import Worksheet

from calcsheets.model.raw import letters
from calcsheets.render.xlsx.paper import ROW

_letters = cache(letters)


class Entries(NamedTuple):
    """For one column: all finite numbers, or all plain text. If the first is None, all are blank."""

    column: int
    values: Sequence[Any]
    style: Any


class _Written(NamedTuple):
    """A whole row's cells."""

    xml: str


class Tab(Worksheet):
    """A worksheet that knows how tall its rows are."""

    def __init__(self) -> None:
        super().__init__()
        self.heights: dict[int, float] = {}
        self.chart_sizes: list[tuple[int, int]] = []

    def add_chart(self, row: int, column: int, chart: Any, size: tuple[int, int], description: str) -> None:
        chart.set_size({"width": size[0], "height": size[1]})
        self.insert_chart(row, column, chart, {"description": description, "object_position": 2, "y_offset": 4})
        self.chart_sizes.append(size)

    def set_row(self, row: int, height: float) -> None:
        self.heights[row] = height = min(height, 409)
        super().set_row(row, height)

    def height(self, first: int, end: int) -> float:
        return sum(self.heights.get(row, ROW) for row in range(first, end))

    def write_whole_rows(self, rows: Sequence[int], columns: Sequence[Entries]) -> None:
        """Both are in rising order. Nothing else may be written in these rows, and no chart may refer to them."""
        numbers = [str(row + 1) for row in rows]
        pattern = ""
        fillings: list[Sequence[Any]] = []
        for column, values, style in columns:
            start = f'<c r="{_letters(column)}%s" s="{style._get_xf_index()}"'
            if values[0] is None:
                pattern += f"{start}/>"
                fillings.append(numbers)
            elif isinstance(values[0], str):
                pattern += f'{start} t="s"><v>%d</v></c>'
                fillings += [numbers, list(map(self.str_table._get_shared_string_index, values))]
            else:
                pattern += f"{start}><v>%.16G</v></c>"
                fillings += [numbers, values]
        first = columns[0].column
        for row, filling in zip(rows, zip(*fillings, strict=True), strict=True):
            self.table[row][first] = _Written(pattern % filling)
        self._check_dimensions(rows[0], first)
        self._check_dimensions(rows[-1], columns[-1].column)

    def _calculate_spans(self) -> None:
        """They are optional, and would take a pass over every cell."""
        self.row_spans: dict[int, str] = {}

    def _write_row(self, row: int, spans: str | None, properties: Any = None, empty_row: bool = False) -> None:
        if properties is None and not empty_row:
            self.fh.write(f'<row r="{row + 1}">')
        else:
            super()._write_row(row, spans, properties, empty_row)

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        kind = type(cell).__name__
        if kind == "_Written":
            self.fh.write(cell.xml)
        elif kind == "Number" and cell.format:
            style = cell.format._get_xf_index()
            self.fh.write(f'<c r="{_letters(column)}{row + 1}" s="{style}"><v>{cell.number:.16G}</v></c>')
        elif kind == "String" and cell.format:
            style = cell.format._get_xf_index()
            self.fh.write(f'<c r="{_letters(column)}{row + 1}" s="{style}" t="s"><v>{cell.string}</v></c>')
        else:
            super()._write_cell(row, column, cell)

    def _write_ignored_errors(self) -> None:
        """No green corners on ids such as "1". Excel heeds one rule per cell, and XlsxWriter would write two."""
        self._xml_start_tag("ignoredErrors")
        self._xml_empty_tag("ignoredError", [("sqref", "A1:XFD1048576"), ("numberStoredAsText", 1), ("formula", 1)])
        self._xml_end_tag("ignoredErrors")
