"""Processor time for girders of 3,000 segments, and for the longest whose tables are live throughout.

python -m benchmarks.girder
"""

import tempfile
import time
from pathlib import Path

import calcsheets
from benchmarks.timing import run_parts, show_ratio

TARGET = 10.0  # seconds, to solve one
PROJECT = {"structure": "girder", "E": 3.2e7, "shear modulus": 1.38e7, "unit weight": 24.5}
SECTION = {"I": 1.0, "J": 2.5, "Cw": 1.2, "A": 4.0, "Ip": 16.0}
# The rows of Girder, and the places of the forks.
GIRDERS = {
    "circular span, 200 segments": ([{"length": 48, "divisions": 200, "radius": 50}], [0, 48]),
    "circular span, 3,000 segments": ([{"length": 48, "divisions": 3000, "radius": 50}], [0, 48]),
    "S-curve, 3,000 rows": (
        [{"length": 0.04, "radius": 1e5 / (row - 1499.5)} for row in range(3000)],
        [0, 40, 80, 120],
    ),
    "250 equal spans, 3,000 segments": ([{"length": 12000, "divisions": 3000, "radius": 5000}], range(0, 12001, 48)),
}


def girders() -> list[bool]:
    met = []
    for name, (rows, forks) in GIRDERS.items():
        supports = [{"at": at, "type": "fork"} for at in forks]
        model = calcsheets.Model(project=PROJECT, girder=[row | SECTION for row in rows], girder_supports=supports)
        start = time.process_time()
        result = calcsheets.solve(model)
        solved = time.process_time()
        with tempfile.TemporaryDirectory() as folder:
            result.write(Path(folder) / "girder.xlsx")
        written = time.process_time()
        if not result.passed:
            raise SystemExit(f"A check fails:\n{result.checks}")
        remark = f"  (of {TARGET:g} s; the workbook takes {written - solved:.2f} s)"
        met.append(show_ratio(name, f"{solved - start:.3f} s ", (solved - start) / TARGET, 1, remark))
    return met


if __name__ == "__main__":
    run_parts({"girders": girders})
