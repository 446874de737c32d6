"""Expressions: each formula is written once, and knows its value and its operands.

A method computes with these as with numbers, and puts some of them in tables. The first table cell that holds an
expression is its home, and every formula that uses it refers to that cell. An expression with no home is written out
inside the formulas that use it. The workbook's formulas, their stored values, the report's worked lines and the
checker's re-evaluation all come from this one graph.

Plain numbers are constants of the method. Adding 0, or multiplying by 0 or 1, leaves no trace.
"""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from calcsheets.working.operations import compute

Number: TypeAlias = "Expr | float"
TIE = 1e-9  # in a lookup, values that differ by less than this share are equal
_SIMPLIFIED = {"const", "neg"}  # arithmetic on anything else is recorded as it stands


class Expr:
    """``op`` is a key of ``operations.OPERATIONS``, or names a leaf: const, label, input, fixed, choice or element."""

    __slots__ = ("args", "op", "scale", "symbol", "value")

    def __init__(self, op: str, args: tuple["Expr", ...], value: Any) -> None:
        self.op = op
        self.args = args
        self.value = value
        self.symbol = ""
        self.scale = 0.0  # the size of the terms behind the value, where a table cannot tell: far less prints as 0

    def called(self, symbol: str) -> "Expr":
        """This value under a symbol, for formulas in symbols. One that has a symbol is copied; zero stays zero."""
        if self.is_zero:
            return self
        named = copy(self) if self.symbol or self.op == "const" else self
        named.symbol = symbol
        return named

    @property
    def is_zero(self) -> bool:
        """Whether it is zero whatever the inputs."""
        return self.op == "const" and self.value == 0

    def __add__(self, other: Number) -> "Expr":
        other = as_expr(other)
        if self.op != "const" and other.op not in _SIMPLIFIED:
            return Expr("+", (self, other), self.value + other.value)
        if self.is_zero:
            return other
        if other.is_zero:
            return self
        negative, size = split_sign(other)
        return _binary("-", self, size) if negative else _binary("+", self, other)

    def __sub__(self, other: Number) -> "Expr":
        other = as_expr(other)
        if self.op != "const" and other.op not in _SIMPLIFIED:
            return Expr("-", (self, other), self.value - other.value)
        return self + -other

    def __mul__(self, other: Number) -> "Expr":
        other = as_expr(other)
        if self.op not in _SIMPLIFIED and other.op not in _SIMPLIFIED:
            return Expr("*", (self, other), self.value * other.value)
        if self.is_zero or other.is_zero:
            return ZERO
        if self.op == "const" and self.value in (1, -1):
            return other if self.value == 1 else -other
        if other.op == "const" and other.value in (1, -1):
            return self if other.value == 1 else -self
        return _signed("*", self, other)

    def __truediv__(self, other: Number) -> "Expr":
        other = as_expr(other)
        if self.op not in _SIMPLIFIED and other.op not in _SIMPLIFIED and other.value:
            return Expr("/", (self, other), self.value / other.value)
        if self.is_zero:
            return ZERO
        if other.op == "const" and other.value in (1, -1):
            return self * other
        return _signed("/", self, other)

    def __pow__(self, power: Number) -> "Expr":
        power = as_expr(power)
        return self if power.op == "const" and power.value == 1 else _binary("^", self, power)

    def __neg__(self) -> "Expr":
        if self.op == "const":
            return as_expr(-self.value)
        return self.args[0] if self.op == "neg" and not self.symbol else Expr("neg", (self,), -self.value)

    def __radd__(self, other: float) -> "Expr":
        return as_expr(other) + self

    def __rsub__(self, other: float) -> "Expr":
        return as_expr(other) - self

    def __rmul__(self, other: float) -> "Expr":
        return as_expr(other) * self

    def __rtruediv__(self, other: float) -> "Expr":
        return as_expr(other) / self

    def __abs__(self) -> "Expr":
        return call("ABS", split_sign(self)[1])

    def __lt__(self, other: Number) -> "Expr":
        return call("<", self, other)

    def __le__(self, other: Number) -> "Expr":
        return call("<=", self, other)

    def __gt__(self, other: Number) -> "Expr":
        return call(">", self, other)

    def __ge__(self, other: Number) -> "Expr":
        return call(">=", self, other)

    def __bool__(self) -> bool:
        raise TypeError("An expression has no truth value. Use when(), .value or .is_zero.")

    def __repr__(self) -> str:
        return f"<{self.symbol or self.op} = {self.value}>"

    __array_ufunc__ = None  # so that a NumPy number on the left defers to the methods above


class Input(Expr):
    """A cell of an input sheet, in its column's unit. A setting has the sheet Project and the row 0."""

    __slots__ = ("column", "row", "sheet")

    def __init__(self, sheet: str, row: int, column: str, value: float) -> None:
        super().__init__("input", (), value)
        self.sheet, self.row, self.column = sheet, row, column


class Choice(Expr):
    """A cell with a drop-down list, which picks what a figure shows. It must be put in a table."""

    __slots__ = ("options",)

    def __init__(self, options: Sequence[str], value: str) -> None:
        super().__init__("choice", (), value)
        self.options = tuple(options)


ZERO = Expr("const", (), 0)


def as_expr(value: "Number | str") -> Expr:
    if isinstance(value, Expr):
        return value
    if isinstance(value, (str, bool)):
        return Expr("const", (), value)
    return Expr("const", (), float(value)) if value else ZERO


def split_sign(expr: Expr) -> tuple[bool, Expr]:
    """Whether an expression is written with a leading minus, and the rest of it."""
    if expr.op == "neg" and not expr.symbol:
        return True, expr.args[0]
    return (True, -expr) if expr.op == "const" and expr.value < 0 else (False, expr)


def _binary(op: str, left: Expr, right: Expr) -> Expr:
    value = compute(op, (left.value, right.value))
    return as_expr(value) if left.op == right.op == "const" else Expr(op, (left, right), value)


def _signed(op: str, left: Expr, right: Expr) -> Expr:
    """A product or quotient with its minus signs brought to the front."""
    first, left = split_sign(left)
    second, right = split_sign(right)
    product = _binary(op, left, right)
    return -product if first != second else product


def call(op: str, *operands: "Number | str") -> Expr:
    """Any operation, such as ``call("TANH", z)``."""
    args = tuple(map(as_expr, operands))
    value = compute(op, [arg.value for arg in args])
    for arg in args:
        if arg.op != "const":
            return Expr(op, args, value)
    return as_expr(value) if args else Expr(op, args, value)


def copy(value: Number) -> Expr:
    """The same value as an expression of its own, so that it can have a home and a symbol of its own."""
    value = as_expr(value)
    same = Expr("same", (value,), value.value)
    same.scale = value.scale
    return same


def own_cell(value: Expr, symbol: str = "") -> Expr:
    """A copy that can have a cell and a symbol of its own. Zero stays zero, so that it drops out of formulas."""
    return value if value.is_zero else copy(value).called(symbol)


def fixed(value: float) -> Expr:
    """A number that no formula gives, such as an eigenvalue. It has its own style, and goes stale with any edit."""
    return Expr("fixed", (), float(value))


def label(text: str) -> Expr:
    """Text that formulas can look up once it is in a table."""
    return Expr("label", (), text)


def stated(value: Expr) -> Expr:
    """A value that is printed and then used: formulas refer to its cell, even if it is a constant of the method."""
    return Expr("label", (), value.value) if value.op == "const" and not value.is_zero else own_cell(value)


def total(terms: Iterable[Number]) -> Expr:
    args = [term for term in map(as_expr, terms) if not term.is_zero]
    if len(args) > 2:
        return call("sum", *args)
    return sum(args[1:], args[0]) if args else ZERO


def when(test: Expr, yes: "Number | str", no: "Number | str") -> Expr:
    yes, no = as_expr(yes), as_expr(no)
    if test.op == "const" or yes is no:
        return yes if test.value else no
    return call("IF", test, yes, no)


def equal(left: "Number | str", right: "Number | str") -> Expr:
    return call("=", left, right)


def joined(texts: "Iterable[Expr | str]") -> Expr:
    """Texts, one after another."""
    args = [text for text in map(as_expr, texts) if not (text.op == "const" and text.value == "")]
    return call("join", *args) if len(args) > 1 else args[0] if args else as_expr("")


def _many(op: str, operands: Iterable[Number], empty: Expr) -> Expr:
    args = list(dict.fromkeys(map(as_expr, operands)))
    return call(op, *args) if len(args) > 1 else args[0] if args else empty


def all_of(tests: Iterable[Expr]) -> Expr:
    return _many("AND", (test for test in tests if not (test.op == "const" and test.value)), as_expr(True))


def maximum(values: Iterable[Number]) -> Expr:
    return _many("MAX", values, ZERO)


def minimum(values: Iterable[Number]) -> Expr:
    return _many("MIN", values, ZERO)


def largest(values: Iterable[Number]) -> Expr:
    """The largest size. Several values that stand together in a table make a short formula."""
    args = [value for value in map(as_expr, values) if not value.is_zero]
    return maximum(map(abs, args)) if len(args) < 4 else maximum([maximum(args), -minimum(args)])


def sqrt(value: Number) -> Expr:
    return call("SQRT", value)


def pi() -> Expr:
    return call("PI")


def smallest(rank: int, values: Sequence[Expr]) -> Expr:
    """The rank-th smallest, from 1. The values must stand together in one row or column of a table."""
    return call("smallest", rank, *values) if len(values) > 1 else values[0]


def position(value: Number, values: Sequence[Expr], tie: "Number | None" = None) -> Expr:
    """Where a number or a name first occurs, from 1. The values must stand together in one row or column of a table.

    A number counts as found within ``tie``, which must be positive. By default it allows for the number's own rounding.
    """
    value = as_expr(value)
    if len(values) < 2:
        return as_expr(1)
    if isinstance(value.value, str):
        return call("named", value, *values)
    return call("position", value, TIE * abs(value) + 1e-100 if tie is None else tie, *values)


def pick(index: Number, values: "Sequence[Number | str]") -> Expr:
    """The index-th value, from 1. More than 250 values must stand together in one row or column of a table."""
    index = as_expr(index if len(values) > 1 else 1)
    return as_expr(values[int(index.value) - 1]) if index.op == "const" else call("pick", index, *values)


def dot(left: Sequence[Number], right: Sequence[Number]) -> Expr:
    """Σ left × right. It is one SUMPRODUCT where both stand together in columns, or both in rows."""
    pairs = [(as_expr(a), as_expr(b)) for a, b in zip(left, right, strict=True)]
    if len(pairs) < 4 or any(a.op == "const" or b.op == "const" for a, b in pairs):
        return total(a * b for a, b in pairs)
    return call("dot", *(a for a, _ in pairs), *(b for _, b in pairs))
