"""A results workbook, edited in IronCalc and set against a fresh solution of the same inputs."""

import re
import zipfile
from collections import Counter
from itertools import product

import ironcalc
from openpyxl.utils import range_boundaries

import calcsheets
from calcsheets.api.model import model_of
from calcsheets.model.raw import SOLVED_SHEET, RawBook
from calcsheets.reading.frames import sheet_of_rows
from calcsheets.render.numbers import number_in
from calcsheets.render.xlsx.results import Plan, results_workbook
from calcsheets.working.symbols import plain
from calcsheets.working.tables import value_of
from tests.support.spreadsheets import is_number

# The first two compare the working with the engine as it was solved, and say so. The third only feeds the charts.
NOT_RESULTS = ("checks", "referee", "chart-points")
# The status itself says that the key results lack a row. With a new compression, they lack its critical factor too.
# A beam with no horizontal reaction has no design reactions, and a new one stands in the reactions' envelopes.
ANNOUNCED = ("no longer zero", "NOT RULED OUT")


class EditedBook:
    def __init__(self, model, path):
        calculation = calcsheets.solve(model)._calculation
        self.plan = Plan(calculation)
        path.write_bytes(results_workbook(calculation, self.plan))
        self.book = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        self.tabs = [s["name"] if isinstance(s, dict) else s.name for s in self.book.get_worksheets_properties()]
        self.struck = _struck_cells(path, self.tabs)
        self.inputs = {name: [list(row) for row in grid.rows] for name, grid in self.plan.layout.grids.items()}

    def value(self, tab, row, column):
        """Rows and columns count from 0."""
        return self.book.get_cell_value(self.tabs.index(tab), row + 1, column + 1)

    @property
    def status(self):
        return self.value("Summary", 1, 0)

    def type_in(self, sheet, row, column, value):
        """``row`` counts from 0 under the header, or is a setting's name."""
        at = self.plan.layout.grids[sheet].address(row, column)
        self.put({(sheet, at.row, at.column): value})

    def put(self, changes, evaluate=True):
        """By sheet, row and column."""
        for (sheet, row, column), value in changes.items():
            self.inputs[sheet][row][column] = value
            self.book.set_user_input(self.tabs.index(sheet), row + 1, column + 1, "" if value is None else repr(value))
        if evaluate:
            self.book.evaluate()

    def edit_each_kind(self):
        """Changes one number in each column and each setting that formulas use. Returns how many were made, and kept.

        Those that the formulas cannot follow after all are undone, since a status of "Solve again" marks everything.
        """
        followed, changes = self._followed(), {}
        for number, (sheet, row, column) in enumerate(self._one_of_each()):
            old = self.inputs[sheet][row][column]
            if (sheet, row, column) in followed:
                changes[sheet, row, column] = old * (1.13, 0.91, 1.07)[number % 3] if old else 1.7
        # Coordinates are the likeliest to break what a table was built on.
        groups = [{at: value for at, value in changes.items() if (at[0] == "Nodes") == is_node} for is_node in (0, 1)]
        kept = sum(self._try(group) for group in groups if group)
        self.book.evaluate()
        return len(changes), kept

    def _try(self, changes):
        before = {(sheet, row, column): self.inputs[sheet][row][column] for sheet, row, column in changes}
        self.put(changes)
        if not self.status.startswith(("Solve again", "NOT CONVERGED")):
            return len(changes)
        self.put(before, evaluate=False)
        listed, half = list(changes.items()), len(changes) // 2
        return self._try(dict(listed[:half])) + self._try(dict(listed[half:])) if half else 0

    def _followed(self):
        """The input cells whose edits the hidden record does not count as breaking the workbook."""
        found, record = set(), self.tabs.index(SOLVED_SHEET)
        heads = [row for tab, row, column in self.book.get_all_cells() if (tab, column) == (record, 1)]
        for top in (row - 1 for row in heads if self.value(SOLVED_SHEET, row - 1, 0) == "Sheet"):
            sheet, height, width = (self.value(SOLVED_SHEET, top, column) for column in (1, 2, 3))
            for row, column in product(range(1, int(height)), range(int(width))):
                if self.value(SOLVED_SHEET, top + 1 + row, int(width) + 1 + column):
                    found.add((sheet, row, column))
        return found

    def _one_of_each(self):
        for sheet, grid in self.plan.layout.grids.items():
            rows = range(1, len(grid.rows))
            for column in [1] if sheet == "Project" else range(grid.width) if sheet != "Claims" else ():
                numeric = [r for r in rows if grid.field_at(r, column).kind in ("number", "restraint", "limit")]
                filled = [r for r in numeric if is_number(grid.rows[r][column])]
                if sheet == "Project":
                    yield from ((sheet, r, column) for r in filled)
                elif filled or (numeric and sheet.endswith("loads")):
                    chosen = [r for r in filled if grid.rows[r][column]] or filled or numeric
                    yield sheet, chosen[len(chosen) // 2], column

    def fresh(self):
        sheets = [sheet_of_rows(name, rows) for name, rows in self.inputs.items() if name != "Claims"]
        return calcsheets.solve(model_of(RawBook(sheets)))

    def stale(self, tolerance=1e-6):
        """Every value, word or missing row that is out of date and not marked, and how many cells were compared."""
        fresh = Plan(self.fresh()._calculation)
        before, found, compared = _tables(self.plan), [], 0
        for name, now in _tables(fresh).items():
            placed = before.get(name)
            if placed is None:
                # A table may be named for what governed when it was solved. Its numbers are then struck out.
                is_renamed = any(self._is_marked(old) for key, old in before.items() if key[0] == name[0] != "summary")
                found += [] if is_renamed or self._is_announced(name) else [f"{name}: the table is missing"]
                continue
            rows = {key: row for row, key in enumerate(_keys(placed.table))}
            is_marked = self._is_marked(placed)
            for row, key in enumerate(_keys(now.table)):
                if key in rows:
                    problems, count = self._compare(placed, rows[key], now, row, tolerance)
                    found += [f"{name}, {key}: {problem}" for problem in problems]
                    compared += count
                elif not (is_marked or self._is_announced(name)):
                    found.append(f"{name}: the row {key} is missing")
        return found, compared

    def _is_marked(self, placed):
        return any(tuple(placed.address(row, column)) in self.struck for row, column in _cells(placed.table))

    def _is_announced(self, name):
        may_lack = name[0] in ("summary", "buckling") or name[1].startswith("Design reactions")
        return may_lack and any(words in self.status for words in ANNOUNCED)

    def _compare(self, placed, row, now, fresh_row, tolerance):
        problems, count = [], 0
        titles = {(column.title, column.symbol, n): index for index, (column, n) in enumerate(_numbered(placed.table))}
        for index, (column, n) in enumerate(_numbered(now.table)):
            own = titles.get((column.title, column.symbol, n))
            if column.title == "Worked as":  # the number of a table in the same workbook
                continue
            if own is None or index < now.table.keys or tuple(placed.address(row, own)) in self.struck:
                continue
            cell, shown = now.table.rows[fresh_row][index], self.value(*placed.address(row, own))
            is_blank_beside_struck = shown is None and tuple(placed.address(row, own - 1)) in self.struck
            if hasattr(cell, "powers") or (column.title == "Governed by" and is_blank_beside_struck):
                continue
            count += 1
            if number_in(cell) is not None or is_number(cell):
                digits = now.measured.digits[fresh_row][index]
                expected = value_of(cell) * (digits.factor if digits else 1)
                half_digit = 0.5 * 10.0**-digits.decimals if digits else 0
                agrees = is_number(shown) and abs(shown - expected) <= max(tolerance * abs(expected), half_digit)
            else:
                expected = plain(value_of(cell) or "")
                agrees = (shown or "") == expected
            if not agrees:
                problems.append(f"{column.title} {plain(column.symbol)} is {shown!r}, not {expected!r}")
        return problems, count


def _numbered(table):
    seen = Counter()
    for column in table.columns:
        seen[column.title, column.symbol] += 1
        yield column, seen[column.title, column.symbol]


def _cells(table):
    return [(row, column) for row in range(len(table.rows)) for column in range(len(table.columns))]


def _tables(plan):
    """Those of the Summary and of the result sheets, by sheet id, title and number."""
    listed = [("summary", placed) for _, placed in plan.summary.tables]
    for page in plan.layout.pages:
        for one in page.sheets:
            if one.sheet.part == "results" and one.sheet.id not in NOT_RESULTS:
                listed += [(one.sheet.id, plan.layout.tables[table]) for table in one.sheet.tables]
    found, seen = {}, Counter()
    for sheet_id, placed in listed:
        seen[sheet_id, placed.table.title] += 1
        found[sheet_id, placed.table.title, seen[sheet_id, placed.table.title]] = placed
    return found


def _keys(table):
    """A blank in a key column stands for the entry above it."""
    keys, last, seen = [], [None] * table.keys, Counter()
    for row in table.rows:
        names = [value_of(cell) if number_in(cell) is None else "" for cell in row[: table.keys]]
        last = [above if name is None else name for name, above in zip(names, last, strict=True)]
        seen[tuple(last)] += 1
        keys.append((*last, seen[tuple(last)]))
    return keys


def _struck_cells(path, tabs):
    """Read from the file's own conditional formats."""
    struck = set()
    with zipfile.ZipFile(path) as archive:
        for number, tab in enumerate(tabs, 1):
            xml = archive.read(f"xl/worksheets/sheet{number}.xml").decode()
            for ranges, rules in re.findall(
                r'<conditionalFormatting sqref="([^"]*)">(.*?)</conditionalFormatting>', xml
            ):
                for text in ranges.split() if "Edited&gt;0</formula>" in rules else ():
                    left, top, right, bottom = range_boundaries(text)
                    for row in range(top - 1, bottom):
                        struck.update((tab, row, column) for column in range(left - 1, right))
    return struck
