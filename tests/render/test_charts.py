"""The workbook's figures: live charts follow an edit, and the others say that they do not."""

import re
import zipfile

import openpyxl
import pytest

import calcsheets
from calcsheets.working.figures import Chart
from tests.support.lint import lint
from tests.support.models import build, close, template
from tests.support.sections import table_cell
from tests.support.spreadsheets import edit, errors, recalculate

BEAM = {
    "Nodes": [{"node": "A", "x": 0, "y": 0}, {"node": "B", "x": 6, "y": 0}],
    "Sections": [{"section": "S", "E": 2e8, "I": 1e-4}],
    "Members": [{"member": "AB", "start": "A", "end": "B", "section": "S"}],
    "Supports": [{"node": "A", "type": "pinned"}, {"node": "B", "type": "roller"}],
    "Line loads": [{"case": "G", "member": "AB", "w": 10}],
    "Point loads": [{"case": "Q", "member": "AB", "P": 12, "at": 1}],
    "Combinations": [{"combination": "S", "G": 1, "Q": 1}, {"combination": "U", "G": 1.5, "Q": 1.5}],
}


def cell_of(values, reference):
    letters, row = re.fullmatch(r"'Chart data'!\$([A-Z]+)\$(\d+)(?::.*)?", reference).groups()
    return values["Chart data"].get((int(row), openpyxl.utils.column_index_from_string(letters)))


def written(values, chart):
    """The values that stand within a chart's axes."""
    right = next(iter(chart._axes.values())).scaling.max
    labels = [series for series in chart.series if series.tx.strRef]
    return sorted(cell_of(values, s.tx.strRef.f) for s in labels if cell_of(values, s.xVal.numRef.f) < right)


def test_a_beams_charts_show_its_supports_loads_and_exact_peaks_after_an_edit(tmp_path):
    calcsheets.solve(build(BEAM)).write(path := tmp_path / "r.xlsx")
    lint(path)
    book = openpyxl.load_workbook(path)
    loads, moments, shears = book["Diagrams"]._charts
    assert table_cell(book, "charts", 0, 0).value == "U" and book["Diagrams"].data_validations.count == 1
    assert all("Supports" in [series.tx.v for series in chart.series] for chart in (loads, moments, shears))
    (x, y), plot = (axis.scaling for axis in moments._axes.values()), moments.layout.manualLayout
    size = moments.anchor.ext
    close((x.max - x.min) / (plot.w * size.width), (y.max - y.min) / (plot.h * size.height))

    def pick_and_load(book):
        table_cell(book, "charts", 0, 0).value, book["Point loads"]["C2"] = "S", 18

    (values,) = recalculate([edit(path, pick_and_load, tmp_path / "e.xlsx")], "IronCalc")
    assert errors(values) == []
    # The reactions are 45 and 33, so the shear is zero 3.3 m from B.
    close(written(values, loads), [10, 18])
    close(written(values, moments), [33**2 / 20])
    close(written(values, shears), [-33, 17, 35, 45])


@pytest.mark.slow
def test_a_truss_has_each_bars_force_on_it(tmp_path):
    result = calcsheets.solve(template("roof-truss"))
    result.write(path := tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(path)
    (values,) = recalculate([edit(path, {}, tmp_path / "e.xlsx")], "IronCalc")
    members = result.to_dict()["cases"][table_cell(book, "charts", 0, 0).value]["members"]
    forces = sorted(force for member in members.values() if abs(force := member["N"][0]) > 1e-6)
    close(written(values, book["Diagrams"]._charts[1]), forces, 1e-7)


@pytest.mark.parametrize("method", ["stiffness", pytest.param("slope-deflection", marks=pytest.mark.slow)])
def test_every_picture_is_marked_once_an_input_is_edited(method, tmp_path):
    calcsheets.solve(build(BEAM), method).write(path := tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(path)
    pictures = [(tab.title, image.anchor._from) for tab in book for image in tab._images]
    del pictures[2]  # the sketch of the signs
    assert len(pictures) == (4 if method == "stiffness" else 2)
    paths = [edit(path, {}, tmp_path / "a.xlsx"), edit(path, {("Line loads", 0, "w"): 11}, tmp_path / "b.xlsx")]
    for values, is_edited in zip(recalculate(paths, "IronCalc"), (False, True), strict=True):
        for tab, corner in pictures:
            above = max(place for place in values.get(tab) if place[0] <= corner.row and place[1] == corner.col + 1)
            assert values.get(tab)[above].startswith("OUT OF DATE") == is_edited
    with zipfile.ZipFile(path) as archive:
        assert b"twoCellAnchor" not in archive.read("xl/drawings/drawing1.xml")


def test_an_envelope_shows_the_supports():
    one_kind = [row | {"kind": "ULS"} for row in BEAM["Combinations"]]
    working = calcsheets.solve(build(BEAM | {"Combinations": one_kind}))._calculation.working.complete()
    (sheet,) = (sheet for sheet in working.sheets if sheet.id == "envelopes.envelope-diagrams")
    charts = [block for block in sheet.blocks if isinstance(block, Chart)]
    assert charts and all(list(chart.series[-1].x) == [0, 6] for chart in charts)
