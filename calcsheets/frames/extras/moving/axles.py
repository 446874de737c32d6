"""Axle × ordinate = effect, for each influence line under each moving load. The loads are live."""

from dataclasses import replace
from functools import partial

from calcsheets.frames.extras.moving.extremes import Extreme, Passage
from calcsheets.frames.extras.moving.live import LiveLoad, LiveVehicle
from calcsheets.frames.extras.moving.loads import MovingLoad
from calcsheets.frames.extras.moving.on_paper import axles_in_short, line_words
from calcsheets.frames.extras.moving.reading import Wanted
from calcsheets.frames.extras.moving.tables import EXTREMES, governing_cells, governing_table, standing_text
from calcsheets.frames.extras.moving.verdict import MOST_HEADLINES
from calcsheets.model.units import DISPLACEMENT, FORCE, LENGTH, LINE_LOAD
from calcsheets.working.document import Block, Guard, Headline, Sheet, Working
from calcsheets.working.expr import TIE, Expr, all_of, copy, fixed, largest, minimum, pick, total, when
from calcsheets.working.tables import Column, Table

MOST_REPORTED = 12  # tables
MOST_CHOSEN = 24  # extremes of one line, among which a formula picks


def axle_working(loads: list[LiveLoad], combined: set[Passage], unit: str) -> Working:
    """``combined`` are the loads in combinations, whose effects alone are not for page one. ``unit`` is of length."""
    working, tables, leads = Working(), list[Table](), list[Expr]()
    effects: dict[Wanted, dict[Extreme, tuple[Passage, Expr]]] = {}
    governing: dict[Wanted, tuple[float, Table]] = {}  # the standard report works each line under its worst load
    for live in loads:
        passage = live.passage
        for line, pair in passage.lines.items():
            tables.append(_table(passage.load, line, len(tables) < MOST_REPORTED))
            title = f"{line_words(line, unit)} under {passage.load.name}"
            tables[-1].digest = partial(axles_in_short, tables[-1], title, pair)
            for word, extreme in zip(EXTREMES, pair, strict=True):
                effect = _add_rows(tables[-1], word, extreme, live.hold(extreme))
                leads += _leads(live, extreme, effect)
                effects.setdefault(line, {})[extreme] = passage, effect
                if line not in governing or abs(effect.value) > governing[line][0]:
                    governing[line] = abs(effect.value), tables[-1]
    if not tables:
        return working
    chosen = [table for _, table in governing.values()]
    for table in tables[1:]:
        table.report = "standard" if table in chosen else "full"
    tables[0].name = "moving-loads"
    for table in tables[1:]:
        table.note, table.formula, table.worked = "Worked as in the first of these tables.", "", ()
    working.sheets.append(
        Sheet(
            "Axles and ordinates",
            list(tables),
            title="Moving loads: axle × ordinate = effect",
            id="moving.axles-and-ordinates",
        )
    )
    title = "Moving loads: the lines asked for"
    extremes = Sheet("Moving extremes", _summaries(effects), "results", title, id="moving.extremes")
    if all(live.passage in combined for live in loads):
        extremes.report = "full"  # the design forces have what acts together
    working.sheets.append(extremes)
    for line, found in list(effects.items())[:MOST_HEADLINES]:
        is_minor = all(passage in combined for passage, _ in found.values())
        working.headlines.append(replace(_headline(line, list(found.values())), minor=is_minor))
    if leads:
        working.guards.append(Guard("The same vehicles govern on the influence lines", all_of(leads)))
    return working


def _leads(live: LiveLoad, extreme: Extreme, effect: Expr) -> list[Expr]:
    """That no other vehicle has overtaken the one that is worked."""
    others = [live.effect(rival) for rival in extreme.rivals if rival.traffic is not extreme.traffic]
    return [extreme.sign * (other - effect) <= TIE * abs(effect) for other in others]


def _headline(line: Wanted, effects: list[tuple[Passage, Expr]]) -> Headline:
    """The effect of greatest magnitude. An edit to the loads may change which that is."""
    label = f"Moving loads: {line.name}"
    dimension = DISPLACEMENT if line.dimension == LENGTH else line.dimension
    values, count = [effect for _, effect in effects], len(effects)
    if count > MOST_CHOSEN:
        passage, effect = max(effects, key=lambda pair: abs(pair[1].value))
        return Headline(label, effect.value, dimension, "", passage.load.name, id="moving.effect")
    enough = largest(values) * (1 - TIE)
    first = minimum(when(abs(value) >= enough, number, count) for number, value in enumerate(values[:-1], 1))
    value, name = copy(pick(first, values)), pick(first, [passage.load.name for passage, _ in effects])
    return Headline(label, value, dimension, "", name, id="moving.effect")


def _table(load: MovingLoad, line: Wanted, in_report: bool) -> Table:
    ordinate = line.dimension / FORCE
    return Table(
        f"{line.name} under {load.name}",
        [
            Column("Extreme"),
            Column("Load"),
            Column("Position", LENGTH, "s", rule=True),
            Column("to", LENGTH),
            Column("Axle load", FORCE, "P", rule=True),
            Column("Ordinate", ordinate, "η"),
            Column("Lane load", LINE_LOAD, "w", rule=True),
            Column("Area", ordinate * LENGTH, "A"),
            Column("Effect", line.dimension, "E", rule=True),
        ],
        "Each axle on the path times the ordinate under it, and the lane load times each adverse area. Axle loads "
        "and lane loads include their factors. The positions, ordinates and areas are from the computer analysis.",
        "E = Σ P η + Σ w A",
        keys=2,
        engine=True,
        in_report=in_report,
    )


def _add_rows(table: Table, word: str, extreme: Extreme, vehicle: LiveVehicle) -> Expr:
    table.group()
    effects = []
    axles = extreme.axles
    for number in axles.on.nonzero()[0].tolist():
        load, ordinate = copy(vehicle.axles[number]).called("P"), fixed(axles.ordinates[number]).called("η")
        effects.append(load * ordinate)
        table.add(word, f"Axle {number + 1}", float(axles.s[number]), None, load, ordinate, None, None, effects[-1])
    for start, stop, size in extreme.lane:
        load, area = copy(vehicle.lane).called("w"), fixed(size).called("A")
        effects.append(load * area)
        table.add(word, "Lane load", start, stop, None, None, load, area, effects[-1])
    effect = copy(total(effects))
    summed = "Total" if effects else "None is adverse"
    if extreme.way:
        summed = f"Total, travelling {standing_text(extreme)}"
    table.worked = table.worked or sorted(effects, key=lambda part: abs(part.value))[-1:]
    table.add(word, summed, *[None] * 6, effect, total=True)
    return effect


def _summaries(effects: dict[Wanted, dict[Extreme, tuple[Passage, Expr]]]) -> list[Block]:
    tables: dict[str, Table] = {}
    for line, found in effects.items():
        family = line.place.family
        if family not in tables:
            keys = [Column("Line"), Column("Moving load"), Column("Extreme")]
            tables[family] = governing_table(f"Extremes and coincident {family}", family, keys)
        tables[family].group()
        for number, (extreme, (passage, effect)) in enumerate(found.items()):
            tables[family].add(line.name, passage.load.name, EXTREMES[number % 2], *governing_cells(extreme, effect))
    return list(tables.values())
