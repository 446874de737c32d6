"""What the labels of someone's table mean, in their usual spellings."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from calcsheets.checking.locked import overhangs
from calcsheets.model.end_labels import EndLabels, bare_label
from calcsheets.model.frame import Frame
from calcsheets.model.units import Dimension, Unit, UnitError, parse_unit
from calcsheets.model.values import BadValue, Marks, Reading, reading_of, shown_step


class Kind(Enum):
    STIFFNESS = auto()
    FACTOR = auto()
    CARRY_FACTOR = auto()
    FIXED = auto()
    DRAFT = auto()  # fixed-end moments that a later line adds up, or modifies for pinned ends
    BALANCE = auto()
    CARRY = auto()
    STEP = auto()  # a balance, a carry-over or both: the numbers say which
    COUPLE = auto()
    TOTAL = auto()
    START = auto()  # of each member, in a list of members
    END = auto()
    BLANK = auto()
    OTHER = auto()


STEPS = (Kind.BALANCE, Kind.CARRY, Kind.STEP, Kind.BLANK)
# The first that matches counts. Labels are in lower case, without dots, and with a space for any other mark.
_KINDS = (
    (Kind.COUPLE, r"couple|(applied|external|joint) moment"),
    (Kind.OTHER, r"error|check|unbal|out of bal|shear|length|^(span|l|i|ei|e|w|p)$|(sum|σ) ?k|joint sum"),
    (Kind.CARRY_FACTOR, r"\bcofs?\b|(carry ?over|\bco|\bc o) factor|übertragungs(zahl|faktor)|到達率"),
    (
        Kind.FACTOR,
        r"\bdfs?\b|\bd f\b|dist\w* (factor|coef|ratio)|^factors?$|^[αμ]$|verteilungs(zahl|faktor)|分[配割]率",
    ),
    (Kind.STIFFNESS, r"stiff|^(rel\w* )?k\b|^\d?e?i l$|steifigkeit|剛[比度]"),
    (Kind.FIXED, r"\bfems?\b|\bf e m\b|fixed ?end|fixing|^(m ?f|fm|initial( moments?)?)$|einspann|固定端"),
    (
        Kind.TOTAL,
        r"total|\bsum|final|^[σ∑]|result|answer|"
        r"^(end |support |bending |net |design |ultimate |factored )?(m|moments?)$|endmoment|合計",
    ),
    (Kind.STEP, r"(bal|dist|rel)\w* (\w+ )?(and )?(co|c o|carry)\b"),
    (Kind.CARRY, r"\bcom?\b|\bc o\b|carr(y|ied)|^[ct]$|übertrag|到達|伝達"),
    (Kind.BALANCE, r"\bbal|\bdist|\brel(ease|ax)?\b|unlock|^(dm|bm)$|ausgleich|分配|分割"),
    (Kind.STEP, r"cycle|step|iter|round|joint|node|^[bd]$"),
    (Kind.START, r"^(m )?(start|left|near|i)( end)?( moment)?$|^mi$"),
    (Kind.END, r"^(m )?(end|right|far|j)( end)?( moment)?$|^mj$"),
)
_REACTIONS = {
    "reaction Fy": r"r|v|[rf] ?[yvz]|(vertical )?reactions?( [rf]?[yv])?|vertical",
    "reaction Fx": r"h|[rf] ?[xh]|horizontal( reactions?)?|reactions? [rf]?[xh]",
    "reaction M": r"m|mz|mr|rm|(reaction |support |fixing )?moments?|reactions? m|moment reactions?",
}
_STAGE = re.compile(r"sway|correct|prop|held|stage|arbitrary|assumed|trial")
_FRACTION = re.compile(r"([-+]?\d{1,6}) ?/ ?([1-9]\d{0,5})")
_VULGAR = {"½": 1 / 2, "⅓": 1 / 3, "⅔": 2 / 3, "¼": 1 / 4, "¾": 3 / 4}


class Target(NamedTuple):
    """What a label names. A bare member or node has no quantity."""

    quantity: str = ""
    member: int = -1
    side: int = -1
    node: int = -1
    is_plain: bool = False  # whether it says by itself that it is a moment or a reaction


def number_in(value: object, number_format: str = "") -> Reading | None:
    if isinstance(value, str):
        value = text = value.strip(" ←→↔<>")  # arrows show where a moment is carried
        if fraction := _FRACTION.fullmatch(text):
            return Reading(int(fraction[1]) / int(fraction[2]), "", 1e-12)
        if text in _VULGAR:
            return Reading(_VULGAR[text], "", 1e-12)
    elif isinstance(value, bool) or not isinstance(value, int | float):
        return None
    try:
        reading = reading_of(value, Marks())
    except BadValue:
        return None
    if re.match(r"st\b|nd\b|rd\b|th\b", reading.unit) or len(reading.unit) > 7:  # such as: 1st balance
        return None
    step = shown_step(reading.number, number_format) if number_format and not isinstance(value, str) else None
    return Reading(reading.number, reading.unit, step or reading.step)


@lru_cache(maxsize=256)
def unit_in(text: str, dimension: Dimension) -> Unit | None:
    """The unit that a label has in brackets, such as FEM (kip-in)."""
    for words in re.findall(r"[(\[]([^()\[\]]+)[)\]]", text):
        try:
            return parse_unit(words.strip(), dimension)
        except UnitError:
            continue
    return None


def _words(label: str) -> str:
    text = re.sub(r"\(.*?\)|\[.*?]|\bk(n|ip) ?[·.-]?(m|ft)?\b", " ", label.casefold()).replace(".", "")
    return " ".join(re.sub(r"[^\w∑]|_|(?<=[^\W\d])\d+|\b\d+(st|nd|rd|th)?\b", " ", text).split())


@lru_cache(maxsize=256)
def kind_of(label: str) -> Kind:
    words = _words(label)
    if not words:
        return Kind.BLANK
    return next((kind for kind, pattern in _KINDS if re.search(pattern, words)), Kind.OTHER)


def is_stage(label: str) -> bool:
    """Whether it names one stage of a sway analysis."""
    return bool(_STAGE.search(label.casefold())) and "final" not in label.casefold()


def reaction_of(label: str) -> str | None:
    words = _words(label)
    return next((name for name, pattern in _REACTIONS.items() if re.fullmatch(pattern, words)), None)


class Labels:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.ends = EndLabels((frame.nodes[start], frame.nodes[end]) for start, end in frame.ends.tolist())
        self.nodes = {name: node for node, name in enumerate(frame.nodes)}
        self.members = {name: member for member, name in enumerate(frame.members)}
        self._known: dict[str, Target | None] = {}

    def target(self, text: str) -> Target | None:
        if text not in self._known:
            lines = text.strip().splitlines()
            self._known[text] = next(filter(None, map(self._target, [text, *lines[::-1]])), None)
        return self._known[text]

    def node(self, text: object) -> int | None:
        name = f"{text:g}" if isinstance(text, int | float) else str(text).strip()
        return self.nodes.get(re.sub(r"^(joint|node|support) ", "", name, flags=re.IGNORECASE))

    def between(self, near: int | None, far: int | None) -> Target | None:
        """The end at one node of the member that joins it to another."""
        if near is None or far is None:
            return None
        end = self.ends.find(f"{self.frame.nodes[near]},{self.frame.nodes[far]}")
        return Target("end moment", *end) if end else None

    def _overhang(self) -> Target | None:
        """The supported end of the only one."""
        hanging = overhangs(self.frame)
        roots = np.argwhere(hanging[:, None] & np.isin(self.frame.ends, self.frame.ends[~hanging])).tolist()
        return Target("end moment", roots[0][0], roots[0][1]) if len(roots) == 1 else None

    def _target(self, text: str) -> Target | None:
        label = bare_label(text)
        if len(label) > 40:
            return None
        if end := self.ends.find(text):
            return Target("end moment", *end, is_plain=self.ends.moment(text) == end)
        if (node := self.node(label)) is not None:
            return Target(node=node)
        if label in self.members:
            return Target(member=self.members[label])
        if re.fullmatch(r"cant(ilever|\.)?|overhang", label, re.IGNORECASE):
            return self._overhang()
        return self._at_node(label)

    def _at_node(self, label: str) -> Target | None:
        """RA, R_Ay, Ax, H at A, and so on."""
        for start in range(len(label)):
            for stop in range(len(label), start, -1):
                node, axis = self.nodes.get(label[start:stop]), label[stop:].strip(" ,")
                if node is None or axis not in ("", "x", "y", "z", "h", "v"):
                    continue
                before = re.sub(r" at $", "", label[:start]).strip(" ,")
                if axis and before in ("", "R", "F"):
                    before = f"r{axis}"
                elif axis or (before[-1:].islower() and len(before) > 2 and label[start - 1] != " "):
                    continue
                if quantity := reaction_of(before):
                    return Target(quantity, node=node, is_plain=True)
        return None
