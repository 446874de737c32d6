"""DataFrames to raw cells, so that a model built in Python is validated like any other."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from calcsheets.model.headers import match_name
from calcsheets.model.raw import SPACES, Numbers, RawSheet
from calcsheets.model.schema import FORMAT, SheetSpec
from calcsheets.model.sheets.project import PROJECT
from calcsheets.model.words.columns import meanings


def sheet_of_rows(name: str, rows: Iterable[Sequence[Any]]) -> RawSheet:
    sheet = RawSheet(name)
    for row, cells in enumerate(rows):
        for column, value in enumerate(cells):
            sheet.put(row, column, value)
    return sheet


def sheet_of_records(name: str, records: Sequence[Mapping[str, Any]]) -> RawSheet:
    header = list(dict.fromkeys(key for record in records for key in record))
    return sheet_of_rows(name, [header, *([record.get(key) for key in header] for record in records)])


def sheet_of_table(spec: SheetSpec, table: Any) -> RawSheet:
    """From a DataFrame, or anything that makes one. An index that is named like a column counts as one."""
    import pandas as pd

    frame = table if isinstance(table, pd.DataFrame) else pd.DataFrame(table)
    levels = [level for level in frame.index.names if isinstance(level, str) and level not in frame.columns]
    if levels and _fields_named(levels, spec) - _fields_named(frame.columns, spec):
        frame = frame.reset_index(levels)
    is_headed = not spec.grid or all(isinstance(label, str) for label in frame.columns)  # numbers are no header
    columns: dict[int, dict[int, object] | Numbers] = {}
    for position, (label, series) in enumerate(frame.items()):
        cells = _cells([label], 0) if is_headed else {}
        if cells and _are_numbers(series):
            columns[position] = Numbers([cells[0], *series.tolist()])
            continue
        cells.update(_column(series, first=int(is_headed)))
        if cells:
            columns[position] = cells
    return RawSheet(spec.name, by_column=columns)


def _fields_named(headers: Iterable[object], spec: SheetSpec) -> set[str]:
    known = {word: meaning.field for word, meaning in meanings(spec, FORMAT, True).items()}
    return {found[0].name for header in headers if (found := match_name(header, known))}


def _column(series: Any, first: int) -> Iterable[tuple[int, object]]:
    """The filled cells with their rows. A column of texts is taken whole."""
    values = series.tolist()
    if set(map(type, values)) == {str} and all(text.strip(SPACES) for text in set(values)):
        return enumerate(values, first)
    if series.hasnans:
        values = [None if missing else value for value, missing in zip(values, series.isna().tolist(), strict=True)]
    return _cells(values, first).items()


def _are_numbers(series: Any) -> bool:
    kind = series.dtype.kind if isinstance(series.dtype, np.dtype) else ""
    return kind in ("i", "u") or (kind == "f" and not np.isnan(series.to_numpy()).any())


def _cells(values: list[Any], first: int) -> dict[int, object]:
    cells: dict[int, object] = {}
    for row, given in enumerate(values, first):
        value = given.item() if hasattr(given, "item") and getattr(given, "size", 1) == 1 else given
        if value is not None and not (isinstance(value, str) and not value.strip(SPACES)):
            cells[row] = value if isinstance(value, Hashable) else str(value)
    return cells


def sheet_of_settings(settings: Any) -> RawSheet:
    if isinstance(settings, Mapping) and set(settings) != {"setting", "value"}:
        rows = (
            (key, "; ".join(value) if isinstance(value, list | tuple) else value) for key, value in settings.items()
        )
        return sheet_of_rows(PROJECT.name, [("setting", "value"), *rows])
    return sheet_of_table(PROJECT, settings)
