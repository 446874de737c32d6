"""What design starts from: the envelopes, the key results, the limits and the tables of governing values."""

from functools import cached_property
from typing import TYPE_CHECKING

from calcsheets.engine.frame.envelopes.patterns import Parts
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design import key_results as keys
from calcsheets.frames.design.displacements import deflection_table
from calcsheets.frames.design.envelopes import LiveEnvelope
from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.design.flotation import flotation
from calcsheets.frames.design.guards import guards
from calcsheets.frames.design.kinds import Kind, kinds_of
from calcsheets.frames.design.limit_rules import read_rules
from calcsheets.frames.design.limits import judge
from calcsheets.frames.design.live.again import HandMethod
from calcsheets.frames.design.live.alone import CLOSE
from calcsheets.frames.design.scope import Scope
from calcsheets.frames.design.sheets import DesignSheets
from calcsheets.frames.design.span_moments import DesignMoment, design_moments
from calcsheets.frames.design.words import Words
from calcsheets.frames.design.worked_patterns import DISTRIBUTION, solve_by_parts, work_governing
from calcsheets.frames.extras import envelopes
from calcsheets.frames.extras.envelopes.groups import Group
from calcsheets.frames.results.values import CaseResult
from calcsheets.working.candidates import Candidate
from calcsheets.working.document import Check, Sheet, Working
from calcsheets.working.tables import Value, value_of

if TYPE_CHECKING:
    from calcsheets.frames.extras.moving import Moving

MOST_DESIGNED = 2_000  # members × kinds. A larger frame has its envelopes and key results only
DIRECT = 1e-6  # how closely the extremes of a direct method agree with the engine's
SUMS = 5  # an extreme adds the errors of several cases, each within an iteration's tolerance


def has_moving_loads(analysis: Analysis) -> bool:
    return any(analysis.inputs[sheet] for sheet in ("Paths", "Influence lines", "Vehicles", "Moving loads"))


class Design:
    """``results`` and ``method`` are given if a hand method solved the load cases."""

    def __init__(self, analysis: Analysis, results: list[CaseResult] | None, method: HandMethod | None) -> None:
        self.analysis, self.results, self.method = analysis, results, method
        self.precision = max(DIRECT, SUMS * (method.tolerance or 0.0)) if method else DIRECT
        if analysis.frame.second_order:
            self.precision = max(self.precision, CLOSE)
        self.envelopes = Working()
        self.groups = envelopes.groups_of(analysis, self.envelopes)
        self.envelopes.extend(envelopes.work(self._groups_without_traffic(), self._live_envelope))
        self.moving = self._moving() if has_moving_loads(analysis) else None
        self._scopes: dict[tuple[tuple[int, ...], tuple[str, ...]], Scope] = {}
        self._candidates: list[Candidate] = []
        self._limited: list[list[int]] = []  # the rows of each limit on deflection
        self._worked_as: dict[Scope, list[Value]] = {}
        self._moments: dict[Scope, list[DesignMoment]] = {}

    @property
    def _parts(self) -> Parts | None:
        return next((group.envelope.parts for group in self.groups if group.patterned), None)

    def _groups_without_traffic(self) -> list[Group]:
        """The moving loads give the envelope of any kind that holds one."""
        traffic = self.analysis.loading.traffic
        return [group for group in self.groups if not any(row in traffic for row in group.rows)]

    def _moving(self) -> "Moving":
        from calcsheets.frames.extras import moving

        found = moving.work(self.analysis, self._parts)
        self.envelopes.extend(found.working)
        return found

    @cached_property
    def extremes(self) -> Extremes:
        return Extremes(self.analysis, self.results, self._parts)

    @cached_property
    def words(self) -> Words:
        return Words(self.extremes)

    @cached_property
    def _others(self) -> list[str]:
        """The names of the moving loads, and of the combinations that hold them."""
        names = [carried.name for carried in self.analysis.loading.traffic.values()]
        return names + [passage.load.name for passage in (self.moving.loads if self.moving else ())]

    @cached_property
    def kinds(self) -> list[Kind]:
        loads = [passage.load for passage in self.moving.loads] if self.moving else []
        traffic = self.analysis.loading.traffic.values()
        alone = [load.name for load in loads if all(load.heading not in one.factors for one in traffic)]
        return kinds_of(self.analysis, alone)

    @cached_property
    def key_results(self) -> list[keys.KeyResult]:
        found = []
        for kind in self.kinds:
            found += keys.key_results(kind, self._scope_of(kind))
        return found

    def scope(self, title: str, rows: list[int], moving: list[str]) -> Scope:
        key = (tuple(rows), tuple(moving))
        if key not in self._scopes:
            self._scopes[key] = Scope(self.extremes, title, rows, moving)
            self._scopes[key].enter(self._candidates)
        return self._scopes[key]

    def conclude(self, so_far: Working, static: bool) -> Working:
        """Once every candidate is in. Where nothing is live, the work waits until it is asked for."""
        self._candidates = so_far.candidates
        working = Working(json={"key_results": lambda: keys.records(self.key_results)})
        working.cautions += keys.cautions(self._candidates)
        working.extend(flotation(self.analysis))
        rules = read_rules(self.analysis, self.kinds, self._others) if self.analysis.inputs["Limits"] else []
        method = self.method if self.method is not None and self.extremes.live is not None else None
        if method is not None and self.extremes.live is not None:
            self.extremes.live.precision = self.precision
            self._limited = [loads.rows for rule, loads in rules if rule.quantity == "deflection"]
            self._choose_live_deflections()
            working.extend(solve_by_parts(self.extremes, method))
            working.extend(self._work_governing(method))
        if self.moving is not None and self.moving.combinations:
            from calcsheets.frames.design.traffic_tables import traffic_tables

            working.extend(traffic_tables(self.extremes, self.moving, self.precision))
        if rules:
            working.extend(judge(rules, lambda loads: self.scope(*loads), _lowest_frequency(so_far), self.words))
        if method is not None:
            working.checks.append(self._agreement(method))
        working.later.append(lambda: self._on_paper(static))
        return working

    def _scope_of(self, kind: Kind) -> Scope:
        return self.scope(kind.title, kind.rows, [*kind.moving, *kind.combined])

    def _live_envelope(self, group: Group) -> LiveEnvelope | None:
        if self.results is None:
            return None
        scope = self.scope(group.name, group.rows, [])
        return LiveEnvelope(scope, bool(self._worked_as)) if scope.is_live else None

    def _choose_live_deflections(self) -> None:
        for rows in self._limited:
            self.extremes.bend(rows, needed=True)
        for kind in self.kinds:
            if kind.is_service:
                self.extremes.bend(kind.rows, needed=True)
        for kind in self.kinds:
            self.extremes.bend(kind.rows, needed=False)
        for row in range(len(self.analysis.loading.cases)):
            self.extremes.bend([row], needed=False)

    def _for_strength(self, kind: Kind) -> bool:
        return bool(kind.moving) or not kind.is_service or all(other.is_service for other in self.kinds)

    def _design_moments(self, scope: Scope) -> list[DesignMoment]:
        """None under a moving load, whose envelope along the path says more."""
        if scope not in self._moments:
            self._moments[scope] = design_moments(scope) if scope.rows and not scope.entered("M") else []
        return self._moments[scope]

    def _work_governing(self, method: HandMethod) -> Working:
        scopes = [self._scope_of(kind) for kind in self.kinds if self._for_strength(kind)]
        scopes = [scope for scope in scopes if scope.is_patterned and scope.is_live and method.name == DISTRIBUTION]
        moments = []
        for scope in scopes:
            moments += self._design_moments(scope)
        worked = work_governing(self.extremes, method, moments)
        if worked is None:
            return Working()
        names = iter(worked.names)
        self._worked_as = {scope: [next(names) for _ in self._design_moments(scope)] for scope in scopes}
        return worked.working

    def _agreement(self, method: HandMethod) -> Check:
        """Finding the key results finds the extremes of every member and node."""
        differences = [0.0]
        if self.key_results:
            for scope in self._scopes.values():
                differences += scope.differences
        name = "Extremes and deflections agree with the engine"
        is_iteration = method.tolerance is not None
        return Check(name, float(max(differences)), self.precision, iteration=is_iteration, id="extremes.agreement")

    def _on_paper(self, static: bool) -> Working:
        working = Working()
        if self.kinds:
            working.extend(keys.on_paper(self._headlined(), self.extremes, self.precision, self.words))
        if static:
            table = deflection_table(self.extremes, self.precision)
            table.in_report = not self.analysis.frame.bar.all()  # a straight bar only follows its joints
            working.sheets.append(Sheet(table.title, [table], "results", id="deflections"))
        if len(self.kinds) * len(self.analysis.frame.members) <= MOST_DESIGNED:
            working.sheets += self._design_sheets()
        working.sheets += self._working_sheets()
        working.guards += guards(self.extremes)
        return working

    def _headlined(self) -> list[keys.KeyResult]:
        found = []
        for kind in self.kinds:
            found += keys.slab_results(kind, self._scope_of(kind), self.words)
            found += [result for result in self.key_results if result.kind is kind]
        return found

    def _sizes_members(self, kind: Kind) -> bool:
        """A kind that checks stability does so only if one of its forces is the worst of all."""
        if not kind.is_for_stability:
            return self._for_strength(kind)
        forces = (one for one in self.key_results if one.kind is kind and one.id in keys.IN_MEMBERS and not one.is_zero)
        return not all(keys.is_outdone(result, self.key_results) for result in forces)

    def _design_sheets(self) -> list[Sheet]:
        sheets = DesignSheets(self.precision, self.words)
        for kind in self.kinds:
            scope, sizes_members = self._scope_of(kind), self._sizes_members(kind)
            sheets.add_forces(scope, sizes_members and not self._is_in_schedule(kind))
            sheets.add_reactions(scope, sizes_members)
            sheets.add_moments(scope, self._design_moments(scope), self._worked_as.get(scope), sizes_members)
            sheets.add_displacements(kind, scope)
        of_kinds = [self._scope_of(kind) for kind in self.kinds]
        for scope in self._scopes.values():
            if scope not in of_kinds:
                sheets.add_limited_spans(scope)
        return sheets.filled()

    def _is_in_schedule(self, kind: Kind) -> bool:
        """Whether the method of joints has already listed the very forces that govern."""
        by_joints = self.method is not None and self.method.name == "statics" and self.analysis.frame.bar.all()
        return bool(by_joints) and len(kind.rows) == 1 and not self._others and not self.analysis.has_patterns

    def _working_sheets(self) -> list[Sheet]:
        """Last of all, since every table before may have added rows to these."""
        live = self.extremes.live
        if live is None:
            return []
        tables = live.patterns.tables() if live.patterns else []
        tables += [*live.forces.tables(), *live.deflections.tables()]
        if self.extremes.ledger.table.rows:
            tables.append(self.extremes.ledger.table)
        if not tables:
            return []
        return [Sheet("Extremes", [*tables], title="Finding the extremes", in_report=False, id="extremes")]


def _lowest_frequency(working: Working) -> float | None:
    found = [value_of(headline.value) for headline in working.headlines if headline.id == "frequency"]
    found += [one.value for one in working.candidates if one.quantity == "frequency"]
    return float(min(found)) if found else None
