"""A worksheet of XlsxWriter's, with a quicker way from cells to XML.

XlsxWriter lists and escapes the attributes of every cell, and searches every formula for functions newer than Excel
2010, which takes most of a large workbook's time. Ours need neither. Uncommon kinds of cell are left to it.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlsxwriter.worksheet import Worksheet

from calcsheets.model.raw import letters
from calcsheets.render.xlsx.paper import ROW

_USUAL_HEIGHT = 15  # of a row, in points
_PIXEL = 0.75


class Entries(NamedTuple):
    """For one column: all finite numbers, or all plain text. If the first is None, all are blank."""

    column: int
    values: Sequence[Any]
    style: Any


class _Written(NamedTuple):
    """A whole row's cells."""

    xml: str


class Formula(NamedTuple):
    """XlsxWriter knows the kind of a cell by the name of its class."""

    formula: str
    format: Any
    value: Any


class Tab(Worksheet):
    """A worksheet that knows how tall its rows are. Its cells are given by row and column, never as "A1"."""

    write_number = Worksheet._write_number
    write_string = Worksheet._write_string
    write_blank = Worksheet._write_blank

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

    def write_formula(self, row: int, column: int, formula: str, style: Any = None, value: object = 0) -> None:
        if self._check_dimensions(row, column) == 0:
            self.table[row][column] = Formula(formula.removeprefix("="), style, value)

    def repeat(self, row: int, column: int, source: int) -> None:
        """Gives a cell the value and style of the one in the row ``source``. A later row must be written too."""
        self.table[row][column] = self.table[source][column]

    def write_whole_rows(self, rows: Sequence[int], columns: Sequence[Entries]) -> None:
        """Both are in rising order. Nothing else may be written in these rows, and no chart may refer to them."""
        numbers = [str(row + 1) for row in rows]
        pattern = ""
        fillings: list[Sequence[Any]] = []
        for column, values, style in columns:
            start = f'<c r="{letters(column)}%s" s="{style._get_xf_index()}"'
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

    def _write_rows(self) -> None:
        """Without the rows' spans, which are optional."""
        write = self.fh.write
        for row in sorted(self.table.keys() | self.heights.keys()):
            cells = self.table[row]
            height = _PIXEL * round(self.heights.get(row, _USUAL_HEIGHT) / _PIXEL)
            size = "" if height == _USUAL_HEIGHT else f' ht="{height:g}" customHeight="1"'
            if not cells and not size:
                continue
            write(f'<row r="{row + 1}"{size}>')
            for column in sorted(cells):
                cell = cells[column]
                if type(cell) is _Written:
                    write(cell.xml)
                elif cell.format and (content := _content(cell)):
                    write(f'<c r="{letters(column)}{row + 1}" s="{cell.format._get_xf_index()}"{content}')
                else:
                    self._write_cell(row, column, cell)
            write("</row>")

    def _write_ignored_errors(self) -> None:
        """No green corners on ids such as "1". Excel heeds one rule per cell, and XlsxWriter would write two."""
        self._xml_start_tag("ignoredErrors")
        self._xml_empty_tag("ignoredError", [("sqref", "A1:XFD1048576"), ("numberStoredAsText", 1), ("formula", 1)])
        self._xml_end_tag("ignoredErrors")


def _content(cell: Any) -> str | None:
    """The XML of a common kind of cell, after its place and style."""
    kind = type(cell).__name__
    if kind == "Formula":
        formula, value = _escaped(cell.formula), cell.value
        if isinstance(value, bool):
            return f' t="b"><f>{formula}</f><v>{value:d}</v></c>'
        if not isinstance(value, str):
            return f"><f>{formula}</f><v>{value}</v></c>"
        if value and not value.startswith("#"):
            return f' t="str"><f>{formula}</f><v>{_escaped(value)}</v></c>'
    elif kind == "Number":
        return f"><v>{cell.number:.16G}</v></c>"
    elif kind == "String":
        return f' t="s"><v>{cell.string}</v></c>'
    elif kind == "Blank":
        return "/>"
    return None


def _escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
