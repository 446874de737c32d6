"""A worksheet may be worked in relative stiffnesses, and with EI left in its displacements."""

import math
from collections import defaultdict

from calcsheets.checking.claims.rigidity import rigidity_in
from calcsheets.checking.entries import Cell, Role
from calcsheets.model.frame import Frame
from calcsheets.model.values import Reading
from calcsheets.working.marks import shown

ALIKE = 0.03
FAR = 30.0  # no slip of a formula gives such a factor


def allow_for_scales(cells: list[Cell], frame: Frame) -> list[str]:
    """Takes each such entry back to the project's units, and says so."""
    typed = [cell for cell in cells if cell.entry and cell.entry.number and abs(cell.expr.value) > cell.noise]
    notes, groups, rigidity = [], defaultdict(list), _rigidity(typed, frame)
    for cell in typed:
        if cell.role in (Role.STIFFNESS, Role.CONSTANT):
            groups[cell.table, cell.role].append(cell)
    for (_, role), group in groups.items():
        if scale := _relative_scale(group, role):
            for cell in group:
                _rescale(cell, [scale], doubt=0.01)
            notes = ["The stiffnesses are read as relative ones."]
            if role is Role.CONSTANT and not rigidity:
                rigidity = rigidity_in(frame, [1 / scale])
    if rigidity and _take_out(rigidity, typed):
        notes.append(f"Rotations and displacements are read as EIθ and EIδ, with EI = {shown(rigidity)}.")
    return notes


def _rigidity(typed: list[Cell], frame: Frame) -> float | None:
    """The EI that is left in displacements, or else in the flexibilities and products of the force method."""
    moved = [cell for cell in typed if cell.role is Role.DISPLACEMENT]
    others = [_ratio(cell) for cell in typed if cell.role is Role.OTHER and _ratio(cell) > FAR**2]
    return (
        rigidity_in(frame, [_ratio(cell) for cell in moved if cell.factor == 1])
        or rigidity_in(frame, [_ratio(cell) * cell.factor for cell in moved])
        or rigidity_in(frame, others if len(others) > 1 else [])
    )


def _take_out(rigidity: float, typed: list[Cell]) -> bool:
    """Whether any entry had EI in it."""
    factors = [cell.factor for cell in typed]
    for cell in typed:
        if cell.role is Role.DISPLACEMENT:
            _rescale(cell, [rigidity, rigidity / cell.factor])
        elif cell.role is Role.TERM:
            _rescale(cell, [rigidity, 1 / rigidity])
        elif cell.role is Role.OTHER and rigidity > FAR**2:
            _rescale(cell, [rigidity])
    return factors != [cell.factor for cell in typed]


def _relative_scale(group: list[Cell], role: Role) -> float | None:
    """What most of some stiffnesses were multiplied by. The largest has lost least to rounding."""

    def like(cell: Cell) -> list[Cell]:
        return [other for other in group if math.isclose(_ratio(other), _ratio(cell), rel_tol=ALIKE)]

    alike = max(map(like, group), key=len)
    scale = _ratio(max(alike, key=lambda cell: abs(cell.expr.value)))
    if scale <= 0 or 2 * len(alike) < len(group):
        return None
    is_shared = 2 * len(alike) > len(group) and len(alike) > 1 and not math.isclose(scale, 1, rel_tol=2 * ALIKE)
    return scale if scale < 1 / FAR or (is_shared and role is Role.STIFFNESS) else None


def _ratio(cell: Cell) -> float:
    assert cell.entry is not None
    return float(cell.entry.number / cell.expr.value)


def _rescale(cell: Cell, scales: list[float], doubt: float = 0.0) -> None:
    """By the scale that it is nearest to, if that is not 1."""
    assert cell.entry is not None
    scale = min([1.0, *scales], key=lambda scale: abs(math.log(abs(_ratio(cell)) / scale)))
    if scale != 1:
        cell.entry = Reading(cell.entry.number / scale, "", cell.entry.step / scale)
        cell.factor, cell.doubt = cell.factor * scale, doubt
