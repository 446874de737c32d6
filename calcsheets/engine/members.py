"""Members as three independent springs each, and their loads as those of simple beams.

Inside the engine, moments and rotations are anticlockwise, and a node's freedoms lie in its support's axes. With φ an
end's rotation from the chord, a member's three deformations and their forces are

    stretch                     mean tension N     EA/L
    φi + φj  (one φ if hinged)  sway moment        3EI/L
    φi − φj                     uniform moment     EI/L

so the stiffness matrix is Bᵀ k B with k diagonal. Loads within members enter as the end rotations of a simple beam; no
fixed-end moment is used, which keeps the engine independent of the hand methods that it referees.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from calcsheets.model.frame import Array, Frame, Loads

_GAUSS, _WEIGHTS = np.polynomial.legendre.leggauss(3)  # exact for a linear load times a cubic influence line


def deformation_matrix(frame: Frame) -> sparse.csr_array:
    """B: a row for each member's stretch, then each sway and each uniform bending, then each spring."""
    count, length = len(frame.members), frame.lengths
    joined = ~frame.hinged
    values = np.zeros((3, count, 2, 3))
    for end, sign in enumerate((-1.0, 1.0)):
        c, s = turned(frame.directions, frame.axes[frame.ends[:, end]], -1).T
        c, s = np.where(np.abs(c) < 1e-13, 0.0, c), np.where(np.abs(s) < 1e-13, 0.0, s)
        chord = sign * joined.sum(axis=1) / length
        values[0, :, end, 0], values[0, :, end, 1] = sign * c, sign * s
        values[1, :, end, 0], values[1, :, end, 1], values[1, :, end, 2] = chord * s, -chord * c, joined[:, end]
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


def stiffnesses(frame: Frame) -> Array:
    """k, for each row of B. It is 0 for a rigid member's stretch and for bending that hinges release."""
    joined, bending = ~frame.hinged, frame.E * frame.I / frame.lengths
    return np.concatenate([
        np.where(frame.rigid, 0.0, frame.E * frame.A / frame.lengths),
        np.where(joined.any(axis=1), 3 * bending, 0.0),
        np.where(joined.all(axis=1), bending, 0.0),
        frame.springs[frame.springs > 0],
    ])  # fmt: skip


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
class Concentrated:
    """Loads within members as point forces and anticlockwise couples that have the same effect on the members' ends."""

    case: Array
    member: Array
    at: Array
    px: Array
    py: Array
    couple: Array


def concentrate(loads: Loads, sense: int) -> Concentrated:
    points, lines = loads.points, loads.lines
    share = (1 + _GAUSS) / 2
    span = (lines["to"] - lines["from"])[:, None]
    shapes = np.array([1 - share, share]) * _WEIGHTS / 2
    case, member = (np.concatenate([points[name], np.repeat(lines[name], 3)]) for name in ("case", "member"))
    px, py = (np.concatenate([points[f"p{axis}"], (lines[f"w{axis}"] @ shapes * span).ravel()]) for axis in "xy")
    at = np.concatenate([points["at"], (lines["from"][:, None] + span * share).ravel()])
    return Concentrated(case, member, at, px, py, np.concatenate([-sense * points["M"], np.zeros(3 * len(lines))]))


@dataclass(frozen=True)
class SimpleBeams:
    """Each member under its own loads, simply supported. Arrays are (2 ends, cases, members)."""

    along: Array  # the loads that reach each end, in local x, by the lever rule
    across: Array  # and in local y
    rotations: Array


def simple_beams(frame: Frame, loads: Loads, forces: Concentrated) -> SimpleBeams:
    shape = (len(loads), len(frame.members))
    index = forces.case * shape[1] + forces.member
    length = frame.lengths[forces.member]
    a = forces.at / length
    b, p, couple = 1 - a, forces.py, forces.couple / length
    bending = np.nan_to_num(frame.lengths**2 / (6 * frame.E * frame.I))  # a bar without I stays straight
    rotations = bending * np.array([
        scatter(index, p * a * b * (1 + b) + couple * (3 * b * b - 1), shape),
        scatter(index, -p * a * b * (1 + a) + couple * (3 * a * a - 1), shape),
    ])  # fmt: skip
    if loads.curvatures is not None:
        rotations += np.multiply.outer((-0.5, 0.5), loads.curvatures * frame.lengths)
    return SimpleBeams(
        np.array([scatter(index, forces.px * share, shape) for share in (b, a)]),
        np.array([scatter(index, share, shape) for share in (p * b - couple, p * a + couple)]),
        rotations,
    )
