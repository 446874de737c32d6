"""What the claims would be for another frame or other loads, by the theory that the model asks for."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from calcsheets.checking.claims.listing import true_values
from calcsheets.checking.claims.single_loads import Single, single_loads, stacked
from calcsheets.checking.claims.trials import Evidence
from calcsheets.engine.frame.alone.solve import Alone
from calcsheets.engine.frame.alone.state import CannotStand
from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.engine.frame.meshed import structure_of
from calcsheets.engine.frame.statics import RigidStrain, Structure, Unstable
from calcsheets.frames.alone import why_nothing_adds
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array, Frame, Loads

AT_ONCE = 100  # cases in one solution
UNSOLVABLE = (CannotStand, RigidStrain, Unstable, RuntimeError, np.linalg.LinAlgError)


class Alternatives:
    """For the claims of one case or combination. Values are (claims, 2), and NaN where there is no solution.

    ``frame`` is the model's, or a simpler one that the person may have worked on.
    """

    def __init__(self, analysis: Analysis, evidence: Evidence, frame: Frame) -> None:
        self.analysis, self.evidence, self.frame = analysis, evidence, frame
        loading = analysis.loading
        self.factors = np.vstack([np.eye(len(loading.cases)), loading.factors])[evidence.claims[0].case]
        self.loads = put_together(loading.loads, self.factors[None])
        self.superposes = not why_nothing_adds(frame)
        self.true = evidence.true if frame is analysis.frame else self._together([self.loads])[0]

    @cached_property
    def structure(self) -> Structure:
        return self.analysis.structure if self.frame is self.analysis.frame else structure_of(self.frame)

    @cached_property
    def singles(self) -> list[Single]:
        return list(single_loads(self.analysis, self.factors))

    def with_frame(self, frame: Frame) -> Array:
        try:
            return self._solved(frame, structure_of(frame), self.loads)
        except UNSOLVABLE:
            return np.full_like(self.evidence.true, np.nan)

    def with_loads(self, each: Sequence[Loads]) -> list[Array]:
        found: list[Array] = []
        step = AT_ONCE if self.superposes else 1
        for start in range(0, len(each), step):
            found += self._together(each[start : start + step])
        return found

    def _together(self, each: Sequence[Loads]) -> list[Array]:
        try:
            if len(each) == 1:
                return [self._solved(self.frame, self.structure, each[0])]
            diagrams = Diagrams(self.structure.solve(stacked(each)))
            return list(true_values(diagrams, list(self.evidence.claims)).transpose(1, 0, 2))
        except UNSOLVABLE:
            if len(each) == 1:
                return [np.full_like(self.evidence.true, np.nan)]
            return self._together(each[: len(each) // 2]) + self._together(each[len(each) // 2 :])

    def _solved(self, frame: Frame, structure: Structure, loads: Loads) -> Array:
        if why_nothing_adds(frame):
            solver = Alone(frame, structure)
            diagrams = solver.final(loads, solver.first_order(loads)).diagrams
        else:
            diagrams = Diagrams(structure.solve(loads))
        return true_values(diagrams, list(self.evidence.claims))[:, 0]
