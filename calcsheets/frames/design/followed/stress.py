"""The direct stress N/A ± M/W at one section, on the face and in the pattern where it is greatest."""

from functools import partial
from itertools import product
from typing import Literal

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.design.followed.state import worst_pattern
from calcsheets.model.frame import Array
from calcsheets.model.sections_along import stress_factors
from calcsheets.model.units import AREA, FIBRE_STRESS, FORCE, LENGTH, MOMENT
from calcsheets.working.steps import known, step
from calcsheets.working.tables import Column, Table

Side = Literal["left", "right"]
_SIDES: tuple[Side, Side] = ("left", "right")


def direct_stress(extremes: Extremes, row: int, name: str, member: int, at: float) -> Table:
    frame, options = extremes.frame, []
    for is_top, side in product((True, False), _SIDES):
        on_force, on_moment = (float(f[0]) for f in stress_factors(is_top, frame, np.array([member]), np.array([at])))
        stress = partial(_stress, member=member, at=at, side=side, on_force=on_force, on_moment=on_moment)
        state = worst_pattern(extremes, row, name, stress)
        force, moment = (float(state.diagrams.at(one, member, at, side)[state.row]) for one in ("N", "M"))
        value = known(force, "N") / known(1 / on_force, "A")
        if on_moment:
            bending = known(moment, "M") / known(abs(1 / on_moment), "W")
            value = value - bending if on_moment < 0 else value + bending
        options.append((value, [force, 1 / on_force, moment, abs(1 / on_moment) if on_moment else None]))
    value, cells = max(options, key=lambda option: abs(option[0].value))
    columns = [Column("Member"), Column("At", LENGTH, "x"), Column("", FORCE, "N", rule=True), Column("", AREA, "A")]
    columns += [Column("", MOMENT, "M"), Column("", AREA * LENGTH, "W"), Column("Stress", FIBRE_STRESS, "σ", rule=True)]
    note = f"Under {name}, on the worse face. W is the elastic section modulus, and tension is positive."
    table = Table(f"Stress in {frame.members[member]}", columns, note, steps=[step("", "σ", value, FORCE / AREA)])
    table.scales = extremes.scales
    table.add(frame.members[member], at, *cells, value.value)
    return table


def _stress(diagrams: Diagrams, member: int, at: float, side: Side, on_force: float, on_moment: float) -> Array:
    return np.asarray(on_force * diagrams.at("N", member, at, side) + on_moment * diagrams.at("M", member, at, side))
