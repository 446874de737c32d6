"""Joints, supports and members as expressions, with the table of member constants."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from calcsheets.frames.live.along import Part
from calcsheets.frames.live.bending import Bending, Uniform
from calcsheets.frames.live.kinds import Kinds
from calcsheets.frames.live.member_loads import Pair
from calcsheets.frames.live.sections import Section, build_sections
from calcsheets.handcalc.given import Given
from calcsheets.model.frame import Frame
from calcsheets.model.geometry import FREEDOMS
from calcsheets.model.units import AREA, FORCE, LENGTH, MOMENT
from calcsheets.working.document import Guard, Sheet, Working
from calcsheets.working.expr import ZERO, Expr, as_expr, call, maximum, own_cell, sqrt, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value

Vector = tuple[Expr, Expr]


@dataclass(eq=False)
class Restraint:
    """One freedom of a support: held, sprung, or (on turned axes only) free."""

    axis: int  # 0, 1 or 2, for the support's own ux, uy or rz
    direction: Vector  # of a translation, in global axes; constants unless the support is inclined
    held: bool
    stiffness: Expr | None


@dataclass(eq=False)
class Joint:
    index: int
    name: str
    x: Expr
    y: Expr
    turns: bool  # some member is joined to it without a hinge
    ends: list["End"] = field(default_factory=list)
    slides: list[Restraint] = field(default_factory=list)  # both translations of its support, if it has one
    spin: Restraint | None = None  # if its rotation is held or sprung
    inclined: bool = False  # its support's axes are not at a right angle to x and y

    @property
    def restraints(self) -> list[Restraint]:
        """Those that hold or spring it, and so have a reaction."""
        return [r for r in (*self.slides, self.spin) if r and (r.held or r.stiffness is not None)]

    def restraint(self, axis: int) -> Restraint | None:
        """What holds or springs it along global x (0) or y (1), unless its support is inclined."""
        found = (r for r in self.restraints if not r.direction[axis].is_zero)
        return None if self.inclined else next(found, None)


@dataclass(eq=False)
class End:
    member: "Member"
    side: int  # 0 at the start, 1 at the end
    joint: Joint
    hinged: bool
    tag: str = ""  # the subscript of its moment: the near joint, then the far one

    @property
    def far(self) -> "End":
        return self.member.ends[1 - self.side]

    @property
    def label(self) -> str:
        return f"{self.member.name} at {self.joint.name}"

    @property
    def sign(self) -> int:
        """The member pulls this end's joint with sign × N along its own direction."""
        return 1 - 2 * self.side


@dataclass(eq=False)
class Member:
    index: int
    name: str
    bar: bool
    rigid: bool
    L: Expr
    c: Expr  # cosine and sine of its direction; constants in a square frame
    s: Expr
    sway: Vector  # where its end moves, relative to its start, per unit of L × R; and where S pushes its end joint
    bending: Bending
    flexibility: Expr  # L/EA; for a rigid member, only in proportion to that of the others
    section_row: int
    section: Section
    part: Part | None = None  # where it lies in its member, if nodes along that divide it
    ends: tuple[End, End] = field(init=False)

    @cached_property
    def number(self) -> int:
        """The subscript of its symbols."""
        return self.index + 1

    @property
    def direction(self) -> Vector:
        return self.c, self.s

    def summed(self, letter: str, pairs: list[Pair]) -> Pair:
        """The sum at each end, in a cell of its own and under a symbol such as C_AB."""
        start, end = (own_cell(total(pair[e.side] for pair in pairs), sub(letter, e.tag)) for e in self.ends)
        return start, end


def build_joints(given: Given, frame: Frame) -> list[Joint]:
    joints = []
    for index, (name, row) in enumerate(zip(frame.nodes, frame.node_rows.tolist(), strict=True)):
        x, y = (given.number("Nodes", row, axis).called(sub(axis, name)) for axis in "xy")
        joint = Joint(index, name, x, y, bool(frame.turns[index]))
        if frame.support_rows[index] >= 0:
            _support(joint, given, frame)
        joints.append(joint)
    return joints


def _support(joint: Joint, given: Given, frame: Frame) -> None:
    row = int(frame.support_rows[joint.index])
    c, s = map(as_expr, frame.axes[joint.index].tolist())
    joint.inclined = bool(frame.angles[joint.index] % 90)
    if joint.inclined:
        angle = call("RADIANS", given.number("Supports", row, "angle").called(sub("β", joint.name)))
        c, s = call("COS", angle), call("SIN", angle)
    for axis, (name, direction) in enumerate(zip(FREEDOMS, ((c, s), (-s, c), (ZERO, ZERO)), strict=True)):
        spring = given.optional("Supports", row, name)
        if spring is not None:
            spring = spring.called(sub("k", f"{'xyθ'[axis]}{joint.name}"))
        restraint = Restraint(axis, direction, bool(frame.held[joint.index, axis]), spring)
        if axis < 2:
            joint.slides.append(restraint)
        elif restraint.held or spring is not None:
            joint.spin = restraint


def build_members(given: Given, frame: Frame, joints: list[Joint], square: bool, working: Working) -> list[Member]:
    """The members. Their constants are added to ``working``."""
    sections = build_sections(given, frame, working)
    kinds = Kinds(given, frame, [(joint.x, joint.y) for joint in joints], working)
    stretches, bends = not frame.rigid.all(), not frame.bar.all()
    table = _constants_table(bends, stretches, square)
    members, tilts = [], []
    for index, (name, nodes) in enumerate(zip(frame.members, frame.ends.tolist(), strict=True)):
        start, end = (joints[node] for node in nodes)
        number, row = index + 1, int(frame.section_rows[index])
        section, bar, rigid = sections[row], bool(frame.bar[index]), bool(frame.rigid[index])
        dx, dy = end.x - start.x, end.y - start.y
        length = sqrt(dx**2 + dy**2).called(sub("L", number))
        cos, sin = (dx / length).called(sub("c", number)), (dy / length).called(sub("s", number))
        c, s = (as_expr(round(cos.value)), as_expr(round(sin.value))) if square else (cos, sin)
        rigidity = ZERO if bar or section.I is None else (section.E * section.I).called(sub("EI", number))
        m = ZERO if bar else (2 * rigidity / length).called(sub("m", number))
        axial = section.E if section.A is None or (rigid and not frame.areas_given) else section.E * section.A
        axial = axial if rigid else axial.called(sub("EA", number))
        bending = kinds.bending_of(index, Uniform(length, rigidity, m, frame.sense), section, None if rigid else axial)
        flexibility = (length / axial * bending.mean_stretch).called(sub("f", number))
        sway = (frame.sense * s, -frame.sense * c)
        member = Member(index, name, bar, rigid, length, c, s, sway, bending, flexibility, row, section)
        first, second = (End(member, side, j, bool(frame.hinged[index, side])) for side, j in enumerate((start, end)))
        member.ends = (first, second)
        start.ends.append(first)
        end.ends.append(second)
        members.append(member)
        cells: list[Value] = [number, name, start.name, end.name, length, cos, sin]
        if bends:
            cells += ["bar", None] if bar else [rigidity, m]
        if stretches:
            cells += ["rigid", None] if rigid else [axial, flexibility]
        if square:
            tilts.append(abs(cos - c) + abs(sin - s))
            cells.append(tilts[-1])
        table.add(*cells)
    longest = max(members, key=lambda member: (not member.bar, abs(member.c.value * member.s.value), member.L.value))
    table.worked = [longest.L, longest.bending.m]
    if not longest.rigid:
        table.worked = [*table.worked, longest.flexibility]
    if bends and not frame.directions[:, 1].any():
        _as_for_a_beam(table, longest)
    _tag_ends(members)
    working.sheets.append(Sheet("Member constants", [table], id="member-constants"))
    if frame.tapers:
        table.note += " For a haunched member, EI and EA are those of its plain section, and f allows for the haunch."
    kinds.add_sheet()
    if square:
        working.guards.append(Guard("Every member is still horizontal or vertical, as it was", maximum(tilts) < 1e-10))
    return members


def _constants_table(bends: bool, stretches: bool, square: bool) -> Table:
    columns = [
        Column("No."),
        Column("Member"),
        Column("Start"),
        Column("End"),
        Column("Length", LENGTH, "L", rule=True),
        Column("Cosine", symbol="c"),
        Column("Sine", symbol="s"),
    ]
    formula = "c = Δx/L; s = Δy/L"
    if bends:
        columns.append(Column("Bending stiffness", FORCE * AREA, "EI", rule=True, each=True))
        columns.append(Column("Member constant", MOMENT, "m", each=True))
        formula += "; m = (2 EI)/L"
    if stretches:
        columns.append(Column("Axial stiffness", FORCE, "EA", rule=True, each=True))
        columns.append(Column("Axial flexibility", LENGTH / FORCE, "f", each=True))
        formula += "; f = L/EA"
    if square:
        columns.append(Column("Out of square", rule=True))
    note = "The length, direction and stiffness of each member."
    return Table("Member constants", columns, note, formula, keys=2, scales={None: 1.0})


def _as_for_a_beam(table: Table, longest: Member) -> None:
    """Along a level beam, the standard report needs no directions and no axial stiffness."""
    table.columns = [replace(c, report="full") if c.symbol in ("c", "s", "EA", "f") else c for c in table.columns]
    table.formula, table.worked = "m = (2 EI)/L", [longest.bending.m]


def _tag_ends(members: list[Member]) -> None:
    ends = [end for member in members for end in member.ends]
    comma = "" if all(len(end.joint.name) == 1 for end in ends) else ","
    taken: set[str] = set()
    for end in ends:
        end.tag = f"{end.joint.name}{comma}{end.far.joint.name}"
        while end.tag in taken:
            end.tag += "′"
        taken.add(end.tag)
