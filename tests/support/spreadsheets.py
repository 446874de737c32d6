"""Editing a written workbook, and recalculating it in IronCalc and in LibreOffice."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import ironcalc
import openpyxl
import pytest

import calcsheets
from tests.support.lint import lint

RESULT_SHEETS = ("Member forces", "Bending moments", "Reactions", "Displacements")
PROGRAMS = ("IronCalc", "LibreOffice")


def libreoffice(paths, ending, folder):
    """Saves files again with LibreOffice, in one run. In CI its absence is a failure."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if program is None:
        if os.environ.get("CI"):
            pytest.fail("LibreOffice is needed in CI")
        pytest.skip("LibreOffice is not installed")
    profile = Path(tempfile.gettempdir()) / f"calcsheets-libreoffice-{os.getpid()}"
    command = [
        program,
        f"-env:UserInstallation={profile.as_uri()}",
        "--headless",
        "--convert-to",
        ending,
        "--outdir",
        folder,
    ]
    subprocess.run([*map(str, command), *map(str, paths)], check=True, capture_output=True, timeout=280)
    return [Path(folder) / f"{Path(path).stem}.{ending.split(':')[0]}" for path in paths]


def find_cell(book, sheet, row, column):
    """A cell of an input sheet: by the row's number from 0 and the column's name, or by a setting's name."""
    cells = book[sheet]
    if sheet == "Project":
        return next(r[1] for r in cells.iter_rows() if str(r[0].value).split(" [")[0] == column)
    return cells.cell(row + 2, next(c.column for c in cells[1] if str(c.value).split(" [")[0] == column))


def edit(path, edits, target):
    """``edits`` maps (sheet, row, column) to a value or a function of the old one. Saving drops every stored value."""
    book = openpyxl.load_workbook(path)
    for cell in (cell for sheet in book for cell in sheet._cells.values() if cell.comment):
        cell.comment = None  # IronCalc cannot load notes as openpyxl saves them
    if callable(edits):
        edits(book)
    else:
        for place, new in edits.items():
            cell = find_cell(book, *place)
            cell.value = new(cell.value) if callable(new) else new
    book.save(target)
    return target


def stored_values(path, only=None):
    """Each sheet's values by (row, column), from 1."""
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    sheets = [sheet for sheet in book if only is None or sheet.title in only]
    values = {
        s.title: {(c.row, c.column): c.value for row in s.iter_rows() for c in row if c.value is not None}
        for s in sheets
    }
    book.close()
    return values


def recalculate(paths, program):
    """The values of each workbook, which must have been saved by ``edit``."""
    if program == "LibreOffice":
        return [stored_values(path) for path in libreoffice(paths, "xlsx", Path(paths[0]).parent / "recalculated")]
    found = []
    for path in paths:
        model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        model.evaluate()
        names = [
            sheet["name"] if isinstance(sheet, dict) else sheet.name for sheet in model.get_worksheets_properties()
        ]
        values = {name: {} for name in names}
        for sheet, row, column in model.get_all_cells():
            if (value := model.get_cell_value(sheet, row, column)) is not None:
                values[names[sheet]][row, column] = value
        found.append(values)
    return found


def status(values):
    return values["Summary"][2, 1]


def errors(values):
    return [(sheet, place, v) for sheet, cells in values.items() for place, v in cells.items()
            if isinstance(v, str) and v.startswith(("#", "Err:"))]  # fmt: skip


def is_number(value):
    return isinstance(value, int | float) and not isinstance(value, bool)


def assert_same_numbers(found, path, sheets, tolerance):
    """The sheets have the numbers of the workbook at ``path``, to a share of the largest under the same unit.

    The engine's values, in italics, are left out: no formula gives them.
    """
    book, compared = openpyxl.load_workbook(path, data_only=True, read_only=True), 0
    for name in sheets:
        units, cells = {}, []
        for cell in (cell for row in book[name].iter_rows() for cell in row):
            if isinstance(cell.value, str) and cell.font.b:
                units[cell.column] = cell.value.partition("[")[2] + "at" * cell.value.startswith("at\n")
            elif is_number(cell.value) and not cell.font.i:
                cells.append((cell, units.get(cell.column)))
        sizes = {unit: max(abs(c.value) for c, u in cells if u == unit) for unit in {unit for _, unit in cells}}
        floor = 1e-6 * max(sizes.values(), default=0.0)
        for cell, unit in cells:
            value = found[name].get((cell.row, cell.column))
            assert is_number(value), f"{name}!{cell.coordinate} is {value!r}"
            assert abs(value - cell.value) <= tolerance * max(sizes[unit], floor) + 1e-13, (
                f"{name}!{cell.coordinate} is {value}, but a fresh solve gives {cell.value}"
            )
        compared += len(cells)
    book.close()
    assert compared, "no live number was compared"


def assert_live(jobs, folder, program, sheets=RESULT_SHEETS, tolerance=1e-8):
    """For each (model, methods, edits): the edited results recalculate to what a fresh solve of them gives.

    ``program`` may be several. Give several jobs at once where you can: LibreOffice takes seconds to start.
    """
    edited, fresh, before = [], [], []
    for number, (model, methods, edits) in enumerate(jobs):
        first = folder / f"first-{number}.xlsx"
        calcsheets.solve(model, methods).write(first)
        lint(first)
        before.append(stored_values(first, sheets))
        edited.append(edit(first, edits, folder / f"edited-{number}.xlsx"))
        fresh.append(folder / f"fresh-{number}.xlsx")
        calcsheets.solve(calcsheets.read(edited[-1]), methods).write(fresh[-1])
    programs = [program] if isinstance(program, str) else program
    runs = (run for name in programs for run in zip(recalculate(edited, name), fresh, before, strict=True))
    for values, path, old in runs:
        assert errors(values) == []
        assert status(values).startswith("All live checks pass"), str(list(values["Checks"].values()))
        present = [name for name in sheets if name in values]
        assert_same_numbers(values, path, present, tolerance)
        changes = (
            abs(values[name][place] - v) > 1e-6 * abs(v) > 0
            for name in present
            for place, v in old[name].items()
            if is_number(v)
        )
        assert any(changes), "the edit changed nothing"
