"""From the solved tables back to the whole frame: rotations, end moments, the ΣM check and the joints' movements."""

from collections import defaultdict

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.live.parts import End, Joint, Member
from calcsheets.frames.methods.storey.members import Beams, factors, is_pinned, rotation_spring
from calcsheets.frames.methods.storey.table import Solution
from calcsheets.frames.outcome import Answer, Displacement
from calcsheets.frames.sway.sways import Sway
from calcsheets.model.units import ANGLE, DISPLACEMENT, MOMENT
from calcsheets.working.document import Check, Sheet, Working, relative
from calcsheets.working.expr import ZERO, Expr, copy, largest, maximum, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero, value_of

MOST_KEPT = 24  # rows of end moments in a short report, unless one beam and one column need more


def answers_of(
    analysis: Analysis, beams: Beams, sway: Sway, solutions: list[Solution], working: Working
) -> list[Answer]:
    tables = _Tables(analysis, beams, sway, solutions)
    answers = [tables.answer(number) for number in range(len(beams.frame.cases))]
    tables.moments.governing = _governing_rows(analysis, tables)
    named = [
        ("rotations", "Rotations", [tables.turns, tables.chords]),
        ("end-moments", "Storey end moments", [tables.moments]),
        ("joint-moments", "ΣM check", [tables.sums]),
        ("movements", "Storey joint movements", [tables.moves]),
    ]
    tables.chords.report = tables.sums.report = tables.moves.report = "full"
    for key, name, listed in named:
        if filled := [table for table in listed if table.rows]:
            working.sheets.append(Sheet(name, [*filled], id=f"storey.{key}"))
    if tables.sums.rows:
        tolerance = solutions[0].tolerance
        check = Check(
            "Storey: ΣM at each joint",
            maximum(tables.residuals),
            tolerance or 1e-9,
            iteration=bool(tolerance),
            id="storey.joint-moments",
        )
        working.checks.append(check)
    return answers


def _governing_rows(analysis: Analysis, tables: "_Tables") -> set[int]:
    """Both ends of the members that bend most, in every case, so that their combinations can be rebuilt."""
    cases, factors = len(tables.frame.cases), analysis.loading.factors
    if not len(factors) or factors.shape[1] != cases:
        factors = np.eye(cases)
    sizes = {}
    for member, rows in tables.rows_of.items():
        by_case = np.reshape([value_of(tables.moments.rows[row][-1]) for row in rows], (cases, -1))
        sizes[member] = float(f"{np.abs(factors @ by_case).max():.9g}")
    ranked = sorted(sizes, key=sizes.__getitem__, reverse=True)
    worst: dict[bool, Member] = {}
    for member in ranked:
        across, up = np.abs(analysis.frame.directions[member.index])
        worst.setdefault(bool(up > across), member)
    kept: set[int] = set()
    for member in ranked:
        if member in worst.values():
            kept.update(tables.rows_of[member])
    for member in ranked:
        if len(kept.union(tables.rows_of[member])) > MOST_KEPT:
            break
        kept.update(tables.rows_of[member])
    return kept


class _Tables:
    def __init__(self, analysis: Analysis, beams: Beams, sway: Sway, solutions: list[Solution]) -> None:
        self.beams, self.sway, self.solutions, self.frame = beams, sway, solutions, beams.frame
        self.residuals: list[Expr] = []
        self.rows_of: dict[Member, list[int]] = defaultdict(list)  # in the table of end moments
        self.halved = any(solution.part.is_half for solution in solutions)
        found, notation = analysis.solution, beams.frame.notation
        scales = {MOMENT: found.moment_scale, ANGLE: found.rotation_scale, DISPLACEMENT: found.movement_scale}
        parts = [Column(f"{s.part.name.capitalize()} half", ANGLE, rule=not i) for i, s in enumerate(solutions)]
        self.turns = Table(
            "Rotations of the joints",
            [Column("Case"), Column("Joint"), *parts, Column("Sum", ANGLE, "θ", rule=True)],
            "The two halves added. The symmetric half changes its sign across the axis.",
            keys=2,
        )
        self.chords = Table(
            "Chord rotations",
            [Column("Case"), Column("Member"), Column("From the sways", ANGLE, "R")],
            "Each member's chord rotation in each sway mode, times the amount of that mode.",
            "R = Σ r R_n",
            keys=2,
        )
        self.moments = Table(
            "End moments",
            [
                Column("Case"),
                Column("Member end"),
                Column("Stiffness ratio", symbol="k", rule=True),
                Column("Near joint", ANGLE, sub("θ", "i")),
                Column("Far joint", ANGLE, sub("θ", "j")),
                Column("Chord", ANGLE, "R"),
                Column("With the joints held", MOMENT, "C′"),
                Column("End moment", MOMENT, "M", rule=True),
            ],
            "The rotations, put back into the slope-deflection equation of each member end. Where the far end is free "
            f"to rotate, the bracket is {notation.released_bracket}.",
            f"M_{{ij}} = m_0 k {notation.bracket} + C′_{{ij}}",
            keys=2,
            name="storey end moments",
        )
        self.most_ends = max((len(joint.ends) for joint in beams.turning), default=0)
        self.sums = Table(
            "ΣM at each joint",
            [
                Column("Case"),
                Column("Joint"),
                Column("Members, in order"),
                *(Column("End moment", MOMENT, sub("M", n + 1), rule=not n) for n in range(self.most_ends)),
                Column("Sum", MOMENT, "ΣM", rule=True),
                Column("Spring", MOMENT, "F"),
                Column("Applied couple", MOMENT, "W"),
                Column("Out of balance", MOMENT, rule=True),
            ],
            "The end moments at a joint, with that of any spring, must add up to the applied couple.",
            "ΣM + F − W = 0",
            keys=2,
        )
        pinned = any(map(is_pinned, self.frame.joints))
        self.moves = Table(
            "Joint movements",
            [
                Column("Case"),
                Column("Joint"),
                Column("To the right", DISPLACEMENT, sub("u", "x"), rule=True),
                Column("Upwards", DISPLACEMENT, sub("u", "y")),
                Column("Rotation", ANGLE, "θ"),
            ],
            "The known displacements, plus those of each sway mode times its R."
            + (" A pinned end's rotation follows from its member's end moments." if pinned else ""),
            f"θ_i = R + {notation.end_rotation}" if pinned else "",
            keys=2,
        )
        for table in (self.turns, self.chords, self.moments, self.sums, self.moves):
            table.scales = {dimension: scale.max() for dimension, scale in scales.items()}

    def answer(self, number: int) -> Answer:
        for table in (self.turns, self.chords, self.moments, self.sums, self.moves):
            table.group()
        case = self.frame.cases[number]
        amounts = [(shape, s.values[number][u]) for s in self.solutions for u, shape in s.part.sways.items()]
        turns = {joint: self._turn(number, joint) for joint in self.beams.turning}
        chords = {}
        for member in self.beams.members:
            chord = total(shape.chords.get(member, ZERO) * amount for shape, amount in amounts)
            chords[member] = own_cell(chord, "R")
            if not chord.is_zero:
                self.chords.add(case.name, member.name, chords[member])
        moments = {e: self._moment(number, e, turns, chords[m]) for m in self.beams.members for e in m.ends}
        self._balance(number, turns, moments)
        movements: list[Displacement] = []
        for joint, (ux, uy) in zip(self.frame.joints, self.sway.movements(number, amounts), strict=True):
            turn = turns.get(joint, case.settlements[joint.index][2]) if joint.turns else None
            if is_pinned(joint):
                turn = self._pinned_turn(number, joint, chords, moments)
            movements.append(Displacement(ux, uy, turn))
            self.moves.add(case.name, joint.name, *movements[-1])
        pairs = [(moments.get(m.ends[0], ZERO), moments.get(m.ends[1], ZERO)) for m in self.frame.members]
        return Answer(pairs, None, movements)

    def _turn(self, number: int, joint: Joint) -> Expr:
        parts = [ZERO] * len(self.solutions)
        for index, solution in enumerate(self.solutions):
            if joint in solution.part.turns:
                unknown, sign = solution.part.turns[joint]
                parts[index] = sign * solution.values[number][unknown]
        if not self.halved:
            return parts[0]
        parts = [own_cell(p, sub("θ", s.part.name[0])) for p, s in zip(parts, self.solutions, strict=True)]
        turn = copy(total(parts)).called(sub("θ", joint.name))
        self.turns.add(self.frame.cases[number].name, joint.name, *parts, turn)
        return turn

    def _moment(self, number: int, end: End, turns: dict[Joint, Expr], chord: Expr) -> Expr:
        if end.hinged:
            return ZERO
        weights, ratio, held = factors(end), self.beams.ratios[end.member], self.beams.held[number][end]
        angles = [
            ZERO if weight.is_zero else angle
            for weight, angle in zip(
                weights, (turns.get(end.joint, ZERO), turns.get(end.far.joint, ZERO), chord), strict=True
            )
        ]
        bracket = total(weight * angle for weight, angle in zip(weights, angles, strict=True))
        moment = copy(self.beams.unit * ratio * bracket + held).called(sub("M", end.tag))
        shown = (blank_if_zero(value) for value in (*angles, held))
        self.rows_of[end.member].append(len(self.moments.rows))
        self.moments.add(self.frame.cases[number].name, end.label, ratio, *shown, moment)
        return moment

    def _balance(self, number: int, turns: dict[Joint, Expr], moments: dict[End, Expr]) -> None:
        case, left = self.frame.cases[number], []
        for joint, turn in turns.items():
            own = {end.member.name: moments[end].called(sub("M", end.tag)) for end in joint.ends if not end.hinged}
            inner = copy(total(own.values())).called("ΣM")
            spring = (rotation_spring(joint) * (turn - case.settlements[joint.index][2])).called("F")
            couple = case.joint_loads[joint.index][2]
            left.append(copy(inner + spring - couple))
            cells = [*own.values(), *[ZERO] * (self.most_ends - len(own)), inner, spring, couple, left[-1]]
            self.sums.add(case.name, joint.name, ", ".join(own), *(blank_if_zero(cell) for cell in cells))
        # Where a frame turns without bending, its moments are the rounding of these terms.
        unbent = 1e-4 * maximum(member.bending.m for member in self.beams.members) * largest(turns.values())
        sizes = [largest(moments.values()), largest(self.beams.held[number].values()), unbent]
        sizes.append(largest(case.joint_loads[joint.index][2] for joint in turns))
        self.residuals.append(relative(left, maximum(sizes)))

    def _pinned_turn(self, number: int, joint: Joint, chords: dict[Member, Expr], moments: dict[End, Expr]) -> Expr:
        end = next(end for end in joint.ends if not end.hinged)
        member, loads = end.member, self.frame.cases[number].fixed_end[end.member.index]
        near, far = (moments[e] - loads[e.side] for e in (end, end.far))
        chord = chords[member] + self.sway.known[number].chords.get(member, ZERO)
        return copy(chord + member.bending.rotation(end.side, near, far))
