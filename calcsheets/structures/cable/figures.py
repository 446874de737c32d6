"""The chart against λ², the mode shapes, and the cable as page one states it."""

import math

from calcsheets.handcalc.statement import measured, statement
from calcsheets.model.inputs import Inputs
from calcsheets.model.units import FORCE, LENGTH, LINE_LOAD
from calcsheets.structures.cable.frequencies import SYMMETRIC, Cable, Mode, newton_steps
from calcsheets.structures.cable.shapes import INTERVALS, Shapes
from calcsheets.working.expr import Expr, as_expr, maximum, minimum, pi
from calcsheets.working.figures import Chart, Dimensions, Drawing, Item, Label, Line, Mark, Series, supports_along
from calcsheets.working.tables import Column, Table

LEAST, MOST = 0.1, 1e4  # the chart's range of λ²
CURVES = 3
HANGERS = 16  # as drawn
CHART_NOTE = (
    "The symmetric frequencies rise with λ², from those of a taut string to those of a cable that does not stretch. "
    "The lowest passes the lowest antisymmetric one at λ² = 4π² = 39.5. The girder is left out, and a cable beyond "
    "the chart's range is drawn at its edge."
)


def parameter_chart(cable: Cable, modes: list[Mode]) -> Chart:
    values = [LEAST * (MOST / LEAST) ** (step / 60) for step in range(61)]
    symmetric: list[tuple[Expr | None, Expr | None]] = []
    antisymmetric: list[tuple[Expr | None, Expr | None]] = []
    for order in range(1, CURVES + 1):
        roots = (newton_steps(order, 4 / value)[-1][0].value for value in values)
        symmetric += [(as_expr(v), as_expr(2 * x / math.pi)) for v, x in zip(values, roots, strict=True)]
        antisymmetric += [(as_expr(value), as_expr(2 * order)) for value in (LEAST, MOST)]
        symmetric.append((None, None))
        antisymmetric.append((None, None))
    here = as_expr(MOST) if cable.lambda2 is None else minimum([maximum([cable.lambda2, LEAST]), MOST])
    own = [mode.omega / pi() for mode in modes if mode.order <= CURVES]
    series = [
        Series(SYMMETRIC.capitalize(), [x for x, _ in symmetric], [y for _, y in symmetric]),
        Series("Antisymmetric", [x for x, _ in antisymmetric], [y for _, y in antisymmetric], "dashed"),
        Series("This cable", [here] * len(own), own, "points"),
    ]
    axes = Column("Cable parameter", symbol="λ²"), Column("Frequency", symbol="Ω/π")
    return Chart("Frequencies against λ²", *axes, series, box=(LEAST, MOST, 0, 2 * CURVES + 2), log_x=True)


def shape_charts(shapes: Shapes) -> list[Chart]:
    """Two modes to a chart."""
    series = [
        Series(f"Mode {number}", shapes.stations, ordinates, "line" if number % 2 else "dashed")
        for number, ordinates in enumerate(shapes.ordinates, 1)
    ]
    charts = []
    for first in range(0, len(series), 2):
        pair = series[first : first + 2]
        charts.append(
            Chart(
                " and ".join(one.name for one in pair).capitalize(),
                Column("Station", LENGTH),
                Column("Ordinate"),
                [*pair, supports_along([shapes.stations[0], shapes.stations[-1]])],
            )
        )
    return charts


def elevation(cable: Cable, shapes: Shapes, unit: str) -> Drawing:
    span, sag = cable.span.value, cable.sag.value

    def on_cable(x: float) -> tuple[float, float]:
        return x, -4 * sag * x * (span - x) / span**2

    def items() -> list[Item]:
        hanging = [on_cable(span * step / INTERVALS) for step in range(INTERVALS + 1)]
        best = on_cable(shapes.best.value)
        found: list[Item] = [Line([hanging[0], hanging[-1]], "ghost"), Line(hanging)]
        if not cable.EI.is_zero:
            deck = -sag - 0.015 * span
            tops = [on_cable(span * step / HANGERS) for step in range(1, HANGERS)]
            found += [Line([(x, y), (x, deck)], weight=0.4) for x, y in tops]
            found += [Line([(0.0, deck), (span, deck)]), Mark((0.0, deck), "pinned"), Mark((span, deck), "roller")]
        found += [Mark(hanging[0], "pinned"), Mark(hanging[-1], "pinned")]
        found += [Mark(best, "node"), Label(best, "instrument")]
        return [*found, Dimensions(0, [0.0, span], unit), Dimensions(1, [-sag, 0.0], unit)]

    title = "The cable" if cable.EI.is_zero else "The cable and its stiffening girder. The hangers are schematic"
    return Drawing(title, items, "problem")


def cable_data(inputs: Inputs) -> Table:
    columns = (
        ("Span", "span", LENGTH),
        ("Sag", "sag", LENGTH),
        ("Weight", "weight", LINE_LOAD),
        ("Cable EA", "EA", FORCE),
        ("Girder EI", "EI", FORCE * LENGTH**2),
        ("Effective length", "effective length", LENGTH),
    )
    data = [measured(title, [inputs.setting(name)], dimension, inputs.units) for title, name, dimension in columns]
    return statement("Cable", data, "" if inputs.setting("EA") else "The cable does not stretch.")
