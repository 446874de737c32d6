"""The forces that statics must find, the balances that bind them, and states of them.

Each member has a mean tension and, at each end without a hinge, a sagging moment. Each restraint has a reaction. Loads
within a member are carried to its joints as by a simple beam.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from calcsheets.frames.live.frame import Case, LiveFrame
from calcsheets.frames.live.graph import groups
from calcsheets.frames.live.parts import End, Joint, Member, Restraint
from calcsheets.handcalc.solvers.stepwise import sparse_equation
from calcsheets.handcalc.solvers.system import Equation, Unknown
from calcsheets.model.frame import Frame
from calcsheets.model.units import FORCE, MOMENT
from calcsheets.working.expr import ZERO, Expr, as_expr, copy, total
from calcsheets.working.symbols import sub

NIL = 1e-11  # of a state's largest force: anything less is rounding
Freedom = tuple[Joint, int]  # along x (0) or y (1), or turning (2)
JointLoads = dict[Freedom, Expr]


@dataclass(eq=False, kw_only=True)
class Force(Unknown):
    flexibility: Expr = ZERO  # L/6EI, L/EA or 1/k. Zero if the force strains nothing
    member: Member | None = None
    end: End | None = None
    support: tuple[Joint, Restraint] | None = None
    pushes: JointLoads = field(default_factory=dict)  # what it puts on the joints, per unit

    @property
    def softness(self) -> float:
        """The flexibility as a length per force, so that kinds can be compared."""
        return float(self.flexibility.value * self.arm**2)


@dataclass(eq=False)
class State:
    """Forces in balance with a unit redundant, a unit load or a case's loads."""

    tag: str  # its subscript
    title: str
    values: dict[Unknown, Expr]
    case: Case | None = None
    floor: float = 0.0  # the least that its size is taken to be

    def __getitem__(self, force: Unknown | None) -> Expr:
        return ZERO if force is None else self.values.get(force, ZERO)

    @cached_property
    def size(self) -> float:
        """Its largest force, with moments divided by a typical length."""
        return max([self.floor, *(abs(value.value) / force.arm for force, value in self.values.items())])

    @cached_property
    def acting(self) -> set[Unknown]:
        """The forces that are not zero as the inputs stand."""
        return {force for force, value in self.values.items() if abs(value.value) > NIL * self.size * force.arm}

    def hide_rounding(self) -> "State":
        for force, value in self.values.items():
            value.scale = 100 * self.size * force.arm
        return self


def count_forces(frame: Frame) -> int:
    """A tension in each member, a moment at each end without a hinge, and the reactions."""
    restrained = frame.held | (frame.springs > 0)
    return int(len(frame.members) + (~frame.hinged).sum() + restrained.sum())


def degree_of(frame: Frame) -> int:
    """Of indeterminacy, from the arrays of a stable frame of any size."""
    rotates = frame.turns | frame.held[:, 2] | (frame.springs[:, 2] > 0)
    return count_forces(frame) - int(2 * len(frame.nodes) + rotates.sum())


class Forces:
    """``balances`` has a row for each freedom of each joint, in which the forces stand against the loads."""

    def __init__(self, frame: LiveFrame) -> None:
        self.frame = frame
        self.length = float(f"{sum(member.L.value for member in frame.members) / len(frame.members):.3g}")
        self.bending = {m: m.bending.flexibility().called(sub("g", m.number)) for m in frame.members if not m.bar}
        self.moments = {end: self._moment(end) for member in self.bending for end in member.ends if not end.hinged}
        self.tensions = {member: _tension(member) for member in frame.members}
        self.reactions = {
            restraint: self._reaction(joint, restraint) for joint in frame.joints for restraint in joint.restraints
        }
        self.all = [*self.moments.values(), *self.tensions.values(), *self.reactions.values()]
        self.balances = self._balances()
        self.whole = self._whole_structure()

    @property
    def degree(self) -> int:
        """Of indeterminacy. The structure is known to be stable, so its balances are independent."""
        return len(self.all) - len(self.balances)

    def end_moments(self, member: Member) -> tuple[Force | None, Force | None]:
        return self.moments.get(member.ends[0]), self.moments.get(member.ends[1])

    def right_sides(self, loads: JointLoads) -> dict[Equation, Expr]:
        """Of the balances of the joints and of the whole structure."""
        rights = {self.balances[freedom]: -load for freedom, load in loads.items() if freedom in self.balances}
        for row, levers in self.whole.items():
            rights[row] = -total(load * levers[freedom] for freedom, load in loads.items())
        return rights

    def add_moments_about(self, end: End) -> None:
        """Adds to ``whole`` the moments about an end's joint of each side, if a cut there parts the structure."""
        frame, pivot, far = self.frame, end.joint, end.far.joint
        links = [(m.ends[0].joint.index, m.ends[1].joint.index) for m in frame.members if m is not end.member]
        leaders = groups(len(frame.joints), links)
        if leaders[far.index] == leaders[pivot.index]:
            return
        for inside, sign, words in ((far, -1, "with"), (pivot, 1, "without")):
            levers: JointLoads = defaultdict(lambda: ZERO)
            for joint in frame.joints:
                if leaders[joint.index] == leaders[inside.index]:
                    levers |= self._levers(joint, pivot)
            terms = self._reactions_on(levers)
            if end in self.moments:
                terms[self.moments[end]] = sign * self.moments[end].pushes[pivot, 2]
            name = f"Moments about {pivot.name} of the part {words} {end.member.name}"
            self.whole[sparse_equation(name, terms, spare=True)] = levers

    def _levers(self, joint: Joint, pivot: Joint) -> JointLoads:
        """The moment about the pivot of a unit force or couple at a joint."""
        dx, dy = (ZERO, ZERO) if joint is pivot else (joint.x - pivot.x, joint.y - pivot.y)
        return {(joint, 0): self.frame.sense * dy, (joint, 1): -self.frame.sense * dx, (joint, 2): as_expr(1)}

    def _reactions_on(self, levers: JointLoads) -> dict[Unknown, Expr]:
        """What a unit of each reaction adds to a balance."""
        return {
            force: total(push * levers[freedom] for freedom, push in force.pushes.items())
            for force in self.reactions.values()
        }

    def _moment(self, end: End) -> Force:
        member = end.member
        pushes = {(end.joint, 2): as_expr(-self.frame.sense * end.sign)}
        for other in member.ends:
            way = end.sign * other.sign
            pushes |= {(other.joint, 0): -way * member.s / member.L, (other.joint, 1): way * member.c / member.L}
        symbol, name = sub("M", f"{member.number}{'ab'[end.side]}"), f"Moment in {end.label}"
        return Force(
            symbol,
            name,
            MOMENT,
            arm=self.length,
            flexibility=self.bending[member],
            member=member,
            end=end,
            pushes=pushes,
        )

    def _reaction(self, joint: Joint, restraint: Restraint) -> Force:
        flexibility = ZERO if restraint.stiffness is None else copy(1 / restraint.stiffness)
        if restraint.axis == 2:
            axis, name, dimension, arm = "M", f"Reaction moment at {joint.name}", MOMENT, self.length
            pushes = {(joint, 2): as_expr(1)}
        else:
            is_turned = joint.inclined or restraint.direction[restraint.axis].value != 1
            axis = "xy"[restraint.axis] + ("′" if is_turned else "")
            name, dimension, arm = f"Reaction along {axis} at {joint.name}", FORCE, 1.0
            pushes = {(joint, index): part for index, part in enumerate(restraint.direction)}
        symbol = sub("R", axis + joint.name)
        return Force(
            symbol, name, dimension, arm=arm, flexibility=flexibility, support=(joint, restraint), pushes=pushes
        )

    def _balances(self) -> dict[Freedom, Equation]:
        terms: dict[Freedom, dict[Unknown, Expr]] = defaultdict(dict)
        for force in self.all:
            for freedom, push in force.pushes.items():
                terms[freedom][force] = push
        return {
            (joint, axis): sparse_equation(f"{kind} at {joint.name}", terms[joint, axis])
            for joint in self.frame.joints
            for axis, kind in enumerate(("Forces in x", "Forces in y", "Moments"))
            if axis < 2 or joint.turns or joint.spin
        }

    def _whole_structure(self) -> dict[Equation, JointLoads]:
        """Its three balances, each with what a unit force at each freedom adds to it."""
        joints = self.frame.joints
        pivot = max(joints, key=lambda joint: sum(slide in self.reactions for slide in joint.slides))
        right: JointLoads = {}
        up: JointLoads = {}
        turning: JointLoads = {}
        for joint in joints:
            right |= {(joint, 0): as_expr(1.0), (joint, 1): ZERO, (joint, 2): ZERO}
            up |= {(joint, 0): ZERO, (joint, 1): as_expr(1.0), (joint, 2): ZERO}
            turning |= self._levers(joint, pivot)
        sums = {"Forces in x": right, "Forces in y": up, f"Moments about {pivot.name}": turning}
        rows = {}
        for name, levers in sums.items():
            rows[sparse_equation(f"{name}, whole structure", self._reactions_on(levers), spare=True)] = levers
        return rows


def _tension(member: Member) -> Force:
    pushes = {(end.joint, axis): end.sign * member.direction[axis] for end in member.ends for axis in (0, 1)}
    flexibility = ZERO if member.rigid else member.flexibility
    return Force(
        sub("N", member.number),
        f"Tension in {member.name}",
        FORCE,
        flexibility=flexibility,
        member=member,
        pushes=pushes,
    )
