"""A digest of a sheet's formulas that survives being saved by another spreadsheet program."""

import hashlib
import re
from collections.abc import Mapping

_PIECE = re.compile(
    r'("(?:[^"]|"")*")|((?<![\w.])\d*\.?\d+E[-+]?\d+|(?<![\w])\d*\.\d+)|(TRUE|FALSE)\(\)|[\s$\'{}]|_XLFN\.'
)


def normal_form(formula: str) -> str:
    """Without what programs write differently: quotes around sheets' names, spaces, $, and the spelling of numbers."""
    return _PIECE.sub(lambda m: m[1] or m[3] or (f"{float(m[2]):.12g}" if m[2] else ""), formula.upper()).lstrip("=")


def digest(formulas: Mapping[tuple[int, int], str]) -> str:
    text = "\n".join(f"{row},{column}={formulas[row, column].lstrip('{=')}" for row, column in sorted(formulas))
    return "d" + hashlib.sha256(normal_form(text).encode()).hexdigest()[:12]
