"""Where the table of equations is too large to print: its solution, put back into the equations that matter most."""

from typing import NamedTuple

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.followed.member_end import MILLI, MemberEnd
from calcsheets.frames.design.followed.state import State, state_of
from calcsheets.frames.design.followed.storey import storey_shear
from calcsheets.model.frame import Array
from calcsheets.model.units import DISPLACEMENT, FORCE, MOMENT
from calcsheets.working.document import Block
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_JOINTS = 48  # whose displacements are all listed


class _Governing(NamedTuple):
    row: int
    member: int
    side: int


def substituted(analysis: Analysis) -> list[Block]:
    """For the frame in parts, without beds. In second order the end moments are taken as they were solved."""
    governing = _governing(analysis)
    if governing is None:
        return []
    frame, state = analysis.frame, state_of(analysis, governing.row)
    node = int(frame.ends[governing.member, governing.side])
    ends = [MemberEnd(state, int(member), int(side)) for member, side in np.argwhere(frame.ends == node)]
    chief = next(end for end in ends if end.member == governing.member)
    blocks: list[Block] = [_displacements(analysis, state, ends)]
    if not chief.is_hinged and not frame.second_order:
        blocks.append(_moments(state, chief, [end for end in ends if not end.is_hinged]))
    blocks.append(_forces(state, chief, ends))
    return blocks + storey_shear(analysis, state, _rows(analysis))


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
    note = (
        "Each joint has an equation for its moments and one for its forces each way: too many to print. This is their "
        "solution. The next steps put it back into those of the governing joint, and of a "
        f"{'story' if analysis.inputs.units.is_us else 'storey'} if one sways."
    )
    if frame.second_order:
        note = "The second-order solution. The next steps check that it is in equilibrium in this deflected position."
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
            Column("Chord", symbol="R", unit="mrad", report="summary" if frame.second_order else "full"),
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
    if frame.second_order:
        table.note += " A load along a member that bows leaves a little over, which S does not include."
    left = np.zeros(2)
    for end in ends:
        across = [end.moment, end.far.moment, end.chord_rotation * MILLI, end.shear]
        along = [state.extension(end.member), end.tension]
        table.add(end.name, *map(float, [*across, *along, *end.share, *end.push]))
        left += end.push
    for name, forces in (("Load", solution.loads.nodal), ("Support", solution.reactions)):
        force = forces[state.row, node, :2]
        if np.abs(force).max() > 1e-7 * table.scales[FORCE]:
            table.add(name, *[None] * 8, *force.tolist())
            left += force
    table.add("Sum", *[None] * 8, *left.tolist(), total=True, rule=True)
    return table
