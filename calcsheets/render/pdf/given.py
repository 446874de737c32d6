"""The inputs as they were typed, with small tables side by side."""

import re
from dataclasses import dataclass

from calcsheets.model.filling import RECORD
from calcsheets.model.inputs import Inputs
from calcsheets.model.sheets import settings
from calcsheets.model.sheets.project import TITLE_BLOCK
from calcsheets.model.table import InputColumn, InputTable
from calcsheets.model.values import Reading
from calcsheets.render.pdf.paper import Paper
from calcsheets.render.pdf.tables import GUTTER, Typeset
from calcsheets.render.pdf.writer import Writer
from calcsheets.working.numbers import number_text
from calcsheets.working.reports import Report
from calcsheets.working.tables import Column, Table

MOST_ROWS = {"summary": 0, "standard": 150, "full": 1_000}
MOST_SHARED_DECIMALS = 4
SETTINGS = "Settings"
WIDEST_TEXT = 24.0  # ems
SHELVED_ROWS = 13  # a longer table has the page's width to itself, and is folded
_SYMBOLS = ("x", "y", "w", "w end", "ux", "uy", "rz", "alpha", "e", "mu", "c top", "c bottom", "y top", "y bottom")
_UNSAID = ("format", "paper", "moments", "report", "logo", "displacement unit")


@dataclass
class _Stack:
    """Tables one above another."""

    tables: list[Typeset]
    width: float

    @property
    def rows(self) -> int:
        """Its height, counting each caption and header."""
        return sum(len(typeset.table.rows) + 4 for typeset in self.tables)


def set_inputs(writer: Writer) -> None:
    """The long tables first. Each small one then takes the first shelf that has room for it."""
    paper, report = writer.paper, writer.report
    shelves: list[list[_Stack]] = []
    for table in input_tables(paper.inputs, report):
        writer.start()
        rows = len(table.rows)
        if rows > MOST_ROWS[report]:
            paper.paragraph(f"{table.title}: the {rows:,} rows are in the workbook.")
            continue
        typeset = Typeset(table, paper.markup, paper.inputs.units, widest=WIDEST_TEXT)
        if rows > SHELVED_ROWS or typeset.liked_width > paper.upright:
            paper.lines.append(f"#v(3pt)\n{_source(paper, typeset, paper.upright)}")
        elif not any(_joins(shelf, typeset, paper.upright) for shelf in shelves[-2:]):
            shelves.append([_Stack([typeset], _width(typeset))])
    for shelf in shelves:
        _set_shelf(paper, shelf)


def _width(typeset: Typeset) -> float:
    return max(typeset.liked_width, 5.5 * len(typeset.table.title))


def _joins(shelf: list[_Stack], typeset: Typeset, room: float) -> bool:
    """Puts a table under the last on a shelf, if there is height to spare, or else beside it. False if neither fits."""
    last, width = shelf[-1], _width(typeset)
    free = room - sum(stack.width + GUTTER for stack in shelf)
    fits_under = last.rows + len(typeset.table.rows) + 4 <= max(stack.rows for stack in shelf) + 2
    if fits_under and width <= last.width + free + GUTTER:
        last.tables.append(typeset)
        last.width = max(last.width, width)
    elif width <= free:
        shelf.append(_Stack([typeset], width))
    else:
        return False
    return True


def _set_shelf(paper: Paper, shelf: list[_Stack]) -> None:
    widths = ", ".join(f"{stack.width:.1f}pt" for stack in shelf)
    parts = []
    for stack in shelf:
        parts.append("\n#v(3pt)\n".join(_source(paper, table, table.liked_width) for table in stack.tables))
    paper.lines.append(f"#shelf(({widths},))" + "".join(f"[{part}]" for part in parts))


def _source(paper: Paper, typeset: Typeset, room: float) -> str:
    return f"#caption({paper.markup.text(typeset.table.title)})\n{typeset.source(room)}"


def input_tables(inputs: Inputs, report: Report) -> list[Table]:
    tables = [
        _as_typed(name, given, inputs.as_typed.get(name, given), _unsaid(inputs, name, report))
        for name, given in inputs.tables.items()
        if given and name != "Claims"
    ]
    chosen = _settings(inputs, report)
    return [*tables, chosen] if chosen.rows else tables


def _unsaid(inputs: Inputs, sheet: str, report: Report) -> tuple[str, ...]:
    """The columns that only the full report prints."""
    if sheet != "Sections" or report == "full":
        return ()
    return (RECORD,) if inputs["Temperatures"] else (RECORD, "alpha")


def _as_typed(name: str, given: InputTable, typed: InputTable, unsaid: tuple[str, ...]) -> Table:
    """``typed`` is the table before any catalogue filled it in."""
    columns = (column for column in given.columns.values() if column.field.name not in unsaid)
    filled = [column for column in columns if any(value is not None for value in column.typed)]
    own = {field.name for field in given.spec.fields}
    headers = []
    for column in filled:
        title = column.field.name
        is_a_word = title in own and title not in _SYMBOLS
        has_numbers = any(isinstance(value, float) for value in column.typed)
        title = title[0].upper() + title[1:] if is_a_word else title
        unit = column.unit.name if has_numbers else ""
        headers.append(Column(title, unit=unit, decimals=0 if has_numbers else None))
    table = Table(name, headers, keys=0 if filled and filled[0].field.dimension else 1)
    texts = [_texts(column, typed.columns.get(column.field.name)) for column in filled]
    decimals = [_decimals(column, own) for column, own in zip(filled, texts, strict=True)]
    if name == "Combinations" and None not in decimals:
        decimals = [max(count or 0 for count in decimals)] * len(decimals)
    for row in zip(*map(_with_decimals, filled, texts, decimals), strict=True):
        table.add(*row)
    return table


def _texts(column: InputColumn, as_typed: InputColumn | None) -> list[str | None]:
    """A number from a catalogue needs only four figures."""
    texts = []
    for row, value in enumerate(column.typed):
        is_typed = as_typed is not None and as_typed.typed[row] is not None
        texts.append(_typed(value, 7 if is_typed else 4))
    return texts


def _decimals(column: InputColumn, texts: list[str | None]) -> int | None:
    """Those that its numbers can share, if that is only a few."""
    numbers = [text or "" for text, value in zip(texts, column.typed, strict=True) if isinstance(value, float)]
    decimals = max((len(text.partition(".")[2]) for text in numbers), default=0)
    return None if decimals > MOST_SHARED_DECIMALS or any("×" in text for text in numbers) else decimals


def _with_decimals(column: InputColumn, texts: list[str | None], decimals: int | None) -> list[str | None]:
    found = []
    for text, value in zip(texts, column.typed, strict=True):
        if decimals is not None and isinstance(value, float):
            text = f"{value + 0.0:.{decimals}f}".replace("-", "−")
        found.append(text)
    return found


def _settings(inputs: Inputs, report: Report) -> Table:
    """A frame's notes say what its settings mean. Other structures have their data among them."""
    is_explained = report == "full" or inputs.structure != "frame"
    table = Table(SETTINGS, [Column("Setting"), Column("Value"), Column("Meaning")])
    for setting in settings(inputs.structure):
        given = inputs.settings.get(setting.name)
        value = given.typed[0] if given and given.typed[0] is not None else setting.default
        is_said = value != setting.default or inputs.structure != "frame"
        if is_said and setting not in TITLE_BLOCK and not _is_idle(inputs, setting.name, value, report):
            meaning = _meaning(setting.note) if is_explained and setting.kind != "choice" else None
            table.add(given.header if given else setting.name, _typed(value), meaning)
    return table


def _meaning(note: str) -> str:
    """A note on a setting, without its advice on what to type."""
    return re.split(r"\.(?: |$)|, such as |: |; standard |, separated by ", note)[0]


def _is_idle(inputs: Inputs, name: str, value: object, report: Report) -> bool:
    """Whether a setting says nothing about this calculation that the report does not say elsewhere."""
    if name in ("force", "length", "methods", "structure", "axial"):
        return report != "full" or inputs.structure == "equations" or value is None
    if name == "tolerance" and inputs.structure == "equations":
        return inputs.setting("solver") != "relaxation"
    return name in _UNSAID or value is None or (name == "modes" and not value)


def _typed(value: object, figures: int = 7) -> str | None:
    if value is None:
        return None
    if isinstance(value, float):
        return number_text(value, figures, trimmed=True)
    text = value.text if isinstance(value, Reading) else str(value)
    return re.sub(r";(?=\S)", "; ", text)
