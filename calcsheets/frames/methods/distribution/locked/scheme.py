"""Which joints are balanced, which ends are released or overhang, and the stiffness and factors of each end."""

from dataclasses import dataclass, field
from typing import Literal

from calcsheets.frames.live.frame import LiveFrame
from calcsheets.frames.live.notation import UNIFORM
from calcsheets.frames.live.parts import End, Joint
from calcsheets.model.units import ANGLE, MOMENT
from calcsheets.working.expr import ZERO, Expr, copy, stated, total
from calcsheets.working.steps import Step, known, step
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

Kind = Literal["balanced", "built in", "released", "overhang"]
STIFFNESS = MOMENT / ANGLE


@dataclass(eq=False)
class Arm:
    """Whatever takes moment from a joint: a member's end, or a spring against rotation."""

    joint: Joint
    end: End | None
    kind: Kind
    far: "Arm | None" = field(default=None, repr=False)
    stiffness: Expr = ZERO  # these three only if it is balanced
    factor: Expr = ZERO
    carry: Expr = ZERO  # the share of its balancing moment that reaches the far end

    @property
    def label(self) -> str:
        return self.end.label if self.end else f"Spring at {self.joint.name}"

    @property
    def tag(self) -> str:
        return self.end.tag if self.end else f"{self.joint.name},spring"


class Scheme:
    """``overhangs`` holds the outer end of each member that statics alone solves, from the tips inward."""

    def __init__(self, frame: LiveFrame) -> None:
        self.frame = frame
        self.overhangs = _overhangs(frame)
        hanging = {end.member for end in self.overhangs}
        self.spans = [member for member in frame.members if member not in hanging]
        self.at: dict[Joint, list[Arm]] = {}
        for joint in frame.joints:
            stiff = [end for end in joint.ends if not end.hinged and end.member not in hanging]
            kind: Kind = "built in" if joint.spin and joint.spin.held else "balanced"
            if joint.spin is None and len(stiff) == 1:
                kind = "released"
            self.at[joint] = [
                Arm(joint, end, kind if end in stiff else "overhang" if end.member in hanging else "released")
                for end in joint.ends
            ]
            if joint.turns and joint.spin and not joint.spin.held:
                self.at[joint].append(Arm(joint, None, "balanced"))
        self.arms = [arm for arms in self.at.values() for arm in arms]
        self.of = {arm.end: arm for arm in self.arms if arm.end}
        for end, arm in self.of.items():
            arm.far = self.of[end.far]
        sharing = {joint: [arm for arm in arms if arm.kind == "balanced"] for joint, arms in self.at.items()}
        self.balanced = {joint: arms for joint, arms in sharing.items() if arms}
        self.stiffness = {joint: _share(joint, arms) for joint, arms in self.balanced.items()}

    def table(self) -> Table:
        notation = self.frame.notation
        table = Table(
            "Stiffnesses and distribution factors",
            [
                Column("Joint"),
                Column("End"),
                Column("Far end"),
                Column("Stiffness", STIFFNESS, "K", rule=True),
                Column("Sum at joint", STIFFNESS, "ΣK"),
                Column("Distribution factor", symbol="α", decimals=4),
                Column("Carry-over factor", decimals=1 if notation is UNIFORM else 4),
            ],
            "The ends share in proportion to stiffness: "
            f"{notation.stiffness_in_words}. Hinged ends and overhangs take none.",
            f"{notation.stiffness}; α = K/ΣK",
            keys=3,
        )
        for joint, arms in self.balanced.items():
            table.group()
            for arm in arms:
                far = "ground" if arm.far is None else "released" if arm.far.kind == "released" else "held"
                whole = self.stiffness[joint] if arm is arms[0] else None
                table.add(joint.name, arm.label, far, arm.stiffness, whole, arm.factor, arm.carry)
        if self.is_textbook:
            table.steps, table.formula = self._steps(), "α = K/ΣK"
        return table

    @property
    def is_textbook(self) -> bool:
        return self.frame.notation is UNIFORM

    def _steps(self) -> list[Step]:
        """The first stiffness of each kind."""
        found: dict[int, Step] = {}
        for arm in self.arms:
            if arm.kind == "balanced" and arm.end and arm.far:
                member, factor = arm.end.member, 3 if arm.far.kind == "released" else 4
                stiffness = factor * known(member.bending.EI.value, "EI") / known(member.L.value, "L")
                found.setdefault(factor, step(arm.label, "K", stiffness, STIFFNESS))
        return list(found.values())


def _share(joint: Joint, arms: list[Arm]) -> Expr:
    """Sets each arm's stiffness and factors, and returns the stiffness of the joint."""
    for arm in arms:
        if arm.end and arm.far:
            bending, far_end_free = arm.end.member.bending, arm.far.kind == "released"
            arm.carry = ZERO if far_end_free else stated(bending.carry_over(arm.end.side)).called(sub("c", arm.tag))
            stiffness = bending.stiffness(arm.end.side, far_end_free)
        else:
            assert joint.spin is not None and joint.spin.stiffness is not None
            stiffness = joint.spin.stiffness
        arm.stiffness = stiffness.called(sub("K", arm.tag))
    whole = copy(total(arm.stiffness for arm in arms)).called(sub("ΣK", joint.name))
    for arm in arms:
        arm.factor = (arm.stiffness / whole).called(sub("α", arm.tag))
    return whole


def _overhangs(frame: LiveFrame) -> list[End]:
    left = {joint: list(joint.ends) for joint in frame.joints}
    free = {j for j in left if not (j.spin or any(slide.held or slide.stiffness is not None for slide in j.slides))}
    tips, found = [joint for joint in left if joint in free and len(left[joint]) == 1], []
    for tip in tips:
        found.append(end := left[tip].pop())
        root = end.far.joint
        left[root].remove(end.far)
        if root in free and len(left[root]) == 1:
            tips.append(root)
    return found
