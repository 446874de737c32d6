"""Engineers' units: SI, gravitational metric and US, read from text and checked for dimension."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from calcsheets.model.problems import nearest

STANDARD_GRAVITY = 9.80665


@dataclass(frozen=True)
class Dimension:
    """Powers of the base quantities. Mass is force·time²/length."""

    force: int = 0
    length: int = 0
    time: int = 0
    temperature: int = 0
    angle: int = 0

    @property
    def powers(self) -> tuple[int, int, int, int, int]:
        return (self.force, self.length, self.time, self.temperature, self.angle)

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(*(a + b for a, b in zip(self.powers, other.powers, strict=True)))

    def __pow__(self, power: int) -> "Dimension":
        return Dimension(*(a * power for a in self.powers))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1


class _Displacement(Dimension):
    """A length that differs from LENGTH only in the unit in which it is shown."""


class _FibreStress(Dimension):
    """A stress that differs from STRESS only in the unit in which it is shown."""


class _GroundPressure(Dimension):
    """A pressure that differs from STRESS only in the unit in which it is shown."""


NUMBER = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
DISPLACEMENT = _Displacement(length=1)  # worked in the project's unit of length, and shown in mm or inches
TIME = Dimension(time=1)
TEMPERATURE = Dimension(temperature=1)
ANGLE = Dimension(angle=1)
MOMENT = FORCE * LENGTH
LINE_LOAD = FORCE / LENGTH
STRESS = FORCE / LENGTH**2
FIBRE_STRESS = _FibreStress(force=1, length=-2)  # in a member, as against a pressure on the ground
GROUND_PRESSURE = _GroundPressure(force=1, length=-2)
AREA = LENGTH**2
INERTIA = LENGTH**4
SPEED = LENGTH / TIME
ACCELERATION = SPEED / TIME
MASS = FORCE / ACCELERATION
FREQUENCY = TIME**-1

POUND = 0.45359237 * STANDARD_GRAVITY
_FORCES = {
    "N": 1.0, "mN": 1e-3, "daN": 10.0, "kN": 1e3, "MN": 1e6, "GN": 1e9,
    "kgf": STANDARD_GRAVITY, "kp": STANDARD_GRAVITY, "tf": 1e3 * STANDARD_GRAVITY,
    "lbf": POUND, "kip": 1e3 * POUND, "kips": 1e3 * POUND,
}  # fmt: skip
_LENGTHS = {"m": 1.0, "dm": 0.1, "cm": 1e-2, "mm": 1e-3, "km": 1e3, "in": 0.0254, "ft": 0.3048, "yd": 0.9144}
# Each of these is a mass or the weight of that mass, whichever the column needs.
_MASSES = {"kg": 1.0, "t": 1e3, "tonne": 1e3, "lb": 0.45359237, "lbs": 0.45359237}
PSI = POUND / 0.0254**2
_ATOMS: dict[str, tuple[float, Dimension]] = {
    name: (size, dimension)
    for dimension, sizes in (
        (FORCE, _FORCES),
        (LENGTH, _LENGTHS | {"inch": 0.0254, "feet": 0.3048, "metre": 1.0, "meter": 1.0}),
        (MASS, _MASSES | {"lbm": 0.45359237, "slug": POUND / 0.3048}),
        (STRESS, {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "psi": PSI, "ksi": 1e3 * PSI}),
        (STRESS, {"psf": PSI / 144, "ksf": 1e3 * PSI / 144}),
        (LINE_LOAD, {"plf": POUND / 0.3048, "klf": 1e3 * POUND / 0.3048}),
        (TIME, {"s": 1.0, "sec": 1.0, "min": 60.0, "h": 3600.0}),
        (FREQUENCY, {"Hz": 1.0}),
        (SPEED, {"mph": 0.44704, "kph": 1 / 3.6}),
        (TEMPERATURE, {"K": 1.0, "°C": 1.0, "C": 1.0, "degC": 1.0, "°F": 5 / 9, "F": 5 / 9, "degF": 5 / 9}),
        (ANGLE, {"rad": 1.0, "mrad": 1e-3, **dict.fromkeys(("°", "deg", "degree", "degrees"), math.pi / 180)}),
        (NUMBER, {"%": 0.01}),
    )
    for name, size in sizes.items()
}
# Lower case cannot tell MN from mN, so neither is matched loosely.
_FOLDED = {name.casefold(): name for name in _ATOMS if name.casefold() != "mn"}
_COMMON = ("kNm", "kN/m", "kN/m2", "N/mm2", "cm2", "cm4", "mm2", "mm4", "m2", "m4", "in2", "in4", "kip-ft", "kNm/rad")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOWER = str.maketrans(_RAISED, "0123456789-+")
_RAISE = str.maketrans("0123456789-+", _RAISED)
_MINUSES = str.maketrans(dict.fromkeys("−‐‑‒–—", "-") | {"º": "°", "˚": "°"})
_SCALE = re.compile(r"[x×*]?\s*(?:10\^([-+]?\d{1,2})|1[eE]([-+]?\d{1,2})|1(0+))\s*")
_TOKEN = re.compile(r"([A-Za-z°%]+)\^?(-?\d)?[\s·⋅•*.×-]*")


@dataclass(frozen=True)
class Unit:
    """A unit's name as it is written, and its size in N, m, s, K and rad."""

    name: str
    size: float


class UnitError(ValueError):
    """The text is no unit, or not one of the dimension wanted."""


def plain(text: str) -> str:
    """Text with full-width characters, dashes and raised digits in their keyboard forms: 10⁵ becomes 10^5."""
    if text.isascii():
        return text
    text = re.sub(f"[{_RAISED}]+", lambda found: "^" + found[0].translate(_LOWER), text.translate(_MINUSES))
    return unicodedata.normalize("NFKC", text)


def _atom(word: str) -> str | None:
    return word if word in _ATOMS else _FOLDED.get(word.casefold())


def _atoms(word: str) -> list[str] | None:
    """A word as one unit, or as a force and a length run together (kNm, ftkip)."""
    if word == "k":  # as in k-ft
        return ["kip"]
    if whole := _atom(word):
        return [whole]
    for cut in range(1, len(word)):
        first, second = _atom(word[:cut]), _atom(word[cut:])
        for force, length in ((first, second), (second, first)):
            if first and second and length in _LENGTHS and (force in _FORCES or force in _MASSES):
                return [first, second]
    return None


def _factors(text: str) -> tuple[float, list[tuple[str, int]]] | None:
    """The scale and the (unit, power) pairs of a unit's text."""
    scale = 1.0
    text = plain(text).replace("(", " ").replace(")", " ").strip()
    if found := _SCALE.match(text):
        scale = 10.0 ** (len(found[3]) if found[3] else int(found[1] or found[2]))
        text = text[found.end() :]
    factors = []
    for index, piece in enumerate(text.split("/")):
        part = piece.strip()
        if index == 0 and part in ("", "1", "-"):
            continue
        if not part or _TOKEN.sub("", part):
            return None
        for word, power in _TOKEN.findall(part):
            atoms = _atoms(word)
            if atoms is None:
                return None
            sign = -1 if index else 1
            factors += [(atom, sign) for atom in atoms[:-1]] + [(atoms[-1], sign * int(power or 1))]
    return scale, factors


def is_unit(text: str) -> bool:
    return len(text) <= 40 and _factors(text) is not None


@cache
def parse_unit(text: str, wanted: Dimension) -> Unit:
    parsed = _factors(text) if len(text) <= 40 else None
    if parsed is None:
        match = nearest(plain(text).replace("^", ""), [*_ATOMS, *_COMMON])
        raise UnitError(f"'{text}' is not a known unit." + (f" Did you mean '{match}'?" if match else ""))
    scale, factors = parsed
    for as_weight in (False, True):
        size, found = scale, NUMBER
        for name, power in factors:
            unit, dimension = _ATOMS[name]
            if as_weight and name in _MASSES:
                unit, dimension = unit * STANDARD_GRAVITY, FORCE
            size, found = size * unit**power, found * dimension**power
        if found == wanted or (found.angle == 0 and found.powers[:4] == wanted.powers[:4]):  # radians may go unsaid
            return Unit(re.sub(r"\^(-?\d+)", lambda power: power[1].translate(_RAISE), text), size)
    example = Units(Unit("kN", 1e3), Unit("m", 1.0)).of(wanted).name
    need = f"a unit like {example}" if example else "a plain number"
    raise UnitError(f"'{text}' is the wrong kind of unit: this needs {need}.")


@dataclass(frozen=True)
class Units:
    """The project's units. Times are in seconds, temperatures in °C and rotations in radians."""

    force: Unit
    length: Unit
    displacement: Unit | None = None  # in which displacements are shown, if it is not the usual one

    @property
    def is_us(self) -> bool:
        return self.length.name in ("in", "ft", "yd")

    def shown(self, dimension: Dimension) -> Unit:
        """The unit that a person reads, which is the project's for all but displacements, stresses and pressures."""
        if dimension == FIBRE_STRESS:
            return Unit("ksi", 1e3 * PSI) if self.is_us else Unit("MPa", 1e6)
        if dimension == GROUND_PRESSURE:
            return Unit("ksf", 1e3 * PSI / 144) if self.is_us else Unit("kPa", 1e3)
        if dimension != DISPLACEMENT:
            return self.of(dimension)
        usual = "in" if self.is_us else "mm"
        return self.displacement or Unit(usual, _LENGTHS[usual])

    def shown_factor(self, dimension: object) -> float:
        """What takes a value from the project's unit to the one that a person reads."""
        if isinstance(dimension, _FibreStress | _GroundPressure):
            return ratio(self.of(STRESS), self.shown(dimension))
        return ratio(self.length, self.shown(DISPLACEMENT)) if dimension == DISPLACEMENT else 1.0

    def of(self, dimension: Dimension) -> Unit:
        size = self.force.size**dimension.force * self.length.size**dimension.length
        if dimension == FREQUENCY:
            return Unit("Hz", size)
        names = (self.force.name, self.length.name, "s", "°C", "rad")
        powers = list(zip(names, dimension.powers, strict=True))
        above = "·".join(_raised(name, power) for name, power in powers if power > 0)
        below = "·".join(_raised(name, -power) for name, power in powers if power < 0)
        if below:
            return Unit(f"{above or 1}/" + (f"({below})" if "·" in below else below), size)
        return Unit(above, size)


def _raised(name: str, power: int) -> str:
    return name if power == 1 else name + str(power).translate(_RAISE)


def base_unit(text: str, wanted: Dimension) -> Unit:
    """The project's unit of force or of length, under its usual name."""
    unit = parse_unit(text, wanted)
    for name, size in (_FORCES if wanted == FORCE else _LENGTHS).items():
        if math.isclose(size, unit.size, rel_tol=1e-12):
            return Unit(name, size)
    raise UnitError(
        f"'{text}' cannot be a project's unit. Use one of {', '.join(_FORCES if wanted == FORCE else _LENGTHS)}."
    )


def ratio(unit: Unit, to: Unit) -> float:
    """What a number in ``unit`` is multiplied by to give it in ``to``, to the 15 digits that a spreadsheet keeps."""
    return 1.0 if unit is to else float(f"{unit.size / to.size:.15g}")
