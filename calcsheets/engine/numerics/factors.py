"""Factorising the structure's equations, once for all load cases."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra, reverse_cuthill_mckee
from scipy.sparse.linalg import SuperLU, splu

from calcsheets.engine.numerics.band import Solver, band_solver, place_in_band
from calcsheets.model.frame import Array

NARROW_BAND = 150
# Beyond either of these, a sparse factorisation needs less time or less memory.
WIDEST_BAND = 400
LARGEST_BAND = 40_000_000  # numbers


def definite_solver(matrix: sparse.csr_array, nodes: Array | None = None) -> Solver:
    """``nodes`` has the node of each unknown, in rising order.

    Raises LinAlgError or RuntimeError if rounding has left the matrix singular.
    """
    size = matrix.shape[0]
    if not size:
        return lambda loads: loads
    order = place = np.arange(size, dtype=matrix.indices.dtype)
    counts = np.diff(matrix.indptr)
    rows, columns = np.repeat(order, counts), matrix.indices
    width = int((rows - columns).max(initial=0))
    if nodes is not None:
        other = reverse_cuthill_mckee(sparse.csr_matrix(matrix), symmetric_mode=True)
        places = np.empty_like(other)
        places[other] = order
        other_rows, other_columns = np.repeat(places, counts), places[columns]
        if (narrower := int((other_rows - other_columns).max(initial=0))) < width:
            order, place, width = other, places, narrower
            rows, columns = other_rows, other_columns
        if NARROW_BAND < width <= WIDEST_BAND and (solver := _condensed(matrix, nodes, order)):
            return solver
    if width > WIDEST_BAND or width * size > LARGEST_BAND:
        return _down_the_diagonal(matrix).solve
    lower = np.flatnonzero(rows >= columns)
    band = np.zeros(size * (width + 1))
    band[place_in_band(rows[lower], columns[lower], width)] = matrix.data[lower]
    return band_solver(band, order, place)


def positive_solver(matrix: sparse.csr_array) -> Solver:
    """For a symmetric matrix. Raises LinAlgError unless it is positive definite: unless every pivot is positive."""
    if not matrix.shape[0]:
        return lambda loads: loads
    try:
        factors = _down_the_diagonal(matrix)
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from None
    if (factors.perm_r != factors.perm_c).any() or not (factors.U.diagonal() > 0).all():
        raise np.linalg.LinAlgError("The matrix is not positive definite.")
    return factors.solve


def _down_the_diagonal(matrix: sparse.csr_array) -> SuperLU:
    """Left to itself, SuperLU pads small blocks with zeros, which triples the factors of members cut into pieces."""
    columns, options = sparse.csc_array(matrix.T), {"SymmetricMode": True}
    return splu(columns, "MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=1, panel_size=4, options=options)


def _condensed(matrix: sparse.csr_array, nodes: Array, order: Array) -> Solver | None:
    """Eliminates the black squares of a chessboard of nodes first. On a grid, that halves the band's length."""
    row_nodes, column_nodes = np.repeat(nodes, np.diff(matrix.indptr)), nodes[matrix.indices]
    is_own = row_nodes == column_nodes
    black = _chessboard(row_nodes[~is_own], column_nodes[~is_own], nodes[-1] + 1, nodes[order[-1]])
    gone, kept = np.flatnonzero(black[nodes]), order[~black[nodes[order]]]
    if not 0.4 * len(nodes) < len(gone) < len(nodes):
        return None
    flexibility = _inverse_by_node(matrix[gone][:, gone], nodes[gone])
    rows = matrix[kept]
    coupling = rows[:, gone]
    carried = coupling @ flexibility
    rest = definite_solver(sparse.csr_array(rows[:, kept] - carried @ coupling.T))

    def solve(loads: Array) -> Array:
        result = np.empty_like(loads)
        result[kept] = rest(loads[kept] - carried @ loads[gone])
        result[gone] = flexibility @ (loads[gone] - coupling.T @ result[kept])
        return result

    return solve


def _chessboard(first: Array, second: Array, count: int, origin: int) -> Array:
    """Whether each node is black. No two black ones are linked. ``first``, of the two ends of each link, is sorted."""
    starts = np.searchsorted(first, np.arange(count + 1))
    links = sparse.csr_array((np.ones(len(first)), second, starts), (count, count))
    black = dijkstra(links, indices=origin, unweighted=True, limit=count).clip(max=2 * count + 1) % 2 == 0
    black[first[black[first] & black[second]]] = False
    return black


def _inverse_by_node(matrix: sparse.csr_array, nodes: Array) -> sparse.csr_array:
    """Of a matrix that links only the unknowns of one node, of which there are three at most."""
    block = np.cumsum(np.diff(nodes, prepend=nodes[0]) > 0)
    first = np.searchsorted(block, np.arange(block[-1] + 1))[block]
    slot, terms = np.arange(len(nodes)) - first, matrix.tocoo()
    blocks = np.tile(np.eye(3)[:, :, None], block[-1] + 1)
    blocks[slot[terms.row], slot[terms.col], block[terms.row]] = terms.data
    for pivot in range(3):  # Gauss and Jordan, in place
        diagonal, column = blocks[pivot, pivot].copy(), blocks[:, pivot].copy()
        if not (diagonal > 0).all():
            raise np.linalg.LinAlgError("The matrix is not positive definite.")
        blocks[:, pivot], blocks[pivot, pivot], column[pivot] = 0.0, 1.0, 0.0
        blocks[pivot] /= diagonal
        blocks -= column[:, None] * blocks[pivot]
    values = blocks[slot, :, block]
    rows, slots = np.nonzero(values * (np.arange(3) < np.bincount(block)[block, None]))
    return sparse.csr_array((values[rows, slots], (rows, first[rows] + slots)), matrix.shape)


def bordered_solver(stiffness: sparse.csr_array, border: sparse.csr_array, flexibility: Array) -> Solver:
    """For [[K, Bᵀ], [B, −F]]: movements, and the forces that are kept as unknowns."""
    matrix = sparse.block_array([[stiffness, border.T], [border, sparse.diags_array(-flexibility)]], format="csc")
    # Forces and movements are first put on one footing by the softest spring. Left to itself, the scaling below would
    # favour the diagonal, and pivoting there would rebuild the stiffness matrix with all its rounding.
    soft = max(flexibility.max(initial=0.0), 0.0) or 1 / (stiffness.diagonal().max(initial=0.0) or 1.0)
    scale = np.repeat([soft**0.5, soft**-0.5], [stiffness.shape[0], len(flexibility)])
    largest = abs(sparse.diags_array(scale) @ matrix @ sparse.diags_array(scale)).max(axis=0).toarray().ravel()
    scale /= np.sqrt(np.where(largest > 0, largest, 1.0))
    factors = splu(sparse.csc_array(sparse.diags_array(scale) @ matrix @ sparse.diags_array(scale)))
    return lambda loads: scale[:, None] * factors.solve(scale[:, None] * loads)
