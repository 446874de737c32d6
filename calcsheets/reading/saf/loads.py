"""The actions of a SAF model that lie in a plane, and its load cases and combinations."""

from itertools import count

import numpy as np

from calcsheets.model.frame import Array
from calcsheets.model.loading import LOAD_SHEETS
from calcsheets.model.units import ANGLE, FORCE, LENGTH, LINE_LOAD, MOMENT, TEMPERATURE, Dimension
from calcsheets.reading.saf.cut import Cut
from calcsheets.reading.saf.pieces import Piece
from calcsheets.reading.saf.sheets import Row

_OUTSIDE, _ACROSS = "loads outside the plane", "the parts of loads that act across the plane"


def add_loads(cut: Cut) -> list[str]:
    """Returns the names of the cases and combinations that the model gets."""
    for sheet, dimension, unit in (("StructuralPointAction", FORCE, "kN"), ("StructuralPointMoment", MOMENT, "kNm")):
        for row in cut.saf.rows(sheet):
            _point(cut, row, _vector(row, "", dimension, unit), dimension == MOMENT)
    for row in cut.saf.rows("StructuralCurveAction"):
        _line(cut, row)
    for row in cut.saf.rows("StructuralCurveActionThermal"):
        _thermal(cut, row)
    for row in cut.saf.rows("StructuralPointSupportDef"):
        _settlement(cut, row)
    cases = _cases(cut)
    return cases + _combinations(cut, cases)


def _vector(row: Row, number: str, dimension: Dimension, unit: str) -> Array:
    direction = row.word("Direction").removeprefix("m")
    if direction == "vector" and len(vector := row.numbers(f"Vector {number}", dimension, unit)) == 3:
        return vector
    if direction not in ("x", "y", "z"):
        raise row.error("Direction", "The load needs the direction X, Y or Z, or a vector of three numbers.")
    return np.eye(3)["xyz".index(direction)] * row.number(f"Value {number}", dimension, unit)


def _in_plane(cut: Cut, row: Row, vector: Array, piece: Piece | None, is_moment: bool = False) -> Array:
    """The parts along the model's x and y, and the clockwise part."""
    parts = cut.plane.basis @ (vector @ piece.axes if piece and row.word("Coordinate system") == "local" else vector)
    parts[np.abs(parts) < 1e-9 * np.abs(parts).max()] = 0.0
    if parts[:2].any() if is_moment else parts[2]:
        cut.leave(_ACROSS, row.name)
    return parts


def _point(cut: Cut, row: Row, vector: Array, is_moment: bool) -> None:
    case, name = row.text("Load case"), row.text("Reference member")
    if row.word("Force action") != "onbeam":
        if (node := row.text("Reference node")) not in cut.nodes:
            return cut.leave(_OUTSIDE, row.name)
        x, y, turn = _in_plane(cut, row, vector, None, is_moment).tolist()
        given = {"M": turn} if is_moment else {"Fx": x, "Fy": y}
        if any(given.values()):
            cut.tables["Node loads"].append({"case": case, "node": node} | given)
        return None
    if name not in cut.pieces:
        return cut.leave(_OUTSIDE, row.name)
    length, repeats = cut.length(name), int(min(row.optional("Repeat") or 1, 1000))
    spacing = cut.distance(row, "Delta x", length) if repeats > 1 else 0.0
    if row.word("Origin") == "fromend":
        spacing = -spacing
    for at in (cut.position(row, "Position x", length) + spacing * step for step in range(repeats)):
        if not -1e-3 * length <= at <= 1.001 * length:
            cut.leave("loads beyond the end of their member", row.name)
            continue
        piece = next((p for p in cut.pieces[name] if at <= p.start + p.length), cut.pieces[name][-1])
        x, y, turn = _in_plane(cut, row, vector, piece, is_moment).tolist()
        where = {"case": case, "member": piece.record["member"], "at": min(max(at - piece.start, 0.0), piece.length)}
        if not is_moment:
            cut.tables["Point loads"] += [where | {"direction": axis, "P": p} for axis, p in (("x", x), ("y", y)) if p]
        elif turn:
            cut.tables["Point loads"].append(where | {"M": turn})
    return None


def _extent(cut: Cut, row: Row) -> tuple[list[Piece], float, float] | None:
    """The pieces of a load's member, and where the load's first and second values stand."""
    name = row.text("Member")
    if row.word("Force action") not in ("", "onbeam") or name not in cut.pieces:
        cut.leave(_OUTSIDE if row.word("Force action") in ("", "onbeam") else "loads on ribs and slabs", row.name)
        return None
    if row.word("Extent") == "span" and len(cut.pieces[name]) > 1:
        cut.leave("loads on one span of a member, which the file does not identify", row.name)
        return None
    if row.optional("Start point") is None and row.optional("End point") is None:
        return cut.pieces[name], 0.0, cut.length(name)
    return (
        cut.pieces[name],
        cut.position(row, "Start point", cut.length(name)),
        cut.position(row, "End point", cut.length(name)),
    )


def _line(cut: Cut, row: Row) -> None:
    if (found := _extent(cut, row)) is None:
        return
    pieces, near, far = found
    first = _vector(row, "1", LINE_LOAD, "kN/m")
    last = _vector(row, "2", LINE_LOAD, "kN/m") if row.word("Distribution").startswith("trapez") else first
    if row.optional("Eccentricity ey") or row.optional("Eccentricity ez"):
        cut.leave("eccentricities of loads", row.name)
    projected = "projected " if row.word("Location").startswith("projection") else ""
    for piece in pieces:
        a, b = max(min(near, far), piece.start), min(max(near, far), piece.start + piece.length)
        if b - a <= 1e-9 * piece.length:
            continue
        ends = [_in_plane(cut, row, first + (last - first) * (x - near) / (far - near), piece) for x in (a, b)]
        span = {
            "from": a - piece.start or None,
            "to": b - piece.start if b - piece.start < piece.length * (1 - 1e-9) else None,
        }
        for direction, w, w_end in zip("xy", ends[0].tolist(), ends[1].tolist(), strict=False):
            if w or w_end:
                where = {
                    "case": row.text("Load case"),
                    "member": piece.record["member"],
                    "direction": projected + direction,
                }
                cut.tables["Line loads"].append(where | {"w": w, "w end": w_end if w_end != w else None} | span)


def _thermal(cut: Cut, row: Row) -> None:
    if (found := _extent(cut, row)) is None:
        return
    pieces, near, far = found
    if row.word("Variation") == "linear":
        cut.leave("temperatures given by faces, since the format does not say how they add up", row.name)
    elif abs(far - near) < 0.999 * cut.length(row.text("Member")):
        cut.leave("temperatures on a part of a member", row.name)
    else:
        change = {"case": row.text("Load case"), "uniform": row.number("deltaT", TEMPERATURE, "K")}
        cut.tables["Temperatures"] += [change | {"member": piece.record["member"]} for piece in pieces]


def _settlement(cut: Cut, row: Row) -> None:
    direction, node = row.word("Direction"), cut.support_nodes.get(row.text("Point support"))
    if node is None:
        return cut.leave(_OUTSIDE, row.name)
    if direction.removeprefix("r") not in ("x", "y", "z"):
        raise row.error("Direction", "The direction must be X, Y, Z, Rx, Ry or Rz.")
    turn = direction.startswith("r")
    size = row.number("Rotation value", ANGLE, "mrad") if turn else row.number("Translation value", LENGTH, "mm")
    x, y, angle = _in_plane(cut, row, np.eye(3)["xyz".index(direction[-1])] * size, None, turn).tolist()
    for _ in range(cut.supports.angle(node) // 90 % 4):  # into the support's own axes
        x, y = y, -x
    given = {name: value for name, value in ({"rz": angle} if turn else {"ux": x, "uy": y}).items() if value}
    if given:
        cut.tables["Settlements"].append({"case": row.text("Load case"), "node": node} | given)
    return None


def _cases(cut: Cut) -> list[str]:
    loaded = dict.fromkeys(record["case"] for sheet in LOAD_SHEETS for record in cut.tables[sheet])
    cut.saf.rows("StructuralLoadGroup")  # groups only steer the combinations of a national standard
    for name, row in cut.saf.named("StructuralLoadCase").items():
        weight = row.word("Load type") == "selfweight"
        if weight and not cut.plane.is_upright:
            cut.leave(_ACROSS, f"the self weight of {name}")
        if name in loaded or (weight and cut.plane.is_upright):
            cut.tables["Cases"].append({"case": name, "self weight": 1.0 if weight and cut.plane.is_upright else None})
        else:
            cut.leave("load cases that are empty in this plane", name)
    return list(dict.fromkeys([*(record["case"] for record in cut.tables["Cases"]), *loaded]))


def _factors(row: Row, cases: list[str]) -> dict[str, float]:
    """Of a combination, which may name a case more than once."""
    factors: dict[str, float] = {}
    for number in count(1):
        if f"loadcasename{number}" not in row.headers:
            break
        if (case := row.text(f"Load case name {number}")) in cases:
            multiplier = row.optional(f"Multiplier {number}")
            factor = row.number(f"Load factor {number}") * (1 if multiplier is None else multiplier)
            factors[case] = factors.get(case, 0.0) + factor
    return factors


def _combinations(cut: Cut, cases: list[str]) -> list[str]:
    for name, row in cut.saf.named("StructuralLoadCombination").items():
        if "national" in row.word("Category") or row.word("Type") not in ("", "linear", "nonlinear"):
            cut.leave("combinations that are recipes, not plain sums", name)
            continue
        if factors := _factors(row, cases):
            cut.tables["Combinations"].append({"combination": name, "kind": row.text("Category")[:3] or None} | factors)
        else:
            cut.leave("combinations of empty cases", name)
    return [record["combination"] for record in cut.tables["Combinations"]]
