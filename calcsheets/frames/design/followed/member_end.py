"""One end of a member in one loading: its moment and its force on the joint, from the joints' displacements."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcsheets.frames.design.followed.state import State
from calcsheets.model.frame import Array
from calcsheets.model.units import ANGLE, FORCE, MOMENT
from calcsheets.working.expr import Expr, total
from calcsheets.working.steps import Step, known, step
from calcsheets.working.symbols import sub

MILLI = 1e3  # rotations are tabled in mrad


@dataclass(frozen=True)
class MemberEnd:
    """Moments and rotations are in the project's sense. ``side`` is 0 at the member's start."""

    state: State
    member: int
    side: int

    @property
    def far(self) -> "MemberEnd":
        return MemberEnd(self.state, self.member, 1 - self.side)

    @property
    def name(self) -> str:
        return self.state.frame.members[self.member]

    @property
    def node(self) -> int:
        return int(self.state.frame.ends[self.member, self.side])

    @property
    def length(self) -> float:
        return float(self.state.frame.lengths[self.member])

    @property
    def is_hinged(self) -> bool:
        return bool(self.state.frame.hinged[self.member, self.side])

    @property
    def rotation(self) -> float:
        return float(self.state.moved[self.node, 2])

    @property
    def chord_rotation(self) -> float:
        return float(self.state.solution.chord_rotations[self.state.row, self.member])

    @cached_property
    def stiffnesses(self) -> tuple[float, float]:
        """The moment here for a unit rotation of this end, and of the other."""
        if self.is_hinged:
            return 0.0, 0.0
        flexure = self.state.solution.flexure
        start, other, end = flexure.factors[:, self.member] * self.length / (6 * flexure.rigidity[self.member])
        near, far = (end, start) if self.side else (start, end)
        if self.far.is_hinged:
            return float(1 / near), 0.0
        determinant = near * far - other**2
        return float(far / determinant), float(other / determinant)

    @property
    def fixed_end_moment(self) -> float:
        """What undoes the simple beam's end rotations."""
        rotations = self.state.solution.beams.rotations[:, self.state.row, self.member]
        near, far = self.stiffnesses
        return float(self.state.frame.sense * (near * rotations[self.side] + far * rotations[1 - self.side]))

    @property
    def moment(self) -> float:
        if self.state.frame.second_order:  # its axial force changes a member's stiffness
            return float(self.state.solution.end_moments[self.state.row, self.member, self.side])
        (near, far), chord = self.stiffnesses, self.chord_rotation
        return near * (self.rotation - chord) + far * (self.far.rotation - chord) + self.fixed_end_moment

    @property
    def shear(self) -> float:
        return float(self.shear_formula().value)

    def shear_formula(self) -> Expr:
        """Across its first direction. In second order its tension, on the rotated chord, takes a part."""
        moments = known(self.moment, sub("M", "n")) + known(self.far.moment, sub("M", "f"))
        shear = moments / known(self.length, "L")
        if self.state.frame.second_order:
            shear = shear - known(self.tension, "N") * known(self.chord_rotation, "R")
        return shear

    @property
    def tension(self) -> float:
        return float(self.state.solution.axial[self.state.row, self.member])

    @property
    def share(self) -> Array:
        """In x and y: what the member's own loads pass to this end, as a simple beam."""
        beams, (c, s) = self.state.solution.beams, self.state.frame.directions[self.member]
        along, across = (shares[self.side, self.state.row, self.member] for shares in (beams.along, beams.across))
        return np.array([along * c - across * s, along * s + across * c])

    @property
    def push(self) -> Array:
        """In x and y: the whole force on the joint."""
        frame = self.state.frame
        c, s = frame.directions[self.member]
        force = self.tension * np.array([c, s]) - self.shear * frame.sense * np.array([s, -c])
        return np.asarray((1 - 2 * self.side) * force + self.share)

    def moment_steps(self) -> list[Step]:
        frame, moved = self.state.frame, self.state.moved
        (start, end), (c, s) = frame.ends[self.member], frame.directions[self.member]
        sways = []
        for axis, letter, factor in ((0, "u", frame.sense * s), (1, "v", -frame.sense * c)):
            first, last = (known(moved[node, axis], sub(letter, frame.nodes[node])) for node in (start, end))
            if abs(factor) > 1e-9:
                sways.append(abs(round(factor, 9)) * (last - first if factor > 0 else first - last))
        chord = step(self.name, "R", total(sways) / known(self.length, "L"), ANGLE)

        near, far = (known(value, sub("k", index)) for value, index in zip(self.stiffnesses, "nf", strict=True))
        R = known(self.chord_rotation, "R")
        terms = [near * (known(self.rotation, sub("θ", "n")) - R), far * (known(self.far.rotation, sub("θ", "f")) - R)]
        moment = step(self.name, "M", total([*terms, known(self.fixed_end_moment, "C")]), MOMENT)
        return [chord, moment]

    def force_steps(self) -> list[Step]:
        state, steps = self.state, []
        if not state.frame.hinged[self.member].all():
            steps.append(step(self.name, "S", self.shear_formula(), FORCE))
        if stiffness := float(state.solution.flexure.axial_stiffness[self.member]):
            extension = state.extension(self.member)
            free = extension - self.tension / stiffness
            strained = known(extension, "e")
            if abs(free) > 1e-6 * abs(extension):
                strained = strained - known(free, sub("e", 0))
            force = known(stiffness * self.length, "EA") / known(self.length, "L") * strained
            steps.append(step(self.name, "N", force, FORCE))
        return steps
