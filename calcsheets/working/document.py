"""A calculation as a document: sheets of tables and figures, with checks and key results."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, TypeAlias

from calcsheets.working.candidates import Candidate
from calcsheets.working.expr import Expr, Input, Number, as_expr, largest
from calcsheets.working.figures import Chart, Drawing
from calcsheets.working.reports import Report
from calcsheets.working.tables import HasDimension, Table, value_of
from calcsheets.working.tabs import Tab
from calcsheets.working.verdicts import Caution, Limit

Block: TypeAlias = Table | Chart | Drawing | str  # a string is a paragraph


@dataclass(eq=False)
class Sheet:
    """A section of a workbook's tab, and of the report.

    Code tells sheets, checks and key results apart by ``id``, never by their words. An id says what a thing is, and
    does not change with the wording. Things of one kind share it, such as the tables of several load cases.
    """

    name: str  # at most 31 characters, never users' text; a number is added if it is taken
    blocks: list[Block]
    part: Literal["inputs", "working", "results"] = "working"
    title: str = ""  # by default, the name
    method: str = ""  # the method whose working this is; set when the method has run
    in_report: bool = True
    hidden: bool = False  # in the workbook: for figures' data, which nobody need read or print
    id: str = field(kw_only=True)
    report: Report = field(default="standard", kw_only=True)  # the shortest report that prints any of it
    tab: Tab | None = field(default=None, kw_only=True)  # in the workbook; by default, as ``working.tabs`` says
    # Gives what the standard report prints in place of its blocks. A sheet with no blocks of its own is only on paper.
    digest: Callable[[], list[Block]] | None = field(default=None, kw_only=True)

    @property
    def family(self) -> str:
        """The part of its id before the first dot, which the sheets of one calculation share."""
        return self.id.partition(".")[0]

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]


@dataclass(frozen=True)
class Check:
    """Passes while the residual is within the tolerance. A plain number as residual is the engine's."""

    name: str
    residual: Number
    tolerance: Number = 1e-9
    refereed: bool = False  # it compares with the engine's values, so it is void once an input is edited
    iteration: bool = False  # failing means "not converged"
    advice: str = ""  # what to do if it fails
    id: str = field(kw_only=True)

    @property
    def passed(self) -> bool:
        return bool(abs(value_of(self.residual)) <= value_of(self.tolerance))


@dataclass(frozen=True)
class Guard:
    """Something that a table was built on, which an edit to a number could break. Then the status is "solve again".

    No guard is needed for rows added or removed, for text, for a sign that the schema demands, or for any input cell
    that no formula refers to: edits to those are noticed in any case.
    """

    text: str
    holds: Expr


@dataclass(frozen=True)
class Headline:
    """A key result, for the summary and the report's first page. A plain number is the engine's."""

    label: str
    value: Number
    dimension: HasDimension | str  # or a unit's name
    where: Expr | str = ""
    case: Expr | str = ""
    scale: float = 0.0  # a value far below this is rounding, and prints as 0
    alarm: bool = False  # the calculation is sound, but this result is bad news: it is set in red
    id: str = field(kw_only=True)
    kind: str | None = field(default=None, kw_only=True)  # of the combinations over which it governs
    at: "Number | None" = field(default=None, kw_only=True)  # the distance along the member that ``where`` names
    minor: bool = field(default=False, kw_only=True)  # not for the first page, or the summary's first screen

    @property
    def is_live(self) -> bool:
        """If not, any edit leaves its value, its place, its case and any verdict in its label out of date."""
        return isinstance(self.value, Expr) and self.value.op != "fixed"


@dataclass
class Working:
    """A calculation, or a part of one. Parts are joined with ``extend``."""

    sheets: list[Sheet] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    guards: list[Guard] = field(default_factory=list)
    headlines: list[Headline] = field(default_factory=list)
    candidates: list[Candidate] = field(default_factory=list)  # for a frame's key results and limits
    limits: list[Limit] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list)
    idle: list[Input] = field(default_factory=list)  # inputs on which no live value depends
    theory: str = ""  # the statement of theory, where it depends on the model
    provisos: list[str] = field(default_factory=list)  # what must be read with the verdict, though it is no warning
    notes: list[str] = field(default_factory=list)  # assumptions, for the summary and the report
    omissions: list[str] = field(default_factory=list)  # those of the notes that say why some working is missing
    warnings: list[tuple[str | None, str]] = field(default_factory=list)  # (cell, message)
    # Merged into the JSON result, dictionaries key by key. A costly value may be a function that gives it.
    json: dict[str, Any] = field(default_factory=dict)
    cover: Drawing | Chart | None = None  # the structure, or else the chief result
    # What page one shows above the key results: the problem and the governing diagram. By default, the cover.
    overview: list[Table | Drawing | Chart] = field(default_factory=list)
    # Parts that are costly and needed only on paper. They may hold anything but checks, warnings and JSON.
    later: list[Callable[[], "Working"]] = field(default_factory=list)

    def extend(self, other: "Working") -> None:
        self.sheets += other.sheets
        self.checks += other.checks
        self.guards += other.guards
        self.idle += other.idle
        self.headlines += other.headlines
        self.candidates += other.candidates
        self.limits += other.limits
        self.cautions += other.cautions
        self.notes += [note for note in other.notes if note not in self.notes]
        self.provisos += other.provisos
        self.omissions += other.omissions
        self.warnings += other.warnings
        self.later += other.later
        self.cover = self.cover or other.cover
        self.overview += other.overview
        merge(self.json, other.json)

    def omit(self, note: str) -> None:
        """Notes why some working is missing."""
        self.notes.append(note)
        self.omissions.append(note)

    def on_tab(self, tab: Tab) -> "Working":
        """Puts each sheet that names no tab on this one, with those that are left for later."""
        for sheet in self.sheets:
            sheet.tab = sheet.tab or tab
        self.later = [partial(_built_on_tab, build, tab) for build in self.later]
        return self

    def complete(self) -> "Working":
        """Builds the parts that were left for later."""
        while self.later:
            self.extend(self.later.pop(0)())
        return self

    def tables(self) -> Iterator[Table]:
        return (table for sheet in self.sheets for table in sheet.tables)


def _built_on_tab(build: Callable[[], Working], tab: Tab) -> Working:
    return build().on_tab(tab)


def merge(into: dict[str, Any], other: dict[str, Any]) -> None:
    for key, value in other.items():
        if isinstance(value, dict) and isinstance(into.get(key), dict):
            merge(into[key], value)
        else:
            into[key] = value


def relative(residuals: Iterable[Number], scale: Number) -> Expr:
    """The largest residual over a scale, which may be zero."""
    return largest(residuals) / (as_expr(scale) + 1e-100)
