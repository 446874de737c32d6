"""How the frequencies approach the exact ones as the division is refined, beside those of finite differences."""

from contextlib import suppress
from dataclasses import replace

from calcsheets.engine.girder.closed_forms import exact_frequencies
from calcsheets.engine.girder.modes import Modes, Unsolvable, lowest_modes
from calcsheets.model.units import FREQUENCY
from calcsheets.structures.girder.constants import LiveGirder, warping_factors
from calcsheets.structures.girder.layout import GIRDER, Layout
from calcsheets.working.document import Block
from calcsheets.working.expr import Expr, call, copy, own_cell, pi, sqrt, total
from calcsheets.working.figures import Chart, Series
from calcsheets.working.matrix import block
from calcsheets.working.tables import Column, Table, Value

DIVISIONS = (2, 3, 4, 6, 8, 12, 24)
MOST_FOR_COMPARISON = 500  # segments; a longer girder is only halved


def refinement_table(layout: Layout, modes: Modes, halved: Modes) -> Table:
    count, segments = len(modes.squares), len(layout.rows)
    runs = [("Three-stress", 1, modes), ("Three-stress", 2, halved)]
    if segments <= MOST_FOR_COMPARISON:
        with suppress(Unsolvable):  # on the edge of the arithmetic, the table does without these
            runs.append(("Three-stress", 4, lowest_modes(layout.refined(4), count)))
            runs += [("Finite differences", k, lowest_modes(layout.refined(k), count, True)) for k in (1, 2, 4)]
    exact = exact_frequencies(layout.girder, count)
    best = runs[:3][-1][2].frequencies if exact is None else exact
    against = "the finest three-stress division" if exact is None else "the closed form"
    columns = [Column(name, FREQUENCY, f"n = {k * segments}", rule=k == 1, each=True) for name, k, _ in runs]
    coarse = [(name, found) for name, k, found in runs if k == 1]
    if exact is not None:
        columns.append(Column("Closed form", FREQUENCY, rule=True, each=True))
    columns += [Column(f"Error of {name.lower()}", unit="%", decimals=3, rule=found is modes) for name, found in coarse]
    table = Table(
        "This girder, more finely divided",
        [Column("Mode"), *columns],
        f"The frequencies in ascending order, with n segments in all. The errors are those at n = {segments}, against "
        f"{against}. They take either sign, so the result is not a bound.",
        engine=True,
        name="refinement",
    )
    if exact is None:
        table.report = "full"  # the table of frequencies has the change when the segments are halved
    for mode in range(count):
        cells = [found.frequencies[mode] for _, _, found in runs]
        if exact is not None:
            cells.append(exact[mode])
        errors = [100 * (found.frequencies[mode] / best[mode] - 1) for _, found in coarse]
        table.add(mode + 1, *map(float, cells + errors))
    return table


class SimpleSpan:
    """A uniform straight span on forks, where both methods have closed forms. Each result is a share of the exact."""

    def __init__(self, live: LiveGirder) -> None:
        self.kL = _torsion_parameter(live)
        columns = [Column("Mode", symbol="i", decimals=0), Column("Segments", symbol="n", decimals=0)]
        columns += [Column("", symbol="δ"), Column("", symbol="φ"), *_methods("Bending")]
        note = "Each frequency as a percentage of the exact one. Bending holds for any section. Torsion is for "
        formula = "δ = 2 (1 − cos(iπ/n)); φ = δ (n/(iπ))^2; bending = φ/√(1 − δ/6); differences = φ"
        if self.kL is None:
            note += "Cw = 0, where both methods give √φ."
        else:
            columns += [Column("", symbol="z", rule=True), Column("", symbol="C")]
            note += "the kL above, with z = kL/n and C = l/(ECw (2a + (2 − δ) b)); finite differences have C = 1."
            formula += "; torsion = √(φ ((kL)^2 + C φ (iπ)^2)/((kL)^2 + (iπ)^2))"
        self.table = Table(
            "A uniform span on forks", [*columns, *_methods("Torsion")], note, formula, keys=2, name="accuracy"
        )
        self.lowest: dict[int, tuple[Expr, Expr]] = {}  # by divisions: mode 1 in bending, by each method
        for mode in (1, 2, 3):
            self.table.group()
            for divisions in DIVISIONS[mode - 1 :]:
                self._add(mode, divisions)
        self.table.worked = self.lowest[DIVISIONS[0]]

    def _add(self, mode: int, divisions: int) -> None:
        ((i, n),) = block([[mode, divisions]])
        angle = i.called("i") * pi() / n.called("n")
        d = own_cell(2 * (1 - call("COS", angle)), "δ")
        share = own_cell(d / angle**2, "φ")
        bending = 100 * share / sqrt(1 - d / 6), 100 * share
        torsion: list[Value] = [100 * sqrt(share), 100 * sqrt(share)]
        if self.kL is not None:
            z, wave = own_cell(self.kL / n, "z"), (i * pi()) ** 2
            a, b = warping_factors(z)
            C = own_cell(1 / (2 * a + (2 - d) * b), "C")
            torsion = [z, C]
            torsion += [
                100 * sqrt(share * (self.kL**2 + own * wave) / (self.kL**2 + wave)) for own in (C * share, share)
            ]
        self.table.add(i, n, d, share, *bending, *torsion)
        if mode == 1:
            self.lowest[divisions] = bending

    def blocks(self) -> list[Block]:
        series = [
            Series(name, list(self.lowest), [pair[index] for pair in self.lowest.values()], "line and points")
            for index, name in enumerate(("Three-stress", "Finite differences"))
        ]
        chart = Chart(
            "Lowest bending frequency of a simple span",
            Column("Segments"),
            Column("Share of the exact value", unit="%"),
            series,
            box=(0, 24, 80, 102),
        )
        chart, self.table.report = replace(chart, report="full"), "full"  # they study the method, not this girder
        if self.kL is None:
            return [self.table, chart]
        parameter = Table(
            "Torsion parameter",
            [Column("Span"), Column("", symbol="kL")],
            "For this girder's longest span, with the section at its middle.",
            "kL = L √(GJ/ECw)",
            worked=(),
        )
        parameter.report = "full"
        parameter.add("Longest", self.kL)
        return [parameter, self.table, chart]


def _methods(family: str) -> list[Column]:
    names = ("three-stress", "finite differences")
    return [Column(f"{family}, {name}", unit="%", decimals=2, rule=name == names[0]) for name in names]


def _torsion_parameter(live: LiveGirder) -> Expr | None:
    """kL of the longest span, or None if its middle has no warping stiffness."""
    layout = live.layout
    first, last = layout.longest_span
    row = int(layout.rows[(first + last) // 2])
    J, Cw = live.cell(GIRDER, row, "J"), live.cell(GIRDER, row, "Cw")
    if Cw.is_zero:
        return None
    span = (
        total(s.length for s in live.segments[first:last]) if live.is_whole else layout.girder.length[first:last].sum()
    )
    return copy(span * sqrt(live.G * J / (live.E * Cw))).called("kL")
