"""Where the table of equations is too large to print: its solution, put back into the equations that matter most."""

from typing import NamedTuple

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.followed.member_end import MemberEnd
from calcsheets.frames.design.followed.state import State, state_of
from calcsheets.model.frame import Array
from calcsheets.model.units import DISPLACEMENT, FORCE, LENGTH, MOMENT
from calcsheets.working.document import Block
from calcsheets.working.expr import total
from calcsheets.working.steps import known, step
from calcsheets.working.symbols import short_number, sub
from calcsheets.working.tables import Column, Table

MOST_JOINTS = 48  # whose displacements are all listed
MOST_COLUMNS = 12  # of a storey
MILLI = 1e3


class _Governing(NamedTuple):
    row: int
    member: int
    side: int


def substituted(analysis: Analysis) -> list[Block]:
    """For the frame in parts, in first order and without beds."""
    governing = _governing(analysis)
    if governing is None:
        return []
    frame, state = analysis.frame, state_of(analysis, governing.row)
    node = int(frame.ends[governing.member, governing.side])
    ends = [MemberEnd(state, int(member), int(side)) for member, side in np.argwhere(frame.ends == node)]
    chief = next(end for end in ends if end.member == governing.member)
    blocks: list[Block] = [_displacements(analysis, state, ends)]
    if not chief.is_hinged:
        blocks.append(_moments(state, chief, [end for end in ends if not end.is_hinged]))
    blocks.append(_forces(state, chief, ends))
    return blocks + _storey(analysis, state)


def _rows(analysis: Analysis) -> list[int]:
    combinations = [row for row in analysis.reported if row >= len(analysis.loading.cases)]
    return combinations or analysis.reported


def _governing(analysis: Analysis) -> _Governing | None:
    """The greatest end moment where members meet or, with none, the greatest axial force."""
    frame, rows = analysis.frame, _rows(analysis)
    meets = np.bincount(frame.ends.ravel())[frame.ends] > 1
    sizes = np.abs(analysis.combined(analysis.solution.end_moments)[rows]) * meets
    if sizes.max() <= 1e-7 * analysis.solution.moment_scale.max():
        sizes = np.abs(analysis.combined(analysis.solution.axial)[rows])[..., None] * meets
    if not sizes.any():
        return None
    row, member, side = np.argwhere(sizes >= (1 - 1e-9) * sizes.max())[0]
    return _Governing(rows[row], int(member), int(side))


def _decimals(values: Array) -> int:
    """For five figures of the largest, since the equations take differences."""
    return int(np.clip(4 - np.floor(np.log10(np.abs(values).max() or 1.0)), 0, 8))


def _displacements(analysis: Analysis, state: State, ends: list[MemberEnd]) -> Table:
    frame, moved = state.frame, state.moved
    nodes = np.flatnonzero(moved.any(axis=1))
    note = "The equations are too many to print. This is their solution, which the next steps put back into them."
    if len(nodes) > MOST_JOINTS:
        nodes = np.unique(frame.ends[[end.member for end in ends]])
        note += " Only the joints that they need are listed."
    shown = moved[nodes] * analysis.inputs.units.shown_factor(DISPLACEMENT)
    table = Table(
        f"Displacements under {state.name}",
        [
            Column("Joint"),
            Column("Right", DISPLACEMENT, "u", rule=True, decimals=_decimals(shown[:, :2])),
            Column("Up", DISPLACEMENT, "v", decimals=_decimals(shown[:, :2])),
            Column("Rotation", symbol="θ", unit="mrad"),
        ],
        note,
        whole=True,
    )
    for node in nodes:
        ux, uy, rotation = moved[node].tolist()
        table.add(frame.nodes[node], ux, uy, rotation * MILLI if frame.turns[node] else None)
    return table


def _moment_columns() -> list[Column]:
    return [
        Column("Member"),
        Column("Near", MOMENT, sub("k", "n"), rule=True),
        Column("Far", MOMENT, sub("k", "f")),
        Column("Near", symbol=sub("θ", "n"), unit="mrad", rule=True),
        Column("Far", symbol=sub("θ", "f"), unit="mrad"),
        Column("Chord", symbol="R", unit="mrad"),
        Column("Fixed-end", MOMENT, "C", rule=True),
        Column("End moment", MOMENT, "M", rule=True),
    ]


def _moments(state: State, chief: MemberEnd, ends: list[MemberEnd]) -> Table:
    frame, node = state.frame, chief.node
    note = "Each member's slope-deflection equation, at the joint with the greatest end moment. "
    if frame.is_uniform[[end.member for end in ends]].all():
        note += f"{sub('k', 'n')} = 4EI/L and {sub('k', 'f')} = 2EI/L"
        note += ", or 3EI/L and 0 towards a hinge. " if any(end.far.is_hinged for end in ends) else ". "
    note += "R is the sway across the member over its length, and C the fixed-end moment of its factored loads."
    table = Table(f"Moments at joint {frame.nodes[node]}, under {state.name}", _moment_columns(), note, whole=True)
    table.steps = chief.moment_steps()
    table.scales = {MOMENT: float(state.solution.moment_scale[state.row])}
    for end in ends:
        angles = [angle * MILLI for angle in (end.rotation, end.far.rotation, end.chord_rotation)]
        table.add(end.name, *end.stiffnesses, *angles, end.fixed_end_moment, end.moment)
    applied = float(state.solution.loads.nodal[state.row, node, 2] + state.solution.reactions[state.row, node, 2])
    if abs(applied) > 1e-7 * table.scales[MOMENT]:
        table.add("Less the couple from loads and support", *[None] * 6, -applied)
    table.add("Sum", *[None] * 6, sum(end.moment for end in ends) - applied, total=True, rule=True)
    return table


def _forces(state: State, chief: MemberEnd, ends: list[MemberEnd]) -> Table:
    frame, solution, node = state.frame, state.solution, chief.node
    table = Table(
        f"Forces at joint {frame.nodes[node]}, under {state.name}",
        [
            Column("Member"),
            Column("Near", MOMENT, sub("M", "n"), rule=True),
            Column("Far", MOMENT, sub("M", "f")),
            Column("Shear", FORCE, "S"),
            Column("Extension", DISPLACEMENT, "e", rule=True),
            Column("Tension", FORCE, "N"),
            Column("Own load, x", FORCE, rule=True),
            Column("Own load, y", FORCE),
            Column("In all, x", FORCE, sub("F", "x"), rule=True),
            Column("In all, y", FORCE, sub("F", "y")),
        ],
        "Each member pulls the joint with N, pushes it across with S, and passes on a simple beam's share of its own "
        "load. The forces are to the right and upwards, and must balance.",
        whole=True,
        steps=chief.force_steps(),
        scales={FORCE: float(solution.force_scale[state.row]), DISPLACEMENT: float(np.abs(state.moved[:, :2]).max())},
    )
    left = np.zeros(2)
    for end in ends:
        cells = [end.moment, end.far.moment, end.shear, state.extension(end.member), end.tension, *end.share, *end.push]
        table.add(end.name, *map(float, cells))
        left += end.push
    for name, forces in (("Load", solution.loads.nodal), ("Support", solution.reactions)):
        force = forces[state.row, node, :2]
        if np.abs(force).max() > 1e-7 * table.scales[FORCE]:
            table.add(name, *[None] * 7, *force.tolist())
            left += force
    table.add("Sum", *[None] * 7, *left.tolist(), total=True, rule=True)
    return table


class _Cut(NamedTuple):
    level: float
    feet: list[MemberEnd]
    load: float  # to the right, on all that is above it


def _storey(analysis: Analysis, state: State) -> list[Block]:
    """The lowest storey that takes a lateral load: under the same loading, or else the one that pushes hardest."""
    cut = _lowest_cut(state)
    if cut is None:
        pushes = np.abs(analysis.combined(analysis.solution.reactions)[_rows(analysis), :, 0].sum(axis=1))
        state = state_of(analysis, _rows(analysis)[int(pushes.argmax())])
        cut = _lowest_cut(state)
    if cut is None:
        return []
    word = "Story" if analysis.inputs.units.is_us else "Storey"
    table = Table(
        f"{word} shear above y = {short_number(cut.level)} {analysis.inputs.units.length.name}, under {state.name}",
        [
            Column("Member"),
            Column("Foot", symbol=sub("θ", "n"), unit="mrad", rule=True),
            Column("Top", symbol=sub("θ", "f"), unit="mrad"),
            Column("Chord", symbol="R", unit="mrad"),
            Column("Foot", MOMENT, sub("M", "n"), rule=True),
            Column("Top", MOMENT, sub("M", "f")),
            Column("Length", LENGTH, "L"),
            Column("Own load, x", FORCE),
            Column("To the right", FORCE, "H", rule=True),
        ],
        "The end moments follow from the rotations as above. What the members put on their feet, with the pull of any "
        "brace, must add up to the horizontal loads above the cut.",
        whole=True,
        scales={FORCE: float(state.solution.force_scale[state.row])},
    )
    for end in cut.feet:
        angles = [angle * MILLI for angle in (end.rotation, end.far.rotation, end.chord_rotation)]
        cells = [end.moment, end.far.moment, end.length, end.share[0], end.push[0]]
        table.add(end.name, *([None] * 3 if state.frame.bar[end.member] else angles), *map(float, cells))
    pushed = total(known(end.push[0]) for end in cut.feet)
    table.add("Sum", *[None] * 7, pushed.value, total=True, rule=True)
    table.add("Loads above", *[None] * 7, cut.load)
    columns = [end for end in cut.feet if abs(state.frame.directions[end.member, 0]) < 1e-9 and end.shear]
    if columns:
        end = max(columns, key=lambda end: abs(end.shear))
        moments = known(end.moment, sub("M", "n")) + known(end.far.moment, sub("M", "f"))
        force = -state.frame.sense * moments / known(end.length, "L") + known(end.share[0], "Q")
        table.steps = [step(end.name, "H", force, FORCE)]
    return [table]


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
