"""The table of critical factors, and the buckled shapes. No formula gives an eigenvalue, so they are the engine's."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from calcsheets.engine.frame.buckling.critical import Critical
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.drawings.structure import outline, points
from calcsheets.frames.extras.buckling.found import Stability
from calcsheets.frames.extras.buckling.horne import HandSolver, Horne
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.expr import fixed
from calcsheets.working.figures import Drawing, Item, Line
from calcsheets.working.numbers import number_text
from calcsheets.working.reports import Report
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

AMPLITUDE = 0.07  # of a drawn shape, as a share of the structure's size
MOST_SHAPES = 4  # in the full report
STILL = 0.1  # the joints are still if none moves by this share of the largest displacement
_THIRDS = np.linalg.inv(np.vander(np.linspace(0, 1, 4)))


class Shown(NamedTuple):
    """What the standard report prints."""

    sheet: bool  # the tables and the governing shape
    storeys: bool  # the tables at least, if there is an estimate by storeys to support the factor
    factors_under: float  # those that it lists besides the least


def buckling_sheets(analysis: Analysis, found: list[Stability], by_hand: HandSolver | None, shown: Shown) -> Working:
    """``found`` are those that govern, of which at least one can buckle."""
    governing = min(found, key=lambda one: one.factor)
    horne = Horne(analysis, governing, by_hand)
    factors = _factor_table(analysis, found, governing, horne)
    listed = [row for row, one in enumerate(found) if one is governing or one.factor <= shown.factors_under]
    if len(listed) < len(found):
        factors.digest = partial(_lowest, factors, listed)
    blocks: list[Block] = [factors]
    if horne.storeys:
        blocks.append(horne.table)
    for rank, one in enumerate(sorted(found, key=lambda one: one.factor)):
        if one.critical is not None:
            title = f"{one.name}: buckled shape, at a factor of {number_text(one.factor)}"
            report: Report = "standard" if shown.sheet and one is governing else "full"
            items = partial(_shape, one.critical)
            blocks.append(Drawing(title, items, "buckling", one.name, rank < MOST_SHAPES, report))
    report = "standard" if shown.sheet or (shown.storeys and horne.storeys) else "full"
    working = Working([Sheet("Buckling", blocks, "results", "Elastic critical load", id="buckling", report=report)])
    working.extend(horne.working)
    return working


def _factor_table(analysis: Analysis, found: list[Stability], governing: Stability, horne: Horne) -> Table:
    columns = [
        Column("Case"),
        Column("Critical factor", symbol=sub("λ", "cr"), rule=True, each=True),
        Column("What buckles"),
        Column("Chiefly from"),
    ]
    if horne.storeys:
        columns.append(Column("Horne's estimate", symbol="λ", rule=True, each=True))
    note = "The factor on each loading at which the frame buckles in its plane, from its first-order axial forces."
    table = Table("Critical factors", columns, note, worked=(), name="buckling")
    for one in found:
        estimate = [horne.estimate(one.row)] if horne.storeys else []
        if one.critical is None:
            table.add(one.name, None, "nothing can buckle", None, *estimate)
            continue
        joints = "frame" if one.critical.sway > STILL else "member"
        member = analysis.frame.members[one.critical.member]
        table.add(one.name, fixed(one.factor), joints, member, *estimate, governs=one is governing)
    return table


def _lowest(table: Table, rows: list[int]) -> Table:
    note = f"{table.note} No other loading has a lower one; the workbook lists them all."
    return replace(table, rows=[table.rows[row] for row in rows], note=note, governing=set(), digest=None)


def _shape(critical: Critical) -> list[Item]:
    mesh, frame = critical.mesh, critical.mesh.frame
    shares = np.linspace(0, 1, 7 if len(mesh.owner) < 500 else 3)
    straight = mesh.fine.xy[mesh.fine.ends[:, 0], None] + mesh.fine.chords[:, None] * shares[:, None]
    size = min(AMPLITUDE * frame.size, 0.15 * frame.lengths[critical.member] / max(1 - critical.sway, 1e-9))
    curves = straight + size * np.vander(shares, 4) @ _THIRDS @ critical.moves
    items = outline(frame, "ghost")
    for first, last in zip(mesh.first, mesh.last, strict=True):
        items.append(Line(points(curves[first : last + 1].reshape(-1, 2)), "shape"))
    return items
