"""Matrix formulas. An operand, and a result, must each stand whole and unbroken in a table."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcsheets.working.expr import Expr, Number, as_expr, copy

Matrix = list[list[Expr]]


class ArrayFormula:
    """MINVERSE, MMULT or MDETERM of blocks of cells."""

    def __init__(self, function: str, operands: tuple[Matrix, ...]) -> None:
        self.function, self.operands = function, operands
        values, scales = evaluate(function, [values_of(operand) for operand in operands], operands)
        self.shape: tuple[int, int] = values.shape
        self.elements: Matrix = [
            [Element(self, i, j, value, scale) for j, (value, scale) in enumerate(zip(*row, strict=True))]
            for i, row in enumerate(zip(values.tolist(), scales.tolist(), strict=True))
        ]


class Element(Expr):
    """One cell of an array formula."""

    __slots__ = ("array", "column", "row")

    def __init__(self, array: ArrayFormula, row: int, column: int, value: float, scale: float) -> None:
        super().__init__("element", (), value)
        self.array, self.row, self.column, self.scale = array, row, column, scale


def block(rows: Sequence[Sequence[Number]]) -> Matrix:
    """Cells of their own for a matrix, zeros included. Put the result in a table, then invert or multiply it."""
    return [[_own_cell(as_expr(value)) for value in row] for row in rows]


def _own_cell(value: Expr) -> Expr:
    return Expr("label", (), value.value) if value.op == "const" else copy(value)


def values_of(matrix: Matrix) -> NDArray[Any]:
    return np.array([[cell.value for cell in row] for row in matrix], float)


def evaluate(
    function: str, values: Sequence[NDArray[Any]], operands: Sequence[Matrix] = ()
) -> tuple[NDArray[Any], NDArray[Any]]:
    """A matrix function's values, and the size of the terms behind each. Raises LinAlgError if there is no inverse."""
    first = values[0]
    if function == "MDETERM":
        return np.array([[np.linalg.det(first)]]), np.zeros((1, 1))
    if function == "MMULT":
        sizes = [np.abs(value) for value in values]
        for size, operand in zip(sizes, operands, strict=False):
            np.maximum(size, [[cell.scale for cell in row] for row in operand], out=size)
        return first @ values[1], sizes[0] @ np.abs(values[1]) + np.abs(first) @ sizes[1]
    inverse = np.linalg.inv(first)
    size = np.abs(inverse)
    neighbours = np.maximum(size.max(axis=1, keepdims=True), size.max(axis=0))
    return inverse, np.maximum(neighbours, size @ np.abs(first) @ size) * 1e-2


def inverse(matrix: Matrix) -> Matrix:
    return ArrayFormula("MINVERSE", (matrix,)).elements


def product(left: Matrix, right: Matrix) -> Matrix:
    return ArrayFormula("MMULT", (left, right)).elements


def determinant(matrix: Matrix) -> Expr:
    """Unlike the others, this need not have a cell of its own."""
    return ArrayFormula("MDETERM", (matrix,)).elements[0][0]
