"""The tables of the Summary, on its nine columns: the key results, the limits, and those of the overview."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import Any

from calcsheets.model.units import LENGTH, Units
from calcsheets.render.front import headline_digits
from calcsheets.render.numbers import Digits, digits_for, noise_in, number_in, table_digits, unit_name
from calcsheets.render.xlsx.book import text_width
from calcsheets.working.document import Headline
from calcsheets.working.expr import Expr, Number, fixed
from calcsheets.working.tables import Column, Table, Value, value_of
from calcsheets.working.verdicts import Limit

WIDTHS = (7.0, 22.0, 9.0, 7.5, 9.0, 10.5, 11.0, 9.0, 9.0)  # at the least
COLUMNS = len(WIDTHS)
_WIDEST, _WIDEST_TEXT, _WIDEST_SINGLE = 136.0, 54.0, 24.0  # of all the columns; of a text across several; and in one
_SHORT_TEXT = 16


@dataclass
class KeyTable:
    table: Table
    starts: list[int]  # the Summary's column in which each of its own starts, and then the one after its last
    digits: list[list[Digits | None]] = field(default_factory=list)
    stale: list[int] = field(default_factory=list)  # the rows that any edit leaves out of date
    alarms: list[int] = field(default_factory=list)  # the rows that are bad news
    verdict: int | None = None  # a column whose words turn its row red unless the limit is met


def _value(number: Number) -> Expr | int:
    return number if isinstance(number, Expr | int) else fixed(number)


def _words(text: Expr | str | None) -> Value:
    return text if isinstance(text, Expr) else text or None


def key_results(title: str, headlines: Sequence[Headline], units: Units) -> KeyTable:
    """A column that would be empty gives its room to the one before it."""
    has_kinds = any(headline.kind for headline in headlines)
    rows: list[list[Value]] = []
    digits: list[list[Digits | None]] = []
    for before, headline in zip([None, *headlines], headlines, strict=False):
        kind = headline.kind if before is None or before.kind != headline.kind else None
        at = None if headline.at is None else _value(headline.at)
        case = _words(headline.case)
        unit = unit_name(headline.dimension, units) or None
        rows.append([kind, headline.label, _value(headline.value), unit, _words(headline.where), at, case])
        place = None if number_in(at) is None else digits_for(0, decimals=0 if units.length.size < 0.1 else 2)
        digits.append([None, None, headline_digits(headline, units), None, None, place, None])
    columns = [
        (0, Column("Kind")),
        (1, Column("Result")),
        (2, Column("Value")),
        (3, Column("Unit")),
        (4, Column("Where")),
        (6, Column(f"At [{unit_name(LENGTH, units)}]")),
        (
            7 if any(headline.at is not None for headline in headlines) else 6,
            Column("Combination" if has_kinds else "Case"),
        ),
    ]
    kept = [index for index in range(len(columns)) if any(row[index] is not None for row in rows)]
    table = Table(title, [columns[index][1] for index in kept], keys=2 if has_kinds else 1)
    found = KeyTable(table, [0, *(columns[index][0] for index in kept[1:]), COLUMNS])
    if kept[-1] in (2, 5):  # a number has one cell
        found.starts[-1] = found.starts[-2] + 1
    for number, (headline, cells, forms) in enumerate(zip(headlines, rows, digits, strict=True)):
        is_new_kind = headline.kind != headlines[number - 1].kind
        table.add(*(cells[index] for index in kept), rule=is_new_kind)
        found.digits.append([forms[index] for index in kept])
        if not headline.is_live and not isinstance(headline.value, int):
            found.stale.append(number)
        if headline.alarm:
            found.alarms.append(number)
    return found


def limits(title: str, judged: Sequence[Limit], units: Units) -> KeyTable:
    titles = ("Quantity", "Value", "Unit", "Limit", "Utilisation", "Verdict", "Where", "Case")
    table = Table(title, [Column(name) for name in titles])
    found = KeyTable(table, [0, *range(2, COLUMNS + 1)], verdict=titles.index("Verdict"))
    for number, limit in enumerate(judged):
        label = f"{limit.label}, {limit.rule}" if limit.rule else limit.label
        value, bound, used = (_value(part) for part in (limit.value, limit.limit, limit.utilisation))
        unit = unit_name(limit.dimension, units) or None
        table.add(label, value, unit, bound, used, limit.verdict, _words(limit.where), _words(limit.case))
        shown = [_limit_digits(limit, part, units) for part in (value, bound)]
        ratio = None if number_in(used) is None else digits_for(1.0, decimals=3 if 1 < value_of(used) < 1.005 else 2)
        found.digits.append([None, shown[0], None, shown[1], ratio, None, None, None])
        if not limit.is_live:
            found.stale.append(number)
    return found


def _limit_digits(limit: Limit, cell: Any, units: Units) -> Digits | None:
    number = number_in(cell)
    if number is None:
        return None
    return digits_for(abs(number), noise_in(None, limit.scale), factor=units.shown_factor(limit.dimension))


def as_solved(table: Table, units: Units) -> KeyTable | None:
    """A table of the overview, if it fits. It has no formulas, and its wordiest column takes the spare room."""
    filled = [index for index in range(len(table.columns)) if any(row[index] is not None for row in table.rows)]
    if not 1 < len(filled) < COLUMNS:
        return None
    rows = [[row[index] for index in filled] for row in table.rows]
    table = replace(table, columns=[table.columns[index] for index in filled], rows=rows)
    spans = [2, *[1] * (len(filled) - 1)]
    lengths = {index: max(len(str(row[index] or "")) for row in rows) for index in range(1, len(filled))}
    wordiest = max(lengths, key=lengths.__getitem__)
    spans[wordiest if lengths[wordiest] > _SHORT_TEXT else -1] += COLUMNS - sum(spans)
    starts = list(accumulate(spans, initial=0))
    return KeyTable(table, starts, table_digits(table, units), stale=list(range(len(rows))))


def widths_for(tables: Sequence[KeyTable]) -> list[float]:
    """Of the nine columns. Text that would wrap widens the last column that it runs across, within reason."""
    needs = []
    for one in tables:
        for index, (first, end) in enumerate(pairwise(one.starts)):
            texts = [text for row in one.table.rows if isinstance(text := value_of(row[index]), str)]
            longest = max(map(text_width, [*texts, *one.table.columns[index].title.split()]), default=0)
            needs.append((end - first, first, 0.92 * longest + 3))
    widths = list(WIDTHS)
    for count, first, need in sorted(needs):
        lacking = min(need, _WIDEST_TEXT if count > 1 else _WIDEST_SINGLE) - sum(widths[first : first + count])
        widths[first + count - 1] += max(min(lacking, _WIDEST - sum(widths)), 0)
    return widths
