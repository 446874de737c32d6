"""The user's limits, each judged where it governs: value, utilisation and verdict."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from calcsheets.frames.design.effects import STATIC
from calcsheets.frames.design.limit_places import Place, places_of
from calcsheets.frames.design.limit_rules import Loads, Rule
from calcsheets.frames.design.peaks import Peak
from calcsheets.frames.design.ridges import pitched_spans
from calcsheets.frames.design.scope import Scope
from calcsheets.frames.design.words import Words
from calcsheets.frames.extras.beds.pressures import bearing_width
from calcsheets.handcalc.limits import LEAST_VALUES, SHEET, Demand, doubt_of_unit, judged, limit_record, limits_working
from calcsheets.model.problems import InputError, listing
from calcsheets.model.units import DISPLACEMENT, GROUND_PRESSURE, NUMBER
from calcsheets.working.document import Guard, Working
from calcsheets.working.expr import all_of, minimum
from calcsheets.working.tables import value_of
from calcsheets.working.verdicts import Limit

_LABELS = {
    "ux": "Horizontal displacement",
    "uy": "Vertical displacement",
    "M": "Bending moment",
    "V": "Shear force",
    "stress": "Stress",
    "frequency": "Lowest frequency",
}
_UNLIKELY = 100  # a utilisation so far from 1 suggests that a bare number was meant in another unit


def judge(
    rules: list[tuple[Rule, Loads]], scope_of: Callable[[Loads], Scope], frequency: float | None, words: Words
) -> Working:
    """``frequency`` is the lowest, if any was found. Raises InputError for the limits that apply to nothing."""
    working, errors = Working(), list[InputError]()
    limits, records = [], []
    for rule, loads in rules:
        try:
            if rule.quantity == "frequency":
                peak, allowed, scale = _frequency(rule, frequency), rule.number, 0.0
            else:
                scope = scope_of(loads)
                places = places_of(rule, scope)
                peak, allowed = _governing(rule, scope, places, working)
                scale = scope.scale(places[0].readings[0].effect)
                working.notes += _note_on_rafters(rule, scope, places)
                if rule.quantity in ("drift", "deflection"):
                    _enter_span_limits(rule, scope, places)
        except InputError as error:
            errors.append(error)
            continue
        label = _LABELS.get(rule.quantity) or words.label(rule.quantity)
        if rule.dimension == DISPLACEMENT and words.is_concrete:
            label += " (uncracked, no creep)"
        demand = Demand(label, peak.value, rule.dimension, peak.is_live, peak.where, peak.case, scale)
        limit = judged(demand, allowed, rule.cell("limit"), rule.words, rule.quantity in LEAST_VALUES)
        limits.append(_as_shown(rule, limit))
        records.append(limit_record(limit, rule.quantity) | peak.record())
        if _is_unlikely(rule, limit):
            working.warnings += doubt_of_unit(rule.analysis.inputs, rule.row, limit)
    if errors:
        raise InputError([problem for error in errors for problem in error.problems])
    working.extend(limits_working(limits, records))
    return working


def _enter_span_limits(rule: Rule, scope: Scope, places: list[Place]) -> None:
    """For the tables of drifts and deflections. Of two limits on one column or span, the tighter holds."""
    limits = scope.drift_limits if rule.quantity == "drift" else scope.deflection_limits
    for place in places:
        span = scope.extremes.cut.shape.span_of[place.readings[0].place]
        allowed = place.length / rule.number if rule.of else rule.number
        earlier = limits.get(span)
        limits[span] = allowed if earlier is None else minimum([earlier, allowed])


def _note_on_rafters(rule: Rule, scope: Scope, places: list[Place]) -> list[str]:
    """A limit on deflection does not see a ridge drop, which is most of a pitched roof's displacement."""
    if rule.quantity != "deflection":
        return []
    shape = scope.extremes.cut.shape
    limited = {shape.span_of[place.readings[0].place] for place in places}
    ridges = []
    for span in pitched_spans(shape):
        if not limited.isdisjoint(span.rafters):
            ridges += [f"'{shape.frame.nodes[node]}'" for node in span.ridges]
    if not ridges:
        return []
    return [
        f"The limit in {rule.cell('limit')} takes each rafter from its own chord, and so leaves out the displacement "
        f"of the ridge. For that, limit uy at {listing(ridges, 4)}."
    ]


def _as_shown(rule: Rule, limit: Limit) -> Limit:
    """A bearing pressure is worked per length of member, and read per area if its width is known."""
    if rule.quantity != "bearing" or not (width := bearing_width(rule.analysis)):
        return limit
    return replace(limit, value=limit.value / width, limit=limit.limit / width, dimension=GROUND_PRESSURE)


def _frequency(rule: Rule, frequency: float | None) -> Peak:
    for column in ("member", "node"):
        if rule.named(column):
            raise rule.refusal(column, "A frequency belongs to the whole structure. Leave this cell blank.")
    if rule.analysis.inputs[SHEET]["case"][rule.row] is not None:
        raise rule.refusal("case", "A frequency depends on no load. Leave this blank, and give the mass in Cases.")
    if frequency is None:
        raise rule.refusal("quantity", "No frequency was calculated. In Project, set modes to 1 or more.")
    return Peak(frequency, "", where="mode 1")


def _governing(rule: Rule, scope: Scope, places: list[Place], working: Working) -> tuple[Peak, Any]:
    """The value that uses most of its limit, and that limit."""
    readings, lengths = [], {}
    for place in places:
        readings += place.readings
        lengths.update(dict.fromkeys(place.readings, place.length))
    effect, title = readings[0].effect, f"Limit in {rule.cell('limit')}"
    if not scope.names:
        raise rule.refusal("quantity", "The model has no loads, so there is nothing to limit. Delete this row.")
    if effect in STATIC and scope.others and not scope.entered(effect):
        raise rule.refusal(
            "case",
            f"The moving load {listing(scope.others)} gives no {rule.quantity}. Name a case or a combination.",
        )
    if not rule.of:
        peak = scope.governing(readings, title)
        assert peak is not None
        return peak.times(-1 if rule.quantity in LEAST_VALUES else 1), rule.number

    options = []
    shortlist = scope.shortlist(readings, [1 / value_of(lengths[one]) for one in readings])
    for reading in shortlist:
        if (peak := scope.peak(reading)) is not None:
            peak = peak if len(shortlist) == len(readings) else peak.as_solved()
            allowed = lengths[reading] / rule.number if peak.is_live else value_of(lengths[reading]) / rule.number.value
            together = {"value": peak.value, "limit": allowed}
            options.append(replace(peak, value=peak.value / allowed, together=together.get))
    worst = scope.extremes.ledger.worst(options, 1, NUMBER, scope.title, title)
    if worst.is_live and (tests := [place.holds for place in places if place.holds is not None]):
        working.guards.append(Guard(f"The same supports give {rule.of} in {rule.cell('limit')}", all_of(tests)))
    value: Any = worst.together("value")
    return replace(worst, value=value), worst.together("limit")


def _is_unlikely(rule: Rule, limit: Limit) -> bool:
    if rule.dimension == DISPLACEMENT:
        return bool(value_of(limit.limit) > rule.analysis.frame.size / 25)
    return bool(value_of(limit.utilisation) > _UNLIKELY)
