"""The frequencies as the radius changes, with the lengths, sections and supports kept."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from calcsheets.engine.girder.modes import Modes, Unsolvable, lowest_modes
from calcsheets.engine.girder.stability import mechanism
from calcsheets.model.problems import refusal
from calcsheets.model.units import ANGLE, FREQUENCY, LENGTH
from calcsheets.structures.girder.layout import SHARPEST, Layout
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.figures import Chart, Series
from calcsheets.working.tables import Column, Table, Value

RADII = "Radii"
MOST_RADII = 50
MOST_UNASKED = 500  # segments
MOST_OF_A_FAMILY = 5
FAMILIES = ("bending", "torsion")


def sweep(layout: Layout, own: Modes) -> Working:
    asked = layout.inputs[RADII]
    if len(asked) > MOST_RADII:
        raise refusal(asked.cell(MOST_RADII, "radius"), f"A sweep has at most {MOST_RADII} radii. Delete some.")
    if layout.inputs.setting("motion") == "lateral":
        if asked:
            raise refusal(asked.cell(0, "radius"), "Lateral motion needs a straight girder. Delete the radii.")
        return Working()
    if not asked and len(layout.rows) > MOST_UNASKED:
        return Working(
            notes=[f"Above {MOST_UNASKED} segments the radius is swept only if a sheet {RADII} asks for it."]
        )
    table, girder = layout.inputs["Girder"], layout.girder
    tightest = min((abs(r) for r in (*table["radius"], *table["radius end"]) if r), default=math.inf)
    tightest = tightest if girder.curvature.any() else math.inf
    pattern = girder.curvature * tightest if girder.curvature.any() else np.ones(len(layout.rows))
    radii = sorted({*(asked["radius"] or _usual_radii(layout)), tightest, math.inf})
    turn = float(abs(pattern * girder.length).max())
    runs: dict[float, Modes | str] = {}
    for radius in radii:
        bent = replace(girder, curvature=pattern / radius)
        try:
            refused = "segments too long" if turn / radius > SHARPEST else "mechanism" if mechanism(bent) else ""
            runs[radius] = own if radius == tightest else refused or lowest_modes(bent, len(own.squares))
        except Unsolvable:
            runs[radius] = "mechanism"
    records = [_record(radius, run) for radius, run in runs.items() if isinstance(run, Modes)]
    sheet = Sheet("Radius sweep", _blocks(runs, tightest, turn, len(own.squares)), "results", id="girder.radius-sweep")
    if not asked:
        sheet.report = "full"
    return Working([sheet], json={"methods": {"girder": {"radius_sweep": records}}})


def _usual_radii(layout: Layout) -> list[float]:
    """Six round values, from about half the longest span upwards."""
    first, last = layout.longest_span
    least = max(0.4 * layout.girder.length[first:last].sum(), 4 * layout.girder.length.max())
    power = math.floor(math.log10(least))
    return [r for r in (step * 10.0 ** (power + k) for k in range(4) for step in (1, 2, 5)) if r >= least][:6]


def _record(radius: float, modes: Modes) -> dict[str, Any]:
    families = {family: modes.frequencies[modes.of_family(family)].tolist() for family in FAMILIES}
    return {"radius": radius if radius < math.inf else None, **families}


def _blocks(runs: dict[float, Modes | str], tightest: float, turn: float, count: int) -> list[Block]:
    found = {radius: _record(radius, run) for radius, run in runs.items() if isinstance(run, Modes)}
    keys = [
        (family, index)
        for family in FAMILIES
        for index in range(min(max(len(record[family]) for record in found.values()), MOST_OF_A_FAMILY))
    ]

    def frequency(radius: float, family: str, index: int) -> float | None:
        values = found[radius][family] if radius in found else []
        return values[index] if index < len(values) else None

    how = (
        "Every curvature is scaled so that the tightest radius is R."
        if tightest < math.inf
        else "The girder is bent to a circle of radius R."
    )
    table = Table(
        "Frequencies against the radius",
        [
            Column("Radius", LENGTH, "R"),
            Column("Largest turn of a segment", ANGLE, "l c", decimals=3),
            *(Column(f"{family.capitalize()} {i + 1}", FREQUENCY, rule=not i) for family, i in keys),
            Column("Remark", rule=True),
        ],
        f"{how} Lengths, sections and supports stay. The lowest {count} modes are sorted by their bending share, so "
        "one with a share near 0.5 may change its family. Above l c = 0.1 the division is coarse.",
        engine=True,
        name="radius-sweep",
    )
    for radius, run in runs.items():
        cells: list[Value] = [radius if radius < math.inf else "straight", turn / radius]
        remark = run if isinstance(run, str) else "this girder" if radius == tightest else None
        table.add(*cells, *(frequency(radius, *key) for key in keys), remark, total=radius == tightest)
    curved = [radius for radius in found if radius < math.inf]
    series = [
        Series(f"{family.capitalize()} {i + 1}", curved, [frequency(r, family, i) for r in curved], "line and points")
        for family, i in keys
        if i < 2 and any(frequency(r, family, i) for r in curved)
    ]
    chart = Chart(table.title, Column("Radius", LENGTH), Column("Frequency", FREQUENCY), series, log_x=True)
    return [table, chart] if len(curved) > 1 else [table]
