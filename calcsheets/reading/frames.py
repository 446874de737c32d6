"""DataFrames to raw cells, so that a model built in Python is validated like any other."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from calcsheets.model.raw import RawSheet
from calcsheets.model.schema import fold


def sheet_of_rows(name: str, rows: Iterable[Sequence[Any]]) -> RawSheet:
    sheet = RawSheet(name)
    for row, cells in enumerate(rows):
        for column, value in enumerate(cells):
            sheet.put(row, column, value)
    return sheet


def sheet_of_records(name: str, records: Sequence[Mapping[str, Any]]) -> RawSheet:
    header = list(dict.fromkeys(key for record in records for key in record))
    return sheet_of_rows(name, [header, *([record.get(key) for key in header] for record in records)])


def sheet_of_table(name: str, table: Any, known: Iterable[str] = (), grid: bool = False) -> RawSheet:
    """From a DataFrame, or anything that makes one. A named index counts as columns."""
    import pandas as pd

    frame = table if isinstance(table, pd.DataFrame) else pd.DataFrame(table)
    names = {fold(word) for word in known}
    if any(
        isinstance(level, str) and fold(level) in names and level not in frame.columns for level in frame.index.names
    ):
        frame = frame.reset_index()
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    rows = (
        [value.item() if hasattr(value, "item") else value for value in row] for row in [list(frame.columns), *cells]
    )
    if grid and not all(isinstance(label, str) for label in frame.columns):  # numbered columns are not a row of data
        next(rows)
    return sheet_of_rows(name, rows)


def sheet_of_settings(name: str, settings: Any) -> RawSheet:
    if isinstance(settings, Mapping) and set(settings) != {"setting", "value"}:
        rows = (
            (key, "; ".join(value) if isinstance(value, list | tuple) else value) for key, value in settings.items()
        )
        return sheet_of_rows(name, [("setting", "value"), *rows])
    return sheet_of_table(name, settings, ["setting"])
