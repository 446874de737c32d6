"""Bearing pressures on elastic beds, and the checks of the beds."""

from typing import Any

import numpy as np

from calcsheets.engine.frame.bed_checks import against_series, contact_violation
from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.beds.pressures import Pressures
from calcsheets.frames.extras.beds.sheets import bed_sheets, governing_rows
from calcsheets.frames.extras.envelopes.groups import find_groups
from calcsheets.frames.results.values import CaseResult
from calcsheets.model.problems import listing
from calcsheets.working.candidates import Candidate
from calcsheets.working.document import Check, Working

TOLERANCE = 1e-3
MOST_CHECKED = 200  # members × loadings, by the second route. The one with the largest pressure always is
_ADVICE = "Check the units of the bed, E and I. Divide a very long member."


def work(analysis: Analysis, results: list[CaseResult] | None) -> Working:
    working, pressures = Working(notes=[_theory(analysis)]), Pressures(analysis)
    working.json["cases"] = {analysis.loading.names[row]: _record(pressures, row) for row in analysis.reported}
    working.candidates = [*_candidates(pressures), *_under_patterns(pressures)]
    working.checks = _checks(pressures)
    working.notes += _pulling(pressures)
    working.later.append(lambda: bed_sheets(pressures))
    return working


def _theory(analysis: Analysis) -> str:
    frame = analysis.frame
    lifts = frame.bed_lifts[frame.bed > 0]
    acts = "It cannot pull." if lifts.all() else "Some beds cannot pull." if lifts.any() else "It can also pull."
    return f"The ground is an elastic (Winkler) bed: its pressure follows the deflection, with no friction. {acts}"


def _record(pressures: Pressures, row: int) -> dict[str, Any]:
    frame, (largest, at), members = pressures.analysis.frame, pressures.peaks, {}
    for column, member in enumerate(pressures.members.tolist()):
        members[frame.members[member]] = {
            "bearing_max": float(largest[row, column]),
            "bearing_max_at": float(at[row, column]),
            "bearing_min": float(pressures.least[row, column]),
            "bed_force": float(pressures.forces[row, column]),
            "contact": pressures.contact(row, member),
        }
    return {"members": members}


def _candidates(pressures: Pressures) -> list[Candidate]:
    analysis, (largest, at), found = pressures.analysis, pressures.peaks, []
    for row in analysis.reported:
        for column, member in enumerate(pressures.members.tolist()):
            case, name = analysis.loading.names[row], analysis.frame.members[member]
            found.append(Candidate("bearing", float(largest[row, column]), case, name, at=float(at[row, column])))
    return found


def _under_patterns(pressures: Pressures) -> list[Candidate]:
    analysis, found = pressures.analysis, []
    if not analysis.has_patterns:
        return []
    for group in find_groups(analysis, Working()):
        if not group.patterned:
            continue
        high, low = group.along["deflection"]
        assert high.at is not None and low.at is not None
        largest, at = pressures.largest(high.value, high.at, low.value, low.at)
        for column, member in enumerate(pressures.members.tolist()):
            is_low = np.isclose(largest[column], -analysis.frame.bed[member] * low.value[member], atol=0)
            extreme = low if is_low and pressures.sides[column] >= 0 else high
            case = group.names[extreme.combination[member]]
            loading = group.governed_by(extreme, member, most=6).removeprefix(f"{case}: ")
            name = analysis.frame.members[member]
            found.append(
                Candidate("bearing", float(largest[column]), case, name, at=float(at[column]), loading=loading)
            )
    return found


def _checks(pressures: Pressures) -> list[Check]:
    analysis, alone = pressures.analysis, pressures.analysis.alone
    rows = sorted(governing_rows(pressures), key=lambda row: -pressures.peaks[0][row].max())
    differences = []
    for row in rows[: max(MOST_CHECKED // len(analysis.frame.members), 1)]:
        if alone is None:
            solution = analysis.structure.solve(put_together(analysis.loading.loads, analysis.weights[row, None]))
            differences.append(against_series(Diagrams(solution)))
        else:
            differences.append(against_series(alone.first_order[row].diagrams))
    name = "Beds: moments and deflections agree with the exact beam on a bed"
    checks = [Check(name, max(differences), TOLERANCE, advice=_ADVICE, id="beds.exact")]
    if alone is not None and analysis.frame.bed_lifts.any():
        violation = max(contact_violation(alone.states[row].diagrams) for row in analysis.reported)
        name = "Beds: none pulls, and none that has let go is entered"
        checks.append(Check(name, violation, TOLERANCE, advice=_ADVICE, id="beds.contact"))
    return checks


def _pulling(pressures: Pressures) -> list[str]:
    """Soil cannot pull, so a bed that does is worth a word."""
    analysis, rows = pressures.analysis, np.array(governing_rows(pressures))
    pulls = pressures.least[rows] < -1e-6 * np.abs(pressures.peaks[0][rows]).max()
    if not pulls.any():
        return []
    names = listing((f"'{analysis.frame.members[member]}'" for member in pressures.members[pulls.any(axis=0)]), 4)
    cases = listing((f"'{analysis.loading.names[row]}'" for row in rows[pulls.any(axis=1)]), 4)
    return [f"The bed pulls on {names} under {cases}. If it is soil that cannot, set 'bed acts' to compression."]
