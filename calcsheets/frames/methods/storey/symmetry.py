"""A frame that is its own mirror image, halved. Any load is the sum of a symmetric and an antisymmetric one.

In a mirror every rotation changes its sense. So θ′ = −θ in the symmetric half, and θ′ = θ in the antisymmetric.
"""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from calcsheets.frames.live.parts import Joint, Member
from calcsheets.frames.methods.storey.members import Beams, is_built_in, rotation_spring
from calcsheets.frames.methods.storey.parts import LoadTerms, Part
from calcsheets.frames.sway.mirror import SAME, mirror_joints
from calcsheets.frames.sway.sways import Shape, Spring, Sway, shape_table
from calcsheets.handcalc.solvers.steps import net
from calcsheets.handcalc.solvers.system import Unknown
from calcsheets.model.frame import Array
from calcsheets.model.units import ANGLE, LENGTH, MOMENT
from calcsheets.working.document import Guard, Sheet, Working
from calcsheets.working.expr import ZERO, Expr, all_of, copy, maximum
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

Key = TypeVar("Key")
SIGNS = (1, -1)  # of the symmetric half, and of the antisymmetric


@dataclass
class Mirror:
    joints: dict[Joint, Joint]
    members: dict[Member, Member]
    springs: dict[Spring, Spring]
    guard: Guard

    def image(self, shape: Shape) -> Shape:
        return Shape(
            {self.joints[joint]: (-ux, uy) for joint, (ux, uy) in shape.moves.items()},
            {self.members[member]: -chord for member, chord in shape.chords.items()},
            {self.springs[spring]: -e if spring.axis == 0 else e for spring, e in shape.extensions.items()},
        )

    def numbers(self, shape: Shape) -> Array:
        return np.array([u.value for joint in self.joints for u in shape.moves.get(joint, (ZERO, ZERO))], float)


def find_mirror(beams: Beams, sway: Sway) -> Mirror | None:
    """Supports need only act alike: a rigid beam may be held in x at either end."""
    frame = beams.frame
    joints = mirror_joints(frame)
    if joints is None or any(joint.inclined for joint in joints):
        return None
    if any(is_built_in(a) != is_built_in(b) or any((a in h) != (b in h) for h in sway.held) for a, b in joints.items()):
        return None
    by_ends = {(m.bar, frozenset((end.joint, end.hinged) for end in m.ends)): m for m in frame.members}
    by_place = {(spring.place, spring.axis): spring for spring in sway.springs}
    try:
        members = {m: by_ends[m.bar, frozenset((joints[e.joint], e.hinged) for e in m.ends)] for m in frame.members}
        springs = {
            s: by_place[members[s.place] if isinstance(s.place, Member) else joints[s.place], s.axis]
            for s in sway.springs
        }
    except KeyError:
        return None
    pairs = [pair for member, image in members.items() for pair in _alike(member, image, joints)]
    pairs += [(a.stiffness, b.stiffness) for a, b in springs.items() if a.name < b.name]
    pairs += [(rotation_spring(a), rotation_spring(b)) for a, b in joints.items() if a.index < b.index]
    if len(by_ends) < len(members) or any(abs(a.value - b.value) > SAME * abs(a.value) for a, b in pairs):
        return None
    first, length = frame.joints[0], maximum(member.L for member in frame.members)
    twice_axis = first.x + joints[first].x
    offsets = (abs(a.x + b.x - twice_axis) + abs(a.y - b.y) for a, b in joints.items() if a.index <= b.index)
    tests = [abs(a - b) <= 1e-10 * (a if a.value > 0 else -a) for a, b in pairs if not a.is_zero]
    tests.append(maximum(offsets) <= 1e-10 * length + 1e-14 * (abs(first.x) + abs(first.y)))
    guard = Guard("The frame is still symmetric (with symmetry set to ignore, it need not be)", all_of(tests))
    return Mirror(joints, members, springs, guard)


def _alike(member: Member, image: Member, joints: dict[Joint, Joint]) -> list[tuple[Expr, Expr]]:
    """The constants that must be equal if a member and its image are to bend alike. It may be its own image."""
    if member.bar or member.index > image.index:
        return []
    own, other = member.bending, image.bending
    pairs = [] if member is image else [(own.m, other.m)]
    if not (own.is_uniform and other.is_uniform):
        pairs.append((own.far, other.far))
        for end in member.ends:
            facing = next(found for found in image.ends if found.joint is joints[end.joint])
            pairs.append((own.near[end.side], other.near[facing.side]))
    return pairs


def halves(mirror: Mirror, whole: Part, loads: LoadTerms, working: Working) -> list[Part] | None:
    """The two halves, or None if rounding hides how the sways divide between them."""
    chosen = {sign: _independent_sways(mirror, whole, sign) for sign in SIGNS}
    if sum(map(len, chosen.values())) != len(whole.sways):
        return None
    split = Table(
        "The load in two halves",
        [
            Column("Half"),
            Column("Case"),
            Column("Row"),
            Column("Own load term", MOMENT, "B", rule=True),
            Column("That of its mirror image", MOMENT, "B′"),
            Column("Sign"),
            Column("In this half", MOMENT, "b", rule=True),
        ],
        "The frame is symmetric, so its load is split into a symmetric and an antisymmetric part, and each is solved "
        "on half the frame. A row that is its own image is shared equally by the two sides.",
        "b = (B ± B′)/2",
        keys=3,
        name="storey halves",
    )
    names = [case.name for case in loads.beams.frame.cases]
    images: dict[Unknown, list[Expr]] = {}
    parts, shapes = [], []
    for sign in SIGNS:
        part = Part(sign)
        rows = _halve_rotations(part, mirror, whole, sign)
        for own, paired in chosen[sign].items():
            unknown, shape = own, whole.sways[own]
            if paired:
                image = mirror.image(shape)
                if own not in images:
                    images[own] = loads.of_sway(image, f"{own.symbol}′")
                how = "with" if sign > 0 else "less"
                unknown = Unknown(own.symbol, f"{own.name}, {how} its image", ANGLE, "R")
                shape = _joined(shape, image, sign)
                shapes.append((f"{own.symbol}, {part.name}", shape))
            part.sways[unknown], part.shares[unknown] = shape, 0.5
            rows[unknown] = (whole.loads[own], images[own] if paired else None, sign)
        _split_loads(part, rows, names, split)
        parts.append(part)
    if parts[0].unknowns:
        parts[1].key = "storey antisymmetric"
    if shapes:
        table = shape_table("Sway modes of the halves", "Mode", shapes)
        table.scales = {LENGTH: max(member.L.value for member in mirror.members), ANGLE: 1.0}
        working.sheets.append(Sheet("Sway of the halves", [table], id="storey.sway-of-the-halves"))
    if split.rows:
        working.sheets.append(Sheet("Load halves", [split], id="storey.load-halves"))
    working.guards.append(mirror.guard)
    return parts


_Rows = dict[Unknown, tuple[list[Expr], list[Expr] | None, int]]  # own load terms, the image's, and the image's sign


def _halve_rotations(part: Part, mirror: Mirror, whole: Part, sign: int) -> _Rows:
    rows: _Rows = {}
    for unknown, joint in whole.rotations.items():
        image = mirror.joints[joint]
        if image in part.turns or (image is joint and sign > 0):
            continue
        part.rotations[unknown] = joint
        part.turns[image], part.turns[joint] = (unknown, -sign), (unknown, 1)
        part.shares[unknown] = 0.5 if image is joint else 1.0
        rows[unknown] = (whole.loads[unknown], None if image is joint else whole.loads[whole.turns[image][0]], -sign)
    return rows


def _split_loads(part: Part, rows: _Rows, cases: list[str], table: Table) -> None:
    table.group()
    for number, case in enumerate(cases):
        for unknown, (own, image, sign) in rows.items():
            first, second = own[number].called("B"), ZERO if image is None else image[number].called("B′")
            half = net([first, sign * second])
            if not half.is_zero:
                half = copy(half / 2).called(sub("b", part.unknowns.index(unknown) + 1))
                half.scale = max(abs(first.value), abs(second.value), first.scale, second.scale)
                other = (None, None) if image is None else (second, "+" if sign > 0 else "−")
                table.add(part.name.capitalize(), case, part.row_name(unknown), first, *other, half)
            part.loads.setdefault(unknown, []).append(half)


def _independent_sways(mirror: Mirror, whole: Part, sign: int) -> dict[Unknown, bool]:
    """The modes that serve this half, each with whether its image must be joined to it. Those that need none first."""
    moves = {u: (mirror.numbers(shape), sign * mirror.numbers(mirror.image(shape))) for u, shape in whole.sways.items()}
    paired = {u: bool(np.abs(own - image).max() > 1e-11 * np.abs(own).max()) for u, (own, image) in moves.items()}
    basis: list[Array] = []
    kept = set()
    for unknown in sorted(moves, key=lambda unknown: paired[unknown]):
        own, image = moves[unknown]
        rest = own + image
        for other in basis:
            rest = rest - (rest @ other) * other
        if np.linalg.norm(rest) > 1e-4 * np.linalg.norm(own):
            basis.append(rest / np.linalg.norm(rest))
            kept.add(unknown)
    return {unknown: paired[unknown] for unknown in moves if unknown in kept}


def _joined(shape: Shape, image: Shape, sign: int) -> Shape:
    def added(first: dict[Key, Expr], second: dict[Key, Expr], letter: str) -> dict[Key, Expr]:
        sums = {key: net([first.get(key, ZERO), sign * second.get(key, ZERO)]) for key in first | second}
        return {key: value.called(letter) for key, value in sums.items() if not value.is_zero}

    def along(own: Shape, axis: int) -> dict[Joint, Expr]:
        return {joint: move[axis] for joint, move in own.moves.items()}

    x, y = (added(along(shape, axis), along(image, axis), "u") for axis in (0, 1))
    chords = added(shape.chords, image.chords, "")
    return Shape(
        {joint: (x.get(joint, ZERO), y.get(joint, ZERO)) for joint in x | y},
        {member: chord.called(sub("r", member.number)) for member, chord in chords.items()},
        added(shape.extensions, image.extensions, "e"),
    )
