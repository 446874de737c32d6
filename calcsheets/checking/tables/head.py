"""The marking of a distribution table's head: stiffnesses, factors and fixed-end moments."""

import numpy as np

from calcsheets.checking.tables.distribution import FACTOR_ROOM, Distribution, Fault, Row
from calcsheets.checking.tables.words import Kind
from calcsheets.model.frame import Array


def mark_head(table: Distribution, right_fixed: Array, couples: Array) -> None:
    """It leaves the table with the factors and the fixed-end moments that its steps are to be worked from."""
    _mark_factors(table)
    _mark_carry_factors(table)
    if drafts := [table.row(line, is_moment=True) for line in table.table.of(Kind.DRAFT)]:
        _mark_fixed(table, drafts, right_fixed, couples)
    table.fixed = _mark_fixed(table, table.fixed_rows, right_fixed, couples)


def _mark_stiffnesses(table: Distribution) -> Array | None:
    """Only their ratios at each joint matter. It returns them as the table has them, if any is wrong."""
    row, locked = table.head(Kind.STIFFNESS), table.locked
    if row is None:
        return None
    given = np.where(row.filled, row.values, row.values[locked.far])  # one value may stand for a member
    steps = np.where(row.filled, row.steps, row.steps[locked.far])
    rooms = np.minimum(steps / 2, 0.03 * given) + 0.002 * given
    right, plain = table.scheme.stiffness, locked.scheme(False).stiffness
    telling = (given > 0) & locked.shared
    ratios = given[telling] / right[telling]
    votes = [np.isclose(ratios, ratio, rtol=0.03).sum() for ratio in ratios]
    expected = right * (ratios[np.argmax(votes)] if votes else 1.0)
    wrong = np.zeros(len(given), bool)
    for joint in locked.gather:
        ends = (joint > 0) & telling
        if ends.any() and not any(_in_proportion(given[ends], rooms[ends], k[ends]) for k in (right, plain)):
            wrong |= ends & (np.abs(given - expected) > rooms)
    for end in np.flatnonzero(row.filled).tolist():
        if wrong[end]:
            table.fault(Fault.STIFFNESS, row, end, expected[end], " That is on the scale of the others.")
        else:
            table.mark(row, end, row.values[end], "agrees")
    return np.where(given > 0, given, expected) * locked.bends if wrong.any() else None


def _mark_factors(table: Distribution) -> None:
    locked, stiffness, right = table.locked, _mark_stiffnesses(table), table.scheme.factors
    own = right if stiffness is None else locked.factors(stiffness)
    table.factors = own.copy()
    if row := table.head(Kind.FACTOR):
        is_balanced = table.has_entries(Kind.BALANCE)
        ends_in_balance = np.abs(locked.gather @ table.sums() - locked.couples) @ locked.gather < 0.03 * table.size
        is_idle = (~locked.rotates & ~is_balanced) | (locked.pinned & ends_in_balance)
        for end in np.flatnonzero(row.filled).tolist():
            value = row.values[end]
            if abs(value - right[end]) <= FACTOR_ROOM or (is_idle[end] and value in (0, 1)):
                table.mark(row, end, right[end], "agrees")
            elif abs(value - own[end]) <= FACTOR_ROOM:
                table.mark(row, end, own[end], "carried forward", f"The right factor is {right[end]:.3f}.")
            else:
                table.fault(Fault.FACTOR, row, end, own[end])
            if not is_idle[end]:
                table.factors[end] = value


def _mark_carry_factors(table: Distribution) -> None:
    if row := table.head(Kind.CARRY_FACTOR):
        plain = table.locked.scheme(False).carry
        for end in np.flatnonzero(row.filled).tolist():
            allowed = (table.carry[end], table.carry[end ^ 1], plain[end], plain[end ^ 1])
            if min(abs(row.values[end] - factor) for factor in allowed) <= FACTOR_ROOM:
                table.mark(row, end, row.values[end], "agrees")
            else:
                table.fault(Fault.CARRY, row, end, table.carry[end])


def _mark_fixed(table: Distribution, rows: list[Row], right: Array, couples: Array) -> Array:
    """Several rows, as for loads and a settlement, are marked by their sum. An end with no column is taken as right."""
    given = np.sum([row.values for row in rows], axis=0)
    meant = table.fixed_as_meant(right, couples, given)
    rooms = np.sum([table.digits(row) for row in rows], axis=0) + 0.004 * np.abs(meant)
    for end in np.flatnonzero(table.present).tolist():
        filled, lacking = [row for row in rows if row.filled[end]], meant[end] - given[end]
        for row in filled:
            table.mark(row, end, row.values[end] + lacking, "agrees")
        if abs(lacking) > rooms[end]:
            row = (filled or rows)[0]
            table.fault(Fault.FIXED, row, end, row.values[end] + lacking)
    return np.where(table.present, given, meant)


def _in_proportion(values: Array, rooms: Array, right: Array) -> bool:
    return bool(((values - rooms) / right).max() <= ((values + rooms) / right).min())
