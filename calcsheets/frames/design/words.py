"""What an engineer calls the parts of this frame and its results, by its shape and its units."""

from functools import cached_property

import numpy as np

from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.drawings.overview import has_concrete

LABELS = {
    "sagging": "Sagging moment",
    "hogging": "Hogging moment",
    "column moment": "Column moment",
    "shear": "Shear force",
    "tension": "Tension",
    "compression": "Compression",
    "reaction": "Vertical reaction",
    "uplift": "Uplift",
    "horizontal reaction": "Horizontal reaction",
    "bearing": "Bearing pressure",
    "deflection": "Deflection",
    "sway": "Sway",
    "drift": "Storey drift",
    "critical factor": "Critical load factor",
}
US_LABELS = {"sagging": "Positive moment", "hogging": "Negative moment", "drift": "Story drift"}
SLAB = 2.5  # a rectangle's width over its depth, from which it is a strip of a slab or a wall


class Words:
    def __init__(self, extremes: Extremes) -> None:
        self.frame, self.inputs = extremes.frame, extremes.analysis.inputs
        self.shape, self.spans = extremes.shape, extremes.cut.shape
        self.is_us = self.inputs.units.is_us

    @property
    def storey(self) -> str:
        return "Story" if self.is_us else "Storey"

    @property
    def is_concrete(self) -> bool:
        return has_concrete(self.inputs["Sections"], np.unique(self.frame.section_rows).tolist())

    @cached_property
    def has_one_storey(self) -> bool:
        return len(self.spans.storeys()) == 1

    @cached_property
    def slabs(self) -> dict[str, list[int]]:
        """The members of a box's roof and base. It is empty unless this is one storey of walls between two slabs."""
        level = np.flatnonzero(self.shape.level)
        if not len(level) or not self.has_one_storey or self.frame.bar.any():
            return {}
        heights = self.frame.xy[self.frame.ends[level], 1].mean(axis=1)
        feet = max(self.spans.frame.xy[column.nodes[0], 1] for column in self.spans.columns)
        is_base = heights <= feet + 1e-6 * self.frame.size
        if is_base.all() or not is_base.any() or not (self.frame.has_beds or self._are_strips(~self.shape.level)):
            return {}
        return {"Roof": level[~is_base].tolist(), "Base": level[is_base].tolist()}

    @cached_property
    def has_walls(self) -> bool:
        """Whether the steep members are walls, and not columns."""
        return bool(self.slabs) or self._are_strips(~self.shape.level)

    def label(self, quantity: str) -> str:
        """Of a key result, or of a limit on the same quantity."""
        if quantity == "column moment" and self.has_walls:
            return "Wall moment"
        if quantity == "drift" and self.has_one_storey:
            has_eaves = bool(self.spans.beams) and not self.has_walls
            return "Eaves sway" if has_eaves else "Sway from foot to top"
        if quantity == "sway" and not self.spans.columns:
            return "Horizontal displacement"
        return US_LABELS[quantity] if self.is_us and quantity in US_LABELS else LABELS[quantity]

    def bending(self, member: int, sign: int) -> str:
        """Of a moment with this sign in the member's own axes. A steep member's is named by the face in tension."""
        if self.shape.level[member]:
            sags = sign * self.shape.sagging[member] > 0
            if self.is_us:
                return US_LABELS["sagging" if sags else "hogging"]
            return "Sagging" if sags else "Hogging"
        is_right = sign * self.frame.directions[member, 1] > 0
        side = self.side_of(member)
        if side:
            return "Moment (outer face)" if is_right == (side > 0) else "Moment (inner face)"
        return "Moment (right face)" if is_right else "Moment (left face)"

    def side_of(self, member: int) -> int:
        """−1 for a steep member at the frame's left, 1 for one at its right, and otherwise 0."""
        return int(self._sides[member])

    @cached_property
    def _sides(self) -> np.ndarray:
        """Each is compared with the steep members that stand at its own height."""
        frame, tie = self.frame, 1e-6 * self.frame.size
        steep, sides = np.flatnonzero(~self.shape.level), np.zeros(len(frame.members), int)
        x, y = frame.xy[frame.ends[steep]].mean(axis=1).T
        low, high = np.sort(frame.xy[frame.ends[steep], 1], axis=1).T
        for index, member in enumerate(steep):
            beside = x[(low < y[index] + tie) & (y[index] - tie < high)]
            sides[member] = int(beside.min() < x[index] - tie) - int(beside.max() > x[index] + tie)
        return sides

    def _are_strips(self, members: np.ndarray) -> bool:
        sections = self.inputs["Sections"]
        rows = np.unique(self.frame.section_rows[members]).tolist()
        for row in rows:
            width, depth = sections["width"][row], sections["depth"][row]
            if sections["shape"][row] != "rectangle" or not width or not depth or width < SLAB * depth:
                return False
        return bool(rows)
