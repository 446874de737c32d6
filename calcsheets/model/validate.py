"""Raw cells to validated inputs: every table found and parsed, every id known, every filled cell accounted for."""

from calcsheets.model.claimed_ends import resolve_claimed_ends
from calcsheets.model.columns import avoid_bare_one, parse_table
from calcsheets.model.ids import resolve_ids
from calcsheets.model.inputs import Inputs
from calcsheets.model.joining import joined
from calcsheets.model.layout.axes import follow_z, settle_axes
from calcsheets.model.layout.blocks import Block, Vocabulary
from calcsheets.model.layout.choosing import Choice, choose_tables, is_repeat
from calcsheets.model.layout.grid import Grid
from calcsheets.model.layout.headings import keep_named_columns, refuse_if_lacking, settle_headings
from calcsheets.model.layout.leftovers import Leftovers
from calcsheets.model.layout.node_rows import leave_out_free_nodes, split_node_rows
from calcsheets.model.layout.qualifiers import read_qualifiers
from calcsheets.model.layout.rows import settle_rows
from calcsheets.model.layout.titles import read_titles, read_unit_rows
from calcsheets.model.member_sections import add_member_sections
from calcsheets.model.positions import resolve_shares
from calcsheets.model.problems import Problems, listing
from calcsheets.model.project import ProjectReader, find_project
from calcsheets.model.raw import RawBook
from calcsheets.model.schema import SheetSpec
from calcsheets.model.sheets import find_sheet, sheets
from calcsheets.model.sheets.project import PROJECT
from calcsheets.model.signs import warn_if_upside_down, warn_of_signs
from calcsheets.model.stand_ins import as_declared
from calcsheets.model.table import InputTable
from calcsheets.model.units import ratio
from calcsheets.model.values import Marks, decimal_mark
from calcsheets.model.words.tabs import is_note


def validate(book: RawBook, problems: Problems, aliases: bool = True) -> Inputs:
    """The inputs as far as they can be read. What is wrong with them goes to ``problems``.

    Without ``aliases``, as in format 1, sheets and columns are known by their declared names and synonyms alone.
    """
    for note in book.notes:
        problems.warn(None, note)
    grids = [grid for grid in map(Grid, book.sheets) if grid.columns]
    searched = [grid for grid in grids if not is_note(grid.name) or _is_required(grid)]
    project = find_project(searched, problems)
    first = ProjectReader(project, Marks(only_commas=True), Problems()).read()  # for the structure and the format
    vocabulary = Vocabulary(first.structure, first.format, aliases and first.format > 1, first.states_format)
    choice = choose_tables(book, searched, vocabulary, problems)
    blocks, vertical = _settled(choice.tables, vocabulary, first, problems)
    marks = _marks(book, blocks)
    inputs = ProjectReader(project, marks, problems).read()
    read_titles(blocks, inputs.units, vocabulary.aliases, inputs.setting("moments"), problems)
    for spec in sheets(inputs.structure):
        if spec is not PROJECT:
            inputs.tables[spec.name] = _table(spec, blocks, inputs, marks, problems)
    if inputs.structure == "frame":
        add_member_sections(inputs, problems)
    _refuse_missing(book, choice, inputs, problems)
    if "Claims" in inputs.tables:
        resolve_claimed_ends(inputs, problems)
    resolve_ids(inputs, problems)
    resolve_shares(inputs, problems)
    if vertical == "z" and not any(h.sense for b in choice.of("Nodes") for h in b.headings):
        warn_if_upside_down(inputs["Nodes"], inputs["Supports"], problems)
    choice.tables.append(project)
    leftovers = Leftovers(book, choice, vocabulary, problems)
    leftovers.report(grids)
    inputs.left_behind += leftovers.left_behind
    inputs.unread = problems.unread
    return inputs


def _is_required(grid: Grid) -> bool:
    """A sheet that a model must have is read even if it is named as a note, such as #Nodes."""
    spec = find_sheet(grid.name)
    return spec is not None and spec.required


def _settled(
    blocks: list[Block], vocabulary: Vocabulary, project: Inputs, problems: Problems
) -> tuple[list[Block], str]:
    """The tables with their columns and rows decided, and the name of the vertical axis."""
    headed = [block for block in blocks if not block.spec.grid]
    for block in headed:
        settle_headings(block, vocabulary, problems)
    vertical = settle_axes(headed)
    for index, block in enumerate(headed):
        refuse_if_lacking(block, problems)
        block.rows = block.filled_rows()
        read_unit_rows(block)
        settle_rows(block, problems)
        read_qualifiers(block, project.setting("moments"), problems)
        block.repeats = next(
            (b for b in reversed(headed[:index]) if b.grid is block.grid and is_repeat(block, b)), None
        )
    if vertical == "z":
        follow_z(headed, problems)
    blocks = [*blocks, *split_node_rows(headed)]
    for block in blocks:
        leave_out_free_nodes(block)
    return blocks, vertical


def _marks(book: RawBook, blocks: list[Block]) -> Marks:
    texts: set[str] = set()
    for block in blocks:
        for heading in block.headings:
            is_numeric = heading.field.kind in ("number", "restraint", "reading")
            if is_numeric and block.grid.texts(heading.column) - {heading.text}:
                cells = set(block.grid.values(heading.column, block.rows))
                texts.update(cell for cell in cells if isinstance(cell, str))
    seen = {decimal_mark(text) for text in texts}
    return Marks("," in seen, book.all_text and "," in seen and "." not in seen)


def _table(spec: SheetSpec, blocks: list[Block], inputs: Inputs, marks: Marks, problems: Problems) -> InputTable:
    """All the tables of one kind, as one."""
    own = [block for block in blocks if block.spec is spec]
    parts = [_part(block, inputs, marks, problems) for block in own]
    if any(block.refused for block in own):
        return InputTable(spec, parts[0].tab, broken=True)
    if not parts:
        return InputTable(spec, spec.name)
    table = joined([part for part in parts if part] or parts[:1])
    if not table.origins:
        return table
    for column in table.columns.values():  # a change of unit in the joining may have made a spring of 1
        unit = column.unit
        avoid_bare_one(column)
        column.factor *= ratio(column.unit, unit)
    return table


def _part(block: Block, inputs: Inputs, marks: Marks, problems: Problems) -> InputTable:
    if block.spec.others and not block.spec.grid:
        keep_named_columns(block, {c for t in inputs.tables.values() if "case" in t.columns for c in t["case"]})
    stated = _stated_one(inputs)
    earlier = {heading.column: heading for heading in block.repeats.headings} if block.repeats else {}
    for heading in block.headings:
        before = earlier.get(heading.column, heading)
        heading.unit, heading.one = heading.unit or before.unit, heading.one or before.one or stated
    block.claim()
    table = as_declared(parse_table(block, inputs.units, marks, problems), block, problems)
    warn_of_signs(table, block, inputs.setting("moments"), problems)
    return table


def _stated_one(inputs: Inputs) -> str:
    """What a 1 means in a restraint, fixed or free, if a setting says."""
    if inputs.structure not in ("frame", "girder"):
        return ""
    return {"1 is fixed": "fixed", "1 is free": "free"}.get(inputs.setting("restraints"), "")


def _refuse_missing(book: RawBook, choice: Choice, inputs: Inputs, problems: Problems) -> None:
    """Says what was found beside what is missing, so that one round of edits is enough."""
    missing = [table for table in inputs.tables.values() if table.spec.required and not (table or table.broken)]
    members = inputs.tables.get("Members")
    if members is not None and not members:  # their rows may give E, A and I
        missing = [table for table in missing if table.spec.name != "Sections"]
    present = {spec for raw in book.sheets if (spec := find_sheet(raw.name, inputs.structure))}
    for table in missing:
        spec = table.spec
        columns = ", ".join(column.name for column in spec.fields if column.required)
        what = "has no rows. Fill it in" if spec in present else "is missing. Add it"
        problems.error(table.tab, f"The sheet '{spec.name}' {what}" + (f", with {columns}." if columns else "."))
    supports = inputs.tables.get("Supports")
    is_foreign = any(table.spec not in present for table in missing) or any(block.refused for block in choice.tables)
    if is_foreign and supports is not None and not (supports or supports.broken):
        problems.error(
            "Supports", "No supports were found. Add a sheet 'Supports', with node and type, or ux, uy and rz."
        )
    if any(table.spec not in present for table in missing):
        found = [f"{b.spec.name} in {b.area.on(b.grid.name)}" for b in choice.tables if b.rows]
        used = {block.grid.name for block in choice.tables} | {PROJECT.name}
        others = [f"'{raw.name}'" for raw in (*book.sheets, *book.other_sheets) if raw.name not in used]
        without = f" No table of the model was found on {listing(others)}." if others else ""
        problems.error(None, f"Found: {listing(found, 12) or 'nothing that is known'}.{without}")
