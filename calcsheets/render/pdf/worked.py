"""Worked lines: which of a table's cells a report works through, and how each line is set."""

from collections.abc import Iterable
from typing import NamedTuple

from calcsheets.model.units import Dimension, Units
from calcsheets.render.numbers import cell_factor, number_in, unit_name, unit_of
from calcsheets.render.pdf.equations import row_as_equation
from calcsheets.render.pdf.markup import Markup
from calcsheets.render.pdf.maths import MOST_TERMS, Maths, number
from calcsheets.working.expr import Expr
from calcsheets.working.steps import Step
from calcsheets.working.tables import Table, Value, value_of

MOST_SEARCHED = 40  # rows in which an example is sought
MOST_WANTED = 400  # rows in which the cells that a table names are sought
MILLI = 1000


class _Line(NamedTuple):
    size: int  # how many numbers it has
    source: str


class Worker:
    def __init__(self, tables: Iterable[Table], markup: Markup, units: Units) -> None:
        self.markup, self.units = markup, units
        self.maths = Maths(tables, markup)

    def lines(self, table: Table, whole: Table, most: int) -> list[str]:
        """Typst content for each worked line of a table, which may be a part of the ``whole`` one."""
        if table.steps:
            found = [self._step(step) for step in table.steps]
        elif table.worked is not None:
            found = self._named(table, set(table.worked))
        elif table.kind == "equations":
            found = row_as_equation(table, self.maths)
        elif table.across:
            found = self._named(table, _greatest(table))
        else:
            found = self._examples(table, whole, most if table.kind == "plain" else 1)
        return list(dict.fromkeys(found))

    def _step(self, step: Step) -> str:
        body = self.maths.body(step.value)
        factor = self.units.shown_factor(step.unit) if isinstance(step.unit, Dimension) else 1.0
        return self._set(step.label, step.value, body, unit_name(step.unit, self.units), factor)

    def _named(self, table: Table, wanted: set[Expr]) -> list[str]:
        found = []
        for row in table.rows[:MOST_WANTED] if wanted else ():
            for index, cell in enumerate(row):
                if isinstance(cell, Expr) and cell in wanted and (line := self._line(table, row, index, cell, True)):
                    found.append(line.source)
        return found

    def _examples(self, table: Table, whole: Table, most: int) -> list[str]:
        """From the row that shows the most."""
        best: list[_Line] = []
        for row in table.rows[:MOST_SEARCHED]:
            found = []
            for index, cell in enumerate(row):
                is_own = isinstance(cell, Expr) and self.maths.homes.get(cell) is whole
                if is_own and isinstance(cell, Expr) and (line := self._line(table, row, index, cell, False)):
                    found.append(line)
            found = _varied(found, most)
            if _merit(found) > _merit(best):
                best = found
        return [line.source for line in best]

    def _line(self, table: Table, row: list[Value], index: int, cell: Expr, asked: bool) -> _Line | None:
        if not isinstance(cell.value, float) or not (asked or _is_telling(table, index, cell)):
            return None
        body = self.maths.body(cell)
        size = self.maths.size(body, True) if body is not None else 0
        if body is None or not (1 < size <= MOST_TERMS or (asked and size <= 4 * MOST_TERMS)):
            return None
        if not asked and body.op in ("MIN", "MAX") and all(map(self.maths.is_leaf, body.args)):
            return None  # it only keeps a value within its bounds
        column = table.columns[index]
        stated = next((c for c in row if isinstance(c, Dimension)), None)
        unit = unit_of(column, self.units) or unit_name(stated, self.units)
        place = _place(table, row, index, self.maths.symbols.get(cell, ""))
        return _Line(size, self._set(place, cell, body, unit, cell_factor(column, stated, self.units)))

    def _set(self, place: str, value: Expr, body: Expr | None, unit: str, factor: float) -> str:
        """``factor`` takes the value to ``unit``. The line is worked in the project's unit of length."""
        named = self.maths.symbols.get(value, value.symbol)
        forms = [self.markup.symbol(named)] if named else []
        if body is not None:
            forms += self.maths.forms(body, named)
        forms.append(number(value.value)[0])
        if factor == MILLI:  # a reader needs no line to get from m to mm
            forms[-1] = number(value.value * factor)[0]
        elif factor != 1:
            forms[-1] += f" thin {self.markup.string(self.units.length.name)}"
            forms.append(number(value.value * factor)[0])
        unit = unit[1:] if unit.startswith("1/") else unit  # its 1 would read as the number's last digit
        maths = " = ".join(dict.fromkeys(forms)) + (f" thin {self.markup.string(unit)}" if unit else "")
        return f"[#{self.markup.text(place + ': ' if place else '')};${maths}$]"


def _place(table: Table, row: list[Value], index: int, named: str) -> str:
    """The row's name and, unless the symbol says it, the column's."""
    column = table.columns[index]
    names = [value_of(key) for key in row[: table.keys] if not _is_equation(key)]
    words = [name for name in names if isinstance(name, str) and name and name != named]
    if not words:
        numbered = zip(table.columns, row[: table.keys], strict=False)
        words = [f"{key.title} {cell}" for key, cell in numbered if type(cell) is int]
    alike = sum(c.symbol == column.symbol and isinstance(v, Expr) for c, v in zip(table.columns, row, strict=True))
    if not named or (alike > 1 and table.kind != "equations"):
        words.append(column.title or column.symbol)
    return ", ".join(filter(None, words))


def _is_telling(table: Table, index: int, cell: Expr) -> bool:
    """A value that is zero, or only rounding, or tiny beside the rest of its column, makes a poor example."""
    if table.kind == "plain" and table.columns[index].dimension is not None:
        others = (abs(number_in(other[index]) or 0.0) for other in table.rows[:MOST_SEARCHED])
        if abs(cell.value) < 1e-2 * max(others):
            return False
    scale = max(cell.scale * 1e-3, table.scales.get(table.columns[index].dimension, 0.0), 1e-6 * abs(cell.value))
    return abs(cell.value) > 1e-7 * scale and (table.kind != "plain" or abs(cell.value) > 1e-13)


def _greatest(table: Table) -> set[Expr]:
    """The cell of the greatest magnitude, if any is a formula."""
    cells = []
    for row in table.rows:
        cells += [cell for cell in row if isinstance(cell, Expr) and isinstance(cell.value, float)]
    return {max(cells, key=lambda cell: abs(cell.value))} if cells else set()


def _is_equation(key: Value) -> bool:
    """Text that a formula gives and that states an equation, which the worked line would only repeat."""
    return isinstance(key, Expr) and isinstance(key.value, str) and key.op != "label" and "=" in key.value


def _varied(lines: list[_Line], most: int) -> list[_Line]:
    """The longest few, in their order, and no two of one length."""
    by_size = dict(reversed(lines))
    kept = {by_size[size] for size in sorted(by_size)[-most:]}
    return [line for line in lines if line.source in kept]


def _merit(lines: list[_Line]) -> int:
    """More lines are better, and zeros among their numbers are worse."""
    return sum(20 + min(size, 6) - 3 * (text.count(" 0 ") + text.count("(0")) for size, text in lines)
