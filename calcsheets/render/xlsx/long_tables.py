"""The engine's long tables, which hold nearly every cell of a large model.

Rows with the same kinds of cell in the same formats are written together, and come out as they would one by one.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from types import NoneType
from typing import Any, NamedTuple

from calcsheets.model.units import Dimension
from calcsheets.render.numbers import Digits, unit_name
from calcsheets.render.xlsx.book import Book
from calcsheets.render.xlsx.cell_styles import RULES, row_style, text_side
from calcsheets.render.xlsx.layout import CHART_DATA, PlacedTable
from calcsheets.render.xlsx.tab import Entries, Tab
from calcsheets.working.symbols import OPEN

FEWEST_ROWS = 200


class _Likeness(NamedTuple):
    kinds: tuple[type, ...]
    formats: tuple[Digits | None, ...]
    style: tuple[str, ...]


def write_plain_rows(
    book: Book, sheet: Tab, placed: PlacedTable, rooms: list[float], fixed: dict[int, list[int]]
) -> set[int]:
    """Writes the rows that hold only the engine's numbers and one-line text, and returns their places in the table.

    ``fixed`` gains, for each of the tab's columns, the rows that an edit leaves out of date.
    """
    table = placed.table
    written: set[int] = set()
    if not table.engine or table.kind != "plain" or len(table.rows) < FEWEST_ROWS or placed.tab == CHART_DATA:
        return written
    for likeness, alike in _alike(placed).items():
        by_column = list(zip(*(table.rows[row] for row in alike), strict=True))
        if float not in likeness.kinds or not all(map(_is_plain, by_column, rooms)):
            continue
        rows = [placed.header + 1 + row for row in alike]
        columns = []
        for index, (kind, values) in enumerate(zip(likeness.kinds, by_column, strict=True)):
            columns += _entries(book, placed, likeness, index, values)
            if kind is float or (kind is str and index >= table.keys):
                fixed[placed.columns[index]] += rows
        sheet.write_whole_rows(rows, columns)
        written.update(alike)
    return written


def _alike(placed: PlacedTable) -> dict[_Likeness, list[int]]:
    table, found = placed.table, defaultdict(list)
    for row, (cells, formats) in enumerate(zip(table.rows, placed.measured.digits, strict=True)):
        found[tuple(map(type, cells)), tuple(formats), row_style(table, row)].append(row)
    return {_Likeness(*key): rows for key, rows in found.items()}


def _is_plain(values: Sequence[Any], room: float) -> bool:
    """They are all of one type."""
    kind = type(values[0])
    if kind is str:
        return all(0 < len(text) <= room and OPEN not in text and not text.startswith("<r>") for text in set(values))
    if kind is float:
        return math.isfinite(sum(values))
    return issubclass(kind, NoneType | Dimension)


def _entries(book: Book, placed: PlacedTable, likeness: _Likeness, index: int, values: Sequence[Any]) -> list[Entries]:
    """For one of the table's columns, which may run across several of the tab's."""
    table, digits, style = placed.table, likeness.formats[index], likeness.style
    first, end = placed.columns[index : index + 2]
    if table.columns[index].rule:
        style += ("beside",)
    if digits is not None:
        shown = values if digits.factor == 1 else [value * digits.factor for value in values]
        return [Entries(first, shown, book.style(*style, "engine", digits=digits))]
    if values[0] is None and not style:  # nothing would show
        return []
    if isinstance(values[0], Dimension):
        names = {dimension: unit_name(dimension, book.inputs.units) for dimension in set(values)}
        values = [names[dimension] for dimension in values]
    found = [Entries(first, values, book.style(*style, text_side(table, index, values[0])))]
    if rules := [name for name in style if name in RULES]:
        found += [Entries(column, [None], book.style(*rules)) for column in range(first + 1, end)]
    return found
