"""Bare simultaneous equations: a matrix and its right sides, pasted into a sheet."""

import math

import numpy as np

from calcsheets.handcalc.given import Given
from calcsheets.handcalc.solvers import solve_system
from calcsheets.handcalc.solvers.steps import equilibrated
from calcsheets.handcalc.solvers.system import Equation, Solved, System, Unknown
from calcsheets.handcalc.statement import Datum, statement
from calcsheets.model.frame import Array
from calcsheets.model.headers import is_unnamed
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import counted, listing, refusal
from calcsheets.model.table import InputTable
from calcsheets.model.units import NUMBER
from calcsheets.working.document import Check, Guard, Headline, Sheet, Working, relative
from calcsheets.working.expr import fixed, largest, maximum
from calcsheets.working.matrix import values_of
from calcsheets.working.numbers import number_text
from calcsheets.working.symbols import plain, sub
from calcsheets.working.tables import Column, Table
from calcsheets.working.tabs import CHECKS

MOST_UNKNOWNS = 200
MOST_CASES = 100
MOST_HEADLINES = 12
SINGULAR = 1e12  # condition numbers, once the rows and columns are scaled alike
SENSITIVE = 1e6
_THEORY = "The equations are linear, and are solved as typed, in their own units and signs."


def work(inputs: Inputs) -> Working:
    system = _system(inputs)
    condition = _condition(system, inputs["Matrix"])
    solved = solve_system(system, inputs)
    working = solved.working
    working.theory = _THEORY
    working.overview.append(_data(system, condition))
    working.extend(_referee(system, solved, condition))
    if solved.inverse:
        size = largest(c for row in system.matrix for c in row) * largest(c for row in solved.inverse for c in row)
        limit = 10.0 ** math.ceil(math.log10(max(1e9, 100 * size.value)))
        working.guards.append(Guard("The equations are still independent", size <= limit))
    if condition > SENSITIVE:
        text = (
            f"The equations are ill-conditioned: an error in a coefficient may be magnified "
            f"{number_text(float(f'{condition:.1g}'), 1)} times in the solution. "
            "Give the coefficients with all their digits."
        )
        working.warnings.append((inputs["Matrix"].tab, text))
    by_case = list(zip(system.cases, solved.values, strict=True))
    working.headlines += [
        Headline(unknown.symbol, value, "", case=case, scale=value.scale, id="equations.unknown")
        for case, values in by_case
        for unknown, value in values.items()
    ][:MOST_HEADLINES]
    solution = {case: {plain(u.name): v.value for u, v in values.items()} for case, values in by_case}
    working.json = {"methods": {"equations": {"unknowns": len(system.unknowns)} | solved.json}, "solution": solution}
    return working


def _data(system: System, condition: float) -> Table:
    data = [
        Datum("Equations", [len(system.unknowns)]),
        Datum("Right sides", [len(system.cases)]),
        Datum("Condition number", [float(f"{condition:.2g}")]),
    ]
    note = "An error in the coefficients may be magnified by the condition number."
    if len(system.unknowns) * len(system.cases) > MOST_HEADLINES:
        note += f" The key results are the first {MOST_HEADLINES} values of the solution."
    return statement("The equations", data, note)


def _system(inputs: Inputs) -> System:
    given, matrix = Given(inputs), inputs["Matrix"]
    size, (sheet, cases) = len(matrix), _right_sides(inputs)
    columns = matrix.others[:size]
    names = _names(columns, "X")
    unknowns = [Unknown(_symbol(name), name, NUMBER) for name in names]
    rows = [
        Equation(
            matrix["equation"][row] or f"Row {row + 1}",
            {unknown: given.number("Matrix", row, column) for unknown, column in zip(unknowns, columns, strict=True)},
            [given.number(sheet, row, case) for case in cases],
        )
        for row in range(size)
    ]
    note = "Each unknown is a column and each equation a row."
    return System(
        "Table of equations",
        unknowns,
        rows,
        _names(cases, "LC"),
        note,
        name="equations",
        in_symbols=False,
        id="equations",
    )


def _right_sides(inputs: Inputs) -> tuple[str, list[str]]:
    """The sheet that holds the right sides, and their columns."""
    matrix, right = inputs["Matrix"], inputs["Right sides"]
    size, width = len(matrix), len(matrix.others)
    shape = f"{matrix.tab} has {counted(size, 'row')} and {counted(width, 'column')} of numbers"
    corner = matrix.cell(size - 1, list(matrix.columns)[-1])
    _refuse_numbering(matrix, bool(right))
    if size > MOST_UNKNOWNS:
        raise refusal(corner, f"There are {size:,} equations, and the limit is {MOST_UNKNOWNS}.")
    if width < size or (right and width > size):
        raise refusal(corner, f"{shape}. Give as many equations as unknowns, and at least one number in each column.")
    if not right and width == size:
        raise refusal(corner, f"{shape}, so no right side. Add one in the next column, or in a sheet 'Right sides'.")
    if right and len(right) != size:
        raise refusal(
            right.cell(len(right) - 1, ""),
            f"{right.tab} has {counted(len(right), 'row')}, and {matrix.tab} has {size}. Give each "
            "equation a row, with 0 where its right side is zero.",
        )
    for row, (own, other) in enumerate(zip(right["equation"], matrix["equation"], strict=False)):
        if own and other and own != other:
            raise refusal(
                right.cell(row, "equation"),
                f"This row is '{own}', but the same row of {matrix.tab} is '{other}'. List both in one order.",
            )
    table, cases = (right, right.others) if right else (matrix, matrix.others[size:])
    if len(cases) > MOST_CASES:
        raise refusal(table.cell(0, cases[-1]), f"There are {len(cases)} right sides, and the limit is {MOST_CASES}.")
    return table.spec.name, cases


def _refuse_numbering(matrix: InputTable, square: bool) -> None:
    """Numbers that count the rows or the columns would pass for coefficients, wherever the shape allows both."""
    spare, first = len(matrix.others) - len(matrix) - (not square), matrix.others[:1]
    if not first or not is_unnamed(first[0]):
        return
    if spare > 0 and _counts(matrix[first[0]]):
        raise refusal(
            matrix.cell(0, first[0]),
            "This column looks like the equations' numbers. If it is, delete it. If it holds coefficients, add a "
            "header row that names the unknowns.",
        )
    if (
        (spare == -1 or (spare >= 0 and not square))
        and len(matrix.others) > 3
        and _counts([matrix[name][0] for name in matrix.others])
    ):
        raise refusal(
            matrix.cell(0, first[0]),
            "This row looks like the columns' numbers. If it is, write X1, X2 and so on. If it holds coefficients, "
            "add a header row that names the unknowns.",
        )


def _counts(values: list[float | None]) -> bool:
    return len(values) > 1 and any(values == list(range(start, start + len(values))) for start in (0, 1))


def _names(headers: list[str], stem: str) -> list[str]:
    names = [f"{stem}{number}" if is_unnamed(header) else header for number, header in enumerate(headers, 1)]
    return names if len(set(names)) == len(names) else headers


def _symbol(name: str) -> str:
    stem = name.rstrip("0123456789")
    return sub(stem, name[len(stem) :]) if len(stem) == 1 and stem != name else name


def _condition(system: System, table: InputTable) -> float:
    """Refuses equations that are not independent, and names them."""
    matrix = values_of(system.matrix)
    rows, columns = equilibrated(matrix)
    left, sizes, _ = np.linalg.svd(matrix * rows[:, None] * columns)
    if sizes[-1] * SINGULAR > sizes[0]:
        return float(sizes[0] / sizes[-1])
    fix = "so the equations have no single solution. Check the coefficients."
    if len(empty := np.flatnonzero(~matrix.any(axis=0))):
        name = table.others[empty[0]]
        raise refusal(table.cell(0, name), f"Every coefficient of {system.unknowns[empty[0]].name} is zero, {fix}")
    *others, last = np.flatnonzero(np.abs(left[:, -1]) > 1e-8).tolist()
    numbers = listing(str(table.rows[row] + 1) for row in others)
    noun = "rows" if len(others) > 1 else "row"
    what = f"follow from those in {noun} {numbers}, or nearly" if others else "are all zero"
    raise refusal(table.cell(last, table.others[0]), f"The coefficients in this row {what}, {fix}")


def _direct(matrix: Array, right: Array) -> Array:
    rows, columns = equilibrated(matrix)
    return np.linalg.solve(matrix * rows[:, None] * columns, right * rows[:, None]) * columns[:, None]


def _referee(system: System, solved: Solved, condition: float) -> Working:
    direct = _direct(values_of(system.matrix), values_of(system.right))
    references = [[fixed(value) for value in row] for row in direct.tolist()]
    table = Table(
        "Direct solution",
        [Column("Unknown"), *(Column(case, each=True) for case in system.cases)],
        "The same equations, solved outside the workbook by factorising the matrix.",
        in_report=False,
    )
    for unknown, row in zip(system.unknowns, references, strict=True):
        table.add(unknown.symbol, *row)
    worst = maximum(
        relative((value - other for value, other in zip(values.values(), column, strict=True)), largest(column))
        for values, column in zip(solved.values, zip(*references, strict=True), strict=True)
    )
    tolerance = solved.tolerance or float(f"{max(1e-9, 1e-14 * condition):.0e}")
    iteration = solved.tolerance is not None
    check = Check(
        "Agreement with a direct solution",
        worst,
        tolerance,
        refereed=True,
        iteration=iteration,
        id="equations.agreement",
    )
    return Working(
        [Sheet("Independent check", [table], "results", report="full", id="equations.referee", tab=CHECKS)], [check]
    )
