"""A figure laid out on the page. All sizes are in points, with y upwards."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from calcsheets.model.frame import Array
from calcsheets.render.plots.labels import SIZE, text_width

FONT = "DejaVu Sans"
WASH = 0.13  # the opacity of a filled diagram


class Stroke(NamedTuple):
    colour: str
    weight: float
    dashed: bool = False


class Solid(NamedTuple):
    colour: str
    hollow: bool = False


@dataclass(frozen=True)
class Text:
    """``ground`` is what lies behind it: nothing, white paper, or a box."""

    centre: Array
    words: str
    colour: str
    rotation: float = 0.0  # degrees anticlockwise
    bold: bool = False
    ground: Literal["none", "paper", "box"] = "none"

    @property
    def half(self) -> Array:
        """Its half-length and half-height, before it is rotated."""
        padding = 1.5 if self.ground == "box" else 0.0
        return np.array([text_width(self.words, self.bold) / 2 + 1, SIZE * 0.55]) + padding

    @property
    def reach(self) -> Array:
        """Its half-width and half-height on the page."""
        cosine, sine = abs(np.cos(np.radians(self.rotation))), abs(np.sin(np.radians(self.rotation)))
        return np.array([[cosine, sine], [sine, cosine]]) @ self.half


@dataclass
class Scene:
    """Washes lie lowest, then lines in their order, then solids and texts."""

    washes: dict[str, list[Array]] = field(default_factory=lambda: defaultdict(list))
    lines: dict[Stroke, list[Array]] = field(default_factory=lambda: defaultdict(list))
    solids: dict[Solid, list[Array]] = field(default_factory=lambda: defaultdict(list))
    texts: list[Text] = field(default_factory=list)
    scale: float = 1.0  # of a drawing: points to a unit of length

    def bounds(self) -> tuple[Array, Array]:
        """The lower left and upper right corners."""
        parts = [np.array([text.centre - text.reach, text.centre + text.reach]) for text in self.texts]
        for shapes in (*self.lines.values(), *self.solids.values()):
            parts += shapes
        every = np.vstack(parts)
        return every.min(axis=0) - 2, every.max(axis=0) + 2

    @property
    def size(self) -> Array:
        low, high = self.bounds()
        return high - low


def reading_angle(direction: Array) -> float:
    """The rotation of a text along a line, so that it is read from below or from the right."""
    angle = float(np.degrees(np.arctan2(direction[1], direction[0])))
    return 90 - (90.001 - angle) % 180
