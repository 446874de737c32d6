"""The index of a results workbook: a link to each tab, and to each sheet of the working on it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from calcsheets.render.xlsx.book import Address, Book, text_width
from calcsheets.render.xlsx.layout import SUMMARY, Layout
from calcsheets.working.symbols import plain

CONTENTS = "Contents"
_SCREEN = 24  # rows. A link selects as many, so that the heading it leads to comes to the top of the screen
_NAMES, _MIDDLE = range(2), 6  # the Summary's columns for a tab's name, and the first for a row's second link


class _Link(NamedTuple):
    text: str
    to: Address


def write_link(book: Book, sheet: Any, row: int, column: int, text: str, to: Address, *style: str) -> None:
    last = to._replace(row=to.row + _SCREEN) if to.row else None
    place = f"'{to.sheet}'!{to.seen_from(to.sheet, last)}"
    sheet.write_url(row, column, f"internal:{place}", book.style("link", *style), plain(text))


def write_contents_link(book: Book, sheet: Any, row: int, column: int) -> None:
    sheet.write_url(row, column, f"internal:{CONTENTS}", book.style("link"), CONTENTS)


def write_contents(book: Book, sheet: Any, top: int, layout: Layout, widths: Sequence[float]) -> None:
    """Each tab's name, and beside it the sheets that it holds. ``widths`` are those of the Summary's columns."""
    book.text(sheet, top, 0, CONTENTS, "section")
    sheet.set_row(top, 27)
    book.workbook.define_name(CONTENTS, f"={SUMMARY}!$A${top + 1}:$A${top + _SCREEN}")
    row = top + 1
    for page in layout.pages:
        if not page.hidden:
            _write_merged(book, sheet, row, _NAMES, _Link(page.name, Address(page.name, 0, 0)), "bold", "above")
            links = [_Link(placed.title, Address(page.name, placed.row, 0)) for placed in page.sheets]
            row = _write_links(book, sheet, row, links, widths)
    sheet.merge_range(row, _NAMES[0], row, _NAMES[-1], "Inputs", book.style("bold", "above"))
    _write_links(book, sheet, row, [_Link(name, Address(name, 0, 0)) for name in layout.grids], widths)


def _write_links(book: Book, sheet: Any, top: int, links: list[_Link], widths: Sequence[float]) -> int:
    """Two to a row, where both fit. Returns the row after the last."""
    left, right, whole = range(len(_NAMES), _MIDDLE), range(_MIDDLE, len(widths)), range(len(_NAMES), len(widths))

    def fits(link: _Link, span: range) -> bool:
        return text_width(link.text) <= sum(widths[column] for column in span)

    row, waiting = top, list(links)
    while waiting:
        rule = ("above",) if row == top else ()
        is_pair = len(waiting) > 1 and fits(waiting[0], left) and fits(waiting[1], right)
        for span in (left, right) if is_pair else (whole,):
            _write_merged(book, sheet, row, span, waiting.pop(0), *rule)
        row += 1
    return row


def _write_merged(book: Book, sheet: Any, row: int, span: range, link: _Link, *style: str) -> None:
    sheet.merge_range(row, span[0], row, span[-1], "", book.style("link", *style))
    write_link(book, sheet, row, span[0], link.text, link.to, *style)
