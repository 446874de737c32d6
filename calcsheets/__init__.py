"""Structural calculations that show their working."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from calcsheets.model.problems import InputError
from calcsheets.version import __version__

if TYPE_CHECKING:
    from calcsheets.api.model import Model, read
    from calcsheets.api.result import Result, solve

__all__ = ["InputError", "Model", "Result", "__version__", "read", "solve"]

# Imported on first use, so that ``calcsheets --help`` needs neither NumPy nor pandas.
_HOMES = {"Model": "model", "read": "model", "Result": "result", "solve": "result"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'calcsheets' has no attribute '{name}'")
    return getattr(import_module(f"calcsheets.api.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
