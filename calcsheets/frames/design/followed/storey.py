"""A storey's shear: what its members put on their feet, against the horizontal loads above them."""

from typing import NamedTuple

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.followed.member_end import MILLI, MemberEnd
from calcsheets.frames.design.followed.state import State, state_of
from calcsheets.model.units import FORCE, LENGTH, MOMENT
from calcsheets.working.document import Block
from calcsheets.working.numbers import number_text
from calcsheets.working.reports import Report
from calcsheets.working.steps import known, step
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_COLUMNS = 24


class _Cut(NamedTuple):
    level: float
    feet: list[MemberEnd]
    load: float  # to the right, on all that is above it


def storey_shear(analysis: Analysis, state: State, rows: list[int]) -> list[Block]:
    """Of the lowest storey with a lateral load: in this state, or else in that one of ``rows`` which pushes hardest."""
    cut = _lowest_cut(state)
    if cut is None:
        pushes = np.abs(analysis.combined(analysis.solution.reactions)[rows, :, 0].sum(axis=1))
        state = state_of(analysis, rows[int(pushes.argmax())])
        cut = _lowest_cut(state)
    if cut is None:
        return []
    frame, units = state.frame, analysis.inputs.units
    columns = [end for end in cut.feet if abs(frame.directions[end.member, 0]) < 1e-9]
    level = f"{number_text(cut.level, trimmed=True)} {units.length.name}"
    place = f"{'Story' if units.is_us else 'Storey'} shear above y = {level}"
    table = _table(f"{place}, under {state.name}", frame.second_order, len(columns) < len(cut.feet))
    table.scales = {FORCE: float(state.solution.force_scale[state.row])}
    for end in cut.feet:
        rotations = [None if one.is_hinged else one.rotation * MILLI for one in (end, end.far)]
        cells = [end.moment, end.far.moment, end.length, end.tension, end.share[0], end.push[0]]
        table.add(end.name, *rotations, end.chord_rotation * MILLI, *map(float, cells))
    blanks = [None] * (len(table.columns) - 2)
    table.add("Sum", *blanks, float(sum(end.push[0] for end in cut.feet)), total=True, rule=True)
    table.add("Loads above", *blanks, cut.load)
    end = max(columns, key=lambda end: abs(end.shear))
    if end.shear:
        force = -frame.sense * end.shear_formula() + known(end.share[0], "Q")
        table.steps = [step(end.name, "H", force, FORCE)]
    return [table]


def _table(title: str, is_second_order: bool, has_braces: bool) -> Table:
    rotations: Report = "full" if is_second_order else "summary"
    tension: Report = "summary" if is_second_order or has_braces else "full"
    note = "The end moments follow from the rotations as above."
    if is_second_order:
        note = "A column's axial force, on its rotated chord, adds to the shear of its end moments: the P-Δ effect."
    return Table(
        title,
        [
            Column("Member"),
            Column("Foot", symbol=sub("θ", "n"), unit="mrad", rule=True, report=rotations),
            Column("Top", symbol=sub("θ", "f"), unit="mrad", report=rotations),
            Column("Chord", symbol="R", unit="mrad"),
            Column("Foot", MOMENT, sub("M", "n"), rule=True),
            Column("Top", MOMENT, sub("M", "f")),
            Column("Length", LENGTH, "L"),
            Column("Tension", FORCE, "N", report=tension),
            Column("Own load", FORCE, "Q"),
            Column("To the right", FORCE, "H", rule=True),
        ],
        f"{note} What the members put on their feet must add up to the horizontal loads above the cut.",
        whole=True,
    )


def _lowest_cut(state: State) -> _Cut | None:
    frame, solution = state.frame, state.solution
    tie, heights = 1e-9 * frame.size, frame.xy[frame.ends, 1]
    low, high = heights.min(axis=1), heights.max(axis=1)
    along, across = (shares[:, state.row].sum(axis=0) for shares in (solution.beams.along, solution.beams.across))
    on_members = along * frame.directions[:, 0] - across * frame.directions[:, 1]
    for level in np.unique(low[np.abs(frame.directions[:, 0]) < 1e-9]):
        above, reaching = frame.xy[:, 1] > level + tie, high > level + tie
        feet = np.flatnonzero(reaching & (low <= level + tie))
        if above[frame.supported].any() or (low[feet] < level - tie).any() or len(feet) > MOST_COLUMNS:
            continue
        load = float(solution.loads.nodal[state.row, above, 0].sum() + on_members[reaching].sum())
        if abs(load) > 1e-6 * solution.force_scale[state.row]:
            ends = [MemberEnd(state, int(member), int(heights[member].argmin())) for member in feet]
            return _Cut(float(level), ends, load)
    return None
