"""A Hardy Cross table as the standard report prints it: stopped where a person would stop."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from calcsheets.frames.methods.distribution.locked.scheme import Arm
from calcsheets.model.units import MOMENT, NUMBER
from calcsheets.working.expr import ZERO, Expr
from calcsheets.working.tables import Table, Value

ENOUGH = 0.01  # of the largest moment: the table stops after a balance that is smaller
UNSEEN = 1e-4  # of the largest moment: this would print as 0
FIGURES = 4


class Row(NamedTuple):
    name: str
    moments: dict[Arm, Expr]
    is_balance: bool = False
    is_summed: bool = True


def stopped(
    table: Table, arms: Sequence[Arm], factors: dict[Arm, Expr], rows: Sequence[Row], unit: str, note: str
) -> Table:
    """The later cycles stand in one row, so that each column still adds up to the moment that is used."""
    totals = [sum(row.moments.get(arm, ZERO).value for row in rows if row.is_summed) for arm in arms]
    size = max(map(abs, totals), default=0.0) or max(abs(moment.value) for moment in rows[0].moments.values())
    largest = max([size, *(abs(moment.value) for row in rows for moment in row.moments.values())])
    columns = [replace(table.columns[0], title=f"Moments [{unit}]"), replace(table.columns[1], report="full")]
    decimals = max(FIGURES - 1 - math.floor(math.log10(largest or 1.0)), 0)
    columns += [replace(column, decimals=decimals) for column in table.columns[2:]]
    short = replace(table, columns=columns, rows=[], rules=set(), totals=set(), digest=None)
    if factors:
        shares = [f"{factors[arm].value:.3f}" if factors[arm].value else None for arm in arms]  # in their own digits
        short.add("Distribution factor", NUMBER, *shares)
    last = _last_printed(rows, size)
    for row in rows[: last + 1]:
        values = [row.moments.get(arm, ZERO) for arm in arms]
        cells: list[Value] = [value if abs(value.value) > UNSEEN * largest else None for value in values]
        if any(cell is not None for cell in cells):
            short.add(row.name, MOMENT, *cells, rule=row.is_balance or row is rows[0])
    later = [sum(row.moments.get(arm, ZERO).value for row in rows[last + 1 :]) for arm in arms]
    if max(map(abs, later)) > 2 * UNSEEN * largest:
        short.add("Later cycles, summed", MOMENT, *(float(value) or None for value in later), rule=True)
    short.add("Total", MOMENT, *map(float, totals), rule=True, total=True)
    short.note = note if table.note else ""  # a table that repeats the steps of another has none
    return short


def _last_printed(rows: Sequence[Row], size: float) -> int:
    for index, row in enumerate(rows):
        if row.is_balance and all(abs(moment.value) < ENOUGH * size for moment in row.moments.values()):
            return index
    return len(rows) - 1
