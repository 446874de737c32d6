"""Equations of equilibrium, written out as a person would, with the force that each one gives."""

from collections.abc import Sequence
from dataclasses import dataclass

from calcsheets.frames.balances.forces import Force, State
from calcsheets.handcalc.solvers.stepwise import Step, scaled
from calcsheets.handcalc.solvers.system import Equation, Unknown
from calcsheets.model.units import FORCE, MOMENT, Dimension
from calcsheets.working.expr import Expr, copy, largest, own_cell, total, when
from calcsheets.working.numbers import number_text
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value, blank_if_zero

NIL = 1e-9  # a coefficient below this, or a change in one, is rounding


@dataclass
class Line:
    """One equation's row. ``gives`` is None if the others have found all its forces, so that it is a check."""

    place: str
    sum_of: str
    equation: Equation
    load: str  # the symbol of what the loads put into it
    gives: Unknown | None = None
    load_sign: int = 1  # of that symbol in the sum
    loads: Sequence[Expr] = ()  # its value in each case, if the table is to list it
    is_of_moments: bool = False


def symbol_of(force: Unknown) -> str:
    """By the joints that a reader sees in the drawing, where the force method goes by the members' numbers."""
    assert isinstance(force, Force)
    if force.end is not None:
        return sub("M", force.end.tag)
    if force.member is not None:
        return sub("N", force.member.ends[0].tag)
    return force.symbol


def pair_up(step: Step) -> list[tuple[Equation, Unknown]]:
    """Each equation of a step with the unknown that it gives. Of two, the one with a single unknown comes first."""
    if len(step.rows) != 2:
        return list(zip(step.rows, step.unknowns, strict=True))
    sizes = abs(scaled(step.rows, step.unknowns))
    first = int(sizes[1].min() < sizes[0].min())
    its_unknown = int(sizes[first].argmax())
    return [(step.rows[first], step.unknowns[its_unknown]), (step.rows[1 - first], step.unknowns[1 - its_unknown])]


def equation_text(line: Line) -> Expr:
    """With its coefficients in numbers, for as long as no edit changes them."""
    acting = {force: term.value for force, term in line.equation.terms.items() if abs(term.value) > NIL}
    way = -1 if next(iter(acting.values()), 1) < 0 else 1  # so that it starts with a plus
    terms = []
    for force, coefficient in acting.items():
        number = number_text(abs(coefficient), trimmed=True)
        factor = "" if number == "1" else f"{number} "
        terms.append(f"{'−' if way * coefficient < 0 else '+'} {factor}{symbol_of(force)}")
    ending = f"+ {line.load} = 0" if way * line.load_sign > 0 else f"= {line.load}"
    text = " ".join([*terms, ending]).removeprefix("+ ")
    live = [coefficient for coefficient in line.equation.terms.values() if coefficient.op != "const"]
    change = largest(coefficient - float(f"{coefficient.value:.12g}") for coefficient in live)
    size = max([1.0, *(abs(coefficient.value) for coefficient in live)])
    return when(change <= float(f"{NIL * size:.0e}"), text, "The geometry was edited: see the formulas to the right")


def equations_table(title: str, key: str, note: str, lines: Sequence[Line], states: Sequence[State]) -> Table:
    """The home of each force that is found."""
    columns = [Column(key), Column("Sum"), Column("Equation"), Column("Gives"), Column("Unit")]
    columns += [Column(state.title, rule=index == 0) for index, state in enumerate(states)]
    has_forces = any(line.loads and not line.is_of_moments for line in lines)
    has_couples = any(line.is_of_moments and not all(load.is_zero for load in line.loads) for line in lines)
    if has_forces:
        columns += _load_columns(states, FORCE, "F")
    if has_couples:
        columns += _load_columns(states, MOMENT, "M")
    table = Table(title, columns, note, keys=5, by_unit=True, whole=True, worked=())
    table.scales = {FORCE: max(state.size for state in states)}
    before = None
    for line in lines:
        place = line.place if line.place != before else ""
        loads: list[Value] = [blank_if_zero(own_cell(load)) for load in line.loads]
        if line.is_of_moments:
            loads = [*[None] * len(states), *loads] if has_couples else []
        table.add(place, line.sum_of, equation_text(line), *_found(line, states), *loads, rule=bool(place))
        before = line.place
    return table


def _load_columns(states: Sequence[State], dimension: Dimension, symbol: str) -> list[Column]:
    return [Column(f"Load, {state.title}", dimension, symbol, rule=index == 0) for index, state in enumerate(states)]


def _found(line: Line, states: Sequence[State]) -> list[Value]:
    """The force that a line gives, in each case; or what a check leaves over."""
    if line.gives is not None:
        return [symbol_of(line.gives), line.gives.dimension, *(state[line.gives] for state in states)]
    sums = []
    for state, load in zip(states, line.loads, strict=True):
        left = copy(total([load, *(term * state[force] for force, term in line.equation.terms.items())]))
        left.scale = 1e3 * state.size * max(force.arm for force in line.equation.terms)
        sums.append(left)
    return ["check", MOMENT if line.is_of_moments else FORCE, *sums]
