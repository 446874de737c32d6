"""The rows that one direction, x or y, gives: a force balance for each free vertex, and a closure for each loop.

The vertices are the joints, with all that are held in this direction merged into the ground. The edges are the members
and the springs. In a square frame, the two ends of a member that lies along the direction merge too, which leaves
storeys and column lines.
"""

from dataclasses import dataclass

from calcsheets.frames.live.frame import LiveFrame
from calcsheets.frames.live.graph import GROUND, Graph, groups
from calcsheets.frames.live.parts import Joint, Member
from calcsheets.frames.methods.slope_deflection.unknowns import Rows, Unknowns, slides_at_an_angle
from calcsheets.handcalc.solvers.system import Equation, Unknown, Values
from calcsheets.model.problems import listing
from calcsheets.working.document import Guard
from calcsheets.working.expr import ZERO, Expr, all_of, total


@dataclass
class _Edge:
    name: str
    vertices: tuple[int, int]
    step: dict[Unknown, Expr]  # the second vertex's movement less the first's, in the unknowns
    known: list[Expr]  # and the known part of it, for each case
    push: dict[Unknown, Expr]  # the force on the second vertex. The first gets the opposite


class Direction:
    def __init__(self, frame: LiveFrame, unknowns: Unknowns, axis: int) -> None:
        self.frame, self.unknowns, self.axis = frame, unknowns, axis
        along = [m for m in frame.members if frame.square and m.sway[axis].is_zero]
        line = groups(len(frame.joints), ((m.ends[0].joint.index, m.ends[1].joint.index) for m in along))
        holders: dict[int, Joint] = {}
        tests = []
        for joint in filter(self._is_held, frame.joints):
            first = holders.setdefault(line[joint.index], joint)
            for case in frame.cases if first is not joint else ():
                here, there = case.settlement(joint, axis), case.settlement(first, axis)
                tests.append(abs(here - there) <= 1e-9 * (abs(here) + abs(there)))
        holds = all_of(tests)
        self.guards = (
            [Guard(f"Supports joined by rigid members settle alike in {'xy'[axis]}", holds)]
            if holds.op != "const"
            else []
        )
        self.vertex = [GROUND if leader in holders else leader for leader in line]
        self.settled = [
            [case.settlement(holders[leader], axis) if leader in holders else ZERO for case in frame.cases]
            for leader in line
        ]
        self.edges = [self._member_edge(member) for member in frame.members if member not in along]
        self.edges += filter(None, map(self._support_edge, frame.joints))
        self.graph = Graph([edge.vertices for edge in self.edges])

    def _is_held(self, joint: Joint) -> bool:
        if joint.inclined:
            return not slides_at_an_angle(joint)
        restraint = joint.restraint(self.axis)
        return restraint is not None and restraint.held

    def _member_edge(self, member: Member) -> _Edge:
        """Along a member, v_j − v_i = (f N + e) × direction + L R × sway."""
        unknowns, (start, end) = self.unknowns, (e.joint.index for e in member.ends)
        along, sway = member.direction[self.axis], member.sway[self.axis]
        step = {unknowns.chords[member]: member.L * sway}
        if self.frame.square:
            push = {unknowns.moments[e]: sway / member.L for e in member.ends}
        else:
            push = {unknowns.axial[member]: -along}
            if member in unknowns.shears:
                push[unknowns.shears[member]] = sway
            if not member.rigid:
                step[unknowns.axial[member]] = member.flexibility * along
        known = [
            case.stretch[member.index] * along + self.settled[start][number] - self.settled[end][number]
            for number, case in enumerate(self.frame.cases)
        ]
        return _Edge(member.name, (self.vertex[start], self.vertex[end]), step, known, push)

    def _support_edge(self, joint: Joint) -> _Edge | None:
        """Along a spring, or an inclined roller, the step is its movement d."""
        step, push = {}, {}
        for slide in joint.slides:
            unknown, along = self.unknowns.supports.get(slide), slide.direction[self.axis]
            if unknown is None or along.is_zero:
                continue
            if slide.held:
                push[unknown] = along
            else:
                step[unknown] = along
                push[unknown] = ZERO if slide.stiffness is None else -slide.stiffness * along
        if not push:
            return None
        known = [
            c.settlement(joint, self.axis) - s for c, s in zip(self.frame.cases, self.settled[joint.index], strict=True)
        ]
        return _Edge(f"support {joint.name}", (GROUND, self.vertex[joint.index]), step, known, push)

    def balances(self) -> list[Equation]:
        rows: dict[int, Equation] = {}
        for vertex in sorted(set(self.vertex) - {GROUND}):
            joints = [joint for joint in self.frame.joints if self.vertex[joint.index] == vertex]
            right = [-total(case.joint_loads[joint.index][self.axis] for joint in joints) for case in self.frame.cases]
            name = f"Forces in {'xy'[self.axis]} at {listing((joint.name for joint in joints), 4)}"
            rows[vertex] = Equation(name, {}, right, Rows.FORCES)
        for edge in self.edges:
            for vertex, sign in zip(edge.vertices, (-1, 1), strict=True):
                for unknown, coefficient in (
                    edge.push.items() if vertex != GROUND and len(set(edge.vertices)) > 1 else ()
                ):
                    rows[vertex].add(unknown, sign * coefficient)
        return [self._tidy(row) for row in rows.values()]

    def closures(self) -> list[Equation]:
        rows = []
        for loop in self.graph.loops():
            edges = [(self.edges[number], way) for number, way in sorted(loop)]
            right = [-total(way * edge.known[case] for edge, way in edges) for case in range(len(self.frame.cases))]
            row: Equation = Equation(
                f"Closure in {'xy'[self.axis]}: {listing((e.name for e, _ in edges), 4)}", {}, right, Rows.CLOSURES
            )
            for edge, way in edges:
                for unknown, coefficient in edge.step.items():
                    row.add(unknown, way * coefficient)
            rows.append(self._tidy(row))
        return rows

    def _tidy(self, row: Equation) -> Equation:
        """In the short form, a row starts with a plus."""
        if self.frame.square and next(iter(row.terms.values()), ZERO).value < 0:
            return Equation(row.name, {u: -c for u, c in row.terms.items()}, [-r for r in row.right], row.group)
        return row

    def movements(self, case: int, values: Values) -> list[Expr]:
        """Each joint's movement, by adding the steps outward from the ground."""
        moved = {GROUND: ZERO}
        for vertex, step in self.graph.tree.items():
            edge = self.edges[step[0]]
            change = total(
                [*(coefficient * values[unknown] for unknown, coefficient in edge.step.items()), edge.known[case]]
            )
            moved[vertex] = moved[self.graph.origin(step)] + step[1] * change
        return [moved[vertex] + settled[case] for vertex, settled in zip(self.vertex, self.settled, strict=True)]
