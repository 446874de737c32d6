"""Sheets and their blocks, set one after another."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from calcsheets.render.pdf.equations import written_out
from calcsheets.render.pdf.figures import Figure, set_figures
from calcsheets.render.pdf.paper import Paper
from calcsheets.render.pdf.selection import MOST_OF_A_WHOLE_TABLE, Selection, part_of, select
from calcsheets.render.pdf.tables import SHORT, SMALLEST, Typeset
from calcsheets.render.pdf.worked import Worker
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.figures import Chart, Drawing
from calcsheets.working.reports import Report, prints
from calcsheets.working.tables import Table, value_of

# A large model gets a bounded report. What is left out is named, and is in the workbook.
MOST_COLUMNS = 48
MOST_CELLS = {"summary": 2_000, "standard": 12_000, "full": 40_000}  # in one part
MOST_FIGURES = 60  # in one section
MOST_LINES = 60_000  # in one section's figures
WORKED_LINES = {"summary": 0, "standard": 2, "full": 3}  # above a table that does not choose its own
MOST_OVERHANG = 44.0  # points, into both margins of a turned page together
NARROW = 0.56  # of the page: a table this narrow has its explanation beside it


class Writer:
    """Headings wait for the block that follows, since that may turn the page, or turn out to be empty."""

    def __init__(self, paper: Paper, working: Working, report: Report) -> None:
        self.paper, self.units, self.report = paper, paper.inputs.units, report
        tables = (table for table in working.tables() if len(table.rows) < 20_000 and report != "summary")
        self.worker = Worker(tables, paper.markup, self.units)
        self.on_page_one: list[Block] = []
        self._explained: set[tuple[str, str]] = set()  # notes and formulas, which a short report gives once
        self.headings: list[tuple[int, str]] = []
        self._cells = MOST_CELLS[report]
        self._too_wide = 0  # the size of the last table of equations, if it was too wide to print

    def start(self, turned: bool = False) -> None:
        self.paper.turn(turned)
        for level, text in self.headings:
            self.paper.heading(level, text)
        self.headings = []

    def await_heading(self, level: int, text: str) -> None:
        """It takes the place of any of its level or below that still wait."""
        self.headings = [*(heading for heading in self.headings if heading[0] < level), (level, text)]

    def printed(self, sheet: Sheet) -> list[Block]:
        """A sheet's blocks that belong in this report. Its paragraphs go only with the rest, if it has any."""
        if not sheet.in_report or (sheet.report == "full" and self.report != "full"):
            return []
        if sheet.digest is not None and (self.report == "standard" or (self.report == "full" and not sheet.blocks)):
            return sheet.digest()
        others = [block for block in sheet.blocks if not isinstance(block, str)]
        kept = [block for block in others if block.in_report and prints(self.report, block.report)]
        if self.report != "full":
            kept = [block for block in kept if not any(block is shown for shown in self.on_page_one)]
        if self.report == "summary":
            return list(kept)
        if others and not kept:
            return []
        return [block for block in sheet.blocks if isinstance(block, str) or any(block is other for other in kept)]

    def sheets(self, sheets: Sequence[Sheet]) -> None:
        self._cells = MOST_CELLS[self.report]
        several = len({sheet.method for sheet in sheets} - {""}) > 1
        diagrams: list[Block] = []
        for sheet in sheets:
            blocks = self.printed(sheet)
            method = f" ({sheet.method})" if several and sheet.method else ""
            if not blocks or self._cells < -2_000:
                continue
            if self.report == "full":
                self._section(sheet, blocks, method)
            elif sheet.part == "results" and all(isinstance(block, Drawing) for block in blocks):
                diagrams += blocks
            else:
                self.await_heading(2, (sheet.title or sheet.name) + method)
                self._blocks(blocks, 2, method)
        self.await_heading(2, "Diagrams")
        self._blocks(diagrams, 2)
        if self._cells < -2_000:
            self.paper.paragraph("The rest of this part is left to the workbook, to keep the report short.", "remark")
        self.headings = [heading for heading in self.headings if heading[0] == 1]
        self._cells = MOST_CELLS[self.report]

    def _section(self, sheet: Sheet, blocks: list[Block], method: str) -> None:
        """In the full report, a sheet of several tables has a heading above theirs."""
        tables = [block for block in blocks if isinstance(block, Table)]
        self.await_heading(2, (sheet.title or sheet.name) + method)
        if len(tables) == 1 and blocks[0] is tables[0]:
            self._blocks(blocks, 2, method)
        else:
            self._blocks(blocks, 3)

    def _blocks(self, blocks: list[Block], level: int, suffix: str = "") -> None:
        for is_figure, run in groupby(blocks, lambda block: isinstance(block, Drawing | Chart)):
            if is_figure:
                self._figures([Figure(block) for block in run if isinstance(block, Drawing | Chart)])
                continue
            for block in run:
                if isinstance(block, Table):
                    table = self._in_short(block)
                    if (level - 1, table.title) not in self.headings:
                        self.await_heading(level, table.title + suffix)
                    self.table(table)
                elif isinstance(block, str):
                    self.start()
                    self.paper.paragraph(block, "par" if block is blocks[-1] else "lead")

    def _figures(self, figures: list[Figure]) -> None:
        self.start()
        most = min(MOST_FIGURES, max(5, MOST_LINES // (4 * len(figures[0].items) + 1)))
        set_figures(self.paper, figures[:most])
        if len(figures) > most:
            words = f"{len(figures) - most} more figures are left out. Their values are in the workbook."
            self.paper.paragraph(words, "remark")

    def _in_short(self, table: Table) -> Table:
        if table.digest is None or self.report == "full":
            return table
        return replace(table.digest(), digest=None)

    def table(self, table: Table) -> None:
        table = self._in_short(table)
        paper, chosen = self.paper, self._selection(table)
        shown = chosen.table
        if not shown.rows and not chosen.remark and self.report != "full":
            return
        lines, explanation = [], []
        if self.report == "full" or table.steps or (table.note, table.formula) not in self._explained:
            source = table if table.kind == "equations" or table.across else shown
            lines = self.worker.lines(source, table, WORKED_LINES[self.report])
            explanation = self._explanation(table, lines)
        if table.note:
            self._explained.add((table.note, table.formula))
        remark = [f"#remark({paper.markup.text(chosen.remark)})"] if chosen.remark else []
        if not shown.rows or chosen.is_omitted:
            self.start()
            paper.lines += [*explanation, *remark]
            return
        self._cells -= max(len(shown.rows) * len(shown.columns), 100)
        typeset = Typeset(shown, paper.markup, self.units)
        is_too_wide = typeset.width * SMALLEST > paper.upright
        if shown.kind != "plain" and is_too_wide and self._whole_on_one_page(shown, explanation):
            return
        turned = is_too_wide and self._needs_turning(typeset)
        self.start(turned)
        if typeset.all_zero and shown.kind == "plain":
            paper.lines += [*explanation, '#remark("Every value is zero.")']
        elif explanation and len(shown.rows) < 20 and typeset.liked_width < NARROW * paper.upright:
            words, measured = "\n\n".join(explanation), "".join(f"{line}, " for line in lines)
            paper.lines.append(
                f"#beside({typeset.liked_width + 2:.1f}pt, ({measured}))"
                f"[{words}][{typeset.source(typeset.liked_width)}][{''.join(remark)}]"
            )
        elif turned:
            paper.lines += [*explanation, typeset.source(paper.turned, height=paper.turned_height - 105), *remark]
        else:
            grid = typeset.source(paper.upright)
            paper.lines += [*explanation, f"#lead[{grid}]" if remark else grid, *remark]

    def _selection(self, table: Table) -> Selection:
        """A table of equations that is too wide is written out as equations, and its inverse is left out."""
        rows = len(table.rows)
        omitted = Selection(table, f"See the workbook for this table of {rows:,} rows.", is_omitted=True)
        is_wide = len(table.columns) > MOST_COLUMNS
        is_inverse = table.kind == "matrix" and rows == self._too_wide == len(table.columns) - table.keys
        if table.kind == "equations":
            self._too_wide = rows if is_wide else 0
            if is_wide and rows <= MOST_OF_A_WHOLE_TABLE and (listed := written_out(table, self.units)):
                return Selection(listed)
        if is_inverse or self._cells < 0 or (table.kind != "plain" and (is_wide or rows > MOST_OF_A_WHOLE_TABLE)):
            return omitted
        chosen = select(table, self.report, self.units)
        return omitted if is_wide and len(chosen.table.rows) * len(chosen.table.columns) > 3_000 else chosen

    def _explanation(self, table: Table, lines: list[str]) -> list[str]:
        """The source of a table's note, its formulas and its worked lines."""
        markup, parts = self.paper.markup, []
        if table.note:
            parts.append(f"#lead({markup.text(table.note)})")
        if self.report == "summary":
            return parts
        formulas = [f"$display({markup.formula(formula)})$" for formula in table.formula.split(";") if formula]
        rows = [formulas, lines] if len(formulas) > 1 else [[*formulas, *lines]]
        return [*parts, *(f"#worked({', '.join(row)})" for row in rows if row)]

    def _whole_on_one_page(self, table: Table, explanation: list[str]) -> bool:
        """Sets a wide matrix in one piece, if it can: tightly, then turned, then with its rows' names in a key."""
        paper, key = self.paper, []
        typeset = Typeset(table, paper.markup, self.units, tight=True)
        if typeset.width * SMALLEST <= paper.upright:
            self.start()
            paper.lines += [*explanation, typeset.source(paper.upright)]
            return True
        if len(table.rows) <= SHORT and len(typeset.tiles(paper.upright)) == 2:
            return False
        room, height = paper.turned, paper.turned_height - 105
        if typeset.width * SMALLEST > room and table.keys == 2:
            names = "; ".join(f"({value_of(row[0])})\u00a0{value_of(row[1])}" for row in table.rows)
            key = [f"#remark({paper.markup.text(f'Rows: {names}.')})"]
            height -= paper.height_of(names, 8.5, room)
            unnamed = part_of(table, range(len(table.rows)), [0, *range(2, len(table.columns))])
            typeset = Typeset(unnamed, paper.markup, self.units, tight=True)
        overhang = max(typeset.width * SMALLEST + 1 - room, 0)
        if overhang > MOST_OVERHANG or typeset.height(room + overhang, SMALLEST) > height + 30:
            return False
        self.start(turned=True)
        source = typeset.source(room + overhang, height=height + 30)
        paper.lines += [*explanation, f"#pad(x: -{overhang / 2:.1f}pt)[{source}]", *key]
        return True

    def _needs_turning(self, typeset: Typeset) -> bool:
        """For a table that is too wide. Two short parts read better than a turned page."""
        parts = len(typeset.tiles(self.paper.upright))
        if len(typeset.table.rows) <= (16 if typeset.table.kind == "plain" else SHORT):
            return parts > 2
        return parts > len(typeset.tiles(self.paper.turned))
