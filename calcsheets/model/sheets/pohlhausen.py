"""The start load and the settings of Pohlhausen's iteration."""

from calcsheets.model.schema import Field, Settings, SheetSpec
from calcsheets.model.sheets.frame import NODE, YES_NO
from calcsheets.model.units import FORCE

SHEETS = (
    SheetSpec("Start loads", "The loads that Pohlhausen's iteration starts from. Without any, one is chosen.", (
        NODE,
        Field("Fx", "number", "Force to the right.", FORCE, synonyms=("Px", "force x")),
        Field("Fy", "number", "Force upwards: a weight is negative.", FORCE, synonyms=("Py", "force y")),
        Field("mode", "integer", "The series that starts from it, where modes asks for several. Blank means 1.",
              default=1, sign="positive"),
    ), synonyms=("Starting loads",)),
)  # fmt: skip

SETTINGS = (
    Settings(
        (Field("horizontal motion", "choice", "no leaves horizontal inertia out of Pohlhausen's tables.",
               default="yes", choices=YES_NO),),
        ("frame",),
    ),
    Settings(
        (
            Field("pohlhausen steps", "integer", "How many tables each mode gets, from 2 to 150. Blank means enough to "
                  "converge, and some to spare.", sign="positive"),
            Field("pohlhausen tolerance", "number", "The change of the loads in one step, as a share of their size, at "
                  "which the iteration has converged. From 1e-8 to 0.1.", default=1e-4, sign="positive"),
        ),
        ("frame", "arch"),
    ),
)  # fmt: skip
