"""Where no one mistake explains all the claims: causes that each explain most of what they touch, and what is left."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calcsheets.checking.claims.conventions import factor_trials, sign_trials
from calcsheets.checking.claims.singles import remaining, swap_trials
from calcsheets.checking.claims.trials import LESS_COMMON, RARE, Evidence, Trial, as_finding, distinct
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array
from calcsheets.working.marks import Finding

MOST_LEFT = 0.25  # the share of the claims that a partial cause touches which may stay wrong
MOST_PARTS = 4
ALLOWED = "With that allowed for, "


class Explanation(NamedTuple):
    causes: list[Finding]  # and slips
    unexplained: list[Finding]
    signs: Array  # that the claims were taken in


def in_parts(analysis: Analysis | None, evidence: Evidence, trials: list[Trial]) -> Explanation:
    values, rooms, signs, findings = evidence.true, evidence.rooms, np.ones(len(evidence.values)), []
    for part in range(MOST_PARTS):
        candidates = [*sign_trials(evidence, values), *factor_trials(evidence, values, rooms)]
        if not part:
            candidates += [t for t in trials if t.cause not in (None, "slip") and t.odds >= LESS_COMMON]
            turned = candidates[0]
            for factor in factor_trials(evidence, turned.values, rooms):
                both = f"{turned.text}. {factor.text}"
                candidates.append(replace(factor, text=both, gain=factor.gain * turned.gain, odds=RARE))
        elif analysis and (signs > 0).all():
            candidates += swap_trials(analysis, evidence, values)
        before = evidence.gaps(values) <= rooms
        judged = [(_fitting(evidence, trial, values, rooms), trial) for trial in candidates]
        now, best = max(
            judged, key=lambda pair: (pair[0].sum(), not pair[1].fitted, pair[1].odds, -np.sum(pair[1].gain != 1))
        )
        if now.sum() <= before.sum():
            break
        findings.append(as_finding([best], evidence.cells(now & ~before)))
        values, signs = best.values, signs * np.sign(best.gain)
        rooms = np.maximum(evidence.halves, rooms * np.abs(best.gain))
    slips, rest = remaining(evidence, values, rooms, ALLOWED if findings else "")
    return Explanation([*findings, *slips], rest, signs)


def _fitting(evidence: Evidence, trial: Trial, start: Array, rooms: Array) -> Array:
    """The claims that fit a trial. None do, unless enough different values bear it out and few contradict it."""
    before = evidence.gaps(start) <= rooms
    now = evidence.gaps(trial.values) <= np.maximum(evidence.halves, rooms * np.abs(trial.gain))
    touched = np.abs(trial.values - start).max(axis=1) > rooms / 2
    is_convention = not np.isscalar(trial.gain)
    left = (touched if is_convention else touched | ~before) & ~now
    needed = 2 + trial.fitted + (left.any() and trial.cause != "sign-convention") + (not is_convention)
    if trial.cause == "swapped-ends":
        left, needed = touched & ~now, 2
    is_borne_out = distinct(evidence.values[now & ~before]) >= needed
    return now & bool(is_borne_out and left.sum() <= MOST_LEFT * (touched | left).sum())
