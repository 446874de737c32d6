"""The design forces as a short report prints them."""

import pytest
from pytest import approx

import calcsheets
from calcsheets.working.tables import value_of
from tests.frames.design.beams import beam
from tests.frames.design.test_tables import rows_of, tables_of
from tests.support.models import template


def test_forces_at_one_place_under_one_loading_share_a_row():
    (table,) = tables_of(beam(0, 4, supports={"A": "fixed"}), "design.members")
    assert rows_of(table.digest()) == {("AB", "Hogging, shear"): [0, approx(-80), approx(40), approx(0), "G"]}


@pytest.mark.slow
def test_a_building_has_the_worst_of_each_storeys_columns_and_each_levels_beams():
    result = calcsheets.solve(template("us-frame"), "stiffness")
    (table,) = (one for one in result._calculation.working.complete().tables() if one.title == "Design forces, LRFD")
    groups = {}
    for group, _, member, _, moment, _, axial, case in (map(value_of, row) for row in table.digest().rows):
        groups.setdefault(group, []).append((member, moment, axial, case))
    assert len(groups) == 5 * 3

    forces = result.member_forces
    forces = forces[forces["case"].isin(["1.4D", "1.2D+1.6L+0.5Lr", "1.2D+W+L+0.5Lr", "0.9D+W"])]
    for storey in range(1, 6):
        for name, lines in (("interior", "BC"), ("exterior", "AD")):
            own = forces[forces["member"].isin([f"{line}{storey - 1}-{line}{storey}" for line in lines])]
            rows = groups[f"Story {storey} {name} columns"]
            assert max(abs(row[1]) for row in rows) == approx(own[["M_max", "M_min"]].abs().to_numpy().max())
            assert min(row[2] for row in rows) == approx(own[["N_start", "N_end"]].to_numpy().min())
