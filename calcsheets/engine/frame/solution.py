"""The engine's results for a set of load cases."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcsheets.engine.frame.flexure import Flexure
from calcsheets.engine.frame.members import SimpleBeams
from calcsheets.model.frame import Array, Frame, Loads


@dataclass(frozen=True, eq=False)
class Solution:
    """Every array starts with the case. Moments and rotations are in the project's sense."""

    frame: Frame
    flexure: Flexure
    loads: Loads
    displacements: Array  # (cases, nodes, 3); the rotation is 0 at a node with only hinged ends
    reactions: Array  # (cases, nodes, 3), in global axes
    end_moments: Array  # (cases, members, 2): joint on member
    axial: Array  # (cases, members): mean tension
    beams: SimpleBeams
    force_scale: Array  # the largest force, against which small ones are judged
    joint_residual: Array
    length_residual: Array
    rounding: Array
    # What bears on members between their ends: point loads from the nodes along them, and line loads from beds.
    inner: Loads | None = None

    @cached_property
    def carried(self) -> Loads:
        """Everything that the members carry, from which ``beams`` and the diagrams follow."""
        return self.loads if self.inner is None else self.loads.with_loads_within(self.inner)

    @cached_property
    def moment_scale(self) -> Array:
        return np.maximum(np.abs(self.end_moments).max(axis=(1, 2)), self.force_scale * self.frame.lengths.mean())

    @cached_property
    def movement_scale(self) -> Array:
        """The largest movement. Where nothing moves, a millionth of what the forces would do to the softest member."""
        frame = self.frame
        moved = np.abs(self.displacements * (1, 1, frame.lengths.mean())).max(axis=(1, 2))
        return np.maximum(moved, 1e-6 * self.force_scale * self.flexure.softest())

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
        frame, points, lines = self.frame, self.loads.points, self.carried.lines
        x, y = (frame.xy - frame.xy.mean(axis=0)).T
        fx, fy, couples = np.moveaxis(self.loads.nodal + self.reactions, -1, 0)
        sums = np.array([fx.sum(axis=1), fy.sum(axis=1), (fy * x - fx * y - frame.sense * couples).sum(axis=1)])
        # Loads within members are taken as they were given, not as their shares at the joints.
        span, (w1, w2) = lines["to"] - lines["from"], lines["wy"].T
        pushed, lifted = np.add(*lines["wx"].T) * span / 2, (w1 + w2) * span / 2
        for loads, along, across, about_start in (
            (points, points["px"], points["py"], points["py"] * points["at"] - frame.sense * points["M"]),
            (lines, pushed, lifted, lifted * lines["from"] + (w1 + 2 * w2) * span**2 / 6),
        ):
            member = np.ascontiguousarray(loads["member"])
            (c, s), start = (column[member] for column in frame.directions.T), frame.ends[member, 0]
            px, py = along * c - across * s, along * s + across * c
            for total, terms in zip(sums, (px, py, py * x[start] - px * y[start] + about_start), strict=True):
                total += np.bincount(loads["case"], terms, len(total))
        sums[2] /= frame.size
        held = np.abs(self.reactions[:, frame.supported] * (1, 1, 1 / frame.size)).max(axis=(1, 2))
        scale = np.maximum(self.force_scale, held)
        return np.abs(sums).max(axis=0) / np.where(scale > 0, scale, 1.0)


def combined(by_case: Array, factors: Array) -> Array:
    """The cases, followed by their combinations. ``factors`` is (combinations, cases)."""
    return np.concatenate([by_case, np.tensordot(factors, by_case, axes=1)]) if len(factors) else by_case
