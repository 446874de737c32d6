"""Each table that was found, against the model: its case, its signs and its marks."""

from collections import defaultdict
from dataclasses import replace
from functools import partial

import numpy as np

from calcsheets.checking.claims.model_mistakes import AXIAL_IGNORED
from calcsheets.checking.claims.rough import MOST_ROUGH
from calcsheets.checking.locked import Locked, can_be_locked
from calcsheets.checking.tables.distribution import Distribution
from calcsheets.checking.tables.explaining import table_findings, with_repeats
from calcsheets.checking.tables.finding import Line, OwnTable
from calcsheets.checking.tables.head_causes import of_fixed_end_moments
from calcsheets.checking.tables.steps import ROUNDING, Steps
from calcsheets.checking.tables.supports import blame_supports
from calcsheets.checking.tables.values import (
    Value,
    as_claims,
    best_reading,
    carried_forward,
    conventions,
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


class Marker:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.frame, self.review = analysis, analysis.frame, Review()
        self.values: dict[tuple[str, int | None], list[Value]] = defaultdict(list)  # by sheet and case
        self.held: list[tuple[Distribution, Steps, int]] = []  # the tables of loads, each with its case
        self.has_sway_table = False
        self._locked: dict[int, Locked] = {}

    def mark(self, tables: list[OwnTable]) -> Review:
        for table in tables:
            if table.is_distribution:
                self._distribution(table)
            else:
                self._collect(table, table.lines)
        has_finals = any(target.side >= 0 for values in self.values.values() for target, _ in values)
        for marked, steps, case in self.held if not has_finals else ():
            self._against_model(marked, steps, case)
        is_tainted = bool(self.review.findings)
        for (sheet, its_case), values in self.values.items():
            self._judge(sheet, its_case, values, is_tainted)
        return self.review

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
        review = carried_forward(settled) if is_tainted else judge_values(settled, self.analysis)
        review.done.insert(0, f"{sheet} has labelled values{self._of_case(case)}. Positive are: {', '.join(words)}.")
        self.review.extend(review)

    def _locked_in(self, case: int) -> Locked:
        """With rigid members if they can be, as a hand table has them."""
        if case not in self._locked:
            loads = put_together(self.analysis.loading.loads, self.analysis.weights[[case]])
            try:
                solution = Structure(replace(self.frame, rigid=~self.frame.bar)).solve(loads)
            except RigidStrain:
                solution = self.analysis.structure.solve(loads)
            self._locked[case] = Locked(solution)
        return self._locked[case]

    def _distribution(self, table: OwnTable) -> None:
        if reason := self._why_unmarked(table):
            self.review.done.append(f"Only the totals of the distribution on {table.sheet} are checked: {reason}.")
            self._collect(table, table.of(Kind.TOTAL)[-1:])
            return
        case, convention, marked, sway = self._reading(table)
        locked = marked.locked
        right = locked.scheme().fixed if sway is None else sway
        couples = locked.couples * (sway is None)
        marked.mark_factors()
        marked.mark_fixed(right, couples)
        steps = Steps(marked, right, couples)
        steps.mark()
        blame_supports(marked)
        if sway is None:
            self.review.findings += table_findings(
                marked, steps, partial(of_fixed_end_moments, marked, self.analysis, case)
            )
        else:
            self.review.findings = with_repeats(self.review.findings, table_findings(marked, steps))
        what = f"a moment distribution{self._of_case(case)}" if sway is None else "the distribution of a trial sway"
        self.review.done.append(f"{table.sheet} has {what}. Moments are positive {convention}, and {steps.order}.")
        if steps.is_early and not steps.balanced and marked.total and sway is None:  # bare totals are claims
            self._collect(table, [marked.total.line])
            marked.marks = {c: mark for c, mark in marked.marks.items() if c not in marked.total.cells.values()}
        elif sway is None:
            self.held.append((marked, steps, case))
        if steps.is_rough and not steps.is_early:
            self.review.rough = max(self.review.rough, steps.error)
            self.review.done.append(f"It is sound but rough: its totals are up to {percent(steps.error)} out.")
        self.has_sway_table |= sway is not None
        self.review.cells += marked.marks.values()
        self._collect(table, [line for line in marked.after if line.kind is Kind.TOTAL and not is_stage(line.label)])

    def _why_unmarked(self, table: OwnTable) -> str:
        if not can_be_locked(self.frame):
            return "its steps cannot be followed in this structure, or by the theory that the model asks for"
        ends = [2 * target.member + target.side for target in table.targets]
        locked = self._locked_in(self.analysis.reported[0])
        lacking = [locked.end_name(end) for end in np.flatnonzero(locked.shared).tolist() if end not in ends]
        return f"it has no column for {listing(lacking, 4)}" if lacking else ""

    def _reading(self, table: OwnTable) -> tuple[int, str, Distribution, Array | None]:
        """The case and the signs that its fixed-end moments are nearest to. If they are a sway's, those too."""
        readings = []
        for case in self._cases(named_case(self.analysis.loading.names, table.title, table.sheet))[:40]:
            locked = self._locked_in(case)
            for name, signs in conventions(self.frame).items():
                marked = Distribution(locked, table, signs)
                settled = locked.from_settlements(locked.members)
                gap = min(
                    _gap(marked, locked.from_loads + settled),
                    _gap(marked, locked.from_loads - settled) + 0.05 * marked.size,
                )
                # Only in a table of bending moments do the two balancing moments at a joint differ in sign.
                shares = [row.values * locked.shared for row in marked.rows if row.line.kind is Kind.BALANCE]
                mixed = sum((locked.gather @ np.abs(row) - np.abs(locked.gather @ row)).sum() for row in shares)
                is_usual = abs(signs.sum()) == len(signs)
                readings.append((gap + 10 * mixed + (0 if is_usual else 0.1 * marked.size), case, name, marked))
        gap, case, name, marked = min(readings, key=lambda reading: reading[0])
        _, _, usual_name, usual = readings[0]
        sway, sway_gap = _as_sway(usual)
        if sway_gap < 0.3 * gap or (is_stage(table.title) and sway_gap < gap):
            return case, name if marked is usual or not self.held else usual_name, usual, sway
        return case, name, marked, None

    def _against_model(self, marked: Distribution, steps: Steps, case: int) -> None:
        """A table that is right in itself may still lack the sway, or the axial strain that the model has."""
        true = self.analysis.combined(self.analysis.solution.end_moments)[case].ravel()
        largest = max(np.abs(true).max(), steps.largest)
        from_sway = np.abs(marked.locked.true - steps.right).max() / largest
        from_strain = np.abs(true - marked.locked.true).max() / largest
        cells = tuple(marked.total.cells.values()) if marked.total else ()
        if from_sway > ROUNDING / 2 and self.has_sway_table:
            self.review.done.append("No final moments were found, so the correction for sway is not checked.")
        elif from_sway > ROUNDING / 2:
            text = f"Sway was ignored: the table holds the joints in place, which puts it {percent(from_sway)} out."
            self.review.findings.append(Finding(text, cells, ("sway-ignored",)))
            for index, mark in enumerate(self.review.cells):
                end = (
                    next((e for e, cell in marked.total.cells.items() if cell == mark.cell), None)
                    if marked.total
                    else None
                )
                if end is not None and abs(true[end] - steps.right[end]) > 0.002 * largest:
                    expected = float(true[end] * marked.signs[end])
                    comment = f"With the sway, it is {expected:.4g}."
                    self.review.cells[index] = replace(mark, verdict="wrong", expected=expected, comment=comment)
        elif from_strain > MOST_ROUGH:
            text = f"{AXIAL_IGNORED}, which are {percent(from_strain)} out."
            self.review.findings.append(Finding(text, cells, ("axial-strain",)))
        elif (error := from_sway + from_strain) > 0.002:
            self.review.rough = max(self.review.rough, error)
            self.review.done.append(f"The table has no sway or axial strain, which makes it rough by {percent(error)}.")


def _gap(marked: Distribution, fixed: Array) -> float:
    meant = marked.fixed_as_meant(fixed, marked.locked.couples)
    return float(np.minimum(np.abs(meant - marked.fixed), marked.size)[marked.present].sum())


def _as_sway(marked: Distribution) -> tuple[Array, float]:
    """The moments of the sway that is nearest to the table's fixed-end moments, and how far off they are."""
    locked = marked.locked
    shapes, none = locked.sway_moments(locked.members), np.zeros(len(locked.couples))
    if not shapes.size or np.abs(locked.sway_chords).max() < 1e-9:
        return np.zeros(len(locked.far)), np.inf
    released = shapes - shapes * locked.pinned[:, None]
    released -= (shapes * (locked.pinned * locked.scheme().carry)[:, None])[locked.far]
    fits = []
    for pattern in (shapes, released):
        amounts = np.linalg.lstsq(pattern[marked.present], marked.fixed[marked.present], rcond=1e-9)[0]
        meant = marked.fixed_as_meant(shapes @ amounts, none)
        fits.append((shapes @ amounts, float(np.abs(meant - marked.fixed)[marked.present].sum())))
    moments, gap = min(fits, key=lambda fit: fit[1])
    return moments, gap if gap < 0.5 * np.abs(marked.fixed).sum() else np.inf
