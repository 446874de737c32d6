"""The command line. Each command imports its work only when it runs."""

import atexit
import gc
import io
import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from calcsheets.cli.outcome import attempt
from calcsheets.cli.ticker import showing_progress
from calcsheets.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None,
                  context_settings={"help_option_names": ["-h", "--help"]})  # fmt: skip

Out = Annotated[Path | None, typer.Option("--out", "-o", metavar="OUT", help="The workbook to write.")]
Force = Annotated[bool, typer.Option("--force", help="Replace a file even if someone has edited it.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON alone. A workbook is written only with -o.")]
Pdf = Annotated[bool, typer.Option("--pdf", help="Also write a report.")]


class Length(StrEnum):
    SUMMARY = "summary"
    STANDARD = "standard"
    FULL = "full"


def _version(asked: bool) -> None:
    if asked:
        print(f"calcsheets {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Structural calculations that show their working.

    Exit status: 0 good; 1 a check or claim failed; 2 bad input or an unstable structure.
    """


@app.command("new")
def _new(
    template: Annotated[
        str | None, typer.Argument(help="A template's name; or beam, frame, portal, truss or culvert, to lay one out.")
    ] = None,
    file: Annotated[Path | None, typer.Argument(help="The workbook to write. By default, TEMPLATE.xlsx.")] = None,
    spans: Annotated[str | None, typer.Option(help="The spans, such as 6,8,6 or 3x6 or 2x30ft.")] = None,
    bays: Annotated[
        str | None, typer.Option(help="A frame's bay widths, a truss's panels or a culvert's cells.")
    ] = None,
    storeys: Annotated[str | None, typer.Option(help="Storey heights from the ground up, such as 4,2x3.5.")] = None,
    height: Annotated[str | None, typer.Option(help="To a portal's eaves; or a truss's or a culvert's height.")] = None,
    pitch: Annotated[float | None, typer.Option(help="The slope of a portal's roof, in degrees.")] = None,
    panels: Annotated[int | None, typer.Option(help="The panels in each span of a truss.")] = None,
    web: Annotated[str | None, typer.Option(help="A truss's web: pratt, howe or warren.")] = None,
    units: Annotated[str | None, typer.Option(metavar="SI|US", help="kN and m, or kip and ft.")] = None,
    force: Force = False,
) -> None:
    """List the templates, copy one, or lay out a model from its dimensions."""
    from calcsheets.cli.drafting import Options
    from calcsheets.cli.new import new_model

    options = Options(spans, bays, storeys, height, pitch, panels, web, units)
    with showing_progress("Writing the model"):
        outcome = attempt(lambda: new_model(template, file, options, force))
    raise typer.Exit(outcome.show())


@app.command("solve")
def _solve(
    models: Annotated[list[Path], typer.Argument(metavar="MODEL...", help="Workbooks, or folders of CSV files.")],
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="OUT", help="The workbook to write, or a folder for several.")
    ] = None,
    method: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="slope-deflection, storey, displacement, force, moment-distribution, "
                     "joint-index, statics, auto, stiffness or pohlhausen. Repeat it for several."),
    ] = None,
    pdf: Pdf = False,
    report: Annotated[
        Length | None, typer.Option(case_sensitive=False, help="Write this report, whatever the setting 'report' says.")
    ] = None,
    json: Json = False,
    watch: Annotated[bool, typer.Option("--watch", help="Solve again at each save, until Ctrl+C.")] = False,
    force: Force = False,
    strict: Annotated[bool, typer.Option("--strict", help="Refuse a model that has any warning.")] = False,
) -> None:  # fmt: skip
    """Solve models, and write each one's results beside it."""
    from calcsheets.cli.solve import Options, solve_models

    options = Options(out, tuple(method or ()), pdf or report is not None, json, force, report, strict)
    raise typer.Exit(solve_models(models, options, watch))


@app.command("check")
def _check(
    workbook: Annotated[
        Path, typer.Argument(help="A model with claims or a hand calculation, a worksheet, or a results workbook.")
    ],
    model: Annotated[
        Path | None, typer.Option("--model", metavar="MODEL", help="The model, if the workbook has only a calculation.")
    ] = None,
    out: Out = None,
    pdf: Pdf = False,
    json: Json = False,
    force: Force = False,
) -> None:
    """Find the wrong cell in someone's calculation, and write a marked copy."""
    from calcsheets.cli.check import check_workbook

    with showing_progress("Checking"):
        outcome = attempt(lambda: check_workbook(workbook, out, pdf, json, force, model))
    raise typer.Exit(outcome.show(json))


@app.command("worksheet")
def _worksheet(
    model: Annotated[Path, typer.Argument(help="The model.")],
    method: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="The method. By default, the model's.")
    ] = None,
    out: Out = None,
    force: Force = False,
) -> None:
    """Write a method's tables with the working left blank, to fill in by hand."""
    from calcsheets.cli.check import make_worksheet

    with showing_progress("Writing the worksheet"):
        outcome = attempt(lambda: make_worksheet(model, method or [], out, force))
    raise typer.Exit(outcome.show())


@app.command("import")
def _import(
    saf_file: Annotated[Path, typer.Argument(help="A workbook in the Structural Analysis Format.")],
    plane: Annotated[
        str | None, typer.Option(metavar="y=5", help="The plane to take. Without it, they are listed.")
    ] = None,
    out: Out = None,
    force: Force = False,
) -> None:
    """Turn one plane of another program's model into a model workbook."""
    from calcsheets.cli.importing import import_saf

    with showing_progress("Importing"):
        outcome = attempt(lambda: import_saf(saf_file, plane, out, force))
    raise typer.Exit(outcome.show())


def main() -> None:
    # The working is a great many small objects and no garbage, and its matrices are too small for threads to pay.
    gc.set_threshold(5_000_000, 50, 100)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console that lacks θ or 梁 must not stop the run
            stream.reconfigure(errors="calcsheets")
    app(prog_name="calcsheets")
