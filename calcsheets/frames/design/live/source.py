"""For one case or combination: the live values among which an effect's extreme lies."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.effects import AT_ENDS, AT_NODES, BENT, COLUMN_ENDS, DIMENSIONS, STRESSES
from calcsheets.frames.design.live.acting import Acting, MemberForces, Reader, reader_of
from calcsheets.frames.design.live.deflected import SHARES, Deflected
from calcsheets.frames.design.live.deflections import DeflectionTables, ends_across
from calcsheets.frames.design.live.forces import ForceTables
from calcsheets.frames.design.live.patterns import Patterns
from calcsheets.frames.design.peaks import Peak, short, worst
from calcsheets.frames.live.parts import Member
from calcsheets.frames.results.segments import MOST_STATIONS, positions
from calcsheets.frames.results.shape import Shape
from calcsheets.frames.results.values import CaseResult
from calcsheets.model.units import Dimension
from calcsheets.working.expr import ZERO, Expr, as_expr, copy, maximum, minimum

WORDS = {1: "Greatest", -1: "Least"}
NUDGE = 2e-6  # of a member's length: clear of a point load whose place is known to six figures
Seed = Callable[[int, bool, str, int, int], float]  # row, patterned, effect, sign, member: where the engine finds it


class LiveSource:
    """``patterns`` is None if the pattern cases have not been solved by parts."""

    def __init__(
        self, analysis: Analysis, shape: Shape, results: list[CaseResult], scales: dict[Any, float], seed: Seed
    ) -> None:
        self.frame, self.shape, self.scales, self.seed = analysis.live, shape, scales, seed
        self.supports = {node: number for number, node in enumerate(analysis.frame.supported.tolist())}
        self.rows = [self._acting(row, result) for row, result in enumerate(results)]
        self.moves = results[0].displacements[0].ux.op != "fixed"
        self.sheared = (analysis.frame.shear_flexibility > 0).tolist()  # their peaks are not where the sections level
        self.patterns: Patterns | None = None
        self.precision = 1e-6  # of the results, as a share of their scale
        self.forces = ForceTables(self.frame.sense, scales)
        self.deflections = DeflectionTables(scales)
        self.peaks_hold: list[Expr] = []  # that no section of a pattern envelope is worse than the peak found
        self._members: dict[tuple[Acting, int], MemberForces] = {}
        self._options: dict[tuple[Acting, str, int], dict[int, list[Peak]]] = {}
        self._patterned: dict[tuple[Acting, str, int, int], list[Peak]] = {}
        self._curves: dict[tuple[Acting, str, int], Deflected] = {}
        self._at_ends: dict[tuple[int, str, int, int, int], Peak] = {}

    def _acting(self, row: int, result: CaseResult) -> Acting:
        cases = self.frame.cases
        if row < len(cases):
            factors = [as_expr(float(number == row)) for number in range(len(cases))]
        else:
            factors = self.frame.combinations[result.name]
        return Acting(row, result, list(zip(factors, cases, strict=True)), result.name)

    def follows(self, row: int, effect: str, place: int) -> bool:
        """Whether formulas can give this effect."""
        if effect in AT_NODES or effect in AT_ENDS or effect == "drift":
            return self.moves or effect not in ("ux", "uy", "drift")
        member = self.frame.members[place]
        if len(positions(member, self._forces(self.rows[row], member).loads)) > MOST_STATIONS:
            return False
        if effect in BENT and member.bar:  # straight, unless one face is warmer
            return self.moves and all(case.curvature[place].is_zero for case in self.frame.cases)
        if effect in BENT:
            return self.moves and member.bending.is_prismatic and not self.sheared[place]
        return effect not in STRESSES or member.bending.is_prismatic

    def options(self, row: int, effect: str, sign: int, place: int, patterned: bool) -> list[Peak]:
        whole = self.rows[row]
        patterned = patterned and self.patterns is not None and bool(self.patterns.entering(whole))
        if effect in AT_NODES:
            title = f"{effect} at {self.frame.joints[place].name}"
            return [
                self.at_point(row, reader_of(effect, place, self.supports), sign, DIMENSIONS[effect], title, patterned)
            ]
        member = self.frame.members[place]
        if effect in AT_ENDS:
            return [self.at_end(row, "M", sign, member, AT_ENDS.index(effect), patterned)]
        if effect == "drift":
            return [self._drift(row, sign, member, patterned)]
        if patterned:
            if (whole, effect, sign, place) not in self._patterned:
                self._patterned[whole, effect, sign, place] = self._under_patterns(whole, effect, sign, member)
            return self._patterned[whole, effect, sign, place]
        key = (whole, effect, place)
        if key not in self._options:
            seeds = {way: self.seed(row, False, effect, way, place) for way in WORDS} if effect in BENT else {}
            self._options[key] = self._along(whole, effect, member, seeds)
        return self._options[key][sign]

    def at_point(self, row: int, read: Reader, sign: int, dimension: Dimension, title: str, patterned: bool) -> Peak:
        acting = self._worst_for(row, read, sign, dimension, title) if patterned else self.rows[row]
        return acting.peak(acting.read(read))

    def _worst_for(self, row: int, read: Reader, sign: int, dimension: Dimension, title: str) -> Acting:
        """The row under its worst pattern, if it has any."""
        acting = self.rows[row]
        if self.patterns is None or not self.patterns.entering(acting):
            return acting
        return self.patterns.worst(acting, lambda part: read(part.result), sign, dimension, f"{WORDS[sign]} {title}")

    def _drift(self, row: int, sign: int, member: Member, patterned: bool) -> Peak:
        """With the sways of the column's top and foot."""
        nodes = self.shape.span_of[member.index].nodes
        sways = {end: reader_of("ux", nodes[place], self.supports) for end, place in COLUMN_ENDS.items()}

        def drift(result: CaseResult) -> Expr:
            return sways["top"](result) - sways["foot"](result)

        acting = self.rows[row]
        if patterned:
            acting = self._worst_for(row, drift, sign, DIMENSIONS["drift"], f"drift of {member.name}")
        peak = acting.peak(acting.read(drift))
        return replace(peak, together=lambda end: acting.read(sways[end]) if end in sways else None)

    def at_end(self, row: int, effect: str, sign: int, member: Member, side: int, patterned: bool) -> Peak:
        x = member.L if side else ZERO
        acting = self.rows[row]
        if not (patterned and self.patterns is not None and self.patterns.entering(acting)):
            return acting.peak(self._value(acting, effect, member, x), x, self._forces(acting, member))
        key = (row, effect, sign, member.index, side)
        if key not in self._at_ends:
            title = f"{WORDS[sign]} {effect} in {member.ends[side].label}"
            part_of = partial(self._value, effect=effect, member=member, x=x)
            acting = self.patterns.worst(acting, part_of, sign, DIMENSIONS[effect], title)
            self._at_ends[key] = acting.peak(part_of(acting), x, self._forces(acting, member))
        return self._at_ends[key]

    def _forces(self, acting: Acting, member: Member) -> MemberForces:
        if (acting, member.index) not in self._members:
            self._members[acting, member.index] = MemberForces(acting, member)
        return self._members[acting, member.index]

    def _ends_across(self, acting: Acting, effect: str, member: Member) -> tuple[Expr, Expr]:
        return ends_across(acting, effect, member, self.shape, self.frame.members)

    def _value(self, acting: Acting, effect: str, member: Member, x: Expr) -> Expr:
        forces = self._forces(acting, member)
        if effect in STRESSES:
            area, modulus = _section(effect, member)
            direct = ZERO if area is None else forces.at("N", x) / area
            return direct + (ZERO if modulus is None else forces.at("M", x) / modulus)
        if effect not in BENT:
            return forces.at(effect, x)
        if x.is_zero or x is member.L:
            return self._ends_across(acting, effect, member)[0 if x.is_zero else 1]
        return self.curve(acting, effect, member).at(x)

    def curve(self, acting: Acting, effect: str, member: Member) -> Deflected:
        key = (acting, effect, member.index)
        if key not in self._curves:
            ends = self._ends_across(acting, effect, member)
            self._curves[key] = self.deflections.curve(effect, self._forces(acting, member), ends)
        return self._curves[key]

    def _peaks_at_an_end(self, acting: Acting, effect: str, member: Member) -> bool:
        forces = self._forces(acting, member)
        if effect in BENT:
            return member.bar
        return forces.is_straight if effect in ("V", "N") else not forces.is_loaded

    def _along(self, acting: Acting, effect: str, member: Member, seeds: dict[int, float]) -> dict[int, list[Peak]]:
        """By sign, under one loading."""
        forces = self._forces(acting, member)
        if effect == "M" and not acting.on:
            peaks = acting.result.members[member.index].peaks
            high, low = (
                acting.peak(peaks.M_max, peaks.M_max_at, forces),
                acting.peak(peaks.M_min, peaks.M_min_at, forces),
            )
            return {1: [high], -1: [low]}
        if self._peaks_at_an_end(acting, effect, member):
            found = [acting.peak(self._value(acting, effect, member, x), x, forces) for x in (ZERO, member.L)]
        elif effect in BENT:
            bent = self.deflections.peaks(acting, self.curve(acting, effect, member), seeds)
            return {sign: [peak] for sign, peak in bent.items()}
        elif effect == "M":
            return {sign: self.forces.moment(forces, sign) for sign in seeds}
        elif effect in STRESSES:
            found = self.forces.stress(forces, "+y" if effect == "stress top" else "−y", *_section(effect, member))
        else:
            found = self.forces.force(effect, forces)
        return dict.fromkeys(WORDS, found)

    def _under_patterns(self, whole: Acting, effect: str, sign: int, member: Member) -> list[Peak]:
        """The worst pattern for each end, and for the section at which the envelope peaked when it was solved."""
        assert self.patterns is not None
        start, end = (self.at_end(whole.row, effect, sign, member, side, True) for side in (0, 1))
        if self._peaks_at_an_end(whole, effect, member):
            return [start, end]
        seed = self._seed_within(whole, effect, sign, member)
        part_of = partial(self._value, effect=effect, member=member, x=seed * member.L)
        title = f"{WORDS[sign]} {effect} within {member.name}"
        acting = self.patterns.worst(whole, part_of, sign, DIMENSIONS[effect], title)
        options = self._along(acting, effect, member, {sign: seed})[sign]
        within = worst(options, sign, self.scales.get(DIMENSIONS[effect], 0.0))
        self._guard(whole, effect, sign, member, [start, within, end], title)
        return [start, within, end]

    def _envelope(self, whole: Acting, effect: str, sign: int, member: Member, x: Expr) -> Expr:
        assert self.patterns is not None
        return self.patterns.envelope(whole, partial(self._value, effect=effect, member=member, x=x), sign)

    def _seed_within(self, whole: Acting, effect: str, sign: int, member: Member) -> float:
        """On the worse side of any jump. If the peak is at an end, the middle is as good as any."""
        seed = self.seed(whole.row, True, effect, sign, member.index)
        if not NUDGE < seed < 1 - NUDGE:
            return 0.5
        sides = [round(seed + step, 6) for step in (-NUDGE, NUDGE)]
        return max(sides, key=lambda share: self._envelope(whole, effect, sign, member, share * member.L).value)

    def _guard(self, whole: Acting, effect: str, sign: int, member: Member, options: list[Peak], title: str) -> None:
        """An edit may move the peak to where another pattern is worse. The envelope then tops it at some section."""
        patterns, dimension = self.patterns, DIMENSIONS[effect]
        assert patterns is not None

        def at_share(acting: Acting, share: float) -> Expr:
            return self._value(acting, effect, member, share * member.L)

        def at_section(acting: Acting, number: int) -> Expr:
            if effect in BENT:
                return self.deflections.samples(self.curve(acting, effect, member))[number]
            return patterns.at_sections(acting, at_share, dimension, f"{effect} in {member.name}")[number]

        place: Any = options[1].at
        there = copy(sign * self._envelope(whole, effect, sign, member, _inside(member, place, whole)))
        patterns.peaks.add(whole.result.name, title, dimension, options[1].value, place, there)
        sections = [patterns.envelope(whole, partial(at_section, number=n), sign) for n in range(len(SHARES))]
        found = maximum(sign * as_expr(peak.value) for peak in options)
        margin = self.precision * (abs(found) + short(self.scales.get(dimension, 0.0)))
        self.peaks_hold.append(maximum([*sections, sign * there]) <= found + margin)


def _inside(member: Member, x: Expr, acting: Acting) -> Expr:
    """Clear of any point load that stands on the member's very end."""
    if not any(case.loads[member.index].points for _, case in acting.on_member(member.index)):
        return x
    return maximum([NUDGE * member.L, minimum([(1 - NUDGE) * member.L, x])])


def _section(effect: str, member: Member) -> tuple[Expr | None, Expr | None]:
    """A, and W with the sign that makes M/W a tension."""
    moduli = member.section.moduli
    if moduli is None or member.bar:
        return member.section.A, None
    return member.section.A, -moduli[0] if effect == "stress top" else moduli[1]
