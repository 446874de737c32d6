"""Factorising the structure's equations, once for all load cases."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from calcsheets.model.frame import Array

Solver = Callable[[Array], Array]
WIDEST_BAND = 160  # beyond this, a sparse factorisation needs less memory and time


def definite_solver(matrix: sparse.csr_array) -> Solver:
    """Raises LinAlgError or RuntimeError if rounding has left the matrix singular."""
    size = matrix.shape[0]
    if not size:
        return lambda loads: loads
    rows, columns = np.repeat(np.arange(size), np.diff(matrix.indptr)), matrix.indices
    orders = (np.arange(size), reverse_cuthill_mckee(sparse.csr_matrix(matrix), symmetric_mode=True))
    places = [np.argsort(order) for order in orders]
    widths = [int((place[rows] - place[columns]).max(initial=0)) for place in places]
    best = int(np.argmin(widths))
    order, place, width = orders[best], places[best], widths[best]
    if width > WIDEST_BAND:
        options = {"SymmetricMode": True}
        return splu(matrix.T, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).solve
    rows, columns = place[rows], place[columns]
    lower = rows >= columns
    band = np.zeros((width + 1, size), order="F")
    band[(rows - columns)[lower], columns[lower]] = matrix.data[lower]
    factor = cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
    return lambda loads: cho_solve_banded((factor, True), loads[order], overwrite_b=True, check_finite=False)[place]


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
