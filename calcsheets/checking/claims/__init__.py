"""Values from a hand calculation, a book or another program: a verdict on each, then the likely causes."""

from dataclasses import replace

import numpy as np

from calcsheets.checking.claims.causes import diagnose
from calcsheets.checking.claims.listing import Claim, read_claims
from calcsheets.checking.claims.rigidity import allow_for_rigidity
from calcsheets.checking.claims.settled import Settled, settle, settled
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.results.engine_checks import engine_checks
from calcsheets.model.problems import refusal
from calcsheets.model.sheets import settings
from calcsheets.model.subject import Subject
from calcsheets.model.table import InputColumn
from calcsheets.model.units import Unit
from calcsheets.working.marks import Finding, Mark, Review, Verdict, shown, tally


def judge_claims(subject: Subject) -> Review:
    claims = read_claims(subject)
    review = Review()
    static = [claim for claim in claims if claim.quantity != "frequency"]
    if subject.frame and subject.loading:
        analysis = Analysis(subject.inputs, subject.frame, subject.loading)
        review.findings += model_faults(analysis)
        _refuse_unsolved(analysis, static)
        every = settle(analysis, static)
        for case in dict.fromkeys(claim.case for claim in static):
            group = [claim for claim in every if claim.case == case]
            review.done += allow_for_rigidity(analysis.frame, group)
            review.extend(judge(analysis, group))
    if modal := [claim for claim in claims if claim.quantity == "frequency"]:
        frequencies = _frequencies(subject, modal)
        true = [frequencies[claim.mode - 1] for claim in modal]
        review.extend(judge(None, [settled(c, np.full(2, f), f) for c, f in zip(modal, true, strict=True)]))
    order = {claim.cell: index for index, claim in enumerate(claims)}
    review.claims.sort(key=lambda mark: order[mark.cell])
    review.done.insert(0, f"Claims: {tally(review.claims)}.")
    return review


def model_faults(analysis: Analysis) -> list[Finding]:
    failed = [check for check in engine_checks(analysis).checks if not check.passed]
    return [Finding(f"The model itself fails a check ({c.name}), so no verdict is safe. {c.advice}") for c in failed]


def judge(analysis: Analysis | None, claims: list[Settled], guessed_signs: bool = False) -> Review:
    """The settled claims of one case, or frequencies."""
    marks = [mark_of(claim) for claim in claims]
    if all(mark.verdict != "wrong" for mark in marks):
        return Review(claims=marks)
    review = diagnose(analysis, claims, guessed_signs)
    for mark in marks:
        is_excused = review.rough and mark.verdict == "wrong"
        review.claims.append(replace(mark, verdict="close", comment=f"Rough. {mark.comment}") if is_excused else mark)
    return review


def _refuse_unsolved(analysis: Analysis, claims: list[Claim]) -> None:
    for claim in claims:
        if reason := analysis.unsolved.get(claim.case):
            raise refusal(
                claim.cell,
                f"The case '{analysis.loading.names[claim.case]}' has no results of its own, because under it alone "
                f"the structure {reason}. Name a combination.",
            )


def _frequencies(subject: Subject, claims: list[Claim]) -> list[float]:
    from calcsheets.calculate import calculate

    highest = max(claims, key=lambda claim: claim.mode)
    inputs = subject.inputs
    if inputs.setting("modes") < highest.mode:
        spec = next(setting for setting in settings() if setting.name == "modes")
        column = InputColumn(spec, 0, Unit("", 1.0), typed=[highest.mode])
        inputs = replace(inputs, settings=inputs.settings | {"modes": column})
    found = calculate(replace(subject, inputs=inputs), ["stiffness"] if subject.frame else None).working.json.get(
        "modes", []
    )
    if len(found) < highest.mode:
        raise refusal(
            highest.cell,
            f"Mode {highest.mode} is claimed, but the model has {len(found)}. Add masses, or delete the row.",
        )
    return [mode["frequency"] for mode in found]


def mark_of(claim: Claim) -> Mark:
    expected = claim.expected
    displayed = round(claim.value / claim.step) * claim.step if claim.step else claim.value
    gap = abs(claim.value - expected)
    verdict: Verdict = "wrong"
    if min(gap, abs(displayed - expected) if displayed else gap) <= claim.step / 2 * (1 + 1e-9) and (
        displayed or gap <= claim.room_alone
    ):
        verdict = "agrees"
    elif gap <= claim.room_alone:
        verdict = "close"
    comment = f"{claim.what}: the model gives {shown(expected / claim.factor)} {claim.unit}".strip()
    return Mark(claim.cell, verdict, claim.value, expected, claim.what, comment + ".")
