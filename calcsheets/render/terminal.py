"""The short summary that ``solve`` prints."""

from collections.abc import Sequence

from calcsheets.model.units import LENGTH
from calcsheets.render.front import Calculation, residual_text
from calcsheets.render.numbers import unit_name
from calcsheets.working.numbers import number_text
from calcsheets.working.symbols import plain
from calcsheets.working.tables import value_of


def columns(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> list[str]:
    """Rows of text, lined up."""
    cells = [[plain(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  "
        + "  ".join(
            (c.rjust if i in right else c.ljust)(w) for i, (c, w) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in cells
    ]


def summary(calculation: Calculation) -> str:
    working = calculation.working.complete()
    sizes = [facts["unknowns"] for facts in working.json.get("methods", {}).values() if "unknowns" in facts]
    how = calculation.shown_methods
    if len(sizes) == 1 and "," not in how:
        how += ", 1 unknown" if sizes[0] == 1 else f", {sizes[0]:,} unknowns"
    lines = [
        f"{calculation.title} ({how})",
        *_key_results(calculation),
        *_limits(calculation),
        *working.provisos,
        calculation.assumptions[0],
    ]
    failed = [check for check in working.checks if not check.passed]
    for check in failed:
        residual, tolerance = (residual_text(value_of(value)) for value in (check.residual, check.tolerance))
        word = "NOT CONVERGED" if check.iteration else "FAILS"
        lines.append(f"{word}: {plain(check.name)} ({residual} against {tolerance}). {check.advice}".strip())
    lines.append(f"{len(failed)} of {len(working.checks)} checks fail." if failed else f"{calculation.standing.text}.")
    return "\n".join(lines)


def _key_results(calculation: Calculation) -> list[str]:
    """Each kind of combination under its name."""
    units, headlines = calculation.inputs.units, calculation.key_results
    rows = []
    for headline in headlines:
        label, value, unit, where, case = calculation.headline_cells(headline)
        if headline.at is not None:
            where += f" at {number_text(value_of(headline.at))} {unit_name(LENGTH, units)}"
        rows.append([label, value, unit, where, "" if case == headline.kind else case])
    lines, kind = [], None
    for headline, line in zip(headlines, columns(rows, [1]), strict=True):
        if headline.kind != kind:
            kind = headline.kind
            lines.append(f"{kind or 'Other results'}:")
        lines.append(line)
    return lines


def _limits(calculation: Calculation) -> list[str]:
    units, rows = calculation.inputs.units, []
    for limit in calculation.working.limits:
        factor = units.shown_factor(limit.dimension)
        value, allowed = (number_text(factor * value_of(n)) for n in (limit.value, limit.limit))
        unit, rule = unit_name(limit.dimension, units), f" ({limit.rule})" if limit.rule else ""
        against = f"against {allowed} {unit}".strip() + rule
        words = [value_of(text) for text in (limit.verdict, limit.where, limit.case)]
        rows.append([limit.label, value, against, f"{value_of(limit.utilisation):.2f}", *words])
    return ["Limits:", *columns(rows, [1, 3])] if rows else []
