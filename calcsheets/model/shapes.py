"""Area and second moment of area from a section's shape and sizes.

The formulas use only arithmetic, so they serve plain numbers and the working's expressions alike.
"""

import math
from collections.abc import Mapping
from typing import Any

SIZES = {
    "rectangle": ("width", "depth"),
    "circle": ("diameter",),
    "tube": ("diameter", "wall"),
    "box": ("width", "depth", "web", "flange"),
    "I": ("width", "depth", "web", "flange"),
    "T": ("width", "depth", "web", "flange"),
}
_STAND_INS = {"box": {"web": "wall", "flange": "wall"}, "circle": {"diameter": "depth"}, "tube": {"diameter": "depth"}}


def size_columns(shape: str, filled: set[str]) -> dict[str, str]:
    """The column that gives each size: a box's wall serves for its web and flange, a depth for a diameter."""
    spare = _STAND_INS.get(shape, {})
    return {size: spare[size] if size not in filled and spare.get(size) in filled else size for size in SIZES[shape]}


def clearances(shape: str, size: Mapping[str, Any]) -> list[Any]:
    """What is left of the overall sizes inside the walls. None may be negative."""
    if shape == "tube":
        return [size["diameter"] - 2 * size["wall"]]
    if shape in ("box", "I", "T"):
        webs, flanges = {"box": (2, 2), "I": (1, 2), "T": (1, 1)}[shape]
        return [size["width"] - webs * size["web"], size["depth"] - flanges * size["flange"]]
    return []


def properties(shape: str, size: Mapping[str, Any], pi: Any = math.pi) -> tuple[Any, Any]:
    """A, and I about the centroid. Corners are square."""
    if shape == "circle":
        return pi * size["diameter"] ** 2 / 4, pi * size["diameter"] ** 4 / 64
    if shape == "tube":
        d, (bore,) = size["diameter"], clearances(shape, size)
        return pi * (d**2 - bore**2) / 4, pi * (d**4 - bore**4) / 64
    b, h = size["width"], size["depth"]
    if shape == "rectangle":
        return b * h, b * h**3 / 12
    void_width, void_depth = clearances(shape, size)
    area = b * h - void_width * void_depth
    if shape != "T":
        return area, (b * h**3 - void_width * void_depth**3) / 12
    flange, web = b * size["flange"], size["web"] * void_depth
    return area, (flange * size["flange"] ** 2 + web * void_depth**2) / 12 + flange * web / area * (h / 2) ** 2
