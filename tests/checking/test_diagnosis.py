"""The causes named for hand calculations that share no code with the product."""

import pytest

from benchmarks.diagnosis import FORMS, SOUND, calculation, outcome, reviewed
from calcsheets.checking.claims import judge_claims
from tests.support.hand_calculations import Habits, Load, Problem, end_moments
from tests.support.hand_layouts import claim_rows, model_tables
from tests.support.hand_problems import MISTAKES, SWAY, beam
from tests.support.models import build, refusal, solved


def portal(span, inertia, loads, push):
    xy = {"A": (0, 0), "B": (0, 5), "C": (span, 5), "D": (span, 0)}
    inertias = {"AB": 1e-4, "BC": inertia, "DC": 1e-4}
    return Problem(xy, inertias, {"A": "fixed", "D": "pinned"}, loads, push, SWAY)


def judged(problem, values, **tables):
    """``values`` are the end moments, joint by joint."""
    claims = claim_rows(problem, dict(zip(problem.ends, values, strict=True)))
    return judge_claims(build(model_tables(problem) | {"Claims": claims} | tables)._subject)


THREE_SPANS = beam([6, 8, 8], [1.5, 1, 1.5], ("pinned", "fixed"), [Load("CD", 10), Load("AB", 60, 1)])


def test_a_formula_is_named_with_what_fits_as_well():
    (finding,) = judged(THREE_SPANS, [0, 0.938, -0.938, 26.4, -26.4, 107]).findings
    assert finding.text.startswith("The fixed-end moments of CD were taken as wL²/8; they are wL²/12.")
    assert finding.causes == ("fixed-end-moment", "load-size")


@pytest.mark.parametrize(
    ("problem", "values", "cause", "words"),
    [
        (
            portal(6, 2e-4, [Load("BC", 20), Load("BC", 60, 2)], 0),
            [8.61, 38.8, -38.8, 47.4, -47.4, 0],
            "stopped-early",
            "after 2 cycles",
        ),
        (
            portal(8, 3e-4, [Load("BC", 10), Load("BC", 40, 1)], 20),
            [-53.1, 5.05, -5.05, 51.9, -51.9, 0],
            "stiffness",
            "The I of AB",
        ),
        (
            beam([4, 8], [1.5, 1], ("pinned", "fixed"), [Load("BC", 10), Load("AB", 60, 1)]),
            [0, 68.7, -68.7, 75.2],
            "load-misplaced",
            "was put on BC",
        ),
    ],
)
def test_a_chance_match_gives_way_to_the_cause_of_all(problem, values, cause, words):
    (finding,) = judged(problem, values).findings
    assert finding.causes[0] == cause and words in finding.text
    assert not {"slip", "common-factor"} & set(finding.causes)


def test_a_slip_is_not_offered_among_other_wrong_values():
    problem = beam([4, 8], [1.5, 1], ("pinned", "fixed"), [Load("BC", 10), Load("AB", 60, 1)])
    assert not any(finding.causes for finding in judged(problem, [0, 61.3, -93.1, 75.2]).findings)
    assert judged(problem, [0, 45.6, -45.6, 75.2]).findings[0].causes[0] == "slip"


def test_rough_work_is_called_rough():
    loads = [Load("AB", 10), Load("BC", 10), Load("DE", 80, 1)]
    problem = beam([5, 6, 4, 5], [1.5, 2, 2, 1], ("pinned", "fixed"), loads)
    review = judged(problem, [0, 35.3, -35.3, 10.1, -10.1, 31.7, -31.7, 22.6])
    assert review.findings == [] and "rough: up to 0.2 % out" in review.status
    assert {mark.verdict for mark in review.claims} == {"agrees", "close"}


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*MISTAKES, SOUND])
def test_each_kind_of_mistake(kind):
    work = calculation(kind, seed=1, trial=1)
    for form in FORMS:
        review = reviewed(work, form)
        assert outcome(kind, review) == ("passed" if kind == SOUND else "true")
        assert len(review.findings) == (kind != SOUND)


def test_a_doubled_carry_over_to_a_pin_is_named_though_it_slows_the_table():
    problem = portal(8, 2e-4, [Load("BC", 20), Load("BC", 60, 2)], 15)
    moments = end_moments(problem, Habits(False, 3, 5, carry={"CD": 1}))
    (finding,) = judged(problem, [moments[end] for end in problem.ends]).findings
    assert finding.text.startswith("The carry-overs from C to D were made in full")


def test_rigid_members_are_rough_or_wrong_by_how_much_the_strain_matters():
    problem = portal(8, 2e-4, [Load("BC", 60, 2)], 20)
    moments = end_moments(problem, Habits(True, 3, 4))

    def review(area):
        sections = [section | {"A": area} for section in model_tables(problem)["Sections"]]
        return judged(problem, [moments[end] for end in problem.ends], Sections=sections)

    assert review(6e-3).findings == [] and review(2e-5).findings[0].causes[0] == "axial-strain"


def test_reactions_alone_show_a_mistake_in_the_method():
    moments = end_moments(THREE_SPANS, Habits(swapped_at="C"))
    shear = {m: (moments[m] + moments[m[::-1]]) / THREE_SPANS.length(m) for m in THREE_SPANS.inertia}
    reactions = {
        "A": 50 - shear["AB"],
        "B": 10 + shear["AB"] - shear["BC"],
        "C": 40 + shear["BC"] - shear["CD"],
        "D": 40 + shear["CD"],
    }
    claims = [{"quantity": "reaction Fy", "node": n, "value": round(value, 2)} for n, value in reactions.items()]
    review = judge_claims(build(model_tables(THREE_SPANS) | {"Claims": claims})._subject)
    assert "factors at C were swapped" in review.findings[0].text


def test_members_with_end_springs_are_diagnosed_by_their_own_constants():
    tables = model_tables(THREE_SPANS)
    tables["Members"][1] |= {"start spring": 4000}
    wrong = tables | {
        "Sections": [*tables["Sections"][:1], {"section": "BC", "E": 2e8, "I": 2e-4}, tables["Sections"][2]]
    }
    members = solved(wrong, "stiffness")["cases"]["LC1"]["members"]
    values = [moment for member in members.values() for moment in member["end_moments"]]
    review = judged(THREE_SPANS, values, Members=tables["Members"])
    assert review.findings[0].text.startswith("The I of BC was taken as 0.0002; it is 0.0001.")


PROPPED = model_tables(beam([6], [1], ("fixed", "roller"), [Load("AB", 10)]))  # wL²/8 = 45, wL³/48 = 45


@pytest.mark.parametrize(
    "place",
    [
        {"quantity": "MAB"},
        {"quantity": "M_AB", "member": "AB"},
        {"quantity": "AB"},
        {"quantity": "end moment", "member": "AB"},
        {"quantity": "end moment", "member": "MAB"},
    ],
)
def test_an_end_is_claimed_by_its_label(place):
    claims = [place | {"value": -45}, {"quantity": "end moment", "member": "BA", "value": 0}]
    review = judge_claims(build(PROPPED | {"Claims": claims})._subject)
    assert [(mark.what, mark.verdict) for mark in review.claims] == [
        ("end moment of AB at A", "agrees"),
        ("end moment of AB at B", "agrees"),
    ]


def test_a_label_of_no_end_is_refused():
    assert "Claims!A2" in refusal(build, PROPPED | {"Claims": [{"quantity": "MAC", "value": 1}]})
    assert "another end" in refusal(build, PROPPED | {"Claims": [{"quantity": "MAB", "node": "B", "value": 1}]})
    assert solved(PROPPED | {"Claims": [{"quantity": "MBA", "value": 0}]})["cases"]


def test_ei_may_be_left_in_a_displacement():
    def verdict(value):  # at midspan it is wL⁴/192EI
        claims = [{"quantity": "deflection", "member": "AB", "at": 3, "value": value}]
        return judge_claims(build(PROPPED | {"Claims": claims})._subject).claims[0].verdict

    assert [verdict(value) for value in (-67.5, "-3.38 mm", -84.4)] == ["agrees", "agrees", "wrong"]


def test_ei_may_be_left_in_a_rotation():
    def verdict(value):
        claims = [{"quantity": "rz", "node": "B", "value": value}]
        return judge_claims(build(PROPPED | {"Claims": claims})._subject).claims[0].verdict

    assert [verdict(value) for value in (-45, -0.00225, -60, -2.25)] == ["agrees", "agrees", "wrong", "wrong"]
