"""The lowest modes, from the flexibility. The stiffness K is never formed, so long girders keep their digits."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from calcsheets.engine.girder.system import Array, Girder, System

DENSE_UP_TO = 200  # unknown movements
WIDE_RANGE = 1e6  # of p², beyond which a shift shares the rounding between the lowest and the highest mode


class Unsolvable(ArithmeticError):
    """The equations are singular to the precision of the arithmetic."""


@dataclass(frozen=True)
class Modes:
    """Each array is by mode first. The largest f of a bending mode is 1, and the largest θ of a torsion mode."""

    system: System
    squares: Array  # p²
    movements: Array  # by node: f and θ
    forces: Array  # the unknown moments, then the bimoments
    shares: Array  # Σ m f² / (Σ m f² + Σ j θ²)

    @property
    def frequencies(self) -> Array:
        return np.sqrt(self.squares) / (2 * np.pi)

    @property
    def families(self) -> list[str]:
        return ["bending" if share > 0.5 else "torsion" for share in self.shares]

    def of_family(self, family: str | None) -> list[int]:
        return [index for index, own in enumerate(self.families) if family in (None, own)]

    def end_forces(self) -> tuple[Array, Array]:
        """M and B by mode, segment and end."""
        moments, bimoments = self.system.moments, self.system.bimoments
        padded = np.column_stack([self.forces, np.zeros(len(self.forces))])
        return padded[:, moments.ends], padded[:, np.where(bimoments.ends < 0, -1, bimoments.ends + moments.count)]

    def residuals(self) -> Array:
        """By mode: the largest error in the four equations over their largest term, each weighted as an energy."""
        system = self.system
        u, forces = self.movements[:, system.free].T, self.forces.T
        weights = 1 / np.sqrt(np.concatenate([system.stiffness_sizes, system.flexibility.diagonal()]))[:, None]
        matrix = sparse.bmat([[system.T, system.G.T], [system.G, -system.flexibility]], "csr")
        unknowns, inertia = np.vstack([u, forces]), np.vstack([system.mass @ u * self.squares, 0 * forces])
        errors, terms = abs(matrix @ unknowns - inertia) * weights, abs(matrix) @ abs(unknowns) * weights
        return errors.max(axis=0) / terms.max(axis=0)

    def orthogonality(self) -> float:
        """The largest cosine between two modes, weighted by the mass."""
        weighted = self.movements[:, self.system.free] @ self.system.mass_root
        weighted /= np.linalg.norm(weighted, axis=1, keepdims=True)
        return float(abs(weighted @ weighted.T - np.eye(len(weighted))).max())


def lowest_modes(girder: Girder, count: int, differences: bool = False) -> Modes:
    """As many as the girder has, up to ``count``. It must be stable, with a node that can move."""
    system = System(girder, differences)
    count, shift = min(count, system.size), 0.0
    inverses, response = _shifted_modes(system, count, shift)
    if inverses[-1] * WIDE_RANGE < inverses[0]:
        shift = 1 / np.sqrt(inverses[0] * max(inverses[-1], 1e-16 * inverses[0]))
        inverses, response = _shifted_modes(system, count, shift)
    if not (inverses[-1] > 0 and inverses[0] * shift < 1):
        raise Unsolvable
    return _scaled(system, 1 / inverses - shift, response.T)


def _shifted_modes(system: System, count: int, shift: float) -> tuple[Array, Array]:
    """The largest values of 1/(p² + shift), and in columns the movements and forces of their modes."""
    solve, root = _solver(system, shift), system.mass_root
    transposed = root.T.tocsr()

    def flexibility(vectors: Array) -> Array:
        return transposed @ solve(root @ vectors)[: system.size]

    if system.size <= max(DENSE_UP_TO, 5 * count):
        values, vectors = np.linalg.eigh(flexibility(np.eye(system.size)))
    else:
        values, vectors = _largest(flexibility, system.size, count)
    order = np.argsort(-values)[:count]
    vectors = vectors[:, order]
    response = solve(root @ vectors)
    # That last solution magnifies the rounding's share of the lower modes in each higher one. Take it out again.
    overlaps = vectors.T @ (transposed @ response[: system.size])
    return values[order], response - response @ (
        np.triu(overlaps, 1) / np.maximum(values[order], 1e-16 * values.max())[:, None]
    )


def _solver(system: System, shift: float) -> Callable[[Array], Array]:
    """Columns of loads to columns of movements and forces."""
    from scipy.sparse.linalg import splu

    matrix = sparse.bmat([[system.T + shift * system.mass, system.G.T], [system.G, -system.flexibility]], "csc")
    # Free of units, and with the flexibilities so small that they are not taken as pivots, which would form K.
    n, stiffness = len(system.girder.length), system.stiffness_sizes + shift * system.mass.diagonal()
    if not stiffness.all():
        raise Unsolvable
    scale = np.concatenate([n / np.sqrt(stiffness), 1 / (n * np.sqrt(system.flexibility.diagonal()))])[:, None]
    matrix = sparse.diags(scale[:, 0]) @ matrix @ sparse.diags(scale[:, 0])
    try:
        factors = splu(matrix.tocsc())
    except RuntimeError as error:
        raise Unsolvable from error

    def solve(loads: Array) -> Array:
        right = np.zeros((len(scale), loads.shape[1]))
        right[: system.size] = loads * scale[: system.size]
        return factors.solve(right) * scale

    return solve


def _largest(operator: Callable[[Array], Array], size: int, count: int) -> tuple[Array, Array]:
    """Lanczos can miss a repeat, as between equal clamped spans, so what remains is searched until it holds no more."""
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

    random = np.random.default_rng(0)
    values, vectors = np.zeros(0), np.zeros((size, 0))

    def remainder(vector: Array) -> Array:
        column = vector.reshape(-1, 1)
        image = operator(column - vectors @ (vectors.T @ column))
        return image - vectors @ (vectors.T @ image)

    while True:
        wanted = 1 if len(values) else count
        try:
            more, shapes = eigsh(
                LinearOperator((size, size), remainder, dtype=float),
                wanted,
                which="LA",
                v0=random.standard_normal(size),
                ncv=2 * wanted + 30,
                tol=1e-11,
                maxiter=2000,
            )
        except ArpackError as error:
            raise Unsolvable from error
        if len(values) and more[0] <= np.sort(values)[-count] * (1 + 1e-9) + 1e-15 * values.max():
            return values, vectors
        values, vectors = np.append(values, more), np.hstack([vectors, shapes])


def _scaled(system: System, squares: Array, response: Array) -> Modes:
    girder = system.girder
    movements, forces = np.zeros((len(squares), *system.free.shape)), response[:, system.size :].copy()
    movements[:, system.free] = response[:, : system.size]
    parts = (movements**2 * np.column_stack([girder.m, girder.j])).sum(axis=1)
    parts /= parts.sum(axis=1, keepdims=True)
    if not girder.is_coupled:  # what a mode has of the other family is rounding
        for kind, own in enumerate((slice(system.moments.count), slice(system.moments.count, None))):
            stray = parts[:, kind] < 1e-16
            movements[stray, :, kind], forces[stray, own], parts[stray, kind] = 0.0, 0.0, 0.0
    for mode, share in enumerate(parts[:, 0]):
        ordinates = movements[mode, :, 0 if share > 0.5 else 1]
        peak = ordinates[np.argmax(abs(ordinates) >= (1 - 1e-9) * abs(ordinates).max())]  # the first of equals
        movements[mode] /= peak
        forces[mode] /= peak
    return Modes(system, squares, movements + 0.0, forces + 0.0, parts[:, 0])
