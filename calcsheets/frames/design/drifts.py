"""The table of storey drifts."""

import math
from dataclasses import replace
from typing import Any

from calcsheets.frames.design.displacements import with_ratio
from calcsheets.frames.design.peaks import Peak, own_copy
from calcsheets.frames.design.quantities import drift
from calcsheets.frames.design.scope import Scope
from calcsheets.frames.design.words import Words
from calcsheets.frames.results.shape import Span
from calcsheets.model.units import DISPLACEMENT, LENGTH
from calcsheets.working.tables import Column, Table, value_of


def drift_table(scope: Scope, precision: float, words: Words) -> Table:
    storeys = scope.extremes.cut.shape.storeys()
    is_limited = all(_has_one_limit(scope, columns) for columns in storeys)
    utilisation = Column("Utilization" if words.is_us else "Utilisation", decimals=2)
    of_limit = [Column("Limit", DISPLACEMENT, rule=True), utilisation] if is_limited else []
    table = Table(
        f"{words.storey} drifts, {scope.title}",
        [
            Column(words.storey),
            Column("Column"),
            Column("Sway of its top", DISPLACEMENT, rule=True),
            Column("Sway of its foot", DISPLACEMENT),
            Column("Height", LENGTH, "h", rule=True),
            Column("Drift", DISPLACEMENT, "Δ"),
            Column("Ratio", symbol="h/Δ", decimals=0),
            Column("Governed by", rule=True),
            *of_limit,
        ],
        "Each row is for the column that drifts most. Sway is to the right, and the drift is the magnitude of the "
        "top's less the foot's.",
        engine=True,
        scales=scope.extremes.scales,
        worked=(),
        whole=True,
    )
    for number, columns in reversed(list(enumerate(storeys, 1))):
        peak = _worst_column(scope, columns, f"Drift, storey {number}")
        if peak is not None:
            height: Any = own_copy(peak.together("height"))
            top, foot = own_copy(peak.together("top")), own_copy(peak.together("foot"))
            cells = with_ratio(peak, height, precision * scope.scale("drift"))
            if is_limited:
                allowed = own_copy(peak.together("limit"))
                cells += [allowed, peak.value / allowed]
            table.add(str(number), peak.where, top, foot, height, *cells)
    return table


def _has_one_limit(scope: Scope, columns: list[Span]) -> bool:
    """Only then does the column that drifts most also use most of its limit."""
    if not all(column in scope.drift_limits for column in columns):
        return False
    limits = [scope.drift_limits[column].value for column in columns]
    return math.isclose(min(limits), max(limits))


def _worst_column(scope: Scope, columns: list[Span], title: str) -> Peak | None:
    cut, peaks = scope.extremes.cut, []
    for reading in scope.shortlist(drift(columns)):
        if (peak := scope.peak(reading)) is not None:
            column = cut.shape.span_of[reading.place]
            peaks.append(_joined(peak, {"height": cut.height(column), "limit": scope.drift_limits.get(column)}))
    if len(peaks) < 2:
        return peaks[0].as_solved() if peaks else None
    return scope.extremes.ledger.worst(peaks, 1, DISPLACEMENT, scope.title, title)


def _joined(peak: Peak, more: dict[str, Any]) -> Peak:
    """With more values that go with it."""
    own = more if peak.is_live else {name: value_of(value) for name, value in more.items()}
    return replace(peak, together=lambda name: own[name] if name in own else peak.together(name))
