"""Times the ten HSLM-A trains at 100 speeds on a 20 m span, with the resonant speeds and the independent check.

python -m benchmarks.trains
"""

import time

import pandas as pd
from rich.console import Console
from rich.progress import track

import calcsheets
from benchmarks.timing import run_parts, show_ratio
from calcsheets.working.progress import listener

TARGET = 10.0  # seconds


def trains() -> list[bool]:
    speeds = {"speed from": 40, "speed to": 99.4, "speed step": 0.6}
    model = calcsheets.Model(
        project={"structure": "span", "trains": "HSLM-A", "modes": 3} | speeds,
        spans=pd.DataFrame([{"span": 20, "mass": 20, "EI": 2.075e7, "damping": 1}]),
    )
    listener.set(lambda items, description: track(items, description, console=Console(stderr=True)))
    start = time.process_time()
    result = calcsheets.solve(model)
    taken = time.process_time() - start
    if not result.passed:
        raise SystemExit(f"A check fails:\n{result.checks}")
    dynamics = result.to_dict()["spans"][0]["dynamics"]
    crossings = sum(len(train["sweep"]) for train in dynamics["trains"].values())
    peak = dynamics["peak_acceleration"]
    print(f"Peak acceleration {peak['value']:.2f} m/s², {peak['train']} at {peak['speed']:.2f} m/s")
    what = f"10 trains at 100 speeds, {crossings:,} crossings"
    return [show_ratio(what, f"{taken:.3f} s ", taken / TARGET, 1, f"  (of {TARGET:g} s)")]


if __name__ == "__main__":
    run_parts({"trains": trains})
