"""The equations of equilibrium as the standard report prints them: in numbers, and without what is zero."""

from collections.abc import Sequence

from calcsheets.frames.balances.forces import State
from calcsheets.frames.methods.statics.written import NIL, Line, symbol_of
from calcsheets.handcalc.solvers.system import Unknown
from calcsheets.model.units import FORCE, MOMENT
from calcsheets.working.expr import total
from calcsheets.working.numbers import number_text
from calcsheets.working.steps import Step, known, step
from calcsheets.working.tables import Column, Table, Value


def reactions_in_numbers(lines: Sequence[Line], states: Sequence[State]) -> Table:
    """Each equation of each case. A reaction that an earlier one has given is put in as its number."""
    has_parts = len({line.place for line in lines}) > 1
    columns = [Column("Case"), Column("Free body", report="summary" if has_parts else "full"), Column("Sum")]
    columns += [Column("Equation"), Column("Gives", rule=True), Column("Unit"), Column("Value")]
    note = "The reactions, to the right and upwards, must balance the sums of the loads."
    table = Table("Reactions by equilibrium", columns, note, keys=4, by_unit=True)
    for number, state in enumerate(states):
        table.group()
        found: set[Unknown] = set()
        for line in lines:
            assert line.gives is not None
            if line.gives in state.acting:
                equation = _in_numbers(line, state, found, line.loads[number].value)
                gives: list[Value] = [symbol_of(line.gives), line.gives.dimension, float(state[line.gives].value)]
                table.add(state.title, line.place, line.sum_of, equation, *gives)
            found.add(line.gives)
    return table


def _in_numbers(line: Line, state: State, found: set[Unknown], load: float) -> str:
    acting = _acting(line)
    assert line.gives is not None
    way = -1 if acting.get(line.gives, 1) < 0 else 1
    terms = []
    for force in sorted(acting, key=lambda force: force in found):
        if force not in found:
            terms.append(_term(way * acting[force], symbol_of(force)))
        elif force in state.acting:
            value = state[force].value
            terms.append(
                _term(way * acting[force] * (-1 if value < 0 else 1), number_text(abs(value), trimmed=True), " × ")
            )
    right = -way * load if abs(load) > NIL * state.size else 0.0
    return f"{_joined(terms)} = {number_text(right, trimmed=True)}"


def joints_in_brief(title: str, note: str, lines: Sequence[Line], states: Sequence[State]) -> Table:
    """The loads stand before the forces that they give, and an equation names a load only where there is one."""
    is_truss = not any(line.is_of_moments for line in lines)
    dimension = FORCE if is_truss else None
    columns = [Column("Joint"), Column("Sum"), Column("Equation")]
    columns += [Column(f"Load, {s.title}", dimension, "F", rule=s is states[0]) for s in states]
    columns += [Column("Gives", rule=True), Column("Unit", report="full" if is_truss else "summary")]
    columns += [Column(state.title, dimension) for state in states]
    table = Table(title, columns, note, keys=3, by_unit=True, whole=True)
    table.scales = {FORCE: max(state.size for state in states)}
    before = None
    for line in lines:
        loads: list[Value] = [float(load.value) or None for load in line.loads]
        terms = [_term(c, symbol_of(force)) for force, c in _acting(line).items() if _ever_acts(force, line, states)]
        equation = f"{_joined([*terms, '+ F'] if any(loads) else terms)} = 0"
        unit = MOMENT if line.is_of_moments else FORCE
        if line.gives is None:
            gives, values = "check", [_left_over(line, state, number) for number, state in enumerate(states)]
        else:
            gives, unit = symbol_of(line.gives), line.gives.dimension
            values = [float(state[line.gives].value) for state in states]
        if terms:
            place = line.place if line.place != before else ""
            cells = [*loads, gives, None if is_truss else unit, *values]
            table.add(place, line.sum_of, equation, *cells, rule=bool(place))
            before = line.place
    table.steps = _examples(lines, states)
    return table


def _examples(lines: Sequence[Line], states: Sequence[State]) -> list[Step]:
    """The first two forces, and the one whose equation has most terms, in the heaviest case."""
    number = max(range(len(states)), key=lambda number: states[number].size)
    state = states[number]
    giving = [line for line in lines if line.gives in state.acting and line.gives in _acting(line)]
    longest = max(giving, key=lambda line: sum(force in state.acting for force in _acting(line)), default=None)
    steps = []
    for line in (line for line in giving if line in giving[:2] or line is longest):
        assert line.gives is not None
        acting = _acting(line)
        way = -1 if acting[line.gives] > 0 else 1
        terms = []
        for force, coefficient in acting.items():
            if force is not line.gives and force in state.acting:
                terms.append(round(way * coefficient, 12) * known(state[force].value, symbol_of(force)))
        if line.loads[number].value:
            terms.append(way * known(line.loads[number].value, "F"))
        value = total(terms) / round(abs(acting[line.gives]), 12)
        label = f"{line.place}, {line.sum_of}, {state.title}"
        steps.append(step(label, symbol_of(line.gives), value, line.gives.dimension))
    return steps


def _acting(line: Line) -> dict[Unknown, float]:
    return {force: term.value for force, term in line.equation.terms.items() if abs(term.value) > NIL}


def _ever_acts(force: Unknown, line: Line, states: Sequence[State]) -> bool:
    return force is line.gives or any(force in state.acting for state in states)


def _left_over(line: Line, state: State, number: int) -> float:
    left = line.loads[number].value + sum(term * state[force].value for force, term in _acting(line).items())
    return float(left) if abs(left) > 1e-7 * state.size else 0.0


def _term(coefficient: float, factor: str, times: str = " ") -> str:
    number = number_text(abs(coefficient), trimmed=True)
    return f"{'−' if coefficient < 0 else '+'} {'' if number == '1' else number + times}{factor}"


def _joined(terms: list[str]) -> str:
    text = " ".join(terms).removeprefix("+ ")
    return "−" + text[2:] if text.startswith("− ") else text
