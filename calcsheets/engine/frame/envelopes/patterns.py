"""Pattern loading by superposition: each loaded member of a pattern case is solved once, and counted where adverse."""

from dataclasses import dataclass

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.numerics import polynomials
from calcsheets.engine.numerics.intervals import hull
from calcsheets.model.frame import Array, Loads


@dataclass(frozen=True, eq=False)
class Parts:
    """Load cases taken apart. The rows of ``diagrams`` are what is always on in each case, then each switch.

    A switch is the load of one pattern case on one member, or at one node.
    """

    diagrams: Diagrams
    cases: int
    case: Array  # of each switch
    place: Array  # its member, or its node. The nodes are counted on from the last member

    @property
    def count(self) -> int:
        return self.cases + len(self.case)


def switches(loads: Loads, patterned: Array, by_node: Array, members: int) -> tuple[Array, Array]:
    """The case and the place of each switch. ``patterned`` says which cases have them, and ``by_node`` at nodes."""
    loaded = np.zeros((len(loads), members), bool)
    for within in (loads.points, loads.lines):
        loaded[within["case"], within["member"]] = True
    for heat in (loads.strains, loads.curvatures):
        loaded |= heat is not None and heat != 0
    at_nodes = loads.nodal.any(axis=2) & by_node[:, None]
    case, place = np.nonzero(np.hstack([loaded & patterned[:, None], at_nodes]))
    return case, place


def taken_apart(loads: Loads, case: Array, place: Array, members: int) -> Loads:
    """The cases without their switches, followed by a case for each switch."""
    count = len(loads)
    row = np.repeat(np.arange(count)[:, None], members, axis=1)
    own, is_node = count + np.arange(len(case)), place >= members
    row[case[~is_node], place[~is_node]] = own[~is_node]

    def moved(within: Array) -> Array:
        within = within.copy()
        within["case"] = row[within["case"], within["member"]]
        return within

    def padded(on_nodes: Array) -> Array:
        return np.concatenate([on_nodes, np.zeros((len(case), *on_nodes.shape[1:]))])

    def spread(heat: Array | None) -> Array | None:
        if heat is None:
            return None
        found = np.zeros((count + len(case), members))
        found[row, np.arange(members)] = heat
        return found

    settlements = None if loads.settlements is None else padded(loads.settlements)
    heat = spread(loads.strains), spread(loads.curvatures)
    nodal, node = padded(loads.nodal), place[is_node] - members
    nodal[own[is_node], node] = nodal[case[is_node], node]
    nodal[case[is_node], node] = 0.0
    return Loads(nodal, moved(loads.points), moved(loads.lines), settlements, *heat)


def put_together(loads: Loads, weights: Array) -> Loads:
    """New cases, each the sum of the old ones times a row of ``weights``."""

    def summed(values: Array | None) -> Array | None:
        return None if values is None else np.tensordot(weights, values, axes=1)

    def repeated(within: Array, *sizes: str) -> Array:
        case, index = np.nonzero(weights[:, within["case"]])
        found = within[index]
        for name in sizes:
            found[name] = (found[name].T * weights[case, within["case"][index]]).T
        found["case"] = case
        return found

    points, lines = repeated(loads.points, "px", "py", "M"), repeated(loads.lines, "wx", "wy")
    nodal = np.tensordot(weights, loads.nodal, axes=1)
    return Loads(nodal, points, lines, summed(loads.settlements), summed(loads.strains), summed(loads.curvatures))


@dataclass(frozen=True, eq=False)
class Pieces:
    """Segments cut wherever a switch's effect changes sign. Within a piece, the worst pattern is one and the same."""

    segment: Array
    start: Array  # as shares of the segment's length, like the curves
    width: Array
    cases: Array  # those that have switches
    positive: Array  # (cases, powers, pieces): the sum of the switches' curves that are positive there
    negative: Array


def pieces(curves: Array, case: Array, noise: float) -> Pieces:
    """``curves`` is (powers, switches, segments), in the share of each segment's length."""
    count, bounds = curves.shape[2], hull(curves)
    above = bounds.max(axis=0) > noise
    switch, segment = np.nonzero(above & (bounds.min(axis=0) < -noise))
    mixed, ones = curves[:, switch, segment], np.ones((1, len(switch)))
    cuts = np.concatenate([0 * ones, polynomials.roots(mixed, ones[0]), ones])
    on = polynomials.evaluate(mixed[:, None], (cuts[:-1] + cuts[1:]) / 2) > 0
    above[switch, segment] = on[0]
    stretch, which = np.nonzero(on[1:] != on[:-1])
    changes = mixed[:, which] * np.where(on[stretch + 1, which], 1.0, -1.0)

    owner = np.concatenate([np.arange(count), segment[which]])
    start = np.concatenate([np.zeros(count), cuts[stretch + 1, which]])
    order = np.lexsort((start, owner))  # stable, so that each segment opens with its own start
    owner, start = owner[order], start[order]
    stop = np.where(np.append(np.diff(owner) == 0, False), np.roll(start, -1), 1.0)
    opening, cases = np.searchsorted(owner, owner), np.unique(case)
    positive, negative = np.zeros((2, len(cases), len(curves), len(owner)))
    for number, one in enumerate(cases):
        own = curves[:, case == one]
        steps = np.concatenate([np.zeros((len(curves), count)), changes * (case[switch[which]] == one)], axis=1)
        running = np.cumsum(steps[:, order], axis=1)
        positive[number] = (own * above[case == one]).sum(axis=1)[:, owner] + running - running[:, opening]
        negative[number] = own.sum(axis=1)[:, owner] - positive[number]
    return Pieces(owner, start, stop - start, cases, positive, negative)
