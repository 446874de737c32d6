"""A truss's design forces as a short report prints them: each bar's greatest and least, with reversals marked."""

import numpy as np

from calcsheets.frames.design.peaks import TIE
from calcsheets.frames.design.scope import Reading, Scope
from calcsheets.model.units import FORCE, LENGTH
from calcsheets.working.expr import total
from calcsheets.working.steps import Step, known, step
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table, Value, value_of

MOST_TERMS = 12  # loads in a worked line
MOST_ALIKE = 4  # bars in a row


def is_loaded_at_joints(scope: Scope) -> bool:
    """Whether it is a truss, with no load between its joints but its own weight."""
    entries = scope.extremes.analysis.loading.entries
    return bool(scope.extremes.frame.bar.all()) and not (entries["Point loads"] or entries["Line loads"])


def bar_schedule(scope: Scope) -> Table:
    frame, analysis = scope.extremes.frame, scope.extremes.analysis
    columns = [Column("Bar"), Column("Section"), Column("Length", LENGTH, "L")]
    for title, index in (("Greatest", "max"), ("Least", "min")):
        columns += [Column(title, FORCE, sub("N", index), rule=True), Column("Governed by")]
    note = "Tension is positive."
    if analysis.loading.loads.lines["wx"].any():
        note += " Each force is at the worse end, so it includes half of the bar's own weight along it."
    table = Table(f"Schedule of bar forces, {scope.title}", [*columns, Column("Remark", rule=True)], note, keys=2)
    table.scales, table.whole, table.engine = scope.extremes.scales, True, not scope.is_live or bool(scope.others)

    sections, reversals = analysis.inputs["Sections"]["section"], {}
    has_several_loadings = len(scope.rows) > 1 or scope.is_patterned or bool(scope.others)
    alike: dict[tuple[object, ...], list[Value]] = {}
    for bar, name in enumerate(frame.members):
        high, low = (scope.peak(Reading("N", sign, bar)) for sign in (1, -1))
        if high is None or low is None:
            continue
        tension, compression = float(value_of(high.value)), float(value_of(low.value))
        reverses = has_several_loadings and min(tension, compression) > TIE * scope.scale("N")
        if reverses:
            reversals[bar] = round(min(tension, compression), 9)
        sizes = (f"{value:.6g}" for value in (frame.lengths[bar], tension, compression))
        kind = (frame.section_rows[bar], *sizes)
        if kind in alike and str(alike[kind][0]).count(", ") < MOST_ALIKE - 1:
            alike[kind][0] = f"{alike[kind][0]}, {name}"
            continue
        cells = [name, sections[frame.section_rows[bar]], scope.extremes.length([bar])]
        cells += [tension, value_of(high.case), 0.0 - compression, value_of(low.case)]
        table.add(*cells, "reverses" if reverses else None, total=reverses)
        alike[kind] = table.rows[-1]
    if len(table.rows) < len(frame.members):
        table.note += " Bars with equal forces share a row, which names the loading of the first."
    if reversals:
        table.note += " A bar that reverses is both a tie and a strut."
    if reversals and scope.is_patterned and not scope.others:
        table.steps = _worked(scope, max(reversals, key=reversals.__getitem__))
    if table.steps:
        table.note += " In the worked lines, each load that is switched on gives one term."
    return table


def _worked(scope: Scope, bar: int) -> list[Step]:
    """Its two extremes, as factored sums of what is always on and of each load that the pattern switches on."""
    engine, steps = scope.extremes.engine(scope.rows), []
    assert engine.group is not None
    envelope = engine.group.envelope
    cases = np.append(np.arange(envelope.parts.cases), envelope.parts.case)
    for sign, index in ((1, "max"), (-1, "min")):
        extreme = engine.extreme("N", sign)
        assert extreme.at is not None
        forces = envelope.diagrams.at("N", bar, extreme.at[bar])
        acts = np.abs(envelope.weights(extreme, bar) * forces) > TIE * envelope.force
        if acts.sum() > MOST_TERMS:
            return []
        terms = []
        for case in np.unique(cases[acts]):
            factor = known(envelope.factors[extreme.combination[bar], case])
            terms.append(factor * total(map(known, forces[acts & (cases == case)])))
        label = f"{scope.extremes.frame.members[bar]}, {engine.group.governed_by(extreme, bar)}"
        steps.append(step(label, sub("N", index), total(terms), FORCE))
    return steps
