"""The best modes that we have: those of lumped masses where they are good enough, and otherwise of distributed mass."""

from dataclasses import dataclass

import numpy as np

from calcsheets.engine.frame.meshed import mesh_of
from calcsheets.engine.frame.modes.distributed import distributed_modes
from calcsheets.engine.frame.modes.lumped import Modes, Unsettled, natural_modes, unheld
from calcsheets.engine.frame.modes.masses import Masses
from calcsheets.engine.frame.modes.members import lumping_effects
from calcsheets.engine.frame.statics import Structure
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.modes.masses import mass_cell, read_masses
from calcsheets.model.cutting import Mesh
from calcsheets.model.frame import Array
from calcsheets.model.problems import InputError, refusal

MOST_MODES = 200
COARSE = 0.02  # the most by which lumping may change a frequency
# Lumping needs no trial if a first estimate of that change is below this, and every mode is below this share of the
# frequency at which a beam would vibrate between its own ends.
SURELY_FINE, WELL_BELOW_OWN = 0.005, 0.15


@dataclass(frozen=True, eq=False)
class Vibration:
    """The modes are those of the mesh's pieces, whose first nodes are the frame's own."""

    masses: Masses
    mesh: Mesh
    modes: Modes
    is_distributed: bool = False


def vibration(analysis: Analysis, count: int) -> Vibration:
    """At least one mode. Raises InputError if no mass can move."""
    try:
        found = _lumped(analysis, count)
        if found.masses.on_members and not _is_surely_fine(analysis, found, count):
            found = _better(found, min(count, MOST_MODES))
    except Unsettled:
        raise unsettled(analysis) from None
    if not len(found.modes):
        raise refusal(
            mass_cell(analysis),
            "No mass can move: supports and axially rigid members hold every node that has one. Put a mass on a free "
            "node, or give the sections a weight.",
        )
    return found


def unsettled(analysis: Analysis) -> InputError:
    return refusal(
        analysis.inputs.setting_cell("modes"),
        "The eigensolution did not converge: many frequencies lie very close together. Model fewer equal parts.",
    )


def _lumped(analysis: Analysis, count: int) -> Vibration:
    frame, masses, mesh = analysis.frame, read_masses(analysis), mesh_of(analysis.frame)
    at_nodes = np.pad(masses.at_nodes(), ((0, len(mesh.fine.nodes) - len(frame.nodes)), (0, 0)))
    if min(count, int(np.count_nonzero(unheld(mesh.fine, at_nodes)))) > MOST_MODES:
        raise refusal(analysis.inputs.setting_cell("modes"), f"At most {MOST_MODES} modes are found. Ask for fewer.")
    structure = Structure(mesh.fine) if frame.needs_cutting else analysis.structure
    return Vibration(masses, mesh, natural_modes(structure, at_nodes, count))


def _is_surely_fine(analysis: Analysis, lumped: Vibration, count: int) -> bool:
    """The estimate is made only for plain members with their own weight. It spares large frames the trial."""
    frame, masses, modes = analysis.frame, lumped.masses, lumped.modes
    is_plain = not (frame.needs_cutting or len(masses.points) or len(masses.spread)) and frame.is_uniform.all()
    if not is_plain or len(modes) < count:
        return False
    own = analysis.structure.flexure.own_frequencies(masses.own)
    change = np.abs(lumping_effects(frame, modes, masses.own)).sum(axis=1) / 2
    return bool(change.max() < SURELY_FINE and modes.frequencies[-1] < WELL_BELOW_OWN * own.min())


def _better(lumped: Vibration, count: int) -> Vibration:
    mesh, modes = distributed_modes(lumped.masses, count)
    if 0 < len(modes) == len(lumped.modes) and _largest_change(lumped.modes.omega, modes.omega) <= COARSE:
        return lumped
    return Vibration(lumped.masses, mesh, modes, is_distributed=True)


def _largest_change(lumped: Array, distributed: Array) -> float:
    return float(np.abs(lumped / distributed - 1).max())
