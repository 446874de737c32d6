"""The data of a problem as page one and the Summary state them: a few short rows of text."""

from collections.abc import Sequence
from typing import NamedTuple

from calcsheets.model.units import STRESS, Dimension, Units, parse_unit, ratio
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Column, Table

_LARGEST_PLAIN = 1e7
_MODULUS_UNITS = {"N": "GPa", "kN": "GPa", "MN": "GPa", "kip": "ksi", "lbf": "ksi"}  # by the unit of force


class Datum(NamedTuple):
    """A column of the statement. Its numbers are in its unit, and None is a blank."""

    title: str
    values: Sequence[float | str | None]
    unit: str = ""


def written(value: float) -> str:
    """To five figures at most, without trailing zeros."""
    if abs(value) >= _LARGEST_PLAIN:
        return number_text(value, 5, trimmed=True)
    return number_text(value, 5, trimmed=True)


def measured(title: str, values: Sequence[float | str | None], dimension: Dimension, units: Units) -> Datum:
    """Of values in the project's units."""
    return Datum(title, values, units.of(dimension).name)


def modulus_text(value: float, units: Units) -> str:
    """With its unit, which is that of the handbooks."""
    own = units.of(STRESS)
    unit = parse_unit(_MODULUS_UNITS[units.force.name], STRESS) if units.force.name in _MODULUS_UNITS else own
    return f"{written(value * ratio(own, unit))} {unit.name}"


def statement(title: str, data: Sequence[Datum], note: str = "") -> Table:
    """A column that is blank throughout is left out."""
    filled = [datum for datum in data if any(value is not None for value in datum.values)]
    table = Table(title, [Column(datum.title, unit=datum.unit) for datum in filled], note)
    for row in zip(*(datum.values for datum in filled), strict=True):
        table.add(*(value if value is None or isinstance(value, str) else written(value) for value in row))
    return table
