"""The span moment that the standard report works through."""

import calcsheets
from tests.support.models import text_model

TWO_BEAMS = """
[Nodes]
node | x | y
A | 0 | 0
B | 6 | 0
C | 0 | 3
D | 6 | 3
[Sections]
section | E | I
s | 2e8 | 1e-4
[Members]
member | start | end | section
fixed | A | B | s
simple | C | D | s
[Supports]
node | type
A; B | fixed
C | pinned
D | roller
[Line loads]
member | w | from | to
fixed | 24 | 0 | 6
simple | 12 | |
"""


def test_an_end_moment_is_not_taken_for_a_span_moment_where_a_load_starts_at_the_end():
    """The fixed beam has 72 at its ends and 36 in its span. The simple beam has 54."""
    working = calcsheets.solve(text_model(TWO_BEAMS))._calculation.working.complete()
    table = next(table for table in working.tables() if table.title == "Moments along the members")
    (row,) = table.digest().rows
    assert (row[0], round(row[-1], 6)) == ("simple", 54)
