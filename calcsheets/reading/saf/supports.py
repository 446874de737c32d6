"""The supports of a SAF model in one plane: at points, and along members as beds.

In SAF, a support that takes only compression pushes along its axis, and one that takes only tension pushes against it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calcsheets.model.frame import Array
from calcsheets.model.geometry import FREEDOMS
from calcsheets.model.units import ANGLE, LINE_LOAD, MOMENT, STRESS, Units
from calcsheets.reading.saf.geometry import Plane
from calcsheets.reading.saf.pieces import Piece
from calcsheets.reading.saf.sections import Record
from calcsheets.reading.saf.sheets import Row

_DIMENSIONS = (LINE_LOAD, LINE_LOAD, MOMENT / ANGLE)
# By the freedom that pushes and the sign of its push: the angle that turns the support's own y that way.
_ANGLES = {("uy", 1): 0, ("uy", -1): 180, ("ux", 1): -90, ("ux", -1): 90}
_BOTH_WAYS = "one-way or non-linear behaviour of supports (taken as acting both ways)"


@dataclass
class _Support:
    held: dict[str, Any] = field(default_factory=dict)  # "fixed" or a stiffness, by freedom in the model's axes
    pushes: dict[str, list[int]] = field(default_factory=dict)  # each restraint's sign of push, or 0 for both
    names: list[str] = field(default_factory=list)

    def add(self, freedom: str, stiffness: float | None, push: int, name: str) -> None:
        """None is rigid."""
        old = self.held.get(freedom, 0.0)
        self.held[freedom] = "fixed" if old == "fixed" or stiffness is None else old + stiffness
        self.pushes.setdefault(freedom, []).append(push)
        if push:
            self.names.append(name)

    @property
    def one_way(self) -> tuple[str, int] | None:
        """The one freedom that acts one way, if there is just one and all its restraints agree."""
        found = [(freedom, signs) for freedom, signs in self.pushes.items() if any(signs)]
        return (found[0][0], found[0][1][0]) if len(found) == 1 and len(set(found[0][1])) == 1 else None


class Supports:
    def __init__(self, plane: Plane, units: Units, leave: Callable[[str, str], None]) -> None:
        self.plane, self.units, self._leave = plane, units, leave
        self._at: dict[str, _Support] = {}

    def add_point(self, row: Row, node: str) -> None:
        for freedom, direction in zip(FREEDOMS, self.plane.basis, strict=True):
            axis, sign = _axis_along(direction)
            word = row.word(f"fi{axis}" if freedom == "rz" else f"u{axis}")
            if word in ("", "free"):
                continue
            if word == "nonlinear":
                self._leave(_BOTH_WAYS, row.name)
            stiffness = None
            if word.startswith(("flexible", "nonlinear")) and freedom == "rz":
                stiffness = row.number(f"Stiffness Fi{axis}", MOMENT / ANGLE, "MNm/rad")
            elif word.startswith(("flexible", "nonlinear")):
                stiffness = row.number(f"Stiffness {axis}", LINE_LOAD, "MN/m")
            self._at.setdefault(node, _Support()).add(freedom, stiffness, sign * _push(word), row.name)

    def add_line(self, row: Row, piece: Piece) -> None:
        """Across the member it is a bed. Along it, it is shared between the two ends."""
        axes = piece.axes if row.word("Coordinate system") == "local" else np.eye(3)
        along, across = piece.axes[0], np.cross(piece.axes[0], self.plane.basis[2])
        for axis, direction in zip("xyz", axes, strict=True):
            word = row.word(f"u{axis}")
            if abs(direction @ self.plane.basis[2]) > 0.9999:
                if row.word(f"fi{axis}") not in ("", "free"):
                    self._leave("restraints of rotation along members", row.name)
            elif word in ("", "free"):
                continue
            elif abs(direction @ across) > 0.9999:
                self._add_bed(row, piece, axis, _push(word) * round(float(direction @ across)))
            elif abs(direction @ along) > 0.9999 and np.abs(self.plane.basis[:2] @ along).max() > 0.9999:
                self._add_friction(row, piece, axis)
            else:
                self._leave("line supports that are skew to their members, or along sloping ones", row.name)

    def angle(self, node: str) -> int:
        """By which the node's support is turned, in degrees anticlockwise."""
        one_way = self._at[node].one_way if node in self._at else None
        return _ANGLES[one_way] if one_way else 0

    def records(self) -> list[Record]:
        found = []
        for node, support in self._at.items():
            held, angle = dict(support.held), self.angle(node)
            if angle % 180:
                held |= {"ux": held.get("uy"), "uy": held.get("ux")}
            record: Record = {"node": node, "angle": angle or None}
            for freedom, dimension in zip(FREEDOMS, _DIMENSIONS, strict=True):
                value = held.get(freedom)  # with its unit, a stiffness of 0 or 1 is not taken for free or fixed
                record[freedom] = f"{value:.15g} {self.units.of(dimension).name}" if isinstance(value, float) else value
            if support.one_way:
                record["acts"] = "compression"
            else:
                for name in support.names:
                    self._leave(_BOTH_WAYS, name)
            found.append(record)
        return found

    def _add_bed(self, row: Row, piece: Piece, axis: str, push: int) -> None:
        """``push`` is 1 if it pushes only towards the member's local y, and 0 if it acts both ways."""
        modulus = row.optional(f"Stiffness {axis}", STRESS, "MN/m2")
        if row.word(f"u{axis}") == "rigid" or not modulus or piece.record["type"] == "bar":
            self._leave("line supports that are rigid, or under bars (a bed needs a beam and a stiffness)", row.name)
            return
        lifts = push > 0 and (not piece.record.get("bed") or piece.record.get("bed acts"))
        if (push or piece.record.get("bed acts")) and not lifts:
            self._leave(_BOTH_WAYS, row.name)
        piece.record |= {"bed": piece.record.get("bed", 0.0) + modulus, "bed acts": "compression" if lifts else None}

    def _add_friction(self, row: Row, piece: Piece, axis: str) -> None:
        freedom = FREEDOMS[int(np.abs(self.plane.basis[:2] @ piece.axes[0]).argmax())]
        is_flexible = row.word(f"u{axis}").startswith("flexible")
        stiffness = row.number(f"Stiffness {axis}", STRESS, "MN/m2") * piece.length / 2 if is_flexible else None
        self._leave("line supports in a member's own direction (taken at its two ends, acting both ways)", row.name)
        for end in ("start", "end"):
            self._at.setdefault(piece.record[end], _Support()).add(freedom, stiffness, 0, row.name)


def _axis_along(direction: Array) -> tuple[str, int]:
    """The global axis that lies along one of the model's, and whether it points the same way."""
    axis = int(np.abs(direction).argmax())
    return "xyz"[axis], int(np.sign(direction[axis]))


def _push(word: str) -> int:
    return 1 if word.endswith("compressiononly") else -1 if word.endswith("tensiononly") else 0
