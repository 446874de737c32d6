"""What the scripts that make the manual's pictures share: finding a page of a PDF, cropping it and saving it.

They need pdftoppm.
"""

import subprocess
from dataclasses import dataclass
from pathlib import Path

import pypdf
from PIL import Image, ImageChops, ImageOps

HERE = Path(__file__).parent
BODY_TOP, BODY_BOTTOM = 0.06, 0.955  # shares of a report page's height, between its title block and its foot


@dataclass(frozen=True)
class Heading:
    title: str
    page: int  # counted from 1
    top: float  # as a share of the page's height


def page_image(pdf: Path, number: int, dpi: int) -> Image.Image:
    """A page, counted from 1."""
    options = ["-r", dpi, "-f", number, "-l", number, "-singlefile", "-png"]
    subprocess.run(["pdftoppm", *map(str, options), pdf, pdf.with_suffix("")], check=True)
    return Image.open(pdf.with_suffix(".png")).convert("RGB")


def page_with(pdf: Path, words: str, dpi: int, unless: str | None = None) -> Image.Image:
    """The first page on which the words stand, and ``unless`` does not."""
    for number, page in enumerate(pypdf.PdfReader(pdf).pages, 1):
        text = page.extract_text()
        if words in text and (unless is None or unless not in text):
            return page_image(pdf, number, dpi)
    raise LookupError(f"No page of {pdf.name} says {words!r}.")


def without_margins(image: Image.Image) -> Image.Image:
    return image.crop(ImageChops.invert(image).getbbox())


def scaled(image: Image.Image, width: int) -> Image.Image:
    return image.resize((width, image.height * width // image.width), Image.Resampling.LANCZOS)


def trimmed(page: Image.Image, width: int) -> Image.Image:
    """Without its header, its footer and its white space."""
    body = page.crop((0, int(0.075 * page.height), page.width, int(0.9 * page.height)))
    return scaled(without_margins(body), width)


def headings(pdf: Path) -> list[Heading]:
    """A report's headings in order, from its bookmarks and without their numbers."""
    reader = pypdf.PdfReader(pdf)
    found = []
    waiting = list(reader.outline)
    while waiting:
        mark = waiting.pop(0)
        if isinstance(mark, list):
            waiting = mark + waiting
            continue
        index = reader.get_destination_page_number(mark)
        top = 1 - float(mark.top) / float(reader.pages[index].mediabox.height)
        found.append(Heading(mark.title.lstrip("0123456789. "), index + 1, top))
    return found


def section(pdf: Path, title: str, dpi: int) -> list[Image.Image]:
    """The first section of a report whose heading starts with the title: one image for each page that it runs over."""
    marks = headings(pdf)
    matches = [index for index, mark in enumerate(marks) if mark.title.startswith(title)]
    if not matches:
        raise LookupError(f"No heading of {pdf.name} starts with {title!r}: {[mark.title for mark in marks]}")
    start, end = marks[matches[0]], marks[matches[0] + 1]
    parts = []
    for number in range(start.page, end.page + 1):
        top = start.top if number == start.page else BODY_TOP
        bottom = end.top if number == end.page else BODY_BOTTOM
        if bottom - top < 0.03:
            continue
        page = page_image(pdf, number, dpi)
        part = page.crop((0, int(top * page.height), page.width, int(bottom * page.height)))
        if ImageChops.invert(part).getbbox():
            parts.append(without_margins(part))
    return parts


def framed(page: Image.Image) -> Image.Image:
    """With a thin line to show the edge of the paper."""
    return ImageOps.expand(page, 1, "#8A97A8")


def save(images: list[Image.Image], name: str, across: bool = False, colours: int = 128) -> None:
    """Writes the images as one PNG in this folder, one below another or side by side."""
    images = [ImageOps.expand(image, 14, "white") for image in images]
    widths, heights = zip(*(image.size for image in images), strict=True)
    whole = Image.new("RGB", (sum(widths), max(heights)) if across else (max(widths), sum(heights)), "white")
    for index, image in enumerate(images):
        whole.paste(image, (sum(widths[:index]), 0) if across else (0, sum(heights[:index])))
    whole.quantize(colours).save(HERE / name, optimize=True)
