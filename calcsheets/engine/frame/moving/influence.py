"""A frame's influence lines, from its solutions under a unit load.

Whatever a unit load on a member does to the joints is a cubic in its position, so four solves for each cell of the
path's ``grid`` give it. Within the loaded member, the simple beam's own diagram is added. Signs are the diagrams'.
"""

from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.moving.inner import Borne, is_borne
from calcsheets.engine.frame.moving.lines import Family, Lines
from calcsheets.engine.frame.moving.path import Path
from calcsheets.engine.frame.statics import Structure
from calcsheets.model.frame import Array
from calcsheets.model.rounding import IN_ORDINATES

_SAMPLES = np.array([0.0, 0.25, 0.75, 1.0])
_FIT = np.array([[3, 0, 0, 0], [-19, 24, -8, 3], [32, -56, 40, -16], [-16, 32, -32, 16]]) / 3
_CELLS_AT_ONCE = 32


class _Load(NamedTuple):
    """The unit load on the same member as a line's section. Places are shares of the member's length."""

    members: Array
    x: Array  # the section
    at: Array
    early: Array  # whether to take the formula for a load nearer the member's start than the section is
    px: Array
    py: Array


class Influence:
    """The frame under a unit load anywhere on a path."""

    def __init__(self, structure: Structure, path: Path) -> None:
        self.path, self.frame, self.flexure = path, structure.frame, structure.flexure
        grid, count = path.grid, len(path.grid)
        parts, scales, solutions = [], [], []
        for first in range(0, count, _CELLS_AT_ONCE):
            cells = np.repeat(np.arange(first, min(first + _CELLS_AT_ONCE, count)), 4)
            legs, cases = grid.leg[cells], np.arange(len(cells))
            shares = grid.in_legs(cells, np.resize(_SAMPLES, len(cells)))
            found = structure.solve(path.point_loads(len(legs), cases, legs, shares, np.ones(len(legs))))
            inner = np.dstack([found.axial, found.end_moments * (self.frame.sense, -self.frame.sense)])
            if self.frame.needs_cutting:
                solutions.append(found)
            parts.append((inner, found.displacements, found.reactions))
            sizes = (found.force_scale, found.moment_scale, found.movement_scale, found.rotation_scale)
            scales.append([size.max() for size in sizes])
        # Each is (3, members or nodes, cells, 4 positions). A member's three are its mean tension and M at its ends.
        self._inner, self._moved, self._held = (
            np.concatenate(part).T.reshape(3, -1, count, 4) for part in zip(*parts, strict=True)
        )
        self._borne = Borne(solutions) if solutions else None
        force, moment, movement, rotation = np.max(scales, axis=0).tolist()
        # A loaded member deflects between its joints even if they are all held still.
        own = self._own_displacement()
        movement, rotation = max(movement, own), max(rotation, own / float(path.lengths.max()))
        self.scales = dict.fromkeys(("forces", "reactions"), (force, force, moment))
        self.scales["movements"] = (movement, movement, rotation)

    def _own_displacement(self) -> float:
        """The most that the unit load moves the middle of a member as a simple beam, across it or along it."""
        path = self.path
        along, across = np.abs(path.local.T)
        middle = np.full(len(path.members), 0.5)
        bow = self.flexure.bow_under_force(path.members, across, middle, middle, middle > 0)
        stretch = along * self.flexure.stretch[path.members] * path.lengths / 4
        return float(max(np.abs(bow.rise).max(), stretch.max()))

    def lines(self, family: Family, targets: Array, at: Array | None = None) -> list[Lines]:
        """The family's three quantities at nodes or, if ``at`` is given, at those distances along members."""
        path, grid, last = self.path, self.path.grid, len(self.path.grid) - 1
        number, rows = np.arange(last + 2), np.arange(len(targets))[:, None]
        if at is None:
            cell, share = np.full(len(targets), last), np.ones(len(targets))
            samples = (self._held if family == "reactions" else self._moved)[:, targets][:, :, np.minimum(number, last)]
        else:
            legs, x = path.leg_of[targets], at / self.frame.lengths[targets]
            loaded = (legs >= 0) & ~path.lever[legs]
            leg = np.where(loaded, legs, grid.leg[last])
            cell, share = grid.locate(leg, np.where(loaded, path.flipped(legs, x), 1.0))
            cells = number - (number > cell[:, None])
            # The simple beam's formula for a load before the section, or after it, is taken over each whole cell.
            row, piece = np.nonzero((grid.leg[cells] == leg[:, None]) & loaded[:, None])
            a = path.flipped(leg[row, None], grid.in_legs(cells[row, piece, None], _SAMPLES))
            early = (path.reverse[leg[row]] == (piece > cell[row]))[:, None]
            load = _Load(targets[row, None], x[row, None], a, early, *path.local[leg[row]].T[..., None])
            joints, own = (self._forces if family == "forces" else self._movements)(targets, x[:, None, None], load)
            if self._borne is not None and (borne := is_borne(self.frame)[targets]).any():
                within = self._borne.forces if family == "forces" else self._borne.displacements
                joints[:, borne] = within(targets[borne], at[borne]).reshape(3, borne.sum(), -1, 4)
            samples = joints[:, rows, cells]
            samples[:, row, piece] += own
        found = []
        for values, scale in zip(samples, self.scales[family], strict=True):
            cubics = np.tensordot(_FIT, values * (np.abs(values) > IN_ORDINATES * scale), (1, 2))
            found.append(Lines(path, cubics, cell, share, scale))
        return found

    def _forces(self, members: Array, x: Array, load: _Load) -> tuple[Array, Array]:
        """From the joints, at the share x of each member's length, and in the simple beams that carry the load."""
        tension, start, end = self._inner[:, members]
        joints = [tension, (end - start) / self.frame.lengths[members, None, None], start * (1 - x) + end * x]
        lever = np.where(load.early, -load.at, 1 - load.at)
        moment = -load.py * lever * self.frame.lengths[load.members] * (load.x - load.early)
        return np.array(joints), np.array([load.px * lever, -load.py * lever, moment])

    def _movements(self, members: Array, x: Array, load: _Load) -> tuple[Array, Array]:
        """As ``_forces``."""
        frame, flexure, each = self.frame, self.flexure, members[:, None, None]
        length, c, s = frame.lengths[each], frame.directions[each, 0], frame.directions[each, 1]
        tension, start, end = self._inner[:, members]
        near, far = (self._moved[:2, nodes] for nodes in frame.ends[members].T)
        ux, uy = near * (1 - x) + far * x
        chord = ((far[1] - near[1]) * c - (far[0] - near[0]) * s) / length
        bow, slide = flexure.bow_under_end_moments(each, start, end, x), tension * flexure.slide_under_tension(each, x)
        joints = [ux + c * slide - s * bow.rise, uy + s * slide + c * bow.rise, -frame.sense * (chord + bow.slope)]

        c, s = frame.directions[load.members, 0], frame.directions[load.members, 1]
        along = load.px * flexure.slide_under_force(load.members, load.at, load.x, load.early)
        own = flexure.bow_under_force(load.members, load.py, load.at, load.x, load.early)
        loaded = [c * along - s * own.rise, s * along + c * own.rise, -frame.sense * own.slope]
        return np.array(joints), np.array(loaded)
