"""One column of a table in the report: its texts, how they line up, and its width."""

import re
from dataclasses import dataclass
from typing import Literal

from calcsheets.model.units import Dimension, Units
from calcsheets.render.numbers import Digits, unit_name, unit_of
from calcsheets.render.pdf.markup import Markup
from calcsheets.render.pdf.widths import DIGIT, ems, tail
from calcsheets.working.expr import Expr
from calcsheets.working.tables import Table, Value, value_of

PADDING, TIGHT_PADDING = 0.9, 0.5  # ems
LONGEST_TITLE = 8.5  # ems, on one line
_NUMBER = re.compile(r"−?\d+(\.\d+)?(×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")
_POWERS = {"2": "²", "3": "³", "4": "⁴", "6": "⁶"}
Alignment = Literal["left", "center", "right"]


@dataclass
class SetColumn:
    """The header and the cells are Typst source."""

    header: str
    cells: list[str]
    texts: list[str]  # what the cells print
    width: float  # ems, at the least
    liked: float  # ems, with the header on two lines
    align: Alignment
    rule: bool


def set_column(
    table: Table, index: int, digits: list[Digits | None], markup: Markup, units: Units, widest: float, tight: bool
) -> SetColumn:
    """``digits`` has each cell's format. A text wider than ``widest`` wraps. ``tight`` saves all the width it can."""
    column = table.columns[index]
    cells = [row[index] for row in table.rows]
    texts = [_text(cell, form, units) for cell, form in zip(cells, digits, strict=True)]
    if table.kind == "plain" and column.each:
        texts = _at_one_scale(cells, digits, texts)
    if tight:
        texts = [re.sub(r"^(−?\d+)(?:(\.\d*[1-9])|\.)0*$", r"\1\2", text) for text in texts]
    unit = re.sub(r"(?<=[a-z])\^?([2346])\b", lambda power: _POWERS[power[1]], unit_of(column, units))

    align = _alignment(table, index, cells, texts, has_digits=any(digits), unit=unit)
    pads = _pads(table, index, texts, any(digits)) if align == "right" and not tight else [0.0] * len(texts)
    sources = []
    for row, (cell, text, pad) in enumerate(zip(cells, texts, pads, strict=True)):
        sources.append(_source(table, markup, cell, text, pad, is_total=row in table.totals))

    under_title = [line for line in (column.symbol, f"[{unit}]" if unit else "") if line]
    widths = [min(ems(text), widest) + DIGIT * pad for text, pad in zip(texts, pads, strict=True)]
    width = max(*widths, _header_width(column.title, under_title), 1)
    liked = max(width, _title_width(column.title), 1.1 * ems(" ".join(under_title)))
    header = _header(markup, column.title, under_title)
    padding = TIGHT_PADDING if tight else PADDING
    return SetColumn(header, sources, texts, width + padding, liked + padding, align, column.rule)


def _at_one_scale(cells: list[Value], digits: list[Digits | None], texts: list[str]) -> list[str]:
    """Terms that are added do not mix powers of ten with plain decimals."""
    forms = [form for form, text in zip(digits, texts, strict=True) if form is not None and text != "0"]
    plain = [form.decimals for form in forms if not form.power]
    if not plain or not any(form.power < 0 for form in forms) or min(plain) < 4:
        return texts
    shared = []
    for cell, form, text in zip(cells, digits, texts, strict=True):
        if form is not None:
            text = Digits(max(plain), 0, form.noise, form.factor).text(value_of(cell)).replace("-", "−")
        shared.append(text)
    return shared


def _title_width(title: str) -> float:
    """On one line, or on two if it is long."""
    width = 1.1 * ems(title)
    return width if width <= LONGEST_TITLE else 0.65 * width


def _header(markup: Markup, title: str, under_title: list[str]) -> str:
    """The symbol and the unit share a line if there is room, and neither is broken."""
    boxes = " ".join(f"#box({markup.text(part)});" for part in under_title)
    if not boxes:
        return markup.text(title)
    return f"[#{markup.text(title)}; \\ {boxes}]" if title else f"[{boxes}]"


def _text(cell: Value, digits: Digits | None, units: Units) -> str:
    value = value_of(cell)
    if digits is not None:
        return digits.text(value).replace("-", "−")
    if isinstance(value, int):
        return str(value).replace("-", "−")
    if isinstance(value, Dimension):
        return unit_name(value, units)
    return "" if value is None else str(value)


def _alignment(
    table: Table, index: int, cells: list[Value], texts: list[str], has_digits: bool, unit: str
) -> Alignment:
    if index < table.keys:
        return "left"
    if table.kind == "symbols":
        return "center"
    if has_digits:
        return "right"
    filled = [(cell, text) for cell, text in zip(cells, texts, strict=True) if cell is not None]
    reads_as_numbers = all(_NUMBER.fullmatch(text) for _, text in filled)
    # Nodes and members are often named 1, 2, 3. Those are text.
    is_numeric = bool(unit) or table.columns[index].decimals is not None
    holds_names = not is_numeric and all(isinstance(cell, str) and cell.isdigit() for cell, _ in filled)
    if holds_names and set(texts) != {"0"}:
        return "left"
    return "right" if reads_as_numbers else "left"


def _pads(table: Table, index: int, texts: list[str], is_calculated: bool) -> list[float]:
    """The space, in digits, to the right of each number that brings the decimal points into line.

    Some stay flush right: a power of ten, rows that each have their own unit, and a calculated 0 outside a matrix.
    """
    rows_have_units = any(isinstance(cell, Dimension) for cell in table.rows[0][: table.keys + 1])
    mixes_units = rows_have_units and table.columns[index].dimension is None and not table.rules
    if table.by_unit or mixes_units:
        return [0.0] * len(texts)
    zero_is_flush = (is_calculated and table.kind == "plain") or any("×" in text for text in texts)
    tails = {}
    for text in texts:
        is_flush = "×" in text or (text == "0" and zero_is_flush)
        if _NUMBER.fullmatch(text) and not is_flush:
            tails[text] = tail(text)
    longest = max(tails.values(), default=0.0)
    return [longest - tails[text] if text in tails else 0.0 for text in texts]


def _header_width(title: str, under_title: list[str]) -> float:
    """No word is broken, and the title takes about three lines at most."""
    words = [1.1 * ems(word) for word in (*title.split(), *under_title)]
    return max([*words, min(ems(title) / 2.6, 9)])


def _source(table: Table, markup: Markup, cell: Value, text: str, pad: float, is_total: bool) -> str:
    """In page.typ, z is a muted zero, e marks the engine's number, and p pads."""
    source = "z" if text == "0" and table.kind != "plain" else markup.text(text)
    if isinstance(cell, Expr) and cell.op == "fixed":
        source, markup.has_engine_values = f"e({source})", True
    if is_total:
        source = f"strong({source})"
    return f"p({source},{pad:.2f})" if pad > 0.01 else source
