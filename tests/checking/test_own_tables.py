"""Tables in their owners' layouts."""

import json

import openpyxl
import pytest
from typer.testing import CliRunner

from calcsheets.checking import check
from calcsheets.cli import app
from tests.checking.test_diagnosis import THREE_SPANS
from tests.checking.test_layouts import marked
from tests.support.hand_calculations import Habits, Load
from tests.support.hand_layouts import Layout, model_tables, sheet_rows, turned
from tests.support.hand_problems import beam
from tests.support.models import as_sheets, refusal, save

# By slope deflection, the end moments are −27, 36, −36 and 0, and the reactions 28.5, 67.5 and 24.
TWO_SPANS = beam([6, 6], [1, 2], ("fixed", "roller"), [Load("AB", 10), Load("BC", 10)])
TEXTBOOK = [
    ["Joint", "A", "B", None, "C"],
    ["Member", "AB", "BA", "BC", "CB"],
    ["K = I/L", 0.167, 0.167, 0.25, 0.25],
    ["D.F.", 0, 0.4, 0.6, 1],
    ["F.E.M.", -30, 30, -45, 0],
    ["Dist.", None, 6, 9],
    ["C.O.", 3],
    ["Σ", -27, 36, -36, 0],
]


def checked(tmp_path, rows, problem=TWO_SPANS):
    model = save(as_sheets(model_tables(problem)), tmp_path / "model.xlsx")
    return check(save({"Mine": rows}, tmp_path / "mine.xlsx"), model)[1]


def with_rows(**rows):
    return [[row[0], *rows[row[0][0]]] if row[0][0] in rows else row for row in TEXTBOOK]


@pytest.mark.parametrize(
    "rows",
    [
        TEXTBOOK,
        turned(TEXTBOOK),
        [TEXTBOOK[0], ["Member", "AB", "AB", "BC", "BC"], *TEXTBOOK[2:]],
        [[None, "M_AB", "M_BA", "M_BC", "M_CB"], TEXTBOOK[3], TEXTBOOK[4], ["Release B", 3, 6, 9], TEXTBOOK[7]],
        [*with_rows(F=[30, -30, 45, 0])[:5], ["1st balance", None, -6, -9], ["CO", -3], ["Sum", 27, -36, 36]],
        [["MAB", -27], ["MBA", 36], ["MBC", -36]],
        [["M_AB = 27 kNm"], ["M_BA = -36 kNm"]],
        [["End", "AB", "BA", "BC", "CB"], ["Moment", -27, -36, -36, 0]],
        [["Member", "M start", "M end"], ["AB", -27, 36], ["BC", -36, 0]],
        [["RA", "RB", "RC"], [28.5, 67.5, 24]],
        [["Support", "Reaction (kN)"], ["A", 28.5], ["B", 67.5], ["C", 24]],
        [["MA", -27], ["MB", -36]],
    ],
)
def test_sound_tables_agree_in_every_cell(rows):
    review = marked(TWO_SPANS, rows)
    assert {mark.verdict for mark in review.cells} == {"agrees"} and review.status == "Nothing is wrong"


def test_the_first_wrong_cell_is_told_from_what_follows(tmp_path):
    rows = [*TEXTBOOK[:4], ["FEM", -45, 45, -45, 0], ["Total", -45, 45, -45, 0]]
    review = checked(tmp_path, rows)
    assert "wL²/8; they are wL²/12" in review.findings[0].text and review.findings[0].cells == ("Mine!B5", "Mine!C5")
    assert {mark.cell: mark.verdict for mark in review.cells}["Mine!B6"] == "carried forward"


def test_steps_that_a_mistake_has_reached_are_carried_forward(tmp_path):
    review = checked(tmp_path, sheet_rows(THREE_SPANS, Habits(True, 3, 4, swapped_at="B")), THREE_SPANS)
    verdicts = {mark.cell: mark.verdict for mark in review.cells}
    assert [verdicts[f"Mine!{cell}"] for cell in ("C3", "C6", "C7", "E7", "E8")] == [
        "wrong",
        "agrees",
        "carried forward",
        "agrees",
        "carried forward",
    ]


def test_a_forgotten_carry_over(tmp_path):
    (finding,) = checked(tmp_path, [*TEXTBOOK[:6], ["Σ", -30, 36, -36, 0]]).findings
    assert finding.causes[0] == "carry-over" and "carry-over of 3 to AB at A is missing" in finding.text


def test_the_signs_and_the_order_are_worked_out(tmp_path):
    review = checked(tmp_path, sheet_rows(THREE_SPANS, Habits(True, 2, 4, True), Layout(sign=-1)), THREE_SPANS)
    assert review.findings == []
    assert "positive anticlockwise, and the joints are released in the order B, C, B, C" in review.done[1]


def test_a_sheet_added_to_the_model_is_marked_and_not_called_unread(tmp_path):
    rows = [*with_rows(Σ=[-27, 63, -36, 0]), ["Shear", 28.5, 31.5]]
    sheets = as_sheets(model_tables(TWO_SPANS)) | {"Hardy Cross": rows, "Prices": [["steel", 3]]}
    path, copy = save(sheets, tmp_path / "both.xlsx"), tmp_path / "marked.xlsx"
    result = CliRunner().invoke(app, ["check", str(path), "--json", "-o", str(copy)])
    data = json.loads(result.stdout)
    assert result.exit_code == 1 and [warning["cell"] for warning in data["warnings"]] == ["Prices!A1:B1"]
    assert data["findings"][0]["cells"] == ["Hardy Cross!C8"] and "should be 36" in data["findings"][0]["text"]
    assert data["unrecognised"] == ["Hardy Cross!B9", "Hardy Cross!C9"]
    assert openpyxl.load_workbook(copy)["Hardy Cross"]["C8"].comment.text.startswith("Wrong")


def test_claims_may_stand_apart_from_the_model(tmp_path):
    model = save(as_sheets(model_tables(TWO_SPANS)), tmp_path / "model.xlsx")
    path = save({"Claims": [["quantity", "value"], ["MBA", 36]]}, tmp_path / "mine.xlsx")
    assert CliRunner().invoke(app, ["check", str(path), "--model", str(model)]).exit_code == 0
    assert openpyxl.load_workbook(tmp_path / "mine-checked.xlsx")["Claims"]["C2"].value == "agrees"


def test_a_formula_that_was_never_calculated_is_not_taken_as_blank(tmp_path):
    assert "Mine!B5: The cell holds a formula with no" in refusal(checked, tmp_path, with_rows(F=["=-30", 30, -45, 0]))


def test_what_has_no_table_is_refused(tmp_path):
    assert "Nothing in 'mine.xlsx' was recognised" in refusal(checked, tmp_path, [["Span", "AB", "BC"], ["L", 6, 6]])
    assert "--model" in refusal(check, save({"Mine": TEXTBOOK}, tmp_path / "alone.xlsx"))
