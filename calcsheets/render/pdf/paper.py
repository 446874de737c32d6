"""A report as it is being written: its source, its pictures, and the page that it is on."""

import tempfile
from importlib.resources import files
from itertools import accumulate
from pathlib import Path

import typst

from calcsheets.model.inputs import Inputs
from calcsheets.render.files import seal_pdf
from calcsheets.render.logo import Logo, find_logo
from calcsheets.render.pdf.markup import Markup
from calcsheets.render.pdf.widths import ems
from calcsheets.render.plots.scene import Scene
from calcsheets.render.plots.svg import svg
from calcsheets.version import __version__

_PAPERS = {"A4": ("a4", 595.3, 841.9), "Letter": ("us-letter", 612.0, 792.0)}
_MARGINS = 96.4  # points, both sides together, as in page.typ
_FOOT = 42.5
_ABOVE_AND_BELOW_HEAD, _HEAD_ROW, _HEAD_LINE, _LOGO_WIDTH = 42.0, 14.0, 11.0, 108.0
_NAME_OF_BOX = 42.0  # points, with its padding
_FIRST_ROW = ("project", "title")
_SECOND_ROW = ("job", "author", "checker", "date", "revision")


class Paper:
    """Sizes are in points."""

    def __init__(self, inputs: Inputs, title: str) -> None:
        self.inputs, self.title, self.markup = inputs, title, Markup()
        self.name, width, height = _PAPERS[inputs.setting("paper")]
        self.upright, self.turned = width - _MARGINS, height - _MARGINS  # the width of the text
        self.lines: list[str] = []
        self.pictures: dict[str, bytes] = {}
        self.is_turned = False
        self._head, top = self._title_block()
        self.height, self.turned_height = height - top - _FOOT, width - top - _FOOT  # of the text

    def turn(self, turned: bool) -> None:
        if turned != self.is_turned:
            self.lines.append(f"#set page(flipped: {str(turned).lower()})")
            self.is_turned = turned

    def heading(self, level: int, text: str) -> None:
        self.lines.append(f"#heading(level: {level}, {self.markup.text(text)})")

    def paragraph(self, text: str, style: str = "par") -> None:
        self.lines.append(f"#{style}({self.markup.text(text)})")

    def verdict(self, tone: str, text: str) -> str:
        """The source of a coloured band."""
        return f'#verdict("{tone}", {self.markup.text(text)})'

    def picture(self, scene: Scene, title: str) -> str:
        """The source of a figure with its caption."""
        name = f"figure-{len(self.pictures)}.svg"
        self.pictures[name] = svg(scene, self.markup.fonts.families)
        return f'picture("{name}", {self.markup.text(title)})'

    def height_of(self, text: str, size: float = 10.0, width: float = 0.0) -> float:
        """About how high a paragraph is."""
        lines = sum(1 + int(ems(line) * size / (width or self.upright)) for line in text.split("\n"))
        return 1.21 * size * lines

    def _title_block(self) -> tuple[str, float]:
        """Its source, and the page's top margin. Each box has up to two lines, and page one has the title in full."""
        logo = find_logo(self.inputs)
        items = dict.fromkeys((*_FIRST_ROW, *_SECOND_ROW, "logo"), "")
        room, height = self.upright, 0.0
        if isinstance(logo, Logo):
            items["logo"] = f"logo.{logo.suffix}"
            self.pictures[items["logo"]] = logo.data
            room -= _LOGO_WIDTH
        beside = self._width_beside_title(room)
        items["rows"] = "one" if beside else "two"
        for names, width in ((_FIRST_ROW, room - 62 - beside), (_SECOND_ROW, room)):
            texts = {name: self.title if name == "title" else self.inputs.setting(name) for name in names}
            texts = {name: " ".join(text.split()) for name, text in texts.items() if text}
            if beside and names is _SECOND_ROW:
                items |= texts
            elif texts:
                line = (width / len(texts) - 8) / 9  # ems
                items |= {name: _shortened(text, 1.75 * line - 3.5) for name, text in texts.items()}
                height += _HEAD_ROW + (_HEAD_LINE if max(map(ems, texts.values())) > line - 3.5 else 0)
        top = _ABOVE_AND_BELOW_HEAD + max(height, 28 if items["logo"] else 0)
        items["footer"] = f"calcsheets {__version__}, input fingerprint {self.inputs.fingerprint}"
        fields = ", ".join(f"{name}: {self.markup.string(text)}" for name, text in items.items())
        return f"#let head = ({fields}, height: {top}pt)", top

    def _width_beside_title(self, room: float) -> float:
        """That of the second row's boxes, if they are few and short enough to join the first row. Otherwise 0."""
        texts = [text for text in map(self.inputs.setting, _SECOND_ROW) if text]
        width = sum(9 * ems(text) + _NAME_OF_BOX for text in texts)
        first = [text for text in (self.inputs.setting("project"), self.title) if text]
        needed = len(first) * max((9 * ems(text) + _NAME_OF_BOX for text in first), default=0.0)
        return width if len(texts) <= 2 and width + needed + 62 <= room else 0.0

    def compile(self) -> bytes:
        fonts = self.markup.fonts
        families = ", ".join(map(self.markup.string, ("Libertinus Serif", "DejaVu Sans", *fonts.families)))
        source = [
            self._head,
            f'#let paper = "{self.name}"',
            f"#let fonts = ({families})",
            f"#set document(title: {self.markup.string(self.title)}, date: none)",
            (files(__package__) / "page.typ").read_text(encoding="utf-8"),
            *self.lines,
        ]
        with tempfile.TemporaryDirectory() as folder:
            for name, data in {**self.pictures, "report.typ": "\n\n".join(source).encode()}.items():
                (Path(folder) / name).write_bytes(data)
            main = str(Path(folder) / "report.typ")
            return seal_pdf(typst.compile(main, font_paths=fonts.folders, ignore_system_fonts=True))


def _shortened(text: str, width: float) -> str:
    """The text, cut to a width in ems."""
    kept = sum(reached <= width for reached in accumulate(map(ems, text)))
    return text if kept == len(text) else text[:kept] + "…"
