"""What the moving loads are: each vehicle's figures, and for page one, the combinations that each load is in."""

import math

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.moving.live import LiveLoad, LiveVehicle
from calcsheets.frames.extras.moving.loads import MovingLoad
from calcsheets.model.problems import listing
from calcsheets.model.units import FORCE, LENGTH, LINE_LOAD, NUMBER, Units
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.figures import Dimensions, Drawing, Item, Line, Mark
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Column, Table, Value

MOST_STATED = 6  # moving loads on page one
ALONE = "In no combination: nothing is added to it"
NO_CLAIM = "Check these figures against the code that applies. No compliance with any code is claimed."


def combinations_of(analysis: Analysis, load: MovingLoad) -> list[str]:
    return [one.name for one in analysis.loading.traffic.values() if load.heading in one.factors]


def statement(analysis: Analysis, loads: list[MovingLoad]) -> Working:
    working = Working()
    table = Table("Moving loads", [Column("Moving load"), Column("Made of"), Column("Combinations")])
    ordered = sorted(loads, key=lambda load: bool(combinations_of(analysis, load)))
    for load in ordered[:MOST_STATED]:
        table.add(load.heading, _described(analysis, load), listing(combinations_of(analysis, load), 4) or ALONE)
    alone = [load for load in loads if not combinations_of(analysis, load)]
    table.note = _remarks(loads, len(alone))
    working.later.append(lambda: Working(overview=[table]))
    if alone and analysis.loading.combinations:
        names = listing(f"'{load.heading}'" for load in alone)
        subject = f"The moving load {names} is" if len(alone) == 1 else f"The moving loads {names} are"
        advice = "To add one to the other loads, head a column of Combinations with its name."
        if any(load.heading in analysis.loading.cases for load in alone):
            advice += " That name must not be a case's too."
        working.warnings.append((alone[0].cell, f"{subject} in no combination. {advice}"))
    return working


def _remarks(loads: list[MovingLoad], alone: int) -> str:
    found, routes = [], {load.route for load in loads}
    if len(loads) > MOST_STATED:
        found.append(f"These are {MOST_STATED} of the {len(loads)} moving loads. {alone} are in no combination.")
    if any(load.rules for load in loads):
        found.append("A built-in load is that of one lane or track, with no multiple presence factor.")
    if alone < len(loads) and any(load.vehicles for load in loads):
        nodes = loads[0].route.nodes
        start, end = (nodes[0], nodes[-1]) if len(routes) == 1 else ("the start of its path", "the end")
        found.append(f"s is the first axle's distance from {start}; forward is towards {end}.")
    return " ".join(found)


def _described(analysis: Analysis, load: MovingLoad) -> str:
    """As solved."""
    table, words = analysis.inputs["Moving loads"], []
    if load.vehicles:
        each = (one.name if one.share == 1 else f"{100 * one.share:.0f} % of {one.name}" for one in load.vehicles)
        names = ", ".join(each)
        words.append(names if len(load.vehicles) == 1 else f"The worst of {names}")
    if load.row is not None:
        factors = {table["axle factor"][load.row] or vehicle.axle_factor for vehicle in load.vehicles}
        if factors - {1.0}:
            words.append(f"axles × {' or '.join(number_text(factor, trimmed=True) for factor in sorted(factors))}")
        share = table["distribution factor"][load.row] or 1.0
        if load.fleet.lane:
            lane = number_text(load.fleet.lane / share, trimmed=True)
            words.append(f"lane load {lane} {analysis.inputs.units.of(LINE_LOAD).name}")
        if share != 1 or load.rules:
            words.append(f"distribution factor {number_text(share, trimmed=True)}")
    return "; ".join(words)


def vehicle_sheet(loads: list[LiveLoad], units: Units) -> Sheet:
    """The standard report needs it only for what the inputs do not show."""
    table = Table(
        "Axles and lane loads",
        [
            Column("Moving load"),
            Column("Vehicle"),
            Column("Load"),
            Column("Spacing", LENGTH, rule=True),
            Column("up to", LENGTH),
            Column("Unit", rule=True),
            Column("Given", each=True),
            Column("Axle factor", NUMBER, "φ"),
            Column("Share", NUMBER, "g"),
            Column("Applied", rule=True, each=True),
        ],
        "Spacings are from the axle before. The share is the distribution factor, times any that a built-in load has.",
        "P = g φ P_0; w = g w_0",
        keys=3,
        worked=(),
        name="vehicles",
    )
    rules: dict[str, None] = {}
    for live in loads:
        rules |= dict.fromkeys(live.load.rules)
        for own in live.vehicles.values():
            _add_vehicle(table, live.load, own)
    table.whole, table.report = bool(rules), "standard" if rules else "full"
    if rules:
        table.note = " ".join([*rules, NO_CLAIM, table.note])
    blocks: list[Block] = [table, *_sketch([live.load for live in loads], units)]
    return Sheet("Vehicle loads", blocks, title="Moving loads: the vehicles", report=table.report, id="moving.vehicles")


def _sketch(loads: list[MovingLoad], units: Units) -> list[Drawing]:
    """Of the first built-in vehicle, which the inputs only name."""
    load = next((load for load in loads if load.rules), None)
    if load is None:
        return []
    vehicle = load.vehicles[0]
    places = vehicle.distances.tolist()
    items: list[Item] = [Line([(-places[-1], 0.0), (2 * places[-1], 0.0)])]
    for place, force in zip(places, vehicle.loads.tolist(), strict=True):
        items.append(Mark((place, 0.0), "arrow", pen="load", text=number_text(force, trimmed=True)))
    items.append(Dimensions(0, places, units.length.name))
    title = f"{load.heading}: the {vehicle.name}, with axle 1 on the left, before any factor [{units.force.name}]"
    return [Drawing(title, lambda: items)] if len(places) > 1 else []


def _add_vehicle(table: Table, load: MovingLoad, own: LiveVehicle) -> None:
    table.group()
    vehicle = own.vehicle
    names: list[Value] = [load.heading, vehicle.name if vehicle else None]
    for axle, (given, applied) in enumerate(zip(own.given_axles, own.axles, strict=True)):
        assert vehicle is not None
        spacing = float(vehicle.distances[axle] - vehicle.distances[axle - 1]) if axle else None
        greatest: Value = None
        if spacing is not None and vehicle.variable is not None and vehicle.variable.axle == axle:
            greatest = "any" if math.isinf(vehicle.variable.extra) else spacing + vehicle.variable.extra
        table.add(*names, f"Axle {axle + 1}", spacing, greatest, FORCE, given, own.axle_factor, own.share, applied)
    if not own.lane.is_zero:
        table.add(*names, "Lane load", None, None, LINE_LOAD, own.given_lane, None, own.share, own.lane)
