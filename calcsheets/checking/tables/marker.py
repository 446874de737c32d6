"""Each table that was found, against the model: its case, its signs and its marks."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from calcsheets.checking.claims.model_mistakes import AXIAL_IGNORED
from calcsheets.checking.claims.rough import MOST_ROUGH
from calcsheets.checking.claims.settled import DEFAULT_TOLERANCE
from calcsheets.checking.locked import Locked, can_be_locked
from calcsheets.checking.tables.distribution import Distribution
from calcsheets.checking.tables.explaining import table_findings, with_repeats
from calcsheets.checking.tables.finding import Line, OwnTable
from calcsheets.checking.tables.head import mark_head
from calcsheets.checking.tables.head_causes import of_fixed_end_moments
from calcsheets.checking.tables.lines import distributions_in
from calcsheets.checking.tables.reading import Meaning, meaning_of
from calcsheets.checking.tables.stages import mark_stage
from calcsheets.checking.tables.steps import ROUNDING, Steps
from calcsheets.checking.tables.supports import blame_supports
from calcsheets.checking.tables.values import (
    Value,
    as_claims,
    best_reading,
    carried_forward,
    judge_values,
    named_case,
    signed,
    values_in,
)
from calcsheets.checking.tables.words import Kind, is_stage
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.engine.frame.statics import RigidStrain, Structure
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array
from calcsheets.model.problems import listing
from calcsheets.working.marks import Finding, Review, percent

MOST_CASES = 40  # that a table is compared with


def locked_in(analysis: Analysis, case: int) -> Locked:
    """With rigid members if they can be, as a hand table has them."""
    frame, loads = analysis.frame, put_together(analysis.loading.loads, analysis.weights[[case]])
    if (frame.rigid != ~frame.bar).any():
        with suppress(RigidStrain):
            return Locked(Structure(replace(frame, rigid=~frame.bar)).solve(loads))
    return Locked(analysis.structure.solve(loads))


class Held(NamedTuple):
    """A table of the loads, in which nothing sways."""

    table: Distribution
    steps: Steps
    case: int


class Marker:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.frame, self.review = analysis, analysis.frame, Review()
        self.values: dict[tuple[str, int | None], list[Value]] = defaultdict(list)  # by sheet and case
        self.held: list[Held] = []
        self.swayed: list[Distribution] = []
        self._locked: dict[int, Locked] = {}

    def mark(self, tables: list[OwnTable]) -> Review:
        meanings: list[Meaning] = []
        for table in tables:
            if table.is_distribution:
                meanings += filter(None, map(self._meaning, distributions_in(table)))
            else:
                self._collect(table, table.lines)
        for meaning in sorted(meanings, key=lambda meaning: meaning.sway is not None):
            self._distribution(meaning)
        self._stages([line for table in tables for line in table.lines if is_stage(line.label)])
        has_finals = any(target.side >= 0 for values in self.values.values() for target, _ in values)
        if not has_finals:
            self._without_finals()
        is_tainted = bool(self.review.findings)
        for (sheet, case), values in self.values.items():
            self._judge(sheet, case, values, is_tainted)
        self.review.done = list(dict.fromkeys(self.review.done))
        return self.review

    def _stages(self, lines: list[Line]) -> None:
        marked = {mark.cell for mark in self.review.cells}
        for line in lines:
            if marked.isdisjoint(entry.cell for entry in line.entries.values()):
                self.review.extend(mark_stage(line, [*(held.table for held in self.held), *self.swayed]))

    def _collect(self, table: OwnTable, lines: list[Line]) -> None:
        for line in lines:
            case = named_case(self.analysis.loading.names, line.label, table.title, table.sheet)
            self.values[table.sheet, case] += values_in(table, line, self.analysis)

    def _cases(self, named: int | None) -> list[int]:
        """Combinations first, since a case may have the same values."""
        return [named] if named in self.analysis.reported else self.analysis.reported[::-1]

    def _of_case(self, case: int) -> str:
        names = self.analysis.loading.names
        return f", for {names[case]}" if len(names) > 1 else ""

    def _judge(self, sheet: str, named: int | None, values: list[Value], is_tainted: bool) -> None:
        if not (claims := as_claims(values, self.analysis)):
            return
        case, signs, words = best_reading(claims, self.analysis, self._cases(named))
        settled = signed(claims, self.analysis, case, signs)
        for claim in settled:
            claim.of_table = bool(self.held or self.swayed)
        review = carried_forward(settled) if is_tainted else judge_values(settled, self.analysis)
        review.done.insert(
            0, f"{sheet} has labelled values{self._of_case(case)}. Taken as positive: {', '.join(words)}."
        )
        self.review.extend(review)

    def _locked_in(self, case: int) -> Locked:
        if case not in self._locked:
            self._locked[case] = locked_in(self.analysis, case)
        return self._locked[case]

    def _meaning(self, table: OwnTable) -> Meaning | None:
        if reason := self._why_unmarked(table):
            self.review.done.append(f"Only the totals of the distribution on {table.sheet} are checked: {reason}.")
            self._collect(table, table.of(Kind.TOTAL)[-1:])
            return None
        cases = self._cases(named_case(self.analysis.loading.names, table.title, table.sheet))[:MOST_CASES]
        return meaning_of(table, {case: self._locked_in(case) for case in cases}, self.analysis)

    def _distribution(self, meaning: Meaning) -> None:
        table, own, review = meaning.table, meaning.table.table, self.review
        if meaning.sway is None:
            right, couples = table.locked.scheme().fixed, table.locked.couples
        else:
            right, couples = meaning.sway, np.zeros_like(table.locked.couples)
        mark_head(table, right, couples)
        steps = Steps(table, right, couples)
        steps.mark()
        blame_supports(table)
        if meaning.sway is None:
            self._of_loads(meaning, steps)
        else:
            review.findings = with_repeats(review.findings, table_findings(table, steps))
            review.done.append(f"{own.sheet} has the distribution of a trial sway.")
            self.swayed.append(table)
        if steps.is_rough and not review.findings:
            review.rough = max(review.rough, steps.error)
            review.done.append(f"Its totals are rough: up to {percent(steps.error)} out.")
        review.cells += table.marks.values()
        self._collect(own, [line for line in table.after if line.kind in (Kind.TOTAL, Kind.OTHER)])

    def _of_loads(self, meaning: Meaning, steps: Steps) -> None:
        table, own, case = meaning.table, meaning.table.table, meaning.case
        self.review.findings += table_findings(table, steps, partial(of_fixed_end_moments, table, self.analysis, case))
        self.review.done.append(
            f"{own.sheet} has a moment distribution{self._of_case(case)}. "
            f"Moments are positive {meaning.convention}, and {steps.order}."
        )
        if steps.is_early and not steps.balanced and table.total:  # bare totals are claims
            self._collect(own, [table.total.line])
            table.marks = {cell: mark for cell, mark in table.marks.items() if cell not in table.total.cells.values()}
        else:
            self.held.append(Held(table, steps, case))

    def _why_unmarked(self, table: OwnTable) -> str:
        if not can_be_locked(self.frame):
            return "its steps cannot be followed in this structure, or by the theory that the model asks for"
        ends = [2 * target.member + target.side for target in table.targets]
        locked = self._locked_in(self.analysis.reported[0])
        lacking = [locked.end_name(end) for end in np.flatnonzero(locked.shared).tolist() if end not in ends]
        return f"it has no column for {listing(lacking, 4)}" if lacking else ""

    def _without_finals(self) -> None:
        for held in self.held:
            if held.table.total is None:
                self.review.is_unfinished = True
                self.review.done.append(f"The distribution on {held.table.table.sheet} has no totals.")
            if held.table.total or held.steps.balanced:
                self._against_model(held)
        if self.swayed:
            self.review.is_unfinished = True
            self.review.done.append("No final moments were found, so the correction for sway is not checked.")

    def _against_model(self, held: Held) -> None:
        """A table that is right in itself may still lack the sway, or the axial strain that the model has."""
        table, steps, review = held.table, held.steps, self.review
        true = self.analysis.combined(self.analysis.solution.end_moments)[held.case].ravel()
        largest = max(np.abs(true).max(), steps.largest)
        from_sway = np.abs(table.locked.true - steps.right).max() / largest
        from_strain = np.abs(true - table.locked.true).max() / largest
        cells = tuple(table.total.cells.values()) if table.total else ()
        if from_sway > ROUNDING / 2:
            if not self.swayed:
                text = f"Sway was ignored: the table holds the joints in place, which puts it {percent(from_sway)} out."
                review.findings.append(Finding(text, cells, ("sway-ignored",)))
                self._mark_unswayed(table, true, np.abs(true - steps.right) > DEFAULT_TOLERANCE * largest)
        elif from_strain > MOST_ROUGH:
            text = f"{AXIAL_IGNORED}, which are {percent(from_strain)} out."
            review.findings.append(Finding(text, cells, ("axial-strain",)))
        elif (error := from_sway + from_strain) > DEFAULT_TOLERANCE:
            review.rough = max(review.rough, error)
            review.done.append(f"The table has no sway or axial strain, which makes it rough by {percent(error)}.")

    def _mark_unswayed(self, table: Distribution, true: Array, is_off: Array) -> None:
        if table.total is None:
            return
        for end in table.total.cells:
            if is_off[end] and table.total.filled[end]:
                table.mark(
                    table.total, end, true[end], "wrong", f"With the sway, it is {table.as_typed(end, true[end])}."
                )
        self.review.cells = [table.marks.get(mark.cell, mark) for mark in self.review.cells]
