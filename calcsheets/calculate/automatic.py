"""The method that an engineer would use, for ``methods = auto``."""

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.balances.forces import degree_of
from calcsheets.frames.sway.counting import rotations_and_sways
from calcsheets.handcalc.scope import TooLarge
from calcsheets.model.frame import Frame

MOST_FREE_JOINTS = 1  # of a continuous beam. Each joint without a rigid support needs a distribution of its own
MOST_REDUNDANTS = 3  # of a frame, for the force method
# Beyond these, nobody would follow the working, and its workbook takes minutes to write.
MOST_BEAMS = 150  # members that bend
MOST_BEAM_RESULTS = 3_000  # those members × cases and combinations


def preferred_methods(analysis: Analysis) -> list[str]:
    """In order. The first that fits is used. Raises TooLarge if an engineer would use none."""
    frame = analysis.frame
    _check_size(analysis)
    if frame.second_order:
        return ["slope-deflection"]
    degree = degree_of(frame)
    first = []
    if degree == 0:
        first = ["statics"]
    elif _is_continuous_beam(frame):
        first = ["moment-distribution"]
    if _suits_the_force_method(analysis, degree):
        first.append("force")
    return list(dict.fromkeys([*first, "storey", "displacement", "slope-deflection", "force"]))


def _check_size(analysis: Analysis) -> None:
    beams = int((~analysis.frame.bar).sum())
    results = beams * len(analysis.loading.names)
    if beams > MOST_BEAMS:
        raise TooLarge(f"{beams:,} members bend, and above {MOST_BEAMS} a method must be asked for by name")
    if results > MOST_BEAM_RESULTS:
        raise TooLarge(
            f"the members that bend times the cases and combinations come to {results:,}, and above "
            f"{MOST_BEAM_RESULTS:,} a method must be asked for by name"
        )


def _suits_the_force_method(analysis: Analysis, degree: int) -> bool:
    """Its product integrals grow as the square of the redundants, so a frame must have few. A bar's is one product."""
    if analysis.frame.bar.all():
        return True
    return degree <= MOST_REDUNDANTS and degree < rotations_and_sways(analysis)


def _is_continuous_beam(frame: Frame) -> bool:
    if frame.bar.any() or np.ptp(frame.xy[:, 1]) > 1e-9 * frame.size:
        return False
    members_at = np.bincount(frame.ends.ravel(), minlength=len(frame.nodes))
    is_tip = (members_at == 1) & (frame.support_rows < 0)
    return int((~frame.held[:, 1] & ~is_tip).sum()) <= MOST_FREE_JOINTS
