"""The body of a distribution table, marked from its author's own earlier cells, in whatever order they worked.

A balance must share out what is unbalanced at its joint, and it then owes a carry-over to each far end.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calcsheets.checking.claims.rough import error_allowed
from calcsheets.checking.locked import Worked
from calcsheets.checking.slips import slip
from calcsheets.checking.tables.distribution import Distribution, Fault, Row
from calcsheets.checking.tables.words import Kind
from calcsheets.model.frame import Array
from calcsheets.working.marks import Verdict, percent

NEGLIGIBLE = 0.01  # of the largest moment: a carry-over that may be left out
TRIFLE = 0.001  # of the largest moment: a difference that is no mistake
ROUNDING = 0.02  # the error that rounded factors alone may leave


class Owed(NamedTuple):
    number: int  # of the row that has the balance
    amount: float
    room: float


class Steps:
    """After ``mark``, ``error`` is that of the totals, as a share of the largest."""

    def __init__(self, table: Distribution, right_fixed: Array, couples: Array) -> None:
        self.table, self.locked, self.couples = table, table.locked, couples
        self.right = self._converged(right_fixed).moments
        self.largest = max(np.abs(self.right).max(), 0.1 * np.abs(right_fixed).max()) or 1.0
        self.running = table.fixed.copy()
        self.fresh = self.locked.gather @ table.fixed - couples  # what has come to each joint since it was balanced
        self.doubt = np.sum([table.digits(row) for row in table.fixed_rows], axis=0) / 2
        self.owed: dict[int, list[Owed]] = {end: [] for end in range(len(table.fixed))}
        self.balanced: list[tuple[int, int]] = []  # each row's index, with a joint
        self.error, self.is_rough, self.is_early = 0.0, False, False

    def _converged(self, fixed: Array) -> Worked:
        scheme = replace(self.locked.scheme(), fixed=fixed)
        return self.locked.converged(scheme, sway=False, couples=self.couples)

    @property
    def cycles(self) -> int:
        joints = [joint for _, joint in self.balanced if self.locked.gather[joint] @ self.locked.shared]
        return max(map(joints.count, joints), default=0)

    @property
    def order(self) -> str:
        rows: dict[int, list[str]] = {}
        for index, joint in self.balanced:
            if self.locked.gather[joint] @ self.locked.shared:
                rows.setdefault(index, []).append(self._name(joint))
        if not rows or any(len(names) > 1 for names in rows.values()):
            return "the joints are balanced together" if rows else "it shows no balancing"
        if len({names[0] for names in rows.values()}) == 1:
            return f"only joint {next(iter(rows.values()))[0]} is balanced"
        return f"the joints are released in the order {', '.join([names[0] for names in rows.values()][:12])}"

    def _name(self, joint: int) -> str:
        return self.locked.frame.nodes[self.locked.node[self.locked.gather[joint].argmax()]]

    def mark(self) -> None:
        for index, row in enumerate(self.table.rows):
            if row.line.kind is Kind.TOTAL:
                self._mark_sums(row)
            else:
                self._mark_row(index, row)
        self._mark_forgotten()
        self._mark_totals()

    def _mark_row(self, index: int, row: Row) -> None:
        locked, table = self.locked, self.table
        sent = row.values * table.carry
        carried = row.filled.copy()
        joints = [j for j, ends in enumerate(locked.gather) if ends @ (row.values != 0) and self._is_balance(row, j)]
        for joint in joints:
            ends = (locked.gather[joint] > 0) & table.present
            self._mark_balance(row, joint, ends)
            carried &= ~ends
        for joint in joints:
            for end in np.flatnonzero(locked.gather[joint] * sent * table.present[locked.far]).tolist():
                self.owed[end ^ 1].append(Owed(index, sent[end], table.digits(row)[end] / 2))
            self.balanced.append((index, joint))
            self.fresh[joint] = 0.0
        for end in np.flatnonzero(carried).tolist():
            self._mark_carry(row, end)
        self.running += row.values
        self.doubt += table.digits(row) / 2 * row.filled
        self.fresh += locked.gather @ (row.values * carried)

    def _shares(self, row: Row, joint: int) -> Array:
        """(ways, ends): of all that is unbalanced, of what came since the last balance, or with what is still owed."""
        ends = self.locked.gather[joint]
        whole = ends @ self.running - self.couples[joint]
        owed = sum(item.amount for end in np.flatnonzero(ends).tolist() for item in self.owed[end])
        beside = ends @ (row.values * self.table.carry)[self.locked.far]
        ways = [whole, self.fresh[joint], whole + owed, whole + owed + beside]
        # Where the joints are taken in turn along one row, only those on one side have been balanced yet.
        for end in np.flatnonzero(ends):
            ways.append(whole + owed + row.values[end ^ 1] * self.table.carry[end ^ 1])
        return -np.outer(ways, self.table.factors * ends)

    def _is_balance(self, row: Row, joint: int) -> bool:
        ends = self.locked.gather[joint] > 0
        if row.line.kind is Kind.CARRY:
            return False
        as_balance = np.abs(self._shares(row, joint) - row.values * ends).sum(axis=1).min()
        owed = np.array([sum(item.amount for item in items) for items in self.owed.values()])
        beside = (row.values * self.table.carry)[self.locked.far]
        as_carry = min(np.abs(due - row.values)[ends & row.filled].sum() for due in (owed, beside, owed + beside))
        if row.line.kind is Kind.BALANCE:
            rounding = self.table.digits(row)[ends].sum()
            return bool(as_balance <= max(as_carry, 2 * rounding) or as_carry > rounding)
        return bool(as_balance < as_carry)

    def _mark_balance(self, row: Row, joint: int, ends: Array) -> None:
        table = self.table
        table.tainted[ends] = table.tainted[ends].any()
        expected, rooms = self._nearest_shares(row, joint, ends)
        fitting = np.abs(expected - row.values) <= rooms
        fault = Fault.BALANCE if fitting[ends].all() else self._fault_in_balance(row, joint, ends)
        for end in np.flatnonzero(ends).tolist():
            if not fitting[end]:
                why = _probably(row, end, expected[end], rooms[end]) if fault is Fault.BALANCE else ""
                table.fault(fault, row, end, expected[end], why)
            elif row.filled[end]:
                self._follows(row, end, expected[end])

    def _nearest_shares(self, row: Row, joint: int, ends: Array) -> tuple[Array, Array]:
        """The way to balance that most entries fit, and how far from it each may be."""
        table, ways = self.table, self._shares(row, joint)
        doubt = self.locked.gather[joint] @ np.minimum(self.doubt, 3 * table.digits(row))
        unbalanced = np.abs(ways).sum(axis=1, keepdims=True)
        rooms = np.maximum(table.digits(row) + table.factors * doubt + 0.0051 * unbalanced, TRIFLE * self.largest)
        best = int(((np.abs(ways - row.values) <= rooms) & ends).sum(axis=1).argmax())
        return ways[best], rooms[best]

    def _fault_in_balance(self, row: Row, joint: int, ends: Array) -> Fault:
        """If it is a habit and no slip, the later balances are worked with that habit."""
        table, own = self.table, row.values * ends
        expected, rooms = self._nearest_shares(row, joint, ends)
        room, couple = rooms[ends].sum(), self.couples[joint]
        for lost in (couple, 2 * couple) if abs(couple) > room else ():
            if abs(own.sum() - expected.sum() + lost) <= room:
                self.couples = self.couples - lost * (np.arange(len(self.couples)) == joint)
                return Fault.COUPLE
        if abs(own.sum() - expected.sum()) > room or abs(own.sum()) <= room:
            return Fault.BALANCE
        if table.head(Kind.FACTOR) or any(joint == earlier for _, earlier in self.balanced):
            return Fault.SHARES
        table.factors[ends] = own[ends] / own.sum()
        return Fault.FACTOR

    def _mark_carry(self, row: Row, end: int) -> None:
        items, value = self.owed[end], row.values[end]
        digit = self.table.digits(row)[end]
        self.table.tainted[end] |= self.table.tainted[end ^ 1] and bool(items)
        choices = [items, items[-1:], items[:1], []] if value else [[]]  # a zero pays nothing that is owed
        for chosen in choices:
            due, room = sum(item.amount for item in chosen), sum(item.room for item in chosen)
            if self.table.carry[end ^ 1] != 0.5:  # the factor may be rounded
                room += 0.005 * abs(due)
            if abs(value - due) <= max(digit + room, TRIFLE * self.largest):
                self._follows(row, end, due, source=end ^ 1)
                break
        else:
            chosen = items[-1:]
            due = sum(item.amount for item in chosen)
            why = _probably(row, end, due, digit) if due else " No balance sends anything to this end."
            self.table.fault(Fault.CARRY, row, end, due, why)
        self.owed[end] = [item for item in items if item not in chosen]

    def _follows(self, row: Row, end: int, expected: float, source: int | None = None) -> None:
        is_tainted = self.table.tainted[end if source is None else source]
        verdict: Verdict = "carried forward" if is_tainted and row.values[end] else "agrees"
        self.table.mark(row, end, expected, verdict, "It follows from the earlier cells.")

    def _mark_forgotten(self) -> None:
        """The last carry-overs may be left out, but not one that later balancing should have met."""
        rows, locked, found = self.table.rows, self.locked, []
        for end, items in self.owed.items():
            joints = np.flatnonzero(locked.gather[:, end] + locked.gather[:, end ^ 1]).tolist()
            for item in (item for item in items if abs(item.amount) > NEGLIGIBLE * self.largest):
                is_passed = any(index > item.number and joint in joints for index, joint in self.balanced)
                later = [row for row in rows[item.number + 1 :] if row.line.kind is not Kind.TOTAL]
                has_none = not later and self.cycles == 1 and not (locked.rotates[end] and self.table.has_carry_overs)
                is_skipped = bool(later) and not locked.rotates[end]
                if is_passed or has_none or is_skipped:
                    is_busy = any(index == item.number + 1 for index, _ in self.balanced)  # the next line balances
                    place = later[0] if later and not later[0].filled[end] and not is_busy else None
                    found.append((item, end, place))
        for item, end, place in sorted(found, key=lambda forgotten: forgotten[0].number):
            if place and place.line.kind is not Kind.BALANCE:
                self.table.fault(Fault.FORGOTTEN, place, end, item.amount)
            else:
                row, amount = rows[item.number], self.table.as_typed(end, item.amount)
                comment = f"Its carry-over of {amount} to {locked.end_name(end)} is missing."
                mark = self.table.mark(row, end ^ 1, row.values[end ^ 1], "wrong", comment)
                self.table.faults.append((Fault.FORGOTTEN, mark))

    def _mark_sums(self, row: Row) -> Array:
        """It returns which entries add up."""
        rooms = self.table.digits(row) + self.doubt
        adds_up = row.filled & (np.abs(row.values - self.running) <= rooms)
        for end in np.flatnonzero(row.filled).tolist():
            if adds_up[end]:
                self._follows(row, end, self.running[end])
            else:
                why = _probably(row, end, self.running[end], rooms[end])
                self.table.fault(Fault.TOTAL, row, end, self.running[end], f" That is the sum of its column.{why}")
        return adds_up

    def _mark_totals(self) -> None:
        table, row = self.table, self.table.total
        has_steps = bool(self.balanced)
        is_tainted = bool(table.faults)
        totals = self.running if has_steps or row is None else np.where(row.filled, row.values, self.right)
        if row is None and not has_steps:
            return
        self.error = float(np.abs(totals - self.right)[table.present].max() / self.largest)
        allowed = max(error_allowed(self.cycles), ROUNDING) if has_steps else self._after_four_cycles()
        self.is_early = not is_tainted and self.error > allowed
        if row is None:
            return
        for end in np.flatnonzero(self._mark_sums(row) if has_steps else row.filled).tolist():
            gap = abs(row.values[end] - self.right[end])
            comment = f"Rightly distributed to the end, it is {table.as_typed(end, self.right[end])}."
            if gap <= max(table.digits(row)[end], 0.002 * self.largest):
                table.mark(row, end, self.right[end], "agrees")
            elif is_tainted:
                table.mark(row, end, totals[end], "carried forward", f"It follows from the earlier cells. {comment}")
            elif gap > allowed * self.largest and self.is_early:
                table.mark(row, end, self.right[end], "wrong", comment)
            else:
                self.is_rough = True
                table.mark(row, end, self.right[end], "close", f"Rough, by {percent(gap / self.largest)}. {comment}")

    def _after_four_cycles(self) -> float:
        """The error that totals without their working may have."""
        errors = [0.0]
        for modified in (True, False):
            scheme = replace(self.locked.scheme(modified), fixed=self.table.fixed)
            stops = self.locked.stopped(scheme, "together", 4, modified, sway=False, couples=self.couples)
            errors += [np.abs(stop.worked.moments - self.right).max() for stop in stops if stop.cycles == 4]
        return min(float(max(errors)) / self.largest + ROUNDING / 2, error_allowed(4))


def _probably(row: Row, end: int, expected: float, room: float) -> str:
    why = slip(row.values[end], row.steps[end], expected, room)
    return f" Probably {why}." if why else ""
