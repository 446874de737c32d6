"""Columns that the tables of loads share."""

from calcsheets.model.units import FORCE, MOMENT
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column

FIXED_END = (
    Column("Fixed-end moment, start", MOMENT, sub("C", "i"), rule=True),
    Column("Fixed-end moment, end", MOMENT, sub("C", "j")),
)
END_SHARES = (
    Column("Simple reaction, start", FORCE, sub("Q", "i"), rule=True),
    Column("Simple reaction, end", FORCE, sub("Q", "j")),
    Column("Axial share, start", FORCE, sub("T", "i")),
    Column("Axial share, end", FORCE, sub("T", "j")),
)
JOINT_LOADS = (
    Column("Force to the right", FORCE, sub("F", "x"), rule=True),
    Column("Force upwards", FORCE, sub("F", "y")),
    Column("Couple", MOMENT, "M"),
)
