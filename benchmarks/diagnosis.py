"""How often check names the mistake in a hand calculation: python -m benchmarks.diagnosis [TRIALS OF EACH KIND] [SEED]

A program that shares no code with calcsheets works each calculation. It is checked twice: as end moments to three
figures in Claims, and as the whole table in its author's layout.
"""

import os
import sys
import time
from collections import Counter, defaultdict
from typing import NamedTuple

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does

import numpy as np

from calcsheets.checking.claims import judge_claims
from calcsheets.checking.tables import mark_own_tables
from calcsheets.frames.analysis import Analysis
from calcsheets.reading.frames import sheet_of_rows
from tests.support.hand_calculations import Habits, Problem, end_moments
from tests.support.hand_layouts import Layout, claim_rows, model_tables, random_layout, sheet_rows
from tests.support.hand_problems import MISTAKES, random_habits, random_problem, with_mistake
from tests.support.models import build

LEAST_EFFECT = 0.03  # of the largest moment. A smaller mistake is lost in the rounding
SOUND, UNLISTED = "sound work", "three mistakes at once"
UNLISTED_CAUSES = {"load-size", "stiffness"}  # two loads and an I are wrong at once, which no trial does
KINDS = [*MISTAKES, SOUND, UNLISTED]
FORMS = ("claims", "table")
MORE_SOUND = 10  # times as many trials as of one mistake


class Calculation(NamedTuple):
    problem: Problem
    taken: Problem  # as the person took it
    habits: Habits
    layout: Layout


def calculation(kind, seed, trial):
    rng = np.random.default_rng([seed, KINDS.index(kind), trial])
    while True:
        problem, layout = random_problem(rng, kind), random_layout(rng)
        habits = random_habits(rng, [4, 4, 5, 6, 10] if kind == SOUND else [5, 6, 8, 12])
        if kind == SOUND:
            return Calculation(problem, problem, habits, layout)
        if mistaken := with_mistake(rng, kind, problem, habits):
            sound, wrong = end_moments(problem, habits), end_moments(*mistaken)
            if max(abs(wrong[end] - sound[end]) for end in sound) > LEAST_EFFECT * max(map(abs, sound.values())):
                return Calculation(problem, *mistaken, layout)


def reviewed(work, form):
    tables = model_tables(work.problem)
    if form == "claims":
        claims = claim_rows(work.problem, end_moments(work.taken, work.habits))
        return judge_claims(build(tables | {"Claims": claims})._subject)
    subject = build(tables)._subject
    sheet = sheet_of_rows("Mine", sheet_rows(work.taken, work.habits, work.layout))
    return mark_own_tables(Analysis(subject.inputs, subject.frame, subject.loading), [sheet])


def outcome(kind, review):
    if kind == SOUND:
        is_read = (review.claims or review.cells) and not review.unrecognised
        return "alarm" if review.findings else "passed" if is_read else "unread"
    causes = set(review.findings[0].causes) if review.findings else set()
    if causes & (UNLISTED_CAUSES if kind == UNLISTED else {MISTAKES[kind]}):
        return "true"
    return "false" if causes else "unnamed" if review.findings else "missed"


def _line(name, tallies):
    return f"{name:34}" + "; ".join(f"{form} {dict(tallies[form])}" for form in FORMS)


def main(count, seed):
    totals, times = defaultdict(Counter), []
    for kind in KINDS:
        tallies = defaultdict(Counter)
        for trial in range(MORE_SOUND * count if kind == SOUND else count):
            work = calculation(kind, seed, trial)
            for form in FORMS:
                start = time.process_time()
                review = reviewed(work, form)
                times.append(time.process_time() - start)
                tallies[form][outcome(kind, review)] += 1
                if kind in MISTAKES:
                    totals[form][outcome(kind, review)] += 1
                    totals[form]["causes listed"] += len(review.findings[0].causes) if review.findings else 0
                    totals[form]["with further findings"] += len(review.findings) > 1
        print(_line(kind, tallies), flush=True)
    print(_line("every listed mistake", totals))
    print(f"Processor time of a check: median {np.median(times):.2f} s, longest {max(times):.2f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 16, int(sys.argv[2]) if sys.argv[2:] else 1)
