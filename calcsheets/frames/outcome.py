"""What a method for frames hands back."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calcsheets.frames.live.frame import Case
from calcsheets.frames.live.parts import Joint, Restraint
from calcsheets.working.document import Working
from calcsheets.working.expr import Expr

AUTO = "auto"  # the name under which the choice of method is left to the program
ENGINE = "stiffness"  # the method's name under which the engine's own solution is asked for and reported
MEMBER_CONSTANT = "member-constants.m"  # among ``Worked.needless``, the column of m = 2EI/L


class Displacement(NamedTuple):
    """Of a joint, in global axes: expressions, or the engine's numbers."""

    ux: Any
    uy: Any
    rz: Any  # None at a joint where every member is hinged


@dataclass
class Answer:
    """One load case, solved. The forces, reactions, extremes, combinations and checks all follow from this.

    Each expression should have a home in the method's own tables.
    """

    moments: list[tuple[Expr, Expr]]  # per member: joint on member, in the project's sense
    axial: list[Expr] | None = None  # per member: mean tension. A square frame may leave it to the joint balances
    movements: list[Displacement] | None = None  # per joint. If None, the engine's are shown
    # Springs' own movements, where they are unknowns. A stiff spring's is lost in rounding beside a settlement.
    springs: dict[Restraint, Expr] = field(default_factory=dict)

    def spring_force(self, case: Case, joint: Joint, slide: Restraint) -> Expr | None:
        """−k d along the spring's own direction, if it is a spring and its movement is known."""
        if slide.stiffness is None or self.movements is None:
            return None
        moved, (x, y) = self.movements[joint.index], slide.direction
        extension = moved.ux * x + moved.uy * y - case.settlements[joint.index][slide.axis]
        return -slide.stiffness * self.springs.get(slide, extension)


@dataclass
class Worked:
    working: Working
    answers: list[Answer] = field(default_factory=list)  # one per load case; none if the method is not a static one
    tolerance: float | None = None  # of an iteration: how closely its answers balance, and agree with the engine
    needless: frozenset[str] = frozenset()  # the ids of shared sheets on which its tables do not rest
    is_long: bool = False  # too long for a checker to follow, even if no one table is too large for a page
