"""Worksheets filled in by hand, in the ways that a teacher accepts and in some that none does."""

import copy

import pytest

from calcsheets.calculate import calculate
from calcsheets.checking.entries import entries_in_place
from calcsheets.checking.worksheet import mark_entries
from calcsheets.reading import read_cells
from calcsheets.render.front import Calculation
from calcsheets.render.xlsx.worksheet import worksheet_layout, worksheet_workbook
from tests.support.hand_calculations import Habits, Load, Problem, end_moments, table
from tests.support.hand_layouts import model_tables
from tests.support.hand_problems import SWAY, beam
from tests.support.models import build

# The factors at B are 5/6 and 1/6.
BEAM = beam([6, 6, 4], [5, 1, 1], ("fixed", "roller"), [Load("AB", 10), Load("BC", 25), Load("CD", 12)])
PORTAL = Problem(
    xy={"A": (0, 0), "B": (0, 4), "C": (6, 4), "D": (6, 0)},
    inertia={"AB": 1e-4, "BC": 2e-4, "DC": 1e-4},
    supports={"A": "fixed", "D": "fixed"},
    loads=[Load("BC", 10)],
    push=20,
    sways=SWAY,
)
ROUNDED = Habits(True, 2, 4, places=2)


class Worksheet:
    def __init__(self, problem, method, folder):
        subject = build(model_tables(problem))._subject
        working, methods, self.analysis = calculate(subject, [method])
        calculation = Calculation(subject.inputs, working, methods)
        self.layout = worksheet_layout(calculation)
        (folder / "blank.xlsx").write_bytes(worksheet_workbook(calculation))
        self.tabs = {tab.name: tab for tab in read_cells(folder / "blank.xlsx", bool).sheets}
        self.cells = entries_in_place(self.layout, self.tabs).cells

    def marked(self, entries):
        """Each key has the names of a row, and then words of a column. The first such cell is filled in."""
        tabs = copy.deepcopy(self.tabs)
        for (*names, column), value in entries.items():
            cell = next(cell for cell in self.cells if set(names) <= set(cell.keys) and column in cell.what)
            tabs[cell.at.sheet].put(cell.at.row, cell.at.column, value)
        return mark_entries(entries_in_place(self.layout, tabs), self.analysis, tabs.values())


@pytest.fixture(scope="module")
def distribution(tmp_path_factory):
    return Worksheet(BEAM, "moment-distribution", tmp_path_factory.mktemp("beam"))


def worked(habits, without=()):
    (_, factors), (_, fixed), *steps, (_, total) = table(BEAM, habits)
    rows = {"Distribution factor": {end: factors[end] for end in ("BA", "BC", "CB", "CD")}}
    rows |= {"Fixed-end moment": fixed, "Total": total}
    if not habits.pins_at_start:
        rows |= {"Release": steps.pop(0)[1], "Carry-over": steps.pop(0)[1]}
    counts = {"Balance": 0, "Carry-over": 0}
    for label, row in steps:
        counts[label] += 1
        rows[f"{label} {counts[label]}"] = row
    entries = {}
    for label, row in rows.items():
        if not label.startswith(without):
            entries |= {(label, f"M({end})"): round(value, 2) for end, value in row.items()}
    return entries


def test_an_empty_worksheet_is_not_right(distribution):
    (finding,) = distribution.marked({}).findings
    assert "empty" in finding.text


@pytest.mark.parametrize(
    "entries",
    [
        worked(ROUNDED),
        worked(Habits(True, 2, 3, True)),
        worked(Habits(True, 2, 4, places=1)),
        worked(ROUNDED, without=("Distribution factor", "Fixed-end moment")),
        worked(Habits(True, 6, 5)) | {("Distribution factor", "M(BA)"): "5/6", ("Distribution factor", "M(BC)"): "1/6"},
    ],
    ids=["0.83 for 5/6", "in turn", "from rounded moments", "from rounded cells left blank", "fractions"],
)
def test_sound_ways_to_distribute(distribution, entries):
    assert distribution.marked(entries).findings == []


def test_relative_stiffnesses_to_two_decimals(distribution):
    stiffnesses = {"AB at B": 0.83, "BC at B": 0.17, "BC at C": 0.17, "CD at C": 0.19}
    review = distribution.marked({(end, "Stiffness"): k for end, k in stiffnesses.items()} | worked(ROUNDED))
    assert review.findings == [] and "relative" in review.done[1]


def test_a_pinned_far_end_may_be_allowed_for_from_the_start(distribution):
    def marked(moment):
        constants = {("CD", "Fixed-end moment, start"): moment, ("CD", "Fixed-end moment, end"): 0}
        return distribution.marked(constants | worked(Habits(True, 2, 4, pins_at_start=True)))

    assert marked(-12 * 4**2 / 8).findings == [] and marked(-12 * 4**2 / 12).findings


def test_totals_alone_after_four_cycles(distribution):
    totals = worked(ROUNDED, without=("Dist", "Fixed", "Release", "Balance", "Carry"))
    review = distribution.marked(totals)
    assert review.findings == [] and "rough: up to 0.3 % out" in review.status
    assert distribution.marked(totals | {("Total", "M(AB)"): totals["Total", "M(AB)"] + 12}).findings


@pytest.mark.parametrize(
    ("habits", "cause", "words"),
    [
        (Habits(True, 3, 1, carry=dict.fromkeys(("BA", "BC", "CB"), 0)), "carry-over", "forgotten"),
        (Habits(True, 3, 2, fixed_end=("wL²/8", "BC")), "fixed-end-moment", "taken as wL²/8; they are wL²/12"),
        (Habits(True, 2, 4, stiffness={"CD": 4 / 3}), "stiffness", "taken as 4EI/L; it is 3EI/L"),
        (Habits(True, 2, 4, swapped_at="B"), "distribution-factor", "at B were swapped"),
    ],
)
def test_a_mistake_is_named_and_no_total_after_it_is_close(distribution, habits, cause, words):
    review = distribution.marked(worked(habits))
    (finding,) = review.findings
    assert finding.causes[0] == cause and words in finding.text
    assert "close" not in {mark.verdict for mark in review.cells}


def test_a_wrong_formula_among_the_constants(distribution):
    entries = {("BC", "Fixed-end moment, start"): -112.5, ("BC", "Fixed-end moment, end"): 112.5}
    (finding,) = distribution.marked(entries).findings
    assert finding.text.startswith("The fixed-end moments of BC were taken as wL²/8") and len(finding.cells) == 2


@pytest.mark.slow
def test_ei_may_be_left_in_rotations_and_displacements(tmp_path):
    sheet, moments = Worksheet(PORTAL, "slope-deflection", tmp_path), end_moments(PORTAL, Habits(cycles=40))
    rotation = 2 * (moments["BA"] - moments["AB"])  # EIθ, from the two equations of AB
    sway = 4 * (rotation - 2 * moments["AB"]) / 3

    def findings(times, of_sway):
        entries = {("Rotation of joint B", ""): rotation * times, ("B", "u(x)"): sway * of_sway}
        return len(sheet.marked({key: float(f"{value:.3g}") for key, value in entries.items()}).findings)

    assert [findings(1, 1), findings(1 / 2e4, 1e3 / 2e4), findings(1, 1.25)] == [0, 0, 1]


@pytest.mark.slow
def test_ei_may_be_left_in_the_flexibilities(tmp_path):
    problem = beam([6, 6], [1, 2], ("fixed", "roller"), [Load("AB", 10), Load("BC", 10)])
    sheet = Worksheet(problem, "force", tmp_path)
    entries = {("AB", "Flexibility g"): 1, ("BC", "Flexibility g"): 0.5, ("X₁", "X₁ = 1"): 2}  # L/6 and L/3
    review = sheet.marked(entries)
    assert review.findings == [] and "EIδ" in review.done[1]
    assert sheet.marked(entries | {("X₁", "X₁ = 1"): 3}).findings
