"""The elastic critical factor of each case and combination, with Horne's estimate where there are storeys."""

import math
from functools import partial

from calcsheets.engine.frame.buckling.exact import Exact
from calcsheets.engine.frame.buckling.least import Lost
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.buckling.found import Stability, stabilities
from calcsheets.frames.extras.buckling.horne import HandSolver
from calcsheets.frames.extras.buckling.sheets import STILL, Shown, buckling_sheets
from calcsheets.frames.results.values import CaseResult
from calcsheets.model.problems import listing
from calcsheets.working.candidates import Candidate
from calcsheets.working.document import Check, Working
from calcsheets.working.numbers import number_text

SENSITIVE = 10  # under this factor, second-order effects add more than about a tenth
NO_AMPLIFICATION = 101  # from this factor, they add less than a hundredth
TOLERANCE = 5e-3
THEORY = "The critical factor is for elastic buckling in the plane of a perfect frame. It is not a member's resistance."


def work(analysis: Analysis, results: list[CaseResult] | None, by_hand: HandSolver | None = None) -> Working:
    working = Working()
    if analysis.structure.rigid.kink is not None:  # a false arch fails a check of its own, and its thrust is not real
        return working
    try:
        found = stabilities(analysis)
    except Lost:
        message = (
            "There is no critical factor: the stiffnesses are too far apart to find it. Check E, A, I and the springs."
        )
        working.omit(message)
        working.warnings.append((analysis.inputs["Sections"].tab, message))
        return working
    working.json["cases"] = {one.name: {"critical_factor": one.critical and one.factor} for one in found}

    first_combination = len(analysis.loading.cases) if analysis.loading.combinations else 0
    governing = [one for one in found if one.row >= first_combination]
    lowest = min(governing, key=lambda one: one.factor)
    if lowest.critical is None:
        return working
    working.checks += _checks(lowest)
    is_asked = analysis.inputs.setting("buckling") == "yes"
    if (analysis.frame.E == 1).any() and not is_asked:
        working.notes.append("Buckling is not judged, because E = 1 says that the stiffnesses are only ratios.")
        return working

    for one in governing:
        if one.critical is not None and (one.factor < SENSITIVE or is_asked or not one.has_only_unknown_struts):
            member = analysis.frame.members[one.critical.member]
            working.candidates.append(Candidate("critical factor", one.factor, one.name, member))
    if working.candidates and not working.checks:
        working.notes.append(
            "The critical factor has no independent check: a beam is too slender, or too stiff, for it."
        )
    working.notes += _notes(analysis, governing, lowest, bool(working.candidates))
    working.provisos += _provisos(analysis, lowest)
    working.warnings += _warnings(analysis, governing, lowest)
    if working.candidates:
        shown = Shown(
            sheet=is_asked or lowest.factor < 2 * SENSITIVE,
            storeys=lowest.factor < NO_AMPLIFICATION and lowest.critical.sway > STILL,
            factors_under=math.inf if is_asked else SENSITIVE,
        )
        solver = by_hand if results is not None and analysis.superposes else None
        working.later.append(partial(buckling_sheets, analysis, governing, solver, shown))
    return working


def _checks(lowest: Stability) -> list[Check]:
    """The factor that governs, by a second route."""
    margin = Exact(lowest.buckling).margin(lowest.own_row, lowest.factor)
    if margin is None:
        return []
    advice = (
        "The two routes to the critical factor differ. Bring the stiffnesses closer together, or set buckling to no."
    )
    name = "Buckling: exact members lose their stiffness at the critical factor"
    return [Check(name, margin, TOLERANCE, advice=advice, id="buckling.exact")]


def _notes(analysis: Analysis, governing: list[Stability], lowest: Stability, is_given: bool) -> list[str]:
    frame, notes = analysis.frame, []
    if is_given:
        notes.append(THEORY)
    if lowest.factor >= 1 and (is_given or lowest.factor < SENSITIVE):
        notes.append(_meaning(analysis, lowest))
    unknown = sorted({int(bar) for one in governing for bar in one.unknown_struts if frame.acts[bar] <= 0})
    if unknown:
        names = listing((f"'{frame.members[bar]}'" for bar in unknown), 4)
        notes.append(f"Bars with no I are not checked for buckling between their joints. In compression: {names}.")
    if is_given and analysis.has_patterns:
        notes.append("The critical factor is found with every load of a pattern case on.")
    if is_given and analysis.inputs["Paths"]:
        notes.append("The critical factor leaves out the moving loads.")
    return notes


def _meaning(analysis: Analysis, lowest: Stability) -> str:
    """What the least factor says about the forces. Whether they may be used as they are is for a code to say."""
    assert lowest.critical is not None
    factor, member = number_text(lowest.factor, 3), analysis.frame.members[lowest.critical.member]
    opening = f"The least critical factor, under '{lowest.name}', is {factor}."
    if _is_one_strut(analysis, lowest):
        return (
            f"{opening} It is the Euler load of the bar '{member}' between its joints, so check that bar as a strut. "
            "Buckling out of the plane is not covered."
        )
    if lowest.factor < SENSITIVE:
        opening += f" Under {SENSITIVE}, second-order effects matter."
    if analysis.frame.second_order:
        return f"{opening} The forces are second order."
    effects = "the effects of sway" if lowest.critical.sway > STILL else f"the bending of '{member}'"
    amount = "less than 1 %"
    if lowest.factor < NO_AMPLIFICATION:
        amount = f"about 1/(1 − 1/{factor}) = {number_text(_amplification(lowest), 3)}"
    return (
        f"{opening} The forces are first order. A second-order analysis would amplify {effects} by {amount}, "
        "which is not included."
    )


def _amplification(lowest: Stability) -> float:
    return lowest.factor / max(lowest.factor - 1, TOLERANCE)


def _provisos(analysis: Analysis, lowest: Stability) -> list[str]:
    """For a frame that is sensitive to sway. One that buckles has a warning instead."""
    sways = lowest.critical is not None and lowest.critical.sway > STILL
    if analysis.frame.second_order or not sways or not 1 <= lowest.factor < SENSITIVE:
        return []
    return [
        f"Results are first order. At a critical factor of {number_text(lowest.factor, 3)} ({lowest.name}), second "
        f"order would add about {100 * (_amplification(lowest) - 1):.0f} % to the effects of sway."
    ]


def _is_one_strut(analysis: Analysis, lowest: Stability) -> bool:
    """Whether a pin-ended bar buckles while the joints stay still, which a second-order analysis would not show."""
    critical = lowest.critical
    return critical is not None and bool(analysis.frame.bar[critical.member]) and critical.sway <= STILL


def _warnings(analysis: Analysis, governing: list[Stability], lowest: Stability) -> list[tuple[str | None, str]]:
    if lowest.critical is None or lowest.factor >= 1:
        return []
    member = lowest.critical.member
    others = [f"'{one.name}'" for one in governing if one.factor < 1 and one is not lowest]
    message = (
        f"The structure buckles under '{lowest.name}', at {number_text(lowest.factor, 3)} times its loads, chiefly "
        f"from the compression in '{analysis.frame.members[member]}'. "
    )
    if others:
        message += f"It buckles under {listing(others, 4)} too. "
    message += "These results cannot be reached. Stiffen or brace it, or check E, I and the loads."
    if analysis.frame.bar[member]:
        message += " If that bar is a rod, meant to go slack, set its 'acts' to tension."
    return [(analysis.member_cell(member), message)]
