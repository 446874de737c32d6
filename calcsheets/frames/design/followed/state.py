"""One loading, solved: a case, a combination, or one pattern of either."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.engine.frame.solution import Solution
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.extremes import Extremes
from calcsheets.model.frame import Array, Frame, Loads


@dataclass(frozen=True)
class State:
    """``row`` is its place in the arrays of ``diagrams`` and of their solution."""

    name: str
    diagrams: Diagrams
    row: int = 0
    cases: tuple[tuple[float, Array], ...] = ()  # if it is a sum: each case's factor, and its end moments

    @property
    def solution(self) -> Solution:
        return self.diagrams.solution

    @property
    def frame(self) -> Frame:
        return self.solution.frame

    @cached_property
    def moved(self) -> Array:
        """(nodes, 3): ux, uy and the rotation."""
        return np.asarray(self.solution.displacements[self.row])

    def moment(self, member: int, x: float, is_before: bool = False) -> float:
        """Sagging, just after x or just before it."""
        return float(self.diagrams.at("M", member, x, "left" if is_before else "right")[self.row])

    def extension(self, member: int) -> float:
        start, end = self.frame.ends[member]
        return float((self.moved[end, :2] - self.moved[start, :2]) @ self.frame.directions[member])

    def loads_on(self, member: int) -> tuple[Array, Array]:
        """Its point loads, and its line loads."""
        points, lines = self.solution.carried.points, self.solution.carried.lines
        points = points[(points["case"] == self.row) & (points["member"] == member)]
        return points, lines[(lines["case"] == self.row) & (lines["member"] == member)]

    def free_curvature(self, member: int) -> float:
        curvatures = self.solution.loads.curvatures
        return 0.0 if curvatures is None else float(curvatures[self.row, member])


def state_of(analysis: Analysis, row: int) -> State:
    """A case or a combination, with every member loaded."""
    name = analysis.loading.names[row]
    if not analysis.superposes:
        return State(name, analysis.diagrams, row)
    factors = analysis.weights[row]
    return _summed(
        analysis, name, put_together(analysis.loading.loads, factors[None]), factors, analysis.solution.end_moments
    )


def worst_pattern(extremes: Extremes, row: int, name: str, effect: Callable[[Diagrams], Array]) -> State:
    """With each loaded member of a pattern case on or off, as gives ``effect`` its greatest magnitude."""
    analysis, parts = extremes.analysis, extremes.parts
    if parts is None:
        return state_of(analysis, row)
    factors = analysis.weights[row]
    weights = np.concatenate([factors, factors[parts.case]])
    shares = weights * effect(parts.diagrams)
    always, switched = shares[: parts.cases].sum(), shares[parts.cases :]
    is_positive = always + switched[switched > 0].sum() >= -(always + switched[switched < 0].sum())
    is_on = switched > 0 if is_positive else switched < 0
    weights[parts.cases :] *= is_on
    solution = parts.diagrams.solution
    moments = solution.end_moments[: parts.cases].copy()
    np.add.at(moments, parts.case[is_on], solution.end_moments[parts.cases :][is_on])
    return _summed(analysis, name, put_together(solution.loads, weights[None]), factors, moments)


def _summed(analysis: Analysis, name: str, loads: Loads, factors: Array, moments: Array) -> State:
    cases = tuple((float(factor), own) for factor, own in zip(factors, moments, strict=True) if factor)
    return State(name, Diagrams(analysis.structure.solve(loads)), cases=cases)
