"""Words on a drawing for the bars and supports that act one way, and for those that have let go."""

from collections.abc import Callable, Sequence

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.drawings.structure import SUPPORT_DEPTH, label_share, normal, point
from calcsheets.model.frame import Frame
from calcsheets.model.problems import listing
from calcsheets.working.figures import Item, Label, Line

MOST_MARKED = 24
DASHES = 14  # along a slack bar


def one_way_remark(frame: Frame) -> str:
    """Sentences to follow the title of a drawing of the structure."""
    words = ""
    for way, name in ((1, "tension"), (-1, "compression")):
        if bars := [frame.members[bar] for bar in np.flatnonzero(frame.acts == way)]:
            words += f". In {name} only: {listing(bars, 4)}"
    if nodes := [frame.nodes[node] for node in np.flatnonzero(frame.pushes_only)]:
        words += f". Free to lift off: {listing(nodes, 4)}"
    return words


def with_releases(analysis: Analysis, rows: Sequence[int], draw: Callable[[], Sequence[Item]]) -> list[Item]:
    """A drawing, in which a bar that is slack in all the rows is dashed, and a support that lifts in any says so."""
    items, alone = list(draw()), analysis.alone
    if alone is None or not len(alone.solver.parts):
        return items
    frame, parts = analysis.frame, alone.solver.parts
    released = np.array([parts.released(alone.states[row]) for row in rows])
    slack = parts.bars[released[:, : len(parts.bars)].all(axis=0)].tolist()
    lifted = parts.supports[released[:, len(parts.bars) :].any(axis=0)].tolist()
    chords = {tuple(map(point, frame.xy[frame.ends[bar]])) for bar in slack}
    items = [item for item in items if not (isinstance(item, Line) and tuple(item.points) in chords)]
    for bar in slack:
        items += _slack_bar(frame, bar, is_labelled=len(slack) <= MOST_MARKED)
    for node in lifted[:MOST_MARKED]:
        items.append(Label(point(frame.xy[node]), "lifts off", "load", (0.0, -1.0), clear=SUPPORT_DEPTH))
    return items


def _slack_bar(frame: Frame, bar: int, is_labelled: bool) -> list[Item]:
    start, end = frame.xy[frame.ends[bar]]
    places = np.linspace(start, end, 2 * DASHES)
    items: list[Item] = [
        Line([point(a), point(b)], "note", weight=0.6) for a, b in zip(places[::2], places[1::2], strict=True)
    ]
    if is_labelled:
        at = point(start + label_share(frame, bar) * (end - start))
        items.append(Label(at, "slack", "note", point(normal(frame, bar)), along=(point(start), point(end))))
    return items
