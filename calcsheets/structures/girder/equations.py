"""The live coefficients of the four equations: three to a row, for the node before, the node and the node after."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from calcsheets.engine.girder.system import DEFLECTION, SLOPE, TWIST, WARPING, Forces, System
from calcsheets.model.units import FORCE, LENGTH, LINE_LOAD, MOMENT, NUMBER, Dimension
from calcsheets.structures.girder.constants import LiveGirder, Segment
from calcsheets.structures.girder.typical import shorten
from calcsheets.working.expr import ZERO, Expr, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

Band: TypeAlias = tuple[Expr, Expr, Expr]
Block: TypeAlias = Callable[[Segment], tuple[Expr, Expr]]  # a segment's diagonal and off-diagonal terms
Sides: TypeAlias = tuple[Segment | None, Segment | None]
_PLACES = ("r−1", "r", "r+1")


@dataclass(frozen=True)
class Row:
    """The equation of one unknown moment or bimoment."""

    node: int
    side: str  # "left" or "right" where a restraint gives an inner node two unknowns
    flexibility: Band  # on the unknowns before, itself and after
    on: tuple[Band, Band]  # on the f and on the θ of the nodes
    multiplier: Expr  # of the row above, in the elimination
    pivot: Expr

    @property
    def name(self) -> str:
        return f"{self.node} {self.side}".strip()


def _difference(size: Callable[[Segment], Expr]) -> Block:
    return lambda segment: (size(segment), -size(segment))


_S = _difference(lambda s: 1 / s.length)
_SC = _difference(lambda s: s.c / s.length)


def _band(sides: Sides, block: Block, symbol: str, added: Band = (ZERO, ZERO, ZERO)) -> Band:
    (own_left, before), (own_right, after) = (block(side) if side else (ZERO, ZERO) for side in sides)
    terms = zip((before, own_left + own_right, after), added, _PLACES, strict=True)
    first, second, third = (own_cell(term + more, sub(symbol, place)) for term, more, place in terms)
    return first, second, third


def banded(band: Band, index: int, values: Sequence[Expr]) -> Expr:
    """A row's three coefficients times the values around ``index``."""
    return total(term * values[at] for at, term in enumerate(band, index - 1) if 0 <= at < len(values))


class Equations:
    def __init__(self, live: LiveGirder, system: System) -> None:
        self.live, self.system = live, system
        self.moments = self._rows(
            system.moments,
            SLOPE,
            ("D", lambda s: (2 * s.d, s.d)),
            ("S", _S),
            ("W", lambda s: (s.length * s.c / 3, s.length * s.c / 6)),
        )
        self.bimoments = self._rows(system.bimoments, WARPING, ("F", lambda s: (s.a, s.b)), ("Sc", _SC), ("S", _S))
        self.V0 = self._st_venant("V0", lambda s: s.v, TWIST)
        self.V1 = self._st_venant("V1", lambda s: s.v * s.c, None)
        self.V2 = self._st_venant("V2", lambda s: s.v * s.c**2, DEFLECTION)

    def st_venant(self, row: int, column: int) -> list[Band]:
        """The coefficients of the shear or the torque equations on f or on θ."""
        return (self.V2, self.V1, self.V0)[row + column]

    def _sides(self, node: int) -> Sides:
        segments = self.live.segments
        return segments[node - 1] if node else None, segments[node] if node < len(segments) else None

    def _st_venant(self, symbol: str, size: Callable[[Segment], Expr], kind: int | None) -> list[Band]:
        springs = (None if kind is None else self.live.spring(node, kind) for node in range(len(self.live.nodes)))
        return [
            _band(self._sides(node), _difference(size), symbol, (ZERO, ZERO if spring is None else spring, ZERO))
            for node, spring in enumerate(springs)
        ]

    def _rows(self, forces: Forces, kind: int, *blocks: tuple[str, Block]) -> list[Row]:
        rows: list[Row] = []
        for node in range(len(self.live.nodes)):
            left, right, (before, after) = forces.left[node], forces.right[node], self._sides(node)
            spring = self.live.spring(node, kind)
            give = ZERO if spring is None else 1 / spring
            unknowns = sorted({left, right} - {-1})
            for unknown in unknowns:
                sides = (before if unknown == left else None, after if unknown == right else None)
                side = "" if len(unknowns) == 1 else "left" if unknown == left else "right"
                springs = (-give if side == "right" else ZERO, give, -give if side == "left" else ZERO)
                below, own, above = _band(sides, blocks[0][1], blocks[0][0], springs)
                # A neighbour that is zero has no unknown, and so no coefficient.
                below = ZERO if sides[0] and forces.right[node - 1] < 0 else below
                above = ZERO if sides[1] and forces.left[node + 1] < 0 else above
                multiplier = own_cell(below / rows[-1].pivot, "μ") if rows else ZERO
                on_f, on_twist = (_band(sides, block, symbol) for symbol, block in blocks[1:])
                pivot = own_cell(own - multiplier * below, "P")
                rows.append(Row(node, side, (below, own, above), (on_f, on_twist), multiplier, pivot))
        return rows


def _band_table(
    live: LiveGirder,
    title: str,
    note: str,
    formula: str,
    name: str,
    groups: list[tuple[str, Dimension, list[Band]]],
    names: Sequence[str | int],
) -> Table:
    """A matrix that is zero throughout, as W is in a straight girder, is left out."""
    absent = [symbol for symbol, _, bands in groups if all(term.is_zero for band in bands for term in band)]
    groups = [group for group in groups if group[0] not in absent]
    columns = [
        Column("", dimension, sub(symbol, place), rule=place == _PLACES[0])
        for symbol, dimension, _ in groups
        for place in _PLACES
    ]
    if absent:
        note += f" Here {' = '.join(absent)} = 0."
    note += live.bound
    table = Table(title, [Column("Node", symbol="r"), *columns], note, formula, name=name, in_report=live.in_report)
    for index, key in enumerate(names):
        table.add(key, *(term for _, _, bands in groups for term in bands[index]))
    table.worked = [bands[len(bands) // 2][1] for _, _, bands in groups if not bands[len(bands) // 2][1].is_zero]
    shorten(table)
    return table


def _groups(rows: list[Row], *kinds: tuple[str, Dimension]) -> list[tuple[str, Dimension, list[Band]]]:
    return [(*kind, [(row.flexibility, *row.on)[index] for row in rows]) for index, kind in enumerate(kinds)]


def equation_tables(equations: Equations) -> list[Table]:
    live, moments, bimoments = equations.live, equations.moments, equations.bimoments
    tables = [
        _band_table(
            live,
            "Three-moment equations",
            "The slope is continuous at each node: one row for each unknown moment. A segment adds (2d, d) to D, "
            "(1/l, −1/l) to S and (l c/3, l c/6) to W, at its near and its far node. A slope spring adds 1/k to D.",
            "D M = S f + W θ",
            "three-moment",
            _groups(moments, ("D", MOMENT**-1), ("S", LENGTH**-1), ("W", NUMBER)),
            [row.name for row in moments],
        ),
        _band_table(
            live,
            "Three-bimoment equations",
            "The warping is continuous at each node: one row for each unknown bimoment. A segment adds (a, b) to F, "
            "(c/l, −c/l) to Sc and (1/l, −1/l) to S. A warping spring adds 1/k to F.",
            "F B = Sc f + S θ",
            "three-bimoment",
            _groups(bimoments, ("F", (FORCE * LENGTH**3) ** -1), ("Sc", LENGTH**-2), ("S", LENGTH**-1)),
            [row.name for row in bimoments],
        ),
        _band_table(
            live,
            "Shear and torque equations",
            "Each node that can move balances its inertia. M and B have the coefficients above, read down the columns. "
            "A segment adds (v, −v) times 1, c and c² to V0, V1 and V2. A twist spring adds k to V0, and a deflection "
            "spring to V2.",
            "S M + Sc B + V2 f + V1 θ = p^2 (m f + x θ); W M + S B + V1 f + V0 θ = p^2 (x f + j θ)",
            "shear-torque",
            [("V0", MOMENT, equations.V0), ("V1", FORCE, equations.V1), ("V2", LINE_LOAD, equations.V2)],
            range(len(live.nodes)),
        ),
    ]
    return [table for table in tables if len(table.columns) > 1]


def elimination_table(equations: Equations) -> Table:
    """It does not depend on the mode, so it is done once."""
    table = Table(
        "Elimination of D and F",
        [Column("Unknown"), Column("Multiplier", symbol="μ"), Column("Pivot", symbol="P", each=True)],
        "Each row loses μ times the row above, which leaves the pivot P on the diagonal. Every mode's M and B follow.",
        "μ = D_{r−1}/P_{above}; P = D_r − μ D_{r−1}",
        in_report=False,
    )
    for symbol, rows in (("M", equations.moments), ("B", equations.bimoments)):
        table.group()
        for row in rows:
            table.add(sub(symbol, row.name), row.multiplier, row.pivot)
    return table
