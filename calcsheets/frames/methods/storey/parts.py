"""The unknowns of one table, which is of the whole frame or of a half, and what the loads put on its rows."""

from dataclasses import dataclass, field

from calcsheets.frames.live.parts import Joint
from calcsheets.frames.methods.storey.load_terms import LoadTerm, in_parts, work_products
from calcsheets.frames.methods.storey.members import Beams, rotation_spring
from calcsheets.frames.sway.sways import Mode, Shape, Sway
from calcsheets.handcalc.solvers.steps import net
from calcsheets.handcalc.solvers.system import Unknown
from calcsheets.model.units import ANGLE, MOMENT
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import Expr, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero


@dataclass
class Part:
    sign: int = 0  # 1 for the symmetric half, −1 for the antisymmetric, and 0 for the whole frame
    rotations: dict[Unknown, Joint] = field(default_factory=dict)  # each with the joint whose balance is its row
    turns: dict[Joint, tuple[Unknown, int]] = field(default_factory=dict)  # every joint's θ, as ± an unknown
    sways: dict[Unknown, Shape] = field(default_factory=dict)
    loads: dict[Unknown, list[Expr]] = field(default_factory=dict)  # the load term of each row in each case
    shares: dict[Unknown, float] = field(default_factory=dict)  # ½ where both halves of the frame share a row
    key: str = "storey"  # in ``result.tables``

    @property
    def is_half(self) -> bool:
        return self.sign != 0

    @property
    def name(self) -> str:
        return {0: "whole", 1: "symmetric", -1: "antisymmetric"}[self.sign]

    @property
    def unknowns(self) -> list[Unknown]:
        return [*self.rotations, *self.sways]

    def row_name(self, unknown: Unknown) -> str:
        return f"Joint {self.rotations[unknown].name}" if unknown in self.rotations else f"Sway {unknown.symbol}"


class LoadTerms:
    """What is out of balance at each joint and in each sway, while every unknown is held."""

    def __init__(self, beams: Beams, sway: Sway) -> None:
        self.beams, self.known = beams, sway.known
        self.table = Table(
            "Load terms",
            [
                Column("Case"),
                Column("Row"),
                Column("Couple, or work of the loads", MOMENT, "W", rule=True),
                Column("From the held ends", MOMENT, "H"),
                Column("From springs", MOMENT, "F"),
                Column("Load term", MOMENT, "B", rule=True),
            ],
            "What each joint and each sway is out of balance by, while all are held.",
            "B = W + H + F; H_{joint} = −Σ C′; H_{sway} = Σ r (C′_{ij} + C′_{ji})",
            keys=2,
        )
        self.working = Working()
        self._in_parts: list[LoadTerm] = []
        self.table.digest = lambda: in_parts(self._in_parts, beams.unit)

    def of_joint(self, joint: Joint) -> list[Expr]:
        terms = []
        for case, held in zip(self.beams.frame.cases, self.beams.held, strict=True):
            couple, moments = case.joint_loads[joint.index][2], [held[end] for end in joint.ends if not end.hinged]
            spring = rotation_spring(joint) * case.settlements[joint.index][2]
            row = f"Joint {joint.name}"
            terms.append(self._term(case.name, row, joint.name, couple, -total(moments), spring))
            products = [(moment.value, -1.0) for moment in moments]
            self._in_parts.append(LoadTerm(case.name, row, [(couple.value, 1.0)], products, spring, terms[-1]))
        return terms

    def of_sway(self, shape: Shape, name: str) -> list[Expr]:
        cases, terms = self.beams.frame.cases, []
        works = shape.work if isinstance(shape, Mode) else [shape.load_work(case) for case in cases]
        chords = {member: chord for member, chord in shape.chords.items() if not member.bar}
        for case, work, held, known in zip(cases, works, self.beams.held, self.known, strict=True):
            sums = {member: total(held[end] for end in member.ends) for member in chords}
            springs, row = -shape.spring_work(known), f"Sway {name}"
            terms.append(self._term(case.name, row, "R", work, net(chords[m] * sums[m] for m in chords), springs))
            products = [(sums[member].value, chords[member].value) for member in chords]
            self._in_parts.append(LoadTerm(case.name, row, work_products(shape, case), products, springs, terms[-1]))
        return terms

    def _term(self, case: str, row: str, index: str, *parts: Expr) -> Expr:
        named = [part.called(symbol) for part, symbol in zip(parts, "WHF", strict=True)]
        term = net(named).called(sub("B", index))
        if not term.is_zero:
            if not self.table.rows:
                self.working.sheets.append(Sheet("Load terms", [self.table], id="storey.load-terms"))
            self.table.add(case, row, *(blank_if_zero(part) for part in named), term)
        return term


def whole_frame(beams: Beams, sway: Sway, loads: LoadTerms) -> Part:
    part = Part()
    for joint in beams.turning:
        unknown = Unknown(sub("θ", joint.name), f"Rotation of joint {joint.name}", ANGLE, "θ")
        part.rotations[unknown], part.turns[joint], part.loads[unknown] = joint, (unknown, 1), loads.of_joint(joint)
    for mode in sway.modes:
        unknown = Unknown(mode.symbol, mode.name, ANGLE, "R")
        part.sways[unknown], part.loads[unknown] = mode, loads.of_sway(mode, mode.symbol)
    return part
