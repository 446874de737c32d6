"""``calcsheets check`` and ``calcsheets worksheet``."""

import textwrap
from pathlib import Path
from typing import Any

from calcsheets.checking import check
from calcsheets.cli.outcome import FAILED, GOOD, Outcome
from calcsheets.cli.solve import targets, workbook_target
from calcsheets.model.problems import Problem, listing
from calcsheets.model.schema import JSON_FORMAT
from calcsheets.reading import read_cells
from calcsheets.render.files import check_target, write_file
from calcsheets.working.marks import Mark

MOST_PRINTED = 15


def check_workbook(
    path: Path, out: Path | None, pdf: bool, as_json: bool, force: bool, model: Path | None = None
) -> Outcome:
    inputs, review = check(path, model)
    sources = [path] if model is None else [path, model]
    files = targets(path, out, "checked", pdf, not as_json)
    outcome = Outcome(FAILED if review.findings else GOOD, warnings=list(inputs.warnings))
    for file in files:
        check_target(file, force, sources)
    for file in files:
        if file.suffix.lower() == ".pdf":
            from calcsheets.render.pdf.record import checkers_record

            data, warning = checkers_record(path.name, inputs, review)
            outcome.warnings += [Problem(None, warning)] if warning else []
        else:
            from calcsheets.render.xlsx.marked import can_be_copied, marked_workbook

            source = path if path.is_file() and can_be_copied(path) else read_cells(path, lambda name: bool(name))
            data = marked_workbook(source, inputs, review)
        outcome.tell(write_file(file, data, force, sources))
    outcome.data = {
        "format": JSON_FORMAT,
        "claims": list(map(_record, review.claims)),
        "cells": list(map(_record, review.cells)),
        "findings": [{"text": f.text, "cells": list(f.cells), "causes": list(f.causes)} for f in review.findings],
        "unrecognised": review.unrecognised,
        "summary": [*review.done, f"{review.status}."],
        "warnings": [warning._asdict() for warning in outcome.warnings],
    }
    lines = [*review.done, f"{review.status}{', the likeliest cause first:' if review.findings else '.'}"]
    for number, finding in enumerate(review.findings[:MOST_PRINTED], 1):
        cells = f" ({listing(finding.cells, 3)})" if finding.cells and finding.cells[0] not in finding.text else ""
        lines.append(
            textwrap.fill(finding.text + cells, 110, initial_indent=f"{number:3}. ", subsequent_indent=" " * 5)
        )
    outcome.text = "\n".join([*lines, *(f"Wrote {file}" for file in files)])
    return outcome


def _record(mark: Mark) -> dict[str, Any]:
    return {"cell": mark.cell, "verdict": mark.verdict, "value": mark.value, "expected": mark.expected}


def make_worksheet(path: Path, methods: list[str], out: Path | None, force: bool) -> Outcome:
    from calcsheets.api.model import read
    from calcsheets.calculate import calculate
    from calcsheets.render.front import Calculation
    from calcsheets.render.xlsx.worksheet import worksheet_workbook

    subject = read(path)._subject
    file = workbook_target(path, out, "worksheet")
    working, names, _ = calculate(subject, methods)
    calculation = Calculation(subject.inputs, working, names)
    outcome = Outcome(text=f'Wrote {file}\nFill it in, then run: calcsheets check "{file}"')
    outcome.tell(write_file(file, worksheet_workbook(calculation), force, [path]))
    outcome.warnings = calculation.warnings
    return outcome
