"""Processor time for girders of 3,000 segments, and for the longest whose tables are live throughout.

python benchmarks/girder.py
"""

import tempfile
import time
from pathlib import Path

import calcsheets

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


def main() -> None:
    for name, (rows, forks) in GIRDERS.items():
        supports = [{"at": at, "type": "fork"} for at in forks]
        model = calcsheets.Model(project=PROJECT, girder=[row | SECTION for row in rows], girder_supports=supports)
        start = time.process_time()
        result = calcsheets.solve(model)
        solved = time.process_time()
        with tempfile.TemporaryDirectory() as folder:
            result.write(Path(folder) / "girder.xlsx")
        written = time.process_time()
        verdict = "checks pass" if result.passed else "A CHECK FAILS"
        print(f"{name:34}solve {solved - start:5.2f} s   workbook {written - solved:5.2f} s   {verdict}")


if __name__ == "__main__":
    main()
