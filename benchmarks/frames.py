"""A tall frame beside OpenSeesPy, and how its time grows: python -m benchmarks.frames [opensees] [scaling]

It needs the benchmark extra. On Debian, OpenSeesPy also needs libblas3 and liblapack3.
"""

import subprocess
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import calcsheets
from benchmarks.grids import TALL, TALL_H, TALL_W, E, tall_frame
from benchmarks.timing import least_times, run_parts, show_base, show_ratio, show_time

TOP_SWAY = 0.4587965
PLACES, ENDS = TALL.places.tolist(), TALL.ends.tolist()


def frame(bays: int = TALL.bays, axial: str = "elastic", cases: int = 1) -> calcsheets.Model:
    return calcsheets.Model(**tall_frame(replace(TALL, bays=bays), axial, cases))


def ours(model: calcsheets.Model) -> calcsheets.Result:
    result = calcsheets.solve(model, methods=["stiffness"])
    if not (len(result.member_forces) and result.passed):
        raise SystemExit(f"A check fails:\n{result.checks}")
    return result


def ours_from_tables(arguments: dict[str, Any]) -> calcsheets.Result:
    """Building and validating the model, solving it, and its member forces: what ``opensees`` does."""
    return ours(calcsheets.Model(**arguments))


def opensees() -> tuple[float, np.ndarray]:
    """Building, solving and end forces. Returns the top sway and the clockwise end moments."""
    import openseespy.opensees as ops

    nodes, area, inertia = TALL.nodes, TALL.A, TALL.I
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, (x, y) in enumerate(PLACES, 1):
        ops.node(node, x, y)
    for node in nodes[0].tolist():
        ops.fix(node, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    for number, (start, end) in enumerate(ENDS, 1):
        ops.element("elasticBeamColumn", number, start, end, area, E, inertia, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node in nodes[1:, 0].tolist():
        ops.load(node, TALL_H, 0.0, 0.0)
    ops.eleLoad("-ele", *TALL.beams.ravel().tolist(), "-type", "-beamUniform", -TALL_W)
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    forces = [ops.eleForce(number) for number in range(1, len(ENDS) + 1)]
    return ops.nodeDisp(int(nodes[-1, 0]), 1), -np.array(forces)[:, [2, 5]]


def memory(bays: int) -> tuple[float, float]:
    """In a process of its own, in MB: what solving adds to the resident memory, and the peak. Linux only."""
    output = subprocess.run(
        [sys.executable, "-m", "benchmarks.frames", "memory", str(bays)], capture_output=True, check=True
    ).stdout
    added, peak = map(float, output.split())
    return added, peak


def _measure_memory(bays: int) -> None:
    import ctypes

    def status(key: str) -> float:
        return int(Path("/proc/self/status").read_text().split(f"{key}:")[1].split()[0]) / 1024

    ours(frame(1))
    model = frame(bays)
    ctypes.CDLL(None).malloc_trim(0)  # or the solution would reuse, unseen, what the reading has freed
    Path("/proc/self/clear_refs").write_text("5")
    before = status("VmRSS")
    ours(model)
    print(status("VmHWM") - before, status("VmHWM"))


def against_opensees() -> list[bool]:
    arguments = tall_frame()
    result, (sway, moments) = ours_from_tables(arguments), opensees()
    top = result.displacements.ux.iloc[-1 - TALL.bays]
    difference = np.abs(result.member_forces[["end_moment_start", "end_moment_end"]] - moments).max(axis=None)
    if not (abs(top - sway) < 1e-9 and abs(top - TOP_SWAY) < 1e-7 and difference < 1e-7 * np.abs(moments).max()):
        raise SystemExit(f"The answers differ: sway {top} and {sway}; moments by {difference}")
    print(f"Top sway {1000 * top:.4f} mm in both; end moments agree to {difference:.0e} kN·m.")
    times = least_times(9, {"peer": opensees, "ours": partial(ours_from_tables, arguments)})
    show_base("OpenSeesPy, 6,100 members", times["peer"])
    return [show_time("calcsheets: build, solve and member forces", times["ours"], times["peer"], 0.8)]


def scaling() -> list[bool]:
    """Of solving alone, from models that are already built."""
    models = {"plain": frame(), "rigid": frame(axial="rigid"), "cases": frame(cases=50), "wide": frame(300)}
    times = least_times(7, {name: partial(ours, model) for name, model in models.items()})
    show_base("Solve and member forces alone", times["plain"])
    met = [
        show_time("Rigid members, against elastic", times["rigid"], times["plain"], 3),
        show_time("50 load cases, against one", times["cases"], times["plain"], 10),
        show_time("300 bays, against 30", times["wide"], times["plain"], 20),
    ]
    if sys.platform == "linux":
        (small, _), (large, peak) = memory(30), memory(300)
        met.append(show_ratio("300 bays: memory added, against 30", f"{large:.0f} MB", large / small, 20))
        met.append(show_ratio("300 bays: peak memory, against 1 GB", f"{peak:.0f} MB", peak / 1024, 1))
    return met


if __name__ == "__main__":
    if sys.argv[1:2] == ["memory"]:
        _measure_memory(int(sys.argv[2]))
    else:
        run_parts({"opensees": against_opensees, "scaling": scaling})
