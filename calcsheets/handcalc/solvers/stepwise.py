"""Linear equations solved as by hand: one unknown at a time, or two, and by an inverse only where more hang together.

The order is found from the inputs as they stand. Every coefficient that an edit could bring in stays in the formulas.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, maximum_flow

from calcsheets.engine.numerics.ranks import independent_columns
from calcsheets.handcalc.scope import TooLarge
from calcsheets.handcalc.solvers.system import Equation, Unknown
from calcsheets.model.frame import Array
from calcsheets.model.problems import listing
from calcsheets.working.expr import ZERO, Expr, copy, own_cell, split_sign, total
from calcsheets.working.matrix import block, inverse
from calcsheets.working.tables import Column, Table

MOST_TOGETHER = 150
FIRM = 0.02  # a smaller pivot, relative to its row, is passed over


def sparse_equation(name: str, terms: dict[Unknown, Expr], spare: bool = False) -> Equation:
    """An equation without its zero terms, as ``plan`` needs. Its right sides are given to ``carry_out``."""
    return Equation(name, {unknown: term for unknown, term in terms.items() if not term.is_zero}, spare=spare)


@dataclass
class Step:
    rows: list[Equation]
    unknowns: list[Unknown]

    @property
    def source(self) -> str:
        if len(self.rows) > 2:
            return f"{len(self.rows)} equations together"
        return "; ".join(row.name for row in self.rows)


def scaled(rows: Sequence[Equation], unknowns: Sequence[Unknown]) -> Array:
    """The coefficients in numbers, free of units, with the largest of each whole row as 1."""
    matrix, columns = np.zeros((len(rows), len(unknowns))), {unknown: j for j, unknown in enumerate(unknowns)}
    for i, row in enumerate(rows):
        terms = {unknown: term.value * unknown.arm for unknown, term in row.terms.items()}
        size = max(map(abs, terms.values()), default=0.0) or 1.0
        for unknown in terms.keys() & columns.keys():
            matrix[i, columns[unknown]] = terms[unknown] / size
    return matrix


def plan(rows: Sequence[Equation], unknowns: Sequence[Unknown]) -> list[Step]:
    """The rows must determine the unknowns. Where there are more than enough, earlier rows are preferred."""
    left = {row: list(row.terms) for row in rows}
    unsolved, steps = list(unknowns), []
    while unsolved:
        step = _small_step(left, 1) or _small_step(left, 2) or _large_step(left, unsolved)
        steps.append(step)
        found = set(step.unknowns)
        unsolved = [unknown for unknown in unsolved if unknown not in found]
        left = {row: rest for row, terms in left.items() if (rest := [u for u in terms if u not in found])}
    return steps


def _small_step(left: dict[Equation, list[Unknown]], size: int) -> Step | None:
    alike = defaultdict(list)
    for row, terms in left.items():
        if len(terms) == size:
            alike[frozenset(terms)].append(row)
    for rows in alike.values():
        for chosen in combinations(rows, size):
            if abs(np.linalg.det(scaled(chosen, left[rows[0]]))) > FIRM:
                return Step(list(chosen), left[rows[0]])
    return None


def _large_step(left: dict[Equation, list[Unknown]], unsolved: list[Unknown]) -> Step:
    """The fewest unknowns that some of the best rows give with no others."""
    rows = [row for row in left if not row.spare]
    rows = [rows[index] for index in independent_columns(scaled(rows, unsolved).T, len(unsolved))]
    pattern = np.array([[unknown in row.terms for unknown in unsolved] for row in rows])
    owner = _row_of_each_unknown(pattern)
    needs = pattern[owner]
    count, group = connected_components(sparse.csr_array(needs), connection="strong")
    closed = [group == number for number in range(count) if not needs[group == number][:, group != number].any()]
    chosen = np.flatnonzero(min(closed, key=np.sum))
    if len(chosen) > MOST_TOGETHER:
        raise TooLarge(f"{len(chosen)} balances would have to be solved together, and that stops at {MOST_TOGETHER}")
    return Step([rows[index] for index in sorted(owner[chosen])], [unsolved[index] for index in chosen])


def _row_of_each_unknown(pattern: Array) -> Array:
    """As the greatest flow from a source, through the unknowns and their rows, to a sink.

    csgraph's own matching can take many minutes on a long chain, and scipy.optimize half a second to import.
    """
    rows, unknowns = pattern.shape
    first_row, source, sink = unknowns, unknowns + rows, unknowns + rows + 1
    pipes = np.zeros((sink + 1, sink + 1), np.int8)
    pipes[source, :first_row] = 1
    pipes[:first_row, first_row:source] = pattern.T
    pipes[first_row:source, sink] = 1
    flow = maximum_flow(sparse.csr_matrix(pipes, dtype=np.int32), source, sink).flow
    return np.asarray(flow.toarray()[:first_row, first_row:source].argmax(axis=1))


def carry_out(
    steps: list[Step], rights: Sequence[dict[Equation, Expr]], titles: Sequence[str]
) -> tuple[list[dict[Unknown, Expr]], list[Table]]:
    """A solution for each right side, without its zeros and still to be given homes, and the inverses' tables."""
    solutions: list[dict[Unknown, Expr]] = [{} for _ in rights]
    tables: list[Table] = []
    for step in steps:
        rests = []
        for right, known in zip(rights, solutions, strict=True):
            rests.append([_less_known(row, right, known) for row in step.rows])
        matrix = [[row.terms.get(unknown, ZERO) for unknown in step.unknowns] for row in step.rows]
        if len(matrix) > 2:
            found = _by_inverse(step, matrix, rests, titles, tables)
        else:
            found = [_directly(matrix, rest) for rest in rests]
        for known, values in zip(solutions, found, strict=True):
            pairs = zip(step.unknowns, values, strict=True)
            known |= {unknown: copy(value).called(unknown.symbol) for unknown, value in pairs if not value.is_zero}
    return solutions, tables


def _less_known(row: Equation, right: dict[Equation, Expr], known: dict[Unknown, Expr]) -> Expr:
    """A row's right side, less the terms that are known already."""
    taken = [-(known[unknown] * term) for unknown, term in row.terms.items() if unknown in known]
    return total([right.get(row, ZERO), *taken])


def _directly(matrix: list[list[Expr]], rest: list[Expr]) -> list[Expr]:
    if len(matrix) == 1:
        negative, pivot = split_sign(matrix[0][0])
        value = rest[0] * pivot.args[1] / pivot.args[0] if pivot.op == "/" and not pivot.symbol else rest[0] / pivot
        return [-value if negative else value]
    (a, b), (c, d) = matrix
    determinant = a * d - b * c
    return [(rest[0] * d - rest[1] * b) / determinant, (rest[1] * a - rest[0] * c) / determinant]


def _by_inverse(
    step: Step, matrix: list[list[Expr]], rests: list[list[Expr]], titles: Sequence[str], tables: list[Table]
) -> list[list[Expr]]:
    matrix = block(matrix)
    inverted = inverse(matrix)
    rests = [[own_cell(value) for value in rest] for rest in rests]
    names = listing((unknown.symbol for unknown in step.unknowns), 4)
    stated = Table(
        f"Equations for {names}",
        [
            Column("Equation"),
            *(Column(symbol=u.symbol, rule=not i) for i, u in enumerate(step.unknowns)),
            *(Column(title, rule=not i) for i, title in enumerate(titles)),
        ],
        "None of these can be solved without the others. What is already known stands on the right.",
        kind="matrix",
        in_report=False,
    )
    columns = [Column("Unknown"), *(Column(f"Row {i + 1}", rule=not i) for i in range(len(matrix)))]
    solved = Table(f"Inverse for {names}", columns, kind="matrix", in_report=False)
    for index, (row, unknown) in enumerate(zip(step.rows, step.unknowns, strict=True)):
        stated.add(row.name, *matrix[index], *(rest[index] for rest in rests))
        solved.add(unknown.symbol, *inverted[index])
    tables += [stated, solved]
    return [[total(a * b for a, b in zip(row, rest, strict=True)) for row in inverted] for rest in rests]
