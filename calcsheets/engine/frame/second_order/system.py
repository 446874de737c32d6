"""The frame as links and plain springs, balanced step by step from its first-order state.

Deformations and spring forces are accumulated, never recomputed from the displacements, so that a very stiff member
does not turn their rounding into force.
"""

from dataclasses import dataclass

import numpy as np

from calcsheets.engine.frame.members import turned
from calcsheets.engine.frame.second_order.division import Buckles, Division
from calcsheets.engine.frame.second_order.freedoms import freedoms_of
from calcsheets.engine.frame.second_order.links import OWN_LOADS, Links
from calcsheets.engine.frame.solution import Solution
from calcsheets.engine.numerics.band import Solver
from calcsheets.model.frame import Array


@dataclass(frozen=True)
class Position:
    displacements: Array  # of each freedom
    deformations: Array  # (links, 4)
    forces: Array  # in each member's length, then in the supports' springs and the end springs


class System:
    def __init__(self, division: Division, first_order: Solution) -> None:
        self.division, self.frame, self.first_order = division, division.frame, first_order
        self.freedoms = freedoms_of(first_order.flexure, tuple(np.bincount(division.links.member).tolist()))
        self._applied = np.zeros(self.freedoms.size)
        self._applied[: self.freedoms.joints] = self._joint_loads().ravel()

    def _joint_loads(self) -> Array:
        """With the loads along the members. Those across them are the links' own."""
        total = self._inward(self.first_order.loads.nodal[0])
        shares = self.first_order.beams.along[:, 0].T
        if shares.any():
            np.add.at(total[:, :2], self.frame.ends, shares[:, :, None] * self.freedoms.directions)
        return total

    def _inward(self, values: Array) -> Array:
        """(nodes, 3): from global axes and the project's sense, to the supports' axes and anticlockwise."""
        return turned(values * (1, 1, -self.frame.sense), self.frame.axes, -1)

    def outward(self, values: Array) -> Array:
        """(1, nodes, 3), from a value for each freedom."""
        at_joints = values[: self.freedoms.joints].reshape(1, -1, 3)
        return turned(at_joints * (1, 1, -self.frame.sense), self.frame.axes, 1)

    def start(self) -> Position:
        """The joints where first-order theory puts them, which meets the settlements and the rigid members' lengths."""
        freedoms, found = self.freedoms, self.first_order
        displacements = np.zeros(freedoms.size)
        displacements[: freedoms.joints] = self._inward(found.displacements[0]).ravel()
        forces = freedoms.stiffness * (freedoms.springs @ displacements)
        known = np.concatenate([found.axial[0], -self._inward(found.reactions[0])[self.frame.springs > 0]])
        forces[: len(known)] = known
        return Position(displacements, (freedoms.bends @ displacements).reshape(-1, 4), forces)

    def solver(self, links: Links) -> Solver:
        """Raises Buckles unless every displacement that the frame can make meets stiffness."""
        try:
            return self.freedoms.solver(links.forces[:, :, :OWN_LOADS])
        except np.linalg.LinAlgError:
            raise Buckles from None

    def unbalanced(self, links: Links, position: Position) -> Array:
        """At each freedom. At a held one it is minus the reaction."""
        from_links = self.freedoms.from_bends @ links.forces_at(position.deformations).ravel()
        return self._applied - from_links - self.freedoms.from_springs @ position.forces

    def balanced(self, links: Links, solver: Solver, position: Position) -> Position:
        """One step of the stiffness method."""
        freedoms, rigid = self.freedoms, self.freedoms.rigid
        change = freedoms.expand @ solver(freedoms.gather @ self.unbalanced(links, position))
        found = Position(
            position.displacements + change,
            position.deformations + (freedoms.bends @ change).reshape(-1, 4),
            position.forces + freedoms.stiffness * (freedoms.springs @ change),
        )
        if len(rigid.members):
            found.forces[rigid.members] = 0.0
            for _ in range(2):
                left = self.unbalanced(links, found)[: freedoms.joints, None]
                found.forces[rigid.members] += rigid.forces(left)[:, 0]
        return found

    def residual(self, links: Links, position: Position) -> float:
        """The largest force that is out of balance."""
        return float(np.abs(self.unbalanced(links, position) * self.freedoms.weights).max())

    def reactions(self, links: Links, position: Position) -> Array:
        frame = self.frame
        found = -self.unbalanced(links, position)[: self.freedoms.joints] * frame.held.ravel()
        sprung = np.flatnonzero(frame.springs)
        found[sprung] = -position.forces[len(frame.members) :][: len(sprung)]
        return self.outward(found)
