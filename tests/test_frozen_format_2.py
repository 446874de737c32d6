"""Workbooks saved in format 2 open, whole, in every later release. Never rebuild the files in frozen/.

Each small sample holds a few of the columns and settings that the format added, and has a closed form.
"""

import math

import pytest

import calcsheets
from calcsheets.checking import check
from calcsheets.model.sheets import settings, sheets
from calcsheets.model.sheets.project import STRUCTURES
from tests.support.models import FRAMES, ROOT, close, solved
from tests.support.spreadsheets import edit

FROZEN = ROOT / "tests" / "frozen" / "format-2"
NAMES = sorted(path.stem for path in FROZEN.glob("*.xlsx"))


def read(name):
    return calcsheets.read(FROZEN / f"{name}.xlsx")


def only_case(name):
    (case,) = solved(read(name))["cases"].values()
    return case


def key_results(name):
    return {row["id"]: row["value"] for row in solved(read(name))["key_results"]}


@pytest.fixture(scope="module")
def samples():
    return [read(name)._subject.inputs for name in NAMES]


def test_every_sample_is_read_whole(samples):
    for inputs in samples:
        assert (inputs.format, inputs.warnings, inputs.left_behind) == (2, [], [])
    assert {inputs.structure for inputs in samples} == set(STRUCTURES)


def test_every_column_that_the_format_added_is_filled_in_some_sample(samples):
    filled = set()
    for inputs in samples:
        for sheet, table in inputs.tables.items():
            filled |= {(sheet, name) for name, column in table.columns.items() if any(column.typed)}
    for sheet in sheets():
        added = {(sheet.name, field.name) for field in sheet.fields if max(sheet.since, field.since) == 2}
        assert added <= filled


def test_every_setting_that_the_format_added_is_filled_in_some_sample(samples):
    filled = set()
    for inputs in samples:
        filled |= {name for name, column in inputs.settings.items() if any(column.typed)}
    assert {setting.name for setting in settings() if setting.since == 2} <= filled


@pytest.mark.parametrize(
    ("name", "moments"),
    [("haunch", [-153.7125, 86.0670]), ("end-springs", [-15, 30]), ("shear", [-41.7508, 24.9158])],
)
def test_fixed_end_moments(name, moments):
    close(only_case(name)["members"]["AB"]["end_moments"], moments, 2e-6)


@pytest.mark.parametrize("name", ["names", "names-results"])
def test_sections_by_name_limits_and_mass_from_a_case(name):
    """Two simple beams of 6 m: an HE 260 B on its side, and an I given by its sizes."""
    result = solved(read(name))
    area = 2 * 0.15 * 0.0107 + (0.3 - 2 * 0.0107) * 0.0071 + (4 - math.pi) * 0.015**2
    close(result["cases"]["Dead"]["reactions"]["C"]["Fy"], 80 * area * 3)

    stiffness = 210e6 * 5135e-8
    deflection = result["limits"][0]
    close(deflection["value"], 5 * 4 * 6**4 / (384 * stiffness), 1e-3)
    close([limit["limit"] for limit in result["limits"]], [6 / 360, 0.02])

    mass = 0.093 + 0.5 * 4 / 9.80665  # the profile's own 93 kg/m, and half the live load
    close(result["modes"][0]["frequency"], math.pi / (2 * 6**2) * math.sqrt(stiffness / mass), 1e-3)


def test_a_slack_bar_and_a_support_that_lifts():
    case = only_case("one-way")
    close([case["members"][bar]["N"][0] for bar in ("AC", "BD")], [40 * 5 / 4, 0])
    close([case["reactions"][node]["Fy"] for node in "EFG"], [25, 25, 0])


def test_a_stiff_footing_on_soil_that_cannot_pull():
    """300 kN at 0.5 m from the edge bears on a triangle three times that long."""
    close(key_results("bed")["bearing"], 2 * 300 / 1.5, 1e-4)


def test_a_cantilever_in_second_order():
    case = only_case("second-order")
    k = math.sqrt(800 / 2e4)
    close(case["reactions"]["A"]["M"], -10 * math.tan(5 * k) / k, 1e-7)
    close(case["critical_factor"], math.pi**2 * 2e4 / (2 * 5) ** 2 / 800, 1e-3)


def test_a_typed_vehicle_in_a_combination():
    """The reaction is greatest with one axle on the support, and the other at its least spacing."""
    close(key_results("traffic")["reaction"], 1.2 * 10 * 10 + 1.5 * 0.5 * 100 * (1 + 16 / 20))


@pytest.mark.slow
def test_a_built_in_vehicle():
    found = key_results("highway-bridge")
    close([found["sagging"], found["hogging"]], [6140, 7921], 1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "hertz"),
    [
        ("arch", 3.195),
        ("span", 4.0),
        ("girder", math.pi / (2 * 48**2) * math.sqrt(32e6 * 9.80665 / (24.5 * 4))),
        ("cable", math.sqrt(9.80665 / 160 + (2 * math.pi / 200) ** 4 * 150_000 * 9.80665 / 30 / (2 * math.pi) ** 2)),
    ],
)
def test_the_lowest_frequency(name, hertz):
    close(solved(read(name))["modes"][0]["frequency"], hertz, 2e-4)


def test_equations():
    (solution,) = solved(read("equations"))["solution"].values()
    close(list(solution.values()), FRAMES["five-span-viaduct"]["printed"]["sagging_moments_X1_to_X10"], 2e-5)


@pytest.mark.parametrize("name", ["portal-results", "names-results"])
def test_results_can_still_be_audited(name):
    assert check(FROZEN / f"{name}.xlsx")[1].findings == []


def test_a_filled_worksheet_can_still_be_marked():
    review = check(FROZEN / "beam-worksheet.xlsx")[1]
    assert review.findings == []
    assert {mark.verdict for mark in review.cells} == {"agrees"}


def test_a_mistake_in_that_worksheet_is_still_found(tmp_path):
    marks = check(FROZEN / "beam-worksheet.xlsx")[1].cells
    cell = next(mark.cell for mark in marks if mark.value)
    tab, _, address = cell.rpartition("!")

    def spoil(book):
        book[tab.strip("'")][address].value *= 1.7

    review = check(edit(FROZEN / "beam-worksheet.xlsx", spoil, tmp_path / "spoilt.xlsx"))[1]
    assert cell in review.findings[0].cells
