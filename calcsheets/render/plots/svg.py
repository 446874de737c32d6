"""A scene as SVG."""

from collections.abc import Sequence
from html import escape

from calcsheets.model.frame import Array
from calcsheets.render.pens import PENS
from calcsheets.render.plots.labels import SIZE
from calcsheets.render.plots.scene import FONT, WASH, Scene, Text


def svg(scene: Scene, fonts: Sequence[str] = ()) -> bytes:
    """``fonts`` are the families that follow the usual one."""
    low, high = scene.bounds()
    width, height = high - low
    families = escape(", ".join(f"'{family}'" for family in (FONT, *fonts)))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}pt" height="{height:.2f}pt" '
        f'viewBox="{low[0]:.2f} {-high[1]:.2f} {width:.2f} {height:.2f}" font-family="{families}" '
        f'font-size="{SIZE}" text-anchor="middle" stroke-linecap="round" stroke-linejoin="round">'
    ]
    for colour, shapes in scene.washes.items():
        # In one path, overlapping shapes could cancel. Very many are joined all the same, to print quickly.
        groups = [shapes] if len(shapes) > 150 else [[shape] for shape in shapes]
        parts += [f'<path d="{_path(group)}" fill="{colour}" fill-opacity="{WASH}"/>' for group in groups]
    for stroke, lines in scene.lines.items():
        dashes = ' stroke-dasharray="4 2.5"' if stroke.dashed else ""
        if lines:
            parts.append(
                f'<path d="{_path(lines)}" fill="none" stroke="{stroke.colour}" '
                f'stroke-width="{stroke.weight:.2f}"{dashes}/>'
            )
    for solid, shapes in scene.solids.items():
        paint = f'"white" stroke="{solid.colour}" stroke-width="0.7"' if solid.hollow else f'"{solid.colour}"'
        if shapes:
            parts.append(f'<path d="{_path(shapes)}" fill={paint}/>')
    parts += [_text(text) for text in scene.texts]
    return "\n".join([*parts, "</svg>"]).encode()


def _path(lines: list[Array]) -> str:
    moves = []
    for line in lines:
        pattern = " ".join(["%.2f,%.2f"] * len(line))
        moves.append("M" + pattern % tuple((line * (1, -1)).ravel().tolist()))
    return "".join(moves)


def _text(text: Text) -> str:
    (x, y), (across, up) = text.centre, text.half
    parts = [f'<g transform="translate({x:.2f} {-y:.2f}) rotate({-text.rotation:.1f})">']
    if text.ground != "none":
        edge = f' stroke="{PENS["ghost"]}" stroke-width="0.5"' if text.ground == "box" else ""
        parts.append(
            f'<rect x="{-across:.2f}" y="{-up:.2f}" width="{2 * across:.2f}" height="{2 * up:.2f}" fill="white"{edge}/>'
        )
    weight = ' font-weight="bold"' if text.bold else ""
    words = "".join(character for character in text.words if character >= " " and character not in "\ufffe\uffff")
    parts.append(f'<text y="{0.36 * SIZE:.2f}" fill="{text.colour}"{weight}>{escape(words)}</text></g>')
    return "".join(parts)
