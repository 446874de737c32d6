"""Horne's estimate of the critical factor for sway: H h/(V δ) for each storey, of which the least governs."""

import copy as shallow
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from calcsheets.engine.frame.meshed import structure_of
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.buckling.found import Stability
from calcsheets.frames.extras.buckling.storeys import NOTIONAL, Storey, downward_loads, notional_loads, storeys_of
from calcsheets.frames.live.frame import Case
from calcsheets.frames.live.member_loads import MemberLoads
from calcsheets.frames.outcome import Worked
from calcsheets.handcalc.scope import OutOfScope
from calcsheets.model.cutting import cut
from calcsheets.model.frame import Entry, Loading, Loads
from calcsheets.model.units import DISPLACEMENT, FORCE, LENGTH
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import ZERO, Expr, as_expr, copy, fixed, maximum, own_cell, total, when
from calcsheets.working.tables import Column, Table

HandSolver = Callable[[Analysis], Worked]
MOST_LIVE_MEMBERS = 30  # up to which the notional loads are solved by a hand method too
NO_SWAY = 1e-9  # a drift this small, beside what the loads would do to the softest member, is none
NAME = "Notional"


class Horne:
    """``storeys`` has those that sway. The notional loads are in proportion to the governing loading's."""

    def __init__(self, analysis: Analysis, governing: Stability, by_hand: HandSolver | None) -> None:
        self.analysis, self.working = analysis.in_parts, Working()
        self.is_live = by_hand is not None
        frame, loading = self.analysis.frame, self.analysis.loading
        self.storeys = storeys_of(frame)
        if not self.storeys:
            return
        self._factors = np.vstack([np.eye(len(loading.cases)), loading.factors])
        self._downward = downward_loads(frame, loading.loads)
        self._notional = notional_loads(self._factors[governing.row] @ self._downward)
        self._loads = Loads(np.outer(self._notional, (1.0, 0.0, 0.0))[None])
        solution = structure_of(cut(governing.buckling.frame).fine).solve(self._loads)
        moved, noise = solution.displacements[0, :, 0], 1e3 * NO_SWAY * solution.movement_scale[0]
        self.storeys = [storey for storey in self.storeys if _mean_step(storey, moved.tolist()).value > noise]
        self.storeys = [storey for storey in self.storeys if self._notional[storey.above].any()]
        if not self.storeys:
            return

        forces = self._forces(governing.row)
        sways = self._by_hand(forces, by_hand) if by_hand and len(frame.members) <= MOST_LIVE_MEMBERS else None
        self.is_live = sways is not None  # with the engine's drifts, an estimate would only seem to follow an edit
        self._vertical = self._vertical_loads()
        self.table = self._storey_table(governing, forces, sways, moved.tolist())

    def estimate(self, row: int) -> Expr:
        """For a case or a combination. There is none if no storey carries a downward load."""
        pairs = zip(self._load_on_storeys(row), self._critical_loads, strict=True)
        share = maximum(load / critical for load, critical in pairs)
        return self._cell(when(share > 0, 1 / share, "–"))

    def _cell(self, value: Expr) -> Expr:
        return copy(value) if self.is_live or isinstance(value.value, str) else fixed(value.value)

    def _factors_of(self, row: int) -> list[Expr]:
        factors = [as_expr(factor) for factor in self._factors[row].tolist()]
        if self.is_live and row >= len(factors):
            return list(self.analysis.live.combinations.values())[row - len(factors)]
        return factors

    def _forces(self, row: int) -> list[Expr]:
        """The notional load at each joint. It follows the joint's downward load, if that is live."""
        if not self.is_live:
            return [copy(force) if force else ZERO for force in self._notional.tolist()]
        acting, forces = list(zip(self._factors_of(row), self.analysis.live.cases, strict=True)), []
        for node in range(len(self._notional)):
            upward = total(factor * case.joint_loads[node][1] for factor, case in acting)
            forces.append(own_cell(NOTIONAL * maximum([-upward, 0])))
        return forces

    def _load_on_storeys(self, row: int) -> list[Expr]:
        factors = self._factors_of(row)
        return [total(f * load for f, load in zip(factors, by_case, strict=True)) for by_case in self._vertical]

    def _vertical_loads(self) -> list[list[Expr]]:
        """By storey, and then by case."""
        if not self.is_live:
            sums = [self._downward[:, storey.above].sum(axis=1).tolist() for storey in self.storeys]
            return [list(map(as_expr, by_case)) for by_case in sums]
        cases = self.analysis.live.cases
        columns = [Column("Storey"), *(Column(case.name, FORCE, "V") for case in cases)]
        table = Table("Vertical loads on the storeys", columns, "The loads on the joints above each storey.", worked=())
        found: list[list[Expr]] = []
        higher: list[int] = []
        for storey in reversed(self.storeys):
            nodes = sorted(set(storey.above).difference(higher))
            sums_above = found[0] if found else [ZERO] * len(cases)
            own = [total(case.joint_loads[node][1] for node in nodes) for case in cases]
            found.insert(0, [copy(above - upward) for above, upward in zip(sums_above, own, strict=True)])
            higher = storey.above
        for number, by_case in enumerate(found, 1):
            table.add(number, *by_case)
        self._keep(table)
        return found

    def _by_hand(self, forces: list[Expr], by_hand: HandSolver) -> list[Expr] | None:
        """Each joint's displacement to the right under the notional loads, if a method gives it."""
        analysis = self.analysis
        entries: dict[str, list[Entry]] = {sheet: [] for sheet in analysis.loading.entries}
        settings = {name: column for name, column in analysis.inputs.settings.items() if name != "solver"}
        other = Analysis(
            replace(analysis.inputs, settings=settings),
            analysis.frame,
            Loading([NAME], [], np.zeros((0, 1)), self._loads, entries),
        )
        other.live = shallow.copy(analysis.live)
        other.live.cases, other.live.combinations = [_case(len(analysis.frame.members), forces)], {}
        try:
            worked = by_hand(other)
        except OutOfScope:
            return None
        assert worked.answers[0].movements is not None
        self.working.guards += worked.working.guards
        for table in worked.working.complete().tables():
            self._keep(replace(table, title=f"{table.title}, under the notional loads", name=""))
        return [moved.ux for moved in worked.answers[0].movements]

    def _keep(self, table: Table) -> None:
        """For the workbook alone."""
        if not self.working.sheets:
            title = "Horne's estimate: the notional loads, solved"
            self.working.sheets.append(
                Sheet("Notional loads", [], title=title, in_report=False, id="buckling.notional")
            )
        self.working.sheets[0].blocks.append(table)

    def _storey_table(
        self, governing: Stability, forces: list[Expr], sways: list[Expr] | None, engine: list[float]
    ) -> Table:
        frame = self.analysis.frame
        table = _layout(governing.name, sways is not None, self.analysis.inputs.units.is_us)
        heights = [joint.y for joint in self.analysis.live.joints] if self.is_live else frame.xy[:, 1].tolist()
        if self.is_live:
            listed = Table("Notional loads", [Column("Joint"), Column("To the right", FORCE, "F")], worked=())
            for name, force in zip(frame.nodes, forces, strict=True):
                if not force.is_zero:
                    listed.add(name, force)
            self.working.sheets[0].blocks.insert(0, listed)
        self._critical_loads, estimates = [], []
        for number, (storey, load) in enumerate(
            zip(self.storeys, self._load_on_storeys(governing.row), strict=True), 1
        ):
            height, load = self._cell(_mean_step(storey, heights)).called("h"), self._cell(load).called("V")
            shear = self._cell(total(forces[node] for node in storey.above)).called("H")
            drift = fixed(_mean_step(storey, engine).value) if sways is None else copy(_mean_step(storey, sways))
            drift = drift.called("δ")
            estimate = self._cell(when(load > 0, shear * height / (load * drift), "–"))
            self._critical_loads.append(shear * height / drift)
            if load.value > 0:
                estimates.append(estimate)
            table.add(number, frame.nodes[storey.columns[0][1]], height, load, shear, drift, estimate)
        table.worked = sorted(estimates, key=lambda estimate: estimate.value)[:1] if self.is_live else ()
        return table


def _layout(name: str, by_hand: bool, is_us: bool) -> Table:
    source = "The drifts are worked in the workbook" if by_hand else "The drifts are from the computer analysis"
    return Table(
        f"Horne's estimate for {name}",
        [
            Column("Story" if is_us else "Storey"),
            Column("Under node"),
            Column("Height", LENGTH, "h", rule=True),
            Column("Vertical load", FORCE, "V"),
            Column("Notional shear", FORCE, "H"),
            Column("Drift", DISPLACEMENT, "δ"),
            Column("Estimate", symbol="λ", rule=True, each=True),
        ],
        f"Each joint is pushed sideways by 1/200 of its vertical load. {source}. The least estimate governs. "
        "It is for sway alone: it misses a member that buckles between its joints, and compression in beams and "
        "rafters.",
        "λ = (H h)/(V δ)",
        keys=2,
        name="horne",
    )


def _mean_step(storey: Storey, values: list[float] | list[Expr]) -> Expr:
    """By how much the heads of a storey's columns exceed their feet."""
    return total(as_expr(values[head] - values[foot]) for foot, head in storey.columns) / len(storey.columns)


def _case(members: int, forces: list[Expr]) -> Case:
    pairs, triples = [(ZERO, ZERO)] * members, [(force, ZERO, ZERO) for force in forces]
    return Case(
        NAME,
        [MemberLoads() for _ in range(members)],
        fixed_end=pairs,
        across=pairs,
        along=pairs,
        stretch=[ZERO] * members,
        curvature=[ZERO] * members,
        applied=triples,
        joint_loads=triples,
        settlements=[(ZERO, ZERO, ZERO)] * len(forces),
    )
