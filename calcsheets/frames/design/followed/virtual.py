"""Forces in balance with a unit load, in as few members as will carry it.

By virtual work any such forces give the displacement, so the plainest are best: those that statics alone confirms.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_matrix, diags, identity
from scipy.sparse.linalg import spsolve

from calcsheets.model.frame import Array, Frame

NIL = 1e-9
ROUNDS = 40
MOST_FORCES = 300  # more could not be printed
REACTION_COST = 1e-3
TENSION_COST = 0.25  # beside that of a moment of the same force over the mean length


class Virtual(NamedTuple):
    moments: Array  # (members, 2): sagging, at each end
    tensions: Array
    reactions: Array  # (nodes, 3): in x and y, and anticlockwise


def plainest_forces(frame: Frame, loads: Array, usable: Array) -> Virtual | None:
    """For forces (nodes, 2), carried by the ``usable`` members. None if they cannot be, as on a bed."""
    count, restraints = len(frame.members), np.argwhere(frame.held | (frame.springs > 0))
    pushes = np.zeros((3 * len(frame.nodes), 3 * count + len(restraints)))
    for member in np.flatnonzero(usable).tolist():
        _add_member(pushes, frame, member)
    for number, (node, axis) in enumerate(restraints):
        pushes[3 * node : 3 * node + 3, 3 * count + number] = _support_direction(frame, node, axis)

    # Moments are taken over the frame's size, so that every number is a force.
    costs = np.ones((count, 3)) * frame.lengths[:, None] / frame.size
    costs[:, 2] *= TENSION_COST * frame.lengths.mean() / frame.size
    costs = np.concatenate([costs.ravel(), np.full(len(restraints), REACTION_COST * costs.min())])
    is_moment = np.concatenate([np.tile([True, True, False], count), restraints[:, 1] == 2])
    arms = np.where(is_moment, frame.size, 1.0)
    pushes *= arms
    pushes[2::3] /= frame.size
    right = -np.pad(loads, ((0, 0), (0, 1))).ravel()
    forces = _determinate(pushes, right, _cheapest(pushes, right, costs))
    if np.abs(pushes @ forces - right).max() > 100 * NIL:
        return None
    forces = np.where(np.abs(forces) > NIL, forces * arms, 0.0)
    reactions = np.zeros((len(frame.nodes), 3))
    for (node, axis), force in zip(restraints, forces[3 * count :], strict=True):
        reactions[node] += force * _support_direction(frame, node, axis)
    by_member = forces[: 3 * count].reshape(count, 3)
    return Virtual(by_member[:, :2], by_member[:, 2], reactions)


def _cheapest(pushes: Array, right: Array, costs: Array) -> Array:
    """Nearly the forces with the least Σ cost × magnitude, by least squares weighted anew in each round."""
    matrix, weights = csc_matrix(pushes), 1 / costs
    for _ in range(ROUNDS):
        normal = matrix @ diags(weights) @ matrix.T + NIL * identity(len(right))
        forces = weights * (matrix.T @ spsolve(normal.tocsc(), right))
        weights = (np.abs(forces) + 1e-7) / costs
    return np.asarray(forces)


def _determinate(pushes: Array, right: Array, nearly: Array) -> Array:
    """Exact forces, from as few of the greatest as are independent and carry the load."""
    forces, kept = np.zeros(len(nearly)), list[int]()
    basis, left = np.zeros((len(right), 0)), right
    for index in np.argsort(-np.abs(nearly), kind="stable").tolist():
        if np.abs(left).max() < NIL or len(kept) > MOST_FORCES:
            break
        new = pushes[:, index] - basis @ (basis.T @ pushes[:, index])
        if np.linalg.norm(new) > 1e-6:
            new = new / np.linalg.norm(new)
            basis, left = np.column_stack([basis, new]), left - new * (new @ left)
            kept.append(index)
    if kept:
        forces[kept] = np.linalg.lstsq(pushes[:, kept], right, rcond=None)[0]
    return forces


def _add_member(pushes: Array, frame: Frame, member: int) -> None:
    """What a unit of each end's moment, and of its tension, puts on its joints."""
    along = frame.directions[member]
    shear = np.array([-along[1], along[0]]) / frame.lengths[member]
    for side, node in enumerate(frame.ends[member]):
        way, forces = 1 - 2 * side, slice(3 * node, 3 * node + 2)
        pushes[forces, 3 * member + 2] = way * along
        for moment in np.flatnonzero(~frame.hinged[member]):
            pushes[forces, 3 * member + moment] = way * (1 - 2 * moment) * shear
        if not frame.hinged[member, side]:
            pushes[3 * node + 2, 3 * member + side] = way


def _support_direction(frame: Frame, node: int, axis: int) -> Array:
    c, s = frame.axes[node]
    return np.array([(c, s, 0.0), (-s, c, 0.0), (0.0, 0.0, 1.0)][axis])
