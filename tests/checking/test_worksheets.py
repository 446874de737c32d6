"""Worksheets: blank tables, marked cell by cell."""

import json

import openpyxl
import pytest
from typer.testing import CliRunner

from calcsheets.checking import check
from calcsheets.cli import app
from tests.support.lint import lint
from tests.support.models import TEMPLATES, refusal, template
from tests.support.sections import Values, name_of, table_cell
from tests.support.spreadsheets import edit, is_number, stored_values
from tests.support.trials import Trial

SUBJECTS = [
    ("gable-frame", "slope-deflection"), ("continuous-beam", "slope-deflection"), ("two-storey-wind", "storey"),
    ("three-spans-on-columns", "force"), ("cross-braced-truss", "force"), ("swaying-portal", "moment-distribution"),
    ("four-span-beam", "joint-index"), ("truss-vibration", "pohlhausen"), ("three-term-equations", None),
    ("cross-braced-truss", "displacement"),
]  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize(("name", "method"), SUBJECTS)
def test_the_planted_mistake_is_the_first_finding(name, method, tmp_path):
    trial = Trial(template(name), method, tmp_path)
    rounded = trial.mark(trial.entries(4))
    assert rounded.findings == [] and {mark.verdict for mark in rounded.cells} == {"agrees"}
    for seed in range(2):
        cell, review = trial.planted(seed, 4 if seed % 2 else 15)
        assert (
            [mark.cell for mark in review.cells if mark.verdict == "wrong"] == [cell] == list(review.findings[0].cells)
        )


@pytest.fixture(scope="module")
def portal(tmp_path_factory):
    """A worksheet, and the same filled in rightly to four digits."""
    tmp_path = tmp_path_factory.mktemp("portal")
    blank, full = tmp_path / "blank.xlsx", tmp_path / "full.xlsx"
    arguments = ["worksheet", str(TEMPLATES / "portal-frame.xlsx"), "--method", "slope-deflection", "-o", str(blank)]
    assert CliRunner().invoke(app, arguments).exit_code == 0
    entries = Trial(template("portal-frame"), "slope-deflection", tmp_path).entries(4)

    def fill(book):
        for name, sheet in entries.items():
            for cell in (cell for row in book[name] for cell in row if cell.fill.fgColor.rgb == "FFFFFBE6"):
                cell.value = sheet.rows[cell.row - 1][cell.column - 1]

    return blank, edit(blank, fill, full)


def verdicts(path):
    return {mark.cell: mark.verdict for mark in check(path)[1].cells}


@pytest.mark.slow
def test_a_blank_worksheet_gives_nothing_away(portal):
    blank, full = portal
    lint(blank)
    assert set(verdicts(blank).values()) == {"blank"} and set(verdicts(full).values()) == {"agrees"}
    values = stored_values(blank)
    numbers = [value for name in ("Solution", "reactions") for value in values[name].values()]
    assert numbers and not any(is_number(value) and value for value in numbers)


def leave_blank(book, name):
    (section,) = Values({"As solved": {k: c.value for k, c in book["As solved"]._cells.items()}}).sections(name)
    for row in book[section.tab].iter_rows(section.first + 1, section.end):
        for cell in (cell for cell in row if cell.fill.fgColor.rgb == "FFFFFBE6"):
            cell.value = None


def test_an_equation_multiplied_through_is_no_mistake(portal, tmp_path):
    def clear_fractions(book):
        for row, factor in ((16, 4), (17, -2), (5, 1 / 3)):
            for cell in book["Table in numbers"][row][2:]:
                cell.value = float(f"{cell.value * factor:.4g}")
        leave_blank(book, "Inverse")

    found = verdicts(edit(portal[1], clear_fractions, tmp_path / "scaled.xlsx"))
    assert set(found.values()) == {"agrees", "blank"}


def test_a_mistake_is_told_from_what_it_carries_forward(portal, tmp_path):
    at = table_cell(openpyxl.load_workbook(portal[1]), "member-constants", 0, "m")

    def as_the_book_did(book):
        book[at.parent.title][at.coordinate] = 30_000  # m = 1.5 EI/L
        for cell in (cell for row in book["Table in numbers"]["K5:Q6"] for cell in row):
            cell.value *= 0.75
        for sheet in book.worksheets[book.sheetnames.index("Table in numbers") + 1 : -1]:
            del book[sheet.title]

    path = edit(portal[1], as_the_book_did, tmp_path / "slipped.xlsx")
    result = CliRunner().invoke(app, ["check", str(path), "--json", "-o", str(tmp_path / "marked.xlsx")])
    data = json.loads(result.stdout)
    (first,) = data["findings"]
    assert result.exit_code == 1 and first["cells"] == [name_of(at)] and "three quarters" in first["text"]
    assert [cell["verdict"] for cell in data["cells"]].count("carried forward") == 4
    cell = openpyxl.load_workbook(tmp_path / "marked.xlsx")[at.parent.title][at.coordinate]
    assert cell.value == 30_000 and "wrong" in cell.number_format and "40000" in cell.comment.text


def test_a_rearranged_worksheet_is_refused(portal, tmp_path):
    assert "have been moved" in refusal(
        check, edit(portal[1], lambda book: book["Solution"].insert_rows(6), tmp_path / "a.xlsx")
    )
    assert "inputs differ" in refusal(check, edit(portal[1], {("Node loads", 0, "Fy"): -11}, tmp_path / "b.xlsx"))
    result = CliRunner().invoke(app, ["worksheet", str(portal[0]), "--method", "stiffness"])
    assert result.exit_code == 2 and "no working" in result.stderr


def test_a_distribution_may_stop_early(tmp_path):
    trial = Trial(template("four-span-beam"), "moment-distribution", tmp_path)
    sheet = trial.entries(4)["Moment distribution"]
    steps = [
        row
        for row, cells in sorted(sheet.rows.items())
        if str(cells[0]).startswith(("Fixed", "Release", "Balance", "Carry"))
    ]
    total = next(row for row, cells in sheet.rows.items() if str(cells[0]).startswith("Total"))
    for row in [*steps[7:], total + 1]:
        sheet.rows[row] = {0: sheet.rows[row][0]}
    for column in list(sheet.rows[total])[1:]:
        sheet.rows[total][column] = round(sum(sheet.rows[row].get(column, 0) for row in steps), 4)
    review = trial.mark({sheet.name: sheet})
    assert review.findings == [] and "close" in {mark.verdict for mark in review.cells}
