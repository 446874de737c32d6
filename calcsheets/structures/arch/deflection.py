"""Deflections by elastic weights, for loads of one kind: symmetric, antisymmetric or any. Down is positive."""

from collections.abc import Sequence

from calcsheets.handcalc.iteration.step import Columns, Vibrator, cells
from calcsheets.model.units import FORCE, LENGTH, MOMENT
from calcsheets.structures.arch.chords import M0, Beam, Chords
from calcsheets.structures.arch.reading import SHEET
from calcsheets.working.expr import Expr, copy, dot, total
from calcsheets.working.tables import Column, Table

ARCH, DECK = 0, 1
SYMMETRIC, ANTISYMMETRIC = "symmetric", "antisymmetric"
Place = tuple[int, int]  # ARCH or DECK, and the point


class Deflection:
    """Antisymmetric loads leave the tie slack and the crown at rest: the half is then a simple beam of its own."""

    def __init__(self, chords: Chords, kind: str | None) -> None:
        self.chords, self.kind, given = chords, kind, chords.given
        self.tied = kind != ANTISYMMETRIC
        self.count = len(chords.names) - (chords.crown and not self.tied)
        x, steps = chords.x[: self.count], chords.steps[: self.count]
        self.beam = chords.beam if self.tied else Beam(x, steps, chords.span / 2)
        weights = {
            (level, point): weight
            for point in range(self.count)
            for level, column in enumerate(("arch weight", "deck weight"))
            if (weight := given.optional(SHEET, point, column)) is not None
        }
        self.places: list[Place] = list(weights)
        self.system = Vibrator(
            [chords.names[point] + "′″"[level] for level, point in weights],
            [list(weights.values())],
            self._deflect,
            given.setting("E").called("E"),
            given.setting("g").called("g"),
            key="Point",
            half=chords.half,
            down=1,
        )

    def _deflect(self, columns: Columns, title: str) -> tuple[Columns, list[Table]]:
        loads = dict(zip(self.places, columns[0], strict=True))
        on_points = [total(loads.get((level, point), 0) for level in (ARCH, DECK)) for point in range(self.count)]
        weights, first = self._elastic_weights(cells(on_points, "F"), title)
        moved, second = self._deflection_line(weights, loads, title)
        return [[moved[place] for place in self.places]], [first, second]

    def _elastic_weights(self, loads: list[Expr], title: str) -> tuple[list[Expr], Table]:
        chords = self.chords
        shears, simple = self.beam.line(loads, M0)
        tie = copy(dot(loads, chords.influence) if self.tied else 0).called("H")
        note = "Each chord bar's strain kinks the arch at the joint opposite. The web's strain is neglected."
        moment_columns = [Column("Top chord", MOMENT, "M′", rule=True), Column("Bottom chord", MOMENT, "M")]
        if not self.tied:
            note += " Antisymmetric loads put no force in the tie, and no moment at midspan."
            moment_columns = []
        table = Table(
            f"{title}: elastic weights",
            [
                Column("Point"),
                Column("Load", FORCE, "F"),
                Column("Shear", FORCE, "Q"),
                Column("Simple beam", MOMENT, M0),
                *moment_columns,
                Column("Top chord", LENGTH**-3, "c′", rule=True),
                Column("Bottom chord", LENGTH**-3, "c"),
                Column("", None, "M′c′", rule=True),
                Column("", None, "Mc"),
                Column("Elastic weight", None, "w", rule=True),
            ],
            note,
            ("H = Σ F η; M = M_0 − H y" if self.tied else "M′ = M = M_0") + "; w = M′ c′ + M c",
        )
        weights = []
        for point, m0 in enumerate(simple):
            moments = [
                copy(m0 - tie * heights[point]).called(symbol) if self.tied else m0
                for heights, symbol in zip(chords.heights, ("M′", "M"), strict=True)
            ]
            factors = [column[point] for column in chords.factors]
            terms = [moment * factor for moment, factor in zip(moments, factors, strict=True)]
            weights.append(copy(total(terms)).called("w"))
            shown = moments if self.tied else []
            row = (loads[point], shears[point], m0, *shown, *factors, *terms, weights[-1])
            table.add(chords.names[point], *row)
        if self.tied:
            table.add("H", tie, rule=True, total=True)
        table.worked = [weights[len(weights) // 2]]
        return weights, table

    def _deflection_line(
        self, weights: Sequence[Expr], loads: dict[Place, Expr], title: str
    ) -> tuple[dict[Place, Expr], Table]:
        chords, weights = self.chords, cells(weights, "w")
        shears, line = self.beam.line(weights, "v′")
        note = "For E = 1, the arch deflects by the moment of a simple beam that carries the elastic weights."
        if chords.crown and self.tied:
            note += " The crown's hanger carries the loads of both halves."
        table = Table(
            f"{title}: deflection line and hanger stretch",
            [
                Column("Point"),
                Column("Elastic weight", None, "w"),
                Column("Shear", None, "Q"),
                Column("Arch", LENGTH, "v′"),
                Column("Force in the hanger", FORCE, "N", rule=True),
                Column("Hanger", LENGTH**-1, "L/A"),
                Column("Stretch", LENGTH, "Δl"),
                Column("Deck", LENGTH, "v″", rule=True),
            ],
            note,
            "v′ = v′_{before} + Q Δx; v″ = v′ + N L/A",
        )
        moved = {}
        for point, row in enumerate(zip(weights, shears, line, strict=True)):
            moved[ARCH, point], hanging = line[point], []
            if (DECK, point) in loads:
                force = copy(loads[DECK, point] * (1 / chords.share(point))).called("N")
                stretch = copy(force * chords.hangers[point].called("L/A")).called("Δl")
                moved[DECK, point] = copy(line[point] + stretch).called("v″")
                hanging = [force, chords.hangers[point], stretch, moved[DECK, point]]
                table.worked = table.worked or [moved[DECK, point]]
            table.add(chords.names[point], *row, *hanging)
        return moved, table
