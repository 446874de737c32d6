"""Cramer's rule, with each determinant expanded down one column."""

from calcsheets.handcalc.solvers.steps import net, still_sound
from calcsheets.handcalc.solvers.system import Solved, System, Unfit
from calcsheets.working.document import Guard, Working
from calcsheets.working.expr import Expr, as_expr, copy
from calcsheets.working.matrix import Matrix
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_UNKNOWNS = 4


def solve(system: System) -> Solved:
    size = len(system.unknowns)
    if size > MOST_UNKNOWNS:
        raise Unfit(f"it has {size} unknowns, and determinants are written out for up to {MOST_UNKNOWNS}")
    matrix = [row[:size] for row in system.sparse]
    minors = _Minors(matrix)
    cofactors = [[minors.cofactor(i, j) for j in range(size)] for i in range(size)]
    symbols = [Column(symbol=unknown.symbol, rule=i == 0) for i, unknown in enumerate(system.unknowns)]
    signed = Table(
        "Cofactors",
        [Column("Row"), *symbols],
        "The determinant that is left when this row and this column are struck out. Its sign is changed if their "
        "numbers add up to an odd number.",
        kind="matrix",
    )
    for number, row in enumerate(cofactors, 1):
        signed.add(number, *row)
    table = Table(
        "Determinants",
        [Column("Determinant"), Column("Row"), *symbols, Column("Cofactor", symbol="A", rule=True), Column("Product")],
        "D is expanded down its first column. For each unknown, the right side takes the place of its column, and the "
        "determinant is expanded down that.",
        "D = Σ a_{i1} A_{i1}; D_j = Σ b_i A_{ij}",
        keys=2,
        kind="matrix",
        name=system.name_of("determinants"),
    )
    whole, products = _expanded(table, "D", "", matrix, cofactors, 0)
    solution: Matrix = [[] for _ in range(size)]
    for case, name in enumerate(system.cases, size):
        for j in range(size):
            replaced = [[*row[:j], row[case], *row[j + 1 : size]] for row in system.sparse]
            own, _ = _expanded(table, sub("D", j + 1), name if len(system.cases) > 1 else "", replaced, cofactors, j)
            solution[j].append(copy(own / whole))
    tables = [minors.table, signed] if minors.table.rows else [signed]
    steps = Working(
        [system.sheet("Cofactors", *tables, id="cofactors"), system.sheet("Determinants", table, id="determinants")]
    )
    # The products of the expansion can all be rounding together, so D is also set against the diagonal's product.
    diagonal = as_expr(1)
    for index in range(size):
        diagonal = diagonal * matrix[index][index]
    holds = still_sound(whole, [*products, diagonal])
    steps.guards.append(Guard(f"{system.title}: the determinant is still large enough to divide by", holds))
    solved = system.solved(steps, solution, "Each unknown's determinant over that of the table.", "x_j = D_j/D")
    solved.json = {"determinant": whole.value}
    return solved


def _expanded(
    table: Table, symbol: str, case: str, matrix: Matrix, cofactors: Matrix, column: int
) -> tuple[Expr, list[Expr]]:
    name = f"{symbol}, {case}" if case else symbol
    products = [copy(row[column] * signed[column]) for row, signed in zip(matrix, cofactors, strict=True)]
    for index, row in enumerate(matrix):
        table.add(name, index + 1, *row, cofactors[index][column], products[index], rule=index == 0)
    value = net(products).called(symbol)
    table.add(name, "Sum", *[None] * (len(matrix) + 1), value, total=True)
    return value, products


class _Minors:
    """Determinants of some rows and columns. In a 4 × 4 table, those of second order get cells of their own."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self.known: dict[tuple[tuple[int, ...], tuple[int, ...]], Expr] = {}
        self.table = Table(
            "Minors of second order",
            [Column("Rows"), Column("Columns"), Column("Minor", rule=True)],
            "The determinants of two rows and two columns, from which the cofactors are made.",
            "a_{ik} a_{jl} − a_{il} a_{jk}",
            keys=2,
            kind="matrix",
        )

    def cofactor(self, row: int, column: int) -> Expr:
        rows, columns = (tuple(k for k in range(len(self.matrix)) if k != struck) for struck in (row, column))
        terms = self._terms(rows, columns) if rows else [as_expr(1)]
        return net((-1) ** (row + column) * term for term in terms).called(sub("A", f"{row + 1}{column + 1}"))

    def _terms(self, rows: tuple[int, ...], columns: tuple[int, ...]) -> list[Expr]:
        cells = [(k, self.matrix[rows[0]][column]) for k, column in enumerate(columns)]
        if len(rows) == 1:
            return [cells[0][1]]
        return [
            (-1) ** k * cell * self._minor(rows[1:], columns[:k] + columns[k + 1 :])
            for k, cell in cells
            if not cell.is_zero
        ]

    def _minor(self, rows: tuple[int, ...], columns: tuple[int, ...]) -> Expr:
        if len(rows) == 1:
            return self.matrix[rows[0]][columns[0]]
        if (rows, columns) not in self.known:
            self.known[rows, columns] = value = net(self._terms(rows, columns))
            self.table.add(*(" and ".join(str(k + 1) for k in pair) for pair in (rows, columns)), value)
        return self.known[rows, columns]
