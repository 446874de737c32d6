"""The report, read back from its PDF, and the figures."""

import pypdf
import pytest
from matplotlib.figure import Figure

import calcsheets
from calcsheets.render import fonts
from tests.frames.methods.test_slope_deflection import continuous_beam
from tests.support.models import FRAMES, build, template
from tests.support.reports import pages, smallest_type


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    block = {
        "project": "Culvert",
        "job": "J-42",
        "author": "A. N.",
        "checker": "C. K.",
        "date": "2026-03-01",
        "revision": "B",
    }
    path = tmp_path_factory.mktemp("report") / "box.pdf"
    calcsheets.solve(template("box-on-springs").replace(project=block)).write(path)
    return path, block


@pytest.mark.xdist_group("box")
def test_every_page_has_the_header_and_page_one_stands_alone(box):
    path, block = box
    texts = pages(path)
    for number, text in enumerate(texts, 1):
        assert all(word in text for word in (*block.values(), "Box frame on springs", f"Page {number} of {len(texts)}"))
    fingerprint = template("box-on-springs")._subject.inputs.fingerprint
    assert all(word in texts[0] for word in ("12.27", "8.17", calcsheets.__version__, fingerprint, "linear elastic"))
    titles = [item.title for item in pypdf.PdfReader(path).outline if not isinstance(item, list)]
    assert [title.lstrip("0123456789 ") for title in titles[1:]] == [
        "Basis",
        "Inputs",
        "Working",
        "Results",
        "Checks",
    ]


@pytest.mark.xdist_group("box")
def test_the_results_and_the_whole_table_are_legible(box):
    text = " ".join(pages(box[0]))
    for moments in FRAMES["box-on-springs"]["exact"]["end_moments"].values():
        assert all(f"{moment:.2f}".replace("-", "−") in text for moment in moments)
    assert "−50000" in text or "50000" in text
    assert smallest_type(box[0]) > 5.99


def test_powers_in_nested_fractions_are_legible(tmp_path):
    calcsheets.solve(template("impact-tables")).write(tmp_path / "r.pdf")
    assert smallest_type(tmp_path / "r.pdf") > 5.99


AWKWARD = ["a#b$c", "*x_y*", "\\<z>", '"q"]@r', "梁と柱"]


def awkward_model():
    model = template("portal-frame")
    project = {"title": "門型 #1 $5 *a* _b_ \\ <c>", "paper": "Letter"}
    return model.replace(
        project=project,
        members=model.members.assign(member=AWKWARD[:4]),
        node_loads=model.node_loads.assign(case=AWKWARD[4]),
    )


def test_awkward_names_print_as_typed(tmp_path):
    result = calcsheets.solve(awkward_model())
    result.write(tmp_path / "r.pdf")
    texts = pages(tmp_path / "r.pdf")
    assert "#1 $5 *a* _b_ \\ <c>" in texts[0] and all(name in texts[0] for name in AWKWARD[:4])
    assert tuple(map(round, pypdf.PdfReader(tmp_path / "r.pdf").pages[0].mediabox[2:])) == (612, 792)
    if result.warnings:
        pytest.skip("no Japanese font is installed")
    assert "門型" in texts[1] and "梁と柱" in texts[0]


def test_without_a_font_the_report_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "installed_fonts", list)
    result = calcsheets.solve(awkward_model(), "stiffness")
    result.write(tmp_path / "r.pdf")
    first = pages(tmp_path / "r.pdf")[0]
    assert "No installed font" in first and "[U+9580]" in first and "No installed font" in result.warnings[0].message


@pytest.mark.slow
def test_a_large_model_gets_a_bounded_report(tmp_path):
    calcsheets.solve(build(continuous_beam(400)), "stiffness").write(tmp_path / "r.pdf")
    texts = pages(tmp_path / "r.pdf")
    assert len(texts) < 25 and "Nodes: the 401 rows are in the workbook" in " ".join(texts)


@pytest.mark.slow
@pytest.mark.xdist_group("box")
def test_a_heading_stays_with_its_table(box):
    (page,) = (text for text in pages(box[0]) if "Slope-deflection table in symbols" in text)
    assert "Moment in 1-2 at 1" in page and "Closure in y" in page


def test_page_one_holds_a_long_title_and_the_notes_on_letter(tmp_path):
    project = {"title": "A long title of many words " * 11, "notes": "A caveat. " * 45, "paper": "Letter", "modes": 2}
    calcsheets.solve(template("building-frame").replace(project=project), "stiffness").write(tmp_path / "r.pdf")
    first = pages(tmp_path / "r.pdf")[0]
    assert all(words in first for words in ("A caveat.", "Key results", "Checked by"))


def test_equations_are_reported_without_a_structure(tmp_path):
    calcsheets.solve(template("three-term-equations")).write(tmp_path / "r.pdf")
    text = " ".join(pages(tmp_path / "r.pdf"))
    assert "solved as typed" in text and not any(word in text for word in ("buckling", "kN", "frequencies"))


@pytest.mark.slow
def test_a_table_too_wide_to_print_is_written_out_without_its_inverse(tmp_path, monkeypatch):
    monkeypatch.setattr("calcsheets.render.pdf.writer.MOST_COLUMNS", 46)  # the inverse has 45, and its table 47
    calcsheets.solve(build(continuous_beam(11)), "slope-deflection").write(tmp_path / "r.pdf", report="full")
    text = " ".join(pages(tmp_path / "r.pdf"))
    assert "Left side" in text and "Moments at joint" in text and "Row 20" not in text


def test_notebooks():
    model = template("building-frame")
    result = calcsheets.solve(model.replace(project={"title": "<b>"}), "stiffness")
    assert "<table" in model._repr_html_() and "<table" in result._repr_html_()
    figure = result.plot("M", case="Wind")
    assert isinstance(figure, Figure) and figure._repr_png_().startswith(b"\x89PNG")
    assert any("Wind" in text.get_text() for text in figure.axes[0].texts)
    with pytest.raises(ValueError, match="Did you mean 'Wind'"):
        result.plot("M", case="Wnd")
