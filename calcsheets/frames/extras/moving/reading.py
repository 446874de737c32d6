"""The sheets of moving loads, read together, with what can be wrong in Influence lines."""

from dataclasses import dataclass

import numpy as np

from calcsheets.engine.frame.moving.lines import Family
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.moving.loads import MovingLoad, read_loads
from calcsheets.frames.extras.moving.paths import Refused, Route, read_routes, route_of
from calcsheets.handcalc.vehicles import read_vehicles
from calcsheets.model.loading import distances
from calcsheets.model.problems import Problems, refusal
from calcsheets.model.sheets.moving import EFFECTS
from calcsheets.model.units import Dimension
from calcsheets.working.document import Working

FAMILIES: dict[Family, tuple[str, ...]] = {
    "forces": ("N", "V", "M"),
    "movements": ("ux", "uy", "rz"),
    "reactions": ("Fx", "Fy", "M"),
}
MOST_LINES = 500
MOST_LOADS = 100


@dataclass(frozen=True)
class Place:
    """A node, or a section of a member, and the three quantities that are read there."""

    family: Family
    target: int
    at: float | None = None


@dataclass(frozen=True, eq=False)
class Wanted:
    """A row of Influence lines."""

    name: str
    cell: str
    route: Route
    quantity: str
    place: Place

    @property
    def index(self) -> int:
        """Within its family."""
        return FAMILIES[self.place.family].index(self.quantity.removeprefix("reaction "))

    @property
    def dimension(self) -> Dimension:
        return EFFECTS[self.quantity]


def read_moving(analysis: Analysis, working: Working) -> tuple[list[Route], list[Wanted], list[MovingLoad]]:
    """Raises InputError. Warnings go to ``working``."""
    inputs, problems = analysis.inputs, Problems()
    routes, vehicles = read_routes(analysis), read_vehicles(inputs)
    if not routes:
        table = next(inputs[name] for name in ("Influence lines", "Moving loads", "Vehicles") if inputs[name])
        raise refusal(
            table.cell(0, ""),
            "There is no path for a load to travel on. Add a sheet 'Paths', with the members in order in a column "
            "'member'.",
        )
    for name, most in (("Influence lines", MOST_LINES), ("Moving loads", MOST_LOADS)):
        if len(inputs[name]) > most:
            raise refusal(inputs[name].cell(most, ""), f"The sheet may have {most} rows at most. Split the model.")
    wanted, loads = _lines(analysis, routes, problems), read_loads(analysis, routes, vehicles, problems)
    problems.raise_errors()
    for route in routes:
        if all(line.route is not route for line in wanted) and all(load.route is not route for load in loads):
            message = f"Nothing uses the path '{route.name}'. Add rows to Influence lines, Vehicles or Moving loads."
            working.warnings.append((route.cell, message))
    for vehicle in vehicles.values():
        if all(vehicle not in load.vehicles for load in loads):
            cell = inputs["Vehicles"].cell(vehicle.rows[0], "vehicle")
            working.warnings.append((cell, f"'{vehicle.name}' is in no row of Moving loads, so it is not used."))
    return routes, wanted, loads


def _lines(analysis: Analysis, routes: list[Route], problems: Problems) -> list[Wanted]:
    table, found = analysis.inputs["Influence lines"], dict[str, Wanted]()
    for row, quantity in enumerate(table["quantity"]):
        try:
            route = route_of(table, row, routes)
            place, words = _place(analysis, row, route, problems)
            name = table["name"][row] or f"{quantity} {words}" + (f" ({route.name})" if len(routes) > 1 else "")
            if name in found:
                raise Refused("name", f"The line '{name}' is in {found[name].cell} too. Rename or delete one.")
            found[name] = Wanted(name, table.cell(row, "quantity"), route, quantity, place)
        except Refused as error:
            problems.error(table.cell(row, error.args[0]), error.args[1])
    return list(found.values())


def _place(analysis: Analysis, row: int, route: Route, problems: Problems) -> tuple[Place, str]:
    """Where a row's quantity is read, and that in words."""
    table, frame = analysis.inputs["Influence lines"], analysis.frame
    quantity, at, node = table["quantity"][row], table["at"][row], table["node"][row]
    if node is not None and node not in frame.nodes:
        raise Refused("node", f"No member meets node '{node}'. Name another.")
    if table["member"][row] is None or quantity.startswith("reaction"):
        return _at_node(analysis, row), f"at {node}"
    member, family = table.refs["member"][row][0], _family(quantity)
    name, ends = frame.members[member], [frame.nodes[end] for end in frame.ends[member]]
    if node is not None and at is not None:
        raise Refused("at", "Give a distance or a node, not both.")
    if node is not None:
        if (along := frame.distance_to(member, frame.nodes.index(node))) is not None:
            return Place(family, member, along), f"in {name} at {node}"
        if node not in ends:
            raise Refused("node", f"Node '{node}' is not an end of member '{name}'. Name '{ends[0]}' or '{ends[1]}'.")
        return Place(family, member, float(frame.lengths[member]) * ends.index(node)), f"in {name} at {node}"
    if at is not None:
        (x,) = distances(table, "at", np.array([row]), np.array([member]), frame, problems).tolist()
        return Place(family, member, x), f"in {name} at {at:g}"
    leg = route.path.leg_of[member]
    if quantity != "N" or (leg >= 0 and abs(route.path.local[leg, 0]) > 1e-12):
        raise Refused("at", f"{quantity} varies along member '{name}'. Give a distance in 'at', or an end in 'node'.")
    return Place(family, member, 0.0), f"in {name}"


def _family(quantity: str) -> Family:
    if quantity.startswith("reaction"):
        return "reactions"
    return "forces" if quantity in FAMILIES["forces"] else "movements"


def _at_node(analysis: Analysis, row: int) -> Place:
    table, frame = analysis.inputs["Influence lines"], analysis.frame
    quantity, name = table["quantity"][row], table["node"][row]
    family = _family(quantity)
    if family == "forces":
        raise Refused(
            "member", f"{quantity} is read in a member. Name it, with a distance in 'at' or an end in 'node'."
        )
    if name is None:
        other = ", or a member and a distance" if family == "movements" else ""
        raise Refused("node", f"Name the node for this {quantity}{other}.")
    for column in ("member", "at"):
        if table[column][row] is not None:
            raise Refused(column, f"This {quantity} is read at node '{name}'. Clear this cell.")
    node = frame.nodes.index(name)
    if family == "reactions" and node not in frame.supported:
        raise Refused("node", f"Node '{name}' has no support, so it has no reaction. Name a node of Supports.")
    if quantity == "rz" and not frame.turns[node]:
        raise Refused("node", f"Every member is hinged at '{name}', so it has no rotation. Name a member too.")
    return Place(family, node)
