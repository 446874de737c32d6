"""The nine-point equations: every second joint is eliminated, and found again once the others are known."""

from collections import deque

from calcsheets.frames.live.notation import Notation
from calcsheets.frames.live.parts import Joint
from calcsheets.frames.methods.distribution.joint_index.five_point import Equations, Rows, joint_equation
from calcsheets.frames.methods.distribution.locked.answers import Indices
from calcsheets.frames.methods.distribution.locked.states import State
from calcsheets.model.units import MOMENT
from calcsheets.working.expr import ZERO, Expr, as_expr, copy, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table


def every_second_joint(rows: Rows) -> set[Joint]:
    """Joints of which no two are neighbours: the larger colour of a chessboard, as far as odd loops allow.

    One joint at least is left.
    """
    chosen: set[Joint] = set()
    colour: dict[Joint, int] = {}
    for first in (joint for joint in rows if joint not in colour):
        colour[first], due = 0, deque([first])
        sides: tuple[list[Joint], list[Joint]] = ([], [])
        while due:
            joint = due.popleft()
            sides[colour[joint]].append(joint)
            for other in (other for other in rows[joint].terms if other not in colour):
                colour[other] = 1 - colour[joint]
                due.append(other)
        fewer, more = sorted(sides, key=len)
        for joint in (*more, *fewer):
            if chosen.isdisjoint(rows[joint].terms):
                chosen.add(joint)
    return chosen - {next(iter(rows))} if len(chosen) == len(rows) else chosen


class NinePoint:
    """``returned`` is each joint's δ: the share of what it distributes that comes back from the eliminated joints."""

    def __init__(self, five: Equations, notation: Notation) -> None:
        self.five, self.notation = five, notation
        self.eliminated = every_second_joint(five.rows)
        self.returned: Indices = {}
        kept = [joint for joint in five.rows if joint not in self.eliminated]
        rows = {joint: joint_equation(joint, self._terms(joint), self._right(joint)) for joint in kept}
        self.equations = Equations(rows, list(five.states), five.sign)

    def _through(self, joint: Joint) -> list[tuple[Joint, Expr]]:
        """Each eliminated neighbour, with the multiple of its equation that is taken from this joint's."""
        rows = self.five.rows
        return [(a, share / rows[a].terms[a]) for a, share in rows[joint].terms.items() if a in self.eliminated]

    def _terms(self, joint: Joint) -> dict[Joint, Expr]:
        rows = self.five.rows
        terms = {other: value for other, value in rows[joint].terms.items() if other not in self.eliminated}
        back = [1 - terms.pop(joint)]
        for neighbour, share in self._through(joint):
            for other, coefficient in rows[neighbour].terms.items():
                if other is joint:
                    back.append(share * coefficient)
                elif other is not neighbour:
                    terms[other] = terms.get(other, ZERO) - share * coefficient
        self.returned[joint] = own_cell(total(back), sub("δ", joint.name))
        return {other: own_cell(value) for other, value in terms.items()} | {joint: as_expr(1) - self.returned[joint]}

    def _right(self, joint: Joint) -> list[Expr]:
        rows, right = self.five.rows, []
        for number, own in enumerate(rows[joint].right):
            carried = total(share * rows[neighbour].right[number] for neighbour, share in self._through(joint))
            right.append(own_cell(own - carried, sub("y", joint.name)))
        return right

    def share_table(self) -> Table:
        table = Table(
            self.five.titled("Shares that return"),
            [
                Column("Joint kept"),
                Column("Neighbours eliminated"),
                Column("Share that returns", symbol="δ", decimals=5),
            ],
            "Every second joint is eliminated, as on a chessboard. Of what a joint that is kept distributes, the share "
            "δ comes back to it from those neighbours" + (", or from its own image." if self.five.sign else "."),
            f"δ = {self.notation.product_sum} α_{{a0}} α_{{0a}}",
            keys=2,
        )
        for joint, share in self.returned.items():
            table.add(joint.name, ", ".join(a.name for a, _ in self._through(joint)) or "none", share)
        return table

    def back(self, kept: dict[State, Indices]) -> tuple[dict[State, Indices], Table]:
        """Every index, from those that were kept."""
        table = Table(
            self.five.titled("Indices of the joints eliminated"),
            [Column("Joint"), *(Column(state.name, MOMENT, "P") for state in kept)],
            "Each follows from its own five-point equation, since its neighbours are now known."
            + (" Beside the axis, divide by its own coefficient." if self.five.sign else ""),
            f"P_a = x_a − {self.notation.carried_sum} α_{{ba}} P_b",
            scales={MOMENT: max(abs(x.value) for row in self.five.rows.values() for x in row.right)},
        )
        found = {state: dict(indices) for state, indices in kept.items()}
        for joint, row in ((joint, row) for joint, row in self.five.rows.items() if joint in self.eliminated):
            for state, indices in found.items():
                carried = total(share * indices[other] for other, share in row.terms.items() if other is not joint)
                indices[joint] = copy((row.right[self.five.states.index(state)] - carried) / row.terms[joint]).called(
                    sub("P", joint.name)
                )
            table.add(joint.name, *(indices[joint] for indices in found.values()))
        return found, table
