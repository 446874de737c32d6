"""A table as it stands on a sheet, and the names by which a workbook is read."""

from dataclasses import dataclass, field
from typing import NamedTuple

from calcsheets.model.headers import NUMERIC, labels
from calcsheets.model.layout.grid import BEYOND, Grid
from calcsheets.model.raw import Area
from calcsheets.model.schema import Field, SheetSpec
from calcsheets.model.sheets import sheets
from calcsheets.model.words import key_of, term
from calcsheets.model.words.columns import OWN_NAME, meanings
from calcsheets.model.words.tabs import tab_of

# The columns of which a table needs one, where its required columns alone would not tell what it is.
_NEEDS_ONE_OF = {
    "Sections": ("E", "A", "I", "shape", "profile", "material"),
    "Supports": ("type", "ux", "uy", "uz", "rz"),
    "Node loads": ("Fx", "Fy", "Fz", "M", "My"),
    "Point loads": ("P", "M", "My"),
}
_IN_PLACE_OF = {("Nodes", "y"): ("z",), ("Members", "section"): ("E", "material")}


@dataclass(eq=False)
class Heading:
    """A column of a table, and all that its header says."""

    field: Field
    column: int
    unit: str = ""
    text: str = ""  # the header as it was typed
    key: str = ""  # the word in it that names the field
    sheet: str = ""  # whose column it is
    rank: int = OWN_NAME
    qualifiers: tuple[str, ...] = ()
    one: str = ""  # what a 1 means in a restraint: fixed or free
    springs: bool = True
    sense: str = ""  # the way that a positive number points or turns
    sign: int = 1  # −1 if that is against the project's
    local: bool = False  # its directions are in the member's axes
    relative: bool = False  # its numbers are shares of the member's length
    optional: bool = False  # a required column for which others may stand in


class Title(NamedTuple):
    row: int
    column: int
    text: str


@dataclass(eq=False)
class Block:
    grid: Grid
    spec: SheetSpec
    row: int  # of its header
    left: int
    right: int
    headings: list[Heading]
    titles: list[Title] = field(default_factory=list)  # the nearest first
    labels: list[tuple[int, int]] = field(default_factory=list)  # cells above the header that are part of it
    titled: bool = False  # a title names its kind
    stop: int = BEYOND  # the row at which another table begins
    rows: list[int] = field(default_factory=list)
    only: set[int] | None = None  # the rows that are its own, where kinds share a table
    refused: bool = False  # it lacks a column that it needs
    repeats: "Block | None" = None  # the table above, if this goes on under the same header
    on_node_rows: bool = False  # it is some columns of the table of nodes
    z_down: bool = False  # the nodes are given with z pointing down
    passed_over: dict[int, str] = field(default_factory=dict)  # why a column with a known name is not read

    def heading(self, name: str) -> Heading | None:
        return next((heading for heading in self.headings if heading.field.name == name), None)

    @property
    def key(self) -> Heading | None:
        """The column that names what each row is about."""
        return next((h for h in self.headings if h.field.required and h.field.kind in ("id", "ref")), None)

    def filled_rows(self) -> list[int]:
        rows = self.grid.filled_rows((heading.column for heading in self.headings), self.row + 1, self.stop)
        return rows if self.only is None else [row for row in rows if row in self.only]

    def filled(self, heading: Heading) -> list[object]:
        """What a column holds, without its blanks."""
        return self.grid.values(heading.column, self.grid.rows_of(heading.column, self.row + 1, self.stop))

    def cell(self, heading: Heading) -> str:
        return self.grid.cell(self.row, heading.column)

    def claim(self) -> None:
        """Its headers and rows are read. So is a word above a column that only names the table or its kind."""
        for heading in self.headings:
            self.grid.claim(heading.column, [self.row])
            self.grid.claim(heading.column, self.rows)
        named = [
            (self.row - 1, c)
            for c, text in self.grid.row(self.row - 1, self.left, self.right).items()
            if _is_plain(text)
        ]
        for row, column in (*self.labels, *named):
            self.grid.claim(column, [row])

    def claim_column(self, heading: Heading) -> None:
        """A column that is not read, but needs no report."""
        self.grid.claim(heading.column, self.grid.rows_of(heading.column, self.row, self.stop))

    @property
    def area(self) -> Area:
        rows = self.grid.filled_rows(range(self.left, self.right + 1), self.row, self.stop)
        return Area(self.row, self.left, max(rows, default=self.row), self.right)

    def overlaps(self, left: int, right: int) -> bool:
        return self.left <= right and left <= self.right


@dataclass(frozen=True)
class Vocabulary:
    """Without ``aliases``, sheets and columns are known by their declared names and synonyms alone."""

    structure: str
    format: int
    aliases: bool
    stated: bool = False  # the workbook states its format

    @property
    def specs(self) -> list[SheetSpec]:
        return [spec for spec in sheets(self.structure) if spec.since <= self.format]

    def heading(self, spec: SheetSpec, header: object, column: int) -> Heading | None:
        known = meanings(spec, self.format, self.aliases)
        for label in labels(header) if isinstance(header, str) else ():
            meaning = known.get(label.key)
            if meaning and (meaning.field.kind in NUMERIC or not label.numeric):
                heading = Heading(meaning.field, column, label.unit, str(header), label.key, meaning.sheet)
                heading.rank, heading.qualifiers = meaning.rank, label.qualifiers
                heading.one, heading.springs = meaning.one, meaning.springs
                return heading
        return None


def _is_plain(label: object) -> bool:
    text = str(label)
    return key_of(text) in (*term("coordinates"), *term("holding"), *term("load")) or tab_of(text, "frame").declared


def lacking(spec: SheetSpec, headings: list[Heading]) -> list[Field]:
    """The required columns that are absent."""
    named = {heading.field.name for heading in headings if heading.sheet == spec.name}
    if spec.name == "Sections" and "profile" in named:
        named.add("section")
    required = [column for column in spec.fields if column.required]
    return [c for c in required if named.isdisjoint((c.name, *_IN_PLACE_OF.get((spec.name, c.name), ())))]


def is_complete(spec: SheetSpec, headings: list[Heading]) -> bool:
    """Whether these columns are enough to tell a table of this kind."""
    named = {heading.field.name for heading in headings if heading.sheet == spec.name}
    if spec.grid or len(named) < (1 if spec.others else 2) or lacking(spec, headings):
        return False
    return not named.isdisjoint(_NEEDS_ONE_OF.get(spec.name, named))
