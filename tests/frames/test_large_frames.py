"""Where the automatic choice leaves the hand methods."""

import pytest

import calcsheets
from calcsheets.calculate import automatic
from calcsheets.frames.design import extremes
from tests.support.models import build


def beam(spans, cases=1):
    """Continuous, with a load on its first span in each case."""
    return build(
        {
            "Project": {"buckling": "no"},
            "Nodes": [{"node": f"N{node}", "x": 5 * node, "y": 0} for node in range(spans + 1)],
            "Sections": [{"section": "S", "E": 2e8, "I": 2e-4}],
            "Members": [
                {"member": f"M{n}", "start": f"N{n}", "end": f"N{n + 1}", "section": "S"} for n in range(spans)
            ],
            "Supports": [{"node": f"N{node}", "type": "roller" if node else "pinned"} for node in range(spans + 1)],
            "Line loads": [{"case": f"C{case}", "member": "M0", "w": 10} for case in range(cases)],
        }
    )


@pytest.mark.parametrize(("spans", "cases", "reason"), [(151, 1, "151 members bend"), (100, 31, "come to 3,100")])
def test_auto_leaves_a_large_frame_to_the_computer_and_says_so(spans, cases, reason):
    result = calcsheets.solve(beam(spans, cases), "auto")
    working = result._calculation.working
    assert list(working.json["methods"]) == ["stiffness"]
    (note,) = working.omissions
    assert reason in note
    assert "by name" in note
    assert result.passed
    assert not result.warnings


@pytest.mark.parametrize("methods", [None, "storey", ["auto", "storey"]])
def test_a_blank_or_a_name_still_gives_the_hand_working(methods, monkeypatch):
    monkeypatch.setattr(automatic, "MOST_BEAMS", 1)
    result = calcsheets.solve(beam(2), methods)
    assert result._analysis.has_live
    assert not result._calculation.working.omissions


@pytest.mark.parametrize(("most", "is_live"), [(3, True), (2, False)])
def test_deflections_are_not_live_in_a_frame_of_very_many_beams(most, is_live, monkeypatch):
    monkeypatch.setattr(extremes, "MOST_CURVES", most)
    working = calcsheets.solve(beam(3, cases=2), "storey")._calculation.working.complete()
    (deflection,) = (headline for headline in working.headlines if headline.id == "deflection")
    assert deflection.is_live == is_live
