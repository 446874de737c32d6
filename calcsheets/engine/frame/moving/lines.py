"""Influence lines, as cubics along a path: their ordinates, zeros and areas."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from calcsheets.engine.frame.moving.path import Path
from calcsheets.engine.numerics import polynomials
from calcsheets.engine.numerics.intervals import hull, rescaled
from calcsheets.model.frame import Array
from calcsheets.model.rounding import IN_ORDINATES

# Three quantities that belong to one place: N, V and M; ux, uy and rz; or a reaction's Fx, Fy and M.
Family = Literal["forces", "movements", "reactions"]


@dataclass(frozen=True, eq=False)
class Lines:
    """Influence lines on one path. Each has a piece for each cell, and one more: its own section cuts a cell in two.

    A line whose section is not on a loaded member is cut at the path's end.
    """

    path: Path
    cubics: Array  # (4, lines, pieces), in the share of the whole cell's length
    cell: Array  # the cell that is cut
    share: Array  # and where
    scale: float  # the size of such ordinates

    def __len__(self) -> int:
        return len(self.cell)

    def __getitem__(self, rows: slice | Array) -> "Lines":
        return replace(self, cubics=self.cubics[:, rows], cell=self.cell[rows], share=self.share[rows])

    @cached_property
    def section(self) -> Array:
        """(lines, 1): s at the cut."""
        grid = self.path.grid
        return (grid.edges[self.cell] + self.share * grid.lengths[self.cell])[:, None]

    def under(self, s: Array) -> tuple[Array, Array]:
        """The cell, and the cubic, at positions (lines, any)."""
        cells = self.path.grid.cell_at(s)
        index = cells + (s > self.section) + self.cubics.shape[2] * np.arange(len(self))[:, None]
        return cells, self.cubics.reshape(4, -1).take(index, axis=1)

    def nudged(self, s: Array, nudge: Array | float, closed: Array | bool) -> tuple[Array, Array]:
        """Positions (lines, any), each moved to one side of any jump by a tiny ``nudge``, and which are on the path.

        If ``closed``, the load stands exactly there: the path's ends count, and a load on a node is outside a member.
        """
        share, margin = self.path.grid.in_legs(self.cell, self.share)[:, None], 2 * np.abs(nudge) * closed
        outwards = np.where(share <= 0, -np.abs(nudge), np.where(share >= 1 - 1e-15, np.abs(nudge), nudge))
        moved = s + np.where(closed, outwards, nudge)
        return moved, (moved > -margin) & (moved < self.path.length + margin)

    def at(self, s: Array, nudge: Array | float = 0.0, closed: Array | bool = False) -> Array:
        """The ordinates at positions, as in ``nudged``."""
        moved, on = self.nudged(s, nudge, closed)
        grid, (cells, cubics) = self.path.grid, self.under(moved)
        values = polynomials.evaluate(cubics, np.clip((s - grid.edges[cells]) / grid.lengths[cells], 0, 1))
        return np.where(on & (np.abs(values) > IN_ORDINATES * self.scale), values, 0.0)

    @cached_property
    def pieces(self) -> tuple[Array, Array, Array]:
        """Each piece's start and length (lines, pieces), and its cubic in the share of its own length."""
        number, cut, share = np.arange(self.cubics.shape[2]), self.cell[:, None], self.share[:, None]
        grid, cells = self.path.grid, number - (number > cut)
        low, high = np.where(number == cut + 1, share, 0.0), np.where(number == cut, share, 1.0)
        lengths = grid.lengths[cells]
        return grid.edges[cells] + low * lengths, (high - low) * lengths, rescaled(self.cubics, low, high - low)

    @cached_property
    def zeros(self) -> Array:
        """(5, lines, pieces): shares that divide each piece into four stretches of one sign."""
        cubics, noise = self.pieces[2], IN_ORDINATES * self.scale
        bounds, found = hull(cubics), np.zeros((5, *cubics.shape[1:]))
        mixed = (bounds.max(axis=0) > noise) & (bounds.min(axis=0) < -noise)
        found[1:4, mixed], found[4] = polynomials.roots(cubics[:, mixed], np.ones(mixed.sum())), 1.0
        return found

    def areas(self, bounds: Array) -> Array:
        """The area under each stretch between ``bounds``, which are like ``zeros``."""
        _, lengths, cubics = self.pieces
        areas = np.diff(polynomials.evaluate(polynomials.integral(cubics)[:, None], bounds), axis=0)
        return areas * lengths * (np.abs(areas) > IN_ORDINATES * self.scale)
