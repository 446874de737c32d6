"""The stiffness and mass matrices in full, for a girder of few segments."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from calcsheets.structures.girder.equations import Band, Equations, Row
from calcsheets.working.expr import ZERO, Expr, Number, total
from calcsheets.working.matrix import Matrix, block, inverse, product
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_MOVEMENTS = 24
MOST_IN_REPORT = 8


def _term(band: Band, offset: int) -> Expr:
    return band[offset + 1] if abs(offset) <= 1 else ZERO


Freedom: TypeAlias = tuple[int, int]  # a node, and 0 for f or 1 for θ


def _st_venant(equations: Equations, row: Freedom, column: Freedom) -> Number:
    (node, kind), (other_node, other_kind) = row, column
    return _term(equations.st_venant(kind, other_kind)[node], other_node - node)


def _mass(equations: Equations, row: Freedom, column: Freedom) -> Number:
    (node, kind), (other_node, other_kind) = row, column
    if node != other_node:
        return 0
    lumped = equations.live.nodes[node]
    if kind != other_kind:
        return lumped.x
    return lumped.j if kind else lumped.m


def _condensed_term(T: Matrix, parts: list[tuple[Matrix, Matrix]], i: int, j: int) -> Expr:
    """Of T + Σ Gᵀ X, where each part is a G and its X. The zeros of G are left out of the formula."""
    products = []
    for G, X in parts:
        products += [g[i] * x[j] for g, x in zip(G, X, strict=True) if g[i].op != "label"]
    return T[i][j] + total(products)


class Matrices:
    """``K`` and ``mass`` are in the order of ``movements``."""

    def __init__(self, equations: Equations) -> None:
        self.movements = movements = [(int(node), int(kind)) for node, kind in np.argwhere(equations.system.free)]
        self.tables: list[Table] = []
        self._names = names = [sub("fθ"[kind], node) for node, kind in movements]
        T = self._square(lambda row, column: _st_venant(equations, row, column))
        self._add("T", "V2, V1 and V0 together, without the displacements that are held.", names, names, T)
        parts = [
            self._condensed(rows, *symbols)
            for rows, symbols in ((equations.moments, ("M", "D", "Gb")), (equations.bimoments, ("B", "F", "Gt")))
            if rows
        ]
        self.K = [[_condensed_term(T, parts, i, j) for j in range(len(T))] for i in range(len(T))]
        note = "K = T + Gbᵀ D⁻¹ Gb + Gtᵀ F⁻¹ Gt. The modes are the solutions of K u = p² mass u, with u = (f, θ)."
        self._add("Stiffness matrix K", note, names, names, self.K, "stiffness-matrix")
        self.mass = self._square(lambda row, column: _mass(equations, row, column))
        self._add("Mass matrix", "m for f, j for θ, and x between them.", names, names, self.mass, "mass-matrix")

    def _square(self, term: Callable[[Freedom, Freedom], Number]) -> Matrix:
        return block([[term(row, column) for column in self.movements] for row in self.movements])

    def _condensed(self, rows: list[Row], force: str, flexibility: str, slopes: str) -> tuple[Matrix, Matrix]:
        """G, and the forces that unit displacements cause."""
        names = [sub(force, row.name) for row in rows]
        D = block([[_term(row.flexibility, j - i) for j in range(len(rows))] for i, row in enumerate(rows)])
        G = block([[_term(row.on[kind], node - row.node) for node, kind in self.movements] for row in rows])
        inverted = inverse(D)
        forces = product(inverted, G)
        self._add(flexibility, f"The left side of the equations for {force}.", names, names, D)
        self._add(slopes, f"Their right side: {flexibility} {force} = {slopes} u.", names, self._names, G)
        self._add(f"{flexibility}⁻¹", f"The inverse of {flexibility}.", names, names, inverted)
        self._add(f"{flexibility}⁻¹ {slopes}", f"{force} under each unit movement.", names, self._names, forces)
        return G, forces

    def _add(
        self, title: str, note: str, rows: Sequence[str], columns: Sequence[str], cells: Matrix, name: str = ""
    ) -> None:
        table = Table(title, [Column(), *(Column(symbol=symbol) for symbol in columns)], note, kind="matrix", name=name)
        table.in_report, table.worked = len(self.movements) <= MOST_IN_REPORT, ()
        for key, row in zip(rows, cells, strict=True):
            table.add(key, *row)
        self.tables.append(table)
