"""Pitched spans. A ridge is no support, so the span is that between the eaves, and not a rafter's length."""

from typing import NamedTuple

from calcsheets.frames.design.displacements import deflection_columns, with_ratio
from calcsheets.frames.design.peaks import own_copy
from calcsheets.frames.design.quantities import either_way
from calcsheets.frames.design.scope import Scope
from calcsheets.frames.results.shape import Shape, Span
from calcsheets.model.units import LENGTH
from calcsheets.working.tables import Column, Table

UPRIGHT = 0.96  # the sine of the slope of a column that carries the eaves
NO_WORSE = 1.02  # a rafter that moves no more than this beside its ridge needs no row of its own


class PitchedSpan(NamedTuple):
    rafters: list[Span]  # from left to right

    @property
    def eaves(self) -> tuple[int, int]:
        return self.rafters[0].nodes[0], self.rafters[-1].nodes[-1]

    @property
    def ridges(self) -> list[int]:
        """The nodes at which its slope changes."""
        return [rafter.nodes[0] for rafter in self.rafters[1:]]


def pitched_spans(shape: Shape) -> list[PitchedSpan]:
    """Beams that meet at an angle with nothing to hold them up there. Part of an arch is none."""
    beams = [span for span in shape.beams if span.root is None]
    leaving = {span.nodes[0]: span for span in beams if span.members[0] in shape.joins.get(span.nodes[0], ())}
    following = {}
    for span in beams:
        node = span.nodes[-1]
        if node in leaving and span.members[-1] in shape.joins[node]:
            following[span] = leaving[node]
    later, found = set(following.values()), []
    for first in following:
        if first not in later:
            rafters = [first]
            while rafters[-1] in following:
                rafters.append(following[rafters[-1]])
            found.append(PitchedSpan(rafters))
    return [span for span in found if all(_is_carried(shape, node) for node in span.eaves)]


def _is_carried(shape: Shape, node: int) -> bool:
    """By a support, a junction or a column."""
    if node not in shape.joins:
        return True
    return any(abs(shape.frame.directions[member, 1]) > UPRIGHT for member in shape.joins[node])


def ridge_table(scope: Scope, precision: float, spans: list[PitchedSpan]) -> Table:
    extremes = scope.extremes
    table = Table(
        f"Deflections of the pitched spans, {scope.title}",
        [
            Column("Span"),
            Column("Ridge"),
            Column("Length on plan", LENGTH, "L", rule=True),
            *deflection_columns(),
        ],
        "The magnitude of the ridge's vertical displacement, against the span between the eaves.",
        engine=True,
        scales=extremes.scales,
        worked=(),
    )
    for span in spans:
        left, right = span.eaves
        name = f"{extremes.frame.nodes[left]} to {extremes.frame.nodes[right]}"
        if (peak := scope.governing(either_way("uy", span.ridges), f"Ridge, {name}")) is not None:
            length = own_copy(abs(extremes.coordinate(right, 0) - extremes.coordinate(left, 0)))
            table.add(name, peak.where, length, *with_ratio(peak, length, precision * scope.scale("uy")))
    return table


def outdone_rafters(scope: Scope, spans: list[PitchedSpan]) -> list[Span]:
    """Those that move no further than their ridge, as solved. Their bow from their own chords would only mislead."""
    found = []
    for span in spans:
        ridge = max(map(scope.solved, either_way("uy", span.ridges)))
        for rafter in span.rafters:
            if max(map(scope.solved, either_way("deflection", rafter.members))) <= NO_WORSE * ridge:
                found.append(rafter)
    return found
