"""Writing a tab: its titles, notes and tables, what stays on the screen, and how it prints."""

import re
from itertools import groupby
from typing import Any

from calcsheets.render.xlsx.book import Address, line_count
from calcsheets.render.xlsx.contents import write_contents_link
from calcsheets.render.xlsx.layout import TOP, Page, Placed, PlacedTable
from calcsheets.render.xlsx.paper import ROW, Area, fits_across, pages_across
from calcsheets.render.xlsx.pictures import OUT_OF_DATE, WIDEST, Picture, goes_stale, insert_image, write_caption
from calcsheets.render.xlsx.tables import SheetWriter
from calcsheets.working.figures import Chart
from calcsheets.working.symbols import sub

WORKING_TAB, RESULTS_TAB = "#6C8EBF", "#5AA469"
NOTE_WIDTH = 92
STATUS_ROOM = 14
ROUNDING = 1e-11  # a result this small is greyed, in whatever unit
_RAISED = str.maketrans("0123456789−-+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")


def formula_text(formula: str) -> str:
    """A table's formula for a cell: real subscripts and raised powers."""
    formula = re.sub(r"_(?:\{([^}]*)}|(\w))", lambda found: sub("", found[1] or found[2]), formula)
    formula = re.sub(r"\^(?:\{([−\-+\d]+)}|(\d))", lambda found: (found[1] or found[2]).translate(_RAISED), formula)
    return formula.replace("{", "(").replace("}", ")").replace("; ", ";    ")


def colour_of(page: Page) -> str:
    return RESULTS_TAB if page.is_results else WORKING_TAB


class PageWriter:
    def __init__(self, writer: SheetWriter, page: Page, sheet: Any) -> None:
        self.writer, self.book, self.page, self.sheet = writer, writer.book, page, sheet
        self.widths = list(page.widths)
        has_figure = any(isinstance(placed, Placed) and not isinstance(placed.block, str) for placed in page.blocks)
        while 7 * sum(self.widths) + 5 * len(self.widths) < (WIDEST + 5 if has_figure else 540):  # in pixels
            self.widths.append(10)
        tables = page.tables
        self.wide = [one for one in tables if not fits_across(self.book.paper, self.widths[: one.columns[-1]])]
        self.is_mixed = 0 < len(self.wide) < len(tables) and len(page.sheets) > 1
        self.keys = self._keys(self.wide if self.is_mixed else tables)
        # Key columns are printed on each page across, where they would show a stump of any text that began in them.
        runs_across = not self.is_mixed and pages_across(self.book.paper, self.widths, self.keys) > 1
        self.left = self.keys if runs_across else 0
        if self.left:
            self.widths[self.left - 1] += max(0, STATUS_ROOM - sum(self.widths[: self.left]))

    def _keys(self, tables: list[PlacedTable]) -> int:
        """The columns that name the rows of all these tables, if the tab is wide enough to need them held."""
        keys = min((one.columns[one.table.keys] for one in tables), default=0)
        return keys if sum(self.widths[:keys]) < 70 and sum(self.widths) > NOTE_WIDTH + 30 else 0

    def _note_widths(self, left: int) -> list[float]:
        widths = self.widths
        end = next((n for n in range(left, len(widths)) if sum(widths[left:n]) >= NOTE_WIDTH), len(widths))
        return widths[left:end]

    def write(self) -> None:
        book, page, sheet = self.book, self.page, self.sheet
        for column, width in enumerate(self.widths):
            sheet.set_column(column, column, width)
        is_shared = len(page.sheets) > 1
        title = page.name if is_shared else page.sheets[0].title
        book.text(sheet, 0, self.left, title, "title")
        sheet.set_row(0, 24)
        if self.writer.status is not None and not page.hidden:
            write_contents_link(book, sheet, 0, self._link_column(title))
        self.writer.write_status(sheet, 1, 0, self.left + len(self._note_widths(self.left)) - 1)
        for placed in page.sheets:
            if is_shared:
                book.text(sheet, placed.row, self._left_of(placed.blocks[0]), placed.title, "section")
                sheet.set_row(placed.row, 22)
            for block in placed.blocks:
                self._write_block(block)
        alone = len(page.blocks) == 1 and len(page.tables) == 1
        frozen = page.tables[0].header + 1 if alone else TOP
        sheet.freeze_panes(frozen, 0 if self.is_mixed or (is_shared and not self.left) else self.keys)
        self._set_printing(frozen, alone)

    def _link_column(self, title: str) -> int:
        """At the right of the notes, or further if the title reaches there."""
        column = self.left + len(self._note_widths(self.left)) - 1
        while sum(self.widths[self.left : column]) < 1.45 * len(title) and column < len(self.widths):
            column += 1
        return column

    def _left_of(self, block: Placed | PlacedTable) -> int:
        return self.keys if self.is_mixed and block in self.wide else self.left

    def _write_block(self, placed: Placed | PlacedTable) -> None:
        book, sheet, left = self.book, self.sheet, self._left_of(placed)
        if isinstance(placed, PlacedTable):
            table = placed.table
            if placed.headed:
                book.text(sheet, placed.row, left, table.title, "heading")
            if table.note or table.formula:
                text = "\n".join(filter(None, (table.note, formula_text(table.formula))))
                book.paragraph(sheet, placed.header - 1, text, self._note_widths(left), column=left)
            self.writer.write_table(sheet, placed, self.widths)
            if self.page.is_results and table.kind == "plain" and self.writer.status is not None:
                self.writer.mute_zeros(sheet, placed, ROUNDING)
        elif isinstance(placed.block, str):
            book.paragraph(sheet, placed.row, placed.block, self._note_widths(left), column=left)
        else:
            self._write_figure(placed.block, placed.row)
            sheet.set_row(placed.end - 1, ROW)  # so that the tab reaches to the figure's foot

    def _write_figure(self, figure: Chart | Picture, row: int) -> None:
        """A chart is left to the caller, which has its data."""
        if goes_stale(figure):
            words, widths = figure.title if isinstance(figure, Picture) else "", self._note_widths(0)
            first, last = (Address(self.page.name, row, column) for column in (0, len(widths) - 1))
            write_caption(self.book, self.sheet, first, last, words)
            self.sheet.set_row(row, 13.5 * line_count(OUT_OF_DATE + words, sum(widths) * 1.05) + 3)
        if isinstance(figure, Picture):
            size = (figure.width, figure.height)
            insert_image(self.sheet, row + 1, 0, figure.png.result(), size, figure.title, y_offset=4)

    def _first_rows(self) -> dict[Placed | PlacedTable, int]:
        """Of each block. A sheet's title goes with its first."""
        rows = {block: block.row for block in self.page.blocks}
        if len(self.page.sheets) > 1:
            rows |= {placed.blocks[0]: placed.row for placed in self.page.sheets}
        return rows

    def _set_printing(self, frozen: int, alone: bool) -> None:
        rows = self._first_rows()
        blocks = [(row, block.header if isinstance(block, PlacedTable) else None) for block, row in rows.items()]
        widths, areas = self.widths, []
        if self.is_mixed:  # the wide tables run across several pages, and the others set the scale
            narrow = max(one.columns[-1] for one in self.page.tables if one not in self.wide)
            widths = widths[: max(narrow, len(self._note_widths(0)))]
            runs = [list(run) for _, run in groupby(rows, lambda block: block in self.wide)]
            firsts = [0, *(rows[run[0]] for run in runs[1:]), self.page.sheets[-1].end]
            for run, first, end in zip(runs, firsts, firsts[1:], strict=False):
                ends = [block.columns[-1] for block in run if isinstance(block, PlacedTable)]
                areas.append(Area(first, end, max([len(widths), *ends])))
        self.book.set_printing(
            self.sheet, widths, frozen, self.keys, () if alone else blocks, titled=not self.left, areas=areas
        )
