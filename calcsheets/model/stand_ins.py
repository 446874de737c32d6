"""Columns that stand in for the declared ones are turned into them, so that no calculation needs to know of them."""

from calcsheets.model.joining import picked, word_column
from calcsheets.model.layout.blocks import Block
from calcsheets.model.positions import is_position
from calcsheets.model.problems import Problems
from calcsheets.model.table import InputTable
from calcsheets.model.words.columns import ENDS, MEASURE, ONE_WAY

_HINGED_ENDS = {"none": set(), "start": {"start"}, "end": {"end"}, "both": set(ENDS)}


def as_declared(table: InputTable, block: Block, problems: Problems) -> InputTable:
    _hinges(table)
    _one_way(table, problems)
    _relative_rows(table, problems)
    _directions(table, block)
    _blank_restraints(table, block, problems)
    if block.on_node_rows:
        return picked(table, [row for row in range(len(table)) if _says_something(table, row)])
    return table


def _hinges(table: InputTable) -> None:
    each_end = {end: table.columns.pop(f"{end} hinge") for end in ENDS if f"{end} hinge" in table.columns}
    if not each_end:
        return
    hinges = word_column(table, "hinges")
    for row, given in enumerate(hinges.typed):
        ends = _HINGED_ENDS[given or "none"] | {e for e, c in each_end.items() if c.typed[row] in ("yes", "hinged")}
        if ends:
            hinges.typed[row] = next(name for name, hinged in _HINGED_ENDS.items() if hinged == ends)


def _one_way(table: InputTable, problems: Problems) -> None:
    for way in ONE_WAY:
        flags = table.columns.pop(f"{way} only", None)
        if flags is None:
            continue
        acts = word_column(table, "acts")
        acts.position = flags.position
        for row, flag in enumerate(flags.typed):
            if flag != "yes":
                continue
            if acts.typed[row] not in (None, way):
                message = f"This row says both '{way} only' and that it acts in '{acts.typed[row]}'. Keep one."
                problems.error(table.cell(row, "acts"), message)
            acts.typed[row] = way


def _relative_rows(table: InputTable, problems: Problems) -> None:
    """A column that says, row by row, whether the positions are shares of the member's length."""
    measure = table.columns.pop(MEASURE.name, None)
    rows = [row for row, said in enumerate(measure.typed) if said == "relative"] if measure else []
    for name, column in table.columns.items():
        if not is_position(table.spec, column.field):
            continue
        for row in rows:
            if column.typed[row] is not None and column.shares.setdefault(row, column.typed[row]) > 1:
                message = "A relative position runs from 0 to 1. Write a percentage as 50 %."
                problems.error(table.cell(row, name), message)
                column.shares[row] = 1.0


def _directions(table: InputTable, block: Block) -> None:
    """What the header says of every row: ``w ↑``, or ``direction (local)``."""
    load, direction = block.heading("w") or block.heading("P"), block.heading("direction")
    if load and load.sense:
        word_column(table, "direction").typed = [load.sense] * len(table)
    elif direction and direction.local:
        column = word_column(table, "direction")
        column.typed = [axis and f"local {axis[-1]}" for axis in column.typed]


def _blank_restraints(table: InputTable, block: Block, problems: Problems) -> None:
    """Where a mark means free, a blank might mean held."""
    if block.heading("type"):
        return
    for heading in block.headings:
        name = heading.field.name
        if heading.field.kind == "restraint" and heading.one == "free" and "fixed" not in table.columns[name].typed:
            for row, value in enumerate(table.columns[name].typed):
                if value is None and not table.is_bad(row, name):
                    problems.error(table.cell(row, name), "Here a blank could mean either. Write fixed or free.")


def _says_something(table: InputTable, row: int) -> bool:
    """On the nodes' own rows, most nodes are free and carry nothing."""
    given = (column.typed[row] for name, column in table.columns.items() if name not in ("node", "case"))
    return table.is_bad(row) or any(value not in (None, 0, "free") for value in given)
