"""Geometry and sizes that can be solved, but are probably not what was meant."""

from collections.abc import Iterator

import numpy as np

from calcsheets.model.frame import Array, Frame, counting
from calcsheets.model.inputs import Inputs
from calcsheets.model.joins import NEAR
from calcsheets.model.problems import MOST_PROBLEMS, Problems

MOST_PAIRS = 2_000_000  # of a member and a node, tested at once


def warn_of_geometry(inputs: Inputs, frame: Frame, problems: Problems) -> None:
    nodes, members = inputs["Nodes"], inputs["Members"]
    count = len(frame.nodes)
    pairs = np.minimum(*frame.ends.T) * count + np.maximum(*frame.ends.T)  # one number for each pair of ends
    _, firsts, groups = np.unique(pairs, return_index=True, return_inverse=True)
    for row in np.flatnonzero(firsts[groups] != np.arange(len(pairs))).tolist():
        problems.warn(
            members.cell(row, "member"),
            f"Duplicate members: '{frame.members[row]}' and '{frame.members[firsts[groups[row]]]}' join the same "
            "nodes. Both are used.",
        )
    _warn_of_sizes(inputs, frame, problems)
    joined = set(frame.joins[["node", "member"]].tolist())
    for node, member, share in _touching(frame):
        if (node, member) in joined:
            continue
        cell, name = nodes.cell(frame.node_rows[node], "node"), frame.nodes[node]
        if NEAR < share < 1 - NEAR:
            problems.warn(
                cell,
                f"Node '{name}' lies on member '{frame.members[member]}' without joining it. "
                "Split the member there if they are connected.",
            )
            continue
        first, second = sorted((node, int(frame.ends[member, round(share)])))
        if first * count + second not in pairs:
            problems.warn(
                nodes.cell(frame.node_rows[second], "node"),
                f"Nodes '{frame.nodes[first]}' and '{frame.nodes[second]}' are coincident, but not joined. "
                "Use one node if they are connected.",
            )


def _warn_of_sizes(inputs: Inputs, frame: Frame, problems: Problems) -> None:
    """A solid square with this I, or this A, would be far larger than the structure. Where E is 1, they are ratios."""
    sections = inputs["Sections"]
    for name, sides in (("I", (12 * frame.I) ** 0.25 / 2), ("A", np.where(frame.rigid, 0.0, frame.A) ** 0.5)):
        for row in np.unique(frame.section_rows[(sides > frame.size) & (frame.E != 1)]).tolist():
            if sections[name][row] is not None:
                column = sections.columns[name]
                problems.warn(
                    sections.cell(row, name),
                    f"{name} = {column.typed[row]:g} {column.unit.name} is that of a section larger than the "
                    "structure. Check its unit.",
                )


def _touching(frame: Frame) -> list[tuple[int, int, float]]:
    """Each node that lies on a member without being one of its ends, and how far along it lies."""
    start = frame.xy[frame.ends[:, 0]]
    found: list[tuple[int, int, float]] = []
    for members, nodes in _in_boxes(frame):
        others = (nodes != frame.ends[members, 0]) & (nodes != frame.ends[members, 1])
        member, node = members[others], nodes[others]
        (dx, dy), (c, s) = (frame.xy[node] - start[member]).T, frame.directions[member].T
        along, across = (dx * c + dy * s) / frame.lengths[member], (dy * c - dx * s) / frame.lengths[member]
        on = (np.abs(across) < NEAR) & (np.abs(along - 0.5) < 0.5 + NEAR)
        found += zip(node[on].tolist(), member[on].tolist(), along[on].tolist(), strict=True)
        if len(found) > MOST_PROBLEMS:
            break
    return sorted(found, key=lambda touch: touch[1])[:MOST_PROBLEMS]


def _in_boxes(frame: Frame) -> Iterator[tuple[Array, Array]]:
    """In batches, each member with each node in the box round it.

    The nodes stand on lines of equal x, and of equal y. Each member takes whichever lines cross its box less often, and
    finds its nodes on each by bisection.
    """
    start, stop = frame.xy[frame.ends[:, 0]], frame.xy[frame.ends[:, 1]]
    margin = NEAR * frame.lengths[:, None]
    low, high = np.minimum(start, stop) - margin, np.maximum(start, stop) + margin
    lines, ranks = zip(*(np.unique(frame.xy[:, axis], return_inverse=True) for axis in (0, 1)), strict=True)
    first = np.array([np.searchsorted(lines[axis], low[:, axis]) for axis in (0, 1)])
    last = np.array([np.searchsorted(lines[axis], high[:, axis]) for axis in (0, 1)])
    better = (last - first).argmin(axis=0)
    for axis, other in ((0, 1), (1, 0)):
        places = ranks[axis] * len(lines[other]) + ranks[other]
        order = np.argsort(places)
        members = np.flatnonzero(better == axis)
        crossing = (last - first)[axis]
        on_lines = np.diff(np.searchsorted(ranks[axis][order], [first[axis, members], last[axis, members]]), axis=0)
        for batch in np.array_split(members, 1 + on_lines.sum() // MOST_PAIRS):
            member = np.repeat(batch, crossing[batch])
            line = (first[axis, member] + counting(crossing[batch])) * len(lines[other])
            begin, end = (np.searchsorted(places[order], line + bound[other, member]) for bound in (first, last))
            yield np.repeat(member, end - begin), order[np.repeat(begin, end - begin) + counting(end - begin)]
