"""The Temperatures sheet as free strains and curvatures, with what their sections may lack."""

import numpy as np

from calcsheets.model.frame import Array, Entry, Frame
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problems


def thermal_strains(
    inputs: Inputs, entries: list[Entry], frame: Frame, count: int, problems: Problems
) -> tuple[Array | None, Array | None]:
    """The strains and the curvatures, by case and member. ``count`` is the number of cases."""
    if not entries:
        return None, None
    table, sections = inputs["Temperatures"], inputs["Sections"]
    strains, curvatures = np.zeros((2, count, len(frame.members)))
    uniform, difference = table["uniform"], table["difference"]
    for row, case, member in entries:
        section = frame.section_rows[member]
        needs = {"alpha": uniform[row] or difference[row], "depth": difference[row]}
        for name, needed in needs.items():
            if needed and np.isnan(getattr(frame, name)[member]) and section >= 0 and not sections.is_bad(section):
                problems.error(
                    sections.cell(section, name),
                    f"Section '{sections['section'][section]}' has no {name}, which the temperature in "
                    f"{table.cell(row, 'uniform' if name == 'alpha' and uniform[row] else 'difference')} needs. "
                    "Give it.",
                )
        if uniform[row]:
            strains[case, member] += frame.alpha[member] * uniform[row]
        if difference[row]:
            curvatures[case, member] -= frame.alpha[member] * difference[row] / frame.depth[member]
    return strains, curvatures
