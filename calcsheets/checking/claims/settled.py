"""A claim beside its true value."""

from dataclasses import dataclass

import numpy as np

from calcsheets.checking.claims.listing import Claim, true_values
from calcsheets.checking.claims.sizes import largest_of_kind
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array

DEFAULT_TOLERANCE = 0.002


@dataclass(eq=False)
class Settled(Claim):
    largest: float = 0.0  # the largest true value of its kind in its case
    stated: bool = False  # it came with a tolerance of its own
    of_table: bool = False  # it comes from a distribution, however many figures it has


def settle(analysis: Analysis, claims: list[Claim]) -> list[Settled]:
    pairs = zip(claims, true_values(analysis.diagrams, claims), strict=True)
    return [settled(claim, sides[claim.case], largest_of_kind(analysis, claim)) for claim, sides in pairs]


def settled(typed: Claim, sides: Array, largest: float) -> Settled:
    """With its true values, either side of any jump, and its tolerance as a number."""
    claim = Settled(**vars(typed), largest=largest, stated=typed.share is not None or typed.tolerance is not None)
    claim.sides = np.where(np.abs(sides) < 1e-11 * largest, 0.0, sides)
    claim.step = max(claim.step, 2e-9 * largest) if claim.value else 2e-9 * largest
    if claim.share is not None:
        claim.tolerance = claim.share * (abs(claim.expected) if claim.value and claim.expected else largest)
    elif claim.tolerance is None:
        claim.tolerance = DEFAULT_TOLERANCE * largest
    return claim
