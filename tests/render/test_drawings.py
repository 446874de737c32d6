"""Drawings: their scale, their conventions and their labels."""

import itertools

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import calcsheets
from calcsheets.render import fonts
from calcsheets.render.plots.drawing import lay_out
from calcsheets.render.plots.notebook import as_figure
from calcsheets.render.plots.picture import png, scene_of
from calcsheets.working.figures import Band, Drawing, Label, Line, Mark
from calcsheets.working.numbers import number_text
from templates.source.build import names
from tests.support.models import template


def drawings(model, method="stiffness"):
    working = calcsheets.solve(model, method)._calculation.working.complete()
    blocks = [working.cover, *working.overview]
    for sheet in working.sheets:
        blocks += sheet.blocks
    return [block for block in blocks if isinstance(block, Drawing)]


def items(model, name):
    return next(drawing for drawing in drawings(model) if drawing.name == name).items()


def labels(model, name):
    return {item.text: item for item in items(model, name) if isinstance(item, Label)}


def chain(points, supports, backwards=False, **sheets):
    """Members from point to point, with 10 kN/m down on those that are not upright."""
    members, loads = [], []
    for number in range(len(points) - 1):
        start, end = (number + 1, number) if backwards else (number, number + 1)
        members.append({"member": f"m{number}", "start": f"n{start}", "end": f"n{end}", "section": "S"})
        if points[number][0] != points[number + 1][0]:
            loads.append({"case": "G", "member": f"m{number}", "w": 10})
    return calcsheets.Model(
        nodes=[{"node": f"n{number}", "x": x, "y": y} for number, (x, y) in enumerate(points)],
        sections=[{"section": "S", "E": 2e8, "I": 1e-4}],
        members=members,
        supports=[{"node": f"n{number}", "type": "pinned"} for number in supports],
        line_loads=loads,
        **sheets,
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in names() if not name.startswith(("blank", "printed"))])
def test_labels_do_not_collide(name):
    found = drawings(template(name), None)
    for drawing in found[:3] + found[3 :: 1 + len(found) // 6]:
        figure = as_figure(lay_out(drawing.items(), 480, 220))
        renderer = FigureCanvasAgg(figure).get_renderer()
        square = [text for text in figure.axes[0].texts if round(text.get_rotation()) % 90 == 0]
        boxes = [text.get_window_extent(renderer).padded(-1.5) for text in square]
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2)), drawing.title
        assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners()), drawing.title


def test_short_pieces_neither_flatten_a_diagram_nor_add_labels():
    def portal(cuts):
        return chain([(0, 0), *((x, 7) for x in cuts), (24, 0)], (0, len(cuts) + 1))

    whole, cut = portal([0, 24]), portal([0, 0.8, 1.6, 2.4, 12, 21.6, 22.4, 23.2, 24])
    for model in (whole, cut):
        top = max(y for item in items(model, "M") if isinstance(item, Line) for _, y in item.points)
        assert top - 7 > 0.1 * 24
        # A two-hinged portal's corner has wL²/(4(2k + 3)), where k = h/L.
        corner = 10 * 24**2 / (4 * (2 * 7 / 24 + 3))
        assert set(labels(model, "M")) == {f"{corner:.1f}", f"{720 - corner:.1f}"}


@pytest.mark.parametrize("backwards", [False, True])
def test_sagging_is_below_and_positive_shear_above_however_a_member_is_typed(backwards):
    model = chain([(0, 0), (6, 0)], (0, 1), backwards)
    assert labels(model, "M")["45.00"].at[1] < 0
    x, y = labels(model, "V")["30.00"].at
    assert x == pytest.approx(0) and y > 0


def test_jumps_are_drawn_as_jumps():
    lines = [item for item in items(template("portal-frame"), "V") if isinstance(item, Line) and item.filled]
    shears = [y for line in lines for x, y in line.points if x == 1]
    assert min(shears) < 4 < max(shears)


def test_the_forces_of_a_truss_are_written_outside_its_chords():
    found = labels(template("roof-truss"), "N")
    assert found["−101.1"].towards[1] > 0 > found["90.5"].towards[1]  # above the rafter, and below the tie


def test_equal_loads_on_a_run_of_members_are_one_band():
    model = chain([(0, 0), (2, 0), (4, 0), (9, 0)], (0, 2, 3))
    (band,) = (item for item in items(model, "problem") if isinstance(item, Band))
    assert (band.start, band.end, band.text) == ((0, 0), (9, 0), "10 kN/m")


def test_the_value_of_a_line_load_keeps_clear_of_a_point_load():
    model = chain([(0, 0), (6, 0)], (0, 1), point_loads=[{"case": "G", "member": "m0", "P": 20, "at": 3}])
    texts = {text.words: text for text in lay_out(items(model, "problem"), 480, 200).texts}
    assert abs(texts["10 kN/m"].centre[0] - texts["20 kN"].centre[0]) > texts["10 kN/m"].half[0]


def test_no_member_hides_a_load():
    post = Line([(0, 0), (0, 1)])
    for at, below in (((0, 0), True), ((0, 1), False)):
        scene = lay_out([post, Mark(at, "arrow", (0, -1), "load", "9")], 200, 200)
        assert (scene.texts[0].centre[1] < -20) == below


def test_values_have_four_figures_and_no_exponent():
    values = (133.95001, 9.99996, -0.00001234, 1234567.0)
    assert [number_text(value) for value in values] == ["134.0", "10.00", "−0.00001234", "1234567"]


def test_the_common_characters_are_in_the_font():
    common = {code for code in range(0x3000) if fonts.COMMON.match(chr(code))}
    assert len(common) > 500 and common <= fonts._font(str(fonts.OWN_FONT))[1]


def test_a_figure_as_a_picture():
    model = template("portal-frame")
    found = fonts.Fonts()
    picture = png(scene_of(drawings(model)[0], model._subject.inputs.units, 300, 200, found), found, ppi=72)
    width, height = np.frombuffer(picture[16:24], ">u4")
    assert picture.startswith(b"\x89PNG") and 100 < width <= 303 and 100 < height <= 203
