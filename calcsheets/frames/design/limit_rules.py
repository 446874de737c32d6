"""The rows of the sheet Limits, read: what each allows, and under which loads."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.kinds import Kind
from calcsheets.handcalc.limits import SHEET, Bound, read_bound
from calcsheets.model.problems import InputError, Problem, listing, nearest, refusal
from calcsheets.model.units import (
    DISPLACEMENT,
    FIBRE_STRESS,
    FORCE,
    FREQUENCY,
    LINE_LOAD,
    MOMENT,
    NUMBER,
    STRESS,
    Dimension,
    UnitError,
    parse_unit,
    ratio,
)
from calcsheets.working.expr import Expr

DIMENSIONS = {
    "deflection": DISPLACEMENT,
    "drift": DISPLACEMENT,
    "ux": DISPLACEMENT,
    "uy": DISPLACEMENT,
    "M": MOMENT,
    "sagging": MOMENT,
    "hogging": MOMENT,
    "V": FORCE,
    "tension": FORCE,
    "compression": FORCE,
    "stress": FIBRE_STRESS,
    "bearing": LINE_LOAD,
    "frequency": FREQUENCY,
    "critical factor": NUMBER,
}


@dataclass(frozen=True)
class Rule:
    analysis: Analysis
    row: int
    quantity: str
    number: Expr  # the limit in the project's units, or what the length is divided by
    of: str  # "L" or "h", if the limit is a share of one

    @property
    def dimension(self) -> Dimension:
        return DIMENSIONS[self.quantity]

    @property
    def words(self) -> str:
        return Bound(self.number, self.of).words

    def cell(self, column: str) -> str:
        return self.analysis.inputs[SHEET].cell(self.row, column)

    def refusal(self, column: str, message: str) -> InputError:
        return refusal(self.cell(column), message)

    def named(self, column: str) -> list[int]:
        """The rows of Members or of Nodes that it names."""
        refs = self.analysis.inputs[SHEET].refs.get(column)
        return list(refs[self.row]) if refs else []


class Loads(NamedTuple):
    title: str
    rows: list[int]  # among the cases and combinations
    moving: list[str]


def read_rules(analysis: Analysis, kinds: list[Kind], others: list[str]) -> list[tuple[Rule, Loads]]:
    """``others`` names the moving loads and their combinations. Raises InputError, with every row at fault."""
    found, problems = [], list[Problem]()
    for row in range(len(analysis.inputs[SHEET])):
        try:
            rule = _rule(analysis, row)
            found.append((rule, _loads(rule, kinds, others)))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return found


def _rule(analysis: Analysis, row: int) -> Rule:
    quantity = analysis.inputs[SHEET]["quantity"][row]
    factor_of = partial(_bearing_factor, analysis, row) if quantity == "bearing" else None
    bound = read_bound(analysis.inputs, row, DIMENSIONS[quantity], factor_of)
    return Rule(analysis, row, quantity, bound.number, bound.of)


def _bearing_factor(analysis: Analysis, row: int, unit: str) -> float:
    """A limit on bearing may be typed as a force per length of member, or as a pressure."""
    units = analysis.inputs.units
    if _is_stress(unit):
        return ratio(parse_unit(unit, STRESS), units.of(STRESS)) * _bearing_width(analysis, row)
    return ratio(parse_unit(unit, LINE_LOAD), units.of(LINE_LOAD))


def _is_stress(unit: str) -> bool:
    try:
        parse_unit(unit, STRESS)
    except UnitError:
        return False
    return True


def _bearing_width(analysis: Analysis, row: int) -> float:
    """What turns a pressure on an area into one on a length of member."""
    frame, table = analysis.frame, analysis.inputs[SHEET]
    named = table.refs["member"][row] if "member" in table.refs else ()
    members = [member for member in named or range(len(frame.members)) if frame.bed[member]]
    widths = {analysis.inputs["Sections"]["width"][frame.section_rows[member]] for member in members}
    if len(widths) > 1 or None in widths:
        raise refusal(
            table.cell(row, "limit"),
            "A bearing pressure is a force per length of member. Multiply this limit by the width that bears, and give "
            f"it in {analysis.inputs.units.of(LINE_LOAD).name}; or name members whose sections have one width.",
        )
    return float(widths.pop()) if widths else 1.0


def _loads(rule: Rule, kinds: list[Kind], others: list[str]) -> Loads:
    """A name that is both a combination's and a kind's stands for both."""
    analysis, name = rule.analysis, rule.analysis.inputs[SHEET]["case"][rule.row]
    if name is None:
        chosen = [kind for kind in kinds if kind.is_service or rule.dimension != DISPLACEMENT]
    else:
        chosen = [kind for kind in kinds if kind.name == name]
    rows, moving = set[int](), set[str]()
    for kind in chosen:
        rows.update(kind.rows)
        moving.update(kind.moving, kind.combined)
    if name is None:
        return Loads(", ".join(kind.title for kind in chosen), sorted(rows), sorted(moving))

    if name in analysis.loading.names:
        row = analysis.loading.names.index(name)
        if row in analysis.unsolved:
            raise rule.refusal("case", f"The case '{name}' has no results by itself. Name a combination or a kind.")
        rows.add(row)
    if name in others:
        moving.add(name)
    if not rows and not moving:
        known = list(dict.fromkeys([*(k.name for k in kinds if k.name), *analysis.loading.names, *others]))
        close = nearest(name, known, 0.6)
        hint = f"Did you mean '{close}'?" if close else f"Choose from: {listing(known)}."
        raise rule.refusal("case", f"'{name}' is not a case, a combination or a kind. {hint}")
    return Loads(name, sorted(rows), sorted(moving))
