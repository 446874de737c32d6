"""Columns that the tables of loads share."""

from calcsheets.model.units import FORCE, MOMENT
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column

FIXED_END = (
    Column("Fixed-end moment, start", MOMENT, sub("C", "i"), rule=True),
    Column("Fixed-end moment, end", MOMENT, sub("C", "j")),
)
END_SHARES = (
    Column("Across, to start", FORCE, sub("Q", "i"), rule=True),
    Column("Across, to end", FORCE, sub("Q", "j")),
    Column("Along, to start", FORCE, sub("T", "i")),
    Column("Along, to end", FORCE, sub("T", "j")),
)
JOINT_LOADS = (
    Column("Force to the right", FORCE, sub("F", "x"), rule=True),
    Column("Force upwards", FORCE, sub("F", "y")),
    Column("Couple", MOMENT, "M"),
)
