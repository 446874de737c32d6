"""From the parts in which a hand method works a member, back to the member as it was typed.

What a node along the member puts on it becomes one more point load, so its diagrams follow as any other member's do.
"""

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.live.frame import Case
from calcsheets.frames.live.member_loads import MemberLoads, Pair, PointLoad
from calcsheets.frames.live.parts import Member
from calcsheets.frames.live.simple_span import SimpleSpan
from calcsheets.frames.results.end_forces import LoadsOnEnds
from calcsheets.frames.results.values import EndForces, overall_scales
from calcsheets.model.cutting import SAME_PLACE
from calcsheets.model.units import FORCE, LENGTH, MOMENT
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import ZERO, Expr, copy, when
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table


def part_columns() -> list[Column]:
    """For a case, a part, and its ``EndForces``."""
    columns = [Column("Case"), Column("Part")]
    for title, dimension, symbol in (
        ("End moment", MOMENT, "M"),
        ("Tension", FORCE, "N"),
        ("Shear", FORCE, "V"),
        ("Sagging moment", MOMENT, "M"),
    ):
        columns.append(Column(f"{title}, start", dimension, sub(symbol, "i"), rule=True))
        columns.append(Column(f"{title}, end", dimension, sub(symbol, "j")))
    return columns


class WholeMembers:
    """Takes the load cases one by one."""

    def __init__(self, analysis: Analysis) -> None:
        self.frame, self.parts, self.mesh = analysis.live, analysis.in_parts.live, analysis.mesh
        self.forces = Table(
            "Forces at the ends of the parts",
            part_columns(),
            "A member is worked in parts, from each node along it to the next.",
            keys=2,
            scales=overall_scales(analysis),
            worked=(),
        )
        self.loads = Table(
            "Forces from the nodes along members",
            [
                Column("Case"),
                Column("Member"),
                Column("Node"),
                Column("Position", LENGTH, "a", rule=True),
                Column("Across", FORCE, "P"),
                Column("Along", FORCE, "H"),
                Column("Couple", MOMENT, "M"),
            ],
            "The step in the forces from one part to the next. It acts on the whole member as a point load, positive "
            "towards local −y.",
            keys=3,
            scales=overall_scales(analysis),
            worked=(),
        )

    def ends(self, number: int, by_part: list[EndForces]) -> list[EndForces]:
        """The end forces of the whole members in one case. Their loads in ``analysis.live`` gain those of the nodes."""
        self.forces.group()
        self.loads.group()
        case, found = self.frame.cases[number], []
        for member, first, last in zip(self.frame.members, self.mesh.first, self.mesh.last, strict=True):
            if first == last:
                found.append(by_part[first])
                continue
            for part in range(first, last + 1):
                self.forces.add(case.name, self.parts.members[part].name, *by_part[part])
            for part in range(first + 1, last + 1):
                self._add_step(number, member, part, by_part[part - 1], by_part[part])
            found.append(_outer(by_part[first], by_part[last]))
        return found

    def working(self) -> Working:
        return Working([Sheet("Members in parts", [self.forces, self.loads], id="members-in-parts")])

    def _add_step(self, number: int, member: Member, part: int, before: EndForces, after: EndForces) -> None:
        case, earlier, later = self.frame.cases[number], self.parts.members[part - 1], self.parts.members[part]
        # Point loads that stand on the node make part of the step, and the whole member has them already.
        left, right = (LoadsOnEnds(one, self.parts.cases[number]) for one in (earlier, later))
        across = before.V_end - after.V_start - left.sum_of("across")[1] - right.sum_of("across")[0]
        along = before.N_end - after.N_start - left.sum_of("along")[1] - right.sum_of("along")[0]
        assert later.part is not None
        at = copy(self._position(member, later.part.start))
        load = PointLoad(at, member.L - at, copy(across), copy(along), copy(before.moment_end + after.moment_start))
        self.loads.add(case.name, member.name, later.ends[0].joint.name, at, load.across, load.along, load.couple)
        _add_load(case, member, load, self.frame.sense)

    def _position(self, member: Member, at: Expr) -> Expr:
        """A point load on the node gives the position, or rounding would leave a sliver of member between the two."""
        for case in self.frame.cases:
            for point in case.loads[member.index].points:
                is_on_node = abs(point.at - at) <= SAME_PLACE * member.L
                if is_on_node.value:
                    return when(is_on_node, point.at, at)
        return at


def whole_member_constants(analysis: Analysis) -> Working:
    """The members and loads as typed, on which the results draw. The methods' working has those of the parts."""
    if analysis.in_parts is analysis or not analysis.has_live:
        return Working()
    own = analysis.live.working
    sheet = Sheet("Whole members", list(own.tables()), "results", in_report=False, id="whole-members")
    return Working([sheet], guards=own.guards)


def _outer(first: EndForces, last: EndForces) -> EndForces:
    values = {}
    for name in EndForces._fields:
        values[name] = copy(getattr(first if name.endswith("start") else last, name))
    return EndForces(**values)


def _add_load(case: Case, member: Member, load: PointLoad, sense: int) -> None:
    loads, index, length = case.loads[member.index], member.index, member.L
    lift = sense * load.couple / length
    across = (load.across * load.to_end / length - lift, load.across * load.at / length + lift)
    along = (load.along * load.to_end / length, load.along * load.at / length)
    span = SimpleSpan(length, MemberLoads(points=[load]), across[0], along[0], ZERO, sense)
    moments = member.bending.held(span, f"{case.name}: from a node").moments
    loads.points.append(load)
    for listed, sums, pair in (
        (loads.across, case.across, across),
        (loads.along, case.along, along),
        (loads.fixed_end, case.fixed_end, moments),
    ):
        listed.append(pair)
        sums[index] = _plus(sums[index], pair)


def _plus(one: Pair, other: Pair) -> Pair:
    return one[0] + other[0], one[1] + other[1]
