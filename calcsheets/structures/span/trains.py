"""Trains over the spans: the sweep, the worst crossing in detail, and the independent checks."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from calcsheets.engine.span.axles import Train
from calcsheets.engine.span.crossing import PER_PERIOD, RING_OUT, Crossing
from calcsheets.engine.span.duhamel import disagreement
from calcsheets.engine.span.modes import Beam
from calcsheets.engine.span.sweep import Run, run, speeds_for, with_tops
from calcsheets.handcalc.given import Given
from calcsheets.handcalc.vehicles import Vehicle
from calcsheets.model.units import ACCELERATION
from calcsheets.structures.span import peaks as shown
from calcsheets.structures.span.history import History
from calcsheets.structures.span.instant import at_instant
from calcsheets.structures.span.spans import Span
from calcsheets.structures.span.sweep import Sweep, record
from calcsheets.structures.span.traffic import read_beams, refuse_too_much
from calcsheets.working.document import Block, Check, Guard, Sheet, Working
from calcsheets.working.expr import as_expr, fixed
from calcsheets.working.progress import track
from calcsheets.working.tabs import CHECKS, Tab

LEAST_LIKELY_DAMPING = 0.1  # percent: less is probably a ratio, typed in place of a percentage
ASSUMED = (
    "Axles are constant forces on perfect track, each at a point, and the first axle enters at x = 0. The vehicles' "
    "mass and springs, the spread of load by track and ballast, torsion and the bearings' give are left out. Each "
    f"crossing is sampled {PER_PERIOD} times in a period of the highest mode, more finely about its peaks, and "
    f"followed for at least {RING_OUT:g} s after the last axle has left."
)
_CROSSING = Tab("Worst crossing")


class TrainsRun(NamedTuple):
    working: Working
    sweeps: list[Sweep]  # by span
    records: list[dict[str, Any]]  # each span's part of the JSON


def _runs(beams: Sequence[Beam], trains: Sequence[Train], grid: Sequence[float]) -> list[dict[Train, list[Run]]]:
    found: list[dict[Train, list[Run]]] = [{train: [] for train in trains} for _ in beams]
    jobs = [
        (beam, train, runs[train], speed, resonance)
        for beam, runs in zip(beams, found, strict=True)
        for train in trains
        for speed, resonance in speeds_for(beam, train, grid).items()
    ]
    for beam, train, runs, speed, resonance in track(jobs, "Running the trains"):
        runs.append(run(beam, train, speed, resonance))
        if speed == grid[-1]:
            runs[:] = with_tops(beam, runs)
    return found


def _referee(sweep: Sweep) -> list[Check]:
    worst = {id(found): found for found in (sweep.hardest, sweep.deepest)}.values()
    gaps = np.max([disagreement(Crossing(sweep.beam, r.train, r.speed), r.peaks) for r in worst], axis=0).tolist()
    return [
        Check(
            f"The worst crossings agree with numerical integration{sweep.suffix}",
            gaps[0],
            2e-3,
            refereed=True,
            id="span.integration",
        ),
        Check(
            f"Numerical integration finds no higher peaks{sweep.suffix}",
            gaps[1],
            5e-3,
            refereed=True,
            id="span.higher-peaks",
        ),
    ]


def _in_detail(given: Given, sweep: Sweep, vehicles: dict[str, Vehicle]) -> tuple[Working, dict[str, Any]]:
    """The crossing with the largest acceleration: its history, and one instant in live formulas."""
    inputs, worst = given.inputs, sweep.hardest
    train, peaks = worst.train, worst.peaks
    crossing = Crossing(sweep.beam, train, worst.speed)
    history = History(crossing, peaks)
    what = sweep.run_text(worst) + sweep.suffix
    place = sweep.place_text(history.at)

    speed = given.setting("speed") if inputs.setting("speed from") is None else fixed(worst.speed)
    time = fixed(peaks.midspan_deflection.time) if inputs.setting("time") is None else given.setting("time")
    damping = given.number("Spans", sweep.span.row, "damping") / 100
    loads = vehicles[train.name].live_loads(given) if train.name in vehicles else map(as_expr, train.loads)
    axles = list(zip(train.offsets.tolist(), loads, strict=True))
    tables, y, a = at_instant(sweep.span, sweep.beam.modes, damping, speed, time, axles)
    expected = crossing.history(np.array([time.value]), sweep.beam.length / 2)
    gap = max(abs(y.value - expected[0][0]) / worst.deflection, abs(a.value - expected[1][0]) / worst.acceleration)

    charts = history.charts(what, place)
    table = history.table(f"Time history: {what}", place, f"history{sweep.suffix}")
    working = Working(cover=charts[0])
    about = f"The crossing with the largest acceleration, for {sweep.basis}."
    working.sheets = [
        Sheet(
            "Worst crossing",
            [about, *charts],
            "results",
            f"Worst crossing{sweep.suffix}",
            id="span.worst-crossing",
            tab=_CROSSING,
        ),
        Sheet("Time history", [table], "results", in_report=False, id="span.time-history", tab=_CROSSING),
        Sheet("Closed form", [*tables], title=f"Closed form: {what}", id="span.closed-form", tab=CHECKS),
    ]
    name = f"The axle-by-axle table agrees with the time history{sweep.suffix}"
    working.checks = [Check(name, float(gap), 1e-5, refereed=True, id="span.closed-form")]
    working.guards = [Guard(f"The damping is below critical{sweep.suffix}", damping < 1)]
    instant = {"time": float(time.value), "deflection": float(y.value), "acceleration": float(a.value)}
    return working, {"history": history.record(), "instant": instant}


def _warnings(given: Given, sweep: Sweep) -> list[tuple[str | None, str]]:
    inputs, beam = given.inputs, sweep.beam
    found: list[tuple[str | None, str]] = []
    worst, unit = sweep.hardest, inputs.units.of(ACCELERATION).name
    if (limit := inputs.setting("acceleration limit")) is not None and worst.acceleration > limit:
        message = (
            f"The acceleration limit of {limit:.4g} {unit} is exceeded{sweep.suffix}: {worst.train.name} gives "
            f"{worst.acceleration:.4g} {unit} at {sweep.speed_text(worst.speed)}."
        )
        found.append((inputs.setting_cell("acceleration limit"), message))
    if 0 < 100 * beam.damping < LEAST_LIKELY_DAMPING:
        message = f"Damping is in percent, so this is only {100 * beam.damping:g} %. For one percent, type 1."
        found.append((inputs["Spans"].cell(sweep.span.row, "damping"), message))
    if not inputs.setting("modes") and inputs.setting("cut-off") < beam.frequencies[0]:
        message = f"The first frequency{sweep.suffix} is above this cut-off. The first mode is used all the same."
        found.append((inputs.setting_cell("cut-off"), message))
    return found


def _one_span(given: Given, sweep: Sweep, vehicles: dict[str, Vehicle]) -> tuple[Working, dict[str, Any]]:
    working = Working(checks=_referee(sweep), headlines=shown.headlines(sweep), warnings=_warnings(given, sweep))
    working.notes = [
        ASSUMED,
        f"Train results{sweep.suffix} are for {sweep.basis}. More modes give a larger acceleration, and less damping "
        "a higher resonance.",
    ]
    blocks: list[Block] = [shown.by_train(sweep)]
    if len(sweep.grid) > 1:
        charts = shown.charts(sweep)
        blocks += [*charts, shown.by_speed(sweep)]
        working.cover = charts[0]
    working.sheets = [
        Sheet("Train peaks", blocks, "results", f"Train peaks{sweep.suffix}", id="span.train-peaks"),
        Sheet("Speed sweep", [shown.every_run(sweep)], "results", in_report=False, id="span.speed-sweep"),
    ]
    detail, details = _in_detail(given, sweep, vehicles)
    working.extend(detail)
    return working, record(sweep) | details


def run_trains(
    given: Given,
    spans: Sequence[Span],
    trains: Sequence[Train],
    vehicles: dict[str, Vehicle],
    grid: Sequence[float],
    limit: float | None,
) -> TrainsRun:
    """``grid`` has the speeds, and ``limit`` is on the acceleration."""
    inputs = given.inputs
    beams = read_beams(inputs, spans)
    refuse_too_much(inputs, beams, trains, grid)
    found = TrainsRun(Working([Sheet("Trains run", [shown.train_table(trains)], id="span.trains-run")]), [], [])
    for span, beam, runs in zip(spans, beams, _runs(beams, trains, grid), strict=True):
        suffix = f" ({span.name})" if len(spans) > 1 else ""
        sweep = Sweep(span, beam, runs, grid, limit, inputs.units, suffix)
        working, part = _one_span(given, sweep, vehicles)
        found.working.extend(working)
        found.sweeps.append(sweep)
        found.records.append(part)
    return found
