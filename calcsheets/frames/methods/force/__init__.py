"""The force method: release redundants, find the gaps by product integrals, close them, and superpose."""

from functools import partial
from typing import Any

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.balances.forces import Forces, State, count_forces, degree_of
from calcsheets.frames.balances.movements import joint_movements, statics_sheets
from calcsheets.frames.balances.states import answers_of, arch_guards
from calcsheets.frames.balances.strains import Strains, strain_table
from calcsheets.frames.methods.force import checks, figures, reporting, self_stress
from calcsheets.frames.methods.force.asked import asked_for
from calcsheets.frames.methods.force.closing import Closing
from calcsheets.frames.methods.force.places import read_places
from calcsheets.frames.methods.force.primary import Determinate, degree_table, release_table
from calcsheets.frames.methods.force.products import Products
from calcsheets.frames.methods.force.redundants import Redundant, find_redundants
from calcsheets.frames.methods.force.unit_loads import by_unit_load
from calcsheets.frames.outcome import MEMBER_CONSTANT, Answer, Worked
from calcsheets.handcalc.scope import TooLarge
from calcsheets.handcalc.solvers import solve_system
from calcsheets.handcalc.solvers.inverse import solve_by_inverse
from calcsheets.model.frame import Frame
from calcsheets.model.units import MOMENT
from calcsheets.working.document import Block, Headline, Sheet, Working
from calcsheets.working.expr import Expr
from calcsheets.working.tabs import Tab

MOST_REDUNDANTS = 60
MOST_FORCES = 800
MOST_CELLS = 100_000  # forces × states
MOST_HEADLINES = 4


def work(analysis: Analysis) -> Worked:
    _check_size(analysis.frame, len(analysis.loading.cases) + len(analysis.inputs["Unit loads"]))
    forces, working = Forces(analysis.live), Working()
    redundants = find_redundants(analysis, forces, working)
    asked = read_places(analysis, "Unit loads", partial(asked_for, forces=forces), working)
    method = _Method(analysis, forces, redundants, working)
    finals = method.solve()
    answers = method.answers(finals)
    if asked:
        found, states = by_unit_load(analysis, asked, method.system, method.strains, finals, method.tolerance)
        loads = dict(zip(states, asked, strict=True))
        found.sheets.insert(1, figures.unit_load_figures(analysis.frame, forces, redundants, loads))
        working.extend(found)
    reporting.choose(working, len(method.named), analysis.loading.cases[reporting.governing_case(analysis)])
    needless = frozenset({"loads-at-the-joints", MEMBER_CONSTANT})
    if method.main is not None and len(method.named) == len(redundants) <= reporting.MOST_ABREAST and not method.rigid:
        reporting.set_abreast(working, analysis, method.system, method.strains, method.main)
        needless |= reporting.NOT_NEEDED_ABREAST
    return Worked(working, answers, method.tolerance, needless, is_long=len(method.named) > reporting.MOST_FOLLOWED)


def _check_size(frame: Frame, loadings: int) -> None:
    count, degree = count_forces(frame), degree_of(frame)
    if degree > MOST_REDUNDANTS:
        raise TooLarge(f"the degree of indeterminacy is {degree:,}, and the δ table is shown up to {MOST_REDUNDANTS}")
    if count > MOST_FORCES:
        raise TooLarge(f"statics would have {count:,} forces to find, and they are shown up to {MOST_FORCES}")
    if count * (degree + loadings) > MOST_CELLS:
        raise TooLarge(f"the table of statics would have more than {MOST_CELLS:,} cells")


class _Method:
    """The steps, each of which adds its sheets to ``working``."""

    def __init__(self, analysis: Analysis, forces: Forces, redundants: list[Redundant], working: Working) -> None:
        self.analysis, self.forces, self.working = analysis, forces, working
        self.system, self.strains = Determinate(forces, redundants), Strains(forces)
        self.loaded, units, statics = self.system.basic_states(analysis.solution.force_scale.tolist())
        self.rigid = self_stress.set_apart(self.strains, units, analysis.structure.rigid.redundancy, working)
        self.units = {redundant: state for redundant, state in units.items() if redundant not in self.rigid}
        self.named = [redundant for redundant in redundants if redundant.letter == "X"]
        self.tolerance: float | None = None
        self.main: Closing | None = None  # of the named redundants, once they are solved
        self.values: list[dict[Redundant, Expr]] = [{} for _ in self.loaded]
        self.json: dict[str, Any] = {"degree": forces.degree, "unknowns": len(self.named)}
        blocks: list[Block] = [degree_table(forces)]
        if redundants:
            blocks += [release_table(redundants, list(self.rigid)), figures.primary_drawing(analysis.frame, self.named)]
        working.sheets += [
            Sheet("Force releases", blocks, title="Force method", id="force.releases"),
            *statics_sheets("Force statics", statics, id="force.statics"),
        ]
        if tables := self.strains.tables():
            working.sheets.append(
                Sheet("Force constants", list(tables), title="Flexibilities and simple spans", id="force.constants")
            )

    def solve(self) -> list[State]:
        """The final forces of each case."""
        units, finals = self._primary_system()
        if units:
            shown = [*finals, *units.values()]
            self.working.extend(figures.state_figures(self.analysis.frame, self.forces, self.named, shown))
            finals, self.main = self._close(units, finals)
        if self.rigid:
            finals, closing = self_stress.share_out(self.forces, self.strains, self.rigid, finals, self.working)
            self.values = [known | found for known, found in zip(self.values, closing.values, strict=True)]
        self.working.guards += arch_guards(self.forces, finals)
        self._report(self.main)
        return finals

    def _primary_system(self) -> tuple[dict[Redundant, State], list[State]]:
        """Its states under each named redundant as 1, and under each case."""
        named = {redundant: state for redundant, state in self.units.items() if redundant.letter == "X"}
        inner = {redundant: state for redundant, state in self.units.items() if redundant.letter == "Y"}
        if not inner:
            return named, self.loaded
        note = "The primary system is indeterminate. These give the displacements at its own releases Y."
        products = Products(self.strains, "Product integrals within the primary system", note)
        closing = Closing(inner, [*self.loaded, *named.values()], products)
        self.working.sheets += products.sheets("Primary integrals", id="force.primary-integrals")
        self.working.extend(
            closing.solve("δ table of the primary system", "Primary", solve_by_inverse, id="force-primary").working
        )
        note = "Each state of the determinate system, plus each Y times its unit state."
        states, table = closing.closed(self.forces, "Forces in the primary system", note)
        self.working.sheets.append(Sheet("Primary forces", [table], id="force.primary-forces"))
        return dict(zip(named, states[len(self.loaded) :], strict=True)), states[: len(self.loaded)]

    def _close(self, units: dict[Redundant, State], loaded: list[State]) -> tuple[list[State], Closing]:
        note = "Each δ is the work of the forces of unit state i on the strains of state k, member by member."
        closing = Closing(units, loaded, Products(self.strains, "Product integrals", note))
        closing.products.table.name = "force integrals"
        self.working.sheets += closing.products.sheets("Force integrals", id="force.integrals")
        self.working.extend(checks.maxwell(self.strains, closing, self.units))
        self.working.warnings += checks.conditioning(closing)
        self.working.on_tab(Tab("Primary system"))
        solved = closing.solve(
            "δ table", "Force", partial(solve_system, inputs=self.analysis.inputs), "force", id="force"
        )
        self.working.extend(solved.working)
        self.tolerance, self.values = solved.tolerance, closing.values
        self.json |= solved.json | {"multiplier": float(1 / closing.reference.flexibility.value)}
        finals, sheet = closing.superposed(self.forces)
        self.working.sheets.append(sheet)
        return finals, closing

    def _report(self, main: Closing | None) -> None:
        """The JSON and the key results. A redundant that strains nothing has zeros in the δ table."""
        cases, working = self.analysis.loading.cases, self.working
        order = [list(main.units).index(r) if main and r in main.units else None for r in self.named]

        def spread(row: list[Expr]) -> list[float]:
            return [0.0 if index is None else float(row[index].value) for index in order]

        self.json["redundants"] = [
            r.record | {"values": {case: float(v[r].value) for case, v in zip(cases, self.values, strict=True)}}
            for r in self.named
        ]
        nothing = [0.0] * len(order)
        self.json["flexibility"] = [spread(main.flexibility[i]) if main and i is not None else nothing for i in order]
        self.json["load_terms"] = {case: spread(main.gaps[i]) if main else nothing for i, case in enumerate(cases)}
        working.json = {"methods": {"force": {"unit_loads": [], **self.json}}}
        degree = self.forces.degree
        working.notes.append(
            f"The structure is statically {f'indeterminate to degree {degree}' if degree else 'determinate'}."
        )
        if len(self.named) * len(cases) <= MOST_HEADLINES:
            for state, values in zip(self.loaded, self.values, strict=True):
                for r in self.named:
                    size = state.floor * (self.forces.length if r.dimension == MOMENT else 1.0)
                    working.headlines.append(
                        Headline(
                            f"{r.symbol}: {r.name}",
                            values[r],
                            r.dimension,
                            "",
                            state.title,
                            size,
                            minor=bool(self.analysis.loading.combinations),
                            id="force.redundant",
                        )
                    )

    def answers(self, finals: list[State]) -> list[Answer]:
        forces, working = self.forces, self.working
        strained = {state: self.strains.of(state) for state in finals}
        by_case = {state.title: strains for state, strains in strained.items()}
        table = strain_table(forces, "Final strains", by_case, finals)
        if table.rows:
            working.sheets.append(Sheet("Force final strains", [table], id="force.final-strains"))
        if self.units:
            table, check = checks.gaps_closed(forces, self.units, strained, self.tolerance)
            working.extend(Working([Sheet("Force gaps left", [table], id="force.gaps-left")], [check]))
        size = float(self.analysis.solution.movement_scale.max())
        moved = joint_movements(forces, by_case, size, working, "Force movements", "force.movements")
        return answers_of(self.analysis, forces, finals, moved, working, "Force end moments", "force.end-moments")
