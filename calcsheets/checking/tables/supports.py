"""A support or a hinge of the wrong kind, as a distribution table shows it."""

from dataclasses import replace

import numpy as np

from calcsheets.checking.tables.distribution import Distribution, Fault
from calcsheets.checking.tables.words import Kind

SMALL = 0.02  # of the table's largest moment


def blame_supports(table: Distribution) -> None:
    """A pin that gathers moments and is never released was taken as fixed. A fixed end that gets none, as pinned.

    A hinged end that takes a share of its joint's moments was taken as rigid. The table's other faults
    then follow from that one.
    """
    locked, factors, sums = table.locked, table.head(Kind.FACTOR), table.sums()
    released, receives = table.has_entries(Kind.BALANCE), table.has_entries(Kind.CARRY)
    says_pinned = np.zeros(len(sums), bool) if factors is None else factors.values == 1
    is_left = np.abs(locked.gather @ sums - locked.couples) @ locked.gather > SMALL * table.size
    is_fed = table.carry[locked.far] != 0
    as_fixed = locked.pinned & is_left & ~released & ~says_pinned & receives & is_fed
    is_built_in = locked.bends & ~locked.rotates & table.present & released[locked.far]
    as_pinned = is_built_in & (np.abs(sums) < SMALL * table.size) & (released | (says_pinned & ~receives))
    is_joined = np.abs(sums @ (locked.node == locked.node[:, None])) < 2 * SMALL * table.size
    has_share = released if factors is None else (factors.values > 0) & (factors.values < 0.99)
    as_rigid = locked.pinned & locked.frame.hinged.ravel() & is_left & is_joined & has_share
    ends = np.flatnonzero(as_fixed | as_pinned | as_rigid).tolist()
    if not ends:
        return
    for cell, mark in table.marks.items():
        if mark.verdict in ("wrong", "close"):
            table.marks[cell] = replace(mark, verdict="carried forward", comment=f"See the support. {mark.comment}")
    table.faults.clear()
    for end in ends:
        node = locked.frame.nodes[locked.node[end]]
        if locked.frame.hinged.ravel()[end]:
            text = f"The hinge in {locked.end_name(end)} was taken as a rigid joint."
        elif as_pinned[end]:
            text = f"The support at {node} was taken as pinned; it is fixed."
        elif locked.frame.support_rows[locked.node[end]] >= 0:
            text = f"The support at {node} was taken as fixed; it is free to rotate."
        else:
            text = f"The end of {locked.end_name(end)} was taken as fixed; it is free to rotate."
        row = factors or table.fixed_rows[0]
        expected = float(not as_pinned[end]) if factors else row.values[end]
        table.faults.append((Fault.SUPPORT, table.mark(row, end, expected, "wrong", text)))
