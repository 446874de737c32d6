"""The spans as page one states them: a drawing if there is only one, and their data."""

from collections.abc import Sequence
from typing import Any

from calcsheets.handcalc.statement import Datum, measured, statement, written
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import listing
from calcsheets.model.units import FORCE, FREQUENCY, LENGTH, LINE_LOAD, SPEED, Units
from calcsheets.structures.span.spans import Span
from calcsheets.structures.span.sweep import Sweep
from calcsheets.working.figures import Band, Dimensions, Drawing, Item, Line, Mark
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Table

MOST_SPANS = 12


def span_data(
    inputs: Inputs, spans: Sequence[Span], records: Sequence[dict[str, Any]], sweeps: Sequence[Sweep]
) -> Table:
    """``records`` are the spans' parts of the JSON. Several spans have their chief results beside their data."""
    units, shown = inputs.units, spans[:MOST_SPANS]
    data = [
        Datum("Name", [span.name for span in shown]),
        measured("Span", [span.length.value for span in shown], LENGTH, units),
        measured("Dead load", [_rounded(span.weight.value) for span in shown], LINE_LOAD, units),
        measured("EI", [_rounded(span.stiffness.value) for span in shown], FORCE * LENGTH**2, units),
    ]
    if sweeps:
        data.append(Datum("Damping", inputs["Spans"]["damping"][:MOST_SPANS], "%"))
    if len(spans) > 1:
        frequencies = [number_text(span.frequency.value) for span in shown]
        data.append(measured("Frequency", frequencies, FREQUENCY, units))
    if len(spans) > 1 and "impact" in records[0]:
        data.append(Datum("Impact, 1 + φ", [number_text(one["impact"]["coefficient"]) for one in records[:MOST_SPANS]]))
    note = _traffic(sweeps[0]) if sweeps else _speed(inputs)
    if len(shown) < len(spans):
        note += f" These are the first {len(shown)} of {len(spans)} spans."
    return statement("Spans", data, note)


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")


def _speed(inputs: Inputs) -> str:
    speed = inputs.setting("speed") or inputs.setting("speed to")
    return f"{inputs.setting('traffic').capitalize()} traffic at {written(speed)} {inputs.units.of(SPEED).name}."


def _traffic(sweep: Sweep) -> str:
    trains = listing([train.name for train in sweep.runs], 3)
    speeds = sweep.speed_text(sweep.grid[0])
    if len(sweep.grid) > 1:
        speeds += f" to {sweep.speed_text(sweep.grid[-1])}"
    modes = "" if sweep.suffix else f" Modes up to {sweep.beam.frequencies[-1]:.4g} Hz."
    return f"{trains}, at {speeds}.{modes}"


def elevation(span: Span, units: Units) -> Drawing:
    def items() -> list[Item]:
        length = span.length.value
        start, end = (0.0, 0.0), (length, 0.0)
        weight = f"dead load {number_text(span.weight.value, trimmed=True)} {units.of(LINE_LOAD).name}"
        return [
            Line([start, end]),
            Mark(start, "pinned"),
            Mark(end, "roller"),
            Band(start, end, (11.0, 11.0), (0.0, -1.0), (0.0, 1.0), text=weight),
            Dimensions(0, [0.0, length], units.length.name),
        ]

    return Drawing("The span. Traffic enters from the left", items, "problem")
