"""Influence lines and moving-load envelopes as plain data, for JSON."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from calcsheets.frames.extras.moving.extremes import Extreme, Passage, Ranges
from calcsheets.frames.extras.moving.lines import Line, ordinates
from calcsheets.frames.extras.moving.reading import FAMILIES

Record = dict[str, Any]
T = TypeVar("T")
ENDS = ("max", "min")
TRAVEL = {1: "forward", -1: "backward", 0: None}


def line_record(line: Line) -> Record:
    place, frame = line.wanted.place, line.influence.frame
    record: Record = {"path": line.route.name, "quantity": line.wanted.quantity}
    if place.at is None:
        record["node"] = frame.nodes[place.target]
    else:
        record |= {"member": frame.members[place.target], "at": place.at}
    s, _, values = ordinates([line])
    record |= {"positions": s.tolist(), "ordinates": values[0].tolist(), "pieces": _pieces(line)}
    for end, peak in zip(ENDS, line.peaks, strict=True):
        record[end] = {"value": peak.value, "position": peak.front}
    return record | {"areas": list(line.areas)}


def _pieces(line: Line) -> list[Record]:
    """Each cubic is in the distance from the start of its piece."""
    starts, lengths, cubics = (part[..., 0, :] for part in line.lines.pieces)
    found = []
    for piece in np.flatnonzero(lengths > line.unit.nudge):
        start, length = float(starts[piece]), float(lengths[piece])
        coefficients = cubics[:, piece] / length ** np.arange(4) + 0.0
        found.append({"from": start, "to": start + length, "coefficients": coefficients.tolist()})
    return found


def passage_record(passage: Passage) -> Record:
    load, frame = passage.load, passage.frame
    lines = {line.name: {"max": _worked(high), "min": _worked(low)} for line, (high, low) in passage.lines.items()}
    return {
        "type": "moving",
        "path": load.route.name,
        "vehicle": load.vehicle_name,
        "lane_load": load.fleet.lane,
        "members": {frame.members[member]: _member(passage, member) for member in passage.members},
        "reactions": {frame.nodes[node]: _ranges(found) for node, found in passage.reactions.items()},
        "lines": lines,
    }


def _member(passage: Passage, member: int) -> Record:
    path, sections = passage.influence.path, []
    leg = path.leg_of[member]
    for found in passage.sections[member]:
        at = found["M"][0].place.at
        s = float(path.position(leg, at or 0.0)) if leg >= 0 else None
        sections.append({"at": at, "s": s, **_ranges(found)})
    return _ranges(passage.members[member]) | {"sections": sections}


def by_key(found: Mapping[str, tuple[T, T]], record_of: Callable[[T], Record]) -> Record:
    """The largest and the least of each quantity, under keys such as M_max."""
    record = {}
    for name, pair in found.items():
        for end, extreme in zip(ENDS, pair, strict=True):
            record[f"{name}_{end}"] = record_of(extreme)
    return record


def _ranges(found: Ranges) -> Record:
    return by_key(found, _extreme)


def _extreme(extreme: Extreme) -> Record:
    place = extreme.place
    return {
        "value": extreme.value,
        **({} if place.at is None else {"at": place.at}),
        **standing_record(extreme),
        "coincident": dict(zip(FAMILIES[place.family], extreme.values, strict=True)),
    }


def standing_record(extreme: Extreme) -> Record:
    return {
        "vehicle": extreme.traffic.name if extreme.way else None,
        "position": extreme.front,
        "travel": TRAVEL[extreme.way],
        "side": extreme.side,
        "spacing": extreme.spacing,
        "lane": [[lane.start, lane.stop] for lane in extreme.lane],
    }


def _worked(extreme: Extreme) -> Record:
    standing, axles = extreme.axles, []
    for axle in np.flatnonzero(standing.on).tolist():
        axles.append(
            {
                "axle": axle + 1,
                "position": float(standing.s[axle]),
                "load": float(extreme.traffic.loads[axle]),
                "ordinate": float(standing.ordinates[axle]),
            }
        )
    return _extreme(extreme) | {"axles": axles, "lane_area": extreme.lane_area}
