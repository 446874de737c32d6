"""Page one: the verdict, the problem, the governing diagram, the key results and the limits."""

from dataclasses import dataclass, replace
from itertools import accumulate

from calcsheets.render.front import Calculation
from calcsheets.render.pdf.combinations import combinations_in_words
from calcsheets.render.pdf.figures import AROUND, Figure, set_row
from calcsheets.render.pdf.key_results import Detail, Judged, key_tables
from calcsheets.render.pdf.limits import flotation_tables, limit_sentence, limit_tables
from calcsheets.render.pdf.paper import Paper
from calcsheets.render.pdf.tables import Typeset
from calcsheets.render.pdf.writer import Writer
from calcsheets.render.plots.drawing import extent
from calcsheets.working.figures import Chart, Drawing
from calcsheets.working.tables import Table

MOST_WARNINGS = 3
LONGEST_NOTES = 500  # characters
SIZE = 9.0  # of the tables' type
WIDEST_TEXTS = (30, 22, 16, 12)  # ems. Text wraps at the first of these with which its table fits the width
FLAT = 4.0  # the width over the height of a beam's diagram, at the least
CAPTION = 25.0  # points, with the space around its figure
SIGNATURES = 44.0  # points
LOWEST_FIGURE, TALLEST_CHART, TALLEST_FIGURE = 105.0, 210.0, 270.0
WIDE = 2.0  # the width over the height of a structure whose loads' values may crowd it out of half a page
NARROWEST_STRUCTURE = 110.0  # points
METHODS = {
    "stiffness": "computer analysis by the stiffness method",
    "displacement": "the displacement method",
    "force": "the force method",
    "moment-distribution": "moment distribution",
    "joint-index": "the joint index method",
    "storey": "slope-deflection, in storey tables",
    "pohlhausen": "Pohlhausen's iteration",
}


@dataclass(frozen=True)
class _Part:
    source: str
    height: float  # about, in points
    is_squeezed: bool = False  # its text wraps, or else it would not have fitted the width


def set_first_page(writer: Writer, calculation: Calculation) -> bool:
    """The figures take the height that the words and tables leave. Returns whether all fits on one page."""
    paper, overview = writer.paper, calculation.overview
    above = [_title(paper, calculation), *_verdicts(paper, calculation)]
    given = [_table(paper, Judged(replace(block, title=""))) for block in overview if isinstance(block, Table)]
    given += _combinations(paper, calculation)
    closing = _closing(paper, calculation)
    figures = [Figure(block) for block in overview if isinstance(block, Drawing | Chart)]
    room = paper.height - SIGNATURES - sum(part.height for part in (*above, *given, *closing))
    results = _results(paper, calculation, room - _least_height(figures, paper.upright))
    room -= sum(part.height for part in results)
    below = [*results, *closing]

    paper.lines += [part.source for part in above]
    figures += _beam_diagrams(paper, calculation, figures, room)
    writer.on_page_one = [figure.figure for figure in figures]
    is_abreast = _stand_abreast(figures, room, paper.upright) and _fits_half_page(paper, figures[0])
    rows = [figures] if is_abreast else [[figure] for figure in figures]
    for number, row in enumerate(rows):
        caption = AROUND + max(paper.height_of(figure.figure.title, 8.5, paper.upright / len(row)) for figure in row)
        # Loads and dimensions need room of their own, which a diagram does not.
        extra = max(figure.margin for figure in row)
        height = (room - extra) / (len(rows) - number) + extra - caption
        tallest = TALLEST_FIGURE if row[0].items else TALLEST_CHART
        room -= set_row(paper, row, min(max(height, LOWEST_FIGURE + extra), tallest))
        paper.lines += [part.source for part in given]
        given = []
    paper.lines += [part.source for part in (*given, *below)]
    return room > -AROUND / 2


def _least_height(figures: list[Figure], width: float) -> float:
    heights = [LOWEST_FIGURE + figure.margin + CAPTION for figure in figures]
    return max(heights) if _stand_abreast(figures, LOWEST_FIGURE + CAPTION, width) else sum(heights)


def _results(paper: Paper, calculation: Calculation, room: float) -> list[_Part]:
    """The key results and the limits, with as much about each loading as there is room for."""
    for detail in Detail:
        keys = [_table(paper, judged) for judged in key_tables(calculation, detail)]
        verdicts = [*flotation_tables(calculation), *limit_tables(calculation, detail)]
        parts = [*keys, *(_table(paper, judged) for judged in verdicts)]
        if sum(part.height for part in parts) <= room and not any(part.is_squeezed for part in keys):
            break
    return parts


def _beam_diagrams(paper: Paper, calculation: Calculation, figures: list[Figure], room: float) -> list[Figure]:
    """A beam's other diagrams belong under its moments, as far as there is room."""
    if len(figures) != 2 or not all(figure.aspect > FLAT for figure in figures):
        return []
    others = []
    for sheet in calculation.working.sheets:
        if sheet.part == "results" and sheet.in_report and sheet.report != "full":
            drawings = [block for block in sheet.blocks if isinstance(block, Drawing)]
            others += [Figure(drawing) for drawing in drawings if drawing.in_report and drawing.report != "full"]
    if len(others) > 2:
        return []
    heights = [figure.scene(paper, paper.upright, TALLEST_FIGURE).size[1] + CAPTION for figure in (*figures, *others)]
    fitting = sum(reached < room for reached in accumulate(heights))
    return others[: max(fitting - len(figures), 0)]


def _stand_abreast(figures: list[Figure], room: float, width: float) -> bool:
    """Whether two drawings are larger side by side than one above the other."""
    if len(figures) != 2 or not all(figure.items for figure in figures):
        return False
    aspect = figures[0].aspect
    return min(width / 2 - 90, aspect * (room - 80)) > aspect * (room / 2 - 75)


def _fits_half_page(paper: Paper, structure: Figure) -> bool:
    """Words keep their size, so a wide structure with many loads can shrink to nothing between them."""
    if structure.aspect < WIDE:
        return True
    scene = structure.scene(paper, (paper.upright + structure.margin) / 2, TALLEST_FIGURE)
    return bool(scene.scale * extent(structure.items)[0] >= NARROWEST_STRUCTURE)


def _title(paper: Paper, calculation: Calculation) -> _Part:
    title = calculation.title[:300]
    words = f"text(15pt, {paper.markup.text(title)})"
    return _Part(f"#heading(numbering: none, outlined: false, bookmarked: true, {words})", paper.height_of(title, 16))


def warnings_said(calculation: Calculation) -> int:
    """How many of the warnings page one has."""
    count = len(calculation.warnings)
    return count if count <= MOST_WARNINGS else MOST_WARNINGS - 1


def _verdicts(paper: Paper, calculation: Calculation) -> list[_Part]:
    """The verdict on the limits leads, unless the status has worse news. Then come failed checks, and warnings."""
    status, tone = calculation.standing
    lines = [check.name + "." for check in calculation.working.checks if not check.passed][:3]
    status += "."
    if not lines and (on_limits := limit_sentence(calculation)):
        is_worse = tone == "bad" and all(limit.passed for limit in calculation.working.limits)
        status, second = (status, on_limits) if is_worse else (on_limits, status)
        lines.append(second)
    lines += calculation.working.provisos
    said, warnings = warnings_said(calculation), calculation.warnings
    lines += [str(warning)[:400] for warning in warnings[:said]]
    if unread := calculation.inputs.unread[said:]:
        lines.append("Not read either: " + "; ".join(f"{one.what} ({one.cells})" for one in unread) + ".")
    if len(warnings) > said:
        lines.append(f"{len(warnings) - said} more warnings are under Checks.")
    text = paper.markup.text
    body = "".join(f" \\ #text(9pt, {text(line)})" for line in lines)
    height = 14 + paper.height_of(status, 10.5) + sum(paper.height_of(line, 9.5) for line in lines)
    return [_Part(f'#verdict("{tone}", [#strong({text(status)});{body}])', height)]


def _table(paper: Paper, judged: Judged) -> _Part:
    table = judged.table
    for widest in WIDEST_TEXTS:
        typeset = Typeset(table, paper.markup, paper.inputs.units, widest=widest)
        if len(typeset.tiles(paper.upright)) == 1:
            break
    for row in range(len(table.rows)):
        if row in judged.bad_rows:
            for column in typeset.columns:
                column.cells[row] = f'toned("bad", {column.cells[row]})'
        elif judged.has_verdicts:
            typeset.columns[-1].cells[row] = f'toned("good", {typeset.columns[-1].cells[row]})'
    source = typeset.source(paper.upright, SIZE, fill=True)
    height = 8 + typeset.height(paper.upright, SIZE)
    if table.title:
        source, height = f"#v(3pt)\n#caption({paper.markup.text(table.title)})\n{source}", height + 14
    if table.note:
        source, height = f"{source}\n#remark({paper.markup.text(table.note)})", height + 12
    return _Part(source, height, widest < WIDEST_TEXTS[0])


def _combinations(paper: Paper, calculation: Calculation) -> list[_Part]:
    """Their factors, if they are few."""
    table = calculation.inputs.tables.get("Combinations")
    words = combinations_in_words(table) if table else ""
    if not words or len(words) > LONGEST_NOTES:
        return []
    return [_Part(f"#block(text(9pt, {paper.markup.text(words)}))", 7 + paper.height_of(words, 9))]


def _closing(paper: Paper, calculation: Calculation) -> list[_Part]:
    notes = calculation.inputs.setting("notes") or ""
    paragraphs = [calculation.assumptions[0]]
    if calculation.shown_methods != calculation.inputs.structure:
        methods = [METHODS.get(name, name) for name in calculation.working.json["methods"]]
        paragraphs = [f"Method: {'; '.join(methods)}. {paragraphs[0]}"]
    if notes:
        paragraphs.insert(0, notes if len(notes) <= LONGEST_NOTES else "See the notes under Basis.")
    return [_Part(f"#par({paper.markup.text(words)})", 4 + paper.height_of(words)) for words in paragraphs]
