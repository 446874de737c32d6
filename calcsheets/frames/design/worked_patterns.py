"""Patterns by the hand method: each loaded member by itself for the envelopes, and the governing patterns whole."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calcsheets.frames.design.effects import AT_ENDS
from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.design.live.acting import Acting, Switch
from calcsheets.frames.design.live.again import Again, HandMethod, Mixture, solve_again, workbook_only
from calcsheets.frames.design.live.patterns import Patterns
from calcsheets.frames.design.pattern_sketch import pattern_sketch
from calcsheets.frames.design.peaks import Pattern
from calcsheets.frames.design.span_moments import DesignMoment
from calcsheets.handcalc.scope import OutOfScope
from calcsheets.model.units import FORCE, LENGTH, MOMENT
from calcsheets.working.document import Block, Check, Sheet, Working
from calcsheets.working.expr import as_expr, copy, equal, when
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value, value_of

MOST_SWITCHES = 24
MOST_LIVE_PARTS = 800  # switches × members × cases and combinations in which they stand
MOST_WORKED = 12  # patterns
DISTRIBUTION = "moment-distribution"  # the method whose governing patterns are worked whole
_SWAY_SHEETS = ("locked.sway-factors", "locked.with-sway")


class WorkedPatterns(NamedTuple):
    working: Working
    names: list[Value]  # for each design moment, the pattern that gives it


def solve_by_parts(extremes: Extremes, method: HandMethod) -> Working:
    """Makes the pattern envelopes live, if the frame is small enough. Otherwise a note says that they are not."""
    analysis, live, parts, working = extremes.analysis, extremes.live, extremes.parts, Working()
    if live is None or parts is None:
        return working
    frame, cases = analysis.frame, analysis.live.cases
    if (parts.place >= len(frame.members)).any():
        working.notes.append("The pattern envelopes come from the computer analysis, because node loads are switched.")
        return working
    rows = len(np.unique(parts.case)) + int(analysis.loading.factors[:, parts.case].any(axis=1).sum())
    too_many = len(parts.case) > MOST_SWITCHES or len(parts.case) * len(frame.members) * rows > MOST_LIVE_PARTS
    if too_many or extremes.cut is not extremes:
        reason = "there are too many loaded members" if too_many else "nodes join some members along their length"
        working.notes.append(f"The pattern envelopes come from the computer analysis, because {reason}.")
        return working

    mixtures, one = [], as_expr(1)
    for number, (case, member) in enumerate(zip(parts.case.tolist(), parts.place.tolist(), strict=True)):
        on_members = [[(one, cases[case])] if index == member else [] for index in range(len(frame.members))]
        weights = np.eye(parts.count)[parts.cases + number]
        mixtures.append(Mixture(f"{cases[case].name} on {frame.members[member]}", on_members, [], weights))
    try:
        again = solve_again(analysis, parts, mixtures, method)
    except OutOfScope as reason:
        working.notes.append(f"The pattern envelopes come from the computer analysis, because {reason}.")
        return working
    switches = []
    for number, (result, own) in enumerate(zip(again.results, again.cases, strict=True)):
        acting = Acting(-1, result, [(one, own)], own.name)
        switches.append(Switch(number, int(parts.case[number]), int(parts.place[number]), acting))
    live.patterns = Patterns(switches, frame.members, extremes.scales)
    sheet = workbook_only(again.working, "Loaded members", "Each loaded member by itself", "patterns.parts")
    return Working([sheet], again.working.checks, again.working.guards)


def work_governing(extremes: Extremes, method: HandMethod, moments: list[DesignMoment]) -> WorkedPatterns | None:
    """The distribution of each pattern that gives a design moment, as an engineer would do it."""
    live, parts = extremes.live, extremes.parts
    if live is None or live.patterns is None or parts is None or method.name != DISTRIBUTION:
        return None
    gives: dict[Pattern, list[DesignMoment]] = {}
    for moment in moments:
        if moment.peak.pattern is not None and moment.peak.is_live and not moment.is_zero:
            gives.setdefault(moment.peak.pattern, []).append(moment)
    if not 0 < len(gives) <= MOST_WORKED:
        return None
    repeats = _repeats(gives)
    gives = dict(sorted(gives.items(), key=lambda item: item[0] in repeats))  # so the printed ones count from 1
    numbers = {pattern: number for number, pattern in enumerate(gives)}
    mixtures = [_mixture(extremes, pattern, f"Pattern {number}") for number, pattern in enumerate(gives, 1)]
    try:
        again = solve_again(extremes.analysis, parts, mixtures, method)
    except OutOfScope:
        return None

    words = {mixture.name: value_of(own[0].peak.case) for mixture, own in zip(mixtures, gives.values(), strict=True)}
    names: list[Value] = []
    for moment in moments:
        name = as_expr("not worked")
        for title, text in words.items():
            name = when(equal(moment.peak.case, text), title, name)
        names.append(name if moment.peak.is_live and (moment.peak.pattern or moment.is_zero) else None)
    working = _sheets(extremes, again, list(gives.values()), {numbers[a]: numbers[b] for a, b in repeats.items()})
    working.checks.append(_agreement(extremes, again, list(gives.values()), method))
    return WorkedPatterns(working, names)


def _mixture(extremes: Extremes, pattern: Pattern, name: str) -> Mixture:
    live, parts = extremes.live, extremes.parts
    assert live is not None and live.patterns is not None and parts is not None
    whole = live.rows[pattern.row]
    on = {switch: as_expr(float(switch.number in pattern.on)) for switch in live.patterns.entering(whole)}
    acting = replace(whole, on=on)
    factors = np.array([factor.value for factor, _ in whole.cases], float)
    weights = np.concatenate([factors, factors[parts.case] * np.isin(np.arange(len(parts.case)), pattern.on)])
    return Mixture(
        name, [acting.on_member(index) for index in range(len(extremes.frame.members))], whole.cases, weights
    )


def _repeats(gives: dict[Pattern, list[DesignMoment]]) -> dict[Pattern, Pattern]:
    """Each pattern whose moments an earlier one has given, as its mirror image does, with that one."""
    repeats, first_with = {}, dict[tuple[bool, float], Pattern]()
    for pattern, moments in gives.items():
        values = {(one.in_span, float(f"{value_of(one.peak.value):.6g}")) for one in moments}
        if values <= first_with.keys():
            repeats[pattern] = first_with[min(values)]
        for value in values:
            first_with.setdefault(value, pattern)
    return repeats


def _sheets(extremes: Extremes, again: Again, gives: list[list[DesignMoment]], repeats: dict[int, int]) -> Working:
    """The distributions and the span moments are for the report. One that repeats another is left to the full one."""
    tables = [sheet.tables[0] for sheet in again.working.sheets if sheet.id == f"{DISTRIBUTION}.table"]
    spans, names = _span_table(extremes), [case.name for case in again.cases]
    sketches = []
    for number, (table, own) in enumerate(zip(tables, gives, strict=True)):
        table.title = f"{names[number]}, {value_of(own[0].peak.case)}"
        table.note, table.formula, table.worked = "", "", ()  # the cases' tables explain the steps
        if number in repeats:
            table.report = "full"
            verb = "mirrors" if _are_mirrored(again, number, repeats[number]) else "repeats the design moments of"
            spans.note += f" {names[number]} ({value_of(own[0].peak.case)}) {verb} {names[repeats[number]]}."
        else:
            sketches.append(pattern_sketch(again.analysis, number, table.title))
        for moment in own:
            for reading in moment.readings if moment.in_span else ():
                _add_span(spans, extremes, again, number, reading.place, reading.sign)
    rest = Working([sheet for sheet in again.working.sheets if sheet.id != f"{DISTRIBUTION}.table"])
    sways = [sheet for sheet in rest.sheets if sheet.id in _SWAY_SHEETS]
    rest.sheets = [sheet for sheet in rest.sheets if sheet not in sways]
    for sheet in sways:
        tables += sheet.tables
    blocks: list[Block] = [*sketches, *tables]
    if spans.rows:
        blocks.append(spans)
    sheets = [
        workbook_only(rest, "Pattern steps", "Governing patterns: loads and results", "patterns.steps"),
        Sheet("Governing patterns", blocks, id="patterns.worked"),
    ]
    return Working(sheets, again.working.checks, again.working.guards)


def _are_mirrored(again: Again, one: int, other: int) -> bool:
    """Whether the end moments of one pattern, read from the left, are those of the other from the right."""
    frame, moments = again.analysis.frame, again.analysis.solution.end_moments
    x, y = frame.xy[frame.ends].reshape(-1, 2).T
    middle, level = frame.xy[frame.ends].mean(axis=1).repeat(2, axis=0).T
    from_left, from_right = (np.lexsort((way * middle, way * x, level, y)) for way in (1, -1))
    found, mirrored = moments[one].ravel()[from_left], -moments[other].ravel()[from_right]
    return bool(np.abs(found - mirrored).max() <= 1e-6 * np.abs(found).max())


def _span_table(extremes: Extremes) -> Table:
    return Table(
        "Span moments under the patterns",
        [
            Column("Member"),
            Column("Pattern"),
            Column("Moment, start", MOMENT, sub("M", "i"), rule=True),
            Column("Moment, end", MOMENT, sub("M", "j")),
            Column("Shear, start", FORCE, sub("V", "i")),
            Column("No shear at", LENGTH, "x", rule=True),
            Column("Moment there", MOMENT, "M"),
        ],
        "From the distributed end moments and the loads on the span. Under a uniform load q, x = V/q and "
        f"M = {sub('M', 'i')} + V x/2.",
        keys=2,
        scales=extremes.scales,
        worked=(),
    )


def _add_span(table: Table, extremes: Extremes, again: Again, number: int, member: int, sign: int) -> None:
    ends, peaks = again.results[number].members[member]
    value, at = (peaks.M_max, peaks.M_max_at) if sign > 0 else (peaks.M_min, peaks.M_min_at)
    cells = [copy(cell) for cell in (ends.M_start, ends.M_end, ends.V_start, at, value)]
    table.add(extremes.frame.members[member], again.cases[number].name, *cells)


def _agreement(extremes: Extremes, again: Again, gives: list[list[DesignMoment]], method: HandMethod) -> Check:
    """Each design moment, which came by superposition, against its pattern's own distribution."""
    differences = []
    for result, own in zip(again.results, gives, strict=True):
        for moment in own:
            values = []
            for effect, sign, member in moment.readings:
                ends, peaks = result.members[member]
                if effect in AT_ENDS:
                    values.append(sign * ends.at_end("M", AT_ENDS.index(effect)).value)
                else:
                    values.append(sign * (peaks.M_max if sign > 0 else peaks.M_min).value)
            differences.append(abs(max(values) - value_of(moment.peak.value)))
    residual = float(max(differences) / extremes.scales[MOMENT])
    name = "Patterns: the distributions agree with the superposition"
    return Check(name, residual, method.tolerance or 1e-6, iteration=True, id="patterns.worked")
