"""The input sheets as a girder of segments and nodes, or the reasons why they make none."""

import math
from dataclasses import dataclass

import numpy as np

from calcsheets.engine.girder.stability import mechanism
from calcsheets.engine.girder.system import DEFLECTION, SLOPE, Array, Girder
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problems, refusal
from calcsheets.model.sheets.girder import RESTRAINTS, SUPPORT_TYPES
from calcsheets.model.table import InputTable

GIRDER, STATIONS, SUPPORTS = "Girder", "Girder stations", "Girder supports"
MASS_COLUMNS = ("A", "Ip", "e")
MOST_SEGMENTS = 10_000
SNAP = 2e-3  # of the shorter segment beside a node: a support so near stands on it, so that 13.333 serves for 40/3
SHORTEST = 1e-7  # of the girder's length
SHARPEST = 1.0  # radians that one segment may turn through


def numbers(table: InputTable, column: str) -> Array:
    return np.array([value or 0 for value in table[column]], float)


@dataclass(frozen=True)
class Layout:
    inputs: Inputs
    girder: Girder
    rows: Array  # by segment: its row of the Girder sheet
    steps: Array  # and its place in that row, from 0
    supports: dict[int, int]  # by node: its row of the supports

    def refined(self, factor: int) -> Girder:
        """The girder that so many times the divisions would give."""
        restraints = np.zeros((factor * len(self.rows) + 1, len(RESTRAINTS)))
        restraints[::factor] = self.girder.restraints
        return _girder(self.inputs, factor, restraints)

    @property
    def longest_span(self) -> tuple[int, int]:
        """Its first and last node. An overhang counts as a span."""
        nodes = np.unique([0, *np.flatnonzero(self.girder.restraints[:, DEFLECTION]), len(self.rows)])
        index = int(np.argmax(np.diff(self.girder.stations[nodes])))
        return int(nodes[index]), int(nodes[index + 1])


def read_layout(inputs: Inputs) -> Layout:
    table, problems = inputs[GIRDER], Problems()
    if (count := sum(table["divisions"])) > MOST_SEGMENTS:
        cell = table.cell(int(np.argmax(numbers(table, "divisions"))), "divisions")
        raise refusal(cell, f"The girder has {count:,} segments; the limit is {MOST_SEGMENTS:,}. Use fewer divisions.")
    rows, steps, length, curvature = _segments(table, 1)
    stations = np.append(0.0, np.cumsum(length))
    turns = np.zeros(len(table))
    np.maximum.at(turns, rows, abs(length * curvature))
    for row in range(len(table)):
        _check_row(inputs, row, turns[row], stations[-1], problems)
    _check_masses(inputs, length, problems)
    supports, restraints = _supports(inputs, stations, problems)
    problems.raise_errors()
    girder = _girder(inputs, 1, restraints)
    if how := mechanism(girder):
        raise refusal(
            inputs[SUPPORTS].cell(0, "at"),
            f"The girder is a mechanism, or very nearly one: {how}. Add a support, or hold more at one.",
        )
    if np.isinf(restraints[:, :SLOPE]).all():
        raise refusal(
            table.cell(0, "divisions"),
            "Every node stands on a support, so no mass can move. Give each span some divisions, such as 12.",
        )
    return Layout(inputs, girder, rows, steps, supports)


def _segments(table: InputTable, factor: int) -> tuple[Array, Array, Array, Array]:
    """Each segment's row, its place in the row, its length, and the curvature at its middle."""
    divisions = np.array(table["divisions"]) * factor
    rows = np.repeat(np.arange(len(table)), divisions)
    steps = np.arange(len(rows)) - (np.cumsum(divisions) - divisions)[rows]
    start = np.array([1 / radius if radius else 0.0 for radius in table["radius"]])
    end = np.array([c if r is None else 1 / r if r else 0.0 for c, r in zip(start, table["radius end"], strict=True)])
    curvature = start[rows] + (end - start)[rows] * (steps + 0.5) / divisions[rows]
    return rows, steps, (numbers(table, "length") / divisions)[rows], curvature


def _girder(inputs: Inputs, factor: int, restraints: Array) -> Girder:
    table, tabulated = inputs[GIRDER], inputs[STATIONS]
    rows, _, length, curvature = _segments(table, factor)
    if tabulated:
        stations = np.append(0.0, np.cumsum(length))
        at_nodes = [np.interp(stations, numbers(tabulated, "at"), numbers(tabulated, name)) for name in MASS_COLUMNS]
        A, Ip, e = (np.array([values[:-1], values[1:]]) for values in at_nodes)
    else:
        A, Ip, e = (np.array([numbers(table, name)[rows]] * 2) for name in MASS_COLUMNS)

    def lumped(at_ends: Array) -> Array:
        halves = at_ends * length / 2 * inputs.setting("unit weight") / inputs.setting("g")
        return np.append(halves[0], 0.0) + np.append(0.0, halves[1])

    E, G = inputs.setting("E"), inputs.setting("shear modulus")
    EI, GJ, ECw = (modulus * numbers(table, name)[rows] for modulus, name in ((E, "I"), (G, "J"), (E, "Cw")))
    x = lumped(A * e * (inputs.setting("motion") == "lateral"))
    return Girder(length, curvature, EI, GJ, ECw, lumped(A), lumped(Ip + A * e * e), x, restraints)


def _check_row(inputs: Inputs, row: int, turn: float, whole: float, problems: Problems) -> None:
    table = inputs[GIRDER]
    radius = table.cell(row, "radius" if table["radius"][row] else "radius end")
    if not table["J"][row] and not table["Cw"][row]:
        problems.error(table.cell(row, "J"), "J and Cw are both 0, so nothing resists twist. Give one of them.")
    if turn and inputs.setting("motion") == "lateral":
        problems.error(radius, "Lateral motion needs a straight girder. Clear the radius, or set motion to vertical.")
    elif turn > SHARPEST:
        problems.error(
            radius,
            f"A segment of this row turns through {turn:.3g} rad; the limit is {SHARPEST:g}, and 0.1 is advisable. "
            "Give more divisions, or check that this is a radius and not a curvature.",
        )
    if table["length"][row] / table["divisions"][row] < SHORTEST * whole:
        problems.error(
            table.cell(row, "length"),
            f"This row's segments are shorter than {SHORTEST:g} of the girder. Check its length, or delete the row.",
        )


def _check_masses(inputs: Inputs, length: Array, problems: Problems) -> None:
    table, tabulated, whole = inputs[GIRDER], inputs[STATIONS], length.sum()
    for name in MASS_COLUMNS:
        for row, value in enumerate(table[name]):
            if tabulated and value is not None:
                message = f"{name} is given here and in {tabulated.tab}. Give A, Ip and e in one sheet only."
                problems.error(table.cell(row, name), message)
            elif not tabulated and value is None and name != "e":
                message = f"{name} is missing, and the mass needs it. Give it in each row, or in a sheet '{STATIONS}'."
                problems.error(table.cell(row, name), message)
    for source in (table, tabulated):
        for row in np.flatnonzero(abs(numbers(source, "e")) > whole).tolist():
            message = "e, from shear centre to centroid, exceeds the girder's length. Young's modulus goes in Project."
            problems.error(source.cell(row, "e"), message)
    if not tabulated:
        return
    at = numbers(tabulated, "at")
    for row in (np.flatnonzero(np.diff(at) <= 0) + 1).tolist():
        problems.error(tabulated.cell(row, "at"), "This station is not beyond the one above. List them in order.")
    if at[0] > SNAP * length[0]:
        problems.error(tabulated.cell(0, "at"), "The stations must begin at the girder's start. Add a row at 0.")
    if abs(at[-1] - whole) > SNAP * length[-1]:
        message = f"The last station must be at the girder's end, {whole:.8g} {inputs.units.length.name}."
        problems.error(tabulated.cell(len(at) - 1, "at"), message)


def snap_distance(stations: Array, node: int) -> float:
    return SNAP * float(np.diff(stations[max(node - 1, 0) : node + 2]).min())


def _supports(inputs: Inputs, stations: Array, problems: Problems) -> tuple[dict[int, int], Array]:
    table, unit = inputs[SUPPORTS], inputs.units.length.name
    found: dict[int, int] = {}
    restraints = np.zeros((len(stations), len(RESTRAINTS)))
    words = [table[name] for name in RESTRAINTS]
    for row, (at, kind) in enumerate(zip(table["at"], table["type"], strict=True)):
        node, cell = int(np.argmin(abs(stations - at))), table.cell(row, "at")
        if abs(stations[node] - at) > snap_distance(stations, node):
            problems.error(cell, _off_node(at, stations, unit))
        elif found.setdefault(node, row) != row:
            problems.error(cell, f"{table.cell(found[node], 'at')} is a support at the same place. Merge the rows.")
        elif kind is None and all(column[row] is None for column in words):
            problems.error(table.cell(row, "type"), "This support holds nothing. Give it a type, fork or clamp.")
        for index, name in enumerate(RESTRAINTS):
            word = words[index][row] or ("fixed" if name in SUPPORT_TYPES.get(kind, ()) else "free")
            restraints[node, index] = {"fixed": math.inf, "free": 0.0}.get(word, word)
    return found, restraints


def _off_node(at: float, stations: Array, unit: str) -> str:
    if at > stations[-1]:
        return f"This support is beyond the girder's end, at {stations[-1]:.8g} {unit}. Move it, or fix a length."
    after = int(np.searchsorted(stations, at))
    return (
        f"This support falls between the nodes at {stations[after - 1]:.8g} and {stations[after]:.8g} {unit}. "
        f"Move it to one, or end a row of {GIRDER} here."
    )
