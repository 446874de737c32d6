"""With no mistake made, the checker's distribution gives the engine's end moments."""

import pytest

from calcsheets.checking.locked import Locked
from calcsheets.engine.frame.envelopes.patterns import put_together
from calcsheets.frames.analysis import Analysis
from tests.checking.test_diagnosis import THREE_SPANS
from tests.support.hand_layouts import model_tables
from tests.support.models import build, close, random_frame


def haunched_with_an_overhang():
    tables = model_tables(THREE_SPANS)
    tables["Sections"] = [
        {"section": m, "E": 3e7, "shape": "rectangle", "b": 0.3, "h": 0.5} for m in ("AB", "BC", "CD")
    ]
    tables["Haunches"] = [{"member": "BC", "end": "start", "length": 2, "depth": 0.9}]
    tables["Members"][0]["end spring"] = 2e4
    tables["Supports"] = tables["Supports"][:3]
    return tables | {"Settlements": [{"node": "B", "uy": -0.01}]}


@pytest.mark.parametrize("tables", [haunched_with_an_overhang(), *map(random_frame, range(4))])
def test_a_sound_distribution(tables):
    subject = build(tables)._subject
    analysis = Analysis(subject.inputs, subject.frame, subject.loading)
    for weights in analysis.weights:
        locked = Locked(analysis.structure.solve(put_together(subject.loading.loads, weights[None])))
        for modified in (True, False):
            close(locked.converged(locked.scheme(modified)).moments, locked.true, 1e-6)
