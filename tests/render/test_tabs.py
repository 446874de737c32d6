"""Related tables share a tab without spoiling one another, and an index leads to each."""

import re

import openpyxl
import pytest

import calcsheets
from calcsheets.model.units import Unit, Units
from calcsheets.render.xlsx.grouping import group_sheets
from calcsheets.render.xlsx.paper import PAPERS, pages_across
from calcsheets.render.xlsx.results import Plan
from calcsheets.render.xlsx.widths import Measured, share_columns
from calcsheets.working.document import Sheet
from calcsheets.working.tables import Column, Table
from calcsheets.working.tabs import CHECKS, DIAGRAMS, Tab
from tests.support.models import template

UNITS = Units(Unit("kN", 1e3), Unit("m", 1.0))


def table(*cells, kind="plain"):
    found = Table("T", [Column("C") for _ in cells], kind=kind)
    found.add(*cells)
    return found


def test_long_text_runs_across_columns_and_leaves_the_numbers_theirs():
    words, numbers = (Measured.of(one, UNITS) for one in (table("x" * 50, 1.0), table("A", 1.0, 2.0, 3.0, 4.0, 5.0)))
    widths, (of_words, of_numbers) = share_columns([words, numbers])
    assert of_numbers == list(range(7)) and max(widths) <= 13
    assert sum(widths[: of_words[1]]) >= words.needs[0] and of_words[2] == of_words[1] + 1


def test_tabs_fold_to_seven_and_the_coefficient_table_keeps_its_own():
    equations = Sheet("Table", [table("A", 1.0, kind="equations")], id="table")
    sheets = [Sheet("Before", [table("A")], id="before"), equations, Sheet("After", [table("A")], id="after")]
    sheets += [Sheet(f"Extra {n}", [table("A")], "results", id="extra", tab=Tab(f"Extra {n}")) for n in range(9)]
    sheets += [Sheet(tab.name, [table("A")], "results", id="last", tab=tab) for tab in (CHECKS, DIAGRAMS)]
    groups = group_sheets(sheets, lambda sheet: 10)
    assert len(groups) == 7 and [group.name for group in groups[-2:]] == ["Diagrams", "Checks"]
    assert [equations] in [group.sheets for group in groups]
    assert sorted(id(sheet) for group in groups for sheet in group.sheets) == sorted(map(id, sheets))


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "two-storey-wind",
        "three-spans-on-columns",
        "road-bridge",
        "truss-vibration",
        "simple-girder",
        "railway-span",
        "kamihimekawa-bridge",
        "suspension-cable",
        "tied-arch",
    ],
)
def test_one_method_has_at_most_eight_tabs_and_room_for_every_column(name):
    pages = Plan(calcsheets.solve(template(name))._calculation).layout.pages
    assert 1 + sum(not page.hidden for page in pages) <= 8
    for page in pages:
        for placed in page.tables:
            for need, first, end in zip(placed.measured.needs, placed.columns, placed.columns[1:], strict=False):
                assert sum(page.widths[first:end]) >= need - 1e-9


def test_the_portals_table_shares_its_tab_with_nothing_but_its_symbols():
    layout = Plan(calcsheets.solve(template("portal-frame"))._calculation).layout
    (page,) = (page for page in layout.pages if any(one.table.title.endswith("15 × 15") for one in page.tables))
    assert {one.table.kind for one in page.tables} <= {"equations", "symbols"} and len(page.tables) <= 2
    assert pages_across(PAPERS["A4"], page.widths, 2) == 1


def test_each_link_of_the_index_leads_to_its_heading(tmp_path):
    calcsheets.solve(template("portal-frame")).write(tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    reached = set()
    for cell in (cell for row in book["Summary"] for cell in row if cell.hyperlink and cell.row > 1):
        tab, row = re.fullmatch(r"'(.*)'!A(\d+)(?::.*)?", cell.hyperlink.location).groups()
        assert cell.value in (tab, *(other.value for other in book[tab][int(row)]))
        reached.add(tab)
    assert reached == {tab.title for tab in book.worksheets[1:] if tab.sheet_state == "visible"}
