"""Inclined rigid members and inclined rollers tie some coordinates of sway to the others."""

from dataclasses import dataclass

import numpy as np

from calcsheets.engine.numerics.ranks import independent_columns
from calcsheets.frames.live.frame import LiveFrame
from calcsheets.frames.live.self_stress import cancels
from calcsheets.frames.sway.walk import Coordinate, Linear
from calcsheets.handcalc.solvers.inverse import solve_by_inverse
from calcsheets.handcalc.solvers.system import Equation, System, Unknown
from calcsheets.model.units import ANGLE
from calcsheets.working.document import Guard, Working
from calcsheets.working.expr import ZERO, Expr, all_of, maximum
from calcsheets.working.symbols import sub

LINKAGE = "linkage"  # the id of the table that solves the ties


@dataclass
class Tie:
    name: str
    gap: Linear  # a length that must be zero


def tied_coordinates(
    frame: LiveFrame, coordinates: list[Coordinate], ties: list[Tie], working: Working
) -> dict[int, Linear]:
    """Each coordinate that follows from the others, in terms of those and of the load cases."""
    matrix = np.array(
        [[tie.gap.get(k, ZERO).value / c.length.value for k, c in enumerate(coordinates)] for tie in ties], float
    ).reshape(len(ties), len(coordinates))
    rank = len(independent_columns(matrix))
    # Chord rotations are kept as the sway modes where they can be.
    tied = independent_columns(matrix * [0.1 if c.member else 1.0 for c in coordinates], rank)
    rows = independent_columns(matrix[:, tied].T, rank)
    found = _solved(frame, coordinates, [ties[row] for row in rows], tied, working) if tied else {}
    spare = [tie for row, tie in enumerate(ties) if row not in rows]
    length = maximum(member.L for member in frame.members)
    if tests := [test for tie in spare for test in _still_closed(tie, found, length)]:
        working.guards.append(Guard("Neither sway, settlement nor heating strains a rigid member", all_of(tests)))
    return found


def _solved(
    frame: LiveFrame, coordinates: list[Coordinate], ties: list[Tie], tied: list[int], working: Working
) -> dict[int, Linear]:
    free = [key for key in range(len(coordinates)) if key not in tied]
    names = {key: f"{sub('R', number)} = 1" for number, key in enumerate(free, 1)}
    names |= {~number: case.name for number, case in enumerate(frame.cases)}
    keys = [key for key in names if any(key in tie.gap for tie in ties)]
    if not keys:
        return {key: {} for key in tied}
    unknowns = {key: Unknown(sub("ρ", n), coordinates[key].name, ANGLE) for n, key in enumerate(tied, 1)}
    rows = [
        Equation(
            tie.name,
            {unknown: tie.gap[key] for key, unknown in unknowns.items() if key in tie.gap},
            [-tie.gap.get(key, ZERO) for key in keys],
        )
        for tie in ties
    ]
    note = "Inclined members keep their length, and inclined rollers their track. So these follow the others."
    titles = [names[key] for key in keys]
    system = System(
        "Linkage table", list(unknowns.values()), rows, titles, note, prefix="Linkage", in_symbols=False, id=LINKAGE
    )
    solved = solve_by_inverse(system)
    working.extend(solved.working)
    return {
        own: {key: values[unknown] for key, values in zip(keys, solved.values, strict=True)}
        for own, unknown in unknowns.items()
    }


def _still_closed(tie: Tie, tied: dict[int, Linear], length: Expr) -> list[Expr]:
    terms: dict[int, list[Expr]] = {}
    for key, factor in tie.gap.items():
        for other, value in tied[key].items() if key in tied else [(key, 1.0)]:
            terms.setdefault(other, []).append(factor * value)
    return [cancels(parts, (1e-12 if key < 0 else 1e-9) * length) for key, parts in terms.items()]
