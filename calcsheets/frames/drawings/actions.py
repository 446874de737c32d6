"""Loads and reactions as arrows. Each points the way that it acts, so its value has no sign."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.drawings.line_loads import bands
from calcsheets.frames.drawings.structure import MOST_LABELLED, normal, outline, point, some
from calcsheets.model.frame import Array, Frame
from calcsheets.model.geometry import FREEDOMS
from calcsheets.model.units import ANGLE, DISPLACEMENT, MOMENT, TEMPERATURE
from calcsheets.working.figures import Band, Item, Label, Mark, Point
from calcsheets.working.numbers import number_text

LONGEST_CASE = 14  # characters of a case's name, beside a value
FEWEST_ALIKE = 4  # equal forces, whose value is then written once
MOST_VALUES = 24


class _Arrow(NamedTuple):
    at: Point
    kind: Literal["arrow", "clockwise", "anticlockwise"]
    way: Point = (0.0, -1.0)


def _arrows(
    frame: Frame, at: Array, forces: Sequence[Array], couple: float, noise: float = 0.0
) -> list[tuple[_Arrow, float]]:
    """Each with its magnitude."""
    found = []
    for force in forces:
        if (size := float(np.hypot(*force))) > noise:
            found.append((_Arrow(point(at), "arrow", point(np.round(force / size, 6) + 0.0)), size))
    if abs(couple) > noise * frame.size:
        found.append((_Arrow(point(at), "clockwise" if couple * frame.sense > 0 else "anticlockwise"), abs(couple)))
    return found


def is_crowded(frame: Frame) -> bool:
    """Whether only the largest reaction of each kind is drawn."""
    return len(frame.supported) > (12 if len(frame.members) <= MOST_LABELLED else 4)


def reactions(analysis: Analysis, case: int) -> list[Item]:
    frame, solution = analysis.frame, analysis.solution
    items, noise = outline(frame), 1e-9 * analysis.combined_scale(solution.force_scale)[case]
    held = analysis.combined(solution.reactions)[case]
    if is_crowded(frame):
        held = held * (np.arange(len(held))[:, None] == np.abs(held).argmax(axis=0))
    for node in frame.supported[held[frame.supported].any(axis=1)]:
        for arrow, size in _arrows(frame, frame.xy[node], list(np.diag(held[node, :2])), held[node, 2], noise):
            items.append(Mark(arrow.at, arrow.kind, arrow.way, "reaction", number_text(size)))
    return items


def loads(analysis: Analysis, cases: Sequence[int]) -> list[Item]:
    """The loads of some cases, without the frame. If there are several, each value follows its case's name."""
    names = dict.fromkeys(cases, "")
    if len(cases) > 1:
        names = {case: _shortened(analysis.loading.cases[case]) + " " for case in cases}
    spread = bands(analysis, names)
    items: list[Item] = [*spread, *_concentrated(analysis, names, spread)]
    if len(analysis.frame.members) <= MOST_LABELLED:
        items += _imposed(analysis, names)
    return items


def _shortened(name: str) -> str:
    return name if len(name) <= LONGEST_CASE else name[: LONGEST_CASE - 1] + "…"


def _concentrated(analysis: Analysis, names: dict[int, str], spread: list[Band]) -> list[Mark]:
    frame, given, units = analysis.frame, analysis.loading.loads, analysis.inputs.units
    values: dict[_Arrow, list[str]] = defaultdict(list)
    for case, name in names.items():
        found = []
        for node in some(np.flatnonzero(given.nodal[case].any(axis=1))):
            load = given.nodal[case, node]
            found += _arrows(frame, frame.xy[node], list(np.diag(load[:2])), load[2])
        for load in some(given.points[given.points["case"] == case]):
            along, across = frame.directions[load["member"]], normal(frame, load["member"])
            at = frame.xy[frame.ends[load["member"], 0]] + load["at"] * along
            found += _arrows(frame, at, [load["px"] * along + load["py"] * across], load["M"])
        for arrow, size in found:
            values[arrow].append(name + number_text(size, trimmed=True))

    alike: dict[tuple[str, Point], list[_Arrow]] = defaultdict(list)
    for arrow, sizes in values.items():
        unit = units.force.name if arrow.kind == "arrow" else units.of(MOMENT).name
        alike[f"{', '.join(sizes)} {unit}", arrow.way].append(arrow)
    marks = []
    for (words, _), arrows in alike.items():
        texts = [words] * len(arrows)
        if len(arrows) >= FEWEST_ALIKE:
            texts = [""] * len(arrows)
            texts[len(arrows) // 2] = f"{words} at each of {len(arrows)} points"
        for arrow, text in zip(arrows, texts, strict=True):
            shown = text if len(alike) <= MOST_VALUES else ""
            marks.append(Mark(arrow.at, arrow.kind, arrow.way, "load", shown, _depth_behind(arrow, spread, frame)))
    return marks


def _depth_behind(arrow: _Arrow, spread: list[Band], frame: Frame) -> float:
    """How deep, in points, the line loads are through which an arrow comes."""
    depth = 0.0
    for band in spread[: 10 * MOST_LABELLED]:
        if band.side[0] * arrow.way[0] + band.side[1] * arrow.way[1] < -0.7:
            start, end, at = complex(*band.start), complex(*band.end), complex(*arrow.at)
            if abs(at - start) + abs(end - at) < abs(end - start) + 1e-6 * frame.size:
                depth = max(depth, band.lift + max(band.depths))
    return depth


def _imposed(analysis: Analysis, names: dict[int, str]) -> list[Label]:
    frame, units, labels = analysis.frame, analysis.inputs.units, []
    settlements = list(zip(FREEDOMS, FREEDOMS, (DISPLACEMENT, DISPLACEMENT, ANGLE), strict=True))
    heat = [("uniform", "T", TEMPERATURE), ("difference", "ΔT", TEMPERATURE)]
    for sheet, columns in (("Settlements", settlements), ("Temperatures", heat)):
        table = analysis.inputs[sheet]
        for row, case, target in (entry for entry in analysis.loading.entries[sheet] if entry.case in names):
            at = frame.xy[target] if sheet == "Settlements" else frame.xy[frame.ends[target]].mean(axis=0)
            for column, symbol, dimension in columns:
                if value := table[column][row]:
                    size = number_text(value * units.shown_factor(dimension), trimmed=True)
                    words = (
                        f"{names[case] and names[case].rstrip() + ': '}{symbol} = {size} {units.shown(dimension).name}"
                    )
                    labels.append(Label(point(at), words, "load", (0.0, -1.0)))
    return labels
