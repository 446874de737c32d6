"""The tables that design starts from."""

import pytest

import calcsheets
from calcsheets.working.tables import value_of
from tests.frames.design.beams import DRIFTS, beam, shear_frame
from tests.support.models import build
from tests.support.spreadsheets import assert_live
from tests.support.stale import EditedBook

PATTERNED = [{"case": "G", "pattern": "yes"}]


def tables_of(model, sheet_id, method="slope-deflection"):
    result = calcsheets.solve(build(model), method)
    assert result.passed
    (sheet,) = [sheet for sheet in result._calculation.working.complete().sheets if sheet.id == sheet_id]
    return sheet.tables


def rows_of(table):
    found = {}
    for row in table.rows:
        values = [value_of(cell) for cell in row]
        found[tuple(values[: table.keys])] = values[table.keys :]
    return found


@pytest.mark.parametrize("method", ["slope-deflection", "stiffness"])
def test_each_governing_force_has_those_that_go_with_it(method):
    loads = [{"member": "AB", "P": 90, "at": 2}, {"member": "AB", "direction": "right", "P": 5, "at": 4}]
    rows = rows_of(tables_of(beam(0, 6, Point_loads=loads, Line_loads=[]), "design.members", method)[0])
    assert rows["AB", "Sagging"][:4] == pytest.approx([2, 120, 60, 5])
    assert rows["AB", "Shear"][:4] == pytest.approx([0, 0, 60, 5], abs=1e-6)


@pytest.mark.parametrize("method", ["slope-deflection", "moment-distribution", "stiffness"])
def test_three_spans_have_the_handbook_s_coefficients(method):
    rows = rows_of(tables_of(beam(0, 6, 12, 18, Cases=PATTERNED), "design.spans", method)[0])
    found = [rows["Support B",][0], rows["Span AB",][1], rows["Span BC",][1]]
    assert found == pytest.approx([360 * 7 / 60, 360 * 0.10125, 360 * 0.075], rel=1e-4)
    assert [rows[place,][3] for place in ("Support B", "Span AB")] == ["G on AB, BC", "G on AB, CD"]


def test_the_governing_patterns_are_distributed_and_a_mirror_image_is_left_to_the_full_report():
    *tables, spans = tables_of(beam(0, 6, 12, 18, Cases=PATTERNED), "patterns.worked", "moment-distribution")
    assert [(table.title, table.report) for table in tables] == [
        ("Pattern 1, G on AB, CD", "standard"),
        ("Pattern 2, G on AB, BC", "standard"),
        ("Pattern 3, G on BC", "standard"),
        ("Pattern 4, G on BC, CD", "full"),
    ]
    (total,) = [cells for (step, _), cells in rows_of(tables[1]).items() if step == "Total"]
    assert total[1:3] == pytest.approx([42, -42], rel=1e-4)
    assert rows_of(spans)["AB", "Pattern 1"][-2:] == pytest.approx([2.7, 36.45], rel=1e-4)


def test_a_wrong_pattern_fails_its_check(monkeypatch):
    from calcsheets.frames.design import worked_patterns

    right = worked_patterns._mixture
    monkeypatch.setattr(worked_patterns, "_mixture", lambda own, one, name: right(own, one._replace(on=(0,)), name))
    result = calcsheets.solve(build(beam(0, 6, 12, Cases=PATTERNED)), "moment-distribution")
    assert [check.id for check in result._calculation.working.checks if not check.passed] == ["patterns.worked"]


def test_design_reactions_have_their_patterns():
    rows = rows_of(tables_of(beam(0, 6, 12, 18, Cases=PATTERNED), "design.members")[-1])
    assert rows["B",] == [pytest.approx(1.2 * 60), "G on AB, BC", pytest.approx(-0.1 * 60), "G on CD"]


@pytest.mark.parametrize("method", ["slope-deflection", "stiffness"])
def test_storey_drifts(method):
    rows = rows_of(tables_of(shear_frame(), "design.drifts", method)[0])
    assert rows["2",][1:6] == pytest.approx([sum(DRIFTS), DRIFTS[0], 3, DRIFTS[1], 3 / DRIFTS[1]], rel=1e-5)
    assert rows["1",][1:6] == pytest.approx([DRIFTS[0], 0, 4, DRIFTS[0], 4 / DRIFTS[0]], rel=1e-5)


@pytest.mark.parametrize("method", ["slope-deflection", "stiffness"])
@pytest.mark.parametrize("pattern", ["no", "yes"])
def test_a_drift_is_the_difference_of_the_sways_beside_it(method, pattern):
    model = shear_frame(Cases=[{"case": "Q", "pattern": pattern}])
    model["Project"] = {"axial": "elastic"}
    model["Sections"] = [{"section": name, "E": 2e8, "I": 1e-4, "A": 1e-3} for name in ("column", "beam")]
    model["Point loads"] = [{"case": "Q", "member": "floor 1; floor 2", "P": 200, "at": 1}]
    model["Combinations"] = [{"combination": "right", "Q": 1, "W": 1}, {"combination": "left", "Q": 1, "W": -1.1}]
    for _, top, foot, _, drift, *_ in rows_of(tables_of(model, "design.drifts", method)[0]).values():
        assert drift > 1e-3 and abs(top - foot) == pytest.approx(drift)


def test_each_storey_has_its_limit_and_utilisation():
    limits = [{"quantity": "drift", "limit": "h/400"}, {"quantity": "drift", "limit": 0.009}]
    rows = rows_of(tables_of(shear_frame(Limits=limits), "design.drifts")[0])
    assert rows["2",][-2:] == pytest.approx([3 / 400, DRIFTS[1] * 400 / 3], rel=1e-5)
    assert rows["1",][-2:] == pytest.approx([0.009, DRIFTS[0] / 0.009], rel=1e-5)


def test_a_continuous_beam_has_the_shear_on_each_side_of_each_support():
    rows = rows_of(tables_of(beam(0, 6, 12, 18), "design.members")[0])
    found = [rows[member, f"{sign} shear"][2] for member in ("AB", "BC") for sign in ("Positive", "Negative")]
    assert found == pytest.approx([0.4 * 60, 0.6 * 60, 0.5 * 60, 0.5 * 60])


@pytest.mark.parametrize("method", ["auto", "stiffness"])
def test_a_slack_bar_has_no_design_force_from_its_own_weight(method):
    corners = {"A": (0, 0), "B": (4, 0), "C": (0, 3), "D": (4, 3)}
    members = [{"member": name, "start": name[0], "end": name[1]} for name in ("AC", "BD", "CD", "AD", "BC")]
    model = {
        "Nodes": [{"node": name, "x": x, "y": y} for name, (x, y) in corners.items()],
        "Sections": [{"section": "s", "E": 2e8, "A": 1e-3, "weight": 0.1}],
        "Members": [
            member | {"section": "s", "type": "bar", "acts": "tension" if member["member"] in ("AD", "BC") else None}
            for member in members
        ],
        "Supports": [{"node": "A; B", "type": "pinned"}],
        "Node loads": [{"case": "W", "node": "C", "Fx": 40}],
        "Cases": [{"case": "W", "self weight": 1}],
    }
    rows = rows_of(tables_of(model, "design.members", method)[0])
    assert rows["BC",][1:] == [0, None, 0, None]
    assert rows["AD",][1] == pytest.approx(40 * 5 / 4 + 0.1 * 3 / 2)


@pytest.mark.slow
def test_pattern_envelopes_and_their_deflections_follow_edits(tmp_path):
    limits = [{"quantity": "deflection", "limit": "L/300"}, {"quantity": "stress", "limit": 2e5}]
    model = beam(
        0, 6, 12, 14, Cases=PATTERNED, Limits=limits, Point_loads=[{"case": "G", "member": "BC", "P": 9, "at": 2}]
    )
    del model["Supports"][-1]
    book = EditedBook(build(model), tmp_path / "results.xlsx")
    for edit in (
        ("Sections", 0, "I", 6e-5),
        ("Nodes", 1, "x", 5),
        ("Point loads", 0, "P", 30),
        ("Limits", 1, "limit", 9e4),
    ):
        book.type_in(*edit)
    stale, compared = book.stale()
    assert book.status.startswith("A LIMIT IS EXCEEDED") and stale == [] and compared > 300
    for table, placed in book.plan.layout.tables.items():
        if table.title.startswith(("Envelopes of", "Design forces", "Deflections", "Limits")):
            cells = [
                placed.address(row, column) for row in range(len(table.rows)) for column in range(len(table.columns))
            ]
            assert book.struck.isdisjoint(map(tuple, cells)), table.title


@pytest.mark.slow
def test_libreoffice_follows_patterns_deflections_and_limits_too(tmp_path):
    model = build(beam(0, 6, 11, Cases=PATTERNED, Limits=[{"quantity": "deflection", "limit": "L/300"}]))
    edits = {("Sections", 0, "I"): 6e-5, ("Nodes", 1, "x"): 5.2}
    sheets = ("key-results", "limits", "design.spans", "design.members", "design.deflections", "deflections")
    assert_live([(model, "slope-deflection", edits)], tmp_path, "LibreOffice", sheets, 1e-6)
