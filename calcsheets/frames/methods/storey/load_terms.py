"""The load terms as the standard report prints them: each with the loads and the moments that it is made of."""

from collections.abc import Sequence
from typing import NamedTuple

from calcsheets.frames.live.frame import Case
from calcsheets.frames.sway.sways import Shape
from calcsheets.model.units import MOMENT
from calcsheets.working.expr import Expr
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Column, Table

MOST_TERMS = 8  # that are written out in one cell
Product = tuple[float, float]


class LoadTerm(NamedTuple):
    case: str
    row: str
    loads: list[Product]  # each force with its displacement, or a couple with 1
    held: list[Product]  # each moment with the factor on it
    springs: Expr
    total: Expr


def work_products(shape: Shape, case: Case) -> list[Product]:
    """Forces that move alike are added first, as in a storey's shear."""
    forces: dict[float, float] = {}
    for joint, move in shape.moves.items():
        for axis in (0, 1):
            reach = float(f"{move[axis].value:.9g}")
            forces[reach] = forces.get(reach, 0.0) + case.joint_loads[joint.index][axis].value
    return [(force, reach) for reach, force in forces.items()]


def in_parts(terms: Sequence[LoadTerm], unit: Expr) -> Table:
    table = Table(
        "Load terms",
        [
            Column("Case"),
            Column("Row"),
            Column("Couple, or force × displacement", rule=True),
            Column("From the fixed-end moments"),
            Column("Springs", MOMENT),
            Column("Load term", MOMENT, "B", rule=True),
            Column("Right side", symbol="B/m₀"),
        ],
        "What is out of balance while every joint and sway is held. At a joint it is the couple, less the fixed-end "
        "moments. In a sway with R = 1 it is each force times its displacement, such as a storey's shear times its "
        "height, plus each member's fixed-end moments times its chord rotation.",
        keys=2,
    )
    before, cases = None, [term.case for term in terms]
    for term in sorted(terms, key=lambda term: cases.index(term.case)):
        if abs(term.total.value) > 1e-9 * term.total.scale:
            values = [term.springs.value, term.total.value, term.total.value / unit.value]
            cells = [_written(term.loads), _written(term.held), *map(float, values)]
            table.add(term.case, term.row, *cells, rule=term.case != before)
            before = term.case
    table.whole = True
    return table


def _written(products: list[Product]) -> str | None:
    largest = max((abs(value * factor) for value, factor in products), default=0.0)
    products = [(value, factor) for value, factor in products if abs(value * factor) > 1e-9 * largest]
    if len(products) > MOST_TERMS:
        products = [(sum(value * factor for value, factor in products), 1.0)]
    texts = []
    for value, factor in products:
        times = "" if number_text(abs(factor), trimmed=True) == "1" else f" × {number_text(abs(factor), trimmed=True)}"
        texts.append(f"{'−' if value * factor < 0 else '+'} {number_text(abs(value), trimmed=True)}{times}")
    text = " ".join(texts).removeprefix("+ ")
    return ("−" + text[2:] if text.startswith("− ") else text) or None
