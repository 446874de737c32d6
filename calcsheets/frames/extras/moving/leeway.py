"""How far one load of a vehicle may change before the vehicle's worst position on some line moves.

In a fixed position the effect is linear in the loads, so the loads for which a position stays the worst form a convex
set. Any mixture of changes that are each within their leeway therefore lies within it too.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calcsheets.engine.frame.moving.fleet import placings
from calcsheets.engine.frame.moving.influence import Influence
from calcsheets.engine.frame.moving.lines import Lines
from calcsheets.engine.frame.moving.traffic import Traffic
from calcsheets.frames.extras.moving.extremes import Extreme, lines_at
from calcsheets.model.frame import Array

FIRST_TRY = 1e-3  # of the change asked about. A position that even this moves lies on a smooth peak
ROUNDS = 12
TIE = 1e-10


class Leeway:
    """``extremes`` are all under one vehicle."""

    def __init__(self, influence: Influence, extremes: Sequence[Extreme]) -> None:
        self.traffic = extremes[0].traffic
        alike: dict[tuple[str, int, bool], list[Extreme]] = {}
        for one in extremes:
            alike.setdefault((one.place.family, one.index, one.place.at is None), []).append(one)
        self.groups = []
        for own in alike.values():
            family = lines_at(influence, [one.place for one in own])
            self.groups.append((family[own[0].index], own))

    def of(self, loads: Array, lane: float, most: float) -> float:
        """The multiple of these loads, between 0 and ``most``, that may be added to the vehicle's own."""
        unit = replace(self.traffic, loads=loads, lane=lane)
        if self._shortened(unit, FIRST_TRY * most) != FIRST_TRY * most:
            return 0.0
        change = most
        for _ in range(ROUNDS):
            change, tried = self._shortened(unit, change), change
            if change == tried:
                return change
        return FIRST_TRY * most

    def _shortened(self, unit: Traffic, change: float) -> float:
        """Where the positions that this change would give first overtake those that are held."""
        return min((self._on_lines(lines, own, unit, change) for lines, own in self.groups), key=abs)

    def _on_lines(self, lines: Lines, held: list[Extreme], unit: Traffic, change: float) -> float:
        traffic = self.traffic
        changed = replace(traffic, loads=traffic.loads + change * unit.loads, lane=traffic.lane + change * unit.lane)
        signs, (high, low) = np.array([one.sign for one in held]), placings(lines, changed)
        best = np.where(signs > 0, high.effect(lines), low.effect(lines))
        best_rate = np.where(signs > 0, *(replace(one, traffic=unit).effect(lines) for one in (high, low)))
        rate = np.array([one.axles.ordinates @ unit.loads + unit.lane * one.lane_area for one in held])
        gain = best - np.array([one.value for one in held]) - change * rate
        moves = signs * gain > TIE * lines.scale * changed.weight
        with np.errstate(divide="ignore"):
            shares = 1 - gain[moves] / (change * (best_rate - rate)[moves])
        return change * float(np.clip(shares, 0, 1).min(initial=1.0))
