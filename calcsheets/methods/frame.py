"""A frame's whole calculation: the engine, the methods asked for, the results, and whatever else it calls for."""

from calcsheets.methods import DEFAULTS, METHODS, load
from calcsheets.methods.analysis import Analysis
from calcsheets.methods.drawings.sheets import figures, structure
from calcsheets.methods.extras import EXTRAS
from calcsheets.methods.outcome import OutOfScope, TooLarge, Worked
from calcsheets.methods.results.comparison import side_by_side
from calcsheets.methods.results.live import live_results
from calcsheets.methods.results.referee import engine_checks, referee_answers, referee_results
from calcsheets.methods.results.tables import CaseResult, engine_results, result_sheets
from calcsheets.model.geometry import FREEDOMS
from calcsheets.model.problems import refusal
from calcsheets.working.document import Working

# Rows in a method's own sheet ask for that method.
OWN_SHEETS = {"force": ("Redundants", "Unit loads"), "pohlhausen": ("Start loads",)}


def work(analysis: Analysis, methods: list[str]) -> Working:
    working = Working(notes=[_theory(analysis)])
    extras = [module for module, wanted in EXTRAS.items() if wanted(analysis)]
    methods = methods or [name for name, sheets in OWN_SHEETS.items() if any(analysis.inputs[s] for s in sheets)]
    working.warnings += [
        (sheet, f"The sheet is not used, because it belongs to the method '{name}'. Ask for that method too.")
        for name, sheets in OWN_SHEETS.items()
        for sheet in sheets
        if analysis.inputs[sheet] and name not in methods
    ]
    static = not analysis.loading.is_empty or not (extras or "pohlhausen" in methods)
    if static and analysis.loading.is_empty:
        working.warnings.append((None, "The model has no loads."))
    done = _run(analysis, methods, working) if methods or not static else _run_default(analysis, working)
    solved = {name: worked for name, worked in done.items() if worked.answers}
    rest = Working()
    for name, worked in done.items():
        for sheet in worked.working.sheets:
            sheet.method = name
        rest.extend(worked.working)
    if len(solved) + bool(solved and "stiffness" in methods) > 1:
        rest.extend(side_by_side(analysis, solved, "stiffness" in methods))
    results = None
    if solved:
        results = _live(analysis, solved, rest)
    elif static:
        rest.later.append(lambda: result_sheets(analysis, engine_results(analysis)))
    if (static and not solved) or "stiffness" in methods:
        rest.json.setdefault("methods", {})["stiffness"] = {"unknowns": analysis.structure.rigid.expand.shape[1]}
    for module in extras:
        rest.extend(load(module).work(analysis, results))
    if analysis.has_live:
        working.extend(analysis.live.working)
    working.extend(rest)
    working.cover = structure(analysis)
    if static:
        working.later.append(lambda: figures(analysis, results))
    working.extend(engine_checks(analysis))
    return working


def _theory(analysis: Analysis) -> str:
    rigid = analysis.frame.rigid
    if rigid.any():
        return (
            "Every member is axially rigid."
            if rigid.all()
            else "Beams without an area, or all beams if axial = rigid, are axially rigid."
        )
    return "Every member stretches under axial force."


def _run(analysis: Analysis, methods: list[str], working: Working) -> dict[str, Worked]:
    done = {}
    for name in (name for name in methods if METHODS[name]):
        try:
            done[name] = load(METHODS[name]).work(analysis)
        except TooLarge as reason:
            note = f"There is no {name} working, because {reason}."
            working.notes.append(note + " The results come from the engine, unless another method gives them.")
            working.warnings.append((None, note))
        except OutOfScope as reason:
            fitting = next(iter(_run_default(analysis, Working(), without=name)), "stiffness")
            raise refusal(
                reason.cell, f"The method '{name}' does not fit this model: {reason}. The method '{fitting}' does."
            ) from None
    return done


def _run_default(analysis: Analysis, working: Working, without: str = "") -> dict[str, Worked]:
    reasons = []
    for name in (name for name in DEFAULTS if name != without):
        try:
            worked = load(METHODS[name]).work(analysis)
        except OutOfScope as reason:
            reasons.append(f"There is no {name} working, because {reason}.")
        else:
            working.notes += reasons
            return {name: worked}
    working.notes.append(" ".join([*reasons, "So the results come from the engine, and are not live."]))
    analysis.forget_live()
    return {}


def _live(analysis: Analysis, solved: dict[str, Worked], working: Working) -> list[CaseResult]:
    """The results follow from the first method. All methods are refereed."""
    first = next(iter(solved.values()))
    results = live_results(analysis, first)
    working.extend(results.working)
    working.extend(result_sheets(analysis, results.cases))
    working.extend(results.checks)
    for sheet, columns in (("Sections", ("E", "A", "I", "weight", "alpha", "depth")), ("Supports", FREEDOMS)):
        working.idle += analysis.given.filled(sheet, columns)  # those that matter are in formulas in any case
    verdicts = [referee_answers(analysis, name, worked) for name, worked in solved.items()]
    verdicts.append(referee_results(analysis, results.cases, first))
    for verdict in verdicts[1:]:
        verdicts[0].sheets[0].blocks += verdict.sheets.pop().blocks
    for verdict in verdicts:
        working.extend(verdict)
    return results.cases
