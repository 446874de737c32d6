"""Statics alone, for a determinate structure: the reactions from written equations, then joint by joint."""

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.balances.forces import Forces, State, degree_of
from calcsheets.frames.balances.movements import joint_movements
from calcsheets.frames.balances.states import answers_of, arch_guards
from calcsheets.frames.balances.strains import Strains, strain_table
from calcsheets.frames.methods.statics.joints import solve_joints
from calcsheets.frames.methods.statics.reactions import solve_reactions
from calcsheets.frames.methods.statics.schedule import bar_schedule, determinacy
from calcsheets.frames.outcome import MEMBER_CONSTANT, Answer, Worked
from calcsheets.handcalc.scope import OutOfScope, TooLarge
from calcsheets.working.document import Sheet, Working

MOST_MEMBERS = 250
MOST_CELLS = 20_000  # members × cases


def work(analysis: Analysis) -> Worked:
    _check_scope(analysis)
    forces = Forces(analysis.live)
    working = Working(notes=[determinacy(forces)])
    floors = analysis.solution.force_scale.tolist()
    states = [State("0", case.name, {}, case, floor) for case, floor in zip(forces.frame.cases, floors, strict=True)]

    reactions = solve_reactions(forces, states)
    working.extend(reactions)
    working.extend(solve_joints(forces, states, has_reactions=bool(reactions.sheets)))
    for state in states:
        state.hide_rounding()
    working.extend(bar_schedule(forces, states, analysis.has_patterns))
    working.guards += arch_guards(forces, states)
    answers = _answers(analysis, forces, states, working)

    working.json = {"methods": {"statics": {"reactions": len(forces.reactions)}}}
    return Worked(working, answers, needless=_needless(forces))


def _check_scope(analysis: Analysis) -> None:
    frame = analysis.frame
    if degree := degree_of(frame):
        raise OutOfScope(f"it is for determinate structures, and this one is indeterminate to degree {degree:,}")
    members = len(frame.members)
    if members > MOST_MEMBERS:
        raise TooLarge(f"the structure has {members:,} members, and its joints are shown up to {MOST_MEMBERS} members")
    if members * len(analysis.loading.cases) > MOST_CELLS:
        raise TooLarge(f"the members times the cases come to more than {MOST_CELLS:,}")


def _answers(analysis: Analysis, forces: Forces, states: list[State], working: Working) -> list[Answer]:
    """The displacements follow from the strains. They are bookkeeping, for the full report."""
    steps = Working()
    strains = Strains(forces)
    if constants := strains.tables():
        steps.sheets.append(Sheet("Flexibilities", list(constants), id="statics.flexibilities"))
    strained = {state.title: strains.of(state) for state in states}
    table = strain_table(forces, "Strains", strained, states)
    if table.rows:
        steps.sheets.append(Sheet("Strains", [table], id="statics.strains"))
    size = float(analysis.solution.movement_scale.max())
    moved = joint_movements(forces, strained, size, steps, "Displacements by strain", "statics.movements")
    answers = answers_of(analysis, forces, states, moved, steps, "End moments", "statics.end-moments")
    for sheet in steps.sheets:
        sheet.report = "full"
    working.extend(steps)
    return answers


def _needless(forces: Forces) -> frozenset[str]:
    """The sheets of the live frame that these tables do not rest on."""
    members = forces.frame.members
    sheets = {"fixed-end-moments", "loads-resolved", "loads-at-the-joints", "shears", "equilibrium", MEMBER_CONSTANT}
    if len(members) == 1:
        sheets.add("member-constants")
    return frozenset(sheets)
