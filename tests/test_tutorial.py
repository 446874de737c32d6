"""The tutorial can be followed as it is written, and the figures that it quotes are right."""

import pytest

import calcsheets
from calcsheets.checking import check
from tests.support.models import close
from tests.support.spreadsheets import edit, is_number, recalculate, status
from tests.support.tutorial import PAGE, type_beam, type_hand_calculation

DEAD = 12 + 0.482  # an IPE 330 weighs 49.1 kg/m


def support_moment(w_ab, w_bc, point):
    """The three-moment equation for spans of 7 and 5 m, with the point load 2.5 m from A."""
    return ((w_ab * 7**3 + w_bc * 5**3) / 4 + point * 2.5 * 4.5 * (7 + 2.5) / 7) / (2 * (7 + 5))


def sagging(live_point):
    """Under the point load, at ULS with Live on AB alone."""
    w, point = 1.35 * DEAD + 1.5 * 10, 1.5 * live_point
    reaction = w * 7 / 2 + point * 4.5 / 7 - support_moment(w, 1.35 * DEAD, point) / 7
    return reaction * 2.5 - w * 2.5**2 / 2


@pytest.fixture
def beam(tmp_path):
    return type_beam(tmp_path / "beam.xlsx")


def test_the_beam_gives_the_moments_and_utilisations_that_are_quoted(beam):
    result = calcsheets.solve(calcsheets.read(beam))
    assert result.passed and result.warnings == []
    found = {row["id"]: row["value"] for row in result.to_dict()["key_results"] if row["kind"] == "ULS"}
    full = 1.35 * DEAD + 1.5 * 10
    for name, expected in {"sagging": sagging(30), "hogging": support_moment(full, full, 45)}.items():
        close(found[name], expected, 1e-4)
        assert f"{name} moment is {expected:.1f} kN·m" in PAGE
    assert all(f"{limit['utilisation']:.2f} of" in PAGE for limit in result.to_dict()["limits"])


@pytest.mark.slow
def test_the_edit_exceeds_the_limit(beam, tmp_path):
    calcsheets.solve(calcsheets.read(beam)).write(tmp_path / "results.xlsx")
    edited = edit(tmp_path / "results.xlsx", {("Point loads", 0, "P"): 50}, tmp_path / "edited.xlsx")
    (values,) = recalculate([edited], "IronCalc")
    assert "LIMIT" in status(values)
    assert f"{sagging(50):.1f} kN·m" in PAGE
    assert any(is_number(value) and abs(value - sagging(50)) < 0.02 for value in values["Summary"].values())


def test_the_mistake_in_the_hand_calculation_is_named(beam, tmp_path):
    (finding,) = check(type_hand_calculation(tmp_path / "hand.xlsx"), beam)[1].findings
    assert finding.text.partition(". ")[0] in PAGE
    assert f"{support_moment(10, 10, 30):.2f} kN·m" in PAGE
