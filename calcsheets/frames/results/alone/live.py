"""From a method's answers in the final states to every result, in live formulas."""

from dataclasses import replace

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.live.frame import Case
from calcsheets.frames.live.parts import Joint, Member
from calcsheets.frames.outcome import Answer, Displacement, Worked
from calcsheets.frames.results.alone.bowed import BowedAnswer, BowedTables, with_bowing
from calcsheets.frames.results.alone.merging import in_the_same_tables, one_after_another
from calcsheets.frames.results.alone.methods import ByStates
from calcsheets.frames.results.alone.states import MEAN_FORCE_ERROR, FinalState
from calcsheets.frames.results.axial import recover_axial
from calcsheets.frames.results.comparison import side_by_side
from calcsheets.frames.results.end_forces import end_forces, shears_from_moments
from calcsheets.frames.results.engine import engine_results
from calcsheets.frames.results.equilibrium import Equilibrium
from calcsheets.frames.results.live import LiveResults
from calcsheets.frames.results.referee import referee_answers, referee_results
from calcsheets.frames.results.segments import MOST_STATIONS, Candidate, SegmentTables, positions
from calcsheets.frames.results.values import (
    CaseResult,
    EndForces,
    MemberResult,
    MomentPeaks,
    Reaction,
    overall_scales,
)
from calcsheets.frames.results.whole import part_columns
from calcsheets.model.units import LENGTH, MOMENT
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import ZERO, Expr, as_expr, copy, fixed, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table


def states_of(worked: Worked) -> list[tuple[FinalState, Worked]]:
    assert isinstance(worked, ByStates)
    return worked.states


def _by_state(solved: dict[str, Worked]) -> list[tuple[FinalState, dict[str, Worked]]]:
    """Each state, with what every method made of it."""
    found: dict[FinalState, dict[str, Worked]] = {}
    for name, whole in solved.items():
        for state, worked in states_of(whole):
            found.setdefault(state, {})[name] = worked
    return list(found.items())


def compared(solved: dict[str, Worked], with_engine: bool) -> Working:
    return in_the_same_tables([side_by_side(state, own, with_engine) for state, own in _by_state(solved)])


def refereed(analysis: Analysis, solved: dict[str, Worked], results: list[CaseResult]) -> Working:
    """Each method against the engine in each state, and the results against the engine's for the frame as typed."""
    assert analysis.alone is not None
    first = next(iter(solved.values()))
    error = max(state.mean_force_error for state, _ in states_of(first))
    parts = [referee_answers(state, own) for state, own in _by_state(solved)]
    parts.append(referee_results(analysis, results, first, analysis.alone.governing))
    if error > 1e-9:
        parts[-1].checks = [replace(check, tolerance=MEAN_FORCE_ERROR) for check in parts[-1].checks]
        shown = f"{100 * error:.1g} %" if error > 1e-4 else "less than 0.01 %"
        parts[-1].notes.append(
            "Stability functions take each member's axial force at its mean. The computer analysis follows it along "
            f"the member, and its results, which the figures show, differ from the working's by {shown}."
        )
    return in_the_same_tables(parts)


def live_results_alone(analysis: Analysis, worked: Worked) -> LiveResults:
    """The cases of a model that has combinations get no working, so their results are the engine's."""
    cases = [_fixed(result) for result in engine_results(analysis)]
    results = _Results(analysis)
    steps, checks = [], []
    for state, own in states_of(worked):
        equilibrium = _Equilibrium(state, own)
        steps.append((state.label, Working()))
        for row, result in zip(state.rows, results.of_state(state, own, equilibrium, steps[-1][1], cases), strict=True):
            cases[row] = result
        checks.append(equilibrium.working())
    working = one_after_another(steps)
    working.extend(results.working())
    return LiveResults(cases, working, in_the_same_tables(checks))


def _fixed(result: CaseResult) -> CaseResult:
    return CaseResult(
        result.name,
        [MemberResult(EndForces(*map(fixed, ends)), MomentPeaks(*map(fixed, peaks))) for ends, peaks in result.members],
        [Reaction(*map(fixed, reaction)) for reaction in result.reactions],
        [Displacement(fixed(ux), fixed(uy), None if rz is None else fixed(rz)) for ux, uy, rz in result.displacements],
    )


class _Equilibrium(Equilibrium):
    """In second order, the moment of the loads is taken with the joints displaced."""

    def _balance_whole(self, case: Case, reactions: dict[Joint, Reaction], scale: Expr) -> None:
        answer = self.worked.answers[0]
        if isinstance(answer, BowedAnswer):
            pairs = zip(self.frame.members, answer.bows, strict=True)
            fx, fy, couple = case.joint_loads[0]
            couple = couple - total(bow.tension * member.L * bow.chord for member, bow in pairs)
            case = replace(case, joint_loads=[(fx, fy, couple), *case.joint_loads[1:]])
            self.whole.note += " That of the loads includes −Σ N L R, which the sway adds."
        super()._balance_whole(case, reactions, scale)


class _Results:
    """The members are worked in the parts of ``analysis.in_parts``, and their results given as they were typed."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.frame = analysis, analysis.in_parts.live
        self.straight = SegmentTables(self.frame.sense, analysis.solution.moment_scale.max())
        self.bowed = BowedTables(self.straight)
        self.parts = Table(
            "Forces in the parts of members",
            [*part_columns(), *_peak_columns()],
            "A member is worked in parts, from each node along it to the next.",
            keys=2,
            worked=(),
        )

    def working(self) -> Working:
        sheets = {
            "members-in-parts": [self.parts],
            "load-positions": [self.straight.stations],
            "moments-along": [self.straight.table],
            "bowed-moments": [self.bowed.segments, self.bowed.points],
        }
        working = Working()
        for sheet_id, tables in sheets.items():
            for table in tables:
                table.scales = overall_scales(self.analysis)
            if tables[0].rows:
                working.sheets.append(Sheet(tables[-1].title[:31], list(tables), title=tables[-1].title, id=sheet_id))
        return working

    def of_state(
        self, state: FinalState, worked: Worked, equilibrium: Equilibrium, working: Working, engine: list[CaseResult]
    ) -> list[CaseResult]:
        frame, answers = state.live, worked.answers
        if isinstance(answers[0], BowedAnswer):
            shears = [[bow.shear for bow in answers[0].bows]]
        else:
            shears = shears_from_moments(frame, answers, working)
        tensions = [answer.axial for answer in answers if answer.axial is not None]
        tensions = tensions or recover_axial(frame, answers, shears, working)
        found = []
        for number, (case, answer) in enumerate(zip(frame.cases, answers, strict=True)):
            members = zip(frame.members, answer.moments, tensions[number], shears[number], strict=True)
            ends = [end_forces(member, case, moments, N, S, frame.sense) for member, moments, N, S in members]
            if isinstance(answer, BowedAnswer):
                bows = zip(frame.members, ends, answer.bows, strict=True)
                ends = [with_bowing(member, own, bow, frame.sense) for member, own, bow in bows]
            reactions = equilibrium.reactions(number, ends, tensions[number], shears[number])
            known = engine[state.rows[number]]
            results = self._members(state, number, answer, ends, known)
            found.append(CaseResult(case.name, results, reactions, _displacements(answer, known)))
        return found

    def _members(
        self, state: FinalState, number: int, answer: Answer, acting: list[EndForces], engine: CaseResult
    ) -> list[MemberResult]:
        case, mesh = state.whole_cases[number], self.analysis.mesh
        place = {index: position for position, index in enumerate(state.kept.tolist())}
        self.straight.table.group()
        found = []
        for typed, (first, last) in enumerate(zip(mesh.first.tolist(), mesh.last.tolist(), strict=True)):
            parts = self.frame.members[first : last + 1]
            ends = []
            for part in parts:
                if part.index in place:
                    ends.append(acting[place[part.index]])
                else:  # a slack bar carries only its own loads
                    ends.append(end_forces(part, case, (ZERO, ZERO), ZERO, ZERO, self.frame.sense))
            if any(len(positions(part, [(ZERO, case.loads[part.index])])) > MOST_STATIONS for part in parts):
                peaks = [engine.members[typed].peaks] * len(parts)
                found.append(self._whole(case, parts, ends, peaks)._replace(peaks=peaks[0]))
                continue
            peaks = [self._peaks(case, part, own, answer, place) for part, own in zip(parts, ends, strict=True)]
            found.append(self._whole(case, parts, ends, peaks))
        return found

    def _peaks(self, case: Case, member: Member, ends: EndForces, answer: Answer, place: dict[int, int]) -> MomentPeaks:
        if isinstance(answer, BowedAnswer) and not member.bar:
            peaks = self.bowed.peaks(case, member, ends, answer.bows[place[member.index]])
        else:
            peaks = self.straight.peaks(case.name, member, [(as_expr(1), case.loads[member.index])], ends)
        return MomentPeaks(*map(copy, peaks))

    def _whole(self, case: Case, parts: list[Member], ends: list[EndForces], peaks: list[MomentPeaks]) -> MemberResult:
        if len(parts) == 1:
            return MemberResult(ends[0], peaks[0])
        self.parts.group()
        candidates = []
        for part, own, peak in zip(parts, ends, peaks, strict=True):
            assert part.part is not None
            self.parts.add(case.name, part.name, *own, *peak)
            candidates.append(Candidate(part.part.start + peak.M_max_at, peak.M_max))
            candidates.append(Candidate(part.part.start + peak.M_min_at, peak.M_min))
        outer = {name: getattr(ends[0] if name.endswith("start") else ends[-1], name) for name in EndForces._fields}
        governing = self.straight.governing(candidates, total(part.L for part in parts))
        return MemberResult(EndForces(*map(copy, outer.values())), MomentPeaks(*map(copy, governing)))


def _displacements(answer: Answer, engine: CaseResult) -> list[Displacement]:
    if answer.movements is None:
        return list(engine.displacements)
    return [Displacement(copy(ux), copy(uy), None if rz is None else copy(rz)) for ux, uy, rz in answer.movements]


def _peak_columns() -> list[Column]:
    columns = []
    for title, tag in (("Largest", "max"), ("Least", "min")):
        columns += [Column(title, MOMENT, sub("M", tag), rule=True), Column("at", LENGTH, "x")]
    return columns
