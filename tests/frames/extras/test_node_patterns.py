"""Patterns that switch node loads, against statics and against every pattern typed out."""

from itertools import product
from math import hypot

import pytest

import calcsheets
from calcsheets.frames.design.bar_schedule import bar_schedule
from tests.support.models import ROOT, solved, text_model

SOURCE = (ROOT / "templates" / "source" / "footbridge-truss.txt").read_text(encoding="utf-8")
PORTAL = """
[Nodes]
node | x | y
A | 0 | 0
B | 0 | 4
C | 6 | 4
D | 6 | 0
[Sections]
section | E | I | A
s | 2e8 | 1e-4 | 0.01
[Members]
member | start | end | section
AB | A | B | s
BC | B | C | s
CD | C | D | s
[Supports]
node | type
A | fixed
D | pinned
[Node loads]
case | node | Fx | Fy
{} | B | 10 | -5
{} | C | -4 | -20
[Line loads]
case | member | w
{} | BC | 8
"""


def test_nodes_and_members_are_switched_as_if_every_pattern_were_typed_out():
    patterned = PORTAL.format("Q", "Q", "Q") + "[Cases]\ncase | pattern\nQ | nodes"
    rows = [f"c{n} | Q | {a} | {b} | {c}" for n, (a, b, c) in enumerate(product((1e-30, 1), repeat=3))]
    typed = PORTAL.format("a", "b", "c") + "[Combinations]\ncombination | kind | a | b | c\n" + "\n".join(rows)
    result = solved(text_model(patterned), "stiffness")
    found = result["envelopes"]["Q"]["members"]
    expected = solved(text_model(typed), "stiffness")["envelopes"]["Q"]["members"]
    for member, effect, end in product(found, "MVN", ("max", "min")):
        key = f"{effect}_{end}"
        assert found[member][key]["value"] == pytest.approx(expected[member][key]["value"], abs=1e-8)


@pytest.mark.slow
def test_a_crowd_on_part_of_the_footbridge_reverses_its_middle_bars():
    result = calcsheets.solve(text_model(SOURCE.replace("G    | 1  ", "G    | 0  ")))
    assert result.passed
    tables = result._calculation.working.complete().tables()
    digest = next(t.digest for t in tables if t.report == "standard" and getattr(t.digest, "func", 0) is bar_schedule)
    schedule = digest()
    rows = {row[0]: row for row in schedule.rows}

    # By the shear in the fifth panel: a load at Ln gives −n/10 of itself from the left, and 1 − n/10 from the right.
    factor = 1.35 * hypot(3, 2.5) / 2.5
    greatest, least = factor * (3 + 22.5 * 1.5), factor * (3 - 22.5 * 1.0)
    assert rows["U4L5, U6L5"][3:] == [
        pytest.approx(greatest),
        "ULS: Q on L5 to L9",
        pytest.approx(least),
        "ULS: Q on L1 to L4",
        "reverses",
    ]
    assert [step.value.value for step in schedule.steps] == pytest.approx([greatest, least])
    assert rows["L4L5, L5L6"][5] > 0 and rows["L4L5, L5L6"][7] is None
