"""Formulas for cells that hold a value in another unit than the project's, such as a displacement in mm.

The working is all in the project's units. Here a formula is rewritten so that it reads such cells as they stand, and
converts only where units meet: a sum of cells in mm stays in mm.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from calcsheets.render.xlsx.layout import Layout
from calcsheets.working.expr import Expr, as_expr

_ALIKE = {"same", "neg", "ABS", "+", "-", "sum", "MAX", "MIN"}  # the operands and the result have one unit
_COMPARED = {"<", "<=", ">", ">=", "=", "<>", "position"}  # the operands have one unit, and the result none
_CHOSEN = {"IF", "pick", "CHOOSE", "smallest"}  # the first operand chooses among the others


@dataclass(slots=True)
class _Scaled:
    """An expression whose value is ``factor`` times the original's."""

    expr: Expr
    factor: float


class Scaling:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._operands: dict[Expr, _Scaled] = {}
        self._reading: dict[Expr, bool] = {}  # whether each operand is in a scaled cell, or its formula reads one

    def written(self, expr: Expr, factor: float, at_home: bool) -> Expr:
        """What a cell with this factor computes. ``at_home`` says that the cell is the expression's own."""
        if factor == 1 and not self._reads_scaled(expr.args if at_home else (expr,)):
            return expr
        if not at_home:
            return _converted(self._read(expr), factor)
        own = self._from_operands(expr)
        if own.expr is expr and factor != 1:
            # A twin with no home is written out, where the cell's own would be referred to.
            own = _Scaled(Expr(expr.op, expr.args, expr.value), 1.0)
        return _converted(own, factor)

    def _reads_scaled(self, operands: Sequence[Expr]) -> bool:
        """Whether a formula of these operands refers to a cell in another unit. Most do not."""
        reading = self._reading
        for expr in operands:
            if expr.op == "const":
                continue
            found = reading.get(expr)
            if found is None:
                home = self.layout.homes.get(expr)
                found = reading[expr] = self._reads_scaled(expr.args) if home is None else home in self.layout.factors
            if found:
                return True
        return False

    def _read(self, expr: Expr) -> _Scaled:
        """An operand, as formulas are to write it."""
        found = self._operands.get(expr)
        if found is None:
            found = self._operands[expr] = self._first_read(expr)
        return found

    def _first_read(self, expr: Expr) -> _Scaled:
        if not self._reads_scaled((expr,)):
            return _Scaled(expr, 1.0)
        home = self.layout.homes.get(expr)
        if home is None:
            return self._from_operands(expr)
        factor = self.layout.factors.get(home, 1.0)
        in_cell = Expr("label", (), expr.value * factor)
        self.layout.homes[in_cell] = home
        return _Scaled(in_cell, factor)

    def _from_operands(self, expr: Expr) -> _Scaled:
        if not self._reads_scaled(expr.args):
            return _Scaled(expr, 1.0)
        op, parts = expr.op, list(map(self._read, expr.args))
        if op in ("*", "/"):
            left, right = parts
            args = [left.expr, right.expr]
            factor = left.factor * right.factor if op == "*" else left.factor / right.factor
        elif op in _ALIKE or op in _COMPARED:
            args, shared = _in_one_unit(parts)
            factor = shared if op in _ALIKE else 1.0
        elif op in _CHOSEN:
            options, factor = _in_one_unit(parts[1:])
            args = [_converted(parts[0], 1.0), *options]
        else:
            args, factor = [_converted(part, 1.0) for part in parts], 1.0
        return _Scaled(Expr(op, tuple(args), expr.value if factor == 1 else expr.value * factor), factor)


def _in_one_unit(parts: list[_Scaled]) -> tuple[list[Expr], float]:
    """In the unit of the first operand that is scaled, unless some are words."""
    factor = 1.0
    for part in parts:
        if isinstance(part.expr.value, str):
            return [one.expr if isinstance(one.expr.value, str) else _converted(one, 1.0) for one in parts], 1.0
        if factor == 1:
            factor = part.factor
    return [part.expr if part.factor == factor else _converted(part, factor) for part in parts], factor


def _converted(part: _Scaled, factor: float) -> Expr:
    expr, ratio = part.expr, _tidy(factor / part.factor)
    if ratio == 1 or expr.is_zero:
        return expr
    if expr.op == "const":
        return as_expr(_tidy(expr.value * ratio))
    if ratio > 1:
        return Expr("*", (expr, as_expr(ratio)), expr.value * ratio)
    return Expr("/", (expr, as_expr(_tidy(part.factor / factor))), expr.value * ratio)


@lru_cache(maxsize=1024)
def _tidy(number: float) -> float:
    """Without the rounding that a product leaves in the last digits."""
    return float(f"{number:.15g}")
