"""The units, and the example sections, loads and dimensions, that ``calcsheets new`` starts a model with."""

from dataclasses import dataclass
from typing import TypeVar

Row = dict[str, object]  # by header
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Examples:
    """Loads and dimensions are in the units of ``force`` and ``length``."""

    force: str
    length: str
    paper: str
    profiles: dict[str, str]  # by a member's part in the structure
    slab: Row
    line_load: float
    factors: dict[str, tuple[float, float]]  # on the dead and the live load, by kind of combination
    wind_factor: float
    span: float
    storey: float
    portal: tuple[float, float]  # span and height
    truss_span: float
    culvert: tuple[float, float]
    bed: float  # under a strip of unit width
    fill: float  # its weight on a culvert's roof
    soil: float  # the horizontal pressure that each unit of depth adds


def examples_in(is_us: bool) -> Examples:
    def either(metric: _Value, us: _Value) -> _Value:
        return us if is_us else metric

    return Examples(
        force=either("kN", "kip"),
        length=either("m", "ft"),
        paper=either("A4", "Letter"),
        profiles={
            "beam": either("IPE 400", "W18x50"),
            "column": either("IPE 500", "W21x62"),
            "rafter": either("IPE 450", "W18x50"),
            "chord": either("SHS 150x150x8", "HSS6x6x5/16"),
            "web": either("SHS 100x100x5", "HSS4x4x1/4"),
        },
        slab=either(
            {"material": "C30/37", "shape": "rectangle", "width [mm]": 1000, "depth [mm]": 350},
            {"material": "4000 psi", "shape": "rectangle", "width [in]": 12, "depth [in]": 14},
        ),
        line_load=either(10, 1),
        factors=either({"ULS": (1.35, 1.5), "SLS": (1, 1)}, {"LRFD": (1.2, 1.6), "Service": (1, 1)}),
        wind_factor=either(1.5, 1.0),
        span=either(6, 20),
        storey=either(3.5, 12),
        portal=either((20, 6), (60, 20)),
        truss_span=either(24, 80),
        culvert=either((4, 3), (12, 10)),
        bed=either(30000, 200),
        fill=either(30, 0.6),
        soil=either(10, 0.06),
    )
