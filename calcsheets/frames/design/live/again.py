"""The hand method run once more, on load cases that are put together from the model's own."""

import copy as shallow
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.envelopes.patterns import Parts, put_together
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.live.acting import summed_loads
from calcsheets.frames.live.frame import Case, LiveFrame, Triple, with_shares
from calcsheets.frames.live.member_loads import MemberLoads, Pair, factored_loads
from calcsheets.frames.live.parts import Joint
from calcsheets.frames.outcome import Worked
from calcsheets.frames.results.live import live_results
from calcsheets.frames.results.tables import result_tables
from calcsheets.frames.results.values import CaseResult
from calcsheets.model.frame import Array, Loading
from calcsheets.model.units import FORCE, MOMENT
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import ZERO, Expr, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

Weighted = list[tuple[Expr, Case]]


class HandMethod(NamedTuple):
    """The one from which the results follow."""

    name: str
    work: Callable[[Analysis], Worked]
    tolerance: float | None  # if it is an iteration


@dataclass(frozen=True)
class Mixture:
    """A new load case."""

    name: str
    on_members: list[Weighted]  # by member
    on_joints: Weighted
    weights: Array  # the same for the engine: the factor on each of the parts


class Again(NamedTuple):
    cases: list[Case]
    results: list[CaseResult]
    working: Working  # the method's sheets keep their ids
    analysis: Analysis


def solve_again(analysis: Analysis, parts: Parts, mixtures: list[Mixture], method: HandMethod) -> Again:
    """Raises OutOfScope if the method cannot take these cases."""
    loads = put_together(parts.diagrams.solution.loads, np.array([mixture.weights for mixture in mixtures]))
    names, entries = [mixture.name for mixture in mixtures], analysis.loading.entries
    loading = Loading(names, [], np.zeros((0, len(names))), loads, {sheet: [] for sheet in entries})
    other = analysis.under(loading)
    tables = _LoadTables(analysis.live)
    live = shallow.copy(analysis.live)
    live.cases, live.combinations = [tables.case(mixture) for mixture in mixtures], {}
    other.live = live

    worked = method.work(other)
    results = live_results(other, worked)
    sheets = [Sheet("Loads", [tables.members, tables.joints], id="loads")]
    working = Working(sheets)
    for part in (
        worked.working,
        results.working,
        Working(result_tables(other, results.cases).sheets()),
        results.checks,
    ):
        working.sheets += part.complete().sheets
        working.guards += part.guards
    working.checks += [
        replace(check, name=f"Patterns, {check.name}") for check in worked.working.checks if check.iteration
    ]
    for table in working.tables():
        table.name = ""
    return Again(live.cases, results.cases, working, other)


def workbook_only(working: Working, name: str, title: str, sheet_id: str) -> Sheet:
    """All the tables on one sheet."""
    return Sheet(name, [table for table in working.tables() if table.rows], title=title, in_report=False, id=sheet_id)


class _LoadTables:
    def __init__(self, frame: LiveFrame) -> None:
        self.frame = frame
        columns = [Column("Case"), Column("Member")]
        for title, dimension, letter in (
            ("Fixed-end moment", MOMENT, "C"),
            ("Across", FORCE, "Q"),
            ("Along", FORCE, "T"),
        ):
            columns.append(Column(f"{title}, start", dimension, sub(letter, "i"), rule=True))
            columns.append(Column(f"{title}, end", dimension, sub(letter, "j")))
        note = "The factored sums of the loads that are on."
        self.members = Table("Fixed-end moments and shares", columns, note, keys=2, worked=())
        self.joints = Table(
            "Loads at the joints",
            [
                Column("Case"),
                Column("Joint"),
                Column("Force to the right", FORCE, sub("F", "x"), rule=True),
                Column("Force upwards", FORCE, sub("F", "y")),
                Column("Couple", MOMENT, "M"),
            ],
            keys=2,
            worked=(),
        )

    def case(self, mixture: Mixture) -> Case:
        case = Case(mixture.name, [])
        self.members.group()
        self.joints.group()
        for member, acting in zip(self.frame.members, mixture.on_members, strict=True):
            index = member.index
            case.loads.append(self._loads(index, acting))
            cells: list[Expr] = []
            for field, letter in (("fixed_end", "C"), ("across", "Q"), ("along", "T")):
                start, end = _summed(acting, field, index, 2)
                pair: Pair = (
                    own_cell(start, sub(letter, member.ends[0].tag)),
                    own_cell(end, sub(letter, member.ends[1].tag)),
                )
                getattr(case, field).append(pair)
                cells += pair
            case.stretch.append(total(factor * source.stretch[index] for factor, source in acting))
            case.curvature.append(total(factor * source.curvature[index] for factor, source in acting))
            if not all(cell.is_zero for cell in cells):
                self.members.add(case.name, member.name, *cells)
        for joint in self.frame.joints:
            fx, fy, couple = _summed(mixture.on_joints, "applied", joint.index, 3)
            ux, uy, rz = _summed(mixture.on_joints, "settlements", joint.index, 3)
            case.applied.append((fx, fy, couple))
            case.settlements.append((ux, uy, rz))
            case.joint_loads.append(self._on_joint(case, joint))
        return case

    def _loads(self, index: int, acting: Weighted) -> MemberLoads:
        """The even loads become one."""
        terms = [(factor, source.loads[index]) for factor, source in acting]
        return replace(factored_loads(terms), lines=summed_loads(self.frame.members[index], terms).lines)

    def _on_joint(self, case: Case, joint: Joint) -> Triple:
        loads = with_shares(case, joint)
        if not all(load.is_zero for load in loads):
            self.joints.add(case.name, joint.name, *loads)
        return loads


def _summed(acting: Weighted, field: str, index: int, count: int) -> list[Expr]:
    sums = [ZERO] * count
    for factor, source in acting:
        sums = [so_far + factor * value for so_far, value in zip(sums, getattr(source, field)[index], strict=True)]
    return sums
