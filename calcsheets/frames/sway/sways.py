"""The independent ways in which a frame's joints can move while its rigid members keep their length.

The movement in a load case is its known shape, plus some amount R of each mode. Every R is an angle: the chord rotation
of a storey where there is one, and otherwise a movement over a member's length. By virtual work, each mode balances if

    work of the joint loads + Σ r (M_ij + M_ji) − Σ k e × (the spring's whole extension) = 0,

where r are its chord rotations and e its extensions of springs. A member that stretches counts as a spring.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from calcsheets.frames.live.frame import Case, LiveFrame
from calcsheets.frames.live.parts import Joint, Member, Vector
from calcsheets.frames.sway.ties import Tie, tied_coordinates
from calcsheets.frames.sway.walk import (
    Coordinate,
    Linear,
    Walk,
    by_case,
    combined,
    difference,
    exact,
    is_aligned,
)
from calcsheets.model.problems import listing
from calcsheets.model.units import ANGLE, LENGTH, MOMENT
from calcsheets.working.document import Guard, Sheet, Working
from calcsheets.working.expr import ZERO, Expr, all_of, as_expr, copy, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

ONE = as_expr(1)


@dataclass(eq=False)
class Spring:
    """A support's spring in translation, or a member that stretches."""

    name: str
    stiffness: Expr
    place: Joint | Member
    axis: int | None = None  # of a support's spring that acts along global x or y


@dataclass(eq=False)
class Shape:
    """A movement of the joints. Whatever is absent is zero."""

    moves: dict[Joint, Vector] = field(default_factory=dict)
    chords: dict[Member, Expr] = field(default_factory=dict)  # in the project's sense
    extensions: dict[Spring, Expr] = field(default_factory=dict)

    def load_work(self, case: Case) -> Expr:
        """The work of the forces at the joints. Those that move alike are added first, as in a storey's shear."""
        forces: dict[Expr, list[Expr]] = {}
        for joint, move in self.moves.items():
            for axis in (0, 1):
                forces.setdefault(move[axis], []).append(case.joint_loads[joint.index][axis])
        return total(total(loads) * move for move, loads in forces.items())

    def spring_work(self, other: "Shape") -> Expr:
        """The work that the springs absorb over this shape, when they carry the forces of another."""
        return total(s.stiffness * e * other.extensions.get(s, ZERO) for s, e in self.extensions.items())


@dataclass(eq=False)
class Mode(Shape):
    symbol: str = ""
    name: str = ""  # in words
    work: list[Expr] = field(default_factory=list)  # of the joint loads, in each case


class Sway:
    """``known`` has a shape per case: what settlement and heating do while every mode is held.

    ``working`` has the tables that give all these expressions homes, and their guards. ``held`` has the joints that
    supports stop from moving in x, and in y, directly or through members in line.
    """

    def __init__(self, frame: LiveFrame) -> None:
        self.frame, self.working = frame, Working()
        coordinates: list[Coordinate] = []
        walks = [Walk(frame, axis, coordinates) for axis in (0, 1)]
        self.held = [walk.held for walk in walks]
        self._moves = [walk.moves for walk in walks]
        self._guard(walks)
        self._tied = tied_coordinates(frame, coordinates, list(self._ties()), self.working)
        free = {key: coordinate for key, coordinate in enumerate(coordinates) if key not in self._tied}
        self.modes = [Mode(symbol=sub("R", n), name=c.name) for n, c in enumerate(free.values(), 1)]
        self.known = [Shape() for _ in frame.cases]
        self.springs: list[Spring] = []
        self._shapes: dict[int, Shape] = {~number: shape for number, shape in enumerate(self.known)}
        self._shapes |= zip(free, self.modes, strict=True)
        self._move_joints()
        self._turn_chords({c.member: key for key, c in free.items() if c.member})
        self._extend_springs()
        for number, mode in enumerate(self.modes, 1):
            mode.work = [mode.load_work(case).called(sub("W", number)) for case in frame.cases]
        self._tables()

    def movements(self, case: int, amounts: Iterable[tuple[Shape, Expr]]) -> list[Vector]:
        """Each joint's ux and uy, from the amount of each mode. Joints that move alike share an expression."""
        parts = [(self.known[case], ONE), *amounts]
        sums: dict[tuple[tuple[Expr, Expr], ...], Expr] = {}

        def move(joint: Joint, axis: int) -> Expr:
            terms = tuple((shape.moves[joint][axis], amount) for shape, amount in parts if joint in shape.moves)
            terms = tuple(term for term in terms if not term[0].is_zero)
            if terms not in sums:
                sums[terms] = total(unit * amount for unit, amount in terms)
            return sums[terms]

        return [(move(joint, 0), move(joint, 1)) for joint in self.frame.joints]

    def _along(self, joint: Joint, direction: Vector) -> Linear:
        return combined(zip(direction, (moves[joint] for moves in self._moves), strict=True))

    def _across(self, member: Member, direction: Vector) -> Linear:
        """The movement of a member's end from its start, along a direction."""
        start, end = (e.joint for e in member.ends)
        return combined(zip(direction, (difference(moves[end], moves[start]) for moves in self._moves), strict=True))

    def _lengthening(self, member: Member) -> Linear:
        """Beyond what heat gives."""
        heat = by_case(case.stretch[member.index] for case in self.frame.cases)
        return difference(self._across(member, member.direction), heat)

    def _ties(self) -> Iterable[Tie]:
        for member in self.frame.members:
            if member.rigid and not is_aligned(member):
                yield Tie(f"Length of {member.name}", self._lengthening(member))
        for joint in self.frame.joints:
            held = [slide for slide in joint.slides if slide.held]
            if joint.inclined and len(held) == 1:
                settled = by_case(case.settlements[joint.index][held[0].axis] for case in self.frame.cases)
                yield Tie(f"Support at {joint.name}", difference(self._along(joint, held[0].direction), settled))

    def _guard(self, walks: list[Walk]) -> None:
        pairs = [
            (first.get(key, ZERO), second.get(key, ZERO))
            for walk in walks
            for first, second in walk.misfits
            for key in difference(first, second)
        ]
        if pairs:
            tests = (abs(a - b) <= 1e-9 * (abs(a) + abs(b)) + 1e-15 * self.frame.members[0].L for a, b in pairs)
            self.working.guards.append(Guard("No settlement or heating strains a line of rigid members", all_of(tests)))
        aligned = [] if self.frame.square else [member for member in self.frame.members if is_aligned(member)]
        if aligned:
            tests = (abs(m.c - exact(m, m.direction)[0]) + abs(m.s - exact(m, m.direction)[1]) < 1e-10 for m in aligned)
            self.working.guards.append(Guard("Horizontal and vertical members still are so", all_of(tests)))

    def _untied(self, linear: Linear) -> Linear:
        """In the modes and the load cases alone."""
        if self._tied.keys().isdisjoint(linear):
            return linear
        return combined((value, self._tied.get(key, {key: ONE})) for key, value in linear.items())

    def _move_joints(self) -> None:
        for joint in self.frame.joints:
            x, y = (self._untied(moves[joint]) for moves in self._moves)
            for key in x | y:
                self._shapes[key].moves[joint] = (x.get(key, ZERO), y.get(key, ZERO))

    def _turn_chords(self, leaders: dict[Member, int]) -> None:
        for member in self.frame.members:
            for key, offset in self._untied(self._across(member, exact(member, member.sway))).items():
                symbol = sub("R", f"0,{member.number}") if key < 0 else sub("r", member.number)
                chord = ONE if leaders.get(member) == key else (offset / member.L).called(symbol)
                self._shapes[key].chords[member] = chord

    def _extend_springs(self) -> None:
        found = [
            (Spring(m.name, 1 / m.flexibility, m), self._lengthening(m)) for m in self.frame.members if not m.rigid
        ]
        for joint in self.frame.joints:
            for slide in joint.slides:
                if slide.stiffness is None:
                    continue
                if joint.inclined:
                    axis, moved = None, self._along(joint, slide.direction)
                    foot = by_case(case.settlements[joint.index][slide.axis] for case in self.frame.cases)
                else:
                    axis = int(slide.direction[0].is_zero)
                    moved = self._moves[axis][joint]
                    foot = by_case(case.settlement(joint, axis) for case in self.frame.cases)
                name = f"Spring at {joint.name} in " + ("xy"[slide.axis] + "′" if axis is None else "xy"[axis])
                found.append((Spring(name, slide.stiffness, joint, axis), difference(moved, foot)))
        for number, (spring, extension) in enumerate(found, 1):
            self.springs.append(spring)
            for key, value in self._untied(extension).items():
                symbol = sub("e", f"0,{number}") if key < 0 else sub("e", number)
                self._shapes[key].extensions[spring] = copy(value).called(symbol)

    def _tables(self) -> None:
        length = max(member.L.value for member in self.frame.members)
        if self.modes:
            work = Table(
                "Sway modes",
                [Column("Mode"), Column("Meaning"), *(Column(c.name, MOMENT, "W") for c in self.frame.cases)],
                "The independent ways in which the joints can move. W is the work of the loads at the joints when "
                "R = 1: for a storey, its shear times its height.",
                "W = Σ (F_x u_x + F_y u_y)",
                keys=2,
            )
            for mode in self.modes:
                work.add(mode.symbol, mode.name, *mode.work)
            shapes = shape_table("Movements when R = 1", "Mode", [(mode.symbol, mode) for mode in self.modes])
            shapes.scales = {LENGTH: length, ANGLE: 1.0}
            self.working.sheets += [
                Sheet("Sway modes", [work], id="sway.modes"),
                Sheet("Sway movements", [shapes], report="full", id="sway.movements"),
            ]
        names = [case.name for case in self.frame.cases]
        known = shape_table("Movements with the sway held", "Case", list(zip(names, self.known, strict=True)))
        if known.rows:
            known.note = "What settlement and heating do while every R is zero. " + known.note
            self.working.sheets.append(Sheet("Known movements", [known], id="sway.known-movements"))


def shape_table(title: str, key: str, shapes: Sequence[tuple[str, Shape]]) -> Table:
    columns = [
        Column(key),
        Column("Part"),
        Column("To the right", LENGTH, sub("u", "x"), rule=True),
        Column("Upwards", LENGTH, sub("u", "y")),
        Column("Chord rotation", ANGLE, "r"),
    ]
    if any(shape.extensions for _, shape in shapes):
        columns.append(Column("Extension", LENGTH, "e"))
    note = "A chord rotates by the displacement of its end across it, relative to its start, over its length."
    table = Table(title, columns, note, keys=2)
    for name, shape in shapes:
        table.group()
        alike: dict[Vector, list[str]] = {}
        for joint, move in shape.moves.items():
            alike.setdefault(move, []).append(joint.name)
        for move, joints in alike.items():
            word = "Joints" if len(joints) > 1 else "Joint"
            table.add(name, f"{word} {listing(joints, 4)}", *move)
        for member, chord in shape.chords.items():
            table.add(name, f"Member {member.name}", None, None, chord)
        for spring, extension in shape.extensions.items():
            what = f"Length of {spring.name}" if isinstance(spring.place, Member) else spring.name
            table.add(name, what, None, None, None, extension)
    return table
