"""Moment distribution: Hardy Cross's table for each load case and each sway, and the error that it leaves."""

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.methods.distribution.cross.cross import Cross
from calcsheets.frames.methods.distribution.cross.cycles import cycles_needed, error_floor
from calcsheets.frames.methods.distribution.locked import locked_frame
from calcsheets.frames.methods.distribution.locked.answers import finish
from calcsheets.frames.methods.distribution.locked.correction import Correction, no_sway
from calcsheets.frames.methods.distribution.locked.states import Locked, Moments, State
from calcsheets.frames.outcome import MEMBER_CONSTANT, Worked
from calcsheets.model.problems import refusal
from calcsheets.model.units import MOMENT, NUMBER
from calcsheets.working.document import Check, Headline, Sheet, Working, relative
from calcsheets.working.expr import ZERO, Expr, copy, largest, maximum
from calcsheets.working.tables import Column, Table
from calcsheets.working.tabs import Tab

NAME = "moment-distribution"
MOST_MEMBERS = 100
MOST_END_MOMENTS = 3_000
TOLERANCES = (1e-9, 0.05)


def work(analysis: Analysis) -> Worked:
    tolerance = _tolerance(analysis)
    locked = locked_frame(analysis, MOST_MEMBERS, MOST_END_MOMENTS)
    cycles = cycles_needed(locked, analysis.solution, tolerance)
    unit = analysis.inputs.units.of(MOMENT).name
    tables = {state: Cross(locked.scheme, state, cycles, unit) for state in locked.states}
    moments = {state: cross.moments for state, cross in tables.items()}
    correction = Correction(analysis, locked, moments, "Cross")
    # Sways that bend nothing, such as the stretching of a beam, are left out until a load calls for them.
    if not locked.trials and (still := no_sway(locked, moments)):
        locked.hold(still)
    correction.solve()
    final = correction.end_moments()

    working = locked.working("Cross factors", analysis.frame)
    working.sheets += _sheets(locked, tables)
    working.extend(correction.working)
    error = _remaining_error(correction, tables, final, working)
    rest, answers, _ = finish(correction, final, {state: cross.indices for state, cross in tables.items()})
    working.extend(rest)
    if not error.is_zero:
        advice = "The table has too few cycles for the edited model. Solve again."
        limit = analysis.given.setting("tolerance")
        working.checks.append(
            Check(
                f"{NAME}: remaining error", error, limit, iteration=True, advice=advice, id="moment-distribution.error"
            )
        )
        working.headlines.append(
            Headline(
                "Remaining error of the distribution, relative",
                copy(error),
                NUMBER,
                scale=1.0,
                id="moment-distribution.error",
                minor=True,
            )
        )
    used = max(cross.cycles for cross in tables.values())
    joints, sways = len(locked.scheme.balanced), len(correction.freedoms)
    figures = {"unknowns": joints + sways, "joints": joints, "sways": sways, "cycles": used}
    working.json = {"methods": {NAME: figures | {"tolerance": tolerance, "remaining_error": float(error.value)}}}
    needless = frozenset([MEMBER_CONSTANT] if locked.scheme.is_textbook and not locked.trials else [])
    return Worked(working, answers, max(tolerance, correction.tolerance or 0.0), needless)


def _tolerance(analysis: Analysis) -> float:
    tolerance, (least, most) = float(analysis.inputs.setting("tolerance")), TOLERANCES
    if not least <= tolerance <= most:
        raise refusal(
            analysis.inputs.setting_cell("tolerance"),
            f"The tolerance is {tolerance:g}. It is a share of the largest moment: give a number from 1e-9 to {most}, "
            "or leave it blank for 0.0001.",
        )
    return tolerance


def _sheets(locked: Locked, tables: dict[State, Cross]) -> list[Sheet]:
    """A sheet for each table, so that its header stays in view."""
    sheets = []
    for number, state in enumerate(locked.cases, 1):
        table = tables[state].table
        table.title = f"Moment distribution, {state.name}" + (", with the sway held" if locked.trials else "")
        table.name = NAME if number == 1 else f"{NAME} {state.name}"
        sheets.append(
            Sheet(
                "Moment distribution" + (f" {number}" if len(locked.cases) > 1 else ""),
                [table],
                id="moment-distribution.table",
            )
        )
    for freedom, state in locked.trials.items():
        table = tables[state].table
        table.title, table.name = f"Moment distribution, trial sway {freedom.number}", f"{NAME} sway {freedom.number}"
        sheets.append(Sheet(f"Sway distribution {freedom.number}", [table], id="moment-distribution.sway"))
    return Working(sheets).on_tab(Tab("Moment distribution", kept=True)).sheets


def _remaining_error(
    correction: Correction, tables: dict[State, Cross], final: list[Moments], working: Working
) -> Expr:
    """The largest over the cases, relative."""
    table = Table(
        "Remaining error",
        [
            Column("Case"),
            Column("Cycles"),
            Column("Largest carry-over not made", MOMENT, "e", rule=True, each=True),
            Column("Largest moment", MOMENT, "M"),
            Column("Remaining error, relative", each=True),
        ],
        "Every joint is in balance, but the last carry-overs between joints were not made. The largest of them, with "
        "those of the sways times their factors, is set against the largest moment in the table.",
        worked=(),
    )
    errors = []
    for swayed, moments in zip(correction.swayed, final, strict=True):
        state = swayed.state
        left = largest(
            swayed.combined({s: cross.error.get(arm, ZERO) for s, cross in tables.items()}) for arm in moments
        )
        if not left.is_zero:
            left = copy(left)
            size = copy(maximum([largest(moments.values()), error_floor(state)]))
            errors.append(relative([left], size))
            table.add(state.name, max(tables[s].cycles for s in (state, *swayed.factors)), left, size, errors[-1])
    if table.rows:
        working.sheets.append(
            Sheet("Remaining error", [table], report="full", id="moment-distribution.remaining-error")
        )
    return maximum(errors)
