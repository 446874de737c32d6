"""The peaks of a member's deflected curve, live.

Without loads between its ends the curve is a cubic, and a formula gives the places where it is level. Otherwise it is
read at some sections, and Newton's method climbs from the best of them. One of them is the place of the peak as it was
solved.
"""

from collections.abc import Container
from typing import Any

from calcsheets.frames.design.live.acting import Acting, MemberForces
from calcsheets.frames.design.live.deflected import SHARES, Deflected
from calcsheets.frames.design.peaks import TIE, Peak, short
from calcsheets.frames.live.member_loads import Pair
from calcsheets.frames.live.parts import Member
from calcsheets.frames.results.segments import zero_shear
from calcsheets.frames.results.shape import Shape
from calcsheets.model.units import ANGLE, DISPLACEMENT, FORCE, LENGTH, LINE_LOAD, MOMENT
from calcsheets.working.expr import ZERO, Expr, copy, maximum, minimum, pick, position, total, when
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value, blank_if_zero

STEPS = 3
MEASURED = {"deflection": "as it moves", "sag": "from the chord"}
_EXTREMES = {1: maximum, -1: minimum}


def ends_across(acting: Acting, effect: str, member: Member, shape: Shape, members: list[Member]) -> Pair:
    """The displacements of a member's ends along its local y: whole, or from the chord of its span."""

    def across(node: int) -> Expr:
        up = acting.read(lambda result: result.displacements[node].uy)
        right = acting.read(lambda result: result.displacements[node].ux)
        return up * member.c - right * member.s

    nodes = [end.joint.index for end in member.ends]
    if effect == "deflection":
        return across(nodes[0]), across(nodes[1])
    span, found = shape.span_of[member.index], []
    first, last = span.chord
    for node in nodes:
        if node in span.chord:
            found.append(ZERO)
        elif span.root is not None:
            found.append(across(node) - across(span.root))
        else:
            lengths = [members[index].L for index in span.members]
            share = total(lengths[: span.nodes.index(node)]) / total(lengths)
            found.append(across(node) - across(first) * (1 - share) - across(last) * share)
    return found[0], found[1]


class DeflectionTables:
    def __init__(self, scales: dict[Any, float]) -> None:
        self.scale = scales[DISPLACEMENT]
        keys = [Column("Case"), Column("Member"), Column("Measured")]
        self.curves = Table(
            "Deflected curves",
            [
                *keys,
                Column("Sagging moment, start", MOMENT, sub("M", "i"), rule=True),
                Column("Shear, start", FORCE, sub("V", "i")),
                Column("Even load", LINE_LOAD, "q"),
                Column("Start", DISPLACEMENT, sub("δ", "i"), rule=True),
                Column("End", DISPLACEMENT, sub("δ", "j")),
                Column("Rotation, start", ANGLE, sub("θ", "i")),
            ],
            "The curvature is integrated twice from the start. The rotation there brings the curve to the other end.",
            "δ = δ_i − θ_i x + ∫∫ (M/EI + κ) dx dx",
            keys=3,
            scales=scales,
            in_report=False,
        )
        self.cubics = Table(
            "Peaks of the members that have no load",
            [
                *keys,
                Column("Rotation, start", ANGLE, "θ", rule=True),
                Column("Curvature, start", LENGTH**-1, "κ"),
                Column("Its slope", LENGTH**-2, "g"),
                Column("Level at", LENGTH, sub("x", 1), rule=True),
                Column("Deflection there", DISPLACEMENT, sub("δ", 1)),
                Column("Or at", LENGTH, sub("x", 2)),
                Column("Deflection there", DISPLACEMENT, sub("δ", 2)),
                Column("Greatest", DISPLACEMENT, "δ", rule=True),
                Column("at", LENGTH, "x"),
                Column("Least", DISPLACEMENT, "δ", rule=True),
                Column("at", LENGTH, "x"),
            ],
            "The slope is a quadratic. A root that lies outside the member is moved to the nearer end.",
            "θ − κ x − (g x^2)/2 = 0",
            keys=3,
            scales=scales,
            in_report=False,
        )
        self.sections = Table(
            "Deflections at sections",
            [*keys, *(Column(f"At {share} L", DISPLACEMENT, rule=share == SHARES[0]) for share in SHARES)],
            keys=3,
            scales=scales,
            in_report=False,
        )
        self.searches = Table(
            "Peaks of the loaded members",
            [
                *keys,
                Column("Peak"),
                Column("Best section", LENGTH, sub("x", 0), rule=True),
                *(Column(f"Step {step}", LENGTH, sub("x", step)) for step in range(1, STEPS + 1)),
                Column("Deflection", DISPLACEMENT, "δ", rule=True),
                Column("at", LENGTH, "x"),
            ],
            "Newton's method seeks the place of no slope. The peak is there, or at an end.",
            keys=4,
            scales=scales,
            in_report=False,
        )
        self._keys: dict[Deflected, list[Value]] = {}
        self._samples: dict[Deflected, list[Expr]] = {}

    def tables(self) -> list[Table]:
        return [table for table in (self.curves, self.cubics, self.sections, self.searches) if table.rows]

    def curve(self, effect: str, forces: MemberForces, ends: Pair) -> Deflected:
        """Adds its row."""
        curve = Deflected(forces, ends)
        keys = self._keys[curve] = [forces.acting.result.name, forces.member.name, MEASURED[effect]]
        even = blank_if_zero(curve.even)
        self.curves.add(*keys, curve.moment, curve.shear, even, *curve.ends, curve.rotation)
        return curve

    def samples(self, curve: Deflected) -> list[Expr]:
        """At each of SHARES."""
        if curve not in self._samples:
            self._samples[curve] = [copy(curve.at(share * curve.length)) for share in SHARES]
            self.sections.add(*self._keys[curve], *self._samples[curve])
        return self._samples[curve]

    def peaks(self, acting: Acting, curve: Deflected, seeds: dict[int, float]) -> dict[int, Peak]:
        """By sign. ``seeds`` has, for each sign that is wanted, a share of the length at which to look too."""
        if curve.is_cubic:
            return self._of_cubic(acting, curve, seeds)
        found = {}
        for sign, seed in seeds.items():
            places = self._climb(curve, sign, seed)
            value = copy(_EXTREMES[sign]([curve.at(places[-1]), *curve.ends]))
            at = self._place(curve, value, places[-1])
            self.searches.add(*self._keys[curve], "greatest" if sign > 0 else "least", *places, value, at)
            found[sign] = acting.peak(value, at)
        return found

    def _of_cubic(self, acting: Acting, curve: Deflected, signs: Container[int]) -> dict[int, Peak]:
        fall = curve.fall(TIE * short(self.scale))
        roots = [*zero_shear(fall), ZERO, ZERO]  # the start stands for one that it lacks
        first, second = copy(roots[0]), copy(roots[1])
        at_first, at_second = copy(curve.at(first)), copy(curve.at(second))
        cells: list[Value] = [fall.shear, fall.load, fall.slope, first, at_first, second, at_second]
        found = {}
        for sign, extreme in _EXTREMES.items():
            if sign not in signs:
                cells += [None, None]
                continue
            value = copy(extreme([at_first, at_second, *curve.ends]))
            is_first = at_first >= at_second if sign > 0 else at_first <= at_second
            at = self._place(curve, value, when(is_first, first, second))
            cells += [value, at]
            found[sign] = acting.peak(value, at)
        self.cubics.add(*self._keys[curve], *cells)
        return found

    def _tie(self, value: Expr) -> Expr:
        return TIE * (abs(value) + short(self.scale))

    def _place(self, curve: Deflected, peak: Expr, within: Expr) -> Expr:
        """An end, if the peak is there."""
        tie = self._tie(peak)
        at_start, at_end = (abs(peak - end) <= tie for end in curve.ends)
        return when(at_start, ZERO, when(at_end, curve.length, within))

    def _climb(self, curve: Deflected, sign: int, seed: float) -> list[Expr]:
        samples = self.samples(curve)
        best = _EXTREMES[sign](samples)
        share = pick(position(best, samples, self._tie(best) + 1e-100), SHARES)
        if 0 < seed < 1:
            there = curve.at(seed * curve.length)
            share = when(there >= best if sign > 0 else there <= best, seed, share)
        places = [copy(share * curve.length)]
        for _ in range(STEPS):
            places.append(copy(curve.step(places[-1], sign)))
        return places
