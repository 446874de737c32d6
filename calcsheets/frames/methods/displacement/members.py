"""Each member's end forces in the displacements of its joints.

With e its lengthening, and Δ = L R the displacement of its end across it, both relative to its start:

    M_ij = k_i θ_i + k_f θ_j − g_i Δ + C′_ij        S = g_i θ_i + g_j θ_j − k_s Δ + S′        N = k_a (e − e_0)

For a uniform member k = 4EI/L, k_f = 2EI/L, g = 6EI/L², k_s = 12EI/L³ and k_a = EA/L. A hinged end has no θ of its own.
"""

from typing import NamedTuple

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.live.frame import Case
from calcsheets.frames.live.member_loads import Pair
from calcsheets.frames.live.parts import Member
from calcsheets.frames.outcome import Displacement
from calcsheets.model.units import ANGLE, DISPLACEMENT, FORCE, LINE_LOAD, MOMENT
from calcsheets.working.document import Sheet
from calcsheets.working.expr import ZERO, Expr, copy, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero


class Stiffness(NamedTuple):
    near: Pair  # k_i and k_j
    far: Expr
    cross: Pair  # g_i and g_j
    shear: Expr
    axial: Expr


class Forces(NamedTuple):
    moments: Pair
    tension: Expr


class Members:
    """``fixed_end`` has each member's C′ in each case: its fixed-end moments, with any hinge released."""

    def __init__(self, analysis: Analysis) -> None:
        self.frame = analysis.live
        self.stiffness = {member: _stiffness(member) for member in self.frame.members}
        self._released = _released_table()
        self.fixed_end = [self._fixed_end_moments(case) for case in self.frame.cases]
        self._forces = _force_table(analysis)

    def stiffness_sheets(self) -> list[Sheet]:
        table = Table(
            "Member stiffnesses",
            [
                Column("Member"),
                Column("Axial", LINE_LOAD, sub("k", "a"), rule=True),
                Column("Start", MOMENT, sub("k", "i"), rule=True),
                Column("End", MOMENT, sub("k", "j")),
                Column("Far end", MOMENT, sub("k", "f")),
                Column("Sway, start", FORCE, sub("g", "i"), rule=True),
                Column("Sway, end", FORCE, sub("g", "j")),
                Column("Shear", LINE_LOAD, sub("k", "s")),
            ],
            "The forces at a member's ends for a unit extension, end rotation or sway. A hinged end has k = 0.",
            f"k_a = 1/f; {self.frame.notation.end_stiffnesses}; g_i = (k_i + k_f)/L; k_s = (g_i + g_j)/L",
            worked=(),
        )
        for member, k in self.stiffness.items():
            table.add(member.name, *map(blank_if_zero, (k.axial, *k.near, k.far, *k.cross, k.shear)))
        return [Sheet(table.title, [table], id="displacement.stiffnesses")]

    def held_sheets(self) -> list[Sheet]:
        return [Sheet("Hinges released", [self._released], id="displacement.released")] if self._released.rows else []

    def force_sheets(self) -> list[Sheet]:
        return [Sheet("Forces from displacements", [self._forces], id="displacement.forces")]

    def forces(self, number: int, moved: list[Displacement]) -> list[Forces]:
        """In one case, from its solved displacements. Each is put in the table."""
        case, found = self.frame.cases[number], []
        self._forces.group()
        for member in self.frame.members:
            stretch, sway = relative_displacement(member, moved)
            stretch, sway = own_cell(stretch, "e"), ZERO if member.bar else own_cell(sway, "Δ")
            forces = self.under(number, member, moved, stretch, sway)
            start, end = (own_cell(forces.moments[end.side], sub("M", end.tag)) for end in member.ends)
            tension = copy(forces.tension).called(sub("N", member.number))
            cells = (*_end_rotations(member, moved), sway, stretch, start, end, tension)
            self._forces.add(case.name, member.name, *map(blank_if_zero, cells))
            found.append(Forces((start, end), tension))
        return found

    def under(self, number: int, member: Member, moved: list[Displacement], stretch: Expr, sway: Expr) -> Forces:
        """The member equations in one case."""
        k, held = self.stiffness[member], self.fixed_end[number][member]
        start, end = _end_rotations(member, moved)
        moments = (
            total([k.near[0] * start, k.far * end, -k.cross[0] * sway, held[0]]),
            total([k.near[1] * end, k.far * start, -k.cross[1] * sway, held[1]]),
        )
        return Forces(moments, k.axial * (stretch - self.frame.cases[number].stretch[member.index]))

    def _fixed_end_moments(self, case: Case) -> dict[Member, Pair]:
        found = {}
        for member in self.frame.members:
            built_in = case.fixed_end[member.index]
            moments = [ZERO, ZERO]
            for end in member.ends:
                if end.hinged or member.bar:
                    continue
                moments[end.side] = built_in[end.side]
                if end.far.hinged and not built_in[end.far.side].is_zero:
                    carried = -member.bending.carried(end.far.side, built_in[end.far.side])
                    moments[end.side] = own_cell(built_in[end.side] + carried, sub("C′", end.tag))
                    self._released.add(case.name, end.label, built_in[end.side], carried, moments[end.side])
            found[member] = (moments[0], moments[1])
        return found


def relative_displacement(member: Member, moved: list[Displacement]) -> Pair:
    """Of its end, relative to its start: along it, and across it in the sense of R."""
    start, end = (moved[end.joint.index] for end in member.ends)
    dx, dy = end.ux - start.ux, end.uy - start.uy
    return dx * member.c + dy * member.s, dx * member.sway[0] + dy * member.sway[1]


def _end_rotations(member: Member, moved: list[Displacement]) -> Pair:
    start, end = (ZERO if member.bar or end.hinged else moved[end.joint.index].rz for end in member.ends)
    return start, end


def _stiffness(member: Member) -> Stiffness:
    bending, number = member.bending, member.number
    near, far = [ZERO, ZERO], ZERO
    joined = [end for end in member.ends if not end.hinged and not member.bar]
    for end in joined:
        near[end.side] = own_cell(bending.stiffness(end.side, end.far.hinged), sub("k", end.tag))
    if len(joined) == 2:
        far = own_cell(bending.far * bending.m, sub("k", f"f{number}"))
    start, end_ = (own_cell((near[end.side] + far) / member.L, sub("g", end.tag)) for end in member.ends)
    shear = own_cell((start + end_) / member.L, sub("k", f"s{number}"))
    axial = own_cell(1 / member.flexibility, sub("k", f"a{number}"))
    return Stiffness((near[0], near[1]), far, (start, end_), shear, axial)


def _released_table() -> Table:
    return Table(
        "Fixed-end moments with the hinges released",
        [
            Column("Case"),
            Column("Member end"),
            Column("Fixed-end moment", MOMENT, "C", rule=True),
            Column("Carried from the hinge", MOMENT, sub("C", "r")),
            Column("Sum", MOMENT, "C′", rule=True),
        ],
        "Releasing a hinge cancels its fixed-end moment, and carries part of that change to the other end.",
        keys=2,
    )


def _force_table(analysis: Analysis) -> Table:
    found = analysis.solution
    return Table(
        "Member forces from the displacements",
        [
            Column("Case"),
            Column("Member"),
            Column("Start", ANGLE, sub("θ", "i"), rule=True),
            Column("End", ANGLE, sub("θ", "j")),
            Column("Sway", DISPLACEMENT, "Δ"),
            Column("Extension", DISPLACEMENT, "e"),
            Column("Start", MOMENT, sub("M", "ij"), rule=True),
            Column("End", MOMENT, sub("M", "ji")),
            Column("Tension", FORCE, "N"),
        ],
        "The displacements, put back into each member's equations.",
        "M_{ij} = k_i θ_i + k_f θ_j − g_i Δ + C_{ij}; N = k_a (e − e_0)",
        keys=2,
        scales={
            ANGLE: found.rotation_scale.max(),
            DISPLACEMENT: found.movement_scale.max(),
            MOMENT: found.moment_scale.max(),
            FORCE: found.force_scale.max(),
        },
    )
