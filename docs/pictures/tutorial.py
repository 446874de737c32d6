"""Follows the tutorial, and makes its pictures: python -m docs.pictures.tutorial. It needs LibreOffice."""

import tempfile
from pathlib import Path

from typer.testing import CliRunner

import calcsheets
from calcsheets.cli import app
from calcsheets.render.xlsx.template import template_workbook
from docs.pictures.office import printed
from docs.pictures.pages import framed, page_image, page_with, save, trimmed
from tests.support.spreadsheets import edit
from tests.support.tutorial import type_beam, type_hand_calculation


def make(folder: Path) -> None:
    beam = type_beam(folder / "beam.xlsx")
    model = calcsheets.read(beam)
    typed = folder / "typed.xlsx"  # openpyxl, which did the typing, has dropped the sketch
    typed.write_bytes(template_workbook(model._subject.inputs, ("Floor beam B3",)))

    result = calcsheets.solve(model)
    results, report = folder / "results.xlsx", folder / "report.pdf"
    result.write(results)
    result.write(report)
    edited = edit(results, {("Point loads", 0, "P"): 50}, folder / "edited.xlsx")

    hand = type_hand_calculation(folder / "hand.xlsx")
    CliRunner().invoke(app, ["check", str(hand), "--model", str(beam)], catch_exceptions=False)

    typed, results, edited, checked = printed([typed, results, edited, folder / "hand-checked.xlsx"])
    save([trimmed(page_with(typed, "hinges", 150), 1000)], "tutorial-typing.png")
    pages = [page_image(report, 1, 80), page_with(report, "Balance", 80)]
    save([framed(page) for page in pages], "tutorial-report.png", across=True, colours=48)
    save([trimmed(page_with(results, "Balance", 150), 620)], "tutorial-working.png")
    save([trimmed(page_image(edited, 1, 200), 1400)], "tutorial-edit.png")
    save([trimmed(page_image(checked, 1, 150), 900), trimmed(page_image(checked, 2, 150), 620)], "tutorial-check.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        make(Path(name))
