"""The table of storey drifts."""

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
        ],
        "Each row is for the column that drifts most. Sway is to the right, and the drift is the magnitude of the "
        "top's less the foot's.",
        engine=True,
        scales=scope.extremes.scales,
        worked=(),
        whole=True,
    )
    for number, columns in reversed(list(enumerate(scope.extremes.cut.shape.storeys(), 1))):
        peak = _worst_column(scope, columns, f"Drift, storey {number}")
        if peak is not None:
            height: Any = own_copy(peak.together("height"))
            top, foot = own_copy(peak.together("top")), own_copy(peak.together("foot"))
            cells = with_ratio(peak, height, precision * scope.scale("drift"))
            table.add(str(number), peak.where, top, foot, height, *cells)
    return table


def _worst_column(scope: Scope, columns: list[Span], title: str) -> Peak | None:
    cut, peaks = scope.extremes.cut, []
    for reading in scope.shortlist(drift(columns)):
        if (peak := scope.peak(reading)) is not None:
            peaks.append(_with_height(peak, cut.height(cut.shape.span_of[reading.place])))
    if len(peaks) < 2:
        return peaks[0].as_solved() if peaks else None
    return scope.extremes.ledger.worst(peaks, 1, DISPLACEMENT, scope.title, title)


def _with_height(peak: Peak, height: Any) -> Peak:
    own = height if peak.is_live else value_of(height)
    return replace(peak, together=lambda name: own if name == "height" else peak.together(name))
