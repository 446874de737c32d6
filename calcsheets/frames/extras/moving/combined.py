"""The envelope of each kind of combination that holds a moving load, with what governs at every section."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcsheets.engine.frame.envelopes.extremes import Envelope
from calcsheets.engine.frame.envelopes.extremes import Extreme as Patterned
from calcsheets.engine.frame.envelopes.patterns import Parts
from calcsheets.engine.frame.moving.traffic import SIGNS
from calcsheets.engine.frame.moving.zoom import BESIDE
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.envelopes.groups import NO_KIND, Group
from calcsheets.frames.extras.moving.extremes import Extreme, Passage
from calcsheets.frames.extras.moving.reading import FAMILIES, Place
from calcsheets.frames.extras.moving.records import TRAVEL
from calcsheets.frames.extras.moving.size import MOST_OTHERS
from calcsheets.frames.extras.moving.totals import Term, Total, batches, peaks_of, standing_at
from calcsheets.model.frame import Array
from calcsheets.model.problems import listing, refusal
from calcsheets.model.rounding import IN_ORDINATES
from calcsheets.working.numbers import number_text

OTHER_DIVISIONS = 10  # of a loaded member that is on no path
MOST_NAMED = 6  # members, in the words for a pattern


@dataclass(frozen=True, eq=False)
class Combined:
    """The largest or least value of one quantity at one place, under one combination."""

    total: Total
    place: Place
    index: int  # of the quantity, in its family
    values: list[float]  # of the whole family
    moving: list[Extreme]  # for each of the total's terms, unfactored
    pattern: Patterned
    row: int  # of the pattern

    @property
    def value(self) -> float:
        return self.values[self.index]

    @property
    def loaded(self) -> dict[str, list[str]]:
        """The members that carry each pattern case."""
        assert self.total.group is not None
        return self.total.group.loaded(self.pattern, self.row)

    @property
    def loading(self) -> str:
        """Where the vehicles stand, and which members the patterns load, in words."""
        words, unit = [], self.total.analysis.inputs.units.length.name
        for (passage, _), extreme in zip(self.total.terms, self.moving, strict=True):
            prefix = f"{passage.load.heading}, " if len(self.moving) > 1 else ""
            if extreme.front is not None:
                spacing = "" if extreme.spacing is None else f", spacing {_short(extreme.spacing)} {unit}"
                stands = f"at s = {_short(extreme.front)} {unit} {TRAVEL[extreme.way]}{spacing}"
                words.append(f"{prefix}{extreme.traffic.name} {stands}")
            elif extreme.lane:
                words.append(f"{prefix}lane load")
        if self.moving and not words:
            words.append("no traffic is adverse")
        for case, names in self.loaded.items():
            assert self.total.group is not None
            words.append(f"{case} on {listing(names, MOST_NAMED) or self.total.group.without_members(case)}")
        return "; ".join(words)


Ranges = dict[str, tuple[Combined, Combined]]  # by quantity: the largest, and the least


def _short(length: float) -> str:
    return number_text(length, trimmed=True)


def combined_at(total: Total, places: Sequence[Place]) -> list[Ranges]:
    """At places of one family, all nodes or all sections."""
    if not places:
        return []
    assert total.group is not None
    envelope, family = total.group.envelope, places[0].family
    standing, scales = standing_values(total.group, places), scales_of(total)[family]
    moving = [passage.at(places) for passage, _ in total.terms]
    found: list[Ranges] = [{} for _ in places]
    for index, name in enumerate(FAMILIES[family]):
        patterns = envelope.of(standing[index], scales[index])
        for row, place in enumerate(places):
            pair = []
            for sign, pattern in zip(SIGNS, patterns, strict=True):
                values, extremes = standing[:, :, row] @ envelope.weights(pattern, row), []
                for (_, factor), ranges in zip(total.terms, moving, strict=True):
                    extremes.append(ranges[row][name][0 if sign * factor > 0 else 1])
                    values += factor * np.array(extremes[-1].values)
                values[np.abs(values) <= IN_ORDINATES * scales] = 0.0
                pair.append(Combined(total, place, index, values.tolist(), extremes, pattern, row))
            found[row][name] = pair[0], pair[1]
    return found


def standing_values(group: Group, places: Sequence[Place]) -> Array:
    """(the family's 3, parts, places)."""
    targets, solution = np.array([place.target for place in places]), group.envelope.diagrams.solution
    if places[0].family == "forces":
        x = np.array([place.at for place in places])
        return np.array([standing_at(name, targets, x, group) for name in FAMILIES["forces"]])
    values = solution.reactions if places[0].family == "reactions" else solution.displacements
    return np.moveaxis(values[:, targets], -1, 0)


def scales_of(total: Total) -> dict[str, Array]:
    """By family, the magnitudes of its three quantities."""
    assert total.group is not None
    envelope = total.group.envelope
    forces = np.array([envelope.force, envelope.force, envelope.moment])
    moves = np.array([envelope.movement, envelope.movement, envelope.rotation])
    for passage, factor in total.terms:
        weight = abs(factor) * passage.load.fleet.weight
        forces += weight * np.array(passage.influence.scales["forces"])
        moves += weight * np.array(passage.influence.scales["movements"])
    return {"forces": forces, "reactions": forces, "movements": moves}


def over(places: Iterable[Ranges]) -> Ranges:
    """The worst of some. The first wins a tie."""
    every, found = list(places), {}
    for name in every[0]:
        pair = []
        for way, sign in enumerate(SIGNS):
            values = sign * np.array([ranges[name][way].value for ranges in every])
            pair.append(every[(values >= values.max() - 1e-11 * np.abs(values).max()).argmax()][name][way])
        found[name] = pair[0], pair[1]
    return found


class Combination:
    """One total's extremes. ``sections`` are by member, and run from its start."""

    def __init__(self, total: Total, stations: list[list[float]]) -> None:
        self.total, self.name, frame = total, total.name, total.frame
        places = []
        for member, xs in enumerate(stations):
            places += [Place("forces", member, x) for x in xs]
        self.sections: list[list[Ranges]] = [[] for _ in stations]
        for place, found in zip(places, combined_at(total, places), strict=True):
            self.sections[place.target].append(found)
        self.members = [over(sections) for sections in self.sections]
        self.reactions = combined_at(total, [Place("reactions", node) for node in frame.supported.tolist()])

    @cached_property
    def displacements(self) -> list[Ranges]:
        return combined_at(self.total, [Place("movements", node) for node in range(len(self.total.frame.nodes))])

    @cached_property
    def deflections(self) -> tuple[Array, Array]:
        return self.total.along("deflection")


class KindEnvelope:
    """All the combinations of one kind, on the same sections."""

    def __init__(self, name: str, totals: list[Total]) -> None:
        self.name, self.frame = name, totals[0].frame
        peaks: list[Array] = []
        for batch in batches(totals):
            for force in "MVN":
                peaks.extend(peaks_of(batch, force))
        found = np.vstack(peaks).T
        self.stations = [_stations(totals, member, found[member]) for member in range(len(self.frame.members))]
        self.combinations = [Combination(total, self.stations) for total in totals]

    @property
    def with_traffic(self) -> list[Combination]:
        return [one for one in self.combinations if one.total.terms]

    def sections(self, member: int) -> list[Ranges]:
        return worst_at_sections(self.combinations, member)


def worst_at_sections(combinations: Sequence[Combination], member: int) -> list[Ranges]:
    """They are of one kind, and so have the same sections."""
    by_combination = [one.sections[member] for one in combinations]
    return [over(found) for found in zip(*by_combination, strict=True)]


def _stations(totals: list[Total], member: int, peaks: Array) -> list[float]:
    """Both sides of each jump, even divisions, and the peaks."""
    length, jumps = float(totals[0].frame.lengths[member]), totals[0].jumps(member)
    even = [np.linspace(0, length, OTHER_DIVISIONS + 1)] if totals[0].is_curved[member] else []
    for total in totals:
        for passage, _ in total.terms:
            route = passage.load.route
            if (leg := route.path.leg_of[member]) >= 0:
                even.insert(0, route.stations(leg))
    found = [0.0, length, *jumps.tolist(), *(jumps - BESIDE * length).tolist()]
    for x in np.concatenate([*even, peaks]).tolist():
        if np.abs(np.subtract(found, x)).min() > 0.1 * BESIDE * length:
            found.append(x)
    return sorted(found)


def kind_envelopes(analysis: Analysis, passages: list[Passage], parts: Parts | None) -> list[KindEnvelope]:
    """``parts`` has the pattern cases taken apart, if there are any."""
    loading, table = analysis.loading, analysis.inputs["Combinations"]
    if loading.traffic and len(analysis.frame.members) > MOST_OTHERS:
        raise refusal(
            table.cell(min(loading.traffic) - len(loading.cases), "combination"),
            f"A combination can hold a moving load in a frame of up to {MOST_OTHERS:,} members. Use fewer members, "
            "or give the governing position as a load case.",
        )
    parts = parts or Parts(analysis.diagrams, len(loading.cases), np.zeros(0, int), np.zeros(0, int))
    by_heading = {passage.load.heading: passage for passage in passages}
    kinds: dict[str, list[Total]] = {}
    for row, (name, kind) in enumerate(zip(table["combination"], table["kind"], strict=True), len(loading.cases)):
        factors = loading.traffic[row].factors if row in loading.traffic else {}
        terms = [Term(by_heading[heading], factor) for heading, factor in factors.items()]
        group = Group(analysis, name, [row], Envelope(parts, analysis.weights[[row]]))
        kinds.setdefault(kind or NO_KIND, []).append(Total(analysis, name, terms, group))
    found = []
    for name, totals in kinds.items():
        if any(total.terms for total in totals):
            found.append(KindEnvelope(name, totals))
    return found
