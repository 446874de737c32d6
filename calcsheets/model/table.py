"""A validated input table, in which each value remembers its cell."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from calcsheets.model.raw import letters
from calcsheets.model.schema import Field, SheetSpec
from calcsheets.model.units import Unit

NO_UNIT = Unit("", 1.0)


@dataclass
class InputColumn:
    """One column. ``typed`` is in the column's own ``unit``; times ``factor`` it is in the project's."""

    field: Field
    position: int
    unit: Unit
    factor: float = 1.0
    typed: list[Any] = dataclasses.field(default_factory=list)
    originals: dict[int, str] = dataclasses.field(default_factory=dict)  # what a row's cell held, where that differs
    shares: dict[int, float] = dataclasses.field(default_factory=dict)  # positions given as shares of a length
    bad: set[int] = dataclasses.field(default_factory=set)  # rows already refused

    @property
    def header(self) -> str:
        return f"{self.field.name} [{self.unit.name}]" if self.unit.name else self.field.name

    @cached_property
    def values(self) -> list[Any]:
        default, factor = self.field.default, self.factor
        if factor == 1 and (default is None or None not in self.typed):
            return list(self.typed)
        return [default if v is None else v * factor if isinstance(v, float) else v for v in self.typed]


@dataclass
class InputTable:
    """``table["x"]`` is a column in the project's units, with None or the default where a cell is blank."""

    spec: SheetSpec
    tab: str  # the sheet's name in the user's file
    header_row: int = 0
    rows: tuple[int, ...] = ()
    columns: dict[str, InputColumn] = dataclasses.field(default_factory=dict)
    refs: dict[str, list[tuple[int, ...]]] = dataclasses.field(default_factory=dict)  # the rows that each cell names
    broken: bool = False  # its header was refused
    origins: list[tuple["InputTable", int]] = dataclasses.field(default_factory=list)  # if it is made from others

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> list[Any]:
        if name in self.columns:
            return self.columns[name].values
        return [self._declared(name).default] * len(self)

    def blank_column(self, name: str, position: int, unit: Unit = NO_UNIT) -> InputColumn:
        """A declared column that the file lacks. Messages about it name the cells at ``position``."""
        return InputColumn(self._declared(name), position, unit, typed=[None] * len(self))

    def _declared(self, name: str) -> Field:
        field = self.spec.field(name)
        if field is None:
            raise KeyError(f"{self.spec.name} has no column '{name}'")
        return field

    @property
    def others(self) -> list[str]:
        """The columns that the user named."""
        return [name for name, column in self.columns.items() if column.field not in self.spec.fields]

    def cell(self, row: int, name: str) -> str:
        """Where a value came from, such as ``Members!C7``. Row −1 is the header."""
        if self.origins:
            holding = (table for table, _ in self.origins if name in table.columns)
            source, source_row = self.origins[row] if row >= 0 else (next(holding, self.origins[0][0]), row)
            return source.cell(source_row, name)
        column = self.columns.get(name) or next(iter(self.columns.values()), None)
        number = self.header_row if row < 0 else self.rows[row]
        return f"{self.tab}!{letters(column.position if column else 0)}{number + 1}"

    def is_bad(self, row: int, *names: str) -> bool:
        """Whether one of these cells was refused already, so that it needs no second message."""
        return any(row in self.columns[name].bad for name in names or self.columns if name in self.columns)
