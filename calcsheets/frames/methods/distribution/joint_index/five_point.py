"""The five-point equations, P₀ + ½ Σ α_a0 P_a = x₀, for the whole frame or for each half of a symmetric one."""

from dataclasses import dataclass

from calcsheets.frames.live.parts import Joint
from calcsheets.frames.methods.distribution.locked.answers import Indices
from calcsheets.frames.methods.distribution.locked.scheme import Scheme
from calcsheets.frames.methods.distribution.locked.states import State
from calcsheets.frames.sway.mirror import mirror_joints
from calcsheets.handcalc.solvers.system import Equation
from calcsheets.model.units import MOMENT
from calcsheets.working.document import Guard
from calcsheets.working.expr import ZERO, Expr, all_of, as_expr, copy, largest, own_cell
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero

ALIKE = 1e-11  # of their size
Shares = dict[Joint, dict[Joint, Expr]]
Rows = dict[Joint, Equation[Joint]]  # each joint's equation, in the indices of the joints


def joint_equation(joint: Joint, terms: dict[Joint, Expr], right: list[Expr]) -> Equation[Joint]:
    return Equation(f"Joint {joint.name}", terms, right)


@dataclass
class Equations:
    """An equation for each joint, with a right side for each state. ``sign`` is that of the image's P, or else 0."""

    rows: Rows
    states: list[State]
    sign: int = 0

    def right(self, state: State) -> Indices:
        """One right side."""
        number = self.states.index(state)
        return {joint: row.right[number] for joint, row in self.rows.items()}

    def drop(self, state: State) -> None:
        number = self.states.index(state)
        for row in self.rows.values():
            del row.right[number]
        del self.states[number]

    @property
    def part(self) -> str:
        return {0: "", -1: "symmetric", 1: "antisymmetric"}[self.sign]

    def titled(self, title: str) -> str:
        return f"{title}, {self.part} part" if self.sign else title

    def named(self, name: str) -> str:
        return f"joint-index {name} {self.part}".strip()

    def table(self, title: str, note: str, formula: str, name: str, right: str) -> Table:
        table = Table(
            self.titled(title),
            [
                Column("Joint"),
                *(Column(symbol=sub("P", j.name), rule=i == 0) for i, j in enumerate(self.rows)),
                *(Column(state.name, MOMENT, right, rule=i == 0) for i, state in enumerate(self.states)),
            ],
            note,
            formula,
            kind="equations",
            name=self.named(name),
        )
        for joint, row in self.rows.items():
            cells = (blank_if_zero(row.terms.get(other, ZERO)) for other in self.rows)
            table.add(joint.name, *cells, *row.right)
        return table


def carried_shares(scheme: Scheme) -> Shares:
    """For each balanced joint, the share of each neighbour's index that is carried over to it."""
    rows: Shares = {joint: {} for joint in scheme.balanced}
    for joint, arms in scheme.balanced.items():
        for far in (arm.far for arm in arms if arm.far and arm.far.kind == "balanced"):
            rows[joint][far.joint] = rows[joint].get(far.joint, ZERO) + far.factor * far.carry
    return rows


def whole(shares: Shares, unbalanced: dict[State, Indices]) -> Equations:
    rows = {}
    for joint, row in shares.items():
        terms = {joint: as_expr(1)} | {other: own_cell(share) for other, share in row.items()}
        right = [own_cell(moments[joint], sub("x", joint.name)) for moments in unbalanced.values()]
        rows[joint] = joint_equation(joint, terms, right)
    return Equations(rows, list(unbalanced))


class Symmetry:
    """The equations are symmetric if the joints and their factors are. Loads and sways may be anything."""

    def __init__(self, shares: Shares, image: dict[Joint, Joint]) -> None:
        self.shares, self.image = shares, image
        self.left = [joint for joint in shares if joint.x.value < image[joint].x.value]
        pairs = [
            (row.get(other, ZERO), shares[image[joint]].get(image[other], ZERO))
            for joint, row in shares.items()
            for other in row
        ]
        self.holds = all_of(abs(a - b) <= ALIKE * a for a, b in pairs if a is not b)

    def halves(self, unbalanced: dict[State, Indices]) -> tuple[list[Equations], list[Guard]]:
        """A part that is zero is left out, with a guard. A load case is in every part that some state needs."""
        parts = [self._half(sign, unbalanced) for sign in (-1, 1)]
        absent = []
        for part in parts:
            tests = {}
            for state in part.states:
                scale = largest([*state.fixed.values(), *unbalanced[state].values()])
                tests[state] = largest(part.right(state).values()) <= ALIKE * scale
            needed = not all(test.value for test in tests.values())
            for state in (s for s, test in tests.items() if test.value and not (needed and s.case)):
                absent.append(tests[state])
                part.drop(state)
        guards = [
            Guard("The distribution factors are still symmetric", self.holds),
            Guard("Unbalanced moments that were symmetric, or antisymmetric, still are", all_of(absent)),
        ]
        return [part for part in parts if part.states], [guard for guard in guards if guard.holds.op != "const"]

    def _half(self, sign: int, unbalanced: dict[State, Indices]) -> Equations:
        """Under a symmetric load a joint on the axis does not turn."""
        image = self.image
        joints = [joint for joint in self.shares if joint in self.left or (sign > 0 and image[joint] is joint)]
        rows: Rows = {}
        for joint in joints:
            row = {joint: as_expr(1)}
            for other, share in self.shares[joint].items():
                if other in joints:
                    row[other] = row.get(other, ZERO) + share
                elif image[other] in joints:
                    row[image[other]] = row.get(image[other], ZERO) + sign * share
            terms = {other: value if value.op == "const" else copy(value) for other, value in row.items()}
            right = []
            for x in unbalanced.values():
                part = x[joint] if image[joint] is joint else (x[joint] + sign * x[image[joint]]) / 2
                right.append(own_cell(part, sub("x", joint.name)))
            rows[joint] = joint_equation(joint, terms, right)
        return Equations(rows, list(unbalanced), sign)

    def index(self, joint: Joint, sign: int, solved: Indices) -> Expr:
        """Any joint's index in one part."""
        return solved[joint] if joint in solved else sign * solved.get(self.image[joint], ZERO)


def find_symmetry(scheme: Scheme, shares: Shares) -> Symmetry | None:
    """None unless symmetry would pair some joints."""
    image = mirror_joints(scheme.frame)
    if image is None or any(image[joint] not in shares for joint in shares):
        return None
    symmetry = Symmetry(shares, image)
    return symmetry if symmetry.left and symmetry.holds.value else None
