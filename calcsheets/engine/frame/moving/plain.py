"""The exact extremes of influence lines under an axle train and a lane load.

Between two positions at which some axle passes a cell's edge or the section, the train's effect is one cubic. So its
extremes lie at those positions, approached from either side, or where the cubic is level. Nothing is stepped.
"""

import numpy as np

from calcsheets.engine.frame.moving.lines import Lines
from calcsheets.engine.frame.moving.traffic import SIGNS, Placing, Traffic
from calcsheets.engine.numerics import polynomials
from calcsheets.engine.numerics.intervals import cubic_peaks, rescaled
from calcsheets.model.frame import Array
from calcsheets.model.rounding import IN_ORDINATES

_CELLS_AT_ONCE = 40_000


def place_plain(lines: Lines, traffic: Traffic) -> list[Placing]:
    """For the largest effect, and for the least."""
    stands = np.zeros((2, 4, len(lines)))
    if len(traffic.loads) and lines.cubics.any():
        step = max(_CELLS_AT_ONCE // (len(traffic.loads) * (len(traffic.path.grid) + 2)), 1)
        for first in range(0, len(lines), step):
            stands[..., first : first + step] = _stands(lines[first : first + step], traffic)
    shape = (4, *lines.cubics.shape[1:])
    bounds = lines.zeros if traffic.lane else np.zeros(0)
    areas = lines.areas(bounds) if traffic.lane else np.zeros(shape)
    return [
        Placing(traffic, front, way.astype(int), np.where(side < 0, -1, 1), closed > 0, bounds, sign * areas > 0)
        for sign, (front, way, side, closed) in zip(SIGNS, stands, strict=True)
    ]


def _stands(lines: Lines, traffic: Traffic) -> Array:
    """(2 signs, 4, lines): front, way, side and closed. Of equal extremes, the first to be met is kept."""
    best, stands = np.zeros((2, len(lines))), np.zeros((2, 4, len(lines)))
    rows, tie = np.arange(len(lines)), IN_ORDINATES * lines.scale * traffic.weight
    ends = lines.at(np.tile([0.0, traffic.path.length], (len(lines), 1)), traffic.nudge, True)
    for closed, candidates in enumerate((_passing, _on_an_end) if ends.any() else (_passing,)):
        for way in traffic.ways:
            values, fronts, sides = candidates(lines, traffic, way)
            for number, sign in enumerate(SIGNS):
                signed = sign * values
                peak = signed.max(axis=1)
                first = (signed >= peak[:, None] - tie).argmax(axis=1)
                better = peak > best[number] + tie
                stand = np.array(np.broadcast_arrays(fronts[rows, first], way, sides[rows, first], closed))
                best[number, better], stands[number][:, better] = peak[better], stand[:, better]
    return stands


def _passing(lines: Lines, traffic: Traffic, way: int) -> tuple[Array, Array, Array]:
    """The effect, the front and the side wherever the moving train could have an extreme: each is (lines, any)."""
    path, grid = traffic.path, traffic.path.grid
    edges = np.column_stack([np.broadcast_to(grid.edges, (len(lines), len(grid.edges))), lines.section])
    breaks = np.sort((edges[..., None] + way * traffic.distances).reshape(len(lines), -1), axis=1)
    low, width = breaks[:, :-1], np.diff(breaks, axis=1)
    middle, cubics = low + width / 2, np.zeros((4, *low.shape))
    real = width > 2 * traffic.nudge  # where two axles pass their points together, rounding may leave a sliver
    for offset, load in traffic.axles_near(middle, way):
        s = middle + offset
        cells, under = lines.under(s)
        lengths = grid.lengths[cells]
        on = load * (real & (s > 0) & (s < path.length))
        cubics += on * rescaled(under, (low + offset - grid.edges[cells]) / lengths, width / lengths)
    shares = cubic_peaks(cubics)
    found = polynomials.evaluate(cubics[:, None], shares), low + shares * width, np.where(shares < 0.5, 1, -1)
    values, fronts, sides = (part.transpose(1, 2, 0).reshape(len(lines), -1) for part in found)
    return values, fronts, sides


def _on_an_end(lines: Lines, traffic: Traffic, way: int) -> tuple[Array, Array, Array]:
    """The same with an axle exactly on an end of the path, while another may be on the other end or on the section."""
    fronts = np.tile(np.concatenate([end + way * traffic.distances for end in (0.0, traffic.path.length)]), 2)
    sides = np.repeat((-1, 1), len(fronts) // 2)
    values = np.zeros((len(lines), len(fronts)))
    for offset, load in traffic.axles_near(fronts, way):
        values += load * lines.at(np.broadcast_to(fronts + offset, values.shape), sides * traffic.nudge, True)
    return values, np.broadcast_to(fronts, values.shape), np.broadcast_to(sides, values.shape)
