"""The lines that say where a number in the working comes from."""

import pytest

import calcsheets
from tests.support.models import TEMPLATES
from tests.support.paper import last_of, printed, titled

pytestmark = pytest.mark.slow


def tables_of(name):
    return printed(calcsheets.read(TEMPLATES / f"{name}.xlsx"))


def values(table):
    return [step.value.value for step in table.steps]


def test_the_starting_shear_is_the_factored_reaction():
    dead, live = (8 + 0.4143) * 3, 7.5 * 3 + 20 * 4 / 6
    shear = values(titled(tables_of("floor-beam"), "Greatest span moment"))[0]
    assert shear == pytest.approx(1.35 * dead + 1.5 * live, rel=1e-4)


def test_a_pattern_cases_own_moments_and_mirrored_patterns():
    tables = tables_of("concrete-beam")
    at_b, at_c = values(titled(tables, "Deflection of"))[:2]
    # The three-moment equation at B, with 18 kN/m on B-C and none on A-B.
    assert 2 * (6 + 7.5) * at_b + 7.5 * at_c == pytest.approx(-18 * 7.5**3 / 4)
    assert titled(tables, "Span moments under").note.count("mirrors") == 2


def test_the_portals_haunch_factor_and_unit_load():
    tables = tables_of("haunched-portal")
    factors = titled(tables, "Flexibility factors")
    assert values(factors) == [pytest.approx(factors.rows[0][1], rel=0.005)]
    assert "as if hinged at C," in titled(tables, "Drift of").note


def test_a_drift_is_checked_by_the_sways_of_its_joints():
    table = titled(tables_of("us-frame"), "Drift of")
    assert table.steps[-1].label.startswith("Check")
    assert values(table)[-1] == pytest.approx(last_of(table, "Sum"), rel=1e-3)


def test_a_symmetric_truss_is_worked_from_the_left_to_its_middle():
    table = titled(tables_of("footbridge-truss"), "Method of joints")
    assert [row[0] for row in table.rows if row[0]] == ["L0", "L1", "U1", "L2", "U2", "L3", "U3", "L4", "U4", "U5"]
    assert "symmetry" in table.note
