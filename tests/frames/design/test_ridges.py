"""A pitched span is judged between its eaves."""

import pytest

import calcsheets
from tests.frames.design.beams import EI, beam
from tests.frames.design.test_tables import rows_of, tables_of
from tests.support.models import build


def pitched(**sheets):
    """Two rafters 5 long, on a pin and a roller 8 apart, with 12 at the ridge."""
    model = beam(0, 4, 8, supports={"A": "pinned", "C": "roller"}, Line_loads=[], Project={"axial": "rigid"})
    model["Nodes"][1]["y"] = 3
    return model | {"Node loads": [{"case": "G", "node": "B", "Fy": -12}]} | sheets


@pytest.mark.parametrize("method", ["slope-deflection", "stiffness"])
def test_the_ridge_is_set_against_the_span_between_the_eaves(method):
    ridge = tables_of(pitched(), "design.deflections", method)[0]
    drop = 2 * 5 * 24 * 2 / (3 * EI)  # by virtual work: M rises to 24, and m to 2, along each rafter
    where, *numbers, _ = rows_of(ridge)["A to C",]
    assert where == "node B" and numbers == pytest.approx([8, drop, 8 / drop])
    assert ridge.report == "standard"


def test_a_rafter_is_printed_only_if_it_moves_further_than_its_ridge():
    def printed(model):
        tables = tables_of(model, "design.deflections")
        return [name for table in tables if table.report == "standard" for (name,) in rows_of(table)]

    sloping = pitched()
    sloping["Nodes"][1]["y"] = 0.4
    assert printed(sloping) == ["A to C"]
    held = pitched(Supports=[{"node": "A; C", "type": "pinned"}])
    held["Line loads"] = [{"case": "G", "member": "AB; BC", "w": 10}]
    assert printed(held) == ["A to C", "AB", "BC"]


def test_a_propped_ridge_ends_a_span():
    propped = pitched(Supports=[{"node": "A", "type": "pinned"}, {"node": "B; C", "type": "roller"}])
    propped["Line loads"] = [{"case": "G", "member": "AB", "w": 10}]
    (table,) = tables_of(propped, "design.deflections")
    assert list(rows_of(table)) == [("AB",), ("BC",)]


def test_a_limit_on_a_rafter_says_that_it_leaves_out_the_ridge():
    result = calcsheets.solve(build(pitched(Limits=[{"quantity": "deflection", "limit": "L/200"}])))
    assert any("limit uy at 'B'" in note for note in result._calculation.working.notes)
