"""The reactions that foundations and bearings are designed for."""

from functools import partial

from calcsheets.frames.design.force_digest import merged
from calcsheets.frames.design.peaks import own_copy
from calcsheets.frames.design.points import support, worst_at
from calcsheets.frames.design.quantities import either_way
from calcsheets.frames.design.scope import Reading, Scope
from calcsheets.frames.results.values import Reaction
from calcsheets.model.units import FORCE, MOMENT
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table


def reaction_tables(scope: Scope) -> list[Table]:
    """None where the table of reactions by case already says all."""
    if scope.entered("Fy"):
        return [_by_direction(scope)]
    if not scope.is_patterned and len(scope.rows) < 2:
        return []
    frame = scope.extremes.frame
    holds_moments = frame.held[:, 2].any() or frame.springs[:, 2].any()
    if holds_moments or not scope.is_zero(either_way("Fx", frame.supported.tolist())):
        return [_acting_together(scope)]
    return [_by_direction(scope)] if scope.is_patterned else []


def _acting_together(scope: Scope) -> Table:
    table = Table(
        f"Design reactions, {scope.title}",
        [
            Column("Node"),
            Column("Extreme"),
            Column("To the right", FORCE, sub("R", "x"), rule=True),
            Column("Upwards", FORCE, sub("R", "y")),
            Column("Moment", MOMENT, sub("R", "M")),
            Column("Governed by", rule=True),
        ],
        "The reactions in a row act together.",
        keys=2,
        engine=True,
        scales=scope.extremes.scales,
        worked=(),
    )
    frame = scope.extremes.frame
    for node in frame.supported.tolist():
        point = support(scope, node)
        table.group()
        for title, effect, signs in _extremes(scope, node):
            peak = worst_at(scope, point, effect, signs)
            table.add(
                frame.nodes[node], title, *(own_copy(peak.together(name)) for name in Reaction._fields), peak.case
            )
    table.digest = partial(merged, table)
    return table


def _extremes(scope: Scope, node: int) -> list[tuple[str, str, tuple[int, ...]]]:
    """For each direction in which the support holds: a title, the effect and its signs."""
    frame = scope.extremes.frame
    holds_x, holds_y, holds_rotation = (frame.held[node] | (frame.springs[node] > 0)).tolist()
    is_tilted = bool(frame.angles[node])
    found: list[tuple[str, str, tuple[int, ...]]] = []
    if holds_y or is_tilted:
        found += [("Max vertical", "Fy", (1,)), ("Min vertical", "Fy", (-1,))]
    if holds_x or is_tilted:
        found.append(("Max horizontal", "Fx", (1, -1)))
    if holds_rotation:
        found.append(("Max moment", "M", (1, -1)))
    return found


def _by_direction(scope: Scope) -> Table:
    """For a beam, and under traffic, where what goes with each extreme is not known."""
    frame = scope.extremes.frame
    columns = [Column("Node")]
    for title in ("Greatest upwards", "Least upwards"):
        columns += [Column(title, FORCE, rule=True), Column("Governed by")]
    pushes = not scope.is_zero(either_way("Fx", frame.supported.tolist()))
    if pushes:
        columns += [Column("Greatest horizontal", FORCE, rule=True), Column("Governed by")]
    table = Table(f"Design reactions, {scope.title}", columns, engine=True, scales=scope.extremes.scales, worked=())
    for node in frame.supported.tolist():
        high, low = (scope.peak(Reading("Fy", sign, node)) for sign in (1, -1))
        if high is None or low is None:
            continue
        cells = [own_copy(high.value), high.case, own_copy(-low.value), low.case]
        if pushes and (peak := scope.governing(either_way("Fx", [node]), f"Horizontal reaction, {frame.nodes[node]}")):
            cells += [own_copy(peak.value), peak.case]
        table.add(frame.nodes[node], *cells)
    return table
