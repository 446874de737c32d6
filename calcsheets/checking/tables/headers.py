"""The header of someone's table: the line that says which end, member or joint each column belongs to."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise

from calcsheets.checking.tables.words import Kind, Labels, Target, kind_of, number_in

Cells = dict[int, object]
Grid = dict[int, Cells]
Run = dict[int, Target]  # by column
MOST_HEAD_LINES = 6  # from a header to its fixed-end moments
_SIDES = (re.compile(r"l|left|start|near", re.IGNORECASE), re.compile(r"r|right|end|far", re.IGNORECASE))


def runs_in(grid: Grid, line: int, labels: Labels) -> Iterator[Run]:
    """Runs of labels with no number among them. A run ends where a label comes again."""
    cells = grid[line]
    named = _in_two_lines(grid.get(line - 1, {}), cells, labels) or _of_joints(grid, line, labels)
    if not named:
        texts = {at: labels.target(text) for at, text in sorted(cells.items()) if isinstance(text, str)}
        named = {at: target for at, target in texts.items() if target}
        named = _named_twice(grid, line, named, labels) or _of_digits(cells, labels)
    run: Run = {}
    for at in sorted({*cells, *named}):
        target = named.get(at)
        if run and (target in run.values() or (target is None and number_in(cells[at]))):
            if len(run) > 1:
                yield _of_one_kind(run)
            run = {}
        if target is not None:
            run[at] = target
    if len(run) > 1:
        yield _of_one_kind(run)


def _of_one_kind(run: Run) -> Run:
    has_ends = any(target.side >= 0 for target in run.values())
    return {at: target for at, target in run.items() if target.quantity or not has_ends}


def _end(member: int, side: int) -> Target:
    return Target("end moment", member, side)


def _spread(cells: Cells, places: Iterable[int]) -> Cells:
    """What stands over each of some columns, in a line whose cells may be merged over several."""
    filled = sorted(cells)
    return {at: cells[filled[bisect_right(filled, at) - 1]] if filled and filled[0] <= at else None for at in places}


def _in_two_lines(upper: Cells, lower: Cells, labels: Labels) -> Run:
    """Joints over their far joints; or members over their joints, or over the words left and right."""
    found = {}
    for at, above in _spread(upper, sorted(lower)).items():
        text, node = lower[at], labels.node(lower[at])
        over = labels.target(above) if isinstance(above, str) else None
        if over and over.member >= 0:
            for side, joint in enumerate(labels.frame.ends[over.member].tolist()):
                if node == joint or (node is None and _SIDES[side ^ max(over.side, 0)].fullmatch(str(text).strip())):
                    found[at] = _end(over.member, side)
        elif node is not None and (end := labels.between(labels.node(above), node)):
            found[at] = end
    others = (text for at, text in lower.items() if at not in found)
    return found if len(set(found.values())) > 2 and not any(map(number_in, others)) else {}


def _of_joints(grid: Grid, line: int, labels: Labels) -> Run:
    """A distribution along a beam may name only the joints, each over the ends that meet there."""
    starts: dict[int, int] = {}
    for at, text in sorted(grid[line].items()):
        if (node := labels.node(text)) is not None:
            starts.setdefault(node, at)
    ends = []
    for left, right in pairwise(starts):
        ends += [labels.between(left, right), labels.between(right, left)]
    first, *later = starts.values() or [0]
    if not ends or None in ends or later != list(range(first + 1, first + len(ends), 2)):
        return {}
    beside = [text for other in (line - 1, line + 1) for at, text in grid.get(other, {}).items() if at >= first]
    if any(isinstance(text, str) and (labels.target(text) or _SIDES[0].fullmatch(text)) for text in beside):
        return {}
    names = (_spread(grid.get(line + down, {}), [first - 1])[first - 1] for down in range(1, MOST_HEAD_LINES + 1))
    if not any(isinstance(name, str) and kind_of(name) is Kind.FIXED for name in names):
        return {}
    return {first + index: end for index, end in enumerate(ends) if end}


def _named_twice(grid: Grid, line: int, named: Run, labels: Labels) -> Run:
    """Where a member is named twice running, the joints beside it tell its ends apart, or else their order does."""
    members = {at: target for at, target in named.items() if target.member >= 0}
    if not any(a == b for a, b in pairwise(members.values())):
        return named
    ends = labels.frame.ends.tolist()
    for beside in (line - 1, line + 1):
        nodes = {at: labels.node(text) for at, text in _spread(grid.get(beside, {}), members).items()}
        if all(nodes[at] in ends[target.member] for at, target in members.items()):
            return {at: _end(t.member, ends[t.member].index(nodes[at])) for at, t in members.items()}
    found: Run = {}
    for at, target in members.items():
        first = _end(target.member, max(target.side, 0))
        found[at] = first._replace(side=1 - first.side) if first in found.values() else first
    return found


def _of_digits(cells: Cells, labels: Labels) -> Run:
    """Ends such as 12 and 21, which a spreadsheet stores as numbers."""
    numbers = {at: value for at, value in cells.items() if isinstance(value, int | float)}
    ends = {at: labels.ends.find(f"{value:g}") for at, value in numbers.items() if value > 0}
    if len(set(ends.values())) < max(len(numbers), 4) or None in ends.values():
        return {}
    return {at: _end(*end) for at, end in ends.items() if end}
