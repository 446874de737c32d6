"""The words of page one, the terminal and the inputs, and the marks for parts that have let go."""

import pypdf
import pytest

import calcsheets
from calcsheets.render.front import residual_text
from calcsheets.render.pdf.combinations import combinations_in_words
from calcsheets.render.pdf.given import input_tables
from calcsheets.render.pdf.limits import limit_sentence
from calcsheets.render.terminal import summary
from calcsheets.working.figures import Drawing, Label
from tests.frames.design.beams import beam
from tests.support.models import TEMPLATES, build, template


def calculation(model):
    return calcsheets.solve(build(model) if isinstance(model, dict) else model, "stiffness")._calculation


def combined(*rows):
    tables = beam(0, 6, Combinations=list(rows))
    tables["Line loads"].append({"case": "Q", "member": "AB", "w": 5})
    return calculation(tables)


def test_a_name_that_is_its_own_formula_is_not_spelt_out_unless_it_lies():
    rows = [
        {"combination": "1.6Q+1.2G", "kind": "LRFD", "G": 1.2, "Q": 1.6},
        {"combination": "1.0G-Q", "kind": "LRFD", "G": 1, "Q": -1},
        {"combination": "1.4G", "kind": "LRFD", "G": 1.35},
    ]
    words = combinations_in_words(combined(*rows).inputs["Combinations"]).replace("\u00a0", " ")
    assert words == "Combinations. LRFD: 1.6Q+1.2G; 1.0G-Q; 1.4G = 1.35 G."


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ([50], "Bending moment, AB under G: 45.00 kN·m ≤ 50.00 kN·m. OK."),
        ([40], "Bending moment, AB under G: 45.00 kN·m > 40.00 kN·m. EXCEEDED."),
        ([90, 50], "Both limits are OK. The nearest is bending moment, AB under G: 45.00 kN·m ≤ 50.00 kN·m."),
    ],
)
def test_the_verdict_compares_the_value_with_its_limit(limits, expected):
    tables = beam(0, 6, Limits=[{"quantity": "M", "limit": limit} for limit in limits])
    assert limit_sentence(calculation(tables)) == expected


def test_the_terminal_has_deflections_in_service_only():
    rows = [{"combination": "U", "kind": "ULS", "G": 1.35, "Q": 1.5}, {"combination": "S", "kind": "SLS", "G": 1}]
    ultimate, service = summary(combined(*rows)).split("SLS:")
    assert "Deflection" in service and "Deflection" not in ultimate


@pytest.mark.slow
def test_a_displacement_under_traffic_is_in_millimetres():
    (line,) = (line for line in summary(calculation(template("road-bridge"))).splitlines() if "uy in" in line)
    assert " mm " in line


def test_a_tolerance_has_no_row_of_zeros():
    assert [residual_text(value) for value in (1e-12, 1e-9, 2.5e-6, 0.005)] == ["0", "1×10⁻⁹", "2.5×10⁻⁶", "0.005"]


def test_a_column_of_inputs_shares_its_decimals():
    tables = {table.title: table for table in input_tables(calculation(beam(0, 6, 13.25)).inputs, "standard")}
    assert [row[1] for row in tables["Nodes"].rows] == ["0.00", "6.00", "13.25"]


def texts_of(model, name, case):
    sheets = calculation(model).working.complete().sheets
    drawings = (block for sheet in sheets for block in sheet.blocks if isinstance(block, Drawing))
    drawing = next(one for one in drawings if (one.name, one.case) == (name, case))
    return [item.text for item in drawing.items() if isinstance(item, Label)]


def test_a_support_that_lifts_is_marked():
    tables = beam(0, 6, 12, Line_loads=[{"case": "G", "member": "AB", "w": 10}])
    assert "lifts off" not in texts_of(tables, "M", "G")
    tables["Supports"][2]["acts"] = "compression"
    assert "lifts off" in texts_of(tables, "M", "G")


def test_of_two_crossed_ties_one_is_marked_slack():
    corners = {"A": (0, 0), "B": (4, 0), "C": (0, 3), "D": (4, 3)}
    bars = [
        {"member": name, "start": name[0], "end": name[1], "section": "s", "type": "bar"}
        for name in ("AC", "BD", "CD", "AD", "BC")
    ]
    for tie in bars[3:]:
        tie["acts"] = "tension"
    tables = {
        "Nodes": [{"node": name, "x": x, "y": y} for name, (x, y) in corners.items()],
        "Sections": [{"section": "s", "E": 2e8, "A": 1e-3}],
        "Members": bars,
        "Supports": [{"node": "A; B", "type": "pinned"}],
        "Node loads": [{"case": "W", "node": "C", "Fx": 8}],
    }
    assert texts_of(tables, "N", "W").count("slack") == 1


@pytest.mark.slow
def test_the_moments_at_the_tips_of_haunches_are_written():
    assert sum(text.endswith("haunch tip") for text in texts_of(template("haunched-portal"), "M envelope", "ULS")) == 2


@pytest.mark.slow
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_crowded_page_keeps_its_signatures_and_a_legible_structure(paper, tmp_path):
    block = {"paper": paper, "project": "Depot", "author": "AB", "checker": "CD", "date": "2026-01-05"}
    model = calcsheets.read(TEMPLATES / "haunched-portal.xlsx").replace(project=block)
    calcsheets.solve(model).write(tmp_path / "portal.pdf")
    text = pypdf.PdfReader(tmp_path / "portal.pdf").pages[0].extract_text()
    assert "Prepared by" in text and "Key results" in text
    # Half of the page is too narrow for this structure, so its diagram stands under the sections, not beside it.
    assert text.index("unfactored loads") < text.index("IPE 500") < text.index("bending moment envelope")
