"""The live frame in a final state: with factored loads as its cases, and without the parts that have let go."""

from collections.abc import Sequence
from copy import copy as shallow_copy
from dataclasses import fields, replace

from calcsheets.frames.live.columns import END_SHARES, FIXED_END, JOINT_LOADS
from calcsheets.frames.live.frame import Case, LiveFrame, Triple
from calcsheets.frames.live.member_loads import Pair, factored_loads
from calcsheets.frames.live.parts import Joint, Member
from calcsheets.model.frame import Frame
from calcsheets.model.one_way import lifted
from calcsheets.model.units import ANGLE, DISPLACEMENT, LENGTH
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import ZERO, Expr, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero

Terms = list[tuple[Expr, Case]]  # the cases of a combination, each with its factor


def factored_cases(frame: LiveFrame, working: Working) -> list[Case]:
    """Each combination as one load case. The tables of their sums are added to ``working``."""
    on_members = Table(
        "Factored loads on the members",
        [
            Column("Combination"),
            Column("Member"),
            *FIXED_END,
            *END_SHARES,
            Column("Free lengthening", LENGTH, "e", rule=True),
            Column("Free curvature", LENGTH**-1, "κ"),
        ],
        "Results do not add, so the loads are combined first. Each is the sum over the cases, times their factors γ.",
        keys=2,
        worked=(),
    )
    on_joints = Table(
        "Factored loads at the joints",
        [
            Column("Combination"),
            Column("Joint"),
            *JOINT_LOADS,
            Column("Settlement along x", DISPLACEMENT, sub("δ", "x"), rule=True),
            Column("Settlement along y", DISPLACEMENT, sub("δ", "y")),
            Column("Imposed rotation", ANGLE, sub("δ", "θ")),
        ],
        "With the shares that the members' own loads pass to their ends.",
        keys=2,
    )
    cases = []
    for name, factors in frame.combinations.items():
        terms = [(factor, case) for factor, case in zip(factors, frame.cases, strict=True) if not factor.is_zero]
        cases.append(Case(name, []))
        _add_members(frame, terms, cases[-1], on_members)
        _add_joints(frame, terms, cases[-1], on_joints)
    tables = [_without_blank_columns(table) for table in (on_members, on_joints) if table.rows]
    if tables:
        working.sheets.append(Sheet("Factored loads", list(tables), id="factored-loads"))
    return cases


def _add_members(frame: LiveFrame, terms: Terms, found: Case, table: Table) -> None:
    table.group()
    for member in frame.members:
        index = member.index
        found.loads.append(factored_loads([(factor, case.loads[index]) for factor, case in terms]))
        found.fixed_end.append(_at_ends(member, "C", [(factor, case.fixed_end[index]) for factor, case in terms]))
        found.across.append(_at_ends(member, "Q", [(factor, case.across[index]) for factor, case in terms]))
        found.along.append(_at_ends(member, "T", [(factor, case.along[index]) for factor, case in terms]))
        stretch = total(factor * case.stretch[index] for factor, case in terms)
        curvature = total(factor * case.curvature[index] for factor, case in terms)
        found.stretch.append(own_cell(stretch, sub("e", member.number)))
        found.curvature.append(own_cell(curvature, sub("κ", member.number)))
        cells = [*found.fixed_end[-1], *found.across[-1], *found.along[-1], found.stretch[-1], found.curvature[-1]]
        _add_row(table, found.name, member.name, cells)


def _at_ends(member: Member, letter: str, terms: list[tuple[Expr, Pair]]) -> Pair:
    return member.summed(letter, [(factor * start, factor * end) for factor, (start, end) in terms])


def _add_joints(frame: LiveFrame, terms: Terms, found: Case, table: Table) -> None:
    def summed(name: str, joint: Joint, symbols: Sequence[str]) -> Triple:
        sums = [total(factor * getattr(case, name)[joint.index][axis] for factor, case in terms) for axis in range(3)]
        return own_cell(sums[0], symbols[0]), own_cell(sums[1], symbols[1]), own_cell(sums[2], symbols[2])

    table.group()
    for joint in frame.joints:
        forces = [sub("F", f"x{joint.name}"), sub("F", f"y{joint.name}"), sub("M", joint.name)]
        found.applied.append(summed("applied", joint, ["", "", ""]))
        found.joint_loads.append(summed("joint_loads", joint, forces))
        found.settlements.append(summed("settlements", joint, [sub("δ", f"{axis}{joint.name}") for axis in "xyθ"]))
        _add_row(table, found.name, joint.name, [*found.joint_loads[-1], *found.settlements[-1]])


def _add_row(table: Table, case: str, name: str, cells: list[Expr]) -> None:
    if not all(cell.is_zero for cell in cells):
        table.add(case, name, *map(blank_if_zero, cells))


def _without_blank_columns(table: Table) -> Table:
    used = [index for index in range(len(table.columns)) if any(row[index] is not None for row in table.rows)]
    table.columns = [table.columns[index] for index in used]
    for row in table.rows:
        row[:] = [row[index] for index in used]
    return table


def acting_frame(whole: LiveFrame, acting: Frame, cases: list[Case]) -> LiveFrame:
    """Its members keep their symbols and their cells. A slack bar's own loads are in the joints' already."""
    frame = shallow_copy(whole)
    frame.working, frame.combinations = Working(), {}
    free = lifted(acting).tolist()
    frame.joints = [_acting_joint(joint, free[joint.index]) for joint in whole.joints]
    kept = [member for member in whole.members if not acting.slack[member.index]]
    frame.members = [_joined(member, index, frame.joints) for index, member in enumerate(kept)]
    frame.cases = [_acting_case(case, kept, free) for case in cases]
    return frame


def _acting_joint(joint: Joint, is_lifted: bool) -> Joint:
    found = replace(joint, ends=[])
    if is_lifted:
        found.slides = [joint.slides[0], replace(joint.slides[1], held=False, stiffness=None)]
    return found


def _joined(member: Member, index: int, joints: list[Joint]) -> Member:
    found = shallow_copy(member)
    found.index, found.number = index, member.number
    start, end = (replace(end, member=found, joint=joints[end.joint.index]) for end in member.ends)
    found.ends = (start, end)
    start.joint.ends.append(start)
    end.joint.ends.append(end)
    return found


def _acting_case(case: Case, kept: list[Member], free: list[bool]) -> Case:
    found = shallow_copy(case)
    for name in {field.name for field in fields(Case)} - {"name", "applied", "joint_loads", "settlements"}:
        setattr(found, name, [getattr(case, name)[member.index] for member in kept])
    pairs = zip(case.settlements, free, strict=True)
    found.settlements = [(ux, ZERO if is_lifted else uy, rz) for (ux, uy, rz), is_lifted in pairs]
    return found
