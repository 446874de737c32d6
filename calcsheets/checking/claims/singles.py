"""Values that are wrong by themselves: a slip of the pen, or the two ends of a member swapped."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calcsheets.checking.claims.listing import Claim, true_values
from calcsheets.checking.claims.trials import COMMON, LESS_COMMON, RARE, Evidence, Trial, distinct
from calcsheets.checking.slips import slip
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array
from calcsheets.working.marks import Finding, sentence, shown

MOST_SINGLES = 12
MOST_SLIPS = 3  # among more wrong values than this, some look like slips by chance


def _slip(evidence: Evidence, index: int, right: float) -> str | None:
    claim = evidence.claims[index]
    room = max(2 * evidence.halves[index], 0.002 * abs(right))
    size = abs(claim.factor)
    return slip(claim.value / claim.factor, claim.step / size, right / claim.factor, room / size)


def _statement(evidence: Evidence, index: int, right: float, alone: bool) -> str:
    claim = evidence.claims[index]
    found, wanted = shown(claim.value / claim.factor), shown(right / claim.factor, min(evidence.figures + 1, 6))
    return f"the {claim.what}{' alone' if alone else ''} is wrong: {found} should be {wanted}"


def lone_trials(evidence: Evidence) -> Iterator[Trial]:
    """The worst value, with any that only repeat it, taken as the one thing wrong."""
    excess = (evidence.gaps(evidence.true) - evidence.halves) / evidence.scales
    index, right = int(excess.argmax()), evidence.nearest(evidence.true)
    same = np.isclose(np.abs(evidence.values), abs(evidence.values[index])) & np.isclose(excess, excess[index])
    values = np.where(same[:, None], evidence.values[:, None], evidence.true)
    text = sentence(_statement(evidence, index, right[index], same.sum() == 1 and len(same) > 1))
    why = _slip(evidence, index, right[index])
    if why is None:
        yield Trial(None, text, values, LESS_COMMON, fitted=True)
    else:
        yield Trial("slip", f"{text}. Probably {why}", values, RARE if same.sum() > 1 else LESS_COMMON)


def swap_trials(analysis: Analysis, evidence: Evidence, start: Array) -> Iterator[Trial]:
    claims, lengths = evidence.claims, analysis.frame.lengths
    wrong = evidence.gaps(start) > evidence.rooms
    places = {
        (c.member, c.quantity): None for c, is_wrong in zip(claims, wrong, strict=True) if is_wrong and c.side >= 0
    }
    for member, quantity in list(places)[: 2 * MOST_SINGLES]:
        own = [i for i, c in enumerate(claims) if (c.member, c.quantity) == (member, quantity) and c.side >= 0]
        far: list[Claim] = [
            replace(claims[i], side=1 - claims[i].side, at=lengths[member] * (1 - claims[i].side)) for i in own
        ]
        values = start.copy()
        values[own] = true_values(analysis.diagrams, far)[:, claims[0].case]
        if len(own) > 1 or not np.allclose(values[own], -start[own]):
            name = analysis.frame.members[member]
            text = f"The ends of member '{name}' are swapped: its {quantity} is that of the other end"
            yield Trial("swapped-ends", text, values, COMMON)


def remaining(evidence: Evidence, values: Array, rooms: Array, lead: str) -> tuple[list[Finding], list[Finding]]:
    """What is still wrong, one claim at a time: those that slips explain, and the rest.

    Slips are offered only if they account for every wrong value, and most values are right.
    """
    wrong = np.flatnonzero(evidence.gaps(values) > rooms).tolist()
    right = evidence.nearest(values)
    whys = [_slip(evidence, index, right[index]) for index in wrong]
    count = distinct(evidence.values[wrong])
    are_slips = all(whys) and count <= MOST_SLIPS and (len(wrong) == 1 or 2 * count < distinct(evidence.values))
    findings = []
    for index, why in zip(wrong, whys, strict=True):
        text = sentence(lead + _statement(evidence, index, right[index], len(wrong) == 1 and len(right) > 1))
        cells = (evidence.claims[index].cell,)
        findings.append(
            Finding(f"{text}. Probably {why}.", cells, ("slip",)) if are_slips else Finding(f"{text}.", cells)
        )
    if len(findings) > MOST_SINGLES:
        every = tuple(finding.cells[0] for finding in findings)
        return [], [Finding(f"{len(findings)} values are wrong, and no cause that was tried explains them.", every)]
    return (findings, []) if are_slips else ([], findings)
