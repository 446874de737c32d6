"""The short summary that ``solve`` prints."""

from collections.abc import Sequence

from calcsheets.render.front import Calculation, residual_text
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
    sizes = [f"{facts['unknowns']:,}" for facts in working.json.get("methods", {}).values() if "unknowns" in facts]
    how = calculation.shown_methods + (
        f", {sizes[0]} unknowns" if len(sizes) == 1 and "," not in calculation.shown_methods else ""
    )
    lines = [
        f"{calculation.title} ({how})",
        *columns([calculation.headline_cells(h) for h in working.headlines], [1]),
        calculation.assumptions[0],
    ]
    failed = [check for check in working.checks if not check.passed]
    for check in failed:
        residual, tolerance = (residual_text(value_of(value)) for value in (check.residual, check.tolerance))
        word = "NOT CONVERGED" if check.iteration else "FAILS"
        lines.append(f"{word}: {plain(check.name)} ({residual} against {tolerance}). {check.advice}".strip())
    count = len(working.checks)
    lines.append(f"{len(failed)} of {count} checks fail." if failed else f"All {count} checks pass.")
    return "\n".join(lines)
