"""The arch as page one states it: its chords, its hangers and its deck, and its data."""

import numpy as np

from calcsheets.engine.arch import Arch
from calcsheets.handcalc.statement import Datum, measured, modulus_text, statement
from calcsheets.model.frame import Array
from calcsheets.model.inputs import Inputs
from calcsheets.model.units import FORCE, LENGTH
from calcsheets.working.figures import Dimensions, Drawing, Item, Line, Mark
from calcsheets.working.tables import Table

RISE = 0.17  # of the span, as it is drawn where moments stand in for the heights


def arch_data(inputs: Inputs, whole: Arch) -> Table:
    arch, deck = whole.weights
    data = [
        measured("Span", [whole.span], LENGTH, inputs.units),
        Datum("Hangers", [int(np.count_nonzero(deck))]),
        measured("Arch weight", [arch.sum()], FORCE, inputs.units),
        measured("Deck weight", [deck.sum()], FORCE, inputs.units),
        Datum("E", [modulus_text(inputs.setting("E"), inputs.units)]),
    ]
    return statement("Arch", data, "The weights are the sums over the panel points of the whole span.")


def elevation(whole: Arch, unit: str) -> Drawing:
    def items() -> list[Item]:
        heights, span = _heights(whole), whole.span
        found: list[Item] = [Line([(0.0, 0.0), (span, 0.0)])]
        for chord, level in zip(whole.chords, heights, strict=True):
            joints = zip(whole.x[chord > 0].tolist(), level[chord > 0].tolist(), strict=True)
            found.append(Line([(0.0, 0.0), *joints, (span, 0.0)]))
        lowest = np.where(whole.chords > 0, heights, np.inf).min(axis=0)
        for x, top in zip(whole.x[whole.weights[1] > 0].tolist(), lowest[whole.weights[1] > 0].tolist(), strict=True):
            found.append(Mark((x, 0.0), "node"))
            if np.isfinite(top):
                found.append(Line([(x, 0.0), (x, top)], weight=0.5))
        found += [Mark((0.0, 0.0), "pinned"), Mark((span, 0.0), "roller"), Dimensions(0, [0.0, span], unit)]
        if whole.tie is not None:
            found.append(Dimensions(1, [0.0, float(heights[whole.chords > 0].max())], unit))
        return found

    title = "The chords, the hangers and the tie"
    return Drawing(title if whole.tie is not None else f"{title}. The heights are not to scale", items, "problem")


def _heights(whole: Arch) -> Array:
    """What the tie takes off the simple beam's moments is in proportion to the heights."""
    if whole.tie is not None:
        return whole.arms
    deck = whole.x[whole.weights[1] > 0]
    near, far = np.minimum.outer(whole.x, deck), np.maximum.outer(whole.x, deck)
    heights = (near * (1 - far / whole.span)).sum(axis=1) - whole.arms
    return heights * RISE * whole.span / np.abs(heights[whole.chords > 0]).max()
