"""Simply supported spans under moving loads: impact tables and train resonance."""

from calcsheets.model.schema import Field, Settings, SheetSpec
from calcsheets.model.units import (
    ACCELERATION,
    FORCE,
    FREQUENCY,
    INERTIA,
    LENGTH,
    LINE_LOAD,
    MASS,
    MOMENT,
    SPEED,
    STRESS,
    TIME,
)

SHEETS = (
    SheetSpec("Spans", "Uniform, simply supported spans, one to a row. Each is worked out by itself.", (
        Field("name", "text", "A name for the span. Blank means its number in the list."),
        Field("span", "number", "The distance between the bearings.", LENGTH, required=True, sign="positive",
              synonyms=("l", "length")),
        Field("weight", "number", "The dead load per length, p. Give this or mass.", LINE_LOAD, sign="positive",
              synonyms=("p", "dead load")),
        Field("mass", "number", "The mass per length, in place of weight.", MASS / LENGTH, sign="positive"),
        Field("E", "number", "Young's modulus. Give it with I, or with moment, depth and stress.", STRESS,
              sign="positive"),
        Field("I", "number", "The second moment of area. Blank means moment × depth / (2 × stress).", INERTIA,
              sign="positive", synonyms=("J",)),
        Field("EI", "number", "The bending stiffness, in place of E and I.", STRESS * INERTIA, sign="positive",
              synonyms=("EJ",)),
        Field("moment", "number", "The midspan moment of dead and live load together. Give it for every span to get "
              "the impact tables.", MOMENT, sign="positive"),
        Field("depth", "number", "The girder's depth, if I is to be estimated.", LENGTH, sign="positive",
              synonyms=("h",)),
        Field("stress", "number", "The working stress under the moment, if I is to be estimated.", STRESS,
              sign="positive", synonyms=("sigma", "σ")),
        Field("mu", "number", "The sprung factor μ for table 8. Blank means the value of table 6.",
              sign="not negative", synonyms=("μ", "sprung factor")),
        Field("counterweights", "number", "The increment for a steam engine's counterweights, in percent: table 9. "
              "Blank means none.", sign="not negative", unit="%", synonyms=("counterweight",)),
        Field("damping", "number", "The damping of every mode, in percent of critical. Trains need it.",
              sign="not negative", unit="%", synonyms=("damping ratio", "zeta", "ζ")),
    ), structures=("span",), required=True),
)  # fmt: skip

SETTINGS = (
    Settings((
        Field("speed", "number", "The speed for the impact tables, the moving force and φ′, and for trains if there "
              "is no sweep. Blank means the top of the sweep.", SPEED, sign="positive"),
        Field("speed from", "number", "The lowest speed of a sweep of the trains.", SPEED, sign="positive",
              synonyms=("lowest speed", "min speed")),
        Field("speed to", "number", "The highest speed of the sweep.", SPEED, sign="positive",
              synonyms=("highest speed", "max speed")),
        Field("speed step", "number", "The step of the sweep; resonant speeds are added. Blank means 30 equal steps.",
              SPEED, sign="positive"),
        Field("trains", "text", "Built-in trains to run beside those of Vehicles: HSLM-A for all ten, or a list such "
              "as A1; A10.", synonyms=("train",)),
        Field("cut-off", "number", "Modes up to this frequency are used for trains. With modes too, whichever gives "
              "more.", FREQUENCY, sign="positive", synonyms=("cut-off frequency", "mode cut-off")),
        Field("acceleration limit", "number", "The deck acceleration to compare the peaks with. Blank means no "
              "comparison.", ACCELERATION, sign="positive"),
        Field("time", "number", "The instant worked axle by axle, in seconds after the first axle enters. Blank means "
              "that of the largest midspan deflection.", TIME, sign="not negative"),
        Field("traffic", "choice", "road halves φ in table 10, and leaves out the railway factors.", default="railway",
              choices={"railway": ("rail",), "road": ("highway",)}),
        Field("sprung load", "number", "The sprung part of the heaviest axle, for table 8. Blank means 16 tf.", FORCE,
              sign="not negative"),
        Field("unsprung load", "number", "Its unsprung part. Blank means 4 tf.", FORCE, sign="not negative"),
        Field("spring frequency", "number", "The frequency of the load on its springs, for table 6. Blank means "
              "2.49 Hz, for springs that deflect by 4 cm.", FREQUENCY, sign="positive"),
    ), structures=("span",)),
)  # fmt: skip
