"""How large each figure is, and which stand abreast. Sizes are in points."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from calcsheets.render.pdf.paper import Paper
from calcsheets.render.plots.drawing import extent, lay_out
from calcsheets.render.plots.graph import lay_out_chart
from calcsheets.render.plots.scene import Scene
from calcsheets.working.figures import Band, Chart, Dimensions, Drawing, Item, Label, Line, Mark

GUTTER = 12.0
HAIRLINE = 0.6
AROUND = 14.0  # the space above a figure and before its caption
SIMPLE, SMALL, USUAL, CROWDED, PAGEFUL = 115.0, 140.0, 165.0, 290.0, 520.0  # heights


@dataclass
class Figure:
    figure: Drawing | Chart

    @cached_property
    def items(self) -> Sequence[Item]:
        return self.figure.items() if isinstance(self.figure, Drawing) else ()

    @cached_property
    def lines(self) -> int:
        """Hatching and dashes do not count."""
        return sum(isinstance(item, Line) and (item.weight or 1.0) > HAIRLINE for item in self.items)

    @cached_property
    def texts(self) -> int:
        return sum(isinstance(item, Label | Mark | Band) and bool(item.text) for item in self.items)

    @cached_property
    def aspect(self) -> float:
        """Its width over its height."""
        if not self.items:
            return 3.0
        width, height = extent(self.items)
        return float(width / max(height, 1e-3 * width))

    @property
    def margin(self) -> float:
        """The width that its dimensions and loads take, beyond what a diagram's labels do."""
        return 60.0 if any(isinstance(item, Dimensions) for item in self.items) else 0.0

    @property
    def is_crowded(self) -> bool:
        return self.texts > 20 or self.lines > 60

    @property
    def is_small(self) -> bool:
        """Whether it can be read at half the page's width."""
        if isinstance(self.figure, Chart):
            return sum(series.in_key for series in self.figure.series) <= 4 and not self.figure.equal_scale
        if self.aspect < 0.8 or (not self.texts and self.lines <= 120):
            return self.lines <= 300
        return not self.is_crowded and (self.aspect < 2.1 or self.texts <= (10 if self.aspect < 3.5 else 6))

    @property
    def height(self) -> float:
        if self.lines > 300:
            return PAGEFUL
        if self.is_crowded and self.texts > 4:
            return CROWDED
        return SIMPLE if self.lines <= 12 and self.texts <= 4 and self.aspect > 1 else USUAL

    def scene(self, paper: Paper, width: float, height: float) -> Scene:
        spell = paper.markup.fonts.spell
        if isinstance(self.figure, Chart):
            return lay_out_chart(self.figure, paper.inputs.units, width, height, spell)
        return lay_out(self.items, width, height, spell)


def set_row(paper: Paper, row: Sequence[Figure], height: float, room: float = 0.0) -> float:
    """Sets figures abreast, at about one scale. Returns the height that they take, with their captions."""
    share = ((room or paper.upright) - GUTTER * (len(row) - 1) - sum(figure.margin for figure in row)) / len(row)
    widths = [share + figure.margin for figure in row]
    sources, taken = [], 0.0
    for figure, width in zip(row, widths, strict=True):
        scene = figure.scene(paper, width, height)
        sources.append(paper.picture(scene, figure.figure.title))
        taken = max(taken, scene.size[1] + AROUND + paper.height_of(figure.figure.title, 8.5, width))
    columns = "".join(f"{width:.0f}fr, " for width in widths)
    paper.lines.append(f"#pictures(({columns}), {', '.join(sources)})")
    return taken


def set_figures(paper: Paper, figures: Sequence[Figure]) -> None:
    waiting, was_abreast = list(figures), False
    while waiting:
        row = [waiting.pop(0)]
        if waiting and row[0].is_small and waiting[0].is_small:
            row.append(waiting.pop(0))
            if waiting and all(figure.aspect < 1 and not figure.is_crowded for figure in (*row, waiting[0])):
                row.append(waiting.pop(0))
        is_chart = isinstance(row[0].figure, Chart)
        height = SMALL if is_chart and row[0].is_small else max(figure.height for figure in row)
        is_the_odd_one = len(row) == 1 and was_abreast and not row[0].texts and not is_chart
        set_row(paper, row, height, paper.upright / 2 if is_the_odd_one else paper.upright)
        was_abreast = len(row) > 1
