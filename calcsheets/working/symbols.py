"""Symbols with subscripts, and expressions written in them: −2m₁, 1/L₄."""

import re
from collections.abc import Callable

from calcsheets.working.expr import Expr, split_sign

# Control characters mark a subscript. The reader strips them from users' text, so no name can be mistaken for markup.
OPEN, CLOSE = "\x02", "\x03"
_SUBSCRIPT = re.compile(f"{OPEN}([^{CLOSE}]*){CLOSE}")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
PRECEDENCE = {
    "<": 0,
    "<=": 0,
    ">": 0,
    ">=": 0,
    "=": 0,
    "<>": 0,
    "+": 1,
    "-": 1,
    "sum": 1,
    "neg": 1,
    "*": 2,
    "/": 2,
    "^": 3,
}
ATOM = 4


def power_of_ten(power: int) -> str:
    """What follows a number's digits in place of E notation: ×10⁻⁶."""
    return f"×10{str(power).translate(_RAISED)}"


def sub(base: str, index: object) -> str:
    """A symbol with a subscript, for use in any title, label or sentence."""
    return f"{base}{OPEN}{index}{CLOSE}"


def runs(text: str) -> list[tuple[str, bool]]:
    """The pieces of a text, each with whether it is a subscript."""
    return [(piece, bool(index % 2)) for index, piece in enumerate(_SUBSCRIPT.split(text)) if piece]


def lower_digits(text: str) -> str:
    """The text with each subscript of digits alone in Unicode's lowered digits. Other subscripts stay marked."""
    if OPEN not in text:
        return text
    return _SUBSCRIPT.sub(
        lambda found: found[1].translate(_LOWERED) if re.fullmatch("[0-9]+", found[1]) else found[0], text
    )


def plain(text: str) -> str:
    """The text without markup: M₁₂, or M(A,B) where Unicode has no subscript."""
    return _SUBSCRIPT.sub(r"(\1)", lower_digits(text)) if OPEN in text else text


def in_symbols(expr: Expr, name: Callable[[Expr], str] = lambda expr: expr.symbol) -> str:
    """An expression written out down to the operands that have a symbol."""
    return _text(expr, name)[0]


def _text(expr: Expr, name: Callable[[Expr], str]) -> tuple[str, int]:
    def operand(arg: Expr, level: int) -> str:
        text, own = _text(arg, name)
        return text if own >= level else f"({text})"

    op, args = expr.op, expr.args
    if symbol := name(expr):
        return symbol, ATOM
    if op == "PI":
        return "π", ATOM
    if not args:
        text = expr.value if isinstance(expr.value, str) else f"{expr.value:.6g}".replace("-", "−")
        return text, 1 if text.startswith("−") else ATOM
    if op == "same":
        return _text(args[0], name)
    if op == "neg":
        return "−" + operand(args[0], 2), 1
    if op in ("+", "-", "sum"):
        text = operand(args[0], 1)
        for arg in args[1:]:
            negative, size = (True, arg) if op == "-" else split_sign(arg)
            text += f" − {operand(size, 2)}" if negative else f" + {operand(size, 1)}"
        return text, 1
    if op == "*":
        left, right = operand(args[0], 2), operand(args[1], 2)
        if _text(args[0], name)[1] == 2 and "/" in left:
            left = f"({left})"
        return left + ("×" if right[0].isdigit() else "" if left[-1] in f"0123456789){CLOSE}" else "·") + right, 2
    if op == "/":
        return f"{operand(args[0], 2)}/{operand(args[1], 3)}", 2
    if op == "^":
        power = operand(args[1], ATOM)
        return operand(args[0], ATOM) + (power.translate(_RAISED) if power.isdigit() else f"^{power}"), 3
    if op in PRECEDENCE:
        return f"{operand(args[0], 1)} {op} {operand(args[1], 1)}", 0
    return f"{'√' if op == 'SQRT' else op.lower()}({', '.join(operand(arg, 0) for arg in args)})", ATOM
