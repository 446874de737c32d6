"""Values that are right but for a sign convention, or for one common factor."""

from collections.abc import Iterator

import numpy as np

from calcsheets.checking.claims.sizes import KINDS
from calcsheets.checking.claims.trials import COMMON, LESS_COMMON, Evidence, Trial
from calcsheets.model.frame import Array

_SIGNS = {
    "moments and rotations": ("end moment", "reaction M", "rz", "chord rotation"),
    "end moments": ("end moment",),
    "rotations": ("rz", "chord rotation"),
    "bending moments": ("M",),
    "shears": ("V",),
    "axial forces": ("N",),
    "vertical displacements": ("uy", "deflection"),
    "displacements": ("ux", "uy", "deflection"),
    "reactions": ("reaction Fx", "reaction Fy", "reaction M"),
    "reaction moments": ("reaction M",),
    "values": tuple(KINDS),
}
_GROUPS = {
    "values": set(KINDS.values()),
    "forces and moments": {"moments", "axial forces", "shears", "reactions"},
    "displacements and rotations": {"displacements", "rotations"},
    "moments and shears": {"moments", "shears"},
    **{kind: {kind} for kind in KINDS.values()},
}
_UNITS = {
    **{10.0**power: "a power of ten" for power in (1, 2, 3, 4, 6, 8, 9, 12)},
    9.80665: "tonnes-force against kN",
    4.4482216: "kips against kN",
    1.3558179: "kip·ft against kN·m",
    25.4: "inches against mm",
    39.370079: "inches against metres",
    3.2808399: "feet against metres",
    12.0: "inches against feet",
    57.29578: "degrees against radians",
    6.2831853: "rad/s against Hz",
}
_PLAIN = (2.0, 4 / 3, 1.5, 3.0, 4.0)


def sign_trials(evidence: Evidence, start: Array) -> Iterator[Trial]:
    """The first is that of the moments, if any are claimed."""
    claims, seen = evidence.claims, set()
    for name, quantities in _SIGNS.items():
        covered = np.array([claim.quantity in quantities for claim in claims])
        if covered.any() and (key := covered.tobytes()) not in seen:
            seen.add(key)
            flip = np.where(covered, -1.0, 1.0)
            advice = " (the setting 'moments' in Project turns them)" if name == "moments and rotations" else ""
            what = "moments" if {c.quantity for c in claims if c.quantity in quantities} == {"end moment"} else name
            text = f"The {what} follow the opposite sign convention{advice}"
            yield Trial("sign-convention", text, start * flip[:, None], 10 * COMMON, gain=flip)


def factor_trials(evidence: Evidence, start: Array, rooms: Array) -> Iterator[Trial]:
    """For each group of kinds, the common factor that most of its claims share. The narrowest name for a group wins."""
    claims, values, halves = evidence.claims, evidence.values, evidence.halves
    right, fits = evidence.nearest(start), evidence.gaps(start) <= rooms
    kinds = np.array([KINDS[claim.quantity] for claim in claims])
    masks = {name: np.isin(kinds, list(group)) for name, group in _GROUPS.items()}
    for name, covered in {covered.tobytes(): (name, covered) for name, covered in masks.items()}.values():
        telling = covered & (np.abs(right) > rooms) & (values * right > 0)
        if not (telling & ~fits).any():
            continue
        ratios = values[telling] / right[telling]
        tolerances = np.where(rooms > halves * 1.001, rooms, 0.0)
        spread = np.maximum(halves[telling], tolerances[telling] * ratios) / np.abs(right[telling])
        factor = _shared_factor(ratios, spread, (right[telling] / halves[telling]) ** 2)
        gain = np.where(covered, factor, 1.0)
        text = _factor_text(name, factor, set(kinds[fits & ~covered]) - set(kinds[~fits]))
        size = max(factor, 1 / factor)
        is_unit = any(abs(size / unit - 1) < 1e-9 for unit in _UNITS)
        odds = LESS_COMMON if is_unit else COMMON
        yield Trial("common-factor", text, start * gain[:, None], odds, fitted=not is_unit, gain=gain)


def _shared_factor(ratios: Array, spread: Array, weights: Array) -> float:
    """That of a unit, or a plain number, if the ratios allow one."""
    tried = np.concatenate([ratios, ratios - spread, ratios + spread])[:900]
    shared = np.abs(ratios - tried[:, None]) <= spread * (1 + 1e-9)
    group = shared[shared.sum(axis=1).argmax()]
    low, high = (ratios - spread)[group].max(), (ratios + spread)[group].min()
    factor = float(np.clip(np.average(ratios[group], weights=weights[group]), low, high))
    usual = [*_UNITS, *_PLAIN]
    known = [f for f in (*usual, *(1 / base for base in usual)) if low * (1 - 1e-9) <= f <= high * (1 + 1e-9)]
    if known and high - low < 0.08 * factor:
        return min(known, key=lambda f: (f not in _PLAIN, abs(f - factor)))
    return factor


def _factor_text(name: str, factor: float, right: set[str]) -> str:
    size = max(factor, 1 / factor)
    times = f"{size:,.0f}" if size >= 999.5 else f"{size:.4g}"
    text = f"all {name} are {times} times too {'large' if factor > 1 else 'small'}, by one common factor"
    text = f"The {' and '.join(sorted(right))} are right, but {text}" if right else text.capitalize()
    if unit := next((words for base, words in _UNITS.items() if abs(size / base - 1) < 1e-9), None):
        return f"{text}: probably a unit ({unit})"
    if _GROUPS[name] <= {"displacements", "rotations"}:
        return f"{text}: probably a wrong EI, {1 / factor:.4g} times the model's"
    return text
