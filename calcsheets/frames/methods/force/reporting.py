"""What the standard report prints of the force method."""

from dataclasses import replace
from functools import partial

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.balances.strains import Strains
from calcsheets.frames.methods.force import digests
from calcsheets.frames.methods.force.closing import Closing
from calcsheets.frames.methods.force.integrals import Integrals
from calcsheets.frames.methods.force.primary import Determinate
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.figures import Drawing

MOST_FOLLOWED = 16  # redundants, up to which a checker would follow the integrals
MOST_ABREAST = 3  # redundants whose integrals fit side by side
MOST_UNIT_STATES = 3  # whose diagrams are drawn
BOOKKEEPING = {"force.unit-strains", "force.flexibilities", "force.final-strains", "force.gaps-left", "force.movements"}
# The shared sheets that are of stiffness, or that the integrals side by side repeat.
NOT_NEEDED_ABREAST = frozenset({"fixed-end-moments", "loads-resolved", "member-flexibility"})


def governing_case(analysis: Analysis) -> int:
    """The one that adds most to the greatest end moment, or to the greatest axial force if nothing bends."""
    solution = analysis.solution
    forces = solution.axial if analysis.frame.bar.all() else solution.end_moments.reshape(len(solution.axial), -1)
    weights = analysis.loading.factors if len(analysis.loading.factors) else np.eye(len(forces))
    row, place = np.unravel_index(np.abs(weights @ forces).argmax(), (len(weights), forces.shape[1]))
    return int(np.abs(weights[row] * forces[:, place]).argmax())


def choose(working: Working, redundants: int, case: str) -> None:
    """Marks the rest for the full report. ``case`` is the one whose diagram is drawn."""
    for sheet in working.sheets:
        if sheet.id in BOOKKEEPING:
            sheet.report = "full"
        elif sheet.id == "force.diagrams":
            _choose_diagrams(sheet, case)
        elif sheet.id == "force.releases" and redundants:
            sheet.tables[0].report = "full"  # the count, whose result is among the assumptions
        elif sheet.id == "force.numbers":
            sheet.tables[0].digest = partial(digests.as_compatibility, replace(sheet.tables[0]))


def _choose_diagrams(sheet: Sheet, case: str) -> None:
    """The moments, or in a truss the bar forces, of one case and of the first unit states."""
    drawings = [block for block in sheet.blocks if isinstance(block, Drawing)]
    chief = [drawing for drawing in drawings if drawing.name.startswith("M")] or drawings
    loaded = [drawing for drawing in chief if drawing.case == case] or [drawing for drawing in chief if drawing.case]
    units = [drawing for drawing in chief if not drawing.case][:MOST_UNIT_STATES]
    for index, block in enumerate(sheet.blocks):
        if isinstance(block, Drawing) and block not in (*loaded[:1], *units):
            sheet.blocks[index] = replace(block, report="full")


def set_abreast(working: Working, analysis: Analysis, system: Determinate, strains: Strains, closing: Closing) -> None:
    """For a few redundants, the tables that a person would write take the place of the workbook's long ones."""
    governing, sheets = governing_case(analysis), {sheet.id: sheet for sheet in working.sheets}

    def integrals() -> list[Block]:
        found = Integrals(closing, strains, governing)
        return [digests.haunch_factors(analysis), found.of_unit_states(), found.of_loads()]

    units = list(closing.units.values())
    sheets["force.statics"].digest = lambda: [digests.primary_reactions(system, closing.opened, units)]
    sheets["force.integrals"].digest = integrals
    sheets["force.superposition"].digest = lambda: [digests.superposition(closing, strains.forces, governing)]
    unneeded = ["force.constants", "force.end-moments"]
    if len(units) == 1:
        sheets["force.numbers"].digest = lambda: [digests.one_redundant(closing, governing)]
        unneeded.append("force.solution")
    for sheet in working.sheets:
        if sheet.id in unneeded:
            sheet.report = "full"
