"""The verdicts on page one: the tables of limits and of flotation, and the sentence at its head."""

from dataclasses import replace

from calcsheets.model.units import Units
from calcsheets.render.front import Calculation
from calcsheets.render.numbers import digits_for, noise_in, unit_name
from calcsheets.render.pdf.key_results import Detail, Judged, place_name, without_pattern
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Column, Table, value_of
from calcsheets.working.verdicts import MET, Limit

MOST_LIMITS = 8
LONGEST_LOADING = 60  # characters, where page one is short of room


def limit_tables(calculation: Calculation, detail: Detail = Detail.PATTERN) -> list[Judged]:
    """One table, or none if no limit was given."""
    limits, units = calculation.working.limits, calculation.inputs.units
    worst = sorted(limits, key=lambda limit: (limit.passed, -value_of(limit.utilisation)))[:MOST_LIMITS]
    shown = [limit for limit in limits if any(limit is other for other in worst)]
    share = "Utilization" if units.is_us else "Utilisation"
    titles = ("Quantity", "Where", "Case", "Value", "Limit", "", share, "Verdict")
    table = Table("Limits", [Column(title) for title in titles], keys=0)
    for limit in shown:
        label = f"{limit.label}, {limit.rule}" if limit.rule else limit.label
        case = value_of(limit.case) or ""
        if detail is not Detail.PATTERN and len(case) > LONGEST_LOADING:
            case = without_pattern(calculation, case)
        place = (place_name(limit.where) or None, case or None)
        numbers = (_number(limit, value_of(number), units) for number in (limit.value, limit.limit))
        verdict = _utilisation(value_of(limit.utilisation)), value_of(limit.verdict)
        table.add(label, *place, *numbers, unit_name(limit.dimension, units) or None, *verdict)
    if len(shown) < len(limits):
        table.note = f"These are the most utilised of {len(limits)} limits."
    exceeded = [row for row, limit in enumerate(shown) if not limit.passed]
    return [Judged(table, exceeded, has_verdicts=True)] if limits else []


def flotation_tables(calculation: Calculation) -> list[Judged]:
    """The row that governs, if any does."""
    found = []
    for sheet in calculation.working.sheets:
        for table in sheet.tables if sheet.id == "flotation" else ():
            rows = [table.rows[row] for row in sorted(table.governing)]
            if rows:
                floating = [number for number, row in enumerate(rows) if row[-1] != MET]
                found.append(Judged(replace(table, rows=rows, note=""), floating, has_verdicts=True))
    return found


def limit_sentence(calculation: Calculation) -> str:
    """The verdict on the limit that is most utilised, or nothing if none was given."""
    limits, units = calculation.working.limits, calculation.inputs.units
    if not limits:
        return ""
    worst = min(limits, key=lambda limit: (limit.passed, -value_of(limit.utilisation)))
    value, bound = (_number(worst, value_of(number), units) for number in (worst.value, worst.limit))
    unit = unit_name(worst.dimension, units)
    if value is None or bound is None:
        return ""
    subject = [worst.label]
    case = str(value_of(worst.case)).partition(":")[0]
    if case and (where := place_name(worst.where)):
        subject.append(f"{where} under {case}")
    sign = _sign(value_of(worst.value), value_of(worst.limit), worst.passed)
    comparison = " ".join(filter(None, (value, unit, sign, bound, unit, worst.rule and f"({worst.rule})")))
    sentence = f"{', '.join(subject)}: {comparison}. {value_of(worst.verdict)}."
    if len(limits) == 1:
        return sentence
    failed = sum(not limit.passed for limit in limits)
    if failed:
        return (
            sentence if failed == 1 else f"{failed} of the {len(limits)} limits fail. The worst is {_lowered(sentence)}"
        )
    return f"{'Both' if len(limits) == 2 else f'All {len(limits)}'} limits are OK. The nearest is {_lowered(sentence)}"


def _sign(value: float, bound: float, passed: bool) -> str:
    if passed:
        return "≥" if value > bound * (1 + 1e-6) else "≤"
    return ">" if value > bound else "<"


def _lowered(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:].removesuffix(f" {MET}.")


def _number(limit: Limit, value: object, units: Units) -> str | None:
    if not isinstance(value, float | int):
        return None
    return digits_for(abs(value), noise_in(None, limit.scale), factor=units.shown_factor(limit.dimension)).text(value)


def _utilisation(value: float) -> str:
    """Just over 1 does not print as 1.00."""
    return number_text(value) if 1 < value < 1.005 else f"{value:.2f}"
