"""The sheets and settings of a straight or horizontally curved girder."""

from calcsheets.model.schema import Field, Settings, SheetSpec
from calcsheets.model.units import ANGLE, AREA, FORCE, FREQUENCY, INERTIA, LENGTH, LINE_LOAD, MOMENT, STRESS

RESTRAINTS = ("deflection", "twist", "slope", "warping")
SUPPORT_TYPES = {"fork": RESTRAINTS[:2], "clamp": RESTRAINTS}  # what each holds

_GIRDER = ("girder",)
_HELD = "fixed, free or a spring stiffness. Overrides type."
_AT = Field("at", "number", "Distance along the axis from the girder's start.", LENGTH, required=True,
            sign="not negative", synonyms=("s", "station", "position", "distance"))  # fmt: skip


def _mass_columns(required: bool) -> tuple[Field, ...]:
    otherwise = "" if required else " Leave it blank if Girder stations gives it."
    return (
        Field("A", "number", f"Area, for the mass.{otherwise}", AREA, required, sign="positive", synonyms=("area",)),
        Field("Ip", "number", f"Polar second moment of area about the centroid, for the mass.{otherwise}", INERTIA,
              required, sign="positive", synonyms=("polar inertia", "polar moment")),
        Field("e", "number", "Distance from the shear centre to the centroid. Blank means 0.", LENGTH,
              synonyms=("eccentricity",)),
    )  # fmt: skip


SHEETS = (
    SheetSpec("Girder", "The girder from start to end: one row for each stretch of one section.", (
        Field("name", "text", "Any label for the stretch.", synonyms=("span", "segment", "part", "no", "label")),
        Field("length", "number", "Length along the axis.", LENGTH, required=True, sign="positive",
              synonyms=("l", "arc length")),
        Field("divisions", "integer", "The number of equal segments. Blank means 1; about 12 to a span is usual.",
              default=1, sign="positive", synonyms=("segments", "n")),
        Field("radius", "number", "Radius in plan: positive if the girder turns right, negative if left. Blank or 0 "
              "means straight.", LENGTH, synonyms=("R", "radius start", "start radius")),
        Field("radius end", "number", "Radius at the end of a clothoid; 0 means straight. Blank means no change.",
              LENGTH, synonyms=("R end", "end radius")),
        Field("I", "number", "Second moment of area, for bending in the direction of the motion.", INERTIA,
              required=True, sign="positive", synonyms=("inertia", "second moment of area")),
        Field("J", "number", "St Venant's torsion constant. It may be 0 if Cw is not.", INERTIA, required=True,
              sign="not negative", synonyms=("It", "torsion constant")),
        Field("Cw", "number", "Warping constant. Blank means 0.", LENGTH**6, sign="not negative",
              synonyms=("Iw", "warping constant")),
        *_mass_columns(False),
    ), _GIRDER, required=True, synonyms=("Girder segments",)),
    SheetSpec("Girder stations", "A, Ip and e along a girder of varying section. They vary linearly between rows.",
              (_AT, *_mass_columns(True)), _GIRDER, synonyms=("Girder nodes",)),
    SheetSpec("Girder supports", "How the girder is held. Each support stands at the end of a segment.", (
        _AT,
        Field("type", "choice", "A fork holds deflection and twist; a clamp holds slope and warping too.",
              synonyms=("support", "kind", "support type"),
              choices={"fork": ("simple", "pinned", "pier"), "clamp": ("clamped", "fixed", "built in")}),
        Field("deflection", "restraint", _HELD, LINE_LOAD, synonyms=("f",)),
        Field("twist", "restraint", _HELD, MOMENT / ANGLE, synonyms=("θ", "theta", "torsion")),
        Field("slope", "restraint", _HELD, MOMENT / ANGLE),
        Field("warping", "restraint", "fixed, free or a spring: bimoment per rate of twist. Overrides type.",
              FORCE * LENGTH**3 / ANGLE),
    ), _GIRDER, required=True, synonyms=("Supports",)),
    SheetSpec("Radii", "The radii of the sweep. Without this sheet they are chosen from the longest span.", (
        Field("radius", "number", "A value for the girder's tightest radius.", LENGTH, required=True, sign="positive",
              synonyms=("R",)),
    ), _GIRDER),
    SheetSpec("Reference frequencies", "Published or measured frequencies to show beside the results. No check "
              "depends on them.", (
        Field("family", "choice", "The family that the mode is counted in. Blank means all modes.",
              choices={"bending": (), "torsion": ()}),
        Field("mode", "integer", "The mode's number, from 1.", required=True, sign="positive"),
        Field("frequency", "number", "The frequency.", FREQUENCY, required=True, sign="positive"),
        Field("source", "text", "Where it comes from."),
    ), _GIRDER, synonyms=("Published frequencies", "Measured frequencies")),
)  # fmt: skip

SETTINGS = (
    Settings((
        Field("E", "number", "Young's modulus.", STRESS, required=True, sign="positive",
              synonyms=("Young's modulus", "elastic modulus")),
        Field("shear modulus", "number", "The shear modulus. Write the name in full: G is read as g, gravity.", STRESS,
              required=True, sign="positive"),
        Field("unit weight", "number", "Weight per volume.", FORCE / LENGTH**3, required=True, sign="positive",
              synonyms=("γ", "gamma", "specific weight")),
        Field("motion", "choice", "vertical, or lateral for sideways bending of a straight girder with torsion.",
              default="vertical", choices={"vertical": (), "lateral": ("horizontal", "sideways")}),
    ), _GIRDER),
)  # fmt: skip
