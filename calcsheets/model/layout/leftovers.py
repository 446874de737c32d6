"""Every filled cell that nothing has read is plainly a note, or is reported with its range."""

from typing import NamedTuple

from calcsheets.model.formats import SET_FORMAT, upgrade_advice
from calcsheets.model.layout.above import is_text, unit_in
from calcsheets.model.layout.axes import OUT_OF_PLANE
from calcsheets.model.layout.blocks import Block, Vocabulary
from calcsheets.model.layout.choosing import Choice
from calcsheets.model.layout.grid import Grid
from calcsheets.model.layout.precedents import drawn_on, within
from calcsheets.model.layout.titles import IN_HEADER
from calcsheets.model.problems import Problems, listing, misspelt
from calcsheets.model.raw import VERDICT_COLUMN, Area, RawBook, Unreadable
from calcsheets.model.schema import FORMAT
from calcsheets.model.values import clean
from calcsheets.model.words import key_of, term
from calcsheets.model.words.tabs import is_note, mentioned, tab_of

MOST_PER_SHEET = 8  # more ranges than this on one sheet are reported as one
_OUR_COLUMNS = (("Claims", VERDICT_COLUMN), ("Project", "meaning"))
_ELSEWHERE = ("mx", "my", "fz", "rx", "ry", "dz", "uz", "tz", "pz")

Place = tuple[int, int]


class Leftover(NamedTuple):
    area: Area
    what: str
    advice: str


class Leftovers:
    """``left_behind`` names what a results workbook does not carry over, notes included."""

    def __init__(self, book: RawBook, choice: Choice, vocabulary: Vocabulary, problems: Problems) -> None:
        self.book, self.choice, self.vocabulary, self.problems = book, choice, vocabulary, problems
        self.left_behind: list[str] = []

    def report(self, grids: list[Grid]) -> None:
        used = list(dict.fromkeys(block.grid for block in self.choice.tables))
        formulas = [(grid, place) for grid in used for place in _formulas_read(grid)]
        sources = drawn_on(self.book, [(grid.name, grid.raw.formulas[place]) for grid, place in formulas])
        for grid in grids:  # whole sheets first, since page one has room for few warnings
            if grid not in used:
                self._report_sheet(grid, is_working=grid.name in sources and grid not in self.choice.named_workings)
        for raw in self.book.other_sheets:
            self._report_sheet(Grid(raw), is_working=raw.name in sources, is_whole=False)
        for grid in used:
            self._report_cells(grid, sources.get(grid.name, set()))
        if formulas:
            cells = listing(grid.cell(*place) for grid, place in formulas)
            self.left_behind.append(f"the formulas in {cells} (their values are used)")

    def _report_sheet(self, grid: Grid, is_working: bool, is_whole: bool = True) -> None:
        places = grid.unclaimed()
        if not places and is_whole:
            return
        what = f"the sheet '{grid.name}'"
        self.left_behind.append(what)
        if not (is_working or is_note(grid.name)):
            cells = _around(places).on(grid.name) if is_whole else grid.name
            advice = f"{self._sheet_advice(grid)} To keep it as a note, start its name with #."
            self.problems.not_read(cells, what, advice.strip())

    def _sheet_advice(self, grid: Grid) -> str:
        if grid in self.choice.advice:
            return self.choice.advice[grid]
        for block, advice in self.choice.passed_over.items():
            if block.grid is grid:
                return f"It looks like {block.spec.name.lower()}. {advice}".strip()
        tab = tab_of(grid.name, self.vocabulary.structure)
        if tab.spec and not tab.aside:
            columns = listing(column.name for column in tab.spec.fields)
            return f"To be read as {tab.spec.name}, it needs that name, and columns from: {columns}."
        names = [spec.name for spec in self.vocabulary.specs]
        if close := next((n for n in names if misspelt(key_of(grid.name), [key_of(n)])), None):
            return f"Rename it '{close}' if you mean that."
        if tab.loads and not tab.aside:
            return "Loads go in Node loads (node, Fx, Fy, M), Point loads (member, P, at) and Line loads (member, w)."
        return ""

    def _report_cells(self, grid: Grid, sources: set[Area]) -> None:
        places = grid.unclaimed()
        if not places:
            return
        blocks = [block for block in self.choice.tables if block.grid is grid]
        places -= _workings(grid, places, sources)
        found: list[Leftover] = []
        for block, advice in self.choice.passed_over.items():
            if block.grid is grid and (taken := set(within(block.area, places))):
                places -= taken | {(title.row, title.column) for title in block.titles}
                if not any(is_note(title.text) for title in block.titles[:1]):
                    silence = "To keep it as a note, give it a title that starts with #."
                    found.append(Leftover(block.area, f"a table like {block.spec.name}", f"{advice} {silence}".strip()))
        for block in blocks:
            found += self._columns(block, places)
        heads = {column: grid.rows_of(column)[0] for column in {column for _, column in places}}
        noted = {c for c, row in heads.items() if (row, c) in places and is_note(grid.get(row, c))}
        for cluster in _clusters(places):
            if rest := _without_notes(grid, cluster, noted):
                found.append(_stray(grid, rest))
        if len(found) > MOST_PER_SHEET:
            found[MOST_PER_SHEET - 1 :] = [_as_one(found[MOST_PER_SHEET - 1 :])]
        for area, what, advice in found:
            self.problems.not_read(area.on(grid.name), what, advice)

    def _columns(self, block: Block, places: set[Place]) -> list[Leftover]:
        """The table's columns that have a header and are not read. Their cells are taken out of ``places``."""
        found, grid = [], block.grid
        for column, header in grid.row(block.row, block.left, block.right).items():
            if (block.row, column) not in places:
                continue
            cells = {(row, column) for row in grid.rows_of(column, block.row, block.stop)} & places
            name = clean(str(header))[:60]
            if (block.spec.name, name) in _OUR_COLUMNS:
                last = max(block.filled_rows(), default=block.row)
                places -= {place for place in cells if place[0] <= last}
                continue
            places -= cells
            self.left_behind.append(f"the column '{name}' of {grid.name}")
            if not is_note(header):
                advice = f"{self._column_advice(block, column, name)} To keep it as a note, start its header with #."
                found.append(Leftover(_around(cells), f"the column '{name}'", advice))
        return found

    def _column_advice(self, block: Block, column: int, name: str) -> str:
        """It never points to another quantity: only a slip of the hand gets a name offered."""
        if column in block.passed_over:
            return block.passed_over[column]
        spec, vocabulary = block.spec, self.vocabulary
        newest = Vocabulary(vocabulary.structure, FORMAT, aliases=True).heading(spec, name, column)
        if newest and newest.field.since > vocabulary.format:
            return upgrade_advice(newest.field)
        if newest and vocabulary.stated and not vocabulary.aliases and not block.heading(newest.field.name):
            return SET_FORMAT
        offered = [field.name for field in spec.fields if field.since <= vocabulary.format]
        bare = name.partition("[")[0].partition("(")[0].strip()
        if close := misspelt(bare, [known for known in offered if not block.heading(known)]):
            return f"Rename it '{close}' if you mean that."
        cells = block.grid.values(column, block.grid.rows_of(column, block.row + 1, block.stop))
        if mentioned(name, "unit") or (cells and all(len(unit_in(cell) or "") > 1 for cell in cells)):
            return f"{IN_HEADER}, or in the number's own cell."
        if key_of(bare) == "ei" and not block.heading("E"):
            return "If only EI is known, put it under E, with 1 under I."
        if key_of(bare) in _ELSEWHERE and spec.name != "Sections":
            return OUT_OF_PLANE
        if spec.name == "Members" and (mentioned(name, "hinge") or mentioned(name, "connection")):
            return "Hinges go in the column 'hinges', as start, end or both."
        if spec.others:
            return "A column of factors is headed by the name of its case."
        usual = [field.name for field in spec.fields if field.name in offered and not field.rare]
        return f"The usual columns that are read are {', '.join(usual)}."


def _formulas_read(grid: Grid) -> list[Place]:
    claimed = {column: grid.claimed(column) for column in {column for _, column in grid.raw.formulas}}
    return sorted((row, column) for row, column in grid.raw.formulas if row in claimed[column])


def _workings(grid: Grid, places: set[Place], sources: set[Area]) -> set[Place]:
    """The cells that the model's formulas draw on, with the labels beside and above them."""
    drawn = {place for area in sources for place in within(area, places)}
    labels = set()
    for row, column in drawn:
        for place in ((row, column - 1), (row - 1, column), (row, column + 1)):
            is_label = is_text(grid.get(*place)) and (place[1] <= column or unit_in(grid.get(*place)))
            if place in places and is_label:
                labels.add(place)
    return drawn | labels


def _around(places: set[Place]) -> Area:
    rows, columns = zip(*places, strict=True)
    return Area(min(rows), min(columns), max(rows), max(columns))


def _as_one(leftovers: list[Leftover]) -> Leftover:
    areas = [leftover.area for leftover in leftovers]
    corners = {(area.top, area.left) for area in areas} | {(area.bottom, area.right) for area in areas}
    ranges = listing(area.on("").removeprefix("!") for area in areas)
    advice = "Move them to a sheet named Notes, or start their headers with #."
    return Leftover(_around(corners), f"{len(areas)} more ranges ({ranges})", advice)


def _clusters(places: set[Place]) -> list[set[Place]]:
    """Groups of cells that touch."""
    found: list[set[Place]] = []
    left = set(places)
    for start in sorted(places):
        cluster, waiting = set(), [start] if start in left else []
        while waiting:
            row, column = waiting.pop()
            if (row, column) in left:
                left.remove((row, column))
                cluster.add((row, column))
                waiting += [(row + down, column + across) for down in (-1, 0, 1) for across in (-1, 0, 1)]
        if cluster:
            found.append(cluster)
    return found


def _without_notes(grid: Grid, cluster: set[Place], noted: set[int]) -> set[Place]:
    """A note's title covers the cells that it touches, and a note's header the cells below it."""
    top = min(cluster)
    first_row = [place for place in cluster if place[0] == top[0]]
    text = str(grid.get(*top))
    starts_as_note = is_note(text) or key_of(text.partition(":")[0]) in term("note")
    if starts_as_note and (len(first_row) == 1 or len(first_row) == len(cluster)):
        return set()
    return {place for place in cluster if place[1] not in noted and not str(grid.get(*place)).startswith("#")}


def _stray(grid: Grid, places: set[Place]) -> Leftover:
    area, value = _around(places), grid.get(*min(places))
    if isinstance(value, Unreadable):
        first = "an error"
    elif isinstance(value, float):
        first = f"{value:.15g}"
    else:
        first = clean(str(value))
    shown = f"'{first[:40]}…'" if len(first) > 41 else f"'{first}'"
    if len(places) == 1:
        return Leftover(area, shown, "It is in no row and column of a table. To keep it as a note, start it with #.")
    advice = "They are in no table that is read. To keep them as notes, put a # in the cell above the first."
    return Leftover(area, f"{len(places):,} cells, from {shown} on", advice)
