"""Today's tables, matched to those in a workbook that another version laid out.

Tables are matched by their titles, columns by their headers, and rows by their names. What is in doubt is left
unmatched, since a value compared with the wrong cell would be called a mistake.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from calcsheets.checking.found import FoundTable, Header, comparable, find_tables
from calcsheets.model.raw import RawSheet
from calcsheets.model.units import Dimension, UnitError, Units, parse_unit, ratio
from calcsheets.render.numbers import row_dimensions
from calcsheets.render.xlsx.sections import Section
from calcsheets.working.document import Sheet
from calcsheets.working.expr import Expr
from calcsheets.working.tables import Column, Table, Value, value_of


@dataclass(eq=False)
class Match:
    """Where a table's cells are in the file."""

    sheet: RawSheet
    rows: dict[int, int]
    columns: dict[int, int]
    # From the project's unit to the file's, by row and column. It is None where the file's unit is not understood.
    factor: Callable[[int, int], float | None]

    def place(self, row: int, column: int) -> tuple[int, int] | None:
        if row in self.rows and column in self.columns and self.factor(row, column) is not None:
            return self.rows[row], self.columns[column]
        return None


@dataclass
class Matching:
    matches: dict[Table, Match] = field(default_factory=dict)
    found: list[FoundTable] = field(default_factory=list)  # all the file's tables


@dataclass(eq=False)
class _Wanted:
    sheet: Sheet
    table: Table
    headers: list[Header]


def match_tables(
    sheets: Sequence[Sheet], tabs: Iterable[RawSheet], units: Units, sections: Sequence[Section] = ()
) -> Matching:
    """``sections`` says where the file has each sheet. Without them, each tab is one sheet and bears its name."""
    matching = Matching(found=[table for tab in tabs for table in find_tables(tab)])
    wanted = [_Wanted(sheet, table, list(map(_header, table.columns))) for sheet in sheets for table in sheet.tables]
    for one, found in _pairs(wanted, matching.found, sections):
        columns = _columns(one.headers, found)
        rows = _rows(one.table, found, columns)
        match = Match(found.sheet, rows, columns, _factors(one.table, found, rows, columns, units))
        for index, column in enumerate(one.table.columns):
            # Only the first release recorded no sections.
            if column.redefined and not sections and index in columns and not _has_same_values(one.table, match, index):
                del columns[index]
        if _has_same_constants(one.table, match):
            matching.matches[one.table] = match
    return matching


def _header(column: Column) -> Header:
    return Header.of(f"{column.title}\n{column.symbol}\n[]")


def _pairs(
    wanted: list[_Wanted], found: list[FoundTable], sections: Sequence[Section]
) -> list[tuple[_Wanted, FoundTable]]:
    """By title first, in order. A table with a new title is paired only if neither has another suitor."""
    lines = {table: set(map(comparable, table.above)) for table in found}

    def titled(one: _Wanted, table: FoundTable) -> bool:
        titles = {one.table.title}
        if len(one.sheet.tables) == 1:  # it stood under its sheet's title
            titles.add(one.sheet.title or one.table.title)
        return not lines[table].isdisjoint(map(comparable, titles))

    def in_its_place(one: _Wanted, table: FoundTable) -> bool:
        for section in sections:
            if section.tab == table.sheet.name and section.first <= table.header < section.end:
                return section.id == one.sheet.id
        return comparable(one.sheet.name) == comparable(table.sheet.name)

    def share(one: _Wanted, table: FoundTable) -> float:
        return len(_columns(one.headers, table)) / len(table.headers)

    pairs: list[tuple[_Wanted, FoundTable]] = []
    free, left = list(wanted), list(found)

    def pair(one: _Wanted, table: FoundTable) -> None:
        pairs.append((one, table))
        free.remove(one)
        left.remove(table)

    for needs_place in (True, False):
        for table in list(left):
            fitting = (one for one in free if titled(one, table) and (in_its_place(one, table) or not needs_place))
            if first := next((one for one in fitting if share(one, table) > 0.3), None):
                pair(first, table)
    for needs_place, least in ((True, 0.5), (False, 0.8)):
        suitors = [
            (one, table)
            for table in left
            for one in free
            if (in_its_place(one, table) if needs_place else len(table.headers) > 3) and share(one, table) >= least
        ]
        counts = Counter(party for suit in suitors for party in suit)
        for one, table in suitors:
            if counts[one] == counts[table] == 1:
                pair(one, table)
    return pairs


def _columns(headers: list[Header], found: FoundTable) -> dict[int, int]:
    """By the whole header, and then by a title or a symbol that only one column on each side has."""
    ours = {index: header.name for index, header in enumerate(headers) if header.name}
    columns = _in_order(ours, {column: header.name for column, header in found.headers.items()})
    for line in (-1, 0):
        taken = set(columns.values())
        ours = {index: h.lines[line] for index, h in enumerate(headers) if h.lines and index not in columns}
        theirs = {column: h.lines[line] for column, h in found.headers.items() if h.lines and column not in taken}
        repeats = Counter(ours.values())
        columns |= _in_order({index: name for index, name in ours.items() if repeats[name] == 1}, theirs)
    if not headers[0].name and 0 not in found.headers:
        columns[0] = 0
    return columns


def _in_order(ours: dict[int, str], theirs: dict[int, str]) -> dict[int, int]:
    """Places with the same name. A name that repeats is matched in order, if it repeats as often on both sides."""
    by_name: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, names in enumerate((ours, theirs)):
        for place in sorted(names):
            by_name[names[place]][side].append(place)
    matched: dict[int, int] = {}
    for here, there in by_name.values():
        if len(here) == len(there):
            matched.update(zip(here, there, strict=True))
    return matched


def _is_name(cell: Value) -> bool:
    """Whether it is printed alike in a worksheet and in results, whatever is edited."""
    if isinstance(cell, Expr):
        return cell.op in ("const", "label")
    return cell is None or isinstance(cell, str | int | float)


def _rows(table: Table, found: FoundTable, columns: dict[int, int]) -> dict[int, int]:
    """By the columns that name the rows in both."""
    keys = [key for key in range(table.keys) if key in columns and all(_is_name(row[key]) for row in table.rows)]
    if not keys:
        same_height = len(found.rows) == len(table.rows)
        return dict(enumerate(found.rows)) if same_height else {}
    ours = _names({index: [_text(row[key]) for key in keys] for index, row in enumerate(table.rows)})
    theirs = _names({row: [comparable(found.cell(row, columns[key])) for key in keys] for row in found.rows})
    return _in_order(ours, theirs)


def _text(cell: Value) -> str:
    return comparable(cell.value if isinstance(cell, Expr) else cell)


def _names(rows: dict[int, list[str]]) -> dict[int, str]:
    """A blank in the first column stands for the name above it."""
    names, above = {}, ""
    for row, (first, *others) in rows.items():
        above = first or above
        names[row] = "\n".join([above, *others])
    return names


def _factors(
    table: Table, found: FoundTable, rows: dict[int, int], columns: dict[int, int], units: Units
) -> Callable[[int, int], float | None]:
    """Each cell is in the unit that the file shows for its column, or else for its row."""
    of_rows = row_dimensions(table)

    def factor(row: int, index: int) -> float | None:
        column, header = table.columns[index], found.headers.get(columns[index])
        shown = header.unit if header else ""
        if column.unit:
            return 1.0 if shown == column.unit else None
        dimension = column.dimension or of_rows[row]
        if not isinstance(dimension, Dimension):
            return None if shown else 1.0
        if column.dimension is None:
            stated_in = columns.get(table.rows[row].index(dimension))
            shown = "" if stated_in is None else str(found.cell(rows[row], stated_in) or "")
        return _conversion(dimension, shown, units)

    return factor


def _conversion(dimension: Dimension, shown: str, units: Units) -> float | None:
    own = units.of(dimension)
    if shown == own.name:
        return 1.0
    try:
        return ratio(own, parse_unit(shown, Dimension(*dimension.powers)))
    except UnitError:
        return None


def _has_same_values(table: Table, match: Match, column: int) -> bool:
    """A column whose meaning has changed may still hold today's values, and then nothing is in doubt."""
    for row, cells in enumerate(table.rows):
        place, right = match.place(row, column), value_of(cells[column])
        value = place and match.sheet.rows.get(place[0], {}).get(place[1])
        if not (isinstance(value, int | float) and isinstance(right, int | float)):
            continue
        if not math.isclose(value, right * (match.factor(row, column) or 1.0), rel_tol=1e-5, abs_tol=1e-12):
            return False
    return True


def _has_same_constants(table: Table, match: Match) -> bool:
    """A table whose constants mostly differ is another calculation under the same title. One or two were typed over."""
    same = different = 0
    for row, cells in enumerate(table.rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, Expr) and cell.op == "const" and cell.value and table.kind != "equations":
                place = match.place(row, column)
                value = place and match.sheet.rows.get(place[0], {}).get(place[1])
                if isinstance(value, int | float) and isinstance(cell.value, int | float):
                    expected = cell.value * (match.factor(row, column) or 1.0)
                    if abs(value - expected) <= 1e-9 * abs(expected):
                        same += 1
                    else:
                        different += 1
    return different <= max(2, same)
