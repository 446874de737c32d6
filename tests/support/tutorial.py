"""The tutorial's workbooks, typed from the tables on its page as a reader would type them."""

import re

import openpyxl

from tests.support.models import ROOT, TEMPLATES, save
from tests.support.spreadsheets import find_cell

PAGE = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
TABLE = r"((?:^\|.*\n)+)"


def _value(text):
    try:
        return float(text)
    except ValueError:
        return text.strip() or None


def _rows(table):
    header, _, *body = table.splitlines()
    return [[_value(cell) for cell in line.split("|")[1:-1]] for line in (header, *body)]


def type_beam(path):
    """Each table goes on the tab that its paragraph begins with, in bold."""
    book = openpyxl.load_workbook(TEMPLATES / "blank-frame.xlsx")
    for tab, table in re.findall(rf"^\*\*([\w ]+)\*\*(?:.+\n)+\n{TABLE}", PAGE, re.M):
        header, *rows = _rows(table)
        for number, row in enumerate(rows):
            cells = [row] if tab == "Project" else zip(header, row, strict=True)
            for column, value in cells:
                find_cell(book, tab, number, column).value = value
    book.save(path)
    return path


def type_hand_calculation(path):
    last_table = re.findall(TABLE, PAGE, re.M)[-1]
    return save({"Sheet1": _rows(last_table)}, path)
