"""How a distribution table is meant: for which case, in which signs and unit, and whether it is that of a sway."""

from typing import NamedTuple

import numpy as np

from calcsheets.checking.locked import Locked
from calcsheets.checking.tables.distribution import Distribution
from calcsheets.checking.tables.finding import OwnTable
from calcsheets.checking.tables.values import conventions
from calcsheets.checking.tables.words import Kind, unit_in
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array
from calcsheets.model.units import MOMENT, ratio


class Meaning(NamedTuple):
    case: int
    convention: str
    table: Distribution
    sway: Array | None = None  # the right fixed-end moments, if it distributes a trial sway


def meaning_of(table: OwnTable, cases: dict[int, Locked], analysis: Analysis) -> Meaning:
    """The case and the signs that its fixed-end moments are nearest to."""
    unit = unit_in(" ".join([*(line.label for line in table.of(Kind.FIXED, Kind.TOTAL)), table.title]), MOMENT)
    factor = ratio(unit, analysis.inputs.units.of(MOMENT)) if unit else 1.0
    meanings = []
    for case, locked in cases.items():
        for name, signs in conventions(locked.frame).items():
            meanings.append(Meaning(case, name, Distribution(locked, table, factor * signs)))
    gaps, loading = [], analysis.loading
    for (
        meaning
    ) in meanings:  # a table that fits nothing is likelier to be that of a combination than of one of its cases
        is_part = bool(loading.combinations) and meaning.case < len(loading.cases)
        gaps.append(_misfit(meaning.table) * (2 if is_part else 1))
    gap, usual = min(gaps), meanings[0]
    sway, sway_gap = _as_sway(usual.table)
    if sway_gap < 0.3 * gap or (_looks_like_a_sway(usual.table) and sway_gap < gap):
        return usual._replace(sway=sway)
    return meanings[gaps.index(gap)]


def _misfit(table: Distribution) -> float:
    """A settlement may have the wrong sign. Signs by sagging or hogging are the less usual."""
    locked = table.locked
    settled = locked.from_settlements(locked.members)
    misfit = min(_gap(table, locked.from_loads + settled), _gap(table, locked.from_loads - settled) + 0.05 * table.size)
    for row in table.rows:
        if row.line.kind is Kind.BALANCE:  # only in a table of bending moments do a joint's two shares differ in sign
            shares = row.values * locked.shared
            misfit += 10 * (locked.gather @ np.abs(shares) - np.abs(locked.gather @ shares)).sum()
    return misfit if np.ptp(table.signs) == 0 else misfit + 0.1 * table.size


def _gap(table: Distribution, fixed: Array) -> float:
    meant = table.fixed_as_meant(fixed, table.locked.couples, table.fixed)
    return float(np.minimum(np.abs(meant - table.fixed), table.size)[table.present].sum())


def _looks_like_a_sway(table: Distribution) -> bool:
    """Whatever their proportions, its moments are in members that sway, and alike at both ends but for a pin."""
    locked, fixed = table.locked, table.fixed
    sways = np.abs(locked.sway_chords).max(axis=1, initial=0.0) > 1e-9
    is_alike = np.isclose(fixed, fixed[locked.far], rtol=0.01) | locked.pinned | locked.propped
    return bool(fixed.any() and (sways & is_alike)[fixed != 0].all())


def _as_sway(table: Distribution) -> tuple[Array, float]:
    """The moments of the sway that is nearest to the table's fixed-end moments, and how far off they are."""
    locked = table.locked
    shapes, none = locked.sway_moments(locked.members), np.zeros(len(locked.couples))
    if not shapes.size or np.abs(locked.sway_chords).max() < 1e-9:
        return np.zeros(len(locked.far)), np.inf
    released = shapes - shapes * locked.pinned[:, None]
    released -= (shapes * (locked.pinned * locked.scheme().carry)[:, None])[locked.far]
    fits = []
    for pattern in (shapes, released):
        amounts = np.linalg.lstsq(pattern[table.present], table.fixed[table.present], rcond=1e-9)[0]
        meant = table.fixed_as_meant(shapes @ amounts, none, table.fixed)
        fits.append((shapes @ amounts, float(np.abs(meant - table.fixed)[table.present].sum())))
    return min(fits, key=lambda fit: fit[1])
