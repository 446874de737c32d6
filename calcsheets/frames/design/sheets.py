"""The sheets of design tables. The standard report has the forces for strength and the displacements in service."""

from dataclasses import dataclass, field
from functools import partial

from calcsheets.frames.design.bar_schedule import bar_schedule, is_loaded_at_joints
from calcsheets.frames.design.displacements import span_table
from calcsheets.frames.design.drifts import drift_table
from calcsheets.frames.design.kinds import Kind
from calcsheets.frames.design.member_forces import force_tables
from calcsheets.frames.design.reactions import reaction_tables
from calcsheets.frames.design.ridges import outdone_rafters, pitched_spans, ridge_table
from calcsheets.frames.design.scope import Scope
from calcsheets.frames.design.span_moments import DesignMoment, moment_table
from calcsheets.frames.design.words import Words
from calcsheets.frames.results.shape import Span
from calcsheets.working.document import Sheet
from calcsheets.working.tables import Table, Value


@dataclass
class DesignSheets:
    """Each kind of combination adds its tables to the same four sheets."""

    precision: float
    words: Words
    moments: Sheet = field(default_factory=lambda: _sheet("Support and span moments", "design.spans"))
    forces: Sheet = field(default_factory=lambda: _sheet("Design forces", "design.members"))
    deflections: Sheet = field(default_factory=lambda: _sheet("Span deflections", "design.deflections"))
    drifts: Sheet = field(default_factory=lambda: _sheet("Storey drifts", "design.drifts"))

    def filled(self) -> list[Sheet]:
        return [sheet for sheet in (self.moments, self.forces, self.deflections, self.drifts) if sheet.blocks]

    def add_forces(self, scope: Scope, is_standard: bool) -> None:
        for table in force_tables(scope, self.precision, self.words):
            if is_loaded_at_joints(scope):
                table.digest = partial(bar_schedule, scope)
            _add(self.forces, table, is_standard)

    def add_reactions(self, scope: Scope, sizes_members: bool) -> None:
        """Traffic has a table of its own, and one support's reactions are plain from those by case."""
        says_more = not scope.entered("Fy") and len(scope.extremes.frame.supported) > 1
        for table in reaction_tables(scope):
            _add(self.forces, table, sizes_members and says_more)

    def add_moments(
        self, scope: Scope, moments: list[DesignMoment], worked_as: list[Value] | None, sizes_members: bool
    ) -> None:
        shape = scope.extremes.cut.shape
        is_continuous = len(shape.beams) > 1 and (scope.is_patterned or not shape.columns)
        _add(self.moments, moment_table(scope, moments, self.precision, worked_as), sizes_members and is_continuous)

    def add_displacements(self, kind: Kind, scope: Scope) -> None:
        if not scope.rows and not kind.combined:
            return
        in_service = kind.is_service and not kind.is_factored
        has_storeys = len(scope.extremes.cut.shape.storeys()) > 1
        self._add_deflections(scope, in_service)
        _add(self.drifts, drift_table(scope, self.precision, self.words), in_service and has_storeys)

    def add_limited_spans(self, scope: Scope) -> None:
        """Under a case or combination that only a limit names. Columns are listed if the limit is for them alone."""
        limited = scope.deflection_limits
        spans = [span for span in scope.extremes.cut.shape.beams if span in limited] or list(limited)
        if _limits_several(scope, spans):
            _add(self.deflections, span_table(scope, self.precision, spans, with_totals=False), True)

    def _add_deflections(self, scope: Scope, in_service: bool) -> None:
        extremes, shape = scope.extremes, scope.extremes.cut.shape
        pitched = pitched_spans(shape) if extremes.cut is extremes else []
        rafters = outdone_rafters(scope, pitched)
        others = [span for span in shape.beams if span not in rafters]
        _add(self.deflections, ridge_table(scope, self.precision, pitched), in_service)
        _add(self.deflections, span_table(scope, self.precision, others), in_service or _limits_several(scope, others))
        bows = span_table(scope, self.precision, rafters)
        bows.title = f"Deflections of the rafters, {scope.title}"
        _add(self.deflections, bows, False)


def _limits_several(scope: Scope, spans: list[Span]) -> bool:
    """Page one has only the worst of them."""
    return sum(span in scope.deflection_limits for span in spans) > 1


def _sheet(name: str, sheet_id: str) -> Sheet:
    return Sheet(name, [], "results", id=sheet_id)


def _add(sheet: Sheet, table: Table, is_standard: bool) -> None:
    if table.rows:
        table.report = "standard" if is_standard else "full"
        sheet.blocks.append(table)
