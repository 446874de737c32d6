"""The properties of a section from its shape and sizes.

The formulas use only arithmetic, so they serve plain numbers, arrays and the working's expressions alike.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

SIZES = {
    "rectangle": ("width", "depth"),
    "circle": ("diameter",),
    "tube": ("diameter", "wall"),
    "box": ("width", "depth", "web", "flange"),
    "I": ("width", "depth", "web", "flange"),
    "T": ("width", "depth", "web", "flange"),
}
SIZE_COLUMNS = ("width", "depth", "diameter", "wall", "web", "flange", "radius")
STAND_INS = {"box": {"web": "wall", "flange": "wall"}, "circle": {"diameter": "depth"}, "tube": {"diameter": "depth"}}
_WALLS = {"box": (2, 2), "I": (1, 2), "T": (1, 1)}  # how many webs and flanges


def size_columns(shape: str, filled: set[str]) -> dict[str, str]:
    """The column that gives each size: a box's wall serves for its web and flange, a depth for a diameter."""
    spare = STAND_INS.get(shape, {})
    found = {size: spare[size] if size not in filled and spare.get(size) in filled else size for size in SIZES[shape]}
    if shape == "I" and "radius" in filled:
        found["radius"] = "radius"
    return found


@dataclass(frozen=True, eq=False)
class Outline:
    """A shape with its sizes. A T has its flange on the local +y side. Corners are square, but for an I's radius.

    >>> Outline("rectangle", {"width": 0.3, "depth": 0.5}).inertia
    0.003125
    """

    shape: str
    size: Mapping[str, Any]
    weak: bool = False  # turned by a right angle, so that its width lies in the frame's plane
    pi: Any = math.pi

    @property
    def is_round(self) -> bool:
        return "diameter" in self.size

    @property
    def depth(self) -> Any:
        """In the frame's plane."""
        return self.size[self._depth_name]

    @property
    def width(self) -> Any:
        """Square to the frame's plane."""
        return self.size[self._width_name]

    def resized(self, depth: Any, width: Any) -> "Outline":
        """With the same walls. A round one takes its depth as its diameter."""
        return replace(self, size={**self.size, self._width_name: width, self._depth_name: depth})

    @property
    def clearances(self) -> list[Any]:
        """What is left of the overall sizes inside the walls. None may be negative."""
        size = self.size
        if self.shape == "tube":
            return [size["diameter"] - 2 * size["wall"]]
        if self.shape in _WALLS:
            webs, flanges = _WALLS[self.shape]
            return [size["width"] - webs * size["web"], size["depth"] - flanges * size["flange"]]
        return []

    @property
    def area(self) -> Any:
        size = self.size
        if self.shape == "circle":
            return self.pi * size["diameter"] ** 2 / 4
        if self.shape == "tube":
            return self.pi * (size["diameter"] ** 2 - self.clearances[0] ** 2) / 4
        if self.shape == "rectangle":
            return size["width"] * size["depth"]
        void_width, void_depth = self.clearances
        area = size["width"] * size["depth"] - void_width * void_depth
        return area + (4 - self.pi) * size["radius"] ** 2 if "radius" in size else area

    @property
    def inertia(self) -> Any:
        """About the centroid, for bending in the frame's plane."""
        size = self.size
        if self.shape == "circle":
            return self.pi * size["diameter"] ** 4 / 64
        if self.shape == "tube":
            return self.pi * (size["diameter"] ** 4 - self.clearances[0] ** 4) / 64
        if self.shape == "rectangle":
            return self.width * self.depth**3 / 12
        return self._weak_inertia() if self.weak else self._strong_inertia()

    @property
    def shear_area(self) -> Any:
        """5/6 of a rectangle, 0.9 of a circle, half of a tube, or else the walls that lie in the frame's plane."""
        if self.shape == "rectangle":
            return 5 * self.area / 6
        if self.is_round:
            return (0.9 if self.shape == "circle" else 0.5) * self.area
        webs, flanges = _WALLS[self.shape]
        if not self.weak:
            return webs * self.size["web"] * self.depth
        area = flanges * self.size["flange"] * self.depth
        return area if self.shape == "box" else 5 * area / 6

    @property
    def top_share(self) -> Any:
        """The share of the depth that lies between the centroid and the local +y face."""
        if self.shape != "T" or self.weak:
            return 0.5
        web = self.size["web"] * self.clearances[1]
        return (self.size["flange"] / self.depth + web / self.area) / 2

    @property
    def _depth_name(self) -> str:
        return "diameter" if self.is_round else "width" if self.weak else "depth"

    @property
    def _width_name(self) -> str:
        return "diameter" if self.is_round else "depth" if self.weak else "width"

    def _strong_inertia(self) -> Any:
        size, (void_width, void_depth) = self.size, self.clearances
        b, h = size["width"], size["depth"]
        if self.shape == "T":
            flange, web = b * size["flange"], size["web"] * void_depth
            return (flange * size["flange"] ** 2 + web * void_depth**2) / 12 + flange * web / self.area * (h / 2) ** 2
        inertia = (b * h**3 - void_width * void_depth**3) / 12
        return inertia + fillets_inertia(size["radius"], void_depth / 2, self.pi) if "radius" in size else inertia

    def _weak_inertia(self) -> Any:
        size, (void_width, void_depth) = self.size, self.clearances
        b, h = size["width"], size["depth"]
        if self.shape == "box":
            return (h * b**3 - void_depth * void_width**3) / 12
        inertia = ((h - void_depth) * b**3 + void_depth * size["web"] ** 3) / 12
        return inertia + fillets_inertia(size["radius"], -size["web"] / 2, self.pi) if "radius" in size else inertia


def fillets_inertia(radius: Any, reach: Any, pi: Any = math.pi) -> Any:
    """Of four fillets whose corners are ``reach`` from the axis. They point towards it, or away if that is negative."""
    return radius**2 * ((4 - pi) * reach**2 - (20 / 3 - 2 * pi) * radius * reach + (4 - 5 * pi / 4) * radius**2)
