"""Movements by unit load: the work of a unit load's forces on the final strains, refereed by the engine."""

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.balances.forces import State
from calcsheets.frames.balances.movements import statics_sheets
from calcsheets.frames.balances.strains import Strains
from calcsheets.frames.methods.force.asked import Asked
from calcsheets.frames.methods.force.primary import Determinate
from calcsheets.frames.methods.force.products import Products
from calcsheets.frames.results.agreement import agreement_limit, agreement_scales
from calcsheets.model.units import LENGTH
from calcsheets.working.document import Check, Headline, Sheet, Working
from calcsheets.working.expr import Expr, copy, fixed, maximum, total
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

MOST_HEADLINES = 4


def by_unit_load(
    analysis: Analysis,
    asked: list[Asked],
    system: Determinate,
    strains: Strains,
    finals: list[State],
    tolerance: float | None,
) -> tuple[Working, list[State]]:
    frame = analysis.live
    symbols = [sub("Δ", number) for number in range(1, len(asked) + 1)]
    loads = {symbol: item.joint_loads(frame.sense) for symbol, item in zip(symbols, asked, strict=True)}
    states, tables = system.unit_load_states(loads)
    note = (
        "State i is the unit load's, and state k the final one. A unit load on a member also bends that "
        "member as a simple beam, which adds the point's movement from the chord."
    )
    products = Products(strains, "Product integrals for the movements", note)
    found = []
    for number, (item, state) in enumerate(zip(asked, states, strict=True), 1):
        values = [
            products.work(
                sub("Δ", f"{number},{final.title}" if len(finals) > 1 else number),
                state,
                final,
                [(f"{part.member.name}, from its chord", part.work(strains, final)) for part in item.within],
            )
            for final in finals
        ]
        values += [total(f * v for f, v in zip(row, values, strict=True)) for row in frame.combinations.values()]
        found.append([copy(value) for value in values])
    working = Working(
        [
            *statics_sheets("Unit load statics", tables, id="force.unit-load-statics"),
            *products.sheets("Unit load integrals", id="force.unit-load-integrals"),
        ]
    )
    working.extend(_results(analysis, dict(zip(symbols, asked, strict=True)), found, tolerance))
    return working, states


def _results(analysis: Analysis, asked: dict[str, Asked], found: list[list[Expr]], tolerance: float | None) -> Working:
    names = analysis.loading.names
    engine = [item.by_engine(analysis) for item in asked.values()]
    sizes = agreement_scales(analysis, tolerance)
    table = Table(
        "Movements by unit load",
        [
            Column("Movement"),
            Column("Case"),
            Column("Unit"),
            Column("Meaning"),
            Column("At", LENGTH, "x"),
            Column("By unit load", rule=True),
            Column("Engine"),
            Column("Difference, relative", rule=True, unit="–"),
        ],
        "Rotations are in the project's sense. A combination is the factored sum of its cases.",
        keys=4,
        worked=(),
        name="force movements",
    )
    working, differences, records = (
        Working([Sheet("Movements by unit load", [table], id="force.movements-by-unit-load")]),
        [],
        [],
    )
    shown = len(analysis.loading.cases) if analysis.loading.combinations else 0
    for (symbol, item), values, others in zip(asked.items(), found, engine, strict=True):
        table.group()
        for case, (name, value, other) in enumerate(zip(names, values, map(fixed, others), strict=True)):
            size = float(f"{max(sizes[item.dimension][case], abs(other.value)) or 1.0:.3g}")
            differences.append(abs(value - other) / size)
            value.scale, other.scale, differences[-1].scale = 100 * size, 100 * size, 1e3
            table.add(symbol, name, item.dimension, item.name, item.place.at, value, other, differences[-1])
            if case >= shown:
                working.headlines.append(
                    Headline(f"{symbol}: {item.name}", value, item.dimension, "", name, size, id="force.displacement")
                )
        records.append(
            item.place.record() | {"values": {n: float(v.value) for n, v in zip(names, values, strict=True)}}
        )
    del working.headlines[MOST_HEADLINES:]
    limit = agreement_limit(analysis, tolerance)
    name = "force: movements by unit load agree with the engine"
    working.checks.append(
        Check(name, maximum(differences), limit, refereed=True, iteration=tolerance is not None, id="force.unit-loads")
    )
    working.json = {"methods": {"force": {"unit_loads": records}}}
    return working
