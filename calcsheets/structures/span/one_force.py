"""One constant force that crosses an undamped span: the series, and the path that the force follows.

Deflections are shares of Pl³/(48EI), and positions are shares of the span, so all depends on α alone.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calcsheets.engine.span.axles import Train
from calcsheets.engine.span.crossing import Crossing
from calcsheets.engine.span.modes import Beam
from calcsheets.model.problems import counted
from calcsheets.structures.span.spans import Span
from calcsheets.working.document import Check, Guard, Headline, Sheet, Working
from calcsheets.working.expr import Choice, Expr, as_expr, call, copy, label, minimum, pi, pick, position, total, when
from calcsheets.working.figures import Chart, Series
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value

TERMS = 5
ROWS = 20  # steps along the span in the table
POINTS = (60, 200)  # the fewest and the most in the figure, which has twelve to a period
ALPHAS = (1e-3, 10.0)
NO_BOUND = (
    "1/(1 − α) bounds the deflection under one force only. It is no bound for a train: axles that have left the span "
    "leave it vibrating, and at the speeds νD/i their effects add up."
)
_RESONANT = 1e-8  # so near α = k, the limit is more exact than the quotient


def terms_for(spans: Sequence[Span], modes: int) -> int:
    """The modes asked for; or else enough to pass any that the force can drive to resonance."""
    return modes or max(TERMS, math.ceil(max(span.alpha.value for span in spans)) + 2)


def _crossing(alpha: float, terms: int) -> Crossing:
    """On a unit span, with a force whose static deflection is 1."""
    beam = Beam(1.0, 1.0, 1.0, 0.0, terms)
    return Crossing(beam, Train("", np.zeros(1), np.array([48.0])), 2 * alpha * beam.frequencies[0], ring_out=0.0)


def amplification(alpha: float, terms: int) -> float:
    """The largest midspan deflection, with the force on the span or after it has left."""
    return _crossing(alpha, terms).peaks().midspan_deflection.value


def _term(k: int, theta: Expr, alpha: Expr) -> Expr:
    phase = k * theta
    general = (call("SIN", phase) - alpha / k * call("SIN", k * k * theta / alpha)) / (k**4 * (1 - (alpha / k) ** 2))
    resonant = (call("SIN", phase) - phase * call("COS", phase)) / (2 * k**4)
    return when(abs(alpha / k - 1) < _RESONANT, resonant, general).called(sub("T", k))


class _Position(NamedTuple):
    """The force at one place, and the deflections under it and at midspan: as it moves, and if it stood there."""

    place: Expr
    theta: Expr
    terms: list[Expr]
    under: Expr
    under_at_rest: Expr
    middle: Expr
    middle_at_rest: Expr

    @property
    def cells(self) -> list[Value]:
        return [self.place, self.theta, *self.terms, self.under, self.under_at_rest, self.middle, self.middle_at_rest]


def _position(share: float, alpha: Expr, terms: int) -> _Position:
    place = copy(share).called("ξ")
    theta = (pi() * place).called("θ")
    parts = [_term(k, theta, alpha) for k in range(1, terms + 1)]
    under = 96 / pi() ** 4 * total(part * call("SIN", k * theta) for k, part in enumerate(parts, 1))
    middle = 96 / pi() ** 4 * total(part * (-1) ** index for index, part in enumerate(parts[::2]))
    near = minimum([place, 1 - place])
    return _Position(
        place,
        theta,
        parts,
        under=under.called(sub("y", "P")),
        under_at_rest=16 * (place * (1 - place)) ** 2,
        middle=middle.called(sub("y", "m")),
        middle_at_rest=near * (3 - 4 * near**2),
    )


def _table(title: str, rows: Sequence[_Position], terms: int) -> Table:
    columns = [
        Column("Force at", symbol="ξ", decimals=3),
        Column("Angle", symbol="θ"),
        *(Column("Term", symbol=sub("T", k), rule=k == 1, decimals=6) for k in range(1, terms + 1)),
        Column("Under the force", symbol=sub("y", "P"), rule=True, decimals=4),
        Column("The same, at rest", decimals=4),
        Column("At midspan", symbol=sub("y", "m"), rule=True, decimals=4),
        Column("The same, at rest", decimals=4),
    ]
    return Table(title, columns, rows=[row.cells for row in rows], worked=[])


def _series(alpha: Expr, terms: int) -> Table:
    rows = [_position(step / ROWS, alpha, terms) for step in range(ROWS + 1)]
    table = _table("The series, while the force is on the span", rows, terms)
    table.name, table.worked = "moving force", [rows[ROWS // 2].terms[0], rows[ROWS // 2].middle]
    table.note = (
        "The force is at ξ = ct/l, and deflections are shares of Pl³/(48EI). At α = k the term is "
        "(sin kθ − kθ cos kθ)/(2k⁴): it stays finite, because the force leaves."
    )
    table.formula = "θ = π ξ; T_k = (sin kθ − (α/k) sin(k^2 θ/α))/(k^4 (1 − α^2/k^2)); y = 96/π^4 Σ T_k sin(kπx/l)"
    return table


def _trajectory(points: Sequence[_Position]) -> Chart:
    places = [point.place for point in points]
    series = [
        Series("Path of the force", places, [-point.under for point in points], "line", "load"),
        Series("Its path at a crawl", places, [-point.under_at_rest for point in points], "dashed", "load"),
        Series("Midspan", places, [-point.middle for point in points], "line", "shape"),
        Series("Midspan at a crawl", places, [-point.middle_at_rest for point in points], "dashed", "shape"),
    ]
    axes = Column("Position of the force, ct/l"), Column("Level, as a share of Pl³/(48EI)")
    return Chart("Trajectory of one moving force", *axes, series)


def _disagreement(points: Sequence[_Position], alpha: float, terms: int) -> float:
    """The largest difference between the series and the engine's modal solution."""
    crossing, places = _crossing(alpha, terms), np.array([point.place.value for point in points])
    modal = crossing.modal(places / crossing.speed)[0]
    under = (crossing.beam.shapes(places) * modal.T).sum(axis=1) - [point.under.value for point in points]
    middle = crossing.beam.shapes(0.5) @ modal - [point.middle.value for point in points]
    return float(max(abs(under).max(), abs(middle).max()))


def _summary(spans: Sequence[Span], peaks: Sequence[float], terms: int) -> tuple[Table, Table, Expr]:
    """The spans' peaks, the drop-down list that picks one of them, and its α."""
    columns = [
        Column("Span"),
        Column("Speed parameter", symbol="α"),
        Column("Bound", symbol="1/(1 − α)"),
        Column("Largest midspan deflection over static"),
    ]
    note = f"The largest value of {counted(terms, 'term')}, with the free vibration after the force has left."
    table = Table("One force crossing, without damping", columns, f"{note} {NO_BOUND}", engine=True, worked=[])
    names = [label(span.name) for span in spans]
    for name, span, peak in zip(names, spans, peaks, strict=True):
        table.add(name, span.alpha, when(span.alpha < 1 - 1e-9, 1 / (1 - span.alpha), "none"), peak)
    fastest = max(spans, key=lambda span: span.alpha.value)
    choice = Choice([span.name for span in spans], fastest.name) if len(spans) > 1 else as_expr(fastest.name)
    alpha = copy(pick(position(choice, names), [span.alpha for span in spans])).called("α")
    note = "The series and the trajectory that follow are for this span."
    shown = Table("The span that is drawn", [Column("Span"), columns[1]], note, rows=[[choice, alpha]], worked=[])
    return table, shown, alpha


def one_force(spans: Sequence[Span], peaks: Sequence[float], terms: int, is_aside: bool) -> Working:
    """It ``is_aside`` where trains or impact tables are the point. The standard report then has only its peaks."""
    summary, shown, alpha = _summary(spans, peaks, terms)
    steps = int(np.clip(ROWS * math.ceil(6 / min(span.alpha.value for span in spans) / ROWS), *POINTS))
    points = [_position(step / steps, alpha, terms) for step in range(steps + 1)]
    chart = _trajectory(points)
    series = _series(alpha, terms)
    if is_aside:
        shown.report = series.report = "full"
        chart = replace(chart, report="full")
    tables = [summary, shown, series] if len(spans) > 1 else [summary, series]
    working = Working(notes=[] if is_aside else [NO_BOUND], cover=chart)
    working.sheets = [
        Sheet("Moving force", [*tables, chart], id="span.moving-force"),
        Sheet(
            "Trajectory points",
            [_table("The points of the trajectory", points, terms)],
            in_report=False,
            hidden=True,
            id="span.trajectory-points",
        ),
    ]
    working.checks = [
        Check(
            "The moving-force series agrees with the modal solution",
            _disagreement(points, alpha.value, terms),
            1e-6,
            refereed=True,
            id="span.moving-force",
        )
    ]
    if terms < alpha.value:
        working.warnings = [(None, f"α is {alpha.value:.3g}, beyond the last of {terms} modes. Ask for more modes.")]
    else:
        working.guards = [Guard("α is no larger than the number of terms of the series", alpha <= terms * (1 + 1e-6))]
    if len(spans) == 1:
        working.headlines = [
            Headline("One force: midspan deflection over static", peaks[0], "", id="span.moving-force", minor=is_aside)
        ]
    return working
