"""Calculations that a frame gets beside its methods, when its model calls for them."""

from collections.abc import Callable

from calcsheets.methods.analysis import Analysis

# By module, each with when it runs. A module has ``work(analysis, results) -> Working``, where ``results`` are the live
# results of the cases and combinations, or None if they are the engine's.
EXTRAS: dict[str, Callable[[Analysis], bool]] = {
    "modes": lambda analysis: analysis.inputs.setting("modes") > 0,
}
