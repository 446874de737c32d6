"""The user's own sheets, columns and titles are ignored. Whatever looks as if it was meant to count gets a warning."""

import re

from calcsheets.model.headers import NUMERIC, Header, is_number, match_name
from calcsheets.model.problems import Problems, nearest
from calcsheets.model.raw import VERDICT_COLUMN, RawSheet, Unreadable
from calcsheets.model.schema import SheetSpec, by_name, fold
from calcsheets.model.sheets import sheets
from calcsheets.model.units import NUMBER, UnitError, Units, is_unit, parse_unit, ratio
from calcsheets.model.values import clean

_HINGES = "Hinges go in the column 'hinges' of Members, as start, end or both."
_UNITS = "A unit goes in its column's header, as in w [N/m], or in the number's own cell."
_MENDS = {
    r"hinge|releas|\bpin|fixity|end cond": _HINGES,
    r"\bunits?\b": _UNITS,
    r"project": "Write it in the column 'direction', as in projected down.",
    r"mass": "Give it as 'weight', which may be in kg/m.",
}
_TELLING = {
    "yes",
    "no",
    "true",
    "false",
    "up",
    "down",
    "left",
    "right",
    "x",
    "y",
    "fixed",
    "pinned",
    "free",
    "horizontal",
    "vertical",
}
_REMARKS = r"note|remark|comment|descr|check|ref|mark|label|name"
_UNIT_IN_TITLE = re.compile(r"(?:\bin|\bunits?:?|\band|[,\[(])\s*([A-Za-z°][\w°/·²³⁴-]*)", re.I)


def ignored_columns(raw: RawSheet, spec: SheetSpec, header: Header, problems: Problems) -> list[str]:
    """The names of the filled columns that are not read."""
    used = {heading.column for heading in header.headings}
    absent = [column.name for column in spec.fields if all(heading.field is not column for heading in header.headings)]
    names = []
    for column in sorted({column for row in header.body for column in raw.rows[row]} - used):
        rows = [row for row in header.body if column in raw.rows[row]]
        cells, title = [raw.rows[row][column] for row in rows], raw.rows.get(header.row, {}).get(column)
        units = all(isinstance(cell, str) and len(cell) > 1 and is_unit(cell) and not is_number(cell) for cell in cells)
        if isinstance(title, Unreadable):
            problems.error(raw.cell(header.row, column), title.reason)
        elif title is None and (units or any(map(is_number, cells))):
            problems.warn(
                raw.cell(rows[0], column),
                f"This is ignored, because its column has no header. {_UNITS * units}".strip(),
            )
        elif title is not None and title != VERDICT_COLUMN:
            names.append(name := clean(str(title))[:100])
            if (mend := _UNITS if units else _mend(name, cells, spec, absent)) is not None:
                problems.warn(raw.cell(header.row, column), f"The column '{name}' is ignored. {mend}")
    return names


def _mend(name: str, cells: list[object], spec: SheetSpec, absent: list[str]) -> str | None:
    bare = re.split(r"\s*[\[(]", name)[0] or name
    if close := nearest(bare, absent, 0.7) or nearest(
        bare, [c.name for c in spec.fields], 0.5 if len(bare) < 4 else 0.8
    ):
        return f"Rename it '{close}' if you mean that."
    if mend := next((mend for words, mend in _MENDS.items() if re.search(words, name, re.I)), None):
        return mend
    telling = all(fold(str(cell)) in _TELLING for cell in cells) and not re.search(_REMARKS, name, re.I)
    if telling or any(map(is_number, cells)):
        return f"The columns that are read are {', '.join(column.name for column in spec.fields)}."
    return None


def warn_of_units_in_titles(raw: RawSheet, header: Header, units: Units, problems: Problems) -> None:
    bare = [h.field for h in header.headings if h.field.kind in NUMERIC and not h.unit and h.field.dimension != NUMBER]
    titles = ((row, c, text) for row, cells in raw.rows.items() if row < header.row for c, text in cells.items())
    for row, column, text in titles if bare else ():
        for word in _UNIT_IN_TITLE.findall(str(text)[:300]):
            for field in bare:
                try:
                    differs = ratio(parse_unit(word, field.dimension), field.own_unit(units)) != 1
                except UnitError:
                    continue
                if differs:
                    read_in = field.own_unit(units).name
                    problems.warn(
                        raw.cell(row, column),
                        f"This title names {word}, but '{field.name}' is read in {read_in}. {_UNITS}",
                    )


def warn_of_sheet(raw: RawSheet, structure: str, problems: Problems) -> None:
    """Judged by its headers, and then by its name."""
    specs = sheets(structure)

    def likeness(spec: SheetSpec) -> int:
        fields = by_name(spec.fields)
        rows = (
            {found[0] for cell in cells.values() if (found := match_name(cell, fields))} for cells in raw.rows.values()
        )
        required = {column for column in spec.fields if column.required}
        return max((len(row) for row in rows if required <= row and any(c.kind in NUMERIC for c in row)), default=0)

    known, best = [spec.name for spec in specs], max(specs, key=likeness)
    close = best.name if likeness(best) > 1 else nearest(raw.name, known, 0.75)
    if close := close or next((name for name in known if name.casefold() in raw.name.casefold()), None):
        problems.warn(
            raw.name,
            f"The sheet '{raw.name}' is ignored. Rename it '{close}', or move its rows there, if you mean that.",
        )
    elif structure == "frame" and re.search("load|spring|hinge|releas", raw.name, re.I):
        problems.warn(raw.name, f"The sheet '{raw.name}' is ignored. The sheets that are read are {', '.join(known)}.")
