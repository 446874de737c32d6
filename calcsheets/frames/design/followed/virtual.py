"""Forces in balance with a unit load, in as few members as will carry it.

By virtual work any such forces give the displacement, so the plainest are best: those that statics alone confirms.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import hstack, lil_matrix

from calcsheets.model.frame import Array, Frame

NIL = 1e-9
TENSION_COST = 0.02  # beside that of a moment over the member's length: an axial force takes one short row


class Virtual(NamedTuple):
    moments: Array  # (members, 2): sagging, at each end
    tensions: Array
    reactions: Array  # (nodes, 3): in x and y, and anticlockwise


def plainest_forces(frame: Frame, loads: Array, usable: Array) -> Virtual | None:
    """For forces (nodes, 2), carried by the ``usable`` members. None if they cannot be, as on a bed."""
    count, restraints = len(frame.members), np.argwhere(frame.held | (frame.springs > 0))
    pushes = lil_matrix((3 * len(frame.nodes), 3 * count + len(restraints)))
    for member in np.flatnonzero(usable):
        _add_member(pushes, frame, member)
    for number, (node, axis) in enumerate(restraints):
        pushes[3 * node : 3 * node + 3, 3 * count + number] = _support_direction(frame, node, axis)[:, None]

    # The least sum of magnitudes is reached with no more forces than a determinate structure has.
    costs = np.ones((count, 3)) * frame.lengths[:, None] / frame.size
    costs[:, 2] *= TENSION_COST * frame.lengths.mean()
    costs = np.concatenate([costs.ravel(), np.zeros(len(restraints))])
    right = -np.pad(loads, ((0, 0), (0, 1))).ravel()
    found = linprog(np.tile(costs, 2), A_eq=hstack([pushes, -pushes]).tocsc(), b_eq=right, method="highs-ds")
    if not found.success:
        return None
    positive, negative = np.split(found.x, 2)
    forces = np.where(np.abs(positive - negative) > NIL, positive - negative, 0.0)
    reactions = np.zeros((len(frame.nodes), 3))
    for (node, axis), force in zip(restraints, forces[3 * count :], strict=True):
        reactions[node] += force * _support_direction(frame, node, axis)
    by_member = forces[: 3 * count].reshape(count, 3)
    return Virtual(by_member[:, :2], by_member[:, 2], reactions)


def _add_member(pushes: lil_matrix, frame: Frame, member: int) -> None:
    """What a unit of each end's moment, and of its tension, puts on its joints."""
    along = frame.directions[member]
    shear = np.array([-along[1], along[0]]) / frame.lengths[member]
    for side, node in enumerate(frame.ends[member]):
        way, forces = 1 - 2 * side, slice(3 * node, 3 * node + 2)
        pushes[forces, 3 * member + 2] = way * along[:, None]
        for moment in np.flatnonzero(~frame.hinged[member]):
            pushes[forces, 3 * member + moment] = way * (1 - 2 * moment) * shear[:, None]
        if not frame.hinged[member, side]:
            pushes[3 * node + 2, 3 * member + side] = way


def _support_direction(frame: Frame, node: int, axis: int) -> Array:
    c, s = frame.axes[node]
    return np.array([(c, s, 0.0), (-s, c, 0.0), (0.0, 0.0, 1.0)][axis])
