"""A frame as weights at its joints and the flexibility between them, live."""

from collections import defaultdict
from collections.abc import Sequence

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.modes.masses import mass_entries
from calcsheets.frames.live.parts import Joint
from calcsheets.frames.live.sections import PROPERTY_COLUMNS
from calcsheets.frames.methods.pohlhausen.case_weights import case_weights
from calcsheets.frames.methods.pohlhausen.stiffness import Stiffness
from calcsheets.handcalc.iteration.step import Columns, Vibrator, cells
from calcsheets.model.sections import has_weight
from calcsheets.model.units import FORCE, LENGTH
from calcsheets.working.document import Sheet
from calcsheets.working.expr import Expr, dot, total
from calcsheets.working.matrix import Matrix, block
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

AXES = (1, 0)  # v is along y, and u along x
_SOURCE = (
    "In Pohlhausen's tables v is upwards and u to the right. They are tabulated for E = 1, and come from the "
    "inverse of "
    "the stiffness matrix, which the workbook shows."
)


def weighted_nodes(analysis: Analysis) -> set[int]:
    """The nodes that have a mass or a weight, even if it is zero."""
    frame, sections = analysis.frame, analysis.inputs["Sections"]
    heavy = [has_weight(sections, row) for row in frame.section_rows]
    listed = {entry.node for entry in mass_entries(analysis)}
    return listed | set(frame.ends[heavy].ravel().tolist()) | set(case_weights(analysis))


class Joints:
    """``flexibility`` has a row and a column for each v, then for each u. It is symmetric, and holds for E = 1."""

    def __init__(self, analysis: Analysis, nodes: Sequence[int], horizontal: bool) -> None:
        self.analysis, self.axes = analysis, AXES[: 1 + horizontal]
        self.joints = [analysis.live.joints[node] for node in nodes]
        self.g = analysis.given.setting("g").called("g")
        self._section = int(analysis.frame.section_rows[0])
        self.modulus = analysis.given.number("Sections", self._section, "E").called("E")
        stiffness = Stiffness(analysis)
        places = [(joint, axis) for axis in self.axes for joint in self.joints]
        self.flexibility = block([[self.modulus * stiffness.movement(*a, *b) for b in places] for a in places])
        self.working = stiffness.working
        weights, table = self._weights()
        self.working.sheets += [
            Sheet("Flexibility", [self._flexibility_table(places)], report="full", id="pohlhausen.flexibility"),
            Sheet(table.title, [table], id="pohlhausen.weights"),
        ]
        self.working.notes.append(_SOURCE)
        self.working.idle += analysis.given.filled("Sections", PROPERTY_COLUMNS)
        rows = [joint.name for joint in self.joints]
        self.system = Vibrator(rows, weights, self._deflect, self.modulus, self.g)

    def part(self, axis: int, other: int) -> Matrix:
        """The flexibility between the v (0) or u (1) of every joint, and their v or u."""
        count = len(self.joints)
        return [row[other * count :][:count] for row in self.flexibility[axis * count :][:count]]

    def movements(self, loads: Columns, axis: int) -> list[Expr]:
        """A joint's column of the symmetric flexibility, times the loads."""
        parts = [list(zip(*self.part(other, axis), strict=True)) for other in range(len(loads))]
        return [
            total(dot(part[row], column) for part, column in zip(parts, loads, strict=True))
            for row in range(len(self.joints))
        ]

    def _deflect(self, loads: Columns, title: str) -> tuple[Columns, list[Table]]:
        return [self.movements(loads, axis) for axis in range(len(loads))], []

    def _flexibility_table(self, places: list[tuple[Joint, int]]) -> Table:
        symbols = [sub("uv"[axis], joint.name) for joint, axis in places]
        section = self.analysis.inputs["Sections"]["section"][self._section]
        count = len(self.joints)
        table = Table(
            "Flexibility for E = 1",
            [Column("Movement"), *(Column("", LENGTH / FORCE, s, rule=not i % count) for i, s in enumerate(symbols))],
            f"The displacements under unit loads: the inverse, times the E of section '{section}'. A column times the "
            "loads gives one displacement, in place of a force diagram and Williot's.",
            kind="matrix",
            worked=(),
            name="flexibility",
            in_report=len(places) <= 12,
        )
        size = max(abs(cell.value) for row in self.flexibility for cell in row)
        for index, (symbol, row) in enumerate(zip(symbols, self.flexibility, strict=True)):
            table.add(symbol, *row, rule=index == count)
            for cell in row:
                cell.scale = 10 * size
        return table

    def _weights(self) -> tuple[Columns, Table]:
        given, entries = self.analysis.given, mass_entries(self.analysis)
        listed = defaultdict(list)
        for row, node, column, axes in entries:
            value = given.number("Masses", row, column)
            for axis in axes:
                listed[node, axis].append(value.called("W") if column == "weight" else value.called("m") * self.g)
        from_cases = case_weights(self.analysis)
        for node, weight in from_cases.items():
            for axis in AXES:
                listed[node, axis].append(weight)
        alike = all(len(entry.axes) == 2 for entry in entries)
        axes = self.axes[: 1 if alike else 2]
        own = [self._members_weight(joint) for joint in self.joints]
        heavy = not all(weight.is_zero for weight in own)
        weights = [
            cells(
                [total([weight, *listed[joint.index, axis]]) for joint, weight in zip(self.joints, own, strict=True)],
                "P",
            )
            for axis in axes
        ]
        titles = ["Weight"] if len(axes) == 1 else ["Weight, moving vertically", "Weight, moving horizontally"]
        table = Table(
            "Joint weights",
            [
                Column("Joint"),
                *([Column("From the members", FORCE, "Σ wL/2")] if heavy else []),
                *(Column(t, FORCE, "P") for t in titles),
            ],
            "The weights of the sheet Masses, and its masses times g."
            + (" Half of each member's weight is added." if heavy else ""),
            name="joint weights",
        )
        if from_cases:
            table.note += " So are the downward loads that count as mass, by the lever rule."
        for joint, weight, *totals in zip(self.joints, own, *weights, strict=True):
            table.add(joint.name, *([weight] if heavy else []), *totals)
        return [weights[0], weights[-1]][: len(self.axes)], table

    def _members_weight(self, joint: Joint) -> Expr:
        halves, haunches = [], []
        for end in joint.ends:
            member = end.member
            if member.section.weight is None:
                continue
            halves.append(member.section.weight * member.L)
            for trapezoids in member.bending.extra_weights:
                haunches += [member.section.weight * part.shares(member.L)[end.side] for part in trapezoids]
        return total(halves) / 2 + total(haunches)
