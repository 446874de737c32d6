"""What a header may mean on each kind of sheet.

Beside its declared columns, a sheet may have columns that stand in for them, which the reading turns into the declared
ones: a hinge column for each end, z for y, or E on a member's row.
"""

from dataclasses import dataclass, replace
from functools import cache
from itertools import product

from calcsheets.model.headers import match_name
from calcsheets.model.schema import FORMAT, Field, SheetSpec
from calcsheets.model.sheets import settings, sheets
from calcsheets.model.sheets.frame import YES_NO
from calcsheets.model.words import key_of, term, words

OWN_NAME, SYNONYM, ALIAS, GUESS = range(4)  # of two headers for one column, the lower rank is read
ENDS = ("start", "end")
MEMBER_PROPERTIES = ("E", "A", "I", "material")
UPRIGHT = {"z": "y", "Fz": "Fy", "My": "M", "uz": "uy", "ry": "rz"}  # what each stands for where z is up
ONE_WAY = ("tension", "compression")
MEASURE = Field("measure", "choice", "", choices={"absolute": (), "relative": ()})


@dataclass(frozen=True)
class Meaning:
    field: Field
    sheet: str  # whose column it is. A node's row may also hold its support and its loads
    rank: int = ALIAS
    one: str = ""  # what a 1 means, where the header says: fixed or free
    springs: bool = True  # whether a column of numbers alone is taken for springs, and not for results


def spec_named(name: str) -> SheetSpec:
    return next(spec for spec in sheets() if spec.name == name)


@cache
def meanings(spec: SheetSpec, format_number: int, aliases: bool) -> dict[str, Meaning]:
    """Each word's meaning, under its key. Without ``aliases``, only the declared names and synonyms."""
    fields = [column for column in spec.fields if column.since <= format_number]
    found: dict[str, Meaning] = {}
    if spec.name == "Members":
        found |= _hinge_per_end(aliases)
    if aliases:
        found = _stand_ins(spec, fields) | _aliases(spec, fields) | found
    for column in fields:
        found |= {key_of(word): Meaning(column, spec.name, SYNONYM) for word in column.synonyms}
    return found | {key_of(column.name): Meaning(column, spec.name, OWN_NAME) for column in fields}


def _aliases(spec: SheetSpec, fields: list[Field]) -> dict[str, Meaning]:
    found: dict[str, Meaning] = {}
    first = next((column for column in fields if column.kind in ("id", "ref") and column.required), None)
    if first:
        found |= dict.fromkeys(term("index"), Meaning(first, spec.name, GUESS))
    turned = [replace(c, name=name) for name, upright in UPRIGHT.items() for c in fields if c.name == upright]
    for column in (*fields, *turned):
        if column.kind == "restraint":
            found |= _restraint_words(column, spec.name)
        for word in (*words("COLUMNS", column.name), *words("COLUMNS", f"{spec.name}.{column.name}")):
            found[word] = Meaning(column, spec.name)
    return found


def _pairs(first: tuple[str, ...], second: tuple[str, ...]) -> list[str]:
    """Each word of one with each of the other, in either order."""
    return [word for a, b in product(first, second) for word in (a + b, b + a)]


def _restraint_words(column: Field, sheet: str) -> dict[str, Meaning]:
    axis, marks = term(column.name), Meaning(column, sheet, springs=False)
    found = dict.fromkeys([*axis, *_pairs(term("boundary"), axis)], marks)
    found |= dict.fromkeys(_pairs(term("holding"), axis), replace(marks, one="fixed"))
    found |= dict.fromkeys(_pairs(term("freeing"), axis), replace(marks, one="free"))
    found |= dict.fromkeys(_pairs(term("spring"), axis), Meaning(column, sheet))
    if column.name == "ux":  # R is for restraint, unless another column gives uy: then it is for rotation
        found["rx"] = replace(marks, rank=GUESS)
    if column.name in ("ux", "uy", "uz"):
        found[f"f{column.name[1]}"] = replace(marks, rank=GUESS)
    return found


def _hinge_per_end(aliases: bool) -> dict[str, Meaning]:
    """Under ``hinge``, yes means hinged. Under ``connection`` it could mean either, so only words will do."""
    found: dict[str, Meaning] = {}
    for end in ENDS:
        worded = {"yes": (*term("hinged"), end), "no": term("continuous")}
        either = {answer: (*said, *YES_NO[answer]) for answer, said in worded.items()}
        hinge = Meaning(Field(f"{end} hinge", "choice", "", choices=either), "Members")
        found |= {word + at: hinge for word, at in product(term("hinge"), term(end))}
        if aliases:
            choices = {"hinged": worded["yes"], "continuous": worded["no"]}
            connection = Meaning(Field(f"{end} hinge", "choice", "", choices=choices), "Members")
            found |= dict.fromkeys(_pairs(term("connection"), term(end)), connection)
            found |= dict.fromkeys(_pairs(term("hinge"), term(end)), hinge)
    return found


def _stand_ins(spec: SheetSpec, fields: list[Field]) -> dict[str, Meaning]:
    found: dict[str, Meaning] = {}
    if spec.name == "Nodes":
        found |= _on_node_rows()
    if spec.name == "Members":
        found |= {word: Meaning(meaning.field, "Members") for word, meaning in member_properties().items()}
    if spec.name in ("Point loads", "Line loads"):
        found |= dict.fromkeys(words("COLUMNS", MEASURE.name), Meaning(MEASURE, spec.name))
    for way in ONE_WAY:
        if any(column.name == "acts" and way in column.choices for column in fields):
            flag = Meaning(Field(f"{way} only", "choice", "", choices=YES_NO), spec.name)
            found |= dict.fromkeys((f"{way}only", f"only{way}"), flag)
    return found


@cache
def member_properties() -> dict[str, Meaning]:
    known = meanings(spec_named("Sections"), FORMAT, True)
    return {word: meaning for word, meaning in known.items() if meaning.field.name in MEMBER_PROPERTIES}


def _on_node_rows() -> dict[str, Meaning]:
    found: dict[str, Meaning] = {}
    for sheet in ("Supports", "Node loads"):
        for word, meaning in meanings(spec_named(sheet), 1, True).items():
            is_spring = meaning.springs and (meaning.rank == ALIAS or word.startswith("k"))
            is_plain_force = sheet == "Supports" and meaning.rank == GUESS and word != "rx"
            if meaning.field.name not in ("node", "angle") and not is_plain_force and word not in ("x", "y", "z", "h"):
                found[word] = replace(meaning, rank=max(meaning.rank, ALIAS), springs=is_spring)
    return found


@cache
def setting_meanings(structure: str | None, format_number: int) -> dict[str, Field]:
    known = settings(structure, format_number)
    found: dict[str, Field] = {}
    for setting in known if format_number > 1 else ():
        found |= dict.fromkeys(words("COLUMNS", f"Project.{setting.name}"), setting)
    for setting in known:
        found |= dict.fromkeys(map(key_of, setting.synonyms), setting)
    return found | {key_of(setting.name): setting for setting in known}


@cache
def _known_words(specs: tuple[SheetSpec, ...]) -> dict[str, Field]:
    found = dict(setting_meanings(None, FORMAT))
    for spec in specs:
        found |= {word: meaning.field for word, meaning in meanings(spec, FORMAT, True).items()}
    return found


def is_known_word(text: str) -> bool:
    """Whether it names a column of any sheet, or a setting."""
    return match_name(text, _known_words(_every_sheet())) is not None


@cache
def _every_sheet() -> tuple[SheetSpec, ...]:
    return tuple(sheets())
