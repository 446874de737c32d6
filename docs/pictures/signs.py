"""Draws the sketches of the signs that workbooks and reports carry: python docs/pictures/signs.py"""

from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

INK, RED = "#1F3552", "#C0392B"


def arrow(axes: Axes, tail: tuple[float, float], tip: tuple[float, float], colour: str = RED) -> None:
    style = {"arrowstyle": "-|>", "color": colour, "lw": 1, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 8}
    axes.annotate("", tip, tail, arrowprops=style)


def turn(axes: Axes, x: float, y: float, start: float, stop: float, radius: float = 0.42) -> None:
    angles = np.radians(np.linspace(start, stop, 30))
    xs, ys = x + radius * np.cos(angles), y + radius * np.sin(angles)
    axes.plot(xs[:-2], ys[:-2], color=RED, lw=1)
    arrow(axes, (xs[-5], ys[-5]), (xs[-1], ys[-1]))


def sketch(clockwise: bool) -> Figure:
    figure = Figure((6.6, 1.3))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 13.2), ylim=(0, 2.6))
    axes.axis("off")
    way = 1 if clockwise else -1
    arrow(axes, (0.9, 1.0), (2.3, 1.0), INK)
    arrow(axes, (0.9, 1.0), (0.9, 2.3), INK)
    turn(axes, 0.9, 1.0, *(80, 10)[::way], radius=0.8)
    axes.plot([3.9, 6.9], [1.3, 1.3], color=INK, lw=2.5)
    turn(axes, 3.9, 1.3, *(250, 110)[::way])
    turn(axes, 6.9, 1.3, *(70, -70)[::way])
    arrow(axes, (5.0, 1.55), (5.8, 1.55), INK)
    arrow(axes, (5.0, 1.55), (5.0, 2.25), INK)
    axes.fill([9.9, 11.1, 11.1, 9.9], [1.05, 1.05, 1.75, 1.75], fc="#E8EDF3", ec=INK, lw=1)
    for side, x in ((-1, 9.9), (1, 11.1)):
        arrow(axes, (x + 0.16 * side, 1.4 + 0.45 * side), (x + 0.16 * side, 1.4 - 0.45 * side))
        arrow(axes, (x + 0.85 * side, 1.4), (x + 1.45 * side, 1.4))
        turn(axes, x + 0.2 * side, 1.4, *((240, 120) if side < 0 else (-60, 60)), radius=0.5)
    words = [
        (2.45, 1.0, "x", INK), (0.7, 2.3, "y", INK), (2.05, 1.8, "M, θ", RED), (1.5, 0.3, "Global axes", INK),
        (4.15, 0.95, "start", INK), (6.65, 0.95, "end", INK), (6.3, 1.6, "local x", INK), (5.55, 2.25, "local y", INK),
        (5.4, 0.3, "End moments", INK), (8.55, 1.7, "N", RED), (12.45, 1.7, "N", RED), (9.25, 2.05, "M", RED),
        (11.75, 2.05, "M", RED), (9.75, 0.75, "V", RED), (11.25, 0.75, "V", RED), (10.5, 0.3, "Internal forces", INK),
    ]  # fmt: skip
    for x, y, text, colour in words:
        axes.text(x, y, text, color=colour, size=7.5, ha="center", va="center")
    return figure


if __name__ == "__main__":
    for name in ("clockwise", "anticlockwise"):
        target = Path(__file__).parents[2] / "calcsheets" / "render" / f"signs-{name}.png"
        sketch(name == "clockwise").savefig(target, dpi=240, metadata={"Software": None})
        with rc_context({"svg.fonttype": "none", "svg.hashsalt": "signs", "font.family": "DejaVu Sans"}):
            sketch(name == "clockwise").savefig(target.with_suffix(".svg"), metadata={"Date": None, "Creator": None})
