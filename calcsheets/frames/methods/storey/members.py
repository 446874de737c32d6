"""Each member end's moment in θ and R: its stiffness ratio, and its moment while every unknown is held.

For a uniform member, M = m₀ k (2 θ_near + θ_far − 3 R) + C′. Towards an end that is free to turn it is
m₀ k (1.5 θ_near − 1.5 R) + C′, so a hinge, a pinned foot or the tip of an overhang needs no unknown.
"""

from typing import NamedTuple

from calcsheets.frames.live.frame import Case, LiveFrame
from calcsheets.frames.live.parts import End, Joint, Member
from calcsheets.frames.sway.sways import Shape, Sway
from calcsheets.model.units import MOMENT
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import ZERO, Expr, copy, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero


def is_pinned(joint: Joint) -> bool:
    """Whether one member alone turns the joint, so that its moment there is the applied couple."""
    return joint.spin is None and sum(not end.hinged for end in joint.ends) == 1


def is_released(end: End) -> bool:
    return end.hinged or is_pinned(end.joint)


def is_built_in(joint: Joint) -> bool:
    return joint.spin is not None and joint.spin.held


def rotation_spring(joint: Joint) -> Expr:
    return ZERO if joint.spin is None or joint.spin.stiffness is None else joint.spin.stiffness


class Factors(NamedTuple):
    """Of the near θ, the far θ and R in an end's moment, over m."""

    near: Expr
    far: Expr
    chord: Expr


def factors(end: End) -> Factors:
    bending = end.member.bending
    if is_released(end):
        return Factors(ZERO, ZERO, ZERO)
    if is_released(end.far):
        propped = bending.propped_factor(end.side)
        return Factors(propped, ZERO, -propped)
    return Factors(bending.near[end.side], bending.far, -bending.chord_factor(end.side))


class Beams:
    """``turning`` are the joints whose θ is unknown, from the top left. ``held`` has each end's C′ in each case."""

    def __init__(self, frame: LiveFrame, sway: Sway) -> None:
        self.frame, self.working = frame, Working()
        self.members = [member for member in frame.members if not member.bar]
        self.turning = sorted(
            (joint for joint in frame.joints if joint.turns and not is_pinned(joint) and not is_built_in(joint)),
            key=lambda joint: (-joint.y.value, joint.x.value),
        )
        bending = [member for member in self.members if not all(map(is_released, member.ends))] or self.members
        least = min(member.bending.m.value for member in bending)
        reference = next(member for member in bending if member.bending.m.value <= least * (1 + 1e-9))
        self.unit = copy(reference.bending.m).called(sub("m", 0))
        self.ratios = {m: (m.bending.m / self.unit).called(sub("k", m.number)) for m in self.members}
        self._ratio_tables(reference)
        self.held = self._held_moments(sway)

    def _ratio_tables(self, reference: Member) -> None:
        notation = self.frame.notation
        standard = Table(
            "Standard stiffness",
            [Column("Member"), Column("Member constant", MOMENT, sub("m", 0))],
            "The most flexible member is the standard. Every equation is divided by its constant.",
            "m_0 = 2 E K_0; K = I/L",
            worked=(),
        )
        standard.add(reference.name, self.unit)
        table = Table(
            "Stiffness ratios",
            [
                Column("No."),
                Column("Member"),
                Column("Member constant", MOMENT, "m", rule=True),
                Column("Stiffness ratio", symbol="k"),
                Column("Free to turn at"),
            ],
            f"Where one end is free to rotate, {notation.released_bracket} takes the place of "
            f"{notation.held_bracket} at the other.",
            "k = m/m_0",
            keys=2,
            name="storey stiffness ratios",
        )
        for member, ratio in self.ratios.items():
            free = " and ".join(end.joint.name for end in member.ends if is_released(end))
            table.add(member.number, member.name, member.bending.m, ratio, free or None)
        if not any(row[-1] for row in table.rows):
            table.columns, table.rows = table.columns[:-1], [row[:-1] for row in table.rows]
            table.note = "Each member's stiffness, as a multiple of the standard."
        self.working.sheets.append(Sheet("Stiffness ratios", [standard, table], id="storey.stiffness-ratios"))

    def _held_moments(self, sway: Sway) -> list[dict[End, Expr]]:
        table = Table(
            "Moments with the joints held",
            [
                Column("Case"),
                Column("Member end"),
                Column("Fixed-end moment", MOMENT, "C", rule=True),
                Column("From known movements", MOMENT, sub("C", "s")),
                Column("From releasing an end", MOMENT, sub("C", "r")),
                Column("Sum", MOMENT, "C′", rule=True),
            ],
            "The moments while every θ and R is zero. Releasing an end cancels its moment, and carries "
            f"{self.frame.notation.carried_part} of that change to the other end.",
            f"C_s = m {self.frame.notation.known_bracket}; C′ = C + C_s + C_r",
            keys=2,
        )
        found: list[dict[End, Expr]] = []
        for case, known in zip(self.frame.cases, sway.known, strict=True):
            table.group()
            found.append({})
            for member in self.members:
                loads = case.fixed_end[member.index]
                moved = [_imposed(end, case, known) for end in member.ends]
                released = _releases(member, case, [c + s for c, s in zip(loads, moved, strict=True)])
                for end, *parts in zip(member.ends, loads, moved, released, strict=True):
                    if parts[1].is_zero and parts[2].is_zero:
                        found[-1][end] = parts[0]
                        continue
                    moment = _free_moment(end, case) if is_released(end) else total(parts)
                    found[-1][end] = copy(moment).called(sub("C′", end.tag)) if not moment.is_zero else ZERO
                    table.add(case.name, end.label, *(blank_if_zero(p) for p in parts), found[-1][end])
        if table.rows:
            self.working.sheets.append(Sheet("Held moments", [table], id="storey.held-moments"))
        return found


def known_turn(end: End, case: Case) -> Expr:
    return case.settlements[end.joint.index][2] if is_built_in(end.joint) and not end.hinged else ZERO


def _imposed(end: End, case: Case, known: Shape) -> Expr:
    chord = known.chords.get(end.member, ZERO)
    moment = end.member.bending.moment(end.side, known_turn(end, case), known_turn(end.far, case), chord)
    return moment.called(sub("C", "s"))


def _free_moment(end: End, case: Case) -> Expr:
    return ZERO if end.hinged else case.joint_loads[end.joint.index][2]


def _releases(member: Member, case: Case, built_in: list[Expr]) -> list[Expr]:
    changes = {
        end: _free_moment(end, case) - moment
        for end, moment in zip(member.ends, built_in, strict=True)
        if is_released(end)
    }
    changes = {end: own_cell(value, sub("C", "r")) for end, value in changes.items()}
    carried = {end.far: member.bending.carried(end.side, change) for end, change in changes.items()}
    return [changes.get(end, carried.get(end, ZERO)) for end in member.ends]
