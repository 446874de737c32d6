"""The hand methods: a model in, working out. Each is imported only when it runs."""

import re
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import refusal, suggestion
from calcsheets.model.schema import fold

# The methods for a frame. Each module has ``work(analysis) -> Worked``. ``stiffness`` is the engine alone.
METHODS = {
    "slope-deflection": "slope_deflection",
    "storey": "storey",
    "force": "force",
    "moment-distribution": "moment_distribution",
    "joint-index": "joint_index",
    "stiffness": "",
    "pohlhausen": "pohlhausen",
}
DEFAULTS = ("slope-deflection", "storey")  # the first that fits is used when none is asked for
# The other kinds of structure, each with one method. Each module has ``work(inputs) -> Working``.
STRUCTURES = {"girder": "girder", "span": "span", "cable": "cable", "equations": "equations", "arch": "arch"}


def load(module: str) -> ModuleType:
    return import_module(f"{__name__}.{module}")


def chosen_methods(inputs: Inputs, asked: Sequence[str] | None) -> list[str]:
    """The methods asked for, or else those of the model's setting."""
    cell = None if asked else inputs.setting_cell("methods")
    words = [word.strip() for text in asked or [inputs.setting("methods") or ""] for word in re.split("[;,]", text)]
    known = {fold(name): name for name in METHODS} | {"story": "storey", "hardycross": "moment-distribution"}
    names = []
    for word in filter(None, words):
        parts = [word] if fold(word) in known else word.split()
        if not all(fold(part) in known for part in parts):
            raise refusal(cell, f"'{word}' is not a method.{suggestion(word, METHODS)}")
        names += [known[fold(part)] for part in parts]
    if names and inputs.structure != "frame" and (inputs.structure, names) != ("arch", ["pohlhausen"]):
        raise refusal(cell, f"The method '{names[0]}' is for frames. This structure has its own: name no method.")
    return list(dict.fromkeys(names))
