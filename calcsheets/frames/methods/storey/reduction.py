"""R eliminated: a sway's row gives its R in the joints' θ, and that is put into the other rows."""

from dataclasses import replace

import numpy as np

from calcsheets.frames.methods.storey.parts import Part
from calcsheets.handcalc.solvers.steps import net, quotient
from calcsheets.handcalc.solvers.system import Equation, Solved, System, Unknown, Values
from calcsheets.model.units import ANGLE
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import ZERO, Expr
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_MULTIPLE = 24  # that is tried, to clear a table of fractions


def separable(system: System, part: Part) -> list[Unknown]:
    """Sways of which no two share a row, as storeys do not. Something must be left to solve."""
    rows = dict(zip(system.unknowns, system.equations, strict=True))
    found: list[Unknown] = []
    for unknown in part.sways:
        if all(rows[unknown].terms.get(other, ZERO).is_zero for other in found):
            found.append(unknown)
    return found if len(found) < len(rows) else []


class Reduction:
    """``system`` is what is left of ``full`` without the unknowns ``removed``."""

    def __init__(self, full: System, removed: list[Unknown]) -> None:
        self.key, self.full = full.name, full
        full.name = f"{self.key} with R"
        self.kept = [index for index, unknown in enumerate(full.unknowns) if unknown not in removed]
        self.rules = {index: self._rule(index) for index, unknown in enumerate(full.unknowns) if unknown in removed}
        rows = [self._substituted(index) for index in self.kept]
        multiple = _whole_multiple([[cell.value for cell in row[: len(self.kept)]] for row in rows])
        unknowns = [full.unknowns[index] for index in self.kept]
        equations = []
        for index, row in zip(self.kept, rows, strict=True):
            cells = [_times(multiple, cell) for cell in row]
            terms, right = dict(zip(unknowns, cells, strict=False)), cells[len(unknowns) :]
            equations.append(Equation(full.equations[index].name, terms, right, full.equations[index].group))
        note = "Each R is replaced by its expression in θ."
        self.system = replace(
            full,
            title=f"{full.title} without R",
            unknowns=unknowns,
            equations=equations,
            note=note + (f" Every row is multiplied by {multiple}, to clear the fractions." if multiple > 1 else ""),
            formula=f"a′_{{ij}} = {multiple} (a_{{ij}} + Σ a_{{iR}} g_{{Rj}})".replace("= 1 (", "= ("),
            name=self.key,
            in_symbols=False,
        )

    def _rule(self, index: int) -> list[Expr]:
        """R = Σ g θ + g₀: the factors g, and then g₀ for each case."""
        row = self.full.sparse[index]
        cells = [*(-row[k] for k in self.kept), *row[len(self.full.unknowns) :]]
        numbers = [*range(1, len(self.kept) + 1), *[0] * len(self.full.cases)]
        return [quotient(cell, row[index]).called(sub("g", n)) for cell, n in zip(cells, numbers, strict=True)]

    def _substituted(self, index: int) -> list[Expr]:
        row = self.full.sparse[index]
        cells = [*(row[k] for k in self.kept), *row[len(self.full.unknowns) :]]
        return [
            net([cell, *((1 if j < len(self.kept) else -1) * row[r] * rule[j] for r, rule in self.rules.items())])
            for j, cell in enumerate(cells)
        ]

    def completed(self, solved: Solved) -> tuple[Working, list[Values]]:
        """The whole working, and the solution with each R found again."""
        full, kept = self.full, self.system.unknowns
        rules = Table(
            "R in terms of θ",
            [
                Column("Sway"),
                *(Column(symbol=unknown.symbol, rule=i == 0) for i, unknown in enumerate(kept)),
                *(Column(f"Load term, {case}", symbol=sub("g", 0), rule=i == 0) for i, case in enumerate(full.cases)),
            ],
            "Each sway's row, divided by the coefficient of its own R, with the other terms moved to the right.",
            "R = Σ g θ + g_0",
            kind="matrix",
            worked=(),
        )
        back = Table(
            "Sway from the rotations",
            [Column("Sway"), Column("Meaning"), *(Column(case, ANGLE) for case in full.cases)],
            "The rotations, put back into each sway's row.",
            "R = Σ g θ + g_0",
            keys=2,
            name=f"{self.key} sway",
        )
        values = [found.copy() for found in solved.values]
        for index, rule in self.rules.items():
            unknown = full.unknowns[index]
            rules.add(unknown.symbol, *rule)
            for found, load in zip(values, rule[len(kept) :], strict=True):
                terms = [*(g * found[other] for g, other in zip(rule, kept, strict=False)), load]
                found[unknown] = net(terms).called(unknown.symbol)
            back.add(unknown.symbol, unknown.name, *(found[unknown] for found in values))
        working = Working([*full.statement(), Sheet(f"{full.prefix} R in θ", [rules], id=f"{full.id}.sway-rules")])
        solved.working.sheets[0].name = f"{full.prefix} table without R"
        working.extend(solved.working)
        working.sheets.append(full.sheet("Sway", back, id="sway"))
        return working, values


def _whole_multiple(rows: list[list[float]]) -> int:
    values = np.array(rows, float)
    multiples = range(1, MOST_MULTIPLE + 1)
    return next((n for n in multiples if np.abs(n * values - np.round(n * values)).max() < 1e-9), 1)


def _times(multiple: int, cell: Expr) -> Expr:
    scaled = multiple * cell
    if not scaled.is_zero:
        scaled.scale = multiple * cell.scale
    return scaled
