"""Maxwell's check of the δ table, the check that every gap has closed, and what an edit could break."""

from collections.abc import Collection
from statistics import median

import numpy as np

from calcsheets.frames.balances.forces import Forces, State
from calcsheets.frames.balances.strains import Strained, Strains, strain_table
from calcsheets.frames.methods.force.closing import Closing
from calcsheets.frames.methods.force.redundants import Redundant
from calcsheets.handcalc.solvers.system import Unknown
from calcsheets.model.problems import listing
from calcsheets.model.units import ANGLE, FORCE, LENGTH
from calcsheets.working.document import Check, Sheet, Working, relative
from calcsheets.working.expr import Expr, copy, largest, maximum, sqrt, total
from calcsheets.working.matrix import values_of
from calcsheets.working.symbols import plain, sub
from calcsheets.working.tables import Column, Table

ILL_CONDITIONED = 1e-8  # the least eigenvalue of the δ table over its largest, with 1 on the diagonal


def virtual_work(state: State, strained: Strained) -> Expr:
    return total(state[force] * strain for force, strain in strained.items() if force in state.values)


def maxwell(strains: Strains, closing: Closing, determinate: dict[Redundant, State]) -> Working:
    """The δ table in the project's units. Below its diagonal, each term is found a second way."""
    states, redundants = list(closing.units.values()), list(closing.units)
    strained = [strains.of(state) for state in states[:-1]]
    table = Table(
        "Flexibilities, with Maxwell's check" if strained else "Flexibility",
        [
            Column("Gap at"),
            *(Column(s.title, rule=not i) for i, s in enumerate(states)),
            *(Column(s.title, symbol=sub("δ", "i0"), rule=not i) for i, s in enumerate(closing.opened)),
            *([Column("Difference, relative", rule=True)] if strained else []),
        ],
        "The gap at each release, in the project's units."
        + (
            " From the diagonal rightwards these are the product integrals. Each term to its left is found afresh, as "
            "the work of the row's unit forces in the determinate system on the strains of the column's state."
            if strained
            else ""
        ),
        "δ_{ik} = δ_{ki}" if strained else "",
        kind="matrix",
        name="force flexibility",
    )
    differences = []
    for i, redundant in enumerate(redundants):
        row, errors = closing.flexibility[i], []
        mirrored = [copy(virtual_work(determinate[redundant], strained[k])) for k in range(i)]
        for k, value in enumerate(mirrored):
            size = sqrt(row[i] * closing.flexibility[k][k])
            value.scale, value.symbol = 100 * size.value, sub("δ", f"{states[i].tag},{states[k].tag}")
            errors.append(abs(value - row[k]) / size)
        if errors:
            differences.append(copy(maximum(errors)))
        for difference in differences[-1:]:
            difference.scale = 1.0
        table.add(redundant.symbol, *mirrored, *row[i:], *(gaps[i] for gaps in closing.gaps), *differences[-1:])
    working = Working([Sheet("Force flexibilities", [table], id="force.flexibilities")])
    if strained:
        named = {state.title: found for state, found in zip(states, strained, strict=False)}
        bookkeeping = strain_table(strains.forces, "Strains of the unit states", named, states[:-1])
        bookkeeping.in_report = False
        working.sheets.insert(0, Sheet("Force unit strains", [bookkeeping], id="force.unit-strains"))
        working.checks.append(
            Check(
                f"force: Maxwell's check, {sub('δ', 'ik')} = {sub('δ', 'ki')}", maximum(differences), id="force.maxwell"
            )
        )
    return working


def conditioning(closing: Closing) -> list[tuple[str | None, str]]:
    """A warning if the unit diagrams are so alike that rounding may show in the result."""
    table = values_of(closing.flexibility)
    sizes = np.sqrt(table.diagonal())
    stiffnesses, shapes = np.linalg.eigh(table / np.outer(sizes, sizes))
    if stiffnesses[0] > ILL_CONDITIONED * stiffnesses[-1]:
        return []
    alike = [r for r, share in zip(closing.units, np.abs(shapes[:, 0]), strict=True) if share > 0.01]
    place = alike[-1].place
    text = (
        f"The unit diagrams of {listing(plain(r.symbol) for r in alike)} nearly cancel, so the δ table is sensitive to "
        "rounding. The primary system is nearly a mechanism, or rests on something very flexible. "
        "Name other redundants in the sheet Redundants."
    )
    return [(place.table.cell(place.row, "quantity") if place else None, text)]


def gaps_closed(
    forces: Forces, units: dict[Redundant, State], finals: dict[State, Strained], tolerance: float | None
) -> tuple[Table, Check]:
    """Each unit state of the determinate system must do no work on the final strains."""
    table = Table(
        "Gaps left at the releases",
        [
            Column("Release"),
            Column("Unit"),
            *(Column(state.title, each=True) for state in finals),
            Column("Largest, relative", rule=True),
        ],
        "The work of each unit state of the determinate system on the final strains. It must be nothing.",
        "Σ M_k ε + Σ N_k ε + Σ R_k ε = 0",
        keys=2,
    )
    typical = float(f"{median([force.softness for force in forces.all if force.softness] or [0.0]):.2g}")
    reaches = []
    for state, strained in finals.items():
        strain = _largest(strained.items(), forces.length, 1)
        reaches.append(copy(maximum([strain, typical * _largest(state.values.items(), forces.length, -1)])))
    worst = []
    for redundant, unit in units.items():
        gaps, size = [copy(virtual_work(unit, strained)) for strained in finals.values()], float(f"{unit.size:.2g}")
        for gap, reach in zip(gaps, reaches, strict=True):
            gap.scale = 1e3 * size * reach.value
        worst.append(copy(maximum(relative([gap], size * reach) for gap, reach in zip(gaps, reaches, strict=True))))
        worst[-1].scale = 1e3
        table.add(redundant.symbol, LENGTH if redundant.dimension == FORCE else ANGLE, *gaps, worst[-1])
    table.add("Size of the strains", LENGTH, *reaches, rule=True)
    limit = 1e-8 if tolerance is None else 10 * tolerance
    return table, Check(
        "force: no gap is left at any release", maximum(worst), limit, iteration=tolerance is not None, id="force.gaps"
    )


def _largest(values: Collection[tuple[Unknown, Expr]], length: float, power: int) -> Expr:
    """The largest of some forces or strains, with those that belong to moments scaled by a power of a length."""
    straight = largest(value for force, value in values if force.dimension == FORCE)
    turning = largest(value for force, value in values if force.dimension != FORCE)
    return maximum([straight, turning * length if power > 0 else turning / length])
