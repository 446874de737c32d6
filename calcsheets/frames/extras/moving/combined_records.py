"""The envelopes of combinations with moving loads as plain data, for JSON. They have the keys of other envelopes."""

from collections.abc import Callable
from functools import partial
from typing import Any

from calcsheets.engine.frame.moving.traffic import SIGNS
from calcsheets.frames.extras.moving.combined import (
    Combination,
    Combined,
    KindEnvelope,
    Ranges,
    over,
    worst_at_sections,
)
from calcsheets.frames.extras.moving.reading import FAMILIES
from calcsheets.frames.extras.moving.records import ENDS, Record, by_key, standing_record


def kind_records(kinds: list[KindEnvelope], taken: set[str]) -> dict[str, Callable[[], Record]]:
    """One for each kind, and one for each combination with traffic whose name no other envelope has."""
    found: dict[str, Callable[[], Record]] = {}
    for kind in kinds:
        found[kind.name] = partial(_record, kind.combinations)
        found |= {one.name: partial(_record, [one]) for one in kind.with_traffic if one.name not in taken}
    return found


def _record(combinations: list[Combination]) -> Record:
    frame = combinations[0].total.frame
    reactions, displacements = {}, {}
    for number, node in enumerate(frame.supported.tolist()):
        reactions[frame.nodes[node]] = _ranges(over(one.reactions[number] for one in combinations))
    for node, name in enumerate(frame.nodes):
        displacements[name] = _ranges(over(one.displacements[node] for one in combinations))
        if not frame.turns[node]:
            displacements[name] |= {"rz_max": None, "rz_min": None}
    return {
        "type": "combinations",
        "cases": [one.name for one in combinations],
        "members": {name: _member(combinations, member) for member, name in enumerate(frame.members)},
        "reactions": reactions,
        "displacements": displacements,
    }


def _member(combinations: list[Combination], member: int) -> Record:
    sections = worst_at_sections(combinations, member)
    record = _ranges(over(sections))
    for way, (sign, end) in enumerate(zip(SIGNS, ENDS, strict=True)):
        deflections = [sign * one.deflections[0][way, member] for one in combinations]
        worst = combinations[deflections.index(max(deflections))]
        value, at = (float(values[way, member]) for values in worst.deflections)
        record[f"deflection_{end}"] = {"value": value, "case": worst.name, "at": at}
    record["start"], record["end"] = _ranges(sections[0]), _ranges(sections[-1])
    record["sections"] = [{"at": found["M"][0].place.at, **_ranges(found)} for found in sections]
    return record


def _ranges(found: Ranges) -> Record:
    return by_key(found, _extreme)


def _extreme(extreme: Combined) -> Record:
    record: dict[str, Any] = {"value": extreme.value, "case": extreme.total.name}
    if extreme.place.at is not None:
        record["at"] = extreme.place.at
    if loaded := extreme.loaded:
        record["loaded"] = loaded
    record["coincident"] = dict(zip(FAMILIES[extreme.place.family], extreme.values, strict=True))
    record["traffic"] = {
        passage.load.heading: {"factor": factor, "value": own.value, **standing_record(own)}
        for (passage, factor), own in zip(extreme.total.terms, extreme.moving, strict=True)
    }
    return record
