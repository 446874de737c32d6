"""The engine's extremes of any effect, over some cases or combinations and all their patterns."""

from functools import cached_property, partial
from typing import Any

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams, Extremes
from calcsheets.engine.frame.envelopes.extremes import Envelope, Extreme, Range
from calcsheets.engine.frame.envelopes.patterns import Parts
from calcsheets.engine.numerics import polynomials
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.curves import curve_of, point_values
from calcsheets.frames.design.effects import ALONG, COLUMN_ENDS, DIMENSIONS, STRESSES
from calcsheets.frames.design.peaks import TIE, Pattern, Peak
from calcsheets.frames.design.stresses import sampled_stress
from calcsheets.frames.extras.envelopes.groups import Group
from calcsheets.frames.results.shape import Shape
from calcsheets.frames.results.values import scales_by_case
from calcsheets.model.frame import Array

MOST_NAMED = 12  # members, in the words for a pattern
_BESIDE = 1e-11  # of a member's length
_OF_DIAGRAMS = ("M", "V", "N", "deflection")


class RowExtremes:
    """Along each member, in each case and combination with every member loaded."""

    def __init__(self, analysis: Analysis, shape: Shape) -> None:
        self.analysis, self.shape = analysis, shape
        self._found: dict[tuple[str, tuple[int, ...]], Extremes] = {}

    def of(self, effect: Any, rows: list[int]) -> Extremes:
        key, diagrams = (effect, tuple(rows)), self.analysis.diagrams
        if key not in self._found:
            if effect in _OF_DIAGRAMS:
                every = diagrams.extremes(effect)
                found = Extremes(every.high[rows], every.high_at[rows], every.low[rows], every.low_at[rows])
            else:
                found = _extremes(diagrams, curve_of(effect, diagrams, self.shape, rows))
            self._found[key] = found
        return self._found[key]


def _extremes(diagrams: Diagrams, curve: Array) -> Extremes:
    curve = polynomials.trimmed(curve)
    places = polynomials.turning_points(curve, diagrams.length) if len(curve) > 1 else np.zeros_like(curve)
    values = polynomials.evaluate(curve[:, None], places)
    tie = TIE * np.abs(values).max(axis=(0, 2))[:, None]
    found = []
    for sign in (1, -1):
        peak = np.maximum.reduceat((sign * values).max(axis=0), diagrams.first, axis=1)
        reached = sign * values >= peak[:, diagrams.member] - tie
        first = np.where(reached, places, np.inf).min(axis=0) + diagrams.start
        found += [sign * peak, np.minimum.reduceat(first, diagrams.first, axis=1)]
    return Extremes(*found)


class _AnyEnvelope(Envelope):
    """Of effects that the diagrams do not hold themselves."""

    def __init__(self, parts: Parts, factors: Array, shape: Shape) -> None:
        super().__init__(parts, factors)
        self._shape = shape
        self._curves: dict[str, Array] = {}

    def curve(self, quantity: Any) -> Array:
        if quantity not in self._curves:
            self._curves[quantity] = curve_of(quantity, self.diagrams, self._shape, list(range(self.parts.count)))
        return self._curves[quantity]

    def scale(self, quantity: Any) -> float:
        return super().scale(quantity) if quantity in _OF_DIAGRAMS else float(np.abs(self.curve(quantity)[0]).max())


class EngineExtremes:
    """``rows`` are among the cases and combinations. ``parts`` has the pattern cases taken apart, if there are any.

    The patterns switch the members of ``typed``, which may be joined along their length.
    """

    def __init__(self, by_row: RowExtremes, rows: list[int], parts: Parts | None, typed: Analysis) -> None:
        self.by_row, self.rows = by_row, rows
        self.analysis, self.shape = by_row.analysis, by_row.shape
        self.group: Group | None = None
        if parts is not None:
            loading = self.analysis.loading
            factors = np.vstack([np.eye(len(loading.cases)), loading.factors])[rows]
            if factors[:, parts.case].any():
                self.group = Group(typed, "", rows, _AnyEnvelope(parts, factors, self.shape))
        self._ranges: dict[str, Range] = {}
        self._sides: dict[tuple[str, int, str], list[list[float]]] = {}

    @cached_property
    def _scales(self) -> dict[Any, float]:
        return {name: float(scale[self.rows].max()) for name, scale in scales_by_case(self.analysis).items()}

    def extreme(self, effect: str, sign: int) -> Extreme:
        """At every member, or at every node."""
        if effect not in self._ranges:
            self._ranges[effect] = self._along(effect) if effect in ALONG else self._at_points(effect)
        return self._ranges[effect][0 if sign > 0 else 1]

    def peak(self, effect: str, sign: int, place: int) -> Peak:
        extreme = self.extreme(effect, sign)
        row = self.rows[extreme.combination[place]]
        case = name = self.analysis.loading.names[row]
        pattern = None
        if self.group is not None:
            case = self.group.governed_by(extreme, place, MOST_NAMED) or name
            pattern = Pattern(row, tuple(np.flatnonzero(extreme.on[place]).tolist()))
        at = None if extreme.at is None else float(extreme.at[place])
        together = partial(self._together, effect, sign, place)
        return Peak(float(extreme.value[place]), case, at, together=together, name=name, pattern=pattern)

    def _along(self, effect: Any) -> Range:
        ranges = self._exactly(effect)
        for member in np.flatnonzero(self.analysis.frame.is_tapered).tolist() if effect in STRESSES else ():
            for whole, sampled in zip(ranges, self._sampled(effect, member), strict=True):
                for name in ("value", "combination", "on", "at"):
                    getattr(whole, name)[member] = getattr(sampled, name)
        return ranges

    def _sampled(self, effect: str, member: int) -> list[Extreme]:
        """A stress in one haunched member, where it is no polynomial."""
        if self.group is None:
            places, values = sampled_stress(effect, self.analysis.diagrams, member)
            ranges = self._over_rows(effect, values[self.rows], 1), self._over_rows(effect, values[self.rows], -1)
        else:
            places, values = sampled_stress(effect, self.group.envelope.diagrams, member)
            ranges = self.group.envelope.of(values, float(np.abs(values).max()))
        found = []
        for sign, every in zip((1, -1), ranges, strict=True):
            best = (sign * every.value).argmax()
            found.append(Extreme(every.value[best], every.combination[best], every.on[best], places[best]))
        return found

    def _exactly(self, effect: Any) -> Range:
        if self.group is not None:
            return self.group.envelope.along(effect)
        found = self.by_row.of(effect, self.rows)
        high = self._over_rows(effect, found.high, 1, found.high_at)
        return high, self._over_rows(effect, found.low, -1, found.low_at)

    def _at_points(self, effect: str) -> Range:
        if self.group is not None:
            envelope = self.group.envelope
            values = point_values(effect, envelope.diagrams, self.shape)
            return envelope.of(values, self._scales[DIMENSIONS[effect]])
        values = self.analysis.combined(point_values(effect, self.analysis.diagrams, self.shape))[self.rows]
        return self._over_rows(effect, values, 1), self._over_rows(effect, values, -1)

    def _over_rows(self, effect: str, values: Array, sign: int, at: Array | None = None) -> Extreme:
        peak = (sign * values).max(axis=0)
        tie = TIE * (np.abs(peak) + self._scales.get(DIMENSIONS[effect], 0.0))
        row, places = (sign * values >= peak - tie).argmax(axis=0), np.arange(values.shape[1])
        return Extreme(
            sign * peak + 0.0, row, np.zeros((len(places), 0), bool), None if at is None else at[row, places]
        )

    def _together(self, effect: str, sign: int, member: int, quantity: Any) -> float | None:
        """Where the quantity jumps, the side of greater magnitude."""
        extreme = self.extreme(effect, sign)
        if effect == "drift":
            return self._sway(extreme, member, quantity)
        if extreme.at is None:
            return None
        if self.group is None:
            before, after = (side[member] for side in self._either_side(effect, sign, quantity))
        else:
            envelope, step = self.group.envelope, _BESIDE * self.analysis.frame.lengths[member]
            weights, places = envelope.weights(extreme, member), (extreme.at[member] - step, extreme.at[member] + step)
            before, after = (float(weights @ envelope.diagrams.at(quantity, member, x)) for x in places)
        return after if abs(after) > abs(before) * (1 + 1e-6) else before

    def _sway(self, drift: Extreme, member: int, end: str) -> float | None:
        """Of a column's "top" or "foot", under the loading that gives its extreme drift."""
        if end not in COLUMN_ENDS:
            return None
        node = self.shape.span_of[member].nodes[COLUMN_ENDS[end]]
        if self.group is None:
            sways = self.analysis.combined(point_values("ux", self.analysis.diagrams, self.shape)[:, node])
            return float(sways[self.rows[drift.combination[member]]])
        envelope = self.group.envelope
        sways = point_values("ux", envelope.diagrams, self.shape)[:, node]
        return float(envelope.weights(drift, member)[: len(sways)] @ sways)

    def _either_side(self, effect: str, sign: int, quantity: Any) -> list[list[float]]:
        """Without patterns: a quantity just before each member's extreme of an effect, and just after it."""
        key = (effect, sign, quantity)
        if key not in self._sides:
            extreme, step = self.extreme(effect, sign), _BESIDE * self.analysis.frame.lengths
            assert extreme.at is not None
            rows, places = np.array(self.rows)[extreme.combination], (extreme.at - step, extreme.at + step)
            self._sides[key] = [self.analysis.diagrams.at_each(quantity, rows, x).tolist() for x in places]
        return self._sides[key]
