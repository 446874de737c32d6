"""The β method for three-term equations: two continued fractions give the whole inverse."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from calcsheets.handcalc.solvers.steps import net, quotient, still_sound
from calcsheets.handcalc.solvers.system import Solved, System, Unfit
from calcsheets.model.frame import Array
from calcsheets.working.document import Check, Guard, Working, relative
from calcsheets.working.expr import ZERO, Expr, all_of, copy, largest
from calcsheets.working.matrix import Matrix, product, values_of
from calcsheets.working.symbols import plain, sub
from calcsheets.working.tables import Column, Table, blank_if_zero

NEGLIGIBLE = 1e-10  # of the diagonal: such a coefficient is rounding
SMALL_PIVOT = 1e-6  # of the rest of its row


@dataclass
class _Sweep:
    """One continued fraction. Each list is by the unknown's own number."""

    table: Table
    pivots: dict[int, Expr] = field(default_factory=dict)
    taken: dict[int, Expr] = field(default_factory=dict)  # what the fraction so far takes from the diagonal
    x: dict[int, Expr] = field(default_factory=dict)
    tests: list[Expr] = field(default_factory=list)


def solve(system: System) -> Solved:
    order = _chain(system)
    down, up = _sweep(system, order, "Downward"), _sweep(system, order[::-1], "Upward")
    beta = _inverse(order, down, up)
    table = Table(
        "The β table",
        [Column("Unknown"), *(Column(f"Row {i + 1}", rule=i == 0) for i in range(len(order)))],
        "The inverse of the table. Each column starts on the diagonal, where the two fractions meet, and is filled "
        "outward by multiplying by −x.",
        "β_{kk} = 1/(p_k − δ_{k,k+1} x_{k+1,k}); β_{ik} = −x_{i,i+1} β_{i+1,k}; β_{ik} = −x_{i,i−1} β_{i−1,k}",
        kind="matrix",
        name=system.name_of("beta"),
    )
    for unknown, row in zip(system.unknowns, beta, strict=True):
        table.add(unknown.symbol, *row)
    steps = Working(
        [
            system.sheet("Fractions", down.table, up.table, id="fractions"),
            system.sheet("β table", table, id="beta-table"),
        ]
    )
    steps.guards += _guards(system, order, down.tests + up.tests)
    if len(order) > 1:
        _second_route(system, order, up, beta, steps)
    solved = system.solved(steps, product(beta, system.right), "The β table times the right side.", "X = β b")
    solved.inverse = beta
    solved.json = {
        "x": [down.x[k].value for k in order[:-1]],
        "x_upward": [up.x[k].value for k in order[1:]],
        "beta": values_of(beta).tolist(),
    }
    return solved


def _limits(matrix: Array) -> Array:
    roots = np.sqrt(np.abs(np.diag(matrix)))
    return NEGLIGIBLE * np.minimum(np.outer(roots, roots), (roots**2)[:, None])


def _chain(system: System) -> list[int]:
    """An order of the unknowns in which each equation joins its own to the one before and the one after."""
    matrix = values_of(system.matrix)
    linked = np.abs(matrix) > _limits(matrix)
    linked = (linked | linked.T) & ~np.eye(len(matrix), dtype=bool)
    if not np.triu(linked, 2).any():
        return list(range(len(matrix)))
    counts = linked.sum(axis=1)
    if counts.max() > 2:
        symbol = plain(system.unknowns[counts.argmax()].symbol)
        raise Unfit(f"it needs three-term equations, and {symbol} is tied to {counts.max()} other unknowns")
    order: list[int] = []
    for start in np.flatnonzero(counts < 2).tolist():
        ahead = [start]
        while ahead := [k for k in ahead if k not in order]:
            order.append(ahead[0])
            ahead = np.flatnonzero(linked[ahead[0]]).tolist()
    if len(order) < len(matrix):
        raise Unfit("it needs three-term equations in a chain, and these close into a ring")
    return order


def _sweep(system: System, order: list[int], way: str) -> _Sweep:
    back, on = ("k−1", "k+1") if way == "Downward" else ("k+1", "k−1")
    letter = "p" if way == "Downward" else "q"
    sweep = _Sweep(
        Table(
            f"{way} continued fraction",
            [
                Column("Row", symbol="k"),
                Column("Unknown"),
                Column("Behind", symbol=sub("δ", f"k,{back}"), rule=True, each=True),
                Column("Diagonal", symbol=sub("δ", "kk"), each=True),
                Column("Ahead", symbol=sub("δ", f"k,{on}"), each=True),
                Column("Pivot", symbol=sub(letter, "k"), rule=True, each=True),
                Column("Ratio", symbol=sub("x", f"k,{on}"), decimals=6),
            ],
            "Each row is one level of the fraction. The last pivot is the reciprocal of that row's own β.",
            f"{letter}_k = δ_{{kk}} − δ_{{k,{back}}} x_{{{back},k}}; x_{{k,{on}}} = δ_{{k,{on}}}/{letter}_k",
            keys=2,
            name=system.name_of(way.lower()),
        )
    )
    for before, k, after in zip([None, *order], order, [*order[1:], None], strict=False):
        behind, own, ahead = (
            ZERO if j is None else copy(system.sparse[k][j]).called(sub("δ", f"{k + 1},{j + 1}"))
            for j in (before, k, after)
        )
        sweep.taken[k] = ZERO if before is None else behind * sweep.x[before]
        pivot = sweep.pivots[k] = net([own, -sweep.taken[k]]).called(sub(letter, k + 1))
        if abs(pivot.value) <= SMALL_PIVOT * abs(own.value or ahead.value):
            raise Unfit(f"its continued fraction meets a pivot of zero, or nearly, in row {k + 1}")
        sweep.tests.append(still_sound(pivot, [own, ahead]))
        if after is not None:
            sweep.x[k] = quotient(ahead, pivot).called(sub("x", f"{k + 1},{after + 1}"))
        cells = (blank_if_zero(cell) for cell in (behind, own, ahead))
        sweep.table.add(k + 1, system.unknowns[k].symbol, *cells, pivot, sweep.x.get(k))
    return sweep


def _inverse(order: list[int], down: _Sweep, up: _Sweep) -> Matrix:
    beta = [[ZERO] * len(order) for _ in order]
    for place, k in enumerate(order):
        beta[k][k] = 1 / up.pivots[k] if place == 0 else 1 / (down.pivots[k] - up.taken[k])
        beta[k][k].symbol = sub("β", f"{k + 1},{k + 1}")
        for sweep, outward in ((down, order[:place][::-1]), (up, order[place + 1 :])):
            for inner, i in zip([k, *outward], outward, strict=False):
                beta[i][k] = copy(-sweep.x[i] * beta[inner][k]).called(sub("β", f"{i + 1},{k + 1}"))
    return beta


def _second_route(system: System, order: list[int], up: _Sweep, beta: Matrix, steps: Working) -> None:
    """The far corner, from the first β along its row. The table has it from the last β up its column."""
    first = order[0]
    table = Table(
        "The first row of β again",
        [
            Column("Row", symbol="k"),
            Column("Along the row", symbol=sub("β", f"{first + 1},k"), rule=True, each=True),
            Column("In the β table", each=True),
        ],
        "From the upward fraction alone. The last value must agree with the one that the downward fraction gives.",
        "β_{1k} = −β_{1,k−1} δ_{k−1,k}/q_k",
    )
    value = beta[first][first]
    table.add(first + 1, value, value)
    for before, k in pairwise(order):
        value = copy(-value * system.sparse[before][k] / up.pivots[k]).called(sub("β", f"{first + 1},{k + 1}"))
        table.add(k + 1, value, beta[first][k])
    corner = beta[first][order[-1]]
    steps.sheets.append(system.sheet("β check", table, report="full", id="beta-check"))
    steps.checks.append(
        Check(
            f"{system.title}: two routes to the corner of β",
            relative([value - corner], abs(corner)),
            id=f"{system.id}.beta",
        )
    )


def _guards(system: System, order: list[int], pivots: list[Expr]) -> list[Guard]:
    guards = [Guard(f"{system.title}: every pivot is still large enough to divide by", all_of(pivots))]
    tests = []
    for place, k in enumerate(order):
        outside = [system.sparse[k][j] for j in (*order[: max(place - 1, 0)], *order[place + 2 :])]
        if not (size := largest(outside)).is_zero:
            tests.append(size <= 2 * NEGLIGIBLE * abs(system.matrix[k][k]))
    if tests:
        guards.append(Guard(f"{system.title}: each equation still has three terms", all_of(tests)))
    return guards
