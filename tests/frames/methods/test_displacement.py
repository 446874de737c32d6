"""The displacement table."""

import pytest

import calcsheets
from tests.support.models import close, random_frame, refusal, solved, template, text_model
from tests.support.spreadsheets import assert_live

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


@pytest.mark.parametrize("seed", range(6))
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
