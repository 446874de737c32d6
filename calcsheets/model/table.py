"""A validated input table, in which each value remembers its cell."""

import dataclasses
import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from calcsheets.model.headers import NUMERIC, Header, Heading, is_number, is_remark
from calcsheets.model.problems import Problems, listing
from calcsheets.model.raw import MOST_ROWS, RawSheet, letters
from calcsheets.model.schema import Field, SheetSpec
from calcsheets.model.units import Unit, UnitError, Units, is_unit, parse_unit, ratio
from calcsheets.model.values import (
    LARGEST,
    SMALLEST,
    BadValue,
    Marks,
    Reading,
    choice_of,
    clean,
    find_choice,
    id_of,
    reading_of,
    shown_step,
    text_of,
)

DASHES = ("-", "–", "—")


@dataclass
class InputColumn:
    """One column. ``typed`` is in the column's own ``unit``; times ``factor`` it is in the project's."""

    field: Field
    position: int
    unit: Unit
    factor: float = 1.0
    typed: list[Any] = dataclasses.field(default_factory=list)
    originals: dict[int, str] = dataclasses.field(
        default_factory=dict
    )  # by row: what the cell held, where that differs
    bad: set[int] = dataclasses.field(default_factory=set)  # rows already refused

    @property
    def header(self) -> str:
        return f"{self.field.name} [{self.unit.name}]" if self.unit.name else self.field.name

    @cached_property
    def values(self) -> list[Any]:
        default, factor = self.field.default, self.factor
        return [default if v is None else v * factor if isinstance(v, float) else v for v in self.typed]


@dataclass
class InputTable:
    """``table["x"]`` is a column in the project's units, with None or the default where a cell is blank."""

    spec: SheetSpec
    tab: str  # the sheet's name in the user's file
    header_row: int = 0
    rows: tuple[int, ...] = ()
    columns: dict[str, InputColumn] = dataclasses.field(default_factory=dict)
    refs: dict[str, list[tuple[int, ...]]] = dataclasses.field(
        default_factory=dict
    )  # the rows that each ref cell names
    broken: bool = False  # its header was refused

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> list[Any]:
        if name in self.columns:
            return self.columns[name].values
        return [next(column.default for column in self.spec.fields if column.name == name)] * len(self)

    @property
    def others(self) -> list[str]:
        """The columns that the user named."""
        return [name for name, column in self.columns.items() if column.field not in self.spec.fields]

    def cell(self, row: int, name: str) -> str:
        """Where a value came from, such as ``Members!C7``. Row −1 is the header."""
        column = self.columns.get(name) or next(iter(self.columns.values()), None)
        number = self.header_row if row < 0 else self.rows[row]
        return f"{self.tab}!{letters(column.position if column else 0)}{number + 1}"

    def is_bad(self, row: int, *names: str) -> bool:
        """Whether one of these cells was refused already, so that it needs no second message."""
        return any(row in self.columns[name].bad for name in names or self.columns if name in self.columns)


def parse_table(
    raw: RawSheet, spec: SheetSpec, header: Header, units: Units, marks: Marks, problems: Problems
) -> InputTable:
    if len(header.body) > MOST_ROWS:
        problems.error(
            raw.name, f"The sheet has {len(header.body):,} rows; the limit is {MOST_ROWS:,}. Split the model."
        )
        problems.raise_errors()
    _fill_merged(raw, header)
    needs_two = sum(heading.field.required for heading in header.headings) > 1
    rows = tuple(row for row in header.body if not (needs_two and is_remark(raw, row, problems)))
    table = InputTable(spec, raw.name, header.row, rows)
    for heading in header.headings:
        table.columns[heading.field.name] = parse_column(raw, heading, header.row, rows, units, marks, problems)
    if hidden := sorted(raw.hidden_rows.intersection(rows)):
        numbers = listing(str(row + 1) for row in hidden)
        problems.warn(
            raw.cell(hidden[0], header.headings[0].column),
            f"Hidden rows hold data, and are used: {numbers}. Delete them if they are not wanted.",
        )
    for row in sorted(raw.struck_rows.intersection(rows)):
        problems.warn(
            raw.cell(row, header.headings[0].column),
            "This row is struck through, but is used. Delete it if it is not wanted.",
        )
    for name, column in table.columns.items():
        if column.position in raw.hidden_columns and any(value is not None for value in column.typed):
            problems.warn(table.cell(-1, name), f"The hidden column '{name}' holds data, and is used.")
    return table


def _fill_merged(raw: RawSheet, header: Header) -> None:
    """A cell merged down over several rows holds for each of them."""
    body = set(header.body)
    for first, last, column in raw.merged:
        if first in body and column in raw.rows[first]:
            for row in body.intersection(range(first + 1, min(last, header.body[-1]) + 1)):
                raw.rows[row].setdefault(column, raw.rows[first][column])


def parse_column(
    raw: RawSheet, heading: Heading, top: int, rows: tuple[int, ...], units: Units, marks: Marks, problems: Problems
) -> InputColumn:
    spec, position = heading.field, heading.column
    own = spec.own_unit(units) if spec.kind in ("number", "restraint") else Unit("", 1.0)
    column = InputColumn(spec, position, own)
    if heading.unit and spec.kind in NUMERIC:
        try:
            column.unit = (
                Unit(heading.unit, 1.0) if spec.kind == "reading" else parse_unit(heading.unit, spec.dimension)
            )
        except UnitError as error:
            problems.error(raw.cell(top, position), str(error))
            column.bad.update(range(len(rows)))
    for index, row in enumerate(rows):
        value, parsed = raw.rows[row].get(position), None
        if isinstance(value, str) and not spec.required and value.strip() in DASHES and spec.kind != "name":
            value = None
        try:
            if value is not None:
                parsed = _parse(value, column, raw.formats.get((row, position)), marks)
            if parsed is None or parsed == "":
                parsed = None
                if spec.required:
                    raise BadValue(f"The cell is blank. Give '{spec.name}', or delete the row.")
        except (BadValue, UnitError) as error:
            problems.error(raw.cell(row, position), str(error))
            column.bad.add(index)
        column.typed.append(parsed)
        if (row, position) in raw.formulas:
            column.originals[index] = raw.formulas[row, position]
        elif isinstance(value, str) and isinstance(parsed, float) and clean(value) != f"{parsed:.15g}":
            column.originals[index] = clean(value)
    _avoid_bare_one(column)
    column.factor = ratio(column.unit, own)
    return column


def _avoid_bare_one(column: InputColumn) -> None:
    """A spring of "1 kN/m" must not be saved as a bare 1, which is refused. Such a column takes a smaller unit."""
    power = 0
    name, size = column.unit.name, column.unit.size
    while column.field.kind == "restraint" and 1.0 in column.typed:
        power -= 3
        column.unit = Unit(f"1e{power} {name}", size * 10.0**power)
        column.typed = [value * 1e3 if isinstance(value, float) else value for value in column.typed]


def _parse(value: object, column: InputColumn, number_format: str | None, marks: Marks) -> object:
    spec = column.field
    match spec.kind:
        case "id" | "ref" | "name":
            return id_of(value)
        case "text":
            return text_of(value)
        case "choice":
            return choice_of(value, spec)
        case "reading":
            return _reading(value, column, number_format, marks)
        case "restraint":
            return _restraint(value, column, number_format, marks)
    number = _number(value, column, number_format, marks)
    if spec.sign == "positive" and number <= 0:
        blank = "" if spec.required else ", or leave the cell blank"
        raise BadValue(f"{spec.name} must be positive, not {number:g}. Give a value above zero{blank}.")
    if spec.sign == "not negative" and number < 0:
        raise BadValue(f"{spec.name} cannot be negative. Give zero or more, not {number:g}.")
    if spec.kind == "integer":
        if not number.is_integer():
            raise BadValue(f"{spec.name} must be a whole number, not {number:g}.")
        return int(number)
    return number


def _number(value: object, column: InputColumn, number_format: str | None, marks: Marks) -> float:
    if type(value) in (int, float) and number_format is None and SMALLEST < abs(value) < LARGEST:  # type: ignore[arg-type]
        return float(value)  # type: ignore[arg-type]
    reading = reading_of(value, marks)
    dimension = column.field.dimension
    if reading.unit:
        return reading.number * ratio(parse_unit(reading.unit, dimension), column.unit)
    if number_format and "%" in number_format and column.unit.name == "%":
        return reading.number * 100  # the cell shows 2 % and holds 0.02
    shown = "".join(re.findall(r'"([^"]*)"', (number_format or "").split(";")[0])).strip()
    if shown.strip("-") and is_unit(shown) and ratio(parse_unit(shown, dimension), column.unit) != 1:
        raise BadValue(
            f"The cell's number format shows '{shown}', but its column is in {column.unit.name}. "
            f"Put the unit in the header, or type it in the cell."
        )
    return reading.number


def _restraint(value: object, column: InputColumn, number_format: str | None, marks: Marks) -> object:
    if isinstance(value, str) and not is_number(value):
        if choice := find_choice(value, column.field):
            return choice
        if not re.search(r"\d", value):
            raise BadValue(f"'{text_of(value)}' is not a restraint. Write fixed, free or a spring stiffness.")
    if isinstance(value, bool) or ((reading := reading_of(value, marks)).number in (0, 1) and not reading.unit):
        raise BadValue(
            "A bare 0 or 1 is refused, because other programs mean free and fixed by them. "
            f"Write free or fixed, or a stiffness with its unit, such as '1 {column.unit.name}'."
        )
    if reading.number < 0:
        raise BadValue("A spring's stiffness cannot be negative. Write fixed, free or a stiffness above zero.")
    return _number(value, column, number_format, marks) or "free"


def _reading(value: object, column: InputColumn, number_format: str | None, marks: Marks) -> Reading:
    reading = reading_of(value, marks)
    if number_format and not isinstance(value, str):
        reading = replace(reading, step=shown_step(reading.number, number_format) or reading.step)
        if "%" in number_format:
            return Reading(reading.number * 100, "%", reading.step * 100)
    if reading.unit and not is_unit(reading.unit):
        parse_unit(reading.unit, column.field.dimension)  # raises, with the nearest unit
    return replace(reading, unit=reading.unit or column.unit.name)
