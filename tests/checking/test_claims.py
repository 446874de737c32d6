"""Verdicts on claims, and the causes named for wrong ones."""

import json
import math

import openpyxl
import pandas as pd
import pypdf
import pytest
from typer.testing import CliRunner

import calcsheets
from calcsheets.checking import check
from calcsheets.checking.claims import judge_claims
from calcsheets.cli import app
from tests.reading.test_forms import CLEAN, changed, write_csv
from tests.support.models import TEMPLATES, build, random_frame, refusal, save, solved, template


def texts(review):
    return [finding.text for finding in review.findings]


def printed(name):
    return check(TEMPLATES / f"printed-{name}.xlsx")[1]


def test_the_printed_gable():
    found = texts(printed("gable"))
    assert "moments and shears are 1.337 times too large" in found[0]
    assert "joint '2' out of balance horizontally by 1.39 kN" in found[1]
    assert "joint '3' out of balance horizontally by 1.63 kN" in found[2]


def test_the_printed_gables_moments_alone_are_out_of_balance():
    model = template("printed-gable")
    found = texts(judge_claims(model.replace(claims=model.claims.head(6))._subject))
    assert "All moments are 1.337 times too large" in found[0] and "out of balance horizontally" in found[1]


def test_the_printed_portal():
    review = printed("portal")
    assert [mark.verdict for mark in review.claims] == ["agrees"] * 8 + ["wrong"] * 3
    (text,) = texts(review)
    assert "moments are right, but all rotations are 1.333 times too large" in text


def test_the_printed_box():
    assert texts(printed("box")) == ["The values are consistent with EI = 30,000 instead of 40,000."]


def test_the_printed_viaduct_is_right():
    review = printed("viaduct")
    assert [mark.verdict for mark in review.claims] == ["agrees"] * 10 and review.findings == []


def test_example_71_under_wind():
    review = printed("two-storey-wind")
    signs, misprint = review.findings
    assert "opposite sign convention" in signs.text and "single digit" in misprint.text
    assert [mark.value for mark in review.claims if mark.cell in misprint.cells] == [-3.5339]
    model = template("printed-two-storey-wind").replace(project={"moments": "anticlockwise"})
    assert [mark.value for mark in judge_claims(model._subject).claims if mark.verdict == "wrong"] == [-3.5339]


# The cantilever's fixing moment is −38.75, its shear at the wall 20.5, and its tip moves −1.76711 mm.
VERDICTS = [
    (["reaction M", 1, None, None, -38.75], "agrees"),
    (["end moment", 1, "B", None, -39], "agrees"),
    (["M", None, "B", 0, "-38.80"], "close"),
    (["M", 1, "B", None, -38.9], "wrong"),
    (["V", None, "B", 0, 21.3, 1], "close"),
    (["V", None, "B", 0, 21.3, "5 %"], "close"),
    (["V", None, "B", 0, 21.3, "3%"], "wrong"),
    (["uy", 2, None, None, "-1.77 mm"], "agrees"),
    (["uy", 2, None, None, 0], "wrong"),
    (["uy", 2, None, None, 0, 0.01], "close"),
    (["ux", 2, None, None, 0], "agrees"),
    (["M min", None, "B", None, -38.75], "agrees"),
    (["deflection", None, "B", None, "-1.767 mm"], "agrees"),
    (["deflection", None, "B", 1, "-1.767 mm"], "wrong"),
    (["chord rotation", None, "B", None, 7.07e-4], "agrees"),
]
HEADER = ["quantity", "node", "member", "at", "value", "tolerance"]


def test_verdicts(tmp_path):
    path = save(
        changed(
            Claims=[HEADER, *(row for row, _ in VERDICTS), ["M", 1, "B", None, -39], ["V", 1, "B", None, 21.3, 0.05]]
        ),
        tmp_path / "c.xlsx",
    )
    book = openpyxl.load_workbook(path)
    book["Claims"].cell(len(VERDICTS) + 2, 5).number_format = "0.00"  # −39.00 claims more than −39
    book["Claims"].cell(len(VERDICTS) + 3, 6).number_format = "0%"
    book.save(path)
    assert [mark.verdict for mark in check(path)[1].claims] == [*(verdict for _, verdict in VERDICTS), "wrong", "close"]


def test_claims_that_cannot_be_placed_are_refused(tmp_path):
    rows = [
        ["end moment", None, "B", None, 1],
        ["reaction Fy", 2, None, None, 1],
        ["M", None, "B", 9, 1],
        ["ux", 2, None, None, "1 kN"],
    ]
    message = refusal(check, save(changed(Claims=[HEADER, *rows]), tmp_path / "c.xlsx"))
    assert [line.split(":")[0] for line in message.splitlines()] == ["Claims!B2", "Claims!B3", "Claims!D4", "Claims!E5"]
    assert "nothing to check" in refusal(check, save(CLEAN, tmp_path / "c.xlsx"))


def test_a_frequency(tmp_path):
    exact = math.sqrt(3 * 42_000 / 2.5**3 / 2) / (2 * math.pi)
    claims = [["quantity", "value"], ["frequency", round(exact, 2)], ["frequency", round(2 * math.pi * exact, 2)]]
    review = check(save(changed(Masses=[["node", "mass"], [2, 2]], Claims=claims), tmp_path / "c.xlsx"))[1]
    assert [mark.verdict for mark in review.claims] == ["agrees", "wrong"]


def end_moments(tables, case, change=lambda rows: rows):
    """Claims of every end moment, from solving ``tables``."""
    members = solved(tables, "stiffness")["cases"][case]["members"]
    return change(
        [
            {
                "case": case,
                "quantity": "end moment",
                "member": m["member"],
                "node": m[end],
                "value": round(members[m["member"]]["end_moments"][side], 3),
            }
            for m in tables["Members"]
            for side, end in enumerate(("start", "end"))
        ]
    )


def causes(tables, claims):
    return texts(judge_claims(build(tables | {"Claims": claims})._subject))


@pytest.mark.slow
def test_each_cause_is_recognised():
    tables = random_frame(7, axial="elastic") | {"Settlements": [], "Temperatures": [], "Combinations": []}
    for section in tables["Sections"]:
        section["A"] /= 20
    right = end_moments(tables, "D")
    assert causes(tables, right) == []
    assert "opposite sign" in causes(tables, [row | {"value": -row["value"]} for row in right])[0]
    assert (
        "a unit (tonnes-force"
        in causes(tables, [row | {"value": round(row["value"] / 9.80665, 4)} for row in right])[0]
    )
    assert (
        "Axial strain was ignored"
        in causes(tables, end_moments(tables | {"Project": tables["Project"] | {"axial": "rigid"}}, "D"))[0]
    )
    without = end_moments(tables | {"Node loads": tables["Node loads"][1:]}, "D")
    assert "(Node loads!C2) was left out" in causes(tables, without)[0]
    first = max(
        range(0, len(right), 2),
        key=lambda i: min(
            abs(abs(right[i]["value"]) - abs(right[i + 1]["value"])), abs(right[i]["value"]), abs(right[i + 1]["value"])
        ),
    )
    swapped = [row | {"value": right[i ^ 1]["value"]} if i // 2 == first // 2 else row for i, row in enumerate(right)]
    assert f"ends of member '{right[first]['member']}' are swapped" in causes(tables, swapped)[0]
    noise = [row | {"value": round(row["value"] * (1.2 + 0.37 * (i * 7 % 11)) + 3, 2)} for i, row in enumerate(right)]
    assert all("out of balance" in text or "wrong" in text for text in causes(tables, noise))


def test_a_storey_out_of_balance_is_named():
    model = template("building-frame")
    forces = calcsheets.solve(model, "stiffness").member_forces.query("case == 'Wind'").merge(model.members)
    ends = [forces.assign(node=forces[end], value=forces[f"end_moment_{end}"].round(3)) for end in ("start", "end")]
    claims = pd.concat(ends)[["case", "member", "node", "value"]].assign(quantity="end moment")
    claims.loc[claims.node == "A0", "value"] += 8  # a 4 m column
    found = texts(judge_claims(model.replace(claims=claims)._subject))
    assert any("storey under joints 'A1', 'B1', 'C1' out of balance horizontally by 2 kN" in text for text in found)


def test_the_marked_copy_the_record_and_the_json(tmp_path):
    path = tmp_path / "gable.xlsx"
    path.write_bytes((TEMPLATES / "printed-gable.xlsx").read_bytes())
    result = CliRunner().invoke(app, ["check", str(path), "--pdf"])
    assert result.exit_code == 1 and "1.337" in result.stdout
    assert path.read_bytes() == (TEMPLATES / "printed-gable.xlsx").read_bytes()
    book = openpyxl.load_workbook(tmp_path / "gable-checked.xlsx")
    cell = book["Claims"]["G2"]
    assert "1.337" in book.worksheets[0]["B6"].value and book["Claims"]["I2"].value.startswith("wrong")
    assert cell.value == -1.27154 and "-0.950932" in cell.comment.text and cell.fill.fgColor.rgb.endswith("F5B7B1")
    assert "1.337" in pypdf.PdfReader(tmp_path / "gable-checked.pdf").pages[0].extract_text()
    data = json.loads(CliRunner().invoke(app, ["check", str(tmp_path / "gable-checked.xlsx"), "--json"]).stdout)
    assert data["claims"][0] == {
        "cell": "Claims!G2",
        "verdict": "wrong",
        "value": -1.27154,
        "expected": pytest.approx(-0.950931802),
    }
    assert set(data["findings"][0]) == {"text", "cells", "causes"} and data["warnings"] == []


def test_claims_in_csv_files_are_marked_in_a_workbook(tmp_path):
    folder = write_csv(tmp_path / "model", changed(Claims=[HEADER, VERDICTS[0][0]]))
    assert CliRunner().invoke(app, ["check", str(folder)]).exit_code == 0
    assert openpyxl.load_workbook(tmp_path / "model-checked.xlsx")["Claims"]["G2"].value == "agrees"
