"""What is said and checked when each combination is solved by itself."""

from calcsheets.frames.alone import EachAlone, why_nothing_adds
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.results.alone.amplified import second_order_effects
from calcsheets.model.problems import listing
from calcsheets.working.document import Check, Working

CONDITIONS = 1e-8


def statement(analysis: Analysis) -> Working:
    """Notes, warnings, the engine's check of the final states, and JSON. It is empty if results add."""
    alone, loading = analysis.alone, analysis.loading
    if alone is None:
        return Working()
    each = "combination is solved by itself, from its factored loads" if loading.combinations else "case stands alone"
    working = Working(notes=[f"With {why_nothing_adds(analysis.frame)}, results do not add: each {each}."])
    in_combinations = []
    for row, reason in alone.unsolved.items():
        note = f"The case '{loading.cases[row]}' has no results of its own: under it alone, the structure {reason}."
        if loading.factors[:, row].any():
            in_combinations.append(f"'{loading.cases[row]}'")
        else:
            working.warnings.append((alone.cell(row), f"{note} It is in no combination."))
    if in_combinations:
        working.notes.append(
            f"Results for {listing(in_combinations)} are given only in combination, with the loads that hold the "
            "structure down."
        )
    if alone.unsolved:
        working.json["unsolved_cases"] = {loading.cases[row]: reason for row, reason in alone.unsolved.items()}
    if analysis.frame.second_order:
        working.extend(second_order_effects(analysis, alone))
    if len(alone.solver.parts):
        working.extend(_one_way(analysis, alone))
    if analysis.inputs.setting("modes") or analysis.inputs["Start loads"]:
        working.notes.append("Natural modes are those of the unloaded structure, with every bar and support acting.")
    return working


def _one_way(analysis: Analysis, alone: EachAlone) -> Working:
    parts, frame, names = alone.solver.parts, analysis.frame, analysis.loading.names
    residual = max(parts.violation(state) for state in alone.states)
    check = Check("Engine: one-way parts act only as they can", residual, CONDITIONS, id="engine.one-way")
    working = Working(checks=[check])
    if (frame.pushes_only & (frame.held | (frame.springs > 0))[:, [0, 2]].any(axis=1)).any():
        working.notes.append("A support that lifts off still holds whatever else it holds, as a guide would.")
    loose = [f"'{names[row]}'" for row in alone.governing if parts.has_play(alone.states[row])]
    if loose:
        working.notes.append(
            f"Under {listing(loose)} the structure is free to move until a gap closes. The forces are the same "
            "wherever it stands. The displacements are shown at one end of that play."
        )
    return working
