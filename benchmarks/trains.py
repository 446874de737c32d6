"""Times the ten HSLM-A trains at 100 speeds on a 20 m span, with the resonant speeds and the referee.

python benchmarks/trains.py
"""

import sys
import time

import pandas as pd
from rich.console import Console
from rich.progress import track

import calcsheets
from calcsheets.working.progress import listener

TARGET = 10.0  # seconds


def main() -> int:
    speeds = {"speed from": 40, "speed to": 99.4, "speed step": 0.6}
    model = calcsheets.Model(
        project={"structure": "span", "trains": "HSLM-A", "modes": 3} | speeds,
        spans=pd.DataFrame([{"span": 20, "mass": 20, "EI": 2.075e7, "damping": 1}]),
    )
    listener.set(lambda items, description: track(items, description, console=Console(stderr=True)))
    wall, processor = time.perf_counter(), time.process_time()
    result = calcsheets.solve(model)
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    dynamics = result.to_dict()["spans"][0]["dynamics"]
    crossings, peak = sum(len(train["sweep"]) for train in dynamics["trains"].values()), dynamics["peak_acceleration"]
    print(
        f"10 trains at 100 speeds, {crossings:,} crossings in all: {wall:.1f} s ({processor:.1f} s of processor time)"
    )
    print(f"Peak acceleration {peak['value']:.2f} m/s², {peak['train']} at {peak['speed']:.2f} m/s")
    return 0 if result.passed and processor <= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
