"""Which mistakes are tried on a structure. Those that cost most are left out once the claims are accounted for."""

from dataclasses import replace

import numpy as np

from calcsheets.checking.claims.alternatives import Alternatives
from calcsheets.checking.claims.by_hand import ByHand
from calcsheets.checking.claims.conventions import factor_trials, sign_trials
from calcsheets.checking.claims.fixed_end_mistakes import fixed_end_attempts
from calcsheets.checking.claims.load_mistakes import load_trials
from calcsheets.checking.claims.method_mistakes import inertia_attempts, method_attempts, scales_with_inertia
from calcsheets.checking.claims.model_mistakes import AXIAL_IGNORED, MOST_VARIED, model_trials, other_rigidity
from calcsheets.checking.claims.ranking import ROUGH_FITTED
from calcsheets.checking.claims.rough import MOST_ROUGH, roughly_worked, stopping_attempts
from calcsheets.checking.claims.singles import lone_trials, swap_trials
from calcsheets.checking.claims.trials import LESS_COMMON, Evidence, Trial
from calcsheets.checking.locked import can_be_locked
from calcsheets.frames.analysis import Analysis


def every_trial(analysis: Analysis | None, evidence: Evidence) -> tuple[list[Trial], ByHand | None]:
    """With the hand table nearest to what a person would work."""
    true = evidence.true
    trials = [*sign_trials(evidence, true), *factor_trials(evidence, true, evidence.rooms), *lone_trials(evidence)]
    if analysis is None:
        return trials, None
    others = Alternatives(analysis, evidence, analysis.frame)
    rigid = _with_rigid_members(others)
    if rigid:
        trials.append(Trial("axial-strain", AXIAL_IGNORED, rigid.true))
    trials += swap_trials(analysis, evidence, true)
    if rigid and not evidence.is_by_hand:  # a program's values, which are likelier to be those of the model's members
        if not _is_accounted_for(evidence, trials):
            trials += _in_the_model(others, _by_hand(others))
        if _is_accounted_for(evidence, trials):
            return trials, None
    hand = _by_hand(rigid or others)
    if hand:
        trials += _beyond(rigid, hand.trials(list(stopping_attempts(hand))))
    if rigid and (MOST_ROUGH * evidence.largest < np.abs(rigid.true - true).T).any():  # then no rigid table is sound
        trials = [replace(t, cause="axial-strain", text=AXIAL_IGNORED, sound=False) if t.sound else t for t in trials]
        if evidence.misfit(rigid.true) <= ROUGH_FITTED:
            return trials, hand
    if any(claim.stated for claim in evidence.claims):
        trials = [trial for trial in trials if not trial.sound]
    if any(trial.sound and evidence.misfit(trial.values) <= evidence.precision / 2 for trial in trials):
        return trials, hand
    found = _in_the_model(rigid or others, hand)
    if hand:
        found += hand.trials([*fixed_end_attempts(hand), *method_attempts(hand)])
    trials += _beyond(rigid, found)
    if rigid and evidence.is_by_hand and not _is_accounted_for(evidence, trials):
        trials += _in_the_model(others, _by_hand(others))
    if not _is_accounted_for(evidence, trials):
        trials += other_rigidity(others)
        if hand and evidence.is_by_hand:
            trials += hand.trials(list(roughly_worked(hand, trials)))
    return trials, hand


def _with_rigid_members(others: Alternatives) -> Alternatives | None:
    """A hand calculation takes the members as rigid, though the model's may stretch."""
    frame = others.frame
    if (frame.rigid == ~frame.bar).all() or len(frame.members) > MOST_VARIED or not others.superposes:
        return None
    rigid = Alternatives(others.analysis, others.evidence, replace(frame, rigid=~frame.bar))
    return rigid if np.isfinite(rigid.true).all() else None


def _beyond(rigid: Alternatives | None, trials: list[Trial]) -> list[Trial]:
    """Without those that the claims' digits cannot tell from the mere neglect of axial strain."""
    if rigid is None:
        return trials
    halves = rigid.evidence.halves[:, None]
    return [trial for trial in trials if (np.abs(trial.values - rigid.true) > halves).any()]


def _by_hand(others: Alternatives) -> ByHand | None:
    return ByHand(others) if can_be_locked(others.frame) else None


def _in_the_model(others: Alternatives, hand: ByHand | None) -> list[Trial]:
    """A wrong I is tried in the hand table where it can be, which is quicker than solving again."""
    if hand is None:
        return [*load_trials(others), *model_trials(others, ~others.frame.bar)]
    solved_again = hand.locked.bends[::2] & ~scales_with_inertia(hand.locked)
    in_table = hand.trials(list(inertia_attempts(hand.locked, hand.fit)))
    return [*load_trials(others), *model_trials(others, solved_again), *in_table]


def _is_accounted_for(evidence: Evidence, trials: list[Trial]) -> bool:
    """Whether a likely trial with no fitted number gives the claims, as closely as their figures call for."""
    near = evidence.precision
    if evidence.is_by_hand:
        near = max(near, min(ROUGH_FITTED, evidence.misfit(evidence.true) / 10))
    likely = (trial for trial in trials if trial.odds >= LESS_COMMON and not trial.fitted)
    return any(evidence.misfit(trial.values) <= near for trial in likely)
