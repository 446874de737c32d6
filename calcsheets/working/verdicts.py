"""What a calculation says of the structure, apart from its own arithmetic: limits, and cautions for the status."""

from dataclasses import dataclass, field

from calcsheets.working.expr import Expr, Number
from calcsheets.working.tables import HasDimension, value_of

MET, EXCEEDED, TOO_LOW = "OK", "EXCEEDED", "TOO LOW"


@dataclass(frozen=True)
class Limit:
    """A row of the sheet Limits, judged where it governs. Each expression has a home in the table of limits.

    If ``is_live`` is false, the value is the engine's, and it and all that follows from it go stale with any edit.
    """

    cell: str  # of the limit, such as "Limits!E2"
    label: str  # such as "Deflection"
    rule: str  # such as "L/360"; empty if the limit is a number
    value: Number  # a magnitude
    limit: Number
    utilisation: Number  # over 1 if the limit is not met
    verdict: Expr | str  # MET, EXCEEDED or TOO_LOW
    dimension: HasDimension
    where: Expr | str
    case: Expr | str
    scale: float = 0.0  # a value far below this is rounding
    is_live: bool = False
    advisory: bool = False  # it turns the status red, but leaves the exit status alone

    @property
    def passed(self) -> bool:
        return bool(value_of(self.verdict) == MET)


@dataclass(frozen=True)
class Caution:
    """Words that join the status while ``raised`` holds. With an expression, an edit can raise or clear them."""

    text: str  # such as "A LIMIT IS EXCEEDED"
    raised: Expr | bool = True
    severe: bool = True  # it turns the status red. Otherwise amber
    after_edit: bool = False  # it applies only once an input is edited, when the engine no longer vouches for it
    id: str = field(kw_only=True)
