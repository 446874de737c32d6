"""The widths of columns, in digits. Tables that stand one under another share a tab's columns."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from calcsheets.model.units import Dimension, Units
from calcsheets.render.numbers import Digits, column_cells, column_digits, holds_any, unit_name, unit_of
from calcsheets.render.xlsx.book import text_width
from calcsheets.working.expr import Choice, Expr
from calcsheets.working.symbols import CLOSE, OPEN
from calcsheets.working.tables import Table, value_of

WIDEST_TEXT = 62
_USUAL = 10.0  # the least width of a column that text runs across
_STRETCH = 13.0  # text may widen a shared column up to this; longer text runs across several


@dataclass(eq=False)
class Measured:
    """A table with the digits of each number, and the width that each column needs."""

    table: Table
    digits: Sequence[Sequence[Digits | None]]
    needs: list[float]
    wordy: list[bool]  # whether each column holds no number, and so may run across several of the tab's

    @classmethod
    def of(cls, table: Table, units: Units) -> "Measured":
        by_column = column_digits(table, units)
        needs, wordy = [], []
        for index, formats in enumerate(by_column):
            needs.append(max(_width(table, index, formats, units) + 1, 5))
            wordy.append(not any(formats) and (table.kind == "plain" or index < table.keys))
        return cls(table, list(zip(*by_column, strict=True)), needs, wordy)

    @property
    def longest_text(self) -> float:
        return max((need for need, wordy in zip(self.needs, self.wordy, strict=True) if wordy), default=0.0)


def share_columns(tables: Sequence[Measured]) -> tuple[list[float], list[list[int]]]:
    """A tab's widths, and for each table the tab's column in which each of its own starts, then the one after its last.

    A number always has one cell, so that rows of numbers stay unbroken for the formulas. Long text runs across
    several, and so does not widen the numbers above and below it.
    """
    if _are_alike(tables):
        return in_step(tables)
    widths: list[float] = []
    starts: dict[Measured, list[int]] = {}
    for one in sorted(tables, key=lambda one: one.longest_text):
        starts[one] = [0]
        for need, wordy in zip(one.needs, one.wordy, strict=True):
            starts[one].append(_fit(widths, starts[one][-1], need, wordy))
    return widths, [starts[one] for one in tables]


def _are_alike(tables: Sequence[Measured]) -> bool:
    """Whether the tables have the same columns, as one table has for each of several load cases."""
    return all(one.wordy == tables[0].wordy for one in tables)


def in_step(tables: Sequence[Measured]) -> tuple[list[float], list[list[int]]]:
    """As ``share_columns``, with one of the tab's columns for each of a table's."""
    widths = [max(needs) for needs in zip_longest(*(one.needs for one in tables), fillvalue=0.0)]
    return widths, [list(range(len(one.needs) + 1)) for one in tables]


def _fit(widths: list[float], first: int, need: float, wordy: bool) -> int:
    """Makes room for a column that starts at ``first``, and returns the column after it."""
    last, room = first, 0.0  # the room before the last column
    while True:
        if last == len(widths):
            widths.append(0.0)
        if not wordy or need - room <= max(_STRETCH if last == first else _USUAL, widths[last] + 1):
            widths[last] = max(widths[last], need - room)
            return last + 1
        widths[last] = widths[last] or _USUAL
        room += widths[last]
        last += 1


def _width(table: Table, index: int, formats: list[Digits | None], units: Units) -> float:
    column, plain_table = table.columns[index], table.kind == "plain"
    inset = plain_table and index >= table.keys
    words = [*column.title.split(), bare(column.symbol), f"[{unit_of(column, units)}]"]
    widths = [*(text_width(word) * 1.05 + inset for word in words), min(text_width(column.title) / 3 + 2, 16)]
    cells = column_cells(table, index)
    if holds_any(cells, Expr):
        cells = list(map(value_of, cells))
    for form, values in _by_format(cells, formats).items():
        if form is None:
            texts = (unit_name(v, units) if isinstance(v, Dimension) else bare(str(v)) for v in set(values) - {None})
            widths.append(min(max(map(text_width, texts), default=0) * 0.95, WIDEST_TEXT) + inset)
        else:  # with room for a sign, and for an edit that fills a zero or enlarges a value
            size = max(0.0, *map(abs, values))
            widths.append(len(form.cell_text(size or 1 / form.factor)) + (3 if plain_table else 1.5))
    has_drop_down = any(isinstance(row[index], Choice) for row in table.rows[:3])
    return max(widths) + (6 if has_drop_down else 0)


def _by_format(values: list[Any], formats: list[Digits | None]) -> dict[Digits | None, list[Any]]:
    if len(set(formats)) == 1:
        return {formats[0]: values}
    found = defaultdict(list)
    for value, form in zip(values, formats, strict=True):
        found[form].append(value)
    return found


def bare(text: str) -> str:
    """Without the marks of its subscripts."""
    return text.replace(OPEN, "").replace(CLOSE, "")
