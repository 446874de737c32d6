"""Closing a set of releases: the δ table, its solution, and superposition."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

from numpy.linalg import LinAlgError

from calcsheets.frames.balances.forces import Forces, State
from calcsheets.frames.methods.force.primary import SIGNS
from calcsheets.frames.methods.force.products import Products
from calcsheets.frames.methods.force.redundants import Redundant
from calcsheets.handcalc.scope import OutOfScope
from calcsheets.handcalc.solvers.system import Equation, Solved, System, Unknown
from calcsheets.working.document import Sheet
from calcsheets.working.expr import ZERO, Expr, copy, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero

MOST_SHARES = 12  # redundants whose shares get columns of their own


@dataclass
class Closing:
    """``units`` are the states of the redundants as 1. Their gaps are closed in each of the ``opened`` states."""

    units: dict[Redundant, State]
    opened: list[State]
    products: Products
    letter: str = "δ"

    def __post_init__(self) -> None:
        states = list(self.units.values())
        self.flexibility = [[ZERO] * len(states) for _ in states]
        for i, k in combinations_with_replacement(range(len(states)), 2):
            self.flexibility[i][k] = self.flexibility[k][i] = self._work(states[i], states[k])
        self.gaps = [[self._work(unit, state) for unit in states] for state in self.opened]
        self.reference = next(p for p in self.products.parts if any(not s.acting.isdisjoint(p.forces) for s in states))
        self.values: list[dict[Redundant, Expr]] = []  # for each opened state, once solved

    def _work(self, virtual: State, real: State) -> Expr:
        return self.products.work(sub(self.letter, f"{virtual.tag},{real.tag}"), virtual, real)

    def solve(self, title: str, prefix: str, solver: Callable[[System], Solved], name: str = "", *, id: str) -> Solved:
        unknowns = {r: Unknown(r.symbol, r.name, r.dimension) for r in self.units}
        unit, letter, redundant = self.reference.flexibility, self.letter, next(iter(self.units)).letter
        rows = [
            Equation(
                f"No gap at {unknown.symbol}",
                {other: _over(term, unit) for other, term in zip(unknowns.values(), self.flexibility[i], strict=True)},
                [_over(-gaps[i], unit) for gaps in self.gaps],
            )
            for i, unknown in enumerate(unknowns.values())
        ]
        system = System(
            title,
            list(unknowns.values()),
            rows,
            [state.title for state in self.opened],
            f"Each row restores one release. Every term is multiplied by {self.reference.stiffness_in_words}.",
            f"Σ {letter}_{{ik}} {redundant}_k = −{letter}_{{i0}}",
            name,
            prefix,
            in_symbols=False,
            id=id,
        )
        try:
            solved = solver(system)
        except LinAlgError:
            raise OutOfScope("rounding makes its δ table singular") from None
        self.values = [{r: values[unknown] for r, unknown in unknowns.items()} for values in solved.values]
        return solved

    def _shares(self, forces: Forces, number: int) -> list[list[Expr]]:
        """For each force: its value with the releases open, then what each redundant adds."""
        values = self.values[number]
        return [
            [self.opened[number][force], *(values[r] * unit[force] for r, unit in self.units.items())]
            for force in forces.all
        ]

    def closed(self, forces: Forces, title: str, note: str) -> tuple[list[State], Table]:
        """The states with their gaps closed, side by side."""
        states = []
        for number, state in enumerate(self.opened):
            states.append(_summed(forces, state, [total(shares) for shares in self._shares(forces, number)]))
        columns = [Column("Force"), Column("Meaning"), *(Column(s.title, rule=not i) for i, s in enumerate(states))]
        table = Table(title, columns, f"{note} {SIGNS}", keys=2, kind="matrix")
        for force in forces.all:
            table.add(force.symbol, force.name, *(state[force] for state in states))
        return states, table

    def superposed(self, forces: Forces) -> tuple[list[State], Sheet]:
        """The load cases with their gaps closed, share by share."""
        apart = len(self.units) <= MOST_SHARES
        titles = [f"From {r.symbol}" for r in self.units] if apart else ["From the redundants"]
        table = Table(
            "Superposition",
            [
                Column("Case"),
                Column("Force"),
                Column("Unit"),
                Column("Primary system", rule=True),
                *(Column(title, rule=not i) for i, title in enumerate(titles)),
                Column("Total", rule=True),
            ],
            f"The primary system under the loads, plus each unit state times its redundant. {SIGNS}",
            "M = M_0 + Σ X_k M_k; N = N_0 + Σ X_k N_k",
            keys=3,
            name="force superposition",
        )
        states = []
        for number, state in enumerate(self.opened):
            rows = self._shares(forces, number)
            rows = [[own_cell(value) for value in (row if apart else (row[0], total(row[1:])))] for row in rows]
            states.append(_summed(forces, state, [total(row) for row in rows]))
            table.group()
            for force, row in zip(forces.all, rows, strict=True):
                for value in (value for value in row if not value.is_zero):
                    value.scale = 100 * max(state.size, states[-1].size) * force.arm
                cells = [blank_if_zero(value) for value in row]
                table.add(state.title, force.name, force.dimension, *cells, states[-1][force])
        return states, Sheet("Force superposition", [table], id="force.superposition")


def _over(value: Expr, unit: Expr) -> Expr:
    quotient = own_cell(value / unit)
    if not quotient.is_zero:
        quotient.scale = max([value.scale, *(arg.scale for arg in value.args if value.op == "neg")]) / unit.value
    return quotient


def _summed(forces: Forces, state: State, sums: list[Expr]) -> State:
    pairs = zip(forces.all, sums, strict=True)
    values = {force: copy(value).called(force.symbol) for force, value in pairs if not value.is_zero}
    return replace(state, values=dict(values.items()), floor=state.size).hide_rounding()
