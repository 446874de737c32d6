"""The quick ways of writing cells give what XlsxWriter's own does."""

import io

import openpyxl
import pytest
from xlsxwriter.worksheet import Worksheet

import calcsheets
from calcsheets.render.xlsx import long_tables
from calcsheets.render.xlsx.results import results_workbook
from calcsheets.render.xlsx.tab import Tab
from tests.support.models import text_model

PORTAL = """
[Project]
setting | value
buckling | no
[Nodes]
node | x | y
A | 0 | 0
B & <b> 100% | 0 | 4
<r>C</r> | 6 | 4
4 | 6 | 0
[Sections]
section | E | A | I
S | 2e8 | 0.01 | 2e-4
[Members]
member | start | end | section
=left | A | B & <b> 100% | S
%s beam | B & <b> 100% | <r>C</r> | S
3 | 4 | <r>C</r> | S
[Supports]
node | type
A | fixed
4 | pinned
[Line loads]
case | member | w
Dead | %s beam | 12
[Node loads]
case | node | Fx
Wind | B & <b> 100% | 5
[Combinations]
combination | kind | Dead | Wind
One | ULS | 1.35 | 1.5
Two | ULS | 1 | -1.5
"""


def contents(result):
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(result._calculation)))
    found = {}
    for sheet in book:
        found[sheet.title] = sheet.dimensions, sorted(str(rule.sqref) for rule in sheet.conditional_formatting)
        for place, cell in sheet._cells.items():
            style = cell._style and (cell._style.fontId, cell._style.borderId, cell._style.alignmentId)
            looks = style and (book._fonts[style[0]], book._borders[style[1]], book._alignments[style[2]])
            found[sheet.title, place] = cell.value, cell.data_type, cell.number_format, looks
    return found


@pytest.mark.slow
def test_whole_rows_are_written_as_single_cells_are(monkeypatch):
    result = calcsheets.solve(text_model(PORTAL), "stiffness")
    rows_written = []
    write_whole_rows = Tab.write_whole_rows

    def counted(tab, rows, columns):
        rows_written.extend(rows)
        write_whole_rows(tab, rows, columns)

    with monkeypatch.context() as patch:
        patch.setattr(long_tables, "FEWEST_ROWS", 1)
        patch.setattr(Tab, "write_whole_rows", counted)
        quick = contents(result)
    assert len(rows_written) > 60

    monkeypatch.setattr(Tab, "_write_rows", Worksheet._write_rows)
    monkeypatch.setattr(Tab, "write_formula", Worksheet.write_formula)
    assert quick == contents(result)
