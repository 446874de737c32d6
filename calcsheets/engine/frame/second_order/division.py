"""Members divided for the power series.

A link is an equal part of a member, too short to buckle by itself or to magnify rounding. A segment is a part of a link
in which no load starts or stops, and the section changes little.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calcsheets.engine.frame.alone.state import CannotStand
from calcsheets.engine.frame.curves import SAME_PLACE, Segments, containing, curve_on, cut_at
from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.numerics import polynomials
from calcsheets.engine.numerics.intervals import hull, rescaled
from calcsheets.model.frame import Array, Frame, Loads, counting
from calcsheets.model.sections_along import law_changes, ratios

LINK_REACH = 2.5  # the most that u = h √(N/EI) is for a link. With both ends held, it would buckle at 2π
MOST_LINKS = 1024  # in one member
SECTION_STEP = 1.25  # the most by which I or the depth changes along a segment
_SAMPLES = (1 - np.cos((np.arange(9) + 0.5) * np.pi / 9)) / 2
_FIT = np.linalg.inv(np.vander(_SAMPLES, increasing=True))


class Buckles(Exception):
    """The axial forces leave the structure without stiffness."""


@dataclass(frozen=True, eq=False)
class Division:
    """Polynomials are (powers, segments), in the share of each segment's length. A bar is a beam with no N here."""

    frame: Frame
    links: Segments
    segments: Segments
    bending: Array  # 1/EI
    shear: Array  # 1/(G A_s)
    curvature: Array  # free thermal curvature
    variation: Array  # the tension, less the member's mean
    load: Array  # towards local y
    bed: Array  # the modulus, where it bears
    jumps: Array  # (2, segments): in M and in the shear, at each segment's start
    end_jumps: Array  # (2, members): the same at each member's very end

    @cached_property
    def link(self) -> Array:
        """Of each segment."""
        return containing(self.links, self.frame.lengths, self.segments.member, self.segments.middle)

    @cached_property
    def offset(self) -> Array:
        """From each segment's link to the segment."""
        return self.segments.start - self.links.start[self.link]

    @cached_property
    def ranks(self) -> list[Array]:
        """The first segments of all links, then the second ones, and so on."""
        rank = counting(np.bincount(self.link))
        return np.split(np.argsort(rank, kind="stable"), np.cumsum(np.bincount(rank))[:-1])

    @cached_property
    def first_links(self) -> Array:
        return np.searchsorted(self.links.member, np.arange(len(self.frame.members)))

    @cached_property
    def last_links(self) -> Array:
        return np.append(self.first_links[1:], len(self.links.member)) - 1

    @cached_property
    def is_plain(self) -> bool:
        """Whether N and the section are constant along each segment, with no shear strain and no bed."""
        is_constant = len(self.variation) == len(self.bending) == len(self.curvature) == 1
        return is_constant and not (self.shear.any() or self.bed.any())

    @cached_property
    def _bounds(self) -> tuple[Array, Array]:
        return hull(self.bending).max(axis=0), hull(self.shear).max(axis=0)

    def tension(self, means: Array) -> Array:
        """Along the segments, for these mean tensions of the members."""
        found = self.variation.copy()
        found[0] += means[self.segments.member]
        return found * ~self.frame.bar[self.segments.member]

    def wave_numbers(self, means: Array) -> Array:
        """For each segment, a bound on how fast its curves turn or grow, per length."""
        bending, shear = self._bounds
        tensions = self.tension(means)
        if len(tensions) > 1:
            tensions = hull(tensions)
        softening = 1 + np.minimum(tensions.min(axis=0), 0.0) * shear
        if (softening <= 0).any():
            raise Buckles
        return np.sqrt(
            (np.abs(tensions).max(axis=0) * bending + self.bed * shear) / softening + np.sqrt(self.bed * bending)
        )

    def is_fine_enough(self, means: Array) -> bool:
        return bool((self.wave_numbers(means) * self.links.length[self.link]).max() < 2 * LINK_REACH)


def divide(first_order: Diagrams, means: Array, mean_forces: bool = False) -> Division:
    """For a frame with no node along a member, and mean tensions much like these.

    With ``mean_forces``, each member's axial force is taken as uniform.
    """
    frame = first_order.solution.frame
    coarse = _division(first_order, np.ones(len(frame.members), int))
    reach = np.zeros(len(frame.members))
    np.maximum.at(reach, coarse.segments.member, coarse.wave_numbers(means))
    # Powers of two, so that the cuts of different combinations mostly coincide.
    counts = 2 ** np.ceil(np.log2(np.maximum(reach * frame.lengths / LINK_REACH, 1.0)))
    if counts.max() > MOST_LINKS:
        member = int(counts.argmax())
        if means[member] < 0 and not frame.bed[member]:
            raise Buckles
        raise CannotStand(
            f"has a member, '{frame.members[member]}', too slender for its axial force to be worked as a beam",
            "Set its type to bar, or check its I and the units.",
        )
    found = coarse if counts.max() == 1 else _division(first_order, counts.astype(int))
    return replace(found, variation=0 * found.variation[:1]) if mean_forces else found


def _division(first_order: Diagrams, counts: Array) -> Division:
    frame, loads = first_order.solution.frame, first_order.solution.loads
    member = np.repeat(np.arange(len(counts)), counts)
    length = (frame.lengths / counts)[member]
    links = Segments(member, counting(counts) * length, length)
    segments = _segments(frame, loads, links)
    variation = rescaled(curve_on(first_order, "N", segments)[:, 0], 0.0, segments.length)
    variation[0] -= first_order.solution.axial[0, segments.member]
    bending, shear, curvature = _sections(frame, loads, segments)
    jumps, end_jumps = _jumps(frame, loads, segments)
    load, bed = _line_load(frame, loads, segments), _bed(frame, segments)
    variation = polynomials.trimmed(variation)
    return Division(frame, links, segments, bending, shear, curvature, variation, load, bed, jumps, end_jumps)


def _segments(frame: Frame, loads: Loads, links: Segments) -> Segments:
    cuts = [(links.member, links.start), (loads.points["member"], loads.points["at"]), law_changes(frame)]
    for stretches in (loads.lines, frame.contact):
        cuts += [(stretches["member"], stretches["from"]), (stretches["member"], stretches["to"])]
    while True:
        segments = cut_at(frame.lengths, *map(np.concatenate, zip(*cuts, strict=True)))
        if not frame.tapers:
            return segments
        section = ratios(frame, segments.member, segments.start + _SAMPLES[:, None] * segments.length)
        steep = np.zeros(len(segments.member), bool)
        for values in (section.inertia, section.depth, section.shear_area):
            steep |= values.max(axis=0) > SECTION_STEP * values.min(axis=0)
        steep &= segments.length > 1e-6 * frame.lengths[segments.member]
        if not steep.any():
            return segments
        cuts.append((segments.member[steep], segments.middle[steep]))


def _sections(frame: Frame, loads: Loads, segments: Segments) -> tuple[Array, Array, Array]:
    """1/EI, 1/(G A_s) and the free curvature. Any EI serves for a bar, whose own bending holds nothing."""
    member = segments.member
    bending = 1 / (frame.E * np.where(frame.bar, frame.A**2, frame.I))[member]
    shear = np.where(frame.bar, 0.0, frame.shear_flexibility)[member]
    curvature = np.zeros(len(member)) if loads.curvatures is None else loads.curvatures[0, member]
    if not frame.tapers:
        return bending[None], shear[None], curvature[None]
    section = ratios(frame, member, segments.start + _SAMPLES[:, None] * segments.length)
    return _fitted(bending / section.inertia), _fitted(shear / section.shear_area), _fitted(curvature / section.depth)


def _fitted(samples: Array) -> Array:
    found = _FIT @ (samples - samples[0])
    found[0] += samples[0]
    return polynomials.trimmed(found)


def _covered(frame: Frame, stretches: Array, segments: Segments) -> tuple[Array, Array]:
    """For each segment that one of these stretches covers: the number of the stretch, and that of the segment."""
    member, nudge = stretches["member"], 2 * SAME_PLACE * frame.lengths[stretches["member"]]
    first = containing(segments, frame.lengths, member, stretches["from"] + nudge)
    counts = np.maximum(containing(segments, frame.lengths, member, stretches["to"] - nudge) - first + 1, 0)
    return np.repeat(np.arange(len(stretches)), counts), np.repeat(first, counts) + counting(counts)


def _line_load(frame: Frame, loads: Loads, segments: Segments) -> Array:
    line, segment = _covered(frame, loads.lines, segments)
    lines = loads.lines[line]
    first, last = lines["wy"].T
    slope = (last - first) / (lines["to"] - lines["from"])
    terms = (first + slope * (segments.start[segment] - lines["from"]), slope * segments.length[segment])
    return np.array([np.bincount(segment, term, len(segments.member)) for term in terms], float)


def _bed(frame: Frame, segments: Segments) -> Array:
    bears = np.zeros(len(segments.member), bool)
    bears[_covered(frame, frame.contact, segments)[1]] = True
    return frame.bed[segments.member] * bears


def _jumps(frame: Frame, loads: Loads, segments: Segments) -> tuple[Array, Array]:
    member, at = loads.points["member"], loads.points["at"]
    lengths = frame.lengths[member]
    inside = at < lengths * (1 - SAME_PLACE)
    segment = containing(segments, frame.lengths, member, at + SAME_PLACE * lengths / 2)
    jumps, end_jumps = np.zeros((2, len(segments.member))), np.zeros((2, len(frame.members)))
    for row, values in enumerate((frame.sense * loads.points["M"], loads.points["py"])):
        np.add.at(jumps[row], segment[inside], values[inside])
        np.add.at(end_jumps[row], member[~inside], values[~inside])
    return jumps, end_jumps
