"""The free body by which a computer analysis can be checked."""

import pytest
from pytest import approx

import calcsheets
from tests.frames.design.beams import beam
from tests.support.models import build


def free_body(model):
    tables = calcsheets.solve(model, "stiffness")._calculation.working.complete().tables()
    return next((table for table in tables if table.title.startswith("Free body")), None)


def test_a_propped_cantilever():
    table = free_body(build(beam(0, 8, supports={"A": "fixed", "B": "roller"})))
    rows = {row[0]: row[1:] for row in table.rows}
    assert rows["G"] == approx([-80, 4, 320]) and rows["Shear at B"] == approx([30, 8, -240])
    assert rows["Shear at A"][0] == approx(50) and rows["Moment at A"][2] == approx(-80)
    assert "M = −80.00 + 50.00 × 5.000 − 50.00 × 2.500 = 45.00 kN·m. The analysis gives 45.00" in table.note


@pytest.mark.parametrize("sense", ["clockwise", "anticlockwise"])
def test_it_balances_under_every_kind_of_load(sense):
    tables = beam(0, 8, supports={"A": "fixed", "B": "fixed"}, Project={"moments": sense})
    tables["Members"][0] |= {"start": "B", "end": "A"}
    tables["Line loads"].append({"case": "G", "member": "AB", "w": 3, "w end": 9, "from": 1, "to": 7})
    tables["Point loads"] = [
        {"case": "G", "member": "AB", "P": 12, "at": 2},
        {"case": "G", "member": "AB", "M": 7, "at": 3},
    ]
    table = free_body(build(tables))
    _, force, _, moment = table.rows[-1]
    assert (force, moment) == approx((0, 0), abs=1e-9)
    by_statics, by_analysis = table.note.split(" = ")[-1].split(" kN·m. The analysis gives ")
    assert f"{by_statics}." == by_analysis
