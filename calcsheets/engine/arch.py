"""The modes of a trussed tied arch whose chords alone strain, by virtual work over the whole span. Down is positive."""

from dataclasses import dataclass, replace

import numpy as np

from calcsheets.engine.numerics.peaks import HIGHEST, peaks
from calcsheets.model.frame import Array


@dataclass(frozen=True, eq=False)
class Arch:
    """Arrays are by point. Pairs are for the top chord and the bottom one."""

    span: float
    x: Array
    chords: Array  # (2, points): length/(area × lever arm²)
    weights: Array  # (2, points): on the arch, and on the deck
    hangers: Array  # length/area
    arms: Array  # (2, points): with a tie, the joints' heights; without, the moments under unit loads on the deck
    tie: float | None  # length/area

    def mirrored(self, crown: bool) -> "Arch":
        """The whole, of which this is the left half. A last point at the crown holds half its chords and weights."""

        def whole(values: Array, doubled: bool = False) -> Array:
            left = values.astype(float)
            left[..., -1] *= 2 if crown and doubled else 1
            return np.concatenate([left, left[..., ::-1][..., crown:]], axis=-1)

        return replace(
            self,
            x=np.concatenate([self.x, self.span - self.x[::-1][crown:]]),
            chords=whole(self.chords, True),
            weights=whole(self.weights, True),
            hangers=whole(self.hangers),
            arms=whole(self.arms),
        )


@dataclass(frozen=True, eq=False)
class ArchModes:
    frequencies: Array
    shapes: Array  # (modes, 2, points): the arch and the deck. The largest movement of a weight is +1
    symmetry: list[str | None]


class Inconsistent(Exception):
    """The moments describe no elastic arch: some load would do negative work."""


def _tie_action(arch: Arch) -> tuple[Array, Array, Array, float]:
    """The simple beam's moments under unit loads; moments and deflections under a unit of tie force; and δ₁₁."""
    x, span, deck = arch.x, arch.span, arch.weights[1] > 0
    unit = np.minimum.outer(x, x) * (span - np.maximum.outer(x, x)) / span
    relief = arch.arms if arch.tie is not None else unit[deck].sum(axis=0) - arch.arms
    line = unit @ (relief * arch.chords).sum(axis=0)
    closing = line[deck].sum() if arch.tie is None else (relief**2 * arch.chords).sum() + arch.tie
    if not closing > 0:
        raise Inconsistent
    return unit, relief, line, float(closing)


def tie_share(arch: Arch) -> float:
    """The share of δ₁₁ that the tie's own stretch makes up."""
    _, relief, _, closing = _tie_action(arch)
    return float(1 - (relief**2 * arch.chords).sum() / closing)


def flexibility(arch: Arch) -> Array:
    """Of the arch at its points, for E = 1: that of the simple beam, less what the tie takes back."""
    unit, _, line, closing = _tie_action(arch)
    return unit * arch.chords.sum(axis=0) @ unit - np.outer(line, line) / closing


def arch_modes(arch: Arch, modulus: float, g: float) -> ArchModes:
    """All the modes, lowest first."""
    count = len(arch.x)
    whole = np.kron(np.ones((2, 2)), flexibility(arch))
    whole[count:, count:] += np.diag(arch.hangers)
    roots = np.sqrt(arch.weights.ravel())
    values, vectors = _eigenpairs(roots[:, None] * whole * roots)
    if values[0] < -1e-9 * values[-1] or values[-1] <= 0:
        raise Inconsistent
    kept = np.flatnonzero(values > values[-1] / HIGHEST**2)[::-1]
    shapes = (whole @ (roots[:, None] * vectors[:, kept])).T
    shapes = (shapes / peaks(shapes * (roots > 0))[:, None]).reshape(-1, 2, count)
    frequencies = np.sqrt(modulus * g / values[kept]) / (2 * np.pi)
    return ArchModes(frequencies, shapes, [_symmetry(arch, shape) for shape in shapes])


def _eigenpairs(matrix: Array) -> tuple[Array, Array]:
    """Smallest first. In a symmetric arch the two kinds of mode are solved apart, so that they never mix."""
    mirror = np.kron(np.eye(2), np.eye(len(matrix) // 2)[::-1])
    if np.abs(mirror @ matrix @ mirror - matrix).max() > 1e-9 * np.abs(matrix).max():
        return np.linalg.eigh(matrix)
    signs, basis = np.linalg.eigh(mirror)
    parts = [(part, *np.linalg.eigh(part.T @ matrix @ part)) for part in (basis[:, signs > 0], basis[:, signs < 0])]
    values, vectors = np.concatenate([own for _, own, _ in parts]), np.hstack([part @ own for part, _, own in parts])
    return np.sort(values), vectors[:, np.argsort(values)]


def _symmetry(arch: Arch, shape: Array) -> str | None:
    if not np.allclose(arch.x + arch.x[::-1], arch.span, rtol=1e-3):
        return None
    likeness = (arch.weights * shape * shape[:, ::-1]).sum() / (arch.weights * shape**2).sum()
    if abs(likeness) < 0.99:
        return None
    return "symmetric" if likeness > 0 else "antisymmetric"
