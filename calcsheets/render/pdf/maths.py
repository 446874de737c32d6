"""An expression as mathematics, in symbols or in numbers, with whatever adds nothing left out."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from calcsheets.render.numbers import Digits, digits_for, noise_in
from calcsheets.render.pdf.markup import Markup
from calcsheets.working.expr import Expr, split_sign, total
from calcsheets.working.matrix import Element
from calcsheets.working.symbols import ATOM, PRECEDENCE, runs
from calcsheets.working.tables import Table

MOST_TERMS = 16  # numbers in one line
_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "=": "=", "<>": "≠"}
_MATHS = {"SQRT": "sqrt", "ABS": "abs"}
_UNSHOWN = {"smallest", "position", "named", "CHOOSE", "EXACT", "AND", "OR", "NOT"}
_TIMES = 'class("normal", times)'  # within a number, where a line must not break
Text = tuple[str, int]


def number(value: float) -> Text:
    digits = digits_for(abs(value))
    text = Digits(digits.decimals).text(abs(value) / 10.0**digits.power)
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    if digits.power:
        text += f" {_TIMES} 10^({digits.power})"
    return ("−" + text, 1) if value < 0 and text != "0" else (text, 2 if "times" in text else ATOM)


def _in_numbers(leaf: Expr) -> Text:
    return number(leaf.value if abs(leaf.value) > noise_in(leaf) else 0.0)


def _without_zeros(terms: Sequence[Expr]) -> tuple[Expr, ...]:
    """The terms of a sum that add something, or else the first."""
    least = 1e-9 * max(abs(term.value) for term in terms)
    return tuple(term for term in terms if abs(term.value) > least) or (terms[0],)


class Maths:
    """Knows where each expression has its home, and under what symbol."""

    def __init__(self, tables: Iterable[Table], markup: Markup) -> None:
        self.markup = markup
        self.symbols: dict[Expr, str] = {}
        self.homes: dict[Expr, Table] = {}
        for table in tables:
            names = [column.symbol if table.kind == "plain" else "" for column in table.columns]
            for row in table.rows:
                for cell, name in zip(row, names, strict=True):
                    if isinstance(cell, Expr) and cell.op != "const" and cell not in self.homes:
                        self.homes[cell], self.symbols[cell] = table, cell.symbol or name

    def forms(self, body: Expr, named: str) -> list[str]:
        """In symbols, if it reads so, and then in numbers. ``named`` is the symbol of its result."""
        in_numbers = self._written(body, _in_numbers)[0]
        return [self.in_symbols(body), in_numbers] if self._reads_in_symbols(body, named) else [in_numbers]

    def in_symbols(self, expr: Expr, top: bool = True) -> str:
        return self._written(expr, self._symbol, top)[0]

    def body(self, cell: Expr) -> Expr | None:
        """What a cell computes, past any mere copies, with a matrix product written out."""
        while cell.op == "same" and not self.is_leaf(cell.args[0]):
            cell = cell.args[0]
        if not isinstance(cell, Element):
            return cell if cell.args and cell.op != "same" else None
        if cell.array.function != "MMULT":
            return None
        left, right = cell.array.operands
        pairs = [(a, row[cell.column]) for a, row in zip(left[cell.row], right, strict=True)]
        terms = [Expr("*", pair, pair[0].value * pair[1].value) for pair in pairs]
        biggest = max(abs(term.value) for term in terms)
        return total(term for term in terms if abs(term.value) > 1e-11 * biggest) if biggest else None

    def is_leaf(self, expr: Expr) -> bool:
        return bool(expr.symbol) or expr in self.homes or not expr.args

    def _operands(self, expr: Expr) -> tuple[Expr, ...]:
        """Of an IF or a pick, only what is taken. Of a sum of products, the products."""
        if expr.op == "IF":
            return (expr.args[1 if expr.args[0].value else 2],)
        if expr.op == "pick":
            return (expr.args[int(expr.args[0].value)],)
        if expr.op in ("MIN", "MAX") and (free := self._within_bound(expr)) is not None:
            return (free,)
        if expr.op == "dot":
            half = len(expr.args) // 2
            pairs = zip(expr.args[:half], expr.args[half:], strict=True)
            return _without_zeros([Expr("*", (a, b), a.value * b.value) for a, b in pairs])
        if expr.op in ("+", "sum"):
            return _without_zeros(expr.args)
        if expr.op == "-" and not all(map(self.is_leaf, expr.args)):  # a difference of two places keeps its zero
            return (expr.args[0], *(arg for arg in expr.args[1:] if arg.value != 0))
        return expr.args

    def _squared(self, expr: Expr) -> Expr | None:
        """What an expression is the square of, once its zero terms are left out."""
        while not self.is_leaf(expr):
            operands = self._operands(expr)
            if expr.op == "^" and operands[1].value == 2:
                return operands[0]
            if len(operands) > 1 or expr.op not in ("same", "+", "sum", "MAX"):
                break
            expr = operands[0]
        return None

    def _within_bound(self, expr: Expr) -> Expr | None:
        """The calculated operand of a MIN or a MAX, if the other is only a bound that it does not reach."""
        calculated = [arg for arg in expr.args if not self.is_leaf(arg)]
        if len(expr.args) == 2 and len(calculated) == 1 and calculated[0].value == expr.value:
            return calculated[0]
        return None

    def size(self, expr: Expr, top: bool = False, depth: int = 0) -> int:
        if not top and self.is_leaf(expr):
            return 1 if isinstance(expr.value, int | float) else 1000
        if expr.op in _UNSHOWN or len(expr.args) > 8 * MOST_TERMS or depth > 14:
            return 1000
        size = 0
        for arg in self._operands(expr):
            if (size := size + self.size(arg, depth=depth + 1)) > 4 * MOST_TERMS:
                break
        return size + (expr.op in ("SQRT", "SIN", "COS", "TAN", "EXP", "LN"))

    def _leaves(self, expr: Expr) -> Iterator[Expr]:
        for arg in self._operands(expr):
            yield from [arg] if self.is_leaf(arg) else self._leaves(arg)

    def _reads_in_symbols(self, body: Expr, named: str) -> bool:
        """Whether every operand has a symbol, and no symbol would stand for two values, as in N = F + N."""
        meanings: dict[str, object] = {named: None}
        for leaf in self._leaves(body):
            name = leaf.symbol or self.symbols.get(leaf)
            if leaf.op not in ("const", "PI") and (not name or meanings.setdefault(name, leaf.value) != leaf.value):
                return False
        return True

    def _symbol(self, leaf: Expr) -> Text:
        name = leaf.symbol or self.symbols.get(leaf)
        if not name:
            return number(leaf.value)
        compound = any(sign in piece for piece, low in runs(name) if not low for sign in "+−/ ")
        return self.markup.symbol(name), 1 if compound else ATOM

    def _written(self, expr: Expr, leaf: Callable[[Expr], Text], top: bool = True) -> Text:
        if expr.op == "PI":
            return "pi", ATOM
        if not top and self.is_leaf(expr):
            return leaf(expr)

        def operand(arg: Expr, level: int) -> str:
            text, own = self._written(arg, leaf, False)
            return text if own >= level else f"({text})"

        op, args = expr.op, self._operands(expr)
        if op in ("same", "IF", "pick") or (op in ("MIN", "MAX", "+", "-", "sum", "dot") and len(args) == 1):
            return self._written(args[0], leaf, False)
        if op == "SQRT" and (root := self._squared(args[0])) is not None:
            return f"abs({operand(root, 0)})", ATOM
        if op == "-" and not args[0].value and not self.is_leaf(args[0]):
            return "−" + operand(args[1], 2), 1
        if op == "neg":
            return "−" + operand(args[0], 2), 1
        if op in ("+", "-", "sum", "dot"):
            text = operand(args[0], 1)
            for arg in args[1:]:
                negative, size = (True, arg) if op == "-" else (False, arg) if self.is_leaf(arg) else split_sign(arg)
                term = operand(size, 2 if negative else 1)
                text += f" − {term}" if negative else f" + ({term})" if term.startswith("−") else f" + {term}"
            return text, 1
        if op == "*":
            left, right = operand(args[0], 2), operand(args[1], 2)
            is_bracket = right.startswith(("(", "display"))
            is_spelt = right[0].isdigit() or (is_bracket and leaf is _in_numbers)
            return f"{left} {'times' if is_spelt else 'thin'} {right}", 2
        if op == "/":
            return f"display(frac({operand(args[0], 0)}, {operand(args[1], 0)}))", 3
        if op == "^":
            return f"{operand(args[0], ATOM)}^({operand(args[1], 0)})", 3
        if op in PRECEDENCE:
            return f"{operand(args[0], 1)} {_SIGNS[op]} {operand(args[1], 1)}", 0
        inner = " \\, ".join(operand(arg, 0) for arg in args)
        return (f"{_MATHS[op]}({inner})" if op in _MATHS else f'op("{op.lower()}") ({inner})'), ATOM
