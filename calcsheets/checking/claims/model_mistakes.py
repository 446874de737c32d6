"""Mistakes in the structure: a support or a hinge of the wrong kind, a wrong I, or too simple a theory."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from calcsheets.checking.claims.alternatives import Alternatives
from calcsheets.checking.claims.listing import true_values
from calcsheets.checking.claims.trials import COMMON, LESS_COMMON, RARE, Trial, best_number
from calcsheets.model.frame import Array, Frame
from calcsheets.working.marks import Cause, shown

MOST_MEMBERS = 3_000
MOST_VARIED = 60  # members. In a larger frame, only what applies to all of it is tried
MOST_SOLVED_ALONE = 40  # trials, where each takes an iteration or a mesh
HOPELESS = 10  # times the rounding of the claims
AXIAL_IGNORED = "Axial strain was ignored: the values are those of axially rigid members"
_ALONG_A_BEAM = ("N", "ux", "reaction Fx")
_SUPPORTS = {"fixed": (True, True, True), "pinned": (True, True, False), "a roller": (False, True, False)}


class Change(NamedTuple):
    cause: Cause
    text: str
    odds: float
    frame: Frame


def model_trials(others: Alternatives, inertias: Array) -> Iterator[Trial]:
    """``inertias`` marks the members whose I is to be varied here."""
    frame = others.frame
    if len(frame.members) > MOST_MEMBERS:
        return
    changes = [*_simpler(frame)]
    if len(frame.members) <= MOST_VARIED:
        changes += [*_supports(others), *_hinges(others), *_inertias(frame, inertias)]
    if frame.has_beds or not others.superposes:
        changes = sorted(changes, key=lambda change: -change.odds)[:MOST_SOLVED_ALONE]
    for change in changes:
        yield Trial(change.cause, change.text, others.with_frame(change.frame), change.odds)
    factors, analysis = others.factors, others.analysis
    if not others.superposes and np.count_nonzero(factors) > 1 and not factors[list(analysis.unsolved)].any():
        by_case = true_values(analysis.diagrams, list(others.evidence.claims))[:, : len(factors)]
        text = "The cases' results were added, but this combination must be solved by itself"
        yield Trial("superposition", text, np.einsum("ics,c->is", by_case, factors))


def _simpler(frame: Frame) -> Iterator[Change]:
    if (frame.rigid != ~frame.bar).any():
        yield Change("axial-strain", AXIAL_IGNORED, COMMON, replace(frame, rigid=~frame.bar))
    if (frame.rigid & ~np.isnan(frame.A)).any():
        text = "Axial strain was included, but the model has axial = rigid"
        yield Change("axial-strain", text, COMMON, replace(frame, rigid=~frame.bar & np.isnan(frame.A)))
    if frame.tapers:
        text = "The haunches were ignored: the values are those of uniform members"
        yield Change("stiffness", text, COMMON, replace(frame, tapers={}))
    if frame.shear_flexibility.any():
        other = replace(frame, shear_flexibility=0 * frame.shear_flexibility)
        yield Change("stiffness", "Shear strain was ignored", COMMON, other)
    if frame.end_flexibility.any():
        text = "The end springs were ignored: the values are those of rigid joints"
        yield Change("support", text, COMMON, replace(frame, end_flexibility=0 * frame.end_flexibility))
    if frame.second_order:
        text = "The values are those of first-order theory"
        yield Change("first-order", text, COMMON, replace(frame, second_order=False))
    if frame.acts.any():
        text = "The values are those of bars that act both ways"
        yield Change("support", text, COMMON, replace(frame, acts=0 * frame.acts))
    if frame.pushes_only.any():
        text = "The values are those of supports that can pull"
        yield Change("support", text, COMMON, replace(frame, pushes_only=np.zeros_like(frame.pushes_only)))
    if frame.bed_lifts.any():
        text = "The values are those of beds that can pull"
        yield Change("support", text, COMMON, replace(frame, bed_lifts=np.zeros_like(frame.bed_lifts)))


def _supports(others: Alternatives) -> Iterator[Change]:
    frame, has_moment = others.frame, _support_moments(others)
    alike: dict[str, list[int]] = {}
    is_beam = not frame.directions[:, 1].any() and not frame.angles.any()
    is_in_bending = is_beam and not any(claim.quantity in _ALONG_A_BEAM for claim in others.evidence.claims)
    for node in frame.supported.tolist():
        kind = next((name for name, held in _SUPPORTS.items() if held == tuple(frame.held[node])), "guided")
        alike.setdefault("on a spring" if frame.springs[node].any() else kind, []).append(node)
    for kind, nodes in alike.items():
        groups = [[node] for node in nodes] + ([nodes] if len(nodes) > 1 else [])
        for group in groups:
            names = ", ".join(frame.nodes[node] for node in group)
            subject = f"The supports at {names} were each" if len(group) > 1 else f"The support at {names} was"
            for taken, holds in (_SUPPORTS | {"absent": (False, False, False)}).items():
                held, springs = frame.held.copy(), frame.springs.copy()
                held[group], springs[group] = holds, 0.0
                if taken == kind or (taken == "absent" and (len(group) > 1 or frame.pushes_only[group].any())):
                    continue
                if any(has_moment.get(node, holds[2]) != holds[2] for node in group):
                    continue
                if is_in_bending and others.superposes and {taken, kind} == {"pinned", "a roller"}:
                    continue
                odds = RARE if taken == "absent" or {taken, kind} == {"fixed", "a roller"} else COMMON
                if taken == "a roller" and kind == "fixed":
                    odds /= 2
                text = f"{subject} taken as {taken}; {'each' if len(group) > 1 else 'it'} is {kind}"
                yield Change("support", text, odds, replace(frame, held=held, springs=springs))


def _support_moments(others: Alternatives) -> dict[int, bool]:
    """Whether each support has a moment, where the claims leave no doubt. That spares trials that cannot fit."""
    frame, evidence = others.frame, others.evidence
    claimed = {}
    for claim, scale in zip(evidence.claims, evidence.scales, strict=True):
        if claim.quantity == "end moment":
            claimed[claim.member, claim.side] = claim.value / scale
    found = {}
    for node in frame.supported.tolist():
        ends = [(member, side) for member, side in np.argwhere(frame.ends == node).tolist()]
        if ends and all(end in claimed for end in ends) and not others.loads.nodal[0, node, 2]:
            unbalanced = abs(sum(claimed[end] for end in ends))
            if not 1e-6 < unbalanced < 0.15:  # a table that is ended early leaves some
                found[node] = unbalanced >= 0.15
    return found


def _hinges(others: Alternatives) -> Iterator[Change]:
    """A hinge is not tried where a claim gives the end a moment."""
    frame = others.frame
    bent = {(c.member, c.side) for c in others.evidence.claims if c.value and c.quantity in ("end moment", "M")}
    if len(frame.members) > 1 and not bent and not frame.directions[:, 1].any():
        simple = replace(frame, hinged=np.ones_like(frame.hinged), end_flexibility=0 * frame.end_flexibility)
        yield Change("support", "Each span was taken as simply supported", COMMON, simple)
    for member in np.flatnonzero(~frame.bar).tolist():
        for side in (0, 1):
            hinged, springs = frame.hinged.copy(), frame.end_flexibility.copy()
            hinged[member, side], springs[member, side] = not hinged[member, side], 0.0
            where = f"{frame.members[member]} at {frame.nodes[frame.ends[member, side]]}"
            other = replace(frame, hinged=hinged, end_flexibility=springs)
            if frame.hinged[member, side]:
                yield Change("support", f"The hinge in {where} was taken as a rigid joint", COMMON, other)
            elif (member, side) not in bent and not _is_pinned_end(frame, frame.ends[member, side]):
                yield Change("support", f"The end of {where} was taken as hinged; it is not", LESS_COMMON, other)


def _is_pinned_end(frame: Frame, node: int) -> bool:
    return bool((frame.ends == node).sum() == 1 and not frame.held[node, 2] and not frame.springs[node, 2])


def inertia_factors(frame: Frame, member: int) -> dict[float, tuple[str, float]]:
    """The likely wrong factors on a member's I, each with its sentence and odds."""
    lead, found = f"The I of {frame.members[member]} was taken", {}
    for factor in (3.0, 1 / 3, 1.5, 2 / 3, 4.0, 0.25, 10.0, 0.1, 2.0, 0.5):
        found[round(factor, 9)] = (
            f"{lead} as {shown(factor * frame.I[member], 4)}; it is {shown(frame.I[member], 4)}",
            LESS_COMMON if factor in (2.0, 0.5) else RARE,
        )
    for other in np.flatnonzero(~frame.bar)[:12].tolist():
        found[round(frame.I[other] / frame.I[member], 9)] = (f"{lead} as that of {frame.members[other]}", LESS_COMMON)
    found.pop(1.0, None)
    return found


def _inertias(frame: Frame, members: Array) -> Iterator[Change]:
    for member in np.flatnonzero(members).tolist():
        for factor, (text, odds) in inertia_factors(frame, member).items():
            if odds > RARE or len(frame.members) <= 6:
                inertias = frame.I.copy()
                inertias[member] *= factor
                yield Change("stiffness", text, odds, replace(frame, I=inertias))


def other_rigidity(others: Alternatives) -> Iterator[Trial]:
    """The factor on every EI that fits best, rounded to fewer digits first. It is tried where it changes forces."""
    frame, loads, evidence = others.frame, others.loads, others.evidence
    is_imposed = loads.settlements is not None or loads.strains is not None
    is_sprung = frame.springs.any() or frame.has_beds or frame.end_flexibility.any()
    stretches = frame.bar.any() or not (frame.rigid.all() or evidence.is_by_hand)  # too little to see by hand
    matters = is_imposed or is_sprung or stretches or frame.second_order
    if len(frame.members) > MOST_MEMBERS or frame.bar.all() or not matters:
        return

    @cache
    def gaps(power: float) -> Array:
        values = others.with_frame(replace(frame, I=frame.I * 10**power))
        return np.nan_to_num((evidence.nearest(values) - evidence.values) * evidence.weights, nan=1e9)

    start = min((-3, -1.2, -0.3, 0.3, 1.2, 3), key=lambda power: np.abs(gaps(power)).sum())
    power = best_number(gaps, start, start - 1.5, start + 1.5)
    if np.median(np.abs(gaps(power))) > HOPELESS:
        return
    stated = (frame.E * frame.I)[~frame.bar]
    is_one = np.ptp(stated) <= 1e-9 * stated[0]
    base = stated[0] if is_one else 1.0
    for digits in (1, 2, 3, 4):
        rounded = float(f"{base * 10**power:.{digits}g}")
        if abs(rounded / base - 1) > 1e-3:
            text = f"every EI {rounded:g} times the model's"
            if is_one:
                text = f"EI = {_grouped(rounded)} instead of {_grouped(base)}"
            values = others.with_frame(replace(frame, I=frame.I * rounded / base))
            yield Trial("stiffness", f"The values are consistent with {text}", values, COMMON / digits**2, fitted=True)


def _grouped(value: float) -> str:
    return f"{value:,.0f}" if 1e3 <= value < 1e15 else shown(value)
