"""Each kind of structure states its problem on page one and on the Summary's first screen."""

import pytest

import calcsheets
from calcsheets.working.figures import Chart, Drawing
from calcsheets.working.tables import Table
from tests.structures.test_span_trains import railway
from tests.support.models import build, template
from tests.support.reports import pages


def stated(model):
    overview = calcsheets.solve(model)._calculation.overview
    assert {type(block) for block in overview} == {Drawing, Table, Chart}
    (table,) = (block for block in overview if isinstance(block, Table))
    return [dict(zip((column.title for column in table.columns), row, strict=True)) for row in table.rows], table.note


@pytest.mark.slow
def test_a_girder_states_its_stretches_and_its_material():
    rows, note = stated(template("s-curved-girder"))
    assert [row["Radius"] for row in rows] == ["60", "60 to ∞", "∞ to −60", "−60"] and "E = 32 GPa" in note
    (row,), _ = stated(template("kamihimekawa-bridge"))
    assert (row["Length"], row["I"], row["A"]) == ("80", "0.658 to 6.57", "3.46 to 5.85")


def test_a_span_states_its_trains():
    (row,), note = stated(build(railway()))
    assert (row["Span"], row["Dead load"]) == ("20", "196.1") and "HSLM-A1, at 72 m/s (259 km/h)" in note


def test_an_arch_states_the_weights_of_both_halves():
    (row,), _ = stated(template("tied-arch"))
    assert (row["Hangers"], row["Arch weight"], row["Deck weight"]) == ("11", "132", "313.5")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["kamihimekawa-bridge", "impact-tables", "suspension-cable", "tied-arch"])
def test_the_standard_report_is_short_and_has_its_answer_first(name, tmp_path):
    calcsheets.solve(template(name)).write(tmp_path / "r.pdf")
    text = pages(tmp_path / "r.pdf")
    assert len(text) <= 8 and "Key results" in text[0] and "Settings" not in text[0]


def test_a_uniform_girder_prints_each_run_of_equal_rows_once():
    tables = {table.name: table for table in calcsheets.solve(template("simple-girder"))._calculation.working.tables()}
    names = {name: [row[0] for row in tables[name].digest().rows] for name in ("segments", "masses", "three-moment")}
    assert names == {"segments": ["1 to 12"], "masses": ["0", "1 to 11", "12"], "three-moment": ["1", "2 to 10", "11"]}
