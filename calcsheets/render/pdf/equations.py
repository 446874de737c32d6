"""The rows of a coefficient table, written as equations."""

from dataclasses import replace

from calcsheets.model.units import Units
from calcsheets.render.numbers import table_digits
from calcsheets.render.pdf.maths import MOST_TERMS, Maths, number
from calcsheets.working.expr import Expr, as_expr, total
from calcsheets.working.tables import Column, Table, value_of


def row_as_equation(table: Table, maths: Maths) -> list[str]:
    """One row of a coefficient table, read as an equation."""
    if not (unknowns := _unknowns(table)):
        return []

    def terms(row: list) -> list[int]:
        return [
            index for index in unknowns if isinstance(value := value_of(row[index]), int | float) and abs(value) > 1e-14
        ]

    row = max(table.rows[:40], key=lambda row: min(len(terms(row)), 4) - (len(terms(row)) > 8) * 9)
    # Each unknown has a value that makes its term 1, so that none is dropped as a zero.
    named = [
        Expr("label", (), 1 / abs(value_of(row[index]))).called(table.columns[index].symbol) for index in terms(row)
    ]
    left = total(as_expr(value_of(row[index])) * name for index, name in zip(terms(row), named, strict=True))
    right = value_of(row[unknowns[-1] + 1])
    if not 0 < len(named) <= MOST_TERMS or not isinstance(right, int | float):
        return []
    place = ", ".join(str(value_of(key)) for key in row[: table.keys])
    return [f"[Row #{maths.markup.text(place + ': ')};${maths.in_symbols(left, top=False)} = {number(right)[0]}$]"]


def _unknowns(table: Table) -> list[int]:
    """The columns of a coefficient table's unknowns, provided that a right side follows them."""
    found = [index for index, c in enumerate(table.columns) if index >= table.keys and c.symbol and not c.title]
    return found if found and found[-1] + 1 < len(table.columns) else []


def _term(coefficient: str, symbol: str) -> str:
    size = coefficient.removeprefix("-").replace("-", "−")
    return (
        ("− " if coefficient.startswith("-") else "+ ")
        + (f"{size}\u00a0" if size not in ("1", "1.000") else "")
        + symbol
    )


def written_out(table: Table, units: Units) -> Table | None:
    """A coefficient table with each left side as one line of text. None if it is too full for that."""
    if not (unknowns := _unknowns(table)):
        return None
    keys, rest = table.keys, unknowns[-1] + 1
    listed = replace(table, columns=[*table.columns[:keys], Column("Left side"), *table.columns[rest:]], rows=[])
    for row, digits in zip(table.rows, table_digits(table, units), strict=True):
        texts = [(form.text(value_of(row[i])), table.columns[i].symbol) for i in unknowns if (form := digits[i])]
        terms = [_term(text, symbol) for text, symbol in texts if text != "0"]
        if len(terms) > 2 * MOST_TERMS:
            return None
        left = " ".join(terms).removeprefix("+ ")
        listed.add(*row[:keys], left, *row[rest:])
    return listed
