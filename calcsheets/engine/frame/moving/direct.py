"""Traffic put on the frame as ordinary loads, and solved: the second route to what the influence lines give."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.moving.lines import Family
from calcsheets.engine.frame.moving.path import Path
from calcsheets.engine.frame.points import displacement_at
from calcsheets.model.frame import LINE, Array, Loads

Standing = tuple[Sequence[Sequence[float]], Sequence[Sequence[float]]]  # forces (s, size); lanes (from, to, size)


def standing_loads(path: Path, cases: Sequence[Standing]) -> Loads:
    """A force beyond an end of the path stands on that end."""
    points = [(case, *force) for case, (forces, _) in enumerate(cases) for force in forces]
    spread = []
    for case, (_, lanes) in enumerate(cases):
        for start, stop, w in lanes:
            low, high = (np.clip(s, path.edges[:-1], path.edges[1:]) for s in (start, stop))
            for leg in np.flatnonzero(high - low > 1e-10 * path.lengths).tolist():
                if path.lever[leg]:
                    points.append((case, (low[leg] + high[leg]) / 2, w * (high[leg] - low[leg])))
                else:
                    shares = (np.array([low[leg], high[leg]]) - path.edges[leg]) / path.lengths[leg]
                    ends = np.sort(path.flipped(leg, np.clip(shares, 0, 1))) * path.lengths[leg]
                    spread.append((case, path.members[leg], *ends, *((w * part,) * 2 for part in path.local[leg])))
    numbers, s, sizes = np.array(points, float).reshape(-1, 3).T
    legs = path.leg_at(s)
    shares = np.clip((s - path.edges[legs]) / path.lengths[legs], 0, 1)
    return replace(path.point_loads(len(cases), numbers.astype(int), legs, shares, sizes), lines=np.array(spread, LINE))


def read(diagrams: Diagrams, family: Family, target: int, at: float | None) -> Array:
    """(cases, 3): a family at a node, or at a distance along a member."""
    solution = diagrams.solution
    if at is None:
        return (solution.reactions if family == "reactions" else solution.displacements)[:, target]
    if family == "forces":
        return np.column_stack([diagrams.at(name, target, at) for name in ("N", "V", "M")])
    c, s = solution.frame.directions[target]
    along, across, rotation = displacement_at(diagrams, target, at)
    return np.column_stack([c * along - s * across, s * along + c * across, -solution.frame.sense * rotation])
