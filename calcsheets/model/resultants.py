"""What the loads come to, by statics alone."""

from typing import NamedTuple

import numpy as np

from calcsheets.model.frame import Array, Frame, Loading, Loads


class Weighed(NamedTuple):
    """The sums of the downward loads and of the upward ones. Both are magnitudes."""

    down: Array
    up: Array


def weighed(frame: Frame, loading: Loading) -> Weighed:
    """For the cases, and then the combinations. Each load counts by its own vertical resultant."""
    loads = loading.loads
    points, lines = loads.points, loads.lines
    at_points = _global(frame, points, points["px"], points["py"])[1]
    along_lines = _global(frame, lines, lines["wx"].mean(axis=1), lines["wy"].mean(axis=1))[1]
    cases = np.concatenate([np.repeat(np.arange(len(loads)), len(frame.nodes)), points["case"], lines["case"]])
    forces = np.concatenate([loads.nodal[..., 1].ravel(), at_points, along_lines * (lines["to"] - lines["from"])])
    forces[np.abs(forces) < 1e-12 * np.abs(forces).max()] = 0.0
    down, up = (np.bincount(cases, np.maximum(way * forces, 0.0), len(loads)) for way in (-1, 1))
    factors = np.vstack([np.eye(len(loads)), loading.factors])
    same, opposite = np.maximum(factors, 0.0), np.maximum(-factors, 0.0)
    return Weighed(same @ down + opposite @ up, same @ up + opposite @ down)


def resultant(frame: Frame, loads: Loads, nodes: Array, members: Array) -> Array:
    """(cases, 3): Fx, Fy and the moment about the first node, of the loads on the nodes and members chosen."""
    total = nodal_resultant(frame, loads.nodal * nodes[:, None])
    points, lines = loads.points[members[loads.points["member"]]], loads.lines[members[loads.lines["member"]]]
    _add(total, frame, points, points["at"], points["px"], points["py"])
    np.add.at(total[:, 2], points["case"], points["M"])
    length = lines["to"] - lines["from"]
    for end in (0, 1):  # a trapezium is two triangles
        at = lines["from"] + length * (1 + end) / 3
        _add(total, frame, lines, at, lines["wx"][:, end] * length / 2, lines["wy"][:, end] * length / 2)
    return total


def nodal_resultant(frame: Frame, nodal: Array) -> Array:
    """The same, of forces and couples at the nodes."""
    x, y = (frame.xy - frame.xy[0]).T
    total = nodal.sum(axis=1)
    total[:, 2] += frame.sense * (nodal[..., 0] @ y - nodal[..., 1] @ x)
    return np.asarray(total)


def _global(frame: Frame, loads: Array, along: Array, across: Array) -> tuple[Array, Array]:
    c, s = frame.directions[loads["member"]].T
    return along * c - across * s, along * s + across * c


def _add(total: Array, frame: Frame, loads: Array, at: Array, along: Array, across: Array) -> None:
    members = loads["member"]
    x, y = (frame.xy[frame.ends[members, 0]] - frame.xy[0] + at[:, None] * frame.directions[members]).T
    fx, fy = _global(frame, loads, along, across)
    np.add.at(total, loads["case"], np.column_stack([fx, fy, frame.sense * (fx * y - fy * x)]))
