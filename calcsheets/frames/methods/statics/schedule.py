"""The count that shows a structure to be determinate, and the schedule of its bar forces."""

from calcsheets.frames.balances.forces import Forces, State
from calcsheets.model.units import FORCE, LENGTH
from calcsheets.working.document import Sheet, Working
from calcsheets.working.expr import Expr, copy, total
from calcsheets.working.tables import Column, Table

MOST_COLUMNS = 8  # of cases and combinations; with more, the schedule has the combinations' envelope in the results


def determinacy(forces: Forces) -> str:
    reactions, joints = len(forces.reactions), len(forces.frame.joints)
    if forces.moments:
        return f"The structure is statically determinate, with {reactions} reactions."
    return (
        f"The structure is statically determinate: {len(forces.tensions)} members + {reactions} reactions "
        f"= 2 × {joints} joints."
    )


def bar_schedule(forces: Forces, states: list[State], has_patterns: bool) -> Working:
    """Each bar's force in each case and, if they are few, in each combination."""
    frame = forces.frame
    bars = [member for member in frame.members if member.bar]
    if not bars:
        return Working()
    combinations = frame.combinations if len(states) + len(frame.combinations) <= MOST_COLUMNS else {}
    columns = [Column("Bar"), Column("Section"), Column("Length", LENGTH, "L")]
    for names in ([state.title for state in states], list(combinations)):
        columns += [Column(name, FORCE, "N", rule=index == 0) for index, name in enumerate(names)]
    table = Table(
        "Schedule of bar forces",
        columns,
        "At mid-length. Tension is positive, and compression negative.",
        keys=2,
        scales={FORCE: max(state.size for state in states)},
        worked=(),
        whole=True,
        name="statics bars",
    )
    if has_patterns:
        table.note += " Every load is on: the design forces cover the patterns."
        table.report = "full" if len(bars) == len(frame.members) else "standard"
    sections = frame.given.inputs["Sections"]["section"]
    for bar in bars:
        by_case = [copy(state[forces.tensions[bar]]) for state in states]
        combined = [_factored(factors, by_case) for factors in combinations.values()]
        table.add(bar.name, sections[bar.section_row], copy(bar.L), *by_case, *combined)
    return Working([Sheet("Bar forces", [table], id="statics.schedule")])


def _factored(factors: list[Expr], by_case: list[Expr]) -> Expr:
    return copy(total(factor * force for factor, force in zip(factors, by_case, strict=True)))
