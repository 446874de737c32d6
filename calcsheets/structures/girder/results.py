"""The frequencies, and other people's frequencies beside ours."""

from typing import Any

import numpy as np

from calcsheets.engine.girder.modes import Modes
from calcsheets.model.units import FREQUENCY, TIME
from calcsheets.structures.girder.layout import Layout
from calcsheets.working.document import Headline, Sheet, Working
from calcsheets.working.tables import Column, Table

REFERENCES = "Reference frequencies"
AGREES = 5.0  # per cent


def mode_names(modes: Modes) -> list[str]:
    """Such as "bending 2"."""
    families = modes.families
    return [f"{family} {families[: index + 1].count(family)}" for index, family in enumerate(families)]


def mode_records(modes: Modes, halved: Modes) -> list[dict[str, Any]]:
    moments, bimoments = modes.end_forces()
    return [
        {
            "frequency": frequency,
            "period": 1 / frequency,
            "bending_share": float(modes.shares[mode]),
            "family": modes.families[mode],
            "frequency_halved": float(halved.frequencies[mode]),
            "deflection": modes.movements[mode, :, 0].tolist(),
            "twist": modes.movements[mode, :, 1].tolist(),
            "M": moments[mode].tolist(),
            "B": bimoments[mode].tolist(),
        }
        for mode, frequency in enumerate(modes.frequencies.tolist())
    ]


def frequency_table(modes: Modes, halved: Modes) -> Table:
    table = Table(
        "Natural frequencies",
        [
            Column("Mode"),
            Column("Frequency", FREQUENCY, each=True),
            Column("Period", TIME, each=True),
            Column("Circular frequency", symbol="p", unit="rad/s", each=True),
            Column("Bending share", decimals=3, rule=True),
            Column("Family", rule=True),
            Column("Change if the segments are halved", unit="%", decimals=3, rule=True),
        ],
        "From the eigensolution of the four equations. A mode counts as bending if its share is above 0.5; near 0.5 "
        "the name means little.",
        "share = (Σ m f^2)/(Σ m f^2 + Σ j θ^2)",
        engine=True,
        name="girder",
    )
    for mode, (frequency, name) in enumerate(zip(modes.frequencies.tolist(), mode_names(modes), strict=True)):
        change = float(100 * (halved.frequencies[mode] / frequency - 1))
        table.add(mode + 1, frequency, 1 / frequency, 2 * np.pi * frequency, float(modes.shares[mode]), name, change)
    return table


def comparison(layout: Layout, modes: Modes) -> Working:
    """A difference is reported in words, and fails no check."""
    given, working = layout.inputs[REFERENCES], Working()
    table = Table(
        REFERENCES,
        [
            Column("Mode"),
            Column("Reference", FREQUENCY, each=True),
            Column("Calculated", FREQUENCY, each=True),
            Column("Difference", unit="%", decimals=1),
            Column("Source", rule=True),
        ],
        engine=True,
        name="reference-frequencies",
    )
    records = []
    for row, (family, number, value, source) in enumerate(
        zip(*(given[name] for name in ("family", "mode", "frequency", "source")), strict=True)
    ):
        name, found = f"{family or 'mode'} {number}", modes.of_family(family)
        if number > len(found):
            message = f"'{name}' is not among the {len(modes.squares)} modes found. Raise the setting modes."
            working.warnings.append((given.cell(row, "mode"), message))
            table.add(name, value, None, None, source)
            continue
        ours = float(modes.frequencies[found[number - 1]])
        table.add(name, value, ours, 100 * (ours / value - 1), source)
        records.append({"family": family, "mode": number, "reference": value, "frequency": ours})
    if records:
        differences = [100 * (record["frequency"] / record["reference"] - 1) for record in records]
        worst = max(differences, key=abs)
        verdict = "do not agree with" if abs(worst) > AGREES else f"are within {AGREES:g} % of"
        spread = f"{min(differences):+.1f} % to {max(differences):+.1f} %".replace("-", "−")
        table.note = f"The calculated frequencies {verdict} the reference frequencies: they differ by {spread}."
        working.notes.append(table.note)
        where = "they do not agree" if abs(worst) > AGREES else ""
        working.headlines.append(
            Headline("Largest difference from the reference frequencies", worst, "%", where, id="girder.difference")
        )
        working.json = {"methods": {"girder": {"reference_frequencies": records}}}
    if given:
        working.sheets.append(Sheet("Comparison", [table], "results", id="girder.comparison"))
    return working
