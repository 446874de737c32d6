"""What travels on a path, where it stands, and its effect there. ``plain`` and ``special`` find the worst positions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.moving.lines import Lines
from calcsheets.engine.frame.moving.path import Path
from calcsheets.model.frame import Array
from calcsheets.model.rounding import IN_ORDINATES

SIGNS = (1, -1)  # the largest, then the least


class Slack(NamedTuple):
    """A spacing that varies."""

    axle: int  # the first behind it
    extra: float  # how much it may grow


class Lane(NamedTuple):
    """An unbroken length of lane load."""

    start: float
    stop: float
    area: float  # under the influence line


@dataclass(frozen=True, eq=False)
class Traffic:
    """What travels on a path. With no axles, it is a lane load alone."""

    path: Path
    loads: Array
    distances: Array  # behind the first axle
    lane: float = 0.0
    ways: tuple[int, ...] = (1, -1)  # 1 travels towards greater s
    variable: Slack | None = None
    sheds: bool = False  # axles that relieve are left out
    clear: float | None = None  # the lane load stops this far from the outer axles
    for_piers: bool = False  # it counts only for the effects of ``fleet.pier_effects``
    name: str = ""  # of the vehicle

    @property
    def is_plain(self) -> bool:
        """If not, ``special`` places it."""
        return self.variable is None and not self.sheds and self.clear is None

    def spread(self, extra: Array | float) -> Array:
        """The distances, with something added to the variable spacing."""
        first = self.variable.axle if self.variable else len(self.loads)
        return self.distances + np.multiply.outer(extra, np.arange(len(self.loads)) >= first)

    @cached_property
    def nudge(self) -> float:
        """Positions closer than this are one."""
        return 1e-11 * (self.path.length + self.distances.max(initial=0.0))

    @cached_property
    def weight(self) -> float:
        return float(self.loads.sum() + self.lane * self.path.length)

    @cached_property
    def most_axles(self) -> int:
        """How many can be on the path at once."""
        reach = np.searchsorted(self.distances, self.distances + self.path.length + 4 * self.nudge)
        return int((reach - np.arange(len(reach))).max(initial=0))

    def heaviest(self, lengths: Array) -> Array:
        """The most axle load that stands within each length."""
        sums = np.append(0.0, np.cumsum(self.loads))
        reach = np.searchsorted(self.distances, self.distances + lengths[:, None], "right")
        return (sums[reach] - sums[:-1]).max(axis=1, initial=0.0)

    @property
    def cost(self) -> int:
        """The cubics that are summed for one line."""
        summed = self.most_axles if self.is_plain else len(self.loads) * (6 if self.variable else 2)
        return len(self.ways) * len(self.loads) * (len(self.path.grid) + 2) * summed

    def axles_near(self, front: Array, way: int) -> Iterator[tuple[Array, Array]]:
        """The offset in s from the first axle, and the load, of each axle that may be on the path."""
        first = np.searchsorted(self.distances, (front - self.path.length if way > 0 else -front) - 2 * self.nudge)
        distances, loads = np.append(self.distances, 0.0), np.append(self.loads, 0.0)
        for step in range(self.most_axles):
            axle = np.minimum(first + step, len(self.loads))
            yield -way * distances[axle], loads[axle]


@dataclass(frozen=True, eq=False)
class Placing:
    """Where the traffic stands, for each of some lines."""

    traffic: Traffic
    front: Array  # s at the first axle
    way: Array  # 0 if the vehicle stays off the path
    side: Array  # −1 or 1: the axles stand just before their positions, or just after
    closed: Array  # they stand exactly there, because one is on the very end of the path
    bounds: Array  # of the stretches of each piece, as in Lines.zeros
    covered: Array  # (4, lines, pieces): the stretches under the lane load
    extra: Array | float = 0.0  # added to a variable spacing
    acting: Array | bool = True  # (lines, axles): those that are not left out

    @cached_property
    def axles(self) -> Array:
        """(lines, axles): s."""
        s = self.front[:, None] - self.way[:, None] * self.traffic.spread(self.extra)
        return np.where(np.abs(s) < self.traffic.nudge, 0.0, s)

    def nudged(self, lines: Lines) -> tuple[Array, Array]:
        """The axles on their own sides of any jump, and which of them are on the path."""
        s, on = lines.nudged(self.axles, self.side[:, None] * self.traffic.nudge, self.closed[:, None])
        return s, on & (self.way[:, None] != 0) & self.acting

    def ordinates(self, lines: Lines) -> Array:
        found = lines.at(self.axles, self.side[:, None] * self.traffic.nudge, self.closed[:, None])
        return np.where((self.way[:, None] != 0) & self.acting, found, 0.0)

    def effect(self, lines: Lines) -> Array:
        if not lines.cubics.any():
            return np.zeros(len(lines))
        found = self.ordinates(lines) @ self.traffic.loads
        if self.traffic.lane:
            found += self.traffic.lane * (lines.areas(self.bounds) * self.covered).sum(axis=(0, 2))
        return found * (np.abs(found) > IN_ORDINATES * lines.scale * self.traffic.weight) + 0.0

    def on_side(self, side: Array) -> "Placing":
        return replace(self, side=side)

    def stretches(self, lines: Lines) -> list[list[Lane]]:
        """For each line, where the lane load lies."""
        found: list[list[Lane]] = [[] for _ in range(len(lines))]
        if not self.traffic.lane:
            return found
        starts, lengths, _ = lines.pieces
        s, gap = starts + self.bounds * lengths, 1e-7 * self.traffic.path.length
        rows, pieces, parts = np.nonzero(self.covered.transpose(1, 2, 0))
        start, stop, area = (values[parts, rows, pieces] for values in (s[:-1], s[1:], lines.areas(self.bounds)))
        opens = (np.diff(rows, prepend=-1) > 0) | (start - np.roll(stop, 1) > gap)
        merged = np.column_stack([start[opens], stop[np.roll(opens, -1)], np.bincount(np.cumsum(opens) - 1, area)])
        for row, stretch in zip(rows[opens].tolist(), merged.tolist(), strict=True):
            found[row].append(Lane(*stretch))
        return found


@dataclass(frozen=True, eq=False)
class Governing:
    """One extreme of one quantity of a family, at each of some places."""

    lines: Lines
    placing: Placing
    values: Array  # (3, lines): the whole family at that moment
    sided: Array  # whether the side on which the axles stand makes a difference


def govern(family: Sequence[Lines], index: int, placings: Sequence[Placing]) -> list[Governing]:
    """The whole family, in each of the placings for one of its quantities.

    An axle on the section leaves the moment alone, but makes the shear jump. It is put on the side that makes the
    coincident forces larger.
    """
    found, traffic = [], placings[0].traffic
    noise = np.array([[100 * IN_ORDINATES * lines.scale * traffic.weight] for lines in family])
    for placing in placings:
        opposite = placing.on_side(-placing.side)
        this = np.array([placing.effect(lines) for lines in family])
        other = np.array([opposite.effect(lines) for lines in family])
        differs = np.abs(this - other) > noise
        swap = ~differs[index] & (((np.abs(other) - np.abs(this)) / noise).sum(axis=0) > 1)
        chosen = placing.on_side(np.where(swap, -placing.side, placing.side))
        found.append(Governing(family[index], chosen, np.where(swap, other, this), differs.any(axis=0)))
    return found
