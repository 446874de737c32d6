"""Relaxation: take the largest residual, make a rounded correction, and bring every residual up to date.

Each step chooses its unknown by formula, so an edited table finds its own way in the same number of steps. Programs
round differently, so no choice may hang on the last digits: ties go to the first row, and the steps stop above the
noise.
"""

import math

import numpy as np

from calcsheets.handcalc.solvers.system import Solved, System, Unfit
from calcsheets.model.frame import Array
from calcsheets.working.document import Check, Working, relative
from calcsheets.working.expr import (
    ZERO,
    Expr,
    call,
    copy,
    equal,
    largest,
    maximum,
    minimum,
    pick,
    position,
    total,
    when,
)
from calcsheets.working.matrix import Matrix, block, values_of
from calcsheets.working.symbols import plain, sub
from calcsheets.working.tables import Column, Table

MOST_UNKNOWNS = 40
MOST_STEPS = 2_000
MOST_CELLS = 60_000  # steps × unknowns × right sides
AIM = 1e-3  # of the tolerance, since forces that are worked from the solution lose some of its digits
SPARE = 1.2
FADED = 1e5  # in the spare steps, what is below about 1e-8 of the first step prints as 0
SETTLED = 1e-10  # a residual below this share of the first is left alone, unless the tolerance asks for less
NOISE = 1e-13  # residuals that differ by this share of the first are equal
UNEVEN = 100  # diagonal coefficients further apart than this are scaled first


def solve(system: System, tolerance: float) -> Solved:
    size = len(system.unknowns)
    if size > MOST_UNKNOWNS:
        raise Unfit(f"it has {size} unknowns, and relaxation is written out for up to {MOST_UNKNOWNS}")
    steps = Working()
    factors = _factors(system)
    matrix, right = _scaled(system, factors, steps)
    count = _step_count(values_of(matrix), values_of(right), tolerance)
    solution: Matrix = [[] for _ in range(size)]
    left = []
    for case, name in enumerate(system.cases):
        table = _table(system, name, case == 0)
        sums, rest = _relax(table, matrix, [copy(-row[case]) for row in right], count, tolerance)
        for row, value, factor in zip(solution, sums, factors, strict=True):
            row.append(copy(value * factor))
        left.append(rest)
        table.in_report = any(row[case].value for row in right)
        steps.sheets.append(system.sheet("Relaxation", table, id="relaxation"))
    advice = "The table has too few steps for the edited numbers. Solve the workbook again."
    steps.checks.append(
        Check(
            f"{system.title}: residual left by relaxation",
            maximum(left),
            tolerance,
            iteration=True,
            advice=advice,
            id=f"{system.id}.relaxation",
        )
    )
    note = "The sum of each unknown's corrections" + (", times its scale." if set(factors) != {1.0} else ".")
    if not values_of(right).any(axis=0).all():
        note += " Where the right side is zero, there is nothing to correct."
    solved = system.solved(steps, solution, note, tolerance=tolerance)
    solved.json = {"steps": count}
    return solved


def _factors(system: System) -> list[float]:
    """Powers of ten that bring the diagonal to one size, if it needs them."""
    diagonal = np.abs(np.diag(values_of(system.matrix)))
    if not diagonal.all():
        row = int(diagonal.argmin())
        raise Unfit(
            f"it needs a strong diagonal, and {plain(system.unknowns[row].symbol)} has the coefficient 0 in row "
            f"{row + 1}"
        )
    if diagonal.max() <= UNEVEN * diagonal.min():
        return [1.0] * len(diagonal)
    return [10.0 ** round(math.log10(np.median(diagonal) / value) / 2) for value in diagonal]


def _scaled(system: System, factors: list[float], steps: Working) -> tuple[Matrix, Matrix]:
    if set(factors) == {1.0}:
        return system.matrix, system.right
    size = len(factors)
    columns = [*factors, *[1.0] * len(system.cases)]
    rows = []
    for own, row in zip(factors, system.sparse, strict=True):
        rows.append([own * other * cell for other, cell in zip(columns, row, strict=True)])
    cells = block(rows)
    table = Table(
        "Scaled table",
        [
            Column("No."),
            Column("Scale", symbol="s"),
            *(Column(symbol=f"{u.symbol}/s", rule=i == 0) for i, u in enumerate(system.unknowns)),
            *system.right_columns,
        ],
        "Each row and its column are multiplied by a power of ten, so that the residuals can be compared.",
        kind="equations",
    )
    for number, (factor, row) in enumerate(zip(factors, cells, strict=True), 1):
        table.add(number, factor, *row)
    steps.sheets.append(system.sheet("Scaled table", table, id="scaled-table"))
    return [row[:size] for row in cells], [row[size:] for row in cells]


def _step_count(matrix: Array, right: Array, tolerance: float) -> int:
    """Enough for these right sides and for a general one, which an edit might bring, with some to spare."""
    size = len(matrix)
    most = min(MOST_STEPS, MOST_CELLS // right.size)
    aim = max(AIM * tolerance, 1e-14)
    general = 1.5 + np.sin(np.arange(size) * 2.4)
    needed = [_steps_needed(matrix, column, aim, most) for column in (*right.T, general)]
    if max(needed) <= most:
        return min(most, math.ceil(SPARE * max(needed)) + 2)
    if max(_steps_needed(matrix, column, 10 * aim, most) for column in right.T) <= most and _is_convergent(matrix):
        return most
    if _is_convergent(matrix):
        raise Unfit(f"it would not reach the tolerance of {tolerance:g} in {most:,} steps")
    raise Unfit("it does not converge, because the table is neither positive definite nor strong on its diagonal")


def _is_convergent(matrix: Array) -> bool:
    signed = matrix * np.sign(np.diag(matrix))[:, None]
    dominant = any((np.abs(signed).sum(axis=axis) < 2 * np.diag(signed)).all() for axis in (0, 1))
    return dominant or bool(np.linalg.eigvalsh(signed + signed.T)[0] > 0)


def _steps_needed(matrix: Array, right: Array, aim: float, most: int) -> int:
    """Until both the residuals and the errors are within the aim. More than ``most`` if they never are."""
    residuals, errors = -right, -np.linalg.solve(matrix, right)
    start, size = np.abs(residuals).max(), np.abs(errors).max()
    for step in range(most + 1):
        row = np.abs(residuals).argmax()
        if abs(residuals[row]) <= aim * start and np.abs(errors).max() <= max(aim, 1e-11) * size:
            return step
        if abs(residuals[row]) > 1e6 * start:
            break
        change = float(f"{-residuals[row] / matrix[row, row]:.2g}")
        residuals = residuals + change * matrix[:, row]
        errors[row] += change
    return most + 1


def _table(system: System, case: str, first: bool) -> Table:
    size = len(system.unknowns)
    return Table(
        f"Relaxation, {case}",
        [
            Column("Step"),
            Column("Row taken", symbol="k", rule=True, decimals=0),
            Column("Exact correction", symbol="Δ"),
            *(Column("Correction", symbol=u.symbol, rule=i == 0) for i, u in enumerate(system.unknowns)),
            *(Column("Residual", symbol=sub("r", i + 1), rule=i == 0) for i in range(size)),
        ],
        "A residual is a row's left side less its right. Each step takes the row with the largest, corrects that row's "
        "unknown to two figures, and adds the correction times its column to all the residuals. Once they are "
        "negligible, the steps that are left correct nothing.",
        "Δ = −r_k/a_{kk}; r_i ← r_i + a_{ik} × correction",
        kind="matrix",
        name=system.name_of("relaxation") if first else "",
    )


def _relax(
    table: Table, matrix: Matrix, residuals: list[Expr], count: int, tolerance: float
) -> tuple[list[Expr], Expr]:
    """Each unknown's sum of corrections, and the residual that is left, relative to the first."""
    size, start = len(matrix), largest(residuals)
    settled = float(f"{min(SETTLED, AIM * tolerance):.0e}")
    tie = NOISE * start + 1e-100
    diagonal = [matrix[k][k] for k in range(size)]
    table.add("Start", *[None] * (size + 2), *residuals)
    corrections = []
    for step in range(1, count + 1):
        high, low = maximum(residuals), minimum(residuals)
        row = copy(position(when((high + low) / tie >= -1, high, low), residuals, tie)).called("k")
        residual = _chosen(row, residuals)
        is_left = abs(residual) / (start + 1e-100) > settled
        exact = copy(when(is_left, -residual / _chosen(row, diagonal), ZERO)).called("Δ")
        unit = call("^", 10, call("INT", call("LOG10", abs(exact) + 1e-100)))
        # Round numbers in the table give corrections such as 1.25. Rounding twice sends them all the same way.
        rounded = call("ROUND", call("ROUND", exact / unit, 3), 1) * unit
        corrections.append([when(equal(row, k + 1), rounded, ZERO) for k in range(size)])
        change = total(corrections[-1])
        residuals = [copy(old + _chosen(row, own) * change) for old, own in zip(residuals, matrix, strict=True)]
        if step == 1:
            table.worked, first = [exact], abs(exact.value)
        for cells, largest_of_kind in ((residuals, start.value), ((exact, *corrections[-1]), first)):
            for cell in cells:
                cell.scale = FADED * largest_of_kind
        table.add(step, row, exact, *corrections[-1], *residuals)
    sums = [copy(total(column)) for column in zip(*corrections, strict=True)]
    table.add("Sum", None, None, *sums, rule=True, total=True)
    return sums, relative(residuals, start)


def _chosen(row: Expr, values: list[Expr]) -> Expr:
    return pick(row, values) if len(values) > 1 else values[0]
