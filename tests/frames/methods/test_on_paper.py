"""The methods' tables as the standard report prints them."""

import pytest

from tests.support.models import template, text_model
from tests.support.paper import printed, rows_of, titled

PORTAL = """
    [Nodes]
    node | x | y
    A | 0 | 0
    B | 0 | 4
    C | 6 | 4
    D | 6 | 0
    [Sections]
    section | E | I
    s | 2e8 | 1e-4
    [Members]
    member | start | end | section
    AB | A | B | s
    BC | B | C | s
    CD | C | D | s
    [Supports]
    node | type
    A; D | pinned
    [Line loads]
    case | member | w
    G | BC | 10
    [Node loads]
    case | node | Fx
    W | B | 5
"""


def test_one_redundant_is_the_quotient_of_two_integrals():
    tables = printed(text_model(PORTAL), "force")
    assert not any(table.kind == "equations" or table.title == "Fixed-end moments" for table in tables.values())
    found = {row[0]: row[1:] for row in rows_of(tables["Compatibility"])}
    loads, own, redundant = found["G"]
    assert redundant == pytest.approx(-loads / own)
    assert abs(redundant) == pytest.approx(10 * 36 / (4 * (2 * 4 / 6 + 3)))  # w L²/4(2k + 3), with k = h/L
    sums = {row[0]: row[-1] for row in rows_of(tables["Product integrals of the loads"]) if row[1] == "Sum"}
    assert sums["G"] == pytest.approx(loads)
    assert rows_of(tables["Product integrals of the unit states"])[-1][-1] == pytest.approx(own)


def test_the_storey_methods_load_terms_show_what_they_are_made_of():
    rows = rows_of(
        printed(text_model(PORTAL + "[Project]\nsetting | value\nsymmetry | ignore"), "storey")["Load terms"]
    )
    assert ["W", "Sway R₁", "5 × 4"] in [row[:3] for row in rows]


def test_reactions_are_found_from_equations_in_numbers():
    rows = rows_of(printed(template("floor-beam"), "statics")["Reactions by equilibrium"])
    assert [row[3] for row in rows if row[0] == "Live"] == ["6 R(yB) = 175", "R(yA) + 29.17 = 65"]


@pytest.mark.slow
def test_a_distribution_stops_early_and_its_columns_still_add_up():
    table = titled(printed(template("concrete-beam"), "auto"), "Pattern 1")
    _, *steps, total = rows_of(table)
    assert [row[0] for row in steps[-2:]] == ["Balance 5", "Later cycles, summed"]
    for column in range(2, len(total)):
        assert sum(row[column] or 0.0 for row in steps) == pytest.approx(total[column], abs=0.05)
