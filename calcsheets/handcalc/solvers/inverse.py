"""Solving a coefficient table by its inverse."""

from dataclasses import replace
from functools import partial

import numpy as np

from calcsheets.handcalc.solvers.system import Solved, System
from calcsheets.working.document import Working
from calcsheets.working.expr import copy
from calcsheets.working.matrix import Matrix, inverse, product, values_of
from calcsheets.working.tables import Column, Table

ROUGH = 1e-11  # a solution that one correction would change by more than this gets that correction


def solve_by_inverse(system: System) -> Solved:
    inverted = inverse(system.matrix)
    table = Table(
        "Inverse",
        [
            Column("Unknown"),
            *(
                Column(f"Row {i + 1}", rule=system.starts_group(system.equations, i))
                for i in range(len(system.equations))
            ),
        ],
        "The inverse of the table. Each column is the solution for a right side of 1 in that row.",
        kind="matrix",
        name=system.name_of("inverse"),
    )
    for index, (unknown, row) in enumerate(zip(system.unknowns, inverted, strict=True)):
        table.add(unknown.symbol, *row, rule=system.starts_group(system.unknowns, index))
    working = Working([*system.statement(), system.sheet("Inverse", table, report="full", id="inverse")])
    solution = product(inverted, system.right)
    note, formula = "The inverse times the right side.", "x = A^{−1} b"
    if len(system.unknowns) == 1:
        note, formula = "The right side over the coefficient.", ""
    if _is_rough(system, inverted, solution):
        solution = _corrected(system, inverted, solution, working)
        note, formula = "The first solution with its correction.", "x = x_0 + A^{−1} (b − A x_0)"
    working.sheets.append(system.solution_sheet(solution, note, formula))
    if len(system.unknowns) > 1:  # a short report has no inverse to work from
        (solved,) = working.sheets[-1].tables
        words = "The equations, solved together. To check these values, put them back into any row."
        solved.digest = partial(replace, solved, note=words, formula="", worked=(), digest=None)
    working.extend(system.residuals(solution))
    for element in (element for row in inverted for element in row):
        element.scale *= 10  # now that the solution has its own: an inverse carries more rounding than one sum
    return Solved(working, system.values(solution), inverse=inverted)


def _is_rough(system: System, inverted: Matrix, solution: Matrix) -> bool:
    first = values_of(solution)
    change = np.abs(values_of(inverted) @ (values_of(system.right) - values_of(system.matrix) @ first))
    for dimension in {unknown.dimension for unknown in system.unknowns}:
        rows = [unknown.dimension == dimension for unknown in system.unknowns]
        if (change[rows].max(axis=0) > ROUGH * np.abs(first[rows]).max(axis=0)).any():
            return True
    return False


def _corrected(system: System, inverted: Matrix, first: Matrix, working: Working) -> Matrix:
    left = product(system.matrix, first)
    rest = [[copy(b - a) for a, b in zip(*rows, strict=True)] for rows in zip(left, system.right, strict=True)]
    change = product(inverted, rest)
    columns = [Column("No.")]
    for title in ("First solution", "Left side", "Right less left", "Correction"):
        columns += [Column(f"{title}, {case}", rule=i == 0, each=True) for i, case in enumerate(system.cases)]
    table = Table(
        "Correction for rounding",
        columns,
        "The inverse carries some rounding. What the first solution leaves unbalanced is solved for once more.",
        in_report=False,
    )
    for number, rows in enumerate(zip(first, left, rest, change, strict=True), 1):
        table.add(number, *(value for row in rows for value in row))
    working.sheets.append(system.sheet("Correction", table, id="correction"))
    solution = [[a + b for a, b in zip(*rows, strict=True)] for rows in zip(first, change, strict=True)]
    for new, old in zip(solution, first, strict=True):
        for value, rough in zip(new, old, strict=True):
            value.scale = rough.scale
    return solution
