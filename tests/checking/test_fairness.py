"""Worksheets filled in by hand, in the ways that a teacher accepts and in some that none does."""

import openpyxl
import pytest

from calcsheets.checking import check
from calcsheets.cli.check import make_worksheet
from tests.checking.test_diagnosis import PROPPED
from tests.support.hand_calculations import Habits, Load, table
from tests.support.hand_layouts import model_tables
from tests.support.hand_problems import beam
from tests.support.models import as_sheets, save
from tests.support.spreadsheets import edit

BEAM = beam([5, 6, 4], [1, 2, 1], ("fixed", "roller"), [Load("AB", 10), Load("BC", 30), Load("CD", 12)])


def worksheet(tables, method, folder):
    make_worksheet(save(as_sheets(tables), folder / "model.xlsx"), [method], folder / "blank.xlsx", False)
    return folder / "blank.xlsx"


@pytest.fixture(scope="module")
def blank(tmp_path_factory):
    return worksheet(model_tables(BEAM), "moment-distribution", tmp_path_factory.mktemp("beam"))


def marked(blank, tmp_path, rows):
    """``rows`` maps the label of each row of the distribution to its values by end."""

    def fill(book):
        for line in book["Moment distribution"].iter_rows():
            for end, cell in zip(BEAM.ends, line[2:], strict=False):
                if (value := rows.get(line[0].value, {}).get(end)) is not None:
                    cell.value = round(value, 2)

    return check(edit(blank, fill, tmp_path / "filled.xlsx"))[1]


def worked(habits):
    (_, factors), (_, fixed), (_, release), (_, carried), *steps, (_, total) = table(BEAM, habits)
    rows = {"Distribution factor": {end: factors[end] for end in ("BA", "BC", "CB", "CD")}, "Total": total}
    rows |= {"Fixed-end moment": fixed, "Release": release, "Carry-over": carried}
    counts = {"Balance": 0, "Carry-over": 0}
    for label, row in steps:
        counts[label] += 1
        rows[f"{label} {counts[label]}"] = row
    return rows


def test_an_empty_worksheet_is_not_right(blank):
    (finding,) = check(blank)[1].findings
    assert "empty" in finding.text


@pytest.mark.parametrize("habits", [Habits(True, 2, 4), Habits(True, 2, 3, True)], ids=["together", "in turn"])
def test_two_decimals_and_any_order_of_release(blank, tmp_path, habits):
    assert marked(blank, tmp_path, worked(habits)).findings == []


def test_relative_stiffnesses_and_a_pinned_far_end(blank, tmp_path):
    rows = worked(Habits(True, 3, 5))
    rows["Stiffness"] = {"BA": 1 / 5, "BC": 2 / 6, "CB": 2 / 6, "CD": 0.75 / 4}
    rows["Fixed-end moment"] |= {"CD": -12 * 4**2 / 8, "DC": 0}
    del rows["Release"], rows["Carry-over"]
    review = marked(blank, tmp_path, rows)
    assert review.findings == [] and "relative" in review.done[1]


def test_totals_alone_after_four_cycles(blank, tmp_path):
    total = worked(Habits(True, 2, 4))["Total"]
    review = marked(blank, tmp_path, {"Total": total})
    assert review.findings == [] and "rough" in review.status
    assert marked(blank, tmp_path, {"Total": total | {"AB": total["AB"] + 12}}).findings


def test_forgotten_carry_overs(blank, tmp_path):
    rows = worked(Habits(True, 3, 1, carry=dict.fromkeys(("BA", "BC", "CB"), 0)))
    assert "carry-over" in marked(blank, tmp_path, rows).findings[0].causes


def test_a_total_after_a_mistake_is_not_close(blank, tmp_path):
    review = marked(blank, tmp_path, worked(Habits(True, 3, 3, fixed_end=("wL²/8", "BC"))))
    assert review.findings[0].causes[0] == "fixed-end-moment"
    assert "close" not in {mark.verdict for mark in review.cells}


@pytest.mark.slow
def test_ei_may_be_left_in_the_rotations(tmp_path):
    blank = worksheet(PROPPED, "slope-deflection", tmp_path)
    rows = (row for row in openpyxl.load_workbook(blank)["Solution"].iter_rows())
    at = next(row for row in rows if any(cell.value == "Rotation of joint B" for cell in row))
    place = next(cell.coordinate for cell in at if cell.fill.fgColor.rgb == "FFFFFBE6")

    def findings(value):
        return check(edit(blank, lambda book: book["Solution"].__setitem__(place, value), tmp_path / "a.xlsx"))[
            1
        ].findings

    assert findings(-45) == [] and findings(-0.00225) == [] and findings(-60)
