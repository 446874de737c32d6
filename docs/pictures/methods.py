"""Makes the pictures of the methods' pages: python -m docs.pictures.methods [PICTURE ...]. It needs pdftoppm.

Each is cut from the standard report of a template, by the headings of its sections.
"""

import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import calcsheets
from docs.pictures.pages import HERE, save, section

DPI = 120


@dataclass(frozen=True)
class Picture:
    template: str
    titles: list[str]  # how the heading of each section starts
    method: str = ""  # if not the template's


PICTURES = {
    "beds": Picture("box-culvert", ["Bearing pressures"]),
    "buckling": Picture("haunched-portal", ["Critical factors", "Horne's estimate"]),
    "cable": Picture("suspension-cable", ["Natural frequencies"]),
    "envelopes": Picture("concrete-beam", ["Span moments under the patterns"]),
    "force": Picture("two-hinged-portal", ["Diagrams of the primary system", "Product integrals"]),
    "girder": Picture("s-curved-girder", ["Mode shapes"]),
    "joint-index": Picture("four-span-beam", ["Five-point equations", "Nine-point equations", "The series"]),
    "members": Picture("haunched-portal", ["End flexibilities", "Stiffness and carry-over"], "displacement"),
    "modes": Picture("footbridge-truss", ["Natural frequencies"]),
    "moment-distribution": Picture("four-span-beam", ["Moment distribution, LC1"]),
    "moving-loads": Picture("highway-bridge", ["Bending moments at tenth points"]),
    "pohlhausen": Picture("truss-vibration", ["Step 2"]),
    "second-order": Picture("second-order-portal", ["Stability functions", "Second-order effects"]),
    "slope-deflection": Picture("portal-frame", ["Slope-deflection table in symbols"]),
    "solvers": Picture("two-storey-wind", ["Elimination"]),
    "span": Picture("railway-span", ["Peaks of each train", "Worst crossing"]),
    "statics": Picture("roof-truss", ["Reactions by equilibrium", "Method of joints"]),
    "storey": Picture("two-storey-wind", ["Antisymmetric storey table,", "Antisymmetric storey table without R"]),
}


def make(name: str, folder: Path) -> None:
    picture = PICTURES[name]
    report = folder / f"{picture.template}{picture.method}.pdf"
    if not report.exists():
        model = calcsheets.read(HERE.parents[1] / "templates" / f"{picture.template}.xlsx")
        calcsheets.solve(model, picture.method or ()).write(report)
    parts = []
    for title in picture.titles:
        parts += section(report, title, DPI)
    save(parts, f"methods/{name}.png", colours=48)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for wanted in sys.argv[1:] or PICTURES:
            make(wanted, Path(scratch))
