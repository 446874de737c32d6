"""A moving load's axles, lane load and factors as expressions, and the guards on the positions that are held."""

from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.moving.traffic import Traffic
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.moving.extremes import Extreme, Passage
from calcsheets.frames.extras.moving.leeway import Leeway
from calcsheets.handcalc.vehicles import Vehicle
from calcsheets.model.flexibility import SPRING_COLUMNS
from calcsheets.model.geometry import FREEDOMS
from calcsheets.model.shapes import SIZE_COLUMNS
from calcsheets.working.document import Guard
from calcsheets.working.expr import ZERO, Expr, all_of, as_expr, call, copy, maximum, own_cell, stated, total, when

MOST_RANGED = 12  # axles. Those of a longer train must keep their proportions
MOST_GROWTH = 4.0  # times the heaviest axle, or the lane load: the largest increase that is looked into
# The inputs that influence lines depend on.
_STRUCTURE = {
    "Nodes": ("x", "y"),
    "Sections": ("E", "A", "I", "G", "shear area", *SIZE_COLUMNS),
    "Members": SPRING_COLUMNS,
    "Haunches": ("length", "depth", "width"),
    "Supports": (*FREEDOMS, "angle"),
}


class LiveVehicle(NamedTuple):
    vehicle: Vehicle | None
    given_axles: list[Expr]
    given_lane: Expr
    axle_factor: Expr
    share: Expr  # the distribution factor, times any share of a built-in vehicle
    axles: list[Expr]  # with the factors
    lane: Expr


class LiveLoad:
    """``effect`` notes each position that a formula rests on, so ``guards`` comes last."""

    def __init__(self, analysis: Analysis, passage: Passage) -> None:
        self.given, self.passage, self.load = analysis.given, passage, passage.load
        vehicles: list[Vehicle | None] = [*self.load.vehicles] or [None]
        pairs = zip(self.load.fleet.vehicles, vehicles, strict=True)
        self.vehicles = {traffic: self._vehicle(traffic, vehicle) for traffic, vehicle in pairs}
        self.held: dict[Traffic, list[Extreme]] = {}

    def _factor(self, column: str, default: float) -> Expr:
        """A blank cell is followed too."""
        if self.load.row is None:
            return as_expr(default)
        typed = self.given.optional("Moving loads", self.load.row, column)
        cell = self.given.number("Moving loads", self.load.row, column)
        return when(cell > 0, cell, default) if typed is None else typed

    def _vehicle(self, traffic: Traffic, vehicle: Vehicle | None) -> LiveVehicle:
        lane = ZERO
        if traffic.lane and self.load.row is not None:
            typed = self.given.optional("Moving loads", self.load.row, "lane load")
            lane = stated(as_expr(vehicle.lane if vehicle else 0.0) if typed is None else typed)
        loads = [stated(load) for load in vehicle.live_loads(self.given)] if vehicle else []
        factor = stated(self._factor("axle factor", vehicle.axle_factor)).called("φ") if vehicle else as_expr(1)
        share = stated(self._factor("distribution factor", 1.0) * (vehicle.share if vehicle else 1.0)).called("g")
        axles = [copy(share * factor * load) for load in loads]
        return LiveVehicle(vehicle, loads, lane, factor, share, axles, own_cell(share * lane))

    def hold(self, extreme: Extreme) -> LiveVehicle:
        self.held.setdefault(extreme.traffic, []).append(extreme)
        return self.vehicles[extreme.traffic]

    def effect(self, extreme: Extreme) -> Expr:
        """Σ P η + w A, with the engine's ordinates and area."""
        own, ordinates = self.hold(extreme), extreme.axles.ordinates.tolist()
        terms = [load * ordinate for load, ordinate in zip(own.axles, ordinates, strict=True)]
        return total([*terms, own.lane * extreme.lane_area])

    def guards(self) -> list[Guard]:
        """A position holds for any multiple of the axles, and for any lane load that runs on under them."""
        tests = []
        for traffic, extremes in self.held.items():
            own = self.vehicles[traffic]
            if own.vehicle is not None and len(own.vehicle.rows) > 1:
                tests.append(self._axles_hold(own.vehicle, own.given_axles, extremes))
            if traffic.clear is not None and traffic.lane:
                tests.append(self._lane_holds(own, extremes))
        text = f"No change to the loads of '{self.load.name}' has moved a governing position"
        return [Guard(text, all_of(tests))] if tests else []

    def _axles_hold(self, vehicle: Vehicle, loads: list[Expr], extremes: list[Extreme]) -> Expr:
        """Changes are measured against each of the two heaviest axles in turn, since one of those may be edited."""
        solved, heaviest = vehicle.loads.tolist(), float(vehicle.loads.max())
        bases = [axle for axle in np.argsort(-vehicle.loads, kind="stable")[:2].tolist() if solved[axle]]
        if len(loads) > MOST_RANGED:
            base = loads[bases[0]]
            return all_of(abs(p - at / heaviest * base) <= 1e-9 * base for p, at in zip(loads, solved, strict=True))
        leeway, limits = Leeway(self.passage.influence, extremes), []
        units = np.eye(len(loads)) * leeway.traffic.loads.max() / heaviest
        for unit, load in zip(units, solved, strict=True):
            limits.append((leeway.of(unit, 0.0, MOST_GROWTH * heaviest), leeway.of(unit, 0.0, -load) if load else 0.0))
        tests = []
        for base in bases:
            scale, others = loads[base] / solved[base], [axle for axle in range(len(loads)) if axle != base]
            used = [_used(loads[axle] - scale * solved[axle], *limits[axle], heaviest) for axle in others]
            tests.append(total(used) <= scale)
        return call("OR", *tests)

    def _lane_holds(self, own: LiveVehicle, extremes: list[Extreme]) -> Expr:
        leeway = Leeway(self.passage.influence, extremes)
        none, lane = np.zeros(len(own.axles)), leeway.traffic.lane
        change = own.given_lane / own.given_lane.value * own.axle_factor.value / own.axle_factor - 1
        return _used(change, leeway.of(none, lane, MOST_GROWTH), leeway.of(none, lane, -0.99), 1.0) <= 1


def _used(change: Expr, up: float, down: float, scale: float) -> Expr:
    """The share of its leeway that a change takes."""
    return maximum([change / max(up, 1e-9 * scale), change / min(down, -1e-9 * scale)])


def guards(analysis: Analysis, loads: list[LiveLoad]) -> list[Guard]:
    found = []
    for load in loads:
        found += load.guards()
    # Without live members no formula refers to these cells, and an edit to them is noticed in any case.
    if any(load.held for load in loads) and (analysis.has_live or analysis.in_parts.has_live):
        cells = []
        for sheet, columns in _STRUCTURE.items():
            cells += analysis.given.filled(sheet, columns)
        same = all_of(abs(cell - cell.value) <= 1e-12 * abs(cell.value) for cell in cells)
        found.append(Guard("The structure is the one that the influence lines were found for", same))
    return found
