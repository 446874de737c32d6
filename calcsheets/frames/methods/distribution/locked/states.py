"""The frame with its joints locked: under each load case, and under a trial amount of each sway."""

from collections import defaultdict
from dataclasses import dataclass, field

from calcsheets.frames.live.frame import Case
from calcsheets.frames.live.parts import End, Joint, Member, Vector
from calcsheets.frames.methods.distribution.locked.figures import sway_drawing
from calcsheets.frames.methods.distribution.locked.movements import Freedom, Movements
from calcsheets.frames.methods.distribution.locked.scheme import Arm, Scheme
from calcsheets.frames.sway.sways import Shape
from calcsheets.model.frame import Frame
from calcsheets.model.units import ANGLE, FORCE, LENGTH, MOMENT
from calcsheets.working.document import Guard, Sheet, Working
from calcsheets.working.expr import ZERO, Expr, all_of, as_expr, copy, maximum, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero

TRIAL_MOMENT = 100  # the largest fixed-end moment of a trial sway
NEGLIGIBLE = 1e-11  # a chord rotation, when R is 1

Moments = dict[Arm, Expr]


@dataclass(eq=False)
class State:
    """One distribution's start. Every arm is in each of the three rows of moments."""

    name: str
    shape: Shape
    case: Case | None = None  # or else it is a sway
    amount: Expr = field(default_factory=lambda: as_expr(1))  # of the shape
    fixed: Moments = field(default_factory=dict)  # with both ends built in; by statics in an overhang
    release: Moments = field(default_factory=dict)  # what brings a released end to its known moment
    carried: Moments = field(default_factory=dict)  # what that carries over to the other end
    hung: dict[Member, Vector] = field(default_factory=dict)  # the force at and beyond each overhang's outer end

    def couple(self, joint: Joint) -> Expr:
        return self.case.joint_loads[joint.index][2] if self.case else ZERO

    def start(self, arm: Arm) -> Expr:
        return total(row[arm] for row in (self.fixed, self.release, self.carried))


class Locked:
    """``trials`` lacks any sway that bends nothing, such as a slide on springs: it needs no distribution."""

    def __init__(self, scheme: Scheme, movements: Movements) -> None:
        self.scheme, self.frame, self.movements = scheme, scheme.frame, movements
        self.freedoms = movements.freedoms  # those that are corrected for
        self._guards: list[Guard] = []
        self._overhangs = Table(
            "Overhangs",
            [
                Column("Case"),
                Column("Member"),
                Column("Outer joint"),
                Column("Load there and beyond, right", FORCE, sub("F", "x"), rule=True),
                Column("Load there and beyond, up", FORCE, sub("F", "y")),
                Column("Moment at the outer end", MOMENT, sub("M", "o"), rule=True),
                Column("Moment at the inner end", MOMENT, sub("M", "i")),
            ],
            "Statics gives an overhang's end moments, from its tip inward. They stand as its fixed-end moments.",
            keys=3,
        )
        self._imposed = Table(
            "Fixed-end moments from movements",
            [
                Column("Case"),
                Column("End"),
                Column("From loads", MOMENT, "C", rule=True),
                Column("From movements", MOMENT),
                Column("Fixed-end moment", MOMENT, "C"),
            ],
            "A chord rotation R, or a support's rotation θ, bends a member whose joints are locked.",
            f"F = C + m {self.frame.notation.bracket}",
            keys=2,
        )
        self.cases = [
            self._lock(State(case.name, shape, case))
            for case, shape in zip(self.frame.cases, movements.known, strict=True)
        ]
        self.trials: dict[Freedom, State] = {}
        self._try_sways()

    def _try_sways(self) -> None:
        bending = [member for member in self.scheme.spans if any(self._takes_moment(end) for end in member.ends)]
        idle = []
        for freedom in self.freedoms:
            chords = {member: chord for member, chord in freedom.shape.chords.items() if member in bending}
            if all(abs(chord.value) < NEGLIGIBLE for chord in chords.values()):
                idle += [abs(chord) < NEGLIGIBLE for chord in chords.values()]
                continue
            amount = TRIAL_MOMENT / _largest_moment(chords)
            state = State(freedom.name, freedom.shape, None, amount.called(sub("ρ", freedom.number)))
            self.trials[freedom] = self._lock(state)
        if idle:
            self._guards.append(Guard("A sway that bent no member still bends none", all_of(idle)))

    def hold(self, guard: Guard) -> None:
        """Leaves the sway out, for as long as the guard holds."""
        self.freedoms, self.trials = [], {}
        if guard.holds.op != "const":
            self._guards.append(guard)

    @property
    def states(self) -> list[State]:
        return [*self.cases, *self.trials.values()]

    def _trial_table(self) -> Table:
        table = Table(
            "Trial sways",
            [
                Column("Sway"),
                Column("Its angle R"),
                Column("Movement when R = 1", LENGTH, "u", rule=True),
                Column("Trial angle", ANGLE, "ρ", each=True),
            ],
            f"Each sway is tried with the joints locked, by as much as gives a fixed-end moment of {TRIAL_MOMENT}.",
            f"ρ = {TRIAL_MOMENT}/{self.frame.notation.trial_sway}",
            keys=2,
        )
        for freedom, state in self.trials.items():
            table.add(freedom.name, freedom.meaning, freedom.reach, state.amount)
        return table

    def working(self, name: str, frame: Frame) -> Working:
        """All that comes before the joints are let turn, ending with a sheet of this name."""
        working = Working(guards=list(self._guards))
        working.extend(self.movements.working)
        shapes = self.movements.tables(self.freedoms)
        tables = [
            t for t in (self.scheme.table(), *shapes, self._trial_table(), self._overhangs, self._imposed) if t.rows
        ]
        drawings = [sway_drawing(frame, self.frame, freedom) for freedom in self.trials if len(self.trials) <= 4]
        if tables:
            working.sheets.append(
                Sheet(name, [*tables, *drawings], title="The frame with its joints locked", id="locked.factors")
            )
        if self.trials and not all(member.rigid or member.bar for member in self.frame.members):
            working.notes.append(
                "Beams that stretch are treated as springs, and add sways. The usual, shorter hand calculation "
                "neglects this: for it, set axial to rigid."
            )
        return working

    def _takes_moment(self, end: End) -> bool:
        return self.scheme.of[end].kind != "released"

    def _lock(self, state: State) -> State:
        arms = self.scheme.arms
        self._imposed.group()
        by_statics = self._statics(state, state.case) if state.case else {}
        for arm in arms:
            moment = by_statics.get(arm, ZERO) if arm.kind == "overhang" else self._fixed_end(state, arm)
            state.fixed[arm] = own_cell(moment, sub("C", arm.tag))
        for arm in arms:
            change = self._known(state, arm) - state.fixed[arm] if arm.kind == "released" else ZERO
            state.release[arm] = own_cell(change, sub("ΔM", arm.tag))
        for arm in arms:
            carried = ZERO
            if arm.end and arm.far and arm.kind != "released":
                carried = arm.end.member.bending.carried(arm.end.far.side, state.release[arm.far])
            state.carried[arm] = own_cell(carried, sub("T", arm.tag))
        return state

    def _fixed_end(self, state: State, arm: Arm) -> Expr:
        case, end = state.case, arm.end
        if end is None:
            return -arm.stiffness * case.settlements[arm.joint.index][2] if case else ZERO
        member = end.member
        if case is None and not any(map(self._takes_moment, member.ends)):
            return ZERO
        near, far = (
            case.settlements[e.joint.index][2] if case and self.scheme.of[e].kind == "built in" else ZERO
            for e in (end, end.far)
        )
        chord = state.shape.chords.get(member, ZERO) * state.amount
        loads = case.fixed_end[member.index][end.side] if case else ZERO
        moved = member.bending.moment(end.side, near, far, chord)
        if moved.is_zero or case is None:
            return loads + moved
        moment = copy(loads + moved)
        self._imposed.add(state.name, end.label, blank_if_zero(own_cell(loads)), moved, moment)
        return moment

    def _known(self, state: State, arm: Arm) -> Expr:
        """The moment at a released end: nothing at a hinge, or else what the couple and the overhangs leave."""
        if arm.end and arm.end.hinged:
            return ZERO
        hanging = (state.fixed[other] for other in self.scheme.at[arm.joint] if other.kind == "overhang")
        return state.couple(arm.joint) - total(hanging)

    def _statics(self, state: State, case: Case) -> Moments:
        moments: Moments = {}
        beyond: dict[Joint, list[End]] = defaultdict(list)
        self._overhangs.group()
        for end in self.scheme.overhangs:
            joint, member, outer = end.joint, end.member, beyond[end.joint]
            fx, fy = (
                own_cell(total([case.joint_loads[joint.index][axis], *(state.hung[e.member][axis] for e in outer)]))
                for axis in (0, 1)
            )
            tip = own_cell(state.couple(joint) - total(moments[self.scheme.of[e]] for e in outer))
            root = own_cell(end.sign * (fx * member.sway[0] + fy * member.sway[1]) * member.L - tip)
            moments |= {self.scheme.of[end]: tip, self.scheme.of[end.far]: root}
            state.hung[member] = (fx, fy)
            beyond[end.far.joint].append(end.far)
            if not root.is_zero:
                self._overhangs.add(case.name, member.name, joint.name, *map(blank_if_zero, (fx, fy, tip, root)))
        return moments


def _largest_moment(chords: dict[Member, Expr]) -> Expr:
    """The largest end moment that these chord rotations give while the joints are locked."""
    if all(member.bending.is_uniform for member in chords):
        shared = next(iter(chords)).bending.chord_factor(0)
        return shared * maximum(member.bending.m * abs(chord) for member, chord in chords.items())
    moments = []
    for member, chord in chords.items():
        moments += [abs(member.bending.moment(end.side, ZERO, ZERO, chord)) for end in member.ends]
    return maximum(moments)
