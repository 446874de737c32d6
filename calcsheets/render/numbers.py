"""Numbers as an engineer writes them: about four figures, displacements in their own unit, and rounding as 0."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from operator import itemgetter
from types import NoneType
from typing import Any, NamedTuple, cast

from calcsheets.model import rounding
from calcsheets.model.units import Dimension, Units
from calcsheets.working.expr import ZERO, Expr
from calcsheets.working.symbols import plain, power_of_ten
from calcsheets.working.tables import Column, Table, Value

FIGURES = 4
PLAIN_EXPONENTS = range(-4, 6)  # beyond these, a number is written with a power of ten
_ALL_ZERO_DECIMALS = 3  # for values that are all 0 until an edit, and whose kind has no scale


@dataclass(frozen=True, eq=False)
class Digits:
    """How to print some values. Made by ``digits_for``, which gives equal ones as one object.

    A value is in the project's units until ``factor`` takes it to the unit shown.
    """

    decimals: int
    power: int = 0  # of ten, a multiple of 3, written after the digits
    noise: float = 0.0  # anything smaller is rounding, in the project's units
    factor: float = 1.0

    @cached_property
    def floor(self) -> float:
        """Anything smaller, in the unit shown, prints as 0."""
        return max(self.noise * self.factor, 0.5 * 10.0 ** (self.power - self.decimals))

    def text(self, value: float) -> str:
        shown = value * self.factor * (1 + 1e-12)  # a half goes away from zero, whatever rounding has made of it
        if abs(shown) < self.floor:
            return "0"
        if self.power:
            return f"{shown / 10.0**self.power:.{self.decimals}f}{power_of_ten(self.power)}"
        return f"{shown:.{self.decimals}f}"

    def cell_text(self, value: float) -> str:
        """As a spreadsheet shows it. Its formats cannot multiply, so a small number has all its zeros."""
        if self.power >= 0:
            return self.text(value)
        return Digits(self.decimals - self.power, 0, self.noise, self.factor).text(value)


@cache
def _digits(decimals: int, power: int, noise_exponent: int | None, factor: float) -> Digits:
    return Digits(decimals, power, 0.0 if noise_exponent is None else 10.0**noise_exponent, factor)


def digits_for(
    size: float, noise: float = 0.0, figures: int = FIGURES, decimals: int | None = None, factor: float = 1.0
) -> Digits:
    """For values of which the largest has this magnitude."""
    noise_exponent = math.ceil(math.log10(noise)) if noise > 0 else None  # whole powers, since Excel takes few formats
    if decimals is not None:
        return _digits(decimals, 0, noise_exponent, factor)
    is_rounding = noise_exponent is not None and size < 10.0**noise_exponent
    if size == 0 or is_rounding or not math.isfinite(size):
        return _digits(_ALL_ZERO_DECIMALS, 0, noise_exponent, factor)
    exponent = math.floor(math.log10(float(f"{size * factor:.{figures - 1}e}")) + 1e-9)
    power = 0 if exponent in PLAIN_EXPONENTS else 3 * (exponent // 3)
    return _digits(max(figures - 1 - (exponent - power), 0), power, noise_exponent, factor)


def noise_in(cell: Value, scale: float = 0.0) -> float:
    """Below this a number prints as 0. ``scale`` is the largest value of its kind; an expression may know its own."""
    own = cell.scale if isinstance(cell, Expr) else 0.0
    return max(rounding.IN_PRINT * scale, rounding.OF_OWN_TERMS * own)


def number_in(cell: Value) -> float | None:
    """A cell's value, if it is a number with digits to choose."""
    if type(cell) is float:
        return cell
    value = cell.value if isinstance(cell, Expr) else cell
    return value if isinstance(value, float) or (isinstance(cell, Expr) and type(value) is int) else None


def row_dimensions(table: Table) -> list[Dimension | None]:
    """The unit that each row states for itself, if it does."""
    found: list[Dimension | None] = [None] * len(table.rows)
    for index in reversed(range(min(table.keys + 1, len(table.columns)))):
        cells = column_cells(table, index)
        if holds_any(cells, Dimension):
            found = [cell if isinstance(cell, Dimension) else later for cell, later in zip(cells, found, strict=True)]
    return found


def column_cells(table: Table, index: int) -> list[Value]:
    return list(map(itemgetter(index), table.rows))


def holds_any(cells: Iterable[Value], kind: type) -> bool:
    """Quicker than asking each cell."""
    return any(issubclass(found, kind) for found in set(map(type, cells)))


def cell_factor(column: Column, row_dimension: Dimension | None, units: Units) -> float:
    """What takes a cell's value to the unit that its column, or else its row, states."""
    return 1.0 if column.unit else units.shown_factor(column.dimension or row_dimension)


class _Group(NamedTuple):
    """Cells that share one format, so that their decimals line up."""

    dimension: Any
    unit: str
    which: Hashable


class _Numeric(NamedTuple):
    row: int
    column: int
    size: float


def table_digits(table: Table, units: Units) -> list[list[Digits | None]]:
    """Digits for each numeric cell. A column shares one format; so does a row that states its own unit."""
    return list(map(list, zip(*column_digits(table, units), strict=True)))


def column_digits(table: Table, units: Units) -> list[list[Digits | None]]:
    """As ``table_digits``, with a list for each column."""
    found: list[list[Digits | None]] = [[None] * len(table.rows) for _ in table.columns]
    stated = row_dimensions(table)
    has_row_units = any(stated)
    groups: dict[_Group, list[_Numeric]] = defaultdict(list)
    floats: dict[_Group, list[Value]] = {}  # whole columns with no other kind of number, which need no closer look
    sizes: dict[_Group, float] = {}
    for j, column in enumerate(table.columns):
        values = column_cells(table, j)
        has_own_digits = table.kind != "plain" or column.each
        is_one_group = not has_own_digits and (column.dimension or not has_row_units)
        group = _Group(column.dimension, column.unit, j)
        if is_one_group and set(map(type, values)) <= {float, str, NoneType}:
            floats[group] = values
            sizes[group] = max([abs(value) for value in values if type(value) is float], default=0.0)
            continue
        if has_own_digits:
            found[j] = _each_its_own(table, column, values, stated, units)
            continue
        numbers = enumerate(map(number_in, values))
        cells = [_Numeric(i, j, abs(number)) for i, number in numbers if number is not None]
        if is_one_group:
            groups[group] += cells
        else:
            for cell in cells:
                groups[_Group(stated[cell.row], column.unit, _shared_with(table, cell, stated))].append(cell)

    for group, cells in groups.items():
        sizes[group] = max((cell.size for cell in cells), default=0.0)
    scales = dict(table.scales)
    for group, size in sizes.items():
        if group.dimension is not None and group.dimension not in table.scales and not group.unit:
            scales[group.dimension] = max(scales.get(group.dimension, 0.0), size)

    for group, size in sizes.items():
        noise = noise_in(None, max(scales.get(group.dimension, 0.0), size))
        factor = 1.0 if group.unit else units.shown_factor(group.dimension)
        if group in floats:
            j = cast(int, group.which)
            digits = digits_for(size, noise, decimals=table.columns[j].decimals, factor=factor)
            found[j] = [digits if type(value) is float else None for value in floats[group]]
        shared: dict[int, Digits] = {}
        for i, j, _ in groups.get(group, ()):
            decimals = table.columns[j].decimals
            if j not in shared:
                shared[j] = digits_for(size, noise, decimals=decimals, factor=factor)
            own = rounding.OF_OWN_TERMS * getattr(table.rows[i][j], "scale", 0.0)
            found[j][i] = digits_for(size, own, decimals=decimals, factor=factor) if own > noise else shared[j]
    return found


def _shared_with(table: Table, cell: _Numeric, stated: list[Dimension | None]) -> Hashable:
    """In a table whose rows state their units: the whole table, the cell's column, or its row alone."""
    if stated[cell.row] is None:
        return cell.column
    if table.by_unit:
        return "all"
    return cell.column if table.rules else ("row", cell.row)


def _each_its_own(
    table: Table, column: Column, cells: list[Value], stated: list[Dimension | None], units: Units
) -> list[Digits | None]:
    """Digits for each cell of a column. Most of a large matrix is zeros, which are looked at once."""
    scales = {dimension: table.scales.get(column.dimension or dimension, 0.0) for dimension in set(stated)}
    factors = {dimension: cell_factor(column, dimension, units) for dimension in scales}

    def own(cell: Value, dimension: Dimension | None) -> Digits | None:
        number = number_in(cell)
        if number is None:
            return None
        decimals = column.decimals
        if table.kind != "plain":
            is_constant = not isinstance(cell, Expr) or not (cell.args or cell.op == "element")
            if is_constant and number == round(number):
                decimals = 0
        return digits_for(abs(number), noise_in(cell, scales[dimension]), decimals=decimals, factor=factors[dimension])

    zeros = {dimension: own(ZERO, dimension) for dimension in scales}
    return [zeros[unit] if cell is ZERO else own(cell, unit) for cell, unit in zip(cells, stated, strict=True)]


def unit_of(column: Column, units: Units) -> str:
    return column.unit or unit_name(column.dimension, units)


def axis_title(column: Column, units: Units) -> str:
    unit = unit_of(column, units)
    return plain(" ".join(filter(None, (column.title, column.symbol, unit and f"[{unit}]"))))


def unit_name(dimension: object, units: Units) -> str:
    """The unit that a person reads. A dimension may be given as a unit's name."""
    if isinstance(dimension, Dimension):
        return units.shown(dimension).name
    return dimension if isinstance(dimension, str) else ""
