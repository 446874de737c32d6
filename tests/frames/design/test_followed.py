"""The short calculations that lead a checker to a limited value, or through a solution too large to print."""

import math

import pytest

import calcsheets
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.followed.joint import substituted
from calcsheets.frames.design.followed.member_end import MemberEnd
from calcsheets.frames.design.followed.state import state_of
from tests.support.models import build, close, random_frame, template, text_model
from tests.support.paper import last_of, printed, rows_of, titled

EI = 2e4
BEAM = """
    [Nodes]
    node | x | y
    A | 0 | 0
    B | 6 | 0
    [Sections]
    section | E | A | I | weight
    s | 2e8 | 0.005 | 1e-4 | 2
    [Members]
    member | start | end | section
    AB | A | B | s
    [Line loads]
    member | w
    AB | 10
"""
SIMPLE = "[Supports]\nnode | type\nA | pinned\nB | roller\n"
DEFLECTION = "[Limits]\nquantity | limit\ndeflection | L/100\n"


def test_a_simple_beam_has_the_textbook_deflection_load_by_load():
    table = printed(text_model(BEAM + SIMPLE + DEFLECTION + "[Point loads]\nmember | P | at\nAB | 30 | 3"))
    table = table["Deflection of AB"]
    assert last_of(table, "Uniform load") == pytest.approx(5 * 10 * 6**4 / (384 * EI))
    assert last_of(table, "Point load") == pytest.approx(30 * 6**3 / (48 * EI))


def test_a_single_beam_has_its_deflection_worked_without_a_limit():
    table = printed(text_model(BEAM + SIMPLE))["Deflection of AB"]
    assert last_of(table, "Uniform load") == pytest.approx(5 * 10 * 6**4 / (384 * EI))


def test_a_stress_is_worked_from_the_force_and_the_moment():
    beam = BEAM.replace("weight", "depth").replace("1e-4 | 2", "1e-4 | 0.4")
    loads = "[Node loads]\nnode | Fx\nB | -50\n[Limits]\nquantity | limit\nstress | 275 MPa"
    table = printed(text_model(beam + SIMPLE + loads))["Stress in AB"]
    assert last_of(table, "AB") == pytest.approx(-50 / 0.005 - 45 / (1e-4 / 0.2))


def test_a_cantilever_is_worked_by_unit_load():
    table = printed(text_model(BEAM + "[Supports]\nnode | type\nA | fixed\n" + DEFLECTION))["Deflection of AB"]
    assert last_of(table, "AB") == pytest.approx(10 * 6**4 / (8 * EI))


def test_rayleighs_estimate_comes_close_to_the_frequency_of_a_simple_beam():
    limits = "[Project]\nsetting | value\nmodes | 1\n[Limits]\nquantity | limit\nfrequency | 3"
    (step,) = titled(printed(text_model(BEAM + SIMPLE + limits)), "Lowest frequency").steps
    assert step.value.value == pytest.approx(math.pi / (2 * 36) * math.sqrt(EI * 9.80665 / 2), rel=5e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "title"), [("haunched-portal", "Drift"), ("concrete-beam", "Deflection"), ("us-frame", "Drift")]
)
def test_each_job_works_the_value_that_gets_the_verdict(name, title):
    model = template(name)
    (limit,) = calcsheets.solve(model, "stiffness").to_dict()["limits"]
    assert last_of(titled(printed(model, "stiffness"), title), "Sum") == pytest.approx(limit["value"], rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_virtual_work_gives_a_displacement_of_any_frame(seed):
    tables = random_frame(seed) | {"Limits": [{"quantity": "ux", "limit": 0.01}]}
    model = build(tables)
    (limit,) = calcsheets.solve(model, "stiffness").to_dict()["limits"]
    table = next(table for title, table in printed(model, "stiffness").items() if title.startswith("Horizontal"))
    shares = [row[-1] for row in rows_of(table) if row[0] not in ("Sum", "By exact integration")]
    assert sum(shares) == pytest.approx(limit["value"], rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_member_equations_give_the_solved_moments_and_every_sum_balances(seed):
    subject = build(random_frame(seed))._subject
    analysis = Analysis(subject.inputs, subject.frame, subject.loading)
    state = state_of(analysis, 0)
    count = len(analysis.frame.members)
    moments = [[MemberEnd(state, member, side).moment for side in (0, 1)] for member in range(count)]
    close(moments, analysis.solution.end_moments[0], 1e-7, analysis.solution.moment_scale[0])
    for table in substituted(analysis)[1:]:
        expected = last_of(table, "Loads above") if "shear" in table.title else 0.0
        assert last_of(table, "Sum") == pytest.approx(expected, abs=1e-6 * analysis.solution.moment_scale.max())


@pytest.mark.slow
def test_a_table_too_large_for_a_page_gives_way_to_a_joint_and_a_storey():
    tables = printed(template("us-frame"), "auto")
    assert not any(table.kind == "equations" for table in tables.values())
    assert last_of(titled(tables, "Moments at joint B1"), "A1-B1") == pytest.approx(359.9, rel=5e-3)
    assert last_of(titled(tables, "Story shear"), "Sum") == pytest.approx(14 + 15 + 16 + 17 + 9)


@pytest.mark.slow
def test_a_second_order_solution_with_no_hand_working_is_balanced_with_its_sway():
    tables = printed(template("haunched-portal").replace(project={"order": "second"}), "auto")
    assert last_of(titled(tables, "Storey shear"), "Sum") == pytest.approx(2 * 0.6, abs=0.02)
