"""A frame's whole calculation, in order: the methods, their results, the extras, the drawings and the checks."""

from collections.abc import Sequence

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.choosing import Choice
from calcsheets.frames.design import Design, followed, has_moving_loads
from calcsheets.frames.drawings.sheets import figures, structure
from calcsheets.frames.live.sections import PROPERTY_COLUMNS, WEIGHT_COLUMNS
from calcsheets.frames.methods.shared_sheets import is_too_long, set_aside
from calcsheets.frames.offers import Method, Offers
from calcsheets.frames.outcome import ENGINE, Worked
from calcsheets.frames.results.alone.live import compared, live_results_alone, refereed
from calcsheets.frames.results.alone.one_way import one_way_states
from calcsheets.frames.results.alone.theory import statement
from calcsheets.frames.results.comparison import side_by_side
from calcsheets.frames.results.engine import engine_results
from calcsheets.frames.results.engine_checks import engine_checks
from calcsheets.frames.results.live import live_results
from calcsheets.frames.results.referee import referee
from calcsheets.frames.results.tables import result_tables
from calcsheets.frames.results.theory import member_notes, theory
from calcsheets.frames.results.values import CaseResult
from calcsheets.frames.results.whole import whole_member_constants
from calcsheets.model.geometry import FREEDOMS
from calcsheets.working.document import Working


def work(analysis: Analysis, asked: Sequence[Method], offers: Offers) -> Working:
    """Raises InputError if a method that was asked for does not fit the model."""
    working = Working(notes=[_axial_assumption(analysis), *member_notes(analysis)])
    working.extend(statement(analysis))
    choice = Choice(analysis, asked, offers, working)
    extras = [extra for extra in offers.extras if extra.wanted(analysis)]

    # A model without loads is still solved statically, unless it is there for something else.
    has_other_work = bool(extras) or has_moving_loads(analysis) or not all(method.static for method in choice.named)
    static = not analysis.loading.is_empty or not has_other_work
    if static and analysis.loading.is_empty:
        working.warnings.append((None, "The model has no loads."))

    choice.run(static)
    body = _methods_working(choice.done)
    if static and _needs_substitution(analysis, choice):
        body.sheets.append(followed.substitution(analysis.in_parts))
    results = _add_results(analysis, choice.done, static, choice.names_the_engine, body)
    design = Design(analysis, results, choice.leading)
    body.extend(design.envelopes)
    for extra in extras:
        body.extend(extra.load()(analysis, results))
    body.extend(design.conclude(body, static))
    limits = body.json.get("limits", [])
    if limits or (static and len(analysis.frame.members) == 1):
        body.sheets.append(followed.working_of_limits(design.extremes, limits, design.kinds))
    body.warnings += _unused_mass(analysis, body)

    # The members and loads come first on paper, but only now is it known whether anything has used them.
    if analysis.in_parts.has_live:
        working.extend(analysis.in_parts.live.working)
    working.extend(body)
    set_aside(analysis, working.sheets, choice.done)
    working.extend(whole_member_constants(analysis))
    working.cover = structure(analysis)
    if static:
        working.later.append(lambda: figures(analysis, results))
    working.extend(engine_checks(analysis))
    working.theory = theory(analysis.frame, working)
    return working


def _axial_assumption(analysis: Analysis) -> str:
    rigid = analysis.frame.rigid
    if rigid.all():
        return "Every member is axially rigid."
    if rigid.any():
        return "Beams without an area, or all beams if axial = rigid, are axially rigid."
    return "Axial deformation is included in every member."


def _needs_substitution(analysis: Analysis, choice: Choice) -> bool:
    """Whether the frame's equations are too many to print, or no hand method could write them."""
    if analysis.frame.has_beds:
        return False
    if choice.leading is None:
        return not choice.names_the_engine
    return is_too_long(choice.done[choice.leading.name])


def _unused_mass(analysis: Analysis, working: Working) -> list[tuple[str | None, str]]:
    cases = analysis.inputs["Cases"]
    if "modes" in working.json or not any(cases["mass"]):
        return []
    message = "The column is not used, because no natural frequency is asked for. Set modes in Project."
    return [(cases.cell(-1, "mass"), message)]


def _methods_working(done: dict[str, Worked]) -> Working:
    working = Working()
    for name, worked in done.items():
        for sheet in worked.working.sheets:
            sheet.method = name
        working.extend(worked.working)
    return working


def _add_results(
    analysis: Analysis, done: dict[str, Worked], static: bool, engine_asked: bool, working: Working
) -> list[CaseResult] | None:
    """Adds the result sheets. Returns the live results, or None if no hand method solved the load cases."""
    solved = {name: worked for name, worked in done.items() if worked.answers}
    has_several_routes = len(solved) > 1 or (len(solved) == 1 and engine_asked)
    if has_several_routes and analysis.superposes:
        working.extend(side_by_side(analysis.in_parts, solved, engine_asked))
    elif has_several_routes:
        working.extend(compared(solved, engine_asked))

    results = None
    if solved:
        results = _add_live_results(analysis, solved, working)
    elif static:
        working.later.append(lambda: one_way_states(analysis))
        working.later.append(lambda: _result_sheets(analysis, engine_results(analysis)))

    if engine_asked or (static and not solved):
        unknowns = analysis.structure.rigid.expand.shape[1]
        working.json.setdefault("methods", {})[ENGINE] = {"unknowns": unknowns}
    return results


def _add_live_results(analysis: Analysis, solved: dict[str, Worked], working: Working) -> list[CaseResult]:
    """The results follow from the first method. Every method is compared with the engine."""
    first = next(iter(solved.values()))
    results = (live_results if analysis.superposes else live_results_alone)(analysis, first)
    working.extend(results.working)
    working.extend(one_way_states(analysis, first, results.cases))
    working.extend(_result_sheets(analysis, results.cases))
    working.extend(results.checks)

    # Of these inputs, those that matter are in formulas. An edit to the others changes nothing.
    working.idle += analysis.given.filled("Sections", PROPERTY_COLUMNS + WEIGHT_COLUMNS)
    working.idle += analysis.given.filled("Supports", FREEDOMS)

    if analysis.superposes:
        working.extend(referee(analysis, solved, results.cases))
    else:
        working.extend(refereed(analysis, solved, results.cases))
    return results.cases


def _result_sheets(analysis: Analysis, results: list[CaseResult]) -> Working:
    return Working(result_tables(analysis, results).sheets())
