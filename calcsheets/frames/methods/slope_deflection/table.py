"""The rows of the full table, and the answers that its solution gives."""

from typing import NamedTuple

from numpy.linalg import LinAlgError

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.live.bending import Bending
from calcsheets.frames.live.frame import LiveFrame
from calcsheets.frames.live.member_loads import Pair
from calcsheets.frames.live.notation import GENERAL
from calcsheets.frames.live.parts import End, Joint, Member
from calcsheets.frames.live.self_stress import false_arch_guard, no_false_arch
from calcsheets.frames.methods.slope_deflection.directions import Direction
from calcsheets.frames.methods.slope_deflection.self_stress import SelfStress
from calcsheets.frames.methods.slope_deflection.unknowns import Rows, Unknowns
from calcsheets.frames.outcome import Answer, Displacement, Worked
from calcsheets.handcalc.scope import OutOfScope
from calcsheets.handcalc.solvers import solve_system
from calcsheets.handcalc.solvers.system import Equation, System, Unknown, Values
from calcsheets.model.units import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT
from calcsheets.working.document import Guard, Sheet, Working
from calcsheets.working.expr import ZERO, Expr, as_expr, largest, maximum
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table


class AxialEffects(NamedTuple):
    """What known axial forces change in the table, in second order. There is one load case."""

    tensions: dict[Member, Expr]
    bendings: dict[Member, Bending]
    fixed_end: dict[Member, Pair]


class Couple(NamedTuple):
    """A right side of 1 in ``row`` is a couple of ``size``, which does work on ``rotation``."""

    rotation: Unknown
    row: int
    size: Expr


class FullTable:
    def __init__(self, analysis: Analysis, second_order: bool = False) -> None:
        self.analysis, self.frame = analysis, analysis.live
        self.unknowns = Unknowns(self.frame, second_order)
        self.beams = [member for member in self.frame.members if not member.bar]
        self.directions = [Direction(self.frame, self.unknowns, axis) for axis in (0, 1)]
        self.balances = [row for direction in self.directions for row in direction.balances()]
        self.closures = [row for direction in self.directions for row in direction.closures()]
        self.working, self.self_stress = Working(), None
        if not self.frame.square and (redundancy := analysis.structure.rigid.redundancy):
            self.self_stress = SelfStress(self.frame, self.unknowns, self.closures, redundancy, self.working)
            self.closures = self.self_stress.closures

    def system(self, effects: AxialEffects | None = None) -> System:
        frame, unknowns = self.frame, self.unknowns
        ends = [end for member in self.beams for end in member.ends]
        note = (
            "Each unknown is a column and each equation a row: the end moments, the balance of moments at each joint, "
            "the balance of forces, and the closing of each loop of displacements."
        )
        if frame.square:
            note += " The frame is square and rigid, so axial forces drop out."
        if effects is not None:
            note += " The terms in a, b, C and N R take the axial forces of the pass before."
        return System(
            "Slope-deflection table",
            unknowns.all,
            [
                *(moment_row(end, unknowns, frame, effects) for end in ends),
                *(joint_row(joint, unknowns, frame) for joint in unknowns.joint_rotations),
                *(hinge_row(end, unknowns, frame) for end in unknowns.hinge_rotations),
                *self.balances,
                *(shear_row(member, unknowns, frame, effects) for member in unknowns.shears),
                *self.closures,
            ],
            [case.name for case in frame.cases],
            note,
            self._formula(effects is not None),
            name="slope-deflection",
            id="slope-deflection",
            term_sizes=lambda values: _term_sizes(values, frame),
        )

    def _formula(self, is_second_order: bool) -> str:
        formulas = []
        if self.beams:
            formulas.append((GENERAL if is_second_order else self.frame.notation).moment_row)
        if self.beams or is_second_order:
            formulas.append("S = (M_{ij} + M_{ji})/L" + (" − N R" if is_second_order else ""))
        formulas.append("Σ L R = 0" if self.frame.square else "Σ (f N c ± L R s) = 0; Σ (f N s ∓ L R c) = 0")
        return "; ".join(formulas)

    def couples(self, system: System) -> list[Couple]:
        """On each joint, hinged end and chord."""
        unknowns = self.unknowns
        joints = [index for index, row in enumerate(system.equations) if row.group == Rows.JOINTS]
        shears = [index for index, row in enumerate(system.equations) if row.group == Rows.SHEARS]
        rotations = [*unknowns.joint_rotations.values(), *unknowns.hinge_rotations.values()]
        found = [Couple(rotation, row, as_expr(1)) for rotation, row in zip(rotations, joints, strict=True)]
        for member, row in zip(unknowns.shears, shears, strict=True):
            found.append(Couple(unknowns.chords[member], row, member.L))
        return found

    def solved(self, system: System) -> tuple[Worked, list[Values]]:
        frame, unknowns, working = self.frame, self.unknowns, self.working
        try:
            solved = solve_system(system, self.analysis.inputs)
        except LinAlgError:
            raise OutOfScope("rounding makes its table singular") from None
        working.extend(solved.working)
        for direction in self.directions:
            working.guards += direction.guards
        if self.self_stress:
            working.guards += self.self_stress.guards(solved.values)
        working.guards += _false_arch_guard(frame, unknowns, solved.values)
        record = {"unknowns": len(unknowns.all), "form": "short" if frame.square else "long"}
        working.json = {"methods": {"slope-deflection": record}}
        answers = [_answer(frame, unknowns, self.directions, case, values) for case, values in enumerate(solved.values)]
        working.sheets.append(_movement_sheet(self.analysis, answers))
        return Worked(working, answers, solved.tolerance), solved.values


def moment_row(end: End, unknowns: Unknowns, frame: LiveFrame, effects: AxialEffects | None) -> Equation:
    """The slope-deflection equation of one end, with the unknowns on the left."""
    member, bending = end.member, end.member.bending
    right = [case.fixed_end[member.index][end.side] for case in frame.cases]
    if effects is not None:
        bending, right = effects.bendings[member], [effects.fixed_end[member][end.side]]
    row = Equation(f"Moment in {end.label}", {unknowns.moments[end]: as_expr(1)}, right, Rows.END_MOMENTS)
    for turned, stiffness in ((end, bending.stiffness(end.side)), (end.far, bending.far * bending.m)):
        if (rotation := unknowns.rotation(turned)) is not None:
            row.add(rotation, -stiffness)
        else:
            row.right = [
                r + stiffness * c.settlements[turned.joint.index][2]
                for r, c in zip(row.right, frame.cases, strict=True)
            ]
    row.add(unknowns.chords[member], bending.chord_factor(end.side) * bending.m)
    return row


def joint_row(joint: Joint, unknowns: Unknowns, frame: LiveFrame) -> Equation:
    """ΣM + k θ = the applied couple."""
    spring = ZERO if joint.spin is None or joint.spin.stiffness is None else joint.spin.stiffness
    terms = {unknowns.moments[end]: as_expr(1) for end in joint.ends if not end.hinged}
    right = [case.joint_loads[joint.index][2] + spring * case.settlements[joint.index][2] for case in frame.cases]
    return Equation(
        f"Moments at joint {joint.name}", terms | {unknowns.joint_rotations[joint]: spring}, right, Rows.JOINTS
    )


def hinge_row(end: End, unknowns: Unknowns, frame: LiveFrame) -> Equation:
    return Equation(
        f"Hinge in {end.label}", {unknowns.moments[end]: as_expr(1)}, [ZERO] * len(frame.cases), Rows.JOINTS
    )


def shear_row(member: Member, unknowns: Unknowns, frame: LiveFrame, effects: AxialEffects | None) -> Equation:
    """S = (M_ij + M_ji)/L, less N R in second order."""
    terms = {} if member.bar else {unknowns.moments[end]: -1 / member.L for end in member.ends}
    terms[unknowns.shears[member]] = as_expr(1)
    if effects is not None:
        terms[unknowns.chords[member]] = effects.tensions[member]
    return Equation(f"Shear in {member.name}", terms, [ZERO] * len(frame.cases), Rows.SHEARS)


def _term_sizes(values: Values, frame: LiveFrame) -> dict[str, Expr]:
    moments, turns, forces, moves = (
        largest(value for unknown, value in values.items() if unknown.dimension == dimension)
        for dimension in (MOMENT, ANGLE, FORCE, LENGTH)
    )
    length, stiffness = maximum(m.L for m in frame.members), maximum(m.bending.m for m in frame.members if not m.bar)
    flexibility = maximum(m.flexibility for m in frame.members if not m.rigid)
    # Where a frame moves without strain, its forces are the rounding of these terms.
    held = stiffness * (turns + moves / length)
    if not flexibility.is_zero:
        held = held + length * (length * turns + moves) / flexibility
    moment = maximum([moments, forces * length, held * 1e-4])
    turning = turns if stiffness.is_zero else maximum([turns, moment / stiffness])
    force = moment / length
    coils = [joint.spin.stiffness for joint in frame.joints if joint.spin and joint.spin.stiffness is not None]
    return {
        Rows.END_MOMENTS: maximum([moment, stiffness * turns]),
        Rows.JOINTS: maximum([moment, *(k * turns * 1e-4 for k in coils)]),
        Rows.FORCES: force,
        Rows.SHEARS: force,
        Rows.CLOSURES: maximum([length * turning, moves, flexibility * force]),
        Rows.SELF_STRESS: force,
    }


def _false_arch_guard(frame: LiveFrame, unknowns: Unknowns, solutions: list[Values]) -> list[Guard]:
    rigid = [unknown for member, unknown in unknowns.axial.items() if member.rigid]
    tests = []
    for case, values in zip(frame.cases, solutions, strict=True):
        loads = largest(force for load in case.joint_loads for force in load[:2])
        tension = largest(values[unknown] for unknown in rigid)
        others = loads + largest(values[unknown] for unknown in unknowns.shears.values())
        if rigid and not case.is_imposed and loads.value:
            tests.append(no_false_arch(tension, others))
    return [false_arch_guard(tests)] if tests else []


def _answer(frame: LiveFrame, unknowns: Unknowns, directions: list[Direction], number: int, values: Values) -> Answer:
    case = frame.cases[number]
    ux, uy = (direction.movements(number, values) for direction in directions)
    turns = [
        values[unknowns.joint_rotations[joint]]
        if joint in unknowns.joint_rotations
        else case.settlements[joint.index][2]
        if joint.turns
        else None
        for joint in frame.joints
    ]

    def moment(end: End) -> Expr:
        return ZERO if end.hinged else values[unknowns.moments[end]]

    return Answer(
        [(moment(member.ends[0]), moment(member.ends[1])) for member in frame.members],
        None if frame.square else [values[unknowns.axial[member]] for member in frame.members],
        [Displacement(*moved) for moved in zip(ux, uy, turns, strict=True)],
        {slide: values[unknown] for slide, unknown in unknowns.supports.items() if slide.stiffness is not None},
    )


def _movement_sheet(analysis: Analysis, answers: list[Answer]) -> Sheet:
    frame = analysis.live
    columns = [
        Column(case.name, DISPLACEMENT, sub("u", axis), rule=axis == "x") for case in frame.cases for axis in "xy"
    ]
    table = Table(
        "Joint movements",
        [Column("Joint"), *columns],
        "From the supports outward, each joint moves as its neighbour does, plus the step along the member "
        "between them.",
        scales={DISPLACEMENT: analysis.solution.movement_scale.max()},
    )
    for joint, *moves in zip(frame.joints, *(answer.movements or () for answer in answers), strict=True):
        table.add(joint.name, *(value for move in moves for value in (move.ux, move.uy)))
    return Sheet(table.title, [table], report="full", id="slope-deflection.movements")
