"""The Nodes, Sections, Members and Supports sheets as a frame, with what can be wrong between them."""

import math
from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np

from calcsheets.model.beds import with_beds
from calcsheets.model.flexibility import end_springs, shear_flexibility
from calcsheets.model.frame import Array, Frame
from calcsheets.model.haunches import read_tapers
from calcsheets.model.inputs import Inputs
from calcsheets.model.joins import find_joins, warn_of_left_out
from calcsheets.model.problems import Problems
from calcsheets.model.sections import section_values
from calcsheets.model.table import InputTable

_HOLDS = {
    "fixed": (True, True, True),
    "pinned": (True, True, False),
    "roller": (False, True, False),
    None: (False,) * 3,
}
_HINGES = {"none": (False, False), "start": (True, False), "end": (False, True), "both": (True, True)}
FREEDOMS = ("ux", "uy", "rz")


def numbers(values: list[Any], blank: float = math.nan) -> Array:
    if not values or (values[0] is None and values.count(None) == len(values)):
        return np.full(len(values), blank)
    found = np.array(values, float)  # None becomes NaN
    return np.where(np.isnan(found), blank, found)


def looked_up(words: list[Any], meanings: Mapping[Any, Any]) -> Array:
    """What each word of a column means, as an array."""
    if words and words.count(words[0]) == len(words):
        return np.repeat([meanings[words[0]]], len(words), axis=0)
    number = {word: index for index, word in enumerate(meanings)}
    return np.array(list(meanings.values()))[np.fromiter(map(number.__getitem__, words), int, len(words))]


def _single_rows(refs: list[tuple[int, ...]]) -> Array:
    """The row that each cell names, or −1."""
    rows = np.fromiter(chain.from_iterable(refs), int)
    return rows if len(rows) == len(refs) else np.array([named[0] if named else -1 for named in refs])


def build_frame(inputs: Inputs, problems: Problems) -> Frame:
    """The frame. While there are errors, it holds NaN and −1 for what could not be read."""
    nodes, members = inputs["Nodes"], inputs["Members"]
    if not (nodes and members):
        problems.raise_errors()
    start, end, section = (_single_rows(members.refs[name]) for name in ("start", "end", "section"))
    xy = np.column_stack([numbers(nodes["x"]), numbers(nodes["y"])])
    joins = find_joins(inputs, xy, np.column_stack([start, end]), problems)
    is_used = np.zeros(len(nodes) + 1, bool)  # the last stands for −1
    is_used[start] = is_used[end] = is_used[joins["node"]] = True
    used = np.flatnonzero(is_used[:-1])
    if not len(used):
        problems.raise_errors()
    if not problems.errors:
        warn_of_left_out(inputs, np.flatnonzero(~is_used[:-1]), problems)
    number = np.full(len(nodes) + 1, -1)
    number[used] = np.arange(len(used))
    joins["node"] = number[joins["node"]]
    bar = looked_up(members["type"], {"beam": False, "bar": True})
    by_section = section_values(inputs["Sections"], problems)
    values: dict[str, Any] = {name: np.append(column, np.nan)[section] for name, column in by_section.items()}
    in_shear = shear_flexibility(inputs, section, bar, values.pop("G"), values.pop("shear area"), problems)
    hinged = looked_up(members["hinges"], _HINGES) | bar[:, None]
    hinged, end_flexibility = end_springs(inputs, hinged, problems)
    lengths = np.where((start >= 0) & (end >= 0), np.hypot(*(xy[end] - xy[start]).T), np.nan)
    values["strut_I"] = np.where(bar, np.nan_to_num(values["I"]), 0.0)
    values["I"][bar] = np.nan  # a bar stays straight: a tie rod's sag as a beam would mean nothing
    frame = Frame(
        nodes=list(map(nodes["node"].__getitem__, used.tolist())),
        node_rows=used,
        xy=xy[used],
        members=members["member"],
        ends=np.column_stack([number[start], number[end]]),
        section_rows=section,
        hinged=hinged,
        end_flexibility=end_flexibility,
        shear_flexibility=in_shear,
        tapers=read_tapers(inputs, lengths, section, problems),
        bar=bar,
        rigid=~bar & (np.isnan(values["A"]) | (inputs.setting("axial") == "rigid")),
        sense=inputs.sense,
        joins=joins,
        **values,
        **_supports(inputs["Supports"], number, len(used), problems),
    )
    _check_members(frame, inputs, problems)
    return with_beds(frame, inputs, problems)


def _supports(supports: InputTable, number: Array, count: int, problems: Problems) -> dict[str, Any]:
    rows, held, springs, angles = np.full(count, -1), np.zeros((count, 3), bool), np.zeros((count, 3)), np.zeros(count)
    columns = zip(
        supports.refs["node"], supports["type"], supports["angle"], *(supports[n] for n in FREEDOMS), strict=True
    )
    for row, (nodes, kind, angle, *given) in enumerate(columns):
        if kind is None and given == [None] * 3 and not supports.is_bad(row):
            problems.error(supports.cell(row, "type"), "This support holds nothing. Give its type, or ux, uy or rz.")
        for node in (node for node in number[list(nodes)] if node >= 0):
            if rows[node] >= 0:
                first = supports.cell(rows[node], "node")
                problems.error(
                    supports.cell(row, "node"), f"This node has a support already, in {first}. Merge the rows."
                )
            rows[node], angles[node] = row, angle or 0.0
            held[node] = [
                by_type if v is None else v == "fixed" for v, by_type in zip(given, _HOLDS[kind], strict=True)
            ]
            springs[node] = [value if isinstance(value, float) else 0.0 for value in given]
    return {"support_rows": rows, "held": held, "springs": springs, "angles": angles}


def _check_members(frame: Frame, inputs: Inputs, problems: Problems) -> None:
    members, sections = inputs["Members"], inputs["Sections"]
    extent = np.nanmax(np.abs(frame.xy), initial=0.0) if np.isfinite(frame.xy).any() else 0.0
    for row in np.flatnonzero((frame.lengths <= 1e-12 * extent) & (frame.ends >= 0).all(axis=1)).tolist():
        start, end = (frame.nodes[node] for node in frame.ends[row])
        why = (
            f"it starts and ends at '{start}'" if start == end else f"nodes '{start}' and '{end}' are at the same place"
        )
        problems.error(
            members.cell(row, "end"), f"Member '{frame.members[row]}' has zero length: {why}. Correct or delete it."
        )
    for name, lacking, kind in (
        ("I", ~frame.bar & np.isnan(frame.I), "beam"),
        ("A", frame.bar & np.isnan(frame.A), "bar"),
    ):
        for section, first in zip(*np.unique(frame.section_rows[lacking], return_index=True), strict=True):
            if section >= 0 and not sections.is_bad(section) and sections["shape"][section] is None:
                member = frame.members[np.flatnonzero(lacking)[first]]
                other = ", or set the member's type to bar" if kind == "beam" else ""
                problems.error(
                    sections.cell(section, name),
                    f"Section '{sections['section'][section]}' has no {name}, which the {kind} '{member}' needs. "
                    f"Give {name} or a shape{other}.",
                )
