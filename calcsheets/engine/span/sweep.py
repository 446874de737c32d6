"""One train at many speeds: those asked for, the resonant ones between them, and the tops of the highest peaks."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from calcsheets.engine.span.axles import Train, repeat_distance
from calcsheets.engine.span.crossing import Crossing, Peaks
from calcsheets.engine.span.modes import Beam

HARMONICS = 30  # the largest i of the resonant speeds ν D/i
SEARCH_STEPS = 7
_GOLDEN = (3 - math.sqrt(5)) / 2


@dataclass(frozen=True)
class Run:
    train: Train
    speed: float
    peaks: Peaks
    resonance: tuple[int, int] | None = None  # the mode k and the i of ν D/i
    searched: bool = False  # found by climbing a peak

    @property
    def deflection(self) -> float:
        return self.peaks.deflection.value

    @property
    def acceleration(self) -> float:
        return self.peaks.acceleration.value


def speeds_for(beam: Beam, train: Train, grid: Sequence[float]) -> dict[float, tuple[int, int] | None]:
    """The grid and the resonant speeds within it, in rising order. Each resonance has its lowest mode and its i."""
    found: dict[float, tuple[int, int] | None] = dict.fromkeys(grid)
    distance = repeat_distance(train)
    if not distance:
        return dict(sorted(found.items()))
    for mode in range(beam.modes, 0, -1):
        for i in range(1, HARMONICS + 1):
            speed = float(beam.frequencies[mode - 1] * distance / i)
            if grid[0] <= speed <= grid[-1]:
                found[next((other for other in found if math.isclose(other, speed)), speed)] = (mode, i)
    return dict(sorted(found.items()))


def run(beam: Beam, train: Train, speed: float, resonance: tuple[int, int] | None = None) -> Run:
    return Run(train, speed, Crossing(beam, train, speed).peaks(), resonance)


def with_tops(beam: Beam, runs: list[Run]) -> list[Run]:
    """One train's runs, by speed, with the top of its highest peak of each kind if that lies between two."""
    for size in (lambda found: found.acceleration, lambda found: found.deflection):
        if len(runs) > 1 and (top := _climb(beam, runs, size)):
            runs = sorted([*runs, top], key=lambda found: found.speed)
    return runs


def _climb(beam: Beam, runs: list[Run], size: Callable[[Run], float]) -> Run | None:
    """A golden-section search between the neighbours of the highest run. A gain under 0.01 % is not worth a row."""
    start = best = max(runs, key=size)
    others = [found.speed for found in runs if not math.isclose(found.speed, best.speed, rel_tol=1e-3)]
    low = max((speed for speed in others if speed < best.speed), default=runs[0].speed)
    high = min((speed for speed in others if speed > best.speed), default=runs[-1].speed)
    for _ in range(SEARCH_STEPS):
        far = high if high - best.speed > best.speed - low else low
        tried = run(beam, best.train, best.speed + _GOLDEN * (far - best.speed))
        best, worse = (tried, best) if size(tried) > size(best) else (best, tried)
        low, high = (worse.speed, high) if worse.speed < best.speed else (low, worse.speed)
    return Run(best.train, best.speed, best.peaks, searched=True) if size(best) > 1.0001 * size(start) else None
