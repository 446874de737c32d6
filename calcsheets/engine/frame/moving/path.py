"""The members along which a load travels."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcsheets.engine.frame.flexure import Flexure, flexure_of
from calcsheets.engine.frame.members import turned
from calcsheets.engine.frame.moving.grid import Grid
from calcsheets.engine.frame.moving.inner import inner_edges
from calcsheets.model.frame import POINT, Array, Frame, Loads


@dataclass(frozen=True, eq=False)
class Path:
    """Members end to end, called legs. The position s is the true length from the path's start."""

    frame: Frame
    members: Array
    reverse: Array  # whether each leg runs against its member
    lever: Array  # whether its load goes straight to its two nodes
    direction: tuple[float, float] = (0.0, -1.0)  # of the load

    @cached_property
    def lengths(self) -> Array:
        return self.frame.lengths[self.members]

    @cached_property
    def edges(self) -> Array:
        """s at each node."""
        return np.concatenate([[0.0], np.cumsum(self.lengths)])

    @property
    def length(self) -> float:
        return float(self.edges[-1])

    @cached_property
    def leg_of(self) -> Array:
        """For each member of the frame, or −1."""
        legs = np.full(len(self.frame.members), -1)
        legs[self.members] = np.arange(len(self.members))
        return legs

    @cached_property
    def local(self) -> Array:
        """(legs, 2): the local x and y parts of the load that each member carries itself."""
        parts = turned(np.tile(self.direction, (len(self.members), 1)), self.frame.directions[self.members], -1)
        return parts * ~self.lever[:, None]

    @cached_property
    def grid(self) -> Grid:
        flexure, shares = flexure_of(self.frame), []
        for member, reverse, lever in zip(self.members.tolist(), self.reverse, self.lever, strict=True):
            edges = np.array([0.0, 1.0]) if lever else _edges(flexure, member)
            shares.append(1 - edges[::-1] if reverse else edges)
        return Grid(self.edges, self.lengths, shares)

    def leg_at(self, s: Array) -> Array:
        return np.searchsorted(self.edges[1:-1], s)

    def flipped(self, legs: Array | int, share: Array) -> Array:
        """A share of a leg's length as a share of its member's, or the other way about."""
        return np.where(self.reverse[legs], 1 - share, share)

    def position(self, legs: Array | int, at: Array | float) -> Array:
        """s at a distance from the start of each leg's member."""
        return self.edges[legs] + np.where(self.reverse[legs], self.lengths[legs] - at, at)

    def point_loads(self, count: int, cases: Array, legs: Array, shares: Array, sizes: Array) -> Loads:
        """``count`` load cases, from forces that stand at shares of their legs' lengths."""
        members, share, lever = self.members[legs], self.flipped(legs, shares), self.lever[legs]
        nodal = np.zeros((count, len(self.frame.nodes), 3))
        for nodes, part in zip(self.frame.ends[members].T, (1 - share, share), strict=True):
            np.add.at(nodal, (cases, nodes), np.outer(sizes * part * lever, (*self.direction, 0.0)))
        points = np.zeros(len(cases), POINT)
        points["case"], points["member"], points["at"] = cases, members, share * self.lengths[legs]
        points["px"], points["py"] = self.local[legs].T * sizes
        return Loads(nodal, points[~lever])


def _edges(flexure: Flexure, member: int) -> Array:
    """The shares of a member's length between which an influence line is one cubic."""
    own, inner = flexure.cubic_edges(member), inner_edges(flexure.frame, member)
    if not len(inner):
        return own
    is_apart = np.abs(own[:, None] - inner).min(axis=1) > 1e-6
    return np.union1d(np.append(own[is_apart], (0.0, 1.0)), inner)
