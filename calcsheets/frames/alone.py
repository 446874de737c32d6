"""The cases and combinations of a frame whose results do not add, each solved by itself from its factored loads."""

import numpy as np

from calcsheets.engine.frame.alone.joined import joined, one_case
from calcsheets.engine.frame.alone.solve import Alone
from calcsheets.engine.frame.alone.state import CannotStand, State
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.engine.frame.solution import Solution
from calcsheets.engine.frame.statics import Structure
from calcsheets.model.frame import Frame, Loading
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import InputError, listing, refusal
from calcsheets.model.resultants import weighed
from calcsheets.working.numbers import number_text


def why_nothing_adds(frame: Frame) -> str:
    """What ends superposition, as it follows "with". It is empty if results add."""
    reasons = []
    if frame.second_order:
        reasons.append("second-order theory")
    if frame.acts.any():
        reasons.append("bars that act one way")
    if frame.pushes_only.any():
        reasons.append("supports that cannot pull")
    if frame.bed_lifts.any():
        reasons.append("beds that cannot pull")
    return listing(reasons)


class EachAlone:
    """Lists have an item for each case, and then for each combination.

    Raises InputError if the structure cannot stand under a combination, or under a case of a model that has none.
    Otherwise a case may stand only in combination. It is then listed in ``unsolved``, and its state has no load.
    """

    def __init__(self, inputs: Inputs, frame: Frame, loading: Loading, structure: Structure) -> None:
        self.inputs, self.frame, self.loading = inputs, frame, loading
        self.solver = Alone(frame, structure)
        self.first_order: list[State] = []
        self.states: list[State] = []
        self.unsolved: dict[int, str] = {}  # with the reason, which follows "the structure"
        factors = np.vstack([np.eye(len(loading.cases)), loading.factors])
        linear = structure.solve(put_together(loading.loads, factors))
        for row in range(len(factors)):
            try:
                self._add(one_case(linear, row))
            except CannotStand as error:
                if row >= len(loading.cases) or not loading.combinations:
                    raise self._refusal(row, error) from None
                self.unsolved[row] = str(error)
                factors[row] = 0.0
                self._add(structure.solve(put_together(loading.loads, factors[[row]])))
        loads = put_together(loading.loads, factors) if self.unsolved else linear.loads
        self.diagrams = joined(frame, loads, self.states)

    @property
    def governing(self) -> range:
        """The rows of the combinations, or of the cases if there are none."""
        return range(len(self.loading.cases) if self.loading.combinations else 0, len(self.states))

    def _add(self, linear: Solution) -> None:
        first_order = self.solver.first_order(linear.loads, linear)
        self.states.append(self.solver.final(linear.loads, first_order))
        self.first_order.append(first_order)

    def _refusal(self, row: int, error: CannotStand) -> InputError:
        kind = "case" if row < len(self.loading.cases) else "combination"
        message = f"Under the {kind} '{self.loading.names[row]}', the structure {error}."
        down, up = (float(sums[row]) for sums in weighed(self.frame, self.loading))
        if up > down and (self.frame.pushes_only.any() or self.frame.bed_lifts.any()):
            unit = self.inputs.units.force.name
            message += f" Its uplift is {number_text(up)} {unit}, against a weight of {number_text(down)} {unit}."
        return refusal(self.cell(row), f"{message} {error.advice}")

    def cell(self, row: int) -> str | None:
        """Where a case or a combination is first named."""
        if row >= len(self.loading.cases):
            return self.inputs["Combinations"].cell(row - len(self.loading.cases), "combination")
        for sheet in ("Cases", *self.loading.entries):
            named = self.inputs[sheet]["case"]
            if self.loading.cases[row] in named:
                return self.inputs[sheet].cell(named.index(self.loading.cases[row]), "case")
        return next((self.inputs[sheet].tab for sheet, entries in self.loading.entries.items() if entries), None)
