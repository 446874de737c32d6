"""Formulas for cells that hold a value in another unit than the project's, such as a displacement in mm.

The working is all in the project's units. Here a formula is rewritten so that it reads such cells as they stand, and
converts only where units meet: a sum of cells in mm stays in mm.
"""

from collections.abc import Sequence
from typing import NamedTuple

from calcsheets.render.xlsx.layout import Layout
from calcsheets.working.expr import Expr, as_expr

_ALIKE = {"same", "neg", "ABS", "+", "-", "sum", "MAX", "MIN"}  # the operands and the result have one unit
_COMPARED = {"<", "<=", ">", ">=", "=", "<>", "position"}  # the operands have one unit, and the result none
_CHOSEN = {"IF", "pick", "CHOOSE", "smallest"}  # the first operand chooses among the others


class _Scaled(NamedTuple):
    """An expression whose value is ``factor`` times the original's."""

    expr: Expr
    factor: float


class Scaling:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._cells: dict[Expr, Expr] = {}  # for each value whose home is scaled, what stands in that cell
        self._homeless: dict[Expr, _Scaled] = {}  # those that are written out, often in many formulas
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
            found = reading.get(expr)
            if found is None:
                home = self.layout.homes.get(expr)
                found = reading[expr] = self._reads_scaled(expr.args) if home is None else home in self.layout.factors
            if found:
                return True
        return False

    def _read(self, expr: Expr) -> _Scaled:
        if not self._reads_scaled((expr,)):
            return _Scaled(expr, 1.0)
        home = self.layout.homes.get(expr)
        if home is None:
            if expr not in self._homeless:
                self._homeless[expr] = self._from_operands(expr)
            return self._homeless[expr]
        factor = self.layout.factors.get(home)
        if factor is None:
            return _Scaled(expr, 1.0)
        if expr not in self._cells:
            self._cells[expr] = Expr("label", (), expr.value * factor)
            self.layout.homes[self._cells[expr]] = home
        return _Scaled(self._cells[expr], factor)

    def _from_operands(self, expr: Expr) -> _Scaled:
        op = expr.op
        if not expr.args or op == "element":
            return _Scaled(expr, 1.0)
        parts = [self._read(arg) for arg in expr.args]
        if all(part.expr is arg for part, arg in zip(parts, expr.args, strict=True)):
            return _Scaled(expr, 1.0)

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
    factor = next((part.factor for part in parts if part.factor != 1), 1.0)
    if any(isinstance(part.expr.value, str) for part in parts):
        return [part.expr if isinstance(part.expr.value, str) else _converted(part, 1.0) for part in parts], 1.0
    return [_converted(part, factor) for part in parts], factor


def _converted(part: _Scaled, factor: float) -> Expr:
    expr, ratio = part.expr, float(f"{factor / part.factor:.15g}")
    if ratio == 1 or expr.is_zero:
        return expr
    if expr.op == "const":
        return as_expr(float(f"{expr.value * ratio:.15g}"))
    if ratio > 1:
        return Expr("*", (expr, as_expr(ratio)), expr.value * ratio)
    return Expr("/", (expr, as_expr(float(f"{part.factor / factor:.15g}"))), expr.value * ratio)
