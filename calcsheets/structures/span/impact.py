"""The impact coefficient as a sum of increments, each in percent of the static deflection."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from calcsheets.handcalc.given import Given
from calcsheets.model.problems import Problems
from calcsheets.model.units import FORCE, MOMENT, parse_unit, ratio
from calcsheets.structures.span.spans import NU, Span, metres
from calcsheets.working.expr import Expr, as_expr, copy, maximum, sqrt, total, when
from calcsheets.working.symbols import sub


@dataclass(frozen=True)
class Axle:
    """The heaviest axle."""

    sprung: Expr
    unsprung: Expr
    frequency: Expr  # on its springs


@dataclass(frozen=True, eq=False)
class Impact:
    """One column of the tables. The fields are its keys in the JSON."""

    live_load: Expr
    loaded_frequency: Expr
    delta1: Expr
    mu: Expr
    mu_used: Expr
    load_ratio: Expr
    delta2: Expr
    girder_weight: Expr
    sprung: Expr
    unsprung: Expr
    inertia_sum: Expr
    delta3: Expr
    counterweights: Expr
    delta4: Expr
    percent: Expr
    coefficient: Expr

    def record(self) -> dict[str, float]:
        return {field.name: float(getattr(self, field.name).value) for field in fields(self)}


def heaviest_axle(given: Given) -> Axle:
    tonne = ratio(parse_unit("tf", FORCE), given.inputs.units.force)

    def setting(name: str, default: float, symbol: str) -> Expr:
        return (as_expr(default) if given.inputs.setting(name) is None else given.setting(name)).called(symbol)

    return Axle(
        setting("sprung load", 16 * tonne, sub("P", "s")),
        setting("unsprung load", 4 * tonne, sub("P", "u")),
        setting("spring frequency", 2.49, sub("ν", "s")),
    )


def impact_of(given: Given, span: Span, axle: Axle) -> Impact:
    assert span.moment is not None
    l, p, nu, alpha = span.length, span.weight, span.frequency, span.alpha
    q = (8 * span.moment / l**2 - p).called("q")
    loaded = (nu * sqrt(p / (p + q / 4))).called(NU + "′")
    delta1 = (100 * alpha / (1 - alpha)).called(sub("Δ", 1))
    mu = when(nu**2 > 2 * axle.frequency**2, axle.frequency**2 / (nu**2 - axle.frequency**2), 1).called("μ")
    stated = given.optional("Spans", span.row, "mu")
    used = copy(mu if stated is None else stated).called("μ")
    load_ratio = (q / p).called("n")
    delta2 = (100 * load_ratio * alpha**2).called(sub("Δ", 2))
    weight = (p * l).called("G")
    sprung = (200 * axle.sprung * used * alpha / weight).called(sub("Δ", "s"))
    unsprung = (200 * axle.unsprung * alpha / weight).called(sub("Δ", "u"))
    both = (sprung + unsprung).called(sub("Δ", "su"))
    delta3 = (both / (1 - alpha)).called(sub("Δ", 3))
    wheels = copy(given.number("Spans", span.row, "counterweights")).called(sub("Δ", "M"))
    delta4 = maximum([18 - metres(given.inputs, l) / 16, 0]).called(sub("Δ", 4))
    share = 2 if given.inputs.setting("traffic") == "road" else 1
    percent = (total([delta1, delta2, delta3, delta4, wheels]) / share).called("100φ")
    coefficient = (1 + percent / 100).called("1 + φ")
    return Impact(
        q,
        loaded,
        delta1,
        mu,
        used,
        load_ratio,
        delta2,
        weight,
        sprung,
        unsprung,
        both,
        delta3,
        wheels,
        delta4,
        percent,
        coefficient,
    )


def refuse_outside_theory(given: Given, spans: Sequence[Span], speed_cell: str) -> None:
    inputs, problems = given.inputs, Problems()
    for span in spans:
        dead = span.weight.value * span.length.value**2 / 8
        if inputs["Spans"]["moment"][span.row] < dead * (1 - 1e-12):
            problems.error(
                inputs["Spans"].cell(span.row, "moment"),
                f"The dead load alone gives a moment of {dead:.5g} {inputs.units.of(MOMENT).name}, which is more than "
                "this. Give the moment of dead and live load together.",
            )
        if span.alpha.value >= 1 - 1e-9:
            problems.error(
                speed_cell,
                f"The speed gives α = {span.alpha.value:.3g} on {span.name}, and the impact tables need α below 1. "
                "Lower the speed, or clear the moments to get the moving force alone.",
            )
    problems.raise_errors()
