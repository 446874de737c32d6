"""Numbers as engineers write them, and displacements in their own unit."""

import re

import openpyxl
import pypdf
import pytest

import calcsheets
from calcsheets.render.numbers import digits_for
from calcsheets.render.xlsx.book import number_format
from calcsheets.working.numbers import number_text
from tests.support.models import text_model
from tests.support.spreadsheets import recalculate

E_NOTATION = re.compile(r"\d[Ee][-+−]\d")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (380.0, "380.0"),
        (-28.311, "−28.31"),
        (9.99996, "10.00"),
        (0.00048120, "0.0004812"),
        (17548.0, "17548"),
        (125_340_000.0, "1.253×10⁸"),
        (4.7619e-8, "4.762×10⁻⁸"),
        (0.0, "0"),
    ],
)
def test_a_number_has_four_figures_and_no_e(value, text):
    assert number_text(value) == text


def test_a_number_in_a_sentence_has_no_e():
    assert [number_text(v, trimmed=True) for v in (1e-9, 2.5e-5, 1234567.0, 3.2e12)] == [
        "1×10⁻⁹",
        "0.000025",
        "1234567",
        "3.2×10¹²",
    ]


def test_a_spreadsheet_format_has_no_e():
    assert '0.0,,"×10⁶"' in number_format(digits_for(1.2534e8))
    assert "]0.00000000000_)" in number_format(digits_for(4.7619e-8))


def cantilever(length, load, settings=""):
    """Its tip sinks PL³/3EI."""
    return text_model(f"""
        [Project]
        setting | value
        {settings}
        [Nodes]
        node | x | y
        A | 0 | 0
        B | {length} | 0
        [Sections]
        section | E | I
        s | 2e8 | 1e-4
        [Members]
        member | start | end | section
        AB | A | B | s
        [Supports]
        node | type
        A | fixed
        [Node loads]
        case | node | Fy
        G | B | {-load}
        [Combinations]
        combination | G
        twice | 2
    """)


def numbers_under(path, values, unit):
    """Every number in a column whose header has this unit."""
    found = []
    for sheet in openpyxl.load_workbook(path):
        columns = set()
        for row in sheet.iter_rows():
            for cell in row:
                value = values.get(sheet.title, {}).get((cell.row, cell.column))
                if isinstance(value, str) and cell.font.b:
                    (columns.add if value.endswith(f"[{unit}]") else columns.discard)(cell.column)
                elif cell.column in columns and isinstance(value, float | int):
                    found.append(round(value, 6))
    return found


@pytest.mark.parametrize(("settings", "unit", "factor"), [("", "mm", 1000), ("length | ft", "in", 12)])
def test_displacements_are_shown_in_their_own_unit_and_given_in_the_projects(tmp_path, settings, unit, factor):
    sag = 10 * 3**3 / (3 * 2e4)
    result = calcsheets.solve(cantilever(3, 10, settings))
    assert result.to_dict()["cases"]["G"]["displacements"]["B"]["uy"] == pytest.approx(-sag)
    assert result.displacements["uy"].min() == pytest.approx(-2 * sag)

    path = tmp_path / "results.xlsx"
    result.write(path)
    (values,) = recalculate([path], "IronCalc")
    shown = numbers_under(path, values, unit)
    assert round(-sag * factor, 6) in shown
    assert round(-2 * sag * factor, 6) in shown
    assert round(-sag, 6) not in shown


@pytest.mark.slow
def test_nothing_that_a_person_reads_has_e_notation(tmp_path):
    result = calcsheets.solve(cantilever(3000, 1e-3, "force | N\nlength | mm"), ["slope-deflection", "force"])
    result.write(tmp_path / "r.xlsx")
    result.write(tmp_path / "r.pdf")
    assert not E_NOTATION.search("".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "r.pdf").pages))
    for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx"):
        if sheet.sheet_state == "visible":
            assert not [cell.coordinate for row in sheet.iter_rows() for cell in row if "E+" in cell.number_format]
