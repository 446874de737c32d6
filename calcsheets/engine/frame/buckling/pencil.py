"""The stiffness K of a frame in short pieces, and the stiffness G that axial forces take from it.

For a displacement x, xᵀ G x = −∫ N v′² dx along all the pieces, where v is across the piece. Each piece bends as its
own end moments bend it, so hinges, end springs, haunches and shear strain need no formulas here.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from calcsheets.engine.frame import members
from calcsheets.engine.frame.buckling.least import Least
from calcsheets.engine.frame.curves import containing, cut_at
from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.flexure import flexure_of
from calcsheets.engine.frame.rigid import Rigid
from calcsheets.engine.numerics import polynomials
from calcsheets.model.cutting import Mesh
from calcsheets.model.frame import Array

RIGID = 1e5  # an inclined rigid member's axial stiffness, over the largest stiffness of any whole member across itself
NO_FORCE = 1e-9  # an axial force this small, beside the largest force, is rounding
_GAUSS, _WEIGHTS = np.polynomial.legendre.leggauss(3)  # exact for a linear N times the square of a cubic's slope


class Buckled(NamedTuple):
    factor: float
    moves: Array  # (pieces, 4, 2): the displacements in x and y at each piece's ends and third points
    work: Array  # what the axial force does in each whole member, as shares of all that it does


class Pencil:
    """``diagrams`` has the axial forces, along the members of ``mesh.frame``."""

    def __init__(self, mesh: Mesh, diagrams: Diagrams) -> None:
        self.mesh, self.diagrams, fine = mesh, diagrams, mesh.fine
        self.flexure = flexure_of(fine)
        deformations, self._k = members.deformation_matrix(self.flexure), members.stiffnesses(self.flexure)
        rigid = Rigid(fine, deformations, members.free_freedoms(fine).ravel())
        across = np.nanmax(12 * fine.E * fine.I / fine.whole_lengths**3, initial=0.0)
        self._k[rigid.constraints] = RIGID * across * (fine.whole_lengths / fine.lengths)[rigid.constraints]
        self._expand, self._deformations = rigid.expand, sparse.csr_array(deformations @ rigid.expand)
        self._least = Least(_weighted(self._deformations, self._k))
        self._rises = [self._rise_at(1 / 3), self._rise_at(2 / 3)]
        self._place_points()

    def buckled(self, row: int, force_scale: float) -> Buckled | None:
        """Under the axial forces of one row of the diagrams. None if no factor on them buckles the frame."""
        tension = polynomials.evaluate(self.diagrams.curve("N")[:, row, self._segment], self._along)
        pushes = np.where(np.abs(tension) > NO_FORCE * force_scale, -tension * self._weights, 0.0)
        root = self._least.of(_weighted(self._slopes, pushes)) if (pushes > 0).any() else None
        if root is None:
            return None
        # Rayleigh's quotient, summed piece by piece, is free of the rounding of the matrices.
        work = pushes * (self._slopes @ root.vector) ** 2
        factor = self._k @ (self._deformations @ root.vector) ** 2 / work.sum()
        by_member = np.bincount(self._member, work, len(self.mesh.frame.members))
        return Buckled(float(factor), self._moves(root.vector), by_member / work.sum())

    def _rise_at(self, share: float) -> sparse.csr_array:
        """Each piece's deflection from its chord at this share of its length, for a unit of each freedom."""
        count = len(self.mesh.owner)
        every, ones = np.arange(count), np.ones(count)
        by_start, by_end = (
            self.flexure.bow_under_end_moments(every, start * ones, end * ones, share * ones).rise
            for start, end in ((1, 0), (0, 1))
        )
        first, last = self.flexure.sway_shares.T
        sway, uniform = slice(count, 2 * count), slice(2 * count, 3 * count)
        by_sway = sparse.diags_array((last * by_end - first * by_start) * self._k[sway])
        by_uniform = sparse.diags_array(-(by_start + by_end) * self._k[uniform])
        return sparse.csr_array(by_sway @ self._deformations[sway] + by_uniform @ self._deformations[uniform])

    def _chord_rotations(self) -> sparse.csr_array:
        fine = self.mesh.fine
        directions = members.end_directions(fine)
        values = directions[..., ::-1] * ((1, -1), (-1, 1)) / fine.lengths[:, None, None]
        freedoms = 3 * fine.ends[:, :, None] + np.arange(2)
        rows = 4 * np.arange(len(fine.members) + 1)
        matrix = sparse.csr_array((values.ravel(), freedoms.ravel(), rows), (len(fine.members), 3 * len(fine.nodes)))
        return sparse.csr_array(matrix @ self._expand)

    def _place_points(self) -> None:
        """Gauss points on each stretch of a piece along which N is smooth, and the slope v′ at each."""
        mesh, diagrams, lengths = self.mesh, self.diagrams, self.mesh.frame.lengths
        stretches = cut_at(lengths, np.append(mesh.owner, diagrams.member), np.append(mesh.offset, diagrams.start))
        piece = np.repeat(mesh.piece_at(stretches.member, stretches.middle), 3)
        x = (stretches.start[:, None] + stretches.length[:, None] * (1 + _GAUSS) / 2).ravel()
        self._member = mesh.owner[piece]
        self._segment = np.repeat(containing(diagrams, lengths, stretches.member, stretches.middle), 3)
        self._along = x - diagrams.start[self._segment]
        self._weights = np.outer(stretches.length, _WEIGHTS / 2).ravel()

        length = mesh.fine.lengths[piece]
        t = (x - mesh.offset[piece]) / length
        # The slopes of the two cubics that are 1 at one third point, and 0 at the other and at the ends.
        by_rise = (9 - 45 * t + 40.5 * t**2, -4.5 + 36 * t - 40.5 * t**2)
        slopes = self._chord_rotations()[piece]
        for shape, rise in zip(by_rise, self._rises, strict=True):
            slopes = slopes + sparse.diags_array(shape / length) @ rise[piece]
        self._slopes = sparse.csr_array(slopes)

    def _moves(self, vector: Array) -> Array:
        fine = self.mesh.fine
        at_nodes = members.turned((self._expand @ vector).reshape(-1, 3)[:, :2], fine.axes, 1)
        start, end = at_nodes[fine.ends[:, 0], None], at_nodes[fine.ends[:, 1], None]
        moves = start + (end - start) * np.linspace(0, 1, 4)[:, None]
        for point, rise in enumerate(self._rises, 1):
            moves[:, point] += (rise @ vector)[:, None] * fine.directions[:, ::-1] * (-1, 1)
        return moves


def _weighted(matrix: sparse.csr_array, weights: Array) -> sparse.csr_array:
    """Aᵀ W A, for a diagonal W."""
    return sparse.csr_array(matrix.T @ (sparse.diags_array(weights) @ matrix))
