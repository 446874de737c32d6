"""The combinations in one sentence, for page one."""

import re

from calcsheets.model.table import InputTable
from calcsheets.working.numbers import number_text

MOST_COMBINATIONS = 8
LONGEST_UNBROKEN = 60  # characters of one combination


def combinations_in_words(table: InputTable) -> str:
    """Empty if there are none, or too many. A name that is its own formula follows its kind, and is not spelt out."""
    if len(table) > MOST_COMBINATIONS:
        return ""
    parts, kind_said = [], None
    for row, name in enumerate(table["combination"]):
        terms = [_term(table[case][row], case) for case in table.others if table[case][row]]
        kind = table["kind"][row]
        if _terms_in(name) != _terms_in("+".join(terms)):
            text, kind_said = f"{name} = " + " + ".join(terms).replace("+ -", "− "), None
            text = text.replace(" = -", " = −")
        else:
            text, kind_said = f"{kind}: {name}" if kind and kind != kind_said else name, kind
        parts.append(text.replace(" ", "\u00a0") if len(text) < LONGEST_UNBROKEN else text)
    return f"Combinations. {'; '.join(parts)}." if parts else ""


def _term(factor: float, case: str) -> str:
    sign = "-" if factor < 0 else ""
    if abs(factor) == 1:
        return f"{sign}{case}"
    return f"{sign}{number_text(abs(factor), trimmed=True)}\u00a0{case}"


def _terms_in(formula: str) -> list[str]:
    """In order of the alphabet, without spaces or a factor of 1."""
    packed = re.sub(r"[\s×*]", "", formula).replace("−", "-").replace("-", "+-")
    return sorted(re.sub(r"^(-?)1(\.0+)?(?![\d.])", r"\1", term) for term in packed.split("+") if term)
