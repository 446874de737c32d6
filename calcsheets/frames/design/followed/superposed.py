"""The deflection of one uniform span from the textbook's formulas, a term for each load and each end moment."""

from typing import NamedTuple

import numpy as np

from calcsheets.frames.design.followed.state import State
from calcsheets.model.units import AREA, DISPLACEMENT, FORCE, LENGTH, LINE_LOAD, MOMENT, Dimension
from calcsheets.working.expr import Expr
from calcsheets.working.numbers import number_text
from calcsheets.working.steps import known, step
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_POINT_LOADS = 4


class _Term(NamedTuple):
    name: str
    dimension: Dimension
    value: float
    sag: Expr
    at: float | None = None
    from_cases: str | None = None  # its factored sum, written out


def by_superposition(state: State, member: int, at: float, title: str) -> Table | None:
    """From its chord. None unless its loads are uniform over its length, or a few point loads."""
    frame, (points, lines) = state.frame, state.loads_on(member)
    length = float(frame.lengths[member])
    is_whole = (lines["from"] == 0).all() and np.allclose(lines["to"], length)
    is_plain = is_whole and not np.ptp(lines["wy"], axis=1).any() and not points["M"].any()
    if not (frame.is_uniform[member] and is_plain) or len(points) > MOST_POINT_LOADS or state.free_curvature(member):
        return None

    # Loads, moments and the deflection are all taken as positive in the direction in which it deflects.
    way = np.sign(state.diagrams.at("sag", member, at)[state.row]) or -1.0
    L, x, EI = known(length, "L"), known(at, "x"), known(frame.E[member] * frame.I[member], "EI")
    terms = []
    if load := float(way * lines["wy"][:, 0].sum()):
        q = known(load, "q")
        is_central = abs(at - length / 2) < 1e-6 * length
        sag = 5 * q * L**4 / (384 * EI) if is_central else q * x * (L**3 - 2 * L * x**2 + x**3) / (24 * EI)
        terms.append(_Term("Uniform load", LINE_LOAD, load, sag))
    for point in points[points["py"] != 0]:
        P, a, b = known(way * point["py"], "P"), known(point["at"], "a"), known(length - point["at"], "b")
        if at >= a.value:
            sag = P * a * (L - x) * (2 * L * x - x**2 - a**2) / (6 * L * EI)
        else:
            sag = P * b * x * (L**2 - b**2 - x**2) / (6 * L * EI)
        terms.append(_Term("Point load", FORCE, P.value, sag, a.value))
    for side, node in enumerate(frame.ends[member]):
        sign = -way * frame.sense * (1 - 2 * side)
        moment = float(sign * state.solution.end_moments[state.row, member, side])
        if abs(moment) > 1e-7 * state.solution.moment_scale[state.row]:
            M = known(moment, sub("M", frame.nodes[node]))
            sag = M * x * (L - x) * (L + x if side else 2 * L - x) / (6 * L * EI)
            shares = [
                f"{number_text(factor, trimmed=True)} × {_signed(sign * own[member, side])}"
                for factor, own in state.cases
            ]
            words = " + ".join(shares) if len(shares) > 1 else None
            terms.append(_Term(f"Moment at {frame.nodes[node]}", MOMENT, moment, sag, from_cases=words))

    start = frame.nodes[frame.ends[member, 0]]
    note = f"Under {state.name}. It is measured from the chord, and is greatest at x from {start}."
    if any(term.dimension == MOMENT for term in terms):
        note += " It is that of a simple beam, with the end moments: one that bends it the other way is negative."
    return _table(title, note, terms, [length, EI.value, at]) if terms else None


def _signed(value: float) -> str:
    return f"(−{number_text(-value, trimmed=True)})" if value < 0 else number_text(value, trimmed=True)


def _table(title: str, note: str, terms: list[_Term], common: list[float]) -> Table:
    columns = [Column("From"), Column("Unit"), Column("Its cases"), Column("Value", each=True)]
    columns += [Column("At", LENGTH, "a"), Column("Span", LENGTH, "L", rule=True), Column("", FORCE * AREA, "EI")]
    columns += [Column("Peak at", LENGTH, "x"), Column("Deflection", DISPLACEMENT, "δ", rule=True)]
    table = Table(title, columns, note, keys=2, whole=True)
    table.steps = [step(term.name, "δ", term.sag, DISPLACEMENT) for term in terms]
    for term in terms:
        once = common if term is terms[0] else [None] * len(common)
        table.add(term.name, term.dimension, term.from_cases, term.value, term.at, *once, term.sag.value)
    if len(terms) > 1:
        table.add("Sum", *[None] * 7, sum(term.sag.value for term in terms), total=True, rule=True)
    return table
