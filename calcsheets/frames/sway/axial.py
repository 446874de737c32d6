"""Axial forces in a frame that is not square, once its end moments and joint movements are known."""

import numpy as np

from calcsheets.engine.numerics.ranks import independent_columns
from calcsheets.frames.live.frame import Case, LiveFrame
from calcsheets.frames.live.parts import Joint, Member, Vector
from calcsheets.frames.live.self_stress import Balance, false_arch_guard, fit_rows, free_directions, no_false_arch
from calcsheets.frames.outcome import Answer
from calcsheets.handcalc.solvers.inverse import solve_by_inverse
from calcsheets.handcalc.solvers.system import Equation, System, Unknown
from calcsheets.model.units import FORCE
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import ZERO, Expr, copy, largest, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table


def axial_unknowns(rigid_members: int, redundancy: int) -> int:
    """The size of the table that ``add_axial`` solves."""
    return 2 * rigid_members - redundancy if redundancy else rigid_members


def add_axial(frame: LiveFrame, answers: list[Answer]) -> Working:
    """Sets each answer's ``axial``, from its moments and movements. A square frame is left to the joint balances."""
    working = Working()
    if frame.square:
        return working
    pulls = [_stretched(frame, case, answer) for case, answer in zip(frame.cases, answers, strict=True)]
    if pulls[0]:
        table = Table(
            "Forces in members that stretch",
            [Column("Member"), *(Column(case.name, FORCE, "N") for case in frame.cases)],
            "The extension that the joints' displacements give, less that from heat, over the flexibility.",
            "N = (Δu_x c + Δu_y s − e)/f",
        )
        for member in pulls[0]:
            table.add(member.name, *(found[member] for found in pulls))
        working.sheets.append(Sheet("Stretched members", [table], report="full", id="sway.stretched-members"))
    if any(member.rigid for member in frame.members):
        for found, rigid in zip(pulls, _rigid_forces(frame, answers, pulls, working), strict=True):
            found |= rigid
    for answer, found in zip(answers, pulls, strict=True):
        answer.axial = [found[member] for member in frame.members]
    return working


def _moved(answer: Answer, joint: Joint, direction: Vector) -> Expr:
    assert answer.movements is not None, "springs and members that stretch need the joints' movements"
    moved = answer.movements[joint.index]
    return moved.ux * direction[0] + moved.uy * direction[1]


def _stretched(frame: LiveFrame, case: Case, answer: Answer) -> dict[Member, Expr]:
    found = {}
    for member in (member for member in frame.members if not member.rigid):
        start, end = (_moved(answer, e.joint, member.direction) for e in member.ends)
        found[member] = copy((end - start - case.stretch[member.index]) / member.flexibility)
        found[member].symbol = sub("N", member.number)
    return found


def _name(balance: Balance) -> str:
    turned = balance.direction[balance.axis].value != 1
    return f"Forces in {'xy'[balance.axis]}{'′' if turned else ''} at {balance.joint.name}"


def _part(vector: Vector, direction: Vector) -> Expr:
    return vector[0] * direction[0] + vector[1] * direction[1]


def _unbalanced(freedom: Balance, case: Case, answer: Answer, pulls: dict[Member, Expr]) -> Expr:
    """The force on a joint from all but the tension of rigid members."""
    joint, direction, axis = freedom.joint, freedom.direction, freedom.axis
    spring = freedom.restraint.stiffness if freedom.restraint else None
    terms = [_part(case.joint_loads[joint.index][:2], direction)]
    for end in joint.ends:
        member = end.member
        terms.append(-end.sign * total(answer.moments[member.index]) / member.L * _part(member.sway, direction))
        terms.append(end.sign * pulls.get(member, ZERO) * _part(member.direction, direction))
    if spring is not None:
        terms.append(-spring * (_moved(answer, joint, direction) - case.settlements[joint.index][axis]))
    force = copy(total(terms))
    force.scale = sum(abs(term.value) for term in terms)
    return force


def _rigid_forces(
    frame: LiveFrame, answers: list[Answer], pulls: list[dict[Member, Expr]], working: Working
) -> list[dict[Member, Expr]]:
    forces = {m: Unknown(sub("N", m.number), f"Mean tension in {m.name}", FORCE, "N") for m in frame.members if m.rigid}
    freedoms = free_directions(frame)
    pushes = [{forces[member]: push for member, push in freedom.pushes.items()} for freedom in freedoms]
    matrix = np.array([[row.get(unknown, ZERO).value for row in pushes] for unknown in forces.values()], float)
    loads = list(zip(frame.cases, answers, pulls, strict=True))
    rows = [
        Equation(_name(freedoms[k]), pushes[k], [-_unbalanced(freedoms[k], *load) for load in loads], "Forces")
        for k in independent_columns(matrix)
    ]
    balances, unknowns = len(rows), list(forces.values())
    note = "The balance of the joints gives the axial forces. Each sway mode has used one balance already."
    if balances < len(forces):
        note += " The rest follow by least work: each member's stretch f N must fit displacements u of the joints."
        moves = [Unknown(sub("u", n), f"Movement for: {row.name}", FORCE, "u") for n, row in enumerate(rows, 1)]
        rows += fit_rows(forces, dict(zip(moves, rows, strict=True)), len(answers))
        unknowns += moves
    names = [case.name for case in frame.cases]
    solved = solve_by_inverse(
        System("Axial force table", unknowns, rows, names, note, prefix="Axial", in_symbols=False, id="axial")
    )
    working.extend(solved.working)
    if balances:
        gain = largest(cell for row in solved.inverse[: len(forces)] for cell in row[:balances])
        working.guards.append(false_arch_guard([no_false_arch(gain)]))
    return [{member: values[unknown] for member, unknown in forces.items()} for values in solved.values]
