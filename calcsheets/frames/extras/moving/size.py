"""Refuses, before any is done, moving loads that are too much work or cannot be placed accurately."""

from collections.abc import Sequence

from calcsheets.engine.frame.beds import bed_cells
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.moving.loads import MovingLoad
from calcsheets.frames.extras.moving.reading import Wanted
from calcsheets.model.problems import refusal

MOST_OTHERS = 2_000  # members. In a larger frame, those off the path get no envelope
MOST_WORK = 1_000_000_000  # cubics summed, over all moving loads: a minute or two
MOST_BED_WORK = 400_000  # cells of a path × cells of the beds
_SEARCHED = 100  # roughly, the lines tried in the search for one member's peak


def check_size(analysis: Analysis, wanted: Sequence[Wanted], loads: Sequence[MovingLoad]) -> None:
    frame, work = analysis.frame, 0
    others = len(frame.supported)  # the places off the path
    if len(frame.members) <= MOST_OTHERS:
        others += 2 * len(frame.members)
    reaches = [(line.route, line.route.cell, 0.0) for line in wanted]
    for load in loads:
        reaches += [(load.route, load.cell, one.distances.max(initial=0.0)) for one in load.fleet.vehicles]
    for route, cell, reach in reaches:
        if frame.has_beds and len(route.path.grid) * len(bed_cells(frame).member) > MOST_BED_WORK:
            raise refusal(
                cell,
                f"The path '{route.name}' lies on too long a bed for moving loads. Model a shorter length: a load's "
                "effect dies away within about 6/λ of it.",
            )
        if route.path.length + reach > 1e6 * route.path.lengths.min():
            raise refusal(
                cell,
                f"The path '{route.name}', with any vehicle, is over a million times as long as its shortest member, "
                "so the loads cannot be placed accurately. Check the distances and their units.",
            )
    for load in loads:
        path, traffic = load.route.path, max(load.fleet.vehicles, key=lambda one: one.cost)
        lines = 3 * (int(load.route.divisions.sum()) + others) + len(wanted) + _SEARCHED * int((~path.lever).sum())
        combinations = sum(load.heading in carried.factors for carried in analysis.loading.traffic.values())
        lines += combinations * 3 * _SEARCHED * len(path.members)
        work += lines * sum(one.cost + 50 * len(path.grid.edges) for one in load.fleet.vehicles)
        if work > MOST_WORK:
            raise refusal(
                load.cell,
                f"With '{load.name}', the moving loads are too much work: {len(traffic.loads):,} axles cross "
                f"{len(path.members):,} members, for about {lines:,} influence lines. Use fewer, longer members in the "
                "path (the results stay exact), fewer divisions, fewer axles, moving loads or combinations.",
            )
