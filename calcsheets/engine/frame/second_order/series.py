"""The beam's equations with axial force, as power series along each segment.

A link's chord is displaced by v₀ + R x towards local y. From that chord, w is the deflection and ψ the section's
rotation. M is sagging, N is tension, and T is the force across the member's original axis. Then

    w′ = ψ − V/GA_s      ψ′ = M/EI + κ      M′ = V = T + N (R + w′)      T′ = q − k (v₀ + R x + w)

The chord enters as a load, so a member that only moves as a body gets no force from rounding.
"""

import math
from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.second_order.division import Division
from calcsheets.model.frame import Array

# What fixes the curves on a segment: four values at its start, the factor on its loads, and its link's chord.
W, PSI, M, T, LOADS, R, V0 = range(7)
NEGLIGIBLE = 1e-15
MOST_TERMS = 120
_UNIT = np.eye(7)
# The coefficients of zⁿ in c₀ to c₅, which are 1/(2n + k)!. They reach rounding for any link that is fine enough.
_PLAIN_TERMS = 1 / np.vectorize(math.factorial, [float])(np.add.outer(np.arange(6), 2 * np.arange(20)))


class Series(NamedTuple):
    """Each is a list of coefficients, in the share of a segment's length."""

    w: list[Array]
    psi: list[Array]
    M: list[Array]
    T: list[Array]
    V: list[Array]


def series(division: Division, means: Array, start: Array) -> Series:
    """``start`` is (7, ..., segments), and ``means`` has each member's mean tension. Without a bed, T soon ends."""
    h, tension, bending, shear = division.segments.length, division.tension(means), division.bending, division.shear
    has_shear, has_bed = shear.any(), division.bed.any()
    found = Series([start[W]], [start[PSI]], [start[M]], [start[T]], [])
    chord = [start[V0] + start[R] * division.offset, start[R] * h] if has_bed else []
    slopes: list[Array] = []  # R + w′
    for n in range(_terms(division, tension, means)):
        rise = found.psi[n]  # w′
        slope = rise + start[R] if n == 0 else rise
        force = _earlier(tension, slopes, tension[0] * slope)
        if n < len(found.T):
            force += found.T[n]
        if has_shear:
            strain = _earlier(shear, found.V, np.zeros_like(force))
            force = (force - tension[0] * strain) / (1 + tension[0] * shear[0])
            strain += shear[0] * force
            rise, slope = rise - strain, slope - strain
        found.V.append(force)
        slopes.append(slope)

        curvature = _earlier(bending, found.M[:-1], bending[0] * found.M[n])
        if n < len(division.curvature):
            curvature += division.curvature[n] * start[LOADS]
        step = h / (n + 1)
        found.w.append(rise * step)
        found.psi.append(curvature * step)
        found.M.append(force * step)

        loads = [division.load[n] * start[LOADS]] if n < len(division.load) else []
        if has_bed:
            loads.append(-division.bed * (found.w[n] + chord[n] if n < len(chord) else found.w[n]))
        if loads:
            found.T.append(sum(loads[1:], loads[0]) * step)
    return found


def across_segments(division: Division, means: Array) -> Array:
    """(segments, 7, 7): the matrices that carry the seven values from each segment's start to its end."""
    across = np.tile(_UNIT, (len(division.segments.member), 1, 1))
    if division.is_plain:
        _sum_plain(across, division, means)
        return across
    used = slice(None) if division.bed.any() else slice(PSI, V0)  # only a bed feels w and v₀
    found = series(division, means, np.repeat(_UNIT[:, used, None], len(across), axis=2))
    for row, terms in ((W, found.w), (PSI, found.psi), (M, found.M), (T, found.T)):
        across[:, row, used] = np.sum(terms, axis=0).T
    return across


def _sum_plain(across: Array, division: Division, means: Array) -> None:
    """Where N and EI are constant, each series is a sum of cₖ = Σ zⁿ/(2n + k)!, with z = N h²/EI.

    M″ − (N/EI) M = q + N κ gives M, and its first and second integrals give ψ and w.
    """
    h, tension = division.segments.length, division.tension(means)[0]
    bending, curvature = division.bending[0], division.curvature[0]
    load, load_rise = division.load
    c = _PLAIN_TERMS @ np.vander(tension * bending * h * h, _PLAIN_TERMS.shape[1], increasing=True).T
    for k, (row, unit) in enumerate(((M, 1.0), (PSI, bending * h), (W, bending * h * h))):
        by_shear = unit * h * c[k + 1]
        across[:, row, M], across[:, row, T] = unit * c[k], by_shear
        across[:, row, R] = by_shear * tension
        across[:, row, PSI] += by_shear * tension
        across[:, row, LOADS] = unit * h * h * ((load + tension * curvature) * c[k + 2] + load_rise * c[k + 3])
    across[:, W, PSI] += h
    across[:, W, LOADS] += curvature * h * h / 2
    across[:, PSI, LOADS] += curvature * h
    across[:, T, LOADS] = h * (load + load_rise / 2)


def _earlier(polynomial: Array, terms: list[Array], total: Array) -> Array:
    """``total``, plus what the terms so far add to the next term of their product with a polynomial."""
    for power in range(1, min(len(polynomial), len(terms) + 1)):
        total += polynomial[power] * terms[-power]
    return total


def _terms(division: Division, tension: Array, means: Array) -> int:
    """How many terms are needed, judged by a series of plain numbers that is larger than every segment's."""
    reach = (division.wave_numbers(means) * division.segments.length) ** 2
    shares = np.abs(tension[1:]) / np.maximum(np.abs(tension).max(axis=0), 1e-300)
    growth = [float(reach.max()), *(shares * reach).max(axis=1).tolist()]
    sizes = [1.0] * 4
    while max(sizes[-2:]) > NEGLIGIBLE and len(sizes) < MOST_TERMS:
        product = sum(factor * size for factor, size in zip(growth, reversed(sizes[:-1]), strict=False))
        sizes.append(product / (len(sizes) * (len(sizes) - 1)))
    varying_shear = division.shear.any() and len(tension) > 1
    return len(sizes) + len(division.bending) - 1 + (8 if varying_shear else 0)
