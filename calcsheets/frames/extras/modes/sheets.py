"""The tables and pictures of the modes. No formula gives an eigenvalue, so all are the engine's."""

from functools import partial

import numpy as np

from calcsheets.engine.frame.modes.lumped import Modes
from calcsheets.engine.frame.modes.members import movements_along
from calcsheets.frames.drawings import outline
from calcsheets.frames.drawings.as_chart import as_chart
from calcsheets.frames.extras.modes.best import Vibration
from calcsheets.model.cutting import Mesh
from calcsheets.model.frame import Array, Frame
from calcsheets.model.units import FREQUENCY, MASS, STANDARD_GRAVITY, TIME, Units
from calcsheets.working.document import Sheet, Working
from calcsheets.working.figures import Chart, Drawing, Item, Line
from calcsheets.working.numbers import number_text
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_CHARTS = 12
MOST_CHART_POINTS = 6_000
MOST_REPORTED_NODES = 60
MOST_SHAPE_CELLS = 200_000
AMPLITUDE = 0.07  # of a drawn shape, as a share of the structure's size


def mode_sheets(found: Vibration, units: Units) -> Working:
    mesh, modes, frame = found.mesh, found.modes, found.mesh.frame
    titles = [f"Mode {number}: {value:.4g} Hz" for number, value in enumerate(modes.frequencies, 1)]
    drawings = [
        Drawing(title, partial(_items, mesh, modes, mode), "mode", str(mode + 1)) for mode, title in enumerate(titles)
    ]
    charted = titles[:MOST_CHARTS] if 3 * len(mesh.owner) <= MOST_CHART_POINTS else []
    charts = [_chart(mesh, modes, mode, title) for mode, title in enumerate(charted)]
    masses, frequencies = _mass_table(found), _frequency_table(modes)
    frequencies.digest = partial(_short_frequency_table, found, units)
    return Working(
        [
            Sheet(
                "Natural frequencies",
                [frequencies, *drawings, *charts],
                "results",
                id="modes.natural-frequencies",
            ),
            Sheet("Mode shapes", [_shape_table(frame, modes)], "results", report="full", id="modes.mode-shapes"),
            Sheet(masses.title, [masses], "results", report="full", id="modes.lumped-masses"),
        ]
    )


def _frequency_table(modes: Modes) -> Table:
    columns = [Column("Mode"), Column("Frequency", FREQUENCY, "ν", each=True), Column("Period", TIME, "T", each=True)]
    for axis in "xy":
        columns += [
            Column(f"Effective mass in {axis}", MASS, sub("M", axis), rule=True),
            Column("Share", unit="%", decimals=1),
            Column("Running total", unit="%", decimals=1, report="full"),
        ]
    table = Table(
        "Natural frequencies",
        columns,
        "From the eigensolution for the masses m. A mode's effective mass is the part that shaking of the "
        "ground excites in it. Shares are of all the mass that no support holds in that direction.",
        "M_x = (Σ m u_x)^2/(Σ m (u_x^2 + u_y^2))",
        engine=True,
        scales={MASS: float(modes.masses.sum())},
        name="modes",
    )
    shares = 100 * modes.participation
    by_axis = np.stack([modes.effective_masses, shares, shares.cumsum(axis=0)], axis=-1).reshape(len(modes), -1)
    for number, (frequency, row) in enumerate(zip(modes.frequencies.tolist(), by_axis.tolist(), strict=True), 1):
        table.add(number, frequency, 1 / frequency, *row)
    return table


def _short_frequency_table(found: Vibration, units: Units) -> Table:
    """For a short report: the mass as a person would give it, and each mode's share of it if the first one sways."""
    columns = [Column("Mode"), Column("Frequency", FREQUENCY, "f"), Column("Period", TIME, "T")]
    kilograms = float(found.masses.at_nodes().sum(axis=0).max()) * units.of(MASS).size
    if units.is_us:
        mass = f"weighs {number_text(kilograms * STANDARD_GRAVITY / units.force.size)} {units.force.name}"
    else:
        mass = f"is {number_text(kilograms / 1000)} t"
    note = f"From the computer analysis. The whole mass {mass}."
    directions = [_direction(found.modes, mode) for mode in range(len(found.modes))]
    sways = directions[0] == "horizontal"
    if sways:
        note += " An effective mass is a share of what is free to move."
        columns += [Column(f"Effective mass in {axis}", unit="%", decimals=1, rule=axis == "x") for axis in "xy"]
    else:
        columns.append(Column("Chiefly", rule=True))
    table = Table("Natural frequencies", columns, note, engine=True)
    shares = (100 * found.modes.participation).tolist()
    for number, frequency in enumerate(found.modes.frequencies.tolist()):
        table.add(number + 1, frequency, 1 / frequency, *(shares[number] if sways else [directions[number]]))
    return table


def _direction(modes: Modes, mode: int) -> str:
    """That of most of its kinetic energy."""
    in_x, in_y = (modes.masses * modes.shapes[mode, :, :2] ** 2).sum(axis=0)
    return "horizontal" if in_x > in_y else "vertical"


def _shape_table(frame: Frame, modes: Modes) -> Table:
    count = min(len(modes), max(1, MOST_SHAPE_CELLS // (2 * len(frame.nodes))))
    columns = [
        Column(f"Mode {number + 1}", symbol=sub("u", axis), rule=axis == "x", decimals=4)
        for number in range(count)
        for axis in "xy"
    ]
    note = "Each shape is scaled so that its largest displacement, at a node or between them, is 1."
    if count < len(modes):
        note += " The JSON has the rest."
    table = Table("Mode shapes", [Column("Node"), *columns], note, engine=True, name="mode shapes")
    table.in_report = len(frame.nodes) <= MOST_REPORTED_NODES and count <= 6
    rows = modes.shapes[:count, : len(frame.nodes), :2].transpose(1, 0, 2).reshape(len(frame.nodes), -1)
    for node, row in zip(frame.nodes, rows.tolist(), strict=True):
        table.add(node, *row)
    return table


def _mass_table(found: Vibration) -> Table:
    masses, frame = found.masses, found.mesh.frame
    title, note = "Lumped masses", "The sheet Masses, with each node's share of the mass on the members that meet it."
    if found.is_distributed:
        title, note = (
            "Masses",
            "The masses at the nodes, and the whole of the mass that is distributed along each member.",
        )
    table = Table(
        title,
        [Column("Node"), *(Column(f"Mass in {axis}", MASS, sub("m", axis)) for axis in "xy")],
        f"{note} Weights are divided by g.",
        engine=True,
        name="lumped masses",
    )
    at_nodes = masses.nodal if found.is_distributed else masses.at_nodes()
    for node in np.flatnonzero(at_nodes.any(axis=1)):
        table.add(frame.nodes[node], *at_nodes[node].tolist())
    if found.is_distributed:
        samples = masses.samples(found.mesh)
        for name, mass in zip(frame.members, np.bincount(samples["member"], samples["mass"]).tolist(), strict=True):
            if mass:
                table.add(f"along {name}", mass, mass)
    table.in_report = len(table.rows) <= MOST_REPORTED_NODES
    table.add("Total", *masses.at_nodes().sum(axis=0).tolist(), rule=True, total=True)
    table.add("Not held by a support", *found.modes.masses.sum(axis=0).tolist())
    return table


def _curves(frame: Frame, modes: Modes, mode: int) -> Array:
    """(members, points, 2): the members in a mode's shape."""
    points = 2 if frame.bar.all() else int(np.clip(MOST_CHART_POINTS // (8 * len(frame.members)), 2, 13))
    if frame.lengths.max() < frame.size / 10:  # short pieces are all but straight
        points = min(points, 4)
    shares = np.linspace(0, 1, points)
    moved = movements_along(frame, modes, mode, shares)
    straight = frame.xy[frame.ends[:, 0], None] + frame.chords[:, None] * shares[:, None]
    return straight + moved * AMPLITUDE * frame.size / np.abs(moved).max()


def _items(mesh: Mesh, modes: Modes, mode: int) -> list[Item]:
    return [
        *outline(mesh.frame, "ghost"),
        *(Line(list(map(tuple, line)), "shape") for line in _curves(mesh.fine, modes, mode).tolist()),
    ]


def _chart(mesh: Mesh, modes: Modes, mode: int, title: str) -> Chart:
    return as_chart(title, mesh.frame, _items(mesh, modes, mode))
