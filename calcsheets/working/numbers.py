"""A number by itself: in a sentence, on a figure or in the terminal. A table's columns have ``render.numbers``."""

import math

from calcsheets.working.symbols import power_of_ten

PLAIN_EXPONENTS = range(-6, 7)  # beyond these, it is written with a power of ten


def number_text(value: float, figures: int = 4, trimmed: bool = False) -> str:
    """To so many figures, with a true minus and no E. A whole number keeps all its digits.

    ``trimmed`` drops the last zeros, as for a load or a dimension.
    """
    if value == 0 or not math.isfinite(value):
        return f"{value + 0.0:g}"
    value = float(f"{value:.10g}") * (1 + 1e-12)  # a half goes away from zero, whatever rounding has made of it
    digits, _, exponent = f"{value:.{figures - 1}e}".partition("e")
    power = ""
    if int(exponent) in PLAIN_EXPONENTS:
        digits = f"{value:.{max(figures - 1 - int(exponent), 0)}f}"
    else:
        power = power_of_ten(int(exponent))
    if trimmed and "." in digits:
        digits = digits.rstrip("0").rstrip(".")
    return digits.replace("-", "−") + power
