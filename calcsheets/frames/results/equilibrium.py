"""The balance of each joint and of the whole structure, which also gives the reactions."""

from collections.abc import Mapping, Sequence

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.live.frame import Case
from calcsheets.frames.live.parts import Joint
from calcsheets.frames.outcome import Answer, Worked
from calcsheets.frames.results.values import EndForces, Reaction
from calcsheets.model.units import FORCE, MOMENT
from calcsheets.working.document import Check, Sheet, Working, relative
from calcsheets.working.expr import ZERO, Expr, copy, largest, maximum, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table
from calcsheets.working.tabs import CHECKS

_NO_REACTION = Reaction(ZERO, ZERO, ZERO)


class Equilibrium:
    """Sums the forces on each joint, case by case. A support takes what it can; the rest is out of balance."""

    def __init__(self, analysis: Analysis, worked: Worked) -> None:
        self.frame, self.worked = analysis.live, worked
        self.size = float(f"{analysis.frame.size:.3g}")  # through which moments are compared with forces
        scales = {FORCE: analysis.solution.force_scale.max(), MOMENT: analysis.solution.moment_scale.max()}
        self.joints = Table(
            "Equilibrium of the joints",
            [
                Column("Case"),
                Column("Joint"),
                *_columns("Loads and members", sub("ΣF", "x"), sub("ΣF", "y"), "ΣM"),
                *_columns("Out of balance"),
            ],
            "What the loads and members put on each joint, and what is left once its support has acted.",
            keys=2,
            scales=scales,
        )
        self.whole = Table(
            "Equilibrium of the whole structure",
            [
                Column("Case"),
                Column("Sum of", report="full"),
                *_columns("Loads"),
                *_columns("Reactions"),
                Column("Largest force", FORCE, rule=True, report="full"),
            ],
            f"The loads and the reactions must cancel. Moments are about node {self.frame.joints[0].name}.",
            keys=2,
            scales=scales,
            worked=(),
        )
        self._joint_residuals: list[Expr] = []
        self._whole_residuals: list[Expr] = []

    def reactions(self, number: int, ends: list[EndForces], tensions: list[Expr], shears: list[Expr]) -> list[Reaction]:
        """Balances one case, and returns the reaction at each supported joint."""
        case, answer = self.frame.cases[number], self.worked.answers[number]
        reactions: dict[Joint, Reaction] = {}
        forces_left, couples_left = [], []
        self.joints.group()
        for joint in self.frame.joints:
            sums = _sums_at(joint, case, ends, tensions, shears)
            if joint.slides:
                reactions[joint] = _reaction(joint, sums, case, answer)
            held = reactions.get(joint, _NO_REACTION)
            in_x, in_y, couple = (copy(part + support) for part, support in zip(sums, held, strict=True))
            forces_left += [in_x, in_y]
            couples_left.append(couple)
            self.joints.add(case.name, joint.name, *sums, in_x, in_y, couple)

        scale = copy(self._largest_force(case, ends, list(reactions.values())))
        self._joint_residuals += [relative(forces_left, scale), relative(couples_left, scale * self.size)]
        self._balance_whole(case, reactions, scale)
        return list(reactions.values())

    def working(self) -> Working:
        """The two tables and their checks, once every case is balanced."""
        iteration = self.worked.tolerance is not None
        tolerance = 1e-9 if self.worked.tolerance is None else self.worked.tolerance
        joints, whole = maximum(self._joint_residuals), maximum(self._whole_residuals)
        checks = [
            Check("Working: equilibrium of each joint", joints, tolerance, iteration=iteration, id="working.joints"),
            Check(
                "Working: equilibrium of the whole structure", whole, tolerance, iteration=iteration, id="working.whole"
            ),
        ]
        self.joints.report = "full"
        return Working(
            [Sheet("Equilibrium", [self.whole, self.joints], "results", id="equilibrium", tab=CHECKS)], checks
        )

    def _balance_whole(self, case: Case, reactions: dict[Joint, Reaction], scale: Expr) -> None:
        loads = self._resultant({joint: case.joint_loads[joint.index] for joint in self.frame.joints})
        held = self._resultant(reactions)
        self.whole.add(case.name, "all", *loads, *held, scale)
        in_x, in_y, moment = (load + reaction for load, reaction in zip(loads, held, strict=True))
        self._whole_residuals += [relative([in_x, in_y], scale), relative([moment], scale * self.size)]

    def _resultant(self, forces: Mapping[Joint, Sequence[Expr]]) -> list[Expr]:
        """ΣFx, ΣFy and the moment about the first joint."""
        origin, sense = self.frame.joints[0], self.frame.sense
        along_x, along_y, moments = [], [], []
        for joint, (fx, fy, couple) in forces.items():
            along_x.append(fx)
            along_y.append(fy)
            moments.append(couple + sense * (fx * (joint.y - origin.y) - fy * (joint.x - origin.x)))
        return [copy(total(terms)) for terms in (along_x, along_y, moments)]

    def _largest_force(self, case: Case, ends: list[EndForces], reactions: list[Reaction]) -> Expr:
        """What the residuals of a case are judged against."""
        forces, moments, loads = [], [], []
        for member in ends:
            forces += [member.N_start, member.N_end, member.V_start, member.V_end]
            moments += [member.moment_start, member.moment_end]
        for reaction in reactions:
            forces += [reaction.Fx, reaction.Fy]
        for fx, fy, _ in case.joint_loads:
            loads += [fx, fy]
        sizes = [largest(forces), largest(moments) / self.size, largest(loads), *self._loads_within_members(case)]
        if case.is_imposed:
            sizes.append(self._force_to_restrain(case))
        return maximum(sizes)

    def _loads_within_members(self, case: Case) -> list[Expr]:
        """These may cancel, and leave nothing at a member's ends."""
        couples, forces = [], []
        shares: list[Expr] = []
        for loads in case.loads:
            for point in loads.points:
                couples.append(point.couple)
                forces += [point.across, point.along]
            if loads.lines:
                for pair in (*loads.across, *loads.along):
                    shares += pair
        return [largest(couples) / self.size, largest(forces), largest(shares)]

    def _force_to_restrain(self, case: Case) -> Expr:
        """A small share of it. A determinate frame follows a settlement without force, and leaves only rounding."""
        members = self.frame.members
        translations, rotations = [], []
        for ux, uy, rz in case.settlements:
            translations += [ux, uy]
            rotations.append(rz)
        translations += case.stretch
        rotations += [case.curvature[member.index] * member.L for member in members]
        stiffnesses = [member.bending.m / member.L**2 for member in members if not member.bar]
        stiffnesses += [1 / member.flexibility for member in members if not member.rigid]
        return 1e-4 * maximum(stiffnesses) * (largest(translations) + self.size * largest(rotations))


def _columns(title: str, x: str = "", y: str = "", moment: str = "") -> list[Column]:
    return [
        Column(f"{title}, x", FORCE, x, rule=True),
        Column(f"{title}, y", FORCE, y),
        Column(f"{title}, moment", MOMENT, moment),
    ]


def _sums_at(joint: Joint, case: Case, ends: list[EndForces], tensions: list[Expr], shears: list[Expr]) -> list[Expr]:
    """ΣFx, ΣFy and ΣM of the loads and the members."""
    loads = case.joint_loads[joint.index]
    sums = []
    for axis in (0, 1):
        terms = [loads[axis]]
        for end in joint.ends:
            member = end.member
            pull = tensions[member.index] * member.direction[axis] - shears[member.index] * member.sway[axis]
            terms.append(end.sign * pull)
        sums.append(copy(total(terms)))
    moments = [-ends[end.member.index].at_end("moment", end.side) for end in joint.ends if not end.hinged]
    return [*sums, copy(total([loads[2], *moments]))]


def _reaction(joint: Joint, sums: list[Expr], case: Case, answer: Answer) -> Reaction:
    """A support takes whatever is left, but a spring along x or y gives −k d, which the balance then tests."""
    sum_x, sum_y, sum_moments = sums
    fx = fy = ZERO
    for slide in joint.slides:
        x, y = slide.direction
        force = answer.spring_force(case, joint, slide)
        if force is None:
            is_free = not slide.held and slide.stiffness is None
            force = ZERO if is_free else -(sum_x * x + sum_y * y)
        fx, fy = fx + force * x, fy + force * y
    return Reaction(copy(fx), copy(fy), copy(-sum_moments if joint.spin else ZERO))
