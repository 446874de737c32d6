"""The series x (1 + δ + δ² + …) = x/(1 − δ), which solves the nine-point equations without elimination.

One joint is locked. If each of the others can then be solved alone, all that is left is the share δ of the locked
joint's moment that comes back to it.
"""

from calcsheets.frames.live.parts import Joint
from calcsheets.frames.methods.distribution.joint_index.five_point import Rows
from calcsheets.frames.methods.distribution.joint_index.nine_point import NinePoint
from calcsheets.frames.methods.distribution.locked.answers import Indices
from calcsheets.frames.methods.distribution.locked.states import State
from calcsheets.model.units import MOMENT, NUMBER
from calcsheets.working.expr import ZERO, copy, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table


def joint_to_lock(rows: Rows) -> Joint | None:
    """One whose locking parts all the others."""
    busiest = max(rows, key=lambda joint: len(rows[joint].terms))
    parted = all(row.terms.keys() <= {joint, busiest} for joint, row in rows.items() if joint is not busiest)
    return busiest if parted else None


def solve_by_series(nine: NinePoint, locked: Joint) -> tuple[dict[State, Indices], list[Table]]:
    equations = nine.equations
    rows = {joint: row.terms for joint, row in equations.rows.items()}
    states = equations.states
    right = {state: equations.right(state) for state in states}
    others = [joint for joint in rows if joint is not locked]
    alone = {s: {j: own_cell(x[j] / rows[j][j], sub("Q", j.name)) for j in others} for s, x in right.items()}
    follows = {j: own_cell(-rows[j].get(locked, ZERO) / rows[j][j], sub("t", j.name)) for j in others}
    parts = Table(
        equations.titled(f"The parts, with joint {locked.name} locked"),
        [
            Column("Joint"),
            Column(f"Per unit at {locked.name}", symbol="t", decimals=5),
            *(Column(state.name, MOMENT, "Q", rule=state is states[0]) for state in states),
        ],
        "Locking one joint leaves each of the others with an equation of its own. t is its index when the locked "
        "joint distributes 1.",
        "Q = y/(1 − δ)",
    )
    for joint in others:
        parts.add(joint.name, follows[joint], *(alone[state][joint] for state in states))

    links = {joint: share for joint, share in rows[locked].items() if joint is not locked}
    back = nine.returned[locked] - total(share * follows[joint] for joint, share in links.items())
    deltas = [copy(back).called("δ") for _ in states]
    firsts = [
        copy(right[s][locked] - total(share * alone[s][joint] for joint, share in links.items())).called("x")
        for s in states
    ]
    sums = [(first / (1 - delta)).called(sub("P", locked.name)) for first, delta in zip(firsts, deltas, strict=True)]
    series = Table(
        equations.titled(f"The series at joint {locked.name}"),
        [Column("Step"), Column("Unit"), *(Column(state.name) for state in states)],
        "Each time the joint is released, the share δ of its moment comes back. So all that it ever distributes is "
        "a geometric series.",
        "P = x (1 + δ + δ^2 + …) = x/(1 − δ)",
        keys=2,
        name=equations.named("series"),
        worked=sums[:1],
        by_unit=True,
    )
    series.add("Share that returns, δ", NUMBER, *deltas)
    series.add("First unbalanced moment, x", MOMENT, *firsts, rule=True)
    terms = firsts
    for name in ("First return, δ x", "Second return, δ² x", "Third return, δ³ x"):
        terms = [delta * term for delta, term in zip(deltas, terms, strict=True)]
        series.add(name, MOMENT, *terms)
    series.add(f"The whole series, {sub('P', locked.name)}", MOMENT, *sums, rule=True, total=True)

    found = {
        state: {locked: index}
        | {j: copy(alone[state][j] + follows[j] * index).called(sub("P", j.name)) for j in others}
        for state, index in zip(states, sums, strict=True)
    }
    freed = Table(
        equations.titled(f"The parts, with joint {locked.name} free"),
        [Column("Joint"), *(Column(state.name, MOMENT, "P") for state in states)],
        "Each part also takes its share of all that the locked joint distributes.",
        "P = Q + t P_L",
    )
    for joint in others:
        freed.add(joint.name, *(found[state][joint] for state in states))
    return found, [table for table in (parts, series, freed) if table.rows]
