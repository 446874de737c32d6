"""A bearing pressure as a person would check it: that under a rigid base, N/A ± M/Z."""

from calcsheets.frames.extras.beds.pressures import Pressures, bearing_width
from calcsheets.model.units import GROUND_PRESSURE, LINE_LOAD
from calcsheets.working.steps import Step, known, step
from calcsheets.working.symbols import sub


def rigid_base(pressures: Pressures, row: int) -> list[Step]:
    """Nothing unless one member bears, on one side, with the resultant in its middle third."""
    if len(pressures.members) != 1 or not pressures.sides[0]:
        return []
    analysis = pressures.analysis
    length, force = float(analysis.frame.lengths[pressures.members[0]]), float(pressures.forces[row, 0])
    moment = abs(float(pressures.moments[row, 0]))
    if force <= 0 or moment > force * length / 6:
        return []
    if moment < 1e-6 * force * length:
        moment = 0.0
    n, m, span = known(force, "N"), known(moment, "M"), known(length, "L")
    label = f"{analysis.loading.names[row]}, if the base were rigid"
    if width := bearing_width(analysis):
        b = known(width, "b")
        return [step(label, sub("q", "max"), n / (b * span) + 6 * m / (b * span**2), GROUND_PRESSURE)]
    return [step(label, sub("p", "max"), n / span + 6 * m / span**2, LINE_LOAD)]
