"""Auditing a results workbook that has been passed around."""

import re
import shutil

import openpyxl
import pytest

import calcsheets
from calcsheets.checking import check
from calcsheets.render.xlsx import grouping
from tests.reading.test_forms import rewrite
from tests.support.models import template
from tests.support.office import libreoffice
from tests.support.sections import name_of, table_cell
from tests.support.spreadsheets import edit


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    path = tmp_path_factory.mktemp("audit") / "results.xlsx"
    calcsheets.solve(template("gable-frame")).write(path)
    return path


@pytest.fixture
def results(solved, tmp_path):
    return shutil.copyfile(solved, tmp_path / "results.xlsx")


def faults(path):
    review = check(path)[1]
    assert {mark.cell for mark in review.cells} >= {cell for finding in review.findings for cell in finding.cells}
    return {mark.cell: mark.verdict for mark in review.cells}


@pytest.mark.slow
def test_an_untouched_workbook_is_clean_whoever_saved_it(results, tmp_path):
    signed = edit(results, {("Project", 0, "checker"): "CK"}, tmp_path / "signed.xlsx")
    for path in (signed, *libreoffice([signed], "xlsx", tmp_path / "saved")):
        assert check(path)[1].findings == []


def test_overwritten_and_altered_formulas_are_found(results, tmp_path):
    expected = {"Summary!A2": "overwritten"}

    def tamper(book):
        live, altered = table_cell(book, "reactions", 0, 3), table_cell(book, "member-constants", 0, "m")
        engines, zero = table_cell(book, "referee", 0, -1), table_cell(book, "Table in numbers", 0, 3)
        live.value, altered.value = 3.9272, altered.value.replace("2*", "1.5*")  # the first is nearly its own value
        engines.value, zero.value = 0.001, 1
        book["Summary"]["A2"] = "All checks pass"
        expected.update(dict.fromkeys(map(name_of, (live, engines, zero)), "overwritten"))
        expected[name_of(altered)] = "altered"

    assert faults(edit(results, tamper, tmp_path / "t.xlsx")) == expected


@pytest.mark.slow
def test_results_that_no_longer_belong_to_the_inputs(results, tmp_path):
    path = edit(results, {("Node loads", 0, "Fy"): -12}, tmp_path / "e.xlsx")
    review = check(path)[1]
    assert {mark.cell: mark.verdict for mark in review.cells} == {"Node loads!D2": "edited"}
    assert "from -10 to -12" in review.findings[0].text


def test_a_stored_result_that_its_formula_does_not_give(results):
    book = openpyxl.load_workbook(results)
    cell = table_cell(book, "reactions", 0, 3)
    part = f"xl/worksheets/sheet{book.index(cell.parent) + 1}.xml"
    stored = re.compile(rb'(<c r="%s"[^>]*><f>[^<]*</f><v>)3' % cell.coordinate.encode())
    assert faults(rewrite(results, part, lambda xml: stored.sub(rb"\g<1>2", xml))) == {name_of(cell): "stale"}


@pytest.mark.slow
def test_a_deleted_sheet_and_a_doctored_record(results, tmp_path):
    assert (
        "'Solution' has been deleted"
        in check(edit(results, lambda b: b.remove(b["Solution"]), tmp_path / "a.xlsx"))[1].findings[0].text
    )

    def doctor(book):
        for cell in (
            cell for name in ("As solved", "Node loads") for row in book[name] for cell in row if cell.value == -10
        ):
            cell.value = -12

    assert "'As solved' has been altered" in check(edit(results, doctor, tmp_path / "b.xlsx"))[1].findings[0].text


@pytest.mark.slow
def test_a_workbook_that_another_version_laid_out_is_audited_by_its_tables(results, tmp_path, monkeypatch):
    monkeypatch.setattr(grouping, "MOST_TABS", 4)
    review = check(results)[1]
    assert review.findings == [] and "another version" in review.done[0]
    book = openpyxl.load_workbook(results)
    cell = table_cell(book, "reactions", 0, 3)
    path = edit(results, lambda book: book[cell.parent.title].cell(cell.row, cell.column, 1.0), tmp_path / "t.xlsx")
    assert faults(path) == {name_of(cell): "overwritten"}
