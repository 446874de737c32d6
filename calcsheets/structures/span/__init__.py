"""Simply supported spans under moving loads: the impact tables, one moving force, and the resonance of trains.

Deflections and accelerations are positive downwards, and x runs from the end at which the load enters.
"""

from collections.abc import Sequence
from typing import Any

from calcsheets.engine.span.modes import frequency_by_iteration
from calcsheets.handcalc.given import Given
from calcsheets.handcalc.vehicles import read_vehicles
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import refusal
from calcsheets.model.units import ACCELERATION, FORCE, FREQUENCY, SPEED
from calcsheets.structures.span import factors, impact, impact_check, one_force
from calcsheets.structures.span.impact_tables import impact_tables
from calcsheets.structures.span.limits import SpanLimits
from calcsheets.structures.span.problem import elevation, span_data
from calcsheets.structures.span.spans import NU, Span, read_spans
from calcsheets.structures.span.sweep import Sweep
from calcsheets.structures.span.traffic import MOST_MODES, read_speeds, read_trains
from calcsheets.structures.span.trains import run_trains
from calcsheets.working.document import Check, Headline, Sheet, Working
from calcsheets.working.expr import Expr
from calcsheets.working.tables import Column, Table

SIGNS = (
    "Each span is a uniform, simply supported beam, without rotary inertia, and at rest until the load enters. "
    "Deflections and accelerations are positive downwards, and leave out the dead load. x runs from the end at which "
    "the load enters. Peaks are magnitudes, up or down."
)
_FOR_TRAINS = ("speed from", "cut-off", "acceleration limit", "time")
_FOR_IMPACT = ("sprung load", "unsprung load", "spring frequency")


def work(inputs: Inputs) -> Working:
    given, grid, vehicles = Given(inputs), read_speeds(inputs), read_vehicles(inputs)
    trains = read_trains(inputs, vehicles)
    setting = "speed to" if inputs.setting("speed") is None else "speed"
    gravity, speed = given.setting("g").called("g"), given.setting(setting).called("c")
    spans = read_spans(given, gravity, speed)
    _refuse_extremes(inputs, spans, inputs.setting_cell(setting))
    limits, records = SpanLimits(inputs, bool(trains)), [_record(span) for span in spans]

    working = Working(checks=[_frequency_check(spans)], notes=[SIGNS], warnings=_unused(inputs, bool(trains)))
    if len(spans) == 1:
        working.headlines = [Headline(f"First frequency {NU}", spans[0].frequency, FREQUENCY, id="frequency")]
    working.extend(_tables(given, spans, speed, gravity, records, inputs.setting_cell(setting)))
    if inputs.setting("traffic") == "railway":
        found = [factors.factors_of(inputs, span) for span in spans]
        working.extend(factors.factor_table(inputs, spans, found))
        _add(records, [each.record() for each in found])
    terms = one_force.terms_for(spans, inputs.setting("modes"))
    peaks = [one_force.amplification(span.alpha.value, terms) for span in spans]
    is_aside = bool(trains) or spans[0].moment is not None
    working.extend(one_force.one_force(spans, peaks, terms, is_aside))
    _add(records, [{"one_force": {"terms": terms, "amplification": peak}} for peak in peaks])
    sweeps: list[Sweep] = []
    if trains:
        dynamics, sweeps, parts = run_trains(given, spans, trains, vehicles, grid, limits.acceleration)
        working.headlines[:0], dynamics.headlines = dynamics.headlines, []
        working.cover = dynamics.cover
        working.extend(dynamics)
        working.extend(Working(notes=[factors.NO_CODE]))
        _add(records, [{"dynamics": part} for part in parts])
    working.extend(limits.judge(spans, sweeps))
    working.overview = [span_data(inputs, spans, records, sweeps)]
    if len(spans) == 1 and working.cover:
        working.overview += [elevation(spans[0], inputs.units), working.cover]
    working.json |= {"methods": {"span": {}}, "spans": records, "modes": _modes(inputs, records)}
    return working


def _tables(
    given: Given, spans: Sequence[Span], speed: Expr, gravity: Expr, records: list[dict[str, Any]], speed_cell: str
) -> Working:
    """The data that all spans share, and then the impact tables or, without them, the spans' properties."""
    columns = [Column("Quantity"), Column("Symbol"), Column("Unit"), Column("Value", each=True)]
    data = Table("Data", columns, "The constants of the tables that follow.", keys=3, worked=[])
    data.add("Speed", "c", SPEED, speed)
    data.add("Gravity", "g", ACCELERATION, gravity)
    if spans[0].moment is None:
        data.report = "full"  # the worked lines show both
        return Working([Sheet("Span properties", [data, factors.properties(spans)], id="span.properties")])
    impact.refuse_outside_theory(given, spans, speed_cell)
    axle = impact.heaviest_axle(given)
    data.add("Sprung part of an axle", axle.sprung.symbol, FORCE, axle.sprung)
    data.add("Unsprung part", axle.unsprung.symbol, FORCE, axle.unsprung)
    data.add("Frequency on the springs", axle.frequency.symbol, FREQUENCY, axle.frequency)
    impacts = [impact.impact_of(given, span, axle) for span in spans]
    _add(records, [{"impact": each.record()} for each in impacts])
    working = impact_tables(given, spans, impacts)
    working.sheets[0].blocks.insert(0, data)
    working.checks.append(impact_check.impact_check(given.inputs, spans, impacts, axle, speed.value))
    working.notes.append(impact_check.NOTE)
    return working


def _refuse_extremes(inputs: Inputs, spans: Sequence[Span], speed_cell: str) -> None:
    if inputs.setting("modes") > MOST_MODES:
        raise refusal(inputs.setting_cell("modes"), f"The limit for a span is {MOST_MODES} modes. Ask for fewer.")
    low, high = one_force.ALPHAS
    for span in spans:
        if not low <= span.alpha.value <= high:
            raise refusal(
                speed_cell,
                f"The speed gives α = {span.alpha.value:.3g} on {span.name}, and α must be from {low:g} to {high:g}. "
                "Check the units of the speed and of the span's stiffness.",
            )


def _unused(inputs: Inputs, trains: bool) -> list[tuple[str | None, str]]:
    """Warnings for settings that belong to a part which the model does not ask for."""
    parts = (
        (_FOR_TRAINS, trains, "there is no train. Give the setting 'trains', or a Vehicles sheet"),
        (_FOR_IMPACT, any(inputs["Spans"]["moment"]), "there are no impact tables. Give each span a moment"),
    )
    return [
        (inputs.setting_cell(name), f"'{name}' is not used, because {reason}.")
        for names, wanted, reason in parts
        for name in names
        if not wanted and inputs.setting(name) is not None
    ]


def _frequency_check(spans: Sequence[Span]) -> Check:
    gap = max(abs(frequency_by_iteration(span.beam()) / span.frequency.value - 1) for span in spans)
    return Check(
        "First frequencies agree with iteration on the deflected shape", gap, 1e-4, refereed=True, id="span.frequency"
    )


def _record(span: Span) -> dict[str, Any]:
    values = {"span": span.length, "I": span.inertia, "frequency": span.frequency, "alpha": span.alpha}
    return {"name": span.name} | {key: None if found is None else float(found.value) for key, found in values.items()}


def _add(records: list[dict[str, Any]], parts: Sequence[dict[str, Any]]) -> None:
    for record, part in zip(records, parts, strict=True):
        record.update(part)


def _modes(inputs: Inputs, records: Sequence[dict[str, Any]]) -> list[dict[str, float]]:
    """Of a single span: those that the trains use, or else those asked for, and at least the first."""
    if len(records) > 1:
        return []
    count = len(records[0]["dynamics"]["frequencies"]) if "dynamics" in records[0] else inputs.setting("modes") or 1
    frequencies = [k * k * records[0]["frequency"] for k in range(1, count + 1)]
    return [{"frequency": frequency, "period": 1 / frequency} for frequency in frequencies]
