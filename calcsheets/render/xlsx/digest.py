"""A digest of a sheet's formulas that survives being saved by another spreadsheet program."""

import hashlib
import re
from collections.abc import Mapping
from functools import lru_cache

_FRACTION = re.compile(r"(?<!\w)(?:(?<!\.)\d*\.?\d+E[-+]?\d+|\d*\.\d+)")
_FROM_POINT_OR_EXPONENT = re.compile(r"(?:\.|E(?<=\dE))(?:[\w.]|(?<=E)[-+])*")
_SPELLINGS = {"TRUE()": "TRUE", "FALSE()": "FALSE", "_XLFN.": ""}


def normal_form(formula: str) -> str:
    """Without what programs write differently: quotes around sheets' names, spaces, $, and the spelling of numbers."""
    parts = formula.upper().split('"')  # every other one is a text, which stays as it is
    code = _with_plain_numbers('"'.join(parts[::2])).replace("\n", "")
    for spelling, plain in _SPELLINGS.items():
        code = code.replace(spelling, plain)
    for unmeant in "$'{}":
        code = code.replace(unmeant, "")
    parts[::2] = "".join(code.split()).split('"')
    return '"'.join(parts).lstrip("=")


def _with_plain_numbers(code: str) -> str:
    """Only a word with a point or an exponent can hold a fraction, and those are far quicker to find."""
    pieces, done = [], 0
    for found in _FROM_POINT_OR_EXPONENT.finditer(code):
        start = found.start()
        while start > done and (code[start - 1].isalnum() or code[start - 1] == "_"):
            start -= 1
        pieces += [code[done:start], _plain_word(code[start : found.end()])]
        done = found.end()
    return "".join(pieces) + code[done:]


@lru_cache(maxsize=4096)
def _plain_word(word: str) -> str:
    return _FRACTION.sub(lambda found: f"{float(found[0]):.12g}", word)


def digest(formulas: Mapping[tuple[int, int], str]) -> str:
    text = "\n".join(f"{row},{column}={formulas[row, column].lstrip('{=')}" for row, column in sorted(formulas))
    return "d" + hashlib.sha256(normal_form(text).encode()).hexdigest()[:12]
