"""The force method's other tables as the standard report prints them, when the redundants are few."""

from dataclasses import replace

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.balances.forces import Force, Forces, State
from calcsheets.frames.live.parts import Joint
from calcsheets.frames.methods.force.closing import Closing
from calcsheets.frames.methods.force.primary import Determinate
from calcsheets.handcalc.solvers.system import Unknown
from calcsheets.model.frame import Frame
from calcsheets.model.sections_along import ratios
from calcsheets.model.units import FORCE, MOMENT
from calcsheets.working.expr import total
from calcsheets.working.numbers import number_text
from calcsheets.working.steps import known, step
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_CASES = 4  # in the table of superposition


def haunch_factors(analysis: Analysis) -> Table:
    """What takes the place of the textbook's 2, 1, 2 and ¼ in a member that is not uniform."""
    frame, flexure = analysis.frame, analysis.structure.flexure
    table = Table(
        "Flexibility factors",
        [
            Column("Member"),
            *(Column(title, symbol=sub("f", index), rule=index == "a") for title, index in _FACTORS),
            Column("Uniform load", symbol=f"{sub('A', 'a')}/WL", rule=True),
            Column("Uniform load", symbol=f"{sub('A', 'b')}/WL"),
        ],
        "The end rotations of each member that is not uniform, over L/6EI of its plain section. The workbook "
        "integrates them along ξ = x/L. A uniform member has 2, 1, 2, ¼ and ¼.",
        whole=True,
    )
    members = np.flatnonzero(~frame.is_uniform & ~frame.bar)
    if frame.is_tapered.any() and not (frame.shear_flexibility.any() or frame.end_flexibility.any()):
        table.formula = "f_a = 6 ∫ (1 − ξ)^2 I_0/I dξ; f_c = 6 ∫ ξ (1 − ξ) I_0/I dξ; f_b = 6 ∫ ξ^2 I_0/I dξ"
    shares = (np.arange(200) + 0.5) / 200
    for member in members:
        rotations = flexure.rotations_under_force(np.full(len(shares), member), shares)
        table.add(frame.members[member], *flexure.factors[:, member].tolist(), *np.abs(rotations.mean(axis=1)).tolist())
        if table.formula and not table.steps and frame.is_tapered[member] and not frame.offsets[member]:
            _add_simpson(table, frame, int(member))
    return table


def _add_simpson(table: Table, frame: Frame, member: int) -> None:
    """A check by hand of the factor at a haunched end: a uniform member's 2, less what each haunch takes away."""
    taper, length = frame.tapers[frame.member_rows[member]], float(frame.lengths[member])
    if not np.isclose(taper.length, length):
        return
    side, losses = taper.haunches[0].side, []
    for haunch in taper.haunches:
        x = np.linspace(*taper.extent(haunch), 3)
        inertias = ratios(frame, member, x + 1e-9 * (x[1] - x)).inertia
        arms = x / length if side else 1 - x / length
        terms = []
        for weight, arm, inertia in zip((1, 4, 1), arms, inertias, strict=True):
            if arm > 0 and abs(inertia - 1) > 1e-6:
                terms.append(weight * known(arm) ** 2 * (1 - 1 / known(inertia)))
        losses.append(known(haunch.length / length) * total(terms))
        if haunch is taper.haunches[0]:
            root, middle, tip = (number_text(value, trimmed=True) for value in inertias[:: -1 if side else 1])
            table.note += f" In {frame.members[member]}, I/I₀ is {root} at the haunch's root, {middle} at its middle"
            table.note += f" and {tip} at its tip."
    if taper.plain.shape == "I":
        table.note += " A haunch is one deep I section, with no middle flange."
    label = f"{frame.members[member]}, by Simpson's rule"
    table.steps = [step(label, sub("f", "ab"[side]), 2 - total(losses))]


_FACTORS = (("Start", "a"), ("Other end", "c"), ("End", "b"))


def primary_reactions(system: Determinate, loaded: list[State], units: list[State]) -> Table:
    forces, states = system.forces, [*loaded, *units]
    frame, pivot = forces.frame, _pivot(forces)
    columns = [Column("Force"), Column("Found from"), Column("Unit")]
    columns += [Column(state.title, rule=state in (loaded[0], units[0])) for state in states]
    table = Table(
        "Statics of the primary system",
        columns,
        "The sums of the loads, and the reactions that balance them, to the right and upwards. The members' forces "
        "follow from these by statics, and are listed with the product integrals.",
        keys=3,
        by_unit=True,
    )
    sums = []
    for case in frame.cases:
        right = up = moment = 0.0
        for joint, loads in zip(frame.joints, case.joint_loads, strict=True):
            fx, fy, couple = (load.value for load in loads)
            x, y = joint.x.value - pivot.x.value, joint.y.value - pivot.y.value
            right, up, moment = right + fx, up + fy, moment + couple + frame.sense * (fx * y - fy * x)
        sums.append([right, up, moment])
    names = ["Loads in x", "Loads in y", f"Their moment about {pivot.name}"]
    for name, dimension, values in zip(names, (FORCE, FORCE, MOMENT), zip(*sums, strict=True), strict=True):
        table.add(name, None, dimension, *map(float, values))
    table.group()
    for found in system.steps:
        source = found.source.replace(", whole structure", "").replace("; M", ", and m")
        for force in found.unknowns:
            if force in forces.reactions.values():
                table.add(force.name, source, force.dimension, *(_value(state, force) for state in states))
                source = "The same"
    return table


def _pivot(forces: Forces) -> Joint:
    return max(forces.frame.joints, key=lambda joint: sum(slide in forces.reactions for slide in joint.slides))


def one_redundant(closing: Closing, governing: int) -> Table:
    ((redundant, unit),) = closing.units.items()
    scale, own, loads = closing.reference.flexibility.value, sub("δ", 2 * unit.tag), sub("δ", f"{unit.tag}0")
    flexibility = float(closing.flexibility[0][0].value / scale)
    table = Table(
        "Compatibility",
        [
            Column("Case"),
            Column(symbol=loads, rule=True),
            Column(symbol=own),
            Column("", redundant.dimension, redundant.symbol, rule=True),
        ],
        "The redundant must bring the displacement at its release back to zero.",
        whole=True,
    )
    for number, (state, (gap,)) in enumerate(zip(closing.opened, closing.gaps, strict=True)):
        value = -(known(gap.value / scale, loads) / known(flexibility, own))
        table.add(state.title, float(gap.value / scale), flexibility, value.value)
        if number == governing:
            table.steps = [step(state.title, redundant.symbol, value, redundant.dimension)]
    return table


def as_compatibility(table: Table) -> Table:
    """The δ table, with its rows named as a report names them."""
    symbols = [column.symbol for column in table.columns[table.keys :]]
    rows = [[row[0], f"Compatibility at {symbol}", *row[2:]] for row, symbol in zip(table.rows, symbols, strict=False)]
    return replace(table, rows=rows, title=table.title.replace("δ table", "Equations of compatibility"))


def superposition(closing: Closing, forces: Forces, governing: int) -> Table:
    """The end moments or, in a truss, the bar forces."""
    numbers = list(range(len(closing.opened))) if len(closing.opened) <= MOST_CASES else [governing]
    letter, dimension = ("M", MOMENT) if forces.moments else ("N", FORCE)
    columns = [Column("End" if forces.moments else "Bar")]
    for index, unit in enumerate(closing.units.values()):
        columns.append(Column(unit.title, symbol=sub(letter.lower(), unit.tag), rule=not index))
    for symbol in (sub(letter, 0), letter):
        columns += [Column(closing.opened[n].title, dimension, symbol, rule=n == numbers[0]) for n in numbers]
    note = "The primary system under the loads, plus each unit state times its redundant. "
    table = Table("Superposition", columns, note + ("M is sagging." if forces.moments else "N is tension."), whole=True)
    table.scales = {dimension: max(state.size for state in closing.opened) * (forces.length if forces.moments else 1)}
    greatest = 0.0
    for name, force in _listed(forces).items():
        finals = {}
        for number in numbers:
            terms = [known(_value(closing.opened[number], force), sub(letter, 0))]
            for redundant, unit in closing.units.items():
                amount = known(closing.values[number][redundant].value, redundant.symbol)
                terms.append(amount * known(_value(unit, force), sub(letter.lower(), unit.tag)))
            finals[number] = total(terms)
        cells = [_value(state, force) for state in (*closing.units.values(), *(closing.opened[n] for n in numbers))]
        if any(cells):
            table.add(name, *cells, *(float(final.value) for final in finals.values()))
        if all(term.value for term in finals[governing].args) and abs(finals[governing].value) > greatest:
            greatest = abs(finals[governing].value)
            table.steps = [step(f"{closing.opened[governing].title}, {name}", letter, finals[governing], dimension)]
    return table


def _listed(forces: Forces) -> dict[str, Force]:
    if forces.moments:
        return {end.label: force for end, force in forces.moments.items()}
    return {member.name: force for member, force in forces.tensions.items()}


def _value(state: State, force: Unknown) -> float:
    return float(state[force].value) if force in state.acting else 0.0
