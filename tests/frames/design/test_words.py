"""Results are named as the trade names them, by the frame's shape and its units."""

import pytest

import calcsheets
from tests.frames.design.beams import beam, shear_frame
from tests.frames.design.test_tables import rows_of, tables_of
from tests.support.models import build, template


def labels(model):
    return {one.label: one for one in calcsheets.solve(model, "stiffness")._calculation.key_results}


@pytest.mark.slow
def test_a_box_has_a_roof_a_base_and_walls():
    calculation = calcsheets.solve(template("box-culvert"))._calculation
    found = {(one.kind, one.label): one.where for one in calculation.key_results}
    assert found["ULS", "Roof, sagging moment"] == "Roof" and found["ULS", "Base, hogging moment"] == "Base"
    assert ("ULS", "Wall moment") in found and ("ULS", "Sagging moment") not in found
    assert [label for kind, label in found if kind == "UPL" and "lotation" not in label] == ["Uplift / weight: OK"]


def test_us_units_take_us_words():
    project = {"axial": "rigid", "force": "kip", "length": "ft"}
    assert {"Story drift", "Negative moment"} <= set(labels(build(shear_frame(Project=project))))
    assert {"Storey drift", "Hogging moment"} <= set(labels(build(shear_frame())))


def test_the_drift_of_a_portal_is_its_eaves_sway():
    (limit,) = calcsheets.solve(template("haunched-portal"), "stiffness")._calculation.working.limits
    assert limit.label == "Eaves sway"


@pytest.mark.parametrize("downwards", [False, True])
def test_a_columns_moment_is_named_by_the_face_in_tension(downwards):
    """Wind from the left stretches the left face of each foot: the outer of one column, and the inner of the other."""
    tables = shear_frame()
    for row in tables["Members"][:4] if downwards else ():
        row["start"], row["end"] = row["end"], row["start"]
    rows, foot = rows_of(tables_of(tables, "design.members", "stiffness")[0]), 4 if downwards else 0
    assert rows["A0A1", "Moment (outer face)"][0] == rows["B0B1", "Moment (inner face)"][0] == foot


def test_a_deflection_under_factored_load_is_not_for_page_one():
    tables = beam(0, 6, Combinations=[{"combination": "1", "kind": "ULS", "G": 1.35}])
    assert "Deflection" not in labels(build(tables))
    assert "Deflection" in labels(build(beam(0, 6)))
