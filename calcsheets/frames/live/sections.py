"""Sections as expressions, with the table of those whose properties follow from a shape."""

from dataclasses import dataclass

from calcsheets.handcalc.given import Given
from calcsheets.model.frame import Frame
from calcsheets.model.sections import size_columns
from calcsheets.model.shapes import Outline
from calcsheets.model.units import AREA, INERTIA, LINE_LOAD
from calcsheets.working.document import Guard, Sheet, Working
from calcsheets.working.expr import Expr, all_of, copy, pi
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

# Of these columns of Sections, those that matter to a live value are in formulas.
PROPERTY_COLUMNS = ("E", "A", "I", "alpha", "depth", "G", "shear area")
WEIGHT_COLUMNS = ("weight", "unit weight")

_SIZE_SYMBOLS = {
    "width": "b",
    "depth": "h",
    "diameter": "D",
    "wall": "t",
    "web": sub("t", "w"),
    "flange": sub("t", "f"),
    "radius": "r",
}


@dataclass
class Section:
    """None is what the row does not give."""

    E: Expr
    A: Expr | None
    I: Expr | None
    depth: Expr | None  # in the frame's plane
    weight: Expr | None  # per length
    G: Expr | None
    shear_area: Expr | None
    outline: Outline | None

    @property
    def moduli(self) -> tuple[Expr, Expr] | None:
        """I over the distance to the local +y face, and to the −y face."""
        if self.I is None or self.depth is None:
            return None
        top = self.outline.top_share if self.outline else 0.5
        return self.I / (top * self.depth), self.I / ((1 - top) * self.depth)


def build_sections(given: Given, frame: Frame, working: Working) -> dict[int, Section]:
    """By row of Sections."""
    inputs = given.inputs["Sections"]
    sheared = set(frame.section_rows[frame.shear_flexibility > 0].tolist())
    sections = {row: _section(given, row) for row in sorted(set(frame.section_rows.tolist()))}
    shaped = {row: section.outline for row, section in sections.items() if section.outline}
    if not shaped:
        return sections
    has_shear = not sheared.isdisjoint(shaped)
    has_weight = any(inputs["weight"][row] is None and sections[row].weight is not None for row in shaped)
    table = _table(has_shear, has_weight)
    if has_weight and not any(given.inputs["Cases"]["self weight"]):
        table.note += " The weight is not added to any load case: the loads given must include it."
    clearances = []
    for row, outline in shaped.items():
        section = sections[row]
        cells = [section.A, section.I]
        if has_shear:
            cells.append(section.shear_area if row in sheared else None)
        if has_weight:
            cells.append(section.weight)
        table.add(inputs["section"][row], f"{outline.shape}, weak axis" if outline.weak else outline.shape, *cells)
        clearances += walls_fit(outline)
    if all(inputs[name][row] is not None for row in shaped for name in "AI") and not (has_shear or has_weight):
        table.report = "full"  # it only repeats the inputs
    working.sheets.append(Sheet("Section properties", [table], id="section-properties"))
    if clearances:
        working.guards.append(Guard("No section's walls are thicker than the section", all_of(clearances)))
    return sections


def walls_fit(outline: Outline) -> list[Expr]:
    return [gap >= 2 * outline.size.get("radius", 0) for gap in outline.clearances]


def _table(has_shear: bool, has_weight: bool) -> Table:
    columns = [
        Column("Section"),
        Column("Shape"),
        Column("Area", AREA, "A", each=True),
        Column("Second moment of area", INERTIA, "I", each=True),
    ]
    if has_shear:
        columns.append(Column("Shear area", AREA, sub("A", "s"), each=True))
    if has_weight:
        columns.append(Column("Weight", LINE_LOAD, "w", each=True))
    note = (
        "A and I from each shape's sizes, about the centroid. Corners are square unless a radius is given. "
        "A value typed in Sections stands."
    )
    return Table("Section properties", columns, note)


def _section(given: Given, row: int) -> Section:
    def value(column: str, symbol: str, derived: Expr | None = None) -> Expr | None:
        typed = given.optional("Sections", row, column)
        if derived is None:
            return None if typed is None else typed.called(symbol)
        return (derived if typed is None else copy(typed)).called(symbol)

    outline = _outline(given, row)
    area = value("A", "A", outline.area if outline else None)
    depth = value("depth", "h")
    if outline and (outline.weak or depth is None):
        depth = copy(outline.depth).called("h")
    unit_weight = value("unit weight", "ρg")
    return Section(
        E=given.number("Sections", row, "E").called("E"),
        A=area,
        I=value("I", "I", outline.inertia if outline else None),
        depth=depth,
        weight=value("weight", "w", None if unit_weight is None or area is None else unit_weight * area),
        G=value("G", "G"),
        shear_area=value("shear area", sub("A", "s"), outline.shear_area if outline else None),
        outline=outline,
    )


def _outline(given: Given, row: int) -> Outline | None:
    inputs = given.inputs["Sections"]
    if inputs["shape"][row] is None:
        return None
    columns = size_columns(inputs, row).items()
    size = {name: given.number("Sections", row, column).called(_SIZE_SYMBOLS[name]) for name, column in columns}
    return Outline(inputs["shape"][row], size, inputs["axis"][row] == "weak", pi())
