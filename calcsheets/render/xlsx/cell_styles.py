"""The styles that a cell takes from its place in a table."""

from calcsheets.working.tables import Table, Value

RULES = ("above", "below")


def row_style(table: Table, row: int) -> tuple[str, ...]:
    style: tuple[str, ...] = ()
    if row in table.rules:
        style += ("above",)
    if row in table.totals:
        style += ("bold",)
    if row == len(table.rows) - 1:
        style += ("below",)
    return style


def text_side(table: Table, column: int, cell: Value) -> str:
    """Words stand clear of the numbers on their left."""
    if column < table.keys:
        return "left"
    return "centre" if table.kind == "symbols" or isinstance(cell, int) else "indent"
