"""The four equations of every node, as one sparse symmetric system in the movements u = (f, θ) and the forces (M, B).

T u + Gᵀ (M, B) = p² mass u        G u = flexibility (M, B)
"""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Array: TypeAlias = NDArray[Any]
DEFLECTION, TWIST, SLOPE, WARPING = range(4)
SERIES_BELOW = 0.1  # the z below which the closed forms of a and b lose digits

_DIFFERENCE = np.array([[1.0, -1.0], [-1.0, 1.0]])
_LINEAR = np.array([[2.0, 1.0], [1.0, 2.0]]) / 6


@dataclass(frozen=True)
class Girder:
    """n massless uniform segments between n + 1 nodes that carry the mass."""

    length: Array
    curvature: Array
    EI: Array
    GJ: Array
    ECw: Array
    m: Array  # by node: the mass,
    j: Array  # its polar inertia about the shear centre,
    x: Array  # and the product that couples f and θ in lateral motion
    restraints: Array  # by node and kind: 0 if free, infinite if fixed, or a spring's stiffness

    @property
    def stations(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(self.length)])

    @property
    def is_coupled(self) -> bool:
        return bool(self.curvature.any() or self.x.any())


@dataclass(frozen=True)
class Forces:
    """The unknown moments, or bimoments, in order along the girder. −1 stands for one that is zero."""

    left: Array  # by node: the unknown just before it
    right: Array  # and just after it: the same one, unless the node is restrained
    count: int

    @property
    def ends(self) -> Array:
        """By segment: the unknowns at its start and end."""
        return np.column_stack([self.right[:-1], self.left[1:]])


def number_forces(restraint: Array, carries: Array) -> Forces:
    """``carries`` says which segments can carry the force at all."""
    before, after, held = np.append(False, carries), np.append(carries, False), restraint > 0
    shared = before & after & ~held
    left, right = before & held | shared, after & held
    last = np.cumsum(left.astype(int) + right) - 1
    return Forces(np.where(left, last - right, -1), np.where(right | shared, last, -1), int(last[-1]) + 1)


def warping_coefficients(length: Array, GJ: Array, ECw: Array) -> tuple[Array, Array]:
    """The three-bimoment flexibilities a and b of each segment; zero where ECw is."""
    with np.errstate(all="ignore"):
        z, plain = length * np.sqrt(GJ / ECw), length / ECw
        small = z < SERIES_BELOW
        a = np.where(
            small, plain * np.polyval([-1 / 4725, 2 / 945, -1 / 45, 1 / 3], z * z), (z / np.tanh(z) - 1) / (GJ * length)
        )
        b = np.where(
            small,
            plain * np.polyval([-127 / 604800, 31 / 15120, -7 / 360, 1 / 6], z * z),
            (1 + 2 * z * np.exp(-z) / np.expm1(-2 * z)) / (GJ * length),
        )
    return np.where(ECw > 0, a, 0.0), np.where(ECw > 0, b, 0.0)


class System:
    """With ``differences``, the flexibilities are those of the finite-difference method, for comparison."""

    def __init__(self, girder: Girder, differences: bool = False) -> None:
        self.girder = girder
        self.free = np.isfinite(girder.restraints[:, :SLOPE])
        self.size = int(self.free.sum())
        self.movements = np.where(self.free, np.cumsum(self.free).reshape(-1, 2) - 1, -1)  # by node: f and θ
        self.moments = number_forces(girder.restraints[:, SLOPE], girder.EI > 0)
        self.bimoments = number_forces(girder.restraints[:, WARPING], girder.ECw > 0)
        self.T, self.G = self._st_venant(), self._slopes()
        self.flexibility = self._flexibility(differences)
        blocks = np.array([[girder.m, girder.x], [girder.x, girder.j]]).transpose(2, 0, 1)
        blocks[~self.free.all(axis=1)] *= np.eye(2)
        shape = (self.size, self.size)
        self.mass = _assembled(shape, (self.movements, self.movements, blocks))
        self.mass_root = _assembled(shape, (self.movements, self.movements, np.linalg.cholesky(blocks)))

    def _ends(self, kind: int) -> Array:
        return np.column_stack([self.movements[:-1, kind], self.movements[1:, kind]])

    def _st_venant(self) -> Any:
        f, twist, c = self._ends(DEFLECTION), self._ends(TWIST), self.girder.curvature[:, None, None]
        V = np.multiply.outer(self.girder.GJ / self.girder.length, _DIFFERENCE)
        parts = (twist, twist, V), (f, twist, V * c), (twist, f, V * c), (f, f, V * c * c)
        return _assembled((self.size, self.size), *parts) + sparse.diags(self.girder.restraints[:, :SLOPE][self.free])

    def _slopes(self) -> Any:
        f, twist, c = self._ends(DEFLECTION), self._ends(TWIST), self.girder.curvature[:, None, None]
        S = np.multiply.outer(1 / self.girder.length, _DIFFERENCE)
        W = np.multiply.outer(self.girder.length, _LINEAR) * c
        M, B = self.moments, self.bimoments
        bending = _assembled((M.count, self.size), (M.ends, f, S), (M.ends, twist, W))
        warping = _assembled((B.count, self.size), (B.ends, f, S * c), (B.ends, twist, S))
        return sparse.vstack([bending, warping], "csr")

    def _flexibility(self, differences: bool) -> Any:
        girder, lumped = self.girder, np.eye(2) / 2
        D = np.multiply.outer(girder.length / girder.EI, lumped if differences else _LINEAR)
        if differences:
            F = np.multiply.outer(girder.length / np.where(girder.ECw > 0, girder.ECw, np.inf), lumped)
        else:
            a, b = warping_coefficients(girder.length, girder.GJ, girder.ECw)
            F = np.array([[a, b], [b, a]]).transpose(2, 0, 1)
        matrices = []
        for forces, blocks, kind in ((self.moments, D, SLOPE), (self.bimoments, F, WARPING)):
            held = girder.restraints[:, kind] > 0
            sides = np.column_stack([forces.left, forces.right])[held]
            springs = np.multiply.outer(1 / girder.restraints[held, kind], _DIFFERENCE)
            parts = (forces.ends, forces.ends, blocks), (sides, sides, springs)
            matrices.append(_assembled((forces.count, forces.count), *parts))
        return sparse.block_diag(matrices, "csr")

    @property
    def stiffness_sizes(self) -> Array:
        """Roughly the diagonal of the stiffness K = T + Gᵀ flexibility⁻¹ G."""
        return self.T.diagonal() + self.G.multiply(self.G).T @ (1 / self.flexibility.diagonal())


def _assembled(shape: tuple[int, int], *parts: tuple[Array, Array, Array]) -> Any:
    """The sum of 2 × 2 blocks, each with its two rows and two columns. Those numbered −1 are left out."""
    spread = []
    for rows, columns, blocks in parts:
        spread.append(np.broadcast_arrays(rows[:, :, None], columns[:, None, :], blocks))
    i, j, values = (np.concatenate(arrays, axis=None) for arrays in zip(*spread, strict=True))
    kept = (i >= 0) & (j >= 0) & (values != 0)
    return sparse.csr_matrix((values[kept], (i[kept], j[kept])), shape)
