"""Cholesky's method for a symmetric band."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache

import numpy as np
from scipy.linalg.blas import dtrmm, dtrsm
from scipy.linalg.lapack import dpbtrf, dpbtrs
from threadpoolctl import ThreadpoolController

from calcsheets.model.frame import Array

Solver = Callable[[Array], Array]
# LAPACK solves for one load case at a time. With this many, and this wide a band, whole blocks are quicker.
FEWEST_CASES, LEAST_WIDTH = 6, 24


@cache
def _threads() -> ThreadpoolController:
    return ThreadpoolController()


def _one_thread() -> AbstractContextManager[object]:
    """A band's blocks are small: threads gain little, and on a busy machine lose tenfold."""
    return _threads().limit(limits=1)


def place_in_band(rows: Array, columns: Array, width: int) -> Array:
    """Of terms on or below the diagonal, in a band that holds one column after another."""
    return rows + columns * np.int64(width)


def band_solver(band: Array, order: Array, place: Array) -> Solver:
    """``band`` is overwritten. Its unknowns are the caller's in ``order``, and ``place`` takes them back.

    Raises LinAlgError unless the matrix is positive definite.
    """
    with _one_thread():
        factor, failed_at = dpbtrf(band.reshape(len(order), -1).T, lower=1, overwrite_ab=1)
    if failed_at:
        raise np.linalg.LinAlgError("The matrix is not positive definite.")

    def solve(loads: Array) -> Array:
        if loads.ndim == 2 and loads.shape[1] >= FEWEST_CASES and len(factor) > LEAST_WIDTH:
            with _one_thread():
                return _by_blocks(factor, np.ascontiguousarray(loads[order], float))[place]
        return dpbtrs(factor, loads[order], lower=1, overwrite_b=1)[0][place]

    return solve


def _by_blocks(factor: Array, values: Array) -> Array:
    """Solves L Lᵀ x = values, in place.

    In blocks as large as the band is wide, L has a lower triangle on the diagonal and an upper one below that. The band
    already holds each as a square array, of which BLAS reads only the triangle. BLAS sees the values transposed.
    """
    width, size = len(factor) - 1, len(values)
    terms = factor.T.ravel()

    def block(row: int, column: int) -> Array:
        start = row + column * width
        square = terms[start : start + width * width]
        if len(square) < width * width:
            square = np.pad(square, (0, width * width - len(square)))
        return square.reshape(width, width).T

    starts = range(0, size, width)
    parts = [values[start : start + width].T for start in starts]
    diagonals = [
        block(start, start)[: part.shape[1], : part.shape[1]] for start, part in zip(starts, parts, strict=True)
    ]
    below = [block(start + width, start) for start in starts[:-1]]
    for index, part in enumerate(parts):
        if index:
            part -= dtrmm(1.0, below[index - 1], parts[index - 1], side=1, trans_a=1)[:, : part.shape[1]]
        part[...] = dtrsm(1.0, diagonals[index], part, side=1, lower=1, trans_a=1, overwrite_b=1)
    for index, part in reversed(list(enumerate(parts))):
        if index < len(below):
            following = np.zeros_like(part)
            following[:, : parts[index + 1].shape[1]] = parts[index + 1]
            part -= dtrmm(1.0, below[index], following, side=1, overwrite_b=1)
        part[...] = dtrsm(1.0, diagonals[index], part, side=1, lower=1, overwrite_b=1)
    return values
