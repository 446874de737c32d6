"""A table along the girder, for a short report: each run of rows that are alike becomes one, such as "2 to 10"."""

from dataclasses import replace
from functools import partial
from itertools import groupby

from calcsheets.working.tables import Table, Value, value_of


def shorten(table: Table, places: int = 1) -> None:
    """The first ``places`` columns say where a row is. They may differ within a run, whose first row gives them."""
    table.digest = partial(_typical, table, places)


def _typical(table: Table, places: int) -> Table:
    def numbers(row: list[Value]) -> list[object]:
        values = map(value_of, row[places:])
        return [f"{value:.9g}" if isinstance(value, float) else value for value in values]

    short, worked = replace(table, rows=[], rules=set()), {id(cell) for cell in table.worked or ()}
    for _, rows in groupby(table.rows, numbers):
        run = list(rows)
        name = str(run[0][0]) if len(run) == 1 else f"{run[0][0]} to {run[-1][0]}"
        shown = next((row for row in run if not worked.isdisjoint(map(id, row))), run[0])
        short.add(name, *run[0][1:places], *shown[places:])
    return short
