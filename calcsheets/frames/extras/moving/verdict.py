"""The key results of moving loads, and the checks that solve the governing loads directly."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.engine.frame.moving.direct import Standing, read, standing_loads
from calcsheets.engine.frame.moving.grid import BED_ERROR, HAUNCH_ERROR
from calcsheets.engine.frame.moving.influence import Influence
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.moving.combined import Combination, Combined, over, scales_of
from calcsheets.frames.extras.moving.extremes import Extreme, Passage, worst
from calcsheets.frames.extras.moving.lines import Line
from calcsheets.working.document import Check, Headline, Working

TOLERANCE = 1e-8
MOST_HEADLINES = 6  # for influence lines
_AT_ONCE = 24


def checks_and_headlines(
    analysis: Analysis, lines: list[Line], passages: list[Passage], combinations: list[Combination]
) -> Working:
    working = Working()
    # The direct solves move each axle a little, to its own side of any jump. On a very short member that shows.
    traffic = [line.unit for line in lines]
    for passage in passages:
        traffic += passage.load.fleet.vehicles
    tolerance = max([TOLERANCE, *(10 * one.nudge / float(one.path.lengths.min()) for one in traffic)])
    if not all(one.path.grid.is_exact for one in traffic):
        tolerance = max(tolerance, HAUNCH_ERROR)
    if analysis.frame.has_beds:
        tolerance = max(tolerance, BED_ERROR)
    if lines:
        residual = max(_residual(analysis, line.influence, line.peaks) for line in lines)
        working.checks.append(
            Check("Influence lines: the peak ordinates, solved directly", residual, tolerance, id="moving.ordinates")
        )
    if passages:
        residual = max(_residual(analysis, p.influence, _checked(p)) for p in passages)
        working.checks.append(
            Check("Moving loads: the governing positions, solved directly", residual, tolerance, id="moving.positions")
        )
    if combinations:
        residual = max(map(_combined_residual, combinations))
        name = "Combinations with traffic: the governing loadings, solved directly"
        working.checks.append(Check(name, residual, tolerance, id="traffic.direct"))
    for line in lines:
        if not any(peak.value for peak in line.peaks):
            working.warnings.append((line.wanted.cell, f"The influence line for {line.name} is zero throughout."))
    loaded = set().union(*(passage.lines for passage in passages))
    unloaded = [line for line in lines if line.wanted not in loaded]
    for line in unloaded[:MOST_HEADLINES]:
        peak = worst(line.peaks, 0)
        where = "" if peak.front is None else f"s = {peak.front:.5g}"
        working.headlines.append(
            Headline(f"Peak ordinate for {line.name}", peak.value, line.dimension, where, id="moving.ordinate")
        )
    return working


def _checked(passage: Passage) -> list[Extreme]:
    """The extremes of the whole frame, and those of each line asked for."""
    members, reactions = (passage.over(list(places.values())) for places in (passage.members, passage.reactions))
    found: list[Extreme] = []
    for pair in (*members.values(), *reactions.values(), *passage.lines.values()):
        found += pair
    return found


def _standing(extreme: Extreme, factor: float = 1.0) -> Standing:
    axles, traffic = extreme.axles, extreme.traffic
    forces = np.column_stack([axles.nudged, factor * traffic.loads])[axles.on].tolist()
    return forces, [(lane.start, lane.stop, factor * traffic.lane) for lane in extreme.lane]


def _combined_residual(combination: Combination) -> float:
    """The cases, their pattern and the traffic go on the frame together, for each extreme of the whole frame."""
    total, extremes = combination.total, list[Combined]()
    for places in filter(None, (combination.members, combination.reactions)):
        for pair in over(places).values():
            extremes += pair
    assert total.group is not None
    envelope = total.group.envelope
    weights = np.array([envelope.weights(one.pattern, one.row) for one in extremes])
    loads = put_together(envelope.diagrams.solution.loads, weights)
    for number, (passage, factor) in enumerate(total.terms):
        more = standing_loads(passage.influence.path, [_standing(one.moving[number], factor) for one in extremes])
        loads = replace(loads.with_loads_within(more), nodal=loads.nodal + more.nodal)
    diagrams, scales, residual = Diagrams(total.analysis.structure.solve(loads)), scales_of(total), 0.0
    for case, one in enumerate(extremes):
        gaps = read(diagrams, one.place.family, one.place.target, one.place.at)[case] - one.values
        residual = np.max([residual, *np.abs(gaps) / (scales[one.place.family] + 1e-300)])
    return float(residual)


def _residual(analysis: Analysis, influence: Influence, extremes: Sequence[Extreme]) -> float:
    """The largest difference in any of the coincident values."""
    residual = 0.0
    for some in (extremes[first : first + _AT_ONCE] for first in range(0, len(extremes), _AT_ONCE)):
        loads = standing_loads(influence.path, [_standing(extreme) for extreme in some])
        diagrams = Diagrams(analysis.structure.solve(loads))
        for case, extreme in enumerate(some):
            place = extreme.place
            gaps = read(diagrams, place.family, place.target, place.at)[case] - extreme.values
            scales = [scale or 1.0 for scale in influence.scales[place.family]]  # nothing may move at all
            residual = np.max([residual, *np.abs(gaps) / scales / extreme.traffic.weight])
    return float(residual)
