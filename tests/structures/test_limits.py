"""The user's limits on girders, spans, cables and the arch."""

import math

import pytest

import calcsheets
from calcsheets.render.xlsx.layout import SUMMARY
from tests.structures.test_span_trains import CASES, SPAN, railway
from tests.support.models import ROOT, build, refusal, text_model
from tests.support.spreadsheets import edit, recalculate, status

CABLE = {"structure": "cable", "span": 200, "sag": 20, "weight": 30, "g": 9.81}
CABLE_FREQUENCY = math.sqrt(9.81 / (8 * 20))


def with_limits(model, **limits):
    return build(model | {"Limits": [{"quantity": name, "limit": limit} for name, limit in limits.items()]})


def template_with_least_frequency(name, limit):
    text = (ROOT / "templates" / "source" / f"{name}.txt").read_text(encoding="utf-8")
    return text_model(
        f"{text[text.index('[Project]') : text.index('[Limits]')]}[Limits]\nquantity | limit\nfrequency | {limit}"
    )


@pytest.mark.parametrize(
    ("name", "frequency"),
    [("simple-girder", math.pi / (2 * 48**2) * math.sqrt(32e6 * 9.80665 / (4 * 24.5))), ("tied-arch", 3.195)],
)
@pytest.mark.parametrize("share", [0.9, 1.1])
def test_a_least_frequency_decides_whether_it_passes(name, frequency, share):
    result = calcsheets.solve(template_with_least_frequency(name, share * frequency))
    (limit,) = result.to_dict()["limits"]
    assert limit["utilisation"] == pytest.approx(share, rel=1e-3) and limit["cell"] == "Limits!B2"
    assert result.passed is limit["passed"] is (share < 1)


def test_a_span_has_limits_on_its_frequency_and_on_the_trains():
    result = calcsheets.solve(with_limits(railway(), frequency=3, deflection="L/600", acceleration="25 m/s2"))
    frequency, deflection, acceleration = result.to_dict()["limits"]
    assert frequency["utilisation"] == pytest.approx(3 / CASES[2]["nu1"]) and frequency["passed"]
    assert deflection["limit"] == pytest.approx(20 / 600) and deflection["value"] == pytest.approx(0.0356, rel=2e-3)
    assert acceleration["passed"] and not deflection["passed"] and not result.passed


def test_the_span_that_uses_most_of_its_limit_governs():
    stiff_and_long = SPAN | {"span": 30, "EI": 1e9}
    model = railway() | {"Spans": [stiff_and_long, SPAN]}
    frequency, deflection = calcsheets.solve(with_limits(model, frequency=3, deflection="L/600")).to_dict()["limits"]
    assert frequency["value"] == pytest.approx(CASES[2]["nu1"]) and deflection["limit"] == pytest.approx(20 / 600)


def test_the_setting_is_judged_but_leaves_the_exit_status_alone():
    result = calcsheets.solve(build(railway({"acceleration limit": 3.5})))
    assert result.passed and [limit["passed"] for limit in result.to_dict()["limits"]] == [False]


def test_a_deflection_in_the_wrong_unit_is_doubted():
    (warning,) = calcsheets.solve(with_limits(railway(), deflection=30)).warnings
    assert warning.cell == "Limits!B2" and "If you mean 30 mm" in warning.message


@pytest.mark.parametrize(
    ("model", "limits", "words"),
    [
        (railway({"trains": None}), {"deflection": "L/600"}, "Limits!A2: A span's deflection comes from trains"),
        ({"Project": CABLE}, {"deflection": 0.1}, "Limits!A2"),
        ({"Project": CABLE}, {"frequency": "L/360"}, "Limits!B2"),
        ({"Project": CABLE}, {"frequency": "2 kN"}, "Limits!B2"),
    ],
)
def test_a_limit_that_cannot_apply_is_refused(model, limits, words):
    assert words in refusal(lambda: calcsheets.solve(with_limits(model, **limits)))


@pytest.mark.slow
def test_the_verdict_on_a_cable_follows_an_edit(tmp_path):
    calcsheets.solve(with_limits({"Project": CABLE}, frequency=0.2)).write(tmp_path / "a.xlsx")
    deeper = edit(tmp_path / "a.xlsx", {("Project", 0, "sag"): 24, ("Limits", 0, "limit"): 0.24}, tmp_path / "b.xlsx")
    (values,) = recalculate([deeper], "IronCalc")
    assert CABLE_FREQUENCY > 0.24 > math.sqrt(9.81 / (8 * 24))
    assert status(values).startswith("A LIMIT IS EXCEEDED") and "TOO LOW" in values[SUMMARY].values()
