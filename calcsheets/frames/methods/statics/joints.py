"""The method of joints: with the reactions known, each joint's balance gives the forces that are left."""

from functools import partial

import numpy as np

from calcsheets.frames.balances.forces import Forces, Freedom, State
from calcsheets.frames.live.parts import Joint
from calcsheets.frames.methods.statics.mirror import first_half
from calcsheets.frames.methods.statics.on_paper import joints_in_brief
from calcsheets.frames.methods.statics.written import Line, equations_table, pair_up
from calcsheets.handcalc.solvers.stepwise import Step, carry_out, plan, sparse_equation
from calcsheets.handcalc.solvers.system import Equation, Unknown
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import Expr, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Table

_SUMS = ("ΣH", "ΣV", "ΣM")
_LOADS = (sub("F", "x"), sub("F", "y"), "M")


def solve_joints(forces: Forces, states: list[State], has_reactions: bool) -> Working:
    """Adds the members' forces to each state, and the reactions unless it has them."""
    known = set(forces.reactions.values()) if has_reactions else set()
    unknowns = [force for force in forces.all if force not in known]
    rows: dict[Equation, Freedom] = {}
    for freedom in _from_one_end(forces):
        balance = forces.balances[freedom]
        terms = {force: term for force, term in balance.terms.items() if force not in known}
        rows[sparse_equation(balance.name, terms)] = freedom
    steps = plan([row for row in rows if row.terms], unknowns)

    rights = []
    for state in states:
        rights.append({row: -_on_joint(forces, freedom, state) for row, freedom in rows.items()})
    solutions, inverses = carry_out(steps, rights, [state.title for state in states])
    for state, found in zip(states, solutions, strict=True):
        state.values |= found

    is_truss = not forces.moments
    title = "Method of joints" if is_truss else "Equilibrium joint by joint"
    note = "Tension N is positive." if is_truss else "N is a member's mean tension, and M its sagging end moment."
    note += " F is the load at the joint, to the right or upwards, with its share of the members' own loads."
    lines = _lines(forces, steps, rows)
    table = equations_table(title, "Joint", note, lines, states)
    table.digest = partial(_on_paper, forces, title, note, lines, states)
    table.name = "statics joints"
    sheet = Sheet(title, [table], id="statics.joints")
    if len(forces.frame.members) == 1:  # its end forces are the reactions
        sheet.report = "full"
    working = Working([sheet])
    if inverses:
        working.sheets.append(Sheet("Joints together", list(inverses), in_report=False, id="statics.inverses"))
    return working


def _on_paper(forces: Forces, title: str, note: str, lines: list[Line], states: list[State]) -> Table:
    half = first_half(forces, lines, states)
    if len(half) < len(lines):
        note += " The other bars follow by symmetry."
    return joints_in_brief(title, note, half, states)


def _from_one_end(forces: Forces) -> list[Freedom]:
    """A truss is worked from its left end, or from its top if it is a tower. A frame's joints stay as typed."""
    if forces.moments:
        return list(forces.balances)
    places = {joint: (joint.x.value, joint.y.value) for joint in forces.frame.joints}
    width, height = np.ptp(list(places.values()), axis=0)
    if height > width:
        places = {joint: (-y, x) for joint, (x, y) in places.items()}
    return sorted(forces.balances, key=lambda freedom: places[freedom[0]])


def _on_joint(forces: Forces, freedom: Freedom, state: State) -> Expr:
    """The load, and the reactions that are known."""
    joint, axis = freedom
    assert state.case is not None
    held = [term * state[force] for force, term in forces.balances[freedom].terms.items() if force in state.values]
    return total([state.case.joint_loads[joint.index][axis], *held])


def _lines(forces: Forces, steps: list[Step], rows: dict[Equation, Freedom]) -> list[Line]:
    """In the order of solving. A balance that was not needed follows its joint's last line, or stands at the end."""
    order: list[tuple[Freedom, Unknown | None]] = []
    for step in steps:
        order += [(rows[row], unknown) for row, unknown in pair_up(step)]
    used = {freedom for freedom, _ in order}
    for freedom in rows.values():
        if freedom not in used:
            order.insert(_place_after(freedom[0], order), (freedom, None))
    lines = []
    for (joint, axis), unknown in order:
        line = Line(joint.name, _SUMS[axis], forces.balances[joint, axis], _LOADS[axis], unknown)
        line.loads = [case.joint_loads[joint.index][axis] for case in forces.frame.cases]
        line.is_of_moments = axis == 2
        lines.append(line)
    return lines


def _place_after(joint: Joint, order: list[tuple[Freedom, Unknown | None]]) -> int:
    places = [index + 1 for index, ((other, _), _) in enumerate(order) if other is joint]
    return max(places, default=len(order))
