"""Bare simultaneous equations, and the settings that choose how a table is reduced and solved."""

from calcsheets.model.schema import Field, Settings, SheetSpec

_NAME = Field("equation", "text", "A name for the row, if you want one.", synonyms=("name", "row", "no", "number"))

SHEETS = (
    SheetSpec(
        "Matrix",
        "The coefficients: a row per equation and a column per unknown. A blank is 0. A header row names the unknowns. "
        "Without a Right sides sheet, the columns beyond the square are the right sides.",
        (_NAME,),
        ("equations",),
        required=True,
        synonyms=("Coefficients", "Equations"),
        others=Field("coefficient", "number", "The coefficients of this unknown. A blank is 0."),
        grid=True,
    ),
    SheetSpec(
        "Right sides",
        "A row per equation, in the order of Matrix, and a column per load case. A header row names the cases.",
        (_NAME,),
        ("equations",),
        synonyms=("RHS", "Right hand sides"),
        others=Field("right side", "number", "One right side. A blank is 0."),
        grid=True,
    ),
)

SETTINGS = (
    Settings(
        (
            Field("solver", "choice", "How a table of equations is solved: inverse, elimination, relaxation, "
                  "determinants (up to 4 unknowns) or beta (three-term equations).", default="inverse",
                  choices={"inverse": ("inversion", "matrix"), "elimination": ("gauss", "gaussian elimination"),
                           "relaxation": ("southwell", "iteration"), "determinants": ("determinant", "cramer"),
                           "beta": ("β", "beta method", "β method", "three-term")}),
        ),
        ("frame", "equations"),
    ),
    Settings(
        (
            Field("symmetry", "choice", "use halves a symmetric frame in the storey and joint-index methods. ignore "
                  "keeps it whole, so that one side can be edited alone.", default="use",
                  choices={"use": ("yes", "auto", "on"), "ignore": ("no", "off")}),
        ),
        ("frame",),
    ),
    Settings(
        (Field("tolerance", "number", "The residual that relaxation may leave, as a share of the largest right side.",
               default=1e-4, sign="positive"),),
        ("equations",),
    ),
)  # fmt: skip
