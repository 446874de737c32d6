"""All that the extremes of one frame are drawn from: the engine, the live results, and the patterns."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.envelopes.patterns import Parts
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.engine import EngineExtremes, RowExtremes
from calcsheets.frames.design.live.alone import AloneSource, can_follow
from calcsheets.frames.design.live.source import LiveSource
from calcsheets.frames.design.peaks import Ledger
from calcsheets.frames.results.shape import Shape, Span
from calcsheets.frames.results.values import CaseResult, overall_scales
from calcsheets.model.units import DISPLACEMENT, FIBRE_STRESS, FORCE
from calcsheets.working.expr import copy, total

MOST_CURVES = 150  # beams × cases and combinations with live deflections, unless more are needed
MOST_NEEDED_CURVES = 600  # in a frame of up to MOST_CURVES beams


class Extremes:
    """``results`` are the live ones, if there are any. ``typed`` is given if this frame is another's in parts."""

    def __init__(
        self, analysis: Analysis, results: list[CaseResult] | None, parts: Parts | None, typed: Analysis | None = None
    ) -> None:
        self.analysis, self.parts, self.typed = analysis, parts, typed or analysis
        self.frame = analysis.frame
        self.shape = Shape(analysis.frame)
        self.by_row = RowExtremes(analysis, self.shape)
        self.ledger = Ledger(self.scales)
        self.live = None
        if results is not None and (analysis.superposes or can_follow(analysis, results)):
            source = LiveSource if analysis.superposes else AloneSource
            self.live = source(analysis, self.shape, results, self.scales, self._seed)
        self.bent_rows: set[int] = set()  # those whose deflections are live
        self._engines: dict[tuple[int, ...], EngineExtremes] = {}

    @cached_property
    def scales(self) -> dict[Any, float]:
        """Beside which a value is rounding."""
        scales = overall_scales(self.analysis)
        areas = self.frame.A[np.isfinite(self.frame.A)]
        scales[FIBRE_STRESS] = scales[FORCE] / areas.max() if len(areas) else 0.0
        # Between joints that are held, the members may still bend.
        diagrams = self.analysis.diagrams
        bulges = np.abs(diagrams.curve("deflection")[2]) * diagrams.length**2 / 16
        scales[DISPLACEMENT] = max(scales[DISPLACEMENT], float(bulges.max()))
        return scales

    @cached_property
    def cut(self) -> "Extremes":
        """The same frame, with a member for each part between the nodes that join along a typed one."""
        divided = self.analysis.in_parts
        if divided is self.analysis:
            return self
        parts = self.parts
        if parts is not None:
            solution = divided.structure.solve(self.analysis.mesh.loads(parts.diagrams.solution.loads))
            parts = Parts(Diagrams(solution), parts.cases, parts.case, parts.place)
        return Extremes(divided, None, parts, self.analysis)

    def engine(self, rows: list[int]) -> EngineExtremes:
        if tuple(rows) not in self._engines:
            self._engines[tuple(rows)] = EngineExtremes(self.by_row, rows, self.parts, self.typed)
        return self._engines[tuple(rows)]

    def bend(self, rows: list[int], needed: bool) -> None:
        """Makes the deflections of some rows live, if there is room for all of them."""
        wanted = self.bent_rows.union(rows)
        beams = int((~self.frame.bar).sum())
        most = MOST_NEEDED_CURVES if needed and beams <= MOST_CURVES else MOST_CURVES
        if len(wanted) * beams <= most:
            self.bent_rows = wanted

    def length(self, members: Sequence[int]) -> Any:
        """Of some members together. It is live if the results are."""
        if self.live is None:
            return float(self.frame.lengths[list(members)].sum())
        return copy(total(self.live.frame.members[member].L for member in members))

    def coordinate(self, node: int, axis: int) -> Any:
        if self.live is None:
            return float(self.frame.xy[node, axis])
        joint = self.live.frame.joints[node]
        return joint.y if axis else joint.x

    def height(self, span: Span) -> Any:
        return abs(self.coordinate(span.nodes[-1], 1) - self.coordinate(span.nodes[0], 1))

    def _seed(self, row: int, patterned: bool, effect: str, sign: int, member: int) -> float:
        if patterned:
            at = self.engine([row]).extreme(effect, sign).at
            assert at is not None
        else:
            found = self.by_row.of(effect, list(range(len(self.analysis.loading.names))))
            at = (found.high_at if sign > 0 else found.low_at)[row]
        return round(float(at[member] / self.frame.lengths[member]), 6)
