"""What pattern loading adds to a calculation: a check by direct solves, and the superposition table."""

from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.envelopes.extremes import Extreme
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.frames.drawings.sheets import forces_to_draw
from calcsheets.frames.extras.envelopes.groups import FORCES, Group
from calcsheets.frames.extras.envelopes.live import LiveOf, LiveRows
from calcsheets.model.units import LENGTH, MOMENT
from calcsheets.working.document import Check, Sheet, Working
from calcsheets.working.tables import Column, Table

MOST_COLUMNS = 12  # loaded members in a superposition table
MOST_MEMBERS = 60
NOTE = (
    "In the envelopes, each loaded member of a pattern case is on or off, whichever is worse. "
    "The other results have every member loaded."
)
NOTE_OF_NODES = "In the envelopes, a pattern case is on or off at each node or member. Elsewhere it is all on."


class _Peak(NamedTuple):
    group: Group
    extreme: Extreme
    place: int

    @property
    def value(self) -> float:
        return float(self.extreme.value[self.place])


def work(groups: list[Group], live_of: LiveOf) -> Working:
    """``groups`` are those with patterns."""
    check = Check(
        "Patterns: the governing ones, solved directly", max(map(_residual, groups)), 1e-8, id="patterns.direct"
    )
    working = Working(checks=[check], notes=[NOTE_OF_NODES if groups[0].switches_nodes else NOTE])
    working.later.append(lambda: _superposition([group for group in groups if group.is_case], live_of))
    return working


def _peak(options: list[tuple[Group, Extreme]], sign: int) -> _Peak:
    """The largest (sign 1), least (−1) or greatest in size (0). The first wins a tie."""
    sizes = np.array([sign * extreme.value if sign else np.abs(extreme.value) for _, extreme in options])
    option, place = np.unravel_index((sizes >= sizes.max() - 1e-10 * np.abs(sizes).max()).argmax(), sizes.shape)
    return _Peak(*options[option], int(place))


def _residual(group: Group) -> float:
    """Puts together the loading behind the frame's extremes of M, V and N, and solves it as ordinary cases."""
    envelope = group.envelope
    peaks = [
        (quantity, sign, _peak([(group, extreme)], sign))
        for quantity in FORCES
        for sign, extreme in zip((1, -1), group.along[quantity], strict=True)
    ]
    weights = np.array([envelope.weights(peak.extreme, peak.place) for _, _, peak in peaks])
    direct = Diagrams(group.analysis.structure.solve(put_together(envelope.diagrams.solution.loads, weights)))
    residuals = []
    for case, (quantity, sign, peak) in enumerate(peaks):
        found = direct.extremes(quantity)
        value = (found.high if sign > 0 else found.low)[case, peak.place]
        residuals.append(abs(value - peak.value) / (envelope.scale(quantity) or 1.0))
    return float(max(residuals))


def _superposition(groups: list[Group], live_of: LiveOf) -> Working:
    tables = [
        _table(group, live_of(group))
        for group in groups
        if (group.envelope.parts.case == group.rows[0]).sum() <= MOST_COLUMNS
        and len(group.analysis.frame.members) <= MOST_MEMBERS
        and "M" in forces_to_draw(group.analysis)
    ]
    return Working(
        [Sheet("Patterns", list(tables), title="Pattern loading by superposition", id="envelopes.patterns")]
        if tables
        else []
    )


def _table(group: Group, live: LiveRows | None) -> Table:
    frame, envelope, case = group.analysis.frame, group.envelope, group.rows[0]
    parts, diagrams = envelope.parts, envelope.diagrams
    own = np.flatnonzero(parts.case == case)
    table = Table(
        f"Moments from each member loaded by {group.names[0]}",
        [
            Column("Member"),
            Column("at", LENGTH, "x"),
            Column("Always on", MOMENT, "M₀", rule=True),
            *(Column(f"{place} loaded", MOMENT) for place in group.places[own]),
            Column("Largest", MOMENT, rule=True),
            Column("Least", MOMENT),
        ],
        "Each member is loaded alone. The largest moment takes every positive part, and the least every negative "
        "part, so no pattern need be listed. The sections are the members' ends and the peaks of the envelope.",
        "M_{max} = M_0 + Σ max(M_i, 0); M_{min} = M_0 + Σ min(M_i, 0)",
        keys=1,
        engine=True,
        worked=(),
        scales={MOMENT: envelope.moment},
    )
    if live is not None and live.is_distributed:
        table.report = "full"
    for member, name in enumerate(frame.members):
        table.group()
        if live is not None and (rows := live.superposed(member)):
            for row in rows:
                table.add(name, *row)
            continue
        peaks = (float(extreme.at[member]) for extreme in group.along["M"] if extreme.at is not None)
        length = float(frame.lengths[member])
        for x in (0.0, *sorted({x for x in peaks if 1e-9 < x / length < 1 - 1e-9}), length):
            values = diagrams.at("M", member, x)
            high, low = envelope.of(values[:, None], envelope.moment)
            table.add(
                name, x, *values[[case, *(parts.cases + own)]].tolist(), *high.value.tolist(), *low.value.tolist()
            )
    return table
