"""Members on elastic beds, against Hetényi's closed forms, statics, and the same on many springs."""

import math
from itertools import pairwise

import numpy as np
import pytest

import calcsheets
from calcsheets.engine.frame import beds
from calcsheets.engine.frame.alone import lifting
from tests.support.models import TEMPLATES, build, close, refusal, solved, text_model

K, EI = 5e3, 2e4
WAVE = (K / (4 * EI)) ** 0.25  # λ = 0.5


def on_bed(length, lifts=False, rigidity=EI, **sheets):
    """A beam with free ends."""
    member = {"member": "AB", "start": "A", "end": "B", "section": "s", "bed": K}
    return {
        "Nodes": [{"node": "A", "x": 0, "y": 0}, {"node": "B", "x": length, "y": 0}],
        "Sections": [{"section": "s", "E": rigidity / 1e-4, "I": 1e-4, "A": 0.01}],
        "Members": [member | {"bed acts": "compression" if lifts else None}],
        "Supports": [{"node": "A", "ux": "fixed"}],
    } | {name.replace("_", " "): rows for name, rows in sheets.items()}


def force(at, size=100, **more):
    return [{"member": "AB", "P": size, "at": at, **more}]


def beam_of(tables, case="LC1"):
    return solved(tables)["cases"][case]["members"]["AB"]


def agree(found, expected, tolerance=1e-4):
    np.testing.assert_allclose(found, expected, rtol=tolerance)


@pytest.mark.parametrize("waves", [0.3, 2, 5, 40])
def test_a_force_at_the_middle_of_a_free_beam(waves):
    length = waves / WAVE
    beam = beam_of(on_bed(length, Point_loads=force(length / 2)))
    divisor = math.sinh(waves) + math.sin(waves)
    pressure = 100 * WAVE / 2 * (math.cosh(waves) + math.cos(waves) + 2) / divisor
    moment = 100 / (4 * WAVE) * (math.cosh(waves) - math.cos(waves)) / divisor
    agree([beam["bearing_max"], beam["deflection"], beam["M_max"]], [pressure, -pressure / K, moment])
    agree([beam["bed_force"], beam["bearing_max_at"]], [100, length / 2])


def test_a_force_and_a_couple_at_the_end_of_a_long_beam():
    tables = on_bed(60, Node_loads=[{"case": "P", "node": "A", "Fy": -100}, {"case": "M", "node": "A", "M": 80}])
    cases = solved(tables)["cases"]
    beam, end = cases["P"]["members"]["AB"], cases["M"]["displacements"]["A"]
    agree([beam["bearing_max"], beam["M_min"]], [200 * WAVE, -100 / WAVE * math.exp(-math.pi / 4) / math.sqrt(2)])
    agree(beam["M_min_at"], math.pi / 4 / WAVE, 2e-3)
    agree([end["uy"], end["rz"]], [160 * WAVE**2 / K, 320 * WAVE**3 / K])


def test_an_even_load_on_a_beam_with_hinged_ends():
    tables = on_bed(6, Line_loads=[{"member": "AB", "w": 10}], Supports=[{"node": "A; B", "type": "pinned"}])
    case = solved(tables)["cases"]["LC1"]
    divisor = math.cosh(3) + math.cos(3)
    agree(case["members"]["AB"]["deflection"], -10 / K * (1 - 2 * math.cosh(1.5) * math.cos(1.5) / divisor))
    agree(case["reactions"]["A"]["Fy"], 10 / (2 * WAVE) * (math.sinh(3) + math.sin(3)) / divisor)


@pytest.mark.parametrize("turn", [90, 180, 37])
def test_a_bed_acts_across_its_member_whichever_way_that_runs(turn):
    tables = on_bed(60, Point_loads=force(0, direction="local y"))
    tables["Nodes"][1] |= {"x": 60 * math.cos(math.radians(turn)), "y": 60 * math.sin(math.radians(turn))}
    tables["Supports"][0]["angle"] = turn
    tables["Project"] = {"axial": "rigid"}
    beam = beam_of(tables)
    agree(beam["deflection"], 200 * WAVE / K)
    agree(beam["bearing_min"] if turn == 37 else -beam["bearing_max"], -200 * WAVE)  # at 37°, it is lifted


def test_a_stiff_footing_lifts_once_the_load_leaves_its_middle_third():
    inside = beam_of(on_bed(3, True, 1e10, Point_loads=force(1.8)))
    agree([inside["bearing_max"], inside["bearing_min"]], [100 / 3 * 1.6, 100 / 3 * 0.4])
    outside = beam_of(on_bed(3, True, 1e10, Point_loads=force(2.7)))
    agree([outside["bearing_max"], *outside["contact"][0]], [2 * 100 / 0.9, 2.1, 3])
    assert outside["bearing_min"] == 0


def test_a_long_weightless_beam_bears_on_half_a_wave():
    beam = beam_of(on_bed(30, True, Point_loads=force(15)))
    agree(beam["contact"], [[15 - math.pi / 2 / WAVE, 15 + math.pi / 2 / WAVE]])
    agree(beam["bearing_max"], 100 * WAVE / 2 / math.tanh(math.pi / 2))


@pytest.mark.parametrize("loads", [force(1.5, -100), force(2.5, M=60)])
def test_a_footing_that_floats_or_tips_is_refused(loads):
    message = refusal(solved, on_bed(3, True, Point_loads=loads))
    assert "Under the case 'LC1', the structure floats or tips: member 'AB' lifts off its bed" in message


@pytest.mark.slow
def test_a_case_that_stands_only_in_combination_does_not_stop_the_run():
    loads = [*force(1.5, case="G"), *force(1.5, None, M=80, case="W")]
    tables = on_bed(3, True, 1e10, Point_loads=loads, Combinations=[{"combination": "U", "G": 1, "W": 1}])
    agree(beam_of(tables, "U")["bearing_max"], 2 * 100 / (3 * 0.7))


def on_springs(tables, parts=120):
    """The same beam in many members, with a spring at each node."""
    length, member = tables["Nodes"][1]["x"], tables["Members"][0]
    names = ["A", *(f"n{number}" for number in range(1, parts)), "B"]
    acts = member["bed acts"]
    supports = [{"node": name, "uy": K * length / parts / (2 if name in "AB" else 1), "acts": acts} for name in names]
    supports[0]["ux"] = "fixed"
    return tables | {
        "Nodes": [{"node": name, "x": length * number / parts, "y": 0} for number, name in enumerate(names)],
        "Members": [{"member": a, "start": a, "end": b, "section": "s"} for a, b in pairwise(names)],
        "Supports": supports,
    }


def ends_of(tables):
    moved = solved(tables, "stiffness")["cases"]["LC1"]["displacements"]
    return [moved[node][name] for node in "AB" for name in ("uy", "rz")]


END_LOADS = [{"node": "A", "Fy": -100, "M": 30}, {"node": "B", "Fy": -60, "Fx": -3000}]


@pytest.mark.slow
@pytest.mark.parametrize("lifts", [False, True])
@pytest.mark.parametrize("project", [{}, {"shear": "yes"}, {"order": "second"}])
def test_a_bed_agrees_with_many_springs(project, lifts):
    tables = on_bed(7, lifts, Node_loads=END_LOADS, Project=project | {"buckling": "no"})
    tables["Node loads"][1]["Fx"] = -300
    tables["Sections"][0] |= {"G": 8e7, "shear area": 5e-4}
    close(ends_of(tables), ends_of(on_springs(tables)), 3e-3)


def test_a_haunch_a_spring_and_a_node_along_the_member_pass_the_second_route():
    tables = on_bed(8, Point_loads=force(2), Line_loads=[{"member": "AB", "w": 5, "w end": 9, "from": 3}])
    tables["Sections"] = [{"section": "s", "E": 3e7, "shape": "rectangle", "width": 0.4, "depth": 0.2}]
    tables["Haunches"] = [{"member": "AB", "end": "start", "length": 3, "depth": 0.5}]
    tables["Members"][0]["start spring"] = 2e4
    tables["Nodes"].append({"node": "C", "x": 5.3, "y": 0})
    tables["Supports"] = [{"node": "A", "ux": "fixed", "rz": "fixed"}, {"node": "C", "uy": 4e4}]
    result = solved(tables)
    case = result["cases"]["LC1"]
    assert any(check["name"].startswith("Beds") for check in result["checks"])
    close(case["members"]["AB"]["bed_force"] + case["reactions"]["C"]["Fy"], 135)


def test_a_hand_method_says_that_it_cannot_carry_a_bed():
    result = solved(on_bed(6, Point_loads=force(3)), "moment-distribution")
    assert "elastic bed" in result["warnings"][0]["message"] and list(result["methods"]) == ["stiffness"]


def test_a_bed_raises_a_frequency_and_a_critical_load():
    pinned = [{"node": "A", "type": "pinned"}, {"node": "B", "type": "roller"}]
    tables = on_bed(20, Supports=pinned, Node_loads=[{"node": "B", "Fx": -1000}], Project={"modes": 1, "g": 10})
    tables["Sections"][0]["weight"] = 5
    result = solved(tables)
    least = min(EI * (n * math.pi / 20) ** 2 + K * (20 / (n * math.pi)) ** 2 for n in range(1, 9))
    agree(result["cases"]["LC1"]["critical_factor"], least / 1000, 1e-3)
    agree(result["modes"][0]["frequency"], math.sqrt((EI * (math.pi / 20) ** 4 + K) / 0.5) / (2 * math.pi), 1e-3)


def test_the_checks_fail_on_long_cells_and_on_a_wrong_contact(monkeypatch):
    def failed(tables):
        return [check.id for check in calcsheets.solve(build(tables))._calculation.working.checks if not check.passed]

    monkeypatch.setattr(lifting, "SETTLED", 0.3)
    assert failed(on_bed(3, True, Point_loads=force(2.7))) == ["beds.contact"]
    monkeypatch.setattr(beds, "CELL", 2.0)
    assert failed(on_bed(40, Point_loads=force(17))) == ["beds.exact"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"type": "bar"}, "is a bar"),
        ({"bed": None, "bed acts": "compression"}, "has no bed"),
        ({"bed": 1e14}, "so stiff"),
        ({"bed": -3}, "cannot be negative"),
    ],
)
def test_a_bad_bed_is_refused(change, words):
    tables = on_bed(6)
    tables["Members"][0] |= change
    assert "Members!" in (message := refusal(build, tables)) and words in message


def test_the_pressure_is_a_key_result_that_covers_patterns_and_can_be_limited():
    tables = on_bed(2, rigidity=1e10, Cases=[{"case": "Q", "pattern": "yes"}])
    tables["Nodes"].append({"node": "C", "x": 4, "y": 0})
    tables["Members"].append(tables["Members"][0] | {"member": "BC", "start": "B", "end": "C"})
    tables["Sections"][0]["width"] = 0.5
    tables["Line loads"] = [{"case": "Q", "member": "AB; BC", "w": 40}]
    tables["Limits"] = [{"quantity": "bearing", "limit": 100}, {"quantity": "bearing", "limit": "80 kPa"}]
    result = solved(tables)
    (bearing,) = (one for one in result["key_results"] if one["id"] == "bearing")
    agree(bearing["value"], 80 / 4 * (1 + 6 / 4))  # one half loaded
    agree([limit["utilisation"] for limit in result["limits"]], [0.5, 1.25])


@pytest.mark.slow
def test_a_culvert_bears_on_its_bed_until_a_flood_floats_it():
    text = (TEMPLATES / "source" / "box-culvert.txt").read_text(encoding="utf-8")
    base = solved(text_model(text))["cases"]["SLS wet"]["members"]["Base"]
    close(base["bed_force"], 4 * (30 + 35 - 25) + 14 * 8.75)
    assert "Under the combination 'Flood', the structure floats" in refusal(
        solved, text_model(text.replace("| 1.1", "| 2.2"))
    )
