"""Units and legends that stand outside the headers: in a row above or below them, or in a title."""

import re

from calcsheets.model.headers import NUMERIC
from calcsheets.model.layout.above import unit_for, unit_in
from calcsheets.model.layout.blocks import Block, Heading, Title
from calcsheets.model.layout.qualifiers import legend_of
from calcsheets.model.problems import Problems, listing
from calcsheets.model.schema import Field, fold
from calcsheets.model.units import FORCE, LENGTH, NUMBER, Unit, Units, is_unit, plain, ratio
from calcsheets.model.words import key_of, term
from calcsheets.model.words.tabs import LOAD_KINDS, mentioned, words_in

IN_HEADER = "Put a unit in its column's header, as in w [N/m]"
_TOKEN = re.compile(r"(?P<before>\bin\s+|\band\s+|&\s*|[,;:=\[(]\s*|\d\s*|^)?(?P<unit>[A-Za-z°][A-Za-z\d°/·^*.-]*)")
_BARE = re.compile(r"[-+−\d\s.,eE]+")
_ALSO_WORDS = ("in", "m", "t", "n", "k", "c", "f", "s", "h", "min", "sec", "pa", "feet", "slug", "tin", "mt", "tm")
_MOST_WORDS = 4  # in a title that declares its units, beside the units themselves


def read_unit_rows(block: Block) -> None:
    """A row of units, and nothing else, just under or just over the header."""
    if block.rows and _take_units(block, block.rows[0]):
        block.rows = block.rows[1:]
    if block.row and _take_units(block, block.row - 1):
        block.titles = [title for title in block.titles if title.row != block.row - 1]


def _take_units(block: Block, row: int) -> bool:
    units = {heading: unit_in(block.grid.get(row, heading.column)) for heading in block.headings}
    first = block.headings[0] if block.headings else None
    if first and key_of(str(block.grid.get(row, first.column))) in term("unit") and first.field.kind not in NUMERIC:
        units[first] = ""
    for heading, unit in units.items():
        if unit is None or (unit and (heading.field.kind not in NUMERIC or fold(heading.unit) not in ("", fold(unit)))):
            return False
    if row < block.row and not all(_suits(unit, heading.field) for heading, unit in units.items() if unit):
        return False
    for heading, unit in units.items():
        heading.unit = unit or heading.unit
        block.grid.claim(heading.column, [row])
    return row > block.row or any(units.values())


def _suits(unit: str, field: Field) -> bool:
    return unit == "%" or unit_for(unit, field) is not None


def _units_in(text: str) -> tuple[list[str], list[str]]:
    """The units that a title declares, and those that it only mentions, as in 200 mm slab."""
    declared, others = [], []
    for found in _TOKEN.finditer(plain(text[:300])):
        unit, before = found["unit"].rstrip(".-"), found["before"]
        is_alone = not text[found.end() :].strip(" .)]") or re.match(r"\s*([,;)\]&]|and\b)", text[found.end() :])
        is_plain_word = unit.lower() in _ALSO_WORDS
        if not is_unit(unit) or (is_plain_word and not (before and (is_alone or before[0].isdigit()))):
            continue
        if before and before[0].isdigit():
            others.append(unit)
        else:
            declared.append(unit)
    joining = ("in", "and", "are", "all", "of", *(word for unit in declared for word in words_in(unit)))
    is_brief = len([word for word in words_in(text) if word not in joining]) <= _MOST_WORDS
    if is_brief and not others and not {"from", "not", "was", "were"} & set(words_in(text)):
        return declared, []
    return [], [*declared, *others]


def _base_units(named: list[str]) -> dict[str, Unit]:
    found: dict[str, Unit] = {}
    for text in named:
        for name, dimension in (("force", FORCE), ("length", LENGTH)):
            if unit := unit_for(text, Field("", "number", "", dimension)):
                found.setdefault(name, unit)
    return found


def _reading_of(field: Field, named: list[str], units: Units) -> tuple[list[Unit], bool]:
    """What the units named would make of a column, and whether they settle all of its unit."""
    if direct := [unit for text in named if (unit := unit_for(text, field))]:
        return direct, len({unit.size for unit in direct}) == 1
    base = _base_units(named)
    needs = {name for name in ("force", "length") if getattr(field.dimension, name)}
    if field.unit or needs.isdisjoint(base):
        return [], False
    derived = Units(base.get("force", units.force), base.get("length", units.length)).of(field.dimension)
    return [derived], needs <= base.keys()


def _bare(block: Block) -> list[Heading]:
    numeric = [h for h in block.headings if h.field.kind in ("number", "restraint") and h.field.dimension != NUMBER]
    return [heading for heading in numeric if not heading.unit and _has_bare_number(block, heading)]


def _has_bare_number(block: Block, heading: Heading) -> bool:
    """Whether some cell is a number with no unit of its own."""
    cells = set(block.filled(heading))
    if heading.field.kind == "restraint":
        cells -= {0, 1, "0", "1"}
    return any(isinstance(cell, int | float) or (isinstance(cell, str) and _BARE.fullmatch(cell)) for cell in cells)


def read_titles(blocks: list[Block], units: Units, apply: bool, moments: str, problems: Problems) -> None:
    """A title that speaks of all units holds for every table of its sheet."""
    general = {block: [t for t in block.titles if _is_general(t)] for block in blocks}
    spread: list[tuple[Block, Title]] = []
    for block in blocks:
        earlier = [t for b in blocks if b.grid is block.grid and b.row <= block.row for t in general[b]]
        for title in dict.fromkeys([*block.titles, *earlier]):
            if _read_title(block, title, units, apply, problems) and _may_reach_further(block, title):
                spread.append((block, title))
        for title in block.titles:
            _read_conventions(block, title, moments, problems)
    for block, title in spread:
        _warn_of_other_sheets(block, title, blocks, units, problems)
    _report_case_titles(blocks, problems)


def _is_general(title: Title) -> bool:
    return bool(mentioned(title.text, "unit") or mentioned(title.text, "all"))


def _may_reach_further(block: Block, title: Title) -> bool:
    """Sections are often in units of their own."""
    return _is_general(title) and block.spec.name != "Sections"


def _read_title(block: Block, title: Title, units: Units, apply: bool, problems: Problems) -> bool:
    """Whether it gave some column a unit other than the project's."""
    grid, changed = block.grid, False
    several = grid.row(title.row, block.left, block.right) if ", " in title.text else {}
    for column in (title.column, *several):
        grid.claim(column, [title.row])
    declared, others = ([], []) if title.text.startswith("#") else _units_in(title.text)
    doubtful = []
    for heading in _bare(block) if declared or others else ():
        own = heading.field.own_unit(units)
        found, is_settled = _reading_of(heading.field, declared or others, units)
        differs = any(ratio(unit, own) != 1 for unit in found)
        if declared and is_settled and (apply or not differs):
            heading.unit, changed = found[0].name, changed or differs
        elif differs:
            doubtful.append(f"'{heading.field.name}' is read in {own.name}")
    if doubtful:
        advice = f"It names {listing(declared or others)}, but {listing(doubtful)}. {IN_HEADER}"
        problems.not_read(
            grid.cell(title.row, title.column), "the unit in this title", f"{advice}, or start it with #."
        )
    return changed


def _warn_of_other_sheets(block: Block, title: Title, blocks: list[Block], units: Units, problems: Problems) -> None:
    named, _ = _units_in(title.text)
    for other in (b for b in blocks if b.grid is not block.grid):
        for heading in _bare(other):
            own = heading.field.own_unit(units)
            found, is_settled = _reading_of(heading.field, named, units)
            if is_settled and ratio(found[0], own) != 1:
                problems.warn(
                    block.grid.cell(title.row, title.column),
                    f"This title holds for its own sheet alone: '{heading.field.name}' in {other.grid.name} is read "
                    f"in {own.name}. {IN_HEADER}, or set force and length in Project.",
                )
                return


def _read_conventions(block: Block, title: Title, moments: str, problems: Problems) -> None:
    if one := legend_of(title.text):
        for heading in block.headings:
            heading.one = heading.one or one
    if not title.text.startswith("#"):
        _report_axes(block, title, problems)
    sense = _sense_in(title.text)
    turning = [h for h in block.headings if h.field.name in ("M", "rz") and h.field.kind == "number"]
    if sense and sense != moments and any(not h.qualifiers for h in turning) and not title.text.startswith("#"):
        problems.not_read(
            block.grid.cell(title.row, title.column),
            "the sense of moments in this title",
            f"Moments are read as {moments}. Set moments = {sense} in Project, or head the column 'M ({sense})'.",
        )


def _sense_in(text: str) -> str:
    """The sense of rotation that a text spells out, if any. Anticlockwise is tried first, since it holds clockwise."""
    whole = key_of(text)
    for sense in ("anticlockwise", "clockwise"):
        if any(word in whole for word in term(sense) if len(word) > 3):
            return sense
    return ""


def _report_axes(block: Block, title: Title, problems: Problems) -> None:
    """A title that says which way is positive, where the table is read the other way."""
    text, cell = title.text, block.grid.cell(title.row, title.column)
    vertical = [h for h in block.headings if h.field.name in ("y", "Fy", "uy") and h.field.kind == "number"]
    along = block.heading("w") or block.heading("P")
    if mentioned(text, "down") and any(not heading.sense for heading in vertical):
        name = vertical[0].field.name
        advice = f"A positive {name} is upwards. If it is not, head the column '{name} (down)'."
    elif along and mentioned(text, "up") and not (along.sense or block.heading("direction")):
        advice = f"A positive {along.field.name} acts down. If it does not, head the column '{along.field.name} (up)'."
    elif along and mentioned(text, "local") and not any(heading.local for heading in block.headings):
        advice = "Each load's own direction is used, and blank means down. Write local x or local y there if need be."
    else:
        return
    problems.not_read(cell, "the direction in this title", f"{advice} To keep the title as a note, start it with #.")


def _report_case_titles(blocks: list[Block], problems: Problems) -> None:
    """Tables headed Dead and Live, with no column of cases, would be added up as one case."""
    named: dict[str, str] = {}
    for block in blocks:
        if block.spec.name in LOAD_KINDS and not block.heading("case"):
            texts = [(block.grid.cell(t.row, t.column), t.text) for t in block.titles[:1]]
            for cell, text in (*texts, (block.area.on(block.grid.name), block.grid.name)):
                if mentioned(text, "case") and not text.startswith("#"):
                    named.setdefault(text, cell)
    cases = {(*mentioned(text, "case"), *re.findall(r"\d+", text)) for text in named}
    if len(cases) < 2:
        return
    for text, cell in named.items():
        advice = "All loads are added up as one case. To keep them apart, give each table a column 'case'."
        problems.not_read(cell, f"'{text[:60]}' as the name of a load case", advice)
