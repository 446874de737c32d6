"""Each link's end forces in terms of its deformations, from the series of its segments.

A link's deformations are its two ends' rotations from its chord, the chord's rotation, and its start's displacement
towards local y. The forces that do work on them are the two end moments, and the moment about its start and the sum of
all that its ends receive. Everything is anticlockwise.
"""

from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.second_order.division import Division
from calcsheets.engine.frame.second_order.series import LOADS, PSI, V0, M, R, T, W, across_segments
from calcsheets.model.frame import Array

START, END, CHORD, SHIFT, OWN_LOADS = range(5)
_UNIT = np.eye(7)


class Links(NamedTuple):
    """Each matrix has a column for each deformation, and a last one for the link's own loads."""

    forces: Array  # (links, 4, 5)
    starts: Array  # (links, 7, 5): the values that start the series
    reached: Array  # (segments, 7, 7): what takes those to each segment's start, past any load there

    def forces_at(self, deformations: Array) -> Array:
        return _applied(self.forces, deformations)

    def segment_starts(self, division: Division, deformations: Array) -> Array:
        """(7, segments)."""
        return np.einsum("sij,sj->is", self.reached, _applied(self.starts, deformations)[division.link])


def links_under(division: Division, means: Array) -> Links:
    """For these mean tensions of the members."""
    reached, whole = _transfers(division, means)
    count = len(whole)
    starts = np.zeros((count, 7, 5))
    starts[:, PSI, START] = starts[:, R, CHORD] = starts[:, V0, SHIFT] = starts[:, LOADS, OWN_LOADS] = 1.0
    # M and T at the start are those that bring the end back to the chord, with its own rotation.
    missed = -(whole[:, W : PSI + 1] @ starts)
    missed[:, 1, END] += 1.0
    a, b, c, d = (whole[:, row, column, None] for row in (W, PSI) for column in (M, T))
    determinant = a * d - b * c
    starts[:, M] = (d * missed[:, 0] - b * missed[:, 1]) / determinant
    starts[:, T] = (a * missed[:, 1] - c * missed[:, 0]) / determinant

    ends = whole[:, M : T + 1] @ starts
    if division.end_jumps.any():
        ends[division.last_links, :, OWN_LOADS] += division.end_jumps.T
    forces = np.empty((count, 4, 5))
    forces[:, START], forces[:, END] = -starts[:, M], ends[:, 0]
    forces[:, CHORD] = ends[:, 0] - starts[:, M] - ends[:, 1] * division.links.length[:, None]
    forces[:, SHIFT] = starts[:, T] - ends[:, 1]
    frame = division.frame
    forces[division.first_links[frame.bar], CHORD, CHORD] += (means * frame.lengths)[frame.bar]  # a taut string
    return Links(forces, starts, reached)


def _transfers(division: Division, means: Array) -> tuple[Array, Array]:
    """The matrices that carry the seven values from a link's start: to each segment's start, and to the link's end."""
    count = len(division.segments.member)
    across = across_segments(division, means)
    if count == len(division.links.member) and not division.jumps.any():
        return np.broadcast_to(_UNIT, across.shape), across
    reached, whole = np.empty_like(across), np.tile(_UNIT, (len(division.links.member), 1, 1))
    for segments in division.ranks:
        links = division.link[segments]
        here = whole[links]
        here[:, M, LOADS] += division.jumps[0, segments]
        here[:, T, LOADS] += division.jumps[1, segments]
        reached[segments], whole[links] = here, across[segments] @ here
    return reached, whole


def _applied(matrices: Array, deformations: Array) -> Array:
    return np.einsum("lij,lj->li", matrices[:, :, :OWN_LOADS], deformations) + matrices[:, :, OWN_LOADS]
