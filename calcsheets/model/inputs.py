"""A whole model's validated tables and settings."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from calcsheets.model.problems import Problem, Unread
from calcsheets.model.sheets import settings
from calcsheets.model.sheets.project import TITLE_BLOCK
from calcsheets.model.table import InputColumn, InputTable
from calcsheets.model.units import STANDARD_GRAVITY, Units

# Defaults that columns have since lost. The fingerprints in released worksheets and results were taken with them.
_FORMAT_1_DEFAULTS = {("Moving loads", "axle factor"): 1.0}


@dataclass
class Inputs:
    """``inputs["Nodes"]`` is a table, empty if the sheet is absent. ``inputs.setting("g")`` is a setting."""

    structure: str
    units: Units
    tables: dict[str, InputTable]
    settings: dict[str, InputColumn]  # those that the file lists, each as a column of one value
    setting_cells: dict[str, str]
    warnings: list[Problem] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)  # each is among the warnings too
    sources: tuple[Path, ...] = ()  # the files that it was read from, which are never written to
    left_behind: list[str] = field(default_factory=list)  # the user's own sheets, columns and formulas
    as_typed: dict[str, InputTable] = field(default_factory=dict)  # tables before their blanks were filled by name

    def __getitem__(self, name: str) -> InputTable:
        return self.tables[name]

    def setting(self, name: str) -> Any:
        """A setting in the project's units, or its default."""
        if name in self.settings and self.settings[name].values[0] is not None:
            return self.settings[name].values[0]
        if name == "g":
            return STANDARD_GRAVITY / self.units.length.size
        return next(setting.default for setting in settings(self.structure) if setting.name == name)

    def is_set(self, name: str) -> bool:
        """Whether the file gives the setting a value."""
        return name in self.settings and self.settings[name].typed[0] is not None

    def setting_cell(self, name: str) -> str:
        return self.setting_cells.get(name, "Project")

    @property
    def format(self) -> int:
        """The format that the workbook states, or else the newest."""
        return int(self.setting("format"))

    @property
    def states_format(self) -> bool:
        return self.is_set("format")

    @property
    def sense(self) -> int:
        """1 if moments are clockwise, −1 if anticlockwise."""
        return 1 if self.setting("moments") == "clockwise" else -1

    @property
    def fingerprint(self) -> str:
        """Twelve hex digits that change with any input of the calculation, but not with the file's form or titles."""

        def exact(value: object) -> object:
            return f"{value + 0.0:.12g}" if isinstance(value, float) else value

        unsaid = {setting.name for setting in TITLE_BLOCK}
        unsaid |= {"paper", "report", "logo", "methods", "format", "displacement unit", "force", "length"}
        parts: list[object] = [self.units.force.name, self.units.length.name]
        for setting in settings(self.structure):
            if setting.name not in unsaid and (value := self.setting(setting.name)) != setting.default:
                parts.append((setting.name, exact(value)))
        for name, table in sorted(self.tables.items()):
            for title, column in sorted(table.columns.items()):
                default, values = column.field.default, column.values
                if self.format == 1 and (name, title) in _FORMAT_1_DEFAULTS:
                    default = _FORMAT_1_DEFAULTS[name, title]
                    values = [default if value is None else value for value in values]
                if name != "Claims" and any(value != default for value in values):
                    parts.append((name, title, [exact(value) for value in values]))
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]
