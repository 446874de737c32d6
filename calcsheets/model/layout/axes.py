"""Tables drawn with z as the vertical axis, and columns that act out of the plane."""

from calcsheets.model.headers import is_number
from calcsheets.model.layout.above import unit_in
from calcsheets.model.layout.blocks import Block, Heading
from calcsheets.model.problems import Problems
from calcsheets.model.units import plain
from calcsheets.model.values import Marks, clean, reading_of
from calcsheets.model.words.columns import UPRIGHT, spec_named

OUT_OF_PLANE = "It acts out of the plane, which a plane frame leaves out."
_ALONG_Y = ("y", "+y", "-y", "global y")


def settle_axes(blocks: list[Block]) -> str:
    """Turns z into y where z is the vertical axis, and returns the name of that axis."""
    vertical = "z" if _is_z_vertical(blocks) else "y"
    for block in blocks:
        _settle_restraint_letters(block, vertical)
        for name, upright in UPRIGHT.items():
            turned, level = block.heading(name), block.heading(upright)
            if turned is None:
                continue
            if vertical == "y":
                _set_aside(block, turned)
                continue
            if level:
                _set_aside(block, level)
            _rename(turned, upright)
    return vertical


def follow_z(blocks: list[Block], problems: Problems) -> None:
    """Where z is the vertical axis, a direction z lies along it. If it points down, so do Fz and uz."""
    heights = [block.heading("y") for block in blocks if block.spec.name == "Nodes"]
    is_down = any(heading and heading.sign < 0 for heading in heights)
    for block in blocks:
        block.z_down = is_down
        if direction := block.heading("direction"):
            _follow_directions(block, direction, problems)
        for heading in block.headings:
            is_along_z = heading.field.name in ("Fy", "uy") and heading.field.kind == "number" and "z" in heading.key
            if is_down and is_along_z and not heading.sense:
                heading.sense, heading.sign = "down", -1


def _follow_directions(block: Block, heading: Heading, problems: Problems) -> None:
    """Beside a z, a direction y is out of the plane. Alone, it may be our own name for upwards."""
    cells = block.grid.columns.get(heading.column, {})
    typed = {row: plain(clean(str(cells[row]))).lower() for row in block.rows if row in cells}
    along, against = ("down", "up") if block.z_down else ("y", "down")
    vertical = {"z": along, "+z": along, "global z": along, "-z": against}
    has_z = not vertical.keys().isdisjoint(typed.values())
    for row, word in typed.items():
        if word in vertical:
            cells[row] = vertical[word]
        elif word in _ALONG_Y and has_z:
            message = f"z is the vertical axis here, so this load is across the frame. {OUT_OF_PLANE} Delete the row."
            problems.error(block.grid.cell(row, heading.column), message)
        elif word in _ALONG_Y:
            message = f"'{word}' is read as vertical, though the nodes have z as that axis. Write up or down if it is."
            problems.warn(block.grid.cell(row, heading.column), message)


def _distinct(block: Block, name: str) -> set[float]:
    heading = block.heading(name)
    cells = set(block.filled(heading)) if heading else set()
    return {reading_of(cell, Marks(only_commas=True)).number for cell in cells if is_number(cell)}


def _is_z_vertical(blocks: list[Block]) -> bool:
    """The nodes say so by which coordinate varies. For a level beam, its loads and supports do."""
    nodes = [block for block in blocks if block.spec.name == "Nodes"]
    if not any(block.heading("z") for block in nodes):
        return False
    if not any(block.heading("y") for block in nodes):
        return True
    ys, zs = (set().union(*(_distinct(block, name) for block in nodes)) for name in "yz")
    if len(ys) > 1 or len(zs) > 1:
        return len(ys) <= 1
    along_y, along_z = (any(_distinct(block, name) - {0} for block in blocks) for name in ("Fy", "Fz"))
    held_in_y, held_in_z = (any(block.heading(name) for block in blocks) for name in ("uy", "uz"))
    return not along_y and (along_z or (held_in_z and not held_in_y))


def _rename(heading: Heading, name: str) -> None:
    heading.field = spec_named(heading.sheet).field(name) or heading.field


def _settle_restraint_letters(block: Block, vertical: str) -> None:
    """Rx and Ry are restraints along the axes if nothing else gives those, and rotations otherwise."""
    ux, ry, rz = (block.heading(name) for name in ("ux", "ry", "rz"))
    along_z = vertical == "z" and rz is not None and not block.heading("uz")
    if ux and ux.key == "rx":
        if block.heading("uy") or block.heading("uz"):
            _set_aside(block, ux)
        elif along_z and rz and rz.key == "rz":
            _rename(rz, "uy")
        elif ry and ry.key == "ry":
            _rename(ry, "uy")
    elif along_z and rz and rz.key == "kz" and not block.heading("uy"):
        _rename(rz, "uy")


def _set_aside(block: Block, heading: Heading) -> None:
    """A coordinate that is the same for every node, or a load that is 0 in every row, says nothing more."""
    block.headings.remove(heading)
    cells = [cell for cell in block.filled(heading) if unit_in(cell) is None]
    numbers = {reading_of(cell, Marks(only_commas=True)).number if is_number(cell) else None for cell in set(cells)}
    is_level = heading.sheet == "Nodes" and len(numbers) == 1 and None not in numbers
    if is_level or (heading.field.kind == "number" and numbers <= {0}):
        block.claim_column(heading)
    elif heading.sheet == "Nodes":
        block.passed_over[heading.column] = "The nodes do not lie in one plane, and are read as if they did."
    else:
        block.passed_over[heading.column] = OUT_OF_PLANE
