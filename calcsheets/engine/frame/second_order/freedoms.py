"""How the links and the plain springs of a frame deform when its freedoms move.

The freedoms are the joints', then two at each cut between links, then one for each member end that has a hinge or a
spring: its rotation from the chord. The plain springs are the members' lengths, and the springs of supports and ends.
"""

from functools import lru_cache

import numpy as np
from scipy import sparse

from calcsheets.engine.frame.flexure import Flexure
from calcsheets.engine.frame.members import end_directions, free_freedoms
from calcsheets.engine.frame.rigid import Rigid
from calcsheets.engine.frame.second_order.links import CHORD, END, SHIFT, START
from calcsheets.engine.numerics.assembly import Assembly
from calcsheets.engine.numerics.band import Solver
from calcsheets.engine.numerics.factors import bordered_solver
from calcsheets.model.frame import Array

PENALTY = 1e6  # times the largest stiffness: a rigid member's, in the test of whether the frame has buckled


@lru_cache(maxsize=1)
def freedoms_of(flexure: Flexure, counts: tuple[int, ...]) -> "Freedoms":
    """For so many links in each member. One combination mostly has those of the one before."""
    return Freedoms(flexure, np.array(counts))


class Freedoms:
    """``bends`` gives the four deformations of each link, and ``springs`` the stretch of each plain spring.

    ``expand`` takes the unknowns, which supports and rigid members leave, to all the freedoms.
    """

    def __init__(self, flexure: Flexure, counts: Array) -> None:
        self.frame = frame = flexure.frame
        self.joints = 3 * len(frame.nodes)
        self._outer = (np.cumsum(counts) - counts, np.cumsum(counts) - 1)  # each member's first and last link
        self._sprung = (frame.end_flexibility > 0) & ~frame.hinged
        self.directions = end_directions(frame)
        self._own, self._shares, self.size = self._link_terms(counts)
        self._gathering = np.ascontiguousarray(self._shares.swapaxes(1, 2))
        self.bends = _matrix(np.repeat(self._own, 4, axis=0), self._shares.reshape(-1, 6), self.size)
        self.springs, self.stiffness = self._spring_matrix(flexure)
        self.from_bends, self.from_springs = self.bends.T, self.springs.T

        free = free_freedoms(frame)
        self.rigid = Rigid(frame, self.springs[:, : self.joints] if frame.rigid.any() else self.springs, free.ravel())
        at_joints = self.rigid.expand
        unknown = np.full(self.size, -1)
        unknown[np.flatnonzero(np.diff(at_joints.indptr))] = at_joints.indices
        unknown[self.joints :] = at_joints.shape[1] + np.arange(self.size - self.joints)
        self.expand = _matrix(np.maximum(unknown, 0)[:, None], (unknown >= 0)[:, None], unknown.max() + 1)
        self.gather = self.expand.T
        self._assemble(unknown)

        self.weights = np.full(self.size, 1 / frame.size)  # moments are compared with forces through the frame's size
        self.weights[: self.joints] = (free * (1, 1, 1 / frame.size)).ravel()
        self.weights[self.joints : self.joints + 2 * (counts - 1).sum() : 2] = 1.0

    def _link_terms(self, counts: Array) -> tuple[Array, Array, int]:
        """Each link's six freedoms, its deformations (4, 6) in terms of them, and the number of all freedoms."""
        frame, count = self.frame, int(counts.sum())
        before_cut = np.delete(np.arange(count), self._outer[1])
        cuts = self.joints + 2 * np.arange(len(before_cut))
        size = self.joints + 2 * len(cuts)
        own, lateral, is_joined = np.zeros((count, 2, 3), int), np.zeros((count, 2, 3)), np.ones((count, 2))
        for end, inner in enumerate((before_cut + 1, before_cut)):
            outer, (c, s) = self._outer[end], self.directions[:, end].T
            own[outer, end], lateral[outer, end, :2] = 3 * frame.ends[:, [end]] + np.arange(3), np.column_stack([-s, c])
            own[inner, end], lateral[inner, end, 0] = cuts[:, None] + (0, 0, 1), 1.0
            released = outer[frame.hinged[:, end] | self._sprung[:, end]]
            own[released, end, 2], is_joined[released, end] = size + np.arange(len(released)), 0.0
            size += len(released)
        shares = np.zeros((count, 4, 2, 3))
        shares[:, SHIFT, 0] = lateral[:, 0]
        shares[:, CHORD] = lateral * [[-1.0], [1.0]] / np.repeat(frame.lengths / counts, counts)[:, None, None]
        for end, row in enumerate((START, END)):
            shares[:, row] = -shares[:, CHORD] * is_joined[:, end, None, None]
            shares[:, row, end, 2] = 1.0
        return own.reshape(count, 6), shares.reshape(count, 4, 6), size

    def _spring_matrix(self, flexure: Flexure) -> tuple[sparse.csr_array, Array]:
        frame, supports = self.frame, np.flatnonzero(self.frame.springs)
        member, end = np.nonzero(self._sprung)
        link = np.array(self._outer)[end, member]
        columns = np.zeros((len(frame.members) + len(supports) + len(member), 7), int)
        values = np.zeros(columns.shape)
        first, second = len(frame.members), len(frame.members) + len(supports)
        columns[:first, :4] = (3 * frame.ends[:, :, None] + np.arange(2)).reshape(-1, 4)
        values[:first, :4] = (self.directions * [[-1.0], [1.0]]).reshape(-1, 4)
        columns[first:second, 0], values[first:second, 0] = supports, 1.0
        columns[second:, :6], values[second:, :6] = (
            self._own[link],
            -self._shares[link, end] - self._shares[link, CHORD],
        )
        columns[second:, 6], values[second:, 6] = 3 * frame.ends[member, end] + 2, 1.0
        axial = flexure.axial_stiffness * ~frame.slack
        stiffness = np.concatenate([axial, frame.springs.ravel()[supports], 1 / frame.end_flexibility[self._sprung]])
        return _matrix(columns, values, self.size), stiffness

    def _assemble(self, unknown: Array) -> None:
        """The places of the links' terms, then of the springs', then of the rigid members'."""
        reduced = self.springs @ self.expand
        self._constant = sparse.coo_array(reduced.T @ (reduced * self.stiffness[:, None]))
        own = unknown[self._own]
        rows, columns = [np.repeat(own, 6), self._constant.row], [np.tile(own, 6).ravel(), self._constant.col]
        self._ties = reduced[self.rigid.constraints] if len(self.rigid.constraints) else None
        if self._ties is not None:
            self._tied = sparse.coo_array(self._ties.T @ self._ties)
            rows.append(self._tied.row)
            columns.append(self._tied.col)
        self._assembly = Assembly(np.concatenate(rows), np.concatenate(columns), self.expand.shape[1])

    def solver(self, stiffnesses: Array) -> Solver:
        """For the links' stiffnesses, each 4 by 4. Raises LinAlgError unless every displacement meets stiffness."""
        terms = np.append(self._gathering @ stiffnesses @ self._shares, self._constant.data)
        ties = self._ties
        if ties is None:
            return self._assembly.positive_solver(terms)
        matrix = self._assembly.matrix(np.append(terms, 0 * self._tied.data))
        penalty = PENALTY * (np.abs(matrix.diagonal()[ties.indices]).max() or 1.0)
        self._assembly.positive_solver(np.append(terms, penalty * self._tied.data))
        bordered, zeros = bordered_solver(matrix, ties, np.zeros(ties.shape[0])), np.zeros((ties.shape[0], 1))
        return lambda loads: bordered(np.vstack([loads[:, None], zeros]))[: len(loads), 0]


def _matrix(columns: Array, values: Array, width: int) -> sparse.csr_array:
    """From the columns and the values of each row's terms. Zeros are left out."""
    used = values != 0
    starts = np.append(0, np.cumsum(used.sum(axis=1)))
    return sparse.csr_array((values[used].astype(float), columns[used], starts), (len(values), width))
