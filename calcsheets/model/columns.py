"""A column of cells to a column of values. Plain numbers and names are taken whole; others once for each value."""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from calcsheets.model.cell_reader import BareFlag, CellReader, is_percentage
from calcsheets.model.headers import NUMERIC
from calcsheets.model.layout.blocks import Block, Heading
from calcsheets.model.layout.grid import Grid
from calcsheets.model.positions import is_position
from calcsheets.model.problems import Problems
from calcsheets.model.raw import MOST_ROWS, Area, Numbers
from calcsheets.model.table import NO_UNIT, InputColumn, InputTable
from calcsheets.model.units import NUMBER, Unit, UnitError, Units, parse_unit, ratio
from calcsheets.model.values import (
    LARGEST,
    SMALLEST,
    BadValue,
    Marks,
    Share,
    clean,
)

_PLAIN_NAMES = re.compile(r"(?:[A-Za-z0-9][A-Za-z0-9_-]{0,97}\n)*")


def parse_table(block: Block, units: Units, marks: Marks, problems: Problems) -> InputTable:
    grid, rows = block.grid, block.rows
    if len(rows) > MOST_ROWS:
        problems.error(grid.name, f"The sheet has {len(rows):,} rows; the limit is {MOST_ROWS:,}. Split the model.")
        problems.raise_errors()
    table = InputTable(block.spec, grid.name, block.row, tuple(rows))
    flags: list[tuple[int, int]] = []
    for heading in block.headings:
        cells = ColumnCells(grid, heading, rows, marks, is_position(block.spec, heading.field))
        table.columns[heading.field.name] = cells.parse(block.row, units, problems)
        flags += [(row, heading.column) for row in cells.bare_flags]
    if flags:
        flag_rows, flag_columns = zip(*flags, strict=True)
        name, column = next((n, c) for n, c in table.columns.items() if c.position == flag_columns[0])
        problems.error(
            Area(min(flag_rows), min(flag_columns), max(flag_rows), max(flag_columns)).on(grid.name),
            "A bare 0 or 1 is refused, because programs differ in which of them means fixed. Put the title "
            f"'1 = fixed' or '1 = free' above the table, or head each column like '{name} (1 = fixed)', or write fixed "
            f"and free. For a spring, give its unit, as in '1 {column.unit.name}'.",
        )
    return table


class ColumnCells:
    def __init__(self, grid: Grid, heading: Heading, rows: list[int], marks: Marks, takes_shares: bool = False) -> None:
        self.grid, self.heading, self.rows, self.takes_shares = grid, heading, rows, takes_shares
        self.field = heading.field
        self.column = InputColumn(heading.field, heading.column, NO_UNIT)
        self.reader = CellReader(heading, self.column, marks, takes_shares)
        self.bare_flags: list[int] = []  # their rows
        self.formats = grid.formats.get(heading.column, {})

    def parse(self, header_row: int, units: Units, problems: Problems) -> InputColumn:
        column, field, unit = self.column, self.field, self.heading.unit
        if field.kind in ("number", "restraint"):
            column.unit = field.own_unit(units)
        own = column.unit
        if unit and field.kind in NUMERIC and not (self.heading.relative and unit == "%"):
            try:
                column.unit = (
                    Unit(unit, 1.0) if field.kind in ("reading", "limit") else parse_unit(unit, field.dimension)
                )
            except UnitError as error:
                problems.error(self.grid.cell(header_row, column.position), str(error))
                column.bad.update(range(len(self.rows)))
        cells = self.grid.values(column.position, self.rows)
        column.typed = self._taken_whole(cells) or self._one_by_one(cells, problems)
        self._keep_formulas()
        self._turn_signs()
        self._report_percentages(problems)
        avoid_bare_one(column)
        column.factor = ratio(column.unit, own)
        return column

    def _taken_whole(self, cells: list[Any]) -> list[Any] | None:
        """The values, if every cell is plainly right."""
        kind = self.field.kind
        is_uniform = isinstance(self.grid.columns.get(self.column.position), Numbers)
        kinds = set(map(type, cells[:1] if is_uniform else cells))
        if kind in ("id", "ref", "name"):
            if kinds == {int}:
                return list(map(repr, cells))
            if kinds == {str} and _PLAIN_NAMES.fullmatch(text := "\n".join(cells) + "\n"):
                return cells if text.count("\n") == len(cells) else None
        is_dressed = any("%" in shown or '"' in shown for shown in set(self.formats.values()))
        if kind == "number" and kinds <= {int, float} and not (is_dressed or self.heading.relative):
            return self._plain_numbers(cells)
        return None

    def _plain_numbers(self, cells: list[Any]) -> list[float] | None:
        try:
            numbers = np.array(cells, float) + 0.0
        except OverflowError:
            return None
        magnitudes = np.abs(numbers)
        allowed = {"any": True, "positive": numbers > 0, "not negative": numbers >= 0}[self.field.sign]
        usual = (magnitudes < LARGEST) & ((magnitudes > SMALLEST) | (numbers == 0))
        return numbers.tolist() if (allowed & usual).all() else None

    def _one_by_one(self, cells: list[object], problems: Problems) -> list[Any]:
        if not self.formats and set(map(type, cells)) <= {str, type(None)} and self.field.kind in ("choice", "name"):
            with suppress(BadValue):
                values = {cell: self.reader.value(cell, None) for cell in set(cells)}
                return list(map(values.get, cells))
        known: dict[tuple[type, object, str | None], object] = {}
        typed: list[Any] = []
        for index, (row, cell) in enumerate(zip(self.rows, cells, strict=True)):
            key = (type(cell), cell, self.formats.get(row))
            if key not in known:
                try:
                    known[key] = self.reader.value(cell, key[2])
                except (BadValue, UnitError) as error:
                    known[key] = error
            value = known[key]
            if isinstance(value, ValueError):
                if isinstance(value, BareFlag):
                    self.bare_flags.append(row)
                else:
                    problems.error(self.grid.cell(row, self.column.position), str(value))
                self.column.bad.add(index)
                value = None
            elif isinstance(value, Share):
                self.column.shares[index], value = value.share, 0.0
            elif isinstance(cell, str) and isinstance(value, float) and clean(cell) != f"{value:.15g}":
                self.column.originals[index] = clean(cell)
            typed.append(value)
        return typed

    def _keep_formulas(self) -> None:
        formulas = self.grid.raw.formulas
        if not formulas:
            return
        for index, row in enumerate(self.rows):
            if (row, self.column.position) in formulas:
                self.column.originals[index] = formulas[row, self.column.position]

    def _turn_signs(self) -> None:
        column = self.column
        if self.heading.sign > 0:
            return
        for index, value in enumerate(column.typed):
            if value:
                column.typed[index] = -value
                column.originals[index] = f"{column.originals.get(index, f'{value:g}')}, positive {self.heading.sense}"

    def _report_percentages(self, problems: Problems) -> None:
        """A cell that shows 50 % holds 0.5. That is right for a factor, but means nothing as a force or a spring."""
        field = self.field
        if (
            not self.formats
            or self.takes_shares
            or field.kind not in ("number", "restraint")
            or field.dimension == NUMBER
        ):
            return
        position = self.column.position
        if rows := [r for r in self.rows if is_percentage(self.formats.get(r)) and self.grid.get(r, position)]:
            problems.not_read(
                Area(rows[0], position, rows[-1], position).on(self.grid.name),
                "the percent format",
                f"'{field.name}' is in {self.column.unit.name}, and 50% is read as 0.5 {self.column.unit.name}. "
                "Format the cell as General if that is right.",
            )


def avoid_bare_one(column: InputColumn) -> None:
    """A spring of "1 kN/m" must not be saved as a bare 1, which is refused. Such a column takes a smaller unit."""
    power = 0
    name, size = column.unit.name, column.unit.size
    while column.field.kind == "restraint" and 1.0 in column.typed:
        power -= 3
        column.unit = Unit(f"1e{power} {name}", size * 10.0**power)
        column.typed = [value * 1e3 if isinstance(value, float) else value for value in column.typed]
