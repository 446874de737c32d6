"""What a report prints of a table."""

import pytest

from calcsheets.model.units import FORCE
from calcsheets.render.pdf.selection import select
from calcsheets.working.tables import Column, Table
from tests.support.models import template


@pytest.fixture(scope="module")
def units():
    return template("portal-frame")._subject.inputs.units


def table_of(rows, **options):
    table = Table("Forces", [Column("Member"), Column("Shear", FORCE), Column("Tension", FORCE)], **options)
    for row in rows:
        table.add(*row)
    return table


def names(selection):
    return [row[0] for row in selection.table.rows]


def test_rows_and_columns_of_zeros_are_only_in_the_full_report(units):
    table = table_of([("a", 5.0, 0.0), ("b", 1e-15, 0.0), ("c", -2.0, 1e-14)])
    assert select(table, "standard", units).table.rows == [["a", 5.0], ["c", -2.0]]
    assert select(table, "full", units).table is table


def test_a_table_of_zeros_is_not_printed(units):
    chosen = select(table_of([("a", 0.0, 0.0)]), "standard", units)
    assert not chosen.table.rows and not chosen.remark


@pytest.mark.parametrize(("report", "count"), [("standard", 40), ("full", 900)])
def test_a_cut_table_keeps_the_extremes_of_both_signs(units, report, count):
    rows = [[f"m{number}", 1 + number / count, 2 + number / count] for number in range(count)]
    rows[31][1], rows[17][1], rows[23][2] = 50.0, -3.0, 70.0
    chosen = select(table_of(rows), report, units)
    assert names(chosen) == ["m17", "m23", "m31"] and "extreme values only" in chosen.remark


def test_rows_that_are_said_to_govern_are_kept_and_a_whole_table_is_not_cut(units):
    rows = [(f"m{number}", float(number), 1.0 * number) for number in range(40)]
    assert names(select(table_of(rows, governing={3, 8}), "standard", units)) == ["m3", "m8"]
    assert len(names(select(table_of(rows, whole=True), "standard", units))) == 40


def test_equal_rows_are_printed_once_in_each_case(units):
    rows = [(case, 4.0, 1.0) for case in ["G"] * 10 + ["Q"] * 10]
    assert names(select(table_of(rows), "standard", units)) == ["G", "Q"]


def test_later_sums_keep_their_totals(units):
    table = table_of([])
    for group in "abcd":
        for _ in range(9):
            table.add(group, 1.0, 2.0)
        table.add(f"sum {group}", 9.0, 18.0, total=True)
    chosen = select(table, "standard", units)
    assert names(chosen) == [*"a" * 9, "sum a", "sum b", "sum c", "sum d"] and chosen.table.totals == {9, 10, 11, 12}
