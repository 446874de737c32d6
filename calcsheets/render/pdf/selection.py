"""What a report prints of a table: the columns that say something, and the rows that govern."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from calcsheets.model.units import Units
from calcsheets.render.numbers import number_in, table_digits
from calcsheets.working.reports import Report, prints
from calcsheets.working.tables import Column, Table, Value, value_of

MOST_ROWS = {"summary": 16, "standard": 16, "full": 400}  # a longer table is cut
MOST_OF_A_WHOLE_TABLE = 150  # rows of one that should not be cut
MOST_GROUPED = 26  # rows of a table of groups, each of which ends in a total
MOST_TOTALS = 36
MOST_ACROSS = 12
MOST_IN_WORDS = 48  # rows of one without numbers, of which none governs
MOST_GOVERNING = {"summary": 12, "standard": 12, "full": 60}

Values = list[list[float | None]]  # a table's numbers, with 0 for whatever prints as 0


@dataclass(frozen=True)
class Selection:
    table: Table  # without rows if there is nothing to print
    remark: str = ""  # says what was left out
    is_omitted: bool = False  # it is too large to print at all


def select(table: Table, report: Report, units: Units) -> Selection:
    columns = [index for index, column in enumerate(table.columns) if prints(report, column.report)]
    rows = list(range(len(table.rows)))
    if table.kind == "matrix" and table.keys > 1 and report != "full":  # its rows are forces, not a square's
        rows = [row for row, numbers in enumerate(_values(table, units)) if any(numbers)]
    if table.kind != "plain" or (report == "full" and len(rows) <= MOST_ROWS["full"]):
        return Selection(part_of(table, rows, columns))
    if table.across and report != "full" and (turned := _across(table, units)):
        return Selection(turned)
    values = _values(table, units)
    is_whole = table.whole or 0 < len(table.totals) <= MOST_TOTALS
    if report != "full":
        columns = _telling(table, columns, values)
        if not table.whole:
            rows = [row for row in rows if row in table.totals or not _is_zero(values[row][table.keys :])]
        if len(columns) == table.keys or _is_zero([values[row][index] for row in rows for index in columns]):
            rows = []
    if report != "full" and not table.whole and len(rows) > MOST_GROUPED and (sums := _first_sums(table, rows)):
        remark = "The first in full, and the totals of the others."
        return Selection(part_of(table, sums, columns), remark)
    most = max(MOST_ROWS[report], MOST_GROUPED if table.governing else 0)
    if len(rows) <= max(most, MOST_OF_A_WHOLE_TABLE if is_whole else 0):
        return Selection(part_of(table, rows, columns))

    if not any(map(any, values)):
        kept = rows[: max(MOST_IN_WORDS, MOST_ROWS[report])]
        return Selection(part_of(table, kept, columns), "The rest are in the workbook." if kept != rows else "")
    unlike = _unlike(table, rows, columns, values)
    if not table.governing and len(unlike) <= MOST_ROWS[report]:
        remark = "Typical rows: each of the others repeats one of these."
        return Selection(part_of(table, unlike, columns), remark)
    if len(rows) <= MOST_GROUPED:
        return Selection(part_of(table, rows, columns))  # too few to be worth breaking the chain of the working
    kept = sorted(table.governing)[:MOST_OF_A_WHOLE_TABLE] or _extremes(table, rows, columns, values, report)
    kept = sorted({*kept, *sorted(table.totals)[-MOST_GOVERNING[report] :]})
    which = "Governing rows" if table.governing else "Rows with the extreme values"
    return Selection(part_of(table, kept, columns), f"{which} only. All are in the workbook.")


def _across(table: Table, units: Units) -> Table | None:
    """A column for each first key, and a row for each second key and quantity. None if that would be too large."""
    names = list(dict.fromkeys(value_of(row[0]) for row in table.rows))
    if not 1 < len(names) <= MOST_ACROSS or len(table.rows) > MOST_IN_WORDS * len(names):
        return None
    places: dict[str, dict[str, list[Value]]] = defaultdict(dict)
    for row in table.rows:
        places[value_of(row[1])][value_of(row[0])] = row
    columns = [table.columns[1], Column(), Column("Unit"), *map(Column, names)]
    columns[3] = replace(columns[3], rule=True)
    turned = replace(table, columns=columns, keys=3, rows=[], rules=set(), by_unit=True, across=False)
    for place, rows in places.items():
        turned.group()
        for index, column in enumerate(table.columns[2:], 2):
            cells = [rows[name][index] if name in rows else None for name in names]
            turned.add(place, f"{column.title}, {column.symbol}", column.dimension, *cells)
    kept = [row for row, numbers in enumerate(_values(turned, units)) if any(numbers)]
    if len(kept) > MOST_IN_WORDS:
        return None
    turned = part_of(turned, kept, list(range(len(columns))))
    if len(turned.rules) == len(kept) - 1:
        turned.rules = set()
    return turned


def _values(table: Table, units: Units) -> Values:
    values: Values = []
    for row, forms in zip(table.rows, table_digits(table, units), strict=True):
        numbers = [number_in(cell) for cell in row]
        for index, (number, form) in enumerate(zip(numbers, forms, strict=True)):
            if number is not None and form is not None and abs(number * form.factor) < form.floor:
                numbers[index] = 0.0
        values.append(numbers)
    return values


def _is_zero(numbers: Sequence[float | None]) -> bool:
    """Whether there are numbers, and all are zero."""
    return set(numbers) - {None} == {0.0}


def _telling(table: Table, columns: list[int], values: Values) -> list[int]:
    """Without those that are zero or blank throughout."""
    kept = []
    for index in columns:
        cells = (0.0 if row[index] is None else numbers[index] for row, numbers in zip(table.rows, values, strict=True))
        if index < table.keys or any(cell != 0.0 for cell in cells):
            kept.append(index)
    return kept


def _first_sums(table: Table, rows: list[int]) -> list[int]:
    """The first groups whole, and the others' totals. Nothing unless there are many groups, each ending in a total."""
    if len(table.totals) < 3 or len(table.rows) - 1 not in table.totals or len(table.totals) > MOST_TOTALS:
        return []
    ends = sorted(table.totals)
    last = max((end for end in ends if end <= MOST_ROWS["standard"]), default=ends[0])
    return [row for row in rows if row <= last or row in table.totals] if last < MOST_GROUPED else []


def _unlike(table: Table, rows: list[int], columns: list[int], values: Values) -> list[int]:
    """The first of each set of rows with the same numbers. Groups, such as load cases, are kept apart."""
    names = [value_of(row[0]) for row in table.rows]
    is_grouped = 3 * len(set(names)) <= len(names)
    firsts: dict[tuple[object, ...], int] = {}
    for row in rows:
        numbers = (f"{values[row][index] or 0.0:.6g}" for index in columns[table.keys :])
        firsts.setdefault((names[row] if is_grouped else None, *numbers), row)
    return list(firsts.values())


def _extremes(table: Table, rows: list[int], columns: list[int], values: Values, report: Report) -> list[int]:
    """The rows with each column's largest magnitude, and then those with its extreme of the other sign."""
    largest, opposite = [], []
    for index in columns[table.keys :]:
        numbers = {row: number for row in rows if (number := values[row][index])}
        if numbers:
            high, low = max(numbers, key=numbers.__getitem__), min(numbers, key=numbers.__getitem__)
            first, second = (high, low) if numbers[high] >= -numbers[low] else (low, high)
            largest.append(first)
            if numbers[high] > 0 > numbers[low]:
                opposite.append(second)
    return list(dict.fromkeys([*largest, *opposite]))[: MOST_GOVERNING[report]]


def part_of(table: Table, rows: Sequence[int], columns: list[int]) -> Table:
    if len(rows) == len(table.rows) and len(columns) == len(table.columns):
        return table
    headers = []
    for before, index in zip([-1, *columns], columns, strict=False):
        is_ruled = any(column.rule for column in table.columns[before + 1 : index + 1])
        headers.append(replace(table.columns[index], rule=is_ruled))
    part = replace(table, columns=headers, rows=[], rules=set(), totals=set(), governing=set())
    part.keys = sum(index < table.keys for index in columns)
    for before, row in zip([-1, *rows], rows, strict=False):
        is_ruled = any(before < rule <= row for rule in table.rules)
        part.add(*(table.rows[row][index] for index in columns), rule=is_ruled, total=row in table.totals)
    return part
