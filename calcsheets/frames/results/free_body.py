"""One member cut free, so that a checker can test a computer analysis by statics.

The member is drawn level, with local y upwards. Moments are taken clockwise, whatever the project's sense.
"""

import re
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array
from calcsheets.model.units import FORCE, LENGTH, LINE_LOAD, MOMENT
from calcsheets.working.document import Block
from calcsheets.working.figures import Band, Drawing, Item, Label, Line, Mark
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Column, Table

DEPTH = 14.0  # points, of a uniform load


class _Loads(NamedTuple):
    """For each case: the loads across a member, towards local −y, and their clockwise moment about its start."""

    force: Array
    moment: Array


@dataclass(frozen=True)
class _Body:
    member: int
    row: int  # among the cases and combinations
    factors: Array  # on the cases
    length: float
    start: str
    end: str
    shears: tuple[float, float]  # on its ends, towards local y
    couples: tuple[float, float]  # on its ends


def free_body(analysis: Analysis) -> list[Block]:
    """Of the most heavily loaded beam that has no bed, under the loading that bends its middle most."""
    body = _chosen(analysis)
    if body is None:
        return []
    name, case, units = analysis.frame.members[body.member], analysis.loading.names[body.row], analysis.inputs.units
    title = f"{name} under {case}, cut free [{units.force.name}, {units.of(MOMENT).name}]"
    if not _is_uniform(analysis, body):
        title += ", with the loads as one"
    drawing = Drawing(title, partial(_items, analysis, body), "free body", case)
    return [_table(analysis, body), drawing]


def _loads(analysis: Analysis, member: int, reach: float) -> _Loads:
    """Of the loads up to a distance from the start."""
    loads, sense = analysis.loading.loads, analysis.frame.sense
    force, moment = np.zeros(len(loads)), np.zeros(len(loads))
    for load in loads.points[(loads.points["member"] == member) & (loads.points["at"] <= reach)]:
        force[load["case"]] -= load["py"]
        moment[load["case"]] += sense * load["M"] - load["py"] * load["at"]
    for load in loads.lines[(loads.lines["member"] == member) & (loads.lines["from"] < reach)]:
        start, stop = load["from"], min(load["to"], reach)
        first, last = -load["wy"][0], -np.interp(stop, (start, load["to"]), load["wy"])
        whole = (first + last) * (stop - start) / 2
        force[load["case"]] += whole
        moment[load["case"]] += whole * start + (first + 2 * last) * (stop - start) ** 2 / 6
    return _Loads(force, moment)


def _chosen(analysis: Analysis) -> _Body | None:
    frame, loading, diagrams = analysis.frame, analysis.loading, analysis.diagrams
    lines, points = loading.loads.lines, loading.loads.points
    count = len(frame.members)
    carried = np.bincount(lines["member"], np.abs(lines["wy"]).mean(axis=1) * (lines["to"] - lines["from"]), count)
    carried = carried + np.bincount(points["member"], np.abs(points["py"]), count)
    carried[frame.bar | (frame.bed > 0)] = 0.0
    carried[frame.joins["member"]] = 0.0
    # A load on a member's very end would stand outside the forces that are read there.
    carried[points["member"][(points["at"] <= 0) | (points["at"] >= frame.lengths[points["member"]])]] = 0.0
    if frame.second_order or not carried.any():
        return None
    member = int(np.round(carried / carried.max(), 6).argmax())
    length = float(frame.lengths[member])
    factors, loads = np.vstack([np.eye(len(loading.cases)), loading.factors]), _loads(analysis, member, length)
    first = len(loading.cases) if loading.combinations else 0
    rows = [row for row in analysis.reported if row >= first and factors[row] @ loads.force]
    if not rows:
        return None
    row = rows[int(np.abs(diagrams.at("M", member, length / 2)[rows]).argmax())]
    (v_start, v_end), (m_start, m_end) = (diagrams.ends(force)[row, member].tolist() for force in ("V", "M"))
    start, end = (frame.nodes[node] for node in frame.ends[member])
    return _Body(member, row, factors[row], length, start, end, (v_start, -v_end), (m_start, -m_end))


def _table(analysis: Analysis, body: _Body) -> Table:
    frame, loading = analysis.frame, analysis.loading
    loads = _loads(analysis, body.member, body.length)
    columns = [Column("Action"), Column("Force across", FORCE, rule=True), Column("Lever arm", LENGTH)]
    columns.append(Column(f"Moment about {body.start}", MOMENT))
    note = (
        "The end forces are from the computer analysis, and the loads from the inputs. Both sums must be zero. Forces "
        f"are positive along local y, and moments clockwise. {_peak(analysis, body)}"
    )
    title = f"Free body of {frame.members[body.member]} under {loading.names[body.row]}"
    table = Table(title, columns, note, engine=True, worked=(), whole=True)
    forces, moments = -body.factors * loads.force, body.factors * loads.moment
    for case in np.flatnonzero((forces != 0) | (moments != 0)).tolist():
        factor = "" if body.factors[case] == 1 else f"{number_text(body.factors[case], trimmed=True)} × "
        arm = float(-moments[case] / forces[case]) if forces[case] else None
        table.add(f"{factor}{loading.cases[case]}", float(forces[case]), arm, float(moments[case]))
    table.add(f"Shear at {body.start}", body.shears[0], 0.0, 0.0, rule=True)
    table.add(f"Shear at {body.end}", body.shears[1], body.length, -body.shears[1] * body.length)
    table.add(f"Moment at {body.start}", None, None, body.couples[0])
    table.add(f"Moment at {body.end}", None, None, body.couples[1])
    left_over = moments.sum() - body.shears[1] * body.length + sum(body.couples)
    table.add("Sum", float(forces.sum() + sum(body.shears)), None, float(left_over), rule=True, total=True)
    return table


def _peak(analysis: Analysis, body: _Body) -> str:
    """The moment where it peaks between the ends, or else at the middle, from the forces on one side."""
    extremes, units = analysis.diagrams.extremes("M"), analysis.inputs.units
    places = (float(at[body.row, body.member]) for at in (extremes.high_at, extremes.low_at))
    x = next((at for at in places if 0.01 < at / body.length < 0.99), body.length / 2)
    loads = _loads(analysis, body.member, x)
    force, moment = float(body.factors @ loads.force), float(body.factors @ loads.moment)
    terms = [_signed(body.couples[0]), f"{_signed(body.shears[0])} × {number_text(x)}"]
    terms.append(f"{_signed(-force)} × {number_text(x - moment / force)}" if force else _signed(moment))
    sum_text = re.sub(r"^\+ |^(−) ", r"\1", " ".join(terms))
    found = body.couples[0] + (body.shears[0] - force) * x + moment
    solved = float(analysis.diagrams.at("M", body.member, x)[body.row])
    return (
        f"At {number_text(x)} {units.length.name} from {body.start}, the forces on that side "
        f"give M = {sum_text} = {number_text(found)} {units.of(MOMENT).name}. The analysis "
        f"gives {number_text(solved)}."
    )


def _signed(value: float) -> str:
    return f"{'−' if value < 0 else '+'} {number_text(round(abs(value), 9))}"


def _is_uniform(analysis: Analysis, body: _Body) -> bool:
    """Whether every load across it is uniform over its whole length."""
    points, lines = analysis.loading.loads.points, analysis.loading.loads.lines
    points = points[(points["member"] == body.member) & (body.factors[points["case"]] != 0)]
    lines = lines[(lines["member"] == body.member) & (body.factors[lines["case"]] != 0)]
    is_whole = np.allclose(lines["to"] - lines["from"], body.length)
    return bool(not len(points) and is_whole and np.allclose(lines["wy"][:, 0], lines["wy"][:, 1]))


def _items(analysis: Analysis, body: _Body) -> list[Item]:
    loads = _loads(analysis, body.member, body.length)
    force, moment = float(body.factors @ loads.force), float(body.factors @ loads.moment)
    at, slight = moment / force, 1e-6 * abs(force)
    items: list[Item] = [Line([(0.0, 0.0), (body.length, 0.0)])]
    way = (0.0, -float(np.sign(force)))
    if _is_uniform(analysis, body):
        words = f"{number_text(abs(force) / body.length)} {analysis.inputs.units.of(LINE_LOAD).name}"
        items.append(Band((0.0, 0.0), (body.length, 0.0), (DEPTH, DEPTH), way, (0.0, 1.0), text=words))
    else:
        items.append(Mark((at, 0.0), "arrow", way, "load", number_text(abs(force))))
    for x, name, shear, couple in zip(
        (0.0, body.length), (body.start, body.end), body.shears, body.couples, strict=True
    ):
        items.append(Label((x, 0.0), name, "member", (1.0 if x else -1.0, -0.6), clear=10.0))
        if abs(shear) > slight:
            items.append(Mark((x, 0.0), "arrow", (0.0, float(np.sign(shear))), "reaction", number_text(abs(shear))))
        if abs(couple) > slight * body.length:
            words = number_text(abs(couple))
            items.append(Mark((x, 0.0), "clockwise" if couple > 0 else "anticlockwise", pen="reaction", text=words))
    return items
