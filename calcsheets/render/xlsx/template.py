"""A template: the input sheets as they are easiest to type, with a how-to and a sketch."""

from dataclasses import replace
from typing import Any

from calcsheets.model.inputs import Inputs
from calcsheets.model.schema import Field
from calcsheets.model.sheets import sheets
from calcsheets.model.sheets.project import PROJECT, TITLE_BLOCK
from calcsheets.model.units import AREA, INERTIA, LENGTH, STRESS
from calcsheets.render.xlsx import sketch
from calcsheets.render.xlsx.book import Book
from calcsheets.render.xlsx.how_to import write_how_to
from calcsheets.render.xlsx.inputs import InputGrid, input_grids, write_input_sheet

# Every frame's template has these, so that a load of another kind needs no new sheet.
FRAME_SHEETS = {
    "Node loads": ["node"],
    "Point loads": ["member", "at"],
    "Line loads": ["member", "w"],
    "Settlements": ["node"],
    "Temperatures": ["member"],
    "Cases": ["case"],
    "Combinations": ["combination"],
    "Limits": ["quantity", "limit"],
    "Claims": ["quantity", "value"],
}
_STEPS = (
    "1. Type in the yellow cells, and add rows below them as you need. The note on each header says what goes there.",
    "2. A number is in the unit of its header. Change the header, as in I [mm4], or type a unit in the cell, as "
    "in 205 GPa.",
    "3. Save the file, and run:  calcsheets solve FILE --pdf",
    "4. Open the results beside it. They hold the working in live formulas, and can be edited and solved again.",
    "Sheets that you do not need may stay empty, or be deleted. To add a column, pick its name in the first free cell "
    "of the header.",
)
_SECTIONS = (
    "Give a section in one of three ways, and leave its other cells blank: a profile, such as IPE 300 or W18x50; a "
    "material and a shape with its sizes, such as C30/37 and rectangle; or E and I, with A if it is to stretch. A "
    "number that you type stands over one that a name gives."
)
_SIGNS = (
    "x is to the right and y is up, so a weight on a node is a negative Fy. Point loads and line loads act down unless "
    "their direction says otherwise. Moments and rotations are clockwise, unless Project says otherwise."
)
_WHERE_DESCRIBED = "The manual's page Sheets and settings gives their columns."
_EVERYDAY_SETTINGS = {
    *(setting.name for setting in TITLE_BLOCK),
    "logo",
    "force",
    "length",
    "methods",
    "report",
    "paper",
}
_RARE_SETTINGS = {"format", "structure", "moments", "g"}  # in a model of any kind, even where they are set
_OFFERED = {"profile", "material", "shape", "depth", "width"}  # rare columns of Sections that a template always shows
_EXAMPLE_CASES = ("Dead", "Live")
# The units of a section's properties, its sizes and a settlement, in the way that tables and drawings give them.
_METRIC = {STRESS: "GPa", AREA: "cm²", INERTIA: "cm⁴", LENGTH: "mm"}
_US = {STRESS: "ksi", AREA: "in²", INERTIA: "in⁴", LENGTH: "in"}
_SMALL_SIZES = {("Haunches", "depth"), ("Haunches", "width")}
_SKETCHED = ("Nodes", "Members")


def template_workbook(inputs: Inputs, about: tuple[str, ...]) -> bytes:
    """``about`` describes the template. Its first line is what ``new`` lists."""
    book = Book(inputs, about[0])
    grids = input_grids(inputs, for_typing=True)
    further = {}
    for name, grid in grids.items():
        if grid.spec is PROJECT:
            _put_rare_settings_last(grid, inputs.structure)
        elif not grid.spec.grid:
            further[name] = _drop_rare_columns(grid)
            _use_usual_units(grid, inputs)
    if "Combinations" in grids:
        _add_example_cases(grids["Combinations"], grids)

    sections = {about[0]: about[1:], "How to use this workbook": _STEPS}
    if inputs.structure == "frame":
        sections |= {"Sections": (_SECTIONS,), "Signs": (_SIGNS,)}
    if absent := [spec.name for spec in sheets(inputs.structure) if spec.name not in grids]:
        sections["Further sheets"] = (f"Add any of these as you need it: {', '.join(absent)}. {_WHERE_DESCRIBED}",)
    write_how_to(book, {**sections}, {name: _about_sheet(grid, further.get(name, [])) for name, grid in grids.items()})
    drawing = sketch.Sketch(book, grids) if sketch.can_be_sketched(grids) else None
    for name, grid in grids.items():
        is_sketched = drawing is not None and name in _SKETCHED
        beside = sketch.WIDTH / 7 + 10 if is_sketched else 0
        sheet = write_input_sheet(book, grid, grids, spare_rows=3 if len(grid.rows) > 1 else 8, beside=beside)
        sheet.set_row(0, 20)
        _offer_columns(sheet, grid, further.get(name, []))
        if drawing and is_sketched:
            drawing.place(sheet, grid.width + 1, names_members=name == "Members")
    if drawing:
        drawing.write_data()
    return book.close()


def _put_rare_settings_last(grid: InputGrid, structure: str) -> None:
    def is_rare(setting: Field, value: object) -> bool:
        if setting.name in _EVERYDAY_SETTINGS or setting.name in _RARE_SETTINGS:
            return setting.name in _RARE_SETTINGS
        return structure == "frame" and value in (None, setting.default)

    listed = list(zip(grid.fields, grid.rows[1:], strict=True))
    everyday = [(setting, row) for setting, row in listed if not is_rare(setting, row[1])]
    rare = [(setting, row) for setting, row in listed if is_rare(setting, row[1])]
    divider = (replace(PROJECT.fields[0], name=""), [None, None, "Rarely needed"])
    grid.fields = [setting for setting, _ in (*everyday, divider, *rare)]
    grid.rows[1:] = [row for _, row in (*everyday, divider, *rare)]


def _is_blank(grid: InputGrid, column: int) -> bool:
    return all(row[column] is None for row in grid.rows[1:])


def _drop_rare_columns(grid: InputGrid) -> list[Field]:
    """Returns those that it drops."""
    offered = _OFFERED if grid.spec.name == "Sections" else set()
    dropped = [
        column
        for column, spec in enumerate(grid.fields)
        if spec.rare and spec.name not in offered and _is_blank(grid, column)
    ]
    fields = [grid.fields[column] for column in dropped]
    for cells in (grid.fields, *grid.rows):
        for column in reversed(dropped):
            del cells[column]
    return [spec for spec in fields if spec.name != "filled in"]  # which the program fills


def _use_usual_units(grid: InputGrid, inputs: Inputs) -> None:
    """For the columns that are still blank."""
    usual = _US if inputs.units.is_us else _METRIC
    if inputs.units.force.name in ("tf", "kgf", "kp") or inputs.structure != "frame":
        return
    for column, spec in enumerate(grid.fields):
        is_small = grid.spec.name in ("Sections", "Settlements") or (grid.spec.name, spec.name) in _SMALL_SIZES
        if spec.kind == "number" and spec.dimension in usual and is_small and _is_blank(grid, column):
            grid.rows[0][column] = f"{spec.name} [{usual[spec.dimension]}]"


def _add_example_cases(combinations: InputGrid, grids: dict[str, InputGrid]) -> None:
    """An empty sheet gets a column for each case that the loads name, or else for two usual ones."""
    if len(combinations.rows) > 1 or combinations.spec.others is None or combinations.width > 2:
        return
    named = []
    for grid in grids.values():
        for column, spec in enumerate(grid.fields):
            if spec.kind == "name" and spec.name == "case" and grid.spec.name not in ("Claims", "Limits"):
                named += [row[column] for row in grid.rows[1:] if row[column]]
    for case in list(dict.fromkeys(named))[:12] or _EXAMPLE_CASES:
        combinations.fields.append(replace(combinations.spec.others, name=case))
        combinations.rows[0].append(case)


def _about_sheet(grid: InputGrid, further: list[Field]) -> str:
    if not further:
        return grid.spec.note
    return f"{grid.spec.note} Further columns: {', '.join(spec.name for spec in further)}."


def _offer_columns(sheet: Any, grid: InputGrid, further: list[Field]) -> None:
    if further:
        rule = {"validate": "list", "source": [spec.name for spec in further], "show_error": False}
        rule["input_message"] = "Pick a further column. A unit may follow its name, as in depth [mm]."
        sheet.data_validation(0, grid.width, 0, grid.width + len(further) - 1, rule)
