"""The slips of a pen or a finger that turn one number into another."""

import math

_FACTORS = {
    2.0: "twice",
    0.5: "half",
    4.0: "four times",
    0.25: "a quarter of",
    3.0: "three times",
    1 / 3: "a third of",
    1.5: "1.5 times",
    0.75: "three quarters of",
}
MOST_PLACES = 9


def slip(value: float, step: float, right: float, room: float) -> str | None:
    """How ``value``, written to ``step``, probably came from ``right``. Differences within ``room`` are rounding."""
    if not value or not right:
        return None
    power = round(math.log10(abs(value / right)))
    near = max(step / 2 / 10.0**power, 1e-3 * abs(right))
    if 0 < abs(power) <= MOST_PLACES and abs(value / 10.0**power - right) <= near < 0.02 * abs(right):
        return f"the decimal point is {abs(power)} place{'s' if abs(power) > 1 else ''} out"
    if abs(right) <= room:
        return None
    if abs(value + right) <= room:
        return "the sign is reversed"
    for factor, words in _FACTORS.items():
        if abs(value - factor * right) <= max(step / 2, 2e-4 * abs(value)) < 5e-3 * abs(value):
            return f"it is {words} the right value"
    return _digits(abs(value), step, abs(right)) if value * right > 0 and step > 0 else None


def _digits(value: float, step: float, right: float) -> str | None:
    """With fewer than three digits, too many numbers are one digit apart for that to mean anything."""
    step = max(step, 10.0 ** (math.floor(math.log10(right)) - 8))
    written, true = (str(round(number / step)) for number in (value, right))
    if len(written) != len(true) or len(true) < 3:
        return None
    places = [index for index, pair in enumerate(zip(written, true, strict=True)) if pair[0] != pair[1]]
    if len(places) == 1 and (places[0] < len(true) - 1 or len(true) > 3):
        return f"a single digit has slipped, {written[places[0]]} for {true[places[0]]}"
    if len(places) == 2 and places[1] == places[0] + 1:
        pair, true_pair = (digits[places[0] : places[0] + 2] for digits in (written, true))
        if pair == true_pair[::-1]:
            return f"two digits are transposed, {pair} for {true_pair}"
    return None
