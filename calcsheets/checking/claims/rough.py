"""What sound hand work may leave: factors to two decimals, and an iteration that is ended after a few cycles."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calcsheets.checking.claims.by_hand import Attempt, ByHand
from calcsheets.checking.claims.ranking import ROUGH_FIT, Fit
from calcsheets.checking.claims.trials import COMMON, LESS_COMMON, Evidence, Trial
from calcsheets.checking.locked import Locked, Order, Scheme, Stop
from calcsheets.model.frame import Array
from calcsheets.working.marks import Review, percent

ENOUGH_CYCLES = 4
MOST_REWORKED = 8
MOST_ROUGH = 0.03  # of the largest value, unless a sound table gives the very numbers
_ORDERS: tuple[Order, ...] = ("together", "forwards", "backwards")


def error_allowed(cycles: int) -> float:
    """The error, as a share of the largest moment, with which a table may be ended after so many cycles."""
    return 0.10 if cycles >= ENOUGH_CYCLES else 0.02 if cycles == ENOUGH_CYCLES - 1 else 0.01


def _schemes(locked: Locked) -> Iterator[tuple[Scheme, str]]:
    for modified in (True, False) if locked.pinned.any() else (True,):
        scheme = locked.scheme(modified)
        yield scheme, ""
        if not np.allclose(rounded := np.round(scheme.factors + 1e-9, 2), scheme.factors):
            yield replace(scheme, factors=rounded), "factors to two decimals"


def _stops(locked: Locked, scheme: Scheme, cycles: int) -> Iterator[tuple[Stop, float]]:
    for order in _ORDERS if len(locked.couples) > 1 else _ORDERS[: len(locked.couples)]:
        odds = COMMON if order == "together" else LESS_COMMON
        for pins_first in (True, False) if scheme.pins_once and locked.pinned.any() else (False,):
            try:
                yield from ((stop, odds) for stop in locked.stopped(scheme, order, cycles, pins_first))
            except np.linalg.LinAlgError:  # so short a table gives the sway no stiffness
                continue


def stopping_attempts(hand: ByHand) -> Iterator[Attempt]:
    """Sound where the error is small for the number of cycles, and a mistake otherwise."""
    locked = hand.locked
    largest = np.abs(locked.true).max() or 1.0
    for scheme, rounding in _schemes(locked):
        if rounding:
            yield Attempt(None, rounding, COMMON, scheme)
        for (cycles, worked), odds in _stops(locked, scheme, ENOUGH_CYCLES + 1):
            count = f"{cycles} cycle{'s' if cycles > 1 else ''}"
            error = np.abs(worked.moments - locked.true).max() / largest
            if error <= error_allowed(cycles):
                yield Attempt(None, " and ".join(filter(None, [rounding, count])), odds, worked)
            else:
                text = f"The distribution was stopped too early, after {count}: it is still {percent(error)} out"
                yield Attempt("stopped-early", text, odds, worked)


def roughly_worked(hand: ByHand, trials: list[Trial]) -> Iterator[Attempt]:
    """The nearest mistakes again, in tables that were ended as sound ones may be. A mistake can slow a table down."""
    likely = [trial for trial in trials if trial.scheme and trial.odds >= LESS_COMMON and not trial.fitted]
    likely.sort(key=lambda trial: hand.evidence.misfit(trial.values))
    for trial in likely[:MOST_REWORKED]:
        if not trial.scheme or trial.sound or hand.evidence.misfit(trial.values) > error_allowed(ENOUGH_CYCLES):
            continue
        for stop, odds in _stops(hand.locked, trial.scheme, 2 * ENOUGH_CYCLES):
            if stop.cycles >= ENOUGH_CYCLES:
                yield Attempt(trial.cause, trial.text, trial.odds * odds * LESS_COMMON, stop.worked)


def as_rough(evidence: Evidence, fits: list[Fit], hand: ByHand | None) -> Review | None:
    """Small errors are those of sound work, unless a mistake gives the values far more closely than chance would."""
    gaps = evidence.gaps(evidence.true)
    wrong = gaps > evidence.rooms
    if any(evidence.claims[index].stated for index in np.flatnonzero(wrong)):
        return None
    best = fits[0] if fits else None
    off = evidence.misfit(evidence.true)
    sound = next((fit for fit in fits if fit.trial.sound and fit.merit >= fits[0].merit - 1), None)
    if sound is None:
        if best and not best.trial.fitted:
            is_exact = off >= 8 * evidence.precision and best.misfit <= evidence.precision / 2
            is_near = off >= ROUGH_FIT and best.misfit <= off / 8 and best.trial.odds >= LESS_COMMON
            if is_exact or is_near:
                return None
        if (gaps > np.maximum(_allowance(evidence, hand), evidence.rooms)).any():
            return None
    error = float((gaps / evidence.largest)[wrong].max(initial=1e-4))
    why = f"as {sound.trial.text} would leave it" if sound else "as rounding and a few cycles may leave it"
    note = f"The work is sound but rough, {why}: up to {percent(error)} out, beside the largest value of its kind."
    return Review(done=[note], rough=error)


def _allowance(evidence: Evidence, hand: ByHand | None) -> Array:
    """How far from the true values each claim of a sound hand calculation may lie."""
    if not evidence.is_by_hand:
        return np.zeros(len(evidence.values))
    if hand is None or not hand.locked.shared.any():
        return np.maximum(evidence.halves, 0.003 * evidence.largest)
    locked, true = hand.locked, hand.others.true
    scheme, nudged, stops = locked.scheme(), [], []
    for end in np.flatnonzero(locked.shared):
        factors = scheme.factors + 0.005 * (np.arange(len(locked.far)) == end)
        nudged.append(locked.converged(replace(scheme, factors=factors)))
    for start, _ in _schemes(locked):
        stops += [stop.worked for stop, _ in _stops(locked, start, ENOUGH_CYCLES) if stop.cycles == ENOUGH_CYCLES]
    from_factors = 2 * np.abs(hand.values(nudged) - true).sum(axis=0)
    from_stopping = np.abs(hand.values(stops) - true).max(axis=0, initial=0.0)
    spread = (from_factors + from_stopping + np.abs(true - evidence.true)).max(axis=1) + 0.005 * evidence.largest
    return 2 * evidence.halves + np.minimum(spread, MOST_ROUGH * evidence.largest)
