"""A frame, solved by the engine: what every method starts from and is refereed by."""

from copy import copy
from functools import cached_property

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.meshed import structure_of
from calcsheets.engine.frame.solution import combined
from calcsheets.engine.frame.statics import RigidStrain, Unstable
from calcsheets.frames.alone import EachAlone, why_nothing_adds
from calcsheets.frames.live.frame import LiveFrame
from calcsheets.handcalc.given import Given
from calcsheets.handcalc.scope import TooLarge
from calcsheets.model.cutting import Mesh, cut
from calcsheets.model.frame import Array, Frame, Loading
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import InputError, listing, refusal

MOST_LIVE_RESULTS = 10_000  # members × cases and combinations


class Analysis:
    """Raises InputError for a mechanism, or for a settlement or heating that would strain a rigid member.

    ``solution`` has a row for each case, and the combinations are sums of those. Where results do not add, ``alone``
    has solved each combination too, and ``solution`` has a row for it. ``combined``, ``diagrams`` and ``weights`` give
    the cases and then the combinations either way, so results are never multiplied by the factors elsewhere.
    """

    def __init__(self, inputs: Inputs, frame: Frame, loading: Loading) -> None:
        self.inputs, self.frame, self.loading = inputs, frame, loading
        self.given = Given(inputs)
        try:
            self.structure = structure_of(frame)
            self.alone = EachAlone(inputs, frame, loading, self.structure) if why_nothing_adds(frame) else None
            self.solution = self.structure.solve(loading.loads) if self.alone is None else self.alone.diagrams.solution
        except Unstable as error:
            raise self._mechanism_error(error) from None
        except RigidStrain as error:
            raise self._strain_error(error) from None
        except RuntimeError:  # the factorisation met an exact zero
            raise refusal(
                inputs["Sections"].tab,
                "The stiffnesses are too far apart to solve. Check E, A, I, the springs and their units.",
            ) from None
        self._sums = loading.factors  # on the solution's rows, for the results that it lacks
        if self.alone is not None:
            self._sums = np.zeros((0, len(loading.names)))

    @property
    def superposes(self) -> bool:
        return self.alone is None

    @property
    def has_patterns(self) -> bool:
        return any(pattern != "no" for pattern in self.inputs["Cases"]["pattern"])

    @property
    def unsolved(self) -> dict[int, str]:
        """The cases that stand only in combination, with the reason. Their rows hold zeros, which are not results."""
        return {} if self.alone is None else self.alone.unsolved

    @property
    def reported(self) -> list[int]:
        """The numbers of the cases and combinations that have results."""
        return [row for row in range(len(self.loading.names)) if row not in self.unsolved]

    @cached_property
    def weights(self) -> Array:
        """(cases and combinations, rows of the solution): the factors that give each result."""
        return np.vstack([np.eye(self._sums.shape[1]), self._sums])

    def under(self, loading: Loading) -> "Analysis":
        """The same frame under other loads, without factorising it again. Results must add."""
        other = copy(self)
        for name in ("live", "diagrams", "weights", "_divided"):
            other.__dict__.pop(name, None)
        other.loading, other._sums = loading, loading.factors
        other.solution = self.structure.solve(loading.loads)
        return other

    def node_cell(self, node: int, column: str = "node") -> str:
        return self.inputs["Nodes"].cell(self.frame.node_rows[node], column)

    def member_cell(self, member: int, column: str = "member") -> str:
        return self.inputs["Members"].cell(int(self.frame.member_rows[member]), column)

    @cached_property
    def mesh(self) -> Mesh:
        """The members, divided at the nodes that join them along their length."""
        return cut(self.frame)

    @property
    def in_parts(self) -> "Analysis":
        """What the hand methods work on: the same frame with those parts as its members."""
        return self._divided if len(self.frame.joins) else self

    @cached_property
    def _divided(self) -> "Analysis":
        return Analysis(self.inputs, self.mesh.fine, self.mesh.loading(self.loading))

    @cached_property
    def live(self) -> LiveFrame:
        """The frame and its loads as expressions. Its sheets are added to the working if any method uses it."""
        count = len(self.frame.members) * len(self.loading.names)
        if count > MOST_LIVE_RESULTS:
            raise TooLarge(
                f"the members times the cases and combinations come to {count:,}, and live tables stop at "
                f"{MOST_LIVE_RESULTS:,}"
            )
        return LiveFrame(self.given, self.frame, self.loading)

    @property
    def has_live(self) -> bool:
        return "live" in self.__dict__

    def forget_live(self) -> None:
        self.__dict__.pop("live", None)
        self.__dict__.pop("_divided", None)

    @cached_property
    def diagrams(self) -> Diagrams:
        """For the cases, then the combinations."""
        return Diagrams(self.solution, self._sums) if self.alone is None else self.alone.diagrams

    def combined(self, by_case: Array) -> Array:
        """An array of the solution, followed by its combinations."""
        return combined(by_case, self._sums)

    def combined_scale(self, by_case: Array) -> Array:
        """A scale of the solution, followed by the largest factored scale in each combination."""
        return np.concatenate([by_case, (np.abs(self._sums) * by_case).max(axis=1, initial=0.0)])

    def _mechanism_error(self, error: Unstable) -> InputError:
        frame, fix = self.frame, "Add a support or a member, or remove a hinge."
        if not len(frame.supported):
            fix = "It has no supports: list them in a sheet Supports."
        elif not (frame.held[:, 0].any() or frame.springs[:, 0].any() or frame.angles.any()):
            fix = "Nothing holds it in x: make one support pinned, even if no load acts that way."
        return refusal(
            self.node_cell(error.node), f"The structure is unstable: it is a mechanism, in which {error}. {fix}"
        )

    def _strain_error(self, error: RigidStrain) -> InputError:
        names = listing(f"'{self.frame.members[member]}'" for member in error.members)
        members = "members" if len(error.members) > 1 else "member"
        return refusal(
            self._straining_cell(error),
            f"In case '{self.loading.cases[error.case]}', settlement or heating would strain the axially rigid "
            f"{members} {names}, which needs an infinite force. "
            "Give the section an area A and set axial to elastic, or free a support.",
        )

    def _straining_cell(self, error: RigidStrain) -> str:
        """The first heating or settlement of the case that acts on the strained members, or else the first of all."""
        ends = set(self.frame.ends[error.members].ravel().tolist())
        near, others = list[str](), list[str]()
        for sheet, columns, targets in (
            ("Temperatures", ["uniform"], error.members),
            ("Settlements", ["ux", "uy"], ends),
        ):
            table = self.inputs[sheet]
            for row, case, target in self.loading.entries[sheet]:
                if case == error.case:
                    found = near if target in targets else others
                    found += [table.cell(row, column) for column in columns if table[column][row]]
        return (near or others)[0]
