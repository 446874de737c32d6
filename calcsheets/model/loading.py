"""The load sheets as arrays, with what can be wrong in them."""

import math
from itertools import chain, repeat

import numpy as np

from calcsheets.model.cases import Cases, case_names, combination_factors
from calcsheets.model.frame import LINE, POINT, Array, Entry, Frame, Loading, Loads
from calcsheets.model.geometry import FREEDOMS, looked_up, numbers
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problems, listing
from calcsheets.model.raw import MOST_CASES, MOST_RESULTS
from calcsheets.model.sections import has_weight
from calcsheets.model.sheets.frame import DIRECTIONS
from calcsheets.model.table import InputTable
from calcsheets.model.temperatures import thermal_strains
from calcsheets.model.traffic import carried, moving_names, standing_names

# Each load sheet, with the columns that hold the load itself.
LOAD_SHEETS = {
    "Node loads": ("Fx", "Fy", "M"),
    "Point loads": ("P", "M"),
    "Line loads": ("w",),
    "Settlements": FREEDOMS,
    "Temperatures": ("uniform", "difference"),
}
END_TOLERANCE = 5e-4  # a distance this far past a member's end, as a share of its length, is the end


def build_loading(inputs: Inputs, frame: Frame, problems: Problems) -> Loading:
    cases = case_names(inputs["Cases"], [inputs[name] for name in LOAD_SHEETS], problems)
    count = len(cases) + len(inputs["Combinations"])
    if count > MOST_CASES or count * len(frame.members) > MOST_RESULTS:
        problems.error(
            "Cases",
            f"There are {count:,} cases and combinations on {len(frame.members):,} members. The limits are "
            f"{MOST_CASES:,} of them, and {MOST_RESULTS:,} for the two numbers multiplied. Split the model.",
        )
        problems.raise_errors()
    entries = {name: _entries(inputs[name], cases, frame, problems) for name in LOAD_SHEETS}
    shape = (len(cases), len(frame.nodes), 3)
    with np.errstate(invalid="ignore", divide="ignore"):  # a member that is refused already may have no length
        lines = _lines(inputs["Line loads"], entries["Line loads"], frame, problems)
        loads = Loads(
            _on_nodes(inputs["Node loads"], entries["Node loads"], shape),
            _points(inputs["Point loads"], entries["Point loads"], frame, problems),
            np.concatenate([lines, *_self_weight(inputs, frame, cases, problems)]),
            _settlements(inputs["Settlements"], entries["Settlements"], frame, shape, problems),
            *thermal_strains(inputs, entries["Temperatures"], frame, len(cases), problems),
        )
    _check_couples(inputs["Node loads"], entries["Node loads"], frame, problems)
    combinations, moving = inputs["Combinations"], [name for name in moving_names(inputs) if name not in cases]
    traffic = carried(combinations, moving, len(cases))
    factors = combination_factors(combinations, cases, moving, traffic, problems)
    loaded = {entry.case for listed in entries.values() for entry in listed} | set(loads.lines["case"].tolist())
    for number, (case, cell) in enumerate(cases.items()):
        if cell and number not in loaded and not problems.errors:  # its loads may be in a row that is refused
            problems.warn(cell, f"Case '{case}' has no loads.")
    return Loading(
        list(cases), standing_names(combinations, list(cases), traffic, problems), factors, loads, entries, traffic
    )


def _entries(table: InputTable, cases: Cases, frame: Frame, problems: Problems) -> list[Entry]:
    values = LOAD_SHEETS[table.spec.name]
    if table and not any(name in table.columns for name in values):
        problems.error(table.cell(-1, ""), f"The table gives no load. Head a column {' or '.join(values)}.")
    if not table:
        return []
    number = {case: index for index, case in enumerate(cases)}
    named = table.refs["node" if "node" in table.refs else "member"]
    rows = np.repeat(np.arange(len(table)), list(map(len, named)))
    targets = np.fromiter(chain.from_iterable(named), int, len(rows))
    if "node" in table.refs:
        numbered = np.full(max(frame.node_rows.max(), targets.max(initial=0)) + 1, -1)
        numbered[frame.node_rows] = np.arange(len(frame.nodes))
        targets = numbered[targets]
        kept = targets >= 0
        if (frame.ends >= 0).all():  # or else a member that is refused already may be the one that meets it
            for row in rows[~kept].tolist():
                message = "No member meets this node, so nothing carries it. Join it, or delete the row."
                problems.error(table.cell(row, "node"), message)
    else:
        kept = ((frame.ends >= 0).all(axis=1) & (frame.lengths > 0))[targets]
    in_cases = np.fromiter(map(number.get, table["case"], repeat(0)), int, len(table))[rows]
    return list(map(Entry, rows[kept].tolist(), in_cases[kept].tolist(), targets[kept].tolist()))


def _columns(entries: list[Entry]) -> Array:
    """The rows, cases and targets of entries."""
    return np.fromiter(chain.from_iterable(entries), int, 3 * len(entries)).reshape(-1, 3).T


def _on_nodes(table: InputTable, entries: list[Entry], shape: tuple[int, int, int]) -> Array:
    rows, cases, nodes = _columns(entries)
    total = np.zeros(shape)
    given = np.column_stack([numbers(table[name], 0.0) for name in LOAD_SHEETS[table.spec.name]])
    np.add.at(total, (cases, nodes), given[rows])
    return total


def _check_couples(table: InputTable, entries: list[Entry], frame: Frame, problems: Problems) -> None:
    couples = table["M"]
    for row, _, node in entries:
        if couples[row] and not (frame.turns[node] or frame.held[node, 2] or frame.springs[node, 2] or problems.errors):
            problems.error(
                table.cell(row, "M"),
                f"Every member is hinged at node '{frame.nodes[node]}', so this couple would spin the joint: a "
                "mechanism. Put it on a member in Point loads, or remove a hinge.",
            )


def _settlements(
    table: InputTable, entries: list[Entry], frame: Frame, shape: tuple[int, int, int], problems: Problems
) -> Array | None:
    for axis, name in enumerate(FREEDOMS):
        values = table[name]
        for row, _, node in entries:
            if values[row] and not (frame.held[node, axis] or frame.springs[node, axis]):
                problems.error(
                    table.cell(row, name),
                    f"Node '{frame.nodes[node]}' is not held in {name}, so no displacement can be imposed there. "
                    "Hold it in Supports, or clear this cell.",
                )
    return _on_nodes(table, entries, shape) if entries else None


def local_parts(directions: list[str], axes: Array) -> Array:
    """(loads, 2): the local x and y parts of a unit load in each direction, per true length."""
    known = {
        name: (*DIRECTIONS[name.removeprefix("projected ")], name.startswith("projected")) for name in set(directions)
    }
    local, x, y, projected = looked_up(directions, known).astype(float).reshape(-1, 4).T
    c, s = axes.T
    along, across = np.where(local, x, x * c + y * s), np.where(local, y, y * c - x * s)
    return np.column_stack([along, across]) * np.where(projected, np.abs(across), 1.0)[:, None]


def distances(table: InputTable, name: str, rows: Array, members: Array, frame: Frame, problems: Problems) -> Array:
    """Distances along members, NaN where blank. The member's length, rounded up, is its end."""
    given, lengths = numbers(table[name])[rows], frame.lengths[members]
    for index in np.flatnonzero(given > lengths * (1 + END_TOLERANCE)):
        column = table.columns[name]
        typed, length = column.typed[rows[index]], lengths[index] / column.factor
        if not any(math.isclose(typed, float(f"{length:.{digits}g}")) for digits in (3, 4)):
            problems.error(
                table.cell(rows[index], name),
                f"{typed:g} is beyond the end of member '{frame.members[members[index]]}', which is {length:.6g} "
                f"{column.unit.name} long. Distances run from the member's start.",
            )
    return np.where(given > lengths * (1 - 1e-12), lengths, given)


def _points(table: InputTable, entries: list[Entry], frame: Frame, problems: Problems) -> Array:
    rows, cases, members = _columns(entries)
    points, directions = np.zeros(len(rows), POINT), table["direction"]
    parts = local_parts([directions[row] for row in rows.tolist()], frame.directions[members])
    points["case"], points["member"], points["M"] = cases, members, numbers(table["M"], 0.0)[rows]
    points["px"], points["py"] = parts.T * numbers(table["P"], 0.0)[rows]
    points["at"] = distances(table, "at", rows, members, frame, problems)
    return points


def _lines(table: InputTable, entries: list[Entry], frame: Frame, problems: Problems) -> Array:
    rows, cases, members = _columns(entries)
    lines, directions = np.zeros(len(rows), LINE), table["direction"]
    parts = local_parts([directions[row] for row in rows.tolist()], frame.directions[members])
    first, last = numbers(table["w"])[rows], numbers(table["w end"])[rows]
    w = np.column_stack([first, np.where(np.isnan(last), first, last)])
    start, stop = (distances(table, name, rows, members, frame, problems) for name in ("from", "to"))
    lines["case"], lines["member"], lines["wx"], lines["wy"] = cases, members, w * parts[:, :1], w * parts[:, 1:]
    lines["from"], lines["to"] = np.nan_to_num(start), np.where(np.isnan(stop), frame.lengths[members], stop)
    beyond = numbers(table["from"])[rows] > frame.lengths[members] * (1 + END_TOLERANCE)
    for index in np.flatnonzero(lines["to"] <= lines["from"]):
        if not (beyond[index] and problems.errors):
            problems.error(
                table.cell(rows[index], "from" if np.isnan(stop[index]) else "to"),
                "This load has no length: 'to' must lie beyond 'from'. Both are measured from the member's start.",
            )
    return lines


def _self_weight(inputs: Inputs, frame: Frame, cases: Cases, problems: Problems) -> list[Array]:
    table, sections = inputs["Cases"], inputs["Sections"]
    members = np.flatnonzero(frame.weight > 0)
    found = []
    for row, (case, factor) in enumerate(zip(table["case"], table["self weight"], strict=True)):
        if not factor or case is None:
            continue
        blank = [s for s in np.unique(frame.section_rows) if s >= 0 and not has_weight(sections, s)]
        if blank and not any(sections.is_bad(s, "weight", "profile", "material") for s in blank):
            names = listing(f"'{sections['section'][s]}'" for s in blank)
            report = problems.warn if len(members) else problems.error
            report(
                table.cell(row, "self weight"),
                f"Self weight is asked for, but {names} has no weight. Give it in Sections.",
            )
        lines = weight_lines(frame)
        lines["case"] = list(cases).index(case)
        lines["wx"] *= factor
        lines["wy"] *= factor
        found.append(lines)
    return found


def weight_lines(frame: Frame) -> Array:
    """The weight of whole members, as line loads: that of their plain sections, and what haunches add."""
    members = np.flatnonzero(frame.weight > 0)
    plain = np.column_stack([members, np.zeros(len(members)), frame.lengths[members], np.ones((len(members), 2))])
    added = []
    for member in members[frame.is_tapered[members]].tolist():
        added += [(member, *trapezoid) for trapezoid in frame.tapers[frame.member_rows[member]].extra_weights()]
    rows = np.vstack([plain, np.reshape(added, (-1, 5))])
    lines = np.zeros(len(rows), LINE)
    lines["member"], lines["from"], lines["to"] = rows[:, :3].T
    parts = local_parts(["down"] * len(rows), frame.directions[lines["member"]])
    weights = rows[:, 3:] * frame.weight[lines["member"], None]
    lines["wx"], lines["wy"] = weights * parts[:, :1], weights * parts[:, 1:]
    return lines
