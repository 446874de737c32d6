"""``calcsheets import``: one plane of a SAF workbook as a model."""

from pathlib import Path

from calcsheets.cli.outcome import Outcome
from calcsheets.cli.solve import workbook_target
from calcsheets.model.problems import InputError, Problem, Problems
from calcsheets.model.raw import RawBook
from calcsheets.model.subject import understand
from calcsheets.model.validate import validate
from calcsheets.reading import read_model_cells
from calcsheets.reading.frames import sheet_of_records
from calcsheets.reading.saf import import_plane
from calcsheets.reading.saf.geometry import Structure
from calcsheets.reading.saf.sheets import Saf
from calcsheets.render.files import write_file
from calcsheets.render.xlsx.template import template_workbook


def import_saf(path: Path, plane: str | None, out: Path | None, force: bool) -> Outcome:
    structure = Structure(Saf(path))
    planes, lines = structure.planes(), []
    if plane is None:
        lines = [f"Planes of {path.name}, which has {len(structure.members)} members:"]
        lines += [f"  --plane {found.name:12} {count} members" for found, count in planes.items()]
        whole = [found for found, count in planes.items() if count == len(structure.members)]
        if not whole:
            return Outcome(text="\n".join([*lines, "Name one with --plane."]))
    chosen = whole[0] if plane is None else structure.plane(plane)
    tables, left_out = import_plane(structure, chosen)
    file = workbook_target(path, out, chosen.name.replace("=", ""))
    book = RawBook([sheet_of_records(name, records) for name, records in tables.items()])
    inputs = validate(book, Problems())
    for column in (column for table in inputs.tables.values() for column in table.columns.values()):
        column.originals.clear()
    about = (f"The plane {chosen.name} of {path.name}", *(f"Left out or changed: {text}" for text in left_out))
    outcome = Outcome()
    outcome.tell(write_file(file, template_workbook(inputs, about), force, [path]))
    try:  # what the SAF file lacks is for the user to fill in, so it is named by its cell in the new workbook
        understand(read_model_cells(file))
    except InputError as error:
        outcome.warnings = [
            Problem(problem.cell, f"To fix before solving: {problem.message}") for problem in error.problems
        ]
    counts = ", ".join(f"{len(tables[name])} {name.lower()}" for name in ("Nodes", "Members", "Supports", "Claims"))
    lines += [
        f"Imported the plane {chosen.name}: {counts}.",
        "Left out or changed:" if left_out else "Nothing was left out.",
    ]
    outcome.text = "\n".join([*lines, *(f"  - {text}" for text in left_out), f"Wrote {file}"])
    return outcome
