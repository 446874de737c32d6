"""How many digits each number gets, and when it is only rounding and prints as 0."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from calcsheets.model.units import Dimension, Units
from calcsheets.working.expr import Expr
from calcsheets.working.symbols import plain
from calcsheets.working.tables import Column, Table, Value

NOISE = 1e-11  # of the largest value of the same kind


@dataclass(frozen=True)
class Digits:
    decimals: int
    scientific: bool = False
    noise: float = 0.0  # anything smaller is rounding

    @cached_property
    def floor(self) -> float:
        """Anything smaller prints as 0."""
        return self.noise if self.scientific else max(self.noise, 0.5 * 10.0**-self.decimals)

    def text(self, value: float) -> str:
        if abs(value) < self.floor or value == 0:
            return "0"
        return f"{value:.{self.decimals}{'E' if self.scientific else 'f'}}"


@cache
def _digits(decimals: int, scientific: bool, noise_power: int | None) -> Digits:
    noise = 0.0 if noise_power is None else 10.0**noise_power
    return Digits(decimals, scientific, noise)


def digits_for(size: float, noise: float = 0.0, figures: int = 5, decimals: int | None = None) -> Digits:
    """For values of which the largest has this size."""
    power = math.ceil(math.log10(noise)) if noise > 0 else None  # whole powers, since Excel takes few formats
    if decimals is not None:
        return _digits(decimals, False, power)
    if size == 0 or (power is not None and size < 10.0**power):
        return _digits(3, True, power) if power is not None else _digits(3, True, -30)
    exponent = math.floor(math.log10(size * (1 + 1e-9)))
    if -3 <= exponent < 8:
        return _digits(max(figures - 1 - exponent, 0), False, power)
    return _digits(3, True, power)


def number_in(cell: Value) -> float | None:
    """A cell's value, if it is a number with digits to choose."""
    value = cell.value if isinstance(cell, Expr) else cell
    return value if isinstance(value, float) or (isinstance(cell, Expr) and type(value) is int) else None


def table_digits(table: Table) -> list[list[Digits | None]]:
    """Digits for each numeric cell. A column shares one format, so its decimals line up; so does a row with a unit."""
    cells: list[tuple[int, int, float, Any, Any, float]] = []
    groups: dict[Any, float] = defaultdict(float)
    kinds: dict[Any, float] = defaultdict(float, table.scales)
    matrix = table.kind != "plain"
    for i, row in enumerate(table.rows):
        unit = next((cell for cell in row[: table.keys + 1] if isinstance(cell, Dimension)), None)
        for j, cell in enumerate(row):
            if (value := number_in(cell)) is None:
                continue
            column, size = table.columns[j], abs(value)
            kind = column.dimension or unit
            by_row = column.dimension is None and unit is not None
            group = (
                None
                if matrix or column.each
                else j
                if not by_row
                else unit
                if table.by_unit
                else (unit, j)
                if table.rules
                else ("row", i)
            )
            cells.append((i, j, size, group, kind, cell.scale if isinstance(cell, Expr) else 0.0))
            if size > groups[group]:
                groups[group] = size
    for _, j, size, group, kind, _ in cells:
        if (
            kind is not None
            and kind not in table.scales
            and group is not None
            and size > kinds[kind]
            and not table.columns[j].unit
        ):
            kinds[kind] = size
    found: list[list[Digits | None]] = [[None] * len(table.columns) for _ in table.rows]
    shared: dict[Any, Digits] = {}
    for i, j, size, group, kind, scale in cells:
        if not scale and group in shared:
            found[i][j] = shared[group]
            continue
        noise = max(
            NOISE * max(kinds[kind], groups[group]) if group is not None else NOISE * table.scales.get(kind, 0.0),
            1e-13 * scale,
        )
        if group is None:
            exact = matrix and size == round(size)
            if (
                matrix and not size and isinstance(table.rows[i][j], Expr)
            ):  # a live zero, such as a cosine, may be edited
                size = 1.0
            cell = table.rows[i][j]
            constant = not isinstance(cell, Expr) or not (cell.args or cell.op == "element")
            found[i][j] = digits_for(
                size, noise, 4 if matrix else 5, 0 if exact and constant else table.columns[j].decimals
            )
        else:
            found[i][j] = digits_for(groups[group], noise, decimals=table.columns[j].decimals)
            if not scale:
                shared[group] = found[i][j]  # type: ignore[assignment]
    return found


def unit_of(column: Column, units: Units) -> str:
    return column.unit or unit_name(column.dimension, units)


def axis_title(column: Column, units: Units) -> str:
    unit = unit_of(column, units)
    return plain(" ".join(filter(None, (column.title, column.symbol, unit and f"[{unit}]"))))


def unit_name(dimension: object, units: Units) -> str:
    return (
        units.of(dimension).name
        if isinstance(dimension, Dimension)
        else dimension
        if isinstance(dimension, str)
        else ""
    )
