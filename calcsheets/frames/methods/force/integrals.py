"""The product integrals as a person sets them out: a row for each member, and a column for each δ."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple

from calcsheets.frames.balances.forces import State
from calcsheets.frames.balances.strains import Part, Strains
from calcsheets.frames.live.parts import Member
from calcsheets.frames.methods.force.closing import Closing
from calcsheets.model.units import FORCE, MOMENT, Dimension
from calcsheets.working.expr import Expr, as_expr, total
from calcsheets.working.numbers import number_text
from calcsheets.working.steps import Step, known, step
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value

MOST_ROWS = 28  # beyond which only the governing case is set out, and the others have their sums
SLIGHT = 0.01  # of a sum: axial strain that gives less is summed in one row
UNSEEN = 1e-3


class _Row(NamedTuple):
    name: str
    cells: list[Value]
    products: list[float]
    is_axial: bool = False


class Integrals:
    """Every term is over the flexibility of the reference part, as in the δ table."""

    def __init__(self, closing: Closing, strains: Strains, governing: int) -> None:
        self.closing, self.strains, self.governing = closing, strains, governing
        self.unit = float(closing.reference.flexibility.value)
        self.states = list(closing.units.values())
        self.parts = [part for part in strains.parts if any(_acts(state, part) for state in self.states)]
        self.bends = any(part.bending for part in self.parts)
        self.members: dict[str, Member] = {member.name: member for member in strains.forces.frame.members}

    def of_unit_states(self) -> Table:
        pairs = list(combinations_with_replacement(self.states, 2))
        columns = [Column("Member"), Column("Flexibility", symbol="r", rule=True)]
        for state in self.states:
            columns += self._end_columns(state.title, "m" if self.bends else "n", state.tag)
        products = [Column(symbol=sub("δ", f"{i.tag}{k.tag}"), rule=i is k is self.states[0]) for i, k in pairs]
        note = (
            f"Every term is multiplied by {self.closing.reference.stiffness_in_words}, which is "
            f"{number_text(1 / self.unit, 5, trimmed=True)}. So r is a flexibility over that member's."
        )
        if self.bends:
            note += " Moments are sagging, at a member's start (a) and end (b). In the formula, m is one unit state's "
            note += "moment and M the other's: for δ₁₁ they are the same."
        if self.bends and any(not part.bending for part in self.parts):
            note += " For axial strain, n and N are their tensions."
        table = Table("Product integrals of the unit states", [*columns, *products], note, self._formula(), whole=True)
        rows = []
        for part in self.parts:
            cells: list[Value] = [self._ratio(part)]
            for state in self.states:
                cells += self._ends(state, part)
            values = [self._product(part, _values(i, part), _values(k, part)).value for i, k in pairs]
            rows.append(_Row(self._name(part), cells, values, part.kind == "tension"))
        self._add(table, [], rows)
        table.steps = self._example(self.states[0], self.states[0], sub("δ", 2 * self.states[0].tag))
        return table

    def of_loads(self) -> Table:
        columns = [Column("Case"), Column("Member")]
        note = "The primary system's forces under each case, against those of each unit state."
        if self.bends:
            columns += [Column("Load", FORCE, "W", rule=True), *self._end_columns("Load term", "A", "", MOMENT)]
            note += (
                " A is a simple beam's end rotation under the load W across it, times 6EI/L: for a uniform load on a "
                "uniform member, W L/4."
            )
        columns += self._end_columns("Primary", "M" if self.bends else "N", "", MOMENT if self.bends else FORCE)
        columns += [Column(symbol=sub("δ", f"{s.tag}0"), rule=s is self.states[0]) for s in self.states]
        table = Table("Product integrals of the loads", columns, note, keys=2, whole=True)
        by_case = [list(self._load_rows(state)) for state in self.closing.opened]
        is_long = sum(len(self._lumped(rows)) for rows in by_case) > MOST_ROWS
        if is_long and len(by_case) > 1:
            table.note += " The case that governs is set out; the workbook has the others."
        for number, (state, rows) in enumerate(zip(self.closing.opened, by_case, strict=True)):
            self._add(table, [state.title], rows, lists=number == self.governing or not is_long)
        governing = self.closing.opened[self.governing]
        table.steps = self._example(self.states[0], governing, sub("δ", f"{self.states[0].tag}0"))
        return table

    def _load_rows(self, state: State) -> Iterator[_Row]:
        assert state.case is not None
        blank: list[Value] = [None] * (3 if self.bends else 0)
        for part in self.parts:
            forces, terms = _values(state, part), self._load_terms(state, part)
            loads = blank
            if part.bending:
                across = state.case.across[self.members[part.owner].index]
                loads = [float(across[0].value + across[1].value), *terms]
            products = [self._product(part, _values(unit, part), forces, terms).value for unit in self.states]
            if any(products):
                yield _Row(self._name(part), [*loads, *self._ends(state, part)], products, part.kind == "tension")
        for item in self.strains.imposed[state.case.name]:
            if len(item.forces) == 1:  # the others are the simple spans' rotations, which are in A
                (force,), (strain,) = item.forces, item.strains
                products = [unit[force].value * strain.value / self.unit for unit in self.states]
                if any(products):
                    is_slight = not state.case.is_imposed  # a haunch's own loads lengthen it a little
                    yield _Row(item.name, [], products, is_slight)

    def _load_terms(self, state: State, part: Part) -> list[float]:
        if not part.bending or state.case is None:
            return []
        rotations = self.strains.rotations[state.case.name, self.members[part.owner]]
        return [float(rotation.value / part.flexibility.value) for rotation in rotations]

    def _product(self, part: Part, unit: list[float], forces: list[float], terms: list[float] | None = None) -> Expr:
        ratio = known(self._ratio(part), "r")
        if not part.bending:
            return ratio * known(unit[0], "n") * known(forces[0], "N")
        first, second = (_term(value, sub("M", side)) for value, side in zip(forces, "ab", strict=True))
        own_start, other = part.bending.rotation_factors(as_expr(1), as_expr(0))
        own_end = part.bending.rotation_factors(as_expr(0), as_expr(1))[1]
        if not part.bending.is_uniform:
            own_start, other = known(own_start.value, sub("f", "a")), known(other.value, sub("f", "c"))
            own_end = known(own_end.value, sub("f", "b"))
        rotations = [own_start * first + other * second, other * first + own_end * second]
        for side, term in enumerate(terms or ()):
            rotations[side] += _term(term, sub("A", "ab"[side]))
        moments = [_term(value, sub("m", side)) for value, side in zip(unit, "ab", strict=True)]
        return ratio * total(moment * rotation for moment, rotation in zip(moments, rotations, strict=True))

    def _example(self, unit: State, state: State, symbol: str) -> list[Step]:
        """The greatest product. Among the unit states, the formula above the table says enough."""
        if state.case is None and self.bends:
            return []
        found = {}
        for part in self.parts:
            label = self._name(part) if state.case is None else f"{state.title}, {self._name(part)}"
            found[label] = self._product(part, _values(unit, part), _values(state, part), self._load_terms(state, part))
        label = max(found, key=lambda label: abs(found[label].value))
        return [step(label, symbol, found[label])] if found[label].value else []

    def _formula(self) -> str:
        formulas = []
        if any(part.bending and not part.bending.is_uniform for part in self.parts):
            formulas.append("δ = r [m_a (f_a M_a + f_c M_b) + m_b (f_c M_a + f_b M_b)]")
        elif self.bends:
            formulas.append("δ = r [m_a (2 M_a + M_b) + m_b (M_a + 2 M_b)]")
        if any(not part.bending for part in self.parts):
            formulas.append("δ = r n N")
        return "; ".join(formulas)

    def _end_columns(self, title: str, letter: str, tag: str, dimension: Dimension | None = None) -> list[Column]:
        sides = "ab" if self.bends else [""]
        symbols = [sub(letter, tag + side) if tag + side else letter for side in sides]
        return [Column(title, dimension, symbol, rule=symbol == symbols[0]) for symbol in symbols]

    def _ends(self, state: State, part: Part) -> list[Value]:
        values: list[Value] = list(_values(state, part))
        return [*values, None] if self.bends and len(values) == 1 else values

    def _ratio(self, part: Part) -> float:
        return float(part.flexibility.value / self.unit)

    def _name(self, part: Part) -> str:
        return part.owner if part.bending or (part.kind == "tension" and not self.bends) else part.name

    def _lumped(self, rows: list[_Row]) -> list[_Row]:
        axial = [row for row in rows if row.is_axial]
        if not (self.bends and axial) or _greatest(axial) > SLIGHT * _greatest(rows):
            return rows
        others, lump = [row for row in rows if not row.is_axial], _Row("Axial strain", [], _sums(axial))
        return [*others, lump] if _greatest([lump]) > UNSEEN * _greatest(rows) else others

    def _add(self, table: Table, keys: list[str], rows: list[_Row], lists: bool = True) -> None:
        if not rows:
            return
        table.group()
        shown = [*self._lumped(rows), _Row("Sum", [], _sums(rows))] if lists else [_Row("Sum", [], _sums(rows))]
        for row in shown:
            blanks = [None] * (len(table.columns) - len(keys) - 1 - len(row.cells) - len(row.products))
            table.add(*keys, row.name, *row.cells, *blanks, *map(float, row.products), total=row is shown[-1])


def _acts(state: State, part: Part) -> bool:
    return not state.acting.isdisjoint(part.forces)


def _values(state: State, part: Part) -> list[float]:
    return [float(state[force].value) if force in state.acting else 0.0 for force in part.forces]


def _term(value: float, symbol: str) -> Expr:
    return known(value, symbol) if value else as_expr(0)


def _greatest(rows: list[_Row]) -> float:
    return max(max(map(abs, row.products)) for row in rows)


def _sums(rows: list[_Row]) -> list[float]:
    return [sum(column) for column in zip(*(row.products for row in rows), strict=True)]
