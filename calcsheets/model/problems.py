"""What is wrong with an input, and where."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher, get_close_matches
from typing import NamedTuple

MOST_PROBLEMS = 500
MOST_ALIKE = 5  # more problems than this, of one kind in one column, are given as one
_CELL = re.compile(r"(?P<column>.*![A-Z]+)(?P<row>\d+)", re.S)
_PARTICULARS = re.compile(r"(?<!\w)'.*?'(?!\w)|-?\d+(?:[.,]\d+)*(?:e[-+]?\d+)?")


class Problem(NamedTuple):
    """A message and its place: a cell such as ``Members!C7``, a range, a sheet, or None for the whole file."""

    cell: str | None
    message: str

    def __str__(self) -> str:
        return f"{self.cell}: {self.message}" if self.cell else self.message


class InputError(Exception):
    """The model is refused. ``problems`` lists every reason found."""

    def __init__(self, problems: Iterable[Problem], warnings: Iterable[Problem] = ()) -> None:
        self.problems, self.warnings = tuple(problems), tuple(warnings)  # a warning often explains a refusal
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class FileError(InputError):
    """A file cannot be read or written."""


def refusal(cell: str | None, message: str) -> InputError:
    return InputError([Problem(cell, message)])


def file_error(message: str) -> FileError:
    return FileError([Problem(None, message)])


class Unread(NamedTuple):
    """Filled cells that are neither read nor plainly a note."""

    cells: str  # such as Forces!A1:C2
    what: str  # such as: the sheet 'Forces'
    advice: str  # how to have it read, or to silence it

    @property
    def warning(self) -> Problem:
        return Problem(self.cells, f"Not read: {self.what}. {self.advice}")


class _Gathered:
    """Problems in the order found. Many of one kind in one column are given as one, with their range."""

    def __init__(self) -> None:
        self.kinds: dict[tuple[str | None, str], dict[Problem, None]] = {}

    def add(self, problem: Problem) -> None:
        cell = _CELL.fullmatch(problem.cell or "")
        if cell:
            first_sentence = _PARTICULARS.sub("", problem.message).partition(". ")[0].rstrip(".")
            self.kinds.setdefault((cell["column"], first_sentence), {})[problem] = None
        else:
            self.kinds.setdefault(problem, {})[problem] = None

    def listed(self) -> list[Problem]:
        found: list[Problem] = []
        for alike in self.kinds.values():
            found += _as_one(list(alike)) if len(alike) > MOST_ALIKE else alike
        return found


def _as_one(alike: list[Problem]) -> list[Problem]:
    cells = [cell for problem in alike if (cell := _CELL.fullmatch(problem.cell or ""))]
    rows = sorted({int(cell["row"]) for cell in cells})
    if len(rows) <= MOST_ALIKE:
        return alike
    column = cells[0]["column"]
    which = f"All {len(rows):,} cells are alike"
    if rows[-1] - rows[0] >= len(rows):
        which = f"{len(rows):,} cells are alike, in rows {listing(map(str, rows))}"
    span = f"{column}{rows[0]}:{column.rpartition('!')[2]}{rows[-1]}"
    return [Problem(span, f"{which}. In row {cells[0]['row']}: {alike[0].message}")]


class Problems:
    """Collects errors and warnings, so that one run lists them all."""

    def __init__(self) -> None:
        self._errors, self._warnings = _Gathered(), _Gathered()
        self.unread: list[Unread] = []

    @property
    def errors(self) -> list[Problem]:
        return self._errors.listed()

    @property
    def warnings(self) -> list[Problem]:
        """What was not read comes first."""
        return [*(unread.warning for unread in self.unread), *self._warnings.listed()]

    def error(self, cell: str | None, message: str) -> None:
        self._errors.add(Problem(cell, message))
        if len(self._errors.kinds) >= MOST_PROBLEMS:
            raise InputError([*self.errors, Problem(None, f"Stopped after {MOST_PROBLEMS} problems. Fix these first.")])

    def warn(self, cell: str | None, message: str) -> None:
        if len(self._warnings.kinds) < MOST_PROBLEMS:
            self._warnings.add(Problem(cell, message))

    def not_read(self, cells: str, what: str, advice: str) -> None:
        if (unread := Unread(cells, what, advice)) not in self.unread:
            self.unread.append(unread)

    def raise_errors(self) -> None:
        if self._errors.kinds:
            raise InputError(self.errors, self.warnings)


def misspelt(text: str, known: Iterable[str]) -> str | None:
    """The known name that a slip in one long word would give this text. As is not a slip for A, nor Mx for M."""
    typed = text.casefold().split()
    for name in known:
        words = name.casefold().split()
        differing = [(a, b) for a, b in zip(typed, words, strict=False) if a != b]
        if len(typed) == len(words) and len(differing) == 1 and _is_slip(*differing[0]):
            return name
    return None


def _is_slip(typed: str, word: str) -> bool:
    """One letter added, dropped or changed, or two swapped, after the first."""
    if not typed.isalpha() or typed[0] != word[0] or max(len(typed), len(word)) < 5:
        return False
    same = next((i for i, (a, b) in enumerate(zip(typed, word, strict=False)) if a != b), min(len(typed), len(word)))
    a, b = typed[same:], word[same:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[:2][::-1] and a[2:] == b[2:])


def nearest(word: str, known: Iterable[str], cutoff: float = 0.5) -> str | None:
    """The known word most like ``word``, ignoring case."""
    folded = {name.casefold(): name for name in known}
    wanted = word.casefold()
    if wanted in folded:
        return folded[wanted]
    candidates = list(folded)
    if len(candidates) > 500:  # a large model may hold hundreds of wrong ids
        candidates = [name for name in candidates if name[:2] == wanted[:2] or name[-2:] == wanted[-2:]][:500]
    found = get_close_matches(wanted[:100], candidates, n=5, cutoff=cutoff)
    found.sort(key=lambda name: (-SequenceMatcher(None, name, wanted[:100]).ratio(), name[:1] != wanted[:1]))
    return folded[found[0]] if found else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence, with a leading space, that offers the nearest match or else a few of the known words."""
    names = list(known)
    match = _reversed_among(word, names) or nearest(word, names)
    if match is not None:
        return f" Did you mean '{match}'?"
    return f" Known: {listing(names, 16)}." if names else ""


def _reversed_among(word: str, names: list[str]) -> str | None:
    """A member that was named from its other end: A-B for B-A, or AB for BA."""
    start, dash, end = word.casefold().partition("-")
    if not dash:
        start, end = start[: len(start) // 2], start[len(start) // 2 :]
    known = {name.casefold(): name for name in names}
    return None if word.casefold() in known else known.get(f"{end}{dash}{start}")


def counted(count: int, noun: str) -> str:
    """Such as "1 row" or "3 rows"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def listing(names: Iterable[str], most: int = 8) -> str:
    items = list(names)
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest
