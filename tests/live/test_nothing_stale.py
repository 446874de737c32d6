"""After an edit, no number, word or missing row is out of date without being marked."""

import pytest

import calcsheets
from calcsheets.render.standing import EDITED
from calcsheets.working.tables import value_of
from tests.support.models import TEMPLATES, text_model
from tests.support.stale import EditedBook

NAMES = sorted(path.stem for path in TEMPLATES.glob("*.xlsx") if path.stem != "blank-frame")


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_every_template_is_true_after_each_kind_of_edit(name, tmp_path):
    book = EditedBook(calcsheets.read(TEMPLATES / f"{name}.xlsx"), tmp_path / "results.xlsx")
    made, kept = book.edit_each_kind()
    assert not made or (kept and EDITED in book.status)  # where nothing is live, any edit says to solve again
    stale, compared = book.stale(tolerance=5e-4)  # iterations stop at 1e-4
    assert stale == [] and compared


def edited(text, edit, tmp_path):
    book = EditedBook(text_model(text), tmp_path / "results.xlsx")
    book.type_in(*edit)
    return book


def row_of(book, title, *names):
    """The values in the workbook of the first row that holds these names."""
    tables = [*book.plan.layout.tables.values(), *(placed for _, placed in book.plan.summary.tables)]
    for placed in (placed for placed in tables if placed.table.title == title):
        for row in range(len(placed.table.rows)):
            cells = [book.value(*placed.address(row, column)) for column in range(len(placed.table.columns))]
            if set(names) <= set(cells):
                return cells
    raise AssertionError(f"{title} has no row {names}")


BEAM = """
[Nodes]
node | x | y
A | 0 | 0
B | 6 | 0
[Sections]
section | E | I | A | weight
s | 2e8 | 0.0001 | 0.005 | 5
[Members]
member | start | end | section
AB | A | B | s
[Supports]
node | type
A | pinned
B | roller
[Node loads]
case | node | Fx | Fy
G | B | | -5
[Line loads]
case | member | w
G | AB | 10
[Combinations]
combination | G
U1 | 1.5
U2 | 1
"""


@pytest.mark.slow
def test_a_force_that_was_zero_has_its_rows_and_the_status_names_it(tmp_path):
    book = edited(BEAM, ("Node loads", 0, "Fx", 17), tmp_path)
    assert pytest.approx(-25.5) in row_of(book, "Envelopes of the reactions", "Fx", "A")
    assert pytest.approx(25.5) in row_of(book, "Envelopes of the members", "N", "AB")
    assert "no longer zero" in book.status and book.stale()[0] == []


@pytest.mark.slow
def test_the_comparison_finds_a_stale_value(tmp_path):
    book = edited(BEAM, ("Line loads", 0, "w", 12), tmp_path)
    assert book.stale()[0] == []
    book.inputs["Line loads"][1][book.plan.layout.grids["Line loads"].address(0, "w").column] = 13
    assert any("Sagging moment" in problem for problem in book.stale()[0])


@pytest.mark.slow
def test_changing_i_changes_the_deflection_and_its_verdict(tmp_path):
    limits = "[Limits]\nquantity | case | limit\ndeflection | U2 | L/360"
    book = edited(BEAM + limits, ("Sections", 0, "I", 4e-5), tmp_path)
    deflection = 5 * 10 * 6**4 / (384 * 2e8 * 4e-5)
    cells = row_of(book, "Limits", "EXCEEDED")
    assert pytest.approx(1000 * deflection) in cells and pytest.approx(deflection * 360 / 6) in cells
    assert book.status.startswith("A LIMIT IS EXCEEDED") and book.stale()[0] == []


TWO_VEHICLES = """
[Nodes]
node | x | y
A | 0 | 0
B | 12 | 0
C | 30 | 0
[Sections]
section | E | I
s | 3e7 | 0.2
[Members]
member | start | end | section
AB | A | B | s
BC | B | C | s
[Supports]
node | type
A | pinned
B; C | roller
[Paths]
member
AB; BC
[Influence lines]
quantity | member | at
M | AB | 8
[Vehicles]
vehicle | axle load
Heavy | 100
Light | 80
[Moving loads]
name | vehicle | lane load | axle factor
H | Heavy | 3 | 1
L | Light | 3 | 1
"""


@pytest.mark.slow
def test_another_moving_load_may_come_to_govern(tmp_path):
    book = edited(TWO_VEHICLES, ("Moving loads", 1, "axle factor", 2), tmp_path)
    cells = row_of(book, "Key results", "Moving loads: M in AB at 8")
    assert pytest.approx(365.45, abs=0.005) in cells and "L" in cells
    assert book.stale()[0] == []


SPAN = """
[Project]
setting | value
structure | span
trains | A1
speed | 72
modes | 1
acceleration limit | 3.5
[Spans]
span | mass | EI | damping
20 | 20 | 6e7 | 1
"""


@pytest.mark.slow
def test_a_verdict_is_struck_out_with_its_number(tmp_path):
    book = edited(SPAN, ("Spans", 0, "EI", 2.075e7), tmp_path)
    assert "EXCEEDED" in book.fresh()._calculation.status
    for _, placed in book.plan.summary.tables:
        for row, cells in enumerate(placed.table.rows):
            shown = [value_of(cell) for cell in cells]
            if "OK" in shown:
                assert tuple(placed.address(row, shown.index("OK"))) in book.struck
                assert book.stale()[0] == []
                return
    raise AssertionError("the Summary has no verdict")


PORTAL = """
[Project]
setting | value
methods | pohlhausen
[Nodes]
node | x | y
A | 0 | 0
B | 0 | 4
C | 4 | 4
D | 8 | 4
E | 8 | 0
[Sections]
section | E | I
beam | 2e8 | 0.0001
column | 2e8 | 0.0017
[Members]
member | start | end | section
AB | A | B | column
BC | B | C | beam
CD | C | D | beam
DE | D | E | column
[Supports]
node | type
A; E | fixed
[Masses]
node | weight
C | 60
B; D | 90
"""
ARCH = """
[Project]
setting | value
structure | arch
span | 40
E | 2.1e8
tie | 2000
symmetric | no
[Arch points]
point | x | y top | y bottom | c top | c bottom | arch weight | deck weight | hanger
1 | 5 | 2.5 | 4.5 | 60 | 60 | 20 | 90 | 900
2 | 10 | 4.5 | 6.3 | 70 | 70 | 20 | 90 | 1500
3 | 15 | 5.6 | 7.2 | 80 | 80 | 20 | 90 | 1900
4 | 20 | 6 | 7.5 | 90 | 90 | 20 | 90 | 2000
5 | 25 | 5.6 | 7.2 | 80 | 80 | 20 | 90 | 1900
6 | 30 | 4.5 | 6.3 | 70 | 70 | 20 | 90 | 1500
7 | 35 | 2.5 | 4.5 | 60 | 60 | 20 | 90 | 900
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "edit", "lowest", "is_missed"),
    [
        (PORTAL, ("Sections", 1, "I", 0.0005), 3.674, True),
        (ARCH, ("Project", 0, "tie", 300), 6.501, True),
        (ARCH, ("Project", 0, "E", 1.05e8), None, False),
    ],
)
def test_an_edit_that_lets_in_a_lower_mode_turns_the_status_red(text, edit, lowest, is_missed, tmp_path):
    book = edited(text, edit, tmp_path)
    if lowest:
        assert book.fresh().to_dict()["key_results"][-1]["value"] == pytest.approx(lowest, abs=5e-4)
    assert book.status.startswith(("Solve again", "A LOWER MODE IS NOT RULED OUT")) == is_missed
