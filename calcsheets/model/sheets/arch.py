"""A trussed tied arch, given by the data of its chords."""

from calcsheets.model.schema import Field, Settings, SheetSpec
from calcsheets.model.sheets.frame import YES_NO
from calcsheets.model.units import FORCE, LENGTH, STRESS

_HALF = " At the crown of a symmetric half, give half."
_MOMENT = (
    "The moment about the joint opposite the {} chord bar, under a unit load on every deck point. Sagging is positive."
)

SHEETS = (
    SheetSpec("Arch points", "The panel points from the left support on: to midspan, unless symmetric is no.", (
        Field("point", "id", "The point's name.", required=True, synonyms=("joint", "node")),
        Field("x", "number", "Distance from the left support.", LENGTH, required=True, sign="not negative"),
        Field("M top", "number", _MOMENT.format("top"), LENGTH),
        Field("M bottom", "number", _MOMENT.format("bottom"), LENGTH),
        Field("y top", "number", "In place of M top: the height above the tie of the joint opposite the top chord bar.",
              LENGTH, rare=True),
        Field("y bottom", "number", "In place of M bottom: the height of the joint opposite the bottom chord bar.",
              LENGTH, rare=True),
        Field("c top", "number", "Length/(area × lever arm²) of the top chord bar." + _HALF, LENGTH**-3,
              sign="not negative"),
        Field("c bottom", "number", "Length/(area × lever arm²) of the bottom chord bar." + _HALF, LENGTH**-3,
              sign="not negative"),
        Field("arch weight", "number", "The weight that moves with the arch here." + _HALF, FORCE, sign="positive"),
        Field("deck weight", "number", "The weight that hangs here. It makes this a deck point." + _HALF, FORCE,
              sign="positive"),
        Field("hanger", "number", "Length/area of the whole hanger. Blank means that it does not stretch.", LENGTH**-1,
              sign="not negative"),
        Field("start load", "number", "The downward load on the deck that the first series starts from. Without "
              "any, each deck point has a unit load." + _HALF, FORCE, rare=True),
    ), structures=("arch",), required=True),
)  # fmt: skip

SETTINGS = (
    Settings(
        (
            Field("span", "number", "The distance between the supports.", LENGTH, required=True, sign="positive"),
            Field("E", "number", "Young's modulus of the chords, the tie and the hangers.", STRESS, required=True,
                  sign="positive"),
            Field("symmetric", "choice", "yes: Arch points holds the left half. no: it holds the whole span.",
                  default="yes", choices=YES_NO),
            Field("tie", "number", "Length/area of the whole tie. Needed with heights; moments already imply it.",
                  LENGTH**-1, sign="not negative"),
        ),
        ("arch",),
    ),
)  # fmt: skip
