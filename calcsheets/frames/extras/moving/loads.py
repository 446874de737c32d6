"""The sheet Moving loads: what travels on which path."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from calcsheets.engine.frame.moving.fleet import Fleet
from calcsheets.engine.frame.moving.traffic import Traffic
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.envelopes.groups import NO_KIND
from calcsheets.frames.extras.moving.paths import Refused, Route, route_of
from calcsheets.handcalc import design_vehicles
from calcsheets.handcalc.vehicles import Vehicle
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problems, listing, suggestion

WAYS = {"both": (1, -1), "forward": (1,), "backward": (-1,)}


@dataclass(frozen=True, eq=False)
class MovingLoad:
    name: str  # of its envelope
    heading: str  # its name as typed, which heads its column in Combinations
    cell: str
    row: int | None  # in Moving loads
    route: Route
    vehicle_name: str | None  # as typed
    vehicles: list[Vehicle]  # one for each of the fleet's. A lane load alone has none
    fleet: Fleet
    rules: tuple[str, ...] = ()  # how its built-in vehicles are applied


def read_loads(
    analysis: Analysis, routes: list[Route], vehicles: dict[str, Vehicle], problems: Problems
) -> list[MovingLoad]:
    inputs = analysis.inputs
    table, loads = inputs["Moving loads"], []
    if not table:
        for route, one in product(routes, vehicles.values()):
            name = f"{one.name} on {route.name}" if len(routes) > 1 else one.name
            cell = inputs["Vehicles"].cell(one.rows[0], "vehicle")
            loads.append(MovingLoad(name, name, cell, None, route, one.name, [one], Fleet((_traffic(route, one),))))
    for row in range(len(table)):
        try:
            loads.append(_load(inputs, row, route_of(table, row, routes), vehicles))
        except Refused as error:
            problems.error(table.cell(row, error.args[0]), error.args[1])

    cases, found = inputs["Cases"], dict[str, MovingLoad]()
    taken = {kind or NO_KIND for kind in inputs["Combinations"]["kind"]}
    taken |= {carried.name for carried in analysis.loading.traffic.values()}
    taken |= {case for case, pattern in zip(cases["case"], cases["pattern"], strict=True) if pattern != "no"}
    for load in loads:
        name = f"{load.name} (moving)" if load.name in taken else load.name
        if name in found:
            problems.error(load.cell, f"'{name}' names the moving load in {found[name].cell} too. Rename one.")
        found[name] = replace(load, name=name)
    return list(found.values())


def _load(inputs: Inputs, row: int, route: Route, typed: dict[str, Vehicle]) -> MovingLoad:
    table = inputs["Moving loads"]
    name, words, lane = table["name"][row], table["vehicle"][row], table["lane load"][row]
    vehicles, rules = _named(inputs, words, typed) if words is not None else ([], [])
    if not vehicles and not lane:
        raise Refused("vehicle", "This row has no load. Name a vehicle, give a lane load, or do both.")
    share, fleet = table["distribution factor"][row] or 1.0, []
    for vehicle in vehicles or [Vehicle("", np.zeros(0), np.zeros(0), [])]:
        traffic = _traffic(route, vehicle)
        factor = table["axle factor"][row] or vehicle.axle_factor
        loads, own_lane = vehicle.loads * factor, vehicle.lane if lane is None else lane
        both = share * vehicle.share
        fleet.append(replace(traffic, loads=both * loads, lane=both * own_lane, ways=WAYS[table["travel"][row]]))
    return MovingLoad(name, name, table.cell(row, "name"), row, route, words, vehicles, Fleet(tuple(fleet)), (*rules,))


def _named(inputs: Inputs, words: str, typed: dict[str, Vehicle]) -> tuple[list[Vehicle], list[str]]:
    """The vehicles of one cell, and the rules of those that are built in. A typed one stands over a built-in one."""
    names = [words] if words in typed else [name.strip() for name in words.split(";") if name.strip()]
    vehicles, rules = [], []
    for name in dict.fromkeys(names):
        if name in typed:
            vehicles.append(typed[name])
        elif model := design_vehicles.built_in(name, inputs.units):
            is_shared = len(names) > 1 and len(model.vehicles) > 1
            for one in model.vehicles:
                vehicles.append(replace(one, name=f"{model.name} {one.name}") if is_shared else one)
            rules.append(model.rules)
        else:
            hint = suggestion(name, [*typed, *design_vehicles.NAMES])
            known = listing(design_vehicles.NAMES)
            raise Refused("vehicle", f"Unknown vehicle '{name}': it is not in Vehicles.{hint} Built in are {known}.")
    return vehicles, rules


def _traffic(route: Route, vehicle: Vehicle) -> Traffic:
    """A spacing need never be much longer than the path."""
    variable = vehicle.variable
    if variable is not None:
        variable = variable._replace(extra=min(variable.extra, route.path.length))
    return Traffic(
        route.path,
        vehicle.loads,
        vehicle.distances,
        variable=variable,
        sheds=vehicle.sheds,
        clear=vehicle.clear,
        for_piers=vehicle.for_piers,
        name=vehicle.name,
    )
