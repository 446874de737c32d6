"""An XlsxWriter workbook with the house styles, in which text is always text."""

import datetime
import io
import unicodedata
from collections import defaultdict
from decimal import Decimal
from typing import Any, NamedTuple

import xlsxwriter

from calcsheets.model.inputs import Inputs
from calcsheets.model.raw import letters
from calcsheets.render.files import SEAL_PROPERTY, UNSEALED, seal_workbook
from calcsheets.render.numbers import Digits
from calcsheets.working.symbols import OPEN, lower_digits, runs

INK, RULE, FAINT = "#1F3552", "#8A97A8", "#D9DEE5"
STYLES: dict[str, dict[str, Any]] = {
    "text": {},
    "title": {"bold": True, "font_size": 14, "font_color": INK},
    "heading": {"bold": True, "font_size": 11, "font_color": INK},
    "note": {"text_wrap": True, "valign": "top", "font_color": "#404A57"},
    "status": {"bold": True, "font_color": "#1D6B34"},
    "header": {"bold": True, "text_wrap": True, "align": "center", "bg_color": "#E8EDF3", "font_color": INK, "top": 1,
               "bottom": 1, "top_color": INK, "bottom_color": INK},
    "input": {"font_color": "#0B3FC4", "bg_color": "#FFFBE6", "border": 1, "border_color": FAINT},
    "entry": {"font_color": "#0B3FC4"},
    "engine": {"italic": True, "font_color": "#6B4E9B"},
    "alarm": {"bold": True, "font_color": "#A32014"},
    "muted": {"font_color": "#B5BCC6"},
    "left": {"align": "left"}, "centre": {"align": "center"}, "right": {"align": "right"}, "bold": {"bold": True},
    "wrap": {"text_wrap": True},
    "above": {"top": 1, "top_color": RULE}, "beside": {"left": 1, "left_color": RULE},
    "below": {"bottom": 1, "bottom_color": INK},
    "middle": {"valign": "vcenter"}, "subscript": {"font_script": 2},
}  # fmt: skip
_FONT_KEYS = ("bold", "italic", "font_color", "font_size", "font_script")
_PAPERS = {"A4": 9, "Letter": 1}
PORTRAIT, LANDSCAPE = 96, 142  # the characters that fit across a page at full size
SMALLEST_PRINT = 0.58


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
        prefix = (
            ""
            if sheet == self.sheet
            else f"{self.sheet}!"
            if self.sheet.isalpha() and len(self.sheet) > 3
            else f"'{self.sheet}'!"
        )
        return prefix + self.cell + (f":{last.cell}" if last and last != self else "")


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


def page_rows(width: float) -> float:
    """About how many plain rows print on a page, at the scale that fits this width to it."""
    across, rows = (LANDSCAPE, 31) if width > PORTRAIT * 1.08 else (PORTRAIT, 45)
    return rows * max(1.0, width / across / (1 + int(width * SMALLEST_PRINT // LANDSCAPE)))


def pattern(decimals: int, scientific: bool) -> str:
    return "0" + ("." + "0" * decimals) * bool(decimals) + "E+00" * scientific


def number_format(digits: Digits) -> str:
    """Rounding prints as 0, whatever a later edit makes of the value."""
    body = pattern(digits.decimals, digits.scientific)
    floor = format(Decimal(f"{max(digits.floor, 1e-20):.0e}"), "f")
    return f"[>={floor}]{body}_);[<=-{floor}]-{body}_);0_)"


class Book:
    def __init__(self, inputs: Inputs, subject: str = "") -> None:
        self.inputs = inputs
        self._buffer = io.BytesIO()
        font = {"font_name": "Calibri", "font_size": 11}
        self.workbook = xlsxwriter.Workbook(self._buffer, {"in_memory": True, "default_format_properties": font})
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
        key = (names, digits)
        if key not in self._styles:
            properties = {"font_size": 10, "valign": "vcenter"} | {
                k: v for name in names for k, v in STYLES[name].items()
            }
            if digits is not None:
                properties["num_format"] = digits if isinstance(digits, str) else number_format(digits)
            self._styles[key] = self.workbook.add_format(properties)
        return self._styles[key]

    def add_sheet(self, name: str, colour: str | None = None) -> Any:
        sheet = self.workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576", "formula_differs": "A1:XFD1048576"})
        if colour:
            sheet.set_tab_color(colour)
        return sheet

    def text(self, sheet: Any, row: int, column: int, text: str, *names: str) -> None:
        """Writes text as text, with its subscripts."""
        text = lower_digits(text)
        if OPEN in text and len(pieces := runs(text)) > 1:
            fonts = [name for name in names if not STYLES[name].keys().isdisjoint(_FONT_KEYS)]
            parts = [part for piece, low in pieces for part in (self.style(*fonts, *["subscript"] * low), piece)]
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

    def paragraph(self, sheet: Any, row: int, text: str, widths: list[float], *names: str) -> None:
        """Wrapped text across the first columns, which have the widths given."""
        names = names or ("note",)
        if len(widths) > 1:
            sheet.merge_range(row, 0, row, len(widths) - 1, "", self.style(*names))
        self.text(sheet, row, 0, text, *names)
        sheet.set_row(row, min(13.5 * line_count(text, sum(widths) * 1.12) + 3, 409))

    def set_printing(self, sheet: Any, width: float, header_rows: int = 0, key_columns: int = 0) -> None:
        """One page wide, turned if need be. What would then be too small to read runs over several pages."""
        sheet.set_paper(_PAPERS[self.inputs.setting("paper")])
        if width > PORTRAIT * 1.08:
            sheet.set_landscape()
        across = 1 + int(width * SMALLEST_PRINT // LANDSCAPE)
        sheet.fit_to_pages(across, 0)
        # Only where there is a second page: each repeat makes LibreOffice slower to open the file.
        if header_rows and (sheet.dim_rowmax or 0) > page_rows(width) - 5:
            sheet.repeat_rows(0, header_rows - 1)
        if key_columns and across > 1:
            sheet.repeat_columns(0, key_columns - 1)
        sheet.set_margins(0.55, 0.55, 0.8, 0.7)
        left, right = (
            " · ".join(filter(None, map(self.inputs.setting, names)))[:55].replace("&", "&&")
            for names in (("project", "title"), ("job", "revision"))
        )
        sheet.set_header(f"&L&8 {left}&R&8 {right}")
        sheet.set_footer("&L&8&A&R&8Page &P of &N")

    def close(self) -> bytes:
        self.workbook.close()
        return seal_workbook(self._buffer.getvalue())
