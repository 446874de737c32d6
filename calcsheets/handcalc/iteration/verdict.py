"""The series as sheets: their convergence, their frequencies, and what the eigensolution says of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcsheets.handcalc.iteration.series import MOST_SERIES, Series
from calcsheets.model.frame import Array
from calcsheets.model.inputs import Inputs
from calcsheets.model.units import FREQUENCY, LENGTH, TIME
from calcsheets.working.document import Block, Check, Headline, Sheet, Working
from calcsheets.working.expr import Expr, call, copy, fixed
from calcsheets.working.tables import Column, Table
from calcsheets.working.tabs import Tab
from calcsheets.working.verdicts import Caution

RESULT_SHEET = "Frequency by iteration"
REPORTED_STEPS = 3  # of the first series. The report also has the first and last step of every series
DISTINCT = 1e-3  # frequencies closer than this share count as one
_ADVICE = (
    "Pohlhausen's iteration has not converged. It is slow where two frequencies are close. Choose a start load more "
    "like the mode, or none; or raise 'pohlhausen steps' or 'pohlhausen tolerance'."
)


@dataclass
class Verdict:
    working: Working
    frequencies: list[Expr]  # of each series
    modes: list[int]  # the eigensolution's mode that each series reached, from 0
    result: Sheet


def conclude(every: Sequence[Series], exact: Array, tolerance: float) -> Verdict:
    """``exact`` has all the eigensolution's frequencies."""
    convergence, table, working = _convergence_layout(), _result_layout(), Working()
    verdict = Verdict(working, [], [], Sheet(RESULT_SHEET, [table], id="pohlhausen.frequencies"))
    records = []
    missed: dict[int, tuple[Series, int]] = {}
    for series in every:
        name = f", {series.name}" if len(every) > 1 else ""
        frequency = copy(_add_convergence(convergence, series)).called("ν")
        open_modes = [number for number in series.spectrum.numbers if number not in verdict.modes]
        mode = min(open_modes, key=lambda number: abs(np.log(exact[number] / frequency.value)))
        reference = fixed(exact[mode])
        table.add(series.name.capitalize(), copy(series.steps[-1].lam), frequency, 1 / frequency, mode + 1, reference)
        settled = Check(
            f"Pohlhausen{name}: change of the loads in the last step",
            series.changes[-1],
            tolerance,
            iteration=True,
            advice=_ADVICE,
            id="pohlhausen.settled",
        )
        agrees = Check(
            f"Pohlhausen{name}: frequency against the eigensolution",
            frequency / reference - 1,
            5 * tolerance,
            refereed=True,
            iteration=not settled.passed,
            id="pohlhausen.agreement",
        )
        working.checks += [settled, agrees]
        working.headlines.append(
            Headline(
                f"Frequency by iteration{name}", frequency, FREQUENCY, f"mode {mode + 1}", id="pohlhausen.frequency"
            )
        )
        working.sheets.append(_series_sheet(series, name, is_first=not verdict.modes))
        for lower in open_modes if verdict.modes else range(mode):
            if exact[lower] < (1 - DISTINCT) * exact[mode]:
                missed.setdefault(lower, (series, mode))
        verdict.frequencies.append(frequency)
        verdict.modes.append(mode)
        records.append(
            {
                "frequency": frequency.value,
                "mode": mode + 1,
                "converged": settled.passed,
                "lambda": [step.lam.value for step in series.steps],
            }
        )
    working.sheets += [Sheet("Convergence of λ", [convergence], id="pohlhausen.convergence-of-lambda"), verdict.result]
    working.json = {"methods": {"pohlhausen": {"frequency": records[0]["frequency"], "series": records, "missed": []}}}
    for count, (lower, (series, mode)) in enumerate(sorted(missed.items())):
        found = f"it leads to mode {mode + 1}, at {exact[mode]:.4g} Hz"
        report_missed(verdict, lower, float(exact[lower]), series.cell, "The start load", found, loudly=count < 3)
    return verdict


def report_missed(
    verdict: Verdict, mode: int, frequency: float, cell: str | None, culprit: str, found: str, loudly: bool = True
) -> None:
    """In the JSON; and if ``loudly``, as a warning, among the key results and above the table of frequencies."""
    working = verdict.working
    working.json["methods"]["pohlhausen"]["missed"].append({"mode": mode + 1, "frequency": frequency})
    if loudly:
        message = f"{culprit} misses a lower mode: {found}, but mode {mode + 1} has {frequency:.4g} Hz."
        working.warnings.append((cell, message))
        place = sum(headline.id == "missed-mode" for headline in working.headlines)
        working.headlines.insert(
            place, Headline("LOWER MODE MISSED", frequency, FREQUENCY, f"mode {mode + 1}", alarm=True, id="missed-mode")
        )
        verdict.result.blocks.insert(place, message)


def not_ruled_out(is_lowest: Expr) -> Caution:
    """For the status after an edit, unless ``is_lowest`` proves that no mode lies below those found."""
    return Caution("A LOWER MODE IS NOT RULED OUT", call("NOT", is_lowest), after_edit=True, id="lower-mode")


def too_many_series(inputs: Inputs, modes: int, most: int = MOST_SERIES) -> list[str]:
    """A note, if more modes are asked for than get tables. ``modes`` is how many there are."""
    if min(inputs.setting("modes"), modes) <= most:
        return []
    return [f"Pohlhausen's tables stop at mode {most}. The higher ones come from the eigensolution alone."]


def _series_sheet(series: Series, name: str, is_first: bool) -> Sheet:
    """``name`` follows the sheet's title. The report prints more of the first series than of the others."""
    reported = REPORTED_STEPS if is_first else 1
    if name:
        series.start.note = f"{series.name.capitalize()} starts here. {series.start.note}"
    blocks: list[Block] = [series.start]
    for number, step in enumerate(series.steps, 1):
        step.tables[-1].name = f"pohlhausen {series.name} step {number}"
        for table in step.tables:
            table.in_report = number <= reported or step is series.steps[-1]
            table.whole = True
            if number > 1:
                if table is not step.tables[-1] and not (is_first and step is series.steps[-1]):
                    table.report = "full"  # it only prepares the step's own table
                table.note = "As in step 1, under the new loads of the step before."
                table.formula, table.worked = "", ()
        blocks += step.tables
    return Sheet(
        f"Iteration{name}",
        blocks,
        title=f"Pohlhausen's iteration{name}",
        id="pohlhausen.iteration",
        tab=Tab("Iteration", kept=True),
    )


def _convergence_layout() -> Table:
    return Table(
        "Convergence of λ",
        [
            Column("Series"),
            Column("Step"),
            Column("", LENGTH**-1, "λ²", each=True),
            Column("", None, "λ", each=True),
            Column("Frequency", FREQUENCY, "ν", each=True),
            Column("Change of the loads", each=True, rule=True),
        ],
        "The first λ depends on the size of the start load. The loads have unit size, so their change is a share. It "
        "decides convergence, because λ can stand still while the shape still drifts. The workbook has every step's "
        "table.",
        "ν = (λ √(E g))/(2 π)",
        keys=2,
        name="pohlhausen",
    )


def _add_convergence(table: Table, series: Series) -> Expr:
    """Returns the last frequency."""
    table.group()
    for number, (step, change) in enumerate(zip(series.steps, [None, *series.changes], strict=True), 1):
        lam = copy(step.lam).called("λ")
        frequency = series.system.frequency(lam)
        table.add(
            series.name.capitalize(), number, copy(step.squared), lam, frequency, change, total=step is series.steps[-1]
        )
    table.worked = table.worked or [frequency]
    return frequency


def _result_layout() -> Table:
    return Table(
        RESULT_SHEET,
        [
            Column("Series"),
            Column("Last value", None, "λ", each=True),
            Column("Frequency", FREQUENCY, "ν", each=True),
            Column("Period", TIME, "T", each=True),
            Column("Mode, as solved", rule=True),
            Column("Eigensolution", FREQUENCY, each=True),
        ],
        "A series tends to the lowest mode that its start load holds. The eigensolution tells which mode that is.",
        "T = 1/ν",
        worked=(),
        name="pohlhausen frequencies",
    )
