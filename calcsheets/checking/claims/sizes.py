"""The largest value of each kind in a case, which sets the default tolerance."""

from functools import lru_cache

import numpy as np

from calcsheets.checking.claims.listing import Claim
from calcsheets.engine.frame.diagrams import Quantity
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array

_QUANTITIES = {
    "moments": ("end moment", "M", "M max", "M min", "reaction M"),
    "axial forces": ("N",),
    "shears": ("V",),
    "reactions": ("reaction Fx", "reaction Fy"),
    "displacements": ("ux", "uy", "deflection"),
    "rotations": ("rz", "chord rotation"),
    "frequencies": ("frequency",),
}
KINDS = {quantity: kind for kind, quantities in _QUANTITIES.items() for quantity in quantities}


def largest_of_kind(analysis: Analysis, claim: Claim) -> float:
    return float(_largest(analysis)[KINDS[claim.quantity]][claim.case])


@lru_cache(maxsize=1)
def _largest(analysis: Analysis) -> dict[str, Array]:
    """Where a whole kind is zero, the engine's scale for it stands in."""
    solution = analysis.solution

    def size(values: Array, scale: Array) -> Array:
        found, floor = np.abs(values).reshape(len(values), -1).max(axis=1), analysis.combined_scale(scale)
        return np.where(found > 1e-9 * floor, found, floor)

    def along(quantity: Quantity) -> Array:
        return analysis.diagrams.extremes(quantity).largest()[0]

    moved = analysis.combined(solution.displacements)
    return {
        "moments": size(along("M"), solution.moment_scale),
        "axial forces": size(along("N"), solution.force_scale),
        "shears": size(along("V"), solution.force_scale),
        "reactions": size(analysis.combined(solution.reactions)[..., :2], solution.force_scale),
        "displacements": size(np.hstack([moved[..., 0], moved[..., 1], along("deflection")]), solution.movement_scale),
        "rotations": size(
            np.hstack([moved[..., 2], analysis.combined(solution.chord_rotations)]), solution.rotation_scale
        ),
    }
