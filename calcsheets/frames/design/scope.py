"""What governs over one set of cases, combinations and moving loads."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calcsheets.frames.design.effects import AT_NODES, BENT, DIMENSIONS, OF_SPANS, STATIC
from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.design.peaks import TIE, Peak, worst, worst_number
from calcsheets.frames.results.shape import Span
from calcsheets.working.candidates import Candidate
from calcsheets.working.expr import Expr
from calcsheets.working.tables import value_of

MOST_COMBINATIONS = 100  # in one live envelope
WHOLE_FRAME = -1  # the place of what has none


class Reading(NamedTuple):
    """Sign × an effect, at its greatest in one member or at one node.

    For an effect of spans, the member is one of the frame in parts.
    """

    effect: str
    sign: int
    place: int


class Scope:
    """``rows`` are among the cases and combinations. ``others`` names moving loads and their combinations.

    Those have only candidates.
    """

    def __init__(self, extremes: Extremes, title: str, rows: list[int], others: Sequence[str] = ()) -> None:
        self.extremes, self.title, self.rows, self.others = extremes, title, rows, list(others)
        self.names = {*others, *(extremes.analysis.loading.names[row] for row in rows)}
        loading = extremes.analysis.loading
        self._in_part = {loading.names[row] for row, carried in loading.traffic.items() if carried.name in others}
        self.differences: list[float] = []  # between each live extreme and the engine's, relative
        self.drift_limits: dict[Span, Expr] = {}  # by column, once the limits over these rows have been judged
        self.deflection_limits: dict[Span, Expr] = {}  # likewise, by span
        self._static: dict[Reading, Peak] = {}
        self._solved: dict[tuple[str, int], list[float]] = {}
        self._entered: dict[str, dict[int, list[Peak]]] = {}  # by effect and place

    @cached_property
    def cut(self) -> "Scope":
        return self if self.extremes.cut is self.extremes else Scope(self.extremes.cut, self.title, self.rows)

    @cached_property
    def is_patterned(self) -> bool:
        return bool(self.rows) and self.extremes.engine(self.rows).group is not None

    @cached_property
    def is_live(self) -> bool:
        """Whether the hand working covers these rows and their patterns."""
        live = self.extremes.live
        if live is None or not 0 < len(self.rows) <= MOST_COMBINATIONS:
            return False
        return live.patterns is not None or not self.is_patterned

    def enter(self, candidates: Sequence[Candidate]) -> None:
        frame = self.extremes.frame
        members, nodes = ({name: index for index, name in enumerate(names)} for names in (frame.members, frame.nodes))
        for one in candidates:
            # The critical factor is found only without traffic, as the name of its case says.
            is_in_part = one.quantity == "critical factor" and one.case in self._in_part
            if one.case and one.case not in self.names and not is_in_part:
                continue
            place = nodes[one.node] if one.node else members[one.member] if one.member else WHOLE_FRAME
            if one.quantity in OF_SPANS and self.cut is not self:
                place = int(self.extremes.analysis.mesh.piece_at(np.array(place), np.array(one.at or 0.0)))
            words = f"{one.case}: {one.loading}" if one.loading else one.case
            where = f"node {one.node}" if one.node else one.member
            peak = Peak(one.value, words, one.at, where, one.together.get, one.case, one.member, one.node)
            self._entered.setdefault(one.quantity, defaultdict(list))[place].append(peak)

    def entered(self, effect: str) -> list[int]:
        """The places that have candidates."""
        return list(self._entered.get(effect, ()))

    def follows(self, reading: Reading) -> bool:
        """Whether the static extreme is live."""
        effect, _, place = reading
        live = self.extremes.live
        if live is None or not self.is_live or effect not in STATIC or (effect in OF_SPANS and self.cut is not self):
            return False
        if effect in BENT and not self.extremes.bent_rows.issuperset(self.rows):
            return False
        return all(live.follows(row, effect, place) for row in self.rows)

    def static(self, reading: Reading) -> Peak:
        """Over the rows and their patterns, with the effect's own sign."""
        if reading not in self._static:
            if reading.effect in OF_SPANS and self.cut is not self:
                return self.cut.static(reading)
            peak = self.extremes.engine(self.rows).peak(*reading)
            if self.follows(reading):
                peak = self._live(reading, peak)
            self._static[reading] = self._placed(peak, reading)
        return self._static[reading]

    def peak(self, reading: Reading) -> Peak | None:
        """With the candidates too, and times the reading's sign. None if nothing here gives the effect."""
        effect, sign, place = reading
        peaks = list(self._entered.get(effect, {}).get(place, ()))
        if self.rows and effect in STATIC:
            peaks.insert(0, self.static(reading))
        return worst(peaks, sign, self.scale(effect)).times(sign) if peaks else None

    def solved(self, reading: Reading) -> float:
        """The engine's number for the value of ``peak``, which costs far less. It is −∞ if there is none."""
        effect, sign, place = reading
        value = -math.inf
        if self.rows and effect in STATIC:
            value = self._by_engine(effect, sign)[place]
        if effect in self._entered:
            value = max([value, *(sign * value_of(peak.value) for peak in self._entered[effect].get(place, ()))])
        return float(value)

    def _by_engine(self, effect: str, sign: int) -> list[float]:
        """At every place, times the sign."""
        if (effect, sign) not in self._solved:
            owner = self.cut if effect in OF_SPANS else self
            self._solved[effect, sign] = (sign * owner.extremes.engine(self.rows).extreme(effect, sign).value).tolist()
        return self._solved[effect, sign]

    def shortlist(self, readings: Sequence[Reading], weights: Sequence[float] | None = None) -> list[Reading]:
        """Those that may govern: all, if they are live and an edit could change the order, and otherwise one."""
        if not any(one.effect in self._entered for one in readings) and all(map(self.follows, readings)):
            return list(readings)
        values = [self.solved(one) for one in readings]
        scale = self.scale(readings[0].effect)
        if weights is not None:
            values, scale = [value * weight for value, weight in zip(values, weights, strict=True)], 0.0
        return [] if max(values) == -math.inf else [readings[worst_number(values, scale)]]

    def governing(self, readings: Sequence[Reading], title: str) -> Peak | None:
        """The greatest of some readings."""
        shortlist = self.shortlist(self._nearest_first(readings))
        peaks = [peak for peak in map(self.peak, shortlist) if peak is not None]
        if not peaks:
            return None
        if len(shortlist) < len(readings):
            return peaks[0].as_solved()
        return self.extremes.ledger.worst(peaks, 1, DIMENSIONS[readings[0].effect], self.title, title)

    def scale(self, effect: str) -> float:
        return self.extremes.scales.get(DIMENSIONS[effect], 0.0) if effect in STATIC else 0.0

    def is_zero(self, readings: Sequence[Reading]) -> bool:
        """As solved, but for rounding."""
        return max(map(self.solved, readings)) <= TIE * self.scale(readings[0].effect)

    def _nearest_first(self, readings: Sequence[Reading]) -> list[Reading]:
        """Where a member's greatest and least are equal in magnitude, the one nearer its start is to govern."""
        ordered = list(readings)
        if not self.rows:
            return ordered
        engine = self.extremes.engine(self.rows)
        for index, (one, other) in enumerate(pairwise(readings)):
            if one.effect in ("M", "V", "deflection") and other == (one.effect, -one.sign, one.place):
                first, second = engine.extreme(one.effect, one.sign).at, engine.extreme(one.effect, other.sign).at
                if first is not None and second is not None and second[one.place] < first[one.place]:
                    ordered[index : index + 2] = other, one
        return ordered

    def _live(self, reading: Reading, engine: Peak) -> Peak:
        effect, sign, place = reading
        live, frame = self.extremes.live, self.extremes.frame
        assert live is not None
        options = []
        for row in self.rows:
            options += live.options(row, effect, sign, place, self.is_patterned)
        name = frame.nodes[place] if effect in AT_NODES else frame.members[place]
        title = f"{'Greatest' if sign > 0 else 'Least'} {effect}, {name}"
        peak = self.extremes.ledger.worst(options, sign, DIMENSIONS[effect], self.title, title)
        scale = max(self.scale(effect), abs(value_of(engine.value))) or 1.0
        self.differences.append(abs(value_of(peak.value) - value_of(engine.value)) / scale)
        return peak

    def _placed(self, peak: Peak, reading: Reading) -> Peak:
        """Members are named, and distances measured, as they were typed."""
        frame, typed = self.extremes.frame, self.extremes.typed.frame
        if reading.effect in AT_NODES:
            node = frame.nodes[reading.place]
            return replace(peak, where=f"node {node}", node=node)
        if frame is typed:
            return replace(peak, where=frame.members[reading.place], member=frame.members[reading.place])
        member = typed.members[self.extremes.typed.mesh.owner[reading.place]]
        at = None if peak.at is None else value_of(peak.at) + float(frame.offsets[reading.place])
        return replace(peak, where=member, member=member, at=at)
