"""One table in θ and R: its rows, the elimination of R, and its solution."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from calcsheets.frames.live.parts import End, Member
from calcsheets.frames.methods.storey.members import Beams, factors, rotation_spring
from calcsheets.frames.methods.storey.parts import Part
from calcsheets.frames.methods.storey.reduction import Reduction, separable
from calcsheets.handcalc.solvers import solve_system
from calcsheets.handcalc.solvers.steps import net
from calcsheets.handcalc.solvers.system import NUMBERS, SYMBOLS, Equation, System, Unknown, Values
from calcsheets.model.inputs import Inputs
from calcsheets.working.document import Working
from calcsheets.working.expr import ZERO, Expr
from calcsheets.working.matrix import values_of
from calcsheets.working.symbols import plain

MOST_IN_SYMBOLS = 16
MOST_REDUCED = 60  # a larger table keeps its R: a second copy of it would help nobody
MOST_IN_JSON = 60
_NOTES = {
    0: "",
    1: " Under a symmetric load, θ′ = −θ across the axis, and joints on it do not rotate.",
    -1: " Under an antisymmetric load, θ′ = θ across the axis. Each side takes half of each sway row.",
}


@dataclass
class Solution:
    part: Part
    working: Working
    values: list[Values]  # per case
    tolerance: float | None
    json: dict[str, Any]


def solve_part(part: Part, beams: Beams, inputs: Inputs) -> Solution:
    system = _system(part, beams)
    removed = separable(system, part) if len(part.unknowns) <= MOST_REDUCED else []
    reduction = Reduction(system, removed) if removed else None
    final = reduction.system if reduction else system
    solved = solve_system(final, inputs)
    working, values = reduction.completed(solved) if reduction else (solved.working, solved.values)
    if part.is_half:
        _name_the_half(working, part, system)
    record: dict[str, Any] = {"unknowns": [plain(unknown.symbol) for unknown in final.unknowns]}
    if len(final.unknowns) <= MOST_IN_JSON:
        record["coefficients"] = values_of(final.matrix).tolist()
        record["right"] = dict(zip(final.cases, (values_of(final.right).T + 0.0).tolist(), strict=True))
    record["solution"] = {
        case: {plain(unknown.symbol): float(found[unknown].value) for unknown in system.unknowns}
        for case, found in zip(system.cases, values, strict=True)
    }
    return Solution(part, working, values, solved.tolerance, record | solved.json)


def _name_the_half(working: Working, part: Part, system: System) -> None:
    """The tables that state the equations have the half in their titles already."""
    stating = (f"{system.id}.{SYMBOLS}", f"{system.id}.{NUMBERS}")
    for sheet in working.sheets:
        if sheet.id not in stating:
            for table in sheet.tables:
                table.title += f", {part.name} half"


def _system(part: Part, beams: Beams) -> System:
    rows = _Rows(part, beams)
    equations = [
        Equation(
            part.row_name(unknown),
            rows.terms(unknown),
            [_over(load, beams.unit) for load in part.loads[unknown]],
            unknown.group,
        )
        for unknown in part.unknowns
    ]
    whole, notation = not part.is_half, beams.frame.notation
    return System(
        "Storey table" if whole else f"{part.name.capitalize()} storey table",
        part.unknowns,
        equations,
        [case.name for case in beams.frame.cases],
        "A joint's row says that its moments balance, and a sway's row that its shears do. The end moments are "
        "written in θ and R, and each row is divided by the standard constant."
        + (" r is a member's chord rotation in a sway whose R is 1." if part.sways else "")
        + _NOTES[part.sign],
        f"Σ k {notation.bracket} = B/m_0" + (f"; {notation.sway_row} = B/m_0" if part.sways else ""),
        name=part.key,
        id=f"storey-{part.name}",
        prefix="Storey" if whole else part.name.capitalize(),
        in_symbols=len(part.unknowns) <= MOST_IN_SYMBOLS,
    )


def _over(load: Expr, unit: Expr) -> Expr:
    right = load / unit
    if not right.is_zero:
        right.scale = load.scale / unit.value
    return right


class _Rows:
    """Each coefficient is a sum of a number times a stiffness ratio times chord rotations."""

    def __init__(self, part: Part, beams: Beams) -> None:
        self.part, self.beams = part, beams
        self.chords: dict[Member, dict[Unknown, Expr]] = defaultdict(dict)
        for unknown, shape in part.sways.items():
            for member, chord in shape.chords.items():
                self.chords[member][unknown] = chord

    def terms(self, own: Unknown) -> dict[Unknown, Expr]:
        share, unit = self.part.shares.get(own, 1.0), self.beams.unit
        found: dict[Unknown, list[Expr]] = defaultdict(list)
        if own in self.part.rotations:
            joint = self.part.rotations[own]
            for end in (end for end in joint.ends if not end.hinged):
                for unknown, term in self._moments(end.member, [end], share):
                    found[unknown].append(term)
            found[own].append(share * rotation_spring(joint) / unit)
        else:
            shape = self.part.sways[own]
            for member, chord in (item for item in shape.chords.items() if not item[0].bar):
                for unknown, term in self._moments(member, list(member.ends), -share):
                    found[unknown].append(term * chord)
            for unknown, other in self.part.sways.items():
                found[unknown].append(share * shape.spring_work(other) / unit)
        sums = {unknown: net(terms) for unknown, terms in found.items()}
        for value in (value for value in sums.values() if not value.is_zero):
            value.scale = max(value.scale, 1.0)  # the standard member's k
        return sums

    def _moments(self, member: Member, ends: list[End], share: float) -> Iterator[tuple[Unknown, Expr]]:
        """The sum of these ends' moments, over m₀."""
        ratio, sway = self.beams.ratios[member], ZERO
        turns: dict[Unknown, Expr] = defaultdict(lambda: ZERO)
        for end in ends:
            near, far, chord = factors(end)
            sway += chord
            for joint, factor in ((end.joint, near), (end.far.joint, far)):
                if not factor.is_zero and joint in self.part.turns:
                    unknown, sign = self.part.turns[joint]
                    turns[unknown] += sign * factor
        yield from ((unknown, share * factor * ratio) for unknown, factor in turns.items())
        yield from ((unknown, share * sway * ratio * chord) for unknown, chord in self.chords[member].items())
