"""Whole commands, from Excel to Excel, against the time to import the libraries.

python -m benchmarks.commands [box] [jobs] [large]
"""

import compileall
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import calcsheets
from benchmarks.grids import building, tall_frame
from benchmarks.timing import least_times, run_parts, show_base, show_time

IMPORTS = "import pandas, openpyxl, xlsxwriter, scipy.sparse.linalg"
JOBS = (
    "floor-beam",
    "haunched-portal",
    "concrete-beam",
    "us-frame",
    "footbridge-truss",
    "box-culvert",
    "highway-bridge",
)


class Run(NamedTuple):
    what: str
    model: str | dict[str, Any]  # a template's name, or the arguments of ``Model``
    pdf: bool
    target: float


def _python(*arguments: str | Path) -> None:
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{arguments} ended with status {done.returncode}:\n{done.stdout}{done.stderr}")


def _command(run: Run, file: Path) -> Callable[[], None]:
    """Writes the model, and returns the command that solves it."""
    if isinstance(run.model, str):
        _python("-m", "calcsheets", "new", run.model, file)
    else:
        calcsheets.Model(**run.model).write(file)
    options = ["--pdf"] if run.pdf else []
    return partial(_python, "-m", "calcsheets", "solve", file, *options)


def _timed(runs: list[Run], repeats: int) -> list[bool]:
    compileall.compile_dir(Path(calcsheets.__file__).parent, quiet=1)  # as pip does when it installs a package
    with tempfile.TemporaryDirectory() as folder:
        works: dict[str, Callable[[], object]] = {IMPORTS: partial(_python, "-c", IMPORTS)}
        for number, run in enumerate(runs):
            works[run.what] = _command(run, Path(folder) / f"model-{number}.xlsx")
        works[IMPORTS]()  # so that its first turn does not wait for the disk
        times = least_times(repeats, works)
    show_base("Importing pandas, openpyxl, XlsxWriter and SciPy", times[IMPORTS])
    return [show_time(run.what, times[run.what], times[IMPORTS], run.target) for run in runs]


def box() -> list[bool]:
    runs = [
        Run("The 31 × 31 box", "box-on-springs", pdf=False, target=1.4),
        Run("The box with --pdf", "box-on-springs", pdf=True, target=3.5),
    ]
    return _timed(runs, repeats=3)


def jobs() -> list[bool]:
    return _timed([Run(f"{job}, with --pdf", job, pdf=True, target=3.5) for job in JOBS], repeats=3)


def large() -> list[bool]:
    runs = [
        Run("The 6,100-member frame", tall_frame(), pdf=False, target=8),
        Run("10 × 20, 60 cases and combinations, with --pdf", building(), pdf=True, target=10),
        Run("The same with rigid members", building("rigid"), pdf=True, target=10),
    ]
    return _timed(runs, repeats=2)


if __name__ == "__main__":
    run_parts({"box": box, "jobs": jobs, "large": large})
