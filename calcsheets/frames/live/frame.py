"""The live frame: its parts, and each load case reduced to fixed-end moments and joint loads."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from calcsheets.frames.live.columns import END_SHARES, JOINT_LOADS
from calcsheets.frames.live.joins import move_onto_members, place_parts
from calcsheets.frames.live.loads import LoadTables
from calcsheets.frames.live.member_loads import MemberLoads, Pair
from calcsheets.frames.live.notation import GENERAL, UNIFORM
from calcsheets.frames.live.parts import Joint, Member, build_joints, build_members
from calcsheets.frames.live.simple_span import SimpleSpan
from calcsheets.handcalc.given import Given
from calcsheets.handcalc.scope import CannotCarry
from calcsheets.model.frame import Frame, Loading
from calcsheets.model.geometry import FREEDOMS
from calcsheets.model.units import MOMENT
from calcsheets.working.document import Guard, Sheet, Working
from calcsheets.working.expr import ZERO, Expr, all_of, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

Triple = tuple[Expr, Expr, Expr]
Cells = dict[tuple[int, int, int], list[Expr]]  # of a load sheet, by case, joint and axis


@dataclass
class Case:
    """Lists are by member or by joint. Whatever is absent is ZERO."""

    name: str
    loads: list[MemberLoads]
    fixed_end: list[Pair] = field(default_factory=list)  # both ends built in, hinged or not; thermal moments included
    across: list[Pair] = field(default_factory=list)  # simple-beam shares, towards local −y
    along: list[Pair] = field(default_factory=list)
    stretch: list[Expr] = field(default_factory=list)  # free lengthening: by heat, or by loads along a haunch
    curvature: list[Expr] = field(default_factory=list)  # free thermal curvature, sagging positive
    applied: list[Triple] = field(default_factory=list)  # Fx, Fy and M of the Node loads sheet
    joint_loads: list[Triple] = field(default_factory=list)  # those, with the members' simple-beam shares
    settlements: list[Triple] = field(default_factory=list)  # in the support's own axes

    @property
    def is_imposed(self) -> bool:
        """Whether it has a settlement or a change of temperature."""
        heating = (stretch for loads in self.loads for stretch in loads.stretches)
        values = [*heating, *self.curvature, *(value for triple in self.settlements for value in triple)]
        return not all(value.is_zero for value in values)

    def span(self, member: Member) -> SimpleSpan:
        """A member as a simple beam under this case's loads."""
        index = member.index
        across, along = self.across[index][0], self.along[index][0]
        return SimpleSpan(member.L, self.loads[index], across, along, self.curvature[index], member.bending.sense)

    def settlement(self, joint: Joint, axis: int) -> Expr:
        """The movement of a support, or of its springs' feet, along global x (0) or y (1)."""
        return total(self.settlements[joint.index][slide.axis] * slide.direction[axis] for slide in joint.slides)


def is_square(frame: Frame, loading: Loading) -> bool:
    """Whether all members lie along x or y, are rigid and are not heated uniformly, and no support is inclined.

    In second order no frame is, because its axial forces never drop out.
    """
    if frame.second_order:
        return False
    heated = loading.loads.strains is not None and loading.loads.strains.any()
    aligned = (np.abs(frame.directions).min(axis=1) < 1e-12).all()
    return bool(aligned and frame.rigid.all() and not heated and not (frame.angles % 90).any())


class LiveFrame:
    """Moments and rotations are in the project's sense throughout.

    With S = (M_ij + M_ji)/L, a member pushes its start joint with N × direction − S × sway, and its end joint with the
    opposite. Its end moves, relative to its start, by its lengthening × direction + L × R × sway.
    """

    def __init__(self, given: Given, frame: Frame, loading: Loading) -> None:
        if frame.has_beds:
            raise CannotCarry("its tables have no place for an elastic bed")
        self.given, self.sense = given, frame.sense
        self.square = is_square(frame, loading)
        self.working = Working()
        self.joints = build_joints(given, frame)
        move_onto_members(frame, self.joints)
        self.members = build_members(given, frame, self.joints, self.square, self.working)
        place_parts(frame, self.members, self.working)
        self.notation = UNIFORM if all(member.bending.is_uniform for member in self.members) else GENERAL
        self.cases = [Case(name, [MemberLoads() for _ in self.members]) for name in loading.cases]
        self._member_loads(loading)
        self._fixed_end_moments()
        self._joint_loads(loading)
        self.combinations = {name: self._factors(row) for row, name in enumerate(loading.combinations)}

    def _factors(self, row: int) -> list[Expr]:
        """Of each case, in one combination."""
        given, named = self.given, self.given.inputs["Combinations"].others
        return [given.number("Combinations", row, c.name).called("γ") if c.name in named else ZERO for c in self.cases]

    def _member_loads(self, loading: Loading) -> None:
        tables, listed = LoadTables(self.given, self.sense), self.given.inputs["Cases"]
        weights = {case: self.given.optional("Cases", row, "self weight") for row, case in enumerate(listed["case"])}
        for number, case in enumerate(self.cases):
            for table in tables.tables:
                table.group()
            for row, target in _entries(loading, "Point loads", number):
                tables.point(case.name, self.members[target], row, case.loads[target])
            for row, target in _entries(loading, "Line loads", number):
                tables.line(case.name, self.members[target], row, case.loads[target])
            for row, target in _entries(loading, "Temperatures", number):
                tables.temperature(case.name, self.members[target], row, case.loads[target], self.square)
            if (factor := weights.get(case.name)) is not None:
                for member in self.members:
                    tables.self_weight(case.name, member, factor.called("γ"), case.loads[member.index])
        if tables.tables:
            self.working.sheets.append(Sheet("Loads resolved", list(tables.tables), id="loads-resolved"))
        if tables.within:
            self.working.guards.append(Guard("Every load still lies within its member", all_of(tables.within)))

    def _fixed_end_moments(self) -> None:
        table = Table(
            "Fixed-end moments",
            [
                Column("Case"),
                Column("Member"),
                Column("At the start", MOMENT, sub("C", "i"), rule=True),
                Column("At the end", MOMENT, sub("C", "j")),
                *END_SHARES,
            ],
            "The sums of all loads on each member: the moments that would hold both its ends, and the "
            "simple-beam shares.",
            keys=2,
            worked=(),
        )
        for case in self.cases:
            table.group()
            for member, loads in zip(self.members, case.loads, strict=True):
                case.fixed_end.append(member.summed("C", loads.fixed_end))
                case.across.append(member.summed("Q", loads.across))
                case.along.append(member.summed("T", loads.along))
                case.stretch.append(own_cell(total(loads.stretches + loads.lengthenings), sub("e", member.number)))
                case.curvature.append(own_cell(total(loads.curvatures), sub("κ", member.number)))
                if loads.fixed_end:
                    table.add(case.name, member.name, *case.fixed_end[-1], *case.across[-1], *case.along[-1])
        if table.rows:
            self.working.sheets.append(Sheet("Fixed-end moments", [table], id="fixed-end-moments"))

    def _joint_loads(self, loading: Loading) -> None:
        note = "The node loads, with the shares that the members' own loads pass to their ends."
        table = Table("Loads at the joints", [Column("Case"), Column("Joint"), *JOINT_LOADS], note, keys=2)
        applied = self._by_joint(loading, "Node loads", ("Fx", "Fy", "M"))
        settled = self._by_joint(loading, "Settlements", FREEDOMS)
        for number, case in enumerate(self.cases):
            table.group()
            for joint in self.joints:
                fx, fy, couple = (total(applied[number, joint.index, axis]) for axis in range(3))
                if not joint.turns and joint.spin is None:
                    couple = ZERO
                case.applied.append((fx, fy, couple))
                loads = with_shares(case, joint)
                case.joint_loads.append(loads)
                if not all(load.is_zero for load in loads):
                    table.add(case.name, joint.name, *loads)
                ux, uy, rz = (_settlement(joint, axis, settled[number, joint.index, axis]) for axis in range(3))
                case.settlements.append((ux, uy, rz))
        if table.rows:
            self.working.sheets.append(Sheet("Loads at the joints", [table], id="loads-at-the-joints"))
        tests = _still_zero(applied, [case.applied for case in self.cases])
        tests += _still_zero(settled, [case.settlements for case in self.cases])
        if tests:
            text = "No couple acts on a fully hinged joint, and no settlement on a free direction"
            self.working.guards.append(Guard(text, all_of(tests)))

    def _by_joint(self, loading: Loading, sheet: str, columns: tuple[str, ...]) -> Cells:
        found = defaultdict(list)
        for row, case, joint in loading.entries[sheet]:
            for axis, column in enumerate(columns):
                found[case, joint, axis].append(own_cell(self.given.number(sheet, row, column), column))
        return found


def _entries(loading: Loading, sheet: str, case: int) -> list[tuple[int, int]]:
    """The rows of a load sheet that belong to one case, each with its member."""
    return [(entry.row, entry.target) for entry in loading.entries[sheet] if entry.case == case]


def with_shares(case: Case, joint: Joint) -> Triple:
    """The loads applied to a joint, with what its members pass to it as simple beams."""
    fx, fy, couple = case.applied[joint.index]
    right, up = [fx], [fy]
    for end in joint.ends:
        member = end.member
        across, along = case.across[member.index][end.side], case.along[member.index][end.side]
        right.append(across * member.s + along * member.c)
        up.append(along * member.s - across * member.c)
    return (
        own_cell(total(right), sub("F", f"x{joint.name}")),
        own_cell(total(up), sub("F", f"y{joint.name}")),
        own_cell(couple, sub("M", joint.name)),
    )


def _settlement(joint: Joint, axis: int, cells: list[Expr]) -> Expr:
    """ZERO in a direction that is free."""
    if all(restraint.axis != axis for restraint in joint.restraints):
        return ZERO
    return own_cell(total(cells), sub("δ", f"{'xyθ'[axis]}{joint.name}"))


def _still_zero(typed: Cells, used: list[list[Triple]]) -> list[Expr]:
    """A row may list several nodes. Its cell is then followed for some of them, and must stay zero for the rest."""
    tests = []
    for (case, joint, axis), cells in typed.items():
        if used[case][joint][axis].is_zero:
            tests += [abs(cell) <= 0 for cell in cells if not cell.is_zero]
    return tests
