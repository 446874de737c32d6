"""Tables in someone's own layout, found from their labels. One that runs down the page is read as if it ran across."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from calcsheets.checking.tables.headers import Grid, Run, runs_in
from calcsheets.checking.tables.words import Kind, Labels, Target, kind_of, number_in, unit_in
from calcsheets.model.problems import refusal
from calcsheets.model.raw import RawSheet, Unreadable
from calcsheets.model.units import MOMENT
from calcsheets.model.values import Reading

MOST_GAP = 3  # lines without a number, within one table


class Entry(NamedTuple):
    cell: str
    reading: Reading | None  # None if it is blank

    @property
    def number(self) -> float:
        return self.reading.number if self.reading else 0.0


@dataclass(eq=False)
class Line:
    label: str
    kind: Kind
    entries: dict[Target, Entry]

    @property
    def name(self) -> str:
        """Its label on one line, without a unit."""
        label = re.sub(r"[(\[].*?[)\]]", lambda found: "" if unit_in(found[0], MOMENT) else found[0], self.label)
        return " ".join(label.split())


@dataclass(eq=False)
class OwnTable:
    sheet: str
    title: str  # the text above it
    targets: list[Target]
    lines: list[Line] = field(default_factory=list)
    label_cells: set[str] = field(default_factory=set)  # any number in them is a name

    def of(self, *kinds: Kind) -> list[Line]:
        return [line for line in self.lines if line.kind in kinds]

    @property
    def is_distribution(self) -> bool:
        return bool(self.of(Kind.FIXED)) and all(target.side >= 0 for target in self.targets)


def find_own_tables(sheet: RawSheet, labels: Labels, kept: tuple[Kind, ...] = ()) -> list[OwnTable]:
    """No cell is in two of them. Lines with no number are left out, but for the kinds that are ``kept``."""
    turned: Grid = {}
    for row, cells in sheet.rows.items():
        for column, value in cells.items():
            turned.setdefault(column, {})[row] = value
    found = [
        *_Finder(sheet, sheet.rows, False, labels, kept).tables(),
        *_Finder(sheet, turned, True, labels, kept).tables(),
    ]
    found.sort(key=lambda table: (not table.is_distribution, -len(table.targets)))
    tables: list[OwnTable] = []
    taken: set[str] = set()
    for table in [*found, *_labelled_values(sheet, labels)]:
        own = {entry.cell for line in table.lines for entry in line.entries.values() if entry.reading}
        if own and own.isdisjoint(taken):
            tables.append(table)
            taken |= own
    return tables


def _labelled_values(sheet: RawSheet, labels: Labels) -> Iterator[OwnTable]:
    """MAB = 12.5, in one cell or with the number to the right."""
    for row, cells in sorted(sheet.rows.items()):
        for column, text in sorted(cells.items()):
            name, _, value = text.partition("=") if isinstance(text, str) else ("", "", "")
            target = labels.target(name) if name.strip() else None
            if target is None or not target.is_plain:
                continue
            at = column if value.strip() else column + 1 + (cells.get(column + 1) == "=")
            reading = number_in(value.strip() or cells.get(at), sheet.formats.get((row, at), ""))
            line = Line("", Kind.TOTAL, {target: Entry(sheet.cell(row, at), reading)})
            yield OwnTable(sheet.name, "", [target], [line])


def _label(texts: list[str]) -> str:
    """In the order of the page, with a unit that stands in a column of its own put in brackets."""
    units = [text for text in texts if unit_in(f"({text})", MOMENT)]
    return " ".join(f"({text})" if text in units else text for text in texts[::-1])


class _Finder:
    def __init__(self, sheet: RawSheet, grid: Grid, is_turned: bool, labels: Labels, kept: tuple[Kind, ...]) -> None:
        self.kept = kept
        self.sheet, self.grid, self.is_turned, self.labels = sheet, grid, is_turned, labels

    def tables(self) -> Iterator[OwnTable]:
        headers = [(line, run) for line in sorted(self.grid) for run in runs_in(self.grid, line, self.labels)]
        for line, run in headers:
            below = (other for other, places in headers if other > line and self._ends_table(run, other, places))
            table = OwnTable(self.sheet.name, self._title(line, run), list(run.values()))
            self._read(table, run, line, min(below, default=max(self.grid) + 1))
            if table.lines:
                yield table

    def _ends_table(self, run: Run, line: int, places: Run) -> bool:
        """A line of joints under a line of ends is part of the same header."""
        is_of_joints = all(target.member < 0 and not target.quantity for target in places.values())
        is_of_ends = any(target.member >= 0 for target in run.values())
        return not run.keys().isdisjoint(places) and not (is_of_joints and is_of_ends)

    def _title(self, line: int, run: Run) -> str:
        top, left = (min(run), line) if self.is_turned else (line, min(run))
        above = (self.sheet.rows.get(row, {}) for row in range(top - 3, top + (not self.is_turned)))
        texts = (text for cells in above for at, text in cells.items() if isinstance(text, str) and at >= left - 3)
        return " ".join(text for text in texts if not self.labels.target(text))

    def _read(self, table: OwnTable, run: Run, header: int, stop: int) -> None:
        """Factors and stiffnesses may stand just above the header."""
        last = header
        for line in (line for line in sorted(self.grid) if header - MOST_GAP <= line < stop):
            entries = {target: self._entry(line, at) for at, target in run.items()}
            texts = self._labels_of(line, run)
            kind = self._kind(texts)
            if line == header or self._names_joints(line, run, header):
                table.label_cells |= {entry.cell for entry in entries.values()}
                continue
            if line < header and kind not in (Kind.FACTOR, Kind.STIFFNESS):
                continue
            if line > last + MOST_GAP + 1 and not texts:
                break
            if kind is not Kind.OTHER and not self.kept:
                self._refuse_uncalculated(line, run)
            if kind in self.kept or any(entry.reading for entry in entries.values()):
                table.lines.append(Line(_label(texts), kind, entries))
                table.label_cells |= self._counters(line, run)
                last = max(line, header)

    def _kind(self, texts: list[str]) -> Kind:
        kinds = [kind for kind in map(kind_of, texts) if kind is not Kind.BLANK]
        known = [kind for kind in kinds if kind not in (Kind.OTHER, Kind.STEP)]
        is_joint = len(texts) == 1 and self.labels.node(texts[0]) is not None  # C is a joint before it is a carry-over
        return Kind.STEP if is_joint else (known or kinds or [Kind.BLANK])[0]

    def _names_joints(self, line: int, run: Run, header: int) -> bool:
        """Whether it is a line of joints beside a header of ends. Their names may be numbers."""
        if abs(line - header) != 1 or any(target.side < 0 for target in run.values()):
            return False
        nodes = {at: self.labels.node(value) for at, value in self.grid[line].items() if at in run}
        ends = self.labels.frame.ends
        return len(set(nodes.values())) > 1 and all(n == ends[run[at].member, run[at].side] for at, n in nodes.items())

    def _counters(self, line: int, run: Run) -> set[str]:
        """The numbers of cycles or of joints that stand among a line's labels."""
        before = (self._entry(line, at) for at in range(min(run) - 2, min(run)) if at in self.grid[line])
        return {entry.cell for entry in before if entry.reading and entry.number in range(1, 100)}

    def _refuse_uncalculated(self, line: int, run: Run) -> None:
        for at in run:
            value = self.grid[line].get(at)
            if isinstance(value, Unreadable):
                raise refusal(self._entry(line, at).cell, value.reason)

    def _labels_of(self, line: int, run: Run) -> list[str]:
        """The texts before a line's values, the nearest first; or else the one after them."""
        cells = self.grid[line]
        places = [at for at in range(min(run) - 1, min(run) - 4, -1) if isinstance(cells.get(at), str)]
        if not places and isinstance(cells.get(max(run) + 1), str):
            places = [max(run) + 1]
        return [str(cells[at]) for at in places if not self.is_turned or at == places[0]]

    def _entry(self, line: int, at: int) -> Entry:
        place = (at, line) if self.is_turned else (line, at)
        return Entry(self.sheet.cell(*place), number_in(self.grid[line].get(at), self.sheet.formats.get(place, "")))
