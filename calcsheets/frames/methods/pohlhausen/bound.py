"""A live bound on the modes that no series found. It still holds after an edit, when the eigensolution does not.

The squares of all terms of √P F √P add up to Σ 1/λ⁴ over all modes. What the known modes leave bounds the rest.
"""

from collections.abc import Sequence

from calcsheets.frames.methods.pohlhausen.joints import Joints
from calcsheets.handcalc.iteration.series import Series
from calcsheets.handcalc.iteration.verdict import not_ruled_out
from calcsheets.working.document import Guard, Sheet, Working
from calcsheets.working.expr import call, copy, maximum, sqrt, total, when
from calcsheets.working.matrix import block
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

CLEAR = 0.99  # a proof that holds as solved, with this much room for rounding, must still hold after an edit


def lower_bound(joints: Joints, every: Sequence[Series]) -> tuple[Working, Table]:
    """The bookkeeping, and the table of its outcome."""
    system = joints.system
    symbols = [sub(axis, name) for axis in system.axes for name in system.rows]
    roots = [sqrt(weight) for column in system.weights for weight in column]
    terms = block(
        [
            [root * cell * other for cell, other in zip(row, roots, strict=True)]
            for root, row in zip(roots, joints.flexibility, strict=True)
        ]
    )
    matrix = Table(
        "Weighted flexibility",
        [Column("Movement"), Column(symbol="√P"), *(Column(symbol=s) for s in symbols)],
        "The flexibility times √P of its row and of its column.",
        kind="matrix",
        in_report=False,
    )
    whole = call("SUMSQ", *(cell for row in terms for cell in row)).called("S")
    for symbol, root, row in zip(symbols, roots, terms, strict=True):
        matrix.add(symbol, root, *row)
        for cell in row:
            cell.scale = 10 * whole.value**0.5
    parts = [1 / series.steps[-1].squared ** 2 for series in every]
    found, first = total(parts).called(sub("S", "found")), maximum(parts).called(sub("S", 1))
    ratio = ((whole - found) / first).called("r")
    outcome = copy(when(ratio < 1, "none", "not ruled out"))
    table = Table(
        "Can there be a lower mode?" if "u" in system.axes else "Can there be a lower mode, of vertical motion alone?",
        [
            Column("All modes", symbol="Σ 1/λ⁴"),
            Column("Those found", symbol="Σ 1/λ⁴"),
            Column("The lowest found", symbol="1/λ⁴"),
            Column("Rest over lowest", symbol="r", decimals=3),
            Column("A mode lower than all found"),
        ],
        "The squares of the weighted flexibility add up to Σ 1/λ⁴ over all modes. If r < 1, too little is left "
        "for a lower "
        "mode; otherwise only the eigensolution can tell. This test follows edits.",
        keys=0,
        worked=(),
    )
    table.add(whole, found, first, ratio, outcome)
    working = Working([Sheet(matrix.title, [matrix], in_report=False, id="pohlhausen.bound")])
    if ratio.value < CLEAR:
        working.guards.append(Guard("No mode can lie below those that the iteration found", ratio < 1))
    else:
        working.cautions.append(not_ruled_out(ratio < 1))
    return working, table
