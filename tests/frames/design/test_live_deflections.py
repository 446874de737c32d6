"""The live peaks of a member that has no load between its ends, against closed forms."""

import math

import pytest

import calcsheets
from calcsheets.working.expr import Expr
from tests.support.models import text_model

LENGTH, EI, COUPLE = 6.0, 2e4, 30.0
BEAM = f"""
[Nodes]
node | x | y
A | 0 | 0
B | {LENGTH} | 0
[Sections]
section | E | A | I
S | 2e8 | 0.01 | 1e-4
[Members]
member | start | end | section
AB | A | B | S
[Supports]
node | type
A | pinned
B | roller
[Node loads]
case | node | M
C | B | {COUPLE}
"""


def peaks(text):
    """The greatest deflection and its place, then the least and its place."""
    working = calcsheets.solve(text_model(text), "slope-deflection")._calculation.working.complete()
    (table,) = (table for table in working.tables() if table.title == "Peaks of the members that have no load")
    cells = table.rows[0][-4:]
    assert all(isinstance(cell, Expr) and cell.op != "fixed" for cell in cells)
    return [cell.value for cell in cells]


def test_a_couple_at_one_end_gives_one_hump():
    high, high_at, low, low_at = peaks(BEAM)
    value, at = (high, high_at) if high > -low else (-low, low_at)
    assert value == pytest.approx(COUPLE * LENGTH**2 / (9 * math.sqrt(3) * EI))
    assert at == pytest.approx(LENGTH / math.sqrt(3))


def test_equal_couples_give_two_opposite_humps():
    high, high_at, low, low_at = peaks(f"{BEAM}C | A | {COUPLE}\n")
    hump = COUPLE * LENGTH**2 / (36 * math.sqrt(3) * EI)
    assert (high, low) == pytest.approx((hump, -hump))
    reach = LENGTH / (2 * math.sqrt(3))
    assert sorted([high_at, low_at]) == pytest.approx([LENGTH / 2 - reach, LENGTH / 2 + reach])


def test_opposite_couples_give_an_arc():
    """The shear is zero, so the slope is straight and has one root."""
    high, high_at, low, low_at = peaks(f"{BEAM}C | A | {-COUPLE}\n")
    value, at = (high, high_at) if high > -low else (-low, low_at)
    assert (value, at) == pytest.approx((COUPLE * LENGTH**2 / (8 * EI), LENGTH / 2))
