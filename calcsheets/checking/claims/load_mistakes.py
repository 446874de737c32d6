"""Mistakes in the loads: left out, misplaced, of the wrong magnitude, or wrongly factored."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from calcsheets.checking.claims.alternatives import Alternatives
from calcsheets.checking.claims.single_loads import Single, scaled, summed
from calcsheets.checking.claims.trials import COMMON, FAR_FETCHED, LESS_COMMON, RARE, Trial
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.model.frame import Array, Frame, Loads
from calcsheets.working.marks import Cause, sentence

MOST_VARIED = 40  # with more loads than this, each is only left out
MOST_MISPLACED = 25
MOST_SOLVED_ALONE = 60  # trials, where results do not add
MOST_OTHER_MEMBERS = 6
_USUAL_FACTORS = (0.9, 1.0, 1.2, 1.25, 1.35, 1.4, 1.5, 1.6)
_MULTIPLES = {2.0: "twice", 0.5: "at half its value", 10.0: "ten times too large", 0.1: "ten times too small"}


class Change(NamedTuple):
    cause: Cause
    text: str
    odds: float
    parts: list[Loads]  # to be added to the right loads


def load_trials(others: Alternatives) -> Iterator[Trial]:
    groups = _groups(others.singles)
    changes = [*_factors(others)]
    for name, group in groups.items():
        changes += _left_out(name, group)
        if len(others.singles) <= MOST_VARIED:
            changes += [*_magnitudes(name, group), *_projections(name, group, others.frame)]
        if len(others.singles) <= MOST_MISPLACED and len(group) == 1:
            changes += _misplaced(group[0], others.frame)
    if not others.superposes:
        changes = sorted(changes, key=lambda change: -change.odds)[:MOST_SOLVED_ALONE]
    found = others.with_loads([summed([others.loads, *change.parts]) for change in changes])
    for change, values in zip(changes, found, strict=True):
        if np.abs(values).max() > 1e-9 * np.abs(others.true).max():  # leaving out the only load explains nothing
            yield Trial(change.cause, sentence(change.text), values, change.odds)
    if others.superposes and len(others.singles) <= MOST_VARIED:
        yield from _fitted(others, groups)


def _groups(singles: list[Single]) -> dict[str, list[Single]]:
    """Each load alone, each row that lists several members or nodes, and all the line loads."""
    groups, rows = defaultdict(list), defaultdict(list)
    for single in singles:
        groups[single.name].append(single)
        rows[single.cell].append(single)
    groups.update({f"the load of {cell}": row for cell, row in rows.items() if cell and len(row) > 1})
    lines = [single for single in singles if single.sheet == "Line loads"]
    if len({single.cell for single in lines}) > 1:
        groups["every line load"] = lines
    return groups


def _times(group: list[Single], factor: float) -> list[Loads]:
    return [scaled(single.loads, factor - 1) for single in group]


def _left_out(name: str, group: list[Single]) -> Iterator[Change]:
    yield Change("load-omitted", f"{name} was left out", COMMON, _times(group, 0))
    if group[0].sheet == "Settlements":
        yield Change("settlement", f"{name} was left out", LESS_COMMON, _times(group, 0))


def _magnitudes(name: str, group: list[Single]) -> Iterator[Change]:
    settles = group[0].sheet == "Settlements"
    cause: Cause = "settlement" if settles else "load-size"
    yield Change(cause, f"{name} was taken with the wrong sign", COMMON if settles else LESS_COMMON, _times(group, -1))
    for factor, words in _MULTIPLES.items():
        yield Change(cause, f"{name} was taken {words}", RARE, _times(group, factor))


def _projections(name: str, group: list[Single], frame: Frame) -> Iterator[Change]:
    on_slope, on_plan, square = [], [], []
    for single in group:
        if single.sheet != "Line loads" or np.abs(frame.directions[single.target]).min() < 1e-6:
            continue
        lines = single.loads.lines
        along, across = np.abs(lines["wx"]).sum(), np.abs(lines["wy"]).sum()
        if along and across:
            cosine = across / np.hypot(along, across)
            on_slope += _times([single], 1 / cosine)
            on_plan += _times([single], cosine)
            turned = lines.copy()
            turned["wx"], turned["wy"] = -lines["wx"], lines["wy"] * (1 / cosine - 1)
            square.append(replace(single.loads, lines=turned))
    if on_slope:
        yield Change("load-projection", f"{name} was taken on the slope instead of the plan", COMMON, on_slope)
        yield Change("load-projection", f"{name} was taken on the plan instead of the slope", COMMON, on_plan)
        yield Change("load-projection", f"{name} was taken at right angles to its member", LESS_COMMON, square)


def _misplaced(single: Single, frame: Frame) -> Iterator[Change]:
    cause: Cause = "settlement" if single.sheet == "Settlements" else "load-misplaced"
    if single.sheet in ("Node loads", "Settlements"):
        places = _on_other_nodes(single, frame)
    elif single.sheet in ("Point loads", "Line loads"):
        places = _along_members(single, frame)
    else:
        return
    removed = scaled(single.loads, -1)
    for words, odds, loads in places:
        yield Change(cause, f"{single.name} was {words}", odds, [removed, loads])


def _on_other_nodes(single: Single, frame: Frame) -> Iterator[tuple[str, float, Loads]]:
    name = "nodal" if single.sheet == "Node loads" else "settlements"
    nearest = np.argsort(np.hypot(*(frame.xy - frame.xy[single.target]).T))[1 : MOST_OTHER_MEMBERS + 1]
    for node in nearest.tolist():
        if name == "nodal" or frame.support_rows[node] >= 0:
            moved = np.roll(getattr(single.loads, name), node - single.target, axis=1)
            yield f"put at {frame.nodes[node]}", RARE, replace(single.loads, **{name: moved})


def _along_members(single: Single, frame: Frame) -> Iterator[tuple[str, float, Loads]]:
    own, length, loads = single.target, frame.lengths[single.target], single.loads
    mirrored = _placed(loads, own, -1, length)
    if not all(np.array_equal(getattr(mirrored, name), getattr(loads, name)) for name in ("points", "lines")):
        yield "measured from the wrong end", COMMON, mirrored
    if len(loads.points):
        yield "put at midspan", RARE, _placed(loads, own, 0, length / 2)
        for at in np.arange(1, length) if length <= 30 else ():
            yield f"put at {at:g} from {frame.nodes[frame.ends[own, 0]]}", FAR_FETCHED, _placed(loads, own, 0, at)
    elif (covered := loads.lines["to"][0] - loads.lines["from"][0]) < length:
        stretch = length / covered
        yield "put on the whole member", LESS_COMMON, _placed(loads, own, stretch, -stretch * loads.lines["from"][0])
    reach = max([*loads.points["at"], *loads.lines["to"]])
    for other in _like_members(frame, own):
        words, span = f"put on {frame.members[other]}", frame.lengths[other]
        is_whole = len(loads.lines) and reach == length
        placings = [(COMMON if is_whole else LESS_COMMON, _placed(loads, other, span / length, 0))]
        if reach <= span and not is_whole:
            placings.append((COMMON, _placed(loads, other, 1, 0)))
        if len(loads.points):
            placings.append((RARE, _placed(loads, other, 0, span / 2)))
        for odds, placed in placings:
            yield words, odds, _redirected(placed, frame.directions[own], frame.directions[other])
        if is_whole:
            copied = _redirected(placings[0][1], frame.directions[own], frame.directions[other])
            yield f"{words} as well", RARE, summed([loads, copied])


def _like_members(frame: Frame, own: int) -> list[int]:
    """The nearest beams for a beam, or columns for a column."""
    is_level = np.abs(frame.directions[:, 0]) > 0.7
    middles = frame.xy[frame.ends].mean(axis=1)
    nearest = np.argsort(np.hypot(*(middles - middles[own]).T)).tolist()
    alike = [other for other in nearest if other != own and is_level[other] == is_level[own] and not frame.bar[other]]
    return alike[:MOST_OTHER_MEMBERS]


def _placed(loads: Loads, member: int, stretch: float, shift: float) -> Loads:
    """On a member, with each distance x turned into stretch × x + shift."""
    points, lines = loads.points.copy(), loads.lines.copy()
    points["member"], lines["member"] = member, member
    points["at"] = stretch * points["at"] + shift
    lines["from"], lines["to"] = np.sort([stretch * lines["from"] + shift, stretch * lines["to"] + shift], axis=0)
    if stretch < 0:
        lines["wx"], lines["wy"] = loads.lines["wx"][:, ::-1], loads.lines["wy"][:, ::-1]
    return replace(loads, points=points, lines=lines)


def _redirected(loads: Loads, old: Array, new: Array) -> Loads:
    """The same global direction, in the axes of another member."""
    c, s = old @ new, old[0] * new[1] - old[1] * new[0]
    points, lines = loads.points.copy(), loads.lines.copy()
    for records, x, y in ((points, "px", "py"), (lines, "wx", "wy")):
        records[x], records[y] = c * records[x] + s * records[y], c * records[y] - s * records[x]
    return replace(loads, points=points, lines=lines)


def _factors(others: Alternatives) -> Iterator[Change]:
    loading, right = others.analysis.loading, others.factors
    if others.evidence.claims[0].case < len(loading.cases):
        return

    def change(text: str, odds: float, factors: Array, cause: Cause = "load-factor") -> Change:
        return Change(cause, text, odds, [put_together(loading.loads, (factors - right)[None])])

    used, each = np.flatnonzero(right).tolist(), np.arange(len(right))
    yield change("the loads were not factored", COMMON, np.sign(right))
    for first, second in combinations(used[:8], 2):
        swapped = right.copy()
        swapped[[first, second]] = right[[second, first]]
        names = f"{loading.cases[first]} ({right[first]:g}) and {loading.cases[second]} ({right[second]:g})"
        yield change(f"the load factors of {names} were swapped", COMMON, swapped)
    for case in used[:20]:
        name = loading.cases[case]
        yield change(f"the case '{name}' was left out", COMMON, right * (each != case), "load-omitted")
        for factor in sorted({*_USUAL_FACTORS, *right[used]} - {right[case]}):
            odds = LESS_COMMON if factor == 1 or factor in right else RARE
            text = f"the load factor of {name} was taken as {factor:g}; it is {right[case]:g}"
            yield change(text, odds, np.where(each == case, factor, right))
    for name, factors in list(zip(loading.combinations, loading.factors, strict=True))[:20]:
        yield change(f"the load factors are those of {name}", LESS_COMMON, factors)
    for dead, live in ((1.35, 1.5), (1.2, 1.6), (1.4, 1.6), (1.2, 1.5)) if len(used) == 2 else ():
        factors = np.zeros_like(right)
        factors[sorted(used, key=lambda case: right[case])] = dead, live
        yield change(f"the load factors were taken as {dead:g} and {live:g}", RARE, factors)


def _fitted(others: Alternatives, groups: dict[str, list[Single]]) -> Iterator[Trial]:
    """Each load and each case, times the factor that fits best."""
    loading, right = others.analysis.loading, others.factors
    cases = np.flatnonzero(right).tolist() if others.evidence.claims[0].case >= len(loading.cases) else []
    parts = [summed([single.loads for single in group]) for group in groups.values()]
    parts += [put_together(loading.loads, (right * (np.arange(len(right)) == case))[None]) for case in cases]
    effects = [values - others.true for values in others.with_loads([summed([others.loads, part]) for part in parts])]
    names = list(groups)
    for index, effect in enumerate(effects):
        extra = others.evidence.multiple(effect, others.true)
        cause: Cause = "load-factor"
        if index < len(names):
            cause = "settlement" if groups[names[index]][0].sheet == "Settlements" else "load-size"
            text = f"{names[index]} was taken at {1 + extra:.3g} times its value"
        else:
            case = cases[index - len(names)]
            taken = right[case] * (1 + extra)
            text = f"the load factor of {loading.cases[case]} was taken as {taken:.3g}; it is {right[case]:g}"
        if extra > -0.98:
            yield Trial(cause, sentence(text), others.true + extra * effect, LESS_COMMON, fitted=True)
