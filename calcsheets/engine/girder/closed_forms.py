"""Exact frequencies of a uniform girder of one span: on forks, or straight and clamped."""

import math

import numpy as np

from calcsheets.engine.girder.system import Array, Girder

_FORK, _CLAMP = (math.inf, math.inf, 0.0, 0.0), (math.inf,) * 4


def exact_frequencies(girder: Girder, count: int) -> Array | None:
    """The lowest frequencies of the continuous girder, or None if it has no closed form here."""
    width = np.convolve(girder.length, [0.5, 0.5])
    m, j, x = girder.m / width, girder.j / width, girder.x / width
    properties = (girder.curvature, girder.EI, girder.GJ, girder.ECw, m, j, x)
    if girder.restraints[1:-1].any() or not all(np.allclose(v, v[0], rtol=1e-12, atol=0) for v in properties):
        return None
    c, EI, GJ, ECw, m, j, x = (v[0] for v in properties)
    span, ends = float(girder.length.sum()), {tuple(girder.restraints[node]) for node in (0, -1)}
    if ends == {_FORK}:
        waves = np.arange(1, count + 2 + int(abs(c) * span / math.pi))
        q = (waves * math.pi / span) ** 2
        torsion = GJ * q + ECw * q * q
        # The two roots of det(K − p² mass) = 0, the lower from their product so that it keeps its digits.
        product, determinant = EI * torsion * (q - c * c) ** 2, m * j - x * x
        middle = (EI * (q * q * j + c * c * m - 2 * q * c * x) + torsion * (c * c * j + m - 2 * c * x)) / 2
        upper = middle + np.sqrt(np.maximum(middle**2 - product * determinant, 0))
        squares = [*(product / upper), *(upper / determinant)]
    elif ends == {_CLAMP} and not girder.is_coupled:
        families = ((0.0, EI, m), (GJ, ECw, j))
        squares = [_clamped(i, span, *family) for family in families for i in range(1, count + 1)]
    else:
        return None
    return np.sqrt(np.sort(squares)[:count]) / (2 * math.pi)


def _clamped(mode: int, span: float, tension: float, rigidity: float, inertia: float) -> float:
    """p² of rigidity y'''' − tension y'' = p² inertia y between clamps, from βL = iπ + 2 atan(t β/α)."""
    beta = mode * math.pi / span
    for _ in range(60 if rigidity else 0):
        alpha = math.sqrt(beta**2 + tension / rigidity)
        t = math.tanh(alpha * span / 2) ** (-1 if mode % 2 else 1)
        beta = (mode * math.pi + 2 * math.atan(t * beta / alpha)) / span
    return (tension * beta**2 + rigidity * beta**4) / inertia
