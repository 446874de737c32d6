"""A raft: its weight against its uplift, and its pressures on an area."""

import pytest
from pytest import approx

import calcsheets
from tests.frames.design.beams import beam
from tests.support.models import build, refusal, solved

WEIGHT = 6 * 10  # of the raft, unfactored


def raft(water, **sheets):
    """6 long and 0.5 wide, under 10 per length down and 4 up."""
    tables = beam(0, 6, Combinations=[{"combination": "Flood", "kind": "UPL", "G": 0.9, "U": water}])
    tables["Sections"] = [{"section": "s", "E": 3e7, "shape": "rectangle", "width": 0.5, "depth": 0.4}]
    tables["Members"][0] |= {"bed": 2e4, "bed acts": "compression"}
    tables["Supports"] = [{"node": "A", "ux": "fixed"}]
    tables["Line loads"].append({"case": "U", "member": "AB", "direction": "up", "w": 4})
    return tables | sheets


def on_page_one(tables):
    calculation = calcsheets.solve(build(tables))._calculation
    return calculation, {one.id: calculation.headline_cells(one) for one in calculation.key_results}


@pytest.mark.slow
def test_the_weight_is_set_against_the_uplift():
    (found,) = solved(raft(1.5))["flotation"]
    assert found == {"case": "Flood", "weight": approx(0.9 * WEIGHT), "uplift": approx(36), "floats": False}
    ratio = on_page_one(raft(1.5))[1]["flotation.ratio"]
    assert ratio[:2] == ("Uplift / weight: OK", "0.6667") and ratio[3] == "floats at 2.250 × U"


def test_a_load_with_a_negative_factor_changes_sides():
    tables = raft(-1)
    assert "flotation" not in solved(tables)


@pytest.mark.slow
def test_the_refusal_of_one_that_floats_has_the_figures():
    assert "Its uplift is 55.20 kN, against a weight of 54.00 kN" in refusal(solved, raft(2.3))


@pytest.mark.parametrize(("kind", "is_told"), [("UPL", True), ("ULS", False)])
def test_one_on_springs_that_can_pull_is_told_if_its_kind_asks(kind, is_told):
    tables = raft(2.3, Supports=[{"node": "A", "ux": "fixed", "uy": 1e4}, {"node": "B", "uy": 1e4}])
    tables["Members"] = beam(0, 6)["Members"]
    tables["Combinations"][0]["kind"] = kind
    calculation, cells = on_page_one(tables)
    assert ("Uplift exceeds the weight" in calculation.status) == is_told
    assert ("flotation.ratio" in cells and "FLOATS" in cells["flotation.ratio"][0]) == is_told


@pytest.mark.slow
def test_bearing_is_read_per_area_and_recorded_per_length():
    tables = raft(1, Limits=[{"quantity": "bearing", "limit": "20 kPa"}])
    calculation, cells = on_page_one(tables)
    assert cells["bearing"][1:3] == ("10.00", "kPa")
    assert (calculation.working.limits[0].value, calculation.working.limits[0].limit) == approx((10, 20))
    (record,) = solved(tables)["limits"]
    assert (record["value"], record["limit"]) == approx((5, 10))
