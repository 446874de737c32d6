"""The elastic critical factor, against closed forms, with one member for each real member."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import calcsheets
from calcsheets.engine.frame.buckling import critical, least
from tests.support.models import build, random_frame, solved
from tests.support.spreadsheets import PROGRAMS, assert_live

EI, LENGTH, LOAD = 2e4, 5, 100
EULER = math.pi**2 * EI / LENGTH**2 / LOAD
FIXED, PINNED = {"type": "fixed"}, {"type": "pinned"}
COLUMNS = {
    "cantilever": (FIXED, None, 0.25),
    "pinned": (PINNED, {"ux": "fixed"}, 1.0),
    "propped": (FIXED, {"ux": "fixed"}, (4.493409 / math.pi) ** 2),
    "built in": (FIXED, {"ux": "fixed", "rz": "fixed"}, 4.0),
}


def column(foot=PINNED, head=COLUMNS["pinned"][1], load=LOAD, **member):
    return {
        "Nodes": [{"node": "A", "x": 0, "y": 0}, {"node": "B", "x": 0, "y": LENGTH}],
        "Sections": [{"section": "s", "E": 2e8, "I": 1e-4, "A": 0.01}],
        "Members": [{"member": "AB", "start": "A", "end": "B", "section": "s", **member}],
        "Supports": [{"node": "A", **foot}, *([{"node": "B", **head}] if head else [])],
        "Node loads": [{"node": "B", "Fy": -load}],
    }


def building(storeys=1, bays=1, base="pinned", **beam):
    """Storeys of 5 and bays of 5, axially rigid, with a load on each column's head."""
    nodes = [(bay, floor) for bay in range(bays + 1) for floor in range(storeys + 1)]
    columns = [{"member": f"C{b}.{f}", "start": f"{b}.{f - 1}n", "end": f"{b}.{f}n"} for b, f in nodes if f]
    beams = [{"member": f"B{b}.{f}", "start": f"{b - 1}.{f}n", "end": f"{b}.{f}n", **beam} for b, f in nodes if f and b]
    return {
        "Nodes": [{"node": f"{b}.{f}n", "x": 5 * b, "y": 5 * f} for b, f in nodes],
        "Sections": [{"section": "s", "E": 2e8, "I": 1e-4}],
        "Members": [member | {"section": "s"} for member in columns + beams],
        "Supports": [{"node": f"{b}.0n", "type": base} for b in range(bays + 1)],
        "Node loads": [{"node": f"{b}.{f}n", "Fy": -LOAD} for b, f in nodes if f],
    }


def factor(tables, case="LC1"):
    result = solved(tables, "stiffness")
    found = result["cases"][case]["critical_factor"]
    assert found is None or any(check["name"].startswith("Buckling") for check in result["checks"])
    return found


def agree(found, expected, tolerance=1e-3):
    np.testing.assert_allclose(found, expected, rtol=tolerance)


def working_of(tables):
    return calcsheets.solve(build(tables))._calculation.working.complete()


@pytest.mark.parametrize("axial", ["elastic", "rigid"])
@pytest.mark.parametrize("name", COLUMNS)
def test_eulers_four_columns(name, axial):
    foot, head, share = COLUMNS[name]
    agree(factor(column(foot, head) | {"Project": {"axial": axial}}), share * EULER, 3e-4)


def test_a_cantilever_under_its_own_weight_and_under_a_load_at_half_height():
    tables = column(FIXED, None) | {"Node loads": []}
    agree(factor(tables | {"Line loads": [{"member": "AB", "w": 20}]}), 7.83735 * EI / LENGTH**2 / LOAD)
    agree(factor(tables | {"Point loads": [{"member": "AB", "P": LOAD, "at": 2.5}]}), EULER)


def test_nothing_buckles_in_tension_or_in_pure_bending():
    assert factor(column(load=-LOAD)) is None
    tables = column(FIXED, None) | {"Node loads": [{"node": "B", "Fx": 5}]}
    assert factor(tables) is None and not any(sheet.id == "buckling" for sheet in working_of(tables).sheets)


def test_a_member_buckles_between_joints_that_stay_still():
    agree(factor(column(hinges="both")), EULER)
    agree(factor(column(type="bar")), EULER)
    heated = column(FIXED, FIXED) | {"Node loads": [], "Temperatures": [{"member": "AB", "uniform": 5}]}
    heated["Sections"][0]["alpha"] = 1e-5
    agree(factor(heated), 4 * EULER)


def test_a_bar_without_an_i_only_tips_over_its_spring():
    tables = column(head={"ux": 70}, type="bar")
    tables["Sections"][0]["I"] = None
    agree(factor(tables), 70 * LENGTH / LOAD, 1e-9)
    assert any("Bars with no I" in note for note in working_of(tables).notes)
    tables["Supports"][1]["ux"] = "fixed"
    assert factor(tables) is None


@pytest.mark.parametrize("turn", [0, 30])
def test_a_portal_of_rigid_members_sways(turn):
    tables, (c, s) = building(), (math.cos(math.radians(turn)), math.sin(math.radians(turn)))
    for node in tables["Nodes"]:
        node |= {"x": c * node["x"] - s * node["y"], "y": s * node["x"] + c * node["y"]}
    for load in tables["Node loads"]:
        load |= {"Fx": LOAD * s, "Fy": -LOAD * c}
    agree(factor(tables), EULER * (brentq(lambda u: u * math.tan(u) - 6, 1, 1.5) / math.pi) ** 2)


def test_end_springs_shear_strain_a_taper_and_a_support_along_the_member():
    root = brentq(lambda u: u * math.tan(u) - 2, 0.5, 1.5)
    agree(factor(column(FIXED, None, **{"start spring": 2 * EI / LENGTH})), EULER * (root / math.pi) ** 2)

    sheared = column() | {"Project": {"shear": "yes"}}
    sheared["Sections"][0] |= {"G": 8e7, "shear area": 3e-4}
    agree(factor(sheared), EULER / (1 + EULER * LOAD / 2.4e4))

    cone = column() | {"Haunches": [{"member": "AB", "end": "start", "depth": 0.4}]}
    cone["Sections"] = [{"section": "s", "E": 2e8, "shape": "circle", "diameter": 0.2}]
    agree(factor(cone), EULER * (math.pi * 0.2**4 / 64 / 1e-4) * 4)  # √(I₁ I₂), where I follows the fourth power

    held = column()
    held["Nodes"].append({"node": "C", "x": 0, "y": 2.5})
    held["Supports"].append({"node": "C", "ux": "fixed"})
    agree(factor(held), 4 * EULER)


def test_crossed_rods_brace_a_frame_although_gravity_slackens_both():
    tables = building(3, hinges="both")
    tables["Sections"] = [{"section": "s", "E": 2e8, "I": 1e-4, "A": 0.01}, {"section": "rod", "E": 2e8, "A": 1e-4}]
    rod = {"section": "rod", "type": "bar", "acts": "tension"}
    single = [rod | {"member": f"R{f}", "start": f"0.{f}n", "end": f"1.{f + 1}n"} for f in range(3)]
    other = [rod | {"member": f"S{f}", "start": f"1.{f}n", "end": f"0.{f + 1}n"} for f in range(3)]
    expected = factor(tables | {"Members": tables["Members"] + [bar | {"acts": None} for bar in single]})
    agree(factor(tables | {"Members": tables["Members"] + single + other}), expected, 0.02)


def test_second_order_gives_the_same_factor():
    tables = building()
    tables["Node loads"][0]["Fx"] = 10
    agree(factor(tables | {"Project": {"order": "second"}}), factor(tables), 1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_random_frames_pass_the_second_route_by_both_solvers(seed, monkeypatch):
    tables, found = random_frame(seed), []
    for dense in (0, 400):
        monkeypatch.setattr(least, "MOST_DENSE", dense)
        found.append(factor(tables, "U"))
    agree(*found, 2e-4)


def test_the_check_fails_on_pieces_that_are_too_long(monkeypatch):
    monkeypatch.setattr(critical, "REACH", 10)
    assert [check.id for check in working_of(column()).checks if not check.passed] == ["buckling.exact"]


def test_a_low_factor_gets_a_note_and_one_under_one_a_warning():
    def words(load, **project):
        working = working_of(column(load=load) | {"Project": project})
        return " ".join(working.notes), working.warnings

    assert "effects matter" not in words(LOAD)[0]
    notes, warnings = words(2000)
    assert "is 3.95. Under 10, second-order effects matter" in notes and not warnings
    ((cell, message),) = words(2 * EULER * LOAD)[1]
    assert cell == "Members!A2" and "buckles under 'LC1', at 0.500 times" in message
    assert not words(2 * EULER * LOAD, buckling="no")[1]


def test_first_order_forces_come_with_their_amplification_and_no_waiver():
    braced = " ".join(working_of(column(load=EULER * LOAD / 21)).notes)
    assert "The forces are first order" in braced and "the bending of" in braced
    assert "1/(1 − 1/21.0) = 1.05, which is not included" in braced and "are small" not in braced
    assert "less than 1 %" in " ".join(working_of(column(load=EULER * LOAD / 200)).notes)


def test_the_standard_report_supports_a_high_sway_factor_with_its_storeys():
    tables = building()
    scale = factor(tables) / 51
    for load in tables["Node loads"]:
        load["Fy"] *= scale
    working = working_of(tables).complete()
    assert any("the effects of sway by about 1/(1 − 1/51.0) = 1.02" in note for note in working.notes)
    (sheet,) = [sheet for sheet in working.sheets if sheet.id == "buckling"]
    assert sheet.report == "standard"
    assert [block.report for block in sheet.blocks] == ["standard", "standard", "full"]  # the last is the shape


def test_stiffnesses_that_are_only_ratios_raise_no_alarm():
    tables = column(load=1) | {"Sections": [{"section": "s", "E": 1, "I": 1}]}
    working = working_of(tables)
    assert not working.warnings and not any(headline.alarm for headline in working.headlines)
    agree(factor(tables), math.pi**2 / 25)
    assert working_of(tables | {"Project": {"buckling": "yes"}}).warnings


def test_hornes_estimate_is_that_of_the_storey_stiffness():
    result = calcsheets.solve(build(building()))
    stiffness = 4 * EI / 5**3  # of a square portal with pinned feet
    agree(result.tables["horne"]["λ"], [stiffness * 5 / (2 * LOAD)], 1e-9)
    tall = calcsheets.solve(build(building(4, 2, "fixed"))).tables["buckling"]
    assert 0.8 < tall["λ"].iloc[0] / tall.iloc[0, 0] < 1.2


@pytest.mark.slow
def test_hornes_estimate_follows_edits(tmp_path):
    tables = building(2, base="fixed")
    tables["Sections"].append({"section": "b", "E": 2e8, "I": 2e-4})
    tables["Members"][-1]["section"] = "b"
    edits = {("Sections", 1, "I"): 5e-4, ("Sections", 0, "I"): 0.7e-4, ("Nodes", 2, "y"): 9, ("Nodes", 5, "y"): 9}
    assert_live([(build(tables), None, edits)], tmp_path, PROGRAMS, ["buckling"])
