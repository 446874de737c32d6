"""The sheets of a SAF workbook as rows, read loosely as the format asks: case, blanks and punctuation do not matter."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from calcsheets.model.frame import Array
from calcsheets.model.problems import InputError, file_error, refusal
from calcsheets.model.raw import RawSheet
from calcsheets.model.schema import fold
from calcsheets.model.units import FORCE, LENGTH, Dimension, UnitError, Units, base_unit, parse_unit, ratio
from calcsheets.model.values import BadValue, Marks, reading_of, text_of
from calcsheets.reading import read_cells

# A header without a unit has the metric one, or in an imperial file its counterpart here.
_IMPERIAL = {
    "m": "ft",
    "mm": "in",
    "m2": "ft2",
    "m4": "ft4",
    "MPa": "ksi",
    "kg/m3": "lb/ft3",
    "1/K": "1/°F",
    "K": "°F",
    "kN": "kip",
    "kNm": "kipft",
    "kN/m": "kip/ft",
    "MN/m": "kip/ft",
    "MN/m2": "kip/ft2",
    "MNm/rad": "kipft/deg",
    "mrad": "deg",
}


@dataclass(frozen=True, eq=False)
class Row:
    """Numbers come out in the model's units."""

    saf: "Saf"
    sheet: RawSheet
    number_in_sheet: int
    headers: dict[str, tuple[int, str]]  # by folded name: the column and its unit

    def _cell(self, name: str) -> object:
        return self.sheet.rows[self.number_in_sheet].get(self.headers.get(fold(name), (-1, ""))[0])

    def error(self, name: str, message: str) -> InputError:
        return refusal(self.sheet.cell(self.number_in_sheet, self.headers.get(fold(name), (0, ""))[0]), message)

    def text(self, name: str) -> str:
        try:
            return "" if (value := self._cell(name)) is None else text_of(value)
        except BadValue as error:
            raise self.error(name, str(error)) from None

    def word(self, name: str) -> str:
        return fold(self.text(name))

    def items(self, name: str) -> list[str]:
        return [item.strip() for item in self.text(name).strip("()").split(";") if item.strip()]

    def numbers(self, name: str, dimension: Dimension | None = None, unit: str = "") -> Array:
        """A number, or a list such as (0;0;-3). Empty if the cell is blank."""
        try:
            value = self._cell(name)
            if value is None:
                return np.zeros(0)
            items: Sequence[object] = self.items(name) if isinstance(value, str) else [value]
            found = np.array([reading_of(item, Marks()).number for item in items])
            if dimension is None or not len(found):
                return found
            unit = self.headers[fold(name)][1] or (_IMPERIAL.get(unit, unit) if self.saf.imperial else unit)
            return found * ratio(parse_unit(unit, dimension), self.saf.units.of(dimension))
        except (BadValue, UnitError) as error:
            raise self.error(name, str(error)) from None

    def optional(self, name: str, dimension: Dimension | None = None, unit: str = "") -> float | None:
        found = self.numbers(name, dimension, unit)
        return float(found[0]) if len(found) else None

    def number(self, name: str, dimension: Dimension | None = None, unit: str = "") -> float:
        if (found := self.optional(name, dimension, unit)) is None:
            raise self.error(name, f"'{name}' is blank, but is needed. Export the file again, or fill it in.")
        return found

    def place(self) -> Array:
        return np.array([self.number(f"Coordinate {axis}", LENGTH, "m") for axis in "XYZ"])

    @property
    def name(self) -> str:
        return self.text("Name")


class Saf:
    def __init__(self, path: Path) -> None:
        self.sheets = {fold(sheet.name): sheet for sheet in read_cells(path, lambda name: bool(name)).sheets}
        if not {"structuralpointconnection", "structuralcurvemember"} <= self.sheets.keys():
            raise file_error(
                f"'{path}' is not a SAF workbook with members: it has no sheet StructuralCurveMember or no nodes."
            )
        turned = [
            *self.sheets.get("project", RawSheet("")).rows.values(),
            *self.sheets.get("model", RawSheet("")).rows.values(),
        ]
        self.facts = {fold(str(row[0])): str(row[1]) for row in turned if 0 in row and 1 in row}
        self.imperial = "imperial" in fold(self.facts.get("systemofunits", ""))
        force, length = ("kip", "ft") if self.imperial else ("kN", "m")
        self.units = Units(base_unit(force, FORCE), base_unit(length, LENGTH))
        self.unread = {name for name, sheet in self.sheets.items() if len(sheet.rows) > 1} - {"project", "model"}

    def rows(self, name: str) -> list[Row]:
        """A sheet's rows. A long table may repeat its header."""
        key = next(
            (key for key in self.sheets if key == fold(name) or (name.endswith("Def") and key.startswith(fold(name)))),
            None,
        )
        if key is None or not self.sheets[key].rows:
            return []
        self.unread.discard(key)
        sheet = self.sheets[key]
        top, *body = sorted(sheet.rows)
        headers = {}
        for column, header in sheet.rows[top].items():
            title, unit = re.fullmatch(r"(.*?)(?:\[(.*)]\s*)?", str(header), re.S).groups("")  # type: ignore[union-attr]
            name_in_header = fold(title.replace("(X;Y;Z)", "").replace("(n)", ""))
            headers[name_in_header.replace("loadmultiplier", "multiplier")] = (column, unit)
        return [Row(self, sheet, number, headers) for number in body if sheet.rows[number] != sheet.rows[top]]

    def named(self, name: str) -> dict[str, Row]:
        found: dict[str, Row] = {}
        for row in self.rows(name):
            if found.setdefault(row.name, row) is not row:
                raise row.error("Name", f"The name '{row.name}' is used twice. Rename one.")
        return found
