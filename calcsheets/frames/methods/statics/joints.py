"""The method of joints: with the reactions known, each joint's balance gives the forces that are left."""

from functools import partial

from calcsheets.frames.balances.forces import Forces, Freedom, State
from calcsheets.frames.live.parts import Joint
from calcsheets.frames.methods.statics.on_paper import joints_in_brief
from calcsheets.frames.methods.statics.written import Line, equations_table, pair_up
from calcsheets.handcalc.solvers.stepwise import Step, carry_out, plan, sparse_equation
from calcsheets.handcalc.solvers.system import Equation, Unknown
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import Expr, total
from calcsheets.working.symbols import sub

_SUMS = ("ΣH", "ΣV", "ΣM")
_LOADS = (sub("F", "x"), sub("F", "y"), "M")


def solve_joints(forces: Forces, states: list[State], has_reactions: bool) -> Working:
    """Adds the members' forces to each state, and the reactions unless it has them."""
    known = set(forces.reactions.values()) if has_reactions else set()
    unknowns = [force for force in forces.all if force not in known]
    rows: dict[Equation, Freedom] = {}
    for freedom, balance in forces.balances.items():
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
    table.digest = partial(joints_in_brief, title, note, lines, states)
    table.name = "statics joints"
    sheet = Sheet(title, [table], id="statics.joints")
    if len(forces.frame.members) == 1:  # its end forces are the reactions
        sheet.report = "full"
    working = Working([sheet])
    if inverses:
        working.sheets.append(Sheet("Joints together", list(inverses), in_report=False, id="statics.inverses"))
    return working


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
