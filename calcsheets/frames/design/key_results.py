"""The key results of a frame: for each kind of combination, the value of each quantity that governs."""

from dataclasses import dataclass, replace
from typing import Any

from calcsheets.frames.design.effects import DIMENSIONS
from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.design.kinds import Kind
from calcsheets.frames.design.peaks import Peak, short
from calcsheets.frames.design.quantities import bending, key_readings
from calcsheets.frames.design.scope import Reading, Scope
from calcsheets.frames.design.words import LABELS, Words
from calcsheets.frames.extras.beds.pressures import bearing_width
from calcsheets.model.units import DISPLACEMENT, GROUND_PRESSURE, LENGTH, Dimension
from calcsheets.working.candidates import Candidate
from calcsheets.working.document import Headline, Sheet, Working
from calcsheets.working.expr import Expr, call, copy, maximum, when
from calcsheets.working.tables import Column, Table, value_of
from calcsheets.working.verdicts import Caution

BENDING = ("sagging", "hogging", "column moment", "shear")
IN_MEMBERS = (*BENDING, "tension", "compression")
WITHOUT_DISTANCE = ("tension", "compression")  # on paper, where it would nearly always be an end
AWOKEN = "A key result is no longer zero: see Key results"


@dataclass(frozen=True)
class KeyResult:
    id: str
    kind: Kind
    peak: Peak  # its value is a magnitude
    dimension: Dimension
    scale: float
    is_zero: bool  # as solved
    part: str = ""  # "Roof" or "Base", if it governs only that part of a box


def key_results(kind: Kind, scope: Scope) -> list[KeyResult]:
    found = (_key_result(name, readings, kind, scope) for name, readings in key_readings(scope).items())
    return [result for result in found if result is not None]


def slab_results(kind: Kind, scope: Scope, words: Words) -> list[KeyResult]:
    """The moments in a box's roof and in its base, which are designed apart."""
    found = []
    for part, members in words.slabs.items():
        for name, way in (("sagging", 1), ("hogging", -1)):
            if result := _key_result(name, bending(scope, way, members), kind, scope):
                found.append(replace(result, part=part))
    return found


def _key_result(name: str, readings: list[Reading], kind: Kind, scope: Scope) -> KeyResult | None:
    """One that is zero is kept only if it is live, since an edit may then give it a value."""
    is_least = name == "critical factor"
    is_zero = not is_least and scope.is_zero(readings)
    if is_zero and not all(map(scope.follows, readings)):
        return None
    peak = scope.governing(readings, LABELS[name])
    if peak is None:
        return None
    if is_least:
        peak = peak.times(-1)
    elif isinstance(peak.value, Expr):
        peak = replace(peak, value=copy(maximum([peak.value, 0])))
    effect = readings[0].effect
    return KeyResult(name, kind, peak, DIMENSIONS[effect], scope.scale(effect), is_zero)


def records(results: list[KeyResult]) -> list[dict[str, Any]]:
    """For JSON."""
    found = []
    for result in results:
        if not result.is_zero:
            value = float(value_of(result.peak.value))
            found.append({"id": result.id, "kind": result.kind.name, "value": value} | result.peak.record())
    return found


def cautions(candidates: list[Candidate]) -> list[Caution]:
    if any(one.quantity == "critical factor" and one.value < 1 for one in candidates):
        return [Caution("CRITICAL FACTOR UNDER 1", id="critical factor")]
    return []


def on_paper(results: list[KeyResult], extremes: Extremes, precision: float, words: Words) -> Working:
    """The headlines, and a table of those that are live. ``precision`` is that of the live results, relative."""
    working = Working()
    for result in results:
        if not result.is_zero:
            is_minor = _is_minor(result, extremes, words) or is_outdone(result, results)
            working.headlines.append(_headline(result, extremes, words, is_minor))
    table = _table(extremes)
    awoken = []
    for result in results:
        peak = result.peak
        if not isinstance(peak.value, Expr):
            continue
        has_value = peak.value > short(precision * result.scale)
        cells = [when(has_value, "" if cell is None else cell, "") for cell in (peak.where, peak.at, peak.case)]
        table.add(result.kind.title, _label(result, words), result.dimension, peak.value, *cells)
        if result.is_zero:
            awoken.append(has_value)
    if table.rows:
        working.sheets.append(Sheet(table.title, [table], "results", in_report=False, id="key-results"))
    if awoken:
        working.cautions.append(Caution(AWOKEN, call("OR", *awoken), severe=False, id="key-results.awoken"))
    return working


def _table(extremes: Extremes) -> Table:
    return Table(
        "Key results",
        [
            Column("Kind"),
            Column("Result"),
            Column("Unit"),
            Column("Magnitude", rule=True, each=True),
            Column("Where", rule=True),
            Column("at", LENGTH, "x"),
            Column("Governed by"),
        ],
        "Each governs over all places and all patterns. The Summary leaves out those that were zero when solved.",
        keys=2,
        scales=extremes.scales,
        worked=(),
    )


def _label(result: KeyResult, words: Words) -> str:
    if result.id == "deflection" and words.spans.has_moving_chords:
        return "Total deflection"  # as against that from a span's chord
    label = words.label(result.id)
    return f"{result.part}, {label.lower()}" if result.part else label


def _headline(result: KeyResult, extremes: Extremes, words: Words, is_minor: bool) -> Headline:
    peak = result.peak
    has_distance = result.id not in WITHOUT_DISTANCE and isinstance(value_of(peak.at), int | float)
    at: Any = peak.at if has_distance else None
    value, dimension = peak.value, result.dimension
    if result.id == "bearing" and (width := bearing_width(extremes.analysis)):
        value, dimension = value / width, GROUND_PRESSURE
    return Headline(
        _label(result, words),
        value,
        dimension,
        f"{value_of(peak.where)}, in plane only" if result.id == "critical factor" else peak.where,
        peak.case,
        result.scale,
        alarm=result.id == "critical factor" and value_of(peak.value) < 1,
        id=f"{result.id}.{result.part.lower()}" if result.part else result.id,
        kind=result.kind.name,
        at=at,
        minor=is_minor,
    )


def is_outdone(result: KeyResult, results: list[KeyResult]) -> bool:
    """Whether its kind is there only to check stability, or only for service, and another kind has a worse value."""
    is_least = result.id == "critical factor"
    if not (result.kind.is_for_stability or (is_least and result.kind.is_service)) or result.id == "uplift":
        return False
    value = value_of(result.peak.value)
    others = (one for one in results if (one.id, one.part) == (result.id, result.part) and one is not result)
    if is_least:
        return value >= 1 and any(value_of(one.peak.value) < value for one in others)
    return any(value_of(one.peak.value) > value for one in others)


def _is_minor(result: KeyResult, extremes: Extremes, words: Words) -> bool:
    """Displacements under factored load, the bending of a truss's bars, and what only repeats another result."""
    frame, shape = extremes.frame, extremes.cut.shape
    if result.dimension == DISPLACEMENT and (result.kind.is_factored or not result.kind.is_service):
        return True
    if result.id in ("sagging", "hogging") and words.slabs:
        return not result.part
    if result.id in BENDING:
        loaded = extremes.analysis.loading.entries
        return bool(frame.bar.all()) and not (loaded["Point loads"] or loaded["Line loads"])
    if result.id == "sway":
        width, height = frame.xy.max(axis=0) - frame.xy.min(axis=0)
        return not shape.columns and bool(height < width)  # the slide of a roller
    return result.id == "drift" and len(shape.storeys()) < 2
