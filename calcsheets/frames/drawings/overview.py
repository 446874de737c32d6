"""The problem, as page one states it: the structure with its loads and main dimensions, and its sections."""

import re
from functools import partial

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.drawings import actions
from calcsheets.frames.drawings.haunches import haunch_labels
from calcsheets.frames.drawings.line_loads import DEEPEST
from calcsheets.frames.drawings.released import one_way_remark
from calcsheets.frames.drawings.runs import is_level
from calcsheets.frames.drawings.structure import dimensions, names, outline
from calcsheets.model.problems import listing
from calcsheets.model.resultants import weighed
from calcsheets.model.table import InputTable
from calcsheets.working.figures import Band, Dimensions, Drawing, Item, Mark
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Column, Table

MOST_CASES = 6
MOST_MEMBERS = 150  # on which the values of line loads can be read
MOST_LAYERS = 3  # of line loads on one member
MOST_VALUES = 3  # in one label
MOST_SECTIONS = 6
_CONCRETE = re.compile(r"^C ?\d|concrete|\d ?[pk]si", re.IGNORECASE)


def drawn_cases(analysis: Analysis) -> list[int]:
    """The first load cases, as many as can be read in one drawing. On a large frame, the heaviest."""
    count = len(analysis.loading.cases)
    if len(analysis.frame.members) > MOST_MEMBERS:
        return [int(weighed(analysis.frame, analysis.loading).down[:count].argmax())]
    cases = list(range(min(count, MOST_CASES)))
    while len(cases) > 1 and any(map(_is_overloaded, actions.loads(analysis, cases))):
        cases.pop()
    return cases


def _is_overloaded(item: Item) -> bool:
    if isinstance(item, Band) and item.lift > (MOST_LAYERS + 0.25) * DEEPEST:
        return True
    return isinstance(item, Band | Mark) and item.text.count(", ") >= MOST_VALUES


def problem(analysis: Analysis, cases: list[int]) -> Drawing:
    every = analysis.loading.cases
    title = "The structure and its unfactored loads" if analysis.loading.combinations else "The structure and its loads"
    if len(cases) < len(every):
        title = f"The structure, and the loads of {listing(every[case] for case in cases)} only"
    title += load_remarks(analysis, cases)
    if analysis.frame.weight.any() and not any(analysis.inputs["Cases"]["self weight"]):
        title += ". Self weight is not added to the loads given"
    title += one_way_remark(analysis.frame)
    if moving := [name for name in analysis.inputs["Moving loads"]["name"] if name]:
        title += f". Moving loads: {listing(moving)}"
    return Drawing(title, partial(_problem, analysis, cases), "problem")


def load_remarks(analysis: Analysis, cases: list[int]) -> str:
    """What a drawing of some cases cannot show, as sentences to follow its title."""
    table, words = analysis.inputs["Cases"], ""
    for name, weight, pattern in zip(table["case"], table["self weight"], table["pattern"], strict=True):
        if analysis.loading.cases.index(name) not in cases:
            continue
        if weight:
            words += f". {name} also includes self weight" + (
                "" if weight == 1 else f" × {number_text(weight, trimmed=True)}"
            )
        if pattern != "no":
            words += f". {name} acts in patterns"
    return words


def _problem(analysis: Analysis, cases: list[int]) -> list[Item]:
    frame, unit = analysis.frame, analysis.inputs.units.length.name
    chains = dimensions(frame, unit, np.asarray(analysis.loading.loads.nodal[cases].any(axis=(0, 2))))
    labels = [*names(frame), *haunch_labels(frame, unit)]
    return [*outline(frame), *actions.loads(analysis, cases), *labels, *_load_places(analysis, cases), *chains]


def _load_places(analysis: Analysis, cases: list[int]) -> list[Dimensions]:
    """On a beam, where the loads act, start and stop."""
    frame, loads = analysis.frame, analysis.loading.loads
    lines = loads.lines[: len(analysis.loading.entries["Line loads"])]  # self weight follows them
    if not is_level(frame):
        return []
    places = [frame.xy[:, 0]]
    for given, column in ((loads.points, "at"), (lines, "from"), (lines, "to")):
        drawn = given[np.isin(given["case"], cases)]
        starts, ways = frame.xy[frame.ends[drawn["member"], 0], 0], frame.directions[drawn["member"], 0]
        places.append(starts + ways * drawn[column])
    stations = np.unique(np.round(np.concatenate(places), 9))
    if not len(frame.nodes) < len(stations) <= 12:
        return []
    return [Dimensions(0, stations.tolist(), analysis.inputs.units.length.name)]


def sections(analysis: Analysis) -> Table:
    """Each section that is used, in the units in which it was typed, with its members."""
    frame, given = analysis.frame, analysis.inputs["Sections"]
    rows = list(dict.fromkeys(frame.section_rows.tolist()))
    firsts = [int((frame.section_rows == row).argmax()) for row in rows]
    properties = {"E": frame.E, "A": frame.A, "I": frame.I, "weight": frame.weight}
    if not any(analysis.inputs["Cases"]["self weight"]):
        del properties["weight"]
    table = Table("Sections", [Column("Section")], restates="Sections")
    cells: list[list[str | None]] = [[_described(given, row)] for row in rows]
    for name, values in properties.items():
        unit, factor = _unit(analysis, name)
        table.columns = [*table.columns, Column(name if name != "weight" else "Weight", unit=unit)]
        for row, member in zip(cells, firsts, strict=True):
            row.append(_property(values[member] / factor))
    table.columns = [*table.columns, Column("Members")]
    for row, number in zip(cells[:MOST_SECTIONS], rows, strict=False):
        table.add(*row, _members(analysis, frame.section_rows == number))
    table.note = " ".join(_section_remarks(given, rows))
    return table


def _property(value: float) -> str | None:
    if not value > 0:
        return None
    return number_text(value, trimmed=True)


def _section_remarks(given: InputTable, rows: list[int]) -> list[str]:
    remarks = []
    if len(rows) > MOST_SECTIONS:
        remarks.append(f"These are {MOST_SECTIONS} of the {len(rows)} sections.")
    if any(given["profile"][row] for row in rows):
        remarks.append("Profile properties are computed from the dimensions, and may differ slightly from tables.")
    if has_concrete(given, rows):
        remarks.append("Concrete is taken as uncracked, with no creep or shrinkage: true deflections will be greater.")
    return remarks


def has_concrete(sections: InputTable, rows: list[int]) -> bool:
    return any(_CONCRETE.search(sections["material"][row] or "") for row in rows)


def _described(given: InputTable, row: int) -> str:
    """A section's name, with the profile, axis and material that it does not already say."""
    name, words = given["section"][row], [given["profile"][row], given["material"][row]]
    if given["shape"][row] == "rectangle" and given["width"][row] and given["depth"][row]:
        sizes = [
            number_text(given[size][row] / given.columns["depth"].factor, 5, trimmed=True)
            for size in ("width", "depth")
        ]
        words[0] = f"{' × '.join(sizes)} {given.columns['depth'].unit.name}"
    if given["axis"][row] == "weak":
        words.insert(1, "weak axis")
    more = ", ".join(word for word in words if word and word != name)
    return f"{name}: {more}" if more else str(name)


def _unit(analysis: Analysis, name: str) -> tuple[str, float]:
    """The name of a property's unit, and its size in the project's units."""
    given = analysis.inputs["Sections"]
    if name in given.columns:
        return given.columns[name].unit.name, given.columns[name].factor
    dimension = next(field.dimension for field in given.spec.fields if field.name == name)
    return analysis.inputs.units.of(dimension).name, 1.0


def _members(analysis: Analysis, chosen: np.ndarray) -> str:
    frame = analysis.frame
    if chosen.all():
        return "all" if len(chosen) > 1 else frame.members[0]
    is_upright, is_flat = (np.abs(frame.directions[:, axis]) < 1e-6 for axis in (0, 1))
    for words, kind in (("columns", is_upright), ("beams", is_flat)):
        if chosen.sum() > 3 and (chosen == kind).all() and not frame.bar[chosen].any():
            return f"all {chosen.sum()} {words}"
    return listing([frame.members[member] for member in np.flatnonzero(chosen)], 4)
