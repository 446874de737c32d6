"""One span's crossings by every train at every speed, and their record in the JSON."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from calcsheets.engine.span.axles import Train, static_peak
from calcsheets.engine.span.modes import Beam
from calcsheets.engine.span.sweep import Run
from calcsheets.model.units import SPEED, Units, parse_unit, ratio
from calcsheets.structures.span.spans import Span


def most_acceleration(runs: Sequence[Run]) -> Run:
    return max(runs, key=lambda run: run.acceleration)


def most_deflection(runs: Sequence[Run]) -> Run:
    return max(runs, key=lambda run: run.deflection)


@dataclass(frozen=True, eq=False)
class Sweep:
    """One span's runs: each train's, by speed."""

    span: Span
    beam: Beam
    runs: dict[Train, list[Run]]
    grid: Sequence[float]
    limit: float | None  # on the acceleration
    units: Units
    suffix: str  # for titles, where there are several spans

    @cached_property
    def every(self) -> list[Run]:
        return [run for runs in self.runs.values() for run in runs]

    @cached_property
    def hardest(self) -> Run:
        return most_acceleration(self.every)

    @cached_property
    def deepest(self) -> Run:
        return most_deflection(self.every)

    @cached_property
    def static(self) -> dict[Train, float]:
        return {train: static_peak(self.beam, train) for train in self.runs}

    @property
    def basis(self) -> str:
        beam = self.beam
        modes = f"{beam.modes} modes" if beam.modes > 1 else "1 mode"
        return f"{modes}, up to {beam.frequencies[-1]:.4g} Hz, with {100 * beam.damping:.4g} % damping"

    @property
    def road_unit(self) -> str:
        return "mph" if self.units.is_us else "km/h"

    def road_speed(self, speed: float) -> float:
        return speed * ratio(self.units.of(SPEED), parse_unit(self.road_unit, SPEED))

    def speed_text(self, speed: float) -> str:
        return f"{speed:.4g} {self.units.of(SPEED).name} ({self.road_speed(speed):.0f} {self.road_unit})"

    def run_text(self, run: Run) -> str:
        return f"{run.train.name} at {self.speed_text(run.speed)}"

    def place_text(self, x: float) -> str:
        return f"x = {x:.4g} {self.units.length.name}"

    def exceeds(self, run: Run) -> bool:
        return self.limit is not None and run.acceleration > self.limit

    def first_above(self) -> Run | None:
        return min(filter(self.exceeds, self.every), key=lambda run: run.speed, default=None)

    def amplification(self, train: Train) -> float:
        return max(run.peaks.midspan_deflection.value for run in self.runs[train]) / self.static[train]


def record(sweep: Sweep) -> dict[str, Any]:
    """For the JSON."""

    def peak(run: Run, kind: str) -> dict[str, Any]:
        found = getattr(run.peaks, kind)
        return {"value": found.value, "train": run.train.name, "speed": run.speed, "at": found.at, "time": found.time}

    def worst(runs: Sequence[Run]) -> dict[str, Any]:
        return {
            "peak_deflection": peak(most_deflection(runs), "deflection"),
            "peak_acceleration": peak(most_acceleration(runs), "acceleration"),
            "limit_exceeded": None if sweep.limit is None else any(map(sweep.exceeds, runs)),
        }

    def crossing(run: Run) -> dict[str, Any]:
        resonance = run.resonance and dict(zip(("mode", "i"), run.resonance, strict=True))
        return {"speed": run.speed, "resonance": resonance} | {key: p.value for key, p in vars(run.peaks).items()}

    trains = {
        train.name: {"static_deflection": sweep.static[train], "amplification": sweep.amplification(train)}
        | worst(runs)
        | {"sweep": list(map(crossing, runs))}
        for train, runs in sweep.runs.items()
    }
    return {"frequencies": sweep.beam.frequencies.tolist(), **worst(sweep.every), "trains": trains}
