"""The ways in which people lay out a distribution, and what is said of their mistakes."""

from dataclasses import replace

import pytest

from calcsheets.checking.tables import mark_own_tables
from calcsheets.frames.analysis import Analysis
from calcsheets.reading.frames import sheet_of_rows
from tests.support.hand_calculations import Habits, Load, Problem, end_moments, sway_tables, table
from tests.support.hand_layouts import model_tables, sheet_rows, turned
from tests.support.hand_problems import FACTORS, SWAY, beam
from tests.support.models import build

SOUND = Habits(True, 3, 4)
TWO = beam([6, 6], [1, 2], ("fixed", "roller"), [Load("AB", 10), Load("BC", 10)])
THREE = beam([6, 8, 6], [1, 2, 1], ("fixed", "fixed"), [Load("AB", 12), Load("BC", 60, 3), Load("CD", 20)])
PORTAL = Problem(
    xy={"A": (0, 0), "B": (0, 5), "C": (8, 5), "D": (8, 0)},
    inertia={"AB": 1e-4, "BC": 2e-4, "DC": 1e-4},
    supports={"A": "fixed", "D": "fixed"},
    loads=[Load("BC", 60, 2)],
    push=20,
    sways=SWAY,
)


def marked(problem, rows, **tables):
    subject = build(model_tables(problem) | tables)._subject
    return mark_own_tables(Analysis(subject.inputs, subject.frame, subject.loading), [sheet_of_rows("Mine", rows)])


def line(problem, label, values):
    places = 3 if label == "DF" else 2
    return [label, *(round(values[end], places) if end in values else None for end in problem.ends)]


def lines(problem, rows):
    return [line(problem, label, values) for label, values in rows]


ENDS, BODY = ["End", *THREE.ends], lines(THREE, table(THREE, SOUND))
JOINTS, SPANS = ["Joint", "A", "B", None, "C", None, "D"], ["Span", "AB", None, "BC", None, "CD"]
SHORT = {"DF": "d", "FEM": "M_F", "Balance": "D1", "Carry-over": "C1", "Total": "M"}
LAYOUTS = {
    "joints alone": [JOINTS, *BODY],
    "joints over far joints": [JOINTS, ["to", *"BACBDC"], *BODY],
    "members over joints": [SPANS, ["End", *"ABBCCD"], *BODY],
    "left and right": [SPANS, ["End", *"LRLRLR"], *BODY],
    "factors above the ends": [BODY[0], ENDS, *BODY[1:]],
    "numbered cycles": [[None, *ENDS], *([index // 2 or None, *row] for index, row in enumerate(BODY))],
    "a total with no label": [ENDS, *BODY[:-1], [None, *BODY[-1][1:]]],
    "letters for labels": [ENDS, *([SHORT[row[0]], *row[1:]] for row in BODY)],
}
LAYOUTS["joints alone, down the page"] = turned(LAYOUTS["joints alone"])


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_number_is_read(name):
    review = marked(THREE, LAYOUTS[name])
    assert review.status == "Nothing is wrong" and len(review.cells) == 46


def test_a_line_for_each_release_named_by_its_joint():
    rows = []
    for label, values in table(THREE, Habits(True, 2, 4, in_turn=True)):
        if label == "Carry-over":
            rows[-1][1].update(values)
        else:
            rows.append((next(iter(values))[0] if label == "Balance" else label, values))
    review = marked(THREE, [ENDS, *lines(THREE, rows)])
    assert review.findings == [] and "in the order B, C, B, C" in review.done[1]


def test_a_line_with_a_label_of_its_own_counts_if_the_totals_have_it():
    settled = replace(THREE, settlements={"B": 0.01})
    factors, _, *steps = lines(settled, table(settled, SOUND))
    rows = [ENDS, factors, BODY[1], ["6EIΔ/L²", -33.33, -33.33, 37.5, 37.5], *steps]
    assert marked(settled, rows).status == "Nothing is wrong"


def test_the_case_of_a_table_is_worked_out():
    problem = replace(THREE, loads=[Load("AB", 12), Load("BC", 60, 3, "Q"), Load("CD", 20)], factors=FACTORS)
    assert marked(problem, [ENDS, *BODY]).findings[0].text.startswith("The loads were not factored.")
    review = marked(problem, [ENDS, line(problem, "1.35G + 1.5Q", end_moments(problem, Habits()))])
    assert review.status == "Nothing is wrong" and "for ULS" in review.done[1]


def test_joints_may_be_numbers():
    numbers = dict(zip("ABCD", (1, 2, 3, 4), strict=True))
    tables = model_tables(THREE)
    for row in (*tables["Nodes"], *tables["Members"], *tables["Supports"]):
        row |= {key: numbers[row[key]] for key in ("node", "start", "end") if key in row}
    for header in (["End", 12, 21, 23, 32, 34, 43], ["End", "1-2", "2-1", "2-3", "3-2", "3-4", "4-3"]):
        review = marked(THREE, [["Joint", 1, 2, None, 3, None, 4], header, *BODY], **tables)
        assert review.status == "Nothing is wrong" and len(review.cells) == 46


# By slope deflection, the end moments are −27, 36, −36 and 0, and the reactions 28.5, 67.5 and 24.
HEAD = [[None, "AB", "BA", "BC", "CB"], ["DF", "–", "2/5", "3/5", 1]]
FIXED, PROPPED = ["FEM", -30, 30, -30, 30], ["FEM", -30, 30, -45, 0]
STEPS = [["Bal", None, "+6", "+9"], ["CO", "+3 ←"], ["Total", "−27", 36, -36, 0]]


@pytest.mark.parametrize(
    "rows",
    [
        [FIXED, ["Release C", None, None, -15, -30], ["Initial moments", *PROPPED[1:]], *STEPS],
        [FIXED, ["Modified FEM", *PROPPED[1:]], *STEPS],
        [FIXED, ["Modify FEM", None, None, -15, -30], *STEPS],
        [["FEM (dead)", -20, 20, -30, 0], ["FEM (live)", -10, 10, -15, 0], ["Total FEM", *PROPPED[1:]], *STEPS],
        [PROPPED, *STEPS, ["Reaction", 28.5, 67.5, None, 24]],
        [["FEM (kN·cm)", -3000, 3000, -4500, 0], ["Bal", None, 600, 900], ["CO", 300], ["Sum", -2700, 3600, -3600]],
    ],
)
def test_the_ways_to_state_fixed_end_moments(rows):
    review = marked(TWO, [*HEAD, *rows])
    assert review.status == "Nothing is wrong" and {mark.verdict for mark in review.cells} == {"agrees"}


def test_an_overhang_may_be_called_so():
    problem = beam([6, 6, 2], [1, 1, 1], ("fixed", "free"), [Load("AB", 10), Load("BC", 20), Load("CD", 15, 2)])
    problem.overhang = "CD"
    del problem.supports["D"]
    rows = [["End", "AB", "BA", "BC", "CB", "Cantilever"], *(row[:-1] for row in lines(problem, table(problem, SOUND)))]
    assert marked(problem, rows).status == "Nothing is wrong"


def sway_analysis(times=1.0):
    """Under one header."""
    held, (swayed,), final = table(PORTAL, SOUND), sway_tables(PORTAL, SOUND), end_moments(PORTAL, SOUND)
    totals = held[-1][1]
    correction = {end: times * (final[end] - totals[end]) for end in final}
    stages = [("Non-sway moments", totals), ("Sway correction", correction)]
    stages.append(("Final moments", {end: round(totals[end] + correction[end], 1) for end in final}))
    return [["End", *PORTAL.ends], *lines(PORTAL, [*held, *swayed[1:], *stages])]


def test_a_whole_sway_analysis():
    review = marked(PORTAL, sway_analysis())
    assert review.findings == [] and review.unrecognised == []
    (finding,) = marked(PORTAL, sway_analysis(0.7)).findings
    assert "sway-ignored" in finding.causes and "correction for sway was taken at 0.70" in finding.text
    assert marked(PORTAL, sway_analysis()[:-3]).status.startswith("Nothing is wrong in what is filled in")


def test_a_value_copied_wrongly_into_a_stage():
    rows = sway_analysis()
    rows[-3][2] += 9
    (finding,) = marked(PORTAL, rows).findings
    assert finding.cells == (f"Mine!C{len(rows) - 2}",)


def test_a_mistake_in_both_tables_of_a_sway_analysis_is_told_once():
    taken = Problem(PORTAL.xy, PORTAL.inertia | {"DC": 3e-4}, PORTAL.supports, PORTAL.loads, 20, SWAY)
    (finding,) = marked(PORTAL, sheet_rows(taken, SOUND)).findings
    assert finding.text.startswith("The I of DC was taken as 0.0003; it is 0.0001.") and "again" in finding.text


def test_pins_allowed_for_from_the_start_owe_no_carry_over():
    problem = beam([7, 5], [1, 1], ("pinned", "roller"), [Load("AB", 80, 3), Load("BC", 10)])
    taken = beam([7, 5], [1, 1], ("pinned", "roller"), [Load("AB", 80, 4), Load("BC", 10)])
    review = marked(problem, sheet_rows(taken, Habits(True, 3, 1, pins_at_start=True)))
    (finding,) = review.findings
    assert "measured from the wrong end" in finding.text and len(finding.cells) == 1
    assert "only joint B is balanced" in review.done[1]


def test_factors_that_are_not_written_down_are_read_from_the_balances():
    rows = lines(THREE, table(THREE, Habits(True, 3, 4, swapped_at="C")))
    (finding,) = marked(THREE, [ENDS, *rows[1:]]).findings
    assert finding.text.startswith("The distribution factors at C were swapped")


def test_a_moment_on_a_joint_that_was_left_out():
    (finding,) = marked(TWO, [*HEAD, PROPPED, *STEPS], **{"Node loads": [{"node": "B", "M": 20}]}).findings
    assert finding.causes[0] == "load-omitted"


def test_reactions_of_simple_spans():
    (finding,) = marked(TWO, [["RA =", 30], ["RB =", 60], ["RC =", 30]]).findings
    assert finding.text == "Each span was taken as simply supported."
