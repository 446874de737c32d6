"""Influence lines and moving loads on members with haunches, shear strain and springs."""

import numpy as np
import pytest

from calcsheets.engine.frame.diagrams import Diagrams
from calcsheets.engine.frame.moving.direct import read, standing_loads
from calcsheets.engine.frame.moving.influence import Influence
from calcsheets.engine.frame.moving.path import Path
from calcsheets.engine.frame.statics import Structure
from tests.support.members import in_pieces, real_frame
from tests.support.models import build, close, solved
from tests.support.traffic import beam, crossed


def girder(**sheets):
    """Two spans that deepen as parabolas towards the pier, with shear strain."""
    tables = beam(20, 30, **sheets)
    return tables | {
        "Project": {"shear": "yes"},
        "Sections": [{"section": "S", "E": 3e7, "G": 1.25e7, "shape": "rectangle", "width": 1, "depth": 1}],
        "Haunches": [
            {"member": member, "end": end, "length": 8, "depth": 2.2, "law": "parabolic"}
            for member, end in (("AB", "end"), ("BC", "start"))
        ],
    }


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2, 3))])
def test_ordinates_anywhere_are_those_of_a_load_put_there(seed):
    frame, rng = build(real_frame(seed, axial="elastic"))._subject.frame, np.random.default_rng(seed)
    members = np.array([*list(frame.tapers)[:2], *np.flatnonzero(~frame.is_tapered & ~frame.bar)[:1]])
    path = Path(frame, members, np.arange(len(members)) % 2 == 1, np.zeros(len(members), bool), (0.6, -0.8))
    structure, s = Structure(frame), rng.uniform(0, path.length, 40)
    influence = Influence(structure, path)
    direct = Diagrams(structure.solve(standing_loads(path, [([(place, 1.0)], []) for place in s])))
    for member in members:
        at = rng.uniform(0, frame.lengths[member])
        for family in ("forces", "movements"):
            expected = read(direct, family, member, at).T
            for line, values in zip(influence.lines(family, np.array([member]), np.array([at])), expected, strict=True):
                close(line.at(s[None])[0], values, 2e-6, line.scale)


@pytest.mark.slow
def test_a_truck_on_a_haunched_girder_gives_what_it_does_on_many_uniform_pieces():
    tables = girder()
    found = solved(crossed(tables, lane=9.3))["envelopes"]["T"]
    stepped = solved(crossed(in_pieces(tables, 16) | {"Haunches": []}, lane=9.3))["envelopes"]["T"]
    assert found["members"]["BC"]["M_min"]["value"] == pytest.approx(stepped["members"]["BC.0"]["M_min"]["value"], 1e-3)
    peak = max(member["M_max"]["value"] for member in stepped["members"].values())
    assert found["members"]["BC"]["M_max"]["value"] == pytest.approx(peak, 1e-3)
    for node in "ABC":
        assert found["reactions"][node]["Fy_max"]["value"] == pytest.approx(
            stepped["reactions"][node]["Fy_max"]["value"], 1e-3
        )
