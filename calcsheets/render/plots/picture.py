"""Any figure as a scene, or as a picture for a workbook."""

from calcsheets.model.units import Units
from calcsheets.render.fonts import Fonts
from calcsheets.render.plots.drawing import lay_out
from calcsheets.render.plots.graph import lay_out_chart
from calcsheets.render.plots.scene import Scene
from calcsheets.render.plots.svg import svg
from calcsheets.working.figures import Chart, Drawing

MARGIN = 1  # points, around a picture


def scene_of(figure: Drawing | Chart, units: Units, width: float, height: float, fonts: Fonts) -> Scene:
    """As large as fits a width and a height in points."""
    if isinstance(figure, Chart):
        return lay_out_chart(figure, units, width, height, fonts.spell)
    return lay_out(figure.items(), width, height, fonts.spell)


def png(scene: Scene, fonts: Fonts, ppi: int) -> bytes:
    """``fonts`` are those with which the scene was laid out."""
    import typst

    page = f"#set page(width: auto, height: auto, margin: {MARGIN}pt)"
    return typst.compile(
        f'{page}\n#image(bytes(sys.inputs.picture), format: "svg")'.encode(),
        format="png",
        ppi=ppi,
        sys_inputs={"picture": svg(scene, fonts.families).decode()},
        font_paths=fonts.folders,
        ignore_system_fonts=True,
    )
