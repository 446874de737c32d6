"""The sheets of moving loads: paths, the influence lines wanted, vehicles, and what travels where."""

from dataclasses import replace

from calcsheets.model.schema import Field, SheetSpec
from calcsheets.model.sheets.frame import MEMBER, NODE
from calcsheets.model.units import ANGLE, FORCE, LENGTH, LINE_LOAD, MOMENT

EFFECTS = {
    "N": FORCE, "V": FORCE, "M": MOMENT, "ux": LENGTH, "uy": LENGTH, "rz": ANGLE,
    "reaction Fx": FORCE, "reaction Fy": FORCE, "reaction M": MOMENT,
}  # fmt: skip
_WORDS = {"N": ("axial force",), "V": ("shear", "shear force"), "M": ("bending moment",), "rz": ("rotation",)}
_PATH = Field("path", "name", "The path. It may be blank if there is only one.", synonyms=("lane", "route", "track"))

SHEETS = (
    SheetSpec("Paths", "The members that loads travel over, in order. Rows with one name make one path.", (
        replace(_PATH, note="The path's name. It may be blank if there is only one."),
        replace(MEMBER, note="A member, or several in order, separated by semicolons. Each must meet the last."),
        Field("transfer", "choice", "lever takes the load to the member's two nodes by the lever rule, as cross "
              "girders do. Blank means lever on a bar and direct on a beam.",
              choices={"direct": (), "lever": ("lever rule", "indirect", "nodes", "panel points")}),
        Field("direction", "choice", "Where the load points, on the whole path. Blank means down.", default="down",
              choices={"down": ("downward", "downwards", "gravity"), "up": (), "left": (), "right": ()}, rare=True),
        Field("divisions", "integer", "Into how many parts each member is cut for tables and envelopes. Blank means "
              "20, or fewer on a long path.", sign="positive", rare=True),
    ), synonyms=("Load paths",)),
    SheetSpec("Influence lines", "The quantities that get an influence line, and their extremes under moving loads.", (
        _PATH,
        Field("quantity", "choice", "What the line shows.", required=True,
              choices={name: _WORDS.get(name, ()) for name in EFFECTS}),
        replace(NODE, required=False, many=False, note="The node, or the member's end."),
        replace(MEMBER, required=False, many=False, note="The member, for N, V, M or a displacement along it."),
        Field("at", "number", "Distance from the member's start.", LENGTH, sign="not negative"),
        Field("name", "name", "A name for the line. Blank means one is made from the other cells.",
              synonyms=("line", "label")),
    )),
    SheetSpec("Vehicles", "Axle trains: one row for each axle, from the front. Give distances or spacings.", (
        Field("vehicle", "name", "The vehicle's name, on each of its rows. It may be blank if there is only one.",
              synonyms=("train", "truck", "name")),
        Field("axle load", "number", "The load of one axle.", FORCE, required=True, sign="not negative",
              synonyms=("load", "P", "axle weight", "weight")),
        Field("distance", "number", "Distance behind the first axle. Blank for the first axle.", LENGTH,
              sign="not negative", synonyms=("position", "offset", "at", "x", "s")),
        Field("spacing", "number", "Distance behind the axle before, in place of distance.", LENGTH,
              sign="not negative", synonyms=("axle spacing", "gap")),
        Field("greatest spacing", "number", "If that spacing varies, the most that it may be. One in a vehicle may.",
              LENGTH, sign="positive", synonyms=("max spacing", "maximum spacing", "spacing max"), rare=True, since=2),
    ), structures=("frame", "span"), synonyms=("Trains", "Axles", "Trucks")),
    SheetSpec("Moving loads", "A vehicle, a lane load or both on a path. Without this sheet, every vehicle travels "
              "every path.", (
        Field("name", "id", "The name of its envelope, and of its column in Combinations.", required=True,
              synonyms=("moving load", "case", "id")),
        _PATH,
        Field("vehicle", "name", "A vehicle of Vehicles, or HL-93, LM1 or LM71. Of several, separated by semicolons, "
              "the worst acts. Blank means the lane load alone.", synonyms=("train", "truck")),
        Field("lane load", "number", "Load per length of path, on every part where it is adverse, under the vehicle "
              "too. Blank means none, or a built-in vehicle's own.", LINE_LOAD, sign="not negative",
              synonyms=("w", "UDL", "q")),
        Field("axle factor", "number", "A factor on the axle loads alone, such as for impact. Blank means 1, or 1.33 "
              "for HL-93.", sign="positive", synonyms=("impact factor", "dynamic factor")),
        Field("distribution factor", "number", "A factor on the axles and the lane load alike, such as one girder's "
              "share of a lane. Blank means 1.", sign="positive", synonyms=("girder factor", "DF"), since=2),
        Field("travel", "choice", "forward is from the path's start to its end. Blank means both.", default="both",
              choices={"both": ("both ways", "both directions"), "forward": ("forwards",), "backward": ("backwards",)},
              synonyms=("direction",)),
    )),
)  # fmt: skip
