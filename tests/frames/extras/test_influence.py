"""Influence lines, against direct solves and closed forms."""

import numpy as np
import pytest

import calcsheets
from tests.support.lint import lint
from tests.support.models import build, close, refusal, solved, text_model
from tests.support.traffic import beam, crossed, ordinate, random_path, standing

TRUSS = """
[Nodes]
node | x | y
L0 | 0 | 0
L1 | 4 | 0
L2 | 8 | 0
L3 | 12 | 0
U1 | 4 | 3
U2 | 8 | 3
[Sections]
section | E | A
S | 2e8 | 0.002
[Members]
member | start | end | section | type
a | L0 | L1 | S | bar
b | L2 | L1 | S | bar
c | L2 | L3 | S | bar
top | U1 | U2 | S | bar
left | L0 | U1 | S | bar
right | U2 | L3 | S | bar
v1 | L1 | U1 | S | bar
v2 | L2 | U2 | S | bar
diagonal | U1 | L2 | S | bar
[Supports]
node | type
L0 | pinned
L3 | roller
[Paths]
member
a; b; c
[Influence lines]
quantity | member
N | diagonal
N | v1
[Vehicles]
axle load
90
[Moving loads]
name | vehicle | lane load
T | Vehicle | 6
"""


def lines_of(tables, *rows):
    return list(solved(crossed(tables, lines=rows) | {"Vehicles": [], "Moving loads": []})["influence_lines"].values())


@pytest.mark.parametrize("seed", range(4))
def test_ordinates_equal_direct_solves_at_random_positions(seed):
    tables, legs = random_path(seed)
    rng = np.random.default_rng(seed)
    positions = rng.uniform(0, sum(leg[2] for leg in legs), 12)
    direct = standing(tables, legs, [[(s, 1.0)] for s in positions])
    frame, solution, rows, expected = direct.frame, direct.solution, [], []
    force, moment, movement = (
        scale.max() for scale in (solution.force_scale, solution.moment_scale, solution.movement_scale)
    )
    for name in dict.fromkeys([*(leg[0] for leg in legs), *frame.members[:2]]):
        member = frame.members.index(name)
        length, (c, s) = frame.lengths[member], frame.directions[member]
        for at in (0.0, float(rng.uniform(0, length)), float(length)):
            rows += [{"quantity": quantity, "member": name, "at": at} for quantity in "NVM"]
            expected += [(direct.diagrams.at(q, member, at), moment if q == "M" else force) for q in "NVM"]
        if abs(s) < 1e-12:
            rows.append({"quantity": "uy", "member": name, "at": 0.3 * length})
            expected.append((c * direct.diagrams.at("deflection", member, 0.3 * length), movement))
    for node in frame.supported:
        rows += [{"quantity": f"reaction {name}", "node": frame.nodes[node]} for name in ("Fx", "Fy", "M")]
        expected += zip(solution.reactions[:, node].T, (force, force, moment), strict=True)
    for node in np.flatnonzero(frame.turns)[-3:]:
        rows += [{"quantity": name, "node": frame.nodes[node]} for name in ("ux", "uy", "rz")]
        expected += [(values, movement) for values in solution.displacements[:, node].T]
    for line, (values, scale) in zip(lines_of(tables, *rows), expected, strict=True):
        close([ordinate(line, s) for s in positions], values, scale=scale)


@pytest.mark.parametrize("seed", range(4))
def test_a_movement_within_a_member_is_that_of_a_node_put_there(seed):
    tables, legs = random_path(seed)
    name, _, length, _, ends = legs[0]
    tables["Paths"][0]["transfer"] = "direct"
    inside = lines_of(tables, *({"quantity": q, "member": name, "at": 0.4 * length} for q in ("ux", "uy", "rz")))
    old = next(member for member in tables["Members"] if member["member"] == name)
    a, b = (next(node for node in tables["Nodes"] if node["node"] == end) for end in ends)
    tables["Nodes"].append({"node": "new", **{axis: 0.6 * a[axis] + 0.4 * b[axis] for axis in "xy"}})
    hinges = "both" if old["type"] else old["hinges"]
    if old["type"] and tables["Project"]["axial"] == "rigid":
        pytest.skip("a bar stretches, and the beams that would stand for it do not")
    tables["Members"].append(
        old | {"member": "rest", "start": "new", "type": None, "hinges": "end" if hinges in ("end", "both") else None}
    )
    old |= {"end": "new", "type": None, "hinges": "start" if hinges in ("start", "both") else None}
    tables["Paths"][0]["member"] = f"rest; {name}" if legs[0][1] else f"{name}; rest"
    at_node = lines_of(tables, *({"quantity": q, "node": "new"} for q in ("ux", "uy", "rz")))
    positions = np.linspace(0, inside[0]["positions"][-1], 23)[:-1]
    close(*([[ordinate(line, s) for s in positions] for line in found] for found in (inside, at_node)))


def test_a_simple_beam_has_the_textbook_lines():
    rows = [{"quantity": quantity, "member": "AB", "at": 4} for quantity in ("V", "M")]
    shear, moment, sag = lines_of(beam(10), *rows, {"quantity": "uy", "member": "AB", "at": 5})
    jump = shear["positions"].index(4)
    close([shear["positions"][jump + 1], *shear["ordinates"][jump : jump + 2]], [4, -0.4, 0.6])
    close([*shear["areas"], *moment["areas"]], [1.8, -0.8, 12, 0])
    assert moment["max"] == pytest.approx({"value": 2.4, "position": 4})
    close([sag["min"]["value"], sag["areas"][1]], [-(10**3) / 48e5, -5 * 10**4 / 384e5])


def test_the_support_moment_of_two_spans_peaks_between_the_stations():
    (line,) = lines_of(beam(10, 10), {"quantity": "M", "member": "AB", "node": "B"})
    assert line["min"] == pytest.approx({"value": -10 / (6 * 3**0.5), "position": 10 / 3**0.5})
    close(line["areas"], [0, -12.5])


def test_a_sideways_load_on_a_mast():
    mast = beam(5, free="B", Paths=[{"member": "AB", "direction": "right"}])
    mast["Nodes"][1] |= {"x": 0, "y": 5}
    (line,) = lines_of(mast, {"quantity": "reaction M", "node": "A"})
    assert line["min"] == pytest.approx({"value": -5, "position": 5})


def test_a_truss_takes_its_load_by_the_lever_rule():
    result = solved(text_model(TRUSS))
    diagonal, hanger = result["influence_lines"].values()
    close([ordinate(diagonal, s) for s in (2, 4, 5, 6, 8)], np.array([-1, -2, -1, 0, 2]) / 6 / 0.6)
    close([ordinate(hanger, s) for s in (1, 4, 7, 10)], [0.25, 1, 0.25, 0])
    members = result["envelopes"]["T"]["members"]
    pull = members["diagonal"]["N_max"]
    close([pull["value"], pull["position"], *pull["lane"][0]], [(90 + 6 * 3) / 1.8, 8, 6, 12])
    assert members["b"]["M_max"]["value"] == members["b"]["M_min"]["value"] == 0


def test_a_model_with_moving_loads_alone_has_a_workbook_and_figures(tmp_path):
    result = calcsheets.solve(text_model(TRUSS))
    result.write(tmp_path / "truss.xlsx")
    lint(tmp_path / "truss.xlsx")
    assert result.warnings == [] and {"influence-lines", "moving-loads", "moving-envelopes"} <= set(result.tables)
    blocks = [block for sheet in result._calculation.working.sheets for block in sheet.blocks]
    (drawing,) = (block for block in blocks if getattr(block, "name", "") == "N envelope")
    assert {"60.0*", "−60.0*"} <= {getattr(item, "text", "") for item in drawing.items()}


@pytest.mark.parametrize(
    ("sheet", "rows", "message"),
    [
        ("Paths", [{"member": "AB; CD"}], "Paths!A2: The path is broken: member 'CD'"),
        ("Paths", [{"member": "AB"}, {"member": "AB"}], "Paths!A3: Member 'AB' is in this path already"),
        ("Paths", [{"path": "P", "member": "AB"}, {"member": "BC"}], "Paths!A3: This row names no path"),
        ("Paths", [{"member": "AB", "direction": "up"}, {"member": "BC"}], "Paths!B3: A path has one direction"),
        ("Paths", [{"path": "P", "member": "AB"}, {"path": "Q", "member": "BC"}], "There are several paths"),
        ("Paths", [], "There is no path"),
        ("Influence lines", [{"quantity": "M", "member": "AB"}], "M varies along member 'AB'"),
        ("Influence lines", [{"quantity": "M", "node": "B"}], "M is read in a member"),
        ("Influence lines", [{"quantity": "V", "member": "AB", "at": 11}], "Influence lines!C2: 11 is beyond the end"),
        (
            "Influence lines",
            [{"quantity": "V", "member": "AB", "node": "C"}],
            "Influence lines!C2: Node 'C' is not an end",
        ),
        ("Influence lines", [{"quantity": "reaction Fy", "node": "D"}], "Influence lines!B2: Node 'D' has no support"),
        ("Influence lines", [{"quantity": "uy", "node": "D"}] * 2, "is in Influence lines!A2 too"),
        ("Influence lines", [{"quantity": "uy", "node": "D", "path": "Q"}], "Influence lines!C2: Unknown path 'Q'"),
        ("Moving loads", [{"name": "T", "vehicle": "W"}], "Moving loads!B2: Unknown vehicle 'W'"),
        ("Moving loads", [{"name": "T", "lane load": 0}], "This row has no load"),
        ("Vehicles", [{"axle load": 1, "spacing": 2}, {"axle load": 1}], "Vehicles!B2: This is the first axle"),
        ("Vehicles", [{"axle load": 1}, {"axle load": 1}], "This axle has no place"),
        ("Vehicles", [{"axle load": 1, "distance": d} for d in (0, 4, 4)], "Vehicles!B4: This axle is not behind"),
        ("Vehicles", [{"axle load": 1}, {"axle load": 1, "distance": 2, "spacing": 3}], "disagree"),
        ("Vehicles", [{"axle load": 0}], "No axle of 'Vehicle' has a load"),
    ],
)
def test_bad_input_is_refused(sheet, rows, message):
    assert message in refusal(calcsheets.solve, build(crossed(beam(10, 10, 2, free="D")) | {sheet: rows}))
