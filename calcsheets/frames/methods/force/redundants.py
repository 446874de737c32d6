"""The redundants: those that the user names, and good ones for the rest of the indeterminacy."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from calcsheets.engine.frame.stability import describe
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.balances.forces import Force, Forces
from calcsheets.frames.live.frame import Case
from calcsheets.frames.live.parts import End
from calcsheets.frames.methods.force.choice import Span, surplus
from calcsheets.frames.methods.force.places import Place, place_record, read_places
from calcsheets.handcalc.solvers.stepwise import scaled, sparse_equation
from calcsheets.handcalc.solvers.system import Equation, Unknown
from calcsheets.model.frame import Array
from calcsheets.model.problems import InputError, listing
from calcsheets.model.units import FORCE, MOMENT, Dimension
from calcsheets.working.document import Working
from calcsheets.working.expr import ZERO, Expr, as_expr
from calcsheets.working.symbols import plain, sub

DEPENDENT = 1e-9  # what is left of a release that statics and the earlier releases imply


@dataclass(eq=False)
class Redundant:
    """Its value is the sum of its terms, plus what the loads within its member add."""

    name: str
    dimension: Dimension
    terms: dict[Unknown, Expr]
    record: dict[str, Any]
    place: Place | None = None  # if the user named it
    from_loads: Callable[[Case], Expr] = lambda case: ZERO
    letter: str = "X"  # Y within an indeterminate primary system
    number: int = 0

    @property
    def symbol(self) -> str:
        return sub(self.letter, self.number)

    def row(self) -> Equation:
        return sparse_equation(f"Release {self.symbol}", self.terms)


def find_redundants(analysis: Analysis, forces: Forces, working: Working) -> list[Redundant]:
    """As many as the degree of indeterminacy: those named, then those chosen."""
    named = read_places(analysis, "Redundants", lambda place: _named(place, forces), working)
    for number, redundant in enumerate(named, 1):
        redundant.number = number
    rows = [*forces.balances.values(), *(redundant.row() for redundant in named)]
    matrix = scaled(rows, forces.all)
    _refuse_mechanism(analysis, forces, named, matrix)
    chosen = [_chosen(force) for force in surplus(forces, matrix)]
    for number, redundant in enumerate(chosen, 1):
        redundant.letter, redundant.number = "Y" if named else "X", number
    return named + chosen


def _chosen(force: Force) -> Redundant:
    if force.support is None:
        record = place_record("M" if force.end else "N", force.end.joint if force.end else None, force.member)
        return Redundant(force.name, force.dimension, {force: as_expr(1)}, record)
    joint, restraint = force.support
    if restraint.axis == 2 or joint.inclined:
        quantity, sign = ("reaction Fx′", "reaction Fy′", "reaction M")[restraint.axis], as_expr(1)
    else:
        axis = int(restraint.direction[0].is_zero)
        quantity, sign = f"reaction F{'xy'[axis]}", restraint.direction[axis]
    return Redundant(
        f"R{quantity[1:]} at {joint.name}", force.dimension, {force: sign}, place_record(quantity, joint, None)
    )


def _named(place: Place, forces: Forces) -> Redundant:
    if place.quantity.startswith("reaction"):
        return _reaction(place, forces)
    if place.quantity == "N":
        member = place.whole_member()
        terms: dict[Unknown, Expr] = {forces.tensions[member]: as_expr(1)}
        redundant = Redundant(f"Tension {place.words}", FORCE, terms, place.record(), place)
        if place.joint or place.at is not None:
            redundant.from_loads = lambda case: case.span(member).lengthwise(place.distance(), 0)
        return redundant
    if place.quantity == "V" or (place.quantity == "M" and place.at is not None):
        return _within_span(place, forces)
    end = _end(place)
    place.member, is_sagging = end.member, place.quantity == "M"
    terms = {forces.moments[end]: as_expr(1 if is_sagging else forces.frame.sense * end.sign)}
    return Redundant(f"{'Moment' if is_sagging else 'End moment'} {place.words}", MOMENT, terms, place.record(), place)


def _end(place: Place) -> End:
    if place.joint is None:
        other = ", or a member and a distance 'at'" if place.quantity == "M" else ""
        raise place.refusal("node", f"'{place.quantity}' needs a member and one of its nodes{other}.")
    if place.end is not None:
        if place.end.hinged:
            raise place.refusal(
                "node",
                f"{place.end.label} is hinged already, so it has no moment to release. Name another redundant.",
            )
        return place.end
    ends = [end for end in place.joint.ends if not end.hinged]
    if not ends:
        raise place.refusal("node", f"Every member is hinged at '{place.joint.name}' already. Name another redundant.")
    if len(ends) > (2 if place.quantity == "M" and place.joint.spin is None else 1):
        names = listing(f"'{end.member.name}'" for end in ends)
        raise place.refusal("member", f"The moments at '{place.joint.name}' differ. Name one member of {names}.")
    return min(ends, key=lambda end: (end.far.joint.x.value, end.far.joint.y.value))


def _within_span(place: Place, forces: Forces) -> Redundant:
    member, x, order = place.beam(), place.distance(), int(place.quantity == "M")
    shares = (1 - x / member.L, x / member.L) if order else (-1 / member.L, 1 / member.L)
    return Redundant(
        f"{('Shear', 'Moment')[order]} {place.words}",
        (FORCE, MOMENT)[order],
        {force: share for force, share in zip(forces.end_moments(member), shares, strict=True) if force},
        place.record(),
        place,
        lambda case: case.span(member).transverse(x, order),
    )


def _reaction(place: Place, forces: Forces) -> Redundant:
    joint, axis = place.node(), ("reaction Fx", "reaction Fy", "reaction M").index(place.quantity)
    terms: dict[Unknown, Expr] = {
        force: push
        for force in forces.reactions.values()
        if not (push := force.pushes.get((joint, axis), ZERO)).is_zero
    }
    if not terms:
        what = ("in x", "in y", "against turning")[axis]
        raise place.refusal("node", f"No support holds '{joint.name}' {what}. Name a reaction that exists.")
    name = f"R{place.quantity[1:]} {place.words}"
    return Redundant(name, MOMENT if axis == 2 else FORCE, terms, place.record(), place)


def _refuse_mechanism(analysis: Analysis, forces: Forces, named: list[Redundant], matrix: Array) -> None:
    """A force that statics can find, once the earlier redundants are known, is needed: without it something moves."""
    if not named:
        return
    count, span = len(forces.balances), Span(len(forces.all))
    for row in matrix[:count]:
        span.take(row, 0.0)
    for index, row in enumerate(matrix[count:]):
        if not span.take(row, DEPENDENT):
            shares = np.linalg.lstsq(matrix[: count + index].T, row, rcond=None)[0]
            shares[np.abs(shares) < 1e-8 * np.abs(shares).max()] = 0.0
            others = [other for other, share in zip(named, shares[count:], strict=False) if share]
            raise _mechanism(analysis, forces, named[index], others, shares[:count])


def _mechanism(
    analysis: Analysis, forces: Forces, redundant: Redundant, others: list[Redundant], shares: Array
) -> InputError:
    """The shares of the joints' balances in a release are, but for their scales, the mechanism's movements."""
    assert redundant.place is not None
    motion = np.zeros((len(analysis.frame.nodes), 3))
    for ((joint, axis), row), share in zip(forces.balances.items(), shares, strict=True):
        motion[joint.index, axis] = share / max(abs(term.value) * force.arm for force, term in row.terms.items())
    names = listing(f"{plain(other.symbol)} ({_lower(other.name)})" for other in others)
    text = f"Releasing {plain(redundant.symbol)} ({_lower(redundant.name)})" + (
        f" as well as {names}" if others else ""
    )
    if motion.any() and (moving := describe(analysis.frame, motion)):
        text += f" leaves a mechanism, in which {moving}."
    elif redundant.place.member is not None:
        text += f" repeats a release, or leaves a mechanism within member '{redundant.place.member.name}'."
    else:
        text += " repeats a release, or leaves a mechanism."
    if redundant.number > forces.degree:
        text += f" The degree of indeterminacy is {forces.degree}, so delete this row."
    else:
        text += " Name another redundant, or delete this row."
    return redundant.place.refusal("quantity", text)


def _lower(name: str) -> str:
    return name[0].lower() + name[1:]
