"""Every joint's movement, pieced together from the final strains, outward from the supports."""

from calcsheets.frames.balances.forces import Forces, Freedom
from calcsheets.frames.balances.strains import Strained
from calcsheets.frames.live.parts import Joint
from calcsheets.frames.outcome import Displacement
from calcsheets.handcalc.scope import TooLarge
from calcsheets.handcalc.solvers.stepwise import carry_out, plan, sparse_equation
from calcsheets.handcalc.solvers.system import Unknown
from calcsheets.model.units import ANGLE, DISPLACEMENT
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import ZERO, Expr
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

Movements = list[Displacement]


def joint_movements(
    forces: Forces, strained: dict[str, Strained], size: float, working: Working, name: str, id: str
) -> list[Movements] | None:
    """For each case, or None if too many movements hang together. ``size`` is about the largest of them.

    The table goes to ``working``, on a sheet of this name and id.
    """
    unknowns = {(joint, axis): _unknown(joint, axis, forces.length) for joint, axis in forces.balances}
    # By virtual work, a force's strain is minus what it puts on the joints, times their movements.
    rows = {
        force: sparse_equation(
            f"Support {force.symbol}" if force.support else f"Strain of {force.symbol}",
            {unknowns[freedom]: -push for freedom, push in force.pushes.items()},
        )
        for force in sorted(forces.all, key=lambda force: (force.support is None, force.end is not None))
    }
    try:
        steps = plan(list(rows.values()), list(unknowns.values()))
    except TooLarge:
        return None
    rights = [{rows[force]: strain for force, strain in strains.items()} for strains in strained.values()]
    solutions, inverses = carry_out(steps, rights, list(strained))
    table = Table(
        "Joint movements",
        [Column("Movement"), Column("Found from"), Column("Unit"), *(Column(name) for name in strained)],
        "The strained members are fitted together, from the supports outward. Each row follows from those above it.",
        keys=3,
        scales={DISPLACEMENT: size, ANGLE: size / forces.length},
    )
    for step in steps:
        for unknown in step.unknowns:
            table.add(
                unknown.symbol, step.source, unknown.dimension, *(found.get(unknown, ZERO) for found in solutions)
            )
    working.sheets += statics_sheets(name, [table, *inverses], id=id)
    return [[_displacement(joint, unknowns, found) for joint in forces.frame.joints] for found in solutions]


def _unknown(joint: Joint, axis: int, length: float) -> Unknown:
    if axis == 2:
        return Unknown(sub("θ", joint.name), f"Rotation of {joint.name}", ANGLE, arm=1 / length)
    return Unknown(sub("u", "xy"[axis] + joint.name), f"Movement of {joint.name} in {'xy'[axis]}", DISPLACEMENT)


def _displacement(joint: Joint, unknowns: dict[Freedom, Unknown], found: dict[Unknown, Expr]) -> Displacement:
    rotation = found.get(unknowns[joint, 2], ZERO) if joint.turns else None
    return Displacement(found.get(unknowns[joint, 0], ZERO), found.get(unknowns[joint, 1], ZERO), rotation)


def statics_sheets(name: str, tables: list[Table], id: str) -> list[Sheet]:
    """The first table, and then any inverses that it rests on."""
    first, *inverses = tables
    sheets = [Sheet(name, [first], id=id)]
    if inverses:
        title = "Equations solved together"
        sheets.append(Sheet(f"{name}, inverses", list(inverses), title=title, in_report=False, id=f"{id}-inverses"))
    return sheets
