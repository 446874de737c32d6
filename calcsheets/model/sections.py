"""The rows of Sections as numbers: what is typed, and what follows from a shape or a unit weight."""

import math

import numpy as np

from calcsheets.model import shapes
from calcsheets.model.frame import Array
from calcsheets.model.problems import Problems, listing
from calcsheets.model.shapes import SIZE_COLUMNS, Outline
from calcsheets.model.table import InputTable


def size_columns(sections: InputTable, row: int) -> dict[str, str]:
    filled = {name for name in SIZE_COLUMNS if name in sections.columns and sections[name][row] is not None}
    return shapes.size_columns(sections["shape"][row], filled)


def outline_of(sections: InputTable, row: int) -> Outline | None:
    """None if the row has no shape, or lacks one of its sizes."""
    if sections["shape"][row] is None:
        return None
    size = {name: sections[column][row] for name, column in size_columns(sections, row).items()}
    return None if None in size.values() else Outline(sections["shape"][row], size, sections["axis"][row] == "weak")


def has_weight(sections: InputTable, row: int) -> bool:
    """Whether the row gives a weight, or a unit weight and an area."""
    has_area = sections["A"][row] is not None or sections["shape"][row] is not None
    return sections["weight"][row] is not None or (sections["unit weight"][row] is not None and has_area)


def section_values(sections: InputTable, problems: Problems) -> dict[str, Array]:
    """By row: E, A, I, weight, alpha, depth (in the frame's plane), top_share, G and shear area. NaN if not known."""
    names = ("E", "A", "I", "weight", "alpha", "depth", "G", "shear area", "unit weight")
    values = {name: np.array([math.nan if value is None else value for value in sections[name]]) for name in names}
    values["top_share"] = np.full(len(sections), 0.5)
    for row, (shape, axis) in enumerate(zip(sections["shape"], sections["axis"], strict=True)):
        if shape is None and axis == "weak" and not sections.is_bad(row):
            message = "The axis is not used, because the section has no shape or profile. A and I stand as typed."
            problems.warn(sections.cell(row, "axis"), message)
        if shape is None or (outline := _checked_outline(sections, row, problems)) is None:
            continue
        derived = {"A": outline.area, "I": outline.inertia, "depth": outline.depth, "shear area": outline.shear_area}
        for name, value in derived.items():
            if np.isnan(values[name][row]):
                values[name][row] = value
        if outline.weak:
            values["depth"][row] = outline.depth
        values["top_share"][row] = outline.top_share
    by_volume = values.pop("unit weight") * values["A"]
    values["weight"] = np.nan_to_num(np.where(np.isnan(values["weight"]), by_volume, values["weight"]))
    return values


def _checked_outline(sections: InputTable, row: int, problems: Problems) -> Outline | None:
    if sections.is_bad(row, *SIZE_COLUMNS):
        return None
    outline, shape, cell = outline_of(sections, row), sections["shape"][row], sections.cell(row, "shape")
    if outline is None:
        missing = [name for name, column in size_columns(sections, row).items() if sections[column][row] is None]
        problems.error(cell, f"The shape '{shape}' needs {' and '.join(missing)}. Give each in a column of that name.")
    elif min(outline.clearances, default=0) < 2 * outline.size.get("radius", 0):
        problems.error(cell, f"The walls of this {shape} are thicker than it is. Check its sizes and their units.")
        return None
    else:
        _warn_of_unused_sizes(sections, row, problems)
    return outline


def _warn_of_unused_sizes(sections: InputTable, row: int, problems: Problems) -> None:
    """A rectangle or a circle with a wall was probably meant to be hollow."""
    shape = sections["shape"][row]
    if shape != "I" and sections["radius"][row]:
        problems.warn(sections.cell(row, "radius"), f"The radius is not used: only an I has one, not a {shape}.")
    own = {*shapes.SIZES[shape], *shapes.STAND_INS.get(shape, {}).values(), "radius"}
    for name in SIZE_COLUMNS:
        if name not in own and sections[name][row] is not None:
            problems.warn(
                sections.cell(row, name),
                f"The {name} is not used: the shape '{shape}' takes {listing(shapes.SIZES[shape])}. "
                "Clear this cell, or change the shape. A hollow section is a box or a tube.",
            )
