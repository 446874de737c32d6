"""A coefficient table: each unknown a column, each equation a row."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np

from calcsheets.model.units import Dimension
from calcsheets.working.document import Check, Sheet, Working, relative
from calcsheets.working.expr import ZERO, Expr, Number, as_expr, largest, maximum
from calcsheets.working.matrix import Matrix, block, product, values_of
from calcsheets.working.reports import Report
from calcsheets.working.symbols import in_symbols
from calcsheets.working.tables import Column, Table
from calcsheets.working.tabs import CHECKS

Key = TypeVar("Key")
SYMBOLS, NUMBERS = "symbols", "numbers"  # the last parts of the ids of the two sheets that state a table
MOST_STANDARD_SYMBOLS = 32  # unknowns. The standard report has a larger table in numbers only


@dataclass(eq=False)
class Unknown:
    symbol: str
    name: str  # in words
    dimension: Dimension
    group: str = ""  # neighbours of different groups are ruled apart
    _: KW_ONLY
    arm: float = 1.0  # divided by this, it can be compared with unknowns of other dimensions


@dataclass(eq=False)
class Equation(Generic[Key]):
    """Σ coefficient × unknown = right side. Its keys are Unknowns, or whatever each unknown belongs to."""

    name: str  # in words
    terms: dict[Key, Expr]
    right: list[Expr] = field(default_factory=list)  # one per right side
    group: str = ""
    spare: bool = False  # it follows from the others, and is only a short cut

    def add(self, unknown: Key, coefficient: Number) -> None:
        self.terms[unknown] = self.terms.get(unknown, ZERO) + coefficient


Values = dict[Unknown, Expr]


@dataclass
class Solved:
    working: Working
    values: list[Values]  # one per right side; each value has a home
    tolerance: float | None = None  # if the way of solving is an iteration
    inverse: Matrix = field(default_factory=list)  # if the way of solving finds it
    json: dict[str, Any] = field(default_factory=dict)  # the way's name and its own figures, for a method's JSON


class Unfit(Exception):
    """A way of solving does not fit a table. The message gives the reason."""


@dataclass
class System:
    title: str  # such as "Slope-deflection table"
    unknowns: Sequence[Unknown]
    equations: Sequence[Equation]
    cases: Sequence[str]  # the names of the right sides
    note: str = ""
    formula: str = ""
    name: str = ""  # the key of the table in ``result.tables``
    prefix: str = ""  # of its sheets' names, such as "Storey"
    in_symbols: bool = True  # whether the table is also shown in symbols
    # The size of the terms in each group of equations, for one solution. By default, the largest coefficient times the
    # largest unknown, which suits equations of one kind.
    term_sizes: Callable[[Values], dict[str, Expr]] | None = field(default=None, repr=False)
    id: str = field(kw_only=True)  # the first part of the ids of its sheets and checks

    @cached_property
    def matrix(self) -> Matrix:
        return block([[row.terms.get(unknown, ZERO) for unknown in self.unknowns] for row in self.equations])

    @cached_property
    def right(self) -> Matrix:
        return block([row.right for row in self.equations])

    @cached_property
    def sparse(self) -> Matrix:
        """The cells of the table, with the right sides beyond them. One that can never be other than 0 is ZERO."""
        return [
            [ZERO if cell.op == "label" and cell.value == 0 else cell for cell in (*left, *right)]
            for left, right in zip(self.matrix, self.right, strict=True)
        ]

    @property
    def unknown_columns(self) -> list[Column]:
        unknowns = self.unknowns
        return [Column(symbol=u.symbol, rule=self.starts_group(unknowns, i)) for i, u in enumerate(unknowns)]

    @property
    def right_columns(self) -> list[Column]:
        if len(self.cases) == 1:
            return [Column("Right side", rule=True)]
        return [Column(f"Right side, {case}", rule=i == 0) for i, case in enumerate(self.cases)]

    def name_of(self, step: str) -> str:
        """The key in ``result.tables`` of a step's table. It has none if the table itself has none."""
        return f"{self.name} {step}" if self.name else ""

    def sheet(self, name: str, *tables: Table, id: str, report: Report = "standard") -> Sheet:
        prefixed = f"{self.prefix} {name[0].lower()}{name[1:]}" if self.prefix else name
        return Sheet(prefixed, list(tables), id=f"{self.id}.{id}", report=report)

    def starts_group(self, parts: Sequence[Unknown | Equation], index: int) -> bool:
        return index == 0 or parts[index].group != parts[index - 1].group

    def statement(self) -> list[Sheet]:
        """The table in symbols and in numbers."""
        columns = [Column("No."), Column("Equation"), *self.unknown_columns, *self.right_columns]
        size = f"{len(self.unknowns)} × {len(self.unknowns)}"
        symbols = Table(f"{self.title} in symbols", columns, self.note, self.formula, keys=2, kind="symbols")
        numbers = Table(f"{self.title}, {size}", columns, keys=2, kind="equations", name=self.name)
        numbers.note = "The same table in numbers, in the project's units." if self.in_symbols else self.note
        numbers.formula = "" if self.in_symbols else self.formula
        if len(self.unknowns) > MOST_STANDARD_SYMBOLS:
            symbols.report, numbers.note, numbers.formula = "full", self.note, self.formula
        for index, row in enumerate(self.equations):
            rule = self.starts_group(self.equations, index)
            numbers.add(index + 1, row.name, *self.matrix[index], *self.right[index], rule=rule)
            if self.in_symbols:
                terms = [*(row.terms.get(unknown, ZERO) for unknown in self.unknowns), *row.right]
                symbols.add(
                    index + 1, row.name, *("0" if t.is_zero else in_symbols(as_expr(t)) for t in terms), rule=rule
                )
        sheets = [self.sheet("Table in symbols", symbols, id=SYMBOLS)] if self.in_symbols else []
        return [*sheets, self.sheet("Table in numbers", numbers, id=NUMBERS)]

    def solution_sheet(self, solution: Matrix, note: str, formula: str) -> Sheet:
        """A home for a solution, which has a row per unknown and a column per right side."""
        columns = [Column("Unknown"), Column("Meaning"), Column("Unit"), *(Column(case) for case in self.cases)]
        table = Table("Solution", columns, note, formula, keys=3, name=self.name_of("solution"))
        table.whole = True
        for index, (unknown, row) in enumerate(zip(self.unknowns, solution, strict=True)):
            table.add(
                unknown.symbol, unknown.name, unknown.dimension, *row, rule=self.starts_group(self.unknowns, index)
            )
            for value in row:
                value.symbol = unknown.symbol
        return self.sheet("Solution", table, id="solution")

    def values(self, solution: Matrix) -> list[Values]:
        return [dict(zip(self.unknowns, column, strict=True)) for column in zip(*solution, strict=True)]

    def solved(
        self, steps: Working, solution: Matrix, note: str, formula: str = "", tolerance: float | None = None
    ) -> Solved:
        """The table, the steps that solve it, the solution and its check. Each value must have no home yet."""
        matrix, found = values_of(self.matrix), values_of(solution)
        sizes = np.abs(np.linalg.inv(matrix)) @ (np.abs(matrix) @ np.abs(found))
        for row, scales in zip(solution, sizes.tolist(), strict=True):
            for value, scale in zip(row, scales, strict=True):
                value.scale = scale
        working = Working(self.statement())
        working.extend(steps)
        working.sheets.append(self.solution_sheet(solution, note, formula))
        working.extend(self.residuals(solution, tolerance or 1e-9, tolerance is not None))
        return Solved(working, self.values(solution), tolerance)

    def residuals(self, solution: Matrix, tolerance: float = 1e-9, iteration: bool = False) -> Working:
        """Puts a solution back into every row. The solution must stand unbroken in a table."""
        left = product(self.matrix, solution)
        groups = list(dict.fromkeys(row.group for row in self.equations))
        columns = [Column("No."), Column("Rows"), *(Column(case, each=True) for case in self.cases)]
        sizes = Table("Size of the terms", columns, "The largest term in each kind of row.", keys=2, in_report=False)
        by_case = [self._term_sizes(values, groups) for values in self.values(solution)]
        for number, group in enumerate(groups, 1):
            sizes.add(number, str(group) or "All", *(size[group] for size in by_case))
        table = Table(
            "Residuals",
            [
                Column("No."),
                Column("Equation"),
                *(Column(f"Left side, {case}", rule=i == 0, each=True) for i, case in enumerate(self.cases)),
                Column("Largest residual, relative", rule=True),
            ],
            "The solution put back into each row. Left side less right side is set against the largest term of "
            "its kind.",
            keys=2,
            in_report=False,
        )
        worst = []
        for index, row in enumerate(self.equations):
            pairs = zip(left[index], self.right[index], by_case, strict=True)
            worst.append(maximum(relative([value - right], size[row.group]) for value, right, size in pairs))
            worst[-1].scale = 1.0
            table.add(index + 1, row.name, *left[index], worst[-1], rule=self.starts_group(self.equations, index))
        check = Check(
            f"{self.title}: residual of each row",
            maximum(worst),
            tolerance,
            iteration=iteration,
            id=f"{self.id}.residuals",
        )
        return Working([self.sheet("Residuals", table, sizes, report="full", id="residuals")], [check]).on_tab(CHECKS)

    def _term_sizes(self, values: Values, groups: list[str]) -> dict[str, Expr]:
        if self.term_sizes:
            return self.term_sizes(values)
        size = largest(cell for row in self.matrix for cell in row) * largest(values.values())
        return dict.fromkeys(groups, size)
