"""The sets of loads over which key results govern: each kind of combination, or all the cases."""

from dataclasses import dataclass, field

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.envelopes.service import is_for_stability, is_for_strength, kind_rows, service_kinds


@dataclass(frozen=True)
class Kind:
    name: str | None  # None in a model without combinations
    rows: list[int]  # among the cases and combinations
    moving: list[str]  # moving loads that stand alone
    is_service: bool  # its displacements are those that the structure would show
    combined: list[str] = field(default_factory=list)  # its combinations with moving loads, which are not in ``rows``

    @property
    def title(self) -> str:
        return self.name or "All cases"

    @property
    def is_factored(self) -> bool:
        """Whether its name says so. It is the service kind all the same, if the model has no better."""
        return not self.moving and is_for_strength(self.name or "")

    @property
    def is_for_stability(self) -> bool:
        return is_for_stability(self.name or "")


def kinds_of(analysis: Analysis, moving: list[str]) -> list[Kind]:
    """``moving`` names the moving loads that are in no combination. Beside combinations, each is a kind of its own."""
    loading = analysis.loading
    cases = [] if loading.is_empty else [row for row in analysis.reported if row < len(loading.cases)]
    if not loading.combinations:
        return [Kind(None, cases, moving, True)] if cases or moving else []
    rows, kinds = kind_rows(analysis), []
    service = service_kinds(analysis, rows)
    for name, own in rows.items():
        combined = [loading.traffic[row].name for row in own if row in loading.traffic]
        kinds.append(Kind(name, [row for row in own if row not in loading.traffic], [], name in service, combined))
    return kinds + [Kind(f"{name} (moving)" if name in rows else name, [], [name], True) for name in moving]
