"""What a command has to say, and its exit status."""

import codecs
import json
import sys
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from calcsheets.model.problems import InputError, Problem

GOOD, FAILED, REFUSED = 0, 1, 2
MOST_WARNINGS = 30
_STAND_INS = {
    "−": "-",
    "·": ".",
    "×": "x",
    "λ": "lambda",
    "√": "sqrt",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "±": "+/-",
    "→": "->",
    "–": "-",
    "—": "-",
    "⁄": "/",
    "°": " deg",
    "∞": "infinity",
    "∫": "integral ",
    "′": "'",
    "Σ": "sum ",
}


def _spelt(character: str) -> str:
    """A Greek letter by its name, and other signs by their stand-ins."""
    name = unicodedata.name(character, "")
    if character in _STAND_INS or not name.startswith("GREEK"):
        return _STAND_INS.get(character, character)
    letter = name.split()[-1]
    return letter.capitalize() if character.isupper() else letter.lower()


def _stand_ins(error: UnicodeError) -> tuple[str, int]:
    """Plain spellings for what a console's code page lacks."""
    assert isinstance(error, UnicodeEncodeError)
    text = unicodedata.normalize("NFKD", error.object[error.start : error.end])
    text = "".join(_spelt(character) for character in text if not unicodedata.combining(character))
    return text.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error("calcsheets", _stand_ins)


@dataclass
class Outcome:
    status: int = GOOD
    text: str = ""
    data: dict[str, Any] = field(default_factory=dict)  # for --json
    warnings: list[Problem] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)  # about files: said after the text, or beside the JSON

    def tell(self, notice: object | None) -> None:
        if notice is not None:
            self.notices.append(str(notice))

    def _refusal(self) -> dict[str, Any]:
        """A warning often explains it: a sheet is missing because it was not read."""
        data = {"errors": [error._asdict() for error in self.errors]}
        if self.warnings:
            data["warnings"] = [warning._asdict() for warning in self.warnings]
        return data

    def show(self, as_json: bool = False, file: str | None = None) -> int:
        """Prints it. ``file`` tells one model from the others in the same run."""
        prefix = f"{file}: " if file else ""
        more = len(self.warnings) - MOST_WARNINGS
        lines = [f"{prefix}warning: {warning}" for warning in self.warnings[:MOST_WARNINGS]]
        if more > 0:
            lines.append(f"{prefix}warning: and {more} more.")
        lines += [f"{prefix}error: {error}" for error in self.errors]
        if lines:
            print("\n".join(lines), file=sys.stderr, flush=True)
        if as_json:
            data = self._refusal() if self.status == REFUSED else self.data
            print(json.dumps(({"file": file} if file else {}) | data, allow_nan=False), flush=True)
        elif self.text:
            print(prefix + self.text, flush=True)
        for notice in self.notices:
            print(prefix + notice, file=sys.stderr if as_json else sys.stdout, flush=True)
        return self.status


def attempt(work: Callable[[], Outcome]) -> Outcome:
    try:
        return work()
    except InputError as error:
        return Outcome(REFUSED, warnings=list(error.warnings), errors=list(error.problems))
    except OSError as error:
        what = f"'{error.filename}'" if error.filename else "A file"
        message = f"{what} cannot be used: {error.strerror or error}. Check it, or choose another place with -o."
        return Outcome(REFUSED, errors=[Problem(None, message)])
    except MemoryError:
        return Outcome(REFUSED, errors=[Problem(None, "There is not enough memory for this model. Solve fewer cases.")])
    except Exception as error:  # one model's fault must not stop the others, or a watch
        message = (
            f"calcsheets could not finish ({type(error).__name__}: {error}). Check the model for extreme values. "
            "If it is sound, this is a fault of the program: solving it from Python shows where."
        )
        return Outcome(REFUSED, errors=[Problem(None, message)])
