"""Axle trains: the ten of HSLM-A, the distance at which any train repeats, and what it does at a crawl."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calcsheets.engine.span.modes import Beam


class Articulated(NamedTuple):
    coaches: int  # between the end coaches
    coach: float  # the length of one, in m
    bogie: float  # the spacing of its axles, in m
    load: float  # on an axle, in kN


HSLM_A = {
    "HSLM-A1": Articulated(18, 18, 2.0, 170),
    "HSLM-A2": Articulated(17, 19, 3.5, 200),
    "HSLM-A3": Articulated(16, 20, 2.0, 180),
    "HSLM-A4": Articulated(15, 21, 3.0, 190),
    "HSLM-A5": Articulated(14, 22, 2.0, 170),
    "HSLM-A6": Articulated(13, 23, 2.0, 180),
    "HSLM-A7": Articulated(13, 24, 2.0, 190),
    "HSLM-A8": Articulated(12, 25, 2.5, 190),
    "HSLM-A9": Articulated(11, 26, 2.0, 210),
    "HSLM-A10": Articulated(11, 27, 2.0, 210),
}


@dataclass(frozen=True, eq=False)
class Train:
    name: str
    offsets: np.ndarray  # behind the first axle, in rising order from 0
    loads: np.ndarray

    @property
    def length(self) -> float:
        return float(self.offsets[-1])


def hslm(name: str, metre: float = 1.0, newton: float = 1.0) -> Train:
    """``metre`` and ``newton`` are the sizes of those in the units wanted."""
    coaches, coach, bogie, load = HSLM_A[name]
    front = np.array([0, 3, 14, 17, 20.525, 20.525 + bogie])
    shared = 18.7625 + np.add.outer(coach * np.arange(1, coaches + 2), [-bogie / 2, bogie / 2]).ravel()
    offsets = np.concatenate([front, shared, 37.525 + (coaches + 2) * coach - front[::-1]])
    return Train(name, offsets.round(9) * metre, np.full(len(offsets), load * 1e3 * newton))


def repeat_distance(train: Train) -> float | None:
    """The commonest distance between two axles, to 0.2 %, which is the length of a coach. One axle has none."""
    gaps = np.subtract.outer(train.offsets, train.offsets).ravel()
    gaps = np.sort(gaps[gaps > 0])
    if not len(gaps):
        return None
    ends = np.searchsorted(gaps, gaps * 1.002, side="right")
    first = int(np.argmax(ends - np.arange(len(gaps))))
    return float(np.median(gaps[first : ends[first]]))


def on_span(beam: Beam, train: Train, fronts: np.ndarray) -> Iterator[tuple[float, slice, np.ndarray]]:
    """For rising positions of the first axle: each axle's load, which positions put it on the span, and where."""
    for offset, load in zip(train.offsets, train.loads, strict=True):
        part = slice(*np.searchsorted(fronts, [offset, offset + beam.length]))
        yield load, part, fronts[part] - offset


def static_deflection(beam: Beam, train: Train, fronts: np.ndarray) -> np.ndarray:
    """At midspan, by the beam formula, for rising positions of the first axle."""
    found = np.zeros(len(fronts))
    for load, part, x in on_span(beam, train, fronts):
        near = np.minimum(x, beam.length - x)
        found[part] += load * near * (3 * beam.length**2 - 4 * near**2) / (48 * beam.stiffness)
    return found


def static_peak(beam: Beam, train: Train) -> float:
    """The largest midspan deflection of the train at rest."""
    fronts = np.unique(np.add.outer(train.offsets, np.linspace(0, beam.length, 201)))
    best = fronts[np.argmax(abs(static_deflection(beam, train, fronts)))]
    return float(abs(static_deflection(beam, train, best + np.linspace(-1, 1, 201) * beam.length / 200)).max())
