"""Fills the blanks of Sections from each row's profile and material, so that the values used stand as inputs.

The column "filled in" records what was filled, and from which names. A results workbook is read back as it stands,
unless a name was changed: then the values that came from the old names are filled afresh.
"""

from dataclasses import dataclass, replace
from typing import Any

from calcsheets.model.catalogue.materials import AMERICAN_STEEL, EUROPEAN_STEEL, Material, UnknownName, find_material
from calcsheets.model.catalogue.profiles import Profile, find_profile, is_profile, nearest_profile
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problems
from calcsheets.model.shapes import SIZE_COLUMNS
from calcsheets.model.table import InputColumn, InputTable
from calcsheets.model.units import parse_unit, ratio

RECORD = "filled in"
_WEAK = "weak axis"
CONFLICT = 0.1  # a typed A, I or E that differs by more than this share from that of its name gets a warning
_FILLABLE = ("E", "A", "I", "weight", "alpha", "shape", *SIZE_COLUMNS, "unit weight", "G", "shear area")
# The units of a column in which nothing is typed: metric, then American.
_HANDBOOK_UNITS = {
    **dict.fromkeys(("E", "G"), ("GPa", "ksi")),
    **dict.fromkeys(("A", "shear area"), ("cm^2", "in^2")),
    **dict.fromkeys(SIZE_COLUMNS, ("mm", "in")),
    "I": ("cm^4", "in^4"),
    "unit weight": ("kN/m^3", "lbf/ft^3"),
}

Values = dict[str, Any]  # by column; numbers are in N and m


@dataclass(frozen=True)
class _Names:
    profile: Profile | None = None
    weak: bool = False
    material: Material | None = None

    @property
    def text(self) -> str:
        words = [self.profile.name] if self.profile else []
        if self.profile and self.weak:
            words.append(_WEAK)
        if self.material:
            words.append(self.material.name)
        return "; ".join(words)


def fill_sections(inputs: Inputs, problems: Problems) -> None:
    """Replaces the table Sections. The one that was typed stays in ``inputs.as_typed``."""
    table = inputs["Sections"]
    haunched = _haunched_sections(inputs)
    changes: dict[str, dict[int, Any]] = {}
    if inputs.format > 1:
        for row in range(len(table)):
            for name, value in _changes(inputs, row, row in haunched, problems).items():
                changes.setdefault(name, {})[row] = value
    if changes:
        columns = {name: _column(inputs, name, values) for name, values in changes.items()}
        inputs.as_typed["Sections"] = table
        inputs.tables["Sections"] = replace(table, columns=table.columns | columns)
    _check_moduli(inputs, problems)


def profile_of(sections: InputTable, row: int) -> Profile | None:
    """The profile from which a row was filled."""
    return _recorded(sections[RECORD][row])[1].profile


def _haunched_sections(inputs: Inputs) -> set[int]:
    found: set[int] = set()
    for members in inputs["Haunches"].refs.get("member", []):
        for member in members:
            found.update(inputs["Members"].refs["section"][member])
    return found


def _check_moduli(inputs: Inputs, problems: Problems) -> None:
    table = inputs["Sections"]
    for row, (name, modulus) in enumerate(zip(table["section"], table["E"], strict=True)):
        if modulus is not None or table.is_bad(row):
            continue
        fix = "Give E, a material or a profile." if inputs.format > 1 else "Give E, or set format = 2 to use names."
        if inputs.format > 1 and not _is_described(table, row, []) and (match := nearest_profile(name)):
            fix += f" If it is the profile '{match}', write that."
        problems.error(table.cell(row, "E"), f"Section '{name}' has no E. {fix}")


def _changes(inputs: Inputs, row: int, haunched: bool, problems: Problems) -> Values:
    table, shear = inputs["Sections"], inputs.setting("shear") == "yes"
    if not any(table[name][row] for name in ("profile", "material", RECORD)) and _is_described(table, row, []):
        return {}
    listed, before = _recorded(table[RECORD][row])
    names = _names(inputs, row, listed, problems)
    if not names.text:
        return {RECORD: None} if table[RECORD][row] else {}
    typed = {name: _in_si(table, row, name) for name in _FILLABLE if table[name][row] is not None}
    stale: Values = {}
    if names.text != before.text:
        own = {name: value for name, value in typed.items() if name not in listed}
        earlier = _derived(before, own, with_sizes=True, shear=True)
        stale = {name: None for name in listed if _is_same(typed.get(name), earlier.get(name))}
        typed, listed = {name: value for name, value in typed.items() if name not in stale}, []
    with_sizes = haunched or names.weak or any(name in typed and name not in listed for name in SIZE_COLUMNS)
    derived = _derived(names, typed, with_sizes or "shape" in typed, shear)
    _warn_of_conflicts(table, row, names, typed, derived, problems)
    filled = {name: value for name, value in derived.items() if name not in typed}
    listed = [name for name in _FILLABLE if name in filled or name in listed]
    return stale | filled | {RECORD: f"{', '.join(listed)} from {names.text}" if listed else None}


def _warn_of_conflicts(
    table: InputTable, row: int, names: _Names, typed: Values, derived: Values, problems: Problems
) -> None:
    """A typed value stands. One far from what the name gives may be an example that was left in the row."""
    sources = {"A": names.profile, "I": names.profile, "E": names.material if table["material"][row] else None}
    for name, source in sources.items():
        if source is None or name not in typed or abs(typed[name] / derived[name] - 1) <= CONFLICT:
            continue
        unit = table.columns[name].unit
        own, named = (f"{value / unit.size:.6g} {unit.name}".strip() for value in (typed[name], derived[name]))
        problems.warn(
            table.cell(row, name),
            f"{name} = {own} is used, but {source.name} has {named}. To use that, clear this cell. If the typed value "
            "is meant, clear the name and type the other values too.",
        )


def _is_described(table: InputTable, row: int, filled: list[str]) -> bool:
    """Whether the user has typed an A, an I or a shape."""
    return any(table[name][row] is not None and name not in filled for name in ("A", "I", "shape"))


def _names(inputs: Inputs, row: int, filled: list[str], problems: Problems) -> _Names:
    """An unknown name is refused, unless the row does without it."""
    table = inputs["Sections"]
    described, own_name = _is_described(table, row, filled), table["section"][row] or ""
    profile = material = None
    if text := table["profile"][row] or (own_name if not described and is_profile(own_name) else None):
        try:
            profile = find_profile(text)
        except UnknownName as error:
            _report(table, row, "profile", str(error), described, problems)
    if profile and "shape" not in filled and table["shape"][row] not in (None, profile.shape):
        _report(table, row, "profile", f"'{text}' is not of the shape '{table['shape'][row]}'.", True, problems)
        profile = None
    usual = AMERICAN_STEEL if inputs.units.is_us else EUROPEAN_STEEL
    steel = profile.steel if profile else usual
    if text := table["material"][row]:
        try:
            material = find_material(text, steel)
        except UnknownName as error:
            _report(table, row, "material", str(error), table["E"][row] is not None and "E" not in filled, problems)
    elif profile:
        material = steel
    return _Names(profile, table["axis"][row] == "weak", material)


def _report(table: InputTable, row: int, name: str, message: str, can_do_without: bool, problems: Problems) -> None:
    if can_do_without:
        problems.warn(table.cell(row, name), f"{message} Only the values typed in this row are used.")
    else:
        problems.error(table.cell(row, name), message)
        table.columns[name].bad.add(row)


def _recorded(text: str | None) -> tuple[list[str], _Names]:
    """The columns that were filled, and the names that they came from."""
    listed, _, source = (text or "").partition(" from ")
    names = _Names()
    for word in source.split("; ") if source else ():
        if word == _WEAK:
            names = replace(names, weak=True)
        elif is_profile(word):
            names = replace(names, profile=find_profile(word))
        else:
            try:
                names = replace(names, material=find_material(word))
            except UnknownName:
                return [], _Names()
    return [name for name in listed.split(", ") if name in _FILLABLE], names


def _derived(names: _Names, typed: Values, with_sizes: bool, shear: bool) -> Values:
    """What the names give. A typed size changes A and I, and a typed A or unit weight changes the weight."""
    found: Values = {}
    if names.profile:
        size = {name: typed.get(name, value) for name, value in names.profile.size.items()}
        if names.profile.shape == "tube":
            size["diameter"] = typed.get("diameter", typed.get("depth", size["diameter"]))
        size |= {name: typed[name] for name in ("web", "flange", "radius") if name in typed}
        profile = replace(names.profile, size=size)
        outline = profile.outline(names.weak)
        found["A"], found["I"] = profile.properties(names.weak)
        found |= {"shape": profile.shape, **size} if with_sizes else {"depth": outline.depth}
        if shear:
            found["shear area"] = outline.shear_area
    if names.material:
        found |= {"E": names.material.E, "alpha": names.material.alpha}
        if names.profile:
            found["weight"] = typed.get("unit weight", names.material.unit_weight) * typed.get("A", found["A"])
        elif "weight" not in typed and ("A" in typed or "shape" in typed):
            found["unit weight"] = names.material.unit_weight
        if shear:
            found["G"] = names.material.G
    return found


def _in_si(table: InputTable, row: int, name: str) -> Any:
    column = table.columns[name]
    value = column.typed[row]
    return value * column.unit.size if isinstance(value, float) else value


def _is_same(found: Any, derived: Any) -> bool:
    if isinstance(found, float) and isinstance(derived, float):
        return abs(found - derived) <= 1e-5 * abs(derived)
    return bool(found == derived)


def _column(inputs: Inputs, name: str, values: dict[int, Any]) -> InputColumn:
    """With these rows changed. Numbers are rounded to six digits, so that the workbook shows all of what is used."""
    column = inputs["Sections"].columns.get(name) or _new_column(inputs, name)
    if name in _HANDBOOK_UNITS and column.factor == 1 and all(value is None for value in column.typed):
        unit = parse_unit(_HANDBOOK_UNITS[name][inputs.units.is_us], column.field.dimension)
        column = replace(column, unit=unit, factor=ratio(unit, column.unit))
    typed = list(column.typed)
    for row, value in values.items():
        typed[row] = float(f"{value / column.unit.size:.6g}") if isinstance(value, float) else value
    return replace(column, typed=typed)


def _new_column(inputs: Inputs, name: str) -> InputColumn:
    """A message about one of its cells names the row's first cell."""
    table = inputs["Sections"]
    column = table.blank_column(name, table.columns["section"].position)
    if column.field.kind == "number":
        column.unit = column.field.own_unit(inputs.units)
    return column
