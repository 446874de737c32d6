"""Key results against closed forms."""

import pytest

import calcsheets
from calcsheets.render.terminal import summary
from tests.frames.design.beams import DRIFTS, EI, beam, shear_frame
from tests.support.models import build, solved

ROUTES = ("slope-deflection", "stiffness")


def keys(tables, method="slope-deflection", kind=None):
    return {one["id"]: one for one in solved(tables, method)["key_results"] if one["kind"] == kind}


@pytest.mark.parametrize("method", ROUTES)
def test_the_largest_shear_may_lie_within_a_member(method):
    points = [{"member": "AB", "P": 600, "at": at} for at in (1, 5)]
    tables = beam(0, 6, Point_loads=points, Line_loads=[{"member": "AB", "direction": "up", "w": 190}])
    shear = keys(tables, method)["shear"]
    assert (shear["value"], shear["member"], shear["at"]) == (pytest.approx(380), "AB", pytest.approx(1))
    member = solved(tables, method)["cases"]["LC1"]["members"]["AB"]
    assert (member["V_max"], member["V_min"]) == pytest.approx((380, -380))


@pytest.mark.parametrize("method", ROUTES)
def test_so_may_the_largest_tension(method):
    points = [{"member": "AB", "direction": way, "P": 50, "at": at} for way, at in (("left", 2), ("right", 4))]
    found = keys(beam(0, 6, Point_loads=points, Line_loads=[]), method)
    assert found["tension"]["value"] == pytest.approx(50)
    assert not {"compression", "sagging", "shear", "deflection"} & set(found)


def test_a_member_typed_backwards_still_sags_under_patterns_and_a_vehicle():
    tables = beam(0, 6, 18, Cases=[{"case": "G", "pattern": "yes"}])
    tables["Members"][1] |= {"start": "C", "end": "B"}
    found = keys(tables)
    assert (found["sagging"]["value"], found["hogging"]["value"]) == pytest.approx((125, 135))
    found = keys(tables | {"Paths": [{"member": "AB; BC"}], "Vehicles": [{"axle load": 100}]})
    assert (found["sagging"]["value"], found["hogging"]["value"]) == pytest.approx((234.34, 153.96), abs=0.005)


def test_a_moving_load_beside_combinations_is_a_kind_of_its_own():
    moving = {"Paths": [{"member": "AB"}], "Vehicles": [{"vehicle": "Van", "axle load": 100}]}
    tables = beam(0, 6, Combinations=[{"combination": "U", "kind": "ULS", "G": 1.5}]) | moving
    assert keys(tables, kind="ULS")["sagging"]["value"] == pytest.approx(1.5 * 10 * 6**2 / 8)
    found = keys(tables, kind="Van")
    assert found["sagging"]["value"] == pytest.approx(100 * 6 / 4)
    assert found["deflection"]["value"] == pytest.approx(100 * 6**3 / (48 * EI))


def test_a_moving_load_deflects_a_propped_cantilever_most_between_the_samples():
    moving = {"Paths": [{"member": "AB"}], "Vehicles": [{"axle load": 100}], "Line loads": []}
    found = keys(beam(0, 6, supports={"A": "pinned", "B": "fixed"}) | moving)["deflection"]
    ratio = 2**0.5 - 1  # of the span, from the prop
    expected = 100 * 6**3 * ratio * (1 - ratio**2) ** 3 / (3 * EI * (3 - ratio**2) ** 2)
    assert (found["value"], found["at"]) == (pytest.approx(expected, rel=1e-6), pytest.approx(6 * ratio, abs=0.01))


@pytest.mark.parametrize("method", ROUTES)
def test_sway_drift_and_column_moment(method):
    found = keys(shear_frame(), method)
    values = [found[name]["value"] for name in ("sway", "drift", "column moment")]
    assert values == pytest.approx([sum(DRIFTS), DRIFTS[0], 20 * 4 / 2], rel=1e-5)


def test_displacements_under_factored_load_stay_off_the_first_page_and_the_terminal_has_each_kind():
    rows = [{"combination": "1", "kind": "Strength", "G": 1.5}, {"combination": "2", "kind": "Service", "G": 1}]
    calculation = calcsheets.solve(build(beam(0, 6, Combinations=rows)))._calculation
    text = summary(calculation)
    minor = {(line.kind, line.id) for line in calculation.working.headlines if line.minor}
    assert minor == {("Strength", "deflection")}
    assert text.index("Strength:") < text.index("67.50") < text.index("Service:") < text.index("8.43")


def test_a_wrong_deflection_formula_fails_its_check(monkeypatch):
    from calcsheets.frames.design.live.deflected import Deflected

    right = Deflected.at
    monkeypatch.setattr(Deflected, "at", lambda self, x: 1.001 * right(self, x))
    checks = calcsheets.solve(build(beam(0, 6)))._calculation.working.checks
    assert [check.id for check in checks if not check.passed] == ["extremes.agreement"]
