"""What each operation of an expression computes, as a spreadsheet would."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any


def _sum(*values: float) -> float:
    return sum(values)


def _round(value: float, digits: float) -> float:
    """Halves go away from zero, as in a spreadsheet."""
    scale = 10.0 ** int(digits)
    return math.copysign(math.floor(float(f"{abs(value) * scale:.15g}") + 0.5), value) / scale


def _position(value: float, tie: float, *values: float) -> int:
    return [abs(other - value) <= tie for other in values].index(True) + 1


# Upper-case operations are the spreadsheet functions of those names. All are in Excel 2010.
OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
    "same": lambda value: value,
    "sum": _sum,
    "IF": lambda test, yes, no: yes if test else no,
    "AND": lambda *tests: all(tests),
    "OR": lambda *tests: any(tests),
    "NOT": operator.not_,
    "EXACT": operator.eq,
    "MAX": lambda *values: max(values),
    "MIN": lambda *values: min(values),
    "SUMSQ": lambda *values: sum(value * value for value in values),
    "ABS": abs,
    "SQRT": math.sqrt,
    "EXP": math.exp,
    "LN": math.log,
    "LOG10": math.log10,
    "PI": lambda: math.pi,
    "SIN": math.sin,
    "COS": math.cos,
    "TAN": math.tan,
    "ASIN": math.asin,
    "ATAN": math.atan,
    "RADIANS": math.radians,
    "SINH": math.sinh,
    "COSH": math.cosh,
    "TANH": math.tanh,
    "SIGN": lambda value: (value > 0) - (value < 0),
    "INT": math.floor,
    "ROUND": _round,
    "join": lambda *texts: "".join(texts),
    "CHOOSE": lambda index, *values: values[int(index) - 1],
    "smallest": lambda rank, *values: sorted(values)[int(rank) - 1],
    "position": _position,
    "named": lambda name, *names: names.index(name) + 1,
    "pick": lambda index, *values: values[int(index) - 1],
    "dot": lambda *values: sum(map(operator.mul, values[: len(values) // 2], values[len(values) // 2 :])),
}
_FIRST_DECIDES = {"IF", "CHOOSE", "pick"}  # an error in an operand that is not chosen does no harm


def compute(op: str, values: Sequence[Any]) -> Any:
    """An operation's value. An error, such as a division by zero, is NaN, and spreads as it does in a spreadsheet."""
    for value in values[:1] if op in _FIRST_DECIDES else values:
        if value != value:
            return math.nan
    try:
        return OPERATIONS[op](*values)
    except (ArithmeticError, ValueError, IndexError):
        return math.nan
