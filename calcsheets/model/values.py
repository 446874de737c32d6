"""One cell to one value. Whatever could be read two ways is refused."""

import datetime
import math
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from calcsheets.model.problems import misspelt
from calcsheets.model.raw import Unreadable, error_value
from calcsheets.model.schema import Field
from calcsheets.model.units import plain
from calcsheets.model.words import key_of, listed, term

LARGEST, SMALLEST = 1e30, 1e-30
LONGEST_TEXT = 2_000
RESTRAINTS = {"fixed": ("fix", "held", "rigid", "restrained", "yes"), "free": ("no", "none", "released")}

_ERRORS = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!)|Err:\d{3}")
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>\d{1,3}(?:[ '’]\d{3})+(?!\d)(?:[.,]\d+)?|[\d.,]*\d[.]?)"
    r"(?:[eE](?P<e>[-+]?\d{1,3})| ?[x×*·] ?10\^(?P<ten>[-+]?\d{1,3}))? ?(?P<unit>(?:[^\d\s.,^+-].*|1/\D.*)?)",
    re.ASCII,
)
_FEET_AND_INCHES = re.compile(r"""(-?)(\d{1,6}) ?['’′][ -]*(\d{1,2}(?:\.\d+)?) ?(?:"|”|′′|'')""")
_FOOT_AND_INCH = {"'": "ft", "’": "ft", "′": "ft", '"': "in", "”": "in", "′′": "in"}
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*")
_SHARE = re.compile(
    r"(?P<times>[\d.,]+)?(?:/(?P<over>[1-9]\d*))? ?[x×*·]? ?[Ll] ?(?:/ ?(?P<under>[1-9]\d*))?", re.ASCII
)
_DATES = (datetime.date, datetime.time, datetime.timedelta)


class BadValue(ValueError):
    """The message says what is wrong with a cell and how to fix it."""


@dataclass(frozen=True)
class Reading:
    """A number as it was written: with its unit, if any, and the value of its last digit."""

    number: float
    unit: str = ""
    step: float = 0.0

    @property
    def digits(self) -> tuple[int, bool]:
        """The decimals that show it to its last digit, and whether they follow a mantissa."""
        last = round(math.log10(self.step)) if self.step else 0
        if self.number and (abs(self.number) < 1e-4 or last > 0):
            return max(0, math.floor(math.log10(abs(self.number))) - last), True
        return max(0, -last), False

    @property
    def text(self) -> str:
        decimals, scientific = self.digits
        return f"{self.number:.{decimals}{'E' if scientific else 'f'}} {self.unit}".strip()


@dataclass(frozen=True)
class Share:
    """A position, as a share of its member's length."""

    share: float


@dataclass(frozen=True)
class Marks:
    """What the rest of the file shows about its decimal mark."""

    commas: bool = False  # some number has a decimal comma
    only_commas: bool = False  # and every number is known to follow suit


def clean(text: str) -> str:
    """Text without invisible characters and stray spaces."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize(
            "NFC", re.sub(r"[\x00-\x08\x0e-\x1b\u200b\u200e\u200f\ufeff\ufffe\uffff]", "", text)
        )
    return " ".join(text.split())


def _readable(value: object) -> None:
    if isinstance(value, str) and _ERRORS.fullmatch(value.strip()):
        value = error_value(value.strip())
    if isinstance(value, Unreadable):
        raise BadValue(value.reason)
    if isinstance(value, str) and len(value) > LONGEST_TEXT:
        raise BadValue(f"The cell holds {len(value):,} characters; the limit is {LONGEST_TEXT:,}. Shorten it.")


def text_of(value: object) -> str:
    _readable(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    if isinstance(value, float):
        return f"{value:.15g}"
    return clean(str(value))


def id_of(value: object) -> str:
    """An id. The number 1, the number 1.0 and the text "1" are all "1"."""
    if type(value) is int or (type(value) is str and value.isascii() and value.isalnum() and len(value) < 99):
        return str(value)
    if isinstance(value, _DATES):
        raise BadValue(
            f"The cell holds a date or time ({text_of(value)}): the spreadsheet probably converted an id such as 1-2. "
            "Format the column as Text and type the id again."
        )
    text = text_of(value)
    number = re.fullmatch(r"(\d+)(?:[.,]0{1,2})?", plain(text), re.ASCII) if text[:1].isdecimal() else None
    return number[1] if number else text


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number stored as text shows beyond doubt."""
    found = _NUMBER.fullmatch(plain(clean(text))) if len(text) < 60 else None
    if not found or _GROUPED.fullmatch(found["digits"]):
        return None
    marks = re.findall(r"[.,]", found["digits"])
    return marks[-1] if marks else None


def _digits(digits: str, text: str, marks: Marks) -> str:
    """Digits with a decimal point and no grouping."""
    digits = re.sub(r"[ '’]", "", digits)
    if grouped := _GROUPED.fullmatch(digits):
        mark = grouped[1]
        if digits.count(mark) > 1:
            return digits.replace(mark, "")
        if (mark == "," and not marks.only_commas) or (mark == "." and marks.commas):
            raise BadValue(
                f"'{text}' could be {digits.replace(mark, '')} or {digits.replace(mark, '.')}. "
                "Type it as a number, or without a thousands separator, or with one more decimal."
            )
    elif "," in digits and "." in digits:
        whole, mark, part = digits.rpartition("," if digits.rfind(",") > digits.rfind(".") else ".")
        if _GROUPED.fullmatch(whole) and mark not in whole:
            return re.sub(r"[.,]", "", whole) + "." + part
    digits = digits.replace(",", ".")
    if digits.count(".") > 1:
        raise BadValue(f"'{text}' is not a number. Type one number, with one decimal mark.")
    return digits


def reading_of(value: object, marks: Marks) -> Reading:
    _readable(value)
    if isinstance(value, _DATES):
        raise BadValue(
            f"The cell holds a date or time ({text_of(value)}) where a number belongs. "
            "Format it as General and type the number again."
        )
    if isinstance(value, int | float) and not isinstance(value, bool):
        exact, unit = Decimal(f"{value:.15g}" if abs(value) < 1e300 else "Infinity"), ""
        number = float(value) if exact.is_finite() else math.inf
    else:
        text = clean(str(value))
        if feet := _FEET_AND_INCHES.fullmatch(plain(text)):
            return Reading(float(feet[1] + "1") * (12 * int(feet[2]) + float(feet[3])), "in", 1.0)
        found = _NUMBER.fullmatch(plain(text))
        if not found:
            raise BadValue(f"'{text}' is not a number. Type a number, with or without a unit.")
        exponent = found["e"] or found["ten"] or "0"
        scientific = bool(found["e"] or found["ten"]) and re.fullmatch(r"\d[.,]\d+", found["digits"])
        digits = found["digits"].replace(",", ".") if scientific else _digits(found["digits"], text, marks)
        exact, unit = Decimal(f"{found['sign']}{digits}e{exponent}"), found["unit"].strip("[]() ")
        number, unit = float(exact), _FOOT_AND_INCH.get(unit, unit)
    if not abs(number) <= LARGEST:
        raise BadValue(f"The number is beyond {LARGEST:g}, which no structure needs. Check it and its unit.")
    if abs(number) < SMALLEST:
        return Reading(0.0, unit)
    return Reading(number, unit, 10.0 ** int(exact.as_tuple().exponent))


def share_of(value: object, marks: Marks) -> float | None:
    """The share of a member's length that a text gives: 50 %, 0.5L, L/2, 2L/3 or midspan."""
    if not isinstance(value, str):
        return None
    text = plain(clean(value))
    if key_of(text) in term("middle"):
        return 0.5
    if text.endswith("%"):
        return reading_of(text[:-1], marks).number / 100
    found = _SHARE.fullmatch(text)
    if not found:
        return None
    times = reading_of(found["times"] or "1", marks).number
    return times / int(found["over"] or 1) / int(found["under"] or 1)


def shown_step(number: float, number_format: str) -> float | None:
    """The value of the last digit that a number format shows, if it fixes one."""
    section = re.sub(r'"[^"]*"|\\.|\[[^]]*]', "", number_format).split(";")[0]
    found = re.search(
        r"[0#](?:\.([0#?]*))?(E[-+])?[^0#]*?(%)?$", re.sub(r"(E[-+])0+", r"\1", section, flags=re.I), re.I
    )
    if not found:
        return None
    decimals = len(found[1] or "") + (2 if found[3] else 0)
    return 10.0 ** ((math.floor(math.log10(abs(number))) if found[2] and number else 0) - decimals)


def _choice_key(text: str) -> str:
    """Folded, but with its minus signs: -x is not x. A mark such as ✓ or ↓ is kept as it is."""
    text = plain(text)
    return ("-" if re.search(r"^-|\s-\S|-$", text) else "") + (key_of(text) or text)


@cache
def _choices(column: Field) -> dict[str, str]:
    choices = RESTRAINTS if column.kind == "restraint" else column.choices
    found: dict[str, str] = {}
    for name in choices:
        others = (*listed("VALUES", name), *listed("VALUES", f"{column.kind}.{name}"))
        found |= dict.fromkeys(map(_choice_key, others), name)
    for name, synonyms in choices.items():
        found |= dict.fromkeys(map(_choice_key, (*synonyms, name)), name)
    return found


def find_choice(value: object, column: Field) -> str | None:
    return _choices(column).get(_choice_key(id_of(value)))


def is_choice(value: object, column: Field) -> bool:
    try:
        return find_choice(value, column) is not None
    except BadValue:
        return False


def choice_of(value: object, column: Field) -> str:
    choice = find_choice(value, column)
    if choice is None:
        text = text_of(value)
        hint = ""
        if "spring" in text.lower():
            hint = " Put a spring's stiffness in ux, uy or rz."
        elif close := misspelt(text, column.choices):
            hint = f" Did you mean '{close}'?"
        raise BadValue(
            f"'{text}' is not a known value of '{column.name}'.{hint} Choose from: {', '.join(column.choices)}."
        )
    return choice
