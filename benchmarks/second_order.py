"""Second order beside OpenSeesPy, for agreement and for speed: python -m benchmarks.second_order

A frame of 10 bays and 20 storeys, under one combination of two cases. calcsheets has one member for each real member.
OpenSeesPy has P-delta elements: four to a member when it is timed, and more to show what it converges to.
It needs the benchmark extra.
"""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import calcsheets
from benchmarks.grids import BUILDING, E
from benchmarks.timing import least_times, run_parts, show_base, show_time

W, H = 30.0, 20.0
DEAD, WIND = 1.35, 1.5
NODES, PLACES, ENDS, A, I = BUILDING.nodes, BUILDING.places, BUILDING.ends, BUILDING.A, BUILDING.I
COLUMNS = len(ENDS) - BUILDING.beams.size
Answer = tuple[float, np.ndarray]  # the sway at the top, and the clockwise end moments


def tables(order: str = "second", combined: bool = True) -> dict[str, Any]:
    """With a combination, its two cases are solved too. Otherwise the factored loads are the only case."""
    wind = pd.DataFrame({"case": "W", "node": NODES[1:, 0], "Fx": H})
    dead = pd.DataFrame({"case": "G", "member": BUILDING.beams.ravel(), "w": W})
    found = BUILDING.tables() | {"project": {"order": order, "buckling": "no"}}
    if combined:
        combinations = pd.DataFrame({"combination": ["ULS"], "G": DEAD, "W": WIND})
        return found | {"node_loads": wind, "line_loads": dead, "combinations": combinations}
    return found | {
        "node_loads": wind.assign(case="ULS", Fx=WIND * H),
        "line_loads": dead.assign(case="ULS", w=DEAD * W),
    }


def ours(arguments: dict[str, Any]) -> Answer:
    """Building the model from DataFrames, validating it, solving it with its checks, and the table of member forces."""
    result = calcsheets.solve(calcsheets.Model(**arguments), methods=["stiffness"])
    if not result.passed:
        raise SystemExit(f"A check fails:\n{result.checks}")
    moments = result.member_forces[["end_moment_start", "end_moment_end"]].to_numpy()[-len(ENDS) :]
    return result.displacements.ux.iloc[-1 - BUILDING.bays], moments


def opensees(pieces: int = 4) -> Answer:
    """Building, solving by Newton's method, and the end forces."""
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    places = PLACES.tolist()
    for node, (x, y) in enumerate(places, 1):
        ops.node(node, x, y)
    for node in NODES[0].tolist():
        ops.fix(node, 1, 1, 1)
    ops.geomTransf("PDelta", 1)
    count, element = len(places), 0
    for start, end in ENDS.tolist():
        (x, y), (far_x, far_y), near = places[start - 1], places[end - 1], start
        for piece in range(1, pieces + 1):
            far = end
            if piece < pieces:
                far = count = count + 1
                ops.node(far, x + (far_x - x) * piece / pieces, y + (far_y - y) * piece / pieces)
            element += 1
            ops.element("elasticBeamColumn", element, near, far, A, E, I, 1)
            near = far
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node in NODES[1:, 0].tolist():
        ops.load(node, WIND * H, 0.0, 0.0)
    ops.eleLoad("-ele", *range(pieces * COLUMNS + 1, element + 1), "-type", "-beamUniform", -DEAD * W)
    ops.system("SparseSYM")  # its fastest here
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-8, 50)
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Newton")
    ops.analysis("Static")
    if ops.analyze(1):
        raise SystemExit("OpenSeesPy did not converge")
    firsts = range(1, element + 1, pieces)
    moments = [(ops.eleForce(first, 3), ops.eleForce(first + pieces - 1, 6)) for first in firsts]
    return ops.nodeDisp(int(NODES[-1, 0]), 1), -np.array(moments)


def against_opensees() -> list[bool]:
    sway, moments = ours(tables())
    print(f"Top sway {1000 * sway:.3f} mm, against {1000 * ours(tables('first'))[0]:.3f} mm in first order.")
    for pieces, limit in ((4, 2e-3), (8, 5e-4), (16, 2e-4)):
        peer_sway, peer_moments = opensees(pieces)
        differences = abs(peer_sway / sway - 1), np.abs(peer_moments - moments).max() / np.abs(moments).max()
        print(f"OpenSeesPy, {pieces:2} elements: sway differs by {differences[0]:.4%}, moments by {differences[1]:.4%}")
        if max(differences) > limit:
            raise SystemExit("The answers differ")
    works = {"peer": opensees, "single": partial(ours, tables(combined=False)), "combined": partial(ours, tables())}
    times = least_times(15, works)
    show_base("OpenSeesPy, the combination alone", times["peer"])
    return [
        show_time("calcsheets, the factored loads as one case", times["single"], times["peer"], 1),
        show_time("calcsheets, the combination and its two cases", times["combined"], times["peer"], 1),
    ]


if __name__ == "__main__":
    run_parts({"opensees": against_opensees})
