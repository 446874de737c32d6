"""Tables of the working."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol, TypeAlias

from calcsheets.working.expr import Expr
from calcsheets.working.reports import Report
from calcsheets.working.steps import Step


class HasDimension(Protocol):
    """A dimension. In a table's cell it prints as the project's unit, and is the dimension of that row's numbers."""

    @property
    def powers(self) -> tuple[int, int, int, int, int]: ...


# Text, a count, a constant, an expression, a row's unit, or a blank.
Value: TypeAlias = "str | int | float | Expr | HasDimension | None"


@dataclass(frozen=True)
class Column:
    title: str = ""
    dimension: HasDimension | None = None  # its unit is printed in the header
    symbol: str = ""  # printed under the title, and used in worked lines
    unit: str = ""  # printed in place of the project's unit, such as "%" or "km/h"
    rule: bool = False  # a line on its left starts a group of columns
    decimals: int | None = None  # by default, enough for five digits of the column's largest value
    each: bool = False  # every value gets its own digits: for numbers of very different size
    report: Report = "summary"  # the shortest report that prints it, if it prints the table
    redefined: bool = False  # the first release printed another quantity here, so its values are not compared


@dataclass(eq=False)
class Table:
    """A rectangular grid under one header row. Its first ``keys`` columns name the rows."""

    title: str
    columns: Sequence[Column]
    note: str = ""  # a sentence or two on what this step does
    formula: str = ""  # its formula, such as "M_{ij} = m (2 θ_i + θ_j − 3 R) + C_{ij}"; ";" separates several
    keys: int = 1
    rows: list[list[Value]] = field(default_factory=list)
    rules: set[int] = field(default_factory=set)  # rows with a line above, which start a group
    totals: set[int] = field(default_factory=set)  # rows in bold
    # matrix: zeros are muted, each value has its own digits, and the report tiles it rather than crop it.
    # equations: a matrix whose rows stay true when multiplied through. symbols: a matrix of text.
    kind: Literal["plain", "matrix", "equations", "symbols"] = "plain"
    by_unit: bool = False  # rows with one unit share one format across all columns
    engine: bool = False  # its floats are numbers that no formula gives, as if each were ``fixed``
    scales: dict[Any, float] = field(default_factory=dict)  # by dimension: values far below these are rounding, so 0
    worked: Sequence[Expr] | None = None  # the cells that the report works through; by default it chooses
    steps: Sequence[Step] = ()  # or else worked lines of its own
    name: str = ""  # its key in ``result.tables``, if it is to be there
    in_report: bool = True
    report: Report = "standard"  # the shortest report that prints it
    # A report that cuts the table keeps these rows. By default it keeps those with each column's extremes.
    governing: set[int] = field(default_factory=set)
    whole: bool = False  # the standard report prints every row, even of zeros, as for a schedule of bar forces
    restates: str = ""  # in the overview: the one input sheet whose numbers it repeats, so other edits leave it true
    across: bool = False  # a short report may give a column to each value of its first key, such as each case
    digest: "Callable[[], Table] | None" = None  # gives what a short report prints in its place

    def add(self, *cells: Value, rule: bool = False, total: bool = False, governs: bool = False) -> None:
        """Appends a row. A short one is filled with blanks."""
        if len(cells) > len(self.columns):
            raise ValueError(f"{self.title}: {len(cells)} cells for {len(self.columns)} columns")
        if rule and self.rows:
            self.rules.add(len(self.rows))
        if total:
            self.totals.add(len(self.rows))
        if governs:
            self.governing.add(len(self.rows))
        self.rows.append([*cells, *[None] * (len(self.columns) - len(cells))])

    def group(self) -> None:
        """Rules off the rows so far from the next."""
        if self.rows:
            self.rules.add(len(self.rows))


def blank_if_zero(value: Expr) -> Expr | None:
    """The cell for a value: blank if it is zero whatever the inputs."""
    return None if value.is_zero else value


def value_of(cell: Value) -> Any:
    return cell.value if isinstance(cell, Expr) else cell
