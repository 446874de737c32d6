"""The tables that the standard report prints, without setting it."""

import calcsheets
from calcsheets.render.pdf.markup import Markup
from calcsheets.render.pdf.worked import Worker
from calcsheets.working.symbols import plain
from calcsheets.working.tables import Table, value_of


def printed(model, *methods):
    """The Working part's tables by title. Their worked lines are written too, so that a fault in one is raised."""
    calculation = calcsheets.solve(model, methods)._calculation
    worker, found = Worker([], Markup(), calculation.inputs.units), {}
    for sheet in calculation.working.sheets:
        if sheet.part != "working" or not sheet.in_report or sheet.report == "full":
            continue
        for block in sheet.digest() if sheet.digest else sheet.blocks:
            if isinstance(block, Table) and block.in_report and block.report != "full":
                table = block.digest() if block.digest else block
                worker.lines(table, table, 2)
                found[plain(table.title)] = table
    return found


def titled(tables, start):
    (table,) = (table for title, table in tables.items() if title.startswith(start))
    return table


def rows_of(table):
    """Each row's values, with its text plain."""
    return [[plain(cell) if isinstance(cell, str) else value_of(cell) for cell in row] for row in table.rows]


def last_of(table, name):
    """The last value in the row of this name."""
    (row,) = (row for row in rows_of(table) if row[0] == name)
    return row[-1]
