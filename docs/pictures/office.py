"""Workbooks on paper, for the manual's pictures."""

import subprocess
from pathlib import Path


def printed(workbooks: list[Path]) -> list[Path]:
    """The workbooks as LibreOffice prints them, in a folder `printed` beside the first."""
    folder = workbooks[0].parent / "printed"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *workbooks]
    subprocess.run(command, check=True, capture_output=True)
    return [folder / f"{workbook.stem}.pdf" for workbook in workbooks]
