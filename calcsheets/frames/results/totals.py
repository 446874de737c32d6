"""Sums that a checker can do by hand on the engine's results: all the loads against all the reactions, and the shear of
each storey against the loads above it."""

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.results.free_body import free_body
from calcsheets.model.frame import Array
from calcsheets.model.resultants import nodal_resultant, resultant
from calcsheets.model.units import FORCE, LENGTH, MOMENT
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Column, Table
from calcsheets.working.tabs import CHECKS

MOST_MEMBERS = 1_000
MOST_ROWS = 200  # cases and combinations


def total_sheets(analysis: Analysis) -> Working:
    """A hand method has its own table of equilibrium."""
    frame = analysis.frame
    if analysis.loading.is_empty or len(frame.members) > MOST_MEMBERS or len(analysis.reported) > MOST_ROWS:
        return Working()
    is_by_hand = analysis.in_parts.has_live
    blocks: list[Block] = [] if is_by_hand or len(frame.joins) else [_whole(analysis)]
    blocks += _storey_shears(analysis)
    if not is_by_hand:
        blocks += free_body(analysis)
    return Working([Sheet("Totals", blocks, "results", id="totals", tab=CHECKS)] if blocks else [])


def _applied(analysis: Analysis, nodes: Array, members: Array) -> Array:
    """For the cases, and then the combinations. Loads add, even where their effects do not."""
    by_case = resultant(analysis.frame, analysis.loading.loads, nodes, members)
    return np.vstack([by_case, analysis.loading.factors @ by_case])


def _whole(analysis: Analysis) -> Table:
    frame, solution = analysis.frame, analysis.solution
    nodes, members = np.ones(len(frame.nodes), bool), np.ones(len(frame.members), bool)
    held = nodal_resultant(frame, solution.reactions)
    if solution.inner is not None:
        held = held + resultant(frame, solution.inner, nodes, members)
    held, applied = analysis.combined(held), _applied(analysis, nodes, members)
    count = 2 if frame.second_order else 3  # the loads' lever arms change as the frame deflects
    columns = [Column("Case")]
    for what in ("Loads", "Reactions"):
        parts = [Column(f"{what}, x", FORCE, rule=True), Column(f"{what}, y", FORCE)]
        parts.append(Column(f"{what}, moment", MOMENT))
        columns += parts[:count]
    note = f"The loads must cancel the reactions of the supports and any beds. Moments are about node {frame.nodes[0]}."
    table = Table("Equilibrium of the whole structure", columns, note, engine=True, worked=())
    force = float(np.abs(applied[:, :2]).max())
    table.scales = {FORCE: force, MOMENT: force * frame.size}
    for row in analysis.reported:
        table.add(analysis.loading.names[row], *_rounded(applied[row, :count]), *_rounded(held[row, :count]))
    return table


def _rounded(values: Array) -> list[float]:
    """So that two values that differ only by rounding are printed alike."""
    return [float(f"{value:.6g}") for value in values]


def _storey_shears(analysis: Analysis) -> list[Table]:
    """Of a first-order frame with two storeys or more, cut at the feet of its columns, under each lateral case."""
    frame, diagrams = analysis.frame, analysis.diagrams
    if not analysis.superposes or frame.needs_cutting or frame.bar.all():
        return []
    tie, heights = 1e-9 * frame.size, frame.xy[frame.ends, 1]
    low, high, foot = heights.min(axis=1), heights.max(axis=1), heights.argmin(axis=1)
    is_column = np.abs(frame.directions[:, 0]) < 1e-9
    members = np.arange(len(low))
    tension, shear = (diagrams.ends(force)[:, members, foot] for force in ("N", "V"))
    carried = (tension * frame.directions[:, 0] + shear * frame.directions[:, 1]) * np.sign(frame.directions[:, 1])
    found = []
    for level in np.unique(low[is_column])[::-1]:
        above, cut = frame.xy[:, 1] > level + tie, (np.abs(low - level) <= tie) & (high > level + tie)
        if not (above[frame.supported].any() or ((low < level - tie) & (high > level + tie)).any()):
            found.append((float(level), _applied(analysis, above, high > level + tie)[:, 0], carried[:, cut]))
    columns = [Column("Case"), Column("Cut at", LENGTH, "y"), Column("Loads above, x", FORCE, rule=True)]
    columns += [Column("Shears of its members", unit=analysis.inputs.units.force.name), Column("Their sum", FORCE)]
    note = "Cut just above each floor, the members' horizontal forces must add up to the horizontal loads above."
    table = Table(
        f"{'Story' if analysis.inputs.units.is_us else 'Storey'} shears", columns, note, keys=2, engine=True, worked=()
    )
    for case, name in enumerate(analysis.loading.cases if len(found) > 1 else ()):
        if max(abs(loads[case]) for _, loads, _ in found) > 1e-6 * analysis.solution.force_scale[case]:
            table.group()
            for level, loads, forces in found:
                terms = (
                    ", ".join(number_text(force, trimmed=True) for force in forces[case])
                    if forces.shape[1] <= 8
                    else None
                )
                table.add(name, level, float(loads[case]), terms, float(forces[case].sum()))
    return [table] if table.rows else []
