"""The effects whose extremes are sought. Each has a sign, and is read along a member or at a point."""

from calcsheets.model.units import DISPLACEMENT, FIBRE_STRESS, FORCE, FREQUENCY, LINE_LOAD, MOMENT, NUMBER

# "deflection" is along local y, and "sag" is that less the chord of the span. Stresses are tension, on the +y and −y
# faces. "drift" belongs to a member, and is how far the top of its span goes to the right of the foot.
DIMENSIONS = {
    "M": MOMENT,
    "V": FORCE,
    "N": FORCE,
    "deflection": DISPLACEMENT,
    "sag": DISPLACEMENT,
    "stress top": FIBRE_STRESS,
    "stress bottom": FIBRE_STRESS,
    "drift": DISPLACEMENT,
    "M start": MOMENT,
    "M end": MOMENT,
    "ux": DISPLACEMENT,
    "uy": DISPLACEMENT,
    "Fx": FORCE,
    "Fy": FORCE,
    "bearing": LINE_LOAD,
    "critical factor": NUMBER,
    "frequency": FREQUENCY,
}
STRESSES = ("stress top", "stress bottom")
BENT = ("deflection", "sag")
ALONG = ("M", "V", "N", *BENT, *STRESSES)
AT_ENDS = ("M start", "M end")
AT_NODES = ("ux", "uy", "Fx", "Fy")
OF_SPANS = ("sag", "drift")
COLUMN_ENDS = {"top": -1, "foot": 0}  # whose sways go with a drift, and their places among a span's nodes
STATIC = (*ALONG, *AT_ENDS, *AT_NODES, "drift")  # the others come only as candidates
