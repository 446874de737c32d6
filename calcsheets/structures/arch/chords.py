"""The arch's points as expressions, and the simple beam that both loads and elastic weights are put on."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from calcsheets.handcalc.given import Given
from calcsheets.handcalc.iteration.step import cells
from calcsheets.model.units import LENGTH
from calcsheets.structures.arch.reading import CHORDS, CROWN, SHEET, has_crown, has_heights, is_half
from calcsheets.working.document import Guard, Sheet, Working
from calcsheets.working.expr import ZERO, Expr, all_of, as_expr, copy, dot, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

M0 = sub("M", 0)


@dataclass(frozen=True)
class Beam:
    """A simple beam of ``span``; or, with no span, the left half of one that is loaded symmetrically."""

    x: Sequence[Expr]
    steps: Sequence[Expr]  # from the point before
    span: Expr | None

    def line(self, loads: Sequence[Expr], symbol: str) -> tuple[list[Expr], list[Expr]]:
        """The shear just left of each point, and the moment at it. Each needs a home."""
        shear = total(loads) if self.span is None else total(loads) - dot(loads, self.x) / self.span
        shears, moments, moment = [], [], ZERO
        for step, load in zip(self.steps, loads, strict=True):
            shears.append(copy(shear).called("Q"))
            moment = copy(moment + shears[-1] * step).called(symbol)
            moments.append(moment)
            shear = shears[-1] - load
        return shears, moments


class Chords:
    """Lists are by point; pairs are for the top chord and the bottom one. H is the tie's force, in any unit."""

    def __init__(self, given: Given) -> None:
        inputs = self.inputs = given.inputs
        self.given, self.names = given, inputs[SHEET]["point"]
        self.half, self.crown = is_half(inputs), has_crown(inputs)
        self.span = given.setting("span").called("l")
        typed = self._column("x")
        self.x = cells([*typed[:-1], self.span / 2] if self.crown else typed, "x")
        self.steps = [copy(after - before).called("Δx") for before, after in pairwise([ZERO, *self.x])]
        self.beam = Beam(self.x, self.steps, None if self.half else self.span)
        self.factors = [
            [factor.called(symbol) for factor in self._column(f"c {chord}")]
            for chord, symbol in zip(CHORDS, ("c′", "c"), strict=True)
        ]
        self.hangers = [given.number(SHEET, row, "hanger") for row in range(len(self.names))]
        self.decks = [row for row, weight in enumerate(inputs[SHEET]["deck weight"]) if weight is not None]
        self.unit_loads = [as_expr(self.share(row) * (row in self.decks)) for row in range(len(self.names))]
        self.heights, heights_table = self._heights()
        self.influence, influence_table = self._influence_line()
        self.working = Working(
            [Sheet("Force in the tie", [heights_table, influence_table], id="arch.force-in-the-tie")],
            guards=[self._order(typed)],
        )

    def share(self, row: int) -> float:
        """How much of a point belongs to the part that is tabulated."""
        return 0.5 if self.crown and row == len(self.names) - 1 else 1.0

    def _column(self, name: str) -> list[Expr]:
        """A blank cell stays out of the formulas, so that filling it asks for a new solve."""
        found = (self.given.optional(SHEET, row, name) for row in range(len(self.names)))
        return [ZERO if value is None else value for value in found]

    def _order(self, typed: list[Expr]) -> Guard:
        tests = [step > 0 for step in self.steps[1:]]
        if self.crown:
            tests.append(abs(typed[-1] / self.span - 0.5) <= CROWN)
        else:
            tests.append(typed[-1] / self.span < (0.5 - CROWN if self.half else 1 + 1e-12))
        return Guard("The points are still in order within the span, with the same crown", all_of(tests))

    def _heights(self) -> tuple[list[list[Expr]], Table]:
        """What a unit of H takes off the moments. From moments, the unit is H under the unit loads."""
        columns = [Column("Point"), Column("Distance", LENGTH, "x"), Column("Panel", LENGTH, "Δx")]
        last = [Column("Top chord", LENGTH, "y′", rule=True), Column("Bottom chord", LENGTH, "y")]
        if has_heights(self.inputs):
            heights, between = [cells(self._column("y top"), "y′"), cells(self._column("y bottom"), "y")], []
            table = Table("Heights above the tie", columns + last, "Of the joint opposite each chord bar.", worked=())
        else:
            loads = cells(self.unit_loads, "F")
            shears, simple = self.beam.line(loads, M0)
            moments = [
                cells(self._column(f"M {chord}"), symbol) for chord, symbol in zip(CHORDS, ("M′", "M"), strict=True)
            ]
            heights = [
                [copy(m0 - m).called(symbol) for m0, m in zip(simple, column, strict=True)]
                for column, symbol in zip(moments, ("y′", "y"), strict=True)
            ]
            between = [loads, shears, simple, *moments]
            table = Table(
                "What the tie takes off the moments",
                [
                    *columns,
                    Column("Unit load", None, "F", rule=True, decimals=1),
                    Column("Shear", None, "Q"),
                    Column("Simple beam", LENGTH, M0),
                    Column("Given", LENGTH, "M′", rule=True),
                    Column("Given", LENGTH, "M"),
                    *last,
                ],
                "The given moments are those under unit loads on the deck. The tie's force under these loads is the "
                "unit of H, so y is that force times the height of the joint opposite the bar.",
                "y = M_0 − M",
                worked=[heights[0][len(simple) // 2]],
            )
        for name, *row in zip(self.names, self.x, self.steps, *between, *heights, strict=True):
            table.add(name, *row)
        return heights, table

    def _influence_line(self) -> tuple[list[Expr], Table]:
        """H under a unit load is δ₁/δ₁₁, where δ₁ is the deflection line under H = 1."""
        terms = [[y * c for y, c in zip(*pair, strict=True)] for pair in zip(self.heights, self.factors, strict=True)]
        weights = cells([top + bottom for top, bottom in zip(*terms, strict=True)], "w")
        shears, line = self.beam.line(weights, sub("δ", 1))
        if has_heights(self.inputs):
            parts = cells([a * ya + b * yb for a, b, ya, yb in zip(*terms, *self.heights, strict=True)])
            closing = total(parts) + self.given.setting("tie").called("tie") / (1 + self.half)
            symbol, formula = "y′²c′ + y²c", "δ_{11} = Σ (y′^2 c′ + y^2 c) + tie" + ("/2" if self.half else "")
        else:
            parts = cells([load * value for load, value in zip(self.unit_loads, line, strict=True)])
            closing, symbol, formula = total(parts), f"F{sub('δ', 1)}", "δ_{11} = Σ F δ_1"
        self.closing = copy(closing).called(sub("δ", 11))
        influence = [(value / self.closing).called("η") for value in line]
        table = Table(
            "Influence line of the tie's force",
            [
                Column("Point"),
                Column("Elastic weight", None, "w"),
                Column("Shear", None, "Q"),
                Column("Deflection", None, sub("δ", 1)),
                Column("", None, symbol, rule=True),
                Column("Ordinate", None, "η"),
            ],
            "The deflection line under a unit of H is the moment of a simple beam that carries the elastic weights w.",
            f"w = y′ c′ + y c; {formula}; η = δ_1/δ_{{11}}",
            worked=[weights[len(line) // 2], influence[len(line) // 2]],
        )
        for name, *row in zip(self.names, weights, shears, line, parts, influence, strict=True):
            table.add(name, *row)
        table.add(sub("δ", 11), None, None, None, self.closing, rule=True, total=True)
        return influence, table
