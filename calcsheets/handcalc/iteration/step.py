"""One step of Pohlhausen's iteration: the deflections under the last loads give λ and the next loads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from calcsheets.model.frame import Array
from calcsheets.model.units import FORCE, LENGTH, MOMENT, NUMBER
from calcsheets.working.expr import Expr, Number, copy, dot, pi, sqrt, total
from calcsheets.working.matrix import block
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

Columns = list[list[Expr]]  # the vertical parts, a value for each row; then the horizontal parts, if there are any
FAINT = 1e4  # a trace of another mode prints as 0 even if it is this many times larger than rounding


@dataclass(frozen=True)
class Vibrator:
    """Weights on an elastic structure. ``deflect`` gives the movements for E = 1 under loads, with their working."""

    rows: Sequence[str]
    weights: Columns
    deflect: Callable[[Columns, str], tuple[Columns, list[Table]]]
    modulus: Expr
    g: Expr
    key: str = "Joint"
    half: bool = False  # the rows are one half of a symmetric structure
    down: int = -1  # the sign of a downward v

    @property
    def axes(self) -> str:
        return "vu"[: len(self.weights)]

    def frequency(self, lam: Expr) -> Expr:
        return (lam * sqrt(self.modulus * self.g) / (2 * pi())).called("ν")


@dataclass
class Step:
    movements: Columns
    products: Columns  # weight times movement
    loads: Columns  # for the next step
    squared: Expr  # λ²
    lam: Expr
    tables: list[Table]


def cells(values: Sequence[Number], symbol: str = "") -> list[Expr]:
    """A cell of its own for each value, zeros included, so that a column is one range."""
    column = block([values])[0]
    for cell in column:
        cell.symbol = symbol
    return column


def numbers(columns: Columns) -> Array:
    return np.array([[cell.value for cell in column] for column in columns], float)


def inner(left: Columns, right: Columns) -> Expr:
    return total(dot(a, b) for a, b in zip(left, right, strict=True))


def take_step(system: Vibrator, loads: Columns, lower: Sequence[Step], title: str) -> Step:
    """``lower`` holds the last step of each mode that is known already."""
    movements, tables = system.deflect(loads, title)
    if lower:
        movements, table = _deflated(system, movements, lower, title)
        tables.append(table)
    step = tabulate(system, movements, title)
    step.tables[:0] = tables
    return step


def tabulate(system: Vibrator, movements: Columns, title: str) -> Step:
    """λ² = 1/√(Σ(Pv)² + Σ(Pu)²), and the new loads are λ²Pv and λ²Pu."""
    axes = system.axes
    shared = all(a is b for a, b in zip(system.weights[0], system.weights[-1], strict=True))
    weights = [cells(column, "P") for column in (system.weights[:1] if shared else system.weights)]
    movements = [cells(column, axis) for axis, column in zip(axes, movements, strict=True)]
    products = [
        [(p * move).called(f"P{axis}") for p, move in zip(own, column, strict=True)]
        for axis, own, column in zip(axes, (weights[0], weights[-1]), movements, strict=False)
    ]
    squares = [[product**2 for product in column] for column in products]
    sums = [copy(total(column)).called(f"Σ(P{axis})²") for axis, column in zip(axes, squares, strict=True)]
    whole = sums[0]
    if system.half:
        whole = (2 * total(sums)).called("Σ")
    elif len(sums) > 1:
        whole = total(sums).called("Σ")
    squared = (1 / sqrt(whole)).called("λ²")
    lam = sqrt(squared).called("λ")
    loads = [[(squared * product).called("F") for product in column] for column in products]

    table = _layout(system, title, len(weights))
    for name, *row in zip(system.rows, *weights, *movements, *products, *squares, *loads, strict=True):
        table.add(name, *row)
    gap = [None] * (len(weights) + 2 * len(axes) - 1)
    table.add("Sum, one half" if system.half else "Sum", None, *gap, *sums, rule=True)
    if whole is not sums[0]:
        table.add("Sum, doubled" if system.half else "Both sums", None, *gap, whole)
    table.add("λ²", LENGTH**-1, *gap, squared)
    table.add("λ", NUMBER, *gap, lam, total=True)
    sizes = {LENGTH: np.abs(numbers(movements)).max(), MOMENT: whole.value**0.5}
    table.scales = {None: whole.value} | {kind: FAINT * size for kind, size in sizes.items()}
    for load in (load for column in loads for load in column):
        load.scale = 100 * FAINT
    table.worked = [squared, lam]
    return Step(movements, products, loads, squared, lam, [table])


def _layout(system: Vibrator, title: str, weights: int) -> Table:
    axes = system.axes
    ways = {"v": "Upwards" if system.down < 0 else "Downwards", "u": "To the right"}
    columns = [
        Column(system.key),
        *(Column("Weight", FORCE, "P" if weights == 1 else sub("P", axis)) for axis in axes[:weights]),
        *(Column(ways[axis], LENGTH, axis, rule=axis == "v") for axis in axes),
        *(Column("", MOMENT, f"P{axis}", rule=axis == "v") for axis in axes),
        *(Column("", None, f"(P{axis})²", rule=axis == "v") for axis in axes),
        *(Column("New load", FORCE, f"λ²P{axis}", rule=axis == "v") for axis in axes),
    ]
    sums = " + ".join(f"Σ(P{axis})^2" for axis in axes)
    note = "The displacements under the last loads, for E = 1. λ² scales weight × displacement to new unit loads."
    doubled = "2 " if system.half else ""
    return Table(title, columns, note, f"λ^2 = 1/√({doubled}{sums})")


def _deflated(system: Vibrator, movements: Columns, lower: Sequence[Step], title: str) -> tuple[Columns, Table]:
    """Each known mode s is taken out of the movements d: d − a s, with a = Σ P s d/Σ P s²."""
    axes = system.axes
    raw = [cells(column, f"{axis}₀") for axis, column in zip(axes, movements, strict=True)]
    factors = [
        (inner(step.products, raw) / inner(step.products, step.movements)).called(sub("a", number))
        for number, step in enumerate(lower, 1)
    ]
    table = Table(
        f"{title}: known modes removed",
        [
            Column(system.key),
            *(Column("Movement", LENGTH, f"{axis}₀") for axis in axes),
            *(Column("Share", symbol=factor.symbol, each=True, rule=factor is factors[0]) for factor in factors),
        ],
        "The displacements d under the last loads hold a share a of each shape s from an earlier series. The next "
        "table takes these shares off.",
        "a = (Σ P s d)/(Σ P s^2); v = v_0 − Σ a s",
        scales={None: float(FAINT * np.abs(numbers(raw)).max() / np.abs(numbers(lower[0].movements)).max())},
        worked=(),
    )
    for name, *row in zip(system.rows, *raw, strict=True):
        table.add(name, *row)
    table.add("All", *[None] * len(axes), *factors, rule=True)
    left = []
    for axis, column in enumerate(raw):
        shapes = [step.movements[axis] for step in lower]
        left.append([move - _shares(factors, shapes, row) for row, move in enumerate(column)])
    return left, table


def _shares(factors: list[Expr], shapes: Columns, row: int) -> Expr:
    return total(factor * shape[row] for factor, shape in zip(factors, shapes, strict=True))
