"""Members as three independent springs each, and their loads as those of simple beams.

Inside the engine, moments and rotations are anticlockwise, and a node's freedoms lie in its support's axes. With φ an
end's rotation from the chord, a member's three deformations and their forces are

    stretch                     mean tension N     EA/L
    φi + φj  (one φ if hinged)  sway moment        3EI/L
    φi − φj                     uniform moment     EI/L

so the stiffness matrix is Bᵀ k B with k diagonal. Those are a uniform member's values. ``flexure`` gives those of
any member, and the shares of φi and φj that keep its two bendings independent. Loads within members enter as the end
rotations of a simple beam; no fixed-end moment is used, which keeps the engine independent of the hand methods.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from calcsheets.engine.frame.flexure import Flexure
from calcsheets.engine.numerics.intervals import gauss_legendre
from calcsheets.model.frame import Array, Frame, Loads

# Which of a force's influences belong to its part along the member, and which to its part across.
_ALONG, _ACROSS = [0, 1, 4], [0, 1, 2, 3]


def deformation_matrix(flexure: Flexure) -> sparse.csr_array:
    """B: a row for each member's stretch, then each sway and each uniform bending, then each spring."""
    frame, shares = flexure.frame, flexure.sway_shares
    count, length = len(frame.members), frame.lengths
    joined, directions = ~frame.hinged, end_directions(frame)
    values = np.zeros((3, count, 2, 3))
    for end, sign in enumerate((-1.0, 1.0)):
        c, s = directions[:, end].T
        chord = sign * shares.sum(axis=1) / length
        values[0, :, end, 0], values[0, :, end, 1] = sign * c, sign * s
        values[1, :, end, 0], values[1, :, end, 1], values[1, :, end, 2] = chord * s, -chord * c, shares[:, end]
        values[2, :, end, 2] = -sign * joined.all(axis=1)
    freedoms = (3 * frame.ends[:, :, None] + np.arange(3)).ravel()
    sprung = np.flatnonzero(frame.springs)
    starts = np.concatenate([6 * np.arange(3 * count), 18 * count + np.arange(len(sprung) + 1)])
    matrix = sparse.csr_array(
        (np.concatenate([values.ravel(), np.ones(len(sprung))]), np.concatenate([*[freedoms] * 3, sprung]), starts),
        (3 * count + len(sprung), 3 * len(frame.nodes)),
    )
    matrix.eliminate_zeros()
    return matrix


def stiffnesses(flexure: Flexure) -> Array:
    """k, for each row of B. It is 0 for the stretch of a rigid or slack member, and for bending that hinges release."""
    springs, axial = flexure.frame.springs, np.where(flexure.frame.slack, 0.0, flexure.axial_stiffness)
    return np.concatenate([axial, *flexure.bending_stiffnesses(), springs[springs > 0]])


def free_freedoms(frame: Frame) -> Array:
    """(nodes, 3): those that no support holds. A joint's rotation counts only if a member or a spring resists it."""
    free = ~frame.held
    free[:, 2] &= frame.turns | (frame.springs[:, 2] > 0)
    return free


def end_directions(frame: Frame) -> Array:
    """(members, 2 ends, 2): each member's direction, in the axes of the supports at its ends."""
    directions = turned(np.repeat(frame.directions[:, None], 2, axis=1), frame.axes[frame.ends], -1)
    directions[np.abs(directions) < 1e-13] = 0.0
    return directions


def turned(vectors: Array, axes: Array, way: int) -> Array:
    """Vectors (..., 2 or 3) turned anticlockwise by each angle of ``axes`` (way = 1), or back (way = −1)."""
    c, s = axes[..., 0], way * axes[..., 1]
    result = vectors.copy()
    result[..., 0], result[..., 1] = (
        c * vectors[..., 0] - s * vectors[..., 1],
        s * vectors[..., 0] + c * vectors[..., 1],
    )
    return result


def scatter(index: Array, values: Array, shape: tuple[int, ...]) -> Array:
    """Sums of values at flat indices, as an array of the shape given."""
    return np.bincount(index, values, int(np.prod(shape))).astype(float, copy=False).reshape(shape)


@dataclass(frozen=True)
class SimpleBeams:
    """Each member under its own loads, simply supported. Arrays are (2 ends, cases, members)."""

    along: Array  # the loads that reach each end, in local x, by the lever rule
    across: Array  # and in local y
    rotations: Array
    lengthening: Array  # (cases, members): of a haunched member, under its loads along it
    largest: Array  # (cases,): the largest of these loads, as a force


def _influences(flexure: Flexure, members: Array, a: Array) -> Array:
    """For a unit force at the share ``a`` of a span: the ends' shares and rotations in units; the lengthening."""
    return np.array([1 - a, a, *flexure.rotations_under_force(members, a), flexure.lengthening_under_force(members, a)])


def _spread(flexure: Flexure, members: Array, start: Array, stop: Array) -> Array:
    """(influences, 2, loads): for a load from ``start`` to ``stop`` that is 1 at its first end, or at its last."""
    if flexure.frame.is_uniform.all() and not start.any() and (stop == 1).all():  # one load stands for all
        members, start, stop = members[:1], start[:1], stop[:1]
    load, low, high = flexure.smooth_parts(members, start, stop)
    points, weights = gauss_legendre(flexure.gauss_points)
    places = low + (high - low) * (1 + points[:, None]) / 2
    share = (places - start[load]) / (stop - start)[load]
    shapes = np.array([1 - share, share]) * weights[:, None] / 2 * (high - low)
    by_part = np.einsum("igl,egl->iel", _influences(flexure, members[load], places), shapes)
    return np.add.reduceat(by_part, np.flatnonzero(np.diff(load, prepend=-1)), axis=2)


def simple_beams(flexure: Flexure, loads: Loads) -> SimpleBeams:
    frame = flexure.frame
    points, lines, shape = loads.points, loads.lines, (len(loads), len(frame.members))
    along, bent, largest = np.zeros((3, *shape)), np.zeros((4, *shape)), np.zeros(len(loads))

    def add(records: Array, along_effects: Array, across_effects: Array, sizes: Array) -> None:
        index = records["case"] * shape[1] + records["member"]
        for total, effect in zip((*along, *bent), (*along_effects, *across_effects), strict=True):
            if effect.any():
                total += scatter(index, effect, shape)
        np.maximum.at(largest, np.ascontiguousarray(records["case"]), sizes)

    if len(points):
        length = frame.lengths[points["member"]]
        a, couple = points["at"] / length, -frame.sense * points["M"] / length
        slopes = np.array([np.full_like(a, -1), np.ones_like(a), *flexure.rotations_under_couple(points["member"], a)])
        unit = _influences(flexure, points["member"], a)
        sizes = np.hypot(points["px"], points["py"]) + np.abs(points["M"]) / frame.size
        add(points, unit[_ALONG] * points["px"], unit[_ACROSS] * points["py"] + slopes * couple, sizes)
    if len(lines):
        length = frame.lengths[lines["member"]]
        wx, wy = (np.array(lines[name].T, order="C") * length for name in ("wx", "wy"))
        start, stop = lines["from"] / length, lines["to"] / length
        first, last = np.moveaxis(_spread(flexure, lines["member"], start, stop), 1, 0)
        sizes = (np.abs(wx) + np.abs(wy)).max(axis=0) * (stop - start) / 2
        add(lines, first[_ALONG] * wx[0] + last[_ALONG] * wx[1], first[_ACROSS] * wy[0] + last[_ACROSS] * wy[1], sizes)
    bent[2:] *= flexure.rotation_unit()
    if loads.curvatures is not None:
        bent[2:] += flexure.rotations_under_curvature()[:, None] * loads.curvatures * frame.lengths
    return SimpleBeams(along[:2], bent[:2], bent[2:], along[2], largest)
