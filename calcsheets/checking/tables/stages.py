"""The lines that gather a sway analysis: the totals of the held frame again, and those of each sway times a factor."""

import numpy as np

from calcsheets.checking.tables.distribution import Distribution
from calcsheets.checking.tables.finding import Line
from calcsheets.working.marks import Finding, Mark, Review, shown

ALIKE = 0.005  # of the line's largest value: the factor may have been rounded


def mark_stage(line: Line, tables: list[Distribution]) -> Review:
    """It has no marks unless most of the line is a multiple of some table's totals."""
    entries = {2 * t.member + t.side: entry for t, entry in line.entries.items() if t.side >= 0 and entry.reading}
    values = np.array([entry.number for entry in entries.values()])
    steps = np.array([entry.reading.step for entry in entries.values() if entry.reading])
    for table in tables:
        if table.total is None or np.count_nonzero(values) < 3:
            continue
        totals = (table.total.values / table.signs)[list(entries)]
        is_large = np.abs(totals) > 0.2 * np.abs(totals).max()
        if not is_large.any():
            continue
        expected = totals * np.median(values[is_large] / totals[is_large])
        fits = np.abs(values - expected) <= np.minimum(2 * steps, 1) + ALIKE * np.abs(expected).max()
        if fits[values != 0].mean() < 0.75:
            continue
        review = Review()
        for (end, entry), right, is_right in zip(entries.items(), expected.tolist(), fits, strict=True):
            what = f"{line.label}, {table.locked.end_name(end)}"
            comment = f"The rest of its line, and the total in {table.total.cells.get(end)}, give {shown(right, 4)}."
            review.cells.append(Mark(entry.cell, "agrees" if is_right else "wrong", entry.number, right, what, comment))
            if not is_right:
                review.findings.append(Finding(f"{entry.cell} ({what}) is wrong. {comment}", (entry.cell,), ("slip",)))
        return review
    return Review()
