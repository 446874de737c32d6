"""The settings of a suspension cable. It needs no sheet but Project."""

from calcsheets.model.schema import Field, Settings
from calcsheets.model.units import FORCE, LENGTH, LINE_LOAD

SETTINGS = (
    Settings((
        Field("span", "number", "Distance between the cable's supports, which are level.", LENGTH, required=True,
              sign="positive"),
        Field("sag", "number", "Sag at midspan under the weight.", LENGTH, required=True, sign="positive",
              synonyms=("dip",)),
        Field("weight", "number", "Weight per length of span: the cable and all that it carries.", LINE_LOAD,
              required=True, sign="positive", synonyms=("w", "dead load", "weight per length")),
        Field("EA", "number", "The cable's axial stiffness. Blank means that it does not stretch.", FORCE,
              sign="positive", synonyms=("cable EA",)),
        Field("EI", "number", "The stiffening girder's bending stiffness. Blank means none.", FORCE * LENGTH**2,
              sign="not negative", synonyms=("girder EI",)),
        Field("effective length", "number", "The length that stretches, with any backstays. Blank means "
              "span × (1 + 8 sag²/span²).", LENGTH, sign="positive", synonyms=("Le",)),
    ), ("cable",)),
)  # fmt: skip
