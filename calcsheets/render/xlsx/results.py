"""The results workbook: summary, inputs, working, results and checks."""

from typing import Any

from calcsheets.model.raw import SOLVED_SHEET, letters
from calcsheets.render.front import Calculation
from calcsheets.render.numbers import digits_for
from calcsheets.render.xlsx.book import EDITED_CELL, EDITED_NAME, Book
from calcsheets.render.xlsx.chart_data import ChartData
from calcsheets.render.xlsx.charts import ChartWriter
from calcsheets.render.xlsx.formulas import Formulas
from calcsheets.render.xlsx.inputs import input_grids, write_input_sheet, write_value
from calcsheets.render.xlsx.layout import CHART_DATA, LONG_FORMULAS, SUMMARY, TOP, Layout, Placed
from calcsheets.render.xlsx.pages import PageWriter, colour_of
from calcsheets.render.xlsx.pictures import chart_size, goes_stale
from calcsheets.render.xlsx.status import Status, write_record
from calcsheets.render.xlsx.summary import SummaryPlan, SummaryWriter
from calcsheets.render.xlsx.tables import SheetWriter
from calcsheets.working.document import Block, Sheet
from calcsheets.working.expr import Choice
from calcsheets.working.figures import Chart
from calcsheets.working.progress import announce, track

STATUS_WIDTH = 24


class Plan:
    """A calculation laid out, before anything is written."""

    def __init__(self, calculation: Calculation) -> None:
        working = calculation.working.complete()
        self.layout = layout = Layout(input_grids(calculation.inputs, calculation.methods), calculation.inputs.units)
        self.status = Status(calculation, layout)
        layout.place([*working.sheets, self.status.sheet])
        self.summary = SummaryPlan(calculation, layout)
        figures = [*(block for sheet in working.sheets for block in sheet.blocks), *self.summary.figures]
        self.charts = {id(chart): ChartData(chart) for chart in figures if isinstance(chart, Chart)}
        if self.charts:
            tables: list[Block] = [data.table for data in self.charts.values()]
            layout.place_apart(Sheet(CHART_DATA, tables, hidden=True, id="chart-data"))


def results_workbook(calculation: Calculation, plan: Plan | None = None) -> bytes:
    announce("Laying out the workbook")
    plan = plan or Plan(calculation)
    book, layout = Book(calculation.inputs), plan.layout
    writer = SheetWriter(book, Formulas(layout), plan.status.text.value)
    summary = SummaryWriter(writer, book.add_sheet(SUMMARY), calculation, plan.summary)
    for grid in layout.grids.values():
        sheet = write_input_sheet(book, grid, layout.grids, beside=STATUS_WIDTH + 2)
        sheet.set_column(grid.width, grid.width, 2)
        sheet.set_column(grid.width + 1, grid.width + 1, STATUS_WIDTH)
        writer.write_status(sheet, 0, grid.width + 1, 0, "wrap")
    sheets = {page.name: book.add_sheet(page.name, colour_of(page)) for page in layout.pages}
    charts = {key: ChartWriter(book, data, layout.tables[data.table]) for key, data in plan.charts.items()}

    def insert_chart(chart: Chart, sheet: Any, row: int, column: int, size: tuple[int, int]) -> None:
        charts[id(chart)].insert(sheet, row, column, size)

    for page in track(layout.pages, "Writing the workbook's tabs"):
        PageWriter(writer, page, sheets[page.name]).write()
        for placed in page.blocks:
            if isinstance(placed, Placed) and isinstance(chart := placed.block, Chart):
                insert_chart(chart, sheets[page.name], placed.row + goes_stale(chart), 0, chart_size(chart))
        if page.hidden:
            sheets[page.name].hide()
    announce("Finishing the workbook")
    for chart_writer in charts.values():
        chart_writer.write_live_peaks(sheets[CHART_DATA])
    if plan.charts:
        _drop_downs(book, layout, sheets, max(len(data.table.columns) for data in plan.charts.values()) + 12)
    summary.write(plan.status, insert_chart)
    if writer.formulas.parts:
        _long_formulas(writer, sheets.setdefault(LONG_FORMULAS, book.add_sheet(LONG_FORMULAS)))
    followed = writer.formulas.referenced | {at for cell in calculation.working.idle if (at := layout.address(cell))}
    write_record(book, book.add_sheet(SOLVED_SHEET), calculation, layout, followed, [SUMMARY, *sheets])
    book.workbook.define_name(EDITED_NAME, f"={EDITED_CELL}")
    return book.close()


def _drop_downs(book: Book, layout: Layout, sheets: dict[str, Any], column: int) -> None:
    """Each list's items are cells, since a list typed into the rule could hold neither commas nor many names."""
    for choice, at in layout.homes.items():
        if isinstance(choice, Choice):
            for row, option in enumerate(choice.options):
                write_value(book, sheets[CHART_DATA], TOP + row, column, option, text=True)
            source = f"='{CHART_DATA}'!${letters(column)}${TOP + 1}:${letters(column)}${TOP + len(choice.options)}"
            sheets[at.sheet].data_validation(
                at.row, at.column, at.row, at.column, {"validate": "list", "source": source}
            )
            column += 1


def _long_formulas(writer: SheetWriter, sheet: Any) -> None:
    sheet.hide()
    sheet.set_column(0, 0, 70)
    writer.book.text(sheet, 0, 0, "Parts of formulas that are too long for one cell", "title")
    writer.write_status(sheet, 1, 0, 0)
    for part in writer.formulas.parts:  # the list may grow as its formulas are written
        digits = digits_for(abs(part.value)) if isinstance(part.value, float) else None
        writer.write_cell(sheet, writer.formulas.layout.homes[part], part, (), digits)
