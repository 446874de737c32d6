"""The limits on spans: the sheet Limits, and the setting 'acceleration limit'. Each is judged on the worst span."""

from collections.abc import Sequence
from dataclasses import replace

from calcsheets.handcalc.limits import (
    SHEET,
    Bound,
    Demand,
    doubt_of_unit,
    judged,
    limit_record,
    limits_working,
    read_bound,
)
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import refusal
from calcsheets.model.units import ACCELERATION, DISPLACEMENT, FREQUENCY
from calcsheets.structures.span.spans import Span
from calcsheets.structures.span.sweep import Sweep
from calcsheets.working.document import Working
from calcsheets.working.expr import Expr, minimum, pick, position
from calcsheets.working.verdicts import Limit

SETTING = "acceleration limit"
_DIMENSIONS = {"frequency": FREQUENCY, "deflection": DISPLACEMENT, "acceleration": ACCELERATION}
_UNLIKELY_DEFLECTION = 1 / 25  # of the span


class SpanLimits:
    """They are read before the trains run, so that a mistake is refused at once."""

    def __init__(self, inputs: Inputs, has_trains: bool) -> None:
        self.inputs, self.quantities = inputs, inputs[SHEET]["quantity"]
        self.bounds = [read_bound(inputs, row, _DIMENSIONS[name]) for row, name in enumerate(self.quantities)]
        for row, quantity in enumerate(self.quantities):
            if quantity != "frequency" and not has_trains:
                raise refusal(
                    inputs[SHEET].cell(row, "quantity"),
                    f"A span's {quantity} comes from trains. Give the setting 'trains' or a Vehicles sheet, or delete "
                    "this row.",
                )

    @property
    def acceleration(self) -> float | None:
        """The strictest limit on it, against which every crossing is marked."""
        pairs = zip(self.quantities, self.bounds, strict=True)
        given = [bound.number.value for quantity, bound in pairs if quantity == "acceleration"]
        return min(filter(None, [*given, self.inputs.setting(SETTING)]), default=None)

    def judge(self, spans: Sequence[Span], sweeps: Sequence[Sweep]) -> Working:
        inputs, limits, records, warnings = self.inputs, [], [], []
        for row, (quantity, bound) in enumerate(zip(self.quantities, self.bounds, strict=True)):
            cell = inputs[SHEET].cell(row, "limit")
            if quantity == "frequency":
                limit = _frequency(spans, bound, cell)
            elif quantity == "acceleration":
                limit = _acceleration(sweeps, bound.number.value, cell)
            else:
                limit = _deflection(sweeps, bound, cell)
                if bound.number.value > _UNLIKELY_DEFLECTION * max(span.length.value for span in spans):
                    warnings += doubt_of_unit(inputs, row, limit)
            limits.append(limit)
            records.append(limit_record(limit, quantity))
        if sweeps and inputs.setting(SETTING) is not None:
            limit = _acceleration(sweeps, inputs.setting(SETTING), inputs.setting_cell(SETTING))
            limits.append(replace(limit, advisory=True))  # programs rely on its leaving the exit status at 0
            records.append(limit_record(limit, "acceleration"))
        working = limits_working(limits, records)
        working.warnings += warnings
        return working


def _frequency(spans: Sequence[Span], bound: Bound, cell: str) -> Limit:
    frequencies = [span.frequency for span in spans]
    lowest = minimum(frequencies)
    where: Expr | str = "mode 1"
    if len(spans) > 1:
        where = pick(position(lowest, frequencies), [span.name for span in spans])
    return judged(Demand("Lowest frequency", lowest, FREQUENCY, True, where), bound.number, cell, is_least=True)


def _acceleration(sweeps: Sequence[Sweep], allowed: float, cell: str) -> Limit:
    sweep = max(sweeps, key=lambda one: one.hardest.acceleration)
    run = sweep.hardest
    where = sweep.place_text(run.peaks.acceleration.at) + sweep.suffix
    demand = Demand("Acceleration", run.acceleration, ACCELERATION, where=where, case=run.train.name)
    return judged(demand, allowed, cell)


def _deflection(sweeps: Sequence[Sweep], bound: Bound, cell: str) -> Limit:
    def allowed(one: Sweep) -> float:
        return float(one.beam.length / bound.number.value if bound.of else bound.number.value)

    sweep = max(sweeps, key=lambda one: one.deepest.deflection / allowed(one))
    run = sweep.deepest
    where = sweep.place_text(run.peaks.deflection.at) + sweep.suffix
    demand = Demand("Deflection", run.deflection, DISPLACEMENT, where=where, case=run.train.name)
    return judged(demand, allowed(sweep), cell, bound.words)
