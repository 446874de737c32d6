"""Times a three-axle truck on spans of 30, 40 and 30 m against PyCBA at 0.1 m steps, and compares the answers.

    pip install pycba
    python benchmarks/moving_loads.py

Both go from the data to the envelopes of M, V and the reactions, with coincident forces, at 101 sections of each span.
PyCBA drives the truck one way, so the timed run does too. Each time is the least processor time of several runs.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import pycba

import calcsheets

SPANS, EI = (30.0, 40.0, 30.0), 3e7
AXLES, SPACINGS = (35.0, 145.0, 145.0), (4.3, 4.3)
STEP, TARGET, RUNS = 0.1, 10.0, 5
MEMBERS = ("AB", "BC", "CD")


def exact(travel: str = "forward") -> dict[str, Any]:
    model = calcsheets.Model(
        nodes=pd.DataFrame({"node": list("ABCD"), "x": np.cumsum([0, *SPANS]), "y": 0}),
        sections=pd.DataFrame([{"section": "S", "E": EI, "I": 1}]),
        members=pd.DataFrame({"member": MEMBERS, "start": list("ABC"), "end": list("BCD"), "section": "S"}),
        supports=pd.DataFrame({"node": ["A", "B; C; D"], "type": ["pinned", "roller"]}),
        paths=pd.DataFrame({"member": MEMBERS, "divisions": 100}),
        vehicles=pd.DataFrame({"vehicle": "Truck", "axle load": AXLES, "spacing": [0, *SPACINGS]}),
        moving_loads=pd.DataFrame([{"name": "Truck", "vehicle": "Truck", "travel": travel}]),
    )
    result = calcsheets.solve(model)
    assert result.passed
    return result.to_dict()["envelopes"]["Truck"]


def stepped() -> Any:
    beam = pycba.BeamAnalysis(list(SPANS), EI, [-1, 0] * 4)
    return pycba.BridgeAnalysis(beam, pycba.Vehicle(np.array(SPACINGS), np.array(AXLES))).run_vehicle(STEP)


def timed(*actions: Callable[[], Any]) -> list[float]:
    """The actions take turns, so that each meets the same load on the machine."""
    times = np.zeros((RUNS, len(actions)))
    for run, number in np.ndindex(times.shape):
        start = time.process_time()
        actions[number]()
        times[run, number] = time.process_time() - start
    return times.min(axis=0).tolist()


def shortfalls(ours: dict[str, Any], theirs: Any) -> dict[str, tuple[float, float]]:
    """By quantity: the least and the most by which stepping falls short, as a share of the largest value."""
    found = {}
    inner = (103 * np.arange(3)[:, None] + np.arange(2, 101)).ravel()  # PyCBA repeats the ends of each span
    sections = [section for member in MEMBERS for section in ours["members"][member]["sections"]]
    chosen = [min(sections, key=lambda section: abs(section["s"] - s)) for s in theirs.x[inner]]
    for name, places, high, low in (
        ("M", chosen, theirs.Mmax[inner], theirs.Mmin[inner]),
        ("V", chosen, theirs.Vmax[inner], theirs.Vmin[inner]),
        ("Fy", list(ours["reactions"].values()), theirs.Rmaxval, theirs.Rminval),
    ):
        values = np.array([[place[f"{name}_{key}"]["value"] for place in places] for key in ("max", "min")])
        gaps = np.array([values[0] - high, low - values[1]]) / np.abs(values).max()
        found[name] = float(gaps.min()), float(gaps.max())
    return found


def main() -> int:
    gaps = shortfalls(exact(), stepped())
    theirs, ours, both = timed(stepped, exact, lambda: exact("both"))
    print(f"PyCBA {pycba.__version__} at {STEP} m steps: {theirs:.3f} s")
    print(f"calcsheets, exact: {ours:.3f} s, {theirs / ours:.1f} times faster; both ways, {both:.3f} s")
    for name, (least, most) in gaps.items():
        print(f"{name}: stepping falls short by {least:.1e} to {most:.1e} of the largest value")
    agree = all(least > -1e-9 and most < 2 * STEP / min(SPANS) for least, most in gaps.values())
    print("The answers agree." if agree else "THE ANSWERS DISAGREE.")
    return 0 if agree and theirs / ours >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
