"""Natural frequencies of a shallow suspension cable in its own plane, with or without a stiffening girder."""

from typing import Any

from calcsheets.engine.cable import cable_frequencies
from calcsheets.handcalc.given import Given
from calcsheets.handcalc.limits import frequency_limits
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problems, refusal
from calcsheets.model.units import FORCE, FREQUENCY, LENGTH, NUMBER
from calcsheets.structures.cable import figures, girder
from calcsheets.structures.cable.frequencies import Cable, Mode, family_table, roots
from calcsheets.structures.cable.shapes import Ranked, Shapes, ranked
from calcsheets.working.document import Check, Guard, Headline, Sheet, Working
from calcsheets.working.expr import fixed, largest
from calcsheets.working.tables import Column, Table

USUAL_MODES, MOST_MODES = 6, 40
SHALLOW, DEEPEST = 1 / 8, 1 / 2  # sag over span
RAYLEIGH_ERROR = 0.02

_THEORY = "The theory is linear elastic and plane, for small displacements about the shape at rest."
_NOTES = [
    "Small, undamped vibration of one shallow cable in its own plane, between level supports that do not move. The "
    "weight is uniform along the span, and only its vertical inertia counts. Wind and sideways motion are left out.",
    "Stations run from the left support. Ordinates are vertical displacements. H is the horizontal tension at rest.",
]
_GIRDER = (
    "The girder is hinged at both ends and hangs from rigid hangers. The frequencies and shapes with it are exact: "
    "those of the sine series. Rayleigh's estimate is shown in the working, and is not used."
)


def work(inputs: Inputs) -> Working:
    _refuse_nonsense(inputs)
    count = inputs.setting("modes") or USUAL_MODES
    cable = Cable(inputs)
    root_table, halves, errors = roots(cable, count // 2 + 1)
    families, modes = family_table(cable, halves)
    with_girder = []
    if not cable.EI.is_zero:
        stiffened = girder.stiffened(cable, modes)
        modes, errors = stiffened.modes, errors + stiffened.errors
        with_girder = [Sheet("With the girder", [*stiffened.tables], id="cable.with-girder")]
    if not all(1e-100 < mode.frequency.value < 1e100 for mode in modes):
        raise refusal(
            inputs.setting_cell("span"), "These values are beyond the arithmetic. Check them and their units."
        )
    sorting, frequencies, lowest = ranked(cable, modes, count)
    shapes = Shapes(cable, lowest)
    frequencies.report, shapes.table.report = "summary", "full"
    exact = _series(inputs, cable.EI.value, len(halves))
    charts = figures.shape_charts(shapes)
    working = Working(
        sheets=[
            Sheet("Cable constants", [cable.table], id="cable.constants"),
            Sheet("Symmetric roots", [root_table], id="cable.symmetric-roots"),
            Sheet("Both families", [families, *sorting], id="cable.both-families"),
            *with_girder,
            Sheet("Natural frequencies", [frequencies], "results", id="cable.natural-frequencies"),
            Sheet("Mode shapes", [shapes.table, *charts], "results", id="cable.mode-shapes"),
            Sheet("Instrument", [shapes.places], "results", id="cable.instrument"),
            Sheet(
                "Frequencies against λ²",
                [figures.CHART_NOTE, figures.parameter_chart(cable, modes)],
                "results",
                report="full",
                id="cable.parameter-chart",
            ),
        ],
        checks=[Check("The symmetric roots have converged", largest(errors), 1e-10, iteration=True, id="cable.roots")],
        headlines=_headlines(cable, modes, lowest[0], shapes),
        theory=_THEORY,
        notes=[*_NOTES] if cable.EI.is_zero else [*_NOTES, _GIRDER],
        json=_json(cable, modes, lowest, shapes, exact),
        cover=figures.elevation(cable, shapes, inputs.units.length.name),
        overview=[figures.cable_data(inputs), charts[0]],
    )
    working.extend(frequency_limits(inputs, lowest[0].frequency, lowest[0].family))
    working.extend(_shallowness(inputs, cable))
    if inputs.setting("effective length"):
        long_enough = Given(inputs).setting("effective length") >= cable.span
        working.guards.append(Guard("The effective length is at least the span", long_enough))
    working.extend(_referee(inputs, cable, modes, lowest, exact))
    return working


def _refuse_nonsense(inputs: Inputs) -> None:
    problems, span, length = Problems(), inputs.setting("span"), inputs.setting("effective length")
    if inputs.setting("modes") > MOST_MODES:
        problems.error(inputs.setting_cell("modes"), f"A cable gives at most {MOST_MODES} modes. Ask for fewer.")
    if inputs.setting("sag") > DEEPEST * span:
        message = "The sag is over half the span, and the theory is for shallow cables. Check both, and their units."
        problems.error(inputs.setting_cell("sag"), message)
    if length and length < span:
        message = "The effective length is less than the span. Give the whole length that stretches, or leave it blank."
        problems.error(inputs.setting_cell("effective length"), message)
    if length and not inputs.setting("EA"):
        problems.error(inputs.setting_cell("effective length"), "An effective length needs EA. Give EA, or clear this.")
    problems.raise_errors()


def _shallowness(inputs: Inputs, cable: Cable) -> Working:
    if inputs.setting("sag") <= SHALLOW * inputs.setting("span") * (1 + 1e-9):
        shallow = cable.sag <= cable.span * (SHALLOW * (1 + 1e-9))
        return Working(guards=[Guard("The sag is at most an eighth of the span", shallow)])
    message = "The sag is over an eighth of the span. The theory is for shallow cables, so the frequencies are rough."
    return Working(
        guards=[Guard("The sag is at most half the span", cable.sag <= cable.span * DEEPEST)],
        warnings=[(inputs.setting_cell("sag"), message)],
    )


def _headlines(cable: Cable, modes: list[Mode], lowest: Ranked, shapes: Shapes) -> list[Headline]:
    headlines = [Headline("Lowest frequency", lowest.frequency, FREQUENCY, lowest.family, id="frequency")]
    for mode in modes:
        if mode.order == 1:
            label = f"Lowest {mode.family} frequency"
            headlines.append(Headline(label, mode.frequency, FREQUENCY, id="cable.family-frequency"))
    headlines.append(Headline("Horizontal tension", cable.tension, FORCE, id="cable.tension"))
    if cable.lambda2 is not None:
        headlines.append(Headline("Cable parameter λ²", cable.lambda2, NUMBER, id="cable.parameter"))
    watched = f"modes 1 to {shapes.watched}" if shapes.watched > 1 else "mode 1"
    return [
        *headlines,
        Headline("Peak of the lowest mode", lowest.peak, LENGTH, "from a support", id="cable.peak"),
        Headline(
            f"Best place for one instrument, {watched}", shapes.best, LENGTH, "from a support", id="cable.instrument"
        ),
    ]


def _json(cable: Cable, modes: list[Mode], lowest: list[Ranked], shapes: Shapes, exact: list[float]) -> dict[str, Any]:
    records = [
        {
            "frequency": one.frequency.value,
            "period": one.period.value,
            "family": one.family.value,
            "frequency_cable_alone": modes[one.index.value - 1].alone.value,
            "frequency_rayleigh": modes[one.index.value - 1].rayleigh.value,
            "frequency_series": exact[one.index.value - 1],
            "Omega": one.omega.value,
            "peak_at": one.peak.value,
        }
        for one in lowest
    ]
    lambda2 = None if cable.lambda2 is None else cable.lambda2.value
    summary = {"H": cable.tension.value, "lambda_squared": lambda2, "instrument_at": shapes.best.value}
    return {"modes": records, "methods": {"cable": summary}}


def _series(inputs: Inputs, EI: float, count: int) -> list[float]:
    span, sag, weight, g, EA = map(inputs.setting, ("span", "sag", "weight", "g", "EA"))
    length = inputs.setting("effective length") or span + 8 * sag**2 / span
    symmetric, antisymmetric = cable_frequencies(span, sag, weight / g, g, length / EA if EA else 0.0, EI, count)
    return symmetric + antisymmetric


def _referee(inputs: Inputs, cable: Cable, modes: list[Mode], lowest: list[Ranked], exact: list[float]) -> Working:
    """The sine series checks the roots. With a girder, it also shows the error of Rayleigh's method."""
    stiffened = not cable.EI.is_zero
    columns = [Column("Mode"), Column("Cable alone", FREQUENCY), Column("Cable alone, series", FREQUENCY)]
    if stiffened:
        columns += [
            Column("With the girder, Rayleigh", FREQUENCY, rule=True),
            Column("With the girder, series", FREQUENCY),
            Column("Difference", unit="%", decimals=2),
        ]
    table = Table(
        "Against a sine series",
        columns,
        "The engine solves the same cable by a sine series, with neither the tangent equation nor Rayleigh's method.",
        name="series",
        worked=(),
    )
    alone = [fixed(value) for value in _series(inputs, 0.0, len(modes) // 2)]
    errors = [mode.rayleigh.value / value - 1 for mode, value in zip(modes, exact, strict=True)]
    differences = []
    for mode, theirs, value, error in zip(modes, alone, exact, errors, strict=True):
        differences.append(mode.alone / theirs - 1)
        cells = []
        if stiffened:
            series = fixed(value)
            differences.append(mode.frequency / series - 1)
            cells = [mode.rayleigh, series, fixed(100 * error)]
        table.add(f"{mode.family} {mode.order}", mode.alone, theirs, *cells, rule=mode.order == 1)
    residual = largest(differences)
    working = Working([Sheet("Sine series", [table], "results", report="full", id="cable.sine-series")])
    working.checks.append(
        Check("The cable's frequencies agree with a sine series", residual, refereed=True, id="cable.series")
    )
    listed = [one.index.value - 1 for one in lowest]
    worst = max(listed, key=lambda index: abs(errors[index]))
    if abs(errors[worst]) > RAYLEIGH_ERROR:
        message = (
            f"The girder is stiff enough to change the shapes: Rayleigh's method is {100 * errors[worst]:+.1f} % out "
            f"for symmetric mode {modes[worst].order}, where the sine series gives {exact[worst]:.4g} Hz. "
            "The results use the exact values. Take none from Rayleigh's columns in the working."
        )
        working.warnings.append((inputs.setting_cell("EI"), message))
    return working
