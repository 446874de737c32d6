"""One Hardy Cross table: a column for each member end, and a row for each step."""

from functools import partial

from calcsheets.frames.methods.distribution.cross.on_paper import Row, stopped
from calcsheets.frames.methods.distribution.locked.answers import Indices
from calcsheets.frames.methods.distribution.locked.scheme import STIFFNESS, Arm, Scheme
from calcsheets.frames.methods.distribution.locked.states import Moments, State
from calcsheets.model.units import MOMENT, NUMBER
from calcsheets.working.expr import ZERO, Expr, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero


class Cross:
    """All joints are balanced at once, and then all balancing moments are carried over.

    The last carry-over goes to built-in ends only, so that every joint ends in balance. What it would have taken to the
    other ends is the ``error``.
    """

    def __init__(self, scheme: Scheme, state: State, cycles: int, unit: str) -> None:
        self.scheme, self.state = scheme, state
        self._factors: dict[Arm, Expr] = {}
        self.table = self._heading()
        self._rows: list[Row] = []
        self._steps: list[Moments] = []
        self._balances: list[Moments] = []
        self.error: Moments = {}
        self._step("Fixed-end moment", state.fixed, rule=True)
        self._step("Release", state.release)
        self._step("Carry-over", state.carried)
        couples = {arms[0]: own_cell(state.couple(joint)) for joint, arms in scheme.balanced.items()}
        if any(not couple.is_zero for couple in couples.values()):
            self._row("Couple on the joint (not summed)", couples)
            self._rows.append(Row("Couple on the joint (not summed)", couples, is_summed=False))
        unbalanced = {
            joint: total(row.get(arm, ZERO) for row in self._steps for arm in scheme.at[joint]) - couples[arms[0]]
            for joint, arms in scheme.balanced.items()
        }
        for cycle in range(1, cycles + 1):
            unbalanced = self._cycle(cycle, unbalanced, cycle == cycles)
        self.moments = {
            arm: own_cell(total(row.get(arm, ZERO) for row in self._steps), sub("M", arm.tag)) for arm in scheme.arms
        }
        self.table.add("Total", MOMENT, *self.moments.values(), rule=True, total=True)
        self.error = {arm: error for arm, error in self.error.items() if not error.is_zero}
        if self.error:
            # With its unit as text, the row keeps digits of its own: in those of the table it would be all zeros.
            self.table.add("Remaining error", unit, *(self.error.get(arm) for arm in scheme.arms))
        self.table.worked = self._worked()
        self.table.digest = partial(stopped, self.table, scheme.arms, self._factors, self._rows, unit, self._words)

    @property
    def cycles(self) -> int:
        """Fewer than were asked for, if nothing was left to distribute."""
        return sum(any(not moment.is_zero for moment in row.values()) for row in self._balances)

    @property
    def indices(self) -> Indices:
        return {
            joint: total(row[arm] for row in self._balances for arm in arms)
            for joint, arms in self.scheme.balanced.items()
        }

    @property
    def _words(self) -> str:
        return (
            "Each joint's unbalanced moment is shared among its ends, with the sign changed (B), and "
            f"{self.scheme.frame.notation.carried_part} of each share is carried to the far end (T)."
        )

    def _heading(self) -> Table:
        at, arms, notation = self.scheme.at, self.scheme.arms, self.scheme.frame.notation
        columns = (Column(f"Joint {a.joint.name}", symbol=sub("M", a.tag), rule=a is at[a.joint][0]) for a in arms)
        table = Table(
            "Moment distribution",
            [Column("Step"), Column("Unit"), *columns],
            f"{self._words} The last carry-over goes to built-in ends only: the rest is the remaining error.",
            f"B = −α ΣM; {notation.carried_balance}",
            keys=2,
            by_unit=True,
        )
        if self.scheme.balanced:
            table.add("Stiffness", STIFFNESS, *(blank_if_zero(own_cell(arm.stiffness)) for arm in arms))
            self._factors = {arm: own_cell(arm.factor, sub("α", arm.tag)) for arm in arms}
            table.add("Distribution factor", NUMBER, *map(blank_if_zero, self._factors.values()))
        return table

    def _cycle(self, cycle: int, unbalanced: Indices, last: bool) -> Indices:
        """Returns what is out of balance afterwards."""
        balance = {
            arm: own_cell(-self._factors[arm] * unbalanced[joint], sub("B", arm.tag))
            for joint, arms in self.scheme.balanced.items()
            for arm in arms
        }
        carried = {
            arm.far: own_cell(moment * arm.carry, sub("T", arm.far.tag))
            for arm, moment in balance.items()
            if arm.far and not arm.carry.is_zero
        }
        if last:
            self.error = {arm: moment for arm, moment in carried.items() if arm.kind == "balanced"}
            carried = {arm: moment for arm, moment in carried.items() if arm not in self.error}
        self._balances.append(balance)
        self._step(f"Balance {cycle}", balance, rule=True, is_balance=True)
        self._step(f"Carry-over {cycle}", carried)
        return {joint: total(carried.get(arm, ZERO) for arm in arms) for joint, arms in self.scheme.balanced.items()}

    def _step(self, name: str, moments: Moments, rule: bool = False, is_balance: bool = False) -> None:
        if not self._steps or any(not moment.is_zero for moment in moments.values()):
            self._steps.append(moments)
            self._row(name, moments, rule)
            self._rows.append(Row(name, moments, is_balance))

    def _row(self, name: str, moments: dict[Arm, Expr], rule: bool = False) -> None:
        self.table.add(name, MOMENT, *(blank_if_zero(moments.get(arm, ZERO)) for arm in self.scheme.arms), rule=rule)

    def _worked(self) -> list[Expr]:
        """The first cell of each of the first steps."""
        rows = [[moment for moment in row.values() if moment.value] for row in self._steps[:5]]
        return [row[0] for row in rows[self.state.case is not None :] if row]
