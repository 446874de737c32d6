"""From a hand table's end moments to everything else that may be claimed, by statics, as its author would go on."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calcsheets.checking.claims.alternatives import Alternatives
from calcsheets.checking.claims.listing import true_values
from calcsheets.checking.claims.trials import Trial, best_number
from calcsheets.checking.locked import Locked, Scheme, Worked
from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.model.frame import Array
from calcsheets.working.marks import Cause


class Attempt(NamedTuple):
    """A trial, as far as its end moments. It has no cause if it is sound."""

    cause: Cause | None
    text: str
    odds: float
    worked: Worked | Scheme  # a scheme is distributed to the end
    fitted: bool = False


# For a scheme that depends on a number, and its least and greatest values: the number that fits best.
Fitting = Callable[[Callable[[float], Scheme], float, float], float]


class ByHand:
    def __init__(self, others: Alternatives) -> None:
        self.others, self.evidence = others, others.evidence
        self.locked = Locked(others.structure.solve(others.loads))
        self.right = self.locked.converged(self.locked.scheme())

    def trials(self, attempts: Sequence[Attempt]) -> list[Trial]:
        kept, tables = [], []
        for attempt in attempts:
            try:
                tables.append(self._finished(attempt.worked))
            except np.linalg.LinAlgError:
                continue
            kept.append(attempt)
        trials = []
        for (cause, text, odds, worked, fitted), values in zip(kept, self.values(tables), strict=True):
            scheme = worked if isinstance(worked, Scheme) else None
            trials.append(Trial(cause, text, values, odds, fitted, sound=cause is None, scheme=scheme))
        return trials

    def _finished(self, worked: Worked | Scheme) -> Worked:
        return self.locked.converged(worked) if isinstance(worked, Scheme) else worked

    def values(self, tables: Sequence[Worked]) -> Array:
        """(tables, claims, 2)."""
        if not tables:
            return np.zeros((0, *self.evidence.true.shape))
        locked, frame, count = self.locked, self.locked.frame, len(tables)
        solution = self.others.structure.solve(put_together(self.others.loads, np.ones((count, 1))))
        moments = np.array([table.moments for table in tables]) - self.right.moments
        rotations = locked.rotations(tables) - locked.rotations([self.right])
        sways = np.array([table.sways for table in tables]) - self.right.sways
        pairs = moments.reshape(count, -1, 2)
        forces = pairs.sum(axis=2) @ locked.chord @ self._balancing
        reactions, moved = solution.reactions.copy(), solution.displacements.copy()
        reactions[..., :2] += (forces[:, len(frame.members) :] @ locked.supports).reshape(count, -1, 2)
        at_nodes = locked.node == np.arange(len(frame.nodes))[:, None]
        reactions[..., 2] += moments @ at_nodes.T * (frame.held[:, 2] | (frame.springs[:, 2] > 0))
        moved[..., :2] += (sways @ locked.shapes.T).reshape(count, -1, 2)
        turning = at_nodes & locked.rotates & ~frame.hinged.ravel()
        moved[..., 2] += rotations @ turning.T / np.maximum(turning.sum(axis=1), 1)
        changed = replace(
            solution,
            end_moments=solution.end_moments + pairs,
            axial=solution.axial + forces[:, : len(frame.members)],
            reactions=reactions,
            displacements=moved,
        )
        return true_values(Diagrams(changed), list(self.evidence.claims)).transpose(1, 0, 2)

    @cached_property
    def _balancing(self) -> Array:
        """From the shears that end moments put on the joints, to the tensions and reactions that balance them."""
        return np.linalg.pinv(np.vstack([self.locked.stretch, -self.locked.supports]), rcond=1e-9)

    @cached_property
    def _influence(self) -> Array:
        """(claims, ends): the change of each claim with each end moment."""
        step = 1e-4 * (np.abs(self.locked.true).max() or 1.0)
        nudged = [
            self.right._replace(moments=self.right.moments + step * unit) for unit in np.eye(len(self.locked.far))
        ]
        return (self.values(nudged) - self.others.true).mean(axis=2).T / step

    def fit(self, scheme: Callable[[float], Worked | Scheme], low: float, high: float) -> float:
        """The number that brings a scheme nearest to the claims."""
        evidence = self.evidence
        wanted = evidence.values - evidence.nearest(self.others.true)

        def gaps(number: float) -> Array:
            change = self._finished(scheme(number)).moments - self.right.moments
            return (self._influence @ change - wanted) * evidence.weights

        return best_number(gaps, (low + high) / 2, low, high)
