"""One moving load's extremes: at sections of every member, at the supports, and on the influence lines asked for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.moving.fleet import Fleet, pier_effects, placings
from calcsheets.engine.frame.moving.influence import Influence
from calcsheets.engine.frame.moving.inner import is_borne
from calcsheets.engine.frame.moving.lines import Lines
from calcsheets.engine.frame.moving.peaks import peak_sections
from calcsheets.engine.frame.moving.traffic import SIGNS, Governing, Lane, Traffic, govern
from calcsheets.engine.frame.moving.zoom import sections_between_ends
from calcsheets.frames.extras.moving.loads import MovingLoad
from calcsheets.frames.extras.moving.reading import FAMILIES, Place, Wanted
from calcsheets.frames.extras.moving.size import MOST_OTHERS
from calcsheets.model.frame import Array

_PIECES_AT_ONCE = 50_000


class Axles(NamedTuple):
    """Each field has a value for each axle."""

    s: Array
    nudged: Array  # s, on the axle's own side of any jump
    on: Array  # whether it is on the path
    ordinates: Array


@dataclass(frozen=True, eq=False)
class Extreme:
    """The largest or least value of one quantity at one place, and where the load then stands."""

    place: Place
    index: int  # of the quantity, in its family
    values: list[float]  # of the whole family
    front: float | None  # s at the first axle; None if the vehicle stays off
    way: int
    side: str | None  # "before", "after" or "on", where that makes a difference
    lane: list[Lane]
    axles: Axles
    traffic: Traffic  # the vehicle that gives it
    sign: int  # 1 for the largest, and −1 for the least
    rivals: tuple["Extreme", ...] = ()  # under each vehicle that counts here, if there are several

    @property
    def lane_area(self) -> float:
        return float(sum(lane.area for lane in self.lane))

    @property
    def spacing(self) -> float | None:
        """The variable one, while the vehicle is on the path."""
        if self.traffic.variable is None or not self.way:
            return None
        s, axle = self.axles.s, self.traffic.variable.axle
        return float(f"{abs(s[axle] - s[axle - 1]):.9g}")

    @property
    def value(self) -> float:
        return self.values[self.index]


Ranges = dict[str, tuple[Extreme, Extreme]]  # by quantity: the largest, and the least


class Passage:
    """``sections`` are by member, the path's first, and run from the member's start."""

    def __init__(self, load: MovingLoad, influence: Influence, wanted: Sequence[Wanted]) -> None:
        self.load, self.influence, self.frame = load, influence, influence.frame
        self._found: dict[Place, Ranges] = {}
        places = [Place("forces", member, x) for member, xs in self._stations().items() for x in xs]
        self.sections: dict[int, list[Ranges]] = {}
        for place, found in zip(places, self.at(places), strict=True):
            self.sections.setdefault(place.target, []).append(found)
        supports = self.frame.supported.tolist()
        self.reactions = dict(zip(supports, self.at([Place("reactions", node) for node in supports]), strict=True))
        self.members = {member: self.over(sections) for member, sections in self.sections.items()}
        self.lines = {line: line_range(line, influence, load.fleet) for line in wanted if line.route is load.route}

    def at(self, places: Sequence[Place]) -> list[Ranges]:
        """At places of one family, all nodes or all sections."""
        new = [place for place in dict.fromkeys(places) if place not in self._found]
        self._found.update(zip(new, ranges(self.influence, self.load.fleet, new), strict=True))
        return [self._found[place] for place in places]

    def _stations(self) -> dict[int, list[float]]:
        route, frame = self.load.route, self.frame
        peaks, found = peak_sections(self.influence, self.load.fleet), {}
        for leg, member in enumerate(route.path.members.tolist()):
            xs = route.stations(leg)
            is_new = member in peaks and np.abs(xs - peaks[member]).min() > 1e-6 * xs[-1]
            found[member] = sorted([*xs.tolist(), *([peaks[member]] if is_new else [])])
        if len(frame.members) <= MOST_OTHERS:
            for member, length in enumerate(frame.lengths.tolist()):
                found.setdefault(member, [0.0, length])
        for member in np.flatnonzero(is_borne(frame)).tolist():
            if member in found:
                inner = sections_between_ends(self.influence, self.load.fleet, member)
                even = [x for x in found[member] if not np.isclose(x, inner, rtol=1e-7, atol=0).any()]
                found[member] = sorted([*even, *inner])
        return found

    @staticmethod
    def over(places: Sequence[Ranges]) -> Ranges:
        found = {}
        for name in places[0]:
            highs, lows = zip(*(place[name] for place in places), strict=True)
            found[name] = worst(highs, 1), worst(lows, -1)
        return found


def worst(extremes: Iterable[Extreme], sign: int) -> Extreme:
    """The largest (sign 1), least (−1) or greatest in magnitude (0). The first wins a tie."""
    sized = [(sign * extreme.value if sign else abs(extreme.value), extreme) for extreme in extremes]
    peak = max(size for size, _ in sized)
    return next(extreme for size, extreme in sized if size >= peak - 1e-11 * abs(peak))


def ranges(influence: Influence, fleet: Fleet, places: Sequence[Place], only: int | None = None) -> list[Ranges]:
    """At places of one family, all nodes or all sections: for the three quantities, or for only one."""
    found: list[Ranges] = []
    step = max(_PIECES_AT_ONCE // len(fleet.path.grid.edges), 1)
    for some in (places[first : first + step] for first in range(0, len(places), step)):
        family = lines_at(influence, some)
        columns = {
            name: _worst_of(fleet, family, index, some)
            for index, name in enumerate(FAMILIES[some[0].family])
            if only in (None, index)
        }
        for row in range(len(some)):
            found.append({name: (high[row], low[row]) for name, (high, low) in columns.items()})
    return found


def lines_at(influence: Influence, places: Sequence[Place]) -> list[Lines]:
    at = None if places[0].at is None else np.array([place.at for place in places])
    return influence.lines(places[0].family, np.array([place.target for place in places]), at)


def _worst_of(fleet: Fleet, family: list[Lines], index: int, places: Sequence[Place]) -> list[list[Extreme]]:
    """The largest at each place, and the least."""
    lines, by_vehicle = family[index], []
    at_piers = np.zeros((2, len(places)), bool)
    if any(traffic.for_piers for traffic in fleet.vehicles):
        at_piers = pier_effects(lines, places[0].family, index, np.array([place.target for place in places]))
    for traffic in fleet.vehicles:
        if at_piers.any() or not traffic.for_piers:
            pair = govern(family, index, placings(lines, traffic))
            by_vehicle.append([_extremes(one, index, sign, places) for sign, one in zip(SIGNS, pair, strict=True)])
    if len(by_vehicle) == 1:
        return by_vehicle[0]
    found: list[list[Extreme]] = [[], []]
    for way, sign in enumerate(SIGNS):
        for row, every in enumerate(zip(*(pair[way] for pair in by_vehicle), strict=True)):
            rivals = tuple(one for one in every if at_piers[way, row] or not one.traffic.for_piers)
            found[way].append(replace(worst(rivals, sign), rivals=rivals))
    return found


def line_range(line: Wanted, influence: Influence, fleet: Fleet) -> tuple[Extreme, Extreme]:
    (pair,) = ranges(influence, fleet, [line.place], line.index)[0].values()
    return pair


def _extremes(governing: Governing, index: int, sign: int, places: Sequence[Place]) -> list[Extreme]:
    placing, lines = governing.placing, governing.lines
    sides = np.where(governing.sided, np.where(placing.side < 0, "before", "after"), "")
    sides = np.where(placing.closed, "on", sides).tolist()
    axles = list(map(Axles, placing.axles, *placing.nudged(lines), placing.ordinates(lines)))
    fronts = placing.axles[:, 0].tolist() if placing.axles.size else [None] * len(places)
    values, ways, lanes = governing.values.T.tolist(), placing.way.tolist(), placing.stretches(lines)
    found = []
    for row, (place, way) in enumerate(zip(places, ways, strict=True)):
        front, side = fronts[row] if way else None, sides[row] or None
        found.append(
            Extreme(place, index, values[row], front, way, side, lanes[row], axles[row], placing.traffic, sign)
        )
    return found
