"""The columns bed and bed acts of Members, with what can be wrong in them."""

from dataclasses import replace

import numpy as np

from calcsheets.model.frame import STRETCH, Array, Frame
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problems

MOST_WAVES = 300  # λL of one member


def bed_sides(frame: Frame) -> Array:
    """By member: 1 where a bed would be on the −y side, −1 where on the other, and 0 where on both.

    A bed that cannot pull is on the −y side. Any other is underneath a member within 45° of level, and on both sides
    of a steeper one, such as a pile.
    """
    across, up = frame.directions.T
    underneath = np.where(np.abs(across) >= np.abs(up) - 1e-9, np.sign(across), 0.0)
    return np.where(frame.bed_lifts, 1.0, underneath)


def with_beds(frame: Frame, inputs: Inputs, problems: Problems) -> Frame:
    """Every bed starts in contact along its whole member."""
    members = inputs["Members"]
    if members.columns.keys().isdisjoint(("bed", "bed acts")):
        return frame
    bed = np.array([value or 0.0 for value in members["bed"]])
    lifts = np.array(members["bed acts"]) == "compression"
    for row in np.flatnonzero(lifts).tolist():
        if members["bed"][row] is None and not members.is_bad(row, "bed"):
            problems.error(
                members.cell(row, "bed acts"),
                f"Member '{frame.members[row]}' has no bed. Give its modulus in a column 'bed', or clear this cell.",
            )
    bedded = np.flatnonzero(bed)
    for row in bedded.tolist():
        waves = frame.lengths[row] * (bed[row] / (4 * frame.E[row] * frame.I[row])) ** 0.25
        if frame.bar[row]:
            problems.error(
                members.cell(row, "bed"),
                f"'{frame.members[row]}' is a bar, which stays straight and cannot lie on a bed. Make it a beam.",
            )
        elif waves > MOST_WAVES:
            problems.error(
                members.cell(row, "bed"),
                f"This bed is so stiff beside member '{frame.members[row]}' that λL is {waves:,.0f}, and the limit is "
                f"{MOST_WAVES}. Check the units of the bed, E and I, or model a shorter length.",
            )
    contact = np.zeros(len(bedded), STRETCH)
    contact["member"], contact["to"] = bedded, frame.lengths[bedded]
    return replace(frame, bed=bed, bed_lifts=lifts & (bed > 0), contact=contact)
