"""Makes the gallery's pictures: python -m docs.pictures.gallery. It needs pdftoppm."""

import tempfile
from pathlib import Path

import calcsheets
from docs.pictures.pages import HERE, framed, page_image, save

# The page of each job's report that is shown beside its first.
INSIDE = {
    "floor-beam": 2,
    "haunched-portal": 3,
    "concrete-beam": 4,
    "us-frame": 4,
    "footbridge-truss": 3,
    "box-culvert": 3,
    "highway-bridge": 5,
}


def make(folder: Path) -> None:
    for job, inside in INSIDE.items():
        report = folder / f"{job}.pdf"
        calcsheets.solve(calcsheets.read(HERE.parents[1] / "templates" / f"{job}.xlsx")).write(report)
        pages = [framed(page_image(report, number, 80)) for number in (1, inside)]
        save(pages, f"{job}.png", across=True, colours=48)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        make(Path(name))
