"""The classical impact tables 4 to 10, with a column for each span, and their curve against the span."""

from collections.abc import Sequence

from calcsheets.handcalc.given import Given
from calcsheets.model.units import FORCE, FREQUENCY, INERTIA, LENGTH, LINE_LOAD, MOMENT, STRESS
from calcsheets.structures.span.impact import Impact
from calcsheets.structures.span.spans import Span, add_row, by_span, metres
from calcsheets.working.document import Guard, Headline, Sheet, Working
from calcsheets.working.expr import all_of, maximum, minimum, pick, position
from calcsheets.working.figures import Chart, Series
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

PRINTED_SPANS = (2, 150)  # metres
HISTORICAL = (
    "Table 10 is a historical estimate for steam traffic, not a design value. It has no damping and no resonance of "
    f"a train; {sub('Δ', 2)} takes the acceleration of a fixed point, which following the wheel would double; and "
    f"{sub('Δ', 4)} is a judgement."
)


def _frequencies(spans: Sequence[Span], impacts: Sequence[Impact]) -> Table:
    table = by_span(
        "Table 4. First frequency, unloaded and loaded",
        spans,
        "Where I is not given, it is that of a girder which the moment stresses fully. A quarter of the equivalent "
        "live load q vibrates with the loaded girder.",
        "I = M h/(2σ); ν_1 = π/(2l^2) √(g E I/p); q = 8M/l^2 − p; ν_1′ = ν_1 √(p/(p + q/4))",
        "span",
    )
    add_row(table, "Dead load", LINE_LOAD, (span.weight for span in spans))
    add_row(table, "Moment, dead and live", MOMENT, (span.moment for span in spans))
    add_row(table, "Depth", LENGTH, (span.depth for span in spans))
    add_row(table, "Stress", STRESS, (span.stress for span in spans))
    add_row(table, "Second moment of area", INERTIA, (span.inertia for span in spans))
    add_row(table, "Bending stiffness", STRESS * INERTIA, (s.stiffness if s.inertia is None else None for s in spans))
    add_row(table, "Frequency, unloaded", FREQUENCY, (span.frequency for span in spans), total=True)
    add_row(table, "Frequency, loaded", FREQUENCY, (impact.loaded_frequency for impact in impacts), total=True)
    table.worked = [
        cell
        for cell in (spans[0].inertia, spans[0].frequency, impacts[0].loaded_frequency)
        if cell is not None and cell.args
    ]
    return table


def _speed_and_springs(spans: Sequence[Span], impacts: Sequence[Impact]) -> list[Table]:
    speed = by_span(
        "Table 5. Increment for the speed of the load",
        spans,
        "One force multiplies the static deflection by at most 1/(1 − α). That is no bound for a train.",
        "α = c/(2 l ν_1); Δ_1 = 100 α/(1 − α)",
        "table 5",
    )
    add_row(speed, "Speed parameter", "", (span.alpha for span in spans))
    add_row(speed, "Increment", "%", (impact.delta1 for impact in impacts), total=True)
    speed.worked = [spans[0].alpha, impacts[0].delta1]
    springs = by_span(
        "Table 6. Sprung factor",
        spans,
        "The share of the girder's vibration that reaches a load on springs. The formula has a pole where the two "
        "frequencies meet, so μ is 1 once r² reaches ½.",
        "r = ν_s/ν_1; μ = r^2/(1 − r^2)",
        "table 6",
    )
    add_row(springs, "Frequency, unloaded", FREQUENCY, (span.frequency for span in spans))
    add_row(springs, "Sprung factor", "", (impact.mu for impact in impacts), total=True)
    springs.worked = [impacts[0].mu]
    return [speed, springs]


def _inertia(spans: Sequence[Span], impacts: Sequence[Impact]) -> list[Table]:
    forced = by_span(
        "Table 7. Inertia of the load in the forced vibration",
        spans,
        "The live load follows the curved track. Its moment is the total less that of the dead load.",
        "n = 8 M_{live}/(p l^2) = q/p; Δ_2 = 100 n α^2",
        "table 7",
    )
    add_row(forced, "Live over dead load", "", (impact.load_ratio for impact in impacts))
    add_row(forced, "Increment", "%", (impact.delta2 for impact in impacts), total=True)
    forced.worked = [impacts[0].load_ratio, impacts[0].delta2]
    free = by_span(
        "Table 8. Inertia of the heaviest axle in the free vibration",
        spans,
        "μ is that of table 6, unless Spans gives one. The figures are rough where the axle outweighs the girder, as "
        "it does on spans of a few metres.",
        "G = p l; Δ_s = 200 P_s μ α/G; Δ_u = 200 P_u α/G; Δ_3 = (Δ_s + Δ_u)/(1 − α)",
        "table 8",
    )
    add_row(free, "Sprung factor used", "", (impact.mu_used for impact in impacts))
    add_row(free, "Girder's weight", FORCE, (impact.girder_weight for impact in impacts))
    add_row(free, "Sprung part", "%", (impact.sprung for impact in impacts))
    add_row(free, "Unsprung part", "%", (impact.unsprung for impact in impacts))
    add_row(free, "Sum", "%", (impact.inertia_sum for impact in impacts))
    add_row(free, "Increment", "%", (impact.delta3 for impact in impacts), total=True)
    free.worked = [impacts[0].sprung, impacts[0].unsprung, impacts[0].delta3]
    return [forced, free]


def _totals(spans: Sequence[Span], impacts: Sequence[Impact], road: bool) -> list[Table]:
    wheels = by_span(
        "Table 9. Counterweights of the driving wheels",
        spans,
        "The increment of the live moment depends on the engine, and is an input. A blank means none.",
        "",
        "table 9",
    )
    add_row(wheels, "Increment", "%", (impact.counterweights for impact in impacts), total=True)
    wheels.worked = []
    parts = "Δ_1 + Δ_2 + Δ_3 + Δ_4 + Δ_M"
    whole = by_span(
        "Table 10. Impact coefficient",
        spans,
        f"{HISTORICAL} l is in metres." + (" For a road bridge φ is halved." if road else ""),
        f"Δ_4 = 18 − l/16 ≥ 0; 100φ = {f'({parts})/2' if road else parts}",
        "table 10",
    )
    add_row(whole, "Allowance for shocks", "%", (impact.delta4 for impact in impacts))
    add_row(whole, "Impact coefficient", "", (impact.coefficient for impact in impacts), total=True)
    add_row(whole, "Impact increment", "%", (impact.percent for impact in impacts), total=True)
    whole.worked = [impacts[0].delta4, impacts[0].percent, impacts[0].coefficient]
    return [wheels, whole]


def _curve(spans: Sequence[Span], impacts: Sequence[Impact]) -> Chart:
    order = sorted(range(len(spans)), key=lambda index: spans[index].length.value)
    lengths, ordered = [spans[index].length for index in order], [impacts[index] for index in order]
    series = [
        Series("Total, 100φ", lengths, [impact.percent for impact in ordered], "line and points"),
        Series("Speed, Δ₁", lengths, [impact.delta1 for impact in ordered], "dashed"),
        Series("Inertia, Δ₂ + Δ₃", lengths, [impact.delta2 + impact.delta3 for impact in ordered], "dashed"),
    ]
    return Chart(
        "Impact increment against span: a historical estimate",
        Column("Span", LENGTH),
        Column("Increment", unit="%"),
        series,
    )


def _headlines(spans: Sequence[Span], impacts: Sequence[Impact]) -> list[Headline]:
    values, names = [impact.coefficient for impact in impacts], [span.name for span in spans]
    if len(spans) == 1:
        return [Headline("Impact coefficient 1 + φ (historical)", values[0], "", id="span.impact")]
    return [
        Headline(
            f"{word} impact coefficient 1 + φ (historical)",
            value,
            "",
            pick(position(value, values), names),
            id="span.impact",
        )
        for word, value in (("Largest", maximum(values)), ("Least", minimum(values)))
    ]


def impact_tables(given: Given, spans: Sequence[Span], impacts: Sequence[Impact]) -> Working:
    inputs, table = given.inputs, given.inputs["Spans"]
    tables = [_frequencies(spans, impacts), *_speed_and_springs(spans, impacts), *_inertia(spans, impacts)]
    tables += _totals(spans, impacts, inputs.setting("traffic") == "road")
    curve = _curve(spans, impacts)
    working = Working(
        [Sheet("Impact tables", [*tables, curve], id="span.impact-tables")], notes=[HISTORICAL], cover=curve
    )
    working.headlines = _headlines(spans, impacts)
    working.guards = [
        Guard("α is below 1 on every span", all_of(span.alpha < 1 for span in spans)),
        Guard("Each moment includes that of the dead load", all_of(i.load_ratio > -1e-9 for i in impacts)),
    ]
    low, high = PRINTED_SPANS
    working.warnings = [
        (table.cell(span.row, "span"), f"The impact tables were drawn up for {low} to {high} m. This span is outside.")
        for span in spans
        if not low * 0.999 <= metres(inputs, span.length).value <= high * 1.001
    ]
    return working
