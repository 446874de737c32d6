"""The time history of one crossing, as a table and charts."""

from typing import Any

import numpy as np

from calcsheets.engine.span.axles import static_deflection
from calcsheets.engine.span.crossing import Crossing, Peaks
from calcsheets.model.units import ACCELERATION, DISPLACEMENT, TIME
from calcsheets.working.figures import Chart, Series
from calcsheets.working.tables import Column, Table

_PARTS = 250  # of the time, at most; each keeps the highest and the lowest sample of every curve
_LEAST_SAMPLES = 100


class History:
    def __init__(self, crossing: Crossing, peaks: Peaks) -> None:
        beam, self.at = crossing.beam, peaks.acceleration.at
        middle = beam.length / 2
        times = np.linspace(0, crossing.end, max(int(crossing.end / crossing.step), _LEAST_SAMPLES) + 1)
        curves = [*crossing.history(times, middle), crossing.history(times, self.at)[1]]
        parts = np.array_split(np.arange(len(times)), min(_PARTS, len(times)))
        kept = [part[pick(curve[part])] for part in parts for curve in curves for pick in (np.argmin, np.argmax)]
        self.times = np.unique([0.0, *times[kept], crossing.end, *(peak.time for peak in vars(peaks).values())])
        self.deflection, self.acceleration = crossing.history(self.times, middle)
        self.worst = crossing.history(self.times, self.at)[1]
        self.static = static_deflection(beam, crossing.train, crossing.speed * self.times)
        self.crossing = crossing

    def table(self, title: str, place: str, name: str) -> Table:
        columns = [
            Column("Time", TIME),
            Column("Static deflection", DISPLACEMENT),
            Column("Midspan deflection", DISPLACEMENT),
            Column("Midspan acceleration", ACCELERATION),
            Column(f"Acceleration at {place}", ACCELERATION),
        ]
        note = "Exact values, downwards positive, at instants chosen to keep the crests and troughs."
        rows = np.column_stack([self.times, self.static, self.deflection, self.acceleration, self.worst]).tolist()
        return Table(title, columns, note, rows=rows, engine=True, worked=[], name=name)

    def charts(self, what: str, place: str) -> list[Chart]:
        times, time = self.times.tolist(), Column("Time", TIME)
        deflections = [
            Series("Moving", times, self.deflection.tolist()),
            Series("At a crawl", times, self.static.tolist()),
        ]
        return [
            Chart(f"Midspan deflection: {what}", time, Column("Deflection, downwards", DISPLACEMENT), deflections),
            Chart(
                f"Acceleration at {place}: {what}",
                time,
                Column("Acceleration, downwards", ACCELERATION),
                [Series("Acceleration", times, self.worst.tolist())],
            ),
        ]

    def record(self) -> dict[str, Any]:
        return {
            "train": self.crossing.train.name,
            "speed": self.crossing.speed,
            "time": self.times.tolist(),
            "deflection": self.deflection.tolist(),
            "acceleration": self.acceleration.tolist(),
        }
