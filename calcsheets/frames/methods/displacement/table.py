"""The joints' unknown displacements, and the balance of forces or moments that goes with each."""

from collections import defaultdict
from typing import NamedTuple

from calcsheets.frames.live.frame import Case, LiveFrame
from calcsheets.frames.live.parts import Joint, Member, Restraint, Vector
from calcsheets.frames.methods.displacement.members import Members, relative_displacement
from calcsheets.frames.outcome import Displacement
from calcsheets.handcalc.solvers.steps import net
from calcsheets.handcalc.solvers.system import Equation, System, Unknown, Values
from calcsheets.model.units import ANGLE, LENGTH
from calcsheets.working.expr import ZERO, Expr, as_expr, largest, maximum, total
from calcsheets.working.symbols import sub

MOST_IN_SYMBOLS = 9
MOMENTS, FORCES = "Moments", "Forces"
_GLOBAL_AXES = ((as_expr(1), ZERO), (ZERO, as_expr(1)))


class Translation(NamedTuple):
    """Along one of a joint's own axes: its support's, or else x or y."""

    slide: Restraint
    name: str  # of the axis
    unknown: Unknown | None  # None if it is held


class Freedoms:
    def __init__(self, frame: LiveFrame) -> None:
        self.rotations: dict[Joint, Unknown] = {}
        self.translations = {joint: _translations(joint) for joint in frame.joints}
        for joint in frame.joints:
            if joint.turns and not (joint.spin and joint.spin.held):
                self.rotations[joint] = Unknown(sub("θ", joint.name), f"Rotation of joint {joint.name}", ANGLE, "θ")
        self.unknowns = list(self.rotations.values())
        for axis in (0, 1):
            for translations in self.translations.values():
                if (unknown := translations[axis].unknown) is not None:
                    self.unknowns.append(unknown)

    def displacement(self, joint: Joint, case: Case, values: Values) -> Displacement:
        """An unknown that has no value is held at zero."""
        settled = case.settlements[joint.index]
        ux, uy = ZERO, ZERO
        for slide, _, unknown in self.translations[joint]:
            amount = settled[slide.axis] if unknown is None else values.get(unknown, ZERO)
            ux, uy = ux + amount * slide.direction[0], uy + amount * slide.direction[1]
        if joint in self.rotations:
            return Displacement(ux, uy, values.get(self.rotations[joint], ZERO))
        return Displacement(ux, uy, settled[2] if joint.turns else None)

    def spring_extensions(self, case: Case, values: Values) -> dict[Restraint, Expr]:
        found = {}
        for joint, translations in self.translations.items():
            for slide, _, unknown in translations:
                if unknown is not None and slide.stiffness is not None:
                    found[slide] = values[unknown] - case.settlements[joint.index][slide.axis]
        return found


def _translations(joint: Joint) -> list[Translation]:
    slides = joint.slides or [Restraint(axis, _GLOBAL_AXES[axis], False, None) for axis in (0, 1)]
    found = []
    for slide in slides:
        prime = "′" if joint.inclined or slide.direction[slide.axis].value != 1 else ""
        name, letter = "xy"[slide.axis] + prime, "uv"[slide.axis] + prime
        unknown = Unknown(sub(letter, joint.name), f"Displacement of joint {joint.name} in {name}", LENGTH, letter[0])
        found.append(Translation(slide, name, None if slide.held else unknown))
    return found


class _Strains(NamedTuple):
    """What a unit value of one unknown does to a member."""

    stretch: Expr = ZERO
    sway: Expr = ZERO
    start: Expr = ZERO  # the rotation of that end
    end: Expr = ZERO


class Rows:
    """Each row is the work of the members' end forces in a unit value of its own unknown, so the table is symmetric."""

    def __init__(self, frame: LiveFrame, freedoms: Freedoms, members: Members) -> None:
        self.frame, self.freedoms, self.members = frame, freedoms, members
        self.terms: dict[Unknown, dict[Unknown, list[Expr]]] = defaultdict(lambda: defaultdict(list))
        self.loads: dict[Unknown, list[list[Expr]]] = defaultdict(lambda: [[] for _ in frame.cases])
        self.names: dict[Unknown, str] = {}
        self._held = [[freedoms.displacement(joint, case, {}) for joint in frame.joints] for case in frame.cases]
        for joint in frame.joints:
            self._add_joint(joint)
        for member in frame.members:
            self._add_member(member)

    def system(self) -> System:
        equations = {}
        for unknown in self.freedoms.unknowns:
            terms = {other: net(parts) for other, parts in self.terms[unknown].items()}
            right = [net(parts) for parts in self.loads[unknown]]
            group = MOMENTS if unknown.dimension == ANGLE else FORCES
            equations[unknown] = Equation(self.names[unknown], terms, right, group)
        return System(
            "Displacement table",
            self.freedoms.unknowns,
            list(equations.values()),
            [case.name for case in self.frame.cases],
            "Each row balances the moments at a joint, or its forces in one direction. The members' end forces "
            "are written in the joints' displacements. On the right are the loads, less what holds the members' ends.",
            "Σ M = M_{joint}; Σ ±(N c ∓ S s) = F_x; Σ ±(N s ± S c) = F_y",
            name="displacement",
            id="displacement",
            in_symbols=len(equations) <= MOST_IN_SYMBOLS,
            term_sizes=lambda values: self._term_sizes(equations, values),
        )

    def _add_joint(self, joint: Joint) -> None:
        """Its loads and its springs."""
        if (rotation := self.freedoms.rotations.get(joint)) is not None:
            self.names[rotation] = f"Moments at {joint.name}"
            couples = [case.joint_loads[joint.index][2] for case in self.frame.cases]
            self._add_freedom(rotation, joint, joint.spin, couples)
        for slide, name, unknown in self.freedoms.translations[joint]:
            if unknown is not None:
                self.names[unknown] = f"Forces in {name} at {joint.name}"
                forces = [_along(case.joint_loads[joint.index][:2], slide.direction) for case in self.frame.cases]
                self._add_freedom(unknown, joint, slide, forces)

    def _add_freedom(self, unknown: Unknown, joint: Joint, restraint: Restraint | None, loads: list[Expr]) -> None:
        for parts, load in zip(self.loads[unknown], loads, strict=True):
            parts.append(load)
        if restraint is not None and restraint.stiffness is not None:
            self.terms[unknown][unknown].append(restraint.stiffness)
            for parts, case in zip(self.loads[unknown], self.frame.cases, strict=True):
                parts.append(restraint.stiffness * case.settlements[joint.index][restraint.axis])

    def _add_member(self, member: Member) -> None:
        k, strains = self.members.stiffness[member], self._strains(member)
        for column, unit in strains.items():
            tension = k.axial * unit.stretch
            shear = total([k.cross[0] * unit.start, k.cross[1] * unit.end, -k.shear * unit.sway])
            start = total([k.near[0] * unit.start, k.far * unit.end, -k.cross[0] * unit.sway])
            end = total([k.near[1] * unit.end, k.far * unit.start, -k.cross[1] * unit.sway])
            for row, own in strains.items():
                self.terms[row][column] += _work(own, tension, shear, start, end)
        for number, moved in enumerate(self._held):
            held = self.members.under(number, member, moved, *relative_displacement(member, moved))
            shear = total(held.moments) / member.L
            for row, own in strains.items():
                self.loads[row][number] += [-term for term in _work(own, held.tension, shear, *held.moments)]

    def _strains(self, member: Member) -> dict[Unknown, _Strains]:
        found = {}
        for end in member.ends:
            if not member.bar and not end.hinged and end.joint in self.freedoms.rotations:
                turned = _Strains(end=as_expr(1)) if end.side else _Strains(start=as_expr(1))
                found[self.freedoms.rotations[end.joint]] = turned
            for slide, _, unknown in self.freedoms.translations[end.joint]:
                if unknown is not None:
                    stretch, sway = _along(member.direction, slide.direction), _along(member.sway, slide.direction)
                    found[unknown] = _Strains(-end.sign * stretch, -end.sign * sway)
        return found

    def _term_sizes(self, equations: dict[Unknown, Equation], values: Values) -> dict[str, Expr]:
        """No term of a symmetric, positive table is much greater than those on its diagonal."""
        diagonal: dict[str, list[Expr]] = {MOMENTS: [], FORCES: []}
        for unknown, row in equations.items():
            diagonal[row.group].append(row.terms[unknown] * values[unknown])
        length = maximum(member.L for member in self.frame.members)
        force = maximum([*map(abs, diagonal[FORCES]), largest(diagonal[MOMENTS]) / length])
        return {FORCES: force, MOMENTS: force * length}


def _along(vector: Vector, direction: Vector) -> Expr:
    return vector[0] * direction[0] + vector[1] * direction[1]


def _work(strains: _Strains, tension: Expr, shear: Expr, start: Expr, end: Expr) -> list[Expr]:
    """The terms of the work that a member's end forces do in these strains."""
    return [tension * strains.stretch, -shear * strains.sway, start * strains.start, end * strains.end]
