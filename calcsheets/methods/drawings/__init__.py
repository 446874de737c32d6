"""A frame and its results as figures, in the way that an engineer draws them."""

from calcsheets.methods.drawings.diagrams import deflected, diagram, force_diagram
from calcsheets.methods.drawings.structure import outline

__all__ = ["deflected", "diagram", "force_diagram", "outline"]
