"""Which trials explain all the claims, the likeliest first.

A trial's merit is the logarithm of its odds, times the chance of so close a match in each independent value. A number
that was chosen to fit uses up one value.
"""

import math
from typing import NamedTuple

from calcsheets.checking.claims.trials import COMMON, FEWEST_FIGURES, LESS_COMMON, RARE, Evidence, Trial

ROUGH_FIT = 0.015  # the misfit that the rounding of a hand calculation may leave
ROUGH_FITTED = 0.005
MOST_CAUSES = 3
NEARLY_AS_LIKELY = 1.3  # in powers of ten


class Fit(NamedTuple):
    trial: Trial
    misfit: float
    merit: float


def ranked(evidence: Evidence, trials: list[Trial]) -> list[Fit]:
    error, fits = evidence.misfit(evidence.true), []
    for trial in trials:
        misfit = evidence.misfit(trial.values)
        if _explains(evidence, trial, misfit, error):
            values = evidence.independent - trial.fitted
            fits.append(Fit(trial, misfit, math.log10(trial.odds) - values * math.log10(misfit + evidence.precision)))
    return sorted(fits, key=lambda fit: -round(fit.merit, 6))


def _explains(evidence: Evidence, trial: Trial, misfit: float, error: float) -> bool:
    """The fewer values there are to bear a trial out, the more closely they must."""
    spare = evidence.independent - trial.fitted
    is_exact = misfit <= evidence.precision and misfit <= error / 3
    if trial.cause is None and not trial.sound:
        return is_exact
    if spare < 1:
        return False
    if spare == 1 and trial.fitted:
        return is_exact and error >= 20 * evidence.precision
    if spare == 1:
        is_near = misfit <= min(ROUGH_FITTED, error / 25) and trial.odds >= LESS_COMMON
        return is_near or (is_exact and trial.odds >= RARE)
    if trial.fitted or trial.odds < RARE:
        return is_exact or misfit <= min(ROUGH_FITTED, error / 15)
    return is_exact or misfit <= min(ROUGH_FIT, error / 6)


def equals(evidence: Evidence, fits: list[Fit]) -> list[Trial]:
    """The best, and those that the numbers cannot tell from it. Other kinds of cause come before other places."""
    best, alike = fits[0], []
    for fit in fits:
        is_as_close = fit.misfit <= max(evidence.precision, 1.5 * best.misfit)
        if fit.trial.odds >= COMMON and not fit.trial.fitted and evidence.figures == FEWEST_FIGURES:
            is_as_close = is_as_close or fit.misfit <= ROUGH_FITTED  # as if worked with rounded factors
        is_proved = fit.trial.fitted <= best.trial.fitted or evidence.independent > 2
        is_as_likely = fit.merit >= best.merit - NEARLY_AS_LIKELY
        if fit.trial.cause and (is_as_likely or (is_as_close and is_proved and fit.trial.odds >= RARE)):
            alike.append(fit)
    by_cause: dict[str | None, Trial] = {}
    for fit in alike:
        by_cause.setdefault(fit.trial.cause, fit.trial)
    chosen = list(by_cause.values())
    for fit in alike:
        if fit.merit >= best.merit - 0.1 and all(fit.trial.text != trial.text for trial in chosen):
            chosen.append(fit.trial)
    return chosen[:MOST_CAUSES]
