"""Natural modes of lumped masses, from the flexibility alone.

With F the flexibility and M the masses, the eigenvalues of √M F √M are 1/ω². Massless freedoms never enter, and rigid
members, springs and inclined supports are already in F. A mass that cannot move has the eigenvalue zero.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from calcsheets.engine.frame.statics import Structure
from calcsheets.engine.numerics.peaks import HIGHEST, peaks
from calcsheets.model.frame import Array, Frame, Loads

Operator = Callable[[Array], Array]
MOST_DENSE = 240  # masses, counted by direction; beyond this, Lanczos' method
REPEATED = 1e-9  # eigenvalues that differ by less than this share are one, repeated
BATCH = 400_000  # members × load vectors in one solve


class Unsettled(Exception):
    """Lanczos' method did not converge."""


@dataclass(frozen=True, eq=False)
class Modes:
    """Lowest first. Arrays start with the mode, and each shape's largest translation is +1."""

    masses: Array  # (nodes, 2): in x and y, less those that a support holds
    omega: Array
    shapes: Array  # (modes, nodes, 3), in the project's sense
    end_moments: Array  # (modes, members, 2)
    axial: Array  # (modes, members)
    reactions: Array  # (modes, nodes, 3)

    def __len__(self) -> int:
        return len(self.omega)

    @property
    def frequencies(self) -> Array:
        return self.omega / (2 * np.pi)

    @property
    def modal_masses(self) -> Array:
        return (self.masses * self.shapes[..., :2] ** 2).sum(axis=(1, 2))

    @property
    def factors(self) -> Array:
        """(modes, 2): the participation factors in x and y."""
        return (self.masses * self.shapes[..., :2]).sum(axis=1) / self.modal_masses[:, None]

    @property
    def effective_masses(self) -> Array:
        return self.factors**2 * self.modal_masses[:, None]

    @property
    def participation(self) -> Array:
        """(modes, 2): the effective mass as a share of all the mass in that direction."""
        totals = self.masses.sum(axis=0)
        return self.effective_masses / np.where(totals > 0, totals, 1.0)


def unheld(frame: Frame, masses: Array) -> Array:
    """The masses, less those in a direction that a support holds."""
    c, s = np.abs(frame.axes.T)
    first, second = ~frame.held[:, :2].T
    return masses * (np.column_stack([first * c + second * s, first * s + second * c]) > 0)


def natural_modes(structure: Structure, masses: Array, count: int) -> Modes:
    """The lowest ``count`` modes, or all that there are. ``masses`` is (nodes, 2)."""
    frame = structure.frame
    masses = unheld(frame, masses)
    nodes, axes = np.nonzero(masses)
    roots = np.sqrt(masses[nodes, axes])[:, None]

    def loads(vectors: Array) -> Loads:
        nodal = np.zeros((vectors.shape[1], len(frame.nodes), 3))
        nodal[:, nodes, axes] = (roots * vectors).T
        return Loads(nodal)

    def batches(vectors: Array) -> list[Array]:
        step = max(1, BATCH // len(frame.members))
        return [vectors[:, first : first + step] for first in range(0, vectors.shape[1], step)]

    def flexibility(vectors: Array) -> Array:
        moved = [structure.solve(loads(batch)).displacements[:, nodes, axes].T for batch in batches(vectors)]
        return roots * np.hstack(moved)

    if not _can_move(structure, masses):
        none = np.zeros((0, len(frame.nodes), 3))
        return Modes(masses, np.zeros(0), none, np.zeros((0, len(frame.members), 2)), np.zeros((0, 0)), none)
    values, vectors = largest_eigenpairs(flexibility, len(nodes), count)
    vectors = _aligned(values, vectors, roots * (axes[:, None] == (0, 1)))[:, :count]
    solutions = [structure.solve(loads(batch)) for batch in batches(vectors)]
    moved = np.concatenate([solution.displacements for solution in solutions])
    moments = np.concatenate([solution.end_moments for solution in solutions])
    axial = np.concatenate([solution.axial for solution in solutions])
    reactions = np.concatenate([solution.reactions for solution in solutions])
    omega = (vectors * roots * moved[:, nodes, axes].T).sum(axis=0) ** -0.5
    sizes = peaks(moved[..., :2].reshape(len(moved), -1))[:, None, None]
    return Modes(masses, omega, moved / sizes, moments / sizes, axial / sizes[:, 0], reactions / sizes)


def _can_move(structure: Structure, masses: Array) -> bool:
    """Whether loads on the masses move any of them by more than rounding."""
    carried = masses > 0
    nodal = np.zeros((2, len(masses), 3))
    nodal[..., :2] = carried * np.random.default_rng(0).uniform(0.5, 1.5, (2, *masses.shape))
    solution = structure.solve(Loads(nodal))
    moved = np.abs(solution.displacements[..., :2] * carried).max()
    return bool(moved > 1e-8 * solution.movement_scale.max())


def largest_eigenpairs(apply: Operator, size: int, count: int) -> tuple[Array, Array]:
    """At least ``count`` of a semidefinite operator, if so many are above zero, largest first. Vectors are columns."""
    if size <= max(MOST_DENSE, 3 * count):
        matrix = apply(np.eye(size))
        values, vectors = np.linalg.eigh((matrix + matrix.T) / 2)
    else:
        values, vectors = _lanczos(apply, size, count)
    order = np.argsort(-values, kind="stable")
    order = order[values[order] > values.max() / HIGHEST**2]
    return values[order], vectors[:, order]


def _lanczos(apply: Operator, size: int, count: int) -> tuple[Array, Array]:
    """One run can miss a copy of a repeated value. So what is left is searched again, until it holds nothing larger."""
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

    random = np.random.default_rng(0)
    probe = apply(random.normal(size=(size, 1)))
    scale = np.linalg.norm(apply(probe)) / np.linalg.norm(probe)  # ARPACK's tolerance is absolute for tiny values
    values, vectors = np.zeros(0), np.zeros((size, 0))

    def rest(vector: Array) -> Array:
        vector = vector.reshape(size, 1)
        moved = apply(vector - vectors @ (vectors.T @ vector)) / scale
        # The shift lets the method go on where fewer masses can move than it has vectors.
        return moved - vectors @ (vectors.T @ moved) + vector / HIGHEST**2

    operator = LinearOperator((size, size), rest, dtype=float)
    for run in range(count + 1):
        wanted = 1 if run else count
        try:
            found, shapes = eigsh(
                operator, wanted, which="LA", v0=random.normal(size=size), ncv=max(2 * wanted + 1, 24), tol=1e-10
            )
        except ArpackError:
            raise Unsettled from None
        found = (found - 1 / HIGHEST**2) * scale
        if len(values) and found[0] <= max(np.sort(values)[-count] * (1 + REPEATED), values.max() / HIGHEST**2):
            break
        values, vectors = np.concatenate([values, found]), np.hstack([vectors, shapes])
    return values, vectors


def _aligned(values: Array, vectors: Array, directions: Array) -> Array:
    """Any mixture of modes of one frequency is a mode. The first takes all their motion in x, the next that in y."""
    vectors = vectors.copy()
    starts = np.flatnonzero(values[1:] < values[:-1] * (1 - REPEATED)) + 1
    for group in np.split(np.arange(len(values)), starts):
        shares = vectors[:, group].T @ directions
        shares = shares[:, np.linalg.norm(shares, axis=0) > 1e-8 * np.linalg.norm(directions)]
        if len(group) > 1 and shares.size:
            vectors[:, group] = vectors[:, group] @ np.linalg.qr(shares, mode="complete")[0]
    return vectors
