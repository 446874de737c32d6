"""A symmetric matrix that is factorised again and again, with new values in the same places."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from calcsheets.engine.numerics.band import Solver, band_solver, place_in_band
from calcsheets.engine.numerics.factors import LARGEST_BAND, NARROW_BAND, positive_solver
from calcsheets.model.frame import Array


class Assembly:
    """``rows`` and ``columns`` place each term, in both triangles. Terms at one place add, and one at −1 is dropped."""

    def __init__(self, rows: Array, columns: Array, size: int) -> None:
        self._size, self._kept = size, np.flatnonzero((rows >= 0) & (columns >= 0))
        self._rows, self._columns = rows, columns = rows[self._kept], columns[self._kept]
        self._order = self._place = np.arange(size)
        self._width = int((rows - columns).max(initial=0))
        if self._width > NARROW_BAND / 3:
            order = reverse_cuthill_mckee(sparse.csr_matrix((np.ones(len(rows)), (rows, columns)), (size, size)), True)
            place = np.argsort(order)
            if (width := int((place[rows] - place[columns]).max())) < self._width:
                self._order, self._place, self._width = order, place, width
        rows, columns = self._place[rows], self._place[columns]
        lower = rows >= columns
        self._lower, self._in_band = self._kept[lower], place_in_band(rows, columns, self._width)[lower]

    def matrix(self, terms: Array) -> sparse.csr_array:
        return sparse.csr_array((terms[self._kept], (self._rows, self._columns)), (self._size, self._size))

    def positive_solver(self, terms: Array) -> Solver:
        """Raises LinAlgError unless the matrix is positive definite."""
        size, width = self._size, self._width
        if not size or width > NARROW_BAND or width * size > LARGEST_BAND:
            return positive_solver(self.matrix(terms))
        band = np.bincount(self._in_band, terms[self._lower], size * (width + 1))
        return band_solver(band, self._order, self._place)
