"""Standing loads and moving loads added up: the largest and the least of any effect, at any place.

Results add, so each pattern and each moving load takes its own worst place, and the extremes are summed.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import groupby
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from calcsheets.engine.frame.curves import containing
from calcsheets.engine.frame.moving.fleet import pier_effects
from calcsheets.engine.frame.moving.inner import inner_edges, is_borne
from calcsheets.engine.frame.moving.sections import Stretches, peak_places
from calcsheets.engine.frame.moving.zoom import BESIDE
from calcsheets.engine.numerics import polynomials
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.envelopes.groups import Group
from calcsheets.frames.extras.moving.extremes import Passage
from calcsheets.frames.extras.moving.reading import FAMILIES
from calcsheets.model.frame import Array
from calcsheets.model.sections_along import stress_factors

STRETCHES = 3  # in which the search starts along a member that traffic crosses
CELLS_IN_A_STRETCH = 4  # of a bed
MOST_TOGETHER = 8  # totals in one search
MOST_SEARCHED = 200  # members × totals, in one search


class Term(NamedTuple):
    passage: Passage
    factor: float


class Total:
    """A combination, whose standing loads are ``group``, or else a moving load alone.

    A range is (2, places): the largest values, and the least.
    """

    def __init__(self, analysis: Analysis, name: str, terms: list[Term], group: Group | None = None) -> None:
        self.analysis, self.frame, self.name, self.terms, self.group = analysis, analysis.frame, name, terms, group

    def summed(self, count: int, standing: Callable[[Group], Array], moving: Callable[[Passage], Array]) -> Array:
        """A range, from the values (parts, places) of the standing loads and the range of each moving load."""
        found = np.zeros((2, count))
        if self.group is not None:
            values, envelope = standing(self.group), self.group.envelope
            found += np.vstack([envelope.worst(values, 1), -envelope.worst(values, -1)])
        for passage, factor in self.terms:
            both = factor * moving(passage)
            found += both if factor > 0 else both[::-1]
        return found

    def range(self, effect: str, members: Array, x: Array) -> Array:
        """Of N, V, M, deflection or a stress, at some sections."""
        return self.summed(len(x), partial(standing_at, effect, members, x), partial(_moving_at, effect, members, x))

    def along(self, effect: str) -> tuple[Array, Array]:
        """The range anywhere along each member, and the places."""
        count = len(self.frame.members)
        x = np.vstack([np.zeros(count), self.frame.lengths, peaks_of([self], effect)[0]])
        values = self.range(effect, np.tile(np.arange(count), len(x)), x.ravel()).reshape(2, *x.shape)
        best = np.array([values[0].argmax(axis=0), values[1].argmin(axis=0)])
        return np.take_along_axis(values, best[:, None], axis=1)[:, 0], np.take_along_axis(x, best, axis=0)

    @cached_property
    def is_crossed(self) -> Array:
        """Whether a moving load bears on each member between its ends."""
        found = is_borne(self.frame)
        for passage, _ in self.terms:
            path = passage.influence.path
            found[path.members[~path.lever]] = True
        return found

    @cached_property
    def is_curved(self) -> Array:
        """Whether a force or a stress may peak between a member's ends."""
        found, loads = self.is_crossed | self.frame.is_tapered, self.analysis.loading.loads
        if self.group is not None:
            found[loads.points["member"]] = found[loads.lines["member"]] = True
        return found

    def jumps(self, member: int) -> Array:
        """The distances within a member at which a node joins it, or a point load stands."""
        frame, points = self.frame, self.analysis.loading.loads.points
        at = frame.joins["at"][frame.joins["member"] == member]
        if self.group is not None:
            at = np.append(at, points["at"][points["member"] == member])
        margin = 2 * BESIDE * frame.lengths[member]
        at = np.unique(at[(at > margin) & (at < frame.lengths[member] - margin)])
        return at[np.diff(at, append=np.inf) > margin]

    def stretches(self, effect: str) -> Stretches:
        """In which to seek the peaks of an effect."""
        is_searched = self.is_curved | ~self.frame.bar if effect == "deflection" else self.is_curved
        rows = []
        for member in np.flatnonzero(is_searched).tolist():
            length, jumps = self.frame.lengths[member], self.jumps(member)
            count = 1.0
            if self.is_crossed[member]:
                count = max(STRETCHES, len(inner_edges(self.frame, member)) / CELLS_IN_A_STRETCH)
            for low, high in zip([0.0, *jumps], [*(jumps - BESIDE * length), length], strict=True):
                pieces = max(ceil(count * (high - low) / length), STRETCHES if self.is_crossed[member] else 1)
                edges = np.linspace(low, high, pieces + 1)
                rows += [(member, edges[piece], edges[piece + 1]) for piece in range(pieces)]
        members, lows, highs = np.reshape(rows, (-1, 3)).T
        return Stretches(members.astype(int), lows, highs)


def batches(totals: Sequence[Total]) -> Iterator[list[Total]]:
    """In order. Those with the same moving loads are searched together, since placing a load is what takes time."""
    for _, run in groupby(totals, lambda total: {term.passage for term in total.terms}):
        alike = list(run)
        size = min(max(MOST_SEARCHED // len(alike[0].frame.members), 1), MOST_TOGETHER)
        for first in range(0, len(alike), size):
            yield alike[first : first + size]


def ranges_of(
    totals: Sequence[Total], count: int, standing: Callable[[Group], Array], moving: Callable[[Passage], Array]
) -> Array:
    """(totals, 2, places). Each moving load is placed once."""
    placed = cache(moving)
    return np.array([total.summed(count, standing, placed) for total in totals])


def distinct(members: Array, x: Array) -> tuple[Array, Array, Array]:
    """Some sections without their repeats, and where each of the given ones is among these."""
    sections, back = np.unique(np.column_stack([members, x]), axis=0, return_inverse=True)
    return sections[:, 0].astype(int), sections[:, 1], back.ravel()


def peaks_of(totals: Sequence[Total], effect: str) -> Array:
    """(totals, 2, members): where the effect is largest and least. It is 0 if a member's extremes are at its ends."""
    count = len(totals[0].frame.members)

    def envelope(searches: Array, places: Array) -> Array:
        members, x, back = distinct(searches % count, places)
        standing, moving = partial(standing_at, effect, members, x), partial(_moving_at, effect, members, x)
        return ranges_of(totals, len(x), standing, moving)[searches // count, :, back].T

    every = []
    for number, total in enumerate(totals):
        own = total.stretches(effect)
        every.append(own._replace(member=own.member + number * count))
    stretches = Stretches(*map(np.concatenate, zip(*every, strict=True)))
    return peak_places(envelope, stretches, len(totals) * count).reshape(2, -1, count).swapaxes(0, 1)


def standing_at(effect: Any, members: Array, x: Array, group: Group) -> Array:
    """(parts, sections). At a jump, the value just beyond it."""
    frame, envelope = group.analysis.frame, group.envelope
    if effect in ("stress top", "stress bottom"):
        on_force, on_moment = stress_factors(effect == "stress top", frame, members, x)
        return on_force * standing_at("N", members, x, group) + on_moment * standing_at("M", members, x, group)
    segments = containing(envelope.diagrams, frame.lengths, members, x + 1e-11 * frame.lengths[members])
    return polynomials.evaluate(envelope.curve(effect)[:, :, segments], x - envelope.diagrams.start[segments])


def _moving_at(effect: str, members: Array, x: Array, passage: Passage) -> Array:
    frame, fleet = passage.frame, passage.load.fleet
    if effect == "deflection":
        ux, uy, _ = passage.influence.lines("movements", members, x)
        c, s = frame.directions[members].T[..., None]
        return fleet.range(replace(uy, cubics=c * uy.cubics - s * ux.cubics))
    family = passage.influence.lines("forces", members, x)
    if effect in FAMILIES["forces"]:
        index = FAMILIES["forces"].index(effect)
        return fleet.range(family[index], pier_effects(family[index], "forces", index, members))
    force, _, moment = family
    on_force, on_moment = stress_factors(effect == "stress top", frame, members, x)
    scale = float(np.max(on_force * force.scale + np.abs(on_moment) * moment.scale))
    stress = replace(moment, cubics=on_force[:, None] * force.cubics + on_moment[:, None] * moment.cubics, scale=scale)
    hogging = pier_effects(moment, "forces", 2, members)
    at_piers = (hogging[::-1] if effect == "stress top" else hogging) | pier_effects(force, "forces", 0, members)
    return fleet.range(stress, at_piers)
