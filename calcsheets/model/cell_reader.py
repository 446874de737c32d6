"""One cell to the value that its column needs."""

import re
from dataclasses import replace

from calcsheets.model.headers import is_number
from calcsheets.model.layout.blocks import Heading
from calcsheets.model.table import InputColumn
from calcsheets.model.units import is_unit, parse_unit, ratio
from calcsheets.model.values import (
    BadValue,
    Marks,
    Reading,
    Share,
    choice_of,
    find_choice,
    id_of,
    reading_of,
    share_of,
    shown_step,
    text_of,
)
from calcsheets.model.words import key_of, term

DASHES = ("-", "–", "—")
_ANSWERS = ("yes", "no", "y", "n", "true", "false", "x", "ja", "nein", "wahr", "falsch", "")  # a tick has no letters


class BareFlag(BadValue):
    """A restraint of 0 or 1, where nothing says which is fixed. A table's are refused together."""


class CellReader:
    """``column`` is the one being filled, whose unit a bare number has."""

    def __init__(self, heading: Heading, column: InputColumn, marks: Marks, takes_shares: bool) -> None:
        self.heading, self.column, self.marks, self.takes_shares = heading, column, marks, takes_shares
        self.field = heading.field
        self.required = heading.field.required and not heading.optional

    def value(self, cell: object, number_format: str | None) -> object:
        field = self.field
        is_dash = isinstance(cell, str) and cell.strip() in DASHES and not self.required and field.kind != "name"
        value = None if cell is None or is_dash else self._filled(cell, number_format)
        if value is None or value == "":
            if self.required:
                raise BadValue(f"The cell is blank. Give '{field.name}', or delete the row.")
            return None
        return value

    def _filled(self, cell: object, number_format: str | None) -> object:
        field = self.field
        match field.kind:
            case "id" | "ref" | "name":
                return id_of(cell)
            case "text":
                return text_of(cell)
            case "choice" if field.labels:
                return find_choice(cell, field) or id_of(cell)
            case "choice":
                both_ways = field.name.endswith("acts") and key_of(id_of(cell)) in term("both ways")
                return find_choice(cell, field) if both_ways else choice_of(cell, field)
            case "reading":
                return self._reading(cell, number_format)
            case "limit":
                is_bare = is_number(cell) and not reading_of(cell, self.marks).unit
                return reading_of(cell, self.marks).number if is_bare else text_of(cell)
            case "restraint":
                return self._restraint(cell, number_format)
        if field.choices and isinstance(cell, str | bool) and (word := find_choice(cell, field)):
            return float(word)  # a word that stands for a number
        if self.takes_shares and (share := self._share(cell, number_format)) is not None:
            if not 0 <= share <= 1:
                raise BadValue(f"{share:g} of the member's length is not on the member. Give 0 to 100 %, or 0 to 1L.")
            return Share(share)
        number = self._number(cell, number_format)
        if field.sign == "positive" and number <= 0:
            blank = "" if field.required else ", or leave the cell blank"
            raise BadValue(f"{field.name} must be positive, not {number:g}. Give a value above zero{blank}.")
        if field.sign == "not negative" and number < 0:
            raise BadValue(f"{field.name} cannot be negative. Give zero or more, not {number:g}.")
        if field.kind == "integer":
            if not number.is_integer():
                raise BadValue(f"{field.name} must be a whole number, not {number:g}.")
            return int(number)
        return number

    def _share(self, cell: object, number_format: str | None) -> float | None:
        if (share := share_of(cell, self.marks)) is not None:
            return share
        reading = reading_of(cell, self.marks)
        if is_percentage(number_format) or _shown_unit(number_format) == "L":
            return reading.number
        if _shown_unit(number_format) == "%":
            return reading.number / 100
        if self.heading.relative and not reading.unit:
            return reading.number / (100 if self.heading.unit == "%" else 1)
        return None

    def _number(self, cell: object, number_format: str | None) -> float:
        reading, unit, dimension = reading_of(cell, self.marks), self.column.unit, self.field.dimension
        if reading.unit:
            return reading.number * ratio(parse_unit(reading.unit, dimension), unit)
        if is_percentage(number_format) and unit.name == "%":
            return reading.number * 100  # the cell shows 2 % and holds 0.02
        shown = _shown_unit(number_format)
        if shown.strip("-") and is_unit(shown) and ratio(parse_unit(shown, dimension), unit) != 1:
            raise BadValue(
                f"The cell's number format shows '{shown}', but its column is in {unit.name}. "
                f"Put the unit in the header, or type it in the cell."
            )
        return reading.number

    def _restraint(self, cell: object, number_format: str | None) -> object:
        one = self.heading.one
        if isinstance(cell, bool) or (isinstance(cell, str) and not is_number(cell)):
            if choice := find_choice(cell, self.field):
                is_turned = one == "free" and key_of(str(cell)) in _ANSWERS
                return _other_way(choice) if is_turned else choice
            if not re.search(r"\d", str(cell)):
                raise BadValue(f"'{text_of(cell)}' is not a restraint. Write fixed, free or a spring stiffness.")
        reading = reading_of(cell, self.marks)
        if reading.number in (0, 1) and not reading.unit:
            if one:
                return one if reading.number else _other_way(one)
            raise BareFlag
        if reading.number < 0:
            raise BadValue("A spring's stiffness cannot be negative. Write fixed, free or a stiffness above zero.")
        return self._number(cell, number_format) or "free"

    def _reading(self, cell: object, number_format: str | None) -> Reading:
        reading = reading_of(cell, self.marks)
        if number_format and not isinstance(cell, str):
            reading = replace(reading, step=shown_step(reading.number, number_format) or reading.step)
            if "%" in number_format:
                return Reading(reading.number * 100, "%", reading.step * 100)
        if reading.unit and not is_unit(reading.unit):
            parse_unit(reading.unit, self.field.dimension)  # raises, with the nearest unit
        return replace(reading, unit=reading.unit or self.column.unit.name)


def _other_way(restraint: str) -> str:
    return "free" if restraint == "fixed" else "fixed"


def is_percentage(number_format: str | None) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format or "")


def _shown_unit(number_format: str | None) -> str:
    """The text that a number format puts after the number."""
    return "".join(re.findall(r'"([^"]*)"', (number_format or "").split(";")[0])).strip()
