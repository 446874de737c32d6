"""Makes the README's pictures: python -m docs.pictures.readme. It needs LibreOffice and pdftoppm."""

import tempfile
from pathlib import Path

import calcsheets
from docs.pictures.office import printed
from docs.pictures.pages import HERE, framed, page_image, page_with, save, trimmed

TEMPLATES = HERE.parents[1] / "templates"


def make(folder: Path) -> None:
    job = calcsheets.read(TEMPLATES / "haunched-portal.xlsx")
    calcsheets.solve(job).write(folder / "report.pdf")
    save([framed(page_image(folder / "report.pdf", 1, 96))], "report.png")

    calcsheets.solve(calcsheets.read(TEMPLATES / "portal-frame.xlsx")).write(folder / "workbook.xlsx")
    (workbook,) = printed([folder / "workbook.xlsx"])
    tables = page_with(workbook, "table, 15", 200, unless="Member constants")  # the contents name both
    save([trimmed(tables, 1100)], "table.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        make(Path(name))
