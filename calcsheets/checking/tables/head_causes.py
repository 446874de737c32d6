"""Why the head of a table is wrong: the mistakes that give its very factors, or its very fixed-end moments."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from scipy.linalg import qr

from calcsheets.checking.claims.by_hand import Attempt
from calcsheets.checking.claims.causes import fixed_end_causes
from calcsheets.checking.claims.method_mistakes import factor_attempts, far_end_attempts, inertia_attempts
from calcsheets.checking.claims.trials import LESS_COMMON, Trial, best_number
from calcsheets.checking.locked import Locked, Scheme
from calcsheets.checking.tables.distribution import FACTOR_ROOM, Distribution
from calcsheets.checking.tables.finding import Entry
from calcsheets.checking.tables.values import as_claims, signed
from calcsheets.checking.tables.words import Kind, Target
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array, Frame
from calcsheets.model.values import Reading
from calcsheets.working.marks import Cause

FINE_ROOM = 0.003  # for factors to three decimals, which may come from rounded stiffnesses


def of_factors(table: Distribution, causes: tuple[Cause, ...]) -> list[Attempt]:
    """The likeliest mistake of each cause. One with a fitted number is given only if no other fits."""
    locked, given = table.locked, table.factors
    is_fine = table.head(Kind.FACTOR) is not None and not np.allclose(given, np.round(given, 2))
    room = FINE_ROOM if is_fine else FACTOR_ROOM

    def fit(scheme: Callable[[float], Scheme], low: float, high: float) -> float:
        return best_number(lambda number: 100 * (scheme(number).factors - given), (low + high) / 2, low, high)

    # A line of stiffnesses may be right as I/L, and still leave the allowance for a pinned end to the factors.
    attempts = list(far_end_attempts(locked, table.modified))
    if "stiffness" in causes:
        attempts += inertia_attempts(locked, fit, table.modified)
    if "distribution-factor" in causes:
        attempts += factor_attempts(locked, table.scheme, fit)
    attempts += _not_carried_to_pins(table)
    fitting = []
    for attempt in attempts:
        assert isinstance(attempt.worked, Scheme)
        if np.abs(attempt.worked.factors - given)[locked.rotates].max() <= room:
            fitting.append(attempt)
    fitting.sort(key=lambda attempt: (attempt.fitted, -attempt.odds))
    chosen: dict[Cause | None, Attempt] = {}
    for attempt in fitting:
        if attempt is fitting[0] or (not attempt.fitted and attempt.odds >= LESS_COMMON):
            chosen.setdefault(attempt.cause, attempt)
    return list(chosen.values())


def _not_carried_to_pins(table: Distribution) -> Iterator[Attempt]:
    """With 4EI/L the factors are right too, if the pin is released again after each carry-over."""
    locked = table.locked
    is_meant = table.starts_released[locked.far] & (table.fixed != 0)
    for end in np.flatnonzero(locked.propped & locked.shared & table.modified & ~is_meant).tolist():
        modified = table.modified & (np.arange(len(locked.far)) != end)
        text = f"The carry-overs to the pinned end of {locked.end_name(end ^ 1)} were left out"
        yield Attempt("carry-over", text, LESS_COMMON, locked.scheme(modified))


def of_fixed_end_moments(table: Distribution, analysis: Analysis, case: int) -> list[Trial]:
    steps = np.sum([table.digits(row) for row in table.fixed_rows], axis=0)
    moments = {}
    for end in np.flatnonzero(table.present).tolist():
        moments[end] = Reading(float(np.round(table.fixed[end], 9)), "", float(steps[end]))
    return fixed_end_mistakes(analysis, case, table.locked, moments, table.starts_released)


def fixed_end_mistakes(
    analysis: Analysis, case: int, locked: Locked, moments: dict[int, Reading], released: Array
) -> list[Trial]:
    """``moments`` are by end. ``released`` marks the pinned ends that they allow for."""
    values = [(Target("end moment", end // 2, end % 2), Entry("", moment)) for end, moment in moments.items()]
    claims = signed(as_claims(values, analysis), analysis, case, np.ones(len(values)))
    return fixed_end_causes(analysis, claims, _locked_frame(locked, released))


def _locked_frame(locked: Locked, released: Array) -> Frame:
    """With its joints locked and its sways propped."""
    frame, is_locked = locked.frame, locked.rotates & ~released
    hinged = frame.hinged & ~is_locked.reshape(-1, 2)
    held = frame.held.copy()
    held[locked.node[is_locked], 2] = True
    if count := locked.shapes.shape[1]:
        for freedom in qr(locked.shapes.T, pivoting=True)[2][:count]:
            held[freedom // 2, freedom % 2] = True
    return replace(frame, held=held, hinged=hinged, springs=frame.springs * ~held)
