"""The determinate system: the degree of indeterminacy, the releases, and statics under each load and unit force."""

from collections.abc import Sequence

from calcsheets.frames.balances.forces import Forces, JointLoads, State
from calcsheets.frames.live.parts import End
from calcsheets.frames.methods.force.redundants import Redundant
from calcsheets.handcalc.solvers.stepwise import Step, carry_out, plan
from calcsheets.handcalc.solvers.system import Equation
from calcsheets.model.units import LENGTH
from calcsheets.working.expr import Expr, as_expr
from calcsheets.working.tables import Column, Table

SIGNS = "M is sagging, at a member's start (a) or end (b). N is its mean tension."


class Determinate:
    """The structure with every redundant released."""

    def __init__(self, forces: Forces, redundants: list[Redundant]) -> None:
        self.forces = forces
        self.releases = {redundant: redundant.row() for redundant in redundants}
        self.steps = self._plan()
        if any(len(step.rows) > 2 for step in self.steps):  # as in a three-pinned frame
            for end in self._pins():
                forces.add_moments_about(end)
            self.steps = self._plan()

    def _plan(self) -> list[Step]:
        forces = self.forces
        return plan([*self.releases.values(), *forces.balances.values(), *forces.whole], forces.all)

    def _pins(self) -> list[End]:
        """The ends of beams that are hinged, or whose moment is a redundant."""
        released = set()
        for row in self.releases.values():
            if len(row.terms) == 1:
                released |= set(row.terms)
        pins = []
        for member in self.forces.bending:
            pins += [end for end in member.ends if end.hinged or self.forces.moments[end] in released]
        return pins

    def basic_states(self, floors: Sequence[float]) -> tuple[list[State], dict[Redundant, State], list[Table]]:
        """Under each case, whose forces are about as large as ``floors``, and under each redundant as 1."""
        cases, joints = self.forces.frame.cases, self.forces.frame.joints
        loaded = [
            State("0" if len(cases) == 1 else f"0,{case.name}", case.name, {}, case, floor)
            for case, floor in zip(cases, floors, strict=True)
        ]
        rights = [
            self.forces.right_sides({(j, k): case.joint_loads[j.index][k] for j in joints for k in range(3)})
            | {row: -redundant.from_loads(case) for redundant, row in self.releases.items()}
            for case in cases
        ]
        units = {r: State(f"{r.letter.strip('X')}{r.number}", f"{r.symbol} = 1", {}) for r in self.releases}
        rights += [{row: as_expr(1)} for row in self.releases.values()]
        note = (
            "The forces under each load case, and under each redundant as 1." if units else "The forces of each case."
        )
        return loaded, units, self._solve([*loaded, *units.values()], rights, "Statics of the determinate system", note)

    def unit_load_states(self, loads: dict[str, JointLoads]) -> tuple[list[State], list[Table]]:
        """``loads`` are by the symbol of the displacement that each is for."""
        states = [State(symbol, f"1 at {symbol}", {}) for symbol in loads]
        note = "A unit load may be carried by any determinate system within the structure."
        rights = [self.forces.right_sides(load) for load in loads.values()]
        return states, self._solve(states, rights, "Statics under the unit loads", note)

    def _solve(self, states: list[State], rights: list[dict[Equation, Expr]], title: str, note: str) -> list[Table]:
        solutions, inverses = carry_out(self.steps, rights, [state.title for state in states])
        for state, values in zip(states, solutions, strict=True):
            state.values = values
            state.hide_rounding()
        table = Table(
            title,
            [
                Column("Force"),
                Column("Meaning"),
                Column("Found from"),
                *(Column(state.title, rule=not i) for i, state in enumerate(states)),
            ],
            f"{note} Each row follows from those above it. {SIGNS}",
            keys=3,
            kind="matrix",
        )
        for step in self.steps:
            for force in step.unknowns:
                table.add(force.symbol, force.name, step.source, *(state[force] for state in states))
        return [table, *inverses]


def degree_table(forces: Forces) -> Table:
    turning = sum(axis == 2 for _, axis in forces.balances)
    table = Table(
        "Degree of indeterminacy",
        [Column("Count of"), Column("Number")],
        "The forces to be found, less the balances of the joints.",
    )
    table.add("Tensions, one in each member", len(forces.tensions))
    table.add("Moments, one at each member end without a hinge", len(forces.moments))
    table.add("Reactions, springs included", len(forces.reactions))
    table.add("Less balances of force, two at each joint", turning - len(forces.balances), rule=True)
    table.add("Less balances of moment", -turning)
    table.add("Degree of indeterminacy", forces.degree, rule=True, total=True)
    return table


def release_table(redundants: list[Redundant], rigid: list[Redundant]) -> Table:
    inner = sum(redundant.letter == "Y" for redundant in redundants)
    note = "These releases leave a determinate system."
    if redundants[0].place is not None:
        note = "As named in the sheet Redundants."
    if inner:
        note += (
            f" They leave a primary system that is still indeterminate to degree {inner}. It is solved first, with "
            "redundants Y of its own."
        )
    columns = [Column("Redundant"), Column("Meaning"), Column("Unit"), Column("At", LENGTH, "x"), Column("Remark")]
    table = Table("Releases", columns, note, keys=3, worked=())
    for redundant in redundants:
        remarks = ["loads only rigid members"] if redundant in rigid else []
        if redundant.letter == "Y":
            remarks.append("within the primary system")
        if redundant.record["quantity"] == "M":
            remarks.append("sagging positive")
        at = redundant.place.at if redundant.place else None
        table.add(redundant.symbol, redundant.name, redundant.dimension, at, "; ".join(remarks) or None)
    return table
