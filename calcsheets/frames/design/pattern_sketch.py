"""The governing patterns drawn with their factored loads."""

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.drawings import outline
from calcsheets.frames.drawings.runs import is_level
from calcsheets.frames.drawings.structure import normal, point
from calcsheets.model.frame import Array
from calcsheets.model.units import LINE_LOAD
from calcsheets.working.figures import Band, Drawing, Item, Label, Mark
from calcsheets.working.numbers import number_text

DEEPEST, SHALLOWEST = 13.0, 3.0  # points


def pattern_sketch(analysis: Analysis, case: int, name: str) -> Drawing:
    """``analysis`` has the patterns as its cases."""

    def items() -> list[Item]:
        frame = analysis.frame
        way = (0.7, -0.7) if is_level(frame) else (0.7, 0.7)
        names = [Label(point(xy), node, towards=way, clear=5.0) for node, xy in zip(frame.nodes, frame.xy, strict=True)]
        return [*outline(frame), *_bands(analysis, case), *_arrows(analysis, case), *names]

    return Drawing(f"{name}: factored loads [{analysis.inputs.units.of(LINE_LOAD).name}]", items)


def _summed(analysis: Analysis, case: int) -> dict[tuple[int, float, float], Array]:
    """The line loads across each stretch of a member, at its two ends."""
    lines, found = analysis.loading.loads.lines, dict[tuple[int, float, float], Array]()
    for line in lines[lines["case"] == case]:
        place = (int(line["member"]), float(line["from"]), float(line["to"]))
        found[place] = found.get(place, 0.0) - line["wy"]
    return {place: load for place, load in found.items() if load.any()}


def _bands(analysis: Analysis, case: int) -> list[Band]:
    frame, loads = analysis.frame, _summed(analysis, case)
    largest = max((np.abs(load).max() for load in loads.values()), default=1.0)
    found, tops = [], dict[int, float]()
    for (member, start, stop), load in sorted(loads.items(), key=lambda item: item[0][1] - item[0][2]):
        sign = np.sign(load[np.abs(load).argmax()])
        side, load = sign * normal(frame, member), sign * load
        depths = load / load.max() * max(DEEPEST * load.max() / largest, SHALLOWEST)
        origin, along = frame.xy[frame.ends[member, 0]], frame.directions[member]
        text = " to ".join(dict.fromkeys(number_text(value, trimmed=True) for value in load))
        ends = point(origin + start * along), point(origin + stop * along)
        found.append(Band(*ends, point(depths), point(-side), point(side), tops.get(member, 0.0), text))
        tops[member] = tops.get(member, 0.0) + depths.max() + 1.5
    return found


def _arrows(analysis: Analysis, case: int) -> list[Mark]:
    frame, loads = analysis.frame, analysis.loading.loads
    forces = {point(xy): force[:2] for xy, force in zip(frame.xy, loads.nodal[case], strict=True)}
    for load in loads.points[loads.points["case"] == case]:
        along, across = frame.directions[load["member"]], normal(frame, load["member"])
        at = point(frame.xy[frame.ends[load["member"], 0]] + load["at"] * along)
        forces[at] = forces.get(at, 0.0) + load["px"] * along + load["py"] * across
    marks, unit = [], analysis.inputs.units.force.name
    for at, force in forces.items():
        if size := float(np.hypot(*force)):
            text = f"{number_text(size, trimmed=True)} {unit}"
            marks.append(Mark(at, "arrow", point(force / size), "load", text, DEEPEST))
    return marks
