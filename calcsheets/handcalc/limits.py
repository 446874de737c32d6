"""The user's limits, for any kind of structure: how one is read and judged, and the table of them all."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import refusal
from calcsheets.model.units import DISPLACEMENT, FREQUENCY, NUMBER, Dimension, UnitError, parse_unit, ratio
from calcsheets.model.values import BadValue, Marks, reading_of
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import TIE, Expr, Input, Number, as_expr, call, copy, equal, maximum, when
from calcsheets.working.tables import Column, Table, value_of
from calcsheets.working.verdicts import EXCEEDED, MET, TOO_LOW, Caution, Limit

SHEET = "Limits"
NOT_MET = "A LIMIT IS EXCEEDED"
LEAST_VALUES = ("frequency", "critical factor")
_RATIO = re.compile(r"(?P<of>l|span|length|h|height)\s*[/÷]\s*(?P<divisor>[\d.,]+)", re.IGNORECASE)


class Bound(NamedTuple):
    """A limit as it was typed."""

    number: Expr  # in the project's units, or what the length is divided by
    of: str  # "L" or "h", if the limit is a share of one

    @property
    def words(self) -> str:
        return f"{self.of}/{self.number.value:.10g}" if self.of else ""


@dataclass(frozen=True)
class Demand:
    """The value that governs, to be set against a limit."""

    label: str
    value: Number
    dimension: Dimension
    is_live: bool = False
    where: Expr | str = ""
    case: Expr | str = ""
    scale: float = 0.0  # a value far below this is rounding


def read_bound(
    inputs: Inputs, row: int, dimension: Dimension, factor_of: Callable[[str], float] | None = None
) -> Bound:
    """``factor_of`` takes a number from a unit to the project's, where more than the unit decides that."""
    table = inputs[SHEET]
    cell, column = table.cell(row, "limit"), table.columns["limit"]
    typed, unit = column.typed[row], column.unit.name
    share = _RATIO.fullmatch(typed) if isinstance(typed, str) else None
    if share and dimension != DISPLACEMENT:
        raise refusal(cell, f"'{typed}' is a length, and {table['quantity'][row]} is not. Give a number.")
    try:
        if share:
            number, unit = as_expr(reading_of(share["divisor"], Marks()).number), ""
        elif isinstance(typed, str):  # a unit in the cell stands over one in the header
            reading = reading_of(typed, Marks())
            number, unit = as_expr(reading.number), reading.unit or unit
        else:  # only a plain number can be followed by formulas
            number = Input(SHEET, row, "limit", typed)
        if unit:
            number *= factor_of(unit) if factor_of else ratio(parse_unit(unit, dimension), inputs.units.of(dimension))
    except UnitError as error:
        raise refusal(cell, str(error)) from None
    except BadValue as error:
        advice = " For a share of a length, write L/360 or h/400." if dimension == DISPLACEMENT else ""
        raise refusal(cell, f"{error}{advice}") from None
    if number.value <= 0:
        raise refusal(cell, "A limit is a magnitude. Give a value above zero, whatever the sign of the result.")
    if not share:
        return Bound(number, "")
    return Bound(number, "h" if share["of"][0] in "hH" else "L")


def judged(demand: Demand, allowed: Number, cell: str, rule: str = "", is_least: bool = False) -> Limit:
    """``cell`` holds the limit, and ``rule`` is its words if it is a share of a length."""
    value, allowed = copy(maximum([demand.value, 0])), copy(allowed)
    utilisation = allowed / maximum([value, 1e-30]) if is_least else value / allowed
    if utilisation.is_zero:
        utilisation = copy(utilisation)
    verdict = when(utilisation <= 1 + TIE, MET, TOO_LOW if is_least else EXCEEDED)

    def kept(number: Expr) -> Number:
        return number if demand.is_live else float(number.value)

    return Limit(
        cell=cell,
        label=demand.label,
        rule=rule,
        value=kept(value),
        limit=kept(allowed),
        utilisation=kept(utilisation),
        verdict=verdict if demand.is_live else verdict.value,
        dimension=demand.dimension,
        where=demand.where,
        case=demand.case,
        scale=demand.scale,
        is_live=demand.is_live,
    )


def limit_record(limit: Limit, quantity: str) -> dict[str, Any]:
    """For the JSON."""
    record: dict[str, Any] = {"cell": limit.cell, "quantity": quantity}
    for name in ("value", "limit", "utilisation"):
        record[name] = float(value_of(getattr(limit, name)))
    record["passed"] = limit.passed
    return record


def doubt_of_unit(inputs: Inputs, row: int, limit: Limit) -> list[tuple[str | None, str]]:
    """The warning for a limit of unlikely magnitude, if it is a bare number and its quantity has a more usual unit."""
    units, column = inputs.units, inputs[SHEET].columns["limit"]
    has_unit = column.unit.name or str(column.typed[row])[-1:].isalpha()
    if limit.rule or has_unit or not isinstance(limit.dimension, Dimension) or units.shown_factor(limit.dimension) == 1:
        return []
    number, own, usual = f"{value_of(limit.limit):.6g}", units.of(limit.dimension), units.shown(limit.dimension)
    message = f"The limit is read as {number} {own.name}. If you mean {number} {usual.name}, type the unit too."
    return [(limit.cell, message)]


def limits_working(limits: Sequence[Limit], records: list[dict[str, Any]]) -> Working:
    """The limits with their table, and their part in the status and the JSON."""
    if not limits:
        return Working()
    table = _empty_table()
    for limit in limits:
        table.scales[limit.dimension] = max(table.scales.get(limit.dimension, 0.0), limit.scale)
        table.add(
            limit.label,
            limit.dimension,
            limit.value,
            limit.limit,
            limit.rule or None,
            limit.utilisation,
            limit.verdict,
            limit.where,
            limit.case,
        )
    sheet = Sheet("Utilisation", [table], "results", "Limits", id="limits")
    return Working([sheet], limits=list(limits), cautions=_cautions(limits), json={"limits": records})


def frequency_limits(inputs: Inputs, lowest: Number, where: Expr | str) -> Working:
    """For a structure whose only limit is a least frequency. That is live if ``lowest`` is an expression."""
    demand = Demand("Lowest frequency", lowest, FREQUENCY, isinstance(lowest, Expr), where)
    limits = []
    for row in range(len(inputs[SHEET])):
        bound = read_bound(inputs, row, FREQUENCY)
        limits.append(judged(demand, bound.number, inputs[SHEET].cell(row, "limit"), is_least=True))
    return limits_working(limits, [limit_record(limit, "frequency") for limit in limits])


def _empty_table() -> Table:
    return Table(
        "Limits",
        [
            Column("Quantity"),
            Column("Unit"),
            Column("Value", rule=True, each=True),
            Column("Limit", each=True),
            Column("Rule"),
            Column("Utilisation", NUMBER, rule=True, decimals=3),
            Column("Verdict"),
            Column("Where", rule=True),
            Column("Governed by"),
        ],
        "The limits are the user's own, and no code is applied. The utilisation is the value over the limit; for a "
        "least value, the limit over the value.",
        engine=True,
        worked=(),
        in_report=False,  # page one has them
    )


def _cautions(limits: Sequence[Limit]) -> list[Caution]:
    if any(not limit.passed and not limit.is_live for limit in limits):
        return [Caution(NOT_MET, id="limits")]
    failures: list[Expr] = [call("NOT", equal(as_expr(limit.verdict), MET)) for limit in limits if limit.is_live]
    return [Caution(NOT_MET, call("OR", *failures), id="limits")] if failures else []
