"""Forces at the tips of haunches, and reactions that act together."""

import pytest
from pytest import approx

from tests.frames.design.beams import beam
from tests.frames.design.test_tables import rows_of, tables_of
from tests.support.models import build
from tests.support.spreadsheets import assert_live

METHODS = ["slope-deflection", "stiffness"]


def overhang(**sheets):
    """A span of 8 with a haunch of 2 at B, and 4 more beyond B. It is determinate, so the haunch moves no moment."""
    return beam(
        0,
        8,
        12,
        supports={"A": "pinned", "B": "roller"},
        Sections=[{"section": "s", "E": 3e7, "shape": "rectangle", "width": 0.3, "depth": 0.5}],
        Haunches=[{"member": "AB", "end": "end", "length": 2, "depth": 0.8}],
        **sheets,
    )


def post():
    """A cantilever column 3 high."""
    return {
        "Nodes": [{"node": "A", "x": 0, "y": 0}, {"node": "B", "x": 0, "y": 3}],
        "Sections": [{"section": "s", "E": 2e8, "I": 1e-4}],
        "Members": [{"member": "AB", "start": "A", "end": "B", "section": "s"}],
        "Supports": [{"node": "A", "type": "fixed"}],
        "Node loads": [{"case": "G", "node": "B", "Fy": -100, "M": 20}, {"case": "W", "node": "B", "Fx": 10}],
        "Combinations": [
            {"combination": "heavy", "kind": "ULS", "G": 1.5, "W": 1},
            {"combination": "light", "kind": "ULS", "G": 0.9, "W": -1.5},
        ],
    }


@pytest.mark.parametrize("method", METHODS)
def test_the_tip_of_a_haunch_has_both_its_moments_under_patterns(method):
    rows = rows_of(tables_of(overhang(Cases=[{"case": "G", "pattern": "yes"}]), "design.members", method)[0])
    assert rows["AB", "Sagging at haunch tip"][:3] == approx([6, 10 * 6 * 2 / 2, 20])
    assert rows["AB", "Hogging at haunch tip"][:3] == approx([6, -80 * 6 / 8, 10])
    assert rows["AB", "Hogging at haunch tip"][-1].endswith("G on BC")
    assert ("AB", "Hogging at haunch root") not in rows  # it is the member's own greatest


@pytest.mark.parametrize("method", METHODS)
def test_each_extreme_reaction_has_those_that_go_with_it(method):
    rows = rows_of(tables_of(post(), "design.members", method)[-1])
    heavy, light = [-10, 150, -(30 + 30)], [15, 90, 45 - 18]
    for title, forces, case in (
        ("Max vertical", heavy, "heavy"),
        ("Min vertical", light, "light"),
        ("Max horizontal", light, "light"),
        ("Max moment", heavy, "heavy"),
    ):
        assert rows["A", title][:3] == approx(forces) and rows["A", title][3] == case


@pytest.mark.slow
def test_both_follow_an_edit(tmp_path):
    combinations = [{"combination": name, "kind": "ULS", "G": factor} for name, factor in (("a", 1), ("b", 1.4))]
    jobs = [
        (build(overhang(Combinations=combinations)), "slope-deflection", {("Haunches", 0, "length"): 1.5}),
        (build(post()), "slope-deflection", {("Combinations", 1, "W"): -4}),
    ]
    assert_live(jobs, tmp_path, "IronCalc", ("design.members",), 1e-6)
