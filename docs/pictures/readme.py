"""Makes the README's pictures: python -m docs.pictures.readme. It needs LibreOffice and pdftoppm."""

import subprocess
import tempfile
from pathlib import Path

import calcsheets
from docs.pictures.pages import HERE, framed, page_with, save, trimmed

if __name__ == "__main__":
    model = calcsheets.read(HERE.parents[1] / "templates" / "portal-frame.xlsx")
    result = calcsheets.solve(model.replace(project={"project": "Example", "job": "001", "revision": "A"}))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        result.write(folder / "workbook.xlsx")
        result.write(folder / "report.pdf")
        subprocess.run(
            ["soffice", "--headless", "--convert-to", "pdf", "--outdir", folder, folder / "workbook.xlsx"], check=True
        )
        tables = (page_with(folder / "workbook.pdf", words, 200) for words in ("table in symbols", "table, 15"))
        save([trimmed(page, 1100) for page in tables], "table.png")
        pages = (page_with(folder / "report.pdf", words, 80) for words in ("Key results", "table, 15"))
        save([framed(page) for page in pages], "report.png", across=True)
