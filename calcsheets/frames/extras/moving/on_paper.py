"""Influence lines and their working, in the words of the short reports. The workbook keeps the names of the JSON."""

import re
from dataclasses import replace

from calcsheets.frames.extras.moving.extremes import Extreme
from calcsheets.frames.extras.moving.reading import Wanted
from calcsheets.working.document import Block
from calcsheets.working.figures import Chart
from calcsheets.working.tables import Table, Value

_QUANTITIES = {
    "M": "Moment",
    "V": "Shear",
    "N": "Axial force",
    "reaction Fx": "Horizontal reaction",
    "reaction Fy": "Vertical reaction",
    "reaction M": "Fixing moment",
}


def line_words(line: Wanted, unit: str) -> str:
    """Such as "Moment in AB at 10 m". A name that the user gave stays as it is."""
    if not line.name.startswith((f"{line.quantity} in ", f"{line.quantity} at ")):
        return line.name
    place = line.name.removeprefix(line.quantity)
    if line.place.at and re.search(rf" at {re.escape(format(line.place.at, 'g'))}$", place):
        place += f" {unit}"
    return _QUANTITIES.get(line.quantity, line.quantity) + place


def with_lines_in_words(table: Table, lines: list[Wanted], unit: str) -> Table:
    """For a table with a row for each line."""
    rows = [[line_words(line, unit), *row[1:]] for line, row in zip(lines, table.rows, strict=True)]
    return replace(table, rows=rows)


def charts_in_words(charts: list[Block], lines: list[Wanted], unit: str) -> list[Block]:
    found: list[Block] = []
    for chart, line in zip(charts, lines, strict=False):
        found.append(replace(chart, title=line_words(line, unit)) if isinstance(chart, Chart) else chart)
    return found


def axles_in_short(table: Table, title: str, pair: tuple[Extreme, Extreme]) -> Table:
    """The axles' positions show the direction and the spacing, so a total names only its vehicle."""
    short = replace(table, title=title, rows=[], rules=set(), totals=set())
    first = 0
    for extreme, last in zip(pair, sorted(table.totals), strict=True):
        if last > first:
            short.group()
            short.rows += table.rows[first:last]
            word, _, *values = table.rows[last]
            name: Value = f"Total, {extreme.traffic.name}" if extreme.way and extreme.rivals else "Total"
            short.add(word, name, *values, total=True)
        first = last + 1
    return short
