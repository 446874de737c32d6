"""Why claims are wrong. Each likely mistake is made on purpose, and named only if it gives the claimed values."""

from dataclasses import replace

import numpy as np

from calcsheets.checking.claims.alternatives import Alternatives
from calcsheets.checking.claims.balance import imbalances
from calcsheets.checking.claims.by_hand import ByHand
from calcsheets.checking.claims.conventions import factor_trials, sign_trials
from calcsheets.checking.claims.fixed_end_mistakes import fixed_end_attempts
from calcsheets.checking.claims.load_mistakes import load_trials
from calcsheets.checking.claims.method_mistakes import inertia_attempts, method_attempts, scales_with_inertia
from calcsheets.checking.claims.model_mistakes import MOST_VARIED, model_trials, other_rigidity
from calcsheets.checking.claims.ranking import ROUGH_FIT, ROUGH_FITTED, Fit, equals, ranked
from calcsheets.checking.claims.rough import MOST_FIGURES, allowance, stopping_attempts
from calcsheets.checking.claims.settled import Settled
from calcsheets.checking.claims.singles import lone_trials, remaining, swap_trials
from calcsheets.checking.claims.trials import LESS_COMMON, RARE, Evidence, Trial, distinct, in_words
from calcsheets.checking.locked import can_be_locked
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array, Frame
from calcsheets.working.marks import Finding, Review, percent

MOST_LEFT = 0.25  # the share of the claims that a partial cause touches which may stay wrong
MOST_PARTS = 4
_ALLOWED = "With that allowed for, "


def diagnose(analysis: Analysis | None, claims: list[Settled], guessed_signs: bool = False) -> Review:
    """For the claims of one case, or for frequencies. It has findings, or else says that the work is only rough.

    With ``guessed_signs``, the sense of the moments was worked out from the values, and the other is as likely.
    """
    evidence = Evidence(claims)
    trials, hand = _trials(analysis, evidence)
    turned = next(sign_trials(evidence, evidence.true))
    fits = ranked(evidence, trials)
    if (rough := _as_rough(evidence, fits, hand)) is not None:
        return rough
    in_other_signs = [_turned(trial, turned) for trial in trials if np.isscalar(trial.gain) and trial.cause]
    if guessed_signs:
        fits, in_other_signs = ranked(evidence, _in_either_sense(evidence, trials)), []
    other_fits = ranked(evidence, in_other_signs)
    is_turned = bool(other_fits) and (not fits or other_fits[0].merit > fits[0].merit)
    fits = other_fits if is_turned else fits
    singles: list[Finding] = []
    if fits and fits[0].trial.cause:
        chosen = equals(evidence, fits)
        wrong = evidence.gaps(turned.values if is_turned else evidence.true) > evidence.rooms
        findings = [as_finding(chosen, _cells(evidence, wrong))]
        signs = np.sign(turned.gain if is_turned else chosen[0].gain)
        if is_turned:
            findings.append(as_finding([turned], _cells(evidence, signs * evidence.values != evidence.values)))
        if evidence.figures > MOST_FIGURES:  # then what is left is no rounding
            findings += remaining(evidence, chosen[0].values, evidence.rooms * np.abs(chosen[0].gain), _ALLOWED)[0]
    else:
        findings, singles, signs = _in_parts(analysis, evidence, trials)
    if analysis and len(analysis.loading.names) > 1:
        name = analysis.loading.names[claims[0].case]
        findings = [f if name in f.text else replace(f, text=f"{name}: {f.text}") for f in findings]
    # Forces in the displaced position cannot be tested for balance by themselves. A named mistake needs no symptoms.
    is_named = bool(fits) and fits[0].trial.cause not in (None, "common-factor", "slip", "swapped-ends")
    if analysis and not analysis.frame.second_order and not is_named:
        findings += imbalances(analysis, list(claims), evidence.values * signs)
    return Review(findings=[*findings, *singles])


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


def as_finding(trials: list[Trial], cells: tuple[str, ...]) -> Finding:
    text = in_words([trial.text for trial in trials])
    return Finding(text, cells, tuple(dict.fromkeys(trial.cause for trial in trials if trial.cause)))


def _cells(evidence: Evidence, chosen: Array) -> tuple[str, ...]:
    return tuple(evidence.claims[index].cell for index in np.flatnonzero(chosen))


def _turned(trial: Trial, turned: Trial) -> Trial:
    return replace(trial, values=trial.values * np.reshape(turned.gain, (-1, 1)), odds=trial.odds * RARE)


def _in_either_sense(evidence: Evidence, trials: list[Trial]) -> list[Trial]:
    turned, found = next(sign_trials(evidence, evidence.true)), list(trials)
    for trial in trials if any(claim.quantity == "end moment" for claim in evidence.claims) else ():
        if trial.cause and np.isscalar(trial.gain):
            text = f"{trial.text}, and the moments are meant in the opposite sense"
            found.append(replace(_turned(trial, turned), text=text, odds=0.9 * trial.odds))
    return found


def _trials(analysis: Analysis | None, evidence: Evidence) -> tuple[list[Trial], ByHand | None]:
    """Every trial, and the hand table nearest to what a person would work."""
    true = evidence.true
    trials = [*sign_trials(evidence, true), *factor_trials(evidence, true, evidence.rooms), *lone_trials(evidence)]
    if analysis is None:
        return trials, None
    frame = analysis.frame
    others = Alternatives(analysis, evidence, frame)
    is_elastic = (frame.rigid != ~frame.bar).any() and len(frame.members) <= MOST_VARIED and analysis.superposes
    rigid = Alternatives(analysis, evidence, replace(frame, rigid=~frame.bar)) if is_elastic else None
    if rigid and not np.isfinite(rigid.true).all():
        rigid = None
    found, hand = _mistakes(others, in_method=rigid is None)
    trials += [*swap_trials(analysis, evidence, true), *found]
    if rigid and not _is_settled(evidence, trials):  # a hand calculation takes the members as rigid
        found, hand = _mistakes(rigid, in_method=True)
        trials += [trial for trial in found if np.abs(trial.values - rigid.true).max() > 1e-7 * np.abs(true).max()]
    near = evidence.precision if evidence.figures > MOST_FIGURES else ROUGH_FITTED
    if not any(evidence.misfit(trial.values) <= near and not trial.fitted for trial in trials):
        trials += other_rigidity(others)
    if any(claim.stated for claim in evidence.claims):
        trials = [trial for trial in trials if not trial.sound]
    return trials, hand


def _is_settled(evidence: Evidence, trials: list[Trial]) -> bool:
    """Whether some trial gives values that have too many figures to have come from a hand table."""
    is_exact = (evidence.misfit(trial.values) <= evidence.precision and not trial.fitted for trial in trials)
    return evidence.figures > MOST_FIGURES and any(is_exact)


def _mistakes(others: Alternatives, in_method: bool) -> tuple[list[Trial], ByHand | None]:
    trials, inertias, hand = [], ~others.frame.bar, None
    if can_be_locked(others.frame):
        hand = ByHand(others)
        inertias = hand.locked.bends[::2] & ~scales_with_inertia(hand.locked)
        attempts = list(inertia_attempts(hand.locked, hand.fit))
        if in_method:
            attempts += [*fixed_end_attempts(hand), *method_attempts(hand), *stopping_attempts(hand)]
        trials = hand.trials(attempts)
    return [*load_trials(others), *model_trials(others, inertias), *trials], hand


def _as_rough(evidence: Evidence, fits: list[Fit], hand: ByHand | None) -> Review | None:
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
        if (gaps > np.maximum(allowance(evidence, hand), evidence.rooms)).any():
            return None
    error = float((gaps / evidence.largest)[wrong].max(initial=1e-4))
    why = f"as {sound.trial.text} would leave it" if sound else "as rounding and a few cycles may leave it"
    note = f"The work is sound but rough, {why}: up to {percent(error)} out, beside the largest value of its kind."
    return Review(done=[note], rough=error)


def _in_parts(
    analysis: Analysis | None, evidence: Evidence, trials: list[Trial]
) -> tuple[list[Finding], list[Finding], Array]:
    """Where no one mistake explains all: causes that each explain most of what they touch, and then what is left.

    It returns the causes and slips, the values that nothing explains, and the signs that the claims were taken in.
    """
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
        findings.append(as_finding([best], _cells(evidence, now & ~before)))
        values, signs = best.values, signs * np.sign(best.gain)
        rooms = np.maximum(evidence.halves, rooms * np.abs(best.gain))
    slips, rest = remaining(evidence, values, rooms, _ALLOWED if findings else "")
    return [*findings, *slips], rest, signs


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
