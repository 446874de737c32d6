"""Product integrals: the work of one state's forces on another's strains, member by member."""

from collections.abc import Sequence

from calcsheets.frames.balances.forces import State
from calcsheets.frames.balances.strains import Part, Strains
from calcsheets.handcalc.scope import TooLarge
from calcsheets.working.document import Sheet
from calcsheets.working.expr import Expr, copy, own_cell, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_PRODUCTS = 60_000


class Products:
    """A table of product integrals. Those that are zero only as the inputs stand are followed in a table apart."""

    def __init__(self, strains: Strains, title: str, note: str, rigid: bool = False) -> None:
        self.parts = strains.rigid if rigid else strains.parts
        self.imposed = {} if rigid else strains.imposed
        self.count, bends = 0, any(part.kind == "bending" for part in self.parts)
        self.width = 1 + bends
        formulas = {
            "bending": f"∫ (M_i M_k)/EI ds = {strains.forces.frame.notation.product_integral}",
            "tension": "∫ (N_i N_k)/EA ds = f N_i N_k",
            "spring": "(R_i R_k)/k",
        }
        if any(self.imposed.values()):
            note += (
                " Against a strain that needs no force (a simple span's end rotations, heating, minus a "
                "settlement), the product is force times strain."
            )
        self.table = Table(
            title,
            [
                Column("Term"),
                Column("Part"),
                Column("Flexibility", rule=True, each=True),
                *(
                    Column(f"State {which}" + (f", {side}" if bends else ""), rule=side == "start", each=True)
                    for which in "ik"
                    for side in ("start", "end")[: 1 + bends]
                ),
                Column("Product", rule=True, each=True),
            ],
            note,
            "; ".join(dict.fromkeys(formulas[part.kind] for part in self.parts)),
            keys=2,
        )
        self.dormant = Table(
            "Products that are zero as the inputs stand",
            [Column("Term"), Column("Sum of the other parts", each=True)],
            "An edit to a load or a coordinate may bring these in. Each is added to its term.",
            in_report=False,
        )

    def work(self, symbol: str, virtual: State, real: State, extra: Sequence[tuple[str, Expr]] = ()) -> Expr:
        """The work of the first state's forces on the second's strains, with any named terms added."""
        table, listed, dormant = self.table, list[Expr](), list[Expr]()
        scale = 100 * virtual.size * real.size * self._softness(virtual)
        rows: list[tuple[str, Part | None, list[Expr], list[Expr], bool]] = []
        for part in self.parts:
            if not (virtual.values.keys().isdisjoint(part.forces) or real.values.keys().isdisjoint(part.forces)):
                acts = not (virtual.acting.isdisjoint(part.forces) or real.acting.isdisjoint(part.forces))
                rows.append((part.name, part, [virtual[f] for f in part.forces], [real[f] for f in part.forces], acts))
        for item in self.imposed.get(real.case.name, ()) if real.case else ():
            acts = not virtual.acting.isdisjoint(item.forces) and any(strain.value for strain in item.strains)
            rows.append((item.name, None, [virtual[force] for force in item.forces], list(item.strains), acts))
        self.count += len(rows)
        if self.count > MOST_PRODUCTS:
            raise TooLarge(f"it would take more than {MOST_PRODUCTS:,} product integrals")
        for name, found, first, second, acts in rows:
            if acts:
                listed.append(self._list(symbol, name, found, first, second, not listed))
            else:
                dormant.append(_product(found, first, second))
        for name, value in extra:
            table.add(symbol, name, *[None] * (1 + 2 * self.width), value := copy(value), rule=not listed)
            listed.append(value)
        rest = total(dormant)
        if not rest.is_zero:
            self.dormant.add(symbol, rest := copy(rest))
            rest.scale = scale
        if not listed:
            return rest.called(symbol)
        if len(listed) == 1 and rest.is_zero:
            table.totals.add(len(table.rows) - 1)
            return listed[0].called(symbol)
        found_sum = copy(total([*listed, rest])).called(symbol)
        found_sum.scale = 100 * max(abs(value.value) for value in listed)
        table.add(symbol, "Sum", *[None] * (1 + 2 * self.width), found_sum, total=True)
        return found_sum

    def _softness(self, state: State) -> float:
        return max((f.softness for part in self.parts for f in part.forces if f and f in state.values), default=0.0)

    def _list(self, symbol: str, name: str, part: Part | None, a: list[Expr], b: list[Expr], starts: bool) -> Expr:
        letter = {"bending": "M", "tension": "N", "spring": "R"}[part.kind] if part else ""
        first, second = _cells(a, letter, "i"), _cells(b, letter, "k")
        product = copy(_product(part, first, second))
        self.table.add(
            symbol,
            name,
            part.flexibility if part else None,
            *[*first, None][: self.width],
            *[*second, None][: self.width],
            product,
            rule=starts,
        )
        return product

    def sheets(self, name: str, id: str) -> list[Sheet]:
        named = ((id, name, self.table), (f"{id}-zeros", f"{name}, zeros", self.dormant))
        return [Sheet(title, [table], id=sheet_id) for sheet_id, title, table in named if table.rows]


def _cells(values: list[Expr], letter: str, state: str) -> list[Expr]:
    symbols = [sub(letter, state + side) for side in ("ab" if len(values) > 1 else [""])]
    return [own_cell(value, symbol if letter else value.symbol) for value, symbol in zip(values, symbols, strict=True)]


def _product(part: Part | None, first: list[Expr], second: list[Expr]) -> Expr:
    if part is None:
        return total(force * strain for force, strain in zip(first, second, strict=True))
    if part.kind == "bending":
        start, end = part.strains(second)
        return part.flexibility * (first[0] * start + first[1] * end)
    return part.flexibility * first[0] * second[0]
