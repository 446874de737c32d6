"""The built-in traffic loads, each for one lane or track.

HL-93 is from the AASHTO LRFD Bridge Design Specifications, 3.6.1.2, 3.6.1.3.1 and 3.6.2. Its figures in kips and feet
and its figures in SI are rounded separately. LM1 and LM71 are from EN 1991-2, 4.3.2 and 6.3.2, with every α as 1.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from calcsheets.engine.frame.moving.traffic import Slack
from calcsheets.handcalc.vehicles import Vehicle
from calcsheets.model.schema import fold
from calcsheets.model.units import FORCE, LENGTH, Units, parse_unit, ratio

NAMES = ("HL-93", "LM1", "LM71")
IMPACT = 1.33
TWO_TRUCKS = 0.9


@dataclass(frozen=True)
class LoadModel:
    """The worst of its vehicles acts."""

    name: str
    vehicles: list[Vehicle]
    rules: str  # how it is applied, for the report


def built_in(name: str, units: Units) -> LoadModel | None:
    """In the project's units."""
    models = {
        "hl93": (_hl93_us(), "kip", "ft") if units.is_us else (_hl93_si(), "kN", "m"),
        "lm1": (_lm1(), "kN", "m"),
        "lm71": (_lm71(), "kN", "m"),
    }
    if fold(name) not in models:
        return None
    model, force, length = models[fold(name)]
    sizes = ratio(parse_unit(force, FORCE), units.force), ratio(parse_unit(length, LENGTH), units.length)
    return replace(model, vehicles=[_converted(vehicle, *sizes) for vehicle in model.vehicles])


def _converted(vehicle: Vehicle, force: float, length: float) -> Vehicle:
    variable = vehicle.variable
    return replace(
        vehicle,
        loads=vehicle.loads * force,
        distances=vehicle.distances * length,
        variable=variable and variable._replace(extra=variable.extra * length),
        lane=vehicle.lane * force / length,
        clear=None if vehicle.clear is None else vehicle.clear * length,
    )


def _vehicle(name: str, loads: list[float], spacings: list[float], lane: float) -> Vehicle:
    return Vehicle(name, np.array(loads, float), np.cumsum([0.0, *spacings]), [], lane=lane)


def _hl93_si() -> LoadModel:
    truck = _vehicle("truck", [35, 145, 145], [4.3, 4.3], 9.3)
    return _hl93(truck, _vehicle("tandem", [110, 110], [1.2], 9.3), 9.0, 15.0, "in SI")


def _hl93_us() -> LoadModel:
    truck = _vehicle("truck", [8, 32, 32], [14, 14], 0.64)
    return _hl93(truck, _vehicle("tandem", [25, 25], [4], 0.64), 30.0, 50.0, "in kips and feet")


def _hl93(truck: Vehicle, tandem: Vehicle, longest: float, headway: float, edition: str) -> LoadModel:
    spacings = np.diff(truck.distances).tolist()
    two = _vehicle("two trucks", np.tile(truck.loads, 2).tolist(), [*spacings, headway, *spacings], truck.lane)
    vehicles = [
        replace(truck, variable=Slack(2, longest - spacings[1])),
        tandem,
        replace(two, variable=Slack(3, math.inf), share=TWO_TRUCKS, for_piers=True),
    ]
    return LoadModel(
        "HL-93",
        [replace(vehicle, axle_factor=IMPACT, sheds=True) for vehicle in vehicles],
        f"HL-93 is one lane of the AASHTO LRFD load, with its figures {edition}: the worse of the truck and the "
        "tandem, with the lane load. 90 % of two trucks and the lane load counts too, for hogging between the points "
        "of contraflexure under a uniform load, and for the load on interior piers. Axles that relieve are left out. "
        "No multiple presence factor is applied.",
    )


def _lm1() -> LoadModel:
    return LoadModel(
        "LM1",
        [_vehicle("LM1", [300, 300], [1.2], 27.0)],
        "LM1 is lane 1 of Load Model 1 of EN 1991-2: the whole tandem, and 9 kN/m² on a width of 3 m, with no "
        "adjustment factors α. Other lanes and the remaining area are not included.",
    )


def _lm71() -> LoadModel:
    vehicle = _vehicle("LM71", [250, 250, 250, 250], [1.6, 1.6, 1.6], 80.0)
    return LoadModel(
        "LM71",
        [replace(vehicle, clear=0.8, sheds=True)],
        "LM71 is one track of Load Model 71 of EN 1991-2, without the factors α and Φ. Its distributed load stops "
        "0.8 m short of the outer axles. Axles that relieve are left out.",
    )
