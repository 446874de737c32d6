"""The user's own limits on the results."""

from calcsheets.model.schema import Field, SheetSpec

QUANTITIES = {
    "deflection": ("sag", "span deflection"),
    "drift": ("storey drift", "story drift", "interstorey drift"),
    "ux": ("sway", "horizontal displacement"),
    "uy": ("vertical displacement",),
    "M": ("moment", "bending moment"),
    "sagging": ("sagging moment",),
    "hogging": ("hogging moment",),
    "V": ("shear", "shear force"),
    "tension": (),
    "compression": (),
    "stress": (),
    "bearing": ("bearing pressure",),
    "frequency": ("natural frequency",),
    "critical factor": ("critical load factor", "buckling factor"),
}

_FIELDS = (
    Field(
        "quantity",
        "choice",
        "What is limited. For frequency and critical factor, the limit is a least value.",
        required=True,
        choices=QUANTITIES,
        since=2,
    ),
    Field("member", "ref", "Blank means all to which the quantity applies.", refers="Members", many=True, since=2),
    Field("node", "ref", "For ux and uy. Blank means all.", refers="Nodes", many=True, since=2),
    Field(
        "case",
        "name",
        "A case, a combination or a kind. Blank means all combinations; for a displacement, those for service.",
        synonyms=("combination", "kind", "load case"),
        since=2,
    ),
    Field("limit", "limit", "A number, with or without a unit; or L/360, or h/400.", required=True, since=2),
)

_NOTE = "Your own limits. Each gets a utilisation and a verdict."
_LEAST_FREQUENCY = (
    Field(
        "quantity", "choice", "What is limited.", required=True, choices={"frequency": QUANTITIES["frequency"]}, since=2
    ),
    Field("limit", "limit", "The least value of the lowest natural frequency, in Hz.", required=True, since=2),
)
_OF_A_SPAN = (
    Field(
        "quantity",
        "choice",
        "The least first frequency; or the greatest deflection or acceleration under the trains.",
        required=True,
        choices={
            "frequency": QUANTITIES["frequency"],
            "deflection": QUANTITIES["deflection"],
            "acceleration": ("deck acceleration",),
        },
        since=2,
    ),
    Field(
        "limit", "limit", "A number, with or without a unit; or L/600. It holds for every span.", required=True, since=2
    ),
)

SHEETS = (
    SheetSpec("Limits", _NOTE, _FIELDS, since=2),
    SheetSpec("Limits", _NOTE, _LEAST_FREQUENCY, ("girder", "cable", "arch"), since=2),
    SheetSpec("Limits", _NOTE, _OF_A_SPAN, ("span",), since=2),
)
