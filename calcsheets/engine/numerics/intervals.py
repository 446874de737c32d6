"""Many polynomials on the interval from 0 to 1. Coefficients lie along the first axis, lowest power first."""

from functools import cache
from math import comb

import numpy as np

from calcsheets.model.frame import Array


def rescaled(coefficients: Array, start: Array | float, width: Array | float) -> Array:
    """The same curves, with the stretch from ``start`` to ``start + width`` as the new interval."""
    found = np.array(coefficients, float)
    if np.any(start):
        for done in range(len(found) - 1):
            for power in range(len(found) - 2, done - 1, -1):
                found[power] += start * found[power + 1]
    factor = width
    for power in range(1, len(found)):
        found[power] *= factor
        factor = factor * width
    return found


def hull(coefficients: Array) -> Array:
    """The Bernstein coefficients. On the interval, each curve lies between the least and the largest of its own."""
    count = len(coefficients)
    return (_bernstein(count) @ coefficients.reshape(count, -1)).reshape(coefficients.shape)


@cache
def _bernstein(count: int) -> Array:
    found = np.zeros((count, count))
    for i, j in np.ndindex(count, count):
        found[i, j] = comb(i, j) / comb(count - 1, j)
    return found


def economised(coefficients: Array, error: float) -> Array:
    """The same curves to within an error, of as low a degree as can be. Their ends stay where they are."""
    found = np.array(coefficients, float)
    while len(found) > 3:
        degree = len(found) - 1
        error -= np.abs(found[-1]).max() * 4.0 ** (1.5 - degree)
        if error < 0:
            break
        found = found[:-1] - np.multiply.outer(_ripple(degree)[:-1], found[-1])
    return found


@cache
def _ripple(degree: int) -> Array:
    """τ (τ − 1) times a Chebyshev polynomial. Its highest coefficient is 1, and it stays within 4^(1.5 − degree)."""
    inner = (1 - np.cos((np.arange(degree - 2) + 0.5) * np.pi / (degree - 2))) / 2
    return np.polynomial.polynomial.polyfromroots([0.0, 1.0, *inner])


def cubic_peaks(cubics: Array) -> Array:
    """Four places that include those of each cubic's extremes: the ends, and the roots of its slope."""
    a, b, c = 3 * cubics[3], cubics[2], cubics[1]
    q = -b - np.copysign(np.sqrt(np.maximum(b * b - a * c, 0)), b)  # no cancellation, even where the cubic is flatter
    places = np.zeros((4, *b.shape))
    np.divide(q, a, out=places[1], where=np.abs(q) < np.abs(a))
    np.divide(c, q, out=places[2], where=np.abs(c) < np.abs(q))
    places[3] = 1.0
    return np.maximum(places, 0.0, out=places)


@cache
def gauss_legendre(count: int) -> tuple[Array, Array]:
    """The points and weights for the interval from −1 to 1."""
    return np.polynomial.legendre.leggauss(count)
