"""The Paths sheet."""

from dataclasses import dataclass

import numpy as np

from calcsheets.engine.frame.moving.path import Path
from calcsheets.frames.analysis import Analysis
from calcsheets.handcalc.vehicles import rows_by_name
from calcsheets.model.frame import Array, Frame
from calcsheets.model.problems import Problems, listing, suggestion
from calcsheets.model.sheets.frame import DIRECTIONS
from calcsheets.model.table import InputTable

MOST_LEGS = 500  # members of one path
MOST_SOLVED = 500_000  # members of a path × members of the frame
MOST_DIVISIONS = 1_000


@dataclass(frozen=True, eq=False)
class Route:
    """A path as the model names it."""

    name: str
    cell: str
    path: Path
    divisions: Array  # of each leg

    def stations(self, leg: int) -> Array:
        """Distances from the member's start."""
        return np.linspace(0, self.path.lengths[leg], self.divisions[leg] + 1)

    @property
    def nodes(self) -> list[str]:
        return [self.path.frame.nodes[node] for node in self._node_numbers()]

    @property
    def supports(self) -> list[float]:
        """The positions s of those that stand on the path."""
        return self.path.edges[np.isin(self._node_numbers(), self.path.frame.supported)].tolist()

    def _node_numbers(self) -> list[int]:
        frame, path = self.path.frame, self.path
        ends = np.where(path.reverse[:, None], frame.ends[path.members, ::-1], frame.ends[path.members])
        return [ends[0, 0], *ends[:, 1]]


class Refused(Exception):
    """A column of the row being read, and what is wrong there."""


def route_of(table: InputTable, row: int, routes: list[Route]) -> Route:
    name, names = table["path"][row], [route.name for route in routes]
    if name is None and len(routes) > 1:
        raise Refused("path", f"There are several paths. Name one, in a column 'path': {listing(names)}.")
    if name is not None and name not in names:
        raise Refused("path", f"Unknown path '{name}': it is not in Paths.{suggestion(name, names)}")
    return routes[0 if name is None else names.index(name)]


def read_routes(analysis: Analysis) -> list[Route]:
    problems = Problems()
    named = rows_by_name(analysis.inputs["Paths"], "path", problems)
    routes = [_route(analysis, name, rows, problems) for name, rows in named.items()]
    problems.raise_errors()
    return routes


def _route(analysis: Analysis, name: str, rows: list[int], problems: Problems) -> Route:
    table, frame = analysis.inputs["Paths"], analysis.frame
    owners = [row for row in rows for _ in table.refs["member"][row]]
    members = np.array([member for row in rows for member in table.refs["member"][row]])
    cell = table.cell(rows[0], "member")
    if len(members) > MOST_LEGS or len(members) * len(frame.members) > MOST_SOLVED:
        problems.error(
            cell,
            f"The path has {len(members):,} members, in a frame of {len(frame.members):,}. The limits are {MOST_LEGS}, "
            f"and {MOST_SOLVED:,} for the two numbers multiplied. Shorten the path, or use fewer, longer members.",
        )
    reverse = max((_follow(frame, members, first) for first in (False, True)), key=len)
    if (leg := len(reverse)) < len(members):
        this, last = (frame.members[members[index]] for index in (leg, leg - 1))
        problems.error(
            table.cell(owners[leg], "member"),
            f"Member '{this}' is in this path already. List each member once."
            if members[leg] in members[:leg]
            else f"The path is broken: member '{this}' does not go on from where '{last}' ends. List the members in "
            "the order in which the load crosses them, or give this part a path name of its own.",
        )
    for row in rows:
        if table["direction"][row] != table["direction"][rows[0]]:
            problems.error(table.cell(row, "direction"), "A path has one direction of load. Give it on every row.")
        if (table["divisions"][row] or 0) > MOST_DIVISIONS:
            problems.error(table.cell(row, "divisions"), f"The limit is {MOST_DIVISIONS:,} divisions. Give fewer.")
    transfers = np.array([table["transfer"][row] or "" for row in owners])
    lever = np.where(transfers == "", frame.bar[members], transfers == "lever")
    for leg in np.flatnonzero(lever & np.isin(members, frame.joins["member"])).tolist():
        problems.error(
            table.cell(owners[leg], "transfer"),
            f"Nodes join member '{frame.members[members[leg]]}' along its length, and the lever rule would pass them "
            "by. Type a member between each two nodes, or clear this cell.",
        )
    usual = _usual_divisions(len(members))
    divisions = np.array([table["divisions"][row] or 0 for row in owners])
    divisions = np.where(divisions, divisions, np.where(lever & frame.hinged[members].all(axis=1), 1, usual))
    _, x, y = DIRECTIONS[table["direction"][rows[0]]]
    return Route(name, cell, Path(frame, members, np.array(reverse), lever, (float(x), float(y))), divisions)


def _follow(frame: Frame, members: Array, first: bool) -> list[bool]:
    """Whether each member is crossed from its end to its start, for as long as they join up."""
    reverse, node, seen = [], frame.ends[members[0], int(first)], set()
    for member in members.tolist():
        start, end = frame.ends[member]
        if node not in (start, end) or member in seen:
            break
        reverse.append(bool(node == end))
        node = start if node == end else end
        seen.add(member)
    return reverse


def _usual_divisions(legs: int) -> int:
    if legs <= 10:
        return 20
    return 10 if legs <= 30 else 2
