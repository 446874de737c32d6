"""The first tab of a results workbook. Its first screen has the answer on the left, and the problem on the right."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any, TypeAlias

from calcsheets.model.problems import listing
from calcsheets.model.raw import STATUS_FORMULA
from calcsheets.model.sheets.project import PROJECT
from calcsheets.render.front import Calculation
from calcsheets.render.logo import Logo
from calcsheets.render.xlsx import key_tables
from calcsheets.render.xlsx.book import Address, line_count
from calcsheets.render.xlsx.contents import write_contents, write_contents_link
from calcsheets.render.xlsx.key_tables import COLUMNS, KeyTable
from calcsheets.render.xlsx.layout import SUMMARY, Layout, PlacedTable
from calcsheets.render.xlsx.pictures import (
    OUT_OF_DATE,
    ROW_PIXELS,
    Picture,
    chart_size,
    goes_stale,
    insert_image,
    picture_of,
    write_caption,
)
from calcsheets.render.xlsx.status import SOLVE_AGAIN, Status, edits_name
from calcsheets.render.xlsx.tables import SheetWriter
from calcsheets.render.xlsx.widths import Measured
from calcsheets.version import __version__
from calcsheets.working.expr import Expr
from calcsheets.working.figures import Chart, Drawing
from calcsheets.working.tables import Table
from calcsheets.working.verdicts import MET

GAP, FIGURES = COLUMNS, COLUMNS + 1  # the columns after those
FIGURE_WIDTH, FIGURE_HEIGHT, GRAPH_HEIGHT = 640, 290, 340  # pixels
MOST_WARNINGS = 30
MOST_LEADING = 14  # key results. More would push the limits and sections off the first screen, and so come after them
MOST_DRAWN_ROWS = 1_200  # of inputs. A larger model would take seconds to draw, and be a blur
_SIGNED = {
    "project": "Project",
    "job": "Job",
    "author": "By",
    "checker": "Checked",
    "date": "Date",
    "revision": "Revision",
}
_READING = (
    "Inputs are blue on yellow, on the yellow tabs. Black numbers are live formulas, and follow an edit. Purple "
    "italics are values that no formula gives: they are struck out once an input changes."
)
InsertChart: TypeAlias = Callable[[Chart, Any, int, int, tuple[int, int]], None]  # on a tab, at a row and column


class SummaryPlan:
    """Where the Summary's tables go. They are the home of any key result that is in no other table."""

    def __init__(self, calculation: Calculation, layout: Layout) -> None:
        working, units = calculation.working, layout.units
        chief = calculation.key_results
        short = [key_tables.limits("Limits", working.limits, units)] if working.limits else []
        for block in calculation.overview:
            if isinstance(block, Table) and (given := key_tables.as_solved(block, units)):
                short.append(given)
        results = [key_tables.key_results("Key results", chief, units)] if chief else []
        tables = [*results, *short] if len(chief) <= MOST_LEADING else [*short, *results]
        others = [one for one in working.headlines if all(one is not shown for shown in chief)]
        minor = [headline for headline in others if calculation.headline_cells(headline)[1] != "0"]
        self.further = key_tables.key_results("Further results", minor, units) if minor else None
        is_drawn = sum(len(grid.rows) for grid in layout.grids.values()) <= MOST_DRAWN_ROWS
        self.figures = [
            b for b in calculation.overview if isinstance(b, Chart) or (isinstance(b, Drawing) and is_drawn)
        ]
        self.tables: list[tuple[KeyTable, PlacedTable]] = []
        self.unread = [f"{one.cells}: {one.what}" for one in calculation.inputs.unread]
        self.end = 4 if self.unread else 3  # the row after the last table
        for one in tables:
            self.end = self.place(one, self.end, layout)

    def place(self, one: KeyTable, row: int, layout: Layout) -> int:
        """Returns the row after the table's last."""
        placed = PlacedTable(Measured(one.table, one.digits, [], []), SUMMARY, row, row + 1, True, one.starts)
        self.tables.append((one, placed))
        _settle(placed, layout)
        return placed.header + 1 + len(one.table.rows) + bool(one.table.note)


def _settle(placed: PlacedTable, layout: Layout) -> None:
    for row, (cells, forms) in enumerate(zip(placed.table.rows, placed.measured.digits, strict=True)):
        for column, (cell, form) in enumerate(zip(cells, forms, strict=True)):
            if form and form.factor != 1:
                layout.factors[placed.address(row, column)] = form.factor
            if isinstance(cell, Expr) and cell.op not in ("const", "input"):
                layout.homes.setdefault(cell, placed.address(row, column))


class SummaryWriter:
    def __init__(self, writer: SheetWriter, sheet: Any, calculation: Calculation, plan: SummaryPlan) -> None:
        self.writer, self.book, self.sheet = writer, writer.book, sheet
        self.calculation, self.plan = calculation, plan
        self.widths = key_tables.widths_for([one for one, _ in plan.tables])
        self.widths += [2.0, (FIGURE_WIDTH + 10) / 7 if plan.figures else 14.0]
        self.tallest = FIGURE_HEIGHT if len(plan.figures) > 1 else 400
        self.figures = [
            picture_of(figure, self.book.inputs.units, FIGURE_WIDTH, self.tallest)
            if isinstance(figure, Drawing)
            else figure
            for figure in plan.figures
        ]

    def write(self, status: Status, insert_chart: InsertChart) -> None:
        for column, width in enumerate(self.widths):
            self.sheet.set_column(column, column, width)
        self._title_block(status)
        if self.plan.unread:
            text = f"Not read, and so not in these results: {listing(self.plan.unread, 6)}. See Warnings."
            self.book.paragraph(self.sheet, 3, text[:1500], self.widths[:COLUMNS], "alarm", "wrap")
        for one, placed in self.plan.tables:
            self._table(one, placed)
        row = self._paragraphs(self.plan.end, {"Warnings": self._warnings()})
        row = max(row, self._figures(insert_chart))
        blocks: list[tuple[int, int | None]] = [(2, None), (row, None)]
        row = self._basis(row)
        if self.plan.further:  # well below the first screen
            row = self.plan.place(self.plan.further, row, self.writer.formulas.layout)
            self._table(*self.plan.tables[-1])
        write_contents(self.book, self.sheet, row, self.writer.formulas.layout, self.widths[:COLUMNS])
        self.sheet.freeze_panes(2, 0)
        self.book.set_printing(self.sheet, self.widths, blocks=[*blocks, (row, None)], grows=True)

    def _title_block(self, status: Status) -> None:
        """It follows the Project sheet, so that a calculation can be signed without being solved again."""
        book, sheet, calculation = self.book, self.sheet, self.calculation
        project, inputs = self.writer.formulas.layout.grids[PROJECT.name], calculation.inputs

        def setting(name: str) -> str:
            return project.address(0, name).seen_from(SUMMARY)

        style = book.style("title", "wrap")
        sheet.merge_range(0, 0, 0, COLUMNS - 1, "", style)
        if inputs.setting("title"):
            book.formula(sheet, 0, 0, f'={setting("title")}&""', style, calculation.title)
        else:
            book.text(sheet, 0, 0, calculation.title, "title")
        has_logo = isinstance(calculation.logo, Logo)
        sheet.set_row(0, max(6 + 19 * line_count(calculation.title, 72), 42 if has_logo else 0))
        write_contents_link(book, sheet, 0, FIGURES)
        if isinstance(logo := calculation.logo, Logo):
            insert_image(sheet, 0, FIGURES, logo.data, (240, 50), "The logo", x_offset=90, y_offset=3)
        text = self.writer.formulas.of(status.text, Address(SUMMARY, 1, 0))
        self.writer.write_status(sheet, 1, 0, FIGURES, formula=f'=IFERROR({text},"{SOLVE_AGAIN}")')
        book.workbook.define_name(STATUS_FORMULA[1:], f"={SUMMARY}!$A$2")
        sheet.set_row(1, 20)
        method = f"Method: {calculation.shown_methods}" if inputs.structure == "frame" else ""
        parts = [f'IF({setting(name)}="","","{word}: "&{setting(name)}&"     ")' for name, word in _SIGNED.items()]
        stored = [f"{word}: {inputs.setting(name)}     " for name, word in _SIGNED.items() if inputs.setting(name)]
        book.formula(sheet, 2, 0, f'={"&".join(parts)}&"{method}"', book.style("quiet"), "".join([*stored, method]))

    def _heading(self, row: int, text: str) -> None:
        self.book.text(self.sheet, row, 0, text, "heading", "bottom")
        self.sheet.set_row(row, 27)

    def _table(self, one: KeyTable, placed: PlacedTable) -> None:
        sheet, top = self.sheet, placed.header + 1
        self._heading(placed.row, one.table.title)
        self.writer.write_table(sheet, placed, self.widths)
        if one.table.note:
            self.book.paragraph(sheet, top + len(one.table.rows), one.table.note, self.widths[:COLUMNS])
        if one.table.restates:
            rule = {"type": "formula", "criteria": f"={edits_name(one.table.restates)}>0", "format": self.writer.stale}
            sheet.conditional_format(top, 0, top + len(one.table.rows) - 1, COLUMNS - 1, rule)
        else:
            self.writer.flag_when_stale(sheet, {column: [top + row for row in one.stale] for column in range(COLUMNS)})
        red = {"type": "formula", "format": self.book.workbook.add_format({"bold": True, "font_color": "#A32014"})}
        for row in one.alarms:
            sheet.conditional_format(top + row, 0, top + row, COLUMNS - 1, red | {"criteria": "=1=1"})
        if one.verdict is not None:
            test = f'=${placed.address(0, one.verdict).cell}<>"{MET}"'
            sheet.conditional_format(top, 0, top + len(one.table.rows) - 1, COLUMNS - 1, red | {"criteria": test})

    def _figures(self, insert_chart: InsertChart) -> int:
        """One under another, each under its caption. Returns the row after the last."""
        row = 3
        for figure in self.figures:
            if isinstance(figure, Picture):
                row = self._caption(row, figure.title)
                size = (figure.width, figure.height)
                insert_image(self.sheet, row, FIGURES, figure.png.result(), size, figure.title, y_offset=4)
            else:
                row = self._caption(row, "") if goes_stale(figure) else row
                size = chart_size(figure, FIGURE_WIDTH, self.tallest if figure.equal_scale else GRAPH_HEIGHT)
                insert_chart(figure, self.sheet, row, FIGURES, size)
            row = self._row_below(row, size[1] + ROW_PIXELS // 2)
        return row

    def _caption(self, row: int, words: str) -> int:
        """It takes as many of the tables' rows as it needs, since their heights are not its to change."""
        end = self._row_below(row, 18 * line_count(OUT_OF_DATE + words, self.widths[FIGURES] * 1.1))
        write_caption(self.book, self.sheet, Address(SUMMARY, row, FIGURES), Address(SUMMARY, end - 1, FIGURES), words)
        return end

    def _row_below(self, row: int, pixels: float) -> int:
        end = row + 1
        while self.sheet.height(row, end) * 96 / 72 < pixels:
            end += 1
        return end

    def _warnings(self) -> list[str]:
        warnings = [str(warning) for warning in self.calculation.warnings]
        if len(warnings) > MOST_WARNINGS:
            return [*warnings[:MOST_WARNINGS], f"And {len(warnings) - MOST_WARNINGS} more."]
        return warnings

    def _paragraphs(self, row: int, sections: dict[str, list[str]]) -> int:
        for heading, paragraphs in sections.items():
            if paragraphs:
                self._heading(row, heading)
                for offset, paragraph in enumerate(paragraphs, 1):
                    self.book.paragraph(self.sheet, row + offset, paragraph, self.widths[:COLUMNS])
                row += 1 + len(paragraphs)
        return row

    def _basis(self, row: int) -> int:
        calculation, inputs = self.calculation, self.calculation.inputs
        solved_by = f"Solved by calcsheets {__version__}. The inputs' fingerprint is {inputs.fingerprint}."
        sections = {
            "Assumptions": calculation.assumptions,
            "Not carried over from the model": ["; ".join(inputs.left_behind)[:3000] + "."]
            if inputs.left_behind
            else [],
            "Reading this workbook": [_READING, solved_by],
            "Signs": calculation.signs,
        }
        row = self._paragraphs(row, sections)
        if calculation.signs:
            picture = (files("calcsheets.render") / f"signs-{inputs.setting('moments')}.png").read_bytes()
            self.sheet.set_row(row, 100)
            insert_image(self.sheet, row, 0, picture, (680, 128), "A sketch of the signs")
            row += 1
        return row
