"""A two-storey sway frame with a cantilever and patterned load: its first page, its messages and its tables."""

import pytest

import calcsheets
from calcsheets.model.problems import suggestion
from calcsheets.render.pdf.combinations import combinations_in_words
from calcsheets.render.pdf.selection import select
from calcsheets.render.terminal import summary
from calcsheets.working.figures import Drawing, Label
from tests.frames.design.beams import beam
from tests.support.models import build, refusal
from tests.support.paper import printed, rows_of
from tests.support.reports import pages

NODES = {
    "A0": (0, 0),
    "B0": (7.2, 0),
    "A1": (0, 3.6),
    "B1": (7.2, 3.6),
    "A2": (0, 6.8),
    "B2": (7.2, 6.8),
    "C1": (9, 3.6),
}
MEMBERS = ("A0-A1", "B0-B1", "A1-B1", "A1-A2", "B1-B2", "A2-B2", "B1-C1")
FACTORS = {
    "ULS1": (1.35, 1.5, 0),
    "ULS2": (1.35, 1.5, 0.75),
    "ULS3": (1.35, 1.05, 1.5),
    "ULS4": (1.35, 1.05, -1.5),
    "SLS1": (1, 1, 0.5),
    "SLS2": (1, 0.7, 1),
    "SLS3": (1, 0.7, -1),
}


def mezzanine(suffix="", feet="pinned", **settings):
    members, combinations = [], []
    for name in MEMBERS:
        start, end = name.split("-")
        section = "column" if start[0] == end[0] else "beam"
        members.append({"member": name, "start": start, "end": end, "section": section})
    for name, factors in FACTORS.items():
        by_case = dict(zip(("Dead", "Imposed", "Wind"), factors, strict=True))
        combinations.append({"combination": name + suffix, "kind": name[:3], **by_case})
    return {
        "Project": {"title": "Mezzanine", "axial": "rigid", "methods": "auto", **settings},
        "Nodes": [{"node": name, "x": x, "y": y} for name, (x, y) in NODES.items()],
        "Sections": [
            {"section": "beam", "profile": "406x178x60 UB", "material": "S355"},
            {"section": "column", "profile": "203x203x60 UC", "material": "S355"},
        ],
        "Members": members,
        "Supports": [{"node": "A0", "type": feet}, {"node": "B0", "type": feet}],
        "Line loads": [
            {"case": "Dead", "member": "A1-B1; B1-C1", "w": 9},
            {"case": "Dead", "member": "A2-B2", "w": 6},
            {"case": "Imposed", "member": "A1-B1; B1-C1", "w": 15},
            {"case": "Imposed", "member": "A2-B2", "w": 7.5},
        ],
        "Node loads": [{"case": "Wind", "node": "A1", "Fx": 8}, {"case": "Wind", "node": "A2", "Fx": 4}],
        "Point loads": [{"case": "Imposed", "member": "B1-C1", "P": 20, "at": 1.8}],
        "Cases": [{"case": "Dead", "self weight": 1}, {"case": "Imposed", "pattern": "yes"}],
        "Combinations": combinations,
        "Limits": [
            {"quantity": "deflection", "case": "Imposed", "limit": "span/360"},
            {"quantity": "drift", "case": "SLS", "limit": "h/300"},
            {"quantity": "stress", "case": "ULS", "limit": "355 MPa"},
        ],
    }


def by_engine(tables):
    return calcsheets.solve(build(tables), "stiffness")._calculation


@pytest.fixture(scope="module")
def calculation():
    return by_engine(mezzanine())


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["", " imposed load leading, with wind from the left and finishes"])
def test_page_one_stands_alone(suffix, tmp_path):
    calcsheets.solve(build(mezzanine(suffix)), "stiffness").write(tmp_path / "report.pdf")
    first, second, *_ = pages(tmp_path / "report.pdf")
    assert "by columns" not in first and "Basis" in second
    for words in ("196.4", "Utilisation", "Results are first order", "Axial deformation is left out", "Checked by"):
        assert words in first


def test_a_frame_that_is_sensitive_to_sway_says_so_without_a_warning(calculation):
    assert "critical factor of 8.23 (ULS2), second order would add about 14 %" in summary(calculation)  # 1/7.23
    assert not calculation.warnings
    assert "set order" not in " ".join(calculation.assumptions)
    assert "Results are first order" not in summary(by_engine(mezzanine(feet="fixed")))


def test_the_theory_says_that_a_frame_is_axially_rigid(calculation):
    assert calculation.assumptions[0].endswith("Axial deformation is left out.")
    assert "Axial" not in by_engine(mezzanine(axial="elastic")).assumptions[0]
    assert "Axial" not in by_engine(beam(0, 6)).assumptions[0]


def test_a_member_named_from_its_other_end_is_the_only_problem():
    tables = mezzanine()
    tables["Line loads"] = [{"case": "Dead", "member": "B2-A2", "w": 6}]
    tables["Cases"][0] = {"case": "Dead"}
    assert "Did you mean 'A2-B2'?" in refusal(by_engine, tables)
    with pytest.raises(calcsheets.InputError) as caught:
        by_engine(tables)
    assert not caught.value.warnings
    assert suggestion("CB", ["AB", "BC", "CD"]) == " Did you mean 'BC'?"


@pytest.mark.parametrize("method", ["stiffness", pytest.param("storey", marks=pytest.mark.slow)])
def test_a_pattern_with_every_member_off_names_the_node_loads_that_stay_on(method):
    tables = mezzanine()
    tables["Point loads"] = []
    tables["Line loads"][2:] = [{"case": "Imposed", "member": "A1-B1", "w": 1}]
    tables["Node loads"].append({"case": "Imposed", "node": "C1", "Fy": -20})
    text = summary(calcsheets.solve(build(tables), method)._calculation)
    assert "Imposed on nodes only" in text and "no member" not in text


def test_a_negative_factor_is_subtracted(calculation):
    words = combinations_in_words(calculation.inputs["Combinations"]).replace("\u00a0", " ")
    assert "1.05 Imposed − 1.5 Wind" in words


@pytest.mark.parametrize("case", ["Imposed", "SLS"])
@pytest.mark.parametrize("method", ["stiffness", pytest.param("auto", marks=pytest.mark.slow)])
def test_each_span_is_shown_against_its_limit(case, method):
    tables = beam(0, 6, 10, Limits=[{"quantity": "deflection", "case": case, "limit": "span/360"}])
    tables["Members"][1]["hinge"] = "start"
    tables["Line loads"] += [{"case": "Imposed", "member": "AB; BC", "w": 5}]
    tables["Combinations"] = [{"combination": "S", "kind": "SLS", "G": 0, "Imposed": 1}]
    result = calcsheets.solve(build(tables), method)._calculation
    (table,) = (one for one in result.working.complete().tables() if one.title == f"Deflections of the spans, {case}")
    section = tables["Sections"][0]
    assert table.report == "standard"
    for row, span in zip(rows_of(table), (6, 4), strict=True):
        deflection = 5 * 5 * span**4 / (384 * section["E"] * section["I"])
        assert row[5:7] == pytest.approx([span / 360, deflection * 360 / span])


@pytest.mark.slow
def test_the_printed_end_moments_rebuild_the_governing_moment():
    model = build(mezzanine())
    tables = printed(model, "storey")
    kept = rows_of(select(tables["End moments"], "standard", by_engine(mezzanine()).inputs.units).table)
    moments = [row[-1] for row in kept if row[1] == "A1-B1 at B1"]
    assert len(kept) < len(tables["End moments"].rows)
    assert 1.35 * moments[0] + 1.5 * moments[1] + 0.75 * moments[2] == pytest.approx(196.4, abs=0.05)
    assert "r is a member's chord rotation" in tables["Storey table in symbols"].note


def test_the_drawings_explain_a_bowing_column_and_leave_a_joint_clear(calculation):
    titles = []
    for sheet in calculation.working.complete().sheets:
        titles += [block.title for block in sheet.blocks if isinstance(block, Drawing)]
    assert any("within B1-B2, which bows beyond the sway" in title for title in titles)
    (moments,) = (one for one in calculation.overview if isinstance(one, Drawing) and one.name == "governing")
    labels = [item.text for item in moments.items() if isinstance(item, Label)]
    assert "196.4" in labels and "62.04" in labels and "34.29" not in labels
