"""The design forces as a short report prints them: each set of forces once, and a large frame's by groups of members.

The workbook keeps a row for every extreme of every member, since an edit may part those that coincide.
"""

from collections import defaultdict
from dataclasses import replace
from typing import Literal, NamedTuple

from calcsheets.frames.design.words import Words
from calcsheets.working.tables import Column, Table, Value, value_of

MOST_BY_MEMBER = 30  # rows
MOST_BY_GROUP = 48
SLIGHT = 0.05  # of the frame's greatest axial force: a beam's below this has no row of its own
SAME = 1 - 1e-6  # a force that reaches this share of another equals it
PAIR = "M with N"
FACE_NAMED = " The face named is in tension."

Role = Literal["moment", "haunch", "shear", "tension", "compression"]


class Entry(NamedTuple):
    """A row of the design forces that is not zero, with its magnitudes as solved."""

    row: int
    member: int
    role: Role
    magnitude: float  # of the force that the row is about
    moment: float
    axial: float


def merged(table: Table) -> Table:
    """Rows that differ only in their second cell become one, which has the words of all."""
    rows: dict[tuple[object, ...], list[Value]] = {}
    for row in table.rows:
        pairs = zip(row[2:], table.columns[2:], strict=True)
        same = (row[0], *(_as_compared(cell, table.scales.get(column.dimension, 1.0)) for cell, column in pairs))
        if same in rows:
            rows[same][1] = _joined(str(rows[same][1]), str(row[1]))
        else:
            rows[same] = list(row)
    found = replace(table, rows=[], rules=set(), governing=set(), digest=None, whole=len(rows) <= MOST_BY_GROUP)
    for cells in rows.values():
        found.add(*cells, rule=bool(found.rows) and found.rows[-1][0] != cells[0])
    return found


def _as_compared(cell: Value, scale: float) -> object:
    value = value_of(cell)
    return round(value / (scale or 1.0), 6) if isinstance(value, float | int) else value


def _joined(titles: str, more: str) -> str:
    """Such as "Hogging, shear". A symbol keeps its capital."""
    is_word = more[:2].isalpha()
    return f"{titles}, {more[0].lower() if is_word else more[0]}{more[1:]}"


def digest(table: Table, entries: list[Entry], words: Words) -> Table:
    """By member if that is short enough; else by storey and section; else by section."""
    by_member = merged(replace(table, rows=[table.rows[entry.row] for entry in entries]))
    if len(by_member.rows) <= MOST_BY_MEMBER:
        return by_member
    by_storey = _by_group(table, entries, _groups(words, by_storey=True), words)
    if len(by_storey.rows) <= MOST_BY_GROUP:
        return by_storey
    return _by_group(table, entries, _groups(words, by_storey=False), words)


class _Group(NamedTuple):
    is_level: bool
    storey: int  # counted downwards from 0 at the ground, so that the roof sorts first
    name: str


def _groups(words: Words, by_storey: bool) -> list[_Group]:
    """For each member. Those of one group have one section."""
    frame, sections = words.frame, words.inputs["Sections"]["section"]
    storeys = _storeys(words) if by_storey else {}
    has_several = {way: len(set(frame.section_rows[words.shape.level == way].tolist())) > 1 for way in (True, False)}
    found = []
    for member, is_level in enumerate(words.shape.level.tolist()):
        name = "beams" if is_level else "walls" if words.has_walls else "columns"
        storey = storeys.get(member, 0)
        if storey and is_level:
            name = f"Level {storey} {name}"
        elif storey:
            name = f"{words.storey} {storey} {'exterior' if words.side_of(member) else 'interior'} {name}"
        if has_several[is_level]:
            name += f", {sections[frame.section_rows[member]]}"
        found.append(_Group(is_level, -storey, name[0].upper() + name[1:]))
    return found


def _storeys(words: Words) -> dict[int, int]:
    """For each column its storey, and for each beam the storey under it. None with nodes along members."""
    shape = words.shape
    if shape is not words.spans or len(shape.storeys()) < 2:
        return {}
    found, tops = {}, {}
    for number, columns in enumerate(shape.storeys(), 1):
        for column in columns:
            found.update(dict.fromkeys(column.members, number))
            tops[column.nodes[-1]] = number
    for beam in shape.beams:
        found.update(dict.fromkeys(beam.members, max(tops.get(node, 0) for node in beam.nodes)))
    return found


def _by_group(table: Table, entries: list[Entry], groups: list[_Group], words: Words) -> Table:
    """The member's name moves from the first column to the third."""
    by_group: dict[_Group, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_group[groups[entry.member]].append(entry)
    member, title, *others = table.columns
    note = f"{table.note.removesuffix(FACE_NAMED)} Each group has its worst member for each force."
    found = replace(table, columns=[Column("Group"), title, member, *others], note=note, rows=[], rules=set())
    slight = SLIGHT * max(entry.axial for entry in entries)
    for group in sorted(by_group):
        for name, entry in _governing(table, by_group[group], group.is_level, slight).items():
            typed, _, *cells = table.rows[entry.row]
            found.add(group.name, name, typed, *cells)
    if any(row[1] == PAIR for row in found.rows):
        found.note += f" “{PAIR}” is the row in which both come nearest to the group's greatest."
    return merged(found)


def _governing(table: Table, entries: list[Entry], is_level: bool, slight: float) -> dict[str, Entry]:
    """A column's moment governs on either face, and is joined by the worst pair of M and N."""
    found: dict[str, Entry] = {}
    for entry in entries:
        if is_level and entry.role in ("tension", "compression") and entry.magnitude < slight:
            continue
        title = "Moment" if entry.role == "moment" and not is_level else str(table.rows[entry.row][1])
        if title not in found or entry.magnitude > found[title].magnitude * (1 + 1e-6):
            found[title] = entry
    if "Moment" in found and "Shear" in found and _shear(table, found["Moment"]) >= found["Shear"].magnitude * SAME:
        found["Shear"] = found["Moment"]  # as in a column with no load along it, whose shear is constant
    if not is_level:
        most_m, most_n = max(entry.moment for entry in entries), max(entry.axial for entry in entries)
        pair = max(entries, key=lambda entry: round(entry.moment * most_n + entry.axial * most_m, 6))
        if not any(_are_alike(pair, other) for other in found.values()):
            found[PAIR] = pair
    return found


def _shear(table: Table, entry: Entry) -> float:
    (column,) = [index for index, column in enumerate(table.columns) if column.symbol == "V"]
    return float(value_of(table.rows[entry.row][column]) or 0.0)


def _are_alike(one: Entry, other: Entry) -> bool:
    """Whether the other is as bad in both, to 1 %."""
    return other.moment >= 0.99 * one.moment and other.axial >= 0.99 * one.axial
