"""The engine against closed forms, and on structures that defeat a naive solver."""

import math

import numpy as np
import pytest

import calcsheets
from calcsheets.engine.frame import statics
from calcsheets.engine.numerics import factors
from tests.support.models import FRAMES, build, close, reference_tables, refusal, solved, text_model

EI, EA = 2e4, 2e6


def beam(supports, length=6.0, rise=0.0, area=0.01, **loads):
    return {
        "Nodes": [{"node": "A", "x": 0, "y": 0}, {"node": "B", "x": length, "y": rise}],
        "Sections": [{"section": "S", "E": 2e8, "A": area, "I": 1e-4, "weight": 2.0, "alpha": 1e-5, "depth": 0.5}],
        "Members": [{"member": "AB", "start": "A", "end": "B", "section": "S"}],
        "Supports": [
            {"node": node} | (s if isinstance(s, dict) else {"type": s})
            for node, s in zip("AB", supports, strict=False)
        ],
    } | {name.replace("_", " ").capitalize(): rows for name, rows in loads.items()}


def only_case(tables):
    (case,) = solved(tables)["cases"].values()
    return case


def checked(tables):
    """Every check has passed. For a large frame, its DataFrames cost less than its JSON."""
    result = calcsheets.solve(build(tables))
    assert result.passed
    return result


def test_triangular_load_on_a_simple_beam():
    member = only_case(beam(["pinned", "roller"], line_loads=[{"member": "AB", "w": 0, "w end": 9}]))["members"]["AB"]
    x = 6 * math.sqrt(1 - math.sqrt(8 / 15))
    close([member["M_max"], member["M_max_at"], *member["V"]], [9 * 36 / (9 * 3**0.5), 6 / 3**0.5, 9, -18])
    close(member["deflection_at"], x)
    close(member["deflection"], -9 * x * (7 * 6**4 - 360 * x**2 + 3 * x**4) / (360 * 6 * EI))


def test_propped_cantilever():
    case = only_case(beam(["fixed", "roller"], line_loads=[{"member": "AB", "w": 10}]))
    member = case["members"]["AB"]
    close([member[key] for key in ("M_min", "M_min_at", "M_max", "M_max_at")], [-45, 0, 9 * 360 / 128, 3.75])
    close(member["deflection_at"], 6 * (15 - 33**0.5) / 16)
    close(member["deflection"], -10 * 6**4 * (39 + 55 * 33**0.5) / (65536 * EI))
    close(list(case["reactions"]["A"].values()), [0, 37.5, -45])
    close(case["displacements"]["B"]["rz"], -10 * 216 / (48 * EI))


@pytest.mark.parametrize(("moments", "sense"), [("clockwise", 1), ("anticlockwise", -1)])
def test_a_couple_makes_the_moment_jump(moments, sense):
    tables = beam(["pinned", "roller"], point_loads=[{"member": "AB", "M": 12 * sense, "at": 2}]) | {
        "Project": {"moments": moments}
    }
    case = only_case(tables)
    member = case["members"]["AB"]
    close([member[key] for key in ("M_min", "M_min_at", "M_max", "M_max_at")], [-4, 2, 8, 2])
    close(case["displacements"]["A"]["rz"], sense * 12 * (3 * 16 - 36) / (6 * 6 * EI))


def test_end_forces_are_read_just_inside_the_member():
    loads = [{"member": "AB", "P": 10, "at": at} for at in (0, 3, 6)]
    case = only_case(beam(["pinned", "roller"], point_loads=loads))
    close([*case["members"]["AB"]["V"], case["reactions"]["A"]["Fy"]], [5, -5, 15])


@pytest.mark.parametrize(
    ("direction", "moment", "upward"), [("down", 25, 50), ("projected down", 20, 40), ("local y", -31.25, -40)]
)
def test_line_loads_on_a_rafter(direction, moment, upward):
    case = only_case(beam(["pinned", "roller"], 4, 3, line_loads=[{"member": "AB", "w": 10, "direction": direction}]))
    member = case["members"]["AB"]
    close([member["M_max"] + member["M_min"], sum(r["Fy"] for r in case["reactions"].values())], [moment, upward])


def test_self_weight_of_a_column():
    case = only_case(beam(["fixed"], 0, 5, cases=[{"case": "G", "self weight": 1.5}]))
    close(case["members"]["AB"]["N"], [-15, 0])
    close(case["displacements"]["B"]["uy"], -3 * 25 / (2 * EA))


def test_temperature():
    heat = [{"member": "AB", "uniform": 30, "difference": 20}]
    held = only_case(beam(["fixed", "fixed"], temperatures=heat))["members"]["AB"]
    close([*held["N"], *held["M"]], [-600, -600, 8, 8])
    free = only_case(beam(["pinned", "roller"], temperatures=heat))
    close([free["displacements"]["B"]["ux"], free["members"]["AB"]["deflection"]], [1.8e-3, 4e-4 * 36 / 8])


def test_settlement_of_a_support_and_of_a_spring():
    sink = [{"node": "B", "uy": -0.01}]
    close(
        only_case(beam(["fixed", "fixed"], settlements=sink))["members"]["AB"]["end_moments"], [-6 * EI * 0.01 / 36] * 2
    )
    case = only_case(beam(["fixed", {"uy": 500}], settlements=sink))
    close(case["reactions"]["B"]["Fy"], -0.01 / (1 / 500 + 216 / (3 * EI)))


@pytest.mark.parametrize("area", [0.01, None])
def test_inclined_roller(area):
    supports = ["pinned", {"type": "roller", "angle": 30}]
    case = only_case(beam(supports, area=area, point_loads=[{"member": "AB", "P": 10, "at": 3}]))
    close(list(case["reactions"]["B"].values()), [-5 * math.tan(math.pi / 6), 5, 0])
    close(case["members"]["AB"]["N"], [-5 * math.tan(math.pi / 6)] * 2)


@pytest.mark.parametrize(("first", "share"), [("0.03", 0.015 / (0.015 + 0.0025)), ("", 2 / 3)])
def test_rigid_members_share_an_axial_force_as_elastic_ones_would(first, share):
    result = calcsheets.solve(
        text_model(f"""
        [Project]\nsetting|value\naxial|rigid
        [Nodes]\nnode|x|y\nA|0|0\nB|2|0\nC|6|0
        [Sections]\nsection|E|A|I\nS|2e8|{first}|1e-4\nT|2e8|0.01|1e-4
        [Members]\nmember|start|end|section\nAB|A|B|S\nBC|B|C|T
        [Supports]\nnode|type\nA;C|pinned
        [Node loads]\nnode|Fx\nB|12""")
    )
    assert result.passed
    close(result.member_forces.N_start, [12 * share, 12 * share - 12])
    assert any("indeterminate" in note for note in result._calculation.assumptions)


def test_straining_a_rigid_member_is_refused():
    for loads, cell in (
        ({"temperatures": [{"member": "AB", "uniform": 30}]}, "Temperatures!B2"),
        ({"settlements": [{"node": "B", "ux": 0.01}]}, "Settlements!B2"),
    ):
        message = refusal(calcsheets.solve, build(beam(["pinned", "pinned"], area=None, **loads)))
        assert message.startswith(cell) and "'AB'" in message


def rafter(y):
    return text_model(f"""
        [Nodes]\nnode|x|y\nA|0|0\nB|2|{y}\nC|6|2
        [Sections]\nsection|E|I\nS|2e8|1e-4
        [Members]\nmember|start|end|section\nAB|A|B|S\nBC|B|C|S
        [Supports]\nnode|type\nA;C|pinned
        [Node loads]\nnode|Fy\nB|-10""")


def test_a_false_arch_fails_a_check_that_offers_the_exact_coordinate():
    checks = calcsheets.solve(rafter(0.667)).checks
    (message,) = checks[~checks.passed].message.dropna()
    assert "node 'B'" in message and "0.66666666666667 in Nodes!C3" in message
    close(solved(rafter(0.66666666666667))["cases"]["LC1"]["members"]["AB"]["M_max"], 40 / 3)


def chain(count, modulus=lambda index: 2e8, area=0.01, slope=0.0):
    return {
        "Nodes": [
            {"node": i, "x": 10 * i / count * math.cos(slope), "y": 10 * i / count * math.sin(slope)}
            for i in range(count + 1)
        ],
        "Sections": [{"section": i, "E": modulus(i), "A": area, "I": 1e-4} for i in range(count)],
        "Members": [{"member": i, "start": i, "end": i + 1, "section": i} for i in range(count)],
        "Supports": [{"node": 0, "type": "fixed"}],
        "Node loads": [{"node": count, "Fx": math.sin(slope), "Fy": -math.cos(slope)}],
    }


@pytest.mark.parametrize(
    ("area", "slope"), [(0.01, 0.0), (0.01, 0.5), (None, 0.0), pytest.param(None, 0.5, marks=pytest.mark.slow)]
)
@pytest.mark.parametrize(("count", "contrast"), [(1000, 1), (6, 1e8), (1000, 1e8)])
def test_slender_and_uneven_cantilevers(count, contrast, area, slope):
    def modulus(index):
        return 2e8 * contrast ** (index % 2)

    result = checked(chain(count, modulus, area, slope))
    arms = 10 - 10 * np.arange(count + 1) / count
    tip = sum((arms[i] ** 3 - arms[i + 1] ** 3) / (3e-4 * modulus(i)) for i in range(count))
    close(result.displacements.uy.iloc[-1], -tip * math.cos(slope), 1e-8)
    close(result.member_forces.V_start, np.ones(count), 1e-8)
    close(result.member_forces.M_start, -arms[:-1], 1e-8)


def box_on_soft_springs(contrast):
    return text_model(f"""
        [Nodes]\nnode|x|y\nA|0|0\nB|0.3|3.1\nC|4.7|3.3\nD|5.1|0.2
        [Sections]\nsection|E|A|I\nS|{2e8 * contrast}|0.01|1e-4
        [Members]\nmember|start|end|section\nAB|A|B|S\nBC|B|C|S\nCD|C|D|S\nDA|D|A|S
        [Supports]\nnode|ux|uy\nA|2000|2000\nD||3000
        [Node loads]\nnode|Fx|Fy\nB|3|-10""")


def test_a_stiff_loop_on_soft_springs_keeps_its_moments():
    """Its supports are determinate, so its forces do not depend on its stiffness."""
    soft, stiff = (solved(box_on_soft_springs(contrast))["cases"]["LC1"]["members"] for contrast in (1, 1e8))
    close([m["end_moments"] for m in stiff.values()], [m["end_moments"] for m in soft.values()], 1e-6)


def test_a_result_that_rounding_spoils_fails_a_check():
    assert not calcsheets.solve(box_on_soft_springs(1e15), "stiffness").passed


def test_without_refinement_the_equilibrium_check_fails(monkeypatch):
    monkeypatch.setattr(statics, "MOST_STEPS", 1)
    monkeypatch.setattr(statics, "STALLED", math.inf)
    assert not calcsheets.solve(build(chain(1000))).passed


@pytest.mark.parametrize("route", [{"NARROW_BAND": 0}, {"WIDEST_BAND": 0}])
def test_each_way_of_factorising_gives_the_published_frame(route, monkeypatch):
    for name, value in route.items():
        monkeypatch.setattr(factors, name, value)
    monkeypatch.setattr(statics, "MOST_STEPS", 2)
    monkeypatch.setattr(statics.Structure, "_mix", None)
    tables = reference_tables("two-storey-wind")
    for section in tables["Sections"]:
        section["A"] = 1e6
    members = solved(tables, "stiffness")["cases"]["LC1"]["members"]
    close(
        [m["end_moments"] for m in members.values()],
        list(FRAMES["two-storey-wind"]["exact"]["end_moments"].values()),
        1e-5,
    )


def warren(panels, hinges="both", missing=None):
    nodes = [{"node": i, "x": i, "y": i % 2} for i in range(2 * panels + 1)]
    pairs = [(i, i + step) for step in (1, 2) for i in range(2 * panels + 1 - step) if (i, i + step) != missing]
    return {
        "Nodes": nodes,
        "Sections": [{"section": "S", "E": 2e11, "A": 0.01, "I": 1e-4}],
        "Members": [{"member": f"{a}-{b}", "start": a, "end": b, "section": "S", "hinges": hinges} for a, b in pairs],
        "Supports": [{"node": 0, "type": "pinned"}, {"node": 2 * panels, "type": "roller"}],
        "Node loads": [{"node": panels, "Fy": -10}],
    }


@pytest.mark.parametrize(
    ("panels", "axial"),
    [(4, "elastic"), (4, "rigid"), (500, "elastic"), pytest.param(500, "rigid", marks=pytest.mark.slow)],
)
def test_a_truss_of_hinged_beams_is_sound(panels, axial):
    result = checked(warren(panels) | {"Project": {"axial": axial}})
    chord = result.member_forces.set_index("member").loc[f"{panels - 1}-{panels + 1}"]
    close([chord.N_start, chord.N_end], [-5 * panels] * 2)
    assert result.displacements.rz.isna().all()


@pytest.mark.parametrize("panels", [4, 500])
def test_a_truss_that_lacks_a_diagonal_is_a_mechanism(panels):
    assert "mechanism" in refusal(calcsheets.solve, build(warren(panels, missing=(2, 3))))


def test_a_mechanism_is_named_by_its_joints_and_their_motion():
    message = refusal(calcsheets.solve, build(beam(["roller", "roller"], node_loads=[{"node": "B", "Fy": -1}])))
    assert "joints A, B can move in x" in message and "rotate" not in message
    sway = text_model("""
        [Nodes]\nnode|x|y\nA|0|0\nB|0|3\nC|4|3\nD|4|0
        [Sections]\nsection|E|A|I\nS|2e8|0.01|1e-4
        [Members]\nmember|start|end|section|hinges\nAB|A|B|S\nBC|B|C|S|both\nCD|C|D|S
        [Supports]\nnode|type\nA;D|pinned""")
    assert "joints B, C can move in x; joints A, B, C, D can rotate" in refusal(calcsheets.solve, sway)


def test_three_hinges_in_line_are_a_mechanism():
    model = text_model("""
        [Nodes]\nnode|x|y\nA|0|0\nB|3|1\nC|6|2
        [Sections]\nsection|E|A|I\nS|2e8|0.01|1e-4
        [Members]\nmember|start|end|section|hinges\nAB|A|B|S|end\nBC|B|C|S
        [Supports]\nnode|type\nA;C|pinned""")
    message = refusal(calcsheets.solve, model)
    assert message.startswith("Nodes!A3") and "joint B can move in x and y" in message
