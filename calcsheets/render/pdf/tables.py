"""Tables as Typst source, fitted to the page and never cropped.

A wide table is set smaller, and then cut by columns into tiles that follow one another. A long, narrow one is cut by
rows into folds that stand abreast.
"""

from collections.abc import Iterable
from itertools import pairwise

from calcsheets.model.units import Units
from calcsheets.render.numbers import table_digits
from calcsheets.render.pdf.columns import SetColumn, set_column
from calcsheets.render.pdf.markup import Markup
from calcsheets.render.pdf.widths import ems
from calcsheets.working.tables import Table

LARGEST, FOLDED, SMALLEST = 8.5, 8.0, 7.0  # points
GUTTER = 14.0  # points between tables that stand abreast
GAP = 0.8  # ems more, between numbers and the text to their right; as in page.typ
AIR = 0.4  # ems more for each column, if there is room
ROW = 1.32  # a row's height, in ems
WIDEST_TEXT = 22.0  # ems
SHORT, MEDIUM, PAGEFUL = 12, 24, 48  # rows

Tile = list[SetColumn]


class Typeset:
    """A table, set and measured. Columns that are wholly blank are left out."""

    def __init__(self, table: Table, markup: Markup, units: Units, widest: float = 0.0, tight: bool = False) -> None:
        self.table, self.tight = table, tight
        digits = table_digits(table, units)
        widest = widest or max(WIDEST_TEXT, 56 - 5.5 * len(table.columns))
        self.columns: Tile = []
        for index in range(len(table.columns)):
            is_blank = index >= table.keys and all(row[index] is None for row in table.rows)
            if not is_blank:
                forms = [row[index] for row in digits]
                self.columns.append(set_column(table, index, forms, markup, units, widest, tight))
        for before, column in pairwise(self.columns):
            if before.align == "right" and column.align == "left":
                column.width += GAP
                column.liked += GAP
        self.width = _width(self.columns)
        self.liked_width = sum(max(c.liked, c.width + AIR) for c in self.columns) * LARGEST + 1  # points

    @property
    def all_zero(self) -> bool:
        printed = set()
        for column in self.columns[self.table.keys :]:
            printed |= set(column.texts)
        return printed - {""} == {"0"}

    def abreast(self, room: float) -> int:
        """How many tables of this width fit side by side."""
        points = self.width * FOLDED
        return int((room + GUTTER) / (points + GUTTER))

    def tiles(self, room: float) -> list[Tile]:
        """The columns in the fewest even groups that fit the width, each with the names of the rows."""
        keys = self.columns[: self.table.keys]
        if _width(keys) * SMALLEST > 0.6 * room:
            keys = self.columns[:1]
        rest = self.columns[len(keys) :]
        free = room / SMALLEST - _width(keys)
        for count in range(1, len(rest) + 1):
            groups = _even_groups(rest, count)
            if all(_width(group) <= free for group in groups):
                return [keys + group for group in groups]
        return [[*keys, column] for column in rest] or [keys]

    def source(self, room: float, largest: float = LARGEST, height: float = 0.0, fill: bool = False) -> str:
        """``room`` is its width at most, or exactly if it is to ``fill``. A turned page limits its ``height``."""
        tiles = self.tiles(room)
        size = min(largest, room / max(map(_width, tiles)))
        if height:
            size = min(size, self._size_to_fit(height))
        size = max(size, SMALLEST)

        cuts = self._fold_cuts(room)
        if len(cuts) > 2 and not fill:
            return self._folded(cuts, size, room)
        parts = []
        for number, tile in enumerate(tiles, 1):
            if len(tiles) > 1:
                parts.append(f'#lead(text(8.5pt, style: "italic")[Part {number} of {len(tiles)}, by columns])')
            grid = self._grid(tile, range(len(self.table.rows)), size, room, fill)
            parts.append(_block(grid, self._stays_whole(height)))
        return "\n".join(parts)

    def height(self, room: float, size: float) -> float:
        """About, in points."""
        has_units = any(column.dimension or column.unit or column.symbol for column in self.table.columns)
        wrapped = 0
        for row in range(len(self.table.rows)):
            wrapped += max(int(ems(column.texts[row]) / column.width) for column in self.columns)
        size = max(min(size, room / self.width), SMALLEST)
        return ROW * size * (len(self.table.rows) + wrapped + (2 if has_units else 1))

    def _size_to_fit(self, height: float) -> float:
        return height / (ROW * (len(self.table.rows) + 3))

    def _stays_whole(self, height: float) -> bool:
        """Whether the table is kept on one page."""
        rows = len(self.table.rows)
        if rows <= SHORT:
            return True
        if height:
            return self._size_to_fit(height) >= SMALLEST
        if self.table.kind != "plain" or (self.table.whole and self.table.totals):
            return rows <= PAGEFUL
        return bool(self.table.totals) and rows <= MEDIUM

    def _fold_cuts(self, room: float) -> list[int]:
        """The rows at which folds start, and the end. Cuts fall between groups of rows, if the table has any."""
        rows = len(self.table.rows)
        count = min(self.abreast(room), rows // 6, 5)
        if count < 2 or self.table.kind != "plain" or len(self.table.totals) == 1:
            return [0, rows]
        places = sorted(self.table.rules & set(range(1, rows))) or list(range(1, rows))
        cuts = set()
        for fold in range(1, count):
            distances = [abs(place - 0.01 - rows * fold / count) for place in places]  # a tie goes to the later place
            cuts.add(places[distances.index(min(distances))])
        return [0, *sorted(cuts), rows]

    def _folded(self, cuts: list[int], size: float, room: float) -> str:
        count = len(cuts) - 1
        share = (room - GUTTER * (count - 1)) / count
        size = min(size, share / self.width)
        folds = [self._grid(self.columns, range(start, stop), size, share) for start, stop in pairwise(cuts)]
        return _block(f"abreast({', '.join(folds)})", whole=len(self.table.rows) <= 24 * count)

    def _grid(self, tile: Tile, rows: range, size: float, room: float, fill: bool = False) -> str:
        widths = _array(f"{width * size:.1f}pt" for width in _widths(tile, room / size, fill))
        aligns = _array(column.align for column in tile)
        header = _array(column.header for column in tile)
        rules = [f"down({index})," for index, column in enumerate(tile) if column.rule and index]
        lines = []
        for row in rows:
            line = ",".join(column.cells[row] for column in tile) + ","
            is_ruled = row in self.table.rules and row != rows[0]
            lines.append(f"across,{line}" if is_ruled else line)
        if (
            len(lines) > SHORT
        ):  # neither the first rows nor the last, which often hold the totals, stand alone on a page
            lines[:2] = ["table.header(repeat: false, level: 2," + "\n".join(lines[:2]) + "),"]
            lines[-4:] = ["table.footer(repeat: false," + "\n".join(lines[-4:]) + "),"]
        body = "\n".join([*rules, *lines])
        padding = "0.2em" if self.tight else "0.38em"
        return f"grid-table({size:.2f}pt,{padding},{widths},{aligns},{header},\n{body})"


def _width(columns: Tile) -> float:
    return sum(column.width for column in columns)


def _widths(tile: Tile, room: float, fill: bool) -> list[float]:
    """In ems. Spare room goes first to the headers that need least to lose a line, and is then shared."""
    air = min((room - _width(tile)) / len(tile), AIR)
    widths = [column.width + air for column in tile]
    for index in sorted(range(len(tile)), key=lambda index: tile[index].liked - tile[index].width):
        if 0 < tile[index].liked - widths[index] <= room - sum(widths):
            widths[index] = tile[index].liked
    spare = (room - sum(widths)) / len(tile)
    return [width + (spare if fill else min(spare, 0.6)) for width in widths]


def _even_groups(columns: Tile, count: int) -> list[Tile]:
    """Each column goes to the group in whose share of the whole width its middle lies."""
    groups: list[Tile] = [[] for _ in range(count)]
    reached, whole = 0.0, _width(columns)
    for column in columns:
        middle = reached + column.width / 2
        groups[min(int(middle * count / whole), count - 1)].append(column)
        reached += column.width
    return [group for group in groups if group]


def _array(items: Iterable[str]) -> str:
    return "(" + ",".join(items) + ",)"


def _block(content: str, whole: bool) -> str:
    return f"#block(breakable: {'false' if whole else 'true'}, {content})"
