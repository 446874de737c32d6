"""A value that may govern, and the choice of the worst of several: by formulas if all are live."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from calcsheets.model.units import LENGTH, NUMBER, Dimension
from calcsheets.working.expr import Expr, Number, as_expr, copy, maximum, minimum, pick, when
from calcsheets.working.tables import Column, Table, value_of

TIE = 1e-9  # values that differ by this share of their scale are equal, and the first governs
MOST_OPTIONS = 60  # in one formula. More are chosen among in rounds


class Pattern(NamedTuple):
    """A case or combination, with the switches that are on."""

    row: int
    on: tuple[int, ...]


def _unknown(_: str) -> None:
    return None


@dataclass(frozen=True, eq=False)
class Peak:
    """``member``, ``node`` and ``pattern`` are as solved. The other fields follow an edit if the value does."""

    value: Number
    case: Expr | str  # with any pattern, in words
    at: "Number | str | None" = None  # from the member's start. An empty text stands for a node among members
    where: Expr | str = ""
    together: Callable[[str], "Number | None"] = _unknown  # what goes with it, by name: M, V or N
    name: str = ""  # of the case or combination alone
    member: str = ""
    node: str = ""
    pattern: Pattern | None = None

    @property
    def is_live(self) -> bool:
        return isinstance(self.value, Expr)

    def times(self, sign: int) -> "Peak":
        return self if sign > 0 else replace(self, value=-self.value)

    def record(self) -> dict[str, Any]:
        """Its place and its load, for JSON."""
        at, words = value_of(self.at), value_of(self.case)
        record = {
            "member": self.member or None,
            "node": self.node or None,
            "at": float(at) if isinstance(at, int | float) else None,
            "case": self.name or None,
        }
        return record | ({"loading": words} if words != self.name else {})

    def as_solved(self) -> "Peak":
        """In plain numbers and words."""
        return replace(
            self,
            value=float(value_of(self.value)),
            case=value_of(self.case),
            at=value_of(self.at),
            where=value_of(self.where),
            together=lambda name: value_of(self.together(name)),
        )


def own_copy(value: Any) -> Any:
    """A live value as an expression that can have a cell of its own. Any other stays as it is."""
    return copy(value) if isinstance(value, Expr) else value


def short(scale: float) -> float:
    """A scale as a formula shows it."""
    return float(f"{scale:.1g}")


def first_reaching(values: Sequence[Expr], peak: Expr, sign: int, scale: float) -> Expr:
    """The number, from 1, of the first value that equals the greatest (sign 1) or the least (−1), but for rounding."""
    tie = TIE * (abs(peak) + short(scale))
    numbers = []
    for number, value in enumerate(values[:-1], 1):
        reaches = value >= peak - tie if sign > 0 else value <= peak + tie
        numbers.append(when(reaches, number, len(values)))
    return minimum(numbers or [1])


def worst_number(values: Sequence[float], scale: float) -> int:
    """The index of the first value that equals the greatest, but for rounding."""
    peak = max(values)
    enough = peak - TIE * (abs(peak) + scale)
    return next((index for index, value in enumerate(values) if value >= enough), 0)


def worst(peaks: Sequence[Peak], sign: int, scale: float, option: Callable[[Expr], Expr] = as_expr) -> Peak:
    """The greatest (sign 1) or the least (−1). ``option`` is given the number of the one that governs."""
    if len(peaks) == 1:
        return peaks[0]
    solved = peaks[worst_number([sign * value_of(peak.value) for peak in peaks], scale)]
    if not all(peak.is_live for peak in peaks):
        return solved.as_solved()
    values = [as_expr(peak.value) for peak in peaks]
    value = copy(maximum(values) if sign > 0 else minimum(values))
    number = option(first_reaching(values, value, sign, scale))
    return replace(
        peaks[int(number.value) - 1],
        value=value,
        case=_chosen(number, [peak.case for peak in peaks]),
        at=_chosen(number, [peak.at for peak in peaks]),
        where=_chosen(number, [peak.where for peak in peaks]),
        together=lambda name: _chosen(number, [peak.together(name) for peak in peaks]),
    )


def _chosen(number: Expr, options: list[Any]) -> Any:
    first = options[0]
    if all(option is first or (isinstance(option, str) and option == first) for option in options):
        return first
    return pick(number, ["" if option is None else option for option in options])


class Ledger:
    """Makes choices, and gives each live one a row of a table, so that later formulas can refer to it."""

    def __init__(self, scales: dict[Any, float]) -> None:
        self.scales = scales
        self.table = Table(
            "What governs",
            [
                Column("Over"),
                Column("Extreme"),
                Column("Unit"),
                Column("Value", rule=True, each=True),
                Column("Option", NUMBER, decimals=0),
                Column("Where", rule=True),
                Column("at", LENGTH, "x"),
                Column("Governed by"),
            ],
            "Each row picks the worst of the values that its formula names. Of equal values, the first governs.",
            keys=2,
            scales=scales,
            worked=(),
            in_report=False,
        )

    def worst(self, peaks: Sequence[Peak], sign: int, dimension: Dimension, over: str, title: str) -> Peak:
        scale = self.scales.get(dimension, 0.0)
        if len(peaks) == 1 or not all(peak.is_live for peak in peaks):
            return worst(peaks, sign, scale)
        if len(peaks) > MOST_OPTIONS:
            rounds = [peaks[start : start + MOST_OPTIONS] for start in range(0, len(peaks), MOST_OPTIONS)]
            winners = [self.worst(some, sign, dimension, over, f"{title}, in part") for some in rounds]
            return self.worst(winners, sign, dimension, over, title)
        numbers: list[Expr] = []

        def with_cell(number: Expr) -> Expr:
            numbers.append(copy(number))
            return numbers[0]

        peak = worst(peaks, sign, scale, with_cell)
        self.table.add(over, title, dimension, peak.value, numbers[0], peak.where, peak.at, peak.case)
        return peak
