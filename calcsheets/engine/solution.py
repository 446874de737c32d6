"""The engine's results for a set of load cases."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcsheets.engine.members import Concentrated, SimpleBeams, scatter
from calcsheets.model.frame import Array, Frame, Loads


@dataclass(frozen=True, eq=False)
class Solution:
    """Every array starts with the case. Moments and rotations are in the project's sense."""

    frame: Frame
    loads: Loads
    displacements: Array  # (cases, nodes, 3); the rotation is 0 at a node with only hinged ends
    reactions: Array  # (cases, nodes, 3), in global axes
    end_moments: Array  # (cases, members, 2): joint on member
    axial: Array  # (cases, members): mean tension
    beams: SimpleBeams
    concentrated: Concentrated
    force_scale: Array  # the largest force, against which small ones are judged
    joint_residual: Array
    length_residual: Array
    rounding: Array

    @cached_property
    def moment_scale(self) -> Array:
        return np.maximum(np.abs(self.end_moments).max(axis=(1, 2)), self.force_scale * self.frame.lengths.mean())

    @cached_property
    def movement_scale(self) -> Array:
        """The largest movement. Where nothing moves, a millionth of what the forces would do to the softest member."""
        frame = self.frame
        bending = np.where(frame.hinged.all(axis=1), 0.0, frame.lengths**3 / (3 * frame.E * frame.I))
        softest = max(bending.max(), np.where(frame.rigid, 0.0, frame.lengths / (frame.E * frame.A)).max())
        moved = np.abs(self.displacements * (1, 1, frame.lengths.mean())).max(axis=(1, 2))
        return np.maximum(moved, 1e-6 * self.force_scale * softest)

    @cached_property
    def rotation_scale(self) -> Array:
        return self.movement_scale / self.frame.lengths.mean()

    @cached_property
    def chord_rotations(self) -> Array:
        """(cases, members)."""
        frame = self.frame
        step = self.displacements[:, frame.ends[:, 1]] - self.displacements[:, frame.ends[:, 0]]
        c, s = frame.directions.T
        return frame.sense * (step[..., 0] * s - step[..., 1] * c) / frame.lengths

    @cached_property
    def overall_residual(self) -> Array:
        """What the loads and reactions leave unbalanced on the whole structure, relative to the largest of them."""
        frame, forces, cases = self.frame, self.concentrated, len(self.loads)
        places = frame.xy - frame.xy.mean(axis=0)
        on_nodes = self.loads.nodal + self.reactions
        fx, fy = on_nodes[..., 0], on_nodes[..., 1]
        c, s = frame.directions.T
        x, y = places[frame.ends[:, 0]].T
        index, shape = forces.case * len(c) + forces.member, (cases, len(c))
        px, py, about_start = (
            scatter(index, v, shape) for v in (forces.px, forces.py, forces.py * forces.at + forces.couple)
        )
        sums = np.array([
            fx.sum(axis=1) + px @ c - py @ s,
            fy.sum(axis=1) + px @ s + py @ c,
            fy @ places[:, 0] - fx @ places[:, 1] - frame.sense * on_nodes[..., 2].sum(axis=1)
            + px @ (x * s - y * c) + py @ (x * c + y * s) + about_start.sum(axis=1),
        ])  # fmt: skip
        sums[2] /= frame.size
        terms = [np.abs(values).max(axis=1) for values in (px, py, about_start / frame.size)]
        terms.append(np.abs(self.reactions[:, frame.supported] * (1, 1, 1 / frame.size)).max(axis=(1, 2)))
        scale = np.max([self.force_scale, *terms], axis=0)
        return np.abs(sums).max(axis=0) / np.where(scale > 0, scale, 1.0)


def combined(by_case: Array, factors: Array) -> Array:
    """The cases, followed by their combinations. ``factors`` is (combinations, cases)."""
    return np.concatenate([by_case, np.tensordot(factors, by_case, axes=1)]) if len(factors) else by_case
