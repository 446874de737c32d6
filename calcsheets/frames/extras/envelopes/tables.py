"""The envelopes as tables: live where the results allow it, and otherwise the engine's."""

from typing import Any

from calcsheets.engine.frame.envelopes.extremes import Range
from calcsheets.frames.extras.envelopes.groups import FORCES, Group
from calcsheets.frames.extras.envelopes.live import Cells, LiveOf, LiveRows
from calcsheets.model.units import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT
from calcsheets.working.document import Sheet, Working
from calcsheets.working.tables import Column, Table

DIMENSIONS = {
    "M": MOMENT,
    "V": FORCE,
    "N": FORCE,
    "deflection": DISPLACEMENT,
    "Fx": FORCE,
    "Fy": FORCE,
    "ux": DISPLACEMENT,
    "uy": DISPLACEMENT,
    "rz": ANGLE,
}
MOST_REPEATED = 200  # members. In a larger frame, a kind with one combination is left to that combination's results


def envelope_sheets(groups: list[Group], live_of: LiveOf) -> Working:
    """One combination alone needs no envelope, so tables that hold nothing else are hidden, and in no report."""
    groups = [g for g in groups if not (g.is_trivial and len(g.analysis.frame.members) > MOST_REPEATED)]
    if not groups:
        return Working()
    tables, working = _Tables(groups), Working()
    for group in groups:
        live = live_of(group)
        tables.add_members(group, live)
        tables.add_nodes(group, live)
    wanted = not all(group.is_trivial for group in groups)
    for key, name, table in tables.sheets:
        if table.rows:
            sheet = Sheet(name, [table], "results", report="full", id=f"envelopes.{key}")
            sheet.in_report, sheet.hidden = wanted and table.in_report, not wanted
            working.sheets.append(sheet)
    return working


class _Tables:
    def __init__(self, groups: list[Group]) -> None:
        self.frame, self.is_live = groups[0].analysis.frame, groups[0].analysis.has_live
        self.scales: dict[Any, float] = {
            dimension: max(getattr(group.envelope, name) for group in groups)
            for dimension, name in (
                (FORCE, "force"),
                (MOMENT, "moment"),
                (DISPLACEMENT, "movement"),
                (ANGLE, "rotation"),
            )
        }
        note = "The extremes anywhere along each member, at a distance x from its start, and what governs each."
        self.members = self._table("Envelopes of the members", ["Member"], note, Column("at", LENGTH, "x"))
        self.ends = self._table("Envelopes of the end forces", ["Member", "Node"], "Just inside each end of a member.")
        self.reactions = self._table("Envelopes of the reactions", ["Node"], "On the structure, in global axes.")
        self.moves = self._table("Envelopes of the displacements", ["Node"], "The displacements of the joints.")
        self.members.name, self.ends.in_report, self.moves.in_report = "envelopes", False, False
        self.sheets = [
            ("members", "Member envelopes", self.members),
            ("ends", "End force envelopes", self.ends),
            ("reactions", "Reaction envelopes", self.reactions),
            ("displacements", "Displacement envelopes", self.moves),
        ]

    def _table(self, title: str, keys: list[str], note: str, *place: Column) -> Table:
        names = [Column(key) for key in ("Envelope", "Quantity", *keys)]
        columns = [*names, Column("Unit")]
        for extreme in ("Largest", "Least"):
            columns += [Column(extreme, rule=True), *place, Column(f"{extreme}, governed by")]
        if not self.is_live:
            note += " A quantity that is zero throughout is left out."
        return Table(title, columns, note, keys=len(names), engine=True, scales=self.scales, worked=())

    def add_members(self, group: Group, live: LiveRows | None) -> None:
        frame = self.frame
        for name, pair in group.along.items():
            if _is_left_out(group, pair):
                continue
            self.members.group()
            self.ends.group()
            for index, member in enumerate(frame.members):
                cells = (live and live.along(name, index)) or _cells(group, pair, index)
                self.members.add(group.name, name, member, DIMENSIONS[name], *cells)
                for end, node in enumerate(frame.ends[index] if name in FORCES else ()):
                    cells = live.at_end(name, index, end) if live else _cells(group, group.ends[end][name], index)
                    self.ends.add(group.name, name, member, frame.nodes[node], DIMENSIONS[name], *cells)

    def add_nodes(self, group: Group, live: LiveRows | None) -> None:
        frame = self.frame
        for axis, (name, pair) in enumerate(group.reactions.items()):
            self.reactions.group()
            for index, node in enumerate(() if _is_left_out(group, pair) else frame.supported.tolist()):
                if frame.held[node, axis] or frame.springs[node, axis] or (axis < 2 and frame.angles[node]):
                    cells = (live and live.at_node(name, node)) or _cells(group, pair, index)
                    self.reactions.add(group.name, name, frame.nodes[node], DIMENSIONS[name], *cells)
        for axis, (name, pair) in enumerate(group.displacements.items()):
            self.moves.group()
            for node in range(0 if _is_left_out(group, pair) else len(frame.nodes)):
                if axis < 2 or frame.turns[node]:
                    cells = (live and live.at_node(name, node)) or _cells(group, pair, node)
                    self.moves.add(group.name, name, frame.nodes[node], DIMENSIONS[name], *cells)


def _is_left_out(group: Group, pair: Range) -> bool:
    """A quantity that is zero throughout needs no rows, unless the results are live and an edit could fill them."""
    return not group.analysis.has_live and not any(extreme.value.any() for extreme in pair)


def _cells(group: Group, pair: Range, place: int) -> Cells:
    cells: Cells = []
    for extreme in pair:
        at = [] if extreme.at is None else [float(extreme.at[place])]
        cells += [float(extreme.value[place]), *at, group.governed_by(extreme, place)]
    return cells
