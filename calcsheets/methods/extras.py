"""Calculations that a frame gets beside its methods, when its model calls for them."""

from collections.abc import Callable

from calcsheets.methods.analysis import Analysis

_MOVING_SHEETS = ("Paths", "Influence lines", "Vehicles", "Moving loads")


def _has_envelopes(analysis: Analysis) -> bool:
    loading = analysis.loading
    return not loading.is_empty and (bool(loading.combinations) or "yes" in analysis.inputs["Cases"]["pattern"])


# By module, each with when it runs. A module has ``work(analysis, results) -> Working``, where ``results`` are the live
# results of the cases and combinations, or None if they are the engine's.
EXTRAS: dict[str, Callable[[Analysis], bool]] = {
    "envelopes": _has_envelopes,
    "moving": lambda analysis: any(analysis.inputs[sheet] for sheet in _MOVING_SHEETS),
    "modes": lambda analysis: analysis.inputs.setting("modes") > 0,
}
