"""What gives way under each force, and the strains of a state."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from calcsheets.frames.balances.forces import Force, Forces, State
from calcsheets.frames.live.bending import Bending
from calcsheets.frames.live.frame import Case
from calcsheets.frames.live.parts import Member
from calcsheets.model.units import ANGLE, FORCE, LENGTH, MOMENT
from calcsheets.working.expr import ZERO, Expr, copy
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

Strained = dict[Force, Expr]


@dataclass
class Part:
    """Something that strains: a member in bending, with a force at each end, or in tension, or a spring."""

    owner: str  # the member's name, or the reaction's symbol
    kind: Literal["bending", "tension", "spring"]
    forces: tuple[Force | None, ...]
    flexibility: Expr
    bending: Bending | None = None

    @property
    def name(self) -> str:
        return f"{self.owner}, {self.kind}"

    def strains(self, forces: list[Expr]) -> Sequence[Expr]:
        """What these forces work on, over the flexibility."""
        return self.bending.rotation_factors(*forces) if self.bending else forces

    @property
    def stiffness_in_words(self) -> str:
        words = {"bending": "6EI/L of", "tension": "EA/L of", "spring": "the stiffness under"}
        return f"{words[self.kind]} {self.owner}"


@dataclass
class Imposed:
    """Strain that needs no force: a simple span's end rotations, a free lengthening, or minus a settlement."""

    name: str
    forces: tuple[Force | None, ...]
    strains: tuple[Expr, ...]


class Strains:
    """``parts`` give way under force. ``imposed`` holds, by the name of each case, what is added to that."""

    def __init__(self, forces: Forces) -> None:
        self.forces, frame = forces, forces.frame
        self.parts = [
            Part(member.name, "bending", ends, flexibility, member.bending)
            for member, flexibility in forces.bending.items()
            if any(ends := forces.end_moments(member))
        ]
        self.rigid: list[Part] = []  # as if they gave way a little
        for member, force in forces.tensions.items():
            part = Part(member.name, "tension", (force,), member.flexibility)
            (self.rigid if member.rigid else self.parts).append(part)
        self.springs = [force for force in forces.reactions.values() if not force.flexibility.is_zero]
        self.parts += [Part(force.symbol, "spring", (force,), force.flexibility) for force in self.springs]
        self.rotations = {(case.name, m): self._span_rotations(case, m) for case in frame.cases for m in forces.bending}
        self.imposed = {case.name: self._imposed(case) for case in frame.cases}

    def _span_rotations(self, case: Case, member: Member) -> tuple[Expr, Expr]:
        """What the fixed-end moments would undo."""
        start, end = member.bending.simple_span_factors(case.fixed_end[member.index])
        flexibility = self.forces.bending[member]
        sense = self.forces.frame.sense
        first, second = (
            (sense * flexibility * moment).called(sub("α", f"{member.number}{side}"))
            for side, moment in (("a", start), ("b", end))
        )
        return first, second

    def _imposed(self, case: Case) -> list[Imposed]:
        forces = self.forces
        found = [
            Imposed(f"{member.name}, simple span", forces.end_moments(member), self.rotations[case.name, member])
            for member in forces.bending
        ]
        for member, force in forces.tensions.items():
            cause = (
                "heating" if member.bending.is_prismatic else "extension under its own loads"
            )  # a haunch's own loads add to it
            found.append(Imposed(f"{member.name}, {cause}", (force,), (case.stretch[member.index],)))
        for force in forces.reactions.values():
            assert force.support is not None
            joint, restraint = force.support
            settled = case.settlements[joint.index][restraint.axis]
            found.append(Imposed(f"{force.symbol}, settlement", (force,), (-settled,)))
        return [item for item in found if not all(strain.is_zero for strain in item.strains)]

    def of(self, state: State) -> dict[Force, Expr]:
        """What each force works on: an end's rotation from the chord, a lengthening, or a support's give."""
        found: dict[Force | None, Expr] = {}
        for part in self.parts:
            values = part.strains([state[force] for force in part.forces])
            found |= {force: part.flexibility * value for force, value in zip(part.forces, values, strict=True)}
        for item in self.imposed[state.case.name] if state.case else ():
            for force, strain in zip(item.forces, item.strains, strict=True):
                found[force] = found.get(force, ZERO) + strain
        return {
            force: copy(found[force]).called(sub("ε", number))
            for number, force in enumerate(self.forces.all, 1)
            if not found.get(force, ZERO).is_zero
        }

    def tables(self) -> list[Table]:
        members = Table(
            "Flexibility in bending",
            [Column("Member"), Column("Flexibility", MOMENT**-1, "g", each=True)],
            "The factor in each member's product integrals.",
            "g = L/(6 EI)",
        )
        for member, flexibility in self.forces.bending.items():
            members.add(member.name, flexibility)
        springs = Table("Flexibility of the springs", [Column("Spring"), Column("Unit"), Column(symbol="1/k")], keys=2)
        for force in self.springs:
            springs.add(force.name, LENGTH / FORCE if force.dimension == FORCE else ANGLE / MOMENT, force.flexibility)
        at_start, at_end = self.forces.frame.notation.span_rotations
        signs = ("−", "") if self.forces.frame.sense > 0 else ("", "−")
        spans = Table(
            "End rotations of the simple spans",
            [
                Column("Case"),
                Column("Member"),
                Column("Start", ANGLE, sub("α", "a"), rule=True),
                Column("End", ANGLE, sub("α", "b")),
            ],
            "How far its own loads and thermal curvature rotate each end of a member, sagging positive. They are the "
            "integrals of its simple-beam curvature against a unit triangle, and what its fixed-end moments undo.",
            f"α_a = {signs[0]}g {at_start}; α_b = {signs[1]}g {at_end}",
            keys=2,
        )
        for (case, member), pair in self.rotations.items():
            if not pair[0].is_zero:
                spans.add(case, member.name, *pair)
        return [table for table in (members, springs, spans) if table.rows]


def strain_table(forces: Forces, title: str, strained: dict[str, Strained], states: list[State]) -> Table:
    bending = "ε_a = g (2 M_a + M_b) + α_a; ε_b = g (M_a + 2 M_b) + α_b; " if forces.moments else ""
    table = Table(
        title,
        [Column("Works with"), Column("Meaning"), *(Column(name, rule=not i) for i, name in enumerate(strained))],
        "The strain on which each force works: an end's rotation from the chord, a lengthening, or the give of a "
        "support.",
        bending + "ε = f N + e",
        keys=2,
        kind="matrix",
    )
    for force in forces.all:
        row = [strains.get(force, ZERO) for strains in strained.values()]
        if not all(strain.is_zero for strain in row):
            table.add(force.symbol, force.name, *row)
        for strain, state in zip(row, states, strict=True):
            if not strain.is_zero:
                strain.scale = 100 * state.size * force.softness / force.arm
    return table
