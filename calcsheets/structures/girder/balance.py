"""Each mode put back into the live equations: its moments, its out-of-balance forces and its Rayleigh quotient."""

from dataclasses import dataclass

import numpy as np

from calcsheets.engine.girder.modes import Modes
from calcsheets.model.units import ANGLE, FORCE, FREQUENCY, LENGTH, MASS, MOMENT, TIME
from calcsheets.structures.girder.constants import BIMOMENT
from calcsheets.structures.girder.equations import Equations, Row, banded
from calcsheets.working.expr import ZERO, Expr, copy, fixed, largest, maximum, own_cell, pi, sqrt, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value

MOST_ROWS = 1_000  # nodes × modes


@dataclass(frozen=True)
class Balance:
    tables: list[Table]
    square: Expr  # the engine's p²
    work: Expr
    inertia: Expr
    quotient: Expr
    frequency: Expr
    residual: Expr


def _solved(rows: list[Row], shape: list[list[Expr]], symbol: str) -> list[tuple[Expr, Expr, Expr]]:
    """For each row: its right side, that side after elimination, and its unknown."""
    sides = [own_cell(total(banded(row.on[k], row.node, shape[k]) for k in (0, 1)), "R") for row in rows]
    reduced: list[Expr] = []
    for row, side in zip(rows, sides, strict=True):
        reduced.append(own_cell(side - row.multiplier * (reduced[-1] if reduced else ZERO), "R′"))
    forces = [ZERO]
    for row, side in zip(rows[::-1], reduced[::-1], strict=True):
        forces.append(own_cell((side - row.flexibility[2] * forces[-1]) / row.pivot, sub(symbol, row.name)))
    return list(zip(sides, reduced, forces[:0:-1], strict=True))


def balance(equations: Equations, modes: Modes, mode: int) -> Balance:
    nodes, free = equations.live.nodes, equations.system.free
    shape = [
        [fixed(v).called(sub(symbol, node)) if v else ZERO for node, v in enumerate(modes.movements[mode, :, kind])]
        for kind, symbol in enumerate("fθ")
    ]
    square = fixed(modes.squares[mode]).called("p²")
    families = [(rows, _solved(rows, shape, s)) for rows, s in ((equations.moments, "M"), (equations.bimoments, "B"))]
    elastic = _elastic_forces(equations, shape, families)
    sizes = _sizes(modes, mode)
    table = _balance_table(mode, equations.live.in_report)
    errors: list[list[Expr]] = [[], []]
    works, inertias = [], []
    for index, node in enumerate(nodes):
        f, twist = shape[0][index], shape[1][index]
        cells: list[Value] = []
        work = inertia = ZERO
        for kind, moved in enumerate((node.m * f + node.x * twist, node.x * f + node.j * twist)):
            if not free[index, kind]:
                cells += [None] * 3
                continue
            force, mass = own_cell(elastic[kind][index], "QT"[kind]), own_cell(moved, sub("i", "fθ"[kind]))
            error = copy(force - square * mass)
            error.scale = 1e3 * sizes[kind]
            errors[kind].append(error)
            cells += [force, mass, error]
            work, inertia = work + force * shape[kind][index], inertia + mass * shape[kind][index]
        works.append(copy(work))
        inertias.append(copy(inertia))
        table.add(index, *cells, works[-1], inertias[-1])
    work, inertia = total(works).called("U"), total(inertias).called("N")
    table.add("Σ", *[None] * 6, work, inertia, rule=True, total=True)
    quotient = (work / inertia).called("p²")
    residual = maximum(largest(found) / size for found, size in zip(errors, sizes, strict=True))
    tables = [_force_table(equations, mode, shape, families), table]
    return Balance(tables, square, work, inertia, quotient, sqrt(quotient) / (2 * pi()), residual)


Families = list[tuple[list[Row], list[tuple[Expr, Expr, Expr]]]]


def _elastic_forces(equations: Equations, shape: list[list[Expr]], families: Families) -> list[list[Expr]]:
    """The left sides of the shear and of the torque equations, by node."""
    count = len(equations.live.nodes)
    found = []
    for kind in (0, 1):
        terms: list[list[Expr]] = [[] for _ in range(count + 2)]  # with a spare at each end
        for rows, solved in families:
            for row, (_, _, force) in zip(rows, solved, strict=True):
                for offset, coefficient in enumerate(row.on[kind]):
                    terms[row.node + offset].append(coefficient * force)
        for node in range(count):
            terms[node + 1] += [banded(equations.st_venant(kind, k)[node], node, shape[k]) for k in (0, 1)]
        found.append([total(own) for own in terms[1:-1]])
    return found


def _sizes(modes: Modes, mode: int) -> list[float]:
    """The largest term of the shear and of the torque equations. The radius of gyration relates the two."""
    system = modes.system
    terms = np.zeros(system.free.shape)
    terms[system.free] = system.stiffness_sizes * abs(modes.movements[mode][system.free])
    radius = float(np.sqrt(system.girder.j.sum() / system.girder.m.sum()))
    shear = max(terms[:, 0].max(), terms[:, 1].max() / radius)
    return [float(f"{size:.1e}") for size in (shear, shear * radius)]


def _balance_table(mode: int, in_report: bool) -> Table:
    return Table(
        f"Mode {mode + 1}: balance of the nodes",
        [
            Column("Node", symbol="r"),
            Column("Shear", FORCE, "Q", rule=True),
            Column("Inertia", MASS * LENGTH, sub("i", "f")),
            Column("Out of balance", FORCE, f"Q − p² {sub('i', 'f')}"),
            Column("Torque", MOMENT, "T", rule=True),
            Column("Inertia", MASS * LENGTH**2, sub("i", "θ")),
            Column("Out of balance", MOMENT, f"T − p² {sub('i', 'θ')}"),
            Column("Work", MOMENT, "U", rule=True),
            Column("Inertia", MASS * LENGTH**2, "N"),
        ],
        "The elastic forces Q and T against the inertia, wherever the node can move.",
        "Q = S M + Sc B + V2 f + V1 θ; T = W M + S B + V1 f + V0 θ; i_f = m f + x θ; i_θ = x f + j θ; "
        "U = Q f + T θ; N = i_f f + i_θ θ",
        in_report=in_report and mode == 0,
    )


def _force_table(equations: Equations, mode: int, shape: list[list[Expr]], families: Families) -> Table:
    table = Table(
        f"Mode {mode + 1}: moments and bimoments",
        [
            Column("Node", symbol="r"),
            Column("Deflection", LENGTH, "f"),
            Column("Twist", ANGLE, "θ"),
            Column("Right side", ANGLE, "R", rule=True),
            Column("Reduced", ANGLE, "R′"),
            Column("Moment", MOMENT, "M"),
            Column("Right side", ANGLE / LENGTH, "R", rule=True),
            Column("Reduced", ANGLE / LENGTH, "R′"),
            Column("Bimoment", BIMOMENT, "B"),
        ],
        "The shape is the eigensolution's. M and B follow from it, down the table and back up, with the multipliers μ "
        "and pivots P of D and F.",
        "R = S f + W θ; R′ = R − μ R′_{above}; M = (R′ − D_{r+1} M_{below})/P",
        in_report=equations.live.in_report and mode == 0,
    )
    by_node: list[dict[int, list[tuple[Expr, Expr, Expr]]]] = [{}, {}]
    for found, (rows, solved) in zip(by_node, families, strict=True):
        for row, cells in zip(rows, solved, strict=True):
            found.setdefault(row.node, []).append(cells)
    for node in range(len(equations.live.nodes)):
        M, B = (found.get(node, []) for found in by_node)
        names = [f"{node} left", f"{node} right"] if max(len(M), len(B)) > 1 else [str(node)]
        for side, name in enumerate(names):
            forces = (cell for own in (M, B) for cell in (own[side] if side < len(own) else [None] * 3))
            table.add(name, shape[0][node], shape[1][node], *forces)
    return table


def rayleigh_table(balances: list[Balance], count: int) -> Table:
    shown = "" if len(balances) == count else f" Only the first {len(balances)} of the {count} modes are worked."
    table = Table(
        "Rayleigh's quotient",
        [
            Column("Mode"),
            Column("Eigenvalue", TIME**-2, "p²", each=True),
            Column("Work", MOMENT, "ΣU", rule=True, each=True),
            Column("Inertia", MASS * LENGTH**2, "ΣN", each=True),
            Column("Quotient", TIME**-2, "ΣU/ΣN", each=True),
            Column("Frequency", FREQUENCY, each=True),
        ],
        "The live tables give each eigenvalue back from its shape. After an edit the shapes are the old ones, so the "
        f"quotient is only an estimate: good for a small change, and never too low for the lowest mode.{shown}",
        "p^2 = ΣU/ΣN; frequency = p/(2π)",
        name="rayleigh",
        worked=[balances[0].quotient, balances[0].frequency],
    )
    for number, one in enumerate(balances, 1):
        table.add(number, one.square, one.work, one.inertia, one.quotient, one.frequency)
    return table
