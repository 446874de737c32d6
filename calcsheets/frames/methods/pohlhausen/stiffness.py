"""The frame's stiffness matrix and its inverse, live. Each axially rigid member adds its tension as an unknown."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import product as pairs

import numpy as np

from calcsheets.engine.numerics.ranks import independent_columns
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.live.parts import Joint, Member, Vector
from calcsheets.frames.live.self_stress import false_arch_guard, free_directions, no_false_arch
from calcsheets.frames.methods.pohlhausen.constants import Constants, constants_table, member_constants
from calcsheets.handcalc.scope import OutOfScope, TooLarge
from calcsheets.model.frame import Frame
from calcsheets.working.document import Check, Guard, Sheet, Working
from calcsheets.working.expr import ZERO, Expr, largest, total
from calcsheets.working.matrix import Matrix, block, inverse, product
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_UNKNOWNS = 300
MOST_IN_REPORT = 12


@dataclass(frozen=True, eq=False)
class Freedom:
    """One row and column of the matrix: a translation, a rotation, or the tension in a rigid member."""

    symbol: str
    direction: Vector | None = None  # of a translation
    spring: Expr | None = None

    def part_along(self, way: Vector) -> Expr:
        assert self.direction is not None
        return way[0] * self.direction[0] + way[1] * self.direction[1]


def refuse_if_large(frame: Frame) -> None:
    translations = (~frame.held[:, :2]).sum()
    rotations = (frame.turns & ~frame.held[:, 2]).sum()
    count = translations + rotations + frame.rigid.sum()
    if count > MOST_UNKNOWNS:
        raise TooLarge(f"its stiffness matrix would have {count:,} unknowns, and it is shown up to {MOST_UNKNOWNS}")


class Stiffness:
    """``movement`` reads the inverse. The sheets, checks and guards are in ``working``."""

    def __init__(self, analysis: Analysis) -> None:
        frame = analysis.live
        self.slides: dict[Joint, list[Freedom]] = {joint: [] for joint in frame.joints}
        self.spins: dict[Joint, Freedom] = {}
        self.unknowns = self._number_freedoms(analysis)

        self._terms: dict[tuple[Freedom, Freedom], list[Expr]] = defaultdict(list)
        for freedom in self.unknowns:
            if freedom.spring is not None:
                self._terms[freedom, freedom].append(freedom.spring)
        constants = {member: member_constants(member) for member in frame.members}
        for member, own in constants.items():
            self._add_member(member, own)
        rigid = [member for member in frame.members if member.rigid]
        kept = self._independent(rigid, len(rigid) - analysis.structure.rigid.redundancy)
        tensions = [self._keep_length(member) for member in kept]

        self._place = {freedom: index for index, freedom in enumerate(self.unknowns)}
        self.matrix = block([self._row(freedom) for freedom in self.unknowns])
        try:
            self.inverse = inverse(self.matrix)
        except np.linalg.LinAlgError:
            raise OutOfScope("rounding makes its stiffness matrix singular") from None

        members = Sheet("Member stiffnesses", [constants_table(frame, constants)], id="pohlhausen.members")
        self.working = Working([members, *self._matrix_sheets(has_rigid_members=bool(kept))])
        trial = self._try_inverse()
        self._guard_rigid_members(trial, tensions, spare=[member for member in rigid if member not in kept])

    def movement(self, joint: Joint, axis: int, loaded: Joint, load_axis: int) -> Expr:
        """Along x (0) or y (1), under a unit load on a joint along x or y."""
        terms = []
        for here, there in pairs(self.slides[joint], self.slides[loaded]):
            assert here.direction is not None and there.direction is not None
            flexibility = self.inverse[self._place[here]][self._place[there]]
            terms.append(here.direction[axis] * there.direction[load_axis] * flexibility)
        return total(terms)

    def _number_freedoms(self, analysis: Analysis) -> list[Freedom]:
        """Joint by joint: the translations that no support holds, along the support's own axes, then the rotation."""
        for free in free_directions(analysis.live):
            letter = "uv"[free.axis]
            if free.direction[free.axis].value != 1:
                letter += "′"
            spring = free.restraint.stiffness if free.restraint else None
            self.slides[free.joint].append(Freedom(sub(letter, free.joint.name), free.direction, spring))
        freedoms = []
        for joint, slides in self.slides.items():
            freedoms += slides
            is_built_in = joint.spin is not None and joint.spin.held
            if joint.turns and not is_built_in:
                self.spins[joint] = Freedom(sub("θ", joint.name), spring=joint.spin.stiffness if joint.spin else None)
                freedoms.append(self.spins[joint])
        return freedoms

    def _relative_movement(self, member: Member, way: Vector) -> dict[Freedom, Expr]:
        """The end's movement less the start's, along a direction, per unit of each freedom."""
        shares = {}
        for end in member.ends:
            for freedom in self.slides[end.joint]:
                shares[freedom] = -end.sign * freedom.part_along(way)
        return shares

    def _add_member(self, member: Member, constants: Constants) -> None:
        stretch = self._relative_movement(member, member.direction)
        sway = self._relative_movement(member, member.sway)
        rotating = [end for end in member.ends if not end.hinged and end.joint in self.spins]
        for a, b in pairs(stretch, repeat=2):
            self._terms[a, b] += [constants.axial * stretch[a] * stretch[b], constants.sway * sway[a] * sway[b]]
        for slide, end in pairs(sway, rotating):
            spin = self.spins[end.joint]
            self._terms[slide, spin].append(-constants.coupling[end.side] * sway[slide])
            self._terms[spin, slide].append(-constants.coupling[end.side] * sway[slide])
        for end, other in pairs(rotating, repeat=2):
            term = constants.near[end.side] if end is other else constants.far
            self._terms[self.spins[end.joint], self.spins[other.joint]].append(term)

    def _independent(self, rigid: list[Member], count: int) -> list[Member]:
        """The ``count`` rigid members whose lengths the others do not fix already."""
        if count in (0, len(rigid)):
            return rigid[:count]
        matrix = np.zeros((len(self.unknowns), len(rigid)))
        for column, member in enumerate(rigid):
            stretch = self._relative_movement(member, member.direction)
            matrix[:, column] = [stretch.get(freedom, ZERO).value for freedom in self.unknowns]
        return [rigid[index] for index in independent_columns(matrix, count)]

    def _keep_length(self, member: Member) -> Freedom:
        """Adds the row that keeps a rigid member's length, and the column of its tension."""
        tension = Freedom(sub("N", member.number))
        self.unknowns.append(tension)
        for freedom, share in self._relative_movement(member, member.direction).items():
            self._terms[tension, freedom] = self._terms[freedom, tension] = [share]
        return tension

    def _row(self, freedom: Freedom) -> list[Expr]:
        return [total(self._terms.get((freedom, other), ())) for other in self.unknowns]

    def _matrix_sheets(self, has_rigid_members: bool) -> list[Sheet]:
        note = "The forces and couples that hold one unit displacement, summed over the members and springs."
        if has_rigid_members:
            note += " A row N keeps the length of a rigid member."
        matrix = self._table("Stiffness matrix", note, self.matrix)
        inverted = self._table("Stiffness inverse", "Each column is the shape under a unit load.", self.inverse)
        return [
            Sheet(matrix.title, [matrix], report="full", id="pohlhausen.stiffness"),
            Sheet(inverted.title, [inverted], report="full", id="pohlhausen.inverse"),
        ]

    def _table(self, title: str, note: str, matrix: Matrix) -> Table:
        columns = [Column("Unknown"), *(Column(symbol=freedom.symbol) for freedom in self.unknowns)]
        table = Table(title, columns, note, kind="matrix", worked=(), in_report=len(matrix) <= MOST_IN_REPORT)
        for freedom, row in zip(self.unknowns, matrix, strict=True):
            table.add(freedom.symbol, *row)
        return table

    def _try_inverse(self) -> dict[Freedom, Expr]:
        """Trial loads, all different so that no symmetry hides a fault, are solved for and put back.

        Adds the table and its check, and returns the solution.
        """
        forces = [round(1 + np.sin(row) / 2, 3) if f.direction else 0.0 for row, f in enumerate(self.unknowns)]
        loads = block([[force] for force in forces])
        solution = product(self.inverse, loads)
        returned = product(self.matrix, solution)
        table = Table(
            "Trial of the inverse",
            [
                Column("Unknown"),
                Column("Trial load", each=True),
                Column("Solution", each=True),
                Column("Matrix × solution", each=True),
            ],
            "Any loads, solved by the inverse, must come back from the matrix.",
            in_report=False,
        )
        values, differences = {}, []
        for freedom, (load,), (value,), (back,) in zip(self.unknowns, loads, solution, returned, strict=True):
            table.add(freedom.symbol, load, value, back)
            values[freedom] = value
            if freedom.direction:
                differences.append(back - load)
        self.working.sheets.append(Sheet(table.title, [table], report="full", id="pohlhausen.trial"))
        name = "Pohlhausen: the inverse balances trial loads"
        advice = "The stiffnesses are too far apart for a spreadsheet. For a rigid beam, leave its area blank."
        self.working.checks.append(Check(name, largest(differences), 1e-4, advice=advice, id="pohlhausen.inverse"))
        return values

    def _guard_rigid_members(self, trial: dict[Freedom, Expr], tensions: list[Freedom], spare: list[Member]) -> None:
        """``spare`` members have no row, because the others fix their lengths as the frame now stands."""
        translations = [trial[freedom] for freedom in self.unknowns if freedom.direction]
        if tensions:
            tension = largest(trial[freedom] for freedom in tensions)
            self.working.guards.append(false_arch_guard([no_false_arch(tension, loads=len(translations))]))
        stretches = []
        for member in spare:
            shares = self._relative_movement(member, member.direction)
            stretches.append(total(share * trial[freedom] for freedom, share in shares.items()))
        stretch = largest(stretches)
        if not stretch.is_zero:
            holds = stretch <= 1e-8 * largest(translations)
            self.working.guards.append(Guard("The spare rigid members still keep their length", holds))
