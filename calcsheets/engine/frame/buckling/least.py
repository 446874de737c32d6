"""The least positive λ at which K − λ G stops being positive definite.

Lanczos' method proposes it, and a factorisation just below it proves that there is none lower. Members in tension give
G large negative eigenvalues, among which the method is slow. The problem is then shifted towards the answer.
"""

from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from calcsheets.engine.numerics.band import Solver
from calcsheets.engine.numerics.factors import positive_solver
from calcsheets.model.frame import Array

MOST_DENSE = 100  # freedoms
BELOW = 1 - 1e-4  # the share of λ at which the matrix is proved to be still definite
OUT_OF_REACH = 1e9  # times the factor that softens or stiffens some one freedom by its whole stiffness
MOST_SHIFTS = 60


class Lost(Exception):
    """Rounding hides the answer."""


class Root(NamedTuple):
    factor: float
    vector: Array


class Least:
    """For one stiffness matrix, and any number of geometric ones."""

    def __init__(self, stiffness: sparse.csr_array) -> None:
        self.stiffness, self.size = stiffness, stiffness.shape[0]
        self._start = np.random.default_rng(0).normal(size=self.size)
        self._solver = _definite(stiffness) if self.size > MOST_DENSE else None

    def of(self, geometric: sparse.csr_array) -> Root | None:
        """None if there is no such λ."""
        if not geometric.count_nonzero():
            return None
        scales = sparse.diags_array(self.stiffness.diagonal() ** -0.5)
        least = 1 / abs(scales @ geometric @ scales).max()
        return self._dense(geometric, least) if self.size <= MOST_DENSE else self._sparse(geometric, least)

    def _dense(self, geometric: sparse.csr_array, least: float) -> Root | None:
        try:
            values, vectors = linalg.eigh(
                geometric.toarray(), self.stiffness.toarray(), subset_by_index=[self.size - 1] * 2
            )
        except linalg.LinAlgError:
            raise Lost from None
        return Root(1 / values[0], vectors[:, 0]) if values[0] * least * OUT_OF_REACH > 1 else None

    def _sparse(self, geometric: sparse.csr_array, least: float) -> Root | None:
        if self._solver is None:
            raise Lost
        low, high, solver = 0.0, np.inf, self._solver
        for _ in range(MOST_SHIFTS):
            root = self._proposed(geometric, low, solver, least)
            if root is not None and root.factor < least * OUT_OF_REACH:
                if _definite(self.stiffness - BELOW * root.factor * geometric):
                    return root
                high = min(high, root.factor)
            trial = (low + high) / 2 if high < np.inf else max(30 * low, least)
            while (shifted := _definite(self.stiffness - trial * geometric)) is None:
                high, trial = trial, (low + trial) / 2
                if high - low < 1e-9 * max(high, least):
                    raise Lost
            low, solver = trial, shifted
            if low > least * OUT_OF_REACH:
                return None
        raise Lost

    def _proposed(self, geometric: sparse.csr_array, shift: float, solver: Solver, least: float) -> Root | None:
        """The nearest root above the shift, if a few steps find it."""
        unit = max(shift, least)  # ARPACK's tolerance is absolute for tiny values
        try:
            values, vectors = eigsh(
                unit * geometric,
                1,
                self.stiffness - shift * geometric,
                Minv=LinearOperator(geometric.shape, solver, dtype=float),
                which="LA",
                v0=self._start,
                tol=1e-6,
                maxiter=6,
            )
        except ArpackError:
            return None
        return Root(shift + unit / values[0], vectors[:, 0]) if values[0] > 0 else None


def _definite(matrix: sparse.csr_array) -> Solver | None:
    """Its solver, if it is positive definite."""
    try:
        return positive_solver(matrix)
    except np.linalg.LinAlgError:
        return None
