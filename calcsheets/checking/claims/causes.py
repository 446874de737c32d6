"""Why claims are wrong. Each likely mistake is made on purpose, and named only if it gives the claimed values."""

from dataclasses import replace

import numpy as np

from calcsheets.checking.claims.alternatives import Alternatives
from calcsheets.checking.claims.balance import imbalances
from calcsheets.checking.claims.by_hand import ByHand
from calcsheets.checking.claims.conventions import sign_trials
from calcsheets.checking.claims.fixed_end_mistakes import fixed_end_attempts
from calcsheets.checking.claims.load_mistakes import load_trials
from calcsheets.checking.claims.parts import ALLOWED, Explanation, in_parts
from calcsheets.checking.claims.ranking import equals, ranked
from calcsheets.checking.claims.rough import as_rough
from calcsheets.checking.claims.settled import Settled
from calcsheets.checking.claims.singles import remaining
from calcsheets.checking.claims.trials import RARE, Evidence, Trial, as_finding
from calcsheets.checking.claims.trying import every_trial
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Frame
from calcsheets.working.marks import Review


def diagnose(analysis: Analysis | None, claims: list[Settled], guessed_signs: bool = False) -> Review:
    """For the claims of one case, or for frequencies. It has findings, or else says that the work is only rough.

    With ``guessed_signs``, the sense of the moments was worked out from the values, and the other is as likely.
    """
    evidence = Evidence(claims)
    trials, hand = every_trial(analysis, evidence)
    fits = ranked(evidence, trials)
    if (rough := as_rough(evidence, fits, hand)) is not None:
        return rough
    turned = None
    if guessed_signs:
        fits = ranked(evidence, _in_either_sense(evidence, trials))
    else:
        other_sense = next(sign_trials(evidence, evidence.true))
        other_fits = ranked(evidence, [_turned(trial, other_sense) for trial in trials if _can_be_turned(trial)])
        if other_fits and (not fits or other_fits[0].merit > fits[0].merit):
            fits, turned = other_fits, other_sense
    cause = fits[0].trial.cause if fits else None
    found = _as_a_whole(evidence, equals(evidence, fits), turned) if cause else in_parts(analysis, evidence, trials)
    findings = found.causes
    if analysis and len(analysis.loading.names) > 1:
        name = analysis.loading.names[claims[0].case]
        findings = [f if name in f.text else replace(f, text=f"{name}: {f.text}") for f in findings]
    # Forces in the displaced position cannot be tested for balance by themselves. A named mistake needs no symptoms.
    if analysis and not analysis.frame.second_order and cause in (None, "common-factor", "slip", "swapped-ends"):
        findings += imbalances(analysis, list(claims), evidence.values * found.signs)
    return Review(findings=[*findings, *found.unexplained])


def _as_a_whole(evidence: Evidence, chosen: list[Trial], turned: Trial | None) -> Explanation:
    """One mistake explains all, perhaps in the other sign convention."""
    wrong = evidence.gaps(turned.values if turned else evidence.true) > evidence.rooms
    findings = [as_finding(chosen, evidence.cells(wrong))]
    signs = np.sign((turned or chosen[0]).gain)
    if turned:
        findings.append(as_finding([turned], evidence.cells(signs * evidence.values != evidence.values)))
    if not evidence.is_by_hand:  # then what is left is no rounding
        findings += remaining(evidence, chosen[0].values, evidence.rooms * np.abs(chosen[0].gain), ALLOWED)[0]
    return Explanation(findings, [], signs)


def fixed_end_causes(analysis: Analysis, claims: list[Settled], locked_frame: Frame) -> list[Trial]:
    """The mistakes that explain a row of fixed-end moments equally well. The claims are those of ``locked_frame``."""
    evidence = Evidence(claims)
    others = Alternatives(analysis, evidence, locked_frame)
    if not np.isfinite(others.true).all():
        return []
    evidence.true = others.true
    hand = ByHand(others)
    trials = [*load_trials(others), *hand.trials(list(fixed_end_attempts(hand)))]
    fits = ranked(evidence, _in_either_sense(evidence, trials))
    return equals(evidence, fits) if fits else []


def _can_be_turned(trial: Trial) -> bool:
    return trial.cause is not None and np.isscalar(trial.gain)


def _turned(trial: Trial, turned: Trial) -> Trial:
    return replace(trial, values=trial.values * np.reshape(turned.gain, (-1, 1)), odds=trial.odds * RARE)


def _in_either_sense(evidence: Evidence, trials: list[Trial]) -> list[Trial]:
    turned, found = next(sign_trials(evidence, evidence.true)), list(trials)
    if any(claim.quantity == "end moment" for claim in evidence.claims):
        for trial in filter(_can_be_turned, trials):
            text = f"{trial.text}, and the moments are meant in the opposite sense"
            found.append(replace(_turned(trial, turned), text=text, odds=0.9 * trial.odds))
    return found
