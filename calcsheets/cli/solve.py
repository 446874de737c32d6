"""``calcsheets solve``: one model, several in parallel, or again at each save."""

import gc
import os
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from calcsheets.cli.by_products import by_products
from calcsheets.cli.outcome import FAILED, GOOD, REFUSED, Outcome, attempt
from calcsheets.cli.ticker import showing_progress
from calcsheets.model.problems import Problem, file_error
from calcsheets.render.files import check_folder, check_target
from calcsheets.working.progress import announce, track

POLL = 0.25  # seconds between looks at a watched file
_STRICT = "With --strict, a warning refuses the model."


@dataclass(frozen=True)
class Options:
    out: Path | None
    methods: tuple[str, ...]
    pdf: bool
    json: bool
    force: bool
    report: str | None = None  # by default, the model's setting
    strict: bool = False


def targets(model: Path, out: Path | None, ending: str, pdf: bool, workbook: bool) -> list[Path]:
    """The files to write: beside the model, in the folder given, or under the name given."""
    named = model if model.name not in ("", "..") else model.resolve()
    name = f"{named.name if named.is_dir() else named.stem}-{ending}.xlsx"
    path = named.with_name(name) if out is None else out / name if out.is_dir() else out
    if path.suffix.lower() == ".pdf":
        return [path]
    if path.suffix.lower() != ".xlsx":
        raise file_error(f"'{path}' must end in .xlsx or .pdf, or be a folder that exists.")
    files = [path] if workbook or out is not None else []
    if pdf:
        files.append(path.with_suffix(".pdf"))
    return files


def workbook_target(model: Path, out: Path | None, ending: str) -> Path:
    """The one file to write, for a command that has no report."""
    (file,) = targets(model, out, ending, pdf=False, workbook=True)
    if file.suffix.lower() != ".xlsx":
        raise file_error(f"'{file}' must end in .xlsx.")
    return file


def solve_one(model: Path, options: Options) -> Outcome:
    return attempt(partial(_solve, model, options))


def _solve(path: Path, options: Options) -> Outcome:
    from calcsheets.api.model import read
    from calcsheets.api.result import solve
    from calcsheets.render.terminal import summary
    from calcsheets.render.xlsx.capacity import check_capacity

    model = read(path)
    files = targets(path, options.out, "results", options.pdf, not options.json)
    for file in files:
        check_target(file, options.force, [path])
        if file.suffix.lower() == ".xlsx":
            check_capacity(model._subject.frame, model._subject.loading)
    announce("Solving")
    result = solve(model, options.methods)
    if options.strict and result.warnings:
        return Outcome(REFUSED, errors=[*result.warnings, Problem(None, f"{_STRICT} Nothing was written.")])
    backups = result._write(files, options.force, options.report)
    outcome = Outcome(GOOD if result.passed else FAILED, warnings=result.warnings)
    for backup in backups:
        outcome.tell(backup)
    if options.json:
        outcome.data = result.to_dict()
        failed = [check for check in outcome.data["checks"] if not check["passed"]]
        outcome.errors = [Problem(None, f"A check fails: {c['name']}. {c.get('message', '')}".strip()) for c in failed]
    else:
        outcome.text = "\n".join([summary(result._calculation), *(f"Wrote {file}" for file in files)])
    if options.strict and outcome.warnings:  # writing the report can raise one
        outcome.status, outcome.errors, outcome.warnings = REFUSED, [*outcome.warnings, Problem(None, _STRICT)], []
    return outcome


def solve_models(paths: list[Path], options: Options, watch: bool) -> int:
    models = list(dict.fromkeys(paths))
    for path, reason in by_products(models).items():
        print(f"{path}: left out, because {reason}.", file=sys.stderr, flush=True)
        models.remove(path)
    refused = attempt(partial(_check_targets, models, options))
    if refused.status:
        return refused.show(options.json)
    several = len(paths) > 1
    stamps = {model: _stamp(model) for model in models}
    outcomes = _in_parallel(models, options) if len(models) > 1 else [_solve_shown(models[0], options)]
    status = max(o.show(options.json, str(m) if several else None) for m, o in zip(models, outcomes, strict=True))
    if watch:
        print("Watching for changes. Press Ctrl+C to stop.", file=sys.stderr, flush=True)
        try:
            for model in _saves(stamps):
                gc.collect()  # the last run's working
                _solve_shown(model, options).show(options.json, str(model) if several else None)
        except KeyboardInterrupt:
            return GOOD
    return status


def _solve_shown(model: Path, options: Options) -> Outcome:
    with showing_progress("Reading the model"):
        return solve_one(model, options)


def _solve_in_worker(model: Path, options: Options) -> Outcome:
    """Garbage is collected between models only, since there is next to none within one."""
    gc.disable()
    gc.collect()
    return solve_one(model, options)


def _check_targets(models: list[Path], options: Options) -> Outcome:
    """No two models may write one file, and none may write over another model."""
    if len(models) > 1 and options.out is not None and not options.out.is_dir():
        if options.out.suffix or options.out.exists():
            raise file_error(f"With several models, -o must be a folder, and '{options.out}' is not.")
        check_folder(next(folder for folder in options.out.resolve().parents if folder.exists()))
        options.out.mkdir(parents=True)
    if len(models) > 1 and options.out is not None:
        check_folder(options.out)
    owners = {model.resolve(): model for model in models}
    for model in models if len(models) > 1 else ():
        for file in targets(model, options.out, "results", options.pdf, not options.json):
            other = owners.setdefault(file.resolve(), model)
            if other is not model and other.resolve() != file.resolve():
                raise file_error(
                    f"'{other}' and '{model}' would both write '{file}'. Rename one, or solve them in turn."
                )
    return Outcome()


def _in_parallel(models: list[Path], options: Options) -> Iterator[Outcome]:
    """Outcomes in the order of the models."""
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, wait
    from multiprocessing import get_context

    inputs = {model.resolve() for model in models}

    def clash(model: Path) -> Path | None:
        files = targets(model, options.out, "results", options.pdf, not options.json)
        return next((file for file in files if file.resolve() in inputs), None)

    workers = min(len(models), os.cpu_count() or 1, 32)
    step = "Solving the models"
    with showing_progress(step, is_long=True), ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        jobs = {model: pool.submit(_solve_in_worker, model, options) for model in models if clash(model) is None}
        for job in track(list(jobs.values()), step):
            wait([job])
    for model in models:
        if model not in jobs:
            message = f"Its results would replace '{clash(model)}', which is an input of this run. Leave that one out."
            yield Outcome(REFUSED, errors=[Problem(None, message)])
        elif isinstance(jobs[model].exception(), BrokenExecutor):
            yield _solve_shown(model, options)
        else:
            yield jobs[model].result()


def _stamp(model: Path) -> object:
    try:
        files = sorted(model.glob("*.[cCtT][sSxX][vVtT]")) if model.is_dir() else [model]
        return [(file.name, file.stat().st_mtime_ns, file.stat().st_size) for file in files]
    except OSError:  # a spreadsheet program saves by deleting and renaming
        return None


def _saves(solved: dict[Path, object]) -> Iterator[Path]:
    """Each model that has changed, once it has stopped changing."""
    seen = dict(solved)
    while True:
        time.sleep(POLL)
        for model in solved:
            last, seen[model] = seen[model], _stamp(model)
            if seen[model] is not None and seen[model] == last and last != solved[model]:
                solved[model] = last
                yield model
