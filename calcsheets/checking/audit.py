"""Auditing a results workbook: it is written afresh from its own record of the inputs, and the two are compared."""

import tempfile
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from calcsheets.calculate import calculate
from calcsheets.checking.earlier import compare_earlier
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import InputError, listing, refusal
from calcsheets.model.raw import NO_STORED_VALUE, SOLVED_SHEET, RawBook, RawSheet, Unreadable
from calcsheets.model.sheets import settings
from calcsheets.model.sheets.project import TITLE_BLOCK
from calcsheets.model.subject import understand
from calcsheets.model.table import InputTable
from calcsheets.reading import file_kind, read_cells, record_of
from calcsheets.render.front import Calculation
from calcsheets.render.xlsx.digest import normal_form
from calcsheets.render.xlsx.layout import SUMMARY
from calcsheets.render.xlsx.results import Plan, results_workbook
from calcsheets.render.xlsx.sections import LAYOUT_FACT
from calcsheets.working.expr import Choice
from calcsheets.working.marks import Finding, Mark, Review, shown
from calcsheets.working.matrix import Element

MOST_PER_SHEET = 12
_AGAIN = "Run calcsheets solve on this workbook for a clean one."


def audit(path: Path, inputs: Inputs, record: dict[str, list[str]]) -> Review:
    if file_kind(path) != "xlsx":
        raise refusal(None, "Only an xlsx workbook's formulas can be audited. Save it as xlsx.")
    sheets = {sheet.name: sheet for sheet in read_cells(path, lambda _: True).sheets}
    try:
        subject = understand(_as_solved(sheets[SOLVED_SHEET]))
        working, methods, _ = calculate(subject)
    except (InputError, TypeError, ValueError):
        subject = None
    if subject is None or record.get("Fingerprint") != [subject.inputs.fingerprint]:
        text = f"The hidden sheet '{SOLVED_SHEET}' has been altered, so nothing here can be trusted. {_AGAIN}"
        return Review(
            findings=[Finding(text, (f"{SOLVED_SHEET}!A1",))], done=["Audit: the record of the inputs is damaged."]
        )
    calculation = Calculation(subject.inputs, working, methods)
    plan = Plan(calculation)
    stated = record.get("Own sheets", [])
    review = Review()
    for name in stated:
        if name not in sheets:
            review.findings.append(Finding(f"The sheet '{name}' has been deleted or renamed. {_AGAIN}"))
    edited = _edits(subject.inputs, inputs)
    fresh = _written_afresh(calculation, plan) if record.get(LAYOUT_FACT) == plan.layout.record() else None
    if fresh and record_of(fresh[SOLVED_SHEET]).get("Formulas") == record.get("Formulas"):
        alike = [name for name in stated if name in sheets]
        changed = _cell_by_cell(sheets, fresh, alike, plan, disturbed=bool(edited or review.findings))
        count = sum(len(fresh[name].formulas) for name in alike)
        review.done.append(
            f"Audit: {count:,} formulas on {len(alike)} sheets, the values and the inputs were compared with a fresh "
            "solution."
        )
    else:
        comparison = compare_earlier(sheets, record, plan.layout, bool(edited))
        changed = comparison.marks
        review.findings += comparison.findings
        review.done += comparison.done
    review.cells = changed + edited
    review.findings += _grouped(changed)
    if edited:
        text = (
            "The inputs have been edited since this was solved: "
            f"{listing(f'{m.cell} ({m.comment})' for m in edited)}. The "
            f"engine's results and checks no longer belong to them, nor do the formulas if the status says so. {_AGAIN}"
        )
        review.findings.append(Finding(text, tuple(mark.cell for mark in edited)))
    return review


def _written_afresh(calculation: Calculation, plan: Plan) -> dict[str, RawSheet]:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "fresh.xlsx").write_bytes(results_workbook(calculation, plan))
        return {sheet.name: sheet for sheet in read_cells(path, lambda _: True).sheets}


def _cell_by_cell(
    sheets: dict[str, RawSheet], fresh: dict[str, RawSheet], names: list[str], plan: Plan, disturbed: bool
) -> list[Mark]:
    """``names`` are the tabs that the workbook still has, of those that were written."""
    is_whole = len(names) == len(record_of(fresh[SOLVED_SHEET])["Own sheets"])
    changed = [mark for name in (*names, SOLVED_SHEET) for mark in _formulas(sheets[name], fresh[name], is_whole)]
    # Recalculation changes the cells of arrays and formulas, so they are judged only if nothing has given it cause.
    calm = not (changed or disturbed)
    computed = {at for expr, at in plan.layout.homes.items() if isinstance(expr, Element)}
    if SUMMARY in names:
        rows = range(plan.summary.end)
        changed += _values(sheets[SUMMARY], fresh[SUMMARY], computed, False, rows)
    choices = [at for expr, at in plan.layout.homes.items() if isinstance(expr, Choice)]
    for page in plan.layout.pages:
        if page.name in names and not page.hidden:
            picked: set[int] = set()  # the rows of sheets that follow a drop-down list
            for placed in page.sheets:
                if any(at.sheet == page.name and placed.row <= at.row < placed.end for at in choices):
                    picked.update(range(placed.row, placed.end))
            changed += _values(sheets[page.name], fresh[page.name], computed, calm, set(fresh[page.name].rows) - picked)
    return changed


def _as_solved(record: RawSheet) -> RawBook:
    sheets, row = [], 0
    for top in sorted(record.rows):
        cells = record.rows[top]
        if top >= row and cells.get(0) == "Sheet":
            height, width = (int(str(cells.get(column))) for column in (2, 3))
            sheet = RawSheet(str(cells.get(1)))
            for line in range(min(height, len(record.rows))):
                if kept := {at: value for at, value in record.rows.get(top + 1 + line, {}).items() if at < width}:
                    sheet.rows[line] = kept
            sheets.append(sheet)
            row = top + 1 + height
    return RawBook(sheets)


def _formulas(found: RawSheet, fresh: RawSheet, comparable: bool) -> list[Mark]:
    marks = []
    for place, formula in sorted(fresh.formulas.items()) if comparable or fresh.name != SOLVED_SHEET else ():
        value, right = found.rows.get(place[0], {}).get(place[1]), fresh.rows.get(place[0], {}).get(place[1])
        was = f"It should be {formula[:160]}, which gives {_text(right) or 'a blank'}."
        if place not in found.formulas:
            how = "deleted" if value is None else f"overwritten with {_text(value)}"
            comment = f"The formula has been {how}. {was}"
            marks.append(Mark(found.cell(*place), "overwritten", _plain(value), _plain(right), "", comment))
        elif normal_form(found.formulas[place]) != normal_form(formula):
            comment = f"The formula has been altered to {found.formulas[place][:160]}. {was}"
            marks.append(Mark(found.cell(*place), "altered", found.formulas[place], formula, "", comment))
    return marks


def _values(found: RawSheet, fresh: RawSheet, computed: set[Any], calm: bool, rows: Iterable[int]) -> list[Mark]:
    """Typed numbers and labels always; the stored results of formulas, if ``calm``."""
    sizes = _sizes(fresh)
    marks = []
    for row, column, right in ((r, c, v) for r in sorted(rows) for c, v in fresh.rows.get(r, {}).items()):
        value, place = found.rows.get(row, {}).get(column), (row, column)
        is_result = place in fresh.formulas or (fresh.name, row, column) in computed
        if place in found.formulas and place not in fresh.formulas and not is_result:
            comment = f"The value {_text(right)} has been replaced by the formula {found.formulas[place][:160]}."
            marks.append(Mark(found.cell(*place), "altered", found.formulas[place], _plain(right), "", comment))
            continue
        if is_result and (not calm or value == NO_STORED_VALUE or not isinstance(right, int | float)):
            continue
        if isinstance(right, int | float) and isinstance(value, int | float):
            noise = 1e-7 * sizes[place] + 1e-9 if is_result else 1e-11 * sizes[place] + 1e-13
            if abs(value - right) <= 1e-6 * abs(right) + noise:
                continue
        elif _text(value).split() == _text(right).split():
            continue
        if place in fresh.formulas:
            comment = f"The stored result {_text(value)} is not what its formula gives, {_text(right)}. Recalculate."
            marks.append(Mark(found.cell(*place), "stale", _plain(value), _plain(right), "", comment))
        else:
            comment = f"The value has been overwritten with {_text(value) or 'a blank'}. It should be {_text(right)}."
            marks.append(Mark(found.cell(*place), "overwritten", _plain(value), _plain(right), "", comment))
    return marks


def _sizes(sheet: RawSheet) -> dict[tuple[int, int], float]:
    """For each number, the largest magnitude in its column between the blank rows that bound its table."""
    runs: dict[tuple[int, int], list[int]] = defaultdict(list)
    for count, row in enumerate(sorted(sheet.rows)):
        for column, value in sheet.rows[row].items():
            if isinstance(value, int | float):
                runs[row - count, column].append(row)
    sizes: dict[tuple[int, int], float] = {}
    for (_, column), rows in runs.items():
        size = max(abs(value) for row in rows if isinstance(value := sheet.rows[row][column], int | float))
        sizes |= {(row, column): size for row in rows}
    return sizes


def _plain(value: object) -> float | str | None:
    if value is None or isinstance(value, Unreadable):
        return None
    return value if isinstance(value, int | float) else str(value)


def _text(value: object) -> str:
    return "an error" if isinstance(value, Unreadable) else shown(_plain(value))


def _grouped(marks: list[Mark]) -> list[Finding]:
    """A finding for each cell, up to a dozen a sheet. Where a cell was overwritten, stale ones merely follow."""
    if any(mark.verdict != "stale" for mark in marks):
        marks = [mark for mark in marks if mark.verdict != "stale"]
    by_sheet = defaultdict(list)
    for mark in marks:
        by_sheet[mark.cell.rpartition("!")[0]].append(mark)
    findings = []
    for name, found in by_sheet.items():
        findings += [Finding(f"{mark.cell}: {mark.comment}", (mark.cell,)) for mark in found[:MOST_PER_SHEET]]
        if rest := tuple(mark.cell for mark in found[MOST_PER_SHEET:]):
            findings.append(
                Finding(f"{len(rest)} more cells of '{name}' differ. Rows may have been inserted or moved.", rest)
            )
    return findings


def _column(table: InputTable, name: str) -> list[Any]:
    known = name in table.columns or any(column.name == name for column in table.spec.fields)
    return table[name] if known else [None] * len(table)


def _edits(solved: Inputs, now: Inputs) -> list[Mark]:
    pairs: list[tuple[str, Any, Any]] = [
        (now.setting_cell(s.name), solved.setting(s.name), now.setting(s.name))
        for s in settings(solved.structure)
        if s not in TITLE_BLOCK
        and s.name not in ("paper", "methods")
        and (s.name == "structure" or solved.structure == now.structure)
    ]
    for name, table in now.tables.items():
        old = solved.tables.get(name)
        if old is None or name == "Claims":
            continue
        if len(table) < len(old):
            pairs.append((table.cell(-1, ""), f"{len(old)} rows", f"{len(table)} rows"))
            continue
        pairs += [(table.cell(row, ""), "no row", "a new row") for row in range(len(old), len(table))]
        for column in dict.fromkeys([*old.columns, *table.columns]):
            before, after = (_column(source, column) for source in (old, table))
            pairs += [
                (table.cell(row, column), a, b) for row, (a, b) in enumerate(zip(before, after, strict=False)) if a != b
            ]

    def differ(old: Any, new: Any) -> bool:
        return abs(old - new) > 1e-12 * abs(old) if isinstance(old, float) and isinstance(new, float) else old != new

    return [
        Mark(cell, "edited", _plain(new), _plain(old), "", f"from {_text(old) or 'blank'} to {_text(new) or 'blank'}")
        for cell, old, new in pairs
        if differ(old, new)
    ]
