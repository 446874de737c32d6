"""The Summary's first screen."""

import openpyxl
import pytest
from PIL import Image

import calcsheets
from tests.support.models import TEMPLATES, close
from tests.support.spreadsheets import edit, recalculate, stored_values

FLOOR_BEAM = TEMPLATES / "floor-beam.xlsx"
SCREEN = 26  # rows


def first_screen(values):
    """Each row's filled cells, left of the figures."""
    cells = values["Summary"]
    return [[cells[row, column] for column in range(1, 10) if (row, column) in cells] for row in range(1, SCREEN + 1)]


def row_of(rows, start):
    return next(row for row in rows if any(str(cell).startswith(start) for cell in row))


@pytest.mark.slow
def test_it_has_the_answer_and_the_limit_follows_the_section(tmp_path):
    calcsheets.solve(calcsheets.read(FLOOR_BEAM)).write(path := tmp_path / "r.xlsx")
    rows = first_screen(stored_values(path))
    assert rows[2][0].endswith("Method: statics") and row_of(rows, "IPE 300")[1] == "210"
    assert [row[-1] for row in rows if row[:1] == ["Deflection"]] == ["SLS"]
    _, value, unit, limit, utilisation, verdict, *_ = row_of(rows, "Deflection, L/360")
    close([value, limit, utilisation], [11.6, 6000 / 360, 0.696], 1e-3)
    assert (unit, verdict) == ("mm", "OK")

    (values,) = recalculate([edit(path, {("Sections", 0, "I"): lambda I: I / 2}, tmp_path / "e.xlsx")], "IronCalc")
    row = 1 + rows.index(row_of(rows, "Deflection, L/360"))
    close(values["Summary"][row, 3], 2 * value, 1e-6)
    assert values["Summary"][row, 7] == "EXCEEDED"


def test_the_title_block_has_the_logo_and_what_was_not_read(tmp_path):
    Image.new("RGB", (900, 300), "navy").save(tmp_path / "logo.png", dpi=(300, 300))

    def add(book):
        wind = book.create_sheet("Wind")
        wind.append(["member", "w"])
        wind.append(["A-B", 3])

    model = edit(edit(FLOOR_BEAM, add, tmp_path / "a.xlsx"), {("Project", 0, "logo"): "logo.png"}, tmp_path / "m.xlsx")
    calcsheets.solve(calcsheets.read(model), "stiffness").write(tmp_path / "r.xlsx")
    summary = openpyxl.load_workbook(tmp_path / "r.xlsx")["Summary"]
    assert summary["A4"].value.startswith("Not read") and "Wind!A1:B2" in summary["A4"].value
    (logo,) = (image.anchor.ext for image in summary._images if image.anchor._from.row == 0)
    close([logo.width / 9525, logo.height / 9525], [150, 50], 0.01)


@pytest.mark.slow
def test_the_sections_are_struck_out_by_an_edit_to_a_section_and_not_to_a_load(tmp_path):
    calcsheets.solve(calcsheets.read(FLOOR_BEAM)).write(path := tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(path)
    row = next(cell.row for cell in book["Summary"]["A"] if str(cell.value).startswith("IPE 300"))
    (rules,) = (found.rules for found in book["Summary"].conditional_formatting if f"A{row}" in found.sqref)
    ((tab, cell),) = book.defined_names[rules[0].formula[0].removesuffix(">0")].destinations
    edits = [{("Line loads", 0, "w"): 9}, {("Sections", 0, "I"): 9000}]
    paths = [edit(path, one, tmp_path / f"{number}.xlsx") for number, one in enumerate(edits)]
    place = openpyxl.utils.cell.coordinate_to_tuple(cell.replace("$", ""))
    assert [values[tab][place] for values in recalculate(paths, "IronCalc")] == [0, 1]
