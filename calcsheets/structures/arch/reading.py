"""The sheet Arch points, checked and as arrays."""

import numpy as np

from calcsheets.engine.arch import Arch
from calcsheets.model.frame import Array
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problems
from calcsheets.model.table import InputTable

SHEET = "Arch points"
CHORDS = ("top", "bottom")
MOST_POINTS = 120
CROWN = 1e-3  # a last point within this share of the span from midspan is the crown


def is_half(inputs: Inputs) -> bool:
    return bool(inputs.setting("symmetric") == "yes")


def has_crown(inputs: Inputs) -> bool:
    return is_half(inputs) and abs(inputs[SHEET]["x"][-1] / inputs.setting("span") - 0.5) <= CROWN


def filled(table: InputTable, column: str) -> list[int]:
    return [row for row, value in enumerate(table[column]) if value is not None]


def has_heights(inputs: Inputs) -> bool:
    return any(filled(inputs[SHEET], f"y {chord}") for chord in CHORDS)


def read_arch(inputs: Inputs) -> Arch:
    """The points as they are given: one half, or the whole. Raises InputError."""
    table, problems = inputs[SHEET], Problems()
    if len(table) > MOST_POINTS:
        problems.error(table.cell(MOST_POINTS, "point"), f"An arch has at most {MOST_POINTS} points. Join some panels.")
    for check in (_check_places, _check_chords, _check_weights):
        check(inputs, table, problems)
    problems.raise_errors()

    def values(*columns: str) -> Array:
        return np.array([[value or 0.0 for value in table[column]] for column in columns])

    span, x = inputs.setting("span"), values("x")[0]
    if has_crown(inputs):
        x[-1] = span / 2
    return Arch(
        span,
        x,
        values("c top", "c bottom"),
        values("arch weight", "deck weight"),
        values("hanger")[0],
        values("y top", "y bottom") if has_heights(inputs) else values("M top", "M bottom"),
        inputs.setting("tie"),
    )


def _check_places(inputs: Inputs, table: InputTable, problems: Problems) -> None:
    xs, span = table["x"], inputs.setting("span")
    for row in range(1, len(xs)):
        if xs[row] <= xs[row - 1]:
            problems.error(table.cell(row, "x"), "x must grow from row to row. List the points from the left support.")
    limit = span * (0.5 if is_half(inputs) else 1 + 1e-12)
    if beyond := [row for row, x in enumerate(xs[: len(xs) - has_crown(inputs)]) if x >= limit]:
        beyond_what = (
            "midspan. Give the left half only, or set symmetric to no" if is_half(inputs) else "the span. Check both"
        )
        problems.error(table.cell(beyond[0], "x"), f"This point lies beyond {beyond_what}.")
    elif xs[-1] <= span * (0.25 if is_half(inputs) else 0.5 + CROWN):
        reach = "midspan" if is_half(inputs) else "the right support, or set symmetric to yes"
        problems.error(table.cell(len(xs) - 1, "x"), f"The points stop here, in a span of {span:g}. Go on to {reach}.")


def _check_chords(inputs: Inputs, table: InputTable, problems: Problems) -> None:
    heights = has_heights(inputs)
    for chord in CHORDS:
        needed = f"{'y' if heights else 'M'} {chord}"
        if heights and (rows := filled(table, f"M {chord}")):
            problems.error(table.cell(rows[0], f"M {chord}"), "Give moments or heights, not both. Clear one kind.")
        for row, (factor, value) in enumerate(zip(table[f"c {chord}"], table[needed], strict=True)):
            if factor and value is None:
                problems.error(table.cell(row, needed), f"This point has a 'c {chord}', so it needs '{needed}' too.")
            if value and factor is None:
                message = f"This point has '{needed}', so it needs 'c {chord}' too. Write 0 if there is no bar."
                problems.error(table.cell(row, f"c {chord}"), message)
    if not any(table["c top"] + table["c bottom"]):
        problems.error(table.cell(0, "c top"), "No chord can strain. Give 'c top' and 'c bottom'.")
    if heights and inputs.setting("tie") is None:
        message = "With heights, the setting 'tie' is needed: the tie's length over its area, or 0 if it is rigid."
        problems.error(inputs.setting_cell("tie"), message)
    if not heights and inputs.setting("tie") is not None:
        message = "The moments already hold the tie's stretch. Clear 'tie', or give heights in place of the moments."
        problems.error(inputs.setting_cell("tie"), message)


def _check_weights(inputs: Inputs, table: InputTable, problems: Problems) -> None:
    deck = filled(table, "deck weight")
    if not any(0 < table["x"][row] < inputs.setting("span") for row in deck):
        problems.error(table.cell(0, "deck weight"), "No point within the span has a deck weight. Give one per hanger.")
    for column in ("hanger", "start load"):
        for row in filled(table, column):
            if row not in deck:
                problems.error(table.cell(row, column), f"Only a deck point has a {column}. Give its deck weight too.")
