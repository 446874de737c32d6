"""Many polynomials at once. Coefficients lie along the first axis, lowest power first."""

import numpy as np

from calcsheets.engine.numerics.intervals import hull, rescaled
from calcsheets.model.frame import Array

LOW_DEGREE = 5  # up to which roots are found by halving alone
FEW_CURVES = 200


def evaluate(coefficients: Array, t: Array | float) -> Array:
    value = np.empty(np.broadcast_shapes(coefficients.shape[1:], np.shape(t)))
    value[...] = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        value *= t
        value += coefficient
    return value


def trimmed(coefficients: Array) -> Array:
    """Without the highest powers, if no polynomial has them."""
    while len(coefficients) > 1 and not coefficients[-1].any():
        coefficients = coefficients[:-1]
    return coefficients


def _powers(coefficients: Array) -> Array:
    """1, 2, 3, … along the first axis."""
    others = (1,) * (coefficients.ndim - 1)
    return np.arange(1, len(coefficients) + 1).reshape(-1, *others)


def derivative(coefficients: Array) -> Array:
    return coefficients[1:] * _powers(coefficients)[:-1]


def integral(coefficients: Array) -> Array:
    """The integral from 0."""
    powers = _powers(coefficients)
    result = np.zeros((len(coefficients) + 1, *coefficients.shape[1:]))
    used = len(trimmed(coefficients))
    np.divide(coefficients[:used], powers[:used], out=result[1 : used + 1])
    return result


def roots(coefficients: Array, lengths: Array) -> Array:
    """As many points as the degree, in order within [0, length], that include every change of sign.

    Where there are fewer roots, the spare points are other points of the interval.
    """
    shape = coefficients.shape[1:]
    lengths = np.broadcast_to(lengths, shape)
    degree = len(coefficients) - 1
    if degree == 0:
        return np.zeros((0, *shape))
    if not coefficients[-1].any():
        return np.concatenate([np.zeros((1, *shape)), roots(coefficients[:-1], lengths)])
    if degree == 1:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return np.fmin(np.fmax(-coefficients[0] / coefficients[1], 0), lengths)[None]
    if degree > LOW_DEGREE:
        return _roots_of_high_degree(coefficients, lengths)
    # Between two turning points a polynomial is monotonic, and has one root at most.
    bounds = turning_points(coefficients, lengths)
    signs = np.sign(evaluate(coefficients[:, None], bounds))
    found = bounds[:-1].copy()
    crossing = np.nonzero(signs[:-1] * signs[1:] < 0)
    low, width, sign = found[crossing], bounds[1:][crossing] - found[crossing], signs[:-1][crossing]
    chosen = np.array([power[crossing[1:]] for power in coefficients]) * sign
    found[crossing] = _last_not_negative(chosen, low, width)
    return found


def _last_not_negative(falling: Array, low: Array, width: Array) -> Array:
    """To the last bit. For a few curves a call costs more than its arithmetic, so each pass halves four times."""
    if not len(low):
        return low
    halvings = 4 if len(low) <= FEW_CURVES else 1
    steps = np.arange(1, 2**halvings)[:, None]
    for _ in range(52 // halvings):
        width = width / 2**halvings
        low = low + width * (evaluate(falling[:, None], low + width * steps) >= 0).sum(axis=0)
    return low


def _roots_of_high_degree(coefficients: Array, lengths: Array) -> Array:
    """A curve has no more roots than its hull has changes of sign, so few curves need their turning points."""
    curves = rescaled(coefficients, 0.0, lengths).reshape(len(coefficients), -1)
    return (_roots_in_shares(curves) * lengths.ravel()).reshape(-1, *lengths.shape)


def _roots_in_shares(curves: Array) -> Array:
    signs = np.sign(hull(curves))
    tangled = ((np.diff(signs, axis=0) != 0).sum(axis=0) > 1) & (len(curves) > 2)
    bounds = np.zeros(curves.shape)
    bounds[-1] = 1.0
    if tangled.any():
        bounds[1:-1, tangled] = _roots_in_shares(derivative(curves[:, tangled]))
    values = np.zeros(curves.shape) + curves[0]
    values[-1] = curves.sum(axis=0)
    values[1:-1, tangled] = evaluate(curves[:, None, tangled], bounds[1:-1, tangled])
    found = bounds[:-1].copy()
    place, curve = np.nonzero(np.sign(values[:-1]) * np.sign(values[1:]) < 0)
    rising = curves[:, curve] * np.sign(values[place + 1, curve])
    found[place, curve] = _root_between(rising, bounds[place, curve], bounds[place + 1, curve])
    return found


def _root_between(rising: Array, low: Array, high: Array) -> Array:
    """Newton's method, which falls back on halving whenever it would leave the bounds."""
    both = np.stack([rising, np.append(derivative(rising), np.zeros_like(rising[:1]), axis=0)], axis=1)
    noise = 4e-16 * np.abs(rising).sum(axis=0)
    t = (low + high) / 2
    for _ in range(60):
        value, slope = evaluate(both, t)
        is_found = (np.abs(value) <= noise) | (high - low < 1e-15)
        if is_found.all():
            break
        low, high = np.where(value < 0, t, low), np.where(value < 0, high, t)
        with np.errstate(divide="ignore", invalid="ignore"):
            step = t - value / slope
        t = np.where(is_found, t, np.where((low < step) & (step < high), step, (low + high) / 2))
    return t


def turning_points(coefficients: Array, lengths: Array) -> Array:
    """0, the points where the slope may change sign, and the length: every place where an extreme can lie."""
    ends = np.broadcast_to(lengths, (1, *coefficients.shape[1:]))
    return np.concatenate([np.zeros_like(ends), roots(derivative(coefficients), lengths), ends])
