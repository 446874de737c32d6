"""A uniform member under axial force, by stability functions.

With z = N L²/EI, which is negative in compression, and u = √|z|,

    M_ij = (EI/L) (s θ_i + sc θ_j − (s + sc) R) + C_ij

Everything else is written in c_n(z) = 1/n! + z/(n + 2)! + z²/(n + 4)! + …, of which c_0 is cos u or cosh u. So one
formula serves for compression, for tension and for no force at all, and an edit may turn one into another.
"""

from math import factorial
from typing import NamedTuple

from calcsheets.frames.live.bending import Uniform
from calcsheets.frames.live.member_loads import LineLoad, MemberLoads, Pair, PointLoad
from calcsheets.frames.live.parts import Member
from calcsheets.model.units import FORCE, MOMENT
from calcsheets.working.expr import ZERO, Expr, as_expr, call, copy, sqrt, when
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, blank_if_zero

NEAR_ZERO = 0.03  # of z. Within this the closed forms of s and sc cancel, and their series are used


def series_function(n: int, z: Expr) -> Expr:
    """c_n(z), for n from 2: its series near zero, or else from a cosine or a sine less its first terms."""
    series = as_expr(1)
    for term in range(6, 0, -1):
        series = 1 + z * series / ((n + 2 * term) * (n + 2 * term - 1))
    if n % 2:
        whole = when(z < 0, call("SIN", sqrt(-z)), call("SINH", sqrt(z))) / sqrt(abs(z))
    else:
        whole = when(z < 0, call("COS", sqrt(-z)), call("COSH", sqrt(z)))
    first_terms = 1 + z / factorial(n - 2) if n > 3 else 1
    return when(abs(z) < 1, series / factorial(n), (whole - first_terms) / z ** (n // 2))


class _Shape(NamedTuple):
    """The deflection, over L, at a share ξ of the length when the near end is rotated by one radian."""

    slope: Expr
    value: Expr
    once: Expr  # integrated over ξ
    twice: Expr


class Bowed(Uniform):
    """Its fixed-end moments are the work of the loads on the shape that a unit end rotation gives."""

    is_uniform = False

    def __init__(self, member: Member, tension: Expr, shapes: Table) -> None:
        plain = member.bending
        super().__init__(plain.L, plain.EI, plain.m, plain.sense)
        self.name, self.shapes = member.name, shapes
        self.z = z = (tension * self.L**2 / self.EI).called(sub("z", member.number))
        self.u = u = sqrt(abs(z)).called(sub("u", member.number))
        sin, cos, sinh, cosh = (call(name, u) for name in ("SIN", "COS", "SINH", "COSH"))
        pressed, pulled = 2 - 2 * cos - u * sin, 2 - 2 * cosh + u * sinh
        near = when(z < 0, u * (sin - u * cos) / pressed, u * (u * cosh - sinh) / pulled)
        far = when(z < 0, u * (u - sin) / pressed, u * (sinh - u) / pulled)
        self.s = when(abs(z) < NEAR_ZERO, 4 + 2 * z / 15 - 11 * z**2 / 6300 + z**3 / 27000, near).called("s")
        self.sc = when(abs(z) < NEAR_ZERO, 2 - z / 30 + 13 * z**2 / 12600 - 11 * z**3 / 378000, far).called("sc")
        own = (self.s / 2).called(sub("a", member.number))
        self.near, self.far = (own, own), (self.sc / 2).called(sub("b", member.number))
        self.gain = (6 / (self.s + self.sc)).called("ψ")  # of a uniform load's fixed-end moments

    def under_point(self, load: PointLoad) -> Pair:
        if load.across.is_zero and load.couple.is_zero:
            return ZERO, ZERO
        near, far = self._shape(load.at / self.L), self._shape(load.to_end / self.L)
        moment = self.sense * load.across * self.L
        return -moment * near.value - load.couple * near.slope, moment * far.value - load.couple * far.slope

    def under_line(self, load: LineLoad) -> Pair:
        q1, q2 = load.across
        if q1.is_zero and q2.is_zero:
            return ZERO, ZERO
        if q1 is q2 and load.start.is_zero and load.stop is self.L:
            start, end = super().under_line(load)
            return self.gain * start, self.gain * end
        first, last = load.start / self.L, as_expr(1) if load.stop is self.L else load.stop / self.L
        start, end = self._work(first, last, q1, q2), self._work(1 - last, 1 - first, q2, q1)
        return -self.sense * start, self.sense * end

    def _work(self, first: Expr, last: Expr, q1: Expr, q2: Expr) -> Expr:
        """∫ q y dx, by parts."""
        near, far = self._shape(first), self._shape(last)
        slope = ZERO if q1 is q2 else (q2 - q1) / (last - first)
        return self.L**2 * (q2 * far.once - q1 * near.once - slope * (far.twice - near.twice))

    def _shape(self, share: Expr) -> _Shape:
        if share.is_zero:
            return _Shape(as_expr(1), ZERO, ZERO, ZERO)
        x = copy(share)
        z = self.z * x**2
        c4, c5 = series_function(4, z), series_function(5, z)
        c3, c2 = as_expr(1) / 6 + z * c5, 0.5 + z * c4
        c1, shear = 1 + z * c3, self.s + self.sc + self.z
        found = _Shape(
            slope=1 - self.s * x * c1 + shear * x**2 * c2,
            value=x - self.s * x**2 * c2 + shear * x**3 * c3,
            once=x**2 / 2 - self.s * x**3 * c3 + shear * x**4 * c4,
            twice=x**3 / 6 - self.s * x**4 * c4 + shear * x**5 * c5,
        )
        self.shapes.add(self.name, x, z, c5, c4, c3, c2, *found)
        return found


class BowingTables:
    """The working of one pass: each member's stability functions, and its fixed-end moments under its axial force."""

    def __init__(self) -> None:
        self._greatest = 0.0
        self.functions = Table(
            "Stability functions",
            [
                Column("Member"),
                Column("Mean tension", FORCE, "N", rule=True),
                Column("Load ratio", symbol="z"),
                Column(symbol="u"),
                Column("Stiffness", symbol="s", rule=True),
                Column("Carried over", symbol="sc"),
                Column("Near factor", symbol="a", rule=True),
                Column("Far factor", symbol="b"),
                Column("Factor on wL²/12", symbol="ψ", rule=True),
                Column("Fixed-end moment, start", MOMENT, sub("C", "i")),
                Column("Fixed-end moment, end", MOMENT, sub("C", "j")),
            ],
            "N is from the pass before. Without it, s = 4 and sc = 2. These are the forms for compression: tension "
            "takes the hyperbolic ones, and a very small force their series.",
            "z = (N L^2)/EI; u = √(−z); s = (u (sin u − u cos u))/(2 − 2 cos u − u sin u); "
            "sc = (u (u − sin u))/(2 − 2 cos u − u sin u); a = s/2; b = sc/2; ψ = 6/(s + sc)",
            name="stability functions",
        )
        self.shapes = Table(
            "Shapes under a unit end rotation",
            [
                Column("Member"),
                Column("From the near end, over L", symbol="ξ", rule=True),
                Column(symbol="z ξ²"),
                *(Column(symbol=sub("c", n), rule=n == 5) for n in (5, 4, 3, 2)),
                Column("Slope", symbol="y′", rule=True),
                Column("Deflection, over L", symbol="y"),
                Column("Its integral", symbol=sub("Y", 1)),
                Column("And that one's", symbol=sub("Y", 2)),
            ],
            "For point loads, and for line loads that are partial or vary. A fixed-end moment is the work of the load "
            "on this shape. The functions c are 1/n! + z ξ²/(n + 2)! + …",
            "y = ξ − s ξ^2 c_2 + (s + sc + z) ξ^3 c_3",
            worked=(),
            report="full",
        )

    @property
    def tables(self) -> list[Table]:
        return [table for table in (self.functions, self.shapes) if table.rows]

    def add(self, member: Member, tension: Expr, loads: MemberLoads, curvature: Expr) -> tuple[Bowed, Pair]:
        """A beam under its tension, and its fixed-end moments."""
        self.shapes.group()
        bowed = Bowed(member, tension, self.shapes)
        pairs = [*map(bowed.under_point, loads.points), *map(bowed.under_line, loads.lines)]
        pairs.append(bowed.under_curvature(curvature))  # held straight, it does not bow
        start, end = member.summed("C", pairs)
        factors = (bowed.z, bowed.u, bowed.s, bowed.sc, bowed.near[0], bowed.far, bowed.gain)
        if abs(bowed.z.value) >= self._greatest:  # the report works through the member that is most affected
            self._greatest, self.functions.worked = abs(bowed.z.value), [bowed.z, bowed.s, bowed.sc]
        self.functions.add(member.name, tension, *factors, blank_if_zero(start), blank_if_zero(end))
        return bowed, (start, end)
