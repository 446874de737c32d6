"""Following a person through the working: each formula again, from their own earlier entries."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from calcsheets.working import matrix
from calcsheets.working.expr import Expr
from calcsheets.working.matrix import ArrayFormula, Element
from calcsheets.working.operations import compute


class Followed(NamedTuple):
    own: Any  # from the person's entries as they wrote them
    full: Any  # from the same entries, had they kept every digit
    slack: float = 0.0  # how far from ``own`` it could be, had they kept the digits of some and not of others
    tainted: bool = False  # a mistake lies behind it


class Follower:
    """``settle`` is called once for each expression, operands first, and returns what later formulas are to use."""

    def __init__(self, settle: Callable[[Expr, Followed], Followed], together: dict[Expr, list[Expr]]) -> None:
        """``together`` maps a cell to others whose formulas must be ready when it is settled: its equation's row."""
        self.settle, self.together = settle, together
        self.computed: dict[Expr, Followed] = {}
        self.settled: dict[Expr, Followed] = {}
        self._arrays: dict[ArrayFormula, tuple[Any, Any, Any, bool]] = {}

    def follow(self, target: Expr) -> Followed:
        stack, opened = [target], set()
        while stack:  # an iteration's chain is too long for recursion
            expr = stack[-1]
            if expr in self.settled:
                stack.pop()
                continue
            row = self.together.get(expr, [expr])
            if expr not in opened:
                opened.add(expr)
                stack += [
                    arg for cell in row for arg in self._operands(cell) if arg not in self.settled and arg not in opened
                ]
                continue
            for cell in row:
                if cell not in self.computed:
                    self.computed[cell] = self._compute(cell)
            self.settled[expr] = self.settle(expr, self.computed[expr])
        return self.settled[target]

    def _operands(self, expr: Expr) -> list[Expr]:
        if not isinstance(expr, Element):
            return list(expr.args)
        return (
            []
            if expr.array in self._arrays
            else [cell for block in expr.array.operands for row in block for cell in row]
        )

    def _value(self, expr: Expr) -> Followed:
        return self.settled.get(expr) or self.computed.get(expr) or Followed(expr.value, expr.value)

    def _compute(self, expr: Expr) -> Followed:
        if isinstance(expr, Element):
            own, full, slack, tainted = self._array(expr.array)
            at = expr.row, expr.column
            return Followed(float(own[at]), float(full[at]), float(slack[at]), tainted)
        if not expr.args:
            return Followed(expr.value, expr.value)
        args = [self._value(arg) for arg in expr.args]
        owns = [arg.own for arg in args]
        own, full = _safely(expr.op, owns), _safely(expr.op, [arg.full for arg in args])
        slack = 0.0
        if isinstance(own, float) and len(args) > 12:  # sums and extremes of many, which move no more than their terms
            weights = (
                owns[len(owns) // 2 :] + owns[: len(owns) // 2]
                if expr.op == "dot"
                else owns
                if expr.op == "SUMSQ"
                else None
            )
            slack = sum(arg.slack * (2 * abs(weights[i]) if weights else 1) for i, arg in enumerate(args))
        elif isinstance(own, float):
            for index, arg in enumerate(args):
                if arg.slack:
                    moved = (
                        _safely(expr.op, [*owns[:index], arg.own + way * arg.slack, *owns[index + 1 :]])
                        for way in (1, -1)
                    )
                    slack += max(
                        (abs(value - own) for value in moved if isinstance(value, float) and value == value),
                        default=0.0,
                    )
        return Followed(own, full, slack, any(arg.tainted for arg in args))

    def _array(self, array: ArrayFormula) -> tuple[Any, Any, Any, bool]:
        if array not in self._arrays:
            # Each operand as (own, full, slack, tainted), each of those a matrix.
            blocks = [
                np.array([[self._value(c) for c in row] for row in block], float).transpose(2, 0, 1)
                for block in array.operands
            ]
            try:
                own, full = (matrix.evaluate(array.function, [block[k] for block in blocks])[0] for k in (0, 1))
                first, size = blocks[0], np.abs(own)
                if array.function == "MMULT":
                    slack = first[2] @ (np.abs(blocks[1][0]) + blocks[1][2]) + np.abs(first[0]) @ blocks[1][2]
                elif array.function == "MINVERSE":
                    slack = size @ first[2] @ size
                else:
                    slack = size * (np.abs(np.linalg.pinv(first[0])).T * first[2]).sum()
            except np.linalg.LinAlgError:  # a mistake has made the table singular
                own = full = slack = np.full(array.shape, math.nan)
            self._arrays[array] = own, full, slack, any(block[3].any() for block in blocks)
        return self._arrays[array]


def _nearest(value: float, _tie: float, *values: float) -> float:
    """Where a number stands in a list. A person's rounded entry is seldom in it to the last digit."""
    gaps = [abs(other - value) for other in values]
    return math.nan if any(map(math.isnan, gaps)) else gaps.index(min(gaps)) + 1


def _safely(op: str, values: list[Any]) -> Any:
    try:
        value = _nearest(*values) if op == "position" else compute(op, values)
    except TypeError:
        return math.nan
    return float(value) if type(value) is int else value
