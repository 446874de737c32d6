"""Mistakes in a distribution: a stiffness, a factor or a carry-over, or the sway left out."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from calcsheets.checking.claims.by_hand import Attempt, ByHand, Fitting
from calcsheets.checking.claims.model_mistakes import inertia_factors
from calcsheets.checking.claims.trials import COMMON, LESS_COMMON, RARE
from calcsheets.checking.locked import Locked, Scheme, Worked
from calcsheets.model.frame import Array

_CARRIES = {0.0: ("left out", COMMON), -1.0: ("given the wrong sign", LESS_COMMON), 2.0: ("doubled", LESS_COMMON)}


def method_attempts(hand: ByHand) -> Iterator[Attempt]:
    locked, frame = hand.locked, hand.locked.frame
    yield from far_end_attempts(locked)
    for modified in (True, False) if locked.propped.any() else (True,):
        yield from factor_attempts(locked, locked.scheme(modified), hand.fit)
        yield from _carry_overs(locked, locked.scheme(modified))
    if np.abs(locked.shapes[::2]).max(initial=0.0) > 1e-6 and (frame.rigid | frame.bar).all():
        yield from _sways(hand)


def _sways(hand: ByHand) -> Iterator[Attempt]:
    right = hand.right
    held = hand.locked.converged(right.scheme, sway=False)

    def corrected(times: float) -> Worked:
        return Worked(right.scheme, held.moments + times * (right.moments - held.moments), times * right.sways)

    text = "Sway was ignored: the values are those of a frame whose joints are held in place"
    yield Attempt("sway-ignored", text, 3 * COMMON, held)
    yield Attempt("sway-ignored", "The correction for sway was made with the wrong sign", LESS_COMMON, corrected(-1))
    times = hand.fit(corrected, -3, 5)
    text = f"The correction for sway was taken at {times:.3g} times its value"
    yield Attempt("sway-ignored", text, LESS_COMMON, corrected(times), fitted=True)


def scales_with_inertia(locked: Locked) -> Array:
    """Whether each member's stiffness is in proportion to its I, and its loads' fixed-end moments are free of it."""
    frame, curvatures = locked.frame, locked.solution.loads.curvatures
    is_plain = locked.bends[::2] & ~frame.end_flexibility.any(axis=1) & (frame.shear_flexibility == 0)
    return is_plain if curvatures is None else is_plain & (curvatures[0] == 0)


def inertia_attempts(locked: Locked, fit: Fitting, modified: bool | Array = True) -> Iterator[Attempt]:
    frame = locked.frame
    varied, each = scales_with_inertia(locked), np.arange(len(frame.members))

    def times(factors: Array) -> Scheme:
        return locked.scheme(modified, locked.members * factors[:, None, None])

    def one(member: int, power: float) -> Scheme:
        return times(np.where(each == member, 10**power, 1.0))

    for member in np.flatnonzero(varied).tolist():
        for factor, (text, odds) in inertia_factors(frame, member).items():
            yield Attempt("stiffness", text, odds, one(member, np.log10(factor)))
        power = fit(partial(one, member), -1.5, 1.5)
        text = f"The stiffness of {frame.members[member]} was taken at {10**power:.3g} times its value"
        yield Attempt("stiffness", text, COMMON, one(member, power), fitted=True)
    if varied.any() and (varied == locked.bends[::2]).all():
        rigidity = np.where(varied, frame.E * frame.I, np.nan)
        same = np.nan_to_num(np.nanmin(rigidity) / rigidity)
        yield Attempt("stiffness", "Every member was given the same EI", COMMON, times(same))
        scheme, lengths = locked.scheme(modified), np.repeat(frame.lengths / frame.lengths.mean(), 2)
        for power, words in ((1, "I"), (2, "I × L")):
            wrong = locked.with_stiffness(scheme, scheme.stiffness * lengths**power)
            yield Attempt("stiffness", f"The stiffnesses were taken as {words}; they go by I/L", RARE, wrong)


def far_end_attempts(locked: Locked, modified: bool | Array = True) -> Iterator[Attempt]:
    """A pinned far end taken as fixed, and the reverse."""
    scheme, plain, frame = locked.scheme(modified), locked.scheme(False), locked.frame
    each = np.arange(len(locked.far))
    propped = locked.propped & locked.shared
    for end in np.flatnonzero(locked.shared).tolist():
        lead, far = f"The stiffness of {locked.end_name(end)} was taken as", frame.nodes[locked.node[end ^ 1]]
        fixed, pinned = ("4EI/L", "3EI/L")
        if not frame.is_uniform[end // 2]:
            fixed, pinned = ("that with the far end fixed", "that with the far end pinned")
        if propped[end]:
            wrong = locked.with_stiffness(scheme, np.where(each == end, plain.stiffness, scheme.stiffness))
            yield Attempt("stiffness", f"{lead} {fixed}; it is {pinned}, since {far} is pinned", COMMON, wrong)
            continue
        text = f"{lead} {pinned}; it is {fixed}, since {far} is not a pinned end"
        for ends in (each == end, each // 2 == end // 2) if locked.shared[end ^ 1] else (each == end,):
            wrong = locked.with_stiffness(scheme, scheme.stiffness * (1 - ends * plain.carry * plain.carry[locked.far]))
            yield Attempt("stiffness", text, LESS_COMMON, wrong)
            yield Attempt("stiffness", text, RARE, replace(wrong, carry=wrong.carry * ~ends))
    if propped.sum() > 1:
        text = "The stiffnesses of members with a pinned far end were taken as if that end were fixed"
        yield Attempt("stiffness", text, COMMON, locked.with_stiffness(scheme, plain.stiffness))
    is_at_joint = locked.gather.any(axis=0)
    for end in np.flatnonzero(np.repeat(locked.hanging, 2) & is_at_joint).tolist():
        member, stiffness = end // 2, scheme.stiffness.copy()
        stiffness[end] = 4 * frame.E[member] * frame.I[member] / frame.lengths[member]
        text = f"The overhang {frame.members[member]} was given a stiffness; it has none"
        yield Attempt("stiffness", text, LESS_COMMON, locked.with_stiffness(scheme, stiffness))


def factor_attempts(locked: Locked, scheme: Scheme, fit: Fitting) -> Iterator[Attempt]:
    def with_factors(ends: list[int], factors: Array | float) -> Scheme:
        changed = scheme.factors.copy()
        changed[ends] = factors
        return replace(scheme, factors=changed)

    def shared(ends: list[int], first: float) -> Scheme:
        return with_factors(ends, scheme.factors[ends].sum() * np.array([first, 1 - first]))

    for joint in locked.gather:
        ends = np.flatnonzero(joint * locked.shared).tolist()
        if len(ends) < 2:
            continue
        lead = f"The distribution factors at {locked.frame.nodes[locked.node[ends[0]]]} were"
        right = " and ".join(f"{factor:.3f}" for factor in scheme.factors[ends])
        equal = with_factors(ends, scheme.factors[ends].mean())
        yield Attempt("distribution-factor", f"{lead} taken as equal; they are {right}", LESS_COMMON, equal)
        for first, second in combinations(ends, 2):
            names = f"{locked.frame.members[first // 2]} and {locked.frame.members[second // 2]}"
            swapped = with_factors([first, second], scheme.factors[[second, first]])
            yield Attempt("distribution-factor", f"{lead} swapped between {names}", COMMON, swapped)
            share = fit(partial(shared, [first, second]), 0.02, 0.98)
            wrong = shared([first, second], share)
            taken = " and ".join(f"{factor:.2f}" for factor in wrong.factors[ends])
            text = f"{lead} taken as {taken}; they are {right}"
            yield Attempt("distribution-factor", text, LESS_COMMON, wrong, fitted=True)


def _carry_overs(locked: Locked, scheme: Scheme) -> Iterator[Attempt]:
    frame, each = locked.frame, np.arange(len(locked.far))
    carrying = locked.rotates & (scheme.carry != 0)
    places = {
        "The carry-overs": carrying & (locked.shared | (not scheme.pins_once)),
        "All the carry-overs": carrying,
        "The carry-overs to the fixed ends": carrying & ~locked.rotates[locked.far],
        "The carry-overs between joints": locked.shared & locked.shared[locked.far],
    }
    for end in np.flatnonzero(carrying).tolist():
        near, far = (frame.nodes[node] for node in locked.node[[end, end ^ 1]])
        places[f"The carry-overs from {near} to {far}"] = each == end
        if carrying[end ^ 1]:
            places[f"The carry-overs in {frame.members[end // 2]}"] = each // 2 == end // 2
    leads: dict[bytes, str] = {}  # the first name for each set of ends
    for lead, ends in places.items():
        if not ends.any() or leads.setdefault(ends.tobytes(), lead) != lead:
            continue
        for factor, (words, odds) in _CARRIES.items():
            if factor == 2 and frame.is_uniform.all():
                words = "made in full; the factor is ½"
            wrong = replace(scheme, carry=scheme.carry * np.where(ends, factor, 1.0))
            yield Attempt("carry-over", f"{lead} were {words}", odds, wrong)
    if not frame.is_uniform.all():
        wrong = replace(scheme, carry=np.where(carrying, 0.5, 0.0))
        yield Attempt("carry-over", "The carry-over factors were taken as ½, as for uniform members", COMMON, wrong)
    yield from _first_carry_overs(locked, scheme)
    if scheme.pins_once:
        yield from _carried_to_pins(locked, scheme)


def _first_carry_overs(locked: Locked, scheme: Scheme) -> Iterator[Attempt]:
    """One carry-over of the first cycle, which is the largest."""

    def carried(moments: Array) -> tuple[Array, Array]:
        shared = scheme.factors * ((locked.couples - locked.gather @ moments) @ locked.gather)
        return shared, shared * scheme.carry

    start = scheme.fixed
    if scheme.pins_once:
        shared, sent = carried(start)
        start = start + shared * locked.pinned + (sent * locked.pinned)[locked.far]
    sent = carried(start)[1]
    for end in np.flatnonzero(np.abs(sent) > 1e-9 * np.abs(start).max()).tolist():
        near, far = (locked.frame.nodes[node] for node in locked.node[[end, end ^ 1]])
        for factor, (words, odds) in _CARRIES.items():
            fixed = scheme.fixed.copy()
            fixed[end ^ 1] += (factor - 1) * sent[end]
            text = f"The first carry-over from {near} to {far} was {words}"
            yield Attempt("carry-over", text, odds * LESS_COMMON, replace(scheme, fixed=fixed))


def _carried_to_pins(locked: Locked, scheme: Scheme) -> Iterator[Attempt]:
    propped, full = locked.propped & locked.shared, locked.scheme(False).carry
    groups = [np.arange(len(propped)) == end for end in np.flatnonzero(propped)]
    for ends in [*groups, propped] if len(groups) > 1 else groups:
        pins = ", ".join(locked.frame.nodes[node] for node in locked.node[locked.far[ends]])
        text = f"Moments were carried over to the pinned end {pins}, though the stiffness already allows for the pin"
        wrong = replace(scheme, carry=np.where(ends, full, scheme.carry))
        yield Attempt("carry-over", text, LESS_COMMON, wrong)
        yield Attempt("carry-over", text, LESS_COMMON, replace(wrong, pins_once=False))
