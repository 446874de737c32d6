"""The sheets of the force method: the redundants to release, and the displacements to find by unit load."""

from dataclasses import replace

from calcsheets.model.schema import Field, SheetSpec
from calcsheets.model.sheets.frame import MEMBER, NODE
from calcsheets.model.units import LENGTH

_PLACE = (
    replace(NODE, required=False, many=False, note="The node or, with a member, that member's end."),
    replace(MEMBER, required=False, many=False, note="The member."),
    Field("at", "number", "Distance from the member's start, in place of a node.", LENGTH, sign="not negative",
          synonyms=("position", "distance")),
)  # fmt: skip

SHEETS = (
    SheetSpec("Redundants", "For the method force: the forces to release, in order. With no rows, they are chosen.", (
        Field("quantity", "choice", "The force to release. M is sagging; an end moment is in the project's sense; "
              "reactions are in global axes.", required=True, synonyms=("redundant",),
              choices={"M": ("bending moment",), "end moment": (), "N": ("axial force",),
                       "V": ("shear", "shear force"), "reaction Fx": (), "reaction Fy": (), "reaction M": ()}),
        *_PLACE,
    )),
    SheetSpec("Unit loads", "For the method force: displacements to find by unit load, in every case.", (
        Field("quantity", "choice", "What to find. A deflection is along the member's local y. A hinge rotation is "
              "that of a hinged end, less that of what it is hinged to.", required=True, synonyms=("movement",),
              choices={"ux": (), "uy": (), "rz": ("rotation",), "deflection": (), "hinge rotation": (),
                       "chord rotation": ()}),
        *_PLACE,
    )),
)  # fmt: skip
