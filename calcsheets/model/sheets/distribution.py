"""The setting of the methods that iterate."""

from calcsheets.model.schema import Field, Settings

SETTINGS = (
    Settings(
        (Field("tolerance", "number", "The error at which an iteration, such as moment distribution, may stop: a share "
               "of the largest value, from 1e-9 to 0.05.", default=1e-4, sign="positive"),),
        ("frame",),
    ),
)  # fmt: skip
