"""Labelled end moments and reactions as claims, in whichever signs and case they follow."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from calcsheets.checking.claims import judge, mark_of
from calcsheets.checking.claims.listing import Claim, true_values
from calcsheets.checking.claims.settled import Settled, settle
from calcsheets.checking.tables.finding import Entry, Line, OwnTable
from calcsheets.checking.tables.words import Kind, Target, is_stage, reaction_of, unit_in
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array, Frame
from calcsheets.model.sheets.claims import QUANTITIES
from calcsheets.model.units import UnitError, parse_unit, ratio
from calcsheets.working.marks import Mark, Review

Value = tuple[Target, Entry]


def conventions(frame: Frame) -> dict[str, Array]:
    """Each way to sign end moments, with the factors that turn its ends' moments into the project's."""
    same = np.full(2 * len(frame.members), float(frame.sense))
    runs_forward = np.where(np.abs(frame.directions[:, 0]) > 1e-9, np.sign(frame.directions[:, 0]), 1.0)
    sagging = same * np.outer(runs_forward, (1, -1)).ravel()
    found = {"clockwise": same, "anticlockwise": -same, "sagging": sagging, "hogging": -sagging}
    return dict(sorted(found.items(), key=lambda item: not (item[1] == 1).all()))


def named_case(names: Sequence[str], *texts: str) -> int | None:
    """The case that the first text to name exactly one names."""
    for text in texts:
        words = f" {' '.join(text.casefold().replace(',', ' ').replace(':', ' ').replace('(', ' ').split())} "
        found = [case for case, name in enumerate(names) if f" {name.casefold()} " in words.replace(")", " ")]
        if len(found) == 1:
            return found[0]
    return None


def values_in(table: OwnTable, line: Line, analysis: Analysis) -> Iterator[Value]:
    """Those of a line that are final end moments or reactions, with the unit that its label or the title gives."""
    for target, entry in _results_in(table, line, analysis):
        assert entry.reading is not None
        unit = unit_in(f"{line.label} {table.title}", QUANTITIES[target.quantity])
        if unit and not entry.reading.unit:
            entry = entry._replace(reading=replace(entry.reading, unit=unit.name))
        yield target, entry


def _results_in(table: OwnTable, line: Line, analysis: Analysis) -> Iterator[Value]:
    frame = analysis.frame
    filled = {target: entry for target, entry in line.entries.items() if entry.reading}
    is_named = named_case(analysis.loading.names, line.label) is not None
    is_only = len(table.lines) == 1 and (line.kind is Kind.BLANK or line.label.casefold().startswith("value"))
    is_combined = re.search(r"\d\.\d.*\+.*\d", line.label) is not None  # such as 1.35G + 1.5Q
    is_final = (line.kind is Kind.TOTAL or is_named or is_only or is_combined) and not is_stage(line.label)
    has_both_ends = len({target.member for target in table.targets}) < len(table.targets)
    context = f"{table.sheet} {table.title} {line.label}".casefold()
    if reactions := _reactions_under_ends(line, filled, frame):
        yield from reactions
        return
    for target, entry in filled.items():
        if target.member >= 0 and line.kind in (Kind.START, Kind.END) and not has_both_ends:
            yield Target("end moment", target.member, max(target.side, 0) ^ (line.kind is Kind.END)), entry
        elif target.side >= 0:
            if is_final and (target.is_plain or has_both_ends or "moment" in context):
                yield target, entry
        elif target.node >= 0:
            quantity = target.quantity
            if quantity and not (is_final or (len(table.lines) == 1 and line.kind is not Kind.FIXED)):
                continue
            if not quantity and ("reaction" in context or "support moment" in context):
                quantity = reaction_of(line.label) or ("reaction Fy" if is_only or is_named else "")
            if quantity == "reaction M" or (quantity and frame.support_rows[target.node] >= 0):
                yield target._replace(quantity=quantity), entry


def _reactions_under_ends(line: Line, filled: dict[Target, Entry], frame: Frame) -> list[Value]:
    """A beam's table may end with a line that has one reaction at each support."""
    if "reaction" not in line.label.casefold() or reaction_of(line.label) != "reaction Fy":
        return []
    nodes = [int(frame.ends[target.member, target.side]) for target in filled if target.side >= 0]
    if frame.directions[:, 1].any() or sorted(nodes) != frame.supported.tolist() or len(nodes) != len(filled):
        return []
    return [(Target("reaction Fy", node=node), entry) for node, entry in zip(nodes, filled.values(), strict=True)]


def as_claims(values: list[Value], analysis: Analysis) -> list[Claim]:
    frame, units, claims = analysis.frame, analysis.inputs.units, []
    moments = [target.node for target, _ in values if target.quantity == "reaction M"]
    over_supports = not frame.held[moments, 2].all()  # then MB is the bending moment at B
    for target, entry in values:
        assert entry.reading is not None
        quantity, member, side, node = target[:4]
        if quantity == "reaction M" and over_supports:
            ends = np.argwhere(frame.ends == node).tolist()
            if not 0 < len(ends) <= 2:
                continue
            quantity, (member, side) = "M", ends[0]
        own = units.of(QUANTITIES[quantity])
        try:
            factor = ratio(parse_unit(entry.reading.unit, QUANTITIES[quantity]), own) if entry.reading.unit else 1.0
        except UnitError:
            continue
        claim = Claim(entry.cell, quantity, entry.number * factor, entry.reading.step * factor, own.name, factor)
        claim.unit, claim.member, claim.side = entry.reading.unit or own.name, member, side
        claim.node = node if member < 0 else int(frame.ends[member, side])
        claim.what = f"{quantity}{f' of {frame.members[member]}' if member >= 0 else ''} at {frame.nodes[claim.node]}"
        claim.at = float(frame.lengths[member] * side) if member >= 0 else None
        claims.append(claim)
    return claims


def best_reading(claims: list[Claim], analysis: Analysis, cases: Sequence[int]) -> tuple[int, Array, list[str]]:
    """The case and the signs that bring the claims nearest to the true values, and those signs in words."""
    true = true_values(analysis.diagrams, claims)[..., 0]
    values, quantities = np.array([c.value for c in claims]), np.array([c.quantity for c in claims])
    ends = [2 * claim.member + claim.side for claim in claims]
    ones, clockwise = np.ones(len(claims)), analysis.frame.sense * np.ones(len(claims))
    ways = {
        "end moment": {f"end moments {name}": signs[ends] for name, signs in conventions(analysis.frame).items()},
        "M": {"moments sagging": ones, "moments hogging": -ones},
        "reaction Fy": {"reactions upwards": ones, "reactions downwards": -ones},
        "reaction Fx": {"reactions to the right": ones, "reactions to the left": -ones},
        "reaction M": {"reaction moments clockwise": clockwise, "reaction moments anticlockwise": -clockwise},
    }
    readings = []
    for case in cases:
        signs, words = ones.copy(), []
        for quantity in dict.fromkeys(quantities.tolist()):
            own = quantities == quantity
            gaps = {name: np.abs(values * way - true[:, case])[own].sum() for name, way in ways[quantity].items()}
            words.append(min(gaps, key=gaps.__getitem__))
            signs[own] = ways[quantity][words[-1]][own]
        readings.append((np.abs(values * signs - true[:, case]).sum(), case, signs, words))
    return min(readings, key=lambda reading: reading[0])[1:]


def signed(claims: list[Claim], analysis: Analysis, case: int, signs: Array) -> list[Settled]:
    """In the project's signs, and settled."""
    turned = [
        replace(claim, case=case, value=claim.value * sign, factor=claim.factor * sign)
        for claim, sign in zip(claims, signs.tolist(), strict=True)
    ]
    return settle(analysis, turned)


def judge_values(claims: list[Settled], analysis: Analysis) -> Review:
    review = judge(analysis, claims, guessed_signs=True)
    review.cells, review.claims = list(map(_as_typed, claims, review.claims)), []
    review.findings = [f for f in review.findings if f.causes != ("sign-convention",)] or review.findings
    return review


def carried_forward(claims: list[Settled]) -> Review:
    """Values that come after a mistake in a distribution need no cause of their own."""
    review = Review()
    for claim in claims:
        mark = mark_of(claim)
        if mark.verdict != "agrees":
            comment = f"A mistake in the distribution comes before it. {mark.comment}"
            mark = replace(mark, verdict="carried forward", comment=comment)
        review.cells.append(_as_typed(claim, mark))
    return review


def _as_typed(claim: Settled, mark: Mark) -> Mark:
    """With the numbers in their author's signs and units."""
    return replace(mark, value=claim.value / claim.factor + 0.0, expected=claim.expected / claim.factor + 0.0)
