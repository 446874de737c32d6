"""A model, from a file or from DataFrames."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calcsheets.model.headers import match_name
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problem, file_error, suggestion
from calcsheets.model.raw import RawBook, RawSheet
from calcsheets.model.sheets import settings, sheets
from calcsheets.model.sheets.project import PROJECT
from calcsheets.model.subject import Subject, understand
from calcsheets.model.table import InputTable
from calcsheets.model.values import Reading
from calcsheets.model.words.columns import setting_meanings
from calcsheets.reading import read_model_cells
from calcsheets.reading.frames import sheet_of_rows, sheet_of_settings, sheet_of_table

if TYPE_CHECKING:
    import pandas as pd

    from calcsheets.render.xlsx.inputs import InputGrid


class Model:
    """A validated model. It never changes: each table is handed out as a fresh DataFrame, in the project's units.

    Each keyword is a sheet's name in lower case, with ``_`` for a space, and takes a DataFrame with that sheet's
    columns. ``project`` may also be a dictionary of settings. Raises InputError with every problem found.
    """

    _subject: Subject

    def __init__(self, **tables: Any) -> None:
        self._subject = understand(
            RawBook([_raw_sheet(name, table) for name, table in tables.items() if table is not None])
        )

    def __getattr__(self, name: str) -> "pd.DataFrame":
        if name.startswith("_"):
            raise AttributeError(name)
        import pandas as pd

        inputs = self._subject.inputs
        if name == PROJECT.attribute:
            known = settings(inputs.structure, inputs.format)
            rows = [(setting.name, inputs.setting(setting.name)) for setting in known]
            return pd.DataFrame([row for row in rows if row[1] is not None], columns=["setting", "value"])
        for table in inputs.tables.values():
            if table.spec.attribute == name:
                return _data_frame(table, inputs)
        raise AttributeError(f"A {inputs.structure} model has no table '{name}'.{suggestion(name, self._names())}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._names()]

    def _names(self, filled: bool = False) -> list[str]:
        tables = self._subject.inputs.tables.values()
        return [PROJECT.attribute, *(table.spec.attribute for table in tables if table or not filled)]

    @property
    def warnings(self) -> list[Problem]:
        return list(self._subject.inputs.warnings)

    def replace(self, **tables: Any) -> "Model":
        """A new model with some tables replaced. A dictionary for ``project`` changes only the settings named."""
        from calcsheets.render.xlsx.inputs import input_grids

        inputs = self._subject.inputs
        grids = {grid.spec.attribute: grid for grid in input_grids(inputs).values()}
        raw = {name: _as_typed(grid) for name, grid in grids.items()}
        if isinstance(changes := tables.get(PROJECT.attribute), dict):
            tables[PROJECT.attribute] = _other_settings(grids[PROJECT.attribute], changes, inputs.format) | changes
        raw |= {name: _raw_sheet(name, [] if table is None else table) for name, table in tables.items()}
        return model_of(RawBook(list(raw.values())))

    def write(self, path: str | PathLike[str], *, force: bool = False) -> Path | None:
        """Saves the model as an xlsx workbook. Returns the backup's path, if ``force`` replaced an edited file."""
        from calcsheets.render.files import write_file
        from calcsheets.render.xlsx.inputs import model_workbook

        if Path(path).suffix.lower() != ".xlsx":
            raise file_error(f"'{path}' must end in .xlsx.")
        backup = write_file(Path(path), model_workbook(self._subject.inputs), force, self._subject.inputs.sources)
        return backup.path if backup else None

    def __repr__(self) -> str:
        inputs = self._subject.inputs
        counts = ", ".join(f"{len(table)} {name.lower()}" for name, table in inputs.tables.items() if table)
        return f"<Model of a {inputs.structure}: {counts or 'settings only'}>"

    def _repr_html_(self) -> str:
        return html_tables(
            {name.replace("_", " ").capitalize(): getattr(self, name) for name in self._names(filled=True)}
        )


def _typed(value: Any) -> Any:
    return value.text if isinstance(value, Reading) else value


def _as_typed(grid: "InputGrid") -> RawSheet:
    rows = (list(map(_typed, row)) for row in grid.rows)
    return sheet_of_rows(grid.spec.name, rows)


def _other_settings(project: "InputGrid", changes: dict[str, Any], format_number: int) -> dict[Any, Any]:
    """The settings that ``changes`` does not name, under any of their names."""
    known = setting_meanings(None, format_number)
    changed = {found[0].name for key in changes if (found := match_name(key, known))}
    listed = zip(project.fields, project.rows[1:], strict=True)
    return {row[0]: row[1] for setting, row in listed if setting.name not in changed}


def _data_frame(table: InputTable, inputs: Inputs) -> "pd.DataFrame":
    """The columns that were given or are required. An absent sheet has all its columns, and no rows."""
    import pandas as pd

    if table.spec.grid:
        names = list(table.columns)
    else:
        offered = [field for field in table.spec.fields if field.since <= inputs.format]
        names = [field.name for field in offered if field.name in table.columns or field.required or not table.columns]
        names += table.others
    return pd.DataFrame({name: _series(table, name, inputs) for name in names})


def _series(table: InputTable, name: str, inputs: Inputs) -> "pd.Series":
    import pandas as pd

    values = table[name]
    kind = table.columns[name].field.kind if name in table.columns else ""
    if kind == "restraint":  # a bare 1 would be refused if the table were given back
        unit = table.columns[name].field.own_unit(inputs.units).name
        values = [f"1 {unit}" if value == 1 else value for value in values]
    return pd.Series([_typed(value) for value in values], dtype=float if kind == "number" else object)


def html_tables(tables: dict[str, "pd.DataFrame"]) -> str:
    return "".join(
        f"<h4>{title}</h4>{table.to_html(index=False, max_rows=40, na_rep='')}" for title, table in tables.items()
    )


def _raw_sheet(attribute: str, table: Any) -> RawSheet:
    known = {spec.attribute: spec for spec in sheets()}
    if attribute not in known:
        raise TypeError(f"'{attribute}' is not a table of a model.{suggestion(attribute, known)}")
    spec = known[attribute]
    if spec is PROJECT:
        return sheet_of_settings(table)
    return sheet_of_table(spec, table)


def model_of(book: RawBook, *sources: Path) -> Model:
    model = Model.__new__(Model)
    subject = understand(book)
    model._subject = replace(subject, inputs=replace(subject.inputs, sources=sources))
    return model


def read(path: str | PathLike[str]) -> Model:
    """Reads an xlsx, xlsm, xls or ods workbook, or a folder of CSV files. Raises InputError with every problem."""
    return model_of(read_model_cells(Path(path)), Path(path).absolute())
