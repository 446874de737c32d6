"""A digest of a sheet's formulas that survives being saved by another spreadsheet program."""

import hashlib
import re
from collections.abc import Mapping
from functools import lru_cache

_FRACTION = re.compile(r"(?<!\w)(?:(?<!\.)\d*\.?\d+E[-+]?\d+|\d*\.\d+)")
_HAS_EXPONENT = re.compile(r"E(?<=\dE)")
_SPELLINGS = {"TRUE()": "TRUE", "FALSE()": "FALSE", "_XLFN.": ""}


def normal_form(formula: str) -> str:
    """Without what programs write differently: quotes around sheets' names, spaces, $, and the spelling of numbers."""
    parts = formula.upper().split('"')  # every other one is a text, which stays as it is
    lines = '"'.join(parts[::2]).split("\n")
    code = "".join(map(_with_plain_numbers, lines))
    for spelling, plain in _SPELLINGS.items():
        code = code.replace(spelling, plain)
    for unmeant in "$'{}":
        code = code.replace(unmeant, "")
    parts[::2] = "".join(code.split()).split('"')
    return '"'.join(parts).lstrip("=")


def _with_plain_numbers(line: str) -> str:
    if "." not in line and not _HAS_EXPONENT.search(line):
        return line
    return _FRACTION.sub(lambda found: _number(found[0]), line)


@lru_cache(maxsize=4096)
def _number(text: str) -> str:
    return f"{float(text):.12g}"


def digest(formulas: Mapping[tuple[int, int], str]) -> str:
    text = "\n".join(f"{row},{column}={formulas[row, column].lstrip('{=')}" for row, column in sorted(formulas))
    return "d" + hashlib.sha256(normal_form(text).encode()).hexdigest()[:12]
