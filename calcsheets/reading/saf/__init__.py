"""One plane of a workbook in the Structural Analysis Format (SAF), as the tables of a model."""

from calcsheets.model.schema import fold
from calcsheets.reading.saf.claims import TOLERANCES, add_claims
from calcsheets.reading.saf.cut import Cut
from calcsheets.reading.saf.geometry import Plane, Structure
from calcsheets.reading.saf.loads import add_loads
from calcsheets.reading.saf.sections import Record


def import_plane(structure: Structure, plane: Plane) -> tuple[dict[str, list[Record]], list[str]]:
    """The model's sheets, and everything that was left out or changed."""
    saf, cut = structure.saf, Cut(structure, plane)
    add_claims(cut, add_loads(cut))
    for key in sorted(saf.unread - {"compositeshapedef"}):
        sheet = saf.sheets[key]
        cut.leave(
            "sheets that are not read, which may hold stiffness or load", f"{sheet.name} ({len(sheet.rows) - 1} rows)"
        )
    if fold(axes := saf.facts.get("lcsofcrosssection", "ZYX")) != "zyx":
        cut.leave("the sections' axes (taken as ZYX: check each I)", axes)
    left_out = [f"{what} ({len(names)}): {', '.join(names)}" for what, names in cut.omissions.items()]
    notes = f"Imported from SAF, plane {plane.name}."
    if left_out:
        notes += f" Left out or changed: {'; '.join(cut.omissions)}."
        notes += " A plane equals the whole model only if nothing outside loads or holds it."
    tolerances = TOLERANCES if cut.tables["Claims"] else ""
    settings = {
        "title": saf.facts.get("name"),
        "force": saf.units.force.name,
        "length": saf.units.length.name,
        "notes": f"{notes[:1700]} {tolerances}",
    }
    cut.tables["Project"] = [{"setting": name, "value": value} for name, value in settings.items()]
    if not cut.tables["Haunches"]:
        del cut.tables["Haunches"]
    return cut.tables, left_out
