"""Worked lines that a calculation writes for itself, where a table's own formulas would not read as a person's."""

from typing import NamedTuple

from calcsheets.working.expr import Expr, copy


class Step(NamedTuple):
    """A line of a report: the value's symbol, its formula in symbols and then in numbers, and the result."""

    label: str
    value: Expr
    unit: object = None  # a dimension, or a unit's name


def known(value: float, symbol: str = "") -> Expr:
    """A number to be put into a step. Unlike a constant, it is never folded away."""
    return Expr("label", (), float(value)).called(symbol)


def step(label: str, symbol: str, value: Expr, unit: object = None) -> Step:
    return Step(label, copy(value).called(symbol) if symbol else value, unit)
