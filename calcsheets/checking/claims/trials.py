"""A mistake, made on purpose: what it is in words, and the values that it would have led someone to claim."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcsheets.checking.claims.settled import Settled
from calcsheets.checking.claims.sizes import KINDS
from calcsheets.checking.locked import Scheme
from calcsheets.model.frame import Array
from calcsheets.working.marks import Cause, Finding

# How often a mistake is made, beside others. It decides between trials that fit alike.
COMMON, LESS_COMMON, RARE, FAR_FETCHED = 1.0, 0.3, 0.05, 0.005
FEWEST_FIGURES = 3
MOST_FIGURES = 4  # values with more did not come from a hand table, unless they have only two decimals
MOST_STEPS = 8
MOST_INDEPENDENT = 4  # further values mostly follow from the others, and prove no more


@dataclass(frozen=True)
class Trial:
    cause: Cause | None  # None for sound work, and for a lone value that is wrong for no known reason
    text: str
    values: Array  # (claims, 2): either side of any jump
    odds: float = COMMON
    fitted: bool = False  # it has a number that was chosen to fit
    sound: bool = False  # it is only a rough way to work
    gain: Array | float = 1.0  # the factor on each claim, if that is all that it does
    scheme: Scheme | None = None  # the head of its table, if it is a distribution


class Evidence:
    """The claims of one case. A misfit is a share of the largest claim of its kind, beyond its rounding."""

    def __init__(self, claims: list[Settled]) -> None:
        self.claims = claims
        self.values = np.array([claim.value for claim in claims])
        self.true = np.array([claim.sides for claim in claims])
        self.rooms = np.array([claim.room for claim in claims])
        self.figures = max(FEWEST_FIGURES, *(_figures(claim.value / claim.factor) for claim in claims))
        self.halves = np.array([_last_digit(claim, self.figures) / 2 * (1 + 1e-9) for claim in claims])
        kinds = np.array([KINDS[claim.quantity] for claim in claims])
        self.largest = np.array([claim.largest for claim in claims]) + 1e-300
        self.scales = self.largest.copy()
        for kind in set(kinds):
            claimed = np.abs(self.values[kinds == kind]).max()
            if claimed > 1e-7 * self.largest[kinds == kind].max():
                self.scales[kinds == kind] = claimed

    @cached_property
    def is_by_hand(self) -> bool:
        """Whether the values may have come from a table that was worked with rounded numbers."""
        typed = self.values / [claim.factor for claim in self.claims]
        has_two_decimals = self.figures == MOST_FIGURES + 1 and np.allclose(typed, typed.round(2), rtol=0, atol=1e-9)
        return self.figures <= MOST_FIGURES or has_two_decimals or any(claim.of_table for claim in self.claims)

    def cells(self, chosen: Array) -> tuple[str, ...]:
        return tuple(self.claims[index].cell for index in np.flatnonzero(chosen))

    def nearest(self, values: Array) -> Array:
        """Of each pair of values, the one that the claim may mean."""
        return values[np.arange(len(values)), np.abs(values.T - self.values).argmin(axis=0)]

    def gaps(self, values: Array) -> Array:
        return np.abs(values.T - self.values).min(axis=0)

    def misfit(self, values: Array) -> float:
        worst = float(((self.gaps(values) - self.halves) / self.scales).max())
        return max(worst, 0.0) if math.isfinite(worst) else math.inf

    @cached_property
    def precision(self) -> float:
        """The misfit that cannot be told from none."""
        shares = (self.halves / self.scales)[self.values != 0]
        return float(np.clip(np.median(shares), 1e-5, 2e-3)) if len(shares) else 2e-3

    @cached_property
    def independent(self) -> int:
        return min(max(distinct(self.values), 1), MOST_INDEPENDENT)

    @property
    def weights(self) -> Array:
        return 1 / (self.halves + self.precision * self.scales)

    def multiple(self, effect: Array, start: Array | None = None) -> float:
        """The multiple of an effect that best closes the gap between the claims and the true values, or ``start``."""
        along = effect.mean(axis=1) * self.weights
        gap = (self.values - self.nearest(self.true if start is None else start)) * self.weights
        return float(along @ gap / (along @ along)) if along.any() else 0.0


def best_number(gaps: Callable[[float], Array], start: float, low: float, high: float) -> float:
    """The number that makes some gaps least, by the method of Gauss and Newton with secants for slopes."""
    least_step = 1e-4 * (high - low)
    number, here, step = start, gaps(start), 100 * least_step
    for _ in range(MOST_STEPS):
        there = gaps(number + step)
        slope = (there - here) / step
        if not slope @ slope > 1e-12:
            return number
        number, here = number + step, there
        step = min(max(float(-(slope @ here) / (slope @ slope)), (low - number) / 1.5), (high - number) / 1.5)
        if abs(step) < least_step:
            break
    return number + step


def as_finding(trials: list[Trial], cells: tuple[str, ...]) -> Finding:
    text = in_words([trial.text for trial in trials])
    return Finding(text, cells, tuple(dict.fromkeys(trial.cause for trial in trials if trial.cause)))


def in_words(texts: list[str]) -> str:
    """The likeliest mistake, and those that fit as well."""
    first, *others = dict.fromkeys(texts)
    if not others:
        return f"{first}."
    alternatives = ", or if ".join(text[0].lower() + text[1:] for text in others)
    return f"{first}. The values fit equally well if {alternatives}."


def distinct(values: Iterable[float]) -> int:
    """How many different magnitudes there are. The two moments at a joint say one thing."""
    return len({f"{abs(value):.3g}" for value in values if value})


def _figures(value: float) -> int:
    return len(f"{abs(value):.11e}".split("e")[0].replace(".", "").rstrip("0"))


def _last_digit(claim: Settled, figures: int) -> float:
    """Among values of three figures, 1230 has three too."""
    typed = abs(claim.value / claim.factor)
    if not typed:
        return claim.step
    return max(claim.step, 10.0 ** (math.floor(math.log10(typed)) - figures + 1) * abs(claim.factor))
