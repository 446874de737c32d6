"""Solving a model, and what comes back."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calcsheets.api.model import Model, html_tables
from calcsheets.calculate import calculate
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.results import records
from calcsheets.model.problems import Problem, file_error
from calcsheets.model.schema import JSON_FORMAT
from calcsheets.render.files import Backup, write_file
from calcsheets.render.frames import data_frame
from calcsheets.render.front import Calculation
from calcsheets.working.document import merge
from calcsheets.working.progress import announce
from calcsheets.working.reports import REPORTS
from calcsheets.working.symbols import plain
from calcsheets.working.tables import value_of

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Result:
    """A solved model, from ``solve``. Values are in the project's units and signs; combinations are among the cases."""

    def __init__(self, calculation: Calculation, analysis: Analysis | None) -> None:
        self._calculation, self._analysis = calculation, analysis

    def _by_case(self, key: str, source: Callable[[Analysis], records.Records]) -> "pd.DataFrame":
        import numpy as np
        import pandas as pd

        if self._analysis is None:
            return pd.DataFrame(columns=["case", key])
        names, columns = source(self._analysis)
        cases = [self._analysis.loading.names[row] for row in self._analysis.reported]
        if self._analysis.unsolved:
            columns = {name: values[self._analysis.reported] for name, values in columns.items()}
        keys = {
            "case": pd.Index(cases).repeat(len(names)),
            key: pd.Index(names).take(np.tile(np.arange(len(names)), len(cases))),
        }
        return pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()}, copy=False)

    @cached_property
    def displacements(self) -> "pd.DataFrame":
        return self._by_case("node", records.displacements)

    @cached_property
    def reactions(self) -> "pd.DataFrame":
        return self._by_case("node", records.reactions)

    @cached_property
    def member_forces(self) -> "pd.DataFrame":
        return self._by_case("member", records.member_forces)

    @cached_property
    def deflections(self) -> "pd.DataFrame":
        return self._by_case("member", records.deflections)

    @cached_property
    def checks(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self._check_records(), columns=["name", "residual", "tolerance", "passed", "message"])

    @cached_property
    def tables(self) -> dict[str, "pd.DataFrame"]:
        """The main tables of the working. Each method's own table is under the method's name."""
        units = self._calculation.inputs.units
        return {
            table.name: data_frame(table, units)
            for table in self._calculation.working.complete().tables()
            if table.name
        }

    @property
    def passed(self) -> bool:
        """Whether every check passes, and every limit is met."""
        working = self._calculation.working
        are_met = all(limit.passed or limit.advisory for limit in working.limits)
        return are_met and all(check.passed for check in working.checks)

    @property
    def warnings(self) -> list[Problem]:
        return self._calculation.warnings

    def _check_records(self) -> list[dict[str, Any]]:
        found = []
        for check in self._calculation.working.checks:
            record = {
                "name": plain(check.name),
                "residual": _finite(abs(value_of(check.residual))),
                "tolerance": _finite(value_of(check.tolerance)),
                "passed": check.passed,
            }
            if check.advice and not check.passed:
                record["message"] = check.advice
            found.append(record)
        return found

    def _frequency_record(self) -> list[dict[str, Any]]:
        """The lowest frequency is a key result of every kind of structure that has one."""
        found = [value_of(one.value) for one in self._calculation.working.headlines if one.id == "frequency"]
        record = {"id": "frequency", "kind": None, "member": None, "node": None, "at": None, "case": None}
        return [record | {"value": float(min(found))}] if found else []

    def to_dict(self) -> dict[str, Any]:
        """What ``solve --json`` prints."""
        inputs, found = self._calculation.inputs, _resolved(self._calculation.working.json)
        cases = records.cases_json(self._analysis) if self._analysis else {}
        merge(cases, found.pop("cases", {}))
        return {
            "format": JSON_FORMAT,
            "units": {"force": inputs.units.force.name, "length": inputs.units.length.name},
            "moments": inputs.setting("moments"),
            "cases": cases,
            "methods": {},
            "modes": [],
            "limits": [],
            **found,
            "key_results": [*found.get("key_results", ()), *self._frequency_record()],
            "checks": self._check_records(),
            "warnings": [warning._asdict() for warning in self.warnings],
            "unread": [unread._asdict() for unread in inputs.unread],
        }

    def write(self, path: str | PathLike[str], *, force: bool = False, report: str | None = None) -> Path | None:
        """Writes the workbook (.xlsx) or the report (.pdf).

        ``report`` is "summary", "standard" or "full"; by default, the setting of that name.
        A file that someone has edited needs ``force``. It is then kept as a backup, whose path is returned.
        """
        (backup,) = self._write([Path(path)], force, report)
        return backup.path if backup else None

    def _write(self, targets: Sequence[Path], force: bool, report: str | None = None) -> list[Backup | None]:
        """A workbook, a report, or one of each. Typst compiles the report in a thread while the workbook is made."""
        asked = str(report or self._calculation.inputs.setting("report")).casefold()
        length = next((name for name in REPORTS if name == asked), None)
        if length is None:
            raise ValueError(f"There is no report '{report}'. Choose summary, standard or full.")
        for target in targets:
            if target.suffix.lower() not in (".xlsx", ".pdf"):
                raise file_error(f"'{target}' must end in .xlsx or .pdf.")

        backups, warning = [], None
        with ThreadPoolExecutor(1) as typesetter:
            if any(target.suffix.lower() == ".pdf" for target in targets):
                from calcsheets.render.pdf.report import set_report

                announce("Laying out the report")
                paper, warning = set_report(self._calculation, length)
                pdf = typesetter.submit(paper.compile)
            for target in targets:
                if target.suffix.lower() == ".xlsx":
                    data = self._workbook()
                else:
                    announce("Typesetting the report")
                    data = pdf.result()
                backups.append(write_file(target, data, force, self._calculation.inputs.sources))
        if warning and (None, warning) not in self._calculation.working.warnings:
            self._calculation.working.warnings.append((None, warning))
        return backups

    def _workbook(self) -> bytes:
        from calcsheets.render.xlsx.capacity import check_capacity
        from calcsheets.render.xlsx.results import results_workbook

        if self._analysis is not None:
            check_capacity(self._analysis.frame, self._analysis.loading)
        return results_workbook(self._calculation)

    def plot(self, what: str = "structure", case: str | int | None = None) -> "Figure":
        """A matplotlib figure of the structure, loads, reactions, M, V, N, deflection or mode, or of a figure's title.

        ``case`` is a case, a combination or a mode's number; by default, the first.
        """
        from calcsheets.render.plots.named import named_figure

        return named_figure(self._calculation, what, None if case is None else str(case))

    def __repr__(self) -> str:
        return f"<Result by {self._calculation.shown_methods}: {self._calculation.status}>"

    def _repr_html_(self) -> str:
        import pandas as pd

        calculation = self._calculation
        rows = [
            map(plain, calculation.headline_cells(headline)) for headline in calculation.working.complete().headlines
        ]
        tables = {
            "Key results": pd.DataFrame(rows, columns=["result", "value", "unit", "where", "case"]),
            "Reactions": self.reactions,
            "Member forces": self.member_forces,
            "Displacements": self.displacements,
            "Checks": self.checks,
        }
        filled = {title: table for title, table in tables.items() if len(table)}
        return f"<p><b>{calculation.status}</b></p>{html_tables(filled)}"


def _finite(value: Any) -> float | None:
    """JSON has no infinity and no NaN."""
    return float(value) if abs(value) < float("inf") else None


def _resolved(value: Any) -> Any:
    """A part of the JSON that is costly to make is held as a function until it is asked for."""
    if isinstance(value, dict):
        return {key: _resolved(item) for key, item in value.items()}
    return value() if callable(value) else value


def solve(model: Model, methods: Sequence[str] | str | None = None) -> Result:
    """Solves a model by the methods named, or by those of its settings, or by the most explicit table that fits.

    Raises InputError for an unstable structure, or for a method that does not fit.
    """
    if not isinstance(model, Model):
        raise TypeError("solve takes a Model. For a file, use solve(read(path)).")
    working, names, analysis = calculate(model._subject, [methods] if isinstance(methods, str) else methods)
    return Result(Calculation(model._subject.inputs, working, names), analysis)
