"""The eigensolution of the whole arch, as tables, a chart and JSON."""

from calcsheets.engine.arch import Arch, ArchModes
from calcsheets.model.units import FREQUENCY, LENGTH, TIME
from calcsheets.working.document import Headline, Sheet, Working
from calcsheets.working.figures import Chart, Series, supports_along
from calcsheets.working.tables import Column, Table

MOST_CHARTED = 4
MOST_HEADLINES = 4


def arch_results(whole: Arch, modes: ArchModes, count: int, iterated: list[int]) -> Working:
    """The modes that were ``iterated``, counted from 0, have live key results already."""
    listed = list(zip(modes.frequencies[:count].tolist(), modes.symmetry, strict=False))
    table = Table(
        "Natural frequencies",
        [
            Column("Mode"),
            Column("Frequency", FREQUENCY, "ν", each=True),
            Column("Period", TIME, "T", each=True),
            Column("Shape", rule=True),
            Column("Share of the mass", unit="%", decimals=1),
        ],
        "From the eigensolution for the whole span. The share is the mode's effective mass, vertically.",
        engine=True,
        name="modes",
    )
    working, weights = Working(json={"modes": []}), whole.weights
    for number, ((frequency, symmetry), shape) in enumerate(zip(listed, modes.shapes, strict=False), 1):
        share = float((weights * shape).sum() ** 2 / (weights * shape**2).sum() / weights.sum())
        table.add(number, frequency, 1 / frequency, symmetry, 100 * share)
        record = {"frequency": frequency, "period": 1 / frequency, "symmetry": symmetry, "participation": {"y": share}}
        working.json["modes"].append(record)
        if number <= MOST_HEADLINES:
            label, is_repeat = f"Natural frequency, mode {number}", number - 1 in iterated
            working.headlines.append(
                Headline(label, frequency, FREQUENCY, symmetry or "", id="frequency", minor=is_repeat)
            )
    working.cover = _chart(whole, modes, min(count, MOST_CHARTED))
    working.overview, table.report = [working.cover], "summary"
    working.sheets.append(
        Sheet("Natural frequencies", [table, working.cover], "results", id="arch.natural-frequencies")
    )
    return working


def _chart(whole: Arch, modes: ArchModes, count: int) -> Chart:
    deck = whole.weights[1] > 0
    x = [0.0, *whole.x[deck].tolist(), whole.span]
    series = [
        Series(f"Mode {mode + 1}: {frequency:.4g} Hz", x, [0.0, *(-shape[1, deck]).tolist(), 0.0], "line and points")
        for mode, (frequency, shape) in enumerate(zip(modes.frequencies[:count], modes.shapes, strict=False))
    ]
    return Chart(
        "Mode shapes of the deck",
        Column("Distance", LENGTH, "x"),
        Column("Ordinate, upwards"),
        [*series, supports_along([0.0, whole.span])],
    )
