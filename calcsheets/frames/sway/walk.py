"""Every joint's movement in a few coordinates, found by walking outward from the supports.

Along a rigid member that lies in the direction of the walk, the step is known. Along any other member it is a new
coordinate: for a column of a storey, its chord rotation R. So all that stands on a storey moves with it.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass

from calcsheets.frames.live.frame import LiveFrame
from calcsheets.frames.live.parts import End, Joint, Member, Vector
from calcsheets.working.expr import ZERO, Expr, as_expr, total

# A sum of multiples. The key of a coordinate is its number from 0; that of load case n, whose multiple is 1, is ~n.
Linear = dict[int, Expr]


@dataclass(frozen=True)
class Coordinate:
    name: str  # in words
    length: Expr  # how far a joint moves when it is 1
    member: Member | None  # if it is this member's chord rotation


def combined(parts: Iterable[tuple[Expr, Linear]]) -> Linear:
    """Σ factor × sum."""
    terms: dict[int, list[Expr]] = {}
    for factor, linear in parts:
        for key, value in linear.items():
            terms.setdefault(key, []).append(factor * value)
    return {key: value for key, values in terms.items() if not (value := total(values)).is_zero}


def difference(first: Linear, second: Linear) -> Linear:
    """The first less the second. A term that both share is left out, so that no formula holds x − x."""
    keys = (key for key in first | second if first.get(key) is not second.get(key))
    return {key: first.get(key, ZERO) - second.get(key, ZERO) for key in keys}


def by_case(values: Iterable[Expr]) -> Linear:
    return {~number: value for number, value in enumerate(values) if not value.is_zero}


def is_aligned(member: Member) -> bool:
    """Whether it is rigid, and horizontal or vertical."""
    return member.rigid and min(abs(member.c.value), abs(member.s.value)) < 1e-12


def exact(member: Member, vector: Vector) -> Vector:
    """A member's direction or sway, as constants if it is aligned."""
    x, y = vector
    return (as_expr(round(x.value)), as_expr(round(y.value))) if is_aligned(member) else vector


def is_held(joint: Joint, axis: int) -> bool:
    if joint.inclined:
        return all(slide.held for slide in joint.slides)
    restraint = joint.restraint(axis)
    return restraint is not None and restraint.held


class Walk:
    """Along one axis. New coordinates are appended to ``coordinates``.

    ``misfits`` are pairs of known movements that two routes give for one joint. They must be equal.
    """

    def __init__(self, frame: LiveFrame, axis: int, coordinates: list[Coordinate]) -> None:
        self.frame, self.axis, self.coordinates = frame, axis, coordinates
        self.moves: dict[Joint, Linear] = {}
        self.misfits: list[tuple[Linear, Linear]] = []
        self._walked: set[Member] = set()
        self._across: deque[End] = deque()
        self._other: deque[End] = deque()
        joints = sorted(frame.joints, key=lambda joint: (joint.y.value, joint.x.value))
        for joint in (joint for joint in joints if is_held(joint, axis)):
            self._reach(joint, by_case(case.settlement(joint, axis) for case in frame.cases))
        self.held = set(self.moves)  # by a support, or through rigid members in line with one
        self._spread()
        for joint in sorted(joints, key=lambda joint: joint.restraint(axis) is None):
            if joint not in self.moves:
                member = joint.ends[0].member
                name = f"Movement of {joint.name} in {'xy'[axis]}, over the length of {member.name}"
                self._reach(joint, self._new(Coordinate(name, member.L, None), member.L))
                self._spread()

    def _new(self, coordinate: Coordinate, step: Expr) -> Linear:
        self.coordinates.append(coordinate)
        return {len(self.coordinates) - 1: step}

    def _reach(self, start: Joint, move: Linear) -> None:
        """Gives a joint its movement, and passes it along the line of rigid members through the joint."""
        due = deque([(start, move)])
        while due:
            joint, move = due.popleft()
            if joint in self.moves:
                self.misfits.append((self.moves[joint], move))
                continue
            self.moves[joint] = move
            for end in (end for end in joint.ends if end.member not in self._walked):
                member = end.member
                self._walked.add(member)
                along = exact(member, member.direction)[self.axis]
                if not is_aligned(member) or along.is_zero:
                    (self._across if is_aligned(member) else self._other).append(end)
                    continue
                step = by_case(end.sign * along * case.stretch[member.index] for case in self.frame.cases)
                due.append((end.far.joint, move | {k: move.get(k, ZERO) + v for k, v in step.items()}))

    def _spread(self) -> None:
        while self._across or self._other:
            end = (self._across or self._other).popleft()
            member, far = end.member, end.far.joint
            if far in self.moves:
                continue
            if is_aligned(member):
                coordinate = Coordinate(f"Chord rotation of {member.name}", member.L, member)
                step = end.sign * member.L * exact(member, member.sway)[self.axis]
            else:
                name = f"Movement of {far.name} from {end.joint.name} in {'xy'[self.axis]}, over their distance"
                coordinate, step = Coordinate(name, member.L, None), member.L
            self._reach(far, self.moves[end.joint] | self._new(coordinate, step))
