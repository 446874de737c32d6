"""The greatest displacements under traffic: of the joints, along the beams, and across the storeys."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np

from calcsheets.engine.frame.moving.lines import Lines
from calcsheets.frames.extras.envelopes.groups import Group
from calcsheets.frames.extras.moving.extremes import Passage
from calcsheets.frames.extras.moving.totals import Total, distinct, ranges_of, standing_at
from calcsheets.frames.results.shape import Shape
from calcsheets.model.frame import Array
from calcsheets.working.candidates import Candidate

MOST_MEMBERS = 300  # in a larger frame, a moving load alone gives no displacements
SAMPLES = 8  # stretches of each member, at first
ROUNDS = 2  # each of which closes in fourfold. A parabola through the last three values then gives the peak


class Displacements:
    """Of totals with the same moving loads. Members that nodes join along their length are taken part by part."""

    def __init__(self, totals: list[Total]) -> None:
        analysis = totals[0].analysis
        self.totals, self.typed = totals, analysis.frame
        self.names = [total.name for total in totals for _ in range(2)]  # of the ranges: each one's greatest and least
        self.is_cut = len(self.typed.joins) > 0
        self.frame = analysis.mesh.fine if self.is_cut else self.typed
        self.owner = analysis.mesh.owner if self.is_cut else np.arange(len(self.frame.members))
        self.shape = Shape(self.frame)
        nodes = np.arange(len(self.typed.nodes))
        self.joints = {passage: passage.influence.lines("movements", nodes) for passage, _ in totals[0].terms}

    def candidates(self) -> list[Candidate]:
        found, nodes = [], np.arange(len(self.typed.nodes))
        effects: tuple[Literal["ux", "uy"], ...] = ("ux", "uy")
        for axis, effect in enumerate(effects):
            for name, values in zip(self.names, self._at_joints(axis, nodes).tolist(), strict=True):
                found += [Candidate(effect, v, name, node=n) for n, v in zip(self.typed.nodes, values, strict=True)]
        found += self._drifts()
        beams = np.flatnonzero(~self.frame.bar)
        if not len(beams):
            return found
        deflections = self._along("deflection", beams)
        if self._chords_move(beams):
            return found + deflections + self._along("sag", beams)
        return found + deflections + [replace(one, quantity="sag") for one in deflections]

    def _range(self, count: int, standing: Callable[[Group], Array], lines: Callable[[Passage], Lines]) -> Array:
        """(ranges, places)."""
        found = ranges_of(self.totals, count, standing, lambda passage: passage.load.fleet.range(lines(passage)))
        return found.reshape(-1, count)

    def _at_joints(self, axis: int, nodes: Array, less: Array | None = None) -> Array:
        """Along x or y, and less that of some other joints."""

        def standing(group: Group) -> Array:
            moved = group.envelope.diagrams.solution.displacements[..., axis]
            return moved[:, nodes] if less is None else moved[:, nodes] - moved[:, less]

        def lines(passage: Passage) -> Lines:
            every = self.joints[passage][axis]
            own = every[nodes]
            return own if less is None else replace(own, cubics=own.cubics - every[less].cubics)

        return self._range(len(nodes), standing, lines)

    def _drifts(self) -> list[Candidate]:
        spans = [span for span in self.shape.spans if not self.shape.level[span.members[0]]]
        if not spans:
            return []
        tops, feet = np.array([(span.nodes[-1], span.nodes[0]) for span in spans]).T
        found = []
        for name, values in zip(self.names, self._at_joints(0, tops, feet).tolist(), strict=True):
            for span, value in zip(spans, values, strict=True):
                part = span.members[0]
                at = float(self.frame.offsets[part] + self.frame.lengths[part] / 2) if self.is_cut else None
                found.append(Candidate("drift", value, name, self.typed.members[self.owner[part]], at=at))
        return found

    def _chords_move(self, parts: Array) -> bool:
        nodes = np.unique(self.shape.chords[0][parts])
        for total in self.totals:
            if total.group is not None and total.group.envelope.diagrams.solution.displacements[:, nodes, :2].any():
                return True
        return any(x.cubics[:, nodes].any() or y.cubics[:, nodes].any() for x, y, _ in self.joints.values())

    def _along(self, effect: Literal["deflection", "sag"], beams: Array) -> list[Candidate]:
        """There is one search for each range and part."""
        ranges, parts = np.repeat(np.arange(len(self.names)), len(beams)), np.tile(beams, len(self.names))
        signs, rows = np.where(ranges % 2, -1, 1), np.arange(len(parts))

        def sampled(shares: Array) -> Array:
            each, share, back = distinct(np.repeat(parts, shares.shape[1]), shares.ravel())
            return signs[:, None] * self._envelope(effect, each, share)[ranges[:, None], back.reshape(shares.shape)]

        shares, reach = np.tile(np.linspace(0, 1, SAMPLES + 1), (len(parts), 1)), 1 / SAMPLES
        values = sampled(shares)
        for _ in range(ROUNDS):
            middle = np.clip(shares[rows, values.argmax(axis=1)], reach, 1 - reach)
            shares = middle[:, None] + reach * np.linspace(-1, 1, 9)
            values, reach = sampled(shares), reach / 4
        shares = np.column_stack([shares[rows, values.argmax(axis=1)], _vertex(shares, values)])
        values = sampled(shares)
        best, found = values.argmax(axis=1), []
        places = self.frame.offsets[parts] + shares[rows, best] * self.frame.lengths[parts]
        for number, part, value, at in zip(ranges, parts, signs * values[rows, best], places, strict=True):
            member = self.typed.members[self.owner[part]]
            found.append(Candidate(effect, float(value), self.names[number], member, at=float(at)))
        return found

    def _envelope(self, effect: str, parts: Array, shares: Array) -> Array:
        """(ranges, sections): along local y."""
        at = np.minimum(
            self.frame.offsets[parts] + shares * self.frame.lengths[parts], self.typed.lengths[self.owner[parts]]
        )
        chords = list(zip(*self._chords(parts, shares), strict=True)) if effect == "sag" else []
        standing, lines = partial(self._standing, parts, at, chords), partial(self._lines, parts, at, chords)
        return self._range(len(at), standing, lines)

    def _standing(self, parts: Array, at: Array, chords: list[tuple[Array, Array]], group: Group) -> Array:
        values, (c, s) = standing_at("deflection", self.owner[parts], at, group), self.frame.directions[parts].T
        moved = group.envelope.diagrams.solution.displacements
        for ends, weight in chords:
            values = values - weight * (c * moved[:, ends, 1] - s * moved[:, ends, 0])
        return values

    def _lines(self, parts: Array, at: Array, chords: list[tuple[Array, Array]], passage: Passage) -> Lines:
        ux, uy, _ = passage.influence.lines("movements", self.owner[parts], at)
        right, up, joints = ux.cubics, uy.cubics, self.joints[passage]
        # A joint's lines are uncut, so the cell that a section cuts in two serves twice.
        number = np.arange(up.shape[2])
        cells = number - (number > uy.cell[:, None])
        for ends, weight in chords:
            right = right - weight[:, None] * joints[0].cubics[:, ends[:, None], cells]
            up = up - weight[:, None] * joints[1].cubics[:, ends[:, None], cells]
        c, s = self.frame.directions[parts].T[..., None]
        return replace(uy, cubics=c * up - s * right)

    def _chords(self, parts: Array, shares: Array) -> tuple[Array, Array]:
        """(2, sections): the nodes of the chord under each section, and the weight of each there."""
        nodes, reached = self.shape.chords
        along = reached[parts, 0] + (reached[parts, 1] - reached[parts, 0]) * shares
        return nodes[parts].T, np.array([1 - along, along])


def _vertex(shares: Array, values: Array) -> Array:
    """Of the parabola through each row's best value and its neighbours."""
    rows, middle = np.arange(len(values)), np.clip(values.argmax(axis=1), 1, values.shape[1] - 2)
    before, here, after = (values[rows, middle + step] for step in (-1, 0, 1))
    bend = 2 * here - before - after
    steps = np.clip((after - before) / np.where(bend > 0, 2 * bend, np.inf), -1, 1)
    return shares[rows, middle] + steps * (shares[:, 1] - shares[:, 0])
