"""What makes a member more flexible than its section: springs at its ends, and shear strain."""

import numpy as np

from calcsheets.model.frame import Array
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problems, listing

SPRING_COLUMNS = ("start spring", "end spring")


def end_springs(inputs: Inputs, hinged: Array, problems: Problems) -> tuple[Array, Array]:
    """(members, 2) each: the hinges, among which is a spring of no stiffness, and the springs' flexibilities."""
    members = inputs["Members"]
    if members.columns.keys().isdisjoint(SPRING_COLUMNS):
        return hinged, np.zeros(hinged.shape)
    stiffness = np.array([members[name] for name in SPRING_COLUMNS], float).T
    for row, side in np.argwhere(hinged & (stiffness > 0)).tolist():
        fix = "make the member a beam" if members["type"][row] == "bar" else "take this end out of 'hinges'"
        problems.error(
            members.cell(row, SPRING_COLUMNS[side]),
            f"This end of '{members['member'][row]}' is hinged, so a spring there would carry nothing. "
            f"Clear the spring, or {fix}.",
        )
    flexibility = np.divide(1, stiffness, out=np.zeros(hinged.shape), where=stiffness > 0)
    return hinged | (stiffness == 0), flexibility


def shear_flexibility(inputs: Inputs, rows: Array, bar: Array, G: Array, area: Array, problems: Problems) -> Array:
    """1/(G As) of each member, or 0 where shear strain is left out. ``rows`` are the members' rows in Sections."""
    sections, beams = inputs["Sections"], ~bar & (rows >= 0)
    if inputs.setting("shear") != "yes":
        given = [row for row in np.unique(rows[beams]).tolist() if sections["shear area"][row] is not None]
        if given and not inputs.is_set("shear"):
            message = "The shear area is not used, and shear strain is left out. Set shear in Project to yes or no."
            problems.warn(sections.cell(given[0], "shear area"), message)
        return np.zeros(len(rows))
    known = beams & ~np.isnan(G * area)
    for row in np.unique(rows[beams & np.isnan(G) & ~np.isnan(area)]).tolist():
        if not sections.is_bad(row):
            message = f"Section '{sections['section'][row]}' has no G, which shear = yes needs. Give G or a material."
            problems.error(sections.cell(row, "G"), message)
    lacking = [row for row in np.unique(rows[beams & np.isnan(area)]).tolist() if not sections.is_bad(row)]
    if lacking:
        names = listing(f"'{sections['section'][row]}'" for row in lacking)
        cell, fix = sections.cell(lacking[0], "shear area"), "Give a shear area and G, a shape or a profile."
        if known.any():
            problems.warn(cell, f"Shear strain is left out of the members of {names}, with no shear area. {fix}")
        else:
            problems.error(cell, f"shear = yes needs a shear area, and there is none for {names}. {fix}")
    return np.where(known, 1 / (G * area), 0.0)
