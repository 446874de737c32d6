"""The pressure on each bed: its modulus times the deflection into it, as a force per length of member."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.model.beds import bed_sides
from calcsheets.model.frame import Array, Frame


def bearing_width(analysis: Analysis) -> float | None:
    """The width of the members on beds, if all are rectangles of one width. A pressure can then be one on an area."""
    sections = analysis.inputs["Sections"]
    rows = np.unique(analysis.frame.section_rows[analysis.frame.bed > 0]).tolist()
    widths = {sections["width"][row] if sections["shape"][row] == "rectangle" else None for row in rows}
    haunches = [haunch for taper in analysis.frame.tapers.values() for haunch in taper.haunches]
    return widths.pop() if len(widths) == 1 and not any(haunch.width for haunch in haunches) else None


@dataclass(frozen=True, eq=False)
class Pressures:
    """Arrays are (cases and combinations, bedded members). A negative pressure pulls."""

    analysis: Analysis

    @cached_property
    def members(self) -> Array:
        return np.flatnonzero(self.analysis.frame.bed)

    @cached_property
    def sides(self) -> Array:
        return bed_sides(self.analysis.frame)[self.members]

    def largest(self, high: Array, high_at: Array, low: Array, low_at: Array) -> tuple[Array, Array]:
        """The largest pressure and its place, from the extremes of the deflections of all members."""
        high, high_at, low, low_at = (values[..., self.members] for values in (high, high_at, low, low_at))
        is_low = np.where(self.sides == 0, -low >= high, self.sides > 0)
        pressure = self.analysis.frame.bed[self.members] * np.where(is_low, -low, high)
        return self._pushing(pressure), np.where(is_low, low_at, high_at)

    @cached_property
    def peaks(self) -> tuple[Array, Array]:
        found = self.analysis.diagrams.extremes("deflection")
        return self.largest(found.high, found.high_at, found.low, found.low_at)

    @cached_property
    def least(self) -> Array:
        found = self.analysis.diagrams.extremes("deflection")
        high, low = found.high[:, self.members], found.low[:, self.members]
        either = np.maximum(np.maximum(low, -high), 0.0)
        least = np.select([self.sides > 0, self.sides < 0], [-high, low], either)
        return self._pushing(self.analysis.frame.bed[self.members] * least)

    @cached_property
    def forces(self) -> Array:
        """The whole force of each bed on its member, in the sense of a positive pressure, or else towards local y."""
        lines = self._lines
        forces = lines["wy"].mean(axis=1) * (lines["to"] - lines["from"])
        return self._summed(forces) * np.where(self.sides < 0, -1, 1)

    @cached_property
    def moments(self) -> Array:
        """Of each bed's force towards local y, anticlockwise about the middle of its member."""
        lines = self._lines
        length, start = lines["to"] - lines["from"], lines["from"] - self.analysis.frame.lengths[lines["member"]] / 2
        moments = np.zeros(len(lines))
        for end in (0, 1):  # a trapezium is two triangles
            arm = start + length * (1 + end) / 3
            moments += lines["wy"][:, end] * length / 2 * arm
        return self._summed(moments)

    @property
    def _lines(self) -> Array:
        """The line loads that the beds put on their members."""
        inner = self.analysis.solution.inner
        assert inner is not None
        return inner.lines

    def _summed(self, values: Array) -> Array:
        """From one value for each of those loads, the total on each bedded member in each case and combination."""
        totals = np.zeros(self.analysis.solution.axial.shape)
        np.add.at(totals, (self._lines["case"], self._lines["member"]), values)
        return self.analysis.combined(totals)[:, self.members]

    def acting(self, row: int) -> Frame:
        """The frame with the contact that it has in one case or combination."""
        alone = self.analysis.alone
        return self.analysis.frame if alone is None else alone.states[row].frame

    def contact(self, row: int, member: int) -> list[list[float]]:
        """The stretches that bear, from and to."""
        contact = self.acting(row).contact
        return [list(stretch) for stretch in contact[contact["member"] == member][["from", "to"]].tolist()]

    def _pushing(self, pressure: Array) -> Array:
        return np.where(self.analysis.frame.bed_lifts[self.members], np.maximum(pressure, 0.0), pressure) + 0.0
