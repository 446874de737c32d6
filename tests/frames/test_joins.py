"""A supported or loaded node along a member joins it, and the results are those of the member as typed."""

import copy
import dataclasses
import math

import numpy as np
import pytest

import calcsheets
from calcsheets.checking.claims import judge_claims
from calcsheets.model import cutting
from calcsheets.model.frame import Frame
from tests.support.models import close, random_frame, refusal, solved, text_model
from tests.support.spreadsheets import PROGRAMS, assert_live, edit, recalculate, status

BEAM = """
[Nodes]
node | x | y
A | 0 | 0
B | 4 | 0
C | 8 | 0

[Sections]
section | E | A | I
S | 2e8 | 0.01 | 1e-4

[Members]
member | start | end | section
AC | A | C | S

[Supports]
node | type
A | pinned
B; C | roller

[Line loads]
member | w
AC | 10
"""
RIGID_BEAM = BEAM.replace("0.01", "")
METHODS = ["slope-deflection", "storey", "force", "moment-distribution", "joint-index", "stiffness"]


def test_every_field_of_a_frame_is_carried_to_its_pieces():
    made_anew = ("nodes", "xy", "members", "ends", "joins", "contact", "pieces")
    unchanged = ("tapers", "sense", "second_order")
    named = [*cutting.BY_MEMBER, *cutting.BY_END, *cutting.BY_NODE, *made_anew, *unchanged]
    assert sorted(named) == sorted(field.name for field in dataclasses.fields(Frame))


@pytest.mark.parametrize("method", METHODS)
def test_a_support_along_a_beam_holds_it(method):
    result = solved(text_model(RIGID_BEAM), method)
    case = result["cases"]["LC1"]
    assert list(case["members"]) == ["AC"] and result["warnings"] == [] and method in result["methods"]
    beam = case["members"]["AC"]
    close([beam["M_min"], beam["M_min_at"], beam["M_max"], beam["M_max_at"]], [-20, 4, 11.25, 1.5])
    close([case["reactions"][node]["Fy"] for node in "ABC"], [15, 50, 15])
    close(beam["deflection"], -10 * 4**4 / 184.6 / 2e4, 1e-3)


def with_joins(seed, square):
    """A random frame with a sprung, loaded node along two of its beams; and the same with those split by hand."""
    joined = random_frame(seed, square)
    places = {row["node"]: np.array([row["x"], row["y"]]) for row in joined["Nodes"]}
    loaded = {row["member"] for sheet in ("Point loads", "Line loads") for row in joined[sheet]}
    beams = [row for row in joined["Members"] if not row["type"] and row["member"] in loaded][:2]
    cuts = {}
    for number, beam in enumerate(beams):
        start, end = places[beam["start"]], places[beam["end"]]
        x, y = (start + (end - start) * 0.45).tolist()
        joined["Nodes"].append({"node": f"j{number}", "x": x, "y": y})
        joined["Supports"].append({"node": f"j{number}", "ux": 3e3, "uy": 2e4, "rz": 5e3, "angle": None})
        joined["Node loads"].append({"case": "L", "node": f"j{number}", "Fx": 4, "Fy": -9, "M": 5})
        cuts[beam["member"]] = (f"j{number}", 0.45 * math.dist(start, end), math.dist(start, end))
    split = copy.deepcopy(joined)
    for name, (node, at, length) in cuts.items():
        split_by_hand(split, name, node, at, length)
    return joined, split, cuts


def split_by_hand(tables, name, node, at, length):
    (first,) = (row for row in tables["Members"] if row["member"] == name)
    second = first | {
        "member": f"{name}b",
        "start": node,
        "hinges": "end" if first["hinges"] in ("end", "both") else None,
    }
    first |= {"end": node, "hinges": "start" if first["hinges"] in ("start", "both") else None}
    tables["Members"].append(second)
    for row in tables["Point loads"]:
        if row["member"] == name and row["at"] > at:
            row |= {"member": f"{name}b", "at": row["at"] - at}
    tables["Temperatures"] += [row | {"member": f"{name}b"} for row in tables["Temperatures"] if row["member"] == name]
    for row in [row for row in tables["Line loads"] if row["member"] == name]:
        ends = [row["from"] or 0.0, row["to"] or length]  # they lie either side of the node
        last = row["w"] if row["w end"] is None else row["w end"]
        middle = float(np.interp(at, ends, [row["w"], last]))
        beyond = {"member": f"{name}b", "from": None, "to": ends[1] - at, "w": middle, "w end": last}
        tables["Line loads"].append(row | beyond)
        row |= {"to": None, "w end": middle}


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 4, 5))])
def test_random_frames_agree_with_the_same_split_by_hand(seed):
    joined, split, cuts = with_joins(seed, square=seed % 2 == 0)
    found = solved(joined, ["slope-deflection", "force"][seed // 4])["cases"]["U"]
    expected = solved(split, "stiffness")["cases"]["U"]
    for kind in ("reactions", "displacements"):
        close(*([list(row.values()) for row in case[kind].values()] for case in (found, expected)), 1e-8)
    assert list(found["members"]) == [row["member"] for row in joined["Members"]]
    for name in cuts:
        whole, first, second = found["members"][name], expected["members"][name], expected["members"][f"{name}b"]
        for key in ("end_moments", "N", "V", "M"):
            close(whole[key], [first[key][0], second[key][1]], 1e-8, 100)
        close(whole["M_max"], max(first["M_max"], second["M_max"]), 1e-8, 100)
        close(whole["M_min"], min(first["M_min"], second["M_min"]), 1e-8, 100)
        close(whole["deflection"], max(first["deflection"], second["deflection"], key=abs), 1e-8)


def test_a_node_with_rounded_coordinates_joins_a_rigid_rafter_without_a_false_arch():
    model = RIGID_BEAM.replace("B | 4 | 0", "B | 3 | 1.333").replace("C | 8 | 0", "C | 9 | 4")
    model = model.replace("B; C | roller", "C | pinned") + "\n[Node loads]\nnode | Fy\nB | -12\n"
    result = solved(text_model(model.replace("AC | 10", "AC | 0")))
    assert "slope-deflection" in result["methods"]
    close(result["cases"]["LC1"]["members"]["AC"]["M_max"], 12 * 3 * 6 / 9, 1e-4)


def test_a_load_that_stands_on_the_node_goes_straight_to_its_support():
    result = solved(text_model(BEAM + "\n[Point loads]\nmember | P | M | at\nAC | 100 | 8 | 4\n"))
    case = result["cases"]["LC1"]
    close([case["reactions"][node]["Fy"] for node in "ABC"], [14, 150, 16])
    close(case["members"]["AC"]["M_min"], -24)


def test_a_node_where_two_members_cross_joins_both():
    model = BEAM.replace("C | 8 | 0", "C | 8 | 0\nD | 4 | -3\nE | 4 | 3").replace(
        "AC | A | C | S", "AC | A | C | S\nDE | D | E | S"
    )
    model = model.replace("A | pinned\nB; C | roller", "A; C; D; E | pinned").replace("AC | 10", "AC | 0")
    case = solved(text_model(model + "\n[Node loads]\nnode | Fy\nB | -12\n"))["cases"]["LC1"]
    close(case["displacements"]["B"]["uy"], -12 / (48 * 2e4 / 8**3 + 2 * 2e6 / 3))


def test_a_pattern_turns_the_whole_member_on_or_off():
    model = BEAM.replace("member | w\nAC | 10", "case | member | w\nQ | AC | 10")
    result = solved(text_model(model + "\n[Cases]\ncase | pattern\nQ | yes\n"))
    close(result["envelopes"]["Q"]["members"]["AC"]["M_min"]["value"], -20)
    assert "spans on or off together" in result["warnings"][0]["message"]


def test_the_force_method_finds_places_on_the_member_as_typed():
    asked = (
        "\n[Redundants]\nquantity | member | node\nM | AC | B\n\n[Unit loads]\nquantity | member | at\nuy | AC | 6\n"
    )
    (moved,) = solved(text_model(BEAM + asked))["methods"]["force"]["unit_loads"]
    close(moved["values"]["LC1"], -10 * 4**4 / 192 / 2e4)


def test_claims_may_name_the_node_along_the_member():
    claims = "\n[Claims]\nquantity | member | node | value\nM | AC | B | -20.0\nreaction Fy | | B | 40.0\n"
    review = judge_claims(text_model(BEAM + claims)._subject)
    assert [mark.verdict for mark in review.claims] == ["agrees", "wrong"]


def test_what_cannot_join_is_refused_or_named():
    bar = BEAM.replace("section\nAC | A | C | S", "section | type\nAC | A | C | S | bar")
    assert "Nodes!A3" in (message := refusal(text_model, bar)) and "the bar 'AC'" in message
    twice = BEAM.replace("C | 8 | 0", "C | 8 | 0\nD | 4 | 0").replace("B; C", "B; C; D")
    assert "same place along member 'AC'" in refusal(text_model, twice)
    (warning,) = solved(text_model(BEAM.replace("B | 4 | 0", "B | 4 | 0.5")))["warnings"]
    assert "Its support, in Supports!A3, holds nothing" in warning["message"]
    assert "joints A, B, C can move in x" in refusal(solved, text_model(BEAM.replace("pinned", "roller")))


@pytest.mark.slow
def test_the_working_follows_edits_until_the_node_leaves_its_member(tmp_path):
    loads = "member | w | w end | from\nAC | 10 | 4 | 1\n\n[Point loads]\nmember | P | at\nAC | 30 | 6\n"
    model = text_model(BEAM.replace("member | w\nAC | 10\n", loads))
    edits = {("Nodes", 1, "x"): 3.2, ("Nodes", 2, "x"): 9, ("Line loads", 0, "from"): 2, ("Point loads", 0, "at"): 5}
    assert_live([(model, None, edits)], tmp_path, PROGRAMS)
    calcsheets.solve(model).write(tmp_path / "results.xlsx")
    for number, change in enumerate([{("Nodes", 1, "y"): 0.5}, {("Point loads", 0, "at"): 3}, {("Nodes", 1, "x"): 9}]):
        (values,) = recalculate([edit(tmp_path / "results.xlsx", change, tmp_path / f"{number}.xlsx")], "IronCalc")
        assert "again" in status(values)


@pytest.mark.slow
def test_a_frame_with_joins_is_written_out(tmp_path):
    result = calcsheets.solve(text_model(BEAM))
    result.write(tmp_path / "results.xlsx")
    result.write(tmp_path / "report.pdf")
    assert result.passed and (tmp_path / "report.pdf").stat().st_size > 10_000
