"""Input that could be read, and so must be used, refused or pointed out."""

import pandas as pd
import pytest

import calcsheets
from calcsheets.api.model import model_of
from templates.source import build
from tests.support.models import refusal
from tests.support.reading import PORTAL, portal, unread

Z_UP = "node|x|z\nA|0|0\nB|0|4\nC|6|4\nD|6|0"
Z_DOWN = "node|x|z (down)\nA|0|0\nB|0|-4\nC|6|-4\nD|6|0"


def warned(model):
    return {warning.cell: warning.message for warning in model.warnings}


@pytest.mark.parametrize(
    ("shape", "cells"),
    [
        ("rectangle|0.2|0.3||0.01", ["Sections!G2"]),
        ("circle|||0.3|0.01", ["Sections!G2"]),
        ("tube|0.2||0.3|0.01", ["Sections!D2"]),
        ("box|0.2|0.3||0.01", []),
        ("tube||0.3||0.01", []),
    ],
)
def test_a_size_that_the_shape_does_not_have_is_pointed_out(shape, cells):
    model = portal({"Sections": f"section|E|shape|width|depth|diameter|wall\nS|2e8|{shape}"})
    assert list(warned(model)) == cells


def test_a_bar_cannot_be_both_tension_only_and_compression_only():
    members = "member|start|end|section|type|tension only|compression only\nAB|A|B|S\nBC|B|C|S\nDC|D|C|S\nAC|A|C|S|bar"
    both = {"Project": "setting|value\nformat|2", "Members": f"{members}|yes|yes"}
    assert "Members!G5: This row says both" in refusal(portal, both)
    assert portal({"Members": f"{members}|yes|no"}).members["acts"].tolist()[-1] == "tension"


def test_a_load_along_y_beside_one_along_z_is_out_of_the_plane():
    changes = {"Nodes": Z_UP, "Line loads": "member|w|direction\nBC|-10|z\nBC|3|y"}
    assert "Line loads!C3: z is the vertical axis" in refusal(portal, changes)


def test_a_load_along_y_alone_is_read_as_vertical_and_says_so():
    model = portal({"Nodes": Z_UP, "Line loads": "member|w|direction\nBC|3|y"})
    assert "read as vertical" in warned(model)["Line loads!C2"]


def test_with_z_down_a_right_handed_my_is_anticlockwise():
    loads = {"Node loads": "node|My\nB|5"}
    assert "other programs mean anticlockwise" in warned(portal(loads | {"Nodes": Z_DOWN}))["Node loads!B1"]
    assert warned(portal(loads | {"Nodes": Z_UP})) == {}


def test_both_fractions_of_a_share_count():
    assert portal({"Point loads": "member|P|at\nBC|1|1/2L/2"}).point_loads["at"].tolist() == [1.5]


@pytest.mark.parametrize("index", ["case", "load case", "Lastfall"])
def test_an_index_of_cases_is_read_under_any_of_its_names(index):
    loads = pd.DataFrame({index: ["Dead", "Wind"], "node": ["B", "C"], "Fx": [1.0, 2.0]}).set_index(index)
    model = portal({"Line loads": None}).replace(node_loads=loads)
    assert model.node_loads["case"].tolist() == ["Dead", "Wind"]


def test_a_sheet_of_loads_that_a_formula_draws_on_is_reported():
    sheets = PORTAL | {"Wind line loads": "member|w|direction\nAB|2|right"}
    book = build.raw_book(build.parse("\n".join(f"[{name}]\n{rows}" for name, rows in sheets.items()))[1])
    node_loads = next(sheet for sheet in book.sheets if sheet.name == "Node loads")
    node_loads.formulas[1, 1] = "='Wind line loads'!B2*2.5"
    assert unread(model_of(book)) == ["Wind line loads!A1:C2"]


def test_a_text_file_named_like_input_is_read(tmp_path):
    for name, rows in PORTAL.items():
        (tmp_path / f"{name}.csv").write_text(rows.replace("|", ","))
    (tmp_path / "Wind line loads.txt").write_text("member,w,direction\nAB,2,right")
    (tmp_path / "README.txt").write_text("A portal frame.")
    model = calcsheets.read(tmp_path)
    assert model.line_loads["member"].tolist() == ["BC", "AB"]
    assert model.warnings == []
