"""Whether a frame is a mechanism, judged by its geometry and not by its stiffness.

Rigidly joined members merge into bodies with three freedoms each; a node with only hinged ends keeps two. Hinges, bars
and supports tie these together, and any motion that the ties allow is a mechanism. A pivot threshold on the stiffness
matrix would refuse sound slender structures, and accept some mechanisms.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from calcsheets.engine.frame.beds import bedding
from calcsheets.model.frame import Array, Frame
from calcsheets.model.problems import listing

FREE = 1e-10  # ties that stretch less than this, per unit of motion, do not resist it
_SHIFT = 1e-12
_DENSE = 60


def mechanism(frame: Frame) -> Array | None:
    """A motion that strains nothing, as (nodes, 3) movements and anticlockwise turns, or None if there is none."""
    count = len(frame.nodes)
    if frame.needs_cutting:
        motion = mechanism(bedding(frame).mesh.fine)
        return None if motion is None else motion[:count]
    whole = frame.ends[~frame.hinged.any(axis=1)]
    _, body = connected_components(sparse.coo_array((np.ones(len(whole)), whole.T), (count, count)), directed=False)
    bodies = body.max() + 1
    centre = np.column_stack([np.bincount(body, column) for column in frame.xy.T]) / np.bincount(body)[:, None]
    spins = np.bincount(body, frame.turns) > 0

    def along(owners: Array, nodes: Array, directions: Array) -> sparse.csr_array:
        """The movement, in each direction, of the point of each body that lies at each node."""
        arm = (frame.xy[nodes] - centre[owners]) / frame.size
        values = np.column_stack([directions, directions[:, 1] * arm[:, 0] - directions[:, 0] * arm[:, 1]])
        columns = 3 * owners[:, None] + np.arange(3)
        return sparse.csr_array(
            (values.ravel(), columns.ravel(), 3 * np.arange(len(nodes) + 1)), (len(nodes), 3 * bodies)
        )

    ties = []
    pinned = frame.hinged.sum(axis=1) == 1
    hinge, root = frame.ends[pinned][frame.hinged[pinned]], frame.ends[pinned][~frame.hinged[pinned]]
    if len(hinge):
        for unit in np.eye(2):
            directions = np.tile(unit, (len(hinge), 1))
            ties.append(along(body[root], hinge, directions) - along(body[hinge], hinge, directions))
    links = frame.hinged.all(axis=1) & ~frame.slack
    if links.any():
        start, end = frame.ends[links].T
        ties.append(along(body[end], end, frame.directions[links]) - along(body[start], start, frame.directions[links]))
    holds = frame.held | (frame.springs > 0)
    for axis, directions in enumerate((frame.axes, frame.axes[:, ::-1] * (-1, 1))):
        nodes = np.flatnonzero(holds[:, axis])
        ties.append(along(body[nodes], nodes, directions[nodes]))
    locked = 3 * np.concatenate([body[holds[:, 2]], np.flatnonzero(~spins)]) + 2
    ties.append(sparse.csr_array((np.ones(len(locked)), locked, np.arange(len(locked) + 1)), (len(locked), 3 * bodies)))

    motion = _null_vector(sparse.vstack(ties, format="csr"))
    if motion is None:
        return None
    nodes = np.arange(count)
    moves = [along(body, nodes, np.tile(unit, (count, 1))) @ motion for unit in np.eye(2)]
    return np.column_stack([*moves, motion[3 * body + 2] / frame.size])


def _null_vector(ties: sparse.csr_array) -> Array | None:
    """A mixture of all the motions that the ties allow."""
    rows, columns = ties.shape
    motion = np.random.default_rng(0).uniform(0.5, 1.5, columns)
    if columns <= _DENSE:
        _, sizes, shapes = np.linalg.svd(np.vstack([ties.toarray(), np.zeros((columns, columns))]), full_matrices=False)
        free = shapes[sizes < FREE]
        return free.T @ (free @ motion) if len(free) else None
    # Inverse iteration on TᵀT, in a bordered form that does not square the small singular values.
    blocks = [[_SHIFT * sparse.eye_array(rows), ties], [ties.T, -_SHIFT * sparse.eye_array(columns)]]
    factors = splu(sparse.block_array(blocks, format="csc"))
    for _ in range(3):
        motion = factors.solve(np.concatenate([np.zeros(rows), motion]))[rows:]
        motion /= np.linalg.norm(motion)
    return motion if np.linalg.norm(ties @ motion) < FREE else None


def describe(frame: Frame, motion: Array) -> str:
    """The joints that move in a mechanism, and how."""
    size = np.abs(motion * (1, 1, frame.size))
    moving = size > 1e-6 * size.max()
    kinds = {
        "move in x": moving[:, 0] & ~moving[:, 1],
        "move in y": moving[:, 1] & ~moving[:, 0],
        "move in x and y": moving[:, 0] & moving[:, 1],
        "rotate": moving[:, 2] & frame.turns,
    }
    parts = []
    for how, which in kinds.items():
        names = [frame.nodes[node] for node in np.flatnonzero(which)]
        if names:
            joints = "joints" if len(names) > 1 else "joint"
            parts.append(f"{joints} {listing(names, 12)} can {how}")
    return "; ".join(parts)
