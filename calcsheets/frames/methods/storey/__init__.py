"""The storey table: the slope-deflection equations with the moments eliminated, a row per joint and a row per sway."""

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.live.frame import is_square
from calcsheets.frames.methods.storey.answers import answers_of
from calcsheets.frames.methods.storey.members import Beams
from calcsheets.frames.methods.storey.parts import LoadTerms, whole_frame
from calcsheets.frames.methods.storey.symmetry import find_mirror, halves
from calcsheets.frames.methods.storey.table import solve_part
from calcsheets.frames.outcome import Worked
from calcsheets.frames.sway.axial import add_axial, axial_unknowns
from calcsheets.frames.sway.counting import rotations_and_sways
from calcsheets.frames.sway.sways import Sway
from calcsheets.handcalc.scope import OutOfScope, TooLarge
from calcsheets.working.document import Working

MOST_UNKNOWNS = 300


def work(analysis: Analysis) -> Worked:
    _check_scope(analysis)
    frame = analysis.live
    try:
        sway = Sway(frame)
        beams = Beams(frame, sway)
        loads = LoadTerms(beams, sway)
        whole = whole_frame(beams, sway, loads)
        working = Working()
        for step in (sway.working, beams.working, loads.working):
            working.extend(step)
        wanted = analysis.inputs.setting("symmetry") == "use" and len(whole.unknowns) > 1
        mirror = find_mirror(beams, sway) if wanted else None
        parts = (mirror and halves(mirror, whole, loads, working)) or [whole]
        solutions = [solve_part(part, beams, analysis.inputs) for part in parts if part.unknowns]
        for solution in solutions:
            working.extend(solution.working)
        answers = answers_of(analysis, beams, sway, solutions, working)
        working.extend(add_axial(frame, answers))
    except np.linalg.LinAlgError:
        raise OutOfScope("rounding makes its table singular") from None
    record = {
        "unknowns": len(whole.unknowns),
        "rotations": len(beams.turning),
        "sways": len(sway.modes),
        "symmetric": len(parts) > 1,
        "tables": {solution.part.name: solution.json for solution in solutions},
    }
    working.json = {"methods": {"storey": record}}
    needless = frozenset(["loads-at-the-joints"] if frame.square else [])  # the load terms list those that do work
    return Worked(working, answers, solutions[0].tolerance if solutions else None, needless)


def _check_scope(analysis: Analysis) -> None:
    """From the engine's arrays alone, so that a frame of any size is turned away at once."""
    frame, rigid = analysis.frame, analysis.structure.rigid
    if frame.bar.all():
        raise OutOfScope("it is for members that bend, and every member is a bar", analysis.member_cell(0, "type"))
    if len(stretching := np.flatnonzero(~frame.rigid & ~frame.bar)):
        raise OutOfScope(
            f"it is for axially rigid beams, and '{frame.members[stretching[0]]}' has an area, so it stretches "
            "(set axial to rigid to neglect that)",
            analysis.inputs["Sections"].cell(int(frame.section_rows[stretching[0]]), "A"),
        )
    count = rotations_and_sways(analysis)
    if count > MOST_UNKNOWNS:
        raise TooLarge(f"its table would have {count:,} unknowns, and it is shown up to {MOST_UNKNOWNS}")
    axial = axial_unknowns(int(frame.rigid.sum()), rigid.redundancy)
    if axial > MOST_UNKNOWNS and not is_square(frame, analysis.loading):
        raise TooLarge(
            f"with inclined members or supports, bars or uniform heating, its axial forces need a table of {axial:,} "
            f"unknowns, and it is shown up to {MOST_UNKNOWNS}"
        )
