"""The peaks of a sweep as tables, charts and key results. They are the engine's numbers."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from calcsheets.engine.span.axles import Train, repeat_distance
from calcsheets.engine.span.sweep import Run
from calcsheets.model.units import ACCELERATION, DISPLACEMENT, FORCE, LENGTH, SPEED, Dimension
from calcsheets.structures.span.sweep import Sweep, most_acceleration, most_deflection
from calcsheets.working.document import Headline
from calcsheets.working.figures import Chart, Series
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

ABOVE, WITHIN = "ABOVE THE LIMIT", "within"
_BANDS = 40


def _table(sweep: Sweep, title: str, columns: list[Column], note: str, name: str) -> Table:
    """With a last column for the verdict, if there is a limit."""
    if sweep.limit is not None:
        columns = [*columns, Column("Acceleration limit", rule=True)]
    return Table(title + sweep.suffix, columns, note, engine=True, worked=[], name=name and name + sweep.suffix)


def _verdict(sweep: Sweep, run: Run) -> list[str]:
    if sweep.limit is None:
        return []
    return [ABOVE if sweep.exceeds(run) else WITHIN]


def train_table(trains: Sequence[Train]) -> Table:
    columns = [
        Column("Train"),
        Column("Axles"),
        Column("First to last axle", LENGTH),
        Column("Heaviest axle", FORCE),
        Column("Total load", FORCE),
        Column("Repeats at", LENGTH, "D"),
    ]
    note = f"D is the commonest distance between two axles. Mode k resonates at the speeds {sub('ν', 'k')}D/i."
    table = Table("Trains", columns, note, engine=True, worked=[])
    for train in trains:
        loads = train.loads
        table.add(train.name, len(loads), train.length, float(loads.max()), float(loads.sum()), repeat_distance(train))
    return table


def by_train(sweep: Sweep) -> Table:
    columns = [
        Column("Train"),
        Column("Static deflection", DISPLACEMENT),
        Column("Peak deflection", DISPLACEMENT),
        Column("At speed", SPEED),
        Column("Midspan peak over static"),
        Column("Peak acceleration", ACCELERATION, rule=True),
        Column("At speed", SPEED),
        Column("At x", LENGTH),
    ]
    note = f"The largest magnitudes, up or down, at any section, time and speed, for {sweep.basis}."
    table = _table(sweep, "Peaks of each train", columns, note, "train peaks")
    for train, runs in sweep.runs.items():
        deepest, hardest = most_deflection(runs), most_acceleration(runs)
        table.add(
            train.name,
            sweep.static[train],
            deepest.deflection,
            deepest.speed,
            sweep.amplification(train),
            hardest.acceleration,
            hardest.speed,
            hardest.peaks.acceleration.at,
            *_verdict(sweep, hardest),
            total=hardest is sweep.hardest,
        )
    return table


def by_speed(sweep: Sweep) -> Table:
    """The worst runs in bands of speed, so that a short table loses no resonance."""
    edges = [*sweep.grid[: -1 : math.ceil((len(sweep.grid) - 1) / _BANDS)], sweep.grid[-1]]
    columns = [
        Column("Speed from", SPEED),
        Column("To", SPEED),
        Column("To", unit=sweep.road_unit, decimals=0),
        Column("Peak deflection", DISPLACEMENT, rule=True),
        Column("Train"),
        Column("Peak acceleration", ACCELERATION, rule=True),
        Column("Train"),
        Column("At speed", SPEED),
    ]
    note = "The worst of all the crossings in each band of speed, with those at resonant speeds."
    table = _table(sweep, "Peaks against speed", columns, note, "")
    table.report = "full"  # the charts show the same
    for low, high in pairwise(edges):
        runs = [run for run in sweep.every if low <= run.speed <= high]
        deepest, hardest = most_deflection(runs), most_acceleration(runs)
        table.add(
            low,
            high,
            sweep.road_speed(high),
            deepest.deflection,
            deepest.train.name,
            hardest.acceleration,
            hardest.train.name,
            hardest.speed,
            *_verdict(sweep, hardest),
            total=hardest is sweep.hardest,
        )
    return table


def every_run(sweep: Sweep) -> Table:
    columns = [
        Column("Train"),
        Column("Speed", SPEED),
        Column("Road speed", unit=sweep.road_unit, decimals=1),
        Column("Why this speed"),
        Column("Midspan deflection", DISPLACEMENT, rule=True),
        Column("Peak deflection", DISPLACEMENT),
        Column("Midspan acceleration", ACCELERATION, rule=True),
        Column("Peak acceleration", ACCELERATION),
        Column("At x", LENGTH),
    ]
    note = f"Every crossing, for {sweep.basis}. A peak is the largest magnitude at any section."
    table = _table(sweep, "Speed sweep", columns, note, "sweep")
    for train, runs in sweep.runs.items():
        table.group()
        hardest = most_acceleration(runs)
        for run in runs:
            peaks = run.peaks
            table.add(
                train.name,
                run.speed,
                sweep.road_speed(run.speed),
                _why_run(run),
                peaks.midspan_deflection.value,
                run.deflection,
                peaks.midspan_acceleration.value,
                run.acceleration,
                peaks.acceleration.at,
                *_verdict(sweep, run),
                total=run is hardest,
            )
    return table


def _why_run(run: Run) -> str | None:
    """Why a speed that is not one of the sweep's steps was run."""
    if run.resonance:
        mode, divisor = run.resonance
        return f"{sub('ν', mode)}D/{divisor}"
    return "top of peak" if run.searched else None


def charts(sweep: Sweep) -> list[Chart]:
    """Peak acceleration, and then peak deflection, against speed."""

    def curves(size: Callable[[Run], float]) -> list[Series]:
        return [Series(t.name, [r.speed for r in runs], [size(r) for r in runs]) for t, runs in sweep.runs.items()]

    ends, speed = [sweep.grid[0], sweep.grid[-1]], Column("Speed", SPEED)
    limit = [] if sweep.limit is None else [Series("Limit", ends, [sweep.limit] * 2, "dashed", "member")]
    return [
        Chart(
            f"Peak acceleration against speed{sweep.suffix}",
            speed,
            Column("Acceleration", ACCELERATION),
            curves(lambda run: run.acceleration) + limit,
        ),
        Chart(
            f"Peak deflection against speed{sweep.suffix}",
            speed,
            Column("Deflection", DISPLACEMENT),
            curves(lambda run: run.deflection),
        ),
    ]


def headlines(sweep: Sweep) -> list[Headline]:
    def line(key: str, title: str, value: float, dimension: Dimension, run: Run, where: str = "") -> Headline:
        return Headline(title + sweep.suffix, value, dimension, where, sweep.run_text(run), id=f"span.{key}")

    hardest, deepest, first = sweep.hardest, sweep.deepest, sweep.first_above()
    shaken, bent = (sweep.place_text(peak.at) for peak in (hardest.peaks.acceleration, deepest.peaks.deflection))
    lines = [
        line("acceleration", "Peak acceleration", hardest.acceleration, ACCELERATION, hardest, shaken),
        line("deflection", "Peak deflection", deepest.deflection, DISPLACEMENT, deepest, bent),
    ]
    if first and len(sweep.grid) > 1:
        lines.append(line("critical-speed", "Lowest speed found above the limit", first.speed, SPEED, first))
    return lines
