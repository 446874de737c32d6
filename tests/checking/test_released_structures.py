"""Worksheets and results of girders, spans, cables and the arch, as the first release wrote them.

The worksheets in frozen/structures hold that release's own results, to six figures. Never rebuild them.
"""

import openpyxl
import pytest

import calcsheets
from calcsheets.checking import check
from tests.checking.test_released import entries, verdicts
from tests.support.models import ROOT, close
from tests.support.spreadsheets import edit

FROZEN = ROOT / "tests" / "frozen" / "structures"
pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", ["simple-girder", "railway-span", "impact-tables", "tied-arch"])
def test_every_entry_is_marked_and_agrees(name):
    path = FROZEN / f"{name}-worksheet.xlsx"
    found = verdicts(path)
    assert {found.get(cell) for cell in entries(path)} == {"agrees"}


def test_a_cable_is_marked_but_for_what_followed_from_rayleighs_estimates():
    path = FROZEN / "suspension-cable-worksheet.xlsx"
    found = verdicts(path)
    others = {cell for cell in entries(path) if found.get(cell) != "agrees"}
    assert {found[cell] for cell in others} <= {"not marked"} and len(others) < len(entries(path)) / 5


@pytest.mark.parametrize("name", ["simple-girder", "impact-tables", "suspension-cable", "tied-arch"])
def test_untouched_results_pass_their_audit(name):
    review = check(FROZEN / f"{name}-results.xlsx")[1]
    assert review.findings == [] and "values with a fresh solution" in review.done[0]


@pytest.mark.parametrize("name", ["simple-girder", "suspension-cable", "tied-arch"])
def test_results_solve_again_to_their_lowest_frequency(name):
    path = FROZEN / f"{name}-results.xlsx"
    rows = openpyxl.load_workbook(path, data_only=True)["Natural frequencies"].iter_rows(values_only=True)
    released = next(row[1] for row in rows if row[0] == 1)
    result = calcsheets.solve(calcsheets.read(path))
    assert result.passed and result.warnings == []
    close(result.to_dict()["modes"][0]["frequency"], released, 1e-8)


def test_an_overwritten_frequency_of_a_cable_is_found(tmp_path):
    def tamper(book):
        book["Natural frequencies"]["B6"] = 0.5

    (finding,) = check(edit(FROZEN / "suspension-cable-results.xlsx", tamper, tmp_path / "a.xlsx"))[1].findings
    assert "Natural frequencies" in " ".join([finding.text, *finding.cells])
