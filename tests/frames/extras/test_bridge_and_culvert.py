"""What a checker needs of a bridge's envelope and a culvert's bearing, against closed forms."""

import pytest
from pytest import approx

import calcsheets
from calcsheets.working.figures import Band, Drawing, Label
from tests.support.models import build, template
from tests.support.spreadsheets import PROGRAMS, assert_live
from tests.support.traffic import beam, crossed

HEAVY = {"combination": "Heavy", "kind": "ULS", "D": 1.35, "T": 1.5}
LIGHT = {"combination": "Light", "kind": "ULS", "D": 0.9, "T": 1.5}


def span(*combinations, **sheets):
    """6 m, with 10 kN/m and one axle of 100 kN."""
    tables = crossed(beam(6, Line_loads=[{"case": "D", "member": "AB", "w": 10}]), axles=[(100.0, 0.0)])
    return build(tables | {"Combinations": [dict(one) for one in combinations]} | sheets)


def table(result, title):
    return next(one for one in result._calculation.working.complete().tables() if one.title == title)


def test_the_tables_end_with_the_envelope_of_a_kind():
    result = calcsheets.solve(span(LIGHT, HEAVY))
    assert result.tables["tenth-point-shears"].loc["AB", "0.2"].tolist()[-2:] == approx([24.3 + 120, 16.2 - 30])
    assert result.tables["traffic-reactions"].loc["B"].tolist()[-2:] == approx([40.5 + 150, 27])
    moments = table(result, "Bending moments at tenth points")
    assert "Relieving" not in moments.note
    assert (moments.steps[0].label, moments.steps[0].value.value) == ("AB 0.5, Heavy", approx(60.75 + 225))


def test_one_set_of_factors_is_said_not_to_cover_relief():
    again = HEAVY | {"combination": "Again", "T": 1.2}
    plain = {"combination": "Plain", "kind": "ULS", "D": 1.5}
    service = {"combination": "Service", "kind": "SLS", "D": 1, "T": 1}
    note = table(calcsheets.solve(span(HEAVY, again, plain, service)), "Bending moments at tenth points").note
    assert "Relieving factors are not covered: 'ULS envelope' has only one factor on D." in note
    assert "leaves out what has no traffic: Plain" in note and "Service" not in note


def test_combinations_that_are_searched_together_keep_their_own_peaks():
    """Under a triangular load, M = γ 20 x (36 − x²) / 36 + 25 x (6 − x)."""
    loads = {"Line loads": [{"case": "D", "member": "AB", "w": 0, "w end": 20}]}
    limits = [{"quantity": "sagging", "case": name, "limit": 999} for name in ("Heavy", "Light")]
    found = calcsheets.solve(span(HEAVY, LIGHT, Limits=limits, **loads), "stiffness").to_dict()["limits"]
    for limit, factor in zip(found, (1.35, 0.9), strict=True):
        x = (-50 + (2500 + 4 * (150 + 20 * factor) * 5 * factor / 3) ** 0.5) / (10 * factor / 3)
        assert limit["value"] == approx(factor * 20 * x * (36 - x * x) / 36 + 25 * x * (6 - x), rel=1e-9)


def test_each_combination_has_its_own_deflection():
    limits = [{"quantity": "deflection", "case": name, "limit": "L/250"} for name in ("Heavy", "Light", "T")]
    found = calcsheets.solve(span(HEAVY, LIGHT, Limits=limits)).to_dict()["limits"]
    dead, axle = 5 * 10 * 6**4 / 384 / 1e5, 100 * 6**3 / 48 / 1e5
    assert [one["value"] for one in found] == approx([1.35 * dead + 1.5 * axle, 0.9 * dead + 1.5 * axle, axle])


@pytest.mark.slow
def test_the_envelope_follows_an_edit_that_changes_which_combination_governs(tmp_path):
    edits = {("Combinations", 1, "D"): 1.6}
    assert_live([(span(HEAVY, LIGHT), None, edits)], tmp_path, PROGRAMS, ("traffic.tenth-points",))


@pytest.mark.slow
def test_the_culvert_can_be_checked_by_hand():
    result = calcsheets.solve(template("box-culvert"))
    (rigid,) = table(result, "Bearing pressures").steps
    assert rigid.label.startswith("SLS dry")
    assert rigid.value.value == approx((4 * 65 + 14 * 8.75) / 4 + 6 * (30 * 1.5) / 4**2)
    assert "W = 0.9 × (120.0 of G + 122.5 of self weight); U = 1.1 × 100.0 of Water" in table(result, "Flotation").note

    drawn = {}
    for sheet in result._calculation.working.complete().sheets:
        drawn |= {one.name: one for one in sheet.blocks if isinstance(one, Drawing) and one.report != "full"}
    assert drawn["bearing"].case == "SLS dry"
    assert [one.text for one in drawn["bearing"].items() if isinstance(one, Label) and one.bold] == ["133.4"]
    (load,) = (one for one in drawn["free body"].items() if isinstance(one, Band))
    assert load.text == f"{1.35 * (30 + 8.75 + 35):.2f} kN/m"
