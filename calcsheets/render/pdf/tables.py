"""Tables as Typst source: shrunk, turned or tiled to fit the page, and never cropped."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from calcsheets.model.units import Dimension, Units
from calcsheets.render.numbers import Digits, table_digits, unit_name, unit_of
from calcsheets.render.pdf.markup import Markup
from calcsheets.working.expr import Expr
from calcsheets.working.symbols import runs
from calcsheets.working.tables import Table, Value, value_of

LARGEST, SMALLEST = 8.5, 7.0  # points
DIGIT = 0.465  # ems
PADDING = 0.9
GAP = 0.8  # more, between numbers and the text to their right; as in page.typ
ROW = 1.38  # a row's height
GUTTER = 14.0  # points between tables that stand abreast
TURNED_HEIGHT = 345.0  # points for a table on a turned page, under its heading and formulas
WIDEST_TEXT = 22.0
_NUMBER = re.compile(r"−?\d+(\.\d+)?(E[−+]\d+)?")


@lru_cache(maxsize=4096)
def ems(text: str) -> float:
    """The width of a text in the report's font, a little generously."""

    def width(c: str) -> float:
        if c.isdigit():
            return DIGIT
        if unicodedata.east_asian_width(c) in "WF":
            return 1.0
        return (
            0.28
            if c in " .,:;'iltfj()[]/-·"
            else 0.9
            if c in "MWmw"
            else 0.68
            if c.isupper() or not c.isascii()
            else 0.51
        )

    return sum(sum(map(width, piece)) * (0.87 if low else 1) for piece, low in runs(text))


@lru_cache(maxsize=4096)
def _tail(text: str) -> float:
    """The width, in digits, from a number's decimal point on."""
    rest = re.sub(r"^−?\d+", "", text)
    return sum({".": 0.47, "E": 1.2, "−": 1.15, "+": 1.15}.get(character, 1.0) for character in rest)


@dataclass
class _Column:
    header: str
    cells: list[str]
    width: float  # ems
    align: str
    rule: bool


class Typeset:
    """A table's columns, set and measured. Columns that are wholly blank are left out."""

    def __init__(self, table: Table, markup: Markup, units: Units, rows: int, widest: float = 0.0) -> None:
        self.table = table = replace(table, rows=table.rows[:rows])
        digits, widest = table_digits(table), widest or max(WIDEST_TEXT, 56 - 5.5 * len(table.columns))
        self.columns: list[_Column] = []
        printed: set[str] = set()
        for index, column in enumerate(table.columns):
            cells = [(row[index], shown[index]) for row, shown in zip(table.rows, digits, strict=True)]
            if index >= table.keys and all(cell is None for cell, _ in cells):
                continue
            texts = [_text(cell, form, units) for cell, form in cells]
            printed |= {text for text in texts if text and index >= table.keys}
            numbers = [index >= table.keys and table.kind != "symbols" and bool(_NUMBER.fullmatch(t)) for t in texts]
            filled = [
                (is_number, cell) for is_number, (cell, _) in zip(numbers, cells, strict=True) if cell is not None
            ]
            names = not unit_of(column, units) and all(isinstance(cell, str) and cell.isdigit() for _, cell in filled)
            names = names and set(texts) != {"0"}
            numeric = any(form for _, form in cells) or (all(is_number for is_number, _ in filled) and not names)
            mixed = column.dimension is None and any(
                isinstance(cell, Dimension) for cell in table.rows[0][: table.keys + 1]
            )
            # Flush right: a power of ten, rows that each have their own unit, and a bare 0 outside a matrix.
            ragged = table.by_unit or (mixed and not table.rules)
            zero = "0" if table.kind == "plain" or any("E" in text for text in texts) else None
            numbers = [n and not ragged and t != zero and "E" not in t for n, t in zip(numbers, texts, strict=True)]
            tail = max((_tail(text) for text, is_number in zip(texts, numbers, strict=True) if is_number), default=0.0)
            pads = [
                (tail - _tail(text)) * (is_number and numeric) for text, is_number in zip(texts, numbers, strict=True)
            ]
            unit = unit_of(column, units)
            head = [part for part in (column.title, column.symbol, unit and f"[{unit}]") if part]
            words = [*column.title.split(), *head[bool(column.title) :]]
            width = max(
                *(min(ems(text), widest) + DIGIT * pad for text, pad in zip(texts, pads, strict=True)),
                *(1.1 * ems(word) for word in words), min(ems(column.title) / 2.6, 9), 1,
            )  # fmt: skip
            align = (
                "left"
                if index < table.keys
                else "center"
                if table.kind == "symbols"
                else "right"
                if numeric
                else "left"
            )
            sources = [
                self._cell(markup, text, cell, pad, number in table.totals)
                for number, (text, (cell, _), pad) in enumerate(zip(texts, cells, pads, strict=True))
            ]
            width += GAP * (align == "left" and bool(self.columns) and self.columns[-1].align == "right")
            self.columns.append(_Column(markup.text("\n".join(head)), sources, width + PADDING, align, column.rule))
        self.width = sum(column.width for column in self.columns)
        self.all_zero = printed == {"0"}

    def abreast(self, room: float) -> int:
        """How many tables of this width fit side by side."""
        return int((room + GUTTER) / ((self.width + 0.3 * len(self.columns)) * LARGEST + GUTTER))

    def _cell(self, markup: Markup, text: str, cell: Value, pad: float, bold: bool) -> str:
        source = "z" if text == "0" and self.table.kind != "plain" else markup.text(text)
        if isinstance(cell, Expr) and cell.op == "fixed":
            source = f"e({source})"
        source = f"strong({source})" if bold else source
        return f"p({source},{pad:.2f})" if pad > 0.01 else source

    def tiles(self, room: float) -> list[list[_Column]]:
        """The columns in even groups that fit the width, each with the names of the rows."""
        keys, rest = self.columns[: self.table.keys], self.columns[self.table.keys :]
        if sum(column.width for column in keys) * SMALLEST > 0.6 * room:
            keys, rest = self.columns[:1], self.columns[1:]
        free = room / SMALLEST - sum(column.width for column in keys)
        total = sum(column.width for column in rest)
        for count in range(1, len(rest) + 1):
            groups: list[list[_Column]] = [[] for _ in range(count)]
            reached = 0.0
            for column in rest:
                groups[min(int((reached + column.width / 2) * count / total), count - 1)].append(column)
                reached += column.width
            if all(sum(column.width for column in group) <= free for group in groups):
                return [keys + group for group in groups if group]
        return [[*keys, column] for column in rest] or [keys]

    def source(self, room: float, largest: float = LARGEST, turned: bool = False) -> str:
        tiles, rows = self.tiles(room), len(self.table.rows)
        size = min(largest, room / max(sum(column.width for column in tile) for tile in tiles))
        to_fit = TURNED_HEIGHT / (ROW * (rows + 3))
        size = max(min(size, to_fit) if turned else size, SMALLEST)
        if len(cuts := self._folds(room)) > 2:
            count = len(cuts) - 1
            share = (room - GUTTER * (count - 1)) / count
            folds = ", ".join(self._grid(self.columns, range(*cut), size, share) for cut in pairwise(cuts))
            whole = rows <= 20 * count
            return f"#block(breakable: {str(not whole).lower()}, abreast({folds}))"
        whole = (
            rows <= 14
            or (bool(self.table.totals) and rows <= 24 and not turned)
            or (to_fit >= SMALLEST if turned else self.table.kind != "plain" and rows <= 24)
        )
        parts = []
        for number, tile in enumerate(tiles, 1):
            if len(tiles) > 1:
                parts.append(f'#lead(text(8.5pt, style: "italic")[Part {number} of {len(tiles)}, by columns])')
            parts.append(f"#block(breakable: {str(not whole).lower()}, {self._grid(tile, range(rows), size, room)})")
        return "\n".join(parts)

    def _folds(self, room: float) -> list[int]:
        """A long, narrow list is cut into lengths that stand abreast, between its groups if it has any."""
        rows = len(self.table.rows)
        count = min(self.abreast(room), rows // 10, 4)
        if count < 2 or self.table.kind != "plain" or self.table.totals:
            return [0, rows]
        places = sorted(self.table.rules & set(range(1, rows))) or range(1, rows)
        cuts = {min(places, key=lambda place: abs(place - 0.01 - rows * k / count)) for k in range(1, count)}
        return [0, *sorted(cuts), rows]

    def _grid(self, tile: list[_Column], rows: range, size: float, room: float) -> str:
        spare = min((room / size - sum(column.width for column in tile)) / len(tile), 0.9)
        widths, aligns, header = (
            "(" + ",".join(items) + ",)"
            for items in zip(*((f"{(c.width + spare) * size:.1f}pt", c.align, c.header) for c in tile), strict=True)
        )
        rules = [f"down({index})," for index, column in enumerate(tile) if column.rule and index]
        lines = [
            "across," * (row in self.table.rules and row != rows[0]) + ",".join(c.cells[row] for c in tile) + ","
            for row in rows
        ]
        if len(lines) > 14:  # neither the first rows nor the last, which often hold the totals, stand alone on a page
            lines[:2] = ["table.header(repeat: false, level: 2," + "\n".join(lines[:2]) + "),"]
            lines[-4:] = ["table.footer(repeat: false," + "\n".join(lines[-4:]) + "),"]
        return f"grid-table({size:.2f}pt,{widths},{aligns},{header},\n" + "\n".join([*rules, *lines]) + ")"


def _text(cell: Value, digits: Digits | None, units: Units) -> str:
    value = value_of(cell)
    if digits is not None:
        return digits.text(value).replace("-", "−")
    if isinstance(value, int):
        return str(value).replace("-", "−")
    return "" if value is None else unit_name(value, units) if isinstance(value, Dimension) else str(value)
