"""A pattern case's own end moments, taken out of the factored pattern that gives the same span its design moment."""

import numpy as np

from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.design.followed.state import State
from calcsheets.model.units import MOMENT
from calcsheets.working.expr import total
from calcsheets.working.steps import Step, known, step
from calcsheets.working.symbols import sub


def from_design_pattern(extremes: Extremes, state: State, member: int) -> list[Step]:
    """Sagging moments. Nothing unless one case has patterns, and a combination for strength loads the same members."""
    analysis, parts, frame = extremes.analysis, extremes.parts, extremes.frame
    if parts is None or len(np.unique(parts.case)) != 1 or len(state.cases) < 2:
        return []
    case, count = int(parts.case[0]), len(analysis.loading.cases)
    row = count + int(np.abs(analysis.loading.factors[:, case]).argmax())
    factors, engine = analysis.weights[row], extremes.engine([row])
    if engine.group is None or state.name.partition(":")[0] == analysis.loading.names[row]:
        return []
    sagging = frame.sense * np.array([1, -1])
    by_part = parts.diagrams.solution.end_moments[:, member] * sagging
    extreme = engine.extreme("M", int(extremes.shape.sagging[member]))
    whole = engine.group.envelope.weights(extreme, member) @ by_part
    others = [other for other in np.flatnonzero(factors).tolist() if other != case]

    steps, shares = [], []
    for side, node in enumerate(frame.ends[member]):
        rest = total(known(factors[other]) * known(by_part[other, side]) for other in others)
        share = (known(whole[side]) - rest) / known(factors[case])
        shares.append(share.value)
        if abs(share.value) > 1e-7 * engine.group.envelope.moment:
            label = f"{analysis.loading.cases[case]} alone, from {analysis.loading.names[row]}"
            steps.append(step(label, sub("M", frame.nodes[node]), share, MOMENT))
    is_same = any(np.allclose(shares, moments[member] * sagging) for _, moments in state.cases)
    return steps if is_same else []
