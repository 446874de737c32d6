"""The sums that a checker can do by hand on the engine's results."""

import pytest

import calcsheets
from tests.support.models import template


def table(model, title):
    working = calcsheets.solve(model, "stiffness")._calculation.working.complete()
    (found,) = (
        table for sheet in working.sheets if sheet.id == "totals" for table in sheet.tables if table.title == title
    )
    return found.rows


@pytest.mark.parametrize("moments", ["clockwise", "anticlockwise"])
def test_the_loads_and_the_reactions_of_a_propped_slope(moments):
    model = calcsheets.Model(
        project={"moments": moments},
        nodes=[{"node": "A", "x": 1, "y": 2}, {"node": "B", "x": 5, "y": 5}],
        sections=[{"section": "S", "E": 2e8, "I": 1e-4}],
        members=[{"member": "m", "start": "B", "end": "A", "section": "S"}],
        supports=[{"node": "A", "type": "fixed"}, {"node": "B", "type": "roller"}],
        line_loads=[{"member": "m", "w": 6, "w end": 0}],
        point_loads=[{"member": "m", "P": 10, "at": 2.5, "direction": "right", "M": 7}],
    )
    clockwise = 15 * 4 * 2 / 3 + 10 * 1.5
    moment = 7 + (clockwise if moments == "clockwise" else -clockwise)
    (row,) = table(model, "Equilibrium of the whole structure")
    assert row[1:] == pytest.approx([10, -15, moment, -10, 15, -moment])


def test_a_bed_carries_the_weight_of_the_culvert():
    weight = 30 * 4 + 25 * 0.35 * 14
    row = next(row for row in table(template("box-culvert"), "Equilibrium of the whole structure") if row[0] == "G")
    assert [row[2], row[5]] == pytest.approx([-weight, weight], rel=1e-5)


def test_each_storey_carries_the_wind_above_it():
    rows = table(template("us-frame").replace(project={"buckling": "no"}), "Story shears")
    above = [9, 26, 42, 57, 71]
    assert [row[2] for row in rows] == pytest.approx(above) and [row[4] for row in rows] == pytest.approx(above)
