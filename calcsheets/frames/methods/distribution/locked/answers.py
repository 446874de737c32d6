"""From the final end moments to the joints' rotations and movements, and the answer of each load case."""

from calcsheets.frames.live.parts import End, Joint, Member, Vector
from calcsheets.frames.methods.distribution.locked.correction import Correction, Swayed
from calcsheets.frames.methods.distribution.locked.movements import move_of
from calcsheets.frames.methods.distribution.locked.states import Locked, Moments, State
from calcsheets.frames.outcome import Answer, Displacement
from calcsheets.frames.sway.axial import add_axial
from calcsheets.model.units import ANGLE, DISPLACEMENT, MOMENT
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import ZERO, Expr, copy, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero

Indices = dict[Joint, Expr]  # all that each balanced joint distributes


def finish(
    correction: Correction, moments: list[Moments], indices: dict[State, Indices]
) -> tuple[Working, list[Answer], list[Indices]]:
    """The last tables, and for each case its answer and its joint indices with the sway added."""
    locked, solution = correction.locked, correction.analysis.solution
    scales = {
        DISPLACEMENT: solution.movement_scale.max(),
        ANGLE: solution.rotation_scale.max(),
        MOMENT: solution.moment_scale.max(),
    }
    ends = Table(
        "Turns of released ends and overhangs",
        [
            Column("Case"),
            Column("End"),
            Column("Turn from the chord", ANGLE, "τ", rule=True),
            Column("Chord rotation", ANGLE, "R"),
        ],
        "The slope-deflection equations, solved for the rotation of an end whose moments are known.",
        f"τ = {locked.frame.notation.end_rotation}",
        keys=2,
        scales=scales,
    )
    joints = Table(
        "Rotations and movements of the joints",
        [
            Column("Case"),
            Column("Joint"),
            Column("Distributed in all", MOMENT, "P", rule=True),
            Column("Rotation", ANGLE, "θ"),
            Column("To the right", DISPLACEMENT, sub("u", "x"), rule=True),
            Column("Upwards", DISPLACEMENT, sub("u", "y")),
        ],
        "A balanced joint rotates by all it has distributed, over its stiffness. Any other that is free rotates with "
        "its member.",
        "θ = P/ΣK; θ = R + τ",
        keys=2,
        scales=scales,
    )
    answers, totals = [], []
    for swayed, final in zip(correction.swayed, moments, strict=True):
        ends.group()
        joints.group()
        distributed = {
            joint: copy(swayed.combined({state: found[joint] for state, found in indices.items()}))
            for joint in locked.scheme.balanced
        }
        moved = _Deformed(locked, swayed, final, ends).joints(distributed)
        for joint, (ux, uy, turn) in zip(locked.frame.joints, moved, strict=True):
            joints.add(swayed.state.name, joint.name, distributed.get(joint), turn, ux, uy)
        pairs = [[ZERO if e.hinged else final[locked.scheme.of[e]] for e in m.ends] for m in locked.frame.members]
        answers.append(Answer([(start, end) for start, end in pairs], None, moved))
        totals.append(distributed)
    tables = [table for table in (ends, joints) if table.rows]
    working = Working(
        [
            Sheet(
                f"{correction.prefix} movements",
                [*tables],
                title="Rotations and movements",
                report="full",
                id="locked.movements",
            )
        ]
    )
    working.extend(add_axial(locked.frame, answers))
    return working, answers, totals


class _Deformed:
    def __init__(self, locked: Locked, swayed: Swayed, moments: Moments, table: Table) -> None:
        assert swayed.state.case is not None
        self.scheme, self.state, self.case = locked.scheme, swayed.state, swayed.state.case
        self.moments, self.table = moments, table
        self.shapes = [(self.state.shape, self.state.amount), *((f.shape, r) for f, r in swayed.angles.items())]
        self.turns: dict[Joint, Expr] = {}
        self.moves: dict[Joint, Vector] = {}

    def joints(self, distributed: Indices) -> list[Displacement]:
        hanging = {end.joint for end in self.scheme.overhangs}
        for joint in (joint for joint in self.scheme.at if joint not in hanging):
            self._place(joint, *(total(move_of(s, joint, axis) * r for s, r in self.shapes) for axis in (0, 1)))
            if joint in distributed:
                self._turn(joint, distributed[joint].called(sub("P", joint.name)) / self.scheme.stiffness[joint])
            elif joint.turns:
                self._turn(joint, self._unbalanced_turn(joint))
        for end in reversed(self.scheme.overhangs):
            self._overhang(end)
        return [Displacement(*self.moves[joint], self.turns.get(joint)) for joint in self.scheme.at]

    def _place(self, joint: Joint, ux: Expr, uy: Expr) -> None:
        self.moves[joint] = (own_cell(ux, sub("u", f"x{joint.name}")), own_cell(uy, sub("u", f"y{joint.name}")))

    def _turn(self, joint: Joint, turn: Expr) -> None:
        self.turns[joint] = own_cell(turn, sub("θ", joint.name))

    def _unbalanced_turn(self, joint: Joint) -> Expr:
        if joint.spin:
            return self.case.settlements[joint.index][2]
        end = next(
            arm.end for arm in self.scheme.at[joint] if arm.end and arm.kind == "released" and not arm.end.hinged
        )
        chord = own_cell(total(shape.chords.get(end.member, ZERO) * r for shape, r in self.shapes), "R")
        turn = self._from_chord(end)
        self.table.add(self.case.name, end.label, turn, blank_if_zero(chord))
        return chord + turn

    def _from_chord(self, end: End) -> Expr:
        loads = self.case.fixed_end[end.member.index]
        near, far = (self.moments[self.scheme.of[e]] - loads[e.side] for e in (end, end.far))
        return own_cell(end.member.bending.rotation(end.side, near, far), sub("τ", end.tag))

    def _overhang(self, end: End) -> None:
        """The inner end turns with its joint, which sets the chord."""
        member, root = end.member, end.far.joint
        inner = self._from_chord(end.far)
        chord = own_cell(self.turns[root] - inner, sub("R", member.number))
        self.table.add(self.case.name, end.far.label, inner, chord)
        if not end.hinged:
            outer = self._from_chord(end)
            self.table.add(self.case.name, end.label, outer)
            self._turn(end.joint, chord + outer)
        stretch = self._stretch(member, end)
        steps = (member.L * chord * member.sway[axis] + stretch * member.direction[axis] for axis in (0, 1))
        self._place(end.joint, *(start - end.sign * step for start, step in zip(self.moves[root], steps, strict=True)))

    def _stretch(self, member: Member, outer: End) -> Expr:
        fx, fy = self.state.hung[member]
        tension = ZERO if member.rigid else -outer.sign * (fx * member.c + fy * member.s)
        return self.case.stretch[member.index] + member.flexibility * tension
