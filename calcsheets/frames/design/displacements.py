"""Tables of deflections, by member and by span."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.design.member_forces import if_any
from calcsheets.frames.design.peaks import TIE, Peak, own_copy, short
from calcsheets.frames.design.quantities import either_way, span_deflection
from calcsheets.frames.design.scope import Scope
from calcsheets.frames.results.shape import Span
from calcsheets.model.units import DISPLACEMENT, LENGTH
from calcsheets.working.expr import ZERO, Expr, Number, as_expr, copy, when
from calcsheets.working.tables import Column, Table, Value, value_of


def deflection_table(extremes: Extremes, precision: float) -> Table:
    """Every member in every case and combination, with every member loaded."""
    table = Table(
        "Deflections",
        [
            Column("Case"),
            Column("Member"),
            Column("Length", LENGTH, "L"),
            Column("Largest displacement", DISPLACEMENT, "δ", rule=True, report="full"),
            Column("at", LENGTH, "x", report="full"),
            Column("Ratio", symbol="L/δ", decimals=0, report="full"),
            Column("From the chord", DISPLACEMENT, "δ′", rule=True, redefined=True),
            Column("at", LENGTH, "x", redefined=True),
            Column("Ratio", symbol="span/δ′", decimals=0, redefined=True),
        ],
        "The largest displacement of each member along its local y, and the largest measured from the chord of its "
        "span, or from the root of a cantilever.",
        keys=2,
        engine=True,
        scales=extremes.scales,
        worked=(),
        report="full",
    )
    analysis, noise = extremes.analysis, precision * extremes.scales[DISPLACEMENT]
    engine = [_engine_cells(extremes, effect, TIE * extremes.scales[DISPLACEMENT]) for effect in ("deflection", "sag")]
    lengths = [extremes.length([member]) for member in range(len(extremes.frame.members))]
    for row in analysis.reported:
        table.group()
        for member, name in enumerate(extremes.frame.members):
            whole = _live_cells(extremes, row, "deflection", member, noise) or engine[0][row][member]
            chord = _live_cells(extremes, row, "sag", member, noise) or engine[1][row][member]
            table.add(analysis.loading.names[row], name, lengths[member], *whole, *chord)
    return table


def _engine_cells(extremes: Extremes, effect: str, noise: float) -> list[list[list[Value]]]:
    """By row and member: the value, its place and the ratio. Rounding has neither place nor ratio."""
    owner = extremes.cut if effect == "sag" else extremes
    frame, shape = owner.frame, owner.shape
    value, at = owner.by_row.of(effect, list(range(len(extremes.analysis.loading.names)))).largest()
    lengths = frame.lengths
    if effect == "sag":
        of_span = {span: shape.length(span) for span in shape.spans}
        lengths = np.array([of_span[shape.span_of[member]] for member in range(len(lengths))])
    is_real = np.abs(value) > noise
    ratio = lengths / np.where(is_real, np.abs(value), 1.0)
    blank: Any = None
    cells = np.stack([value, np.where(is_real, at + frame.offsets, blank), np.where(is_real, ratio, blank)], axis=-1)
    if owner is not extremes:  # each typed member takes its worst part
        mesh, rows = extremes.analysis.mesh, np.arange(len(value))
        parts = [a + np.abs(value[:, a : b + 1]).argmax(axis=1) for a, b in zip(mesh.first, mesh.last, strict=True)]
        cells = np.stack([cells[rows, part] for part in parts], axis=1)
    return list(cells.tolist())


def _live_cells(extremes: Extremes, row: int, effect: str, member: int, noise: float) -> list[Value]:
    """The same as formulas, or nothing."""
    live = extremes.live
    if live is None or row not in extremes.bent_rows or not live.follows(row, effect, member):
        return []
    if effect == "sag" and extremes.cut is not extremes:
        return []
    scale = extremes.scales[DISPLACEMENT]
    tie = TIE * short(scale)
    if extremes.frame.bar[member]:  # it is straight, so the choice is between its ends
        if effect == "sag":
            return [ZERO, None, None]
        one, other = live.options(row, effect, 1, member, False)
        places: list[Any] = [one.at, other.at]
        is_first = abs(as_expr(one.value)) >= abs(as_expr(other.value)) - tie
    else:
        one, other = (live.options(row, effect, sign, member, False)[0] for sign in (1, -1))
        places, excess = [one.at, other.at], as_expr(one.value) + other.value
        is_first = when(abs(excess) <= tie, as_expr(places[0]) <= places[1], excess > 0)
    value = copy(when(is_first, one.value, other.value))
    members = extremes.shape.span_of[member].members if effect == "sag" else [member]
    is_real = abs(value) > short(noise)
    ratio = extremes.length(members) / abs(value)
    return [value, when(is_real, when(is_first, *places), ""), when(is_real, ratio, "")]


def deflection_columns() -> list[Column]:
    """For the cells that ``with_ratio`` gives."""
    return [Column("Deflection", DISPLACEMENT, "δ"), Column("Ratio", symbol="L/δ", decimals=0), Column("Governed by")]


def span_table(scope: Scope, precision: float, spans: Sequence[Span], with_totals: bool = True) -> Table:
    cut = scope.extremes.cut
    ends_move = with_totals and cut is scope.extremes and cut.shape.has_moving_chords
    is_limited = any(span in scope.deflection_limits for span in spans)
    utilisation = Column("Utilization" if cut.analysis.inputs.units.is_us else "Utilisation", decimals=2)
    table = Table(
        f"Deflections of the spans, {scope.title}",
        [
            Column("Span"),
            Column("Length", LENGTH, "L", rule=True),
            *deflection_columns(),
            *([Column("Limit", DISPLACEMENT, rule=True), utilisation] if is_limited else []),
            *([Column("Total deflection", DISPLACEMENT, rule=True)] if ends_move else []),
        ],
        "Magnitudes, from the chord of each span, or from the root of a cantilever.",
        engine=True,
        scales=scope.extremes.scales,
        worked=(),
    )
    if ends_move:
        table.note += " The total adds the displacement of the span's ends, and is square to the span."
    for span in spans:
        name = cut.shape.name(span)
        if (peak := scope.governing(span_deflection([span]), f"Deflection, {name}")) is not None:
            length = cut.length(span.members)
            cells = with_ratio(peak, length, precision * scope.scale("sag"))
            if is_limited:
                cells += _against(peak, scope.deflection_limits.get(span))
            if ends_move and (whole := scope.governing(either_way("deflection", span.members), f"In all, {name}")):
                cells.append(own_copy(whole.value))
            table.add(name, length, *cells)
    return table


def _against(peak: Peak, limit: Expr | None) -> list[Value]:
    """The limit and the utilisation."""
    if limit is None:
        return [None, None]
    allowed = own_copy(limit) if peak.is_live else value_of(limit)
    return [allowed, peak.value / allowed]


def with_ratio(peak: Peak, length: Number, noise: float) -> list[Value]:
    """The value, the length over it, and the case."""
    value = own_copy(peak.value)
    ratio = length / value if peak.is_live else value_of(length) / (value or 1.0)
    return [value, if_any(peak, noise, ratio), if_any(peak, noise, peak.case)]
