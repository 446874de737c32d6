"""What checking someone's numbers finds."""

from dataclasses import dataclass, field
from typing import Literal

from calcsheets.working.numbers import number_text

Verdict = Literal[
    "agrees", "close", "wrong", "carried forward", "blank", "not marked", "overwritten", "altered", "edited", "stale"
]
Cause = Literal[
    "sign-convention",
    "common-factor",
    "swapped-ends",
    "slip",
    "axial-strain",
    "load-omitted",
    "load-misplaced",
    "load-size",
    "load-projection",
    "load-factor",
    "settlement",
    "fixed-end-moment",
    "stiffness",
    "distribution-factor",
    "carry-over",
    "support",
    "sway-ignored",
    "stopped-early",
    "first-order",
    "superposition",
]


@dataclass(frozen=True)
class Mark:
    """A verdict on one cell, such as ``Claims!G4``."""

    cell: str
    verdict: Verdict
    value: float | str | None
    expected: float | str | None
    what: str = ""  # the cell's meaning, in words
    comment: str = ""
    is_slip: bool = False  # it differs from what is expected as a slip of the pen would


@dataclass(frozen=True)
class Finding:
    text: str
    cells: tuple[str, ...] = ()
    causes: tuple[Cause, ...] = ()  # those that explain the numbers equally well


@dataclass
class Review:
    """Any finding means that something is wrong. The likeliest cause comes first."""

    claims: list[Mark] = field(default_factory=list)
    cells: list[Mark] = field(default_factory=list)  # of a worksheet, or of an audited workbook
    findings: list[Finding] = field(default_factory=list)
    done: list[str] = field(default_factory=list)  # what was checked, a sentence each
    unrecognised: list[str] = field(default_factory=list)  # cells with numbers, beside someone's own tables
    rough: float = 0.0  # the error of sound but rough work, as a share of the largest value of its kind
    is_unfinished: bool = False  # someone's own calculation stops before its results

    def extend(self, other: "Review") -> None:
        self.claims += other.claims
        self.cells += other.cells
        self.findings += other.findings
        self.done += other.done
        self.unrecognised += other.unrecognised
        self.is_unfinished |= other.is_unfinished
        self.rough = max(self.rough, other.rough)

    @property
    def status(self) -> str:
        count = len(self.findings)
        if count:
            return f"{count} finding{'s' if count > 1 else ''}"
        is_partial = self.unrecognised or any(mark.verdict == "not marked" for mark in self.cells)
        if not is_partial and (self.is_unfinished or any(mark.verdict == "blank" for mark in self.cells)):
            text = "Nothing is wrong in what is filled in"
        else:
            text = "Nothing is wrong in what could be marked" if is_partial else "Nothing is wrong"
        return f"{text}, but the result is rough: up to {percent(self.rough)} out" if self.rough else text


def tally(marks: list[Mark]) -> str:
    """Such as "12 agree, 1 close, 2 wrong"."""
    verdicts = [mark.verdict for mark in marks]
    counts = {verdict: verdicts.count(verdict) for verdict in sorted(set(verdicts))}
    return ", ".join(f"{n} {'agree' if verdict == 'agrees' and n > 1 else verdict}" for verdict, n in counts.items())


def shown(value: float | str | None, figures: int = 6) -> str:
    """A value in a sentence. A number has the minus that would be typed in a cell."""
    if isinstance(value, int | float):
        return number_text(value, figures, trimmed=True).replace("−", "-")
    return value or ""


def percent(share: float) -> str:
    return f"{100 * share:.0f} %" if share >= 0.095 else f"{max(100 * share, 0.1):.1f} %"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
