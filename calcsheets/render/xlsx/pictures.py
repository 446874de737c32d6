"""The figures on a tab: how large each is, pictures of drawings, and the notice that one is out of date."""

import io
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from calcsheets.model.units import Units
from calcsheets.render.xlsx.book import EDITED_CELL, EDITED_NAME, Address, Book
from calcsheets.working.expr import Expr
from calcsheets.working.figures import Chart, Drawing, Series
from calcsheets.working.symbols import plain

ROW_PIXELS = 20
WIDEST = 700  # pixels, which print at nearly full size on an upright page
TITLE_PIXELS = 36
OUT_OF_DATE = "OUT OF DATE, since an input was edited. "
_ENLARGED = 1.55  # pixels to a point of a drawing, so that its small type reads on a screen
_PPI = 200


@dataclass(frozen=True)
class Picture:
    """A drawing as an image, and the pixels that it takes on the screen."""

    title: str
    png: Future[bytes]  # Typst makes it in a thread, while the tables are written
    width: int
    height: int


def picture_of(drawing: Drawing, units: Units, width: int, height: int) -> Picture:
    """As large as fits."""
    from calcsheets.render.fonts import Fonts
    from calcsheets.render.plots.picture import MARGIN, png, scene_of

    fonts = Fonts()
    scene = scene_of(drawing, units, width / _ENLARGED, height / _ENLARGED, fonts)
    painter = ThreadPoolExecutor(1)
    data = painter.submit(png, scene, fonts, _PPI)
    painter.shutdown(wait=False)
    low, high = scene.bounds()
    across, down = ((high - low + 2 * MARGIN) * _ENLARGED).tolist()
    shrink = min(1.0, width / across, height / down)
    return Picture(drawing.title, data, round(across * shrink), round(down * shrink))


def insert_image(
    sheet: Any, row: int, column: int, data: bytes, room: tuple[int, int], description: str, **options: Any
) -> None:
    """As large as fits a width and a height in pixels."""
    from PIL import Image

    with Image.open(io.BytesIO(data)) as image:
        fit = min(room[0] / image.width, room[1] / image.height)
        # XlsxWriter shrinks an image by the dots per inch that a PNG or a JFIF header states.
        is_stated = image.format == "PNG" or image.info.get("jfif_unit")
        across, down = (dots if is_stated and dots > 1 else 96 for dots in image.info.get("dpi", (96, 96)))
    options |= {"x_scale": fit * across / 96, "y_scale": fit * down / 96, "image_data": io.BytesIO(data)}
    sheet.insert_image(row, column, "picture", options | {"description": plain(description), "object_position": 2})


def chart_size(chart: Chart, width: int = WIDEST, tallest: int = 500) -> tuple[int, int]:
    """In pixels. A picture of a structure takes the shape of what it shows."""
    if not chart.equal_scale:
        return width, min(tallest, 340)
    left, right, bottom, top = extent(chart)
    height = TITLE_PIXELS + width * (top - bottom) / max(right - left, 1e-300)
    return width, ROW_PIXELS * round(min(max(height, 160), tallest) / ROW_PIXELS)


def extent(chart: Chart) -> tuple[float, float, float, float]:
    """Left, right, bottom and top."""
    if chart.box:
        return chart.box
    xs = [_number(x) for series in chart.series for x in series.x if x is not None]
    ys = [_number(y) for series in chart.series for y in series.y if y is not None]
    margin = 0.04 * max(max(xs) - min(xs), max(ys) - min(ys)) or 1.0
    return min(xs) - margin, max(xs) + margin, min(ys) - margin, max(ys) + margin


def _number(value: Expr | float) -> float:
    return float(value.value if isinstance(value, Expr) else value)


def is_live(series: Series) -> bool:
    """Whether its values follow an edit. One that is 0 throughout is an axis, or the supports on it."""
    formulas = (isinstance(y, Expr) and y.op != "fixed" for y in series.y if y is not None and _number(y))
    return all(formulas)


def goes_stale(figure: Chart | Picture) -> bool:
    return isinstance(figure, Picture) or not all(map(is_live, figure.series))


def write_caption(book: Book, sheet: Any, first: Address, last: Address, words: str) -> None:
    """Over a figure that shows the inputs as they were solved. After an edit it says so, in white on red."""
    words, style = plain(words)[:400], book.style("caption")
    pieces = ('"' + words[start : start + 120].replace('"', '""') + '"' for start in range(0, len(words) or 1, 120))
    _, row, column = first
    if last != first:
        sheet.merge_range(row, column, last.row, last.column, "", style)
    book.formula(sheet, row, column, f'=IF({EDITED_CELL}>0,"{OUT_OF_DATE}","")&{"&".join(pieces)}', style, words)
    alarm = book.workbook.add_format({"font_color": "#FFFFFF", "bg_color": "#C0392B"})
    sheet.conditional_format(
        row, column, row, column, {"type": "formula", "criteria": f"={EDITED_NAME}>0", "format": alarm}
    )
