"""Materials by name, with the mean values that their codes give for analysis."""

import re
from dataclasses import dataclass, replace
from functools import cache

from calcsheets.model.problems import nearest
from calcsheets.model.schema import fold
from calcsheets.model.units import POUND, PSI, STANDARD_GRAVITY

_GPA = 1e9
_PCF = POUND / 0.3048**3
_PER_FAHRENHEIT = 1.8


class UnknownName(ValueError):
    """The text names nothing in the catalogue. The message says what to type."""


@dataclass(frozen=True)
class Material:
    name: str
    E: float
    G: float
    unit_weight: float
    alpha: float


EUROPEAN_STEEL = Material("EN steel", 210 * _GPA, 81 * _GPA, 7850 * STANDARD_GRAVITY, 12e-6)
AMERICAN_STEEL = Material("ASTM steel", 29e6 * PSI, 11.2e6 * PSI, 490 * _PCF, 6.5e-6 * _PER_FAHRENHEIT)
JAPANESE_STEEL = Material("JIS steel", 205 * _GPA, 79 * _GPA, 7850 * STANDARD_GRAVITY, 12e-6)
_ALUMINIUM = Material("aluminium", 70 * _GPA, 27 * _GPA, 2700 * STANDARD_GRAVITY, 23e-6)

# Grades of one family share their elastic constants. The group is the grade without its quality letters.
_GRADES = (
    (r"(?:steel)?(s(?:235|275|355|420|450|460|690))(?:[jkmnq][a-z0-9]{0,4})?", EUROPEAN_STEEL),
    (r"(?:steel)?(?:astm)?(a(?:36|53|500|572|588|709|913|992|1085))(?:gr(?:ade)?)?(?:[a-c]|\d\dw?)?", AMERICAN_STEEL),
    (r"(?:steel)?((?:ss|sn|sm|stk|stkr|stkn)(?:400|490|520|570)|bcr295|bcp235|bcp325)[a-cwy]{0,2}", JAPANESE_STEEL),
)
# EN 1992-1-1, Table 3.1: the cube strength and Ecm in GPa, by cylinder strength. 28 and 32 are by its formula.
_CONCRETES = {
    12: (15, 27), 16: (20, 29), 20: (25, 30), 25: (30, 31), 28: (35, 32), 30: (37, 33), 32: (40, 33), 35: (45, 34),
    40: (50, 35), 45: (55, 36), 50: (60, 37), 55: (67, 38), 60: (75, 39), 70: (85, 41), 80: (95, 42), 90: (105, 44),
}  # fmt: skip
# EN 338 and EN 14080: the mean E along the grain in GPa, and the mean density in kg/m³.
_SOFTWOODS = {
    14: (7, 350), 16: (8, 370), 18: (9, 380), 20: (9.5, 400), 22: (10, 410), 24: (11, 420), 27: (11.5, 430),
    30: (12, 460), 35: (13, 470), 40: (14, 480),
}  # fmt: skip
_GLULAMS = {
    "GL24h": (11.5, 420), "GL28h": (12.6, 460), "GL30h": (13.6, 480), "GL32h": (14.2, 490),
    "GL24c": (11, 400), "GL28c": (12.5, 420), "GL30c": (13, 430), "GL32c": (13.5, 440),
}  # fmt: skip
_EXAMPLES = "steel, S355, A992, SN400, C30/37, 4000 psi, C24, GL28h or aluminium"


def find_material(text: str, steel: Material = EUROPEAN_STEEL) -> Material:
    """``steel`` is what that word alone means. Raises UnknownName."""
    word = fold(text)
    if word in ("steel", "structuralsteel"):
        return steel
    if word in _listed():
        return _listed()[word]
    for pattern, family in _GRADES:
        if found := re.fullmatch(pattern, word):
            return replace(family, name=found[1].upper())
    if re.fullmatch(r"alu(?:mini?um)?|(?:alu(?:mini?um)?)?(?:en)?(?:aw)?[567]0\d\d(?:[th]\d+)?", word):
        return _ALUMINIUM
    if found := re.fullmatch(r"(?:concrete)?\W*(\d{1,5}(?:\.\d+)?)\s*(psi|ksi)\W*(?:concrete)?", text.casefold()):
        strength = float(found[1]) * (1000 if found[2] == "ksi" else 1)
        if 2000 <= strength <= 12000:
            return _american_concrete(strength)
    raise UnknownName(_advice(text))


def _american_concrete(psi: float) -> Material:
    """Of normal weight, by ACI 318."""
    modulus = 57000 * psi**0.5 * PSI
    return Material(f"{psi:g} psi concrete", modulus, modulus / 2.4, 150 * _PCF, 5.5e-6 * _PER_FAHRENHEIT)


@cache
def _listed() -> dict[str, Material]:
    """By folded name. A class such as C30, which both concrete and timber have, needs its word or its cube strength."""
    found = {fold(steel.name): steel for steel in (EUROPEAN_STEEL, AMERICAN_STEEL, JAPANESE_STEEL)}
    for strength, (cube, modulus) in _CONCRETES.items():
        concrete = Material(f"C{strength}/{cube}", modulus * _GPA, modulus * _GPA / 2.4, 25e3, 10e-6)
        found[fold(concrete.name)] = concrete
        for grade in (fold(concrete.name), f"c{strength}"):
            found[f"concrete{grade}"] = found[f"{grade}concrete"] = concrete
        if strength not in _SOFTWOODS:
            found[f"c{strength}"] = concrete
    for strength, (along, density) in _SOFTWOODS.items():
        timber = Material(f"timber C{strength}", along * _GPA, along * _GPA / 16, density * STANDARD_GRAVITY, 5e-6)
        found[f"timberc{strength}"] = found[f"c{strength}timber"] = timber
        if strength not in _CONCRETES:
            found[f"c{strength}"] = timber
    for name, (along, density) in _GLULAMS.items():
        glulam = Material(name, along * _GPA, 0.65 * _GPA, density * STANDARD_GRAVITY, 5e-6)
        found[fold(name)] = found[fold(f"glulam {name}")] = found[fold(f"timber {name}")] = glulam
    found["timber"] = found["softwood"] = found["timberc24"]
    found["glulam"] = found["gl24h"]
    return found


def _advice(text: str) -> str:
    word = fold(text)
    if f"timber{word}" in _listed() and f"concrete{word}" in _listed():
        concrete, timber = _listed()[f"concrete{word}"], _listed()[f"timber{word}"]
        return f"'{text}' is a class of concrete and of timber. Write '{concrete.name}' or '{timber.name}'."
    if word == "concrete":
        return "Concrete needs its class, such as C30/37 or 4000 psi."
    names = ["steel", "S235", "S275", "S355", "S460", "A36", "A992", "SS400", "SN400", "SN490", "aluminium", "timber"]
    match = nearest(text, [*names, *(material.name for material in _listed().values())], 0.6)
    hint = f"Did you mean '{match}'?" if match else f"Write one such as {_EXAMPLES}, or give E."
    return f"'{text}' is not a known material. {hint}"
