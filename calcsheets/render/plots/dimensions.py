"""Chains of dimensions, under a drawing or to its left."""

from itertools import pairwise

import numpy as np

from calcsheets.model.frame import Array
from calcsheets.render.pens import PENS
from calcsheets.render.plots.labels import SIZE, text_width
from calcsheets.render.plots.scene import Scene, Stroke, Text
from calcsheets.working.figures import Dimensions
from calcsheets.working.numbers import number_text

FEWEST_REPEATED = 5  # equal spaces, which are then written once, as 10 × 3 m


def add_dimensions(scene: Scene, chain: Dimensions, scale: float, level: float) -> None:
    """``level`` is the edge of what is drawn already. A figure too wide for its space drops to a further row."""

    def at(along: float, across: float) -> Array:
        place = [along, level + across]
        return np.array(place[::-1] if chain.axis else place)

    stations = np.array(chain.stations) * scale
    line = -4.0 if chain.axis else -11.0  # a figure stands above its line, or to its left
    lines = scene.lines[Stroke(PENS["note"], 0.4)]
    lines.append(np.array([at(stations[0], line), at(stations[-1], line)]))
    for station in stations:
        lines.append(np.array([at(station, line - 3), at(station, line + 3)]))
        lines.append(np.array([at(station - 2, line - 2), at(station + 2, line + 2)]))
    rows: list[float] = []  # how far each row is filled
    for start, stop, words in _spaces(chain):
        middle, half = (start + stop) / 2 * scale, text_width(words) / 2 + 1.5
        fits = 2 * half < (stop - start) * scale + (6 if chain.axis else 0)
        if chain.axis and not fits and (stop - start) * scale > SIZE + 1:
            scene.texts.append(Text(at(middle, line - 4 - half), words, PENS["note"]))  # level, between its ticks
            continue
        first = 0 if chain.axis or fits else 1
        rows += [-np.inf] * (first - len(rows))
        row = next((index for index in range(first, len(rows)) if rows[index] < middle - half), len(rows))
        rows[row : row + 1] = [middle + half]
        across = line - 8.5 - 8.5 * row if chain.axis else line + 6.5 - 14 * min(row, 1) - 8.5 * max(row - 1, 0)
        scene.texts.append(Text(at(middle, across), words, PENS["note"], 90 * chain.axis))


def _spaces(chain: Dimensions) -> list[tuple[float, float, str]]:
    """Where each figure starts and stops, and its words."""

    def written(length: float) -> str:
        return f"{number_text(length, 5, trimmed=True)} {chain.unit}".strip()

    first, last, lengths = chain.stations[0], chain.stations[-1], np.diff(chain.stations)
    if len(lengths) >= FEWEST_REPEATED and np.ptp(lengths) < 1e-6 * lengths[0]:
        return [(first, last, f"{len(lengths)} × {written(lengths[0])} = {written(last - first)}")]
    return [(start, stop, written(stop - start)) for start, stop in pairwise(chain.stations)]
