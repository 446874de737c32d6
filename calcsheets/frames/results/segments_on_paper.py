"""The greatest moment within any member, as the standard report works it."""

from collections.abc import Sequence
from math import isclose
from typing import NamedTuple

from calcsheets.model.units import FORCE, LENGTH, LINE_LOAD, MOMENT
from calcsheets.working.expr import Expr, sqrt, total
from calcsheets.working.steps import Step, known, step
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table


class Stretch(NamedTuple):
    """A segment in numbers, from its start. ``peak`` is how far along it the shear is zero, if anywhere."""

    x: float
    length: float
    load: Expr  # the factored sum
    slope: float
    shear: float
    moment: float
    peak: float | None

    def moment_at(self, t: Expr) -> Expr:
        moment = known(self.moment, sub("M", 0)) + known(self.shear, sub("V", 0)) * t
        if self.load.value:
            moment = moment - known(self.load.value, "q") * t**2 / 2
        return moment - known(self.slope, "g") * t**3 / 6 if self.slope else moment

    @property
    def greatest(self) -> float:
        """The magnitude of the moment where the shear is zero."""
        return 0.0 if self.peak is None else abs(self.moment_at(known(self.peak)).value)


def span_moment(member: str, case: str, stretches: Sequence[Stretch], shear_at_start: Expr, scale: float) -> Table:
    table = Table(
        f"Greatest span moment, {case}",
        [
            Column("Member"),
            Column("From", LENGTH, "x"),
            Column("Length", LENGTH, "h"),
            Column("Load", LINE_LOAD, "q", rule=True),
            Column("Its slope", LINE_LOAD / LENGTH, "g"),
            Column("Shear, start", FORCE, sub("V", 0), rule=True),
            Column("Shear, end", FORCE),
            Column("Moment, start", MOMENT, sub("M", 0), rule=True),
            Column("Moment, end", MOMENT),
            Column("V = 0 at", LENGTH, "x", rule=True),
            Column("Peak", MOMENT, "M"),
        ],
        "From the shear and the sagging moment at the member's start, length by length between its loads. The moment "
        "peaks where the shear passes through zero, at t from the start of a length.",
        scales={MOMENT: scale},
        whole=True,
    )
    stretches = [one for one in stretches if one.length > 0]
    for one in stretches:
        shear = one.shear - one.load.value * one.length - one.slope * one.length**2 / 2
        cells = [one.x, one.length, one.load.value, one.slope, one.shear, shear, one.moment]
        cells.append(one.moment_at(known(one.length)).value)
        if one.peak is not None:
            cells += [one.x + one.peak, one.moment_at(known(one.peak)).value]
        table.add(member, *map(float, cells))
    peak = max(stretches, key=lambda one: one.greatest)
    before_load = max(stretches[:-1], key=lambda one: abs(one.moment_at(known(one.length)).value), default=peak)
    at_load = before_load.moment_at(known(before_load.length, "h"))
    is_at_a_load = peak.peak is None or (len(stretches) > 1 and abs(at_load.value) > peak.greatest)
    steps = [step("", "M", at_load, MOMENT)] if is_at_a_load else _steps(peak)
    table.steps = [*_from_cases(shear_at_start), *steps]
    return table


def _from_cases(shear: Expr) -> list[Step]:
    """The shear at the start, if it is a factored sum."""
    while shear.op == "same":
        shear = shear.args[0]
    products = [term.args for term in shear.args if term.op == "*"]
    terms = [known(factor.value) * known(value.value) for factor, value in products if value.value]
    if len(terms) < 2 or not isclose(total(terms).value, shear.value):
        return []
    return [step("At x = 0", sub("V", 0), total(terms), FORCE)]


def _steps(one: Stretch) -> list[Step]:
    assert one.peak is not None
    shear, load = known(one.shear, sub("V", 0)), known(one.load.value, "q")
    reach = known(one.peak)
    if one.slope:
        slope = known(one.slope, "g")
        root = sqrt(load**2 + 2 * slope * shear)
        reach = min((root - load) / slope, (-root - load) / slope, key=lambda t: abs(t.value - reach.value))
    elif one.load.value and abs(one.shear / one.load.value - one.peak) < 1e-9 * one.length:
        reach = shear / load
    steps = [step("", "q", one.load.args[0], LINE_LOAD)] if one.load.value and one.load.args else []
    return [*steps, step("", "t", reach, LENGTH), step("", "M", one.moment_at(known(one.peak, "t")), MOMENT)]
