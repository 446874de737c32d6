"""What each moving load, and each combination that holds one, enters for the key results and the limits."""

from typing import Literal

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.beds.moving import bearing
from calcsheets.frames.extras.moving.combined import Combination
from calcsheets.frames.extras.moving.displacements import MOST_MEMBERS, Displacements
from calcsheets.frames.extras.moving.extremes import Passage
from calcsheets.frames.extras.moving.reading import FAMILIES
from calcsheets.frames.extras.moving.totals import Term, Total, batches
from calcsheets.working.candidates import Candidate
from calcsheets.working.document import Working

_STRESSES: tuple[Literal["stress top", "stress bottom"], ...] = ("stress top", "stress bottom")


def candidates(analysis: Analysis, passages: list[Passage], combinations: list[Combination]) -> Working:
    """A moving load that is in a combination needs more than its forces only if a limit names it."""
    working, totals = Working(), []
    combined = set[Passage]()
    for combination in combinations:
        working.candidates += _combined_forces(combination)
        combined.update(term.passage for term in combination.total.terms)
        totals.append(combination.total)
    for passage in passages:
        working.candidates += _forces(passage)
        if passage not in combined or passage.load.name in analysis.inputs["Limits"]["case"]:
            totals.append(Total(analysis, passage.load.name, [Term(passage, 1.0)]))
    displaced = [total for total in totals if total.group is not None or len(analysis.frame.members) <= MOST_MEMBERS]
    for batch in batches(displaced):
        working.candidates += Displacements(batch).candidates()
    if len(displaced) < len(totals):
        working.notes.append(
            f"In a frame of more than {MOST_MEMBERS} members, a moving load alone gives no displacements."
        )
    for total in totals:
        if "stress" in analysis.inputs["Limits"]["quantity"]:
            working.candidates += _stresses(total)
        if analysis.frame.has_beds:
            working.candidates += bearing(analysis, total.name, *total.along("deflection"))
    return working


def _forces(passage: Passage) -> list[Candidate]:
    """The greatest and the least in each member, and at each support."""
    frame, name, found = passage.frame, passage.load.name, []
    for member, ranges in passage.members.items():
        for force in ("M", "V", "N"):
            for extreme in ranges[force]:
                together = dict(zip(FAMILIES["forces"], extreme.values, strict=True))
                at = extreme.place.at
                found.append(Candidate(force, extreme.value, name, frame.members[member], at=at, together=together))
    for node, ranges in passage.reactions.items():
        for reaction in ("Fx", "Fy"):
            found += [Candidate(reaction, extreme.value, name, node=frame.nodes[node]) for extreme in ranges[reaction]]
    return found


def _combined_forces(combination: Combination) -> list[Candidate]:
    frame, name, found = combination.total.frame, combination.name, []
    for member, ranges in zip(frame.members, combination.members, strict=True):
        for force in ("M", "V", "N"):
            for one in ranges[force]:
                together = dict(zip(FAMILIES["forces"], one.values, strict=True))
                found.append(Candidate(force, one.value, name, member, "", one.place.at, one.loading, together))
    for node, ranges in zip(frame.supported.tolist(), combination.reactions, strict=True):
        for reaction in ("Fx", "Fy"):
            for one in ranges[reaction]:
                found.append(Candidate(reaction, one.value, name, node=frame.nodes[node], loading=one.loading))
    return found


def _stresses(total: Total) -> list[Candidate]:
    found = []
    for face in _STRESSES:
        for values, places in zip(*total.along(face), strict=True):
            for member, value, at in zip(total.frame.members, values.tolist(), places.tolist(), strict=True):
                found.append(Candidate(face, value, total.name, member, at=at))
    return found
