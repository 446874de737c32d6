"""The sums for a constant axial force, against the general series."""

from dataclasses import replace

import numpy as np
import pytest

import calcsheets
from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.second_order.division import LINK_REACH, divide
from calcsheets.engine.frame.second_order.series import PSI, V0, across_segments
from tests.support.models import build

CANTILEVER = {
    "Nodes": [{"node": "A", "x": 0, "y": 0}, {"node": "B", "x": 3, "y": 0}, {"node": "C", "x": 8, "y": 0}],
    "Sections": [{"section": "S", "E": 2e8, "A": 0.01, "I": 2e-4}],
    "Members": [{"member": name, "start": name[0], "end": name[1], "section": "S"} for name in ("AB", "BC")],
    "Supports": [{"node": "A", "type": "fixed"}],
    "Node loads": [{"node": "C", "Fy": -1}],
}


@pytest.mark.parametrize("sign", [-1, 0, 1])
def test_plain_segments_are_summed_as_any_other(sign):
    analysis = calcsheets.solve(build(CANTILEVER), "stiffness")._analysis
    frame = analysis.frame
    plain = divide(Diagrams(analysis.solution), np.zeros(len(frame.members)), mean_forces=True)
    count = len(plain.segments.member)
    rng = np.random.default_rng(0)
    plain = replace(plain, load=rng.normal(size=(2, count)), curvature=1e-3 * rng.normal(size=(1, count)))
    general = replace(plain, variation=np.zeros((2, count)))
    assert plain.is_plain
    assert not general.is_plain

    means = sign * frame.E * frame.I * (2 * LINK_REACH / frame.lengths) ** 2  # the most that a link may carry
    found, expected = (across_segments(division, means)[:, :, PSI:V0] for division in (plain, general))
    assert found == pytest.approx(expected, rel=1e-11, abs=1e-20)
