"""Where the habits of other programs would turn a sign, the reading says which way it has taken."""

from calcsheets.model.layout.blocks import Block
from calcsheets.model.problems import Problems
from calcsheets.model.raw import Area
from calcsheets.model.table import InputTable

# A right-handed moment about the axis at right angles to the plane, seen with x to the right and the other axis up.
_RIGHT_HANDED = {"z": "anticlockwise", "y": "clockwise"}


def warn_of_signs(table: InputTable, block: Block, moments: str, problems: Problems) -> None:
    if block.spec.name in ("Node loads", "Point loads"):
        _warn_of_moment_axis(table, block, moments, problems)
    if block.spec.name in ("Point loads", "Line loads"):
        _warn_of_negative_loads(table, block, problems)


def _warn_of_moment_axis(table: InputTable, block: Block, moments: str, problems: Problems) -> None:
    heading = block.heading("M")
    if heading is None or heading.sense or not any(table.columns["M"].typed):
        return
    axis = heading.key.replace("moment", "").removeprefix("m")
    usual = "anticlockwise" if axis == "y" and block.z_down else _RIGHT_HANDED.get(axis, moments)
    if usual != moments:
        problems.warn(
            block.cell(heading),
            f"'{heading.text}' is read as {moments}, like all moments here, but other programs mean {usual} by it. "
            f"Head the column 'M ({usual})' or 'M ({moments})' to say which.",
        )


def _warn_of_negative_loads(table: InputTable, block: Block, problems: Problems) -> None:
    load = block.heading("w") or block.heading("P")
    if load is None:
        return
    name, direction = load.field.name, table.columns.get("direction")
    values = table.columns[name].typed
    if "w end" in table.columns:
        values = [first or last for first, last in zip(values, table.columns["w end"].typed, strict=True)]
    if min(filter(None, values), default=0) >= 0:
        return
    negative = (row for row, value in enumerate(values) if value and value < 0 and not table.is_bad(row))
    rows = [table.rows[row] for row in negative if direction is None or direction.typed[row] is None]
    if rows:
        problems.warn(
            Area(rows[0], load.column, rows[-1], load.column).on(table.tab),
            f"A negative {name} with no direction acts upwards, because a positive one acts down. For a weight, drop "
            "the minus sign. For uplift, drop it and give the direction up.",
        )


def warn_if_upside_down(nodes: InputTable, supports: InputTable, problems: Problems) -> None:
    """Many programs draw z downwards. A structure read with z up then hangs from its supports."""
    heights = nodes["y"]
    held = [heights[row] for rows in supports.refs.get("node", ()) for row in rows]
    if held and None not in heights and min(heights) < min(held) and max(held) == max(heights):
        problems.warn(
            nodes.cell(-1, "y"),
            "z is read as upwards, so the structure hangs below its supports. Head this column 'z (up)' if that is "
            "right. If z points down, head it 'z (down)'.",
        )
