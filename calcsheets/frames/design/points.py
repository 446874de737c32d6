"""The worst value of an effect at one fixed point, with the other effects that act there at the same time."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.solution import combined
from calcsheets.frames.design.engine import MOST_NAMED
from calcsheets.frames.design.live.acting import Acting, MemberForces
from calcsheets.frames.design.peaks import Peak, worst_number
from calcsheets.frames.design.scope import Reading, Scope
from calcsheets.frames.results.values import Reaction
from calcsheets.model.frame import Array
from calcsheets.model.units import FORCE, MOMENT
from calcsheets.working.expr import Expr, Number, as_expr


@dataclass(frozen=True)
class Point:
    """Both functions take the name of an effect first. "M" is a moment, and the others are forces."""

    name: str
    solved: Callable[[str, Diagrams], Array]  # its value in each row of the diagrams
    live: Callable[[str, Acting], Expr] | None  # None if no formula gives it
    at: "Number | None" = None  # along its member


def support(scope: Scope, node: int) -> Point:
    """Its effects are the fields of a ``Reaction``."""
    frame = scope.extremes.frame
    number = int(np.searchsorted(frame.supported, node))

    def solved(effect: str, diagrams: Diagrams) -> Array:
        return combined(diagrams.solution.reactions[:, node, Reaction._fields.index(effect)], diagrams.factors)

    def live(effect: str, acting: Acting) -> Expr:
        return acting.read(lambda result: as_expr(getattr(result.reactions[number], effect)))

    return Point(f"node {frame.nodes[node]}", solved, live if scope.follows(Reading("Fy", 1, node)) else None)


def section(scope: Scope, member: int, x: Expr, name: str) -> Point:
    """Its effects are M, V and N. Where one jumps, it is read on the side of greater magnitude."""
    extremes = scope.extremes
    step = 1e-9 * extremes.frame.lengths[member]

    def solved(effect: Any, diagrams: Diagrams) -> Array:
        before, after = (diagrams.at(effect, member, place) for place in (max(x.value - step, 0.0), x.value + step))
        return after if np.abs(after).max() > np.abs(before).max() * (1 + 1e-6) else before

    def live(effect: str, acting: Acting) -> Expr:
        assert extremes.live is not None
        return MemberForces(acting, extremes.live.frame.members[member]).beside(effect, x)

    if scope.follows(Reading("M", 1, member)) and not extremes.frame.second_order:
        return Point(name, solved, live, x)
    return Point(name, solved, None, float(x.value))


def worst_at(scope: Scope, point: Point, effect: str, signs: tuple[int, ...]) -> Peak:
    """The greatest of sign × the effect, over the signs, the scope's rows and their patterns. Not under traffic."""
    dimension = MOMENT if effect == "M" else FORCE
    if point.live is None:
        peaks = [_solved(scope, point, effect, sign) for sign in signs]
    else:
        peaks = []
        for sign in signs:
            peaks += [_live(scope, point, effect, sign, row) for row in scope.rows]
    return scope.extremes.ledger.worst(peaks, 1, dimension, scope.title, _title(point, effect, signs))


def _title(point: Point, effect: str, signs: tuple[int, ...]) -> str:
    return f"{'Least' if signs == (-1,) else 'Greatest'} {effect}, {point.name}"


def _live(scope: Scope, point: Point, effect: str, sign: int, row: int) -> Peak:
    source, read = scope.extremes.live, point.live
    assert source is not None and read is not None
    acting = source.rows[row]
    if scope.is_patterned and source.patterns is not None and source.patterns.entering(acting):
        dimension = MOMENT if effect == "M" else FORCE
        acting = source.patterns.worst(acting, partial(read, effect), sign, dimension, _title(point, effect, (sign,)))
    peak = acting.peak(sign * read(effect, acting), point.at)
    return replace(peak, together=lambda other: read(other, acting))


def _solved(scope: Scope, point: Point, effect: str, sign: int) -> Peak:
    analysis, group = scope.extremes.analysis, scope.extremes.engine(scope.rows).group
    scale = scope.scale("M" if effect == "M" else "V")
    if group is None:
        diagrams = analysis.diagrams
        values = point.solved(effect, diagrams)
        row = scope.rows[worst_number((sign * values[scope.rows]).tolist(), scale)]
        words, weights = analysis.loading.names[row], (np.arange(len(values)) == row).astype(float)
    else:
        diagrams = group.envelope.diagrams
        values = point.solved(effect, diagrams)[: group.envelope.parts.count]
        extreme = group.envelope.of(values[:, None], scale)[0 if sign > 0 else 1]
        words, weights = group.governed_by(extreme, 0, MOST_NAMED), group.envelope.weights(extreme, 0)

    def together(other: str) -> float:
        return float(weights @ point.solved(other, diagrams)[: len(weights)])

    return Peak(sign * float(weights @ values), words, point.at, together=together)
