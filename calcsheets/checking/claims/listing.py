"""The rows of the Claims sheet, and what the engine gives for each."""

from dataclasses import dataclass, field
from typing import cast

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams, Quantity
from calcsheets.engine.frame.solution import combined
from calcsheets.model.frame import Array, Frame, Loading
from calcsheets.model.loading import distances
from calcsheets.model.problems import Problems, listing, suggestion
from calcsheets.model.sheets.claims import QUANTITIES
from calcsheets.model.subject import Subject
from calcsheets.model.table import InputTable
from calcsheets.model.units import UnitError, parse_unit, ratio

AT_NODES = {"ux": 0, "uy": 1, "rz": 2}
REACTIONS = {"reaction Fx": 0, "reaction Fy": 1, "reaction M": 2}
ALONG = ("N", "V", "M")


@dataclass(eq=False)
class Claim:
    """Numbers are in the project's units: those of the cell, times ``factor``."""

    cell: str
    quantity: str
    value: float
    step: float  # the value of its last digit
    unit: str
    factor: float
    tolerance: float | None = None
    share: float | None = None  # the tolerance, if it is written as a percentage
    what: str = ""
    case: int = 0
    node: int = -1
    member: int = -1
    side: int = -1  # the member's end, if it is at one
    at: float | None = None
    mode: int = 1
    sides: Array = field(default_factory=lambda: np.zeros(2))  # the true value, just before and just after its place

    @property
    def expected(self) -> float:
        """At a jump, either side may be meant."""
        return float(self.sides[np.abs(self.sides - self.value).argmin()])

    @property
    def room_alone(self) -> float:
        """The tolerance, without the rounding of the digits."""
        return (self.tolerance or 0.0) * (1 + 1e-9)

    @property
    def room(self) -> float:
        return max(self.room_alone, self.step / 2 * (1 + 1e-9))


def read_claims(subject: Subject) -> list[Claim]:
    table, problems, units = subject.inputs["Claims"], Problems(), subject.inputs.units
    claims = []
    for row, quantity in enumerate(table["quantity"]):
        own = units.of(QUANTITIES[quantity])
        factors: dict[str, float] = {}
        for column in ("value", "tolerance"):
            reading = table[column][row]
            try:
                if reading and not (column == "tolerance" and reading.unit == "%"):
                    unit = parse_unit(reading.unit, QUANTITIES[quantity]) if reading.unit else own
                    factors[column] = ratio(unit, own) if reading.unit else factors.get("value", 1.0)
            except UnitError as error:
                problems.error(table.cell(row, column), str(error))
        value, tolerance, factor = table["value"][row], table["tolerance"][row], factors.get("value", 1.0)
        claim = Claim(
            table.cell(row, "value"),
            quantity,
            value.number * factor,
            value.step * factor,
            value.unit or own.name,
            factor,
        )
        if tolerance and tolerance.number < 0:
            problems.error(table.cell(row, "tolerance"), "A tolerance cannot be negative. Leave out its sign.")
        elif tolerance and tolerance.unit == "%":
            claim.share = tolerance.number / 100
        elif tolerance:
            claim.tolerance = tolerance.number * factors.get("tolerance", 1.0)
        if quantity == "frequency":
            claim.mode = table["mode"][row] or 1
            claim.what = f"frequency of mode {claim.mode}"
        elif subject.frame is None or subject.loading is None:
            problems.error(
                table.cell(row, "quantity"), f"For a {subject.inputs.structure}, only a frequency can be claimed."
            )
        else:
            _locate(claim, table, row, subject.frame, problems)
            _choose_case(claim, table, row, subject.loading, problems)
            if claim.quantity in ALONG and claim.at is None and _varies(claim, subject.loading):
                problems.error(table.cell(row, "at"), f"{quantity} can vary along this member. Give 'at' or a node.")
        claims.append(claim)
    problems.raise_errors()
    return claims


def _varies(claim: Claim, loading: Loading) -> bool:
    is_loaded = claim.member in loading.loads.points["member"] or claim.member in loading.loads.lines["member"]
    return claim.member >= 0 and (claim.quantity == "M" or is_loaded)


def _choose_case(claim: Claim, table: InputTable, row: int, loading: Loading, problems: Problems) -> None:
    name, names = table["case"][row], loading.names
    parts = {carried.name: names[number] for number, carried in loading.traffic.items()}
    if name in names:
        claim.case = names.index(name)
        if len(names) > 1:
            claim.what += f", {name}"
    elif name in parts:
        problems.error(
            table.cell(row, "case"),
            f"'{name}' holds a moving load, so it has an envelope and no one value. Compare with the tenth-point "
            f"tables of calcsheets solve, or claim the part from its load cases, under '{parts[name]}'.",
        )
    elif name is not None:
        problems.error(table.cell(row, "case"), f"Unknown case '{name}'.{suggestion(name, names)}")
    elif len(names) > 1:
        problems.error(table.cell(row, "case"), f"The model has several cases. Name one: {listing(names)}.")


def _locate(claim: Claim, table: InputTable, row: int, frame: Frame, problems: Problems) -> None:
    quantity, node, member, at = claim.quantity, table["node"][row], table["member"][row], table["at"][row]
    on_member = quantity not in AT_NODES and quantity not in REACTIONS
    needs = {
        "member": on_member and member is None,
        "node": node is None and (not on_member or (quantity == "end moment" and at is None)),
    }
    for column in (column for column, lacking in needs.items() if lacking):
        problems.error(table.cell(row, column), f"A claim of {quantity} needs a {column}. Give it.")
    if node is not None and node not in frame.nodes:
        problems.error(table.cell(row, "node"), f"No member meets node '{node}', so it has no results.")
    if any(needs.values()) or (node is not None and node not in frame.nodes):
        return
    claim.node = -1 if node is None else frame.nodes.index(node)
    claim.what = f"{quantity} at {node}"
    if not on_member:
        if quantity in REACTIONS and frame.support_rows[claim.node] < 0:
            problems.error(table.cell(row, "node"), f"Node '{node}' has no support, so it has no reaction.")
        if quantity == "rz" and not frame.turns[claim.node]:
            problems.error(table.cell(row, "node"), f"Every member is hinged at node '{node}', so it has no rotation.")
        return
    (claim.member,) = table.refs["member"][row]
    claim.what, length = f"{quantity} of {member}", float(frame.lengths[claim.member])
    if quantity in ("chord rotation", "M max", "M min"):
        return
    if at is not None:
        claim.at = float(distances(table, "at", np.array([row]), np.array([claim.member]), frame, problems)[0])
    if node is not None and at is None and (along := frame.distance_to(claim.member, claim.node)) is not None:
        claim.at = along
    elif node is not None:
        ends = frame.ends[claim.member].tolist()
        why = ""
        if claim.node not in ends:
            why = f"'{node}' is not an end of '{member}'"
        elif claim.at is not None and abs(claim.at - ends.index(claim.node) * length) > 1e-3 * length:
            why = "'at' and the node name different places"
        if why:
            problems.error(table.cell(row, "node"), f"Here {why}. Correct one.")
            return
        claim.at = ends.index(claim.node) * length
    if claim.at is not None:
        claim.side = {0.0: 0, length: 1}.get(claim.at, -1)
        claim.what += f" at {frame.nodes[frame.ends[claim.member, claim.side]] if claim.side >= 0 else f'{claim.at:g}'}"
    if quantity == "end moment" and claim.side < 0:
        problems.error(table.cell(row, "at"), "An end moment is at an end. Give its node, or claim M.")


def true_values(diagrams: Diagrams, claims: list[Claim]) -> Array:
    """(claims, cases and combinations, 2): each claim's quantity just before and just after its place."""
    solution = diagrams.solution
    found = np.zeros((len(claims), len(solution.loads) + len(diagrams.factors), 2))
    for index, claim in enumerate(claims):
        quantity = claim.quantity
        if quantity in ("M max", "M min"):
            peaks = diagrams.extremes("M")
            found[index] = (peaks.high if quantity == "M max" else peaks.low)[:, claim.member, None]
            continue
        if quantity == "deflection" and claim.at is None:
            found[index] = diagrams.extremes("deflection").largest()[0][:, claim.member, None]
            continue
        if quantity in (*ALONG, "deflection"):
            along = cast("Quantity", quantity)
            at, near = claim.at or 0.0, 1e-9 * solution.frame.lengths[claim.member]
            before, after = (diagrams.at(along, claim.member, at + way * near) for way in (-1, 1))
            smooth = np.abs(after - before) <= 1e-7 * np.abs(diagrams.curve(along)[0]).max()
            found[index] = np.where(smooth, (before + after) / 2, [before, after]).T
            continue
        if quantity in AT_NODES:
            values = solution.displacements[:, claim.node, AT_NODES[quantity]]
        elif quantity in REACTIONS:
            values = solution.reactions[:, claim.node, REACTIONS[quantity]]
        elif quantity == "end moment":
            values = solution.end_moments[:, claim.member, claim.side]
        else:
            values = solution.chord_rotations[:, claim.member]
        found[index] = combined(values, diagrams.factors)[:, None]
    return found
