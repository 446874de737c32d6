"""Variable spacings, the worst of several vehicles, and the built-in loads."""

import numpy as np
import pytest

import calcsheets
from tests.support.models import build, refusal, template
from tests.support.stepping import Stepped
from tests.support.traffic import beam

approx = pytest.approx


def under(vehicle, tables, **columns):
    paths = [{"member": member["member"], "divisions": 2} for member in tables["Members"]]
    return tables | {"Paths": paths, "Moving loads": [{"name": "T", "vehicle": vehicle, **columns}]}


def envelope(tables):
    result = calcsheets.solve(build(tables))
    assert result.passed
    return result.to_dict()["envelopes"]["T"]


def midspan(tables):
    sections = envelope(tables)["members"]["AB"]["sections"]
    return next(one["M_max"] for one in sections if one["at"] == approx(tables["Nodes"][1]["x"] / 2))


@pytest.mark.parametrize(
    ("vehicle", "length", "project", "columns", "expected"),
    [
        ("HL-93", 20, {}, {}, 1.33 * (145 * 5 + 180 * 2.85) + 9.3 * 50),
        ("hl93", 6, {}, {"axle factor": 1, "distribution factor": 0.6}, 0.6 * (110 * 2.4 + 9.3 * 4.5)),
        ("HL-93", 100, {"force unit": "kip", "length unit": "ft"}, {}, 1.33 * 1520 + 800),
        ("LM1", 20e3, {"force unit": "N", "length unit": "mm"}, {}, 1e6 * (300 * 9.4 + 27 * 50)),
        ("LM1", 20, {}, {"lane load": 0}, 300 * 9.4),
        ("LM71", 6, {}, {}, 250 * (1.5 + 2 * 0.7) + 80 * 0.6**2 / 4),
    ],
)
def test_midspan_moments_by_hand(vehicle, length, project, columns, expected):
    assert midspan(under(vehicle, beam(length, Project=project), **columns))["value"] == approx(expected, rel=1e-9)


def axles(greatest):
    return [
        {"vehicle": "V", "axle load": 100},
        {"vehicle": "V", "axle load": 100, "spacing": 2, "greatest spacing": greatest},
    ]


def test_a_slack_spacing_puts_an_axle_on_each_peak():
    """Over the middle of two spans the line peaks at L/√3 from each end, with the ordinate L / (6 √3)."""
    found = envelope(under("V", beam(10, 10, Vehicles=axles(12))))["members"]["AB"]["M_min"]
    assert (found["value"], found["spacing"]) == approx((-200 * 10 / 6 / 3**0.5, 20 - 20 / 3**0.5))


def test_a_spacing_stops_at_its_greatest():
    found = envelope(under("V", beam(10, 10, Vehicles=axles(8))))["members"]["AB"]["M_min"]
    assert (found["value"], found["spacing"]) == approx((-200 * 6 * (100 - 36) / 400, 8))


def test_axles_on_the_tip_and_on_the_section_both_count():
    tables = under("HL-93", beam(2.4, free="B"), **{"axle factor": 1, "lane load": 0})
    assert envelope(tables)["members"]["AB"]["sections"][1]["V_max"]["value"] == approx(220)


def test_a_typed_vehicle_stands_over_a_built_in_one():
    assert midspan(under("LM1", beam(8, Vehicles=[{"vehicle": "LM1", "axle load": 10}])))["value"] == approx(20)


def test_what_cannot_be_read_is_refused():
    assert "Did you mean 'HL-93'" in refusal(calcsheets.solve, build(under("HL-39", beam(8))))
    assert "Vehicles!D3: This is less" in refusal(calcsheets.solve, build(under("V", beam(8, Vehicles=axles(1)))))
    twice = [*axles(3), axles(4)[1]]
    assert "Only one spacing" in refusal(calcsheets.solve, build(under("V", beam(8, Vehicles=twice))))


@pytest.mark.slow
def test_the_highway_bridge_against_the_three_moment_equation():
    """Two spans of 25 m: the lines are in closed form, and HL-93 is stepped over them."""
    step, xs = 0.1, np.linspace(0, 25, 11)
    s = np.arange(0, 50.01, step)[:, None]
    a = np.minimum(s, 50 - s)
    pier = -a * (625 - a * a) / 2500
    lines = pier * xs / 25 + np.where(s < 25, np.minimum(s * (25 - xs), xs * (25 - s)) / 25, 0)
    lines = np.column_stack([lines, a / 25 - 2 * pier / 25])  # and the pier's reaction
    truck, at = 1.33 * np.array([35, 145, 145]), [0, 4.3, 8.6]
    single = [Stepped(truck, at, 9.3, (2, 4.7), True), Stepped([146.3] * 2, [0, 1.2], 9.3, sheds=True)]
    double = Stepped([*truck, *truck], [*at, 23.6, 27.9, 32.2], 9.3, (3, 20.0), True)
    high, low = (np.max([one.largest(sign * lines, step) for one in single], axis=0) for sign in (1, -1))
    low[:11] = np.where(xs > 18.75, np.maximum(low, 0.9 * double.largest(-lines, step))[:11], low[:11])
    reaction = max(high[11], 0.9 * double.largest(lines, step)[11])
    dead = 47.5 * (3 * 25 * xs / 8 - xs * xs / 2)

    result = calcsheets.solve(template("highway-bridge"))
    moments = result.tables["tenth-point-moments"].loc["AB"]
    light = dead * (0.9 * 32 + 0.65 * 5) / 47.5
    assert moments.iloc[:, -2].tolist() == approx(np.maximum(dead, light) + 1.75 * high[:11], abs=0.3)
    assert moments.iloc[:, -1].tolist() == approx(np.minimum(dead, light) - 1.75 * low[:11], abs=0.3)
    least = (0.9 * 32 + 0.65 * 5) * 3 * 25 / 8 - 1.75 * low[4] / 10  # with traffic on the other span, M = R x
    assert result.tables["traffic-reactions"].loc["A"].iloc[-1] == approx(least, abs=0.1)
    found = {one["id"]: one["value"] for one in result.to_dict()["key_results"]}
    assert found["hogging"] == approx(1.75 * low[10] - dead[10], abs=0.3)
    assert found["reaction"] == approx(47.5 * 31.25 + 1.75 * reaction, abs=0.3)
