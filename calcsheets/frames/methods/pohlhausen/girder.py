"""The frequency of the plain girder that sags as much as the structure does."""

from dataclasses import dataclass

import numpy as np

from calcsheets.frames.methods.pohlhausen.joints import Joints
from calcsheets.handcalc.iteration.step import cells, numbers
from calcsheets.model.units import FORCE, FREQUENCY, INERTIA, LENGTH, LINE_LOAD
from calcsheets.working.document import Guard, Headline, Sheet, Working
from calcsheets.working.expr import Expr, all_of, largest, maximum, minimum, pi, sqrt, total
from calcsheets.working.tables import Column, Table

OVERHANG = 0.05  # the share of the span by which a weight may stand beyond a support


@dataclass(frozen=True)
class Girder:
    """``load`` in all, spread over the span, gives ``deflection`` for E = 1. ``weight`` is what vibrates."""

    span: Expr
    load: Expr
    deflection: Expr
    weight: Expr


def girder_table(girder: Girder, modulus: Expr, g: Expr) -> tuple[Table, Expr, Expr]:
    """The table, J and the frequency."""
    span = girder.span.called("l")
    load, deflection = girder.load.called("ΣP"), girder.deflection.called("δ")
    inertia = (5 * load * span**3 / (384 * deflection)).called("J")
    per_length = ((load if girder.weight is girder.load else girder.weight) / span).called("p")
    frequency = (pi() / (2 * span**2) * sqrt(g * modulus * inertia / per_length)).called("ν")
    table = Table(
        "Equivalent girder",
        [
            Column("Span", LENGTH, "l"),
            Column("All the weights", FORCE, "ΣP"),
            Column("Largest sag", LENGTH, "δ"),
            Column("Second moment of area", INERTIA, "J"),
            Column("Weight per length", LINE_LOAD, "p"),
            Column("Frequency", FREQUENCY, "ν"),
        ],
        "A simply supported girder that sags as much under the same weights, spread evenly. It is an estimate of the "
        "lowest vertical mode, and knows nothing of sway.",
        "J = (5 ΣP l^3)/(384 δ); p = ΣP/l; ν = π/(2 l^2) √((g E J)/p)",
        keys=0,
        worked=[inertia, frequency],
        name="equivalent girder",
    )
    table.add(span, load, deflection, inertia, per_length, frequency)
    return table, inertia, frequency


def equivalent_girder(joints: Joints) -> Working:
    if reason := _misfit(joints):
        note = f"There is no equivalent girder, because {reason}."
        return Working(notes=[note], omissions=[note], json={"methods": {"pohlhausen": {"equivalent_girder": None}}})
    weights = cells(joints.system.weights[0], "P")
    sags = cells(joints.movements([weights], 0), "δ")
    sag_table = Table(
        "Sag under the weights",
        [Column("Joint"), Column("Weight", FORCE, "P"), Column("Sag", LENGTH, "δ")],
        "The flexibility times the weights, for E = 1.",
        worked=(),
    )
    for name, *row in zip(joints.system.rows, weights, sags, strict=True):
        sag_table.add(name, *row)
    supports = [joints.analysis.live.joints[node].x for node in _bearings(joints)]
    left, right, weight = minimum(supports), maximum(supports), total(weights)
    span = (right - left).called("l")
    table, inertia, frequency = girder_table(Girder(span, weight, largest(sags), weight), joints.modulus, joints.g)
    places = [joint.x for joint in joints.joints]
    within = all_of([minimum(places) >= left - OVERHANG * span, maximum(places) <= right + OVERHANG * span])
    return Working(
        [Sheet("Equivalent girder", [sag_table, table], id="pohlhausen.equivalent-girder")],
        guards=[Guard("The weights still lie within the span of the equivalent girder", within)],
        headlines=[
            Headline(
                "Frequency of the equivalent girder",
                frequency,
                FREQUENCY,
                "an estimate",
                id="pohlhausen.equivalent-girder",
            )
        ],
        json={"methods": {"pohlhausen": {"equivalent_girder": {"frequency": frequency.value, "J": inertia.value}}}},
    )


def _bearings(joints: Joints) -> list[int]:
    """The supported nodes that take vertical force."""
    frame = joints.analysis.frame
    holds = frame.held[:, :2] | (frame.springs[:, :2] > 0)
    return np.flatnonzero((holds & (frame.axes[:, ::-1] != 0)).any(axis=1)).tolist()


def _misfit(joints: Joints) -> str:
    xs = joints.analysis.frame.xy[:, 0]
    stations = np.unique(xs[_bearings(joints)])
    if len(stations) != 2:
        return "the structure is not a single span between two supports"
    shares = (xs[[joint.index for joint in joints.joints]] - stations[0]) / (stations[1] - stations[0])
    if np.abs(shares - 0.5).max() > 0.5 + OVERHANG:
        return "some weights overhang the supports"
    weights = numbers(joints.system.weights)[0]
    sags = numbers(joints.part(0, 0)) @ weights
    inside = (np.abs(shares - 0.5) < 0.5 - OVERHANG) & (weights > 0)
    if not (np.abs(sags[inside]) > 1e-9 * np.abs(numbers(joints.flexibility)).max() * weights.sum()).any():
        return "no weight within the span moves vertically"
    return ""
