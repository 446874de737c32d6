"""An XlsxWriter workbook with the house styles, in which text is always text."""

import datetime
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from calcsheets.model.inputs import Inputs
from calcsheets.model.raw import SOLVED_SHEET, letters
from calcsheets.render.files import SEAL_PROPERTY, UNSEALED, seal_workbook
from calcsheets.render.numbers import Digits
from calcsheets.render.xlsx.anchors import with_fixed_sizes
from calcsheets.render.xlsx.paper import FOOT, HEAD, PAPERS, SIDE, Area, Block, printings
from calcsheets.render.xlsx.stored import StoredWorkbook
from calcsheets.render.xlsx.tab import Tab
from calcsheets.working.symbols import OPEN, lower_digits, power_of_ten, runs

EDITED_NAME = "InputsEdited"  # of the cell that counts the edits
EDITED_CELL = f"'{SOLVED_SHEET}'!$B$2"
INK, RULE, FAINT = "#1F3552", "#8A97A8", "#D9DEE5"
STYLES: dict[str, dict[str, Any]] = {
    "text": {},
    "title": {"bold": True, "font_size": 14, "font_color": INK},
    "section": {"bold": True, "font_size": 13, "font_color": INK, "valign": "bottom"},
    "quiet": {"font_color": "#404A57"},
    "caption": {"bold": True, "font_color": INK, "text_wrap": True, "valign": "bottom"},
    "top": {"valign": "top"},
    "bottom": {"valign": "bottom"},
    "link": {"font_color": "#1F5FA8", "underline": 1},
    "heading": {"bold": True, "font_size": 11, "font_color": INK},
    "note": {"text_wrap": True, "valign": "top", "font_color": "#404A57"},
    "status": {"bold": True, "font_color": "#1D6B34"},
    "header": {
        "bold": True,
        "text_wrap": True,
        "align": "center",
        "bg_color": "#E8EDF3",
        "font_color": INK,
        "top": 1,
        "bottom": 1,
        "top_color": INK,
        "bottom_color": INK,
    },
    "input": {"font_color": "#0B3FC4", "bg_color": "#FFFBE6", "border": 1, "border_color": FAINT},
    "entry": {"font_color": "#0B3FC4"},
    "engine": {"italic": True, "font_color": "#6B4E9B"},
    "alarm": {"bold": True, "font_color": "#A32014"},
    "muted": {"font_color": "#B5BCC6"},
    "left": {"align": "left"},
    "centre": {"align": "center"},
    "right": {"align": "right"},
    "bold": {"bold": True},
    "wrap": {"text_wrap": True},
    "indent": {"align": "left", "indent": 1},
    "inset": {"align": "right", "indent": 1},
    "above": {"top": 1, "top_color": RULE},
    "beside": {"left": 1, "left_color": RULE},
    "below": {"bottom": 1, "bottom_color": INK},
    "middle": {"valign": "vcenter"},
    "subscript": {"font_script": 2},
}
_FONT_KEYS = ("bold", "italic", "font_color", "font_size", "font_script")


class Address(NamedTuple):
    """Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    @property
    def cell(self) -> str:
        return f"{letters(self.column)}{self.row + 1}"

    def seen_from(self, sheet: str, last: "Address | None" = None) -> str:
        """The reference to this cell, or to the range from it to ``last``, in a formula on a sheet."""
        cells = f"{letters(self.column)}{self.row + 1}"
        if last is not None and last != self:
            cells += f":{last.cell}"
        return cells if sheet == self.sheet else f"{_quoted(self.sheet)}!{cells}"


@cache
def _quoted(sheet: str) -> str:
    return sheet if sheet.isalpha() and len(sheet) > 3 else f"'{sheet}'"


def text_width(text: str) -> float:
    """Roughly, in the widths of a digit."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def line_count(text: str, width: float) -> int:
    """The lines that wrapped text needs in a cell of this width."""
    count = 0
    for paragraph in text.split("\n"):
        used = width
        for word in paragraph.split():
            size = text_width(word)
            if used + 1 + size <= width:
                used += 1 + size
            else:
                count, used = count + 1 + int(size // (width + 1)), size % (width + 1)
    return max(count, 1)


def pattern(decimals: int, scientific: bool) -> str:
    return "0" + ("." + "0" * decimals if decimals else "") + ("E+00" if scientific else "")


def number_format(digits: Digits) -> str:
    """Rounding prints as 0, whatever a later edit makes of the value."""
    if digits.power > 0:  # each comma divides by a thousand
        body = pattern(digits.decimals, False) + "," * (digits.power // 3) + f'"{power_of_ten(digits.power)}"'
    else:
        body = pattern(min(digits.decimals - digits.power, 30), False)
    floor = format(Decimal(f"{max(digits.floor, 1e-30):.0e}"), "f")
    return f"[>={floor}]{body}_);[<=-{floor}]-{body}_);0_)"


class Book:
    def __init__(self, inputs: Inputs, subject: str = "") -> None:
        self.inputs = inputs
        self.paper = PAPERS[inputs.setting("paper")]
        font = {"font_name": "Calibri", "font_size": 11}
        self.workbook = StoredWorkbook({"default_format_properties": font})
        # A fixed date, so that the same model gives the same file.
        properties = {
            "title": (inputs.setting("title") or "")[:250],
            "subject": subject,
            "created": datetime.datetime(2026, 1, 1),
        }
        self.workbook.set_properties(properties)
        self.workbook.set_custom_property(SEAL_PROPERTY, UNSEALED)
        self.formulas: dict[str, dict[tuple[int, int], str]] = defaultdict(dict)  # by sheet, for its digest
        self._styles: dict[tuple[Any, ...], Any] = {}

    def style(self, *names: str, digits: Digits | str | None = None) -> Any:
        style = self._styles.get((names, digits))
        if style is None:
            properties = {"font_size": 10, "valign": "vcenter"}
            for name in names:
                properties |= STYLES[name]
            if digits is not None:
                properties["num_format"] = digits if isinstance(digits, str) else number_format(digits)
            style = self._styles[names, digits] = self.workbook.add_format(properties)
        return style

    def add_sheet(self, name: str, colour: str | None = None) -> Any:
        sheet = self.workbook.add_worksheet(name, Tab)
        sheet.hide_gridlines(2)
        if colour:
            sheet.set_tab_color(colour)
        return sheet

    def text(self, sheet: Any, row: int, column: int, text: str, *names: str) -> None:
        """Writes text as text, with its subscripts."""
        text = lower_digits(text)
        if OPEN in text and len(pieces := runs(text)) > 1:
            fonts = [name for name in names if not STYLES[name].keys().isdisjoint(_FONT_KEYS)]
            parts = [
                part for piece, low in pieces for part in (self.style(*fonts, *(["subscript"] if low else [])), piece)
            ]
            sheet.write_rich_string(row, column, *parts, self.style(*names))
        elif text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own markup
            sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], self.style(*names))
        else:
            sheet.write_string(row, column, text, self.style(*names))

    def formula(
        self, sheet: Any, row: int, column: int, text: str, style: Any, value: object, last: Address | None = None
    ) -> None:
        """With its value stored. ``last`` is the far corner of an array formula."""
        self.formulas[sheet.name][row, column] = text
        if last is None:
            sheet.write_formula(row, column, text, style, value)
        else:
            sheet.write_array_formula(row, column, last.row, last.column, f"{{{text}}}", style, value)

    def paragraph(self, sheet: Any, row: int, text: str, widths: list[float], *names: str, column: int = 0) -> None:
        """Wrapped text across columns that have the widths given."""
        names = names or ("note",)
        if len(widths) > 1:
            sheet.merge_range(row, column, row, column + len(widths) - 1, "", self.style(*names))
        self.text(sheet, row, column, text, *names)
        sheet.set_row(row, 13.5 * line_count(text, sum(widths) * 1.12) + 3)

    def set_printing(
        self,
        sheet: Any,
        widths: Sequence[float],
        header_rows: int = 0,
        keys: int = 0,
        blocks: Sequence[tuple[int, int | None]] = (),
        titled: bool = True,
        grows: bool = False,
        areas: Sequence[Area] = (),
    ) -> None:
        """``blocks`` are kept whole: each is its first row, and its header's if it is a table.

        A sheet that is not ``titled`` gets its name at the head of the page. One that ``grows`` may be given more rows.
        With ``areas``, some are wider than ``widths``, and run across several pages at a small scale.
        """
        starts = [row for row, _ in blocks] or [header_rows]
        ends = [*starts[1:], (sheet.dim_rowmax or 0) + 1]
        # The last table's header can be repeated in place of the sheet's, since nothing follows it.
        own = blocks[-1][1] if blocks else None
        parts = [
            Block(row, sheet.height(row, end), row == starts[-1] and (own is not None or not blocks))
            for row, end in zip(starts, ends, strict=True)
        ]
        ways = printings(self.paper, widths, keys, sheet.height(0, starts[0]), parts)
        if areas:
            ways = (way for way in ways if way.fit is None and way.landscape and way.scale < 0.7)
            sheet.print_area_range = ",".join(
                f"'{sheet.name}'!$A${area.row + 1}:${letters(area.columns - 1)}${area.end}" for area in areas
            )
        printing = min((way for way in ways if way.fit == "width" or not grows), key=lambda way: way.cost)
        sheet.set_paper(self.paper.code)
        if printing.landscape:
            sheet.set_landscape()
        if printing.fit:
            sheet.fit_to_pages(printing.across, int(printing.fit == "page"))
        else:
            sheet.set_print_scale(round(100 * printing.scale))
        sheet.set_h_pagebreaks(printing.breaks[:1000])
        # Only where there is a second page: each repeat makes LibreOffice slower to open the file.
        if own is not None and parts[-1] in printing.cut:
            sheet.repeat_rows(own)
        elif header_rows and printing.down > 1 and not areas:
            sheet.repeat_rows(0, header_rows - 1)
        if keys and (printing.across > 1 or areas):
            sheet.repeat_columns(0, keys - 1)
        self._set_margins(sheet, titled)

    def _set_margins(self, sheet: Any, titled: bool) -> None:
        sheet.set_margins(SIDE, SIDE, HEAD, FOOT)
        left, right = (
            " · ".join(filter(None, map(self.inputs.setting, names)))[:55].replace("&", "&&")
            for names in (("project", "title"), ("job", "revision"))
        )
        name = "" if titled else "&C&B&A"
        sheet.set_header(f"&L&8 {left}{name}&R&8 {right}", {"scale_with_doc": False})
        sheet.set_footer("&L&8&A&R&8Page &P of &N", {"scale_with_doc": False})

    def close(self) -> bytes:
        tabs = self.workbook.worksheets()
        data = self.workbook.finish()
        if any(tab.charts or tab.images for tab in tabs):
            data = with_fixed_sizes(data, [size for tab in tabs for size in tab.chart_sizes])
        return seal_workbook(data)
