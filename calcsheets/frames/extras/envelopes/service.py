"""Which kinds of combination are for serviceability, for strength and for stability."""

import re

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.envelopes.groups import NO_KIND

# How users label combinations for serviceability, in the codes and in several languages.
_SERVICE = re.compile(r"\b(sls|els|sle|gzg|bgt)|serv|charact|frequent|quasi|\brare\b|working|unfactored", re.IGNORECASE)
_STRENGTH = re.compile(r"\b(uls|elu|slu|gzt|ugt|lrfd|str\b)|strength|ultimate|\bfactored", re.IGNORECASE)
_FLOTATION = re.compile(r"\b(upl\b|floa?t)|buoy", re.IGNORECASE)
_EQUILIBRIUM = re.compile(r"\bequ\b|overturn|uplift", re.IGNORECASE)


def is_for_strength(kind: str) -> bool:
    return bool(_STRENGTH.search(kind)) and not _SERVICE.search(kind)


def is_for_flotation(kind: str) -> bool:
    return bool(_FLOTATION.search(kind))


def is_for_stability(kind: str) -> bool:
    """Whether it is there to show that the structure neither floats nor overturns."""
    return is_for_flotation(kind) or bool(_EQUILIBRIUM.search(kind))


def kind_rows(analysis: Analysis) -> dict[str, list[int]]:
    """The rows of each kind, among the cases and combinations."""
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(analysis.inputs["Combinations"]["kind"], len(analysis.loading.cases)):
        rows.setdefault(name or NO_KIND, []).append(row)
    return rows


def service_kinds(analysis: Analysis, rows: dict[str, list[int]]) -> list[str]:
    """The kinds whose names say so; failing that, those with no factor over 1; failing that, all."""
    loading = analysis.loading
    named = [name for name in rows if _SERVICE.search(name)]
    largest = np.abs(loading.factors).max(axis=1, initial=0.0)
    for row, carried in loading.traffic.items():
        largest[row - len(loading.cases)] = max(largest[row - len(loading.cases)], *map(abs, carried.factors.values()))
    unfactored = [name for name, own in rows.items() if largest[np.array(own) - len(loading.cases)].max() <= 1]
    return named or unfactored or list(rows)
