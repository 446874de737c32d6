"""Every method, extra and kind of structure. Each is imported by its loader, and only when it is to run."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from calcsheets.calculate.automatic import preferred_methods
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.offers import Extra, ExtraWork, Method, MethodWork, Offers
from calcsheets.frames.outcome import AUTO, ENGINE
from calcsheets.model.inputs import Inputs
from calcsheets.model.sheets.buckling import MOST_BY_DEFAULT
from calcsheets.working.document import Working

StructureWork: TypeAlias = Callable[[Inputs], Working]


def _slope_deflection() -> MethodWork:
    from calcsheets.frames.methods.slope_deflection import work

    return work


def _statics() -> MethodWork:
    from calcsheets.frames.methods.statics import work

    return work


def _storey() -> MethodWork:
    from calcsheets.frames.methods.storey import work

    return work


def _displacement() -> MethodWork:
    from calcsheets.frames.methods.displacement import work

    return work


def _force() -> MethodWork:
    from calcsheets.frames.methods.force import work

    return work


def _moment_distribution() -> MethodWork:
    from calcsheets.frames.methods.distribution.cross import work

    return work


def _joint_index() -> MethodWork:
    from calcsheets.frames.methods.distribution.joint_index import work

    return work


def _pohlhausen() -> MethodWork:
    from calcsheets.frames.methods.pohlhausen import work

    return work


def _modes() -> ExtraWork:
    from calcsheets.frames.extras.modes import work

    return work


def _beds() -> ExtraWork:
    from calcsheets.frames.extras.beds import work

    return work


def _buckling() -> ExtraWork:
    from calcsheets.frames.extras.buckling import work

    return partial(work, by_hand=_slope_deflection())


def _girder() -> StructureWork:
    from calcsheets.structures.girder import work

    return work


def _span() -> StructureWork:
    from calcsheets.structures.span import work

    return work


def _cable() -> StructureWork:
    from calcsheets.structures.cable import work

    return work


def _equations() -> StructureWork:
    from calcsheets.structures.equations import work

    return work


def _arch() -> StructureWork:
    from calcsheets.structures.arch import work

    return work


def _has_modes(analysis: Analysis) -> bool:
    return analysis.inputs.setting("modes") > 0


def _has_beds(analysis: Analysis) -> bool:
    return analysis.frame.has_beds and not analysis.loading.is_empty


def _has_buckling(analysis: Analysis) -> bool:
    by_default = "yes" if len(analysis.frame.members) <= MOST_BY_DEFAULT else "no"
    return (analysis.inputs.setting("buckling") or by_default) == "yes" and not analysis.loading.is_empty


FOR_FRAMES = Offers(
    methods=(
        Method("slope-deflection", _slope_deflection, default=True, second_order=True),
        Method("storey", _storey, aliases=("story",), default=True),
        Method("displacement", _displacement),
        Method("force", _force, own_sheets=("Redundants", "Unit loads")),
        Method("moment-distribution", _moment_distribution, aliases=("Hardy Cross",)),
        Method("joint-index", _joint_index),
        Method("statics", _statics, aliases=("method of joints",)),
        Method(ENGINE, None, second_order=True, beds=True),
        Method(AUTO, None, aliases=("automatic",)),
        Method("pohlhausen", _pohlhausen, own_sheets=("Start loads",), static=False),
    ),
    preferred=preferred_methods,
    extras=(
        Extra(_has_modes, _modes),
        Extra(_has_beds, _beds),
        Extra(_has_buckling, _buckling),
    ),
)

# The other kinds of structure have one method each.
STRUCTURES: dict[str, Callable[[], StructureWork]] = {
    "girder": _girder,
    "span": _span,
    "cable": _cable,
    "equations": _equations,
    "arch": _arch,
}
