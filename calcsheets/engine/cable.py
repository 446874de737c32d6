"""A shallow cable's frequencies by a sine series, which shares no formula with the tangent equation.

With Ω = ω l √(m/H), the half-wave n alone has Ω² = (nπ)² + β (nπ)⁴, where β = EI/(H l²). Odd n stretch the cable, which
couples them: 1/λ² + Σ 8/((nπ)² (Ωₙ² − Ω²)) = 0.
"""

import math
from itertools import pairwise

import numpy as np

TERMS = 10_000  # those left out sum to about 1e-15


def cable_frequencies(
    span: float, sag: float, mass: float, g: float, stretch: float, EI: float, count: int
) -> tuple[list[float], list[float]]:
    """The lowest symmetric and antisymmetric frequencies, ``count`` of each. ``stretch`` is Le/EA."""
    tension = mass * g * span**2 / (8 * sag)
    compliance = stretch * tension**3 / ((mass * g) ** 2 * span**3)  # 1/λ²
    waves = (np.arange(1, 2 * TERMS + 1) * math.pi) ** 2
    alone = waves + EI / (tension * span**2) * waves**2
    poles, weights = alone[::2], 8 / waves[::2]
    symmetric = []
    for low, high in pairwise(poles[: count + 1]):
        while high - low > 1e-14 * high:
            middle = (low + high) / 2
            low, high = (middle, high) if compliance + (weights / (poles - middle)).sum() < 0 else (low, middle)
        symmetric.append(low)
    hertz = math.sqrt(tension / mass) / (2 * math.pi * span)
    return (hertz * np.sqrt(symmetric)).tolist(), (hertz * np.sqrt(alone[1 : 2 * count : 2])).tolist()
