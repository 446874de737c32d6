"""Mechanisms, found from the true arcs. The equations only approximate them, and give a semicircle some stiffness."""

import numpy as np

from calcsheets.engine.girder.system import DEFLECTION, SLOPE, TWIST, WARPING, Array, Girder

NEARLY = 1e-3  # a movement of size 1 that strains the supports by less than this is free


def plan(girder: Girder) -> tuple[Array, Array]:
    """Each node's place and heading as complex numbers. The girder starts at 0 along the real axis."""
    turn = girder.length * girder.curvature
    heading = np.exp(-1j * np.append(0.0, np.cumsum(turn)))
    return np.append(0.0, np.cumsum(girder.length * heading[:-1] * _chord(turn))), heading


def _chord(turn: Array) -> Array:
    """The chord of an arc of length 1 that starts along the real axis."""
    return np.exp(-0.5j * turn) * np.sinc(turn / (2 * np.pi))


def mechanism(girder: Girder) -> str | None:
    """How the girder can move without strain, if it can."""
    place, heading = plan(girder)
    held = girder.restraints > 0
    bearings = place[held[:, DEFLECTION]]
    if not len(bearings):
        return "nothing holds its deflection"
    reach = max(abs(bearings - bearings[0]).max(), girder.length.min())

    def strains(f: Array, turn: Array) -> Array:
        """Of the supports, under a deflection and a rotation: slope + i twist."""
        f = (f - f[held[:, DEFLECTION]].mean()) / reach
        return np.concatenate([f[held[:, DEFLECTION]], turn.real[held[:, SLOPE]], turn.imag[held[:, TWIST]]])

    columns = [strains((place * start).real, heading * start) for start in (1, 1j)]
    if _is_free(columns):
        return "it can turn as a rigid body about a line through its supports"
    runs = _runs_free_to_warp(girder)
    if len(runs) + 2 > len(columns[0]) or _is_free(columns + [strains(*_twisted(girder, heading, r)) for r in runs]):
        return "where J is 0, it can twist at a uniform rate"
    return None


def _is_free(columns: list[Array]) -> bool:
    sizes = np.linalg.svd(np.array(columns), compute_uv=False)
    return len(sizes) < len(columns) or bool(sizes[-1] < NEARLY)


def _runs_free_to_warp(girder: Girder) -> list[slice]:
    """The runs of segments with J = 0 whose rate of twist is held by no support and by no neighbour."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], girder.GJ == 0, [0]]))).reshape(-1, 2)
    warps = np.concatenate([[False], girder.ECw > 0, [False]])
    return [
        slice(first, last)
        for first, last in edges
        if not (warps[first] or warps[last + 1] or girder.restraints[first : last + 1, WARPING].any())
    ]


def _twisted(girder: Girder, heading: Array, run: slice) -> tuple[Array, Array]:
    """The deflection and rotation of every node when a run twists uniformly by 1 and nothing bends."""
    length, turn = girder.length, girder.length * girder.curvature
    twist = np.zeros(len(length))
    twist[run] = length[run] / length[run].sum()
    rotation = heading * np.append(0.0, np.cumsum(1j * twist * _chord(turn) / heading[1:]))
    own = turn / 6 - turn**3 / 120 + turn**5 / 5040  # (1 − sin ρ/ρ)/ρ
    return np.append(0.0, np.cumsum(length * ((rotation[:-1] * _chord(turn)).real + twist * own))), rotation
