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


def test_storey_drifts():
    rows = rows_of(tables_of(shear_frame(), "design.drifts")[0])
    assert rows["2",][1:5] == pytest.approx([sum(DRIFTS), 3, DRIFTS[1], 3 / DRIFTS[1]], rel=1e-5)
    assert rows["1",][1:5] == pytest.approx([DRIFTS[0], 4, DRIFTS[0], 4 / DRIFTS[0]], rel=1e-5)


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
