"""Tables made from the rows of others. Each row still knows its cells."""

from dataclasses import replace

from calcsheets.model.table import InputColumn, InputTable


def gathered(like: InputTable, origins: list[tuple[InputTable, int]]) -> InputTable:
    """A table of these rows of other tables. Each column has the unit of the first table that has it."""
    table = InputTable(like.spec, like.tab, like.header_row, origins=origins, broken=like.broken)
    table.rows = tuple(source.rows[row] for source, row in origins)
    for source in {id(source): source for source in (like, *(source for source, _ in origins))}.values():
        for name, column in source.columns.items():
            if name not in table.columns:
                table.columns[name] = _column(name, column, origins)
    return table


def _column(name: str, first: InputColumn, origins: list[tuple[InputTable, int]]) -> InputColumn:
    column = InputColumn(first.field, first.position, first.unit, first.factor)
    for index, (source, row) in enumerate(origins):
        given = source.columns.get(name)
        value = given.typed[row] if given else None
        if given and isinstance(value, float) and given.factor != first.factor:
            column.originals[index] = f"{value:.15g} {given.unit.name}"
            value *= given.factor / first.factor
        elif given and isinstance(value, float) and first.field.kind == "limit" and given.unit.name != first.unit.name:
            value = f"{value:.15g} {given.unit.name}"
        column.typed.append(value)
        if given and row in given.originals:
            column.originals[index] = given.originals[row]
        if given and row in given.shares:
            column.shares[index] = given.shares[row]
        if given and row in given.bad:
            column.bad.add(index)
    return column


def joined(tables: list[InputTable]) -> InputTable:
    """One after another."""
    if len(tables) == 1:
        return tables[0]
    table = gathered(tables[0], [(source, row) for source in tables for row in range(len(source))])
    table.broken = any(source.broken for source in tables)
    return table


def picked(table: InputTable, rows: list[int]) -> InputTable:
    return gathered(table, [(table, row) for row in rows])


def word_column(table: InputTable, name: str) -> InputColumn:
    """A column of names or choices that is about to be changed. It is added, blank, if the table has none."""
    if name in table.columns:
        table.columns[name] = replace(table.columns[name])  # without the values that it has cached
    else:
        position = next((column.position for column in table.columns.values()), 0)
        table.columns[name] = table.blank_column(name, position)
    return table.columns[name]
