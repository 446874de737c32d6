"""What a method, or a calculation that accompanies the methods, offers to the run of a frame."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.outcome import Worked
from calcsheets.frames.results.values import CaseResult
from calcsheets.handcalc.scope import CannotCarry
from calcsheets.model.frame import Frame
from calcsheets.working.document import Working

MethodWork: TypeAlias = Callable[[Analysis], Worked]
# The second argument holds the live results of the cases and combinations. It is None if the results are the engine's.
ExtraWork: TypeAlias = Callable[[Analysis, list[CaseResult] | None], Working]


@dataclass(frozen=True)
class Method:
    """A method for frames."""

    name: str  # as the user asks for it
    load: Callable[[], MethodWork] | None  # imports it. None for the engine alone, and for the automatic choice
    aliases: tuple[str, ...] = ()
    own_sheets: tuple[str, ...] = ()  # input sheets that only this method reads: rows in them ask for it
    default: bool = False  # it is tried, in the registry's order, when no method is asked for
    static: bool = True  # it solves the load cases
    second_order: bool = False  # it can do so in second order
    beds: bool = False  # and for members on an elastic bed

    def check_that_it_carries(self, frame: Frame) -> None:
        """Raises CannotCarry if the frame has a feature that this method cannot solve the load cases with."""
        if self.static and frame.has_beds and not self.beds:
            raise CannotCarry("the hand tables have no place for an elastic bed")
        if self.static and frame.second_order and not self.second_order:
            raise CannotCarry("it rests on first-order theory, and only slope-deflection has stability functions")


@dataclass(frozen=True)
class Extra:
    """A calculation that a frame gets beside its methods."""

    wanted: Callable[[Analysis], bool]
    load: Callable[[], ExtraWork]


@dataclass(frozen=True)
class Offers:
    """Everything that can be calculated for a frame."""

    methods: tuple[Method, ...]
    extras: tuple[Extra, ...]
    preferred: Callable[[Analysis], list[str]]  # the names of the methods to try, in order, for the automatic choice
