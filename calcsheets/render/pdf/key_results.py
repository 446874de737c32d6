"""The key results, as the tables of page one."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import Enum

from calcsheets.model.units import LENGTH, Units
from calcsheets.render.front import Calculation
from calcsheets.render.numbers import unit_name
from calcsheets.working.document import Headline
from calcsheets.working.expr import Expr
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Column, Table, value_of

MOST_LISTED = 12  # key results. With more, two kinds of combination stand side by side
MOST_ROWS = 20


class Detail(Enum):
    """How much is said of the loading that governs, from the most to the least. Each value says what is left out."""

    PATTERN = ""
    COMBINATION = "The workbook's Summary gives the pattern of load that governs each."
    PLACE = "The workbook's Summary gives the loading that governs each."


@dataclass
class Judged:
    """A table, with the rows that are bad news. If it ``has_verdicts``, they are in its last column."""

    table: Table
    bad_rows: list[int] = field(default_factory=list)
    has_verdicts: bool = False


def key_tables(calculation: Calculation, detail: Detail = Detail.PATTERN) -> list[Judged]:
    whole = [headline for headline in calculation.key_results if not headline.id.startswith("flotation.")]
    telling = [replace(headline, case=_in_detail(calculation, headline, detail)) for headline in whole]
    kinds = [kind for kind in dict.fromkeys(headline.kind for headline in telling) if kind]
    tables, rest = [], telling
    if len(telling) > MOST_LISTED and len(kinds) >= 2:
        tables.append(_side_by_side(calculation, telling, kinds[:2]))
        rest = [headline for headline in telling if headline.kind not in kinds[:2]]
    room = MOST_ROWS - sum(len(judged.table.rows) for judged in tables)
    if shown := _most_telling(rest, max(room, 4), calculation.inputs.units):
        tables.append(_listed(calculation, shown, "" if tables else "Key results"))
    if len(shown) < len(rest):
        tables[-1].table.note = f"{len(rest) - len(shown)} more are in the workbook's Summary."
    if any(value_of(one.case) != short.case for one, short in zip(whole, telling, strict=True)):
        tables[-1].table.note = f"{tables[-1].table.note} {detail.value}".strip()
    return tables


def _in_detail(calculation: Calculation, headline: Headline, detail: Detail) -> str:
    case = str(value_of(headline.case))
    if detail is Detail.PATTERN or headline.kind is None:
        return case
    return without_pattern(calculation, case) if detail is Detail.COMBINATION else headline.kind


def without_pattern(calculation: Calculation, loading: str) -> str:
    """The name of the case or combination alone: "ULS" of "ULS: Live on AB, CD"."""
    inputs = calculation.inputs
    if inputs.structure != "frame":
        return loading
    names = filter(None, [*inputs["Combinations"]["combination"], *inputs["Cases"]["case"]])
    fitting = [name for name in names if loading == name or loading.startswith((f"{name}: ", f"{name} on "))]
    return max(fitting, key=len, default=loading)


def _listed(calculation: Calculation, headlines: list[Headline], title: str) -> Judged:
    headlines = sorted(headlines, key=lambda headline: headline.kind is None and not headline.alarm)
    has_kinds = any(headline.kind for headline in headlines)
    titles = ("Kind", "Result", "Value", "", "Where", "Combination" if has_kinds else "Case")
    table = Table(title, [Column(words) for words in titles], keys=0)
    for before, headline in zip([None, *headlines], headlines, strict=False):
        label, value, unit, _, _ = calculation.headline_cells(headline)
        is_new_kind = before is None or before.kind != headline.kind
        cells = [label, value.replace("-", "−"), unit, _place(calculation, headline), _loading(headline)]
        table.add(headline.kind if is_new_kind else None, *(cell or None for cell in cells), rule=is_new_kind)
    return Judged(table, [row for row, headline in enumerate(headlines) if headline.alarm])


def _side_by_side(calculation: Calculation, headlines: list[Headline], kinds: Sequence[str]) -> Judged:
    """A row for each result, with its value and place for each kind."""
    rows: dict[str, dict[str | None, Headline]] = {}
    for headline in headlines:
        if headline.kind in kinds:
            rows.setdefault(headline.label, {}).setdefault(headline.kind, headline)
    columns, is_named = [Column("Result"), Column("Unit")], {}
    for kind in kinds:
        loadings = {_loading(row[kind]) for row in rows.values() if kind in row}
        is_named[kind] = len(loadings) > 1
        only = "" if is_named[kind] else loadings.pop()
        columns += [Column(kind, rule=True), Column(f"Where ({only})" if only else "Where")]
    judged = Judged(Table("Key results", columns, keys=2))
    for label, row in rows.items():
        cells: list[str | None] = [label, calculation.headline_cells(next(iter(row.values())))[2] or None]
        for kind in kinds:
            if kind not in row:
                cells += [None, None]
                continue
            words = [_place(calculation, row[kind]), _loading(row[kind]) if is_named[kind] else ""]
            cells += [
                calculation.headline_cells(row[kind])[1].replace("-", "−"),
                "; ".join(filter(None, words)) or None,
            ]
        if any(headline.alarm for headline in row.values()):
            judged.bad_rows.append(len(judged.table.rows))
        judged.table.add(*cells)
    return judged


def _most_telling(headlines: list[Headline], most: int, units: Units) -> list[Headline]:
    """If there are too many, the first to go are those that another kind of combination exceeds, and then the last."""
    largest: dict[str, float] = {}
    for headline in headlines:
        largest[headline.id] = max(largest.get(headline.id, 0.0), abs(value_of(headline.value)))

    def dispensable(index: int) -> tuple[bool, bool, int]:
        headline = headlines[index]
        is_an_effect = headline.kind is not None and bool(unit_name(headline.dimension, units))  # not a least factor
        is_exceeded = is_an_effect and abs(value_of(headline.value)) < largest[headline.id]
        return not headline.alarm, is_exceeded, index

    kept = sorted(range(len(headlines)), key=dispensable)[:most]
    return [headlines[index] for index in sorted(kept)]


def _loading(headline: Headline) -> str:
    """Its case or combination, without repeating its kind."""
    case = str(value_of(headline.case))
    return "" if case == headline.kind else case.removeprefix(f"{headline.kind}: ")


def place_name(where: Expr | str) -> str:
    """A member that is named by a number is said to be one."""
    name = str(value_of(where))
    return f"member {name}" if name.isdigit() else name


def _place(calculation: Calculation, headline: Headline) -> str:
    where, at = place_name(headline.where), value_of(headline.at)
    if not isinstance(at, float | int):
        return where
    distance = number_text(round(at, 2), 6, trimmed=True) if abs(at) < 100 else f"{at:.0f}"
    return f"{where} at {distance} {unit_name(LENGTH, calculation.inputs.units)}"
