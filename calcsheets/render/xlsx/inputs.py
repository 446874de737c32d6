"""The input sheets, as they stand in a template and in a results workbook."""

from dataclasses import dataclass, field
from typing import Any

from calcsheets.model.inputs import Inputs
from calcsheets.model.raw import letters
from calcsheets.model.schema import Field, SheetSpec
from calcsheets.model.sheets import settings
from calcsheets.model.sheets.project import PROJECT
from calcsheets.model.table import InputColumn, InputTable
from calcsheets.model.units import Unit
from calcsheets.model.values import Reading
from calcsheets.render.xlsx.book import STYLES, Address, Book, line_count, pattern, text_width

INPUT_TAB = "#F2C94C"
SPARE_ROWS = 500  # below a table, with drop-downs ready


@dataclass
class InputGrid:
    """A sheet's header and rows, from A1, as they are to be written."""

    spec: SheetSpec
    fields: list[Field]  # of each column or, in the Project sheet, of each row
    rows: list[list[Any]]  # the header first
    notes: dict[tuple[int, int], str] = field(default_factory=dict)  # what the model held, where that differs

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def address(self, row: int, name: str) -> Address:
        """Of a table's row and column, or of a setting."""
        index = next(index for index, found in enumerate(self.fields) if found.name == name)
        return Address(self.spec.name, *((index + 1, 1) if self.spec is PROJECT else (row + 1, index)))

    def field_at(self, row: int, column: int) -> Field:
        return self.fields[row - 1 if self.spec is PROJECT else column]


def input_grids(inputs: Inputs, methods: tuple[str, ...] = (), for_typing: bool = False) -> dict[str, InputGrid]:
    """For typing, a sheet that the model lists has every column, and stays even if it has no rows."""
    grids = {PROJECT.name: _project_grid(inputs, methods)}
    for name, table in (inputs.tables | inputs.as_typed if for_typing else inputs.tables).items():
        if table or (for_typing and table.columns):
            grids[name] = _table_grid(table, inputs, for_typing)
    return grids


def _project_grid(inputs: Inputs, methods: tuple[str, ...]) -> InputGrid:
    grid = InputGrid(PROJECT, list(settings(inputs.structure, inputs.format)), [["setting", "value", "meaning"]])
    if inputs.structure != "frame":
        grid.fields = [f for f in grid.fields if f.name not in ("moments", "methods") or f.name in inputs.settings]
    for row, setting in enumerate(grid.fields, 1):
        given = inputs.settings.get(setting.name)
        if given is None or given.typed[0] is None:
            given = _blank_column(setting, inputs, 1)
            given.typed[0] = setting.default
        value = "; ".join(methods) if setting.name == "methods" and methods else given.typed[0]
        grid.rows.append([given.header, value, setting.note])
        if 0 in given.originals:
            grid.notes[row, 1] = given.originals[0]
    return grid


def _blank_column(spec: Field, inputs: Inputs, rows: int) -> InputColumn:
    unit = spec.own_unit(inputs.units) if spec.kind in ("number", "restraint") else Unit("", 1.0)
    return InputColumn(spec, 0, unit, typed=[None] * rows)


def _table_grid(table: InputTable, inputs: Inputs, for_typing: bool) -> InputGrid:
    if table.spec.grid:
        columns = list(table.columns.values())
    else:
        offered = [spec for spec in table.spec.fields if spec.since <= inputs.format]
        declared = [spec for spec in offered if for_typing or spec.name in table.columns]
        columns = [table.columns.get(spec.name) or _blank_column(spec, inputs, len(table)) for spec in declared]
        columns = [c for c in columns if for_typing or not c.field.rare or any(value is not None for value in c.typed)]
        columns += [table.columns[name] for name in table.others]
    headers = [column.field.name if column.field.kind == "reading" else column.header for column in columns]
    grid = InputGrid(table.spec, [column.field for column in columns], [headers])
    grid.rows += map(list, zip(*(column.typed for column in columns), strict=True))
    grid.notes = {
        (row + 1, index): text for index, column in enumerate(columns) for row, text in column.originals.items()
    }
    return grid


def write_value(book: Book, sheet: Any, row: int, column: int, value: object, *style: str, text: bool = False) -> None:
    """In a cell formatted as text, a spreadsheet does not turn the id 1-2 into a date."""
    if isinstance(value, Reading):
        if not value.unit:
            decimals, scientific = value.digits
            sheet.write_number(row, column, value.number, book.style(*style, digits=pattern(decimals, scientific)))
            return
        value = value.text
    if isinstance(value, str) and value.startswith("<r>"):
        book.text(sheet, row, column, value, *style)
    elif isinstance(value, str):
        sheet.write_string(row, column, value, book.style(*style, digits="@" if text and len(value) < 250 else None))
    elif value is not None:
        sheet.write_number(row, column, value, book.style(*style))
    elif style:
        sheet.write_blank(row, column, None, book.style(*style, digits="@" if text else None))


def write_input_sheet(
    book: Book, grid: InputGrid, grids: dict[str, InputGrid], spare_rows: int = 0, beside: float = 0
) -> Any:
    """For typing, ``spare_rows`` are ruled and each header has a note. ``beside`` is room to leave at the right."""
    sheet, project = book.add_sheet(grid.spec.name, INPUT_TAB), grid.spec is PROJECT
    widths = []
    for column, header in enumerate(grid.rows[0]):
        longest = max(
            text_width(f"{v:.10g}" if isinstance(v, float) else v if isinstance(v, str) else "0" * 9)
            for v in (row[column] or "" for row in grid.rows[:2000])
        )
        widths.append((20, 38, 56)[column] if project else min(max(longest + 3, 11), 50))
        is_text = not project and _is_text(grid.fields[column])
        sheet.set_column(column, column, widths[-1], book.style("entry", digits="@" if is_text else None))
        book.text(sheet, 0, column, header, "header")
        if spare_rows:
            note = PROJECT.fields[min(column, 1)].note if project else grid.fields[column].note
            note = f"{grid.spec.note}\n\n{note}" if column == 0 else note
            sheet.write_comment(0, column, note, {"x_scale": 1.8, "y_scale": 1.3})
        if not project:
            _drop_down(sheet, grid.fields[column], (1, column, len(grid.rows) + SPARE_ROWS, column), grids)
    kinds = [_is_text(spec) for spec in grid.fields]
    for row, values in enumerate([*grid.rows[1:], *[[None] * grid.width] * (0 if project else spare_rows)], 1):
        if project and values[0] is None:  # a heading, in the one column that is not read
            book.text(sheet, row, 2, values[2], "heading", "bottom")
            sheet.set_row(row, 30)
        elif project:
            book.text(sheet, row, 0, values[0], "bold")
            if spare_rows or values[1] is not None:
                write_value(book, sheet, row, 1, values[1], "input", "left", "wrap", text=kinds[row - 1])
            book.text(sheet, row, 2, values[2], "note", "middle")
            lines = max(line_count(str(values[1] or ""), 40), line_count(values[2], 62))
            sheet.set_row(row, 13.5 * lines + 2)
            _drop_down(sheet, grid.fields[row - 1], (row, 1, row, 1), grids)
        else:
            for column, value in enumerate(values):
                if spare_rows or value is not None:
                    write_value(book, sheet, row, column, value, "input", text=kinds[column])
    if (
        not spare_rows
    ):  # blanks are coloured by a rule, because IronCalc reads a formatted blank that openpyxl saved as 0
        rule = {"type": "blanks", "format": book.workbook.add_format(STYLES["input"])}
        sheet.conditional_format(1, int(project), len(grid.rows) - 1, 1 if project else grid.width - 1, rule)
    for (row, column), text in grid.notes.items():
        sheet.write_comment(row, column, f"In the model: {text}"[:1000])
    sheet.set_row(0, 42 if beside else 20)
    sheet.freeze_panes(1, 0)
    book.set_printing(sheet, [*widths, beside], 1, titled=False, grows=not project)
    return sheet


def _is_text(spec: Field) -> bool:
    return spec.kind in ("id", "ref", "name", "text", "choice")


def _drop_down(sheet: Any, spec: Field, cells: tuple[int, int, int, int], grids: dict[str, InputGrid]) -> None:
    """A list to pick from. Anything else may still be typed: the reader is the judge."""
    source: list[str] | str = ["fixed", "free"] if spec.kind == "restraint" else list(spec.choices)
    if spec.refers in grids and (key := grids[spec.refers].spec.key):
        column = letters(grids[spec.refers].address(0, key.name).column)
        source = f"='{spec.refers}'!${column}$2:${column}${len(grids[spec.refers].rows) + SPARE_ROWS}"
    if source:
        sheet.data_validation(*cells, {"validate": "list", "source": source, "show_error": False})


def model_workbook(inputs: Inputs) -> bytes:
    """A model to solve, with room to type more."""
    book, grids = Book(inputs), input_grids(inputs, for_typing=True)
    for grid in grids.values():
        write_input_sheet(book, grid, grids, spare_rows=3 if len(grid.rows) > 1 else 8)
    return book.close()
