"""Where moving loads give the extremes of a member on which nodes or a bed bear between its ends.

Any of its envelopes can peak anywhere. So each is sampled all along, and its highest humps then more closely.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from calcsheets.engine.frame.moving.fleet import Fleet, pier_effects
from calcsheets.engine.frame.moving.influence import Influence
from calcsheets.engine.frame.moving.inner import inner_edges
from calcsheets.engine.frame.moving.lines import Lines
from calcsheets.model.frame import Array, Frame

BESIDE = 1e-8  # the section just before a node, as a share of the member's length
SAMPLES = 24  # between two nodes
HUMPS = 3
ROUNDS = 5  # each of which closes in fourfold
Envelope = Callable[[Array], Array]  # distances, to (any, distances) values of which the largest are wanted


def sections_between_ends(influence: Influence, traffic: Fleet, member: int) -> list[float]:
    """Both sides of each node along the member, and the sections of its largest and least M and V."""
    frame = influence.frame
    joins = frame.joins["at"][frame.joins["member"] == member]
    found = [*joins.tolist(), *(joins - BESIDE * frame.lengths[member]).tolist()]
    for at, _ in _peaks(partial(_forces, influence, traffic, member), _samples(frame, member)):
        if np.abs(np.subtract([0.0, frame.lengths[member], *found], at)).min() > 1e-6 * frame.lengths[member]:
            found.append(at)
    return found


def _samples(frame: Frame, member: int) -> Array:
    length = frame.lengths[member]
    edges = np.concatenate([[0.0], frame.joins["at"][frame.joins["member"] == member], [length]])
    even = np.linspace(edges[:-1], edges[1:] - BESIDE * length * (edges[1:] < length), SAMPLES + 1)
    return np.unique(np.append(even, inner_edges(frame, member) * length))


def _peaks(envelope: Envelope, samples: Array) -> list[tuple[float, float]]:
    """The place and the value of the peak of each row of the envelope."""
    values = envelope(samples)
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=-np.inf)
    is_hump = (values >= padded[:, :-2]) & (values >= padded[:, 2:])
    humps = np.argsort(-np.where(is_hump, values, -np.inf), axis=1, kind="stable")[:, :HUMPS]
    rows = np.arange(len(values))
    at, best = samples[humps], np.take_along_axis(values, humps, axis=1)
    reach = np.maximum(at - samples[np.maximum(humps - 1, 0)], samples[np.minimum(humps + 1, len(samples) - 1)] - at)
    for _ in range(ROUNDS):
        tried = np.clip(at[..., None] + reach[..., None] * np.linspace(-1, 1, 9), samples[0], samples[-1])
        found = envelope(tried.ravel()).reshape(len(rows), *tried.shape)[rows, rows]
        is_better = found.max(axis=2) > best + 1e-7 * np.abs(values).max(axis=1, keepdims=True)
        at = np.where(is_better, np.take_along_axis(tried, found.argmax(axis=2)[..., None], axis=2)[..., 0], at)
        best, reach = np.where(is_better, found.max(axis=2), best), reach / 4
    winner = best.argmax(axis=1)
    return list(zip(at[rows, winner].tolist(), best[rows, winner].tolist(), strict=True))


def _forces(influence: Influence, traffic: Fleet, member: int, at: Array) -> Array:
    members = np.full(len(at), member)
    _, shear, moment = influence.lines("forces", members, at)
    hogging = pier_effects(moment, "forces", 2, members)
    return np.vstack([_both_ways(shear, traffic), _both_ways(moment, traffic, hogging)])


def _both_ways(lines: Lines, traffic: Fleet, at_piers: Array | None = None) -> Array:
    """The largest effect, and minus the least."""
    high, low = traffic.range(lines, at_piers)
    return np.array([high, -low])
