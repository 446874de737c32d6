"""The claimed values against equilibrium, by themselves: no stiffness enters.

The true forces balance the loads, so a claim's error is what it leaves unbalanced. An equation is tested when every
force in it is claimed, or follows from the claims.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space

from calcsheets.checking.claims.listing import REACTIONS, Claim
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array, Frame
from calcsheets.model.problems import listing
from calcsheets.model.units import MOMENT
from calcsheets.working.marks import Finding

MOST_FINDINGS = 6
MOST_JOINTS = 300  # for the search among all virtual movements
Force = tuple[str, int, int]  # N, S or M of a member, with the end; or R of a node, with the axis
Equation = dict[Force, float]
_WAYS = ("horizontally", "vertically")


@dataclass(frozen=True)
class _Known:
    error: float
    room: float
    cells: tuple[str, ...] = ()


def imbalances(analysis: Analysis, claims: list[Claim], values: Array) -> list[Finding]:
    """``values`` are the claims' values in the project's signs."""
    frame, units = analysis.frame, analysis.inputs.units
    if frame.needs_cutting:  # forces act on members between their ends, and the equations below have no place for them
        return []
    known, found = _knowns(frame, claims, values), []

    def test(equation: Equation, subject: str, how: str, unit: str) -> bool:
        terms = {force: weight for force, weight in equation.items() if abs(weight) > 1e-9}
        if not terms or any(force not in known for force in terms):
            return False
        error = sum(weight * known[force].error for force, weight in terms.items())
        if abs(error) <= sum(abs(weight) * known[force].room for force, weight in terms.items()):
            return False
        cells = tuple(dict.fromkeys(cell for force in terms for cell in known[force].cells))
        text = f"Taken by themselves, the values leave {subject} out of balance {how} by {abs(error):.3g} {unit}."
        found.append(Finding(text, cells))
        return True

    moment, force = units.of(MOMENT).name, units.force.name
    for member, name in enumerate(frame.members):
        ends = [known.get(("M", member, side)) for side in (0, 1)]
        if ends[0] and ends[1]:
            length = frame.lengths[member]
            equation: Equation = {("M", member, 0): 1, ("M", member, 1): 1, ("S", member, 0): -length}
            test(equation, f"member '{name}'", "in moment", moment)
            shear = _Known(
                (ends[0].error + ends[1].error) / length,
                (ends[0].room + ends[1].room) / length,
                ends[0].cells + ends[1].cells,
            )
            known.setdefault(("S", member, 0), shear)
    joints = _joint_equations(frame)
    out = [False, False]
    for node, name in enumerate(frame.nodes):
        test(joints[node][2], f"joint '{name}'", "in moment", moment)
        out = [test(joints[node][axis], f"joint '{name}'", _WAYS[axis], force) or out[axis] for axis in (0, 1)]
    for axis in (axis for axis in (0, 1) if not out[axis]):
        for subject, nodes in _cuts(frame, axis):
            out[axis] |= test(_summed([(1.0, joints[node][axis]) for node in nodes]), subject, _WAYS[axis], force)
    if not found and len(frame.nodes) <= MOST_JOINTS:
        for equation, node, axis in _virtual_work(frame, joints, known):
            where = f"the frame, as if by a force at joint '{frame.nodes[node]}',"
            if test(equation, where, _WAYS[axis], force):
                break
    return found[:MOST_FINDINGS]


def _knowns(frame: Frame, claims: list[Claim], values: Array) -> dict[Force, _Known]:
    known = {("M", member, side): _Known(0.0, 0.0) for member, side in np.argwhere(frame.hinged).tolist()}
    for claim, value in zip(claims, values, strict=True):
        error = value - claim.sides[np.abs(claim.sides - value).argmin()]
        if claim.quantity in REACTIONS:
            force, sign = ("R", claim.node, REACTIONS[claim.quantity]), 1
        elif claim.quantity in ("end moment", "M") and claim.side >= 0:
            force = ("M", claim.member, claim.side)
            sign = frame.sense * (1 - 2 * claim.side) if claim.quantity == "M" else 1
        elif claim.quantity == "N":
            force, sign = ("N", claim.member, 0), 1
        elif claim.quantity == "V":
            force, sign = ("S", claim.member, 0), -frame.sense
        else:
            continue
        if force not in known or abs(error) > abs(known[force].error):
            known[force] = _Known(sign * error, claim.room, (claim.cell,))
    return known


def _joint_equations(frame: Frame) -> list[list[Equation]]:
    """For each joint: the forces in x and y, and the moments."""
    joints: list[list[Equation]] = [[{}, {}, {}] for _ in frame.nodes]
    for member, (ends, (c, s)) in enumerate(zip(frame.ends.tolist(), frame.directions.tolist(), strict=True)):
        for side, (node, sign) in enumerate(zip(ends, (1, -1), strict=True)):
            joints[node][0] |= {("N", member, 0): sign * c, ("S", member, 0): -sign * frame.sense * s}
            joints[node][1] |= {("N", member, 0): sign * s, ("S", member, 0): sign * frame.sense * c}
            joints[node][2]["M", member, side] = -1
    for node in frame.supported.tolist():
        holds = frame.held[node] | (frame.springs[node] > 0)
        for axis in range(3):
            if holds[axis] or (axis < 2 and frame.angles[node] and holds[:2].any()):
                joints[node][axis]["R", node, axis] = 1
    return joints


def _cuts(frame: Frame, axis: int) -> list[tuple[str, list[int]]]:
    """All that stands above each level, or each vertical line of joints. Then the whole structure."""
    levels = np.round(frame.xy[:, 1 - axis] / frame.size, 9)
    cuts = []
    for level in np.unique(levels)[1 - axis : 200][::-1]:
        on = np.flatnonzero(levels == level)
        names = listing((f"'{frame.nodes[node]}'" for node in on), 4)
        if axis == 0:
            joints = "joints" if len(on) > 1 else "joint"
            cuts.append((f"the storey under {joints} {names}", np.flatnonzero(levels >= level).tolist()))
        elif len(on) > 1:
            cuts.append((f"the line of joints {names}", on.tolist()))
    return [*cuts, ("the whole structure", list(range(len(frame.nodes))))]


def _summed(parts: list[tuple[float, Equation]]) -> Equation:
    total: Equation = defaultdict(float)
    for factor, equation in parts:
        for force, weight in equation.items():
            total[force] += factor * weight
    return total


def _virtual_work(
    frame: Frame, joints: list[list[Equation]], known: dict[Force, _Known]
) -> list[tuple[Equation, int, int]]:
    """Sums of equations in which no unclaimed force is left: a sway of inclined members, or moments about a point.

    Each is scaled to a force at the joint that sways most, horizontally if any does.
    """
    rows = [equation for joint in joints for equation in joint]
    rows += [{("M", m, 0): 1, ("M", m, 1): 1, ("S", m, 0): -length} for m, length in enumerate(frame.lengths.tolist())]
    unknown = list({force for row in rows for force in row if force not in known})
    matrix = np.array([[row.get(force, 0.0) for row in rows] for force in unknown]).reshape(-1, len(rows))
    free = null_space(matrix, rcond=1e-10) if unknown else np.eye(len(rows))
    errors = np.array([sum(w * known[f].error for f, w in row.items() if f in known) for row in rows])
    weights = free @ (free.T @ errors)  # the sway in which the errors do most work
    moves = np.abs(weights[: 3 * len(joints)].reshape(-1, 3)[:, :2])
    if moves.max() <= 1e-9 * np.abs(errors).max():
        return []
    axis = int(moves[:, 0].max() < 0.2 * moves.max())
    node = int(moves[:, axis].argmax())
    return [(_summed(list(zip((weights / moves[node, axis]).tolist(), rows, strict=True))), node, axis)]
