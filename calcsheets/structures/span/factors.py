"""The spans' properties, and the dynamic factors Φ₂, Φ₃ and φ′ of railway practice."""

from collections.abc import Sequence
from dataclasses import dataclass

from calcsheets.model.inputs import Inputs
from calcsheets.model.units import FREQUENCY, INERTIA, LENGTH, LINE_LOAD, MASS, STRESS
from calcsheets.structures.span.spans import SHORTEST, Span, add_row, by_span, metres
from calcsheets.working.document import Guard, Headline, Sheet, Working
from calcsheets.working.expr import Expr, all_of, maximum, minimum, sqrt
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Table

TOP_K = 3**-0.25  # where K/(1 − K + K⁴) is largest
NO_CODE = (
    "No compliance with any code is claimed. Φ₂, Φ₃, φ′ and HSLM-A follow published descriptions of EN 1991-2, and "
    "were not checked against the standard's own text."
)


@dataclass(frozen=True, eq=False)
class Factors:
    careful: Expr
    standard: Expr
    k: Expr
    speed: Expr

    def record(self) -> dict[str, float]:
        return {"Phi2": self.careful.value, "Phi3": self.standard.value, "phi_prime": self.speed.value}


def properties(spans: Sequence[Span]) -> Table:
    """In place of tables 4 and 5, where there are no impact tables."""
    table = by_span(
        "Frequency and speed parameter",
        spans,
        "Mode k has the shape sin(kπx/l) and k² times the first frequency. The load's own mass is left out.",
        "ν_1 = π/(2l^2) √(EI/m); α = c/(2 l ν_1)",
        "span",
    )
    add_row(table, "Dead load", LINE_LOAD, (span.weight for span in spans))
    add_row(table, "Mass", MASS / LENGTH, (span.mass for span in spans))
    add_row(table, "Modulus", STRESS, (span.modulus for span in spans))
    add_row(table, "Second moment of area", INERTIA, (span.inertia for span in spans))
    add_row(table, "Bending stiffness", STRESS * INERTIA, (span.stiffness for span in spans))
    add_row(table, "First frequency", FREQUENCY, (span.frequency for span in spans), total=True)
    add_row(table, "Speed parameter", "", (span.alpha for span in spans), total=True)
    table.worked = [spans[0].frequency, spans[0].alpha]
    return table


def factors_of(inputs: Inputs, span: Span) -> Factors:
    def factor(index: int, above: float, added: float, most: float) -> Expr:
        value = above / (sqrt(metres(inputs, span.length)) - 0.2) + added
        return minimum([maximum([value, 1]), most]).called(sub("Φ", index))

    k = minimum([span.alpha, TOP_K]).called("K")
    return Factors(factor(2, 1.44, 0.82, 1.67), factor(3, 2.16, 0.73, 2), k, (k / (1 - k + k**4)).called("φ′"))


def factor_table(inputs: Inputs, spans: Sequence[Span], factors: Sequence[Factors]) -> Working:
    table = by_span(
        "Dynamic factors",
        spans,
        "Φ multiplies static load models, with the span in metres as the determinant length, and does not cover "
        "resonance. φ′ is for perfect track. Its fraction is largest at K = 0.76, and beyond that it is held there, on "
        "the safe side. Apply neither to a time history, which contains the effect already.",
        "Φ_2 = 1.44/(√l − 0.2) + 0.82; 1 ≤ Φ_2 ≤ 1.67; Φ_3 = 2.16/(√l − 0.2) + 0.73; 1 ≤ Φ_3 ≤ 2; φ′ = K/(1 − K + K^4)",
        "factors",
    )
    add_row(table, "Carefully maintained track", "", (found.careful for found in factors), total=True)
    add_row(table, "Standard maintenance", "", (found.standard for found in factors), total=True)
    add_row(table, "α, up to 0.76", "", (found.k for found in factors))
    add_row(table, "Increment for speed", "", (found.speed for found in factors), total=True)
    first = factors[0]
    table.worked = [first.careful, first.standard, first.speed]
    guard = Guard(f"Every span is at least {SHORTEST} m", all_of(metres(inputs, s.length) >= SHORTEST for s in spans))
    working = Working([Sheet("Dynamic factors", [table], id="span.dynamic-factors")], guards=[guard], notes=[NO_CODE])
    if len(spans) == 1:
        working.headlines = [
            Headline("Φ₂, carefully maintained track", first.careful, "", id="span.careful-track"),
            Headline("Φ₃, standard maintenance", first.standard, "", id="span.standard-track"),
            Headline("φ′, increment for speed", first.speed, "", id="span.speed-increment"),
        ]
    return working
