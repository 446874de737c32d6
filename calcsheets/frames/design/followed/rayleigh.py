"""The lowest frequency by Rayleigh's method, from the static deflections under the weights of the masses."""

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.modes.lumped import natural_modes
from calcsheets.engine.frame.statics import Structure
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.followed.state import State
from calcsheets.frames.design.followed.unit_load import UnitLoad, by_unit_load
from calcsheets.frames.extras.modes.best import Vibration, vibration
from calcsheets.model.cutting import Mesh, cut
from calcsheets.model.frame import Array, Loads
from calcsheets.model.units import DISPLACEMENT, FORCE, FREQUENCY, LENGTH
from calcsheets.working.expr import pi, sqrt
from calcsheets.working.numbers import number_text
from calcsheets.working.steps import known, step
from calcsheets.working.tables import Column, Table

MOST_MASSES = 40
PARTS = 4  # into which a beam with mass along it is divided
CLOSE = 0.1  # how nearly the estimate must give the frequency, for the table to be of use


def by_rayleigh(analysis: Analysis) -> list[Table]:
    found = vibration(analysis, max(analysis.inputs.setting("modes"), 1))
    if analysis.frame.has_beds or not analysis.superposes:
        return []
    mesh, g = _mesh(found), float(analysis.inputs.setting("g"))
    masses = found.masses
    on_members = masses.samples(mesh.with_cuts(*masses.breaks()))
    weights = g * masses.lumped(mesh, on_members)
    structure, exact = Structure(mesh.fine), float(found.modes.frequencies[0])
    if np.count_nonzero(weights.any(axis=1)) > MOST_MASSES:
        return []

    # The weights act as the first mode moves: along its chief direction, and reversed where it is.
    shape = _first_shape(structure, weights)
    axis = int((weights * shape**2).sum(axis=0).argmax())
    ways = np.sign(np.round(shape[:, axis] / shape[np.abs(shape[:, axis]).argmax(), axis], 6)) * (-1 if axis else 1)
    nodal = np.zeros((1, len(weights), 3))
    nodal[0, :, axis] = weights[:, axis] * ways
    state = State("these weights", Diagrams(structure.solve(Loads(nodal))))
    along, across = state.moved[:, axis] * ways, state.moved[:, 1 - axis]
    work, inertia = weights[:, axis] * along, (weights * state.moved[:, :2] ** 2).sum(axis=1)
    if not inertia.sum():
        return []
    ratio = known(g, "g") * known(work.sum(), "ΣWδ") / known(inertia.sum(), "ΣW(δ² + u²)")
    estimate = step("", "f", 1 / (2 * pi()) * sqrt(ratio), FREQUENCY)
    if abs(estimate.value.value / exact - 1) > CLOSE:
        return []

    table = _table(axis, bool((ways * ways[np.abs(along).argmax()] < 0).any()), exact)
    table.steps = [estimate]
    for node in np.flatnonzero(inertia > 1e-9 * inertia.max()).tolist():
        cells = [weights[node].max(), along[node], across[node], work[node], inertia[node]]
        table.add(_name(mesh, node), *map(float, cells))
    table.add("Sum", None, None, None, float(work.sum()), float(inertia.sum()), total=True, rule=True)
    if not analysis.frame.bar.all():
        return [table]
    peak, unit = int(np.abs(along).argmax()), np.zeros((len(weights), 2))
    unit[peak, axis] = 1.0
    name = mesh.fine.nodes[peak]
    title = f"The greatest of those deflections, at {name}"
    return [table, *by_unit_load(state, UnitLoad(f"at {name}", unit), title, float(state.moved[peak, axis]))]


def _mesh(found: Vibration) -> Mesh:
    frame = found.masses.frame
    mesh = cut(frame)
    if not found.is_distributed:
        return mesh
    beams = np.flatnonzero(~frame.bar)
    shares = np.arange(1, PARTS) / PARTS
    return mesh.with_cuts(np.repeat(beams, len(shares)), np.outer(frame.lengths[beams], shares).ravel())


def _first_shape(structure: Structure, weights: Array) -> Array:
    modes = natural_modes(structure, weights, 1)
    return np.asarray(modes.shapes[0, :, :2]) if len(modes) else np.ones_like(weights)


def _name(mesh: Mesh, node: int) -> str:
    if node < len(mesh.frame.nodes):
        return mesh.frame.nodes[node]
    piece = int(np.flatnonzero(mesh.fine.ends[:, 0] == node)[0])
    return f"{mesh.frame.members[mesh.owner[piece]]} at {number_text(mesh.offset[piece], trimmed=True)}"


def _table(axis: int, is_reversed: bool, exact: float) -> Table:
    way = "downwards" if axis else "sideways"
    if is_reversed:
        way += ", but reversed where the first mode is"
    return Table(
        "Lowest frequency, by Rayleigh's method",
        [
            Column("Mass at"),
            Column("Weight", FORCE, "W", rule=True),
            Column("Along", DISPLACEMENT, "δ"),
            Column("Across", DISPLACEMENT, "u"),
            Column("", FORCE * LENGTH, "W δ", rule=True),
            Column("", FORCE * LENGTH**2, "W (δ² + u²)"),
        ],
        f"The weight W of each mass acts {way}, and moves it by δ along that line and u across it. This estimate "
        f"checks the eigensolution, which gives {number_text(exact, trimmed=True)} Hz.",
        whole=True,
    )
