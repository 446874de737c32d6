"""Expressions as spreadsheet formulas."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from calcsheets.render.xlsx.book import Address
from calcsheets.render.xlsx.layout import LONG_FORMULAS, TOP, Layout
from calcsheets.render.xlsx.scaling import Scaling
from calcsheets.working.expr import Expr, Input, call, split_sign
from calcsheets.working.matrix import ArrayFormula, Element, Matrix
from calcsheets.working.symbols import ATOM, PRECEDENCE, plain

# Excel allows 8,192 characters and 255 arguments. Longer parts get cells of their own.
LONGEST_PART = 2_400
MOST_ARGUMENTS = 60
MOST_OPTIONS = 29  # of one CHOOSE. Beyond 30, LibreOffice gives an error
_RANGED = {"sum": "SUM", "MAX": "MAX", "MIN": "MIN", "SUMSQ": "SUMSQ", "AND": "AND", "OR": "OR"}
_SUMS = {"sum", "SUMSQ"}
_VALUES = {"label", "fixed", "choice"}
_PLAIN_START = re.compile(r"(?:'[^']*'!)?[\w!.]+[*/]")
Text = tuple[str, int]  # a formula, and how tightly it binds


class Formulas:
    """``referenced`` collects the input cells that formulas use. ``parts`` are the cells split off long formulas."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.referenced: set[Address] = set()
        self.parts: list[Expr] = []
        self._scaling = Scaling(layout)
        self._texts: dict[str, dict[Expr, Text]] = defaultdict(dict)  # of operands, as they are written on each tab

    def of(self, expr: Expr, at: Address) -> str | None:
        """The formula for a cell, without its "=". None if the cell holds a plain value."""
        if isinstance(expr.value, float) and not math.isfinite(expr.value):
            raise ArithmeticError(f"{at.seen_from('')} has no finite value")
        layout, sheet = self.layout, at.sheet
        at_home = layout.homes.get(expr) == at
        if expr.op == "const" or (at_home and expr.op in _VALUES):
            return None
        if layout.factors and sheet != LONG_FORMULAS:  # a part was scaled with the formula that it came from
            scaled = self._scaling.written(expr, layout.factors.get(at, 1.0), at_home)
            if scaled is not expr:
                return self._text(scaled, sheet)[0]
        text = (self._written(expr, sheet) if at_home else self._text(expr, sheet))[0]
        while expr.op == "same" and layout.homes.get(expr, at) == at:
            expr = expr.args[0]
        if isinstance(expr, Input):  # LibreOffice passes a blank on as a blank, and MMULT refuses it
            place = layout.grids[expr.sheet].address(expr.row, expr.column)
            return text if layout.grids[expr.sheet].field_at(place.row, place.column).required else f"N({text})"
        return text

    def array(self, array: ArrayFormula, sheet: str) -> str:
        if self.layout.factors and any(self.corners(operand)[0] in self.layout.factors for operand in array.operands):
            raise LookupError(f"The operands of {array.function} must stand in the project's units.")
        return f"{array.function}({','.join(self.block(operand, sheet) for operand in array.operands)})"

    def corners(self, matrix: Matrix) -> tuple[Address, Address]:
        places = [self.layout.address(cell) for row in matrix for cell in row]
        first, width = places[0], len(matrix[0])
        if first is None or any(
            p != (first.sheet, first.row + k // width, first.column + k % width) for k, p in enumerate(places)
        ):
            raise LookupError(f"A matrix must stand whole and unbroken in one table. This one starts at {first}.")
        self.referenced.update(place for place in places if place and place.sheet in self.layout.grids)
        return first, Address(first.sheet, first.row + len(matrix) - 1, first.column + width - 1)

    def block(self, matrix: Matrix, sheet: str) -> str:
        first, last = self.corners(matrix)
        return first.seen_from(sheet, last)

    def _text(self, expr: Expr, sheet: str) -> Text:
        """An operand: a reference to its cell, or else its formula."""
        if expr.op == "const":
            return _literal(expr.value)
        texts = self._texts[sheet]
        if expr in texts:
            return texts[expr]
        place = self.layout.homes.get(expr)
        if expr.op == "input" and (place := self.layout.address(expr)):
            self.referenced.add(place)
        if place is None:
            text = self._written(expr, sheet)
            if len(text[0]) > LONGEST_PART:
                place = self._split_off(expr)
        if place is not None:
            text = place.seen_from(sheet), ATOM
        texts[expr] = text
        return text

    def _operand(self, expr: Expr, sheet: str, level: int) -> str:
        text, own = self._text(expr, sheet)
        return text if own >= level else f"({text})"

    def _split_off(self, expr: Expr) -> Address:
        place = self.layout.homes[expr] = Address(LONG_FORMULAS, TOP + 1 + len(self.parts), 0)
        self.parts.append(expr)
        return place

    def _written(self, expr: Expr, sheet: str) -> Text:
        """Operands that are each short enough may be too long together. Then the longer ones get cells."""
        text = self._from_operands(expr, sheet)
        if len(text[0]) <= 3 * LONGEST_PART + 200:
            return text
        for arg in expr.args:
            if self.layout.address(arg) is None and len(self._text(arg, sheet)[0]) > 2 * LONGEST_PART / len(expr.args):
                self._texts[sheet][arg] = self._split_off(arg).seen_from(sheet), ATOM
        return self._from_operands(expr, sheet)

    def _from_operands(self, expr: Expr, sheet: str) -> Text:
        op, args = expr.op, expr.args
        if op == "same":
            return self._text(args[0], sheet)
        level = PRECEDENCE.get(op)
        if level is not None and len(args) == 2 and op not in _RANGED:
            left, own = self._text(args[0], sheet)
            if own < (ATOM if op == "^" else level or 1):
                left = f"({left})"
            right, own = self._text(args[1], sheet)
            if own < (level if op in "+*" else level + 1) or (level and right[0] == "-"):
                right = f"({right})"
            return f"{left}{op}{right}", level
        if isinstance(expr, Element):
            if expr.array.function != "MDETERM":
                raise LookupError(f"The result of {expr.array.function} must stand whole in a table.")
            return self.array(expr.array, sheet), ATOM
        if op in _VALUES:
            return _literal(expr.value)
        if op == "neg":  # a spreadsheet reads -a^2 as (-a)^2
            text = self._operand(args[0], sheet, 2)
            return (f"-({text})" if "^" in text and not _PLAIN_START.match(text) else f"-{text}"), 1
        if op in _RANGED and (len(args) > 2 or op in _SUMS):
            return self._gathered(op, args, sheet)
        if op == "join":
            return "&".join(self._operand(arg, sheet, ATOM) for arg in args), 0
        if op in ("position", "named"):
            return self._matched(op, args, sheet)
        if op in ("smallest", "pick", "dot"):
            return self._looked_up(op, args, sheet)
        return f"{op}({','.join([self._text(arg, sheet)[0] for arg in args])})", ATOM

    def _runs(self, args: Sequence[Expr]) -> list[tuple[Address, Address] | Expr]:
        """The operands, with those that fill a rectangle of cells gathered into it."""
        places = list(map(self.layout.address, args))
        cells = {place for place in places if place}
        if len(cells) < 3 or len(cells) + places.count(None) < len(args) or len(set(args)) < len(args):
            return list(args)  # too few for a range, or one counts twice
        self.referenced.update(place for place in cells if place.sheet in self.layout.grids)
        found: list[tuple[Address, Address] | Expr] = []
        for first in sorted(cells):
            if first not in cells:
                continue
            sheet, top, left = first
            bottom, right = top, left
            while (sheet, bottom + 1, left) in cells:
                bottom += 1
            while all((sheet, row, right + 1) in cells for row in range(top, bottom + 1)):
                right += 1
            cells.difference_update((sheet, r, c) for r in range(top, bottom + 1) for c in range(left, right + 1))
            found.append((first, Address(sheet, bottom, right)))
        return found + [arg for arg, place in zip(args, places, strict=True) if place is None]

    def _gathered(self, op: str, args: Sequence[Expr], sheet: str) -> Text:
        runs = self._runs(args)
        if len(runs) > MOST_ARGUMENTS:
            return self._halved(op, args, sheet)
        if op == "sum" and len(runs) > len(args) - 2:
            text = self._operand(args[0], sheet, 1)
            for arg in args[1:]:
                negative, size = split_sign(arg) if arg not in self.layout.homes else (False, arg)
                term = self._operand(size, sheet, 1 + negative)
                text += "-" + term if negative else term if term[0] == "-" else "+" + term
            result = text, 1
        else:
            texts = [
                self._text(run, sheet)[0] if isinstance(run, Expr) else run[0].seen_from(sheet, run[1]) for run in runs
            ]
            result = f"{_RANGED[op]}({','.join(texts)})", ATOM
        return self._halved(op, args, sheet) if len(result[0]) > 3 * LONGEST_PART else result

    def _halved(self, op: str, args: Sequence[Expr], sheet: str) -> Text:
        halves = (self._operand(call(op, *half), sheet, 2) for half in (args[: len(args) // 2], args[len(args) // 2 :]))
        return ("+".join(halves), 1) if op in _SUMS else (f"{op}({','.join(halves)})", ATOM)

    def _line(self, args: Sequence[Expr], sheet: str) -> tuple[str, bool] | None:
        """The range of operands that stand in order in one column (True) or one row."""
        first, last = self.layout.address(args[0]), self.layout.address(args[-1])
        if first is None or last is None:
            return None
        down = first.column == last.column
        try:
            return self.block([[arg] for arg in args] if down else [list(args)], sheet), down
        except LookupError:
            return None

    def _matched(self, op: str, args: Sequence[Expr], sheet: str) -> Text:
        """The first cell that passes a test. SUMPRODUCT makes every program test the whole range.

        MATCH alone would want a number to its last bit, tell the name 2 from the number, and read * as a wildcard.
        """
        line = self._line(args[1:] if op == "named" else args[2:], sheet)
        if line is None:
            raise LookupError("The values of position() must stand together in one row or column of a table.")
        if op == "named":
            test = f'{line[0]}={self._operand(args[0], sheet, ATOM)}&""'
        else:
            value, tie = self._operand(args[0], sheet, 2), self._operand(args[1], sheet, ATOM)
            test = f"(({line[0]}-{value})/{tie})^2<=1"
        return f"SUMPRODUCT(MATCH(TRUE,{test},0))", ATOM

    def _looked_up(self, op: str, args: Sequence[Expr], sheet: str) -> Text:
        if op == "dot":
            halves = args[: len(args) // 2], args[len(args) // 2 :]
            left, right = (self._line(half, sheet) for half in halves)
            if left and right and left[1] == right[1]:
                return f"SUMPRODUCT({left[0]},{right[0]})", ATOM
            return self._gathered("sum", [a * b for a, b in zip(*halves, strict=True)], sheet)
        key, line = self._text(args[0], sheet)[0], self._line(args[1:], sheet)
        if line is not None:
            pattern = {"smallest": "SMALL({1},{0})", "pick": "INDEX({1},{0})"}[op]
            return pattern.format(key, line[0]), ATOM
        if op == "pick" and len(args) <= 254:
            return _chosen(key, [self._text(arg, sheet)[0] for arg in args[1:]]), ATOM
        raise LookupError(f"The values of {op}() must stand together in one row or column of a table.")


def _chosen(index: str, options: list[str]) -> str:
    """Of many options, first a group is chosen."""
    if len(options) <= MOST_OPTIONS:
        return f"CHOOSE({index},{','.join(options)})"
    groups = [
        _chosen(f"({index})-{first}" if first else index, options[first : first + MOST_OPTIONS])
        for first in range(0, len(options), MOST_OPTIONS)
    ]
    return _chosen(f"INT((({index})-1)/{MOST_OPTIONS})+1", groups)


@lru_cache(maxsize=4096, typed=True)
def _literal(value: object) -> Text:
    if isinstance(value, bool):
        return str(value).upper(), ATOM
    if isinstance(value, str):
        text = plain(value)
        pieces = ['"' + text[start : start + 120].replace('"', '""') + '"' for start in range(0, len(text) or 1, 120)]
        return "&".join(pieces), ATOM if len(pieces) == 1 else 0
    text = repr(float(value)).removesuffix(".0").upper()  # type: ignore[arg-type]
    return text, 1 if text[0] == "-" else ATOM
