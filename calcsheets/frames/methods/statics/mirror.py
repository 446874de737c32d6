"""Where a truss's joints may stop on paper, because each force that is left is the mirror image of one found."""

import numpy as np

from calcsheets.frames.balances.forces import Force, Forces, State
from calcsheets.frames.methods.statics.written import Line

FEWEST_BARS = 16  # a smaller truss is printed whole
CLOSE = 1e-9


def first_half(forces: Forces, lines: list[Line], states: list[State]) -> list[Line]:
    """All the lines, unless the bars and their forces in every case are symmetric about a vertical axis."""
    twins = {} if forces.moments or len(forces.tensions) < FEWEST_BARS else _twins(forces)
    if not twins or not all(_is_symmetric(state, twins) for state in states):
        return lines
    left = {line.gives for line in lines if line.gives is not None}
    for count, line in enumerate(lines):
        if not left and line.place != lines[count - 1].place:
            return lines[:count]
        if isinstance(line.gives, Force):
            left -= {line.gives, twins.get(line.gives)}
    return lines


def _twins(forces: Forces) -> dict[Force, Force]:
    """Each bar's tension, with that of its mirror image. Nothing if any bar has none."""
    xs = [joint.x.value for joint in forces.frame.joints]
    middle, width = (min(xs) + max(xs)) / 2, max(xs) - min(xs) or 1.0
    at, mirrored = {}, {}
    for member, tension in forces.tensions.items():
        ends = np.array([(end.joint.x.value - middle, end.joint.y.value) for end in member.ends]) / width
        ends = ends.round(7)
        at[frozenset(map(tuple, ends))] = tension
        mirrored[tension] = frozenset(map(tuple, ends * (-1, 1)))
    if not at.keys() >= set(mirrored.values()):
        return {}
    return {tension: at[place] for tension, place in mirrored.items()}


def _is_symmetric(state: State, twins: dict[Force, Force]) -> bool:
    return all(abs(state[one].value - state[other].value) <= CLOSE * state.size for one, other in twins.items())
