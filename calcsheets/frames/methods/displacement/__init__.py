"""The displacement table: the stiffness method by hand, with a row for each joint's moments and for each of its forces.

It is the storey table's counterpart for members that stretch, whose joints each translate by themselves.
"""

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.live.notation import UNIFORM
from calcsheets.frames.methods.displacement.members import Members
from calcsheets.frames.methods.displacement.table import Freedoms, Rows
from calcsheets.frames.outcome import MEMBER_CONSTANT, Answer, Worked
from calcsheets.handcalc.scope import OutOfScope, TooLarge
from calcsheets.handcalc.solvers import solve_system
from calcsheets.handcalc.solvers.steps import equilibrated
from calcsheets.handcalc.solvers.system import System, Values
from calcsheets.working.document import Working
from calcsheets.working.matrix import values_of

MOST_UNKNOWNS = 200
MOST_PRINTED = 12  # unknowns in a standard report: the coefficients are long, and more would not fit one page
WORST_CONDITION = 1e6  # beyond this, a force found from the difference of two displacements loses too many digits


def work(analysis: Analysis) -> Worked:
    _check_scope(analysis)
    frame = analysis.live
    freedoms, members = Freedoms(frame), Members(analysis)
    working = Working(members.stiffness_sheets())
    solutions: list[Values] = [{} for _ in frame.cases]
    tolerance = None
    if freedoms.unknowns:
        system = Rows(frame, freedoms, members).system()
        _check_condition(system)
        solved = solve_system(system, analysis.inputs)
        working.sheets += members.held_sheets()
        working.extend(solved.working)
        solutions, tolerance = solved.values, solved.tolerance

    answers = []
    for number, (case, values) in enumerate(zip(frame.cases, solutions, strict=True)):
        moved = [freedoms.displacement(joint, case, values) for joint in frame.joints]
        forces = members.forces(number, moved)
        moments, tensions = [each.moments for each in forces], [each.tension for each in forces]
        answers.append(Answer(moments, tensions, moved, freedoms.spring_extensions(case, values)))
    working.sheets += members.force_sheets()
    working.json = {"methods": {"displacement": {"unknowns": len(freedoms.unknowns)}}}
    needless = frozenset([MEMBER_CONSTANT] if frame.notation is UNIFORM else [])
    return Worked(working, answers, tolerance, needless, is_long=len(freedoms.unknowns) > MOST_PRINTED)


def _check_scope(analysis: Analysis) -> None:
    """From the engine's arrays alone, so that a frame of any size is turned away at once."""
    frame = analysis.frame
    if len(rigid := np.flatnonzero(frame.rigid)):
        raise OutOfScope(
            f"it is for members that stretch, and '{frame.members[rigid[0]]}' is axially rigid",
            analysis.member_cell(int(rigid[0]), "section"),
        )
    count = analysis.structure.rigid.expand.shape[1]
    if count > MOST_UNKNOWNS:
        raise TooLarge(f"its table would have {count:,} unknowns, and it is shown up to {MOST_UNKNOWNS}")


def _check_condition(system: System) -> None:
    matrix = values_of(system.matrix)
    rows, columns = equilibrated(matrix)
    if np.linalg.cond(matrix * rows[:, None] * columns) > WORST_CONDITION:
        raise OutOfScope("its stiffnesses differ so much that rounding would spoil its table")
