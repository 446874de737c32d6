"""Supports and loads that stand on the rows of their nodes, as tables of their own."""

from dataclasses import replace

from calcsheets.model.layout.blocks import Block
from calcsheets.model.words import key_of
from calcsheets.model.words.columns import spec_named

_FREE = ("free", "none", "no", "0", "frei", "自由", "なし")
ON_NODE_ROWS = ("Supports", "Node loads")


def split_node_rows(blocks: list[Block]) -> list[Block]:
    """Where a sheet of their own gives them too, those on the node rows may be a copy or results, and are left."""
    rivals = {block.spec.name: block for block in blocks if block.filled_rows()}
    found = []
    for block in blocks:
        if block.spec.name != "Nodes" or block.key is None:
            continue
        for kind in ON_NODE_ROWS:
            spec, headings = spec_named(kind), [heading for heading in block.headings if heading.sheet == kind]
            block.headings = [heading for heading in block.headings if heading.sheet != kind]
            if kind in rivals:
                advice = f"The sheet '{rivals[kind].grid.name}' is read in its place: move these values there."
                block.passed_over |= {heading.column: advice for heading in headings}
            elif any(heading.field.name != "case" for heading in headings):
                node = replace(block.key, field=spec.field("node") or block.key.field, sheet=kind)
                columns = (heading.column for heading in headings if heading.field.name != "case")
                filled = set(block.grid.filled_rows(columns))
                rows = [row for row in block.rows if row in filled]
                found.append(replace(block, spec=spec, headings=[node, *headings], rows=rows, on_node_rows=True))
                for heading in headings:
                    block.grid.claim(heading.column, [block.row, *block.rows])
    return found


def leave_out_free_nodes(block: Block) -> None:
    """A table of supports may list every node, and give most of them the type free."""
    kind = block.heading("type") if block.spec.name == "Supports" else None
    if kind is None:
        return
    grid, cells = block.grid, block.grid.columns.get(kind.column, {})
    free = [row for row in block.rows if row in cells and key_of(str(cells[row])) in _FREE]
    for row in free:
        del cells[row]
    restraints = [heading.column for heading in block.headings if heading.field.kind == "restraint"]
    idle = set(free) - set(grid.filled_rows(restraints))
    block.rows = [row for row in block.rows if row not in idle]
    for heading in block.headings:
        grid.claim(heading.column, list(idle))
