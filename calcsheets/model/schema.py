"""The words in which sheets, columns and settings are declared. The declarations are in ``sheets/``."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from calcsheets.model.units import NUMBER, Dimension, Unit, Units, parse_unit, plain

FORMAT = 2  # of the workbook
JSON_FORMAT = 1  # of the JSON, which has only ever gained keys

# id: names its row.  ref: names a row of another sheet.  name: an id that need not be listed anywhere (a case).
# restraint: fixed, free or a spring's stiffness.  reading: a number whose dimension depends on its row.
# limit: such a number, or a text like L/360 or 25 mm, which is kept as typed.
Kind = Literal["id", "ref", "name", "text", "number", "integer", "choice", "restraint", "reading", "limit"]


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """A name without what may vary in the typing: case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", plain(text).casefold())


@dataclass(frozen=True, eq=False)
class Field:
    """A column of a sheet, or a setting of the Project sheet."""

    name: str
    kind: Kind
    note: str
    dimension: Dimension = NUMBER
    required: bool = False
    default: float | str | None = None
    synonyms: tuple[str, ...] = ()
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # each choice with its synonyms
    labels: bool = False  # a choice that may instead be the label of a member's end, such as MAB
    refers: str = ""  # the sheet whose ids a ref names
    many: bool = False  # a ref that may list several ids, separated by ";"
    sign: Literal["any", "positive", "not negative"] = "any"
    rare: bool = False  # left out of a results workbook if it is blank
    unit: str = ""  # the unit that a bare number has and that the value is kept in, if not the project's
    since: int = 1  # the first format that has it. A workbook that states an earlier one does not read it

    def own_unit(self, units: Units) -> Unit:
        return parse_unit(self.unit, self.dimension) if self.unit else units.of(self.dimension)


@dataclass(frozen=True, eq=False)
class SheetSpec:
    name: str
    note: str
    fields: tuple[Field, ...]
    structures: tuple[str, ...] = ("frame",)
    required: bool = False
    synonyms: tuple[str, ...] = ()
    others: Field | None = None  # what every further column holds, if the user names the columns
    grid: bool = False  # a bare block of numbers, whose header row may be absent
    since: int = 1  # the first format that has it

    @property
    def key(self) -> Field | None:
        return next((column for column in self.fields if column.kind == "id"), None)

    def field(self, name: str) -> Field | None:
        return next((column for column in self.fields if column.name == name), None)

    @property
    def attribute(self) -> str:
        """The sheet's name in Python: ``node_loads``."""
        return self.name.lower().replace(" ", "_")


@dataclass(frozen=True, eq=False)
class Settings:
    """Settings that apply to the structures named, or to all if none is."""

    fields: tuple[Field, ...]
    structures: tuple[str, ...] = ()
