"""Models that ``new`` lays out from their dimensions."""

import pytest
from typer.testing import CliRunner

import calcsheets
from calcsheets.cli import app
from calcsheets.cli.lengths import read_lengths
from calcsheets.model.units import LENGTH, parse_unit
from tests.support.models import close
from tests.support.spreadsheets import edit


@pytest.fixture
def new(tmp_path):
    def run(kind, *options, status=0):
        result = CliRunner().invoke(app, ["new", kind, str(tmp_path / "m.xlsx"), "--force", *options])
        assert result.exit_code == status, result.output
        return result.stderr if status else calcsheets.read(tmp_path / "m.xlsx")

    return run


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("4,2x3.5", [4, 3.5, 3.5]),
        ("2x30ft", [9.144] * 2),
        ("2 x 30 ft", [9.144] * 2),
        ("6000,8000mm", [6, 8]),
        ("12'6\"; 4m", [3.81, 4]),
    ],
)
def test_lengths(text, metres):
    close([length.to(parse_unit("m", LENGTH)) for length in read_lengths(text, "--spans")], metres)


def test_feet_ask_for_us_units_unless_si_is_stated(new):
    inputs = new("frame", "--bays", "3x30ft", "--storeys", "15")._subject.inputs
    assert (inputs.units.force.name, max(inputs["Nodes"]["x"]), max(inputs["Nodes"]["y"])) == ("kip", 90, 15)
    close(max(new("beam", "--spans", "30ft", "--units", "SI")._subject.inputs["Nodes"]["x"]), 9.144)


@pytest.mark.slow
@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("kind", ["beam", "frame", "portal", "truss", "culvert"])
def test_each_kind_solves_as_it_comes(new, kind, units):
    result = calcsheets.solve(new(kind, "--units", units))
    assert result.passed and result.warnings == []


def test_a_portal_has_its_ridge_where_the_pitch_puts_it(new):
    nodes = new("portal", "--spans", "2x20", "--height", "5", "--pitch", "45")._subject.inputs["Nodes"]
    assert sorted(zip(nodes["x"], nodes["y"], strict=True))[2] == (10, 15)


@pytest.mark.parametrize(("web", "sign"), [("pratt", 1), ("howe", -1), ("warren", 1)])
def test_a_truss_carries_its_moment_in_its_chords(new, web, sign):
    model = new("truss", "--bays", "6x4", "--height", "3", "--web", web)
    members = calcsheets.solve(model, "stiffness").to_dict()["cases"]["Live"]["members"]
    forces = {name: member["N"][0] for name, member in members.items()}
    close(max(map(abs, forces.values())), 5 * 24**2 / 8 / 3)
    (first_diagonal,) = {"U1-L2", "L1-U2"} & set(forces) if web != "warren" else {"U1-L1"}
    assert sign * forces[first_diagonal] > 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("beam", "--pitch", "5"), "--pitch is not for a beam"),
        (("beam", "--spans", "6kN"), "'6kn' is not a length"),
        (("truss", "--panels", "1"), "2 to 500 panels"),
        (("truss", "--web", "waren"), "Did you mean 'warren'?"),
        (("portal", "--storeys", "2x4"), "one height"),
        (("portal", "--pitch", "nan"), "from 0 to 75"),
        (("culvert", "--units", "imperial"), "SI or US"),
        (("floor-beam", "--units", "US"), "copied as it is"),
    ],
)
def test_options_that_do_not_fit_are_refused(new, arguments, words):
    assert words in " ".join(new(*arguments, status=2).split())


def test_a_profile_typed_over_the_example_is_the_one_that_is_used(new, tmp_path):
    new("beam", "--spans", "6")
    model = calcsheets.read(edit(tmp_path / "m.xlsx", {("Sections", 0, "profile"): "IPE 300"}, tmp_path / "e.xlsx"))
    result = calcsheets.solve(model, "stiffness")
    (deflection,) = (one["value"] for one in result.to_dict()["key_results"] if one["id"] == "deflection")
    close(deflection, 5 * 10 * 6**4 / (384 * 210e6 * 8356e-8), 1e-3)
    assert result.warnings == []


def test_a_frame_suits_the_storey_table_as_it_comes(new):
    assert calcsheets.solve(new("frame", "--bays", "6", "--storeys", "4"), "storey").passed


@pytest.mark.parametrize(("word", "factor"), [("yes", 1), ("Yes", 1), (True, 1), ("no", 0), ("1.1", 1.1)])
def test_self_weight_takes_a_word_or_a_factor(word, factor):
    model = calcsheets.Model(
        nodes=[{"node": "A", "x": 0, "y": 0}, {"node": "B", "x": 2, "y": 0}],
        sections=[{"section": "s", "E": 2e8, "I": 1e-4, "weight": 3}],
        members=[{"member": "AB", "start": "A", "end": "B", "section": "s"}],
        supports=[{"node": "A", "type": "fixed"}],
        node_loads=[{"case": "G", "node": "B", "Fy": -1}],
        cases=[{"case": "G", "self weight": word}],
    )
    close(calcsheets.solve(model, "stiffness").to_dict()["cases"]["G"]["reactions"]["A"]["Fy"], 1 + 6 * factor)
