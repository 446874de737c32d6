"""Which of the sheets that all methods share the standard report can do without, for this frame and these methods."""

from dataclasses import replace
from functools import partial

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.drawings.runs import is_level, is_truss
from calcsheets.frames.outcome import MEMBER_CONSTANT, Worked
from calcsheets.working.document import Sheet
from calcsheets.working.tables import Table

MOST_MEMBERS, MOST_LOADINGS = 4, 12
MOST_EQUATIONS, MOST_ENDS = 36, 48  # of a table that a page holds: its rows, or else its columns
MOST_LOADS = 10  # that are resolved one by one, as well as summed
_ASKED_FOR = "force.movements-by-unit-load"


def set_aside(analysis: Analysis, sheets: list[Sheet], done: dict[str, Worked]) -> None:
    """Leaves to the full report what no method rests on, and what another sheet already says."""
    needless = _repeated(analysis, sheets)
    if done:
        needless |= frozenset.intersection(*(worked.needless for worked in done.values()))
    for name, worked in done.items():
        if is_too_long(worked):
            needless |= {sheet.id for sheet in sheets if sheet.method == name and sheet.id != _ASKED_FOR}
            needless |= {"loads-at-the-joints", MEMBER_CONSTANT}
    for table in _tables(sheets, "member-constants"):
        _trim_constants(analysis, table, MEMBER_CONSTANT in needless)
    if _is_small_frame(analysis) and (forces := _tables(sheets, "member-forces")):
        forces[0].report, forces[0].across = "standard", True  # it shows how the cases are combined
        if "fixed-end-moments" in needless:  # its formulas name that table's columns
            forces[0].digest = partial(replace, forces[0], formula="")
        needless.add("force.end-moments")
    for sheet in sheets:
        if sheet.id in needless:
            sheet.report = "full"


def is_too_long(worked: Worked) -> bool:
    """Whether the standard report checks the solution at the governing joint, in place of the method's tables."""
    if not worked.answers:
        return False
    for sheet in worked.working.sheets:
        for table in sheet.tables:
            if table.kind == "equations" and len(table.rows) > MOST_EQUATIONS:
                return True
            if sheet.id == "moment-distribution.table" and len(table.columns) > MOST_ENDS:
                return True
    return worked.is_long


def _trim_constants(analysis: Analysis, table: Table, without_m: bool) -> None:
    """No worked line for a length that is only a difference of coordinates, or for a column that is not printed."""
    if without_m:
        table.columns = [replace(column, report="full") if column.symbol == "m" else column for column in table.columns]
        table.formula = "; ".join(part for part in table.formula.split("; ") if not part.startswith("m ="))
    is_square = bool((abs(analysis.frame.directions).min(axis=1) < 1e-9).all())
    idle = {"f": True, "L": is_square, "m": without_m}
    table.worked = [cell for cell in table.worked or () if not idle.get(cell.symbol[:1])]


def _is_small_frame(analysis: Analysis) -> bool:
    """With combinations, and so few members that all their end forces can be printed."""
    frame, loading = analysis.frame, analysis.loading
    is_small = len(frame.members) <= MOST_MEMBERS and len(loading.names) <= MOST_LOADINGS
    return is_small and bool(loading.combinations) and not is_level(frame) and not is_truss(frame)


def _repeated(analysis: Analysis, sheets: list[Sheet]) -> set[str]:
    frame, inputs, ids = analysis.frame, analysis.inputs, set()
    if is_level(frame):
        ids.add("loads-at-the-joints")  # they go straight into the supports
    if is_truss(frame) or analysis.has_patterns or analysis.loading.traffic:
        ids.add("moments-along")  # these moments do not govern
    if any(sheet.id == "patterns.worked" for sheet in sheets):
        ids.add("envelopes.patterns")
    profiles = inputs["Sections"]["profile"]
    if all(profiles[row] for row in set(frame.section_rows.tolist())):
        ids.add("section-properties")
    loads, sums = _rows(sheets, "loads-resolved"), _rows(sheets, "fixed-end-moments")
    if loads == sums:
        ids.add("fixed-end-moments")
    elif loads > MOST_LOADS:
        ids.add("loads-resolved")
    return ids


def _tables(sheets: list[Sheet], id: str) -> list[Table]:
    tables = []
    for sheet in sheets:
        if sheet.id == id:
            tables += sheet.tables
    return tables


def _rows(sheets: list[Sheet], id: str) -> int:
    return sum(len(table.rows) for table in _tables(sheets, id))
