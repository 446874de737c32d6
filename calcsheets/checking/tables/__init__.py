"""A table in its owner's layout: a moment distribution, or labelled end moments and reactions."""

from calcsheets.checking.claims import model_faults
from calcsheets.checking.tables.finding import find_own_tables
from calcsheets.checking.tables.marker import Marker
from calcsheets.checking.tables.words import Labels, number_in
from calcsheets.frames.analysis import Analysis
from calcsheets.model.problems import listing
from calcsheets.model.raw import RawSheet
from calcsheets.working.marks import Review, tally


def mark_own_tables(analysis: Analysis, sheets: list[RawSheet]) -> Review:
    """It has no marks if nothing was recognised."""
    labels, marker = Labels(analysis.frame), Marker(analysis)
    tables = [table for sheet in sheets for table in find_own_tables(sheet, labels)]
    review = marker.mark(tables)
    if not review.cells:
        return Review()
    review.findings[:0] = model_faults(analysis)
    review.done.insert(0, f"Cells of your own tables: {tally(review.cells)}.")
    known, used = {mark.cell for mark in review.cells}, {mark.cell.rpartition("!")[0] for mark in review.cells}
    names_of_things = set().union(*(table.label_cells for table in tables))
    for sheet in (sheet for sheet in sheets if sheet.name in used):
        numbers = [sheet.cell(r, c) for r, cells in sorted(sheet.rows.items()) for c in cells if number_in(cells[c])]
        review.unrecognised += [cell for cell in numbers if cell not in known and cell not in names_of_things]
    if review.unrecognised:
        lines = (line for table in tables for line in table.lines if line.label)
        names = [f"'{line.label}'" for line in lines if known.isdisjoint(e.cell for e in line.entries.values())]
        labelled = f", labelled {listing(dict.fromkeys(names), 6)}" if names else ""
        review.done.append(
            f"Not recognised, and so not checked: the numbers in {listing(review.unrecognised)}{labelled}."
        )
    return review
