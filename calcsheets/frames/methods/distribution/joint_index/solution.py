"""The joint indices of some states of the locked frame, and the end moments that they give."""

from calcsheets.frames.live.parts import Joint
from calcsheets.frames.methods.distribution.joint_index.five_point import Equations, Shares, Symmetry, whole
from calcsheets.frames.methods.distribution.joint_index.nine_point import NinePoint
from calcsheets.frames.methods.distribution.joint_index.series import joint_to_lock, solve_by_series
from calcsheets.frames.methods.distribution.locked.answers import Indices
from calcsheets.frames.methods.distribution.locked.scheme import Arm, Scheme
from calcsheets.frames.methods.distribution.locked.states import Moments, State
from calcsheets.handcalc.solvers import solve_system
from calcsheets.handcalc.solvers.system import Equation, System, Unknown
from calcsheets.model.inputs import Inputs
from calcsheets.model.units import MOMENT
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import ZERO, Expr, copy, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero
from calcsheets.working.tabs import Tab

_FIVE_POINT = {
    0: "A joint distributes its own unbalanced moment, less what its neighbours carry over to it.",
    -1: "The left half, with x = (x₀ − x₀′)/2. A joint's image has P′ = −P, so a joint on the axis has P = 0, and a "
    "beam that the axis cuts turns P into P (1 − {carry} α).",
    1: "The left half and the axis, with x = (x₀ + x₀′)/2. A joint's image has P′ = P, so a beam that the axis cuts "
    "turns P into P (1 + {carry} α).",
}


class IndexSolution:
    """``halved`` and ``kept`` count the unknowns after symmetry, and after every second joint has gone."""

    def __init__(
        self, inputs: Inputs, scheme: Scheme, states: list[State], shares: Shares, symmetry: Symmetry | None
    ) -> None:
        self.inputs, self.scheme, self.states = inputs, scheme, states
        self.notation = scheme.frame.notation
        self.working = Working()
        self.tolerance: float | None = None  # if the equations are solved by iteration
        self.halved = self.kept = 0
        self._scale = max(abs(v.value) for s in states for v in (*s.fixed.values(), *map(s.couple, scheme.at)))
        self._starts = {
            state: {arm: own_cell(state.start(arm), sub("G", arm.tag)) for arm in scheme.arms} for state in states
        }
        unbalanced = self._unbalanced()
        parts = [whole(shares, unbalanced)] if shares else []
        if symmetry:
            parts, self.working.guards = symmetry.halves(unbalanced)
        terms: dict[State, dict[Joint, list[Expr]]] = {state: {joint: [] for joint in shares} for state in states}
        for part in parts:
            for state, solved in self._solve(part).items():
                for joint in shares:
                    terms[state][joint].append(symmetry.index(joint, part.sign, solved) if symmetry else solved[joint])
        self.indices = {
            state: {joint: copy(total(values)).called(sub("P", joint.name)) for joint, values in found.items()}
            for state, found in terms.items()
        }
        self.moments: dict[State, Moments] = {}
        self.working.sheets.append(
            Sheet(
                "Joint indices",
                [self._index_table(bool(symmetry)), self._moment_table()],
                id="joint-index.joint-indices",
            )
        )

    def _unbalanced(self) -> dict[State, Indices]:
        ends = Table(
            "Moments with the released ends free",
            [
                Column("Case"),
                Column("End"),
                Column("Fixed-end moment", MOMENT, "F", rule=True),
                Column("Release", MOMENT, "ΔM"),
                Column("Carry-over", MOMENT),
                Column("Moment", MOMENT, "G", rule=True),
            ],
            f"A hinged or pinned end is freed once and for all, and {self.notation.carried_part} of the change is "
            "carried to its far end.",
            f"G = F + ΔM + {self.notation.carry_over} ΔM_{{far}}",
            keys=2,
            scales={MOMENT: self._scale},
        )
        for state, starts in self._starts.items():
            ends.group()
            for arm in (arm for arm, start in starts.items() if not start.is_zero):
                steps = (blank_if_zero(row[arm]) for row in (state.fixed, state.release, state.carried))
                ends.add(state.name, arm.label, *steps, starts[arm])
        joints = Table(
            "Unbalanced moments",
            [Column("Joint"), *(Column(state.name, MOMENT, "x") for state in self.states)],
            "The moment that would rotate each locked joint: the couple on it, less the moments on its members' ends.",
            "x = M − Σ G",
            scales={MOMENT: self._scale},
        )
        found: dict[State, Indices] = {state: {} for state in self.states}
        for joint in self.scheme.balanced:
            for state, starts in self._starts.items():
                moment = state.couple(joint) - total(starts[arm] for arm in self.scheme.at[joint])
                found[state][joint] = own_cell(moment, sub("x", joint.name))
            joints.add(joint.name, *(column[joint] for column in found.values()))
        if tables := [table for table in (ends, joints) if table.rows]:
            self.working.sheets.append(Sheet("Unbalanced moments", [*tables], id="joint-index.unbalanced-moments"))
        return found

    def _solve(self, five: Equations) -> dict[State, Indices]:
        notation = self.notation
        nine = NinePoint(five, notation)
        self.halved += len(five.rows)
        self.kept += len(nine.equations.rows)
        first = five.table(
            "Five-point equations",
            _FIVE_POINT[five.sign].format(carry=notation.carry_over),
            f"P_0 + {notation.carried_sum} α_{{a0}} P_a = x_0",
            "five-point",
            "x",
        )
        second = nine.equations.table(
            "Nine-point equations",
            "The five-point equation of each joint that is kept, with those of its eliminated neighbours put into it.",
            f"{notation.nine_point} = y_0; y_0 = x_0 − {notation.carried_sum} α_{{a0}} x_a",
            "nine-point",
            "y",
        )
        first.scales = second.scales = {MOMENT: self._scale}
        prefix = five.part.capitalize() or "Index"
        self.working.sheets.append(
            Sheet(
                f"{prefix} equations",
                [first, nine.share_table(), second],
                title=five.titled("Joint index equations"),
                id="joint-index.equations",
                tab=Tab("Index equations", kept=True),
            )
        )
        locked = joint_to_lock(nine.equations.rows)
        if locked and (len(nine.equations.rows) == 1 or self.inputs.setting("solver") == "inverse"):
            kept, tables = solve_by_series(nine, locked)
        else:
            kept, tables = self._simultaneous(nine.equations), []
        found, back = nine.back(kept)
        for table in tables:
            table.scales = {MOMENT: self._scale}
        if tables := [table for table in (*tables, back) if table.rows]:
            self.working.sheets.append(
                Sheet(
                    f"{prefix} joints", [*tables], title=five.titled("Solving for the indices"), id="joint-index.joints"
                )
            )
        return found

    def _simultaneous(self, nine: Equations) -> dict[State, Indices]:
        unknowns = {joint: Unknown(sub("P", joint.name), f"Index of joint {joint.name}", MOMENT) for joint in nine.rows}
        rows = []
        for row in nine.rows.values():
            rows.append(Equation(row.name, {unknowns[joint]: term for joint, term in row.terms.items()}, row.right))
        note = "The nine-point equations, as one table to solve."
        names = [state.name for state in nine.states]
        system = System(
            nine.titled("Nine-point table"),
            list(unknowns.values()),
            rows,
            names,
            note,
            in_symbols=False,
            id="nine-point",
        )
        system.prefix = {0: "Index", -1: "Sym. index", 1: "Anti. index"}[nine.sign]
        solved = solve_system(system, self.inputs)
        self.working.extend(solved.working)
        self.tolerance = self.tolerance or solved.tolerance
        return {
            state: {joint: values[unknown] for joint, unknown in unknowns.items()}
            for state, values in zip(nine.states, solved.values, strict=True)
        }

    def _index_table(self, symmetric: bool) -> Table:
        table = Table(
            "Joint indices",
            [Column("Joint"), *(Column(state.name, MOMENT, "P") for state in self.states)],
            "All that each joint would ever distribute in Hardy Cross's table. A joint that is built in, released or "
            "on an overhang distributes nothing."
            + (" The parts are added, and mirrored to the right half." if symmetric else ""),
            scales={MOMENT: self._scale},
            name="joint-index",
            worked=(),
        )
        for joint in self.scheme.at:
            table.add(joint.name, *(self.indices[state].get(joint, ZERO) for state in self.states))
        return table

    def _moment_table(self) -> Table:
        carry, part = self.notation.carry_over, self.notation.carried_part
        swaying = any(state.case is None for state in self.states)
        table = Table(
            "End moments" + (" with the sway held, and of each trial sway" if swaying else ""),
            [
                Column("Case"),
                Column("End"),
                Column("Locked", MOMENT, "G", rule=True),
                Column("Distributed", MOMENT, "α P"),
                Column("Carried over", MOMENT, f"{carry} α P"),
                Column("End moment", MOMENT, "M", rule=True),
            ],
            f"Each end takes its share of its own joint's index, and {part} of what its far end takes.",
            f"M_{{0a}} = G_{{0a}} + α_{{0a}} P_0 + {carry} α_{{a0}} P_a",
            keys=2,
            scales={MOMENT: self._scale},
            name="joint-index end moments",
        )
        for state, indices in self.indices.items():
            table.group()
            taken: dict[Arm | None, Expr] = {
                arm: arm.factor * indices[joint] for joint, arms in self.scheme.balanced.items() for arm in arms
            }
            self.moments[state] = {}
            for arm in self.scheme.arms:
                carried = taken.get(arm.far, ZERO) * arm.far.carry if arm.far else ZERO
                terms = (own_cell(self._starts[state][arm]), taken.get(arm, ZERO), carried)
                moment = self.moments[state][arm] = own_cell(total(terms), sub("M", arm.tag))
                table.add(state.name, arm.label, *map(blank_if_zero, terms), moment)
        return table
