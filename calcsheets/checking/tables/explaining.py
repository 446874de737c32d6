"""A marked distribution table's faults as findings. Like faults are one finding, with their cause in words."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from calcsheets.checking.claims.by_hand import Attempt
from calcsheets.checking.claims.ranking import MOST_CAUSES
from calcsheets.checking.claims.trials import Trial, in_words
from calcsheets.checking.tables.distribution import Distribution, Fault
from calcsheets.checking.tables.head_causes import of_factors
from calcsheets.checking.tables.steps import Steps
from calcsheets.checking.tables.words import Kind
from calcsheets.working.marks import Cause, Finding, Mark, percent

_AGAIN = "It shows again in the distribution of the sway."
_FAULTS: dict[Fault, tuple[str, tuple[Cause, ...]]] = {
    Fault.SUPPORT: ("", ("support",)),
    Fault.STIFFNESS: ("A stiffness is wrong", ("stiffness",)),
    Fault.FACTOR: ("A distribution factor is wrong", ("distribution-factor",)),
    Fault.FIXED: ("A fixed-end moment is wrong", ("fixed-end-moment",)),
    Fault.COUPLE: (
        "The moment that is applied at a joint was left out, or given the wrong sign",
        ("load-omitted", "load-size"),
    ),
    Fault.SHARES: ("A joint's moment was not shared by its distribution factors", ("distribution-factor",)),
    Fault.BALANCE: ("A balancing moment is not its share of what is unbalanced", ("slip",)),
    Fault.CARRY: ("A carry-over is wrong", ("carry-over",)),
    Fault.FORGOTTEN: ("A carry-over was forgotten", ("carry-over",)),
    Fault.TOTAL: ("A column is added up wrongly", ("slip",)),
}


def table_findings(table: Distribution, steps: Steps, of_fixed: Callable[[], list[Trial]] = list) -> list[Finding]:
    """``of_fixed`` gives the mistakes that explain its fixed-end moments."""
    by_fault: dict[Fault, list[Mark]] = {}
    for fault, mark in table.faults:
        by_fault.setdefault(fault, []).append(mark)
    if Fault.CARRY in by_fault:  # one that went to the wrong end is also missing at the right one
        by_fault[Fault.CARRY] += by_fault.pop(Fault.FORGOTTEN, [])
    findings: list[Finding] = []
    for fault, marks in by_fault.items():
        lead, causes = _FAULTS[fault]
        if fault is Fault.FACTOR and not table.table.of(Kind.STIFFNESS):
            causes += ("stiffness",)  # which the table does not show
        if fault is Fault.FORGOTTEN and not table.has_carry_overs:
            lead = "No carry-overs were made"
            causes += ("stopped-early",) if steps.cycles == 1 else ()
        elif fault is Fault.FORGOTTEN and len(marks) > 1:
            lead = "Carry-overs were forgotten"
        elif fault is Fault.CARRY and len(marks) > 1:
            lead = "Carry-overs are wrong"
        mistakes: Sequence[Trial | Attempt] = []
        if fault is Fault.FIXED:
            mistakes = of_fixed()
        elif fault in (Fault.STIFFNESS, Fault.FACTOR):
            mistakes = of_factors(table, causes)
        if mistakes:
            named = [mistake.cause for mistake in mistakes if mistake.cause]
            causes = tuple(dict.fromkeys([*named, *causes]))[:MOST_CAUSES]
            lead = in_words([mistake.text for mistake in mistakes])
        elif lead:
            lead += "."
        findings.append(_finding(lead, marks, causes))
    if steps.is_early and steps.balanced and not findings:
        cells = tuple(mark.cell for mark in table.marks.values() if mark.verdict == "wrong")
        count = f"{steps.cycles} cycle{'' if steps.cycles == 1 else 's'}"
        text = f"The distribution was stopped too early, after {count}: it is still {percent(steps.error)} out."
        causes = ("stopped-early",)
        if steps.cycles == 1 and table.carry[table.locked.propped & table.locked.shared].any():
            text += " Or a member with a pinned far end was given the stiffness of one with that end fixed."
            causes += ("stiffness",)
        findings.append(Finding(text, cells, causes))
    return findings


def _finding(lead: str, marks: list[Mark], causes: tuple[Cause, ...]) -> Finding:
    first, cells = marks[0], tuple(dict.fromkeys(mark.cell for mark in marks))
    place = f"{first.cell} ({first.what})"
    if not lead:
        return Finding(" ".join(dict.fromkeys(mark.comment for mark in marks)) + f" See {place}.", cells, causes)
    which = f"The first of {len(cells)} wrong cells" if len(cells) > 1 else "The wrong cell"
    return Finding(f"{lead} {which} is {place}. {first.comment}", cells, causes)


def with_repeats(earlier: list[Finding], of_sway: list[Finding]) -> list[Finding]:
    """A mistake is told once, though the table of a sway has it again. A wrong I alters that table's moments too."""
    findings = list(earlier)
    for later in of_sway:
        causes = set(later.causes)
        if "fixed-end-moment" in causes:
            causes = {"stiffness", "support"}
        index = next((at for at, finding in enumerate(earlier) if causes & set(finding.causes)), None)
        if index is None:
            findings.append(later)
            continue
        first = findings[index]
        text = first.text if first.text.endswith(_AGAIN) else f"{first.text} {_AGAIN}"
        findings[index] = replace(first, text=text, cells=first.cells + later.cells)
    return findings
