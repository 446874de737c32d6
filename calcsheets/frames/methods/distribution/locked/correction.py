"""The correction for sway: the forces that hold each distribution, and the amounts of sway that cancel them."""

from dataclasses import dataclass, field

from numpy.linalg import LinAlgError

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.methods.distribution.locked.movements import Freedom
from calcsheets.frames.methods.distribution.locked.states import Locked, Moments, State
from calcsheets.frames.sway.sways import Shape
from calcsheets.handcalc.scope import OutOfScope
from calcsheets.handcalc.solvers import solve_system
from calcsheets.handcalc.solvers.system import Equation, System, Unknown
from calcsheets.model.units import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT
from calcsheets.working.document import Guard, Sheet, Working
from calcsheets.working.expr import ZERO, Expr, all_of, copy, largest, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero

SINGULAR = "it is so nearly a mechanism that rounding leaves no force to resist its sway"
NO_FORCE = 1e-11  # of the largest term in a balance of work


@dataclass
class Swayed:
    """How far one load case sways."""

    state: State
    angles: dict[Freedom, Expr] = field(default_factory=dict)  # R
    factors: dict[State, Expr] = field(default_factory=dict)  # on each trial distribution

    def combined(self, by_state: dict[State, Expr]) -> Expr:
        return total([by_state[self.state], *(factor * by_state[trial] for trial, factor in self.factors.items())])


def work_terms(locked: Locked, freedom: Freedom, state: State, moments: Moments) -> dict[str, Expr]:
    """The virtual work over a sway, by its source. With the work of the holding force, it sums to zero."""
    shape, of = freedom.shape, locked.scheme.of
    terms = {
        f"End moments of {member.name}": total(moments[of[end]] for end in member.ends if not end.hinged) * chord
        for member, chord in shape.chords.items()
    }
    terms["Loads at the joints"] = shape.load_work(state.case) if state.case else ZERO
    terms["Springs and stretching"] = -shape.spring_work(state.shape) * state.amount
    return terms


def no_sway(locked: Locked, moments: dict[State, Moments]) -> Guard | None:
    """If no load case needs a force to hold it, the guard that this stays so."""
    tests = []
    for state in locked.cases:
        assert state.case is not None
        forces = largest(force for load in state.case.joint_loads for force in load[:2])
        ends = largest(moments[state].values())
        for freedom in locked.freedoms:
            work = total(work_terms(locked, freedom, state, moments[state]).values())
            if not work.is_zero:
                tests.append(abs(work) <= NO_FORCE * (ends + forces * freedom.reach))
    holds = all_of(tests)
    return Guard("The loads still cause no sway", holds) if holds.value else None


class Correction:
    """``prefix`` begins the names of its sheets. ``swayed`` has an item for each load case."""

    def __init__(self, analysis: Analysis, locked: Locked, moments: dict[State, Moments], prefix: str) -> None:
        self.analysis, self.locked, self.moments, self.prefix = analysis, locked, moments, prefix
        self.working = Working()
        self.tolerance: float | None = None  # if the equations are solved by iteration
        self.swayed = [Swayed(state) for state in locked.cases]
        self.freedoms: list[Freedom] = []

    def solve(self) -> None:
        self.freedoms = self.locked.freedoms
        if not self.freedoms:
            return
        trials = {f: self.locked.trials.get(f) or self._slide(f.name, f.shape) for f in self.freedoms}
        forces = self._holding_forces([*self.locked.cases, *trials.values()])
        if len(trials) == 1:
            self._one_sway(trials, forces)
        else:
            self._several_sways(trials, forces)

    def _slide(self, name: str, shape: Shape) -> State:
        state = State(name, shape)
        self.moments[state] = dict.fromkeys(self.locked.scheme.arms, ZERO)
        return state

    def _holding_forces(self, states: list[State]) -> dict[tuple[Freedom, State], Expr]:
        first = len(self.locked.cases)
        starts = (0, first)
        work = Table(
            "Work over each sway",
            [
                Column("Sway"),
                Column("Work of"),
                *(Column(state.name, MOMENT, rule=i in starts) for i, state in enumerate(states)),
            ],
            "Move the joints as in one sway, with R = 1, without bending any member. For a storey, the sum is its "
            "shear times its height, plus the end moments of its columns.",
            "W = Σ r (M_{ij} + M_{ji}) + Σ F u − Σ k e d",
            keys=2,
            scales={MOMENT: max(abs(m.value) for state in states for m in self.moments[state].values())},
        )
        held = Table(
            "Holding forces",
            [Column("Sway"), *(Column(state.name, FORCE, "H", rule=i in starts) for i, state in enumerate(states))],
            "The force that a prop must give, in the direction of the sway, to hold each distribution in place.",
            "H = −W/u",
        )
        forces = {}
        for freedom in self.freedoms:
            columns = [work_terms(self.locked, freedom, state, self.moments[state]) for state in states]
            columns = [{source: own_cell(term) for source, term in column.items()} for column in columns]
            work.group()
            for source in columns[0]:
                if not all(column[source].is_zero for column in columns):
                    work.add(freedom.name, source, *(blank_if_zero(column[source]) for column in columns))
            sums = [copy(total(column.values())).called(sub("W", freedom.number)) for column in columns]
            work.add(freedom.name, "Sum", *sums, total=True)
            for state, whole, column in zip(states, sums, columns, strict=True):
                force = forces[freedom, state] = (-whole / freedom.reach).called(sub("H", 0 if state.case else "t"))
                force.scale = 10 * sum(abs(term.value) for term in column.values()) / freedom.reach.value
            held.add(freedom.name, *(forces[freedom, state] for state in states))
        self._sheet = Sheet(
            f"{self.prefix} holding forces", [work, held], title="Forces that hold the sway", id="locked.holding-forces"
        )
        self.working.sheets.append(self._sheet)
        return forces

    def _one_sway(self, trials: dict[Freedom, State], forces: dict[tuple[Freedom, State], Expr]) -> None:
        ((freedom, trial),) = trials.items()
        if not forces[freedom, trial].value:
            raise OutOfScope(SINGULAR)
        table = self._amount_table("There is no prop: so much of the trial sway is added as cancels its force.")
        table.formula = "c = −H_0/H_t; R = c ρ; Δ = R u"
        for swayed in self.swayed:
            factor = -forces[freedom, swayed.state] / forces[freedom, trial]
            factor.scale = forces[freedom, swayed.state].scale / abs(forces[freedom, trial].value)
            angle = copy(factor * trial.amount)
            self._keep(table, swayed, freedom, factor, angle, angle * freedom.reach)
        self._sheet.blocks.append(table)

    def _several_sways(self, trials: dict[Freedom, State], forces: dict[tuple[Freedom, State], Expr]) -> None:
        unknowns = {f: Unknown(sub("Δ", f.number), f.name, LENGTH) for f in trials}
        rows = [
            Equation(
                f"No force holds {row.name.lower()}",
                {unknowns[f]: forces[row, trial] / (trial.amount * f.reach) for f, trial in trials.items()},
                [-forces[row, state] for state in self.locked.cases],
            )
            for row in trials
        ]
        system = System(
            "Sway equations",
            list(unknowns.values()),
            rows,
            [state.name for state in self.locked.cases],
            "There are no props, so the sways together must cancel each holding force. A coefficient is the force of "
            "a trial sway over its displacement.",
            "Σ (H_t/(ρ u)) Δ = −H_0",
            prefix=f"{self.prefix} sway",
            in_symbols=False,
            id="sway-equations",
        )
        try:
            solved = solve_system(system, self.analysis.inputs)
        except LinAlgError:
            raise OutOfScope(SINGULAR) from None
        self.working.extend(solved.working)
        self.tolerance = solved.tolerance
        table = self._amount_table("How much of each trial sway is added.")
        table.formula = "R = Δ/u; c = R/ρ"
        for swayed, values in zip(self.swayed, solved.values, strict=True):
            table.group()
            for freedom, trial in trials.items():
                sway = copy(values[unknowns[freedom]])
                angle = sway / freedom.reach
                factor = copy(angle / trial.amount)
                factor.scale = sway.scale / (freedom.reach.value * trial.amount.value)
                self._keep(table, swayed, freedom, factor, angle, sway)
        self.working.sheets.append(Sheet(f"{self.prefix} sway factors", [table], id="locked.sway-factors"))

    def _amount_table(self, note: str) -> Table:
        solution = self.analysis.solution
        return Table(
            "Amounts of sway",
            [
                Column("Case"),
                Column("Sway"),
                Column("Factor on the trial", symbol="c", rule=True),
                Column("Angle", ANGLE, "R"),
                Column("Movement", DISPLACEMENT, "Δ"),
            ],
            note,
            keys=2,
            scales={DISPLACEMENT: solution.movement_scale.max(), ANGLE: solution.rotation_scale.max()},
        )

    def _keep(self, table: Table, swayed: Swayed, freedom: Freedom, factor: Expr, angle: Expr, sway: Expr) -> None:
        swayed.angles[freedom] = angle.called(sub("R", freedom.number))
        if trial := self.locked.trials.get(freedom):
            swayed.factors[trial] = factor.called(sub("c", freedom.number))
        table.add(swayed.state.name, freedom.name, factor if trial else None, angle, sway)

    def end_moments(self) -> list[Moments]:
        """The final moments of each case."""
        arms, trials = self.locked.scheme.arms, list(self.locked.trials.values())
        if not trials:
            return [self.moments[state] for state in self.locked.cases]
        table = Table(
            "End moments with the sway added",
            [
                Column("Case"),
                Column("End"),
                Column("Sway held", MOMENT, sub("M", 0), rule=True),
                Column("From sway", MOMENT, sub("M", "s")),
                Column("End moment", MOMENT, "M", rule=True),
            ],
            "The moments with the sway held, plus those of each trial sway times its factor.",
            "M_s = Σ c M_t; M = M_0 + M_s",
            keys=2,
            scales={MOMENT: self.analysis.solution.moment_scale.max()},
        )
        found = []
        for swayed in self.swayed:
            table.group()
            final = {}
            for arm in arms:
                held = own_cell(self.moments[swayed.state][arm])
                added = own_cell(total(factor * self.moments[trial][arm] for trial, factor in swayed.factors.items()))
                final[arm] = copy(held + added).called(sub("M", arm.tag))
                table.add(swayed.state.name, arm.label, blank_if_zero(held), blank_if_zero(added), final[arm])
            found.append(final)
        self.working.sheets.append(Sheet(f"{self.prefix} with sway", [table], id="locked.with-sway"))
        return found
