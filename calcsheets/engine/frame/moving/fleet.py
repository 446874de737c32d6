"""The worst of several vehicles, and the effects for which a vehicle that is meant for piers counts."""

from dataclasses import dataclass

import numpy as np

from calcsheets.engine.frame.moving.lines import Family, Lines
from calcsheets.engine.frame.moving.path import Path
from calcsheets.engine.frame.moving.plain import place_plain
from calcsheets.engine.frame.moving.special import place_special
from calcsheets.engine.frame.moving.traffic import Placing, Traffic
from calcsheets.model.frame import Array
from calcsheets.model.rounding import IN_ORDINATES

_PIECES_AT_ONCE = 50_000


def placings(lines: Lines, traffic: Traffic) -> list[Placing]:
    """For the largest effect, and for the least, under a vehicle of any sort."""
    return place_plain(lines, traffic) if traffic.is_plain else place_special(lines, traffic)


@dataclass(frozen=True, eq=False)
class Fleet:
    """Vehicles on one path, each with its lane load. One acts at a time. The first counts for every effect."""

    vehicles: tuple[Traffic, ...]

    @property
    def path(self) -> Path:
        return self.vehicles[0].path

    @property
    def weight(self) -> float:
        return max(one.weight for one in self.vehicles)

    @property
    def lane(self) -> float:
        return max(one.lane for one in self.vehicles)

    def heaviest(self, lengths: Array) -> Array:
        return np.max([one.heaviest(lengths) for one in self.vehicles], axis=0)

    def range(self, lines: Lines, at_piers: Array | None = None) -> Array:
        """(2, lines): the largest effect, and the least. ``at_piers`` is as ``pier_effects`` gives it."""
        found, step = np.zeros((2, len(lines))), max(_PIECES_AT_ONCE // lines.cubics.shape[2], 1)
        at_piers = np.zeros(found.shape, bool) if at_piers is None else at_piers
        if not lines.cubics.any():
            return found
        for traffic in self.vehicles:
            counts = at_piers | (not traffic.for_piers)
            wanted = np.flatnonzero(counts.any(axis=0))
            for first in range(0, len(wanted), step):
                rows = wanted[first : first + step]
                some = lines if len(rows) == len(lines) else lines[rows]
                high, low = np.array([one.effect(some) for one in placings(some, traffic)]) * counts[:, rows]
                found[:, rows] = np.maximum(found[0, rows], high), np.minimum(found[1, rows], low)
        return found


def pier_effects(lines: Lines, family: Family, index: int, targets: Array) -> Array:
    """(2, lines): whether the largest effect, and the least, is one for which a vehicle that is meant for piers counts.

    These are hogging, where a uniform load on the whole path gives hogging; and the load on an interior support.
    """
    path, frame = lines.path, lines.path.frame
    if (family, index) == ("forces", 2):
        sagging = np.where(frame.directions[targets, 0] < 0, -1, 1)
        uniform = sagging * lines.areas(lines.zeros).sum(axis=(0, 2))
        hogs = (uniform < -1e3 * IN_ORDINATES * lines.scale * path.length) & (path.leg_of[targets] >= 0)
        return np.array([hogs & (sagging < 0), hogs & (sagging > 0)])
    counts = np.zeros(len(lines), bool)
    if (family, index) == ("reactions", 1):
        counts = _is_interior(path)[targets]
    elif (family, index) == ("forces", 0):
        is_upright = np.abs(frame.directions[targets, 1]) > np.abs(frame.directions[targets, 0])
        counts = _is_interior(path)[frame.ends[targets]].any(axis=1) & is_upright & (path.leg_of[targets] < 0)
    return np.array([counts, counts])


def _is_interior(path: Path) -> Array:
    """Whether each node is a support with others to its left and right, and lies within the path's reach."""
    frame = path.frame
    x, margin = frame.xy[:, 0], 1e-9 * frame.size
    bearing, reach = x[frame.supported], x[frame.ends[path.members]]
    if not len(bearing):
        return np.zeros(len(x), bool)
    left, right = max(bearing.min(), reach.min()), min(bearing.max(), reach.max())
    return (frame.support_rows >= 0) & (x > left + margin) & (x < right - margin)
