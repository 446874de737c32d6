"""The working of each limit's governing value, where no other table has it: displacements, stress and frequency."""

from functools import partial
from typing import Any

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.design.followed.pattern_share import from_design_pattern
from calcsheets.frames.design.followed.rayleigh import by_rayleigh
from calcsheets.frames.design.followed.state import worst_pattern
from calcsheets.frames.design.followed.stress import direct_stress
from calcsheets.frames.design.followed.superposed import by_superposition
from calcsheets.frames.design.followed.unit_load import UnitLoad, by_unit_load
from calcsheets.frames.design.kinds import Kind
from calcsheets.model.frame import Array
from calcsheets.model.units import DISPLACEMENT
from calcsheets.working.document import Block
from calcsheets.working.numbers import number_text
from calcsheets.working.steps import known, step
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Table

MOST_WORKED = 4  # limits: those that are used most
Record = dict[str, Any]  # of a limit, as in the JSON


def worked_limits(extremes: Extremes, records: list[Record]) -> list[Block]:
    """A value that a moving load governs is left to the tables of moving loads."""
    blocks: list[Block] = []
    seen: set[tuple[str, ...]] = set()
    for record in sorted(records, key=lambda record: -record["utilisation"]):
        place = tuple(record[key] for key in ("quantity", "member", "node", "case"))
        if place not in seen and len(seen) < MOST_WORKED and (tables := _worked(extremes, record)):
            seen.add(place)
            blocks += tables
    return blocks


def in_service(extremes: Extremes, kinds: list[Kind]) -> list[Record]:
    """The greatest deflection of a frame of one member, as if it were limited."""
    rows = []
    for kind in kinds:
        rows += kind.rows if kind.is_service else []
    if not rows or extremes.frame.bar[0] or extremes.parts is not None or extremes.frame.needs_cutting:
        return []
    is_cantilever = extremes.shape.spans[0].root is not None
    values, places = extremes.analysis.diagrams.extremes("deflection" if is_cantilever else "sag").largest()
    row = max(rows, key=lambda row: abs(values[row, 0]))
    place = {"member": extremes.frame.members[0], "node": None, "at": float(places[row, 0])}
    case = extremes.analysis.loading.names[row]
    return [{"quantity": "deflection", "value": float(values[row, 0]), "utilisation": 0.0, "case": case, **place}]


def _worked(extremes: Extremes, record: Record) -> list[Table]:
    quantity = record["quantity"]
    if quantity == "frequency":
        return by_rayleigh(extremes.analysis)
    if record["case"] not in extremes.analysis.loading.names or not record["value"]:
        return []
    if quantity in ("ux", "uy"):
        return _of_node(extremes.cut, record)
    if quantity == "stress":
        member = extremes.frame.members.index(record["member"])
        return [direct_stress(extremes, _row(extremes, record), _loading(record), member, record["at"] or 0.0)]
    if quantity == "drift":
        return _drift(extremes.cut, record, _piece(extremes, record)[0])
    if quantity == "deflection":
        return _deflection(extremes.cut, record, *_piece(extremes, record))
    return []


def _piece(extremes: Extremes, record: Record) -> tuple[int, float]:
    """The member of the frame in parts, and the distance along it."""
    member, at = extremes.frame.members.index(record["member"]), record["at"] or 0.0
    if extremes.cut is extremes:
        return member, at
    piece = int(extremes.analysis.mesh.piece_at(np.array(member), np.array(at)))
    return piece, at - float(extremes.cut.frame.offsets[piece])


def _of_node(extremes: Extremes, record: Record) -> list[Table]:
    axis, name = ("ux", "uy").index(record["quantity"]), record["node"]
    forces = np.zeros((len(extremes.frame.nodes), 2))
    forces[extremes.frame.nodes.index(name), axis] = 1.0
    title = f"{('Horizontal', 'Vertical')[axis]} displacement of {name}"
    return _by_unit_load(extremes, record, UnitLoad(f"at {name}, in that direction", forces), title)


def _drift(extremes: Extremes, record: Record, member: int) -> list[Table]:
    frame, span = extremes.frame, extremes.shape.span_of[member]
    foot, top = span.nodes[0], span.nodes[-1]
    forces = np.zeros((len(frame.nodes), 2))
    forces[top, 0] = 1.0
    words = f"sideways at {frame.nodes[top]}"
    is_still = frame.held[foot, 0] and not frame.angles[foot] and extremes.analysis.loading.loads.settlements is None
    if not is_still:
        forces[foot, 0] = -1.0
        words += f" and an opposite one at {frame.nodes[foot]}"
    load = UnitLoad(words, forces)
    state = worst_pattern(extremes, _row(extremes, record), _loading(record), partial(_along, load))
    drift = float(_along(load, state.diagrams)[state.row])
    tables = by_unit_load(state, load, f"Drift of {extremes.shape.name(span)}", drift)
    if tables and not is_still:
        ends = (top, foot) if drift > 0 else (foot, top)
        first, second = (known(state.moved[node, 0], sub("u", frame.nodes[node])) for node in ends)
        tables[0].steps = [*tables[0].steps, step("Check, by the joints' sways", "δ", first - second, DISPLACEMENT)]
    return tables


def _deflection(extremes: Extremes, record: Record, member: int, at: float) -> list[Table]:
    frame, shape = extremes.frame, extremes.shape
    span, title = shape.span_of[member], f"Deflection of {record['member']}"
    (c, s), (first, last) = frame.directions[member], shape.chords[1][member]
    share = first + (last - first) * at / frame.lengths[member]
    forces = np.zeros((len(frame.nodes), 2))
    np.add.at(forces, list(span.chord), -np.outer([1 - share, share], [-s, c]))
    held = " and ".join(dict.fromkeys(frame.nodes[node] for node in span.chord))
    words = f"across {frame.members[member]} at x = {number_text(at, trimmed=True)}, balanced by forces at {held}"
    load = UnitLoad(words, forces, member, at)
    if len(span.members) == 1 and span.root is None and not frame.second_order:
        state = worst_pattern(extremes, _row(extremes, record), _loading(record), partial(_along, load))
        if (table := by_superposition(state, member, at, title)) is not None:
            table.steps = [*from_design_pattern(extremes, state, member), *table.steps]
            return [table]
    return _by_unit_load(extremes, record, load, title)


def _by_unit_load(extremes: Extremes, record: Record, load: UnitLoad, title: str) -> list[Table]:
    state = worst_pattern(extremes, _row(extremes, record), _loading(record), partial(_along, load))
    return by_unit_load(state, load, title, float(_along(load, state.diagrams)[state.row]))


def _along(load: UnitLoad, diagrams: Diagrams) -> Array:
    """The displacement on which a unit load does work, in each loading."""
    moved = (diagrams.solution.displacements[..., :2] * load.on_nodes).sum(axis=(1, 2))
    return np.asarray(moved if load.member is None else moved + diagrams.at("deflection", load.member, load.at))


def _row(extremes: Extremes, record: Record) -> int:
    return extremes.analysis.loading.names.index(record["case"])


def _loading(record: Record) -> str:
    return str(record.get("loading", record["case"]))
