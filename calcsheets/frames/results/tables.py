"""The result tables of a frame. They are the same whether their values are live or the engine's."""

from dataclasses import dataclass

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.results.values import CaseResult, overall_scales
from calcsheets.model.units import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT, Dimension
from calcsheets.working.document import Sheet
from calcsheets.working.expr import Expr
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, value_of


@dataclass
class ResultTables:
    """Each has a row for every member or node in every case, and then in every combination."""

    forces: Table
    moments: Table
    reactions: Table
    displacements: Table
    bends: bool  # false for a truss that is loaded only at its joints
    is_live: bool

    def sheets(self) -> list[Sheet]:
        tables = {
            "member-forces": self.forces,
            "bending-moments": self.moments,
            "reactions": self.reactions,
            "displacements": self.displacements,
        }
        if not self.bends and not self.is_live:  # live moments need their cells, since an edit may bring some
            del tables["bending-moments"]
        return [Sheet(table.title, [table], "results", id=sheet_id) for sheet_id, table in tables.items()]


def result_tables(analysis: Analysis, results: list[CaseResult]) -> ResultTables:
    scales = overall_scales(analysis)
    is_live = isinstance(results[0].members[0].ends.moment_start, Expr)
    results = [results[row] for row in analysis.reported]
    forces = _forces(analysis, results, is_live)
    moments = _moments(analysis, results)
    reactions = _reactions(analysis, results)
    displacements = _displacements(analysis, results)
    for table in (forces, moments, reactions, displacements):
        table.scales = scales
        if analysis.loading.combinations and analysis.superposes:
            table.note += " A combination is the factored sum of its cases."

    # The design tables have what governs. The end forces are the answer to a classical problem, with its few cases.
    moments.report = displacements.report = "full"
    forces.report = "full" if analysis.loading.combinations or analysis.frame.bar.all() else "standard"
    reactions.report, reactions.across = "summary", True
    if 0 < len(analysis.loading.traffic) == len(analysis.loading.combinations):
        reactions.report = "full"  # the reactions with traffic give each case too
    if analysis.has_patterns:
        reactions.note += " Here every span is loaded, with no pattern."

    bends = not analysis.frame.hinged.all() or _has_moments(results, 1e-9 * scales[MOMENT])
    moments.in_report = bends
    return ResultTables(forces, moments, reactions, displacements, bends, is_live)


def _has_moments(results: list[CaseResult], noise: float) -> bool:
    for result in results:
        for member in result.members:
            if max(abs(value_of(member.peaks.M_max)), abs(value_of(member.peaks.M_min))) > noise:
                return True
    return False


def _table(title: str, key: str, note: str, columns: list[Column]) -> Table:
    return Table(title, [Column("Case"), Column(key), *columns], note, keys=2, engine=True)


def _at_both_ends(title: str, dimension: Dimension, symbol: str, start: str = "i", end: str = "j") -> list[Column]:
    return [
        Column(f"{title}, start", dimension, sub(symbol, start), rule=True),
        Column(f"{title}, end", dimension, sub(symbol, end)),
    ]


def _forces(analysis: Analysis, results: list[CaseResult], is_live: bool) -> Table:
    table = _table(
        "Member forces",
        "Member",
        "End moments act on the member. N is positive in tension and V is dM/dx, just inside each end.",
        [
            *_at_both_ends("End moment", MOMENT, "M", "ij", "ji"),
            *_at_both_ends("Axial", FORCE, "N"),
            *_at_both_ends("Shear", FORCE, "V"),
        ],
    )
    if is_live and not analysis.frame.second_order:
        sign = "−" if analysis.frame.sense > 0 else "+"
        table.formula = f"N_i = N + T_i; N_j = N − T_j; V_i = Q_i {sign} S; V_j = −Q_j {sign} S"
    for result in results:
        table.group()
        for name, member in zip(analysis.frame.members, result.members, strict=True):
            ends = member.ends
            forces = [ends.N_start, ends.N_end, ends.V_start, ends.V_end]
            table.add(result.name, name, ends.moment_start, ends.moment_end, *forces)
    return table


def _moments(analysis: Analysis, results: list[CaseResult]) -> Table:
    table = _table(
        "Bending moments",
        "Member",
        "M puts the local −y face in tension. Distances run from the member's start.",
        [
            *_at_both_ends("Moment", MOMENT, "M"),
            Column("Largest", MOMENT, sub("M", "max"), rule=True),
            Column("at", LENGTH, "x"),
            Column("Least", MOMENT, sub("M", "min"), rule=True),
            Column("at", LENGTH, "x"),
        ],
    )
    table.worked = ()
    for result in results:
        table.group()
        for name, member in zip(analysis.frame.members, result.members, strict=True):
            table.add(result.name, name, member.ends.M_start, member.ends.M_end, *member.peaks)
    return table


def _reactions(analysis: Analysis, results: list[CaseResult]) -> Table:
    table = _table(
        "Reactions",
        "Node",
        "What each support puts on the structure, in global axes.",
        [
            Column("To the right", FORCE, sub("R", "x"), rule=True),
            Column("Upwards", FORCE, sub("R", "y")),
            Column("Moment", MOMENT, sub("R", "M")),
        ],
    )
    frame = analysis.frame
    for result in results:
        table.group()
        for node, reaction in zip(frame.supported, result.reactions, strict=True):
            table.add(result.name, frame.nodes[node], *reaction)
    return table


def _displacements(analysis: Analysis, results: list[CaseResult]) -> Table:
    table = _table(
        "Displacements",
        "Node",
        "How each joint moves, in global axes.",
        [
            Column("To the right", DISPLACEMENT, sub("u", "x"), rule=True),
            Column("Upwards", DISPLACEMENT, sub("u", "y")),
            Column("Rotation", ANGLE, sub("r", "z")),
        ],
    )
    table.worked = ()
    if not analysis.frame.turns.all():
        table.note += " A joint at which every member is hinged has no rotation of its own."
    for result in results:
        table.group()
        for name, displacement in zip(analysis.frame.nodes, result.displacements, strict=True):
            table.add(result.name, name, *displacement)
    return table
