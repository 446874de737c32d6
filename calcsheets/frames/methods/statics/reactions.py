"""The reactions, from ΣM, ΣV and ΣH of the whole structure, and ΣM of each part that hangs on a hinge."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from calcsheets.frames.balances.forces import Force, Forces, State
from calcsheets.frames.live.frame import Case
from calcsheets.frames.live.parts import Joint
from calcsheets.frames.methods.statics.bodies import Body, hinged_parts, whole_bodies
from calcsheets.frames.methods.statics.on_paper import reactions_in_numbers
from calcsheets.frames.methods.statics.resultants import Resultant, resultants
from calcsheets.frames.methods.statics.written import Line, equations_table, pair_up
from calcsheets.handcalc.solvers.stepwise import carry_out, plan, scaled, sparse_equation
from calcsheets.handcalc.solvers.system import Equation
from calcsheets.model.units import FORCE, LENGTH, MOMENT
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.expr import ZERO, Expr, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero, value_of

MOST_LISTED = 24  # rows of a truss's loads in the standard report, which has them again at the joints


@dataclass(eq=False)
class _Sum:
    """One equation of one free body."""

    body: Body
    of: Literal["H", "V", "M"]

    @property
    def symbol(self) -> str:
        return sub("ΣM", self.body.pivot.name) if self.of == "M" else f"Σ{self.of}"

    @property
    def load_symbol(self) -> str:
        return {"H": "H", "V": "W", "M": sub("M", f"loads,{self.body.pivot.name}")}[self.of]

    def holds(self, load: Resultant) -> bool:
        return load.owner in self.body.members or load.owner in self.body.joints


def solve_reactions(forces: Forces, states: list[State]) -> Working:
    """Adds the reactions to each state. Where free bodies cannot give them all, they are left to the joints."""
    wholes = whole_bodies(forces)
    sums = []
    for body in wholes:
        sums += [_Sum(body, "M"), _Sum(body, "V"), _Sum(body, "H")]
    unknowns = list(forces.reactions.values())
    if len(unknowns) > len(sums):
        for body in wholes:
            sums += [_Sum(part, "M") for part in hinged_parts(forces, body)]
    equations = _independent({_equation(forces, item): item for item in sums}, unknowns)
    if len(equations) < len(unknowns):
        return Working()

    used = list(equations.values())
    loads = _LoadTable(forces, used)
    rights = []
    for case in forces.frame.cases:
        totals = loads.add(case, wholes)
        rights.append({equation: -totals[item] for equation, item in equations.items()})
    steps = plan(list(equations), unknowns)
    solutions, inverses = carry_out(steps, rights, [state.title for state in states])
    for state, found in zip(states, solutions, strict=True):
        state.values |= found

    lines, loaded = [], []
    for step in steps:
        for equation, unknown in pair_up(step):
            item = equations[equation]
            lines.append(
                Line(item.body.name, item.symbol, equation, item.load_symbol, unknown, -1 if item.of == "V" else 1)
            )
            loaded.append(replace(lines[-1], loads=[-right[equation] for right in rights]))
    note = "The reactions must balance the sums of the loads. Each equation uses what those above it have found."
    table = equations_table("Reactions by equilibrium", "Free body", note, lines, states)
    table.name = "statics"
    table.worked = _worked_examples(lines, states)
    table.digest = partial(reactions_in_numbers, loaded, states)
    loads.leave_out_idle_arms()
    if not forces.moments and len(loads.table.rows) > MOST_LISTED:
        loads.table.digest = loads.sums_only
    blocks: list[Block] = [loads.table] if loads.table.rows else []
    working = Working([Sheet("Statics", [*blocks, table], title="Reactions by statics", id="statics.reactions")])
    if inverses:
        working.sheets.append(Sheet("Reactions together", list(inverses), in_report=False, id="statics.inverses"))
    return working


def _worked_examples(lines: list[Line], states: list[State]) -> list[Expr]:
    """The reactions of the first case, in numbers."""
    found = [states[0][line.gives] for line in lines if line.gives is not None]
    return [value for value in found if abs(value.value) > 1e-9 * states[0].floor][:3]


def _equation(forces: Forces, item: _Sum) -> Equation:
    terms = {}
    for reaction in forces.reactions.values():
        assert reaction.support is not None
        joint = reaction.support[0]
        if joint in item.body.joints:
            terms[reaction] = _effect(reaction, joint, item, forces.frame.sense)
    return sparse_equation(item.symbol, dict(terms.items()))


def _effect(reaction: Force, joint: Joint, item: _Sum, sense: int) -> Expr:
    """What a unit of a reaction adds to a sum."""
    fx, fy, couple = (reaction.pushes.get((joint, axis), ZERO) for axis in range(3))
    if item.of != "M":
        return fx if item.of == "H" else fy
    pivot = item.body.pivot
    if joint is pivot:
        return couple
    return couple + sense * (fx * (joint.y - pivot.y) - fy * (joint.x - pivot.x))


def _independent(equations: dict[Equation, _Sum], unknowns: list[Force]) -> dict[Equation, _Sum]:
    """Those that add something to the ones before them."""
    kept: dict[Equation, _Sum] = {}
    for equation, item in equations.items():
        if np.linalg.matrix_rank(scaled([*kept, equation], unknowns), tol=1e-9) > len(kept):
            kept[equation] = item
    return kept


class _LoadTable:
    """Every load with its moment about each point that an equation uses, and their sums."""

    def __init__(self, forces: Forces, sums: list[_Sum]) -> None:
        self.frame, self.sums = forces.frame, sums
        self.moments = [item for item in sums if item.of == "M"]
        columns = [
            Column("Case"),
            Column("Load"),
            Column("To the right", FORCE, "H", rule=True),
            Column("Downwards", FORCE, "W"),
            Column("Couple", MOMENT),
            Column("Acts at", LENGTH, "x", rule=True),
            Column("Acts at", LENGTH, "y"),
        ]
        for index, item in enumerate(self.moments):
            columns.append(Column(f"Moment about {item.body.pivot.name}", MOMENT, item.load_symbol, rule=index == 0))
        way = "clockwise" if self.frame.sense > 0 else "anticlockwise"
        note = f"Each load as one force. Moments are {way}."
        if all(member.bar for member in self.frame.members):
            note = f"The load at each joint, with its share of the bars' own loads and weight. Moments are {way}."
        if any(item.body.pivot not in item.body.joints for item in self.moments):
            note += " About a hinge, only the loads on one side of it count."
        self.table = Table("Loads and their moments", columns, note, keys=2, worked=(), name="statics loads")

    def add(self, case: Case, wholes: list[Body]) -> dict[_Sum, Expr]:
        """Lists one case's loads, and returns what they put into each equation."""
        totals = dict.fromkeys(self.sums, ZERO)
        loads = resultants(self.frame, case)
        for body in wholes:
            own = [load for load in loads if _Sum(body, "V").holds(load)]
            if own:
                totals |= self._add_body(case, body, own)
        return totals

    def leave_out_idle_arms(self) -> None:
        """The standard report needs y only for horizontal loads, and x only for vertical ones."""
        columns = list(self.table.columns)
        symbols = [column.symbol for column in columns]
        for force, arm in (("H", "y"), ("W", "x")):
            if not any(value_of(row[symbols.index(force)]) for row in self.table.rows):
                columns[symbols.index(arm)] = replace(columns[symbols.index(arm)], report="full")
        self.table.columns = columns

    def sums_only(self) -> Table:
        rows = [self.table.rows[row] for row in sorted(self.table.totals)]
        note = f"{self.table.note} These are the sums: each load stands beside its joint's equations."
        return replace(self.table, note=note, rows=rows, rules=set(), totals=set(), digest=None)

    def _add_body(self, case: Case, body: Body, loads: list[Resultant]) -> dict[_Sum, Expr]:
        self.table.group()
        moments: dict[_Sum, list[Expr]] = {item: [] for item in self.moments}
        for load in loads:
            for item, listed in moments.items():
                listed.append(load.moment_about(item.body.pivot, self.frame.sense) if item.holds(load) else ZERO)
            values = [load.H, load.W, load.couple, load.x, load.y, *(listed[-1] for listed in moments.values())]
            self.table.add(case.name, load.name, *map(blank_if_zero, values))

        right, down = own_cell(total(load.H for load in loads), "H"), own_cell(total(load.W for load in loads), "W")
        along = {"H": right, "V": -down}
        about = {item: own_cell(total(listed), item.load_symbol) for item, listed in moments.items()}
        sums = [right, down, ZERO, ZERO, ZERO, *about.values()]
        self.table.add(case.name, "Sum", *map(blank_if_zero, sums), total=True)
        totals = {item: moment for item, moment in about.items() if item.body.members <= body.members}
        return totals | {item: along[item.of] for item in self.sums if item.body is body and item.of != "M"}
