"""The sheets of a plane frame, continuous beam or truss."""

from dataclasses import replace

from calcsheets.model.schema import Field, Settings, SheetSpec
from calcsheets.model.units import (
    ANGLE,
    AREA,
    FORCE,
    INERTIA,
    LENGTH,
    LINE_LOAD,
    MASS,
    MOMENT,
    STRESS,
    TEMPERATURE,
)

_NODE_WORDS = ("joint", "nodes", "joints", "node id", "joint id", "node no", "joint no", "point")
_MEMBER_WORDS = ("element", "members", "elements", "member id", "element id", "member no", "element no", "beam", "bar")
_ID_WORDS = ("id", "name", "no", "label")

CASE = Field(
    "case", "name", "The load case. Blank means LC1 if no case is named anywhere.", synonyms=("load case", "LC")
)
NODE = Field("node", "ref", "A node, or several separated by semicolons.", required=True, refers="Nodes", many=True,
             synonyms=_NODE_WORDS)  # fmt: skip
MEMBER = Field("member", "ref", "A member, or several separated by semicolons.", required=True, refers="Members",
               many=True, synonyms=_MEMBER_WORDS)  # fmt: skip
YES_NO = {"yes": ("y", "true", "1", "on"), "no": ("n", "false", "0", "off")}

# Each direction as (local?, x part, y part).
DIRECTIONS = {
    "down": (False, 0, -1), "up": (False, 0, 1), "left": (False, -1, 0), "right": (False, 1, 0),
    "x": (False, 1, 0), "y": (False, 0, 1), "local x": (True, 1, 0), "local y": (True, 0, 1),
}  # fmt: skip
_DIRECTION_WORDS = {
    "down": ("downward", "downwards", "gravity", "-y"), "up": ("upward", "upwards"), "left": ("-x",),
    "x": ("global x",), "y": ("global y",), "local x": ("axial",),
}  # fmt: skip
_TRUE = {name: _DIRECTION_WORDS.get(name, ()) for name in DIRECTIONS}
_PROJECTED = {f"projected {name}": (f"{name} projected",) for name, (local, _, _) in DIRECTIONS.items() if not local}
_DIRECTION = Field("direction", "choice", "Where a positive load points. Blank means down.", default="down",
                   choices=_TRUE, synonyms=("dir",))  # fmt: skip
_COUPLE = Field(
    "M", "number", "A couple, in the project's sense of moments.", MOMENT, synonyms=("Mz", "moment", "couple")
)


def _size(name: str, note: str, *synonyms: str) -> Field:
    return Field(name, "number", note, LENGTH, sign="positive", synonyms=synonyms, rare=True)


def _spring(end: str) -> Field:
    note = f"Moment per radian between the member's {end} and its joint. Blank means rigid, and 0 a hinge."
    words = (f"spring {end}", f"spring at {end}", f"{end} stiffness")
    return Field(
        f"{end} spring", "number", note, MOMENT / ANGLE, sign="not negative", synonyms=words, rare=True, since=2
    )


SHEETS = (
    SheetSpec("Nodes", "The joints and their coordinates: x to the right, y up.", (
        Field("node", "id", "The node's name: any text.", required=True, synonyms=_NODE_WORDS + _ID_WORDS),
        Field("x", "number", "Distance to the right.", LENGTH, required=True, synonyms=("x coordinate", "x coord")),
        Field("y", "number", "Height.", LENGTH, required=True, synonyms=("y coordinate", "y coord")),
    ), required=True, synonyms=("Joints",)),
    SheetSpec("Sections", "Stiffness and weight. Give a profile, or A and I, or a shape and its sizes.", (
        Field("section", "id", "The section's name.", required=True, synonyms=("section id", "profile", *_ID_WORDS)),
        Field("profile", "text", "A catalogue name, such as IPE 300, W18x50 or RHS 200x100x8. It fills the blanks.",
              rare=True, since=2),
        Field("axis", "choice", "weak turns a profile or a shape by a right angle.", default="strong", rare=True,
              choices={"strong": ("major",), "weak": ("minor",)}, synonyms=("bending axis",), since=2),
        Field("material", "text", "Such as S355, A992, C30/37, GL28h or aluminium. For a profile, blank means steel.",
              rare=True, since=2),
        Field("E", "number", "Young's modulus, unless a material or a profile gives it.", STRESS, sign="positive",
              synonyms=("modulus", "Young's modulus", "elastic modulus", "E modulus")),
        Field("A", "number", "Area. A beam without one is axially rigid.", AREA, sign="positive",
              synonyms=("area", "Ax")),
        Field("I", "number", "Second moment of area. Beams need it.", INERTIA, sign="positive",
              synonyms=("inertia", "Iz", "Iy", "Ix", "Izz", "Iyy", "Ixx", "moment of inertia",
                        "second moment of area")),
        Field("weight", "number", "Weight per length, for self weight and mass.", LINE_LOAD, sign="not negative",
              synonyms=("self weight", "weight per length")),
        Field("alpha", "number", "Thermal expansion per degree.", TEMPERATURE**-1,
              synonyms=("α", "thermal expansion", "expansion")),
        _size("depth", "Overall depth, for a shape or a temperature difference.", "h", "height"),
        Field("shape", "choice", "A shape from which A and I follow, where they are blank.", rare=True, choices={
            "rectangle": ("rect", "rectangular"), "circle": ("round", "circular"), "tube": ("pipe", "CHS"),
            "box": ("RHS", "SHS"), "I": ("H", "I section"), "T": ("tee", "T section")}),
        _size("width", "Overall width of a rectangle, box, I or T.", "b", "breadth"),
        _size("diameter", "Outside diameter of a circle or tube.", "dia"),
        _size("wall", "Wall thickness of a tube or box.", "t", "thickness"),
        _size("web", "Web thickness of an I or T, or of each side of a box.", "tw"),
        _size("flange", "Flange thickness of an I, T or box.", "tf"),
        replace(_size("radius", "Root radius of an I. Blank means square corners.", "root radius"), since=2),
        Field("unit weight", "number", "Weight per volume. Times A, it gives a blank weight.", FORCE / LENGTH**3,
              sign="not negative", rare=True, since=2),
        Field("G", "number", "Shear modulus, if shear = yes and no material gives it.", STRESS, sign="positive",
              synonyms=("shear modulus",), rare=True, since=2),
        Field("shear area", "number", "If shear = yes and no profile or shape gives it.", AREA, sign="positive",
              synonyms=("As", "Av"), rare=True, since=2),
        Field("filled in", "text", "Leave it as it is: it records the values that came from a profile or a material.",
              rare=True, since=2),
    ), required=True, synonyms=("Cross sections",)),
    SheetSpec("Members", "Straight members between nodes. Local x runs from start to end.", (
        Field("member", "id", "The member's name: any text.", required=True, synonyms=_MEMBER_WORDS + _ID_WORDS),
        Field("start", "ref", "The node where it starts.", required=True, refers="Nodes",
              synonyms=("from", "i", "start node", "start joint", "node i", "node 1", "i node", "from node")),
        Field("end", "ref", "The node where it ends.", required=True, refers="Nodes",
              synonyms=("to", "j", "end node", "end joint", "node j", "node 2", "j node", "to node")),
        Field("section", "ref", "Its section.", required=True, refers="Sections",
              synonyms=("profile", "cross section")),
        Field("hinges", "choice", "The ends that carry no moment.", default="none",
              synonyms=("hinge", "hinged", "release", "releases", "pins"),
              choices={"none": ("no", "rigid"), "start": ("i",), "end": ("j",),
                       "both": ("both ends", "pinned", "hinged", "pin", "start and end")}),
        Field("type", "choice", "A bar is hinged at both ends and always stretches.", default="beam",
              synonyms=("kind", "member type"),
              choices={"beam": ("frame", "column"), "bar": ("truss", "rod", "link")}),
        _spring("start"),
        _spring("end"),
        Field("acts", "choice", "The only way in which a bar carries force. It goes slack the other way.",
              default="both", rare=True, since=2, synonyms=("acts in", "behaviour", "behavior", "one way"),
              choices={"both": ("both ways", "normal"), "tension": ("tension only", "T", "tie", "cable"),
                       "compression": ("compression only", "C", "strut")}),
        Field("bed", "number", "An elastic bed along local y: force per length per deflection, which is the modulus "
              "of subgrade reaction times the width.", STRESS, sign="not negative", rare=True, since=2,
              synonyms=("bed modulus", "bedding", "elastic bed", "elastic foundation", "foundation modulus")),
        Field("bed acts", "choice", "compression is a bed on the local −y side that cannot pull.", default="both",
              choices={"both": ("both ways",), "compression": ("compression only", "no tension", "C")},
              rare=True, since=2),
    ), required=True, synonyms=("Elements",)),
    SheetSpec("Supports", "How the structure is held.", (
        NODE,
        Field("type", "choice", "A roller holds y only.", synonyms=("support", "kind", "support type"),
              choices={"fixed": ("fix", "clamped", "built in", "encastre", "encastré"),
                       "pinned": ("pin", "hinged", "hinge"), "roller": ("rollers",)}),
        Field("ux", "restraint", "fixed, free or a spring stiffness. Overrides type.", LINE_LOAD,
              synonyms=("x", "kx", "dx")),
        Field("uy", "restraint", "fixed, free or a spring stiffness. Overrides type.", LINE_LOAD,
              synonyms=("y", "ky", "dy")),
        Field("rz", "restraint", "fixed, free or a spring stiffness. Overrides type.", MOMENT / ANGLE,
              synonyms=("rotation", "kr", "kz", "θ", "theta")),
        Field("angle", "number", "Degrees anticlockwise that the support's axes are turned.", ANGLE, unit="deg",
              synonyms=("inclination",)),
        Field("acts", "choice", "compression: it pushes along its own y, and lifts off rather than pull.",
              default="both", rare=True, since=2, synonyms=("acts in", "behaviour", "behavior", "one way"),
              choices={"both": ("both ways", "normal"), "compression": ("compression only", "C", "no tension")}),
    ), synonyms=("Restraints",)),
    SheetSpec("Node loads", "Forces and couples on nodes.", (
        CASE, NODE,
        Field("Fx", "number", "Force to the right.", FORCE, synonyms=("Px", "force x")),
        Field("Fy", "number", "Force upwards: a weight is negative.", FORCE, synonyms=("Py", "force y")),
        _COUPLE,
    ), synonyms=("Joint loads", "Nodal loads")),
    SheetSpec("Point loads", "Forces and couples within members.", (
        CASE, MEMBER, _DIRECTION,
        Field("P", "number", "The force.", FORCE, synonyms=("force", "load", "F")),
        _COUPLE,
        Field("at", "number", "Distance from the member's start.", LENGTH, required=True, sign="not negative",
              synonyms=("a", "position", "distance")),
    ), synonyms=("Concentrated loads",)),
    SheetSpec("Line loads", "Uniform or trapezoid loads on all or part of a member.", (
        CASE, MEMBER,
        replace(_DIRECTION, choices=_TRUE | _PROJECTED,
                note="Where a positive load points. Blank means down. Projected loads are per projected length."),
        Field("w", "number", "Load per length, at the load's start.", LINE_LOAD, required=True,
              synonyms=("UDL", "w1", "w start", "q", "q1", "load")),
        Field("w end", "number", "Load per length at its end. Blank means uniform.", LINE_LOAD,
              synonyms=("w2", "q2", "q end")),
        Field("from", "number", "Distance from the member's start. Blank means 0.", LENGTH, sign="not negative",
              synonyms=("start", "x1")),
        Field("to", "number", "Distance from the member's start. Blank means its end.", LENGTH, sign="not negative",
              synonyms=("end", "x2")),
    ), synonyms=("UDL", "Distributed loads", "Uniform loads")),
    SheetSpec("Settlements", "Imposed on supports, or on the feet of springs, in the support's own axes.", (
        CASE, NODE,
        Field("ux", "number", "Displacement to the right.", LENGTH, synonyms=("dx",)),
        Field("uy", "number", "Displacement upwards: sinking is negative.", LENGTH, synonyms=("dy",)),
        Field("rz", "number", "Rotation, in the project's sense of moments.", ANGLE,
              synonyms=("rotation", "θ", "theta")),
    ), synonyms=("Support movements", "Support displacements")),
    SheetSpec("Temperatures", "Changes of temperature. The section needs alpha, and a depth for a difference.", (
        CASE, MEMBER,
        Field("uniform", "number", "Rise of temperature at the centroid.", TEMPERATURE, synonyms=("dT", "ΔT", "rise")),
        Field("difference", "number", "The local +y face minus the −y face.", TEMPERATURE),
    ), synonyms=("Temperature loads", "Thermal loads")),
    SheetSpec("Cases", "Load cases with self weight, pattern loading or mass. Other cases need not be listed.", (
        Field("case", "id", "The case's name.", required=True, synonyms=("load case", "LC", *_ID_WORDS)),
        Field("self weight", "number", "The factor on the sections' weights in this case, usually 1. yes means 1.",
              synonyms=("self weight factor",), choices={"1": ("yes", "y", "true"), "0": ("no", "n", "false")}),
        Field("pattern", "choice", "yes turns each loaded member on or off in envelopes. nodes does so with each "
              "loaded node too.", default="no", choices=YES_NO | {"nodes": ("node", "joints", "joint")}),
        Field("mass", "number", "The factor with which the case's downward loads count as mass in the modes.",
              sign="not negative", synonyms=("mass factor",), rare=True, since=2),
    ), synonyms=("Load cases",)),
    SheetSpec("Combinations", "Factored sums of cases: a column for each case or moving load, under its name.", (
        Field("combination", "id", "The combination's name.", required=True,
              synonyms=("combo", "load combination", "name", "id")),
        Field("kind", "text", "Any label, such as ULS. Each has an envelope.", synonyms=("limit state", "type")),
    ), synonyms=("Load combinations", "Combos"), others=Field("", "number", "The factor on this case. Blank means 0.")),
    SheetSpec("Masses", "Masses at nodes. The sections' weights are mass too.", (
        NODE,
        Field("mass", "number", "A mass. Give this or a weight.", MASS, sign="not negative"),
        Field("weight", "number", "A weight, which is divided by g.", FORCE, sign="not negative"),
        Field("direction", "choice", "The directions in which it has inertia.", default="both",
              choices={"both": ("xy",), "x": ("horizontal",), "y": ("vertical",)}, synonyms=("dir",)),
    ), synonyms=("Mass",)),
)  # fmt: skip

SETTINGS = (
    Settings(
        (Field("axial", "choice", "rigid stops every beam from stretching, as hand methods assume.", default="elastic",
               choices={"elastic": (), "rigid": ()}),),
        ("frame",),
    ),
)  # fmt: skip
