"""What is wrong with an input, and where."""

from collections.abc import Iterable
from difflib import SequenceMatcher, get_close_matches
from typing import NamedTuple

MOST_PROBLEMS = 500


class Problem(NamedTuple):
    """A message and its place: a cell such as ``Members!C7``, a sheet, or None for the whole file."""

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


class Problems:
    """Collects errors and warnings, so that one run lists them all."""

    def __init__(self) -> None:
        self.errors: dict[Problem, None] = {}
        self.warnings: dict[Problem, None] = {}

    def error(self, cell: str | None, message: str) -> None:
        self.errors[Problem(cell, message)] = None
        if len(self.errors) >= MOST_PROBLEMS:
            raise InputError(
                [*self.errors, Problem(None, f"Stopped after {MOST_PROBLEMS} problems. Mend these first.")]
            )

    def warn(self, cell: str | None, message: str) -> None:
        if len(self.warnings) < MOST_PROBLEMS:
            self.warnings[Problem(cell, message)] = None

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(self.errors, self.warnings)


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
    match = nearest(word, names)
    if match is not None:
        return f" Did you mean '{match}'?"
    return f" Known: {listing(names, 16)}." if names else ""


def listing(names: Iterable[str], most: int = 8) -> str:
    items = list(names)
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest
