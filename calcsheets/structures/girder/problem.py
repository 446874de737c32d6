"""The girder as page one states it: its axis with the supports and spans, its sections and its material."""

from itertools import pairwise

import numpy as np

from calcsheets.engine.girder.stability import plan
from calcsheets.handcalc.statement import Datum, measured, modulus_text, statement, written
from calcsheets.model.sheets.girder import SUPPORT_TYPES
from calcsheets.model.units import AREA, FORCE, INERTIA, LENGTH
from calcsheets.structures.girder.constants import held_at
from calcsheets.structures.girder.layout import GIRDER, STATIONS, Layout
from calcsheets.working.figures import Dimensions, Drawing, Item, Label, Line, Mark, Point
from calcsheets.working.tables import Table

MOST_LABELS = 8  # supports
MOST_MARKED_NODES = 60
MOST_STRETCHES = 6
_PROPERTIES = {"I": INERTIA, "J": INERTIA, "Cw": LENGTH**6, "A": AREA, "Ip": INERTIA}


def plan_drawing(layout: Layout) -> Drawing:
    is_curved = layout.girder.curvature.any()
    title = "Plan of the girder, with its spans along the axis" if is_curved else "Plan of the girder"
    return Drawing(f"{title}. It has {len(layout.rows):,} segments", lambda: _plan(layout), "problem")


def _plan(layout: Layout) -> list[Item]:
    """Places are complex numbers. The girder is turned so that its chord runs to the right."""
    place, heading = plan(layout.girder)
    chord = place[-1] / abs(place[-1]) if abs(place[-1]) > 1e-6 * abs(place).max() else 1.0
    place, right = place / chord, -1j * heading / chord
    reach = 0.025 * max(np.ptp(place.real), np.ptp(place.imag))
    items: list[Item] = [Line([_point(one) for one in place])]
    if len(place) <= MOST_MARKED_NODES:
        items += [Mark(_point(one), "node") for one in place]
    is_labelled = len(layout.supports) <= MOST_LABELS
    for node in sorted(layout.supports):
        left_end, right_end = (_point(place[node] + side * reach * right[node]) for side in (-1, 1))
        items.append(Line([left_end, right_end]))
        if is_labelled:
            items.append(Label(left_end, _support_name(layout, node), towards=_point(-right[node])))
    ends, unit = sorted({0, *layout.supports, len(layout.rows)}), layout.inputs.units.length.name
    stations = layout.girder.stations
    if not layout.girder.curvature.any():
        return [*items, Dimensions(0, stations[ends].tolist(), unit)]
    for first, last in pairwise(ends) if is_labelled else ():
        middle, words = (first + last) // 2, f"{written(stations[last] - stations[first])} {unit}"
        items.append(Label(_point(place[middle]), words, towards=_point(right[middle])))
    return items


def _point(place: complex) -> Point:
    return float(place.real), float(place.imag)


def _support_name(layout: Layout, node: int) -> str:
    words = held_at(layout, node)
    return words.replace(", ".join(SUPPORT_TYPES["fork"]) + ",", "fork,")


def section_data(layout: Layout) -> Table:
    """A row for each stretch. Many stretches share one row, with the range of each value."""
    inputs, units = layout.inputs, layout.inputs.units
    table, tabulated = inputs[GIRDER], inputs[STATIONS]
    names = [name or str(row) for row, name in enumerate(table["name"], 1)]
    lengths, radii = table["length"], [_radii(layout, row) for row in range(len(table))]
    if len(table) > MOST_STRETCHES:
        names, lengths = [f"all {len(table):,}"], [sum(lengths)]
        radii = [_range([abs(radius) for radius in (*table["radius"], *table["radius end"]) if radius])]
    data = [Datum("Stretch", names), measured("Length", lengths, LENGTH, units)]
    data.append(measured("Radius", radii, LENGTH, units))
    for name, dimension in _PROPERTIES.items():
        if tabulated and name in tabulated.columns:
            values = [_range(tabulated[name]) if len(names) == 1 else "varies"] * len(names)
        elif len(names) < len(table):
            values = [_range([value or 0.0 for value in table[name]])]
        else:
            values = table[name]
        data.append(measured(name, values, dimension, units))
    E, G = (modulus_text(inputs.setting(name), units) for name in ("E", "shear modulus"))
    weight = f"{written(inputs.setting('unit weight'))} {units.of(FORCE / LENGTH**3).name}"
    return statement(
        "Sections", data, f"E = {E}, G = {G}, unit weight {weight}. The motion is {inputs.setting('motion')}."
    )


def _radii(layout: Layout, row: int) -> str | None:
    table = layout.inputs[GIRDER]
    start, end = table["radius"][row], table["radius end"][row]
    if not start and not end:
        return None
    first, last = (written(radius) if radius else "∞" for radius in (start, end))
    return first if end is None else f"{first} to {last}"


def _range(values: list[float]) -> str | None:
    if not any(values):
        return None
    least, most = (written(float(f"{value:.3g}")) for value in (min(values), max(values)))
    return written(values[0]) if min(values) == max(values) else f"{least} to {most}"
