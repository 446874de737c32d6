"""The displacement table."""

import pypdf
import pytest

import calcsheets
from tests.support.models import close, random_frame, refusal, solved, template, text_model
from tests.support.spreadsheets import assert_live
from tests.validation.test_real_members import real_frame

PROPPED = """
    [Nodes]
    node | x | y
    A | 0 | 0
    B | 6 | 0
    [Sections]
    section | E | A | I
    s | 2e8 | 0.005 | 1e-4
    [Members]
    member | start | end | section
    AB | A | B | s
    [Supports]
    node | type
    A | fixed
    B | roller
    [Line loads]
    member | w
    AB | 10
"""


def test_a_propped_cantilever_has_the_textbook_table_and_moment():
    result = calcsheets.solve(text_model(PROPPED), "displacement")
    table = result.tables["displacement"].iloc[:, -3:].to_numpy(float)
    close(table, [[4 * 2e4 / 6, 0, -30], [0, 1e6 / 6, 0]])
    (case,) = result.to_dict()["cases"].values()
    assert case["members"]["AB"]["M_min"] == pytest.approx(-10 * 36 / 8)


@pytest.mark.parametrize("seed", range(2))
def test_it_agrees_with_the_engine_on_any_frame_that_stretches(seed):
    assert list(solved(random_frame(seed, axial="elastic"), "displacement")["methods"]) == ["displacement"]


def test_rigid_members_are_refused():
    model = text_model(PROPPED + "[Project]\nsetting | value\naxial | rigid")
    assert "'AB' is axially rigid" in refusal(calcsheets.solve, model, "displacement")


@pytest.mark.slow
def test_auto_gives_it_to_a_frame_of_many_redundants():
    assert solved(template("us-frame"), "auto")["methods"] == {"displacement": {"unknowns": 60}}


@pytest.mark.slow
def test_it_is_live(tmp_path):
    jobs = [(text_model(PROPPED), ["displacement"], {("Nodes", 1, "y"): 1.5, ("Sections", 0, "A"): 0.001})]
    assert_live(jobs, tmp_path, "IronCalc")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2, 12))
def test_it_agrees_with_the_engine_on_many_more(seed):
    assert list(solved(random_frame(seed, axial="elastic"), "displacement")["methods"]) == ["displacement"]


def test_it_works_the_final_state_of_a_panel_whose_diagonals_only_pull():
    panel = """
        [Nodes]
        node | x | y
        A | 0 | 0
        B | 4 | 0
        C | 0 | 3
        D | 4 | 3
        [Sections]
        section | E | A
        s | 2e8 | 0.001
        [Members]
        member | start | end | section | type | acts
        AC | A | C | s | bar |
        BD | B | D | s | bar |
        CD | C | D | s | bar |
        AD | A | D | s | bar | tension
        BC | B | C | s | bar | tension
        [Supports]
        node | type
        A; B | pinned
        [Node loads]
        node | Fx
        C | 40
    """
    result = solved(text_model(panel), "displacement")
    (case,) = result["cases"].values()
    assert "displacement" in result["methods"]
    assert [case["members"][bar]["N_max"] for bar in ("AD", "BC")] == pytest.approx([50, 0])


@pytest.mark.slow
def test_it_carries_haunches_shear_strain_and_end_springs():
    tables = real_frame(0, square=False)
    tables["Project"] = tables["Project"] | {"axial": "elastic"}
    tables["Sections"] = [row if row.get("shape") or row.get("A") else row | {"A": 0.01} for row in tables["Sections"]]
    assert "displacement" in solved(tables, "displacement")["methods"]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "is_printed"), [("two-hinged-portal", True), ("building-frame", False)])
def test_the_standard_report_prints_the_table_only_if_one_page_holds_it(name, is_printed, tmp_path):
    model = template(name)
    model = model.replace(project={"axial": "elastic"}, sections=model.sections.assign(A=0.01))
    calcsheets.solve(model, "displacement").write(tmp_path / "report.pdf")
    text = "".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "report.pdf").pages)
    assert ("Displacement table" in text, "Moments at joint" in text) == (is_printed, not is_printed)
