"""Which of a workbook's tables belong to the model.

A table on a sheet with its declared name always does. Any other might be a copy, a working or another program's
results, so it is read only where a name or the lack of a rival shows that it is meant. The rest are reported.
"""

import re
from dataclasses import dataclass, field

from calcsheets.model.formats import SET_FORMAT, upgrade_advice
from calcsheets.model.layout.blocks import Block, Vocabulary, is_complete
from calcsheets.model.layout.finding import find_tables, with_likeliest_table
from calcsheets.model.layout.grid import Grid
from calcsheets.model.layout.matrices import number_block
from calcsheets.model.layout.mixed_loads import by_kind
from calcsheets.model.layout.precedents import drawn_on
from calcsheets.model.problems import Problems
from calcsheets.model.raw import RawBook
from calcsheets.model.sheets.project import PROJECT
from calcsheets.model.words.tabs import LOAD_KINDS, Tab, mentioned, tab_of

STRUCTURAL = ("Nodes", "Sections", "Members", "Supports")
# In other kinds, the order of the rows means something, so two tables cannot simply be joined.
IN_ORDER = ("Claims", "Paths", "Vehicles", "Redundants", "Girder", "Girder stations", "Arch points", "Project")


@dataclass
class Choice:
    tables: list[Block] = field(default_factory=list)
    passed_over: dict[Block, str] = field(default_factory=dict)  # each with how to have it read
    advice: dict[Grid, str] = field(default_factory=dict)  # for a sheet of which nothing is read
    named_workings: set[Grid] = field(default_factory=set)  # formulas draw on them, but they are named as input

    def of(self, kind: str) -> list[Block]:
        return [block for block in self.tables if block.spec.name == kind and block.filled_rows()]


def choose_tables(book: RawBook, grids: list[Grid], vocabulary: Vocabulary, problems: Problems) -> Choice:
    choice, doubtful = Choice(), []
    for grid in grids:
        tab = tab_of(grid.name, vocabulary.structure)
        if tab.spec and tab.spec.since > vocabulary.format:
            choice.advice[grid] = upgrade_advice(tab.spec)
            continue
        blocks = [block for block in _tables_on(grid, tab, vocabulary, problems) if block.spec is not PROJECT]
        has_plain = any(block.spec is tab.spec and not _is_set_aside(block) for block in blocks)
        for block in blocks:
            if has_plain and _is_set_aside(block):
                choice.passed_over[block] = (
                    f"Its title, '{block.titles[0].text[:60]}', sets it aside: change that to use it."
                )
            elif tab.declared and block.spec is tab.spec:
                _add(block, choice, problems)
            elif block.spec.name in LOAD_KINDS and vocabulary.aliases:
                doubtful += [(part, tab) for part in by_kind(block, vocabulary)]
            else:
                doubtful.append((block, tab))
    formulas = [(b.grid.name, text) for b in choice.tables for text in b.grid.raw.formulas.values()]
    workings = set(drawn_on(book, formulas)) - {block.grid.name for block in choice.tables}
    is_own_layout = not (choice.of("Nodes") and choice.of("Members"))
    # Those with a name go first, since a table with none is read only if it has no rival.
    doubtful.sort(key=_precedence)
    for block, tab in doubtful:
        if block.grid.name in workings and not is_own_layout:
            _pass_over_working(block, tab, choice)
            continue
        objection = _objection(block, tab, choice, is_own_layout)
        if objection is None and not vocabulary.aliases:
            objection = SET_FORMAT if vocabulary.stated else ""
        if objection is not None:
            choice.passed_over[block] = objection
        else:
            _add(block, choice, problems)
            _warn_if_reactions(block, tab, problems)
    return choice


def _pass_over_working(block: Block, tab: Tab, choice: Choice) -> None:
    """To read a working as well might count its loads twice. One that is named as input must not go unmentioned."""
    if block.spec is tab.spec and not tab.aside and is_complete(block.spec, block.headings):
        choice.named_workings.add(block.grid)
        choice.passed_over[block] = (
            "The model's formulas draw on it, so it is taken for a working. "
            f"To use its rows as well, move them to the sheet {block.spec.name}."
        )


def _precedence(found: tuple[Block, Tab]) -> tuple[bool, bool]:
    block, tab = found
    return not is_complete(block.spec, block.headings), not (block.titled or block.spec is tab.spec)


def _tables_on(grid: Grid, tab: Tab, vocabulary: Vocabulary, problems: Problems) -> list[Block]:
    spec = tab.spec
    if spec and spec.grid:
        return [number_block(grid, spec, vocabulary, problems)] if tab.declared else []
    found = find_tables(grid, spec, vocabulary)
    is_ours = tab.declared and spec is not None and spec is not PROJECT and (spec.since == 1 or vocabulary.stated)
    may_be_ours = not tab.declared and not tab.aside and spec is not None and spec.required
    if spec and (is_ours or may_be_ours) and not any(block.spec is spec for block in found):
        return with_likeliest_table(grid, spec, vocabulary, found)
    return found


def _add(block: Block, choice: Choice, problems: Problems) -> None:
    rivals = choice.of(block.spec.name) if block.spec.name in IN_ORDER or block.spec.grid else []
    if not rivals or (block.grid is rivals[0].grid and is_repeat(block, rivals[0])):
        choice.tables.append(block)
    elif block.grid is rivals[0].grid:
        choice.passed_over[block] = f"Only one table of {block.spec.name} is read: move its rows there."
    elif block.filled_rows():
        first, second = rivals[0].grid.name, block.grid.name
        problems.error(second, f"The sheets '{first}' and '{second}' both give {block.spec.name}. Rename one.")


def _is_set_aside(block: Block) -> bool:
    """Whether its title calls it old, or a copy, or results."""
    return any(mentioned(title.text, "aside") for title in block.titles[:1])


def is_repeat(block: Block, earlier: Block) -> bool:
    """Whether its header only repeats another, as on each page of a long table."""
    return [(h.column, h.text) for h in block.headings] == [(h.column, h.text) for h in earlier.headings]


def _objection(block: Block, tab: Tab, choice: Choice, is_own_layout: bool) -> str | None:
    """Why a table that is not on its own sheet is passed over, as what to do about it. None if it is read."""
    kind, grid = block.spec.name, block.grid
    rivals = [rival for rival in choice.of(kind) if rival.grid is not grid]
    move = f"To use it, move its rows to {rivals[0].grid.name if rivals else f'a sheet called {kind}'}."
    if grid.raw.hidden or tab.aside or _is_set_aside(block):
        return move
    if not is_complete(block.spec, block.headings):  # it is taken up only so as to say what it lacks
        return move if rivals or len(block.headings) < 2 or not is_own_layout else None
    if copied := next((rival for rival in rivals if _is_copy(block, rival)), None):
        return f"It repeats rows of {copied.grid.name}, and is taken for a copy. {move}"
    is_load_sheet = tab.spec is not None and tab.spec.name in LOAD_KINDS
    if block.spec is tab.spec or (tab.spec and block.titled) or (is_load_sheet and kind in LOAD_KINDS):
        return None
    if is_own_layout and (block.titled or kind in tab.loads):
        return None
    is_meant = is_own_layout or tab.declared or kind in STRUCTURAL or kind in tab.loads
    return None if is_meant and not rivals else move


def _is_copy(block: Block, rival: Block) -> bool:
    """Loads may fall on one member twice, so a copy of them is told by a whole row, or by a name such as Loads (2)."""
    if block.key is None or rival.key is None:
        return False
    if block.spec.name == "Members" and not _ends(block).isdisjoint(_ends(rival)):
        return True
    if block.spec.key or block.spec.name == "Supports" or re.search(r"\(\d+\)$", block.grid.name):
        return not set(block.filled(block.key)).isdisjoint(rival.filled(rival.key))
    return not _whole_rows(block).isdisjoint(_whole_rows(rival))


def _ends(block: Block) -> set[frozenset[object]]:
    columns = [heading.column for heading in block.headings if heading.field.refers == "Nodes"]
    return {frozenset(block.grid.get(row, column) for column in columns) for row in block.filled_rows()}


def _whole_rows(block: Block) -> set[frozenset[tuple[str, object]]]:
    found = set()
    for row in block.filled_rows():
        cells = ((heading.field.name, block.grid.get(row, heading.column)) for heading in block.headings)
        found.add(frozenset(cell for cell in cells if cell[1] is not None))
    return found


def _warn_if_reactions(block: Block, tab: Tab, problems: Problems) -> None:
    is_load_sheet = tab.loads or (tab.spec and tab.spec.name in LOAD_KINDS)
    if block.spec.name == "Node loads" and not (block.titled or is_load_sheet):
        problems.warn(
            block.area.on(block.grid.name),
            "This table is read as node loads, though reactions would have the same headers. "
            "Put the title 'Node loads' above it if that is right.",
        )
