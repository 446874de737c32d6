"""The stiffness method: one factorisation, any number of load cases, refined on member-level residuals.

Loads come in, and results go out, in the project's units and sense of moments.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from calcsheets.engine.frame import members
from calcsheets.engine.frame.flexure import flexure_of
from calcsheets.engine.frame.members import SimpleBeams, scatter, turned
from calcsheets.engine.frame.rigid import Rigid
from calcsheets.engine.frame.solution import Solution
from calcsheets.engine.frame.stability import describe, mechanism
from calcsheets.engine.numerics.band import Solver
from calcsheets.engine.numerics.factors import bordered_solver, definite_solver
from calcsheets.model.frame import Array, Frame, Loads

SETTLED = 2e-13  # refinement stops at this residual, relative to the largest force
STALLED = 1e-11  # and if it cannot reach this one, the member forces become unknowns too
MOST_STEPS = 25
ROUNDING = 1e-9  # a bound on the rounding error above this is replaced by a trial
EPSILON = float(np.finfo(float).eps)


class Unstable(Exception):
    """The frame is a mechanism. The message names the joints that move; ``node`` moves most."""

    def __init__(self, message: str, node: int) -> None:
        super().__init__(message)
        self.node = node


class RigidStrain(Exception):
    """A settlement or a change of temperature would alter the length of rigid members."""

    def __init__(self, case: int, strained: list[int]) -> None:
        super().__init__(case, strained)
        self.case, self.members = case, strained


@dataclass
class _State:
    """Arrays have a column per case."""

    movements: Array
    forces: Array  # for each row of B
    unbalanced: Array  # at each freedom; at a held one, minus the reaction
    scale: Array  # the largest force
    residual: Array  # the largest unbalanced force, over that


class Structure:
    """A stable frame, factorised. Raises Unstable for a mechanism."""

    def __init__(self, frame: Frame) -> None:
        if (motion := mechanism(frame)) is not None:
            raise Unstable(describe(frame, motion), int(np.hypot(motion[:, 0], motion[:, 1]).argmax()))
        self.frame, self.flexure = frame, flexure_of(frame)
        count = len(frame.members)
        self._b = members.deformation_matrix(self.flexure)
        self._k = members.stiffnesses(self.flexure)
        self._free = members.free_freedoms(frame).ravel()
        self.rigid = Rigid(frame, self._b, self._free)
        self._reduced = sparse.csr_array(self._b @ self.rigid.expand)
        # Moments are compared with forces through the structure's size.
        self._freedom_arm = np.tile([1.0, 1.0, 1 / frame.size], len(frame.nodes))
        self._force_arm = np.concatenate(
            [np.ones(count), np.full(2 * count, 1 / frame.size), self._freedom_arm[np.flatnonzero(frame.springs)]]
        )
        self._mixed = False
        try:
            self._factorise()
        except (np.linalg.LinAlgError, RuntimeError):
            self._mix()

    def _factorise(self) -> None:
        self._kept = self.rigid.constraints
        if self._mixed:
            self._kept = np.concatenate([self._kept, np.flatnonzero(self._k)])
        self._direct = np.zeros_like(self._k) if self._mixed else self._k
        self._flexibility = np.divide(1, self._k, out=np.zeros_like(self._k), where=self._k > 0)[self._kept]
        weighted = self._reduced.copy()
        weighted.data *= np.repeat(self._direct, np.diff(weighted.indptr))
        stiffness = sparse.csr_array(self._reduced.T) @ weighted
        self._solver: Solver = (
            bordered_solver(stiffness, self._reduced[self._kept], self._flexibility)
            if len(self._kept)
            else definite_solver(stiffness, self.rigid.nodes)
        )

    def _mix(self) -> None:
        """Keeps every member force as an unknown. The system is larger, and far less sensitive to rounding."""
        self._mixed = True
        self._factorise()

    def solve(self, loads: Loads) -> Solution:
        frame = self.frame
        beams = members.simple_beams(self.flexure, loads)
        applied = self._joint_loads(loads, beams)
        movements, initial = self._imposed(loads, beams)
        loaded = np.maximum(_largest(applied, self._freedom_arm), beams.largest)
        state = self._refine(applied, initial, movements, loaded)
        if not state.residual.max() < STALLED and not self._mixed:
            self._mix()
            state = self._refine(applied, initial, movements, loaded)

        count, cases = len(frame.members), len(loads)
        axial, sway, uniform = state.forces[: 3 * count].T.reshape(cases, 3, count).transpose(1, 0, 2)
        moments = np.empty((cases, count, 2))
        shares = self.flexure.sway_shares
        moments[..., 0], moments[..., 1] = sway * shares[:, 0] + uniform, sway * shares[:, 1] - uniform
        reactions = -state.unbalanced * frame.held.reshape(-1, 1)
        reactions[np.flatnonzero(frame.springs)] = -state.forces[3 * count :]
        return Solution(
            frame=frame,
            flexure=self.flexure,
            loads=loads,
            displacements=self._outward(state.movements),
            reactions=self._outward(reactions),
            end_moments=-frame.sense * moments,
            axial=np.ascontiguousarray(axial),
            beams=beams,
            force_scale=state.scale,
            joint_residual=state.residual,
            length_residual=self._length_residual(state, initial),
            rounding=self._rounding(state, initial),
        )

    def _outward(self, values: Array) -> Array:
        """Freedoms by case to (cases, nodes, 3) in global axes and the project's sense."""
        result = values.T.reshape(-1, len(self.frame.nodes), 3) * (1, 1, -self.frame.sense)
        return turned(result, self.frame.axes, 1) if self.frame.angles.any() else result

    def _joint_loads(self, loads: Loads, beams: SimpleBeams) -> Array:
        frame = self.frame
        total = loads.nodal * (1, 1, -frame.sense)
        if len(loads.points) or len(loads.lines):
            c, s = frame.directions.T
            index = (frame.ends.T[:, None, :] + len(frame.nodes) * np.arange(len(loads))[:, None]).ravel()
            total[..., 0] += scatter(index, (c * beams.along - s * beams.across).ravel(), total.shape[:2])
            total[..., 1] += scatter(index, (s * beams.along + c * beams.across).ravel(), total.shape[:2])
        if frame.angles.any():
            total = turned(total, frame.axes, -1)
        return np.ascontiguousarray(total.reshape(len(loads), -1).T)

    def _imposed(self, loads: Loads, beams: SimpleBeams) -> tuple[Array, Array]:
        """The movements that settlements and rigid members dictate, and the deformations that need no force."""
        frame, count = self.frame, len(self.frame.members)
        joined, shares = ~frame.hinged, self.flexure.sway_shares
        initial = np.zeros((len(self._k), len(loads)))
        initial[count : 2 * count] = (beams.rotations[0] * shares[:, 0] + beams.rotations[1] * shares[:, 1]).T
        initial[2 * count : 3 * count] = ((beams.rotations[0] - beams.rotations[1]) * joined.all(axis=1)).T
        initial[:count] = beams.lengthening.T
        if loads.strains is not None:
            initial[:count] += (loads.strains * frame.lengths).T
        movements = np.zeros((len(self._free), len(loads)))
        if loads.settlements is not None:
            given = (loads.settlements * (1, 1, -frame.sense)).reshape(len(loads), -1).T
            movements += given * frame.held.reshape(-1, 1)
            initial[3 * count :] = given[np.flatnonzero(frame.springs)]
        if len(self.rigid.members) and (loads.strains is not None or loads.settlements is not None):
            stretches = initial[self.rigid.members]
            misfit = np.abs(self.rigid.fit(movements, stretches))
            scale = np.maximum(self._largest_translation(movements), np.abs(stretches).max(axis=0))
            for case in np.flatnonzero(misfit.max(axis=0) > 1e-9 * scale):
                strained = self.rigid.members[misfit[:, case] > 1e-6 * misfit[:, case].max()]
                raise RigidStrain(int(case), strained.tolist())
        return movements, initial

    def _largest_translation(self, movements: Array) -> Array:
        return np.abs(movements.reshape(len(self.frame.nodes), 3, -1)[:, :2]).max(axis=(0, 1))

    def _refine(self, applied: Array, initial: Array, imposed: Array, loaded: Array) -> _State:
        """Solves, then solves again for what the member forces leave unbalanced. ``loaded`` is the largest load.

        Member forces are accumulated step by step, never recomputed from the total movements. So the rounding of large
        movements does not come back as a lack of balance.
        """
        expand, kept, size = self.rigid.expand, self._kept, self.rigid.expand.shape[1]
        movements = imposed.copy()
        forces = self._direct[:, None] * ((self._b @ movements if imposed.any() else 0.0) - initial)
        unbalanced = applied - self._b.T @ forces
        previous = np.inf
        for step in range(MOST_STEPS):
            right = expand.T @ unbalanced
            if len(kept):
                gaps = initial[kept] + self._flexibility[:, None] * forces[kept] - self._b[kept] @ movements
                # After the first step, a gap is mostly the rounding of the movements, and is left alone.
                right = np.vstack([right, gaps if step < 2 else np.zeros_like(gaps)])
            change = np.ascontiguousarray(self._solver(right))
            movements += expand @ change[:size]
            forces += self._direct[:, None] * (self._reduced @ change[:size])
            forces[kept] += change[size:]
            unbalanced = applied - self._b.T @ forces
            if len(self.rigid.members):
                forces[self.rigid.members] += self.rigid.forces(unbalanced)
                unbalanced = applied - self._b.T @ forces
            scale = np.maximum(_largest(forces, self._force_arm), loaded)
            if not loaded.all():
                # A determinate frame follows settlement and heat without force. All that is left is rounding.
                restraint = _largest(self._terms(movements, initial), self._k * self._force_arm)
                scale = np.where((loaded == 0) & (scale < 1e-13 * restraint), 1e-3 * restraint, scale)
            residual = _largest(unbalanced, self._freedom_arm * self._free) / np.where(scale > 0, scale, 1.0)
            worst = residual.max()
            if (step or not len(kept)) and not SETTLED < worst < previous / 2:
                break
            previous = worst
        if len(self.rigid.constraints) and self.rigid.redundancy:
            forces[self.rigid.members] = 0.0  # shared afresh, now among all rigid members
            for _ in range(2):
                forces[self.rigid.members] += self.rigid.forces(applied - self._b.T @ forces)
            unbalanced = applied - self._b.T @ forces
            scale = np.maximum(scale, _largest(forces, self._force_arm))
            residual = _largest(unbalanced, self._freedom_arm * self._free) / np.where(scale > 0, scale, 1.0)
        return _State(movements, forces, unbalanced, scale, residual)

    def _terms(self, movements: Array, initial: Array) -> Array:
        """The size of the terms that make up each deformation."""
        return abs(self._b) @ np.abs(movements) + np.abs(initial)

    def _length_residual(self, state: _State, initial: Array) -> Array:
        rows = self.rigid.members
        if not len(rows):
            return np.zeros(len(state.scale))
        misfit = np.abs(self._b[rows] @ state.movements - initial[rows]).max(axis=0)
        softest = (1 / np.where(self._k > 0, self._k * self._force_arm**2, np.inf)).max()
        scale = np.maximum(_largest(state.movements, 1 / self._freedom_arm), 1e-6 * state.scale * softest)
        return misfit / np.where(scale > 0, scale, 1.0)

    def _rounding(self, state: _State, initial: Array) -> Array:
        """An estimate of the error that rounding leaves in the forces of each case, relative to the largest.

        Rounding acts like a small lack of fit in every member. Usually a bound on its effect is small enough; if not,
        the structure is solved for a lack of fit of that size.
        """
        scale = np.where(state.scale > 0, state.scale, 1.0)
        # One bound serves all cases: each freedom, relative to its case's forces, as the root of the sum of squares.
        worst = (np.einsum("ij,ij,j->i", v, v, scale**-2.0)[:, None] ** 0.5 for v in (state.movements, initial))
        error = np.repeat(EPSILON * _largest(self._terms(*worst), self._k * self._force_arm), len(scale))
        if error[0] > ROUNDING:
            signs = np.random.default_rng(0).uniform(-1, 1, len(self._k)) * (self._k > 0)
            misfit, zeros = EPSILON * self._terms(state.movements, initial), np.zeros_like(state.movements)
            trial = self._refine(zeros, misfit * signs[:, None], zeros, zeros[0])
            error = _largest(trial.forces, self._force_arm) / scale
        return error


def _largest(values: Array, weights: Array) -> Array:
    """The largest weighted size in each column."""
    weighted = values * weights[:, None]
    return np.abs(weighted, out=weighted).max(axis=0, initial=0.0)
