"""Elimination in numbered rows, each with its recipe, and then back-substitution."""

from dataclasses import dataclass

import numpy as np

from calcsheets.handcalc.solvers.steps import equilibrated, net, quotient, still_sound
from calcsheets.handcalc.solvers.system import Solved, System, Unfit
from calcsheets.working.document import Guard, Working
from calcsheets.working.expr import ZERO, Expr, all_of, as_expr, copy, own_cell
from calcsheets.working.matrix import Matrix, values_of
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero

MOST_CELLS = 400_000  # rows of working × unknowns
GOOD_PIVOT = 0.1  # of the best in its column, once rows and columns are scaled alike


@dataclass
class _Row:
    number: int
    cells: list[Expr]  # the coefficients, then the right sides
    before: list[Expr]  # for each cell, the last value that was changed to give it


def fits(system: System) -> bool:
    try:
        _pivot_rows(system)
    except Unfit:
        return False
    return True


def _pivot_rows(system: System) -> list[int]:
    """The equation that removes each unknown: its own if that is good, or else the shortest good one."""
    size = len(system.unknowns)
    matrix = values_of(system.matrix)
    rows, columns = equilibrated(matrix)
    matrix = matrix * rows[:, None] * columns
    filled = np.array([[not cell.is_zero for cell in row[:size]] for row in system.sparse])
    left, order, count = np.ones(size, bool), [], size
    for column in range(size):
        found = np.flatnonzero(left & filled[:, column])
        sizes = np.abs(matrix[found, column])
        if not sizes.any():
            raise Unfit("rounding leaves no pivot")
        good = found[sizes >= GOOD_PIVOT * sizes.max()].tolist()
        pivot = column if column in good else min(good, key=lambda row: filled[row, column:].sum())
        others = found[found != pivot]
        matrix[others] -= np.outer(matrix[others, column] / matrix[pivot, column], matrix[pivot])
        filled[others] |= filled[pivot]
        left[pivot] = False
        order.append(pivot)
        count += len(found)
    if count * size > MOST_CELLS:
        raise Unfit(f"it would take {count:,} rows of {size} columns, and the working stops at {MOST_CELLS:,} cells")
    return order


def solve(system: System) -> Solved:
    order, size = _pivot_rows(system), len(system.unknowns)
    table = Table(
        "Elimination",
        [
            Column("No."),
            Column("Recipe"),
            Column("Factor", symbol="f", rule=True),
            *system.unknown_columns,
            *system.right_columns,
        ],
        "One row is divided by its leading coefficient, the pivot. A multiple of it then clears that unknown from each "
        "row that is left. Where a row's own pivot would be small, another row goes first.",
        keys=2,
        kind="matrix",
        name=system.name_of("elimination"),
    )
    rows = {}
    for index, cells in enumerate(system.sparse):
        cells = [own_cell(cell) for cell in cells]
        rows[index] = _Row(index + 1, cells, [ZERO] * len(cells))
        table.add(f"({index + 1})", system.equations[index].name, None, *_shown(cells))
    leading, tests = [], []
    for column, index in enumerate(order):
        row = rows.pop(index)
        others = {key: other for key, other in rows.items() if not other.cells[column].is_zero}
        tests.append(still_sound(row.cells[column], [row.before[column], *(o.cells[column] for o in others.values())]))
        leading.append(_divided(table, row, column))
        rows |= {key: _cleared(table, other, leading[-1], column) for key, other in others.items()}
    back, solution = _back_substitution(system, leading, size)
    steps = Working(
        [
            system.sheet("Elimination", table, id="elimination"),
            system.sheet("Back-substitution", back, id="back-substitution"),
        ]
    )
    steps.guards.append(Guard(f"{system.title}: every pivot is still large enough to divide by", all_of(tests)))
    return system.solved(steps, solution, "From the back-substitution.")


def _shown(cells: list[Expr]) -> list[Expr | None]:
    return [blank_if_zero(cell) for cell in cells]


def _divided(table: Table, row: _Row, column: int) -> _Row:
    pivot = copy(row.cells[column]).called("f")
    cells = [*[ZERO] * column, as_expr(1), *(quotient(cell, pivot) for cell in row.cells[column + 1 :])]
    number = len(table.rows) + 1
    table.add(f"({number})", f"({row.number}) ÷ f", pivot, *_shown(cells), rule=True, total=True)
    return _Row(number, cells, row.before)


def _cleared(table: Table, row: _Row, leading: _Row, column: int) -> _Row:
    factor = copy(row.cells[column]).called("f")
    cells, before = [ZERO] * len(row.cells), row.before.copy()
    for index in range(column + 1, len(cells)):
        own, other = row.cells[index], leading.cells[index]
        if other.is_zero:
            cells[index] = own_cell(own)
            continue
        taken = -factor * other
        taken.scale = max(factor.scale * abs(other.value), abs(factor.value) * other.scale)
        cells[index], before[index] = net([own, taken]), own
    number = len(table.rows) + 1
    table.add(f"({number})", f"({row.number}) − f × ({leading.number})", factor, *_shown(cells))
    return _Row(number, cells, before)


def _back_substitution(system: System, leading: list[_Row], size: int) -> tuple[Table, Matrix]:
    columns = [Column("From row"), Column("Unknown")]
    for name in system.cases:
        which = f", {name}" if len(system.cases) > 1 else ""
        columns.append(Column(f"Right side{which}", symbol="c", rule=True))
        columns.append(Column(f"Known terms{which}", symbol="Σ a x"))
        columns.append(Column(f"Value{which}", symbol="x"))
    table = Table(
        "Back-substitution",
        columns,
        "The divided rows, from the last to the first. Each has one unknown that is not yet known.",
        "x = c − Σ a x",
        keys=2,
        kind="matrix",
    )
    found: dict[int, list[Expr]] = {}
    for column in reversed(range(size)):
        row, cells = leading[column], []
        for case, right in enumerate(row.cells[size:]):
            known = net(row.cells[j] * found[j][case] for j in range(column + 1, size)).called("Σ a x")
            right = copy(right).called(sub("c", row.number))
            value = net([right, -known]).called(system.unknowns[column].symbol)
            found.setdefault(column, []).append(value)
            cells += [right, known, value]
        table.add(f"({row.number})", system.unknowns[column].symbol, *cells)
    return table, [[copy(value) for value in found[column]] for column in range(size)]
