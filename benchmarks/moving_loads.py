"""Times a three-axle truck on spans of 30, 40 and 30 m against PyCBA at 0.1 m steps, and compares the answers.

python -m benchmarks.moving_loads

Both go from the data to the envelopes of M, V and the reactions, with coincident forces, at 101 sections of each span.
PyCBA drives the truck one way, so the timed run does too. It needs the benchmark extra.
"""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pycba

import calcsheets
from benchmarks.timing import least_times, run_parts, show_base, show_time

SPANS, EI = (30.0, 40.0, 30.0), 3e7
AXLES, SPACINGS = (35.0, 145.0, 145.0), (4.3, 4.3)
STEP, TARGET, RUNS = 0.1, 0.1, 3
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


def against_pycba() -> list[bool]:
    gaps = shortfalls(exact(), stepped())
    for name, (least, most) in gaps.items():
        print(f"{name}: stepping falls short by {least:.1e} to {most:.1e} of the largest value")
        if not (least > -1e-9 and most < 2 * STEP / min(SPANS)):
            raise SystemExit("The answers differ")
    times = least_times(RUNS, {"peer": stepped, "ours": exact, "both": partial(exact, "both")})
    show_base(f"PyCBA {pycba.__version__} at {STEP} m steps", times["peer"])
    show_base("calcsheets, exact, driving both ways", times["both"])
    return [show_time("calcsheets, exact", times["ours"], times["peer"], TARGET)]


if __name__ == "__main__":
    run_parts({"pycba": against_pycba})
