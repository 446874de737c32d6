"""The envelopes of M, V and N: drawn on the frame, and charted in the workbook."""

from dataclasses import replace
from functools import partial

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams, Quantity
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.frames.drawings.as_chart import as_chart
from calcsheets.frames.drawings.diagrams import Bounds, deflected, envelope
from calcsheets.frames.drawings.peaks import LARGE_FRAME
from calcsheets.frames.drawings.released import with_releases
from calcsheets.frames.drawings.runs import is_level, is_truss
from calcsheets.frames.drawings.sheets import Force, force_title, forces_to_draw
from calcsheets.frames.extras.envelopes.groups import Group
from calcsheets.frames.extras.envelopes.service import service_kinds
from calcsheets.frames.extras.envelopes.tables import DIMENSIONS
from calcsheets.model.units import DISPLACEMENT, LENGTH
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.figures import Chart, Drawing, Item, Series, supports_along
from calcsheets.working.tables import Column

TITLES = {"M": "bending moment", "V": "shear", "N": "axial force"}
MOST_CHARTED = 100  # members
FEW_LABELS = 12  # on page one, for a large frame, whose chief diagram is drawn again among the results
STEPS = 16


def figures(groups: list[Group]) -> Working:
    """The kind with the largest forces governs. Page one has its chief diagram, and the standard report its others."""
    analysis, working = groups[0].analysis, Working()
    frame, wanted = analysis.frame, forces_to_draw(analysis)
    kinds = [group for group in groups if not group.is_case] or groups
    service = service_kinds(analysis, {group.name: group.rows for group in groups if not group.is_case})
    strength = [group for group in kinds if group.name not in service] or kinds
    governing = max(strength, key=lambda group: _largest(group, wanted[0]))
    is_crowded = len(frame.members) > LARGE_FRAME and not is_truss(frame) and not is_level(frame)
    blocks: list[Block] = []
    for group in groups:
        if group.is_trivial and group is not governing:
            continue
        for force in wanted:
            name = group.names[0] if group.is_trivial else group.name
            title = f"{name}: {force_title(analysis, force, not group.is_trivial)}"
            drawing = Drawing(title, partial(_items, group, force), f"{force} envelope", group.name, report="full")
            if group is governing and force == wanted[0]:
                items = partial(_items, group, force, FEW_LABELS if is_crowded else None)
                working.overview.append(replace(drawing, items=items, name="governing"))
            if group is governing and (force != wanted[0] or is_crowded):
                drawing = replace(drawing, report="standard")
            blocks.append(drawing)
            if len(frame.members) <= MOST_CHARTED and not group.is_trivial:
                blocks.append(_chart(group, force) if is_level(frame) else as_chart(title, frame, _items(group, force)))
    in_service = [group for group in kinds if group.name in service] or kinds
    blocks += _deflections(max(in_service, key=lambda group: _largest(group, "deflection")))
    working.sheets.append(Sheet("Envelope diagrams", blocks, "results", id="envelopes.envelope-diagrams"))
    return working


def _largest(group: Group, quantity: Quantity) -> float:
    return max(float(np.abs(extreme.value).max()) for extreme in group.along[quantity])


def _deflections(group: Group) -> list[Drawing]:
    """The shapes under the combinations that deflect and sway most or, where patterns govern, the envelope."""
    analysis, units = group.analysis, group.analysis.inputs.units
    if group.patterned and is_truss(analysis.frame):
        return [_worst_shape(group)]
    if group.patterned:

        def items() -> list[Item]:
            factor = units.shown_factor(DISPLACEMENT)
            bounds = [(x, factor * high, factor * low) for x, high, low in _curves(group, "deflection")]
            return envelope(analysis.frame, bounds, "shape")

        title = f"{group.name}: deflection envelope [{units.shown(DISPLACEMENT).name}]{_on_bowing(group)}"
        return [Drawing(title, items, "deflection envelope", group.name)]
    sizes = np.abs(analysis.diagrams.extremes("deflection").largest()[0][group.rows]).max(axis=1)
    rows = [group.rows[int(sizes.argmax())]]
    sways = np.abs(analysis.combined(analysis.solution.displacements)[group.rows, :, 0]).max(axis=1)
    if sways.max() > max(0.1 * sizes.max(), 1.01 * sways[sizes.argmax()]):
        rows.append(group.rows[int(sways.argmax())])
    drawings = []
    for row in rows:
        title = f"{analysis.loading.names[row]}: deflected shape, enlarged"
        shape = partial(with_releases, analysis, [row], partial(deflected, analysis.diagrams, row, units))
        drawings.append(Drawing(title, shape, "deflection envelope", group.name))
    return drawings


def _on_bowing(group: Group) -> str:
    """Why the largest value is more than the sway of any joint, if it lies within a column."""
    frame = group.analysis.frame
    extreme = max(group.along["deflection"], key=lambda one: np.abs(one.value).max())
    member = int(np.abs(extreme.value).argmax())
    across, up = np.abs(frame.directions[member])
    if extreme.at is None or up <= across or not 1e-3 < extreme.at[member] / frame.lengths[member] < 1 - 1e-3:
        return ""
    return f". The largest is within {frame.members[member]}, which bows beyond the sway of its joints"


def _worst_shape(group: Group) -> Drawing:
    """A truss under the pattern that deflects it most, since an envelope on every bar could not be read."""
    extreme = max(group.along["deflection"], key=lambda one: np.abs(one.value).max())
    member, analysis = int(np.abs(extreme.value).argmax()), group.analysis

    def items() -> list[Item]:
        loads = put_together(group.envelope.diagrams.solution.loads, group.envelope.weights(extreme, member)[None])
        return deflected(Diagrams(analysis.structure.solve(loads)), 0, analysis.inputs.units)

    title = f"{group.governed_by(extreme, member, 6)}: deflected shape, enlarged"
    return Drawing(title, items, "deflection envelope", group.name)


def _curves(group: Group, quantity: Quantity) -> list[Bounds]:
    """For each member: distances, among them those of its peaks, and the largest and least values there."""
    envelope, diagrams = group.envelope, group.envelope.diagrams
    peaks = [e.at[diagrams.member] - diagrams.start for e in group.along[quantity] if e.at is not None]
    t = np.vstack([np.linspace(0, diagrams.length, STEPS + 1), np.clip(peaks, 0, diagrams.length)])
    t.sort(axis=0)
    values = (envelope.values_at(quantity, np.arange(t.shape[1]), row) for row in t)
    high, low = np.array([[e.value for e in envelope.of(row, envelope.scale(quantity))] for row in values]).swapaxes(
        0, 1
    )
    x = t + diagrams.start
    own = (slice(first, last + 1) for first, last in zip(diagrams.first, diagrams.last, strict=True))
    return [(x.T[part].ravel(), high.T[part].ravel(), low.T[part].ravel()) for part in own]


def _items(group: Group, force: Force, most_labels: int | None = None) -> list[Item]:
    draw = partial(envelope, group.analysis.frame, _curves(group, force), force, most_labels)
    return with_releases(group.analysis, group.rows, draw)


def _chart(group: Group, quantity: Quantity) -> Chart:
    frame, rows = group.analysis.frame, []
    curves = _curves(group, quantity)
    for member in np.argsort(frame.xy[frame.ends, 0].sum(axis=1)):
        (x, high, low), way = curves[member], 1 if frame.directions[member, 0] > 0 else -1
        pair = (0.0 - low, 0.0 - high) if quantity == "M" and way < 0 else (high, low)
        rows.append(np.array([frame.xy[frame.ends[member, 0], 0] + way * x, *pair])[:, ::way])
    x, high, low = np.hstack(rows).tolist()
    y = Column("Sagging moment" if quantity == "M" else TITLES[quantity].capitalize(), DIMENSIONS[quantity])
    series = [
        Series("Largest", x, high),
        Series("Least", x, low),
        supports_along(frame.xy[frame.supported, 0].tolist()),
    ]
    title = f"{group.name}: envelope of {TITLES[quantity]}"
    return Chart(title, Column("Position", LENGTH, "x"), y, series, in_report=False, y_down=quantity == "M")
